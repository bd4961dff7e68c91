//! LZW, decoded by copying from what has been written.
//!
//! Every string in the table already lies in the output, so an entry is only a place and a length, and a code costs
//! one short copy. On scans, whose strings are two or three bytes long, that is what decides the speed.

use std::hint::select_unpredictable;
use std::ops::Range;

const CLEAR: usize = 256;
const END: usize = 257;
const FIRST_FREE: usize = 258;
const CODES: usize = 4096;
/// Strings up to this long are copied in one move, with whatever follows them.
const SHORT: usize = 16;

/// Fills `out` as far as `data` allows, and returns how far that is. If `out` was blank, the rest of it still is.
pub(crate) fn decode(data: &[u8], out: &mut [u8]) -> usize {
    // The kind from before TIFF 6 has its low bit first, which shows in the clear code that every chunk begins with.
    let is_old = matches!(data, [0, second, ..] if second & 1 == 1);
    let blank = out.last().copied().unwrap_or(0);
    let filled = if is_old { decode_as::<true>(data, out) } else { decode_as::<false>(data, out) };
    out[filled..].iter_mut().take(SHORT).for_each(|byte| *byte = blank);
    filled
}

fn decode_as<const IS_OLD: bool>(data: &[u8], out: &mut [u8]) -> usize {
    // Where the string of each code since the last clear began. An entry is that string and the byte after it.
    let mut starts = [0; CODES + 2];
    let mut next_free = FIRST_FREE;
    let mut width = 9;
    let mut position = 0;
    let mut filled = 0;
    while filled < out.len() {
        let Some(code) = code_at::<IS_OLD>(data, position, width) else { break };
        position += width;
        if code == CLEAR {
            next_free = FIRST_FREE;
            width = 9;
            continue;
        }
        // The entry that this code begins is not complete until the next one, so it cannot be named yet.
        if code == END || code >= next_free {
            break;
        }
        starts[next_free] = filled;
        // For a literal this is the output's first byte, since its start and the next stay 0.
        let string = starts[code]..starts[code + 1] + 1;
        let is_literal = code < CLEAR;
        if string.len() <= SHORT && string.end <= filled && filled + SHORT <= out.len() {
            // On a noisy scan, literals and strings take turns in a way that no processor can predict.
            let first = select_unpredictable(is_literal, code as u8, out[string.start]);
            out.copy_within(string.start..string.start + SHORT, filled);
            out[filled] = first;
            filled += string.len();
        } else if is_literal {
            out[filled] = code as u8;
            filled += 1;
        } else {
            filled += repeat(out, string, filled);
        }
        // Once the table is full, the slot after it takes the writes.
        next_free = (next_free + 1).min(CODES + 1);
        // Today's kind widens its codes one early.
        if next_free + usize::from(!IS_OLD) > 1 << width && width < 12 {
            width += 1;
        }
    }
    filled
}

/// Appends `out[string]` at `at`, as far as there is room, and returns its length. Its last byte may be the first that
/// this writes.
#[inline(always)]
fn repeat(out: &mut [u8], string: Range<usize>, at: usize) -> usize {
    let start = string.start;
    let len = string.len().min(out.len() - at);
    out.copy_within(start..start + len - 1, at);
    out[at + len - 1] = out[start + len - 1];
    len
}

#[inline(always)]
fn code_at<const IS_OLD: bool>(data: &[u8], position: usize, width: usize) -> Option<usize> {
    let rest = data.get(position / 8..)?;
    let word = match rest.first_chunk::<4>() {
        Some(word) => *word,
        None if position + width > data.len() * 8 => return None,
        None => std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0)),
    };
    let code = if IS_OLD {
        u32::from_le_bytes(word) >> (position % 8) & ((1 << width) - 1)
    } else {
        u32::from_be_bytes(word) << (position % 8) >> (32 - width)
    };
    Some(code as usize)
}
