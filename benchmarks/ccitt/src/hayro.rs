//! hayro-ccitt, which gives colour changes and leaves painting to its caller.

use std::slice::ChunksExactMut;

use annokit_ccitt::{Bitmap, Scheme};
use hayro_ccitt::{DecodeSettings, Decoder, EncodingMode};

/// Paints a word at a time, as annokit-ccitt does, so that a slow painter is not held against hayro-ccitt.
struct Painter<'a> {
    rows: ChunksExactMut<'a, u8>,
    words: Vec<u64>,
}

impl Decoder for Painter<'_> {
    fn push_row(&mut self, changes: &[u32]) {
        let row = self.rows.next().expect("no more rows than were asked for");
        if changes.is_empty() {
            return row.fill(0);
        }
        for &x in changes {
            self.words[x as usize / 64] ^= u64::MAX >> (x % 64);
        }
        let mut colour = 0;
        // The charts are a whole number of words wide.
        for (bytes, word) in row.as_chunks_mut().0.iter_mut().zip(&mut self.words) {
            let pixels = std::mem::take(word) ^ colour;
            colour = (pixels & 1).wrapping_neg();
            *bytes = pixels.to_be_bytes();
        }
    }
}

pub fn decode(data: &[u8], scheme: Scheme, shape: &Bitmap, pixels: &mut [u8]) {
    let settings = DecodeSettings {
        columns: shape.width(),
        rows: shape.height(),
        end_of_block: scheme == Scheme::Mmr,
        end_of_line: scheme != Scheme::Mmr,
        rows_are_byte_aligned: false,
        encoding: match scheme {
            Scheme::Mh => EncodingMode::Group3_1D,
            Scheme::Mr => EncodingMode::Group3_2D,
            _ => EncodingMode::Group4,
        },
        strict: false,
        cancel: None,
    };
    let words = vec![0; shape.stride() / 8 + 1];
    let mut painter = Painter { rows: pixels.chunks_exact_mut(shape.stride()), words };
    hayro_ccitt::decode(data, &mut painter, &settings).expect("valid data");
}
