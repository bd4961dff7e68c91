//! Tells a redaction of ours that has destroyed what is under it from one that only looks the same.
//!
//! Someone may have moved the annotation in a viewer, or pasted it on another page. So the page's pixels decide.

use std::collections::HashMap;

use annokit_common::{Bitmap, Color, Limits, PixelFormat, Result};
use annokit_model::{Kind, Page};
use annokit_render::RenderOptions;

use super::{Found, paper};
use crate::ledger::is_fatal;

/// Sets [`Found::is_applied`] where it holds. In doubt it does not, and the redaction is applied again.
pub(crate) fn find_applied(
    marks: &mut [Found<'_>],
    stored: annokit_pdf::Page<'_>,
    page: &Page,
    limits: Limits,
) -> Result<()> {
    let mut by_color: HashMap<_, Vec<_>> = HashMap::new();
    for found in
        marks.iter_mut().filter(|found| found.is_ours && found.mark.kind == Kind::Redaction)
    {
        by_color.entry(found.mark.effective_fill()).or_default().push(found);
    }
    if by_color.is_empty() || !paper::is_our_picture(stored) {
        return Ok(());
    }
    let (pixels, mut scan) = match picture(stored, page) {
        Ok(Some(picture)) => picture,
        Err(error) if is_fatal(&error) => return Err(error),
        _ => return Ok(()),
    };
    let size = (scan.width, scan.height);
    let resolution = scan.resolution;
    let mut options = RenderOptions::default();
    options.limits = limits;
    for group in by_color.into_values() {
        scan.resolution = page.resolution;
        scan.marks = group.iter().map(|found| found.mark.clone()).collect();
        scan.marks.iter_mut().for_each(|mark| mark.fill = Some(Color::BLACK));
        paper::rescale(&mut scan, size, resolution);
        let mut mask = Bitmap::new(size.0, size.1, PixelFormat::Bilevel, &limits)?;
        let is_applied =
            annokit_render::redact(&scan, &mut mask, &options).is_ok() && is_plain(&pixels, &mask);
        group.into_iter().for_each(|found| found.is_applied = is_applied);
    }
    Ok(())
}

/// The pixels of a page that is one picture and nothing else, and the page in those pixels.
fn picture(stored: annokit_pdf::Page<'_>, page: &Page) -> Result<Option<(Bitmap, Page)>> {
    let drawable = stored.drawable(&[])?;
    let Some(resolution) = drawable.scan_resolution().filter(|_| !drawable.has_text()) else {
        return Ok(None);
    };
    let drawn = drawable.draw(resolution)?;
    let scan = Page::new(page.number, drawn.bitmap.width(), drawn.bitmap.height(), resolution);
    Ok(drawn.flaws.is_empty().then_some((drawn.bitmap, scan)))
}

/// Whether all that is black in `mask` has one colour. Its very edge is left out, which rounding may have moved.
fn is_plain(pixels: &Bitmap, mask: &Bitmap) -> bool {
    let is_masked = |x, y| mask.rgba(x, y).is_none_or(|[level, ..]| level == 0);
    let is_inside = |x: u32, y: u32| {
        let around = [x.wrapping_sub(1), x, x + 1]
            .map(|x| [y.wrapping_sub(1), y, y + 1].map(|y| is_masked(x, y)));
        !around.as_flattened().contains(&false)
    };
    let mut first = None;
    for (row, y) in mask.rows().zip(0..) {
        let bytes = row.iter().zip(0u32..).filter(|&(&byte, _)| byte != 0);
        for x in bytes.flat_map(|(_, index)| index * 8..(index * 8 + 8).min(mask.width())) {
            let color = pixels.rgba(x, y);
            let differs = first.is_some_and(|first| first != color);
            if (first.is_none() || differs) && is_inside(x, y) {
                if differs {
                    return false;
                }
                first = Some(color);
            }
        }
    }
    // A sliver that has no inside cannot be told from what it lies on.
    first.is_some()
}
