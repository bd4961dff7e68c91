//! A page of the output that should be one image, with any burned marks drawn over it.

use annokit_common::{Bitmap, Diagnostic, ErrorKind, Orientation, PixelFormat, Result};
use annokit_pdf::inspect::{self, Painting, Placed};
use annokit_pdf::{Drawable, Page};
use annokit_render::PageImage;

use super::annotations::Marks;
use crate::options::ConvertOptions;
use crate::source::Original;
use crate::verify::expected::Expected;
use crate::verify::geometry::{Footprint, are_near, grown, meet, slack};
use crate::verify::outcome::{Findings, code};
use crate::verify::pixels::{self, Painted};
use crate::verify::{drawing, metadata};

/// Returns whether the page has the pixels of `source`, and nothing that it should not have.
pub(super) fn compare(
    page: Page<'_>,
    source: impl FnOnce(&mut Findings) -> Option<Bitmap>,
    expected: &Expected,
    marks: &Marks<'_>,
    burn: bool,
    found: &mut Findings,
) -> Result<bool> {
    let Some(painting) = found.or_differ(code::OUTPUT_DAMAGED, Painting::of(page)) else {
        return Ok(false);
    };
    let Some((image, orientation)) = find_scan(page, &painting, found) else { return Ok(false) };
    found.traces.note_scan(image.object);
    let profile =
        inspect::profile(image.object).map(|it| it.data(expected.limits())).transpose()?;
    metadata::compare_profile(expected, profile.as_deref(), found);

    let draws_marks = burn && !expected.page.marks.is_empty();
    let mut is_alone = true;
    if !draws_marks && (painting.has_more || painting.images.len() > 1) {
        found.differ(
            code::CONTENT,
            "the page draws something beside its image, which the source does not have",
        );
        is_alone = false;
    }
    if painting.is_veiled {
        let message = "the page's image is drawn through a clip, a graphics state or a layer, which may change its look";
        found.skip(code::PAGE_UNCHECKED, message);
    }

    if !draws_marks && is_copied_strip(image, orientation, expected) {
        return Ok(is_alone);
    }
    let Some(source) = source(found) else { return Ok(false) };
    let flattened = if burn { with_those_below(expected, marks) } else { Vec::new() };
    let is_flattened = |index: usize| marks.flattened.contains(&index);
    let may_be_flattened = |index: usize| flattened[index];
    let painted =
        if burn { Painted::Perhaps(&may_be_flattened) } else { Painted::These(&is_flattened) };
    let base = (draws_marks && !marks.flattened.is_empty()).then(|| source.clone());
    let is_same = match inspect::samples(image.object, expected.limits()) {
        Ok(stored) => {
            let stored = stored.oriented(orientation);
            (stored != source && is_faithful_copy(page, image, &source, expected, Some(&stored))?)
                || pixels::compare(expected, source, &stored, painted, found)?
        }
        Err(_) if is_faithful_copy(page, image, &source, expected, None)? => true,
        Err(error) if error.kind() == ErrorKind::Unsupported || error.limit().is_some() => {
            return Err(error);
        }
        Err(error) => {
            found.push_difference(error.into_warning(code::OUTPUT_DAMAGED));
            false
        }
    };
    if draws_marks {
        is_alone = compare_burned(page, image, base, expected, marks, found)?;
    }
    Ok(is_same && is_alone)
}

/// The lowest image, which must fill the page.
fn find_scan<'a>(
    page: Page<'a>,
    painting: &Painting<'a>,
    found: &mut Findings,
) -> Option<(Placed<'a>, Orientation)> {
    let Some(&image) = painting.images.first() else {
        found.differ(code::PIXELS, "the page has no image");
        return None;
    };
    let (width, height) = page.frame().size();
    let paper = annokit_common::Rect::new(0.0, 0.0, width, height);
    let fills_page =
        are_near(&image.area.corners(), &paper.corners(), 0.01 + width.max(height) * 1e-5);
    let orientation = image.orientation.filter(|_| fills_page);
    if orientation.is_none() {
        found.differ(code::CONTENT, "the page's image is moved, cropped or slanted");
    }
    orientation.map(|orientation| (image, orientation))
}

/// Whether the image is the very strip of Group 4 that the source stores, and that is sound. Then neither needs painting.
fn is_copied_strip(image: Placed<'_>, orientation: Orientation, expected: &Expected) -> bool {
    let Original { source, number, .. } = &expected.original;
    let Some((stored, is_negative)) = inspect::group_4(image.object) else { return false };
    let mut size = [expected.page.width, expected.page.height].map(|side| Some(f64::from(side)));
    if orientation.transposes() {
        size.reverse();
    }
    let has_size = ["Width", "Height"].map(|key| image.object.number(key)) == size;
    if !has_size || expected.is_redacted() || !source.is_one_group_4_strip(*number) {
        return false;
    }
    let strip = |unchecked| match source
        .for_pdf(*number, &ConvertOptions::new().unchecked(unchecked))
    {
        Ok(Some((PageImage::Mmr { data, inverted, orientation: turn, .. }, damage))) => {
            (damage.is_empty() && inverted == is_negative && turn == orientation).then_some(data)
        }
        _ => None,
    };
    // The first is the strip as it lies in the file. The second has been read through, and ends with its last row.
    strip(true).is_some_and(|raw| raw.starts_with(stored))
        && strip(false).is_some_and(|sound| sound == stored)
}

