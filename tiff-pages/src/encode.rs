//! Coding a new page without loss.

use std::borrow::Cow;

use annokit_ccitt::{DecodeOptions, EncodeOptions, Encoder, Format, Scheme};
use annokit_common::{Bitmap, Color, Error, PixelFormat, Result};

use crate::format::{kind, swap_bytes};
use crate::new_page::Prepared;
use crate::tags;

/// Large enough for LZW to fill its table many times, small enough for any reader's buffer.
const STRIP_SIZE: usize = 64 << 10;

/// Bilevel pixels in `scheme`, and any others as LZW.
pub(crate) fn encode_bitmap(bitmap: &Bitmap, scheme: Scheme, new: &mut Prepared<'_>) -> Result<()> {
    match bitmap.format() {
        PixelFormat::Bilevel => encode_bilevel(bitmap, scheme, new),
        _ => encode_lzw(bitmap, new),
    }
}

fn encode_bilevel(bitmap: &Bitmap, scheme: Scheme, new: &mut Prepared<'_>) -> Result<()> {
    let mut encoder = start_fax(bitmap.width(), scheme, new)?;
    encoder.push_pixels(bitmap.data())?;
    finish_fax(encoder, new);
    Ok(())
}

pub(crate) fn encode_fax(
    data: &[u8],
    format: Format,
    options: &DecodeOptions,
    scheme: Scheme,
    new: &mut Prepared<'_>,
) -> Result<()> {
    let mut encoder = start_fax(format.width, scheme, new)?;
    let report = encoder.push_coded(data, format, options)?;
    if report.height() == 0 {
        return Err(Error::malformed("expected at least one row in the fax data"));
    }
    let bad_rows: u32 = report.damaged_rows().iter().map(|rows| rows.end - rows.start).sum();
    if bad_rows > 0 {
        const REGENERATED: u16 = 1;
        new.fields.long(tags::BAD_FAX_LINES, bad_rows);
        new.fields.short(tags::CLEAN_FAX_DATA, REGENERATED);
    }
    new.fields.long(tags::NEW_SUBFILE_TYPE, 2);
    new.warnings.extend(report.warnings());
    finish_fax(encoder, new);
    Ok(())
}

fn start_fax(width: u32, scheme: Scheme, new: &mut Prepared<'_>) -> Result<Encoder> {
    const ALIGNED_EOLS: u32 = 4;
    let (compression, flags) = match scheme {
        Scheme::ByteAlignedMh => (2, None),
        Scheme::Mh => (3, Some((tags::T4_OPTIONS, ALIGNED_EOLS))),
        Scheme::Mr => (3, Some((tags::T4_OPTIONS, ALIGNED_EOLS | 1))),
        Scheme::Mmr => (4, Some((tags::T6_OPTIONS, 0))),
        other => return Err(Error::unsupported(format!("{other:?} fax data cannot be written"))),
    };
    let fields = &mut new.fields;
    fields.long(tags::IMAGE_WIDTH, width);
    fields.short(tags::BITS_PER_SAMPLE, 1);
    fields.short(tags::COMPRESSION, compression);
    fields.short(tags::PHOTOMETRIC, 0);
    fields.short(tags::FILL_ORDER, 1);
    fields.short(tags::SAMPLES_PER_PIXEL, 1);
    if let Some((id, flags)) = flags {
        fields.long(id, flags);
    }
    let mut options = EncodeOptions::default();
    options.align_eols = true;
    options.end_marker = scheme == Scheme::Mmr;
    Encoder::new(Format::new(scheme, width), &options)
}

/// One strip is what fax software expects, and what goes into PDF without being decoded.
fn finish_fax(encoder: Encoder, new: &mut Prepared<'_>) {
    new.fields.long(tags::IMAGE_LENGTH, encoder.height());
    new.fields.long(tags::ROWS_PER_STRIP, encoder.height());
    new.chunks.push(encoder.finish().into());
}

/// LZW rather than Deflate, because the old imaging programs read it too.
fn encode_lzw(bitmap: &Bitmap, new: &mut Prepared<'_>) -> Result<()> {
    let fields = &mut new.fields;
    let (photometric, samples) = match bitmap.format() {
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
        new.chunks
            .push(strip.map_err(|error| Error::invalid_argument(format!("LZW: {error}")))?.into());
    }
    Ok(())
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
