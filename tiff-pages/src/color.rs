//! From a page's samples to the nearest [`PixelFormat`] that loses nothing.

use std::cell::Cell;

use annokit_common::{Bitmap, Color, Diagnostic, Error, PixelFormat, Result};

use crate::layout::{Compression, Layout, Photometric};
use crate::raster::Raster;
use crate::ycbcr::YCbCr;
use crate::{Page, lab, tags};

/// What kind of number a sample is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Number {
    Unsigned,
    Signed,
    Float,
}

impl Number {
    /// Fails for samples that cannot be read.
    pub(crate) fn of(page: &Page<'_>, layout: &Layout) -> Result<Self> {
        let unsupported = |what: &str| Err(Error::unsupported(format!("{what} are not supported")));
        let depths = page.directory.integers(tags::BITS_PER_SAMPLE, layout.samples.min(8).into());
        let is_mixed =
            |depths: Vec<u64>| depths.iter().any(|&bits| bits != 0 && bits != layout.bits.into());
        // The JPEG 2000 decoder evens them out.
        if layout.compression != Compression::Jpeg2000 && depths.is_ok_and(is_mixed) {
            return unsupported("samples of different sizes in one pixel");
        }
        match (page.directory.integer(tags::SAMPLE_FORMAT), layout.bits) {
            (Some(5 | 6), _) => unsupported("complex samples"),
            (Some(3), 16 | 24 | 32 | 64) => Ok(Self::Float),
            (Some(3), bits) => unsupported(&format!("{bits}-bit floats")),
            (Some(2), 2..=32 | 64) => Ok(Self::Signed),
            (_, ..=32 | 64) => Ok(Self::Unsigned),
            (_, bits) => unsupported(&format!("{bits}-bit samples")),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Alpha {
    None,
    Straight,
    Premultiplied,
}

pub(crate) fn to_bitmap(
    page: &Page<'_>,
    raster: Raster,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Bitmap> {
    let Layout { width, height, bits, samples, planes, photometric, .. } = raster.layout;
    let colors = match photometric {
        Photometric::Rgb | Photometric::YCbCr | Photometric::Lab { .. } => 3,
        Photometric::Cmyk => 4,
        _ => 1,
    };
    if samples < colors {
        return Err(Error::malformed(format!(
            "expected {colors} samples in {photometric}, not {samples}"
        )));
    }
    if photometric == Photometric::Palette && bits > 16 {
        return Err(Error::unsupported(format!(
            "a palette with {bits}-bit indexes is not supported"
        )));
    }
    let alpha = match page.directory.integer(tags::EXTRA_SAMPLES) {
        _ if samples == colors || photometric == Photometric::Cmyk => Alpha::None,
        Some(1) => Alpha::Premultiplied,
        Some(2) => Alpha::Straight,
        // Many writers of RGBA leave the tag out.
        None if samples == 4 && colors == 3 => Alpha::Straight,
        _ => Alpha::None,
    };
    let used = colors + u32::from(alpha != Alpha::None);
    if samples > used {
        let message = format!("only the first {used} of each pixel's {samples} samples are kept");
        warnings.push(Diagnostic::warning("tiff-samples-dropped", message));
    }
    let format = choose_format(&raster, alpha);
    let palette =
        if photometric == Photometric::Palette { read_palette(page, bits)? } else { Vec::new() };
    let is_float = format == PixelFormat::GrayF32;
    let has_same_packing =
        samples == used && planes == 1 && format.bits_per_pixel() == bits * samples;
    let has_same_numbers = raster.number == if is_float { Number::Float } else { Number::Unsigned };
    // A bitmap has alpha only beside RGB, and never premultiplied.
    let has_same_alpha = alpha == Alpha::None || (alpha == Alpha::Straight && colors == 3);
    // Flipping every bit inverts an integer, but not a float.
    let needs_arithmetic = matches!(photometric, Photometric::YCbCr | Photometric::Lab { .. })
        || (photometric == Photometric::WhiteIsZero && is_float);
    let is_as_stored = has_same_packing && has_same_numbers && has_same_alpha && !needs_arithmetic;
    let mut bitmap = if is_as_stored {
        let mut bitmap = Bitmap::from_data(width, height, format, raster.data)?;
        // In a bilevel bitmap 1 is black, and in any other 0 is.
        let inverse = if bits == 1 { Photometric::BlackIsZero } else { Photometric::WhiteIsZero };
        if photometric == inverse {
            bitmap.data_mut().iter_mut().for_each(|byte| *byte = !*byte);
        }
        bitmap
    } else {
        let mut bitmap = Bitmap::new(width, height, format, &page.directory.tiff.limits)?;
        let converter = Converter::new(page, &raster, alpha, colors, &palette);
        if !converter.convert(&mut bitmap) {
            let message =
                format!("{} samples were rounded to fit {format:?} pixels", page.color_name());
            warnings.push(Diagnostic::warning("tiff-depth-reduced", message));
        }
        if converter.has_clipped.get() {
            let message = "some L*a*b* colours are purer than sRGB can show, and were dulled";
            warnings.push(Diagnostic::warning("tiff-colors-clipped", message));
        }
        bitmap
    };
    if format == PixelFormat::Bilevel && width % 8 != 0 {
        // Padding is cleared, so that equal images are equal bitmaps.
        let last = bitmap.stride() - 1;
        bitmap.rows_mut().for_each(|row| row[last] &= 0xFF << (8 - width % 8));
    }
    Ok(if format == PixelFormat::Indexed8 { bitmap.with_palette(palette) } else { bitmap })
}

fn choose_format(raster: &Raster, alpha: Alpha) -> PixelFormat {
    let Layout { bits, samples, photometric, .. } = raster.layout;
    let by_depth = |narrow, wide| if bits <= 8 { narrow } else { wide };
    match photometric {
        _ if alpha != Alpha::None => by_depth(PixelFormat::Rgba8, PixelFormat::Rgba16),
        Photometric::Cmyk => PixelFormat::Cmyk8,
        Photometric::Palette => by_depth(PixelFormat::Indexed8, PixelFormat::Rgb8),
        Photometric::Rgb | Photometric::YCbCr | Photometric::Lab { .. } => {
            by_depth(PixelFormat::Rgb8, PixelFormat::Rgb16)
        }
        _ if bits == 1 && samples == 1 => PixelFormat::Bilevel,
        _ if bits > 16 || raster.number == Number::Float => PixelFormat::GrayF32,
        _ => by_depth(PixelFormat::Gray8, PixelFormat::Gray16),
    }
}

pub(crate) fn read_palette(page: &Page<'_>, bits: u32) -> Result<Vec<Color>> {
    let map = page.directory.integers(tags::COLOR_MAP, 3 << 16)?;
    page.directory.tiff.charge(page.number, tags::COLOR_MAP, map.len() as u64)?;
    let count = map.len() / 3;
    if count == 0 {
        return Err(Error::malformed("expected at least one colour in the palette"));
    }
    // Early writers stored 8 bits where the specification asks for 16.
    let shift = if map.iter().all(|&level| level < 256) { 0 } else { 8 };
    let level = |channel: usize, index: usize| (map[channel * count + index] >> shift) as u8;
    Ok((0..count.min(1 << bits))
        .map(|i| Color::rgb(level(0, i), level(1, i), level(2, i)))
        .collect())
}

/// The general case, a pixel at a time.
struct Converter<'a> {
    raster: &'a Raster,
    alpha: Alpha,
    colors: u32,
    palette: &'a [Color],
    ycbcr: Option<YCbCr>,
    /// Takes an integer of up to 16 bits to the full 16, as a multiplier with 32 binary places.
    scale: u64,
    has_clipped: Cell<bool>,
}

impl<'a> Converter<'a> {
    fn new(
        page: &Page<'_>,
        raster: &'a Raster,
        alpha: Alpha,
        colors: u32,
        palette: &'a [Color],
    ) -> Self {
        let Layout { bits, photometric, .. } = raster.layout;
        let ycbcr = (photometric == Photometric::YCbCr).then(|| YCbCr::of(&page.directory, bits));
        Self {
            raster,
            alpha,
            colors,
            palette,
            ycbcr,
            has_clipped: Cell::new(false),
            scale: (0xFFFF << 32) / ((1 << bits.min(16)) - 1),
        }
    }

    /// Returns whether `bitmap` holds the samples' full precision.
    fn convert(&self, bitmap: &mut Bitmap) -> bool {
        let Layout { bits, samples, photometric, .. } = self.raster.layout;
        match bitmap.format() {
            PixelFormat::GrayF32 => return self.convert_to_floats(bitmap),
            PixelFormat::Gray8 | PixelFormat::Indexed8 if samples == 1 && 8 % bits == 0 => {
                self.unpack(bitmap)
            }
            _ => self.convert_pixels(bitmap),
        }
        let kept_bits = if photometric == Photometric::Cmyk { 8 } else { 16 };
        self.raster.number != Number::Float && bits <= kept_bits
    }

    /// Spreads packed grey levels or indexes to a byte each, by table: 4-bit grey is a common scan.
    fn unpack(&self, bitmap: &mut Bitmap) {
        let bits = self.raster.layout.bits;
        let indexed = bitmap.format() == PixelFormat::Indexed8;
        let table: Vec<[u8; 8]> = (0..=255u8)
            .map(|byte| {
                std::array::from_fn(|index| {
                    let sample = u64::from(byte.wrapping_shl(index as u32 * bits) >> (8 - bits));
                    if indexed { sample as u8 } else { (self.gray(self.level(sample)) >> 8) as u8 }
                })
            })
            .collect();
        let per_byte = 8 / bits as usize;
        // Each step writes all eight bytes and the next overwrites the excess, which spares a copy of varying length.
        let mut wide = vec![0; self.raster.stride * per_byte + 8];
        for (to, from) in bitmap.rows_mut().zip(self.raster.data.chunks_exact(self.raster.stride)) {
            for (index, &byte) in from.iter().enumerate() {
                wide[index * per_byte..][..8].copy_from_slice(&table[usize::from(byte)]);
            }
            to.copy_from_slice(&wide[..to.len()]);
        }
    }

    fn convert_to_floats(&self, bitmap: &mut Bitmap) -> bool {
        let mut is_exact = true;
        for (y, row) in bitmap.rows_mut().enumerate() {
            for (x, pixel) in row.as_chunks_mut().0.iter_mut().enumerate() {
                let mut value = self.value(self.sample(x, y, 0));
                if self.raster.layout.photometric == Photometric::WhiteIsZero {
                    value = 1.0 - value;
                }
                is_exact &= f64::from(value as f32) == value || value.is_nan();
                *pixel = (value as f32).to_be_bytes();
            }
        }
        is_exact
    }

    fn convert_pixels(&self, bitmap: &mut Bitmap) {
        let format = bitmap.format();
        let is_wide =
            matches!(format, PixelFormat::Gray16 | PixelFormat::Rgb16 | PixelFormat::Rgba16);
        let pixel_size = format.bits_per_pixel() as usize / 8;
        for (y, row) in bitmap.rows_mut().enumerate() {
            for (x, pixel) in row.chunks_exact_mut(pixel_size).enumerate() {
                if format == PixelFormat::Indexed8 {
                    pixel[0] = self.sample(x, y, 0) as u8;
                } else if is_wide {
                    let levels = pixel.as_chunks_mut().0.iter_mut().zip(self.pixel(x, y));
                    levels.for_each(|(bytes, level)| *bytes = level.to_be_bytes());
                } else {
                    let levels = pixel.iter_mut().zip(self.pixel(x, y));
                    levels.for_each(|(byte, level)| *byte = ((u32::from(level) + 128) / 257) as u8);
                }
            }
        }
    }

    /// Red, green, blue and straight alpha, or the four inks.
    fn pixel(&self, x: usize, y: usize) -> [u16; 4] {
        let level = |channel| self.level(self.sample(x, y, channel));
        let mut color = match self.raster.layout.photometric {
            Photometric::Cmyk => return [level(0), level(1), level(2), level(3)],
            Photometric::Rgb | Photometric::YCbCr => [level(0), level(1), level(2)],
            Photometric::Lab { is_signed } => self.lab_pixel(x, y, is_signed),
            Photometric::Palette => {
                let color =
                    self.palette.get(self.sample(x, y, 0) as usize).unwrap_or(&Color::BLACK);
                color.to_rgb().map(|level| u16::from(level) * 257)
            }
            _ => [level(0); 3],
        };
        if let Some(ycbcr) = &self.ycbcr {
            color = ycbcr.to_rgb(color);
        }
        let alpha = if self.alpha == Alpha::None { u16::MAX } else { level(self.colors) };
        if self.alpha == Alpha::Premultiplied && alpha > 0 {
            let alpha = u32::from(alpha);
            color = color
                .map(|level| ((u32::from(level) * 0xFFFF + alpha / 2) / alpha).min(0xFFFF) as u16);
        }
        let [red, green, blue] = color.map(|level| self.gray(level));
        [red, green, blue, alpha]
    }

    fn lab_pixel(&self, x: usize, y: usize, is_signed: bool) -> [u16; 3] {
        let range = 2f32.powi(self.raster.layout.bits as i32);
        let [lightness, a, b] = [0, 1, 2].map(|channel| self.sample(x, y, channel) as f32);
        let [a, b] = [a, b].map(|sample| match sample / range * 256.0 {
            value if !is_signed => value - 128.0,
            value if value >= 128.0 => value - 256.0,
            value => value,
        });
        let (color, is_clipped) = lab::to_srgb(lightness / (range - 1.0) * 100.0, a, b);
        self.has_clipped.set(self.has_clipped.get() || is_clipped);
        color
    }

    fn gray(&self, level: u16) -> u16 {
        if self.raster.layout.photometric == Photometric::WhiteIsZero { !level } else { level }
    }

    /// One sample's bits.
    #[inline]
    fn sample(&self, x: usize, y: usize, channel: u32) -> u64 {
        let Layout { height, bits, samples, planes, .. } = self.raster.layout;
        let (row, index) = if planes == 1 {
            (y, x as u64 * u64::from(samples) + u64::from(channel))
        } else {
            (channel as usize * height as usize + y, x as u64)
        };
        let start = index * u64::from(bits);
        let bytes = &self.raster.data[row * self.raster.stride + (start / 8) as usize..];
        if bits == 8 {
            return bytes[0].into();
        }
        let end = (start % 8) as u32 + bits;
        let word = bytes[..end.div_ceil(8) as usize]
            .iter()
            .fold(0, |word, &byte| word << 8 | u64::from(byte));
        word >> (end.next_multiple_of(8) - end) & u64::MAX >> (64 - bits)
    }

    /// A sample on a scale of 0 to 65535. Signed integers are moved up by half of it, and floats count from 0 to 1.
    #[inline]
    fn level(&self, sample: u64) -> u16 {
        let bits = self.raster.layout.bits;
        let unsigned = match self.raster.number {
            Number::Float => return (self.value(sample) * 65535.0 + 0.5) as u16,
            Number::Signed => sample ^ 1 << (bits - 1),
            Number::Unsigned => sample,
        };
        (((unsigned >> bits.saturating_sub(16)) * self.scale + (1 << 31)) >> 32) as u16
    }

    /// The number that a sample stands for.
    fn value(&self, sample: u64) -> f64 {
        let spare = 64 - self.raster.layout.bits;
        match (self.raster.number, self.raster.layout.bits) {
            (Number::Unsigned, _) => sample as f64,
            (Number::Signed, _) => ((sample << spare).cast_signed() >> spare) as f64,
            (Number::Float, 16) => small_float(sample, 5, 10),
            (Number::Float, 24) => small_float(sample, 7, 16),
            (Number::Float, 32) => f32::from_bits(sample as u32).into(),
            (Number::Float, _) => f64::from_bits(sample),
        }
    }
}

/// A float laid out as in IEEE 754 with fewer bits.
fn small_float(bits: u64, exponent_bits: u32, fraction_bits: u32) -> f64 {
    let highest = (1 << exponent_bits) - 1;
    let exponent = bits >> fraction_bits & highest;
    let fraction = (bits & ((1 << fraction_bits) - 1)) as f64 / f64::from(1 << fraction_bits);
    let power = |exponent: u64| f64::from_bits((exponent + 1023 - highest / 2) << 52);
    let size = match exponent {
        0 => fraction * power(1),
        _ if exponent < highest => (1.0 + fraction) * power(exponent),
        _ if fraction == 0.0 => f64::INFINITY,
        _ => f64::NAN,
    };
    if bits >> (exponent_bits + fraction_bits) == 0 { size } else { -size }
}
