//! From changes to packed pixels and back, a word at a time.

use crate::changes::{Changes, LEAD};

/// Paints rows.
#[derive(Default)]
pub(crate) struct Painter {
    /// All zero between rows.
    words: Vec<u64>,
}

impl Painter {
    /// Each change inverts the rest of its word, and each word's last pixel inverts the next word.
    /// So no branch depends on the length of a run.
    pub(crate) fn paint(&mut self, changes: &Changes, row: &mut [u8]) {
        let count = changes.as_slice().len();
        if count == 0 {
            return row.fill(0);
        }
        self.words.resize(row.len() / 8 + 1, 0);
        let words = &mut self.words[..];
        // A row that ends black takes one change from the trail, which keeps its padding white.
        for pair in changes.padded()[LEAD..][..count.next_multiple_of(2)].as_chunks::<2>().0 {
            for &x in pair {
                words[x as u32 as usize / 64] ^= u64::MAX >> (x & 63);
            }
        }
        let mut colour = 0;
        let mut finish = |word: &mut u64| {
            let pixels = std::mem::take(word) ^ colour;
            colour = (pixels & 1).wrapping_neg();
            pixels.to_be_bytes()
        };
        let (whole, rest) = row.as_chunks_mut::<8>();
        for (bytes, word) in whole.iter_mut().zip(&mut *words) {
            *bytes = finish(word);
        }
        let last = finish(&mut words[whole.len()]);
        if !rest.is_empty() {
            rest.copy_from_slice(&last[..rest.len()]);
        }
    }
}

/// Finds the changes in a row of pixels. Its padding may hold anything.
pub(crate) fn find_changes(row: &[u8], changes: &mut Changes) {
    let (whole, rest) = row.as_chunks::<8>();
    let mut last = [0; 8];
    last[..rest.len()].copy_from_slice(rest);
    let (mut end, mut colour) = (LEAD, 0);
    for (index, bytes) in whole.iter().chain([&last]).enumerate() {
        let pixels = u64::from_be_bytes(*bytes);
        if pixels == colour {
            continue;
        }
        let mut edges = (pixels ^ (pixels >> 1 | colour << 63)).reverse_bits();
        colour = (pixels & 1).wrapping_neg();
        while changes.slots_mut().len() < end + 64 {
            changes.grow();
        }
        let slots = changes.slots_mut();
        while edges != 0 {
            slots[end] = index as i32 * 64 + edges.trailing_zeros() as i32;
            end += 1;
            edges &= edges - 1;
        }
    }
    while changes.slots_mut()[end - 1] >= changes.width() {
        end -= 1;
    }
    changes.close(end, false);
}
