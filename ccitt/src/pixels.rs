//! From changes to packed pixels and back, a word at a time.

use std::hint::select_unpredictable;

use crate::changes::{Changes, LEAD};

/// Eight bytes of a row, of which the first pixel is the high bit.
type Word = [u8; 8];

/// Paints rows.
#[derive(Default)]
pub(crate) struct Painter {
    /// Stands in for a row that is not a whole number of words.
    words: Vec<Word>,
}

impl Painter {
    pub(crate) fn paint(&mut self, changes: &Changes, row: &mut [u8]) {
        // A row that ends black takes one change from the trail, which keeps its padding white.
        self.paint_runs(changes.padded()[LEAD..=changes.end()].as_chunks().0, row);
    }

    #[inline(always)]
    pub(crate) fn paint_runs(&mut self, runs: &[[impl Into<i32> + Copy; 2]], row: &mut [u8]) {
        if let (words, []) = row.as_chunks_mut() {
            return paint_words(runs, words);
        }
        self.words.resize(row.len().div_ceil(8), [0; 8]);
        paint_words(runs, &mut self.words);
        row.copy_from_slice(&self.words.as_flattened()[..row.len()]);
    }
}

/// Nearly every black run lies in one word or two, and those take the same path, so that no branch is mispredicted.
#[inline(always)]
fn paint_words(runs: &[[impl Into<i32> + Copy; 2]], words: &mut [Word]) {
    /// The pixels of a word from each on, in the order of bytes in memory.
    static FROM: [u64; 64] = {
        let mut masks = [0; 64];
        let mut first = 0;
        while first < 64 {
            masks[first] = (u64::MAX >> first).to_be();
            first += 1;
        }
        masks
    };
    words.fill([0; 8]);
    // The word that was written last. Reading it back would make the processor guess which loads follow which stores.
    let mut pixels = 0;
    let mut last = 0;
    for run in runs {
        let [start, end] = run.map(|x| x.into() as u32 as usize);
        let first = start / 64;
        pixels = select_unpredictable(first == last, pixels, 0) ^ FROM[start % 64];
        words[first] = pixels.to_ne_bytes();
        last = end / 64;
        pixels = select_unpredictable(first == last, pixels, u64::MAX) ^ FROM[end % 64];
        // A run may end where the words do.
        if let Some(word) = words.get_mut(last) {
            *word = pixels.to_ne_bytes();
        }
        if last > first + 1 {
            words[first + 1..last].fill([0xFF; 8]);
        }
    }
}

/// Finds the changes in a row of pixels. Its padding may hold anything.
///
/// Where pixels change is what a processor cannot predict, so this makes few branches of it: one pass marks the words
/// that have a change, and another takes each of those whole.
pub(crate) fn find_changes(row: &[u8], changes: &mut Changes) {
    const BLOCK: usize = u32::BITS as usize;
    let (whole, rest) = row.as_chunks::<8>();
    let mut end = LEAD;
    let mut start = 0;
    let mut before = 0;
    for block in whole.chunks(BLOCK) {
        let mut marked = mark_changing_words(block, before);
        let slots = changes.room_at::<{ 64 * BLOCK + WORD_SLOTS }>(end);
        let mut len = 0;
        while marked != 0 {
            let index = marked.trailing_zeros();
            let pixels = u64::from_be_bytes(block[index as usize]);
            let x = start + 64 * index as i32;
            len += list_changes(pixels, before, x, &mut slots[len % (64 * BLOCK)..][..WORD_SLOTS]);
            before = pixels;
            marked = marked & (marked - 1);
        }
        end += len;
        start += 64 * block.len() as i32;
    }
    if !rest.is_empty() {
        let pixels = rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let slots = changes.room_at::<WORD_SLOTS>(end);
        end += list_changes(pixels << (64 - 8 * rest.len()), before, start, slots);
    }
    // Changes in the padding are none.
    while changes.slots_mut()[end - 1] >= changes.width() {
        end -= 1;
    }
    changes.close(end, false);
}

/// A bit for each of 1 to 32 words that has a change, the first word lowest.
#[inline(always)]
fn mark_changing_words(words: &[[u8; 8]], before: u64) -> u32 {
    // A word with no change is all zeros after white or all ones after black: adding the pixel before it gives 0.
    let has_change = |word: &[u8; 8], before: u8| {
        u32::from(u64::from_ne_bytes(*word).wrapping_add((before & 1).into()) != 0)
    };
    let later = words.windows(2).rev();
    let later = later.fold(0, |marked, pair| 2 * marked + has_change(&pair[1], pair[0][7]));
    2 * later + has_change(&words[0], before as u8)
}

/// The slots that [`list_changes`] may write to.
const WORD_SLOTS: usize = 72;

/// Writes the changes in a word of pixels that starts at `x`, and returns how many. The slots after those get junk.
/// The pixel to its left is the low bit of `before`.
#[inline(always)]
fn list_changes(pixels: u64, before: u64, x: i32, slots: &mut [i32]) -> usize {
    const BYTES: u64 = u64::MAX / 255;
    /// For each byte, its first four ones and its last four, counted from the high bit.
    static ONES: [[[i32; 4]; 256]; 2] = {
        let mut ones = [[[0; 4]; 256]; 2];
        let mut index = 0usize;
        while index < 256 * 8 {
            let byte = index / 8;
            let bit = index % 8;
            if byte & 0x80 >> bit != 0 {
                let rank = (byte >> (8 - bit)).count_ones() as usize;
                ones[rank / 4][byte][rank % 4] = bit as i32;
            }
            index += 1;
        }
        ones
    };
    let edges = pixels ^ (pixels >> 1 | before << 63);
    // Drawings and margins mostly have one change or two.
    let others = edges & edges.wrapping_sub(1);
    if others & others.wrapping_sub(1) == 0 {
        slots[0] = x + edges.leading_zeros() as i32;
        slots[1] = x + 63 - edges.trailing_zeros() as i32;
        return usize::from(edges != 0) + usize::from(others != 0);
    }
    let edges = edges.swap_bytes();
    // The ones in each byte are counted side by side, and a product sums them from the left.
    let pairs = edges - (edges >> 1 & (0x55 * BYTES));
    let nibbles = (pairs & (0x33 * BYTES)) + (pairs >> 2 & (0x33 * BYTES));
    let counts = (nibbles + (nibbles >> 4)) & (0x0F * BYTES);
    let totals = counts.wrapping_mul(BYTES);
    let place = |index: i32| {
        let byte = usize::from((edges >> (8 * index)) as u8);
        (byte, (totals << 8 >> (8 * index)) as usize % 64, x + 8 * index)
    };
    // Little but halftones has five changes in a byte.
    if (counts + 3 * BYTES) & (8 * BYTES) == 0 {
        for (byte, slot, x) in (0..8).map(place) {
            slots[slot..][..4].copy_from_slice(&ONES[0][byte].map(|bit| x + bit));
        }
    } else {
        for (byte, slot, x) in (0..8).map(place) {
            slots[slot..][..4].copy_from_slice(&ONES[0][byte].map(|bit| x + bit));
            slots[slot + 4..][..4].copy_from_slice(&ONES[1][byte].map(|bit| x + bit));
        }
    }
    (totals >> 56) as usize
}