/// Decoders of JPEG and JPEG 2000 round differently. Such an image is the source's if it has the source's coded data,
/// and looks like the source when it is decoded as the PDF says.
fn is_faithful_copy(
    page: Page<'_>,
    image: Placed<'_>,
    source: &Bitmap,
    expected: &Expected,
    stored: Option<&Bitmap>,
) -> Result<bool> {
    /// Of 255, on average. Rounding is far below the first, and another way of showing inks below the second.
    const DECODING: f64 = 2.0;
    const COLOR_MANAGEMENT: f64 = 40.0;
    let is_lossy = matches!(image.object.filters()[..], ["DCTDecode" | "JPXDecode"]);
    if !is_lossy || expected.is_redacted() || expected.original.source.pdf().is_some() {
        return Ok(false);
    }
    let coded =
        expected.original.source.for_pdf(expected.original.number, &ConvertOptions::default())?;
    let Some((PageImage::Jpeg { data, .. } | PageImage::Jpeg2000 { data, .. }, _)) = coded else {
        return Ok(false);
    };
    if image.object.coded_data() != Some(&data) {
        return Ok(false);
    }
    Ok(match stored {
        Some(stored) => mean_difference(source, stored) < DECODING,
        None => {
            let drawn = page.drawable(&[])?.draw(expected.page.resolution)?.bitmap;
            let is_managed =
                source.format() == PixelFormat::Cmyk8 || expected.details.profile.is_some();
            // Burned marks are in the drawing too.
            let is_plain = !is_managed && expected.page.marks.is_empty();
            mean_difference(source, &drawn) < if is_plain { DECODING } else { COLOR_MANAGEMENT }
        }
    })
}

fn mean_difference(one: &Bitmap, other: &Bitmap) -> f64 {
    let mut sum = 0u64;
    for y in 0..one.height() {
        for x in 0..one.width() {
            let Some((a, b)) = one.rgba(x, y).zip(other.rgba(x, y)) else { return f64::INFINITY };
            sum += a.iter().zip(b).map(|(a, b)| u64::from(a.abs_diff(b))).sum::<u64>();
        }
    }
    sum as f64 / (3.0 * f64::from(one.width()) * f64::from(one.height()))
}

/// For each mark, whether it is flattened or lies below one that is. With burning, no annotation is left to say which.
fn with_those_below(expected: &Expected, marks: &Marks<'_>) -> Vec<bool> {
    let page = &expected.page;
    let mut order: Vec<usize> = (0..page.marks.len()).collect();
    order.sort_by_key(|&index| page.marks[index].kind != annokit_model::Kind::Form);
    let mut flattened = vec![false; page.marks.len()];
    let mut areas = Vec::new();
    for index in order.into_iter().rev().filter(|_| !marks.flattened.is_empty()) {
        let reach = grown(Footprint::of(&page.marks[index], page).most, slack(page.resolution));
        if marks.flattened.contains(&index) || areas.iter().any(|&above| meet(above, reach)) {
            flattened[index] = true;
            areas.push(reach);
        }
    }
    flattened
}

/// Draws the marks without the image, whose colours two programs may show differently. Only if some marks are in
/// the image itself is there a `base` of the source's pixels, and then all is drawn.
fn compare_burned(
    page: Page<'_>,
    image: Placed<'_>,
    base: Option<Bitmap>,
    expected: &Expected,
    marks: &Marks<'_>,
    found: &mut Findings,
) -> Result<bool> {
    if let Some(&index) = marks.originals.keys().min() {
        let message = "the PDF's own marks are burned into a redacted page, where their look cannot be compared";
        found.push_unchecked(
            Diagnostic::warning(code::MARK_UNCHECKED, message).on_mark(index as u32 + 1),
        );
        return Ok(false);
    }
    let mut shown = expected.clone();
    let (drawable, base) = match base {
        Some(base) => (page.drawable(&[])?, base),
        None => {
            let annokit_model::Page { width, height, .. } = expected.page;
            let mut white = Bitmap::new(width, height, PixelFormat::Gray8, expected.limits())?;
            white.data_mut().fill(u8::MAX);
            // What a hidden redaction has erased is in the image alone.
            shown.page.marks.retain(|mark| mark.visibility.on_screen());
            (Drawable::of_page_without(page, image.object)?, white)
        }
    };
    let drawn = drawable.draw(expected.page.resolution)?.bitmap;
    let reference = drawing::reference(&shown, base, &|_| true)?;
    Ok(drawing::compare(expected, &reference, &drawn, found))
}
