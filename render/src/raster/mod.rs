//! Marks as pixels.

mod canvas;
mod depth;
mod ink;
mod painter;
mod pixel;
mod resample;
mod surface;

use std::borrow::Cow;

use annokit_common::{Bitmap, Error, PixelFormat, Resolution, Result};
use annokit_model::Page;

pub(crate) use self::painter::Painter;
use self::painter::Step;
pub(crate) use self::pixel::{Codec, FULL};
pub use self::surface::{PixelLayout, Surface, draw_marks};
use crate::geometry::Paper;
use crate::scene::{self, Layer};
use crate::{PageImage, RenderOptions, Report, redaction};

/// A page with its marks drawn in.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Raster {
    /// The pixels, upright.
    pub bitmap: Bitmap,
    /// The page's own resolution, or the one asked for.
    pub resolution: Resolution,
}

/// Draws the marks that a screen shows into the page's pixels.
///
/// Pixels that no mark touches keep their values. The format changes only if the marks need it to: black and white
/// marks leave a bilevel page bilevel, and coloured ones turn 16-bit grey into 16-bit RGB.
pub fn to_bitmap(
    page: &Page,
    image: PageImage<'_>,
    options: &RenderOptions,
) -> Result<(Raster, Report)> {
    rasterize(page, image, options).map_err(|error| error.on_page(page.number))
}

fn rasterize(
    page: &Page,
    image: PageImage<'_>,
    options: &RenderOptions,
) -> Result<(Raster, Report)> {
    image.check(page)?;
    let (layers, mut report) = scene::lay_out(page, options)?;
    let steps = steps_on_screen(&layers, &mut report);
    let (resolution, size) = output_size(page, options.dpi)?;
    let resamples = size != (page.width, page.height);
    let mut bitmap = match image.into_upright()? {
        Some(bitmap) => bitmap,
        None => Cow::Owned(blank(page, options)?),
    };
    let paints = steps.iter().any(|&(layer, painted)| painted && !painter::is_only_erased(layer));
    if !options.keep_levels || resamples || paints {
        bitmap = redaction::stretch_unredacted(bitmap, &layers, page, options, &mut report)?;
    }
    if resamples {
        // Erased first, or a new pixel beside a redaction would take in a little of what is under it.
        if layers.iter().any(|layer| layer.cover.is_some()) {
            redaction::redact(page, bitmap.to_mut(), options)?;
        }
        bitmap = Cow::Owned(resample::resampled(&bitmap, size.0, size.1, &options.limits)?);
    }
    let bitmap = flatten(bitmap, &steps, page, options, &mut report)?;
    Ok((Raster { bitmap, resolution }, report))
}

fn output_size(page: &Page, dpi: Option<f64>) -> Result<(Resolution, (u32, u32))> {
    let Some(dpi) = dpi else { return Ok((page.resolution, (page.width, page.height))) };
    let resolution = Resolution::new(dpi, dpi).ok_or_else(|| {
        Error::invalid_argument(format!("expected 1 to 1000000 dpi, found {dpi}"))
    })?;
    let (width, height) = page.size_in_points();
    let pixels = |points: f64| ((points * dpi / 72.0).round() as u32).max(1);
    Ok((resolution, (pixels(width), pixels(height))))
}

/// Chooses what a screen shows, counts it, and reports what pixels cannot hold.
fn steps_on_screen<'a>(layers: &'a [Layer<'a>], report: &mut Report) -> Vec<Step<'a>> {
    let step = |layer: &'a Layer<'a>| {
        let shows = layer.survives_burning(report);
        let on_page = layer.drawing.extent.is_some();
        // A hidden redaction erases all the same.
        let has_effect = shows || layer.cover.is_some();
        if on_page && has_effect {
            report.deliver(layer.place);
        }
        let kind = layer.mark.kind;
        if shows && layer.has_comment() {
            let message =
                format!("the {kind} has text that is not drawn, which pixels cannot keep");
            report.warnings.push(layer.place.warning("render-comment-lost", message));
        }
        if shows && layer.mark.link.is_some() {
            let message = format!("the {kind} has a link, which pixels cannot keep");
            report.warnings.push(layer.place.warning("render-link-lost", message));
        }
        (layer, shows && on_page)
    };
    layers.iter().map(step).collect()
}

/// Takes the steps on a bitmap that spans the page, in a deeper format if they need one.
pub(crate) fn flatten(
    bitmap: Cow<'_, Bitmap>,
    steps: &[Step<'_>],
    page: &Page,
    options: &RenderOptions,
    report: &mut Report,
) -> Result<Bitmap> {
    let paper = Paper::of(page);
    let view = painter::spanning(paper, &bitmap);
    let (mut bitmap, warning) = depth::deepened(bitmap, steps, view, &options.limits)?;
    report.warnings.extend(warning.map(|warning| warning.on_page(page.number)));
    Painter::on(&mut bitmap, paper, options).run(steps)?;
    Ok(bitmap)
}

/// A white bilevel page.
pub(crate) fn blank(page: &Page, options: &RenderOptions) -> Result<Bitmap> {
    Bitmap::new(page.width, page.height, PixelFormat::Bilevel, &options.limits)
}
