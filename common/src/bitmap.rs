use std::fmt;

use crate::{Color, Error, Limit, Limits, Orientation, Result};

/// How a [`Bitmap`] stores a pixel. Samples wider than a byte are big-endian, as in PNG and PDF.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PixelFormat {
    /// One bit, the leftmost pixel in a byte's high bit; **1 is black**.
    Bilevel,
    /// One byte that indexes the palette.
    Indexed8,
    /// One byte; 0 is black.
    Gray8,
    /// Two bytes; 0 is black.
    Gray16,
    /// A 32-bit float of any range; lower is darker.
    GrayF32,
    /// Red, green, blue.
    Rgb8,
    /// Red, green, blue, two bytes each.
    Rgb16,
    /// Red, green, blue and alpha, not premultiplied.
    Rgba8,
    /// Red, green, blue and alpha, two bytes each, not premultiplied.
    Rgba16,
    /// Cyan, magenta, yellow, black; 0 is no ink.
    Cmyk8,
}

impl PixelFormat {
    /// The size of one pixel.
    pub const fn bits_per_pixel(self) -> u32 {
        match self {
            Self::Bilevel => 1,
            Self::Indexed8 | Self::Gray8 => 8,
            Self::Gray16 => 16,
            Self::Rgb8 => 24,
            Self::GrayF32 | Self::Rgba8 | Self::Cmyk8 => 32,
            Self::Rgb16 => 48,
            Self::Rgba16 => 64,
        }
    }

    /// The bytes in a row of `width` pixels.
    pub const fn stride(self, width: u32) -> u64 {
        (width as u64 * self.bits_per_pixel() as u64).div_ceil(8)
    }
}

/// Decoded pixels: at least one, in rows from the top, each row padded to a whole byte.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Bitmap {
    width: u32,
    height: u32,
    format: PixelFormat,
    palette: Vec<Color>,
    data: Vec<u8>,
}

impl Bitmap {
    /// A bitmap of zero bytes, if its pixels and their size are within `limits`.
    pub fn new(width: u32, height: u32, format: PixelFormat, limits: &Limits) -> Result<Self> {
        let too_large = |error: Error| error.context(format_args!("image of {width} by {height}"));
        limits.check(Limit::Pixels, u64::from(width) * u64::from(height)).map_err(too_large)?;
        let size = format.stride(width).saturating_mul(height.into());
        limits.check(Limit::Size, size).map_err(too_large)?;
        let size = isize::try_from(size).map_err(|_| {
            too_large(Error::unsupported("it does not fit this machine's address space"))
        })?;
        Self::from_data(width, height, format, vec![0; size as usize])
    }

    /// Wraps existing rows. Fails if there are no pixels or `data` has the wrong length.
    pub fn from_data(width: u32, height: u32, format: PixelFormat, data: Vec<u8>) -> Result<Self> {
        let expected = format.stride(width).saturating_mul(height.into());
        if expected == 0 {
            return Err(Error::invalid_argument(format!(
                "an image of {width} by {height} has no pixels"
            )));
        }
        if data.len() as u64 != expected {
            return Err(Error::invalid_argument(format!(
                "a {width} by {height} {format:?} image needs {expected} bytes, not {}",
                data.len()
            )));
        }
        Ok(Self { width, height, format, palette: Vec::new(), data })
    }

    /// Sets the colours of an [`Indexed8`](PixelFormat::Indexed8) bitmap. An index past the last one is black.
    #[must_use]
    pub fn with_palette(mut self, mut palette: Vec<Color>) -> Self {
        palette.truncate(256);
        self.palette = palette;
        self
    }

    /// Pixels across.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// Pixels down.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// How a pixel is stored.
    pub fn format(&self) -> PixelFormat {
        self.format
    }

    /// The colours of an indexed bitmap.
    pub fn palette(&self) -> &[Color] {
        &self.palette
    }

    /// The bytes in one row.
    pub fn stride(&self) -> usize {
        self.format.stride(self.width) as usize
    }

    /// All rows, one after another.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// All rows, for painting.
    pub fn data_mut(&mut self) -> &mut [u8] {
        &mut self.data
    }

    /// Gives up the rows.
    pub fn into_data(self) -> Vec<u8> {
        self.data
    }

