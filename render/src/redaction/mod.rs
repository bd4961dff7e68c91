//! Destroys what redactions cover: in the page's pixels, and in the marks below them.

mod scanline;
mod stacking;

use std::borrow::Cow;

use annokit_common::{Bitmap, Color, Diagnostic, Error, Orientation, PixelFormat, Result};
use annokit_model::{Kind, Mark, Page};

pub(crate) use self::scanline::{spans, work};
use self::stacking::Fate;
use crate::geometry::Paper;
use crate::layout::Shape;
use crate::raster::{self, Painter};
use crate::report::Place;
use crate::scene::{Layer, Scene};
use crate::{PageImage, RenderOptions, Report, levels};

/// Whether the page has a redaction, so that its image must be given decoded.
pub fn needs_pixels(page: &Page, options: &RenderOptions) -> bool {
    page.marks.iter().any(|mark| is_redaction(mark, options))
}

/// Overwrites every pixel that one of the page's redactions touches, and returns how many redactions there are.
///
/// `bitmap` is the page as it is shown. It keeps its format, so each redaction gets the nearest colour that format has.
/// No other mark is drawn. On an error it may be redacted only in part, and must not be used.
pub fn redact(page: &Page, bitmap: &mut Bitmap, options: &RenderOptions) -> Result<usize> {
    let mut erase = || {
        PageImage::from(&*bitmap).check(page)?;
        let paper = Paper::of(page);
        let mut painter = Painter::on(bitmap, paper, options);
        let mut count = 0;
        for (index, mark) in page.marks.iter().enumerate() {
            if is_redaction(mark, options) {
                check(mark, Place::new(page.number, index))?;
                painter.erase(&Shape::of(mark, paper).cover(mark, paper), color_of(mark))?;
                count += 1;
            }
        }
        Ok(count)
    };
    erase().map_err(|error: Error| error.on_page(page.number))
}

pub(crate) fn is_redaction(mark: &Mark, options: &RenderOptions) -> bool {
    // A shape whose transparency is junk may have been opaque.
    let in_doubt = || {
        let mut solid = mark.clone();
        solid.transparency = 0.0;
        solid.is_opaque_shape()
    };
    mark.kind == Kind::Redaction
        || (options.redact
            && (mark.is_opaque_shape()
                || (!(0.0..=1.0).contains(&mark.transparency) && in_doubt())))
}

/// Any other mark that is wrong can be left out. A redaction cannot.
pub(crate) fn check(mark: &Mark, place: Place) -> Result<()> {
    let encloses_nothing = |path: &Vec<_>| (1..3).contains(&path.len());
    let checked = if mark.kind == Kind::Redaction && mark.paths.iter().any(encloses_nothing) {
        Err(Error::malformed("redaction: expected at least three points in each path"))
    } else {
        mark.check()
    };
    checked.map_err(|error| error.context("cannot tell what to redact").on_mark(place.mark))
}

pub(crate) fn color_of(mark: &Mark) -> Color {
    mark.effective_fill().unwrap_or(Color::BLACK)
}

/// The page with levels that can be seen, chosen without a look at any redacted pixel.
pub(crate) fn stretch_unredacted<'a>(
    bitmap: Cow<'a, Bitmap>,
    layers: &[Layer<'_>],
    page: &Page,
    options: &RenderOptions,
    report: &mut Report,
) -> Result<Cow<'a, Bitmap>> {
    if !matches!(bitmap.format(), PixelFormat::Gray16 | PixelFormat::GrayF32) {
        return Ok(bitmap);
    }
    let mut covers = layers.iter().filter_map(|layer| layer.cover.as_ref()).peekable();
    let mut mask = None;
    if covers.peek().is_some() {
        let mask = mask.insert(raster::blank(page, options)?);
        let mut painter = Painter::on(mask, Paper::of(page), options);
        covers.try_for_each(|cover| painter.erase(cover, Color::BLACK))?;
    }
    let Some(stretched) = levels::stretched(&bitmap, mask.as_ref(), options) else {
        return Ok(bitmap);
    };
    let message = "the page's grey levels are mapped to the 16-bit range to be seen, so they are not the stored values";
    report.warnings.push(Diagnostic::note("render-levels-stretched", message).on_page(page.number));
    Ok(Cow::Owned(stretched))
}

/// Erases the scene's pixels, after moving into them the marks that would otherwise give something away.
pub(crate) fn apply<'p, 'i>(
    mut scene: Scene<'p, 'i>,
    page: &Page,
    options: &RenderOptions,
) -> Result<Scene<'p, 'i>> {
    if scene.layers.iter().all(|layer| layer.cover.is_none()) {
        if let PageImage::Bitmap { bitmap, orientation } = scene.image {
            let bitmap = stretch_unredacted(bitmap, &[], page, options, &mut scene.report)?;
            scene.image = PageImage::Bitmap { bitmap, orientation };
        }
        return Ok(scene);
    }
    let fates = stacking::decide(&scene.layers, &mut scene.report);
    let steps: Vec<_> =
        scene.layers.iter().zip(fates.iter().map(|fate| fate.is_painted())).collect();
    let bitmap = match scene.image.into_upright()? {
        None if steps.iter().any(|&(_, painted)| painted) => {
            Some(Cow::Owned(raster::blank(page, options)?))
        }
        other => other,
    };
    scene.image = match bitmap {
        Some(bitmap) => {
            let bitmap =
                stretch_unredacted(bitmap, &scene.layers, page, options, &mut scene.report)?;
            let bitmap = raster::flatten(bitmap, &steps, page, options, &mut scene.report)?;
            PageImage::Bitmap { bitmap: Cow::Owned(bitmap), orientation: Orientation::Upright }
        }
        None => PageImage::Absent,
    };

    let mut fates = fates.into_iter();
    let report = &mut scene.report;
    scene.layers.retain_mut(|layer| {
        let kind = layer.mark.kind;
let place = layer.place;
        match fates.next().unwrap_or(Fate::Dropped) {
            Fate::Live => return true,
            Fate::Underlay => {
                let message = format!(
                    "the {kind} lies below a mark that became pixels, so it is drawn in the pixels too"
                );
                report.warnings.push(place.note("render-flattened-below", message));
                layer.drawing.items.clear();
                return true;
            }
            Fate::Flattened => {
                let message = format!(
                    "the {kind} lies under a redaction, so only the pixels of its uncovered part are kept"
                );
                report.warnings.push(place.warning("render-flattened", message));
                report.deliver(place);
            }
            Fate::Dropped => {
                let message =
                    format!("the {kind} lies under a redaction and is not shown, so it is left out");
                report.warnings.push(place.warning("render-redacted-omitted", message));
            }
        }
        false
    });
    Ok(scene)
}
