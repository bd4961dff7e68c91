//! Marks that were burned have no kind or text any more. All that can be checked is that they look as they should.

use std::collections::BTreeMap;

use annokit_common::{Bitmap, Diagnostic, Result};
use annokit_model::{Kind, Mark, Page};

use super::expected::Expected;
use super::outcome::{Findings, code};
use super::zones::Zones;

/// By how much of 255 two programs may differ on a flat tone.
const TOLERANCE: u8 = 40;

/// `base` with the painted marks drawn in, and every redaction applied.
pub(super) fn reference(
    expected: &Expected,
    base: Bitmap,
    is_painted: &dyn Fn(usize) -> bool,
) -> Result<Bitmap> {
    let Page { number, width, height, resolution, .. } = expected.page;
    let mut page = Page::new(number, width, height, resolution);
    for (index, mark) in expected.page.marks.iter().enumerate() {
        if is_painted(index) {
            page.marks.push(mark.clone());
        } else if mark.kind == Kind::Redaction {
            let mut erasing = mark.clone();
            erasing.visibility = annokit_model::Visibility::Hidden;
            page.marks.push(erasing);
        }
    }
    Ok(annokit_render::to_bitmap(&page, base.into(), &expected.rendering)?.0.bitmap)
}

/// Whether each picture's pixel lies among the tones that the other has there and next to it.
pub(super) fn resembles(one: &Bitmap, other: &Bitmap, x: u32, y: u32) -> bool {
    one.rgba(x, y) == other.rgba(x, y) || (is_among(one, other, x, y) && is_among(other, one, x, y))
}

fn is_among(one: &Bitmap, other: &Bitmap, x: u32, y: u32) -> bool {
    let Some(pixel) = one.rgba(x, y) else { return false };
    let mut least = [u8::MAX; 4];
    let mut most = [u8::MIN; 4];
    for row in y.saturating_sub(1)..=y + 1 {
        for near in (x.saturating_sub(1)..=x + 1).filter_map(|column| other.rgba(column, row)) {
            for part in 0..4 {
                least[part] = least[part].min(near[part]);
                most[part] = most[part].max(near[part]);
            }
        }
    }
    (0..4).all(|part| {
        // They differ more in how they smooth an edge.
        let slack = TOLERANCE + most[part].saturating_sub(least[part]) / 2;
        (least[part].saturating_sub(slack)..=most[part].saturating_add(slack))
            .contains(&pixel[part])
    })
}

/// Compares a whole page as it is drawn with its `reference`. Returns whether nothing but the marks is drawn on it.
pub(super) fn compare(
    expected: &Expected,
    reference: &Bitmap,
    drawn: &Bitmap,
    found: &mut Findings,
) -> bool {
    /// Two programs may disagree on a few pixels at a sharp corner.
    const STRAY_PIXELS: u64 = 3;
    let marks = &expected.page.marks;
    let zones = Zones::new(expected, &|_| true);
    let mut wrong: BTreeMap<Option<u32>, u64> = BTreeMap::new();
    for y in 0..reference.height().min(drawn.height()) {
        for x in 0..reference.width().min(drawn.width()) {
            if !resembles(reference, drawn, x, y) {
                *wrong.entry(zones.painter_at(x, y)).or_default() += 1;
            }
        }
    }
    wrong.retain(|_, count| *count > STRAY_PIXELS);
    for index in (0..marks.len()).filter(|&index| marks[index].visibility.on_screen()) {
        settle(expected, index, wrong.remove(&Some(index as u32)).unwrap_or(0), found);
    }
    let elsewhere: u64 = wrong.values().sum();
    if elsewhere > 0 {
        found.differ(
            code::CONTENT,
            format!("the page looks different in {elsewhere} pixels where no mark lies"),
        );
    }
    elsewhere == 0
}

/// Enters a mark that is drawn, of whose pixels `wrong` are not what they should be.
pub(super) fn settle(expected: &Expected, index: usize, wrong: u64, found: &mut Findings) {
    let mark = &expected.page.marks[index];
    if wrong > 0 {
        let message = format!(
            "the burned {} is missing, moved or changed: {wrong} pixels in its place are not as it draws them",
            mark.kind
        );
        found.differ_in(index, code::MARK_LOOK, message);
    } else if !lacks_picture(mark, index, found) {
        found.arrive(index);
    }
}

/// Whether the mark is a picture whose file was not found, which is a difference.
pub(super) fn lacks_picture(mark: &Mark, index: usize, found: &mut Findings) -> bool {
    let has_pixels = mark.picture.as_ref().is_some_and(|picture| picture.bitmap.is_some());
    let is_lacking = matches!(mark.kind, Kind::Image | Kind::Form) && !has_pixels;
    if is_lacking {
        let message = "the mark's picture cannot be found, so at best an empty frame stands for it";
        let difference = Diagnostic::error(code::SOURCE_INCOMPLETE, message);
        found.push_difference(difference.on_mark(index as u32 + 1));
    }
    is_lacking
}

/// Whether the mark has words that drawing it does not show.
pub(super) fn has_comment(mark: &Mark) -> bool {
    let is_closed = mark.kind == Kind::Note && mark.collapsed;
    (is_closed || !mark.kind.draws_text()) && !mark.text.trim().is_empty()
}
