//! The way to the renderer.

use annokit::render::{self, PixelLayout, RenderOptions};
use annokit::{ConvertOptions, Report};

use crate::Surface;
use crate::constants::*;
use crate::failure::Result;
use crate::options::given;
use crate::records::{Buffer, Document, Page, report_of};
use crate::value::{numbered, variant};

numbered! {
    PixelLayout {
        LAYOUT_BGR => Bgr,
        LAYOUT_BGRX => Bgrx,
        LAYOUT_BGRA => Bgra,
        LAYOUT_BGRA_PREMULTIPLIED => BgraPremultiplied,
        LAYOUT_RGB => Rgb,
        LAYOUT_RGBX => Rgbx,
        LAYOUT_RGBA => Rgba,
    }
}

pub(crate) fn page(
    document: &Document,
    number: u32,
    options: &ConvertOptions,
) -> Result<(Buffer, Report)> {
    let (raster, report) = document.get().render(number, options)?;
    Ok((Buffer::dib(&raster.bitmap, Some(raster.resolution))?, report))
}

/// The report repeats the page's own warnings, since a mark that could not be read was not drawn.
pub(crate) fn marks(
    page: &Page,
    given_surface: &Surface,
    pixels: &mut [u8],
    options: &ConvertOptions,
) -> Result<Report> {
    let &Surface {
        width,
        height,
        layout,
        stride,
        bottom_up,
        scale_x,
        scale_y,
        offset_x,
        offset_y,
        ..
    } = given_surface;
    let mut surface = render::Surface::new(pixels, width, height, variant(layout)?);
    surface.stride = stride as usize;
    surface.bottom_up = bottom_up != 0;
    surface.scale = (given(scale_x).unwrap_or(1.0), given(scale_y).unwrap_or(1.0));
    surface.offset = (offset_x, offset_y);
    let mut rendering = RenderOptions::default();
    rendering.fonts = options.fonts.clone();
    rendering.redact = options.redact;
    rendering.limits = page.limits;

    let drawn = render::draw_marks(&page.page, surface, &rendering)?;
    let mut report = report_of([page.warnings.clone(), drawn.warnings].concat());
    report.pages = 1;
    report.marks_in = page.page.marks.len() as u64;
    report.marks_out = drawn.marks as u64;
    Ok(report)
}
