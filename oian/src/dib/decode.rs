use annokit_common::{Bitmap, Color, Error, Limit, Limits, PixelFormat, Result};

use super::header::{Coding, Header};
use super::{rle, stride};

/// Decodes a DIB (header, palette, pixels), or a `.bmp` file, which has a file header before that.
///
/// Reads core, info, V4 and V5 headers; 1, 2, 4, 8, 16, 24 and 32 bits; bit fields; RLE4 and RLE8; and rows in
/// either order. The result is `Bilevel` for one bit of black and white, `Indexed8` for any other palette, `Rgba8`
/// if there is an alpha mask, and otherwise `Rgb8`.
pub fn decode(bytes: &[u8], limits: &Limits) -> Result<Bitmap> {
    let header = Header::parse(bytes)?;
    let Header { width, height, bits, coding, .. } = header;
    let area = u64::from(width) * u64::from(height);
    limits
        .check(Limit::Pixels, area)
        .map_err(|e| e.context(format_args!("DIB of {width} by {height}")))?;
    match coding {
        Coding::RunLength => {
            limits.check_expansion(bytes.len() as u64, area)?;
            let mut bitmap = Bitmap::new(width, height, PixelFormat::Indexed8, limits)?;
            rle::decode(&header, Some(bitmap.data_mut()))?;
            Ok(bitmap.with_palette(header.palette))
        }
        Coding::Indexed => match (bits, &header.palette[..]) {
            (1, [Color::WHITE, Color::BLACK]) => bilevel(&header, 0, limits),
            (1, [Color::BLACK, Color::WHITE]) => bilevel(&header, 0xFF, limits),
            _ => Ok(indexed(&header, limits)?.with_palette(header.palette)),
        },
        Coding::Bgr => convert_rows(&header, PixelFormat::Rgb8, limits, |stored, row| {
            for (rgb, bgr) in
                row.as_chunks_mut().0.iter_mut().zip(stored.chunks_exact(usize::from(bits / 8)))
            {
                *rgb = [bgr[2], bgr[1], bgr[0]];
            }
        }),
        Coding::Masked(masks) => masked(&header, masks, limits),
    }
}

/// Whether `bytes` are a sound DIB, in time that follows their length: a few run-length codes can stand for
/// megabytes of pixels, and a page can have thousands of pictures.
pub(crate) fn check(bytes: &[u8], limits: &Limits) -> Result<()> {
    let header = Header::parse(bytes)?;
    match header.coding {
        Coding::RunLength => rle::decode(&header, None),
        _ => decode(bytes, limits).map(drop),
    }
}

/// Fills a new bitmap from the stored rows, once it is clear that they are all there.
fn convert_rows(
    header: &Header,
    format: PixelFormat,
    limits: &Limits,
    convert: impl Fn(&[u8], &mut [u8]),
) -> Result<Bitmap> {
    let &Header { width, height, bits, pixels, .. } = header;
    // Some writers leave out the last row's padding.
    let stride = stride(width, bits);
    let used = (u64::from(width) * u64::from(bits)).div_ceil(8);
    let needed = stride.saturating_mul(u64::from(height) - 1).saturating_add(used);
    if needed > pixels.len() as u64 {
        return Err(Error::truncated(format!(
            "expected {needed} bytes of pixels in a DIB of {width} by {height}, found {}",
            pixels.len()
        )));
    }
    let mut bitmap = Bitmap::new(width, height, format, limits)?;
    let stored = pixels.chunks(stride as usize);
    if header.top_down {
        stored.zip(bitmap.rows_mut()).for_each(|(stored, row)| convert(stored, row));
    } else {
        stored.zip(bitmap.rows_mut().rev()).for_each(|(stored, row)| convert(stored, row));
    }
    Ok(bitmap)
}

fn bilevel(header: &Header, invert: u8, limits: &Limits) -> Result<Bitmap> {
    // The bits that pad a row must stay zero, although they are inverted with the rest.
    let used_of_last = 0xFF << (header.width.wrapping_neg() % 8);
    convert_rows(header, PixelFormat::Bilevel, limits, |stored, row| {
        row.iter_mut().zip(stored).for_each(|(bits, stored)| *bits = stored ^ invert);
        if let Some(last) = row.last_mut() {
            *last &= used_of_last;
        }
    })
}

fn indexed(header: &Header, limits: &Limits) -> Result<Bitmap> {
    let bits = usize::from(header.bits);
    convert_rows(header, PixelFormat::Indexed8, limits, |stored, row| {
        for (indexes, byte) in row.chunks_mut(8 / bits).zip(stored) {
            for (n, index) in indexes.iter_mut().enumerate() {
                *index = byte << (n * bits) >> (8 - bits);
            }
        }
    })
}

fn masked(header: &Header, masks: [u32; 4], limits: &Limits) -> Result<Bitmap> {
    let has_alpha = masks[3] != 0;
    let format = if has_alpha { PixelFormat::Rgba8 } else { PixelFormat::Rgb8 };
    let channels = if has_alpha { 4 } else { 3 };
    let mut bitmap = convert_rows(header, format, limits, |stored, row| {
        let stored = stored.chunks_exact(usize::from(header.bits / 8));
        for (pixel, stored) in row.chunks_exact_mut(channels).zip(stored) {
            let value = stored.iter().rfold(0, |value, &byte| value << 8 | u32::from(byte));
            for (sample, mask) in pixel.iter_mut().zip(masks) {
                let level = u64::from(value & mask);
                let full = u64::from(mask);
                *sample = (level * 255 + full / 2).checked_div(full).unwrap_or(0) as u8;
            }
        }
    })?;
    // Writers that declare alpha and never fill it in mean an opaque picture, not an invisible one.
    if has_alpha && bitmap.data().iter().skip(3).step_by(4).all(|&alpha| alpha == 0) {
        bitmap.data_mut().iter_mut().skip(3).step_by(4).for_each(|alpha| *alpha = 255);
    }
    Ok(bitmap)
}
