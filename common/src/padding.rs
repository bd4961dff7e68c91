//! Tells the zeros that fill a block from those that are left of a file.
//!
//! Exports pad files to a block size, and failing disks leave files of zeros. Joined end to end, the two differ only
//! in where the zeros stop.

/// No file of marks is shorter, so fewer zeros than this are never one.
const SHORTEST_FILE: usize = 128;
/// Every block size is a multiple of this.
const SECTOR: usize = 512;

/// White space, and what joining files or exporting fixed-size blocks leaves between them.
pub fn is_filler(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\0' | '\x1A' | '\u{FEFF}')
}

/// Whether there are enough zeros in a row to have been a file.
pub fn has_room_for_a_file(bytes: &[u8]) -> bool {
    long_runs(bytes).next().is_some()
}

/// Whether one block size explains every long run of zeros: each ends with a block, and is shorter than one.
pub fn zeros_fill_blocks(bytes: &[u8]) -> bool {
    let mut block = bytes.len();
    let mut longest = 0;
    for run in long_runs(bytes) {
        if run.start == 0 {
            return false;
        }
        // In big-endian UTF-16 the next character may begin with a zero.
        let end = run.end - run.end % 2;
        block = greatest_common_divisor(block, end);
        longest = longest.max(end - run.start);
    }
    longest == 0 || (block.is_multiple_of(SECTOR) && longest < block)
}

fn long_runs(bytes: &[u8]) -> impl Iterator<Item = std::ops::Range<usize>> {
    // Nearly every file has no zero at all, which this finds out quickly.
    let searched = if bytes.contains(&0) { bytes } else { &[] };
    let mut end = 0;
    searched.chunk_by(|one, next| (*one == 0) == (*next == 0)).filter_map(move |run| {
        end += run.len();
        let is_long = run[0] == 0 && run.len() >= SHORTEST_FILE;
        is_long.then(|| end - run.len()..end)
    })
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Lengths of text and of zeros, by turns.
    fn is_padding(lengths: &[usize]) -> bool {
        let runs = lengths.iter().zip([b'x', 0].into_iter().cycle());
        zeros_fill_blocks(&runs.flat_map(|(&len, byte)| vec![byte; len]).collect::<Vec<_>>())
    }

    #[test]
    fn padding_ends_with_a_block() {
        assert!(is_padding(&[700, 3]));
        assert!(is_padding(&[700, 3396]));
        assert!(is_padding(&[700, 324, 1500, 548]));
    }

    #[test]
    fn a_wiped_file_is_no_padding() {
        assert!(!is_padding(&[700, 650, 700]));
        assert!(!is_padding(&[700, 650]));
        assert!(!is_padding(&[0, 1024, 1024]));
        assert!(!is_padding(&[700, 324 + 1024, 700, 324]));
    }
}
