use std::borrow::Cow;
use std::io::Cursor;

use png::{BitDepth, ColorType, Transformations};

use crate::{Bitmap, Color, Error, Limit, Limits, PixelFormat, Resolution, Result};

const INCHES_PER_METRE: f64 = 1.0 / 0.0254;

impl Bitmap {
    /// The pixels as a PNG file. PNG has no CMYK or float samples, so those become 8-bit RGB.
    pub fn to_png(&self, resolution: Option<Resolution>) -> Result<Vec<u8>> {
        let same = || Cow::Borrowed(self.data());
        let (color, depth, data) = match self.format() {
            PixelFormat::Bilevel => (
                ColorType::Grayscale,
                BitDepth::One,
                self.data().iter().map(|bits| !bits).collect(),
            ),
            PixelFormat::Indexed8 => (ColorType::Indexed, BitDepth::Eight, same()),
            PixelFormat::Gray8 => (ColorType::Grayscale, BitDepth::Eight, same()),
            PixelFormat::Gray16 => (ColorType::Grayscale, BitDepth::Sixteen, same()),
            PixelFormat::Rgb8 => (ColorType::Rgb, BitDepth::Eight, same()),
            PixelFormat::Rgb16 => (ColorType::Rgb, BitDepth::Sixteen, same()),
            PixelFormat::Rgba8 => (ColorType::Rgba, BitDepth::Eight, same()),
            PixelFormat::Rgba16 => (ColorType::Rgba, BitDepth::Sixteen, same()),
            PixelFormat::GrayF32 | PixelFormat::Cmyk8 => {
                let row = |y| (0..self.width()).filter_map(move |x| self.rgba(x, y));
                let rgb = (0..self.height()).flat_map(row).flat_map(|[r, g, b, _]| [r, g, b]);
                (ColorType::Rgb, BitDepth::Eight, rgb.collect())
            }
        };
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width(), self.height());
        encoder.set_color(color);
        encoder.set_depth(depth);
        if color == ColorType::Indexed {
            let mut palette: Vec<u8> =
                self.palette().iter().flat_map(|color| color.to_rgb()).collect();
            let used = data.iter().max().map_or(0, |&index| usize::from(index) + 1);
            palette.resize(palette.len().max(used * 3), 0);
            encoder.set_palette(palette);
        }
        encoder.set_pixel_dims(resolution.map(|dpi| png::PixelDimensions {
            xppu: (dpi.x() * INCHES_PER_METRE).round() as u32,
            yppu: (dpi.y() * INCHES_PER_METRE).round() as u32,
            unit: png::Unit::Meter,
        }));
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(&data)?;
            writer.finish()
        });
        written.map_err(|error| Error::unsupported(format!("cannot write a PNG: {error}")))?;
        Ok(file)
    }

    /// Decodes a PNG file. Bilevel and 8-bit palette images keep their form; others are widened to whole bytes.
    pub fn from_png(file: &[u8], limits: &Limits) -> Result<Self> {
        let malformed = |error: png::DecodingError| Error::malformed(format!("bad PNG: {error}"));
        let bytes = usize::try_from(limits.get(Limit::Size)).unwrap_or(usize::MAX);
        let open = |transformations| {
            let mut decoder =
                png::Decoder::new_with_limits(Cursor::new(file), png::Limits { bytes });
            decoder.set_transformations(transformations);
            decoder.read_info().map_err(malformed)
        };
        let mut reader = open(Transformations::IDENTITY)?;
        let info = reader.info();
        let (width, height) = info.size();
        let wide = info.bit_depth == BitDepth::Sixteen;
        let palette = info.palette.as_deref().unwrap_or_default().as_chunks().0;
        let palette =
            palette.iter().map(|&[red, green, blue]| Color::rgb(red, green, blue)).collect();
        let format = match (info.color_type, info.bit_depth) {
            (color, _) if info.trns.is_some() || color.samples() % 2 == 0 => {
                if wide {
                    PixelFormat::Rgba16
                } else {
                    PixelFormat::Rgba8
                }
            }
            (ColorType::Grayscale, BitDepth::One) => PixelFormat::Bilevel,
            (ColorType::Grayscale, BitDepth::Sixteen) => PixelFormat::Gray16,
            (ColorType::Grayscale, _) => PixelFormat::Gray8,
            (ColorType::Indexed, BitDepth::Eight) => PixelFormat::Indexed8,
            (_, BitDepth::Sixteen) => PixelFormat::Rgb16,
            _ => PixelFormat::Rgb8,
        };
        if !matches!(format, PixelFormat::Bilevel | PixelFormat::Indexed8) {
            reader = open(Transformations::EXPAND)?;
        }
        let mut bitmap = Self::new(width, height, format, limits)?;
        let frame = reader.next_frame(bitmap.data_mut()).map_err(malformed)?;
        if frame.color_type == ColorType::GrayscaleAlpha {
            spread_gray_alpha(bitmap.data_mut(), if wide { 2 } else { 1 });
        }
        if format == PixelFormat::Bilevel {
            bitmap.data_mut().iter_mut().for_each(|bits| *bits = !*bits);
        }
        Ok(if format == PixelFormat::Indexed8 { bitmap.with_palette(palette) } else { bitmap })
    }
}

/// Turns the grey and alpha pairs in the first half of `data` into RGBA, from the end so that none is overwritten.
fn spread_gray_alpha(data: &mut [u8], sample_size: usize) {
    for pixel in (0..data.len() / (4 * sample_size)).rev() {
        for (channel, source) in [(3, 1), (2, 0), (1, 0), (0, 0)] {
            let from = (pixel * 2 + source) * sample_size;
            data.copy_within(from..from + sample_size, (pixel * 4 + channel) * sample_size);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn png_formats_come_back_unchanged() {
        use PixelFormat::*;
        for format in [Bilevel, Gray8, Gray16, Rgb8, Rgb16, Rgba8, Rgba16] {
            let data = (0..format.stride(8) as u8 * 2).collect();
            let bitmap = Bitmap::from_data(8, 2, format, data).unwrap();
            assert_eq!(
                Bitmap::from_png(&bitmap.to_png(None).unwrap(), &Limits::default()),
                Ok(bitmap)
            );
        }
    }

    #[test]
    fn gray_with_alpha_becomes_rgba() {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, 2, 1);
        encoder.set_color(ColorType::GrayscaleAlpha);
        encoder.write_header().unwrap().write_image_data(&[1, 2, 3, 4]).unwrap();
        assert_eq!(
            Bitmap::from_png(&file, &Limits::default()).unwrap().data(),
            [1, 1, 1, 2, 3, 3, 3, 4]
        );
    }
}
