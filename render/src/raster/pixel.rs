//! Reads and writes single pixels of any format, as 16-bit red, green, blue and straight alpha.

use annokit_common::{Color, PixelFormat};

use super::PixelLayout;

pub(crate) type Pixel = [u16; 4];

pub(crate) const FULL: u16 = u16::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Codec {
    storage: Storage,
    palette: Vec<Color>,
    /// The last colour looked up in the palette, since neighbours are mostly alike.
    last: Option<([u8; 3], u8)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Storage {
    Bitmap(PixelFormat),
    Caller(PixelLayout),
}

pub(super) fn widen(sample: u8) -> u16 {
    u16::from(sample) * 257
}

fn narrow(sample: u16) -> u8 {
    ((u32::from(sample) + 128) / 257) as u8
}

pub(super) fn opaque(color: Color) -> Pixel {
    [color.red, color.green, color.blue, 255].map(widen)
}

fn luma([red, green, blue, _]: Pixel) -> u16 {
    ((u32::from(red) * 299 + u32::from(green) * 587 + u32::from(blue) * 114 + 500) / 1000) as u16
}

/// `sample * numerator / denominator`, rounded and no more than full.
fn scaled(sample: u16, numerator: u16, denominator: u16) -> u16 {
    let denominator = u32::from(denominator.max(1));
    let scaled = (u32::from(sample) * u32::from(numerator) + denominator / 2) / denominator;
    scaled.min(FULL.into()) as u16
}

impl Codec {
    pub(crate) fn new(format: PixelFormat, palette: &[Color]) -> Self {
        Self { storage: Storage::Bitmap(format), palette: palette.to_vec(), last: None }
    }

    pub(super) fn for_caller(layout: PixelLayout) -> Self {
        Self { storage: Storage::Caller(layout), palette: Vec::new(), last: None }
    }

    pub(super) fn is_bilevel(&self) -> bool {
        self.storage == Storage::Bitmap(PixelFormat::Bilevel)
    }

    /// 0 for bilevel.
    pub(super) fn bytes_per_pixel(&self) -> usize {
        match self.storage {
            Storage::Bitmap(format) => format.bits_per_pixel() as usize / 8,
            Storage::Caller(layout) => layout.bytes_per_pixel(),
        }
    }

    #[inline]
    pub(crate) fn read(&self, row: &[u8], x: usize) -> Pixel {
        let p = &row[x * self.bytes_per_pixel()..];
        let wide = |sample: usize| u16::from_be_bytes([p[2 * sample], p[2 * sample + 1]]);
        let gray = |level| [level, level, level, FULL];
        let format = match self.storage {
            Storage::Bitmap(format) => format,
            Storage::Caller(layout) => {
                let [r, g, b] = layout.color_offsets().map(|offset| widen(p[offset]));
                let alpha = if layout.has_alpha() { widen(p[3]) } else { FULL };
                let straight =
                    |c| if layout.is_premultiplied() { scaled(c, FULL, alpha) } else { c };
                return [straight(r), straight(g), straight(b), alpha];
            }
        };
        match format {
            PixelFormat::Bilevel => {
                gray(if row[x / 8] & (0x80 >> (x % 8)) == 0 { FULL } else { 0 })
            }
            PixelFormat::Indexed8 => {
                opaque(self.palette.get(usize::from(p[0])).copied().unwrap_or(Color::BLACK))
            }
            PixelFormat::Gray16 => gray(wide(0)),
            PixelFormat::GrayF32 => {
                gray((f32::from_be_bytes([p[0], p[1], p[2], p[3]]) * f32::from(FULL)).round() as u16)
            }
            PixelFormat::Rgb8 => [p[0], p[1], p[2], 255].map(widen),
            PixelFormat::Rgb16 => [wide(0), wide(1), wide(2), FULL],
            PixelFormat::Rgba8 => [p[0], p[1], p[2], p[3]].map(widen),
            PixelFormat::Rgba16 => [wide(0), wide(1), wide(2), wide(3)],
            PixelFormat::Cmyk8 => {
                let light = |ink: u8| scaled(widen(!ink), widen(!p[3]), FULL);
                [light(p[0]), light(p[1]), light(p[2]), FULL]
            }
            _ => gray(widen(p[0])),
        }
    }

    /// Stores the nearest value that the format has.
    #[inline]
    pub(super) fn write(&mut self, row: &mut [u8], x: usize, pixel: Pixel) {
        let size = self.bytes_per_pixel();
        let p = &mut row[x * size..][..size];
        let format = match self.storage {
            Storage::Bitmap(format) => format,
            Storage::Caller(layout) => {
                let weight = if layout.is_premultiplied() { pixel[3] } else { FULL };
                for (offset, sample) in layout.color_offsets().into_iter().zip(pixel) {
                    p[offset] = narrow(scaled(sample, weight, FULL));
                }
                if layout.has_alpha() {
                    p[3] = narrow(pixel[3]);
                }
                return;
            }
        };
        match format {
            PixelFormat::Bilevel if luma(pixel) <= FULL / 2 => row[x / 8] |= 0x80 >> (x % 8),
            PixelFormat::Bilevel => row[x / 8] &= !(0x80 >> (x % 8)),
            PixelFormat::Indexed8 => {
                p[0] = self.nearest([pixel[0], pixel[1], pixel[2]].map(narrow))
            }
            PixelFormat::Gray16 => p.copy_from_slice(&luma(pixel).to_be_bytes()),
            PixelFormat::GrayF32 => {
                p.copy_from_slice(&(f32::from(luma(pixel)) / f32::from(FULL)).to_be_bytes());
            }
            PixelFormat::Rgb8 | PixelFormat::Rgba8 => {
                p.iter_mut().zip(pixel).for_each(|(byte, sample)| *byte = narrow(sample));
            }
            PixelFormat::Rgb16 | PixelFormat::Rgba16 => {
                p.copy_from_slice(&pixel.map(u16::to_be_bytes).as_flattened()[..size]);
            }
            PixelFormat::Cmyk8 => {
                let light = pixel[0].max(pixel[1]).max(pixel[2]);
                let ink = |sample| narrow(scaled(light - sample, FULL, light));
                p.copy_from_slice(&[ink(pixel[0]), ink(pixel[1]), ink(pixel[2]), !narrow(light)]);
            }
            _ => p.fill(narrow(luma(pixel))),
        }
    }

    fn nearest(&mut self, wanted: [u8; 3]) -> u8 {
        if let Some((_, index)) = self.last.filter(|&(color, _)| color == wanted) {
            return index;
        }
        let distance = |&index: &u8| -> u32 {
            let color = self.palette.get(usize::from(index)).unwrap_or(&Color::BLACK).to_rgb();
            color.into_iter().zip(wanted).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
        };
        // An index past the palette is black to us, but not to every reader.
        let last = self.palette.len().saturating_sub(1) as u8;
        let index = (0..=last).min_by_key(distance).unwrap_or(0);
        self.last = Some((wanted, index));
        index
    }
}