    /// Each row, from the top.
    pub fn rows(&self) -> std::slice::ChunksExact<'_, u8> {
        self.data.chunks_exact(self.stride())
    }

    /// Each row, from the top, for painting.
    pub fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, u8> {
        let stride = self.stride();
        self.data.chunks_exact_mut(stride)
    }

    /// One pixel as red, green, blue and alpha, or `None` outside the bitmap. Floats count from 0 to 1.
    #[inline]
    pub fn rgba(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        if x >= self.width || y >= self.height {
            return None;
        }
        let bit = u64::from(x) * u64::from(self.format.bits_per_pixel());
        let p = &self.data[y as usize * self.stride() + (bit / 8) as usize..];
        let gray = |level| [level, level, level, 255];
        Some(match self.format {
            PixelFormat::Bilevel => gray(if p[0] & (0x80 >> (x % 8)) == 0 { 255 } else { 0 }),
            PixelFormat::Indexed8 => {
                let color = self.palette.get(usize::from(p[0])).unwrap_or(&Color::BLACK);
                [color.red, color.green, color.blue, 255]
            }
            PixelFormat::Gray8 | PixelFormat::Gray16 => gray(p[0]),
            PixelFormat::GrayF32 => {
                gray((f32::from_be_bytes([p[0], p[1], p[2], p[3]]) * 255.0).round() as u8)
            }
            PixelFormat::Rgb8 => [p[0], p[1], p[2], 255],
            PixelFormat::Rgb16 => [p[0], p[2], p[4], 255],
            PixelFormat::Rgba8 => [p[0], p[1], p[2], p[3]],
            PixelFormat::Rgba16 => [p[0], p[2], p[4], p[6]],
            PixelFormat::Cmyk8 => {
                let light = |ink: u8| (u16::from(!ink) * u16::from(!p[3]) / 255) as u8;
                [light(p[0]), light(p[1]), light(p[2]), 255]
            }
        })
    }

    /// The pixels as they are shown under `orientation`.
    #[must_use]
    pub fn oriented(self, orientation: Orientation) -> Self {
        if orientation == Orientation::Upright {
            return self;
        }
        let transposes = orientation.transposes();
        let (width, height) =
            if transposes { (self.height, self.width) } else { (self.width, self.height) };
        let (flip_x, flip_y) = orientation.flips();
        let old_stride = self.stride();
        let stride = self.format.stride(width) as usize;
        let pixel_size = self.format.bits_per_pixel() as usize / 8;
        let mut data = vec![0; stride * height as usize];
        for (y, row) in data.chunks_exact_mut(stride).enumerate() {
            let down = if flip_y { height as usize - 1 - y } else { y };
            for x in 0..width as usize {
                let across = if flip_x { width as usize - 1 - x } else { x };
                let (old_x, old_y) = if transposes { (down, across) } else { (across, down) };
                let old_row = &self.data[old_y * old_stride..];
                if self.format == PixelFormat::Bilevel {
                    row[x / 8] |= (old_row[old_x / 8] << (old_x % 8) & 0x80) >> (x % 8);
                } else {
                    row[x * pixel_size..][..pixel_size]
                        .copy_from_slice(&old_row[old_x * pixel_size..][..pixel_size]);
                }
            }
        }
        Self { width, height, data, ..self }
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Bitmap({} by {}, {:?})", self.width, self.height, self.format)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_eight_orientations() {
        let expected: [&[u8]; 8] = [
            b"abcdef", b"cbafed", b"fedcba", b"defabc", b"adbecf", b"daebfc", b"fcebda", b"cfbead",
        ];
        for (orientation, expected) in Orientation::ALL.into_iter().zip(expected) {
            let stored = Bitmap::from_data(3, 2, PixelFormat::Gray8, b"abcdef".to_vec()).unwrap();
            assert_eq!(stored.oriented(orientation).data(), expected, "{orientation:?}");
        }
    }

    #[test]
    fn bilevel_pixels_turn_too() {
        let stored =
            Bitmap::from_data(3, 2, PixelFormat::Bilevel, vec![0b1100_0000, 0b1000_0000]).unwrap();
        let shown = stored.oriented(Orientation::Rotate90);
        assert_eq!(shown.data(), [0b1100_0000, 0b0100_0000, 0]);
        assert_eq!(shown.rgba(1, 1), Some([0, 0, 0, 255]));
        assert_eq!(shown.rgba(2, 0), None);
    }

    #[test]
    fn refuses_before_allocating() {
        let error =
            Bitmap::new(u32::MAX, u32::MAX, PixelFormat::Rgba16, &Limits::default()).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Pixels));
        assert!(Bitmap::new(0, 5, PixelFormat::Gray8, &Limits::default()).is_err());
    }
}
