//! Changes a page's number of pixels, a row at a time.

use annokit_common::{Bitmap, Limits, PixelFormat, Result};

use super::pixel::{Codec, FULL};

/// Each new pixel is the mean of the area it covers. A bilevel page that only grows repeats pixels and stays bilevel.
pub(super) fn resampled(
    source: &Bitmap,
    width: u32,
    height: u32,
    limits: &Limits,
) -> Result<Bitmap> {
    let grows = width >= source.width() && height >= source.height();
    let format = match source.format() {
        PixelFormat::Bilevel if !grows => PixelFormat::Gray8,
        PixelFormat::Indexed8 => PixelFormat::Rgb8,
        format => format,
    };
    let mut target = Bitmap::new(width, height, format, limits)?;
    if source.format() == PixelFormat::Bilevel && !grows {
        shade(source, &mut target);
        return Ok(target);
    }
    let reader = Codec::new(source.format(), source.palette());
    let mut writer = Codec::new(format, &[]);
    let repeats = format == PixelFormat::Bilevel;
    for (y, row) in (0..).zip(target.rows_mut()) {
        let rows = shares(y, source.height(), height, repeats);
        for x in 0..width {
            let columns = shares(x, source.width(), width, repeats);
            let mut sum = [0.0; 4];
            for (source_y, row_share) in rows.clone() {
                let source_row = &source.data()[source_y * source.stride()..];
                for (source_x, share) in columns.clone() {
                    let [red, green, blue, alpha] = reader.read(source_row, source_x);
                    let weight = row_share * share * f64::from(alpha);
                    for (sum, sample) in sum.iter_mut().zip([red, green, blue, FULL]) {
                        *sum += f64::from(sample) * weight;
                    }
                }
            }
            let alpha = sum[3] / f64::from(FULL);
            let mean = [sum[0] / alpha, sum[1] / alpha, sum[2] / alpha, alpha];
            writer.write(row, x as usize, mean.map(|sample| (sample + 0.5) as u16));
        }
    }
    Ok(target)
}

/// Bilevel to grey, the usual case for a screen. It costs little where the page is white.
fn shade(source: &Bitmap, target: &mut Bitmap) {
    let width = target.width();
    let height = target.height();
    let mut ink = vec![0.0; source.stride() * 8];
    for (y, row) in (0..).zip(target.rows_mut()) {
        ink.fill(0.0);
        for (source_y, share) in shares(y, source.height(), height, false) {
            let bytes = source.data()[source_y * source.stride()..].iter();
            for (&bits, eight) in bytes.zip(ink.chunks_exact_mut(8)).filter(|(bits, _)| **bits != 0)
            {
                for (bit, ink) in eight.iter_mut().enumerate() {
                    *ink += share * f64::from(bits >> (7 - bit) & 1);
                }
            }
        }
        for (x, level) in (0..).zip(row) {
            let columns = shares(x, source.width(), width, false);
            let black: f64 = columns.map(|(source_x, share)| ink[source_x] * share).sum();
            *level = (255.5 - 255.0 * black) as u8;
        }
    }
}

/// The old pixels along one axis that make up new pixel `index`, with shares that add up to 1.
fn shares(
    index: u32,
    old: u32,
    new: u32,
    nearest: bool,
) -> impl Iterator<Item = (usize, f64)> + Clone {
    let step = f64::from(old) / f64::from(new);
    let mut start = f64::from(index) * step;
    let mut end = (f64::from(index) + 1.0) * step;
    if nearest {
        start = start.midpoint(end).floor();
        end = start + 1.0;
    }
    let share = move |pixel: f64| (end.min(pixel + 1.0) - start.max(pixel)) / (end - start);
    (start as usize..(end.ceil() as usize).min(old as usize))
        .map(move |pixel| (pixel, share(pixel as f64)))
}
