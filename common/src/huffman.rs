//! The lengths of Huffman codes, for the JPEG and Deflate writers.

/// A complete prefix code for symbols that occur `counts` times, with no code longer than `longest`. A symbol that
/// never occurs gets no code, and so does a lone one.
///
/// There must be no more symbols than codes of that length.
pub fn code_lengths(counts: &[u64], longest: u8) -> Vec<u8> {
    let mut symbols: Vec<_> = (0..counts.len()).filter(|&symbol| counts[symbol] > 0).collect();
    symbols.sort_by_key(|&symbol| counts[symbol]);
    // Rare symbols are taken to be ever less rare, until the tree is shallow enough.
    let mut floor = 1;
    let depths = loop {
        let depths = depths(symbols.iter().map(|&symbol| counts[symbol].max(floor)).collect());
        if depths.iter().all(|&depth| depth <= longest) {
            break depths;
        }
        floor *= 2;
    };
    let mut lengths = vec![0; counts.len()];
    for (symbol, depth) in symbols.into_iter().zip(depths) {
        lengths[symbol] = depth;
    }
    lengths
}

/// The depth of each leaf in the best tree for these ascending weights.
fn depths(mut weights: Vec<u64>) -> Vec<u8> {
    let leaves = weights.len();
    let nodes = (2 * leaves).saturating_sub(1);
    let mut parents = vec![0; nodes];
    // Joined nodes come out in ascending order too, so the lightest is first in one of two queues.
    let mut next_leaf = 0;
    let mut next_joined = leaves;
    for node in leaves..nodes {
        let mut weight = 0;
        for _ in 0..2 {
            let leaf_is_lighter = next_leaf < leaves
                && (next_joined == node || weights[next_leaf] <= weights[next_joined]);
            let queue = if leaf_is_lighter { &mut next_leaf } else { &mut next_joined };
            weight += weights[*queue];
            parents[*queue] = node;
            *queue += 1;
        }
        weights.push(weight);
    }
    let mut depths = vec![0; nodes];
    for node in (0..nodes.saturating_sub(1)).rev() {
        depths[node] = depths[parents[node]] + 1;
    }
    depths.truncate(leaves);
    depths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_shortest_complete_and_within_the_limit() {
        assert_eq!(code_lengths(&[5, 0, 1, 20, 2], 15), [2, 0, 3, 1, 3]);
        let doubling: Vec<u64> = (0..40).map(|power| 1 << power).collect();
        let lengths = code_lengths(&doubling, 7);
        assert_eq!(lengths.iter().max(), Some(&7));
        assert_eq!(lengths.iter().map(|&len| 128 >> len).sum::<u32>(), 128);
    }
}
