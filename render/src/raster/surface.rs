use annokit_common::{Error, Result};
use annokit_model::Page;

use super::canvas::Canvas;
use super::pixel::Codec;
use super::{Painter, steps_on_screen};
use crate::geometry::{Matrix, Paper};
use crate::{RenderOptions, Report, scene};

/// The order of a pixel's bytes in a [`Surface`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PixelLayout {
    /// Red, green, blue.
    Rgb,
    /// Blue, green, red, as in a 24-bit DIB.
    Bgr,
    /// Red, green, blue, and a byte that means nothing.
    Rgbx,
    /// Blue, green, red, and a byte that means nothing, as in a 32-bit DIB.
    Bgrx,
    /// Red, green, blue and alpha, not premultiplied.
    Rgba,
    /// Blue, green, red and alpha, not premultiplied.
    Bgra,
    /// Blue, green, red and alpha, premultiplied, as `AlphaBlend` and Cairo take them.
    BgraPremultiplied,
}

impl PixelLayout {
    /// 3 or 4.
    pub fn bytes_per_pixel(self) -> usize {
        if matches!(self, Self::Rgb | Self::Bgr) { 3 } else { 4 }
    }

    pub(super) fn color_offsets(self) -> [usize; 3] {
        if matches!(self, Self::Rgb | Self::Rgbx | Self::Rgba) { [0, 1, 2] } else { [2, 1, 0] }
    }

    pub(super) fn has_alpha(self) -> bool {
        matches!(self, Self::Rgba | Self::Bgra | Self::BgraPremultiplied)
    }

    pub(super) fn is_premultiplied(self) -> bool {
        self == Self::BgraPremultiplied
    }
}

/// Pixels of the caller's own, and where the page lies on them.
#[derive(Debug)]
#[non_exhaustive]
pub struct Surface<'a> {
    /// The rows. The last needs no padding.
    pub pixels: &'a mut [u8],
    /// Pixels across.
    pub width: u32,
    /// Pixels down.
    pub height: u32,
    /// How a pixel is stored.
    pub layout: PixelLayout,
    /// The bytes from the start of one row to the start of the next.
    pub stride: usize,
    /// Whether the first row in memory is the lowest, as in most DIBs.
    pub bottom_up: bool,
    /// Surface pixels to a page pixel, across and down.
    pub scale: (f64, f64),
    /// Where the page's top left corner is, in surface pixels from the top left.
    pub offset: (f64, f64),
}

impl<'a> Surface<'a> {
    /// Rows from the top without padding, which show the page from its corner at its own size.
    pub fn new(pixels: &'a mut [u8], width: u32, height: u32, layout: PixelLayout) -> Self {
        let stride = (width as usize).saturating_mul(layout.bytes_per_pixel());
        Self {
            pixels,
            width,
            height,
            layout,
            stride,
            bottom_up: false,
            scale: (1.0, 1.0),
            offset: (0.0, 0.0),
        }
    }

    fn check(&self) -> Result<()> {
        let require = |holds: bool, expected: &str| {
            if holds {
                Ok(())
            } else {
                Err(Error::invalid_argument(format!("expected {expected}")))
            }
        };
        require(self.width > 0 && self.height > 0, "a surface of at least one pixel")?;
        let row = u64::from(self.width) * self.layout.bytes_per_pixel() as u64;
        require(self.stride as u64 >= row, "a stride no shorter than a row")?;
        let size =
            (self.stride as u64).saturating_mul(u64::from(self.height) - 1).saturating_add(row);
        require(self.pixels.len() as u64 >= size, "enough bytes for all the surface's rows")?;
        let scale = [self.scale.0, self.scale.1];
        let offset = [self.offset.0, self.offset.1];
        require(scale.iter().all(|n| (1e-4..=1e3).contains(n)), "a scale from 0.0001 to 1000")?;
        require(offset.iter().all(|n| n.abs() <= 1e10), "a finite offset")
    }
}

/// Draws the marks that a screen shows onto pixels that already hold the page, or that will be laid over it.
///
/// A redaction overwrites every pixel of the surface that it touches, even if it is hidden. After an error, the
/// pixels are as they were.
pub fn draw_marks(page: &Page, surface: Surface<'_>, options: &RenderOptions) -> Result<Report> {
    surface.check()?;
    let Surface { pixels, width, height, layout, stride, bottom_up, scale, offset } = surface;
    let canvas = Canvas {
        data: pixels,
        size: (width, height),
        stride,
        bottom_up,
        codec: Codec::for_caller(layout),
    };
    let view = Paper::of(page)
        .points_to_pixels()
        .then(Matrix([scale.0, 0.0, 0.0, scale.1, offset.0, offset.1]));
    let draw = || {
        let (layers, mut report) = scene::lay_out(page, options)?;
        Painter::new(canvas, view, options).run_whole(&steps_on_screen(&layers, &mut report))?;
        Ok(report)
    };
    draw().map_err(|error: Error| error.on_page(page.number))
}
