//! Coding a bitmap without loss.

use std::borrow::Cow;

use annokit_common::{Bitmap, Color, Error, PixelFormat, Result};

use crate::fields::Fields;
use crate::format::{kind, swap_bytes};
use crate::tags;

/// Large enough for LZW to fill its table many times, small enough for any reader's buffer.
const STRIP_SIZE: usize = 64 << 10;

/// Describes `bitmap` in `fields` and returns its strips. LZW is used because every reader has it, the old
/// imaging programs too.
pub(crate) fn encode(bitmap: &Bitmap, fields: &mut Fields<'_>) -> Result<Vec<Cow<'static, [u8]>>> {
    let (photometric, samples) = match bitmap.format() {
        PixelFormat::Bilevel => (0, 1),
        PixelFormat::Gray8 | PixelFormat::Gray16 | PixelFormat::GrayF32 => (1, 1),
        PixelFormat::Rgb8 | PixelFormat::Rgb16 => (2, 3),
        PixelFormat::Rgba8 | PixelFormat::Rgba16 => (2, 4),
        PixelFormat::Indexed8 => (3, 1),
        PixelFormat::Cmyk8 => (5, 4),
        other => return Err(Error::unsupported(format!("{other:?} pixels cannot be written"))),
    };
    let bits = bitmap.format().bits_per_pixel() / u32::from(samples);
    let rows_per_strip = (STRIP_SIZE / bitmap.stride()).clamp(1, bitmap.height() as usize);
    fields.long(tags::IMAGE_WIDTH, bitmap.width());
    fields.long(tags::IMAGE_LENGTH, bitmap.height());
    fields.integers(tags::BITS_PER_SAMPLE, kind::SHORT, &[bits.into(); 4][..samples.into()]);
    fields.short(tags::COMPRESSION, 5);
    fields.short(tags::PHOTOMETRIC, photometric);
    fields.short(tags::SAMPLES_PER_PIXEL, samples);
    fields.long(tags::ROWS_PER_STRIP, rows_per_strip as u32);
    fields.short(tags::PLANAR_CONFIGURATION, 1);
    match bitmap.format() {
        PixelFormat::GrayF32 => fields.short(tags::SAMPLE_FORMAT, 3),
        PixelFormat::Rgba8 | PixelFormat::Rgba16 => fields.short(tags::EXTRA_SAMPLES, 2),
        PixelFormat::Indexed8 => {
            fields.integers(tags::COLOR_MAP, kind::SHORT, &color_map(bitmap.palette()))
        }
        _ => {}
    }
    let differenced = bits == 8 && samples > 1;
    if differenced {
        fields.short(tags::PREDICTOR, 2);
    }
    let mut strips = Vec::new();
    for rows in bitmap.data().chunks(rows_per_strip * bitmap.stride()) {
        let mut rows = Cow::Borrowed(rows);
        if differenced {
            rows.to_mut()
                .chunks_mut(bitmap.stride())
                .for_each(|row| difference(row, samples.into()));
        } else if bits > 8 && !fields.format.big_endian {
            swap_bytes(rows.to_mut(), bits as usize / 8);
        }
        let strip =
            weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8).encode(&rows);
        strips
            .push(strip.map_err(|error| Error::invalid_argument(format!("LZW: {error}")))?.into());
    }
    Ok(strips)
}

/// All reds, then greens, then blues, in 16 bits.
fn color_map(palette: &[Color]) -> Vec<u64> {
    let level =
        |index: usize| palette.get(index % 256).map_or(0, |color| color.to_rgb()[index / 256]);
    (0..3 * 256).map(|index| u64::from(level(index)) * 257).collect()
}

fn difference(row: &mut [u8], samples: usize) {
    for index in (samples..row.len()).rev() {
        row[index] = row[index].wrapping_sub(row[index - samples]);
    }
}
