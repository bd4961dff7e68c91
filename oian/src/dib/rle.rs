//! RLE4 and RLE8.

use annokit_common::{Error, Result};
use nom::Parser;
use nom::bytes::complete::take;

use super::header::Header;
use crate::wire::{Parsed, array};

enum Step<'a> {
    /// This many pixels from these bytes, repeated as needed.
    Paint(usize, &'a [u8]),
    Skip {
        across: usize,
        rows: usize,
    },
    EndOfRow,
    EndOfImage,
}

fn step(input: &[u8], per_byte: usize) -> Parsed<'_, Step<'_>> {
    let (rest, [count, code]) = array(input)?;
    match (count, usize::from(code)) {
        (1.., _) => Ok((rest, Step::Paint(count.into(), &input[1..2]))),
        (0, 0) => Ok((rest, Step::EndOfRow)),
        (0, 1) => Ok((rest, Step::EndOfImage)),
        (0, 2) => array.map(|[x, y]| Step::Skip { across: x.into(), rows: y.into() }).parse(rest),
        (0, count) => {
            let size = count.div_ceil(per_byte).next_multiple_of(2);
            take(size).map(|bytes| Step::Paint(count, bytes)).parse(rest)
        }
    }
}

/// Paints indexes into `pixels`, or only checks the data if there are none. Skipped pixels keep index 0, and those
/// past a row's end are dropped.
pub(super) fn decode(header: &Header, mut pixels: Option<&mut [u8]>) -> Result<()> {
    let width = header.width as usize;
    let height = header.height as usize;
    let per_byte = usize::from(8 / header.bits);
    let mut input = header.pixels;
    let mut x = 0;
    let mut y = 0;
    // The closing codes may be missing once the last row is full.
    while y < height && (x, y) != (width, height - 1) {
        let (rest, step) = step(input, per_byte).map_err(|_| {
            Error::truncated(format!("the DIB's run-length data ends in row {} of {height}", y + 1))
        })?;
        input = rest;
        match step {
            Step::Paint(count, bytes) => {
                let row = if header.top_down { y } else { height - 1 - y };
                let end = width.min(x + count);
                let run = pixels.as_mut().map(|pixels| &mut pixels[row * width..][x..end]);
                let run = run.unwrap_or_default();
                for (indexes, &byte) in run.chunks_mut(per_byte).zip(bytes.iter().cycle()) {
                    let unpacked = if per_byte == 1 { [byte, 0] } else { [byte >> 4, byte & 15] };
                    indexes.copy_from_slice(&unpacked[..indexes.len()]);
                }
                x = end;
            }
            Step::Skip { across, rows } => {
                x = width.min(x + across);
                y += rows;
            }
            Step::EndOfRow => {
                x = 0;
                y += 1;
            }
            Step::EndOfImage => break,
        }
    }
    Ok(())
}
