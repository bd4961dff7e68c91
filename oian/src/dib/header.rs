//! Everything before the pixels.

use annokit_common::{Color, Error, Result};
use nom::Parser;
use nom::bytes::complete::take;
use nom::number::complete::{le_i32, le_u16, le_u32};

use crate::wire::Parsed;

const FILE_HEADER_SIZE: usize = 14;
const CORE_SIZE: u32 = 12;
pub(super) const INFO_SIZE: u32 = 40;
/// OS/2's second header, whose last 24 bytes are not masks.
const OS2_SIZE: u32 = 64;

#[derive(Clone, Copy)]
pub(super) enum Coding {
    Indexed,
    RunLength,
    Bgr,
    /// Masks for red, green, blue and alpha.
    Masked([u32; 4]),
}

pub(super) struct Header<'a> {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) top_down: bool,
    pub(super) bits: u16,
    pub(super) coding: Coding,
    pub(super) palette: Vec<Color>,
    pub(super) pixels: &'a [u8],
}

/// The fields that all versions of the header share.
struct Fields {
    size: u32,
    width: i32,
    height: i32,
    bits: u16,
    compression: u32,
    colors_used: u32,
}

/// Leaves the input after the first 40 bytes, or after a core header.
fn fields(input: &[u8], size: u32) -> Parsed<'_, Fields> {
    if size == CORE_SIZE {
        let short = || le_u16.map(i32::from);
        let (input, (width, height, _planes, bits)) =
            (short(), short(), le_u16, le_u16).parse(input)?;
        return Ok((input, Fields { size, width, height, bits, compression: 0, colors_used: 0 }));
    }
    let (input, (width, height, _planes, bits, compression, _sizes, colors_used, _important)) =
        (le_i32, le_i32, le_u16, le_u16, le_u32, take(12usize), le_u32, le_u32).parse(input)?;
    Ok((input, Fields { size, width, height, bits, compression, colors_used }))
}

fn ended(part: &str) -> Error {
    Error::truncated(format!("the DIB ends inside its {part}"))
}

impl<'a> Header<'a> {
    pub(super) fn parse(bytes: &'a [u8]) -> Result<Self> {
        let (dib, pixel_offset) = match bytes.split_first_chunk::<FILE_HEADER_SIZE>() {
            Some((&[b'B', b'M', .., a, b, c, d], dib)) => (dib, u32::from_le_bytes([a, b, c, d])),
            _ => (bytes, 0),
        };
        let (input, size) = le_u32::<_, ()>(dib).map_err(|_| ended("header"))?;
        if ![CORE_SIZE, INFO_SIZE, 52, 56, OS2_SIZE, 108, 124].contains(&size) {
            let message =
                format!("expected a DIB header of 12, 40, 108 or 124 bytes, found {size}");
            return Err(Error::malformed(message));
        }
        let (after_info, fields) = fields(input, size).map_err(|_| ended("header"))?;
        let Fields { width, height, bits, .. } = fields;
        if width <= 0 || height == 0 {
            return Err(Error::malformed(format!("a DIB of {width} by {height} has no pixels")));
        }
        let (coding, header_end) = coding(&fields, after_info)?;
        let tables = dib.get(header_end..).ok_or_else(|| ended("header"))?;

        // A file says where its pixels are, and its palette may stop short there. A bare DIB's follow the palette.
        let gap = (pixel_offset as usize).checked_sub(FILE_HEADER_SIZE + header_end);
        let entry_size = if size == CORE_SIZE { 3 } else { 4 };
        let entries = match fields.colors_used {
            0 if bits <= 8 => 1 << bits,
            stated => stated as usize,
        };
        let palette_size = entries.saturating_mul(entry_size);
        let (table, pixels) =
            tables.split_at_checked(gap.unwrap_or(palette_size)).ok_or_else(|| ended("palette"))?;
        let palette = table.chunks_exact(entry_size).take(entries.min(1 << bits.min(8)));
        Ok(Self {
            width: width.unsigned_abs(),
            height: height.unsigned_abs(),
            top_down: height < 0,
            bits,
            coding,
            palette: palette.map(|bgr| Color::rgb(bgr[2], bgr[1], bgr[0])).collect(),
            pixels,
        })
    }
}

/// How pixels are stored, and where the header ends: masks lie inside a long header, but follow a short one.
fn coding(fields: &Fields, after_info: &[u8]) -> Result<(Coding, usize)> {
    let &Fields { size, bits, compression, .. } = fields;
    let coding = match (compression, bits) {
        (0, 1 | 2 | 4 | 8) => Coding::Indexed,
        (0, 16) => Coding::Masked([0x7C00, 0x03E0, 0x001F, 0]),
        (0, 24 | 32) => Coding::Bgr,
        (1, 8) | (2, 4) => Coding::RunLength,
        (3 | 6, 16 | 24 | 32) if size != OS2_SIZE => {
            let count = if compression == 6 || size >= 56 { 4 } else { 3 };
            let stored = after_info.get(..count * 4).ok_or_else(|| ended("colour masks"))?;
            let mask = |n| stored.as_chunks().0.get(n).copied().map_or(0, u32::from_le_bytes);
            let end = (size as usize).max(INFO_SIZE as usize + stored.len());
            return Ok((Coding::Masked(std::array::from_fn(mask)), end));
        }
        _ => {
            let message =
                format!("cannot read a DIB of {bits} bits with compression {compression}");
            let is_defined = compression >= 3 || bits == 64;
            return Err(if is_defined {
                Error::unsupported(message)
            } else {
                Error::malformed(message)
            });
        }
    };
    Ok((coding, size as usize))
}
