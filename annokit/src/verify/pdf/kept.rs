//! A page of the output that was a PDF's page in the source.

use annokit_common::{Diagnostic, Limits, Rect, Resolution, Result};
use annokit_pdf::inspect::{self, Painting, Placed};
use annokit_pdf::{Annotation, Drawable, Page};

use super::annotations::Marks;
use super::scan;
use crate::marks::pdf::{is_shown, rescale};
use crate::source::draw_faithfully;
use crate::verify::drawing;
use crate::verify::expected::Expected;
use crate::verify::geometry::{Footprint, are_near, in_points, meet};
use crate::verify::outcome::{Findings, code};

/// The resolution of a redacted page that is not a scan.
const PICTURE_DPI: f64 = 300.0;
const EVERYWHERE: Rect<f64> = Rect::new(f64::MIN, f64::MIN, f64::MAX, f64::MAX);

/// Returns whether the page's content is the source's.
pub(super) fn compare(
    page: Page<'_>,
    original: Page<'_>,
    expected: &Expected,
    marks: &Marks<'_>,
    burn: bool,
    found: &mut Findings,
) -> Result<bool> {
    let covers = expected.redactions().map(|mark| Footprint::of(mark, &expected.page).most);
    let covers: Vec<_> = covers.map(|cover| in_points(cover, expected.page.resolution)).collect();
    let is_covered = |annotation: &Annotation<'_>| {
        let area = annotation.area().filter(|_| expected.needs_redacting);
        area.is_some_and(|area| covers.iter().any(|&cover| meet(cover, area)))
    };
    let fixtures = original.annotations()?.into_iter().flatten().filter(is_fixture);
    let (covered, clear): (Vec<_>, Vec<_>) = fixtures.partition(is_covered);
    compare_fields(page, &clear, is_covered, found)?;
    found.traces.note_source(&expected.original);
    if expected.is_redacted() {
        return compare_redacted(page, original, &covered, expected, marks, burn, found);
    }

    let is_placed_alike = [(0.0, 0.0), (100.0, 0.0)].iter().all(|&(x, y)| {
        let shown = |page: Page<'_>| [page.frame().shown(annokit_common::Point::new(x, y))];
        are_near(&shown(page), &shown(original), 0.01)
    });
    if page.frame().quarter_turns() != original.frame().quarter_turns() {
        found.differ(code::PAGE_TURNED, "the page is turned");
        return Ok(false);
    }
    let draws_marks = burn && !expected.page.marks.is_empty();
    if !draws_marks && is_placed_alike && inspect::have_same_content(original, page)? {
        return Ok(true);
    }
    compare_rewritten(page, original, expected, draws_marks.then_some(marks), found)
}

/// A form field, a link or the like.
fn is_fixture(annotation: &Annotation<'_>) -> bool {
    !annotation.is_markup() && annotation.subtype() != "Popup"
}

fn compare_fields(
    page: Page<'_>,
    wanted: &[Annotation<'_>],
    is_covered: impl Fn(&Annotation<'_>) -> bool,
    found: &mut Findings,
) -> Result<()> {
    let is_field = |annotation: &Annotation<'_>| annotation.subtype() == "Widget";
    let state = |field: &Annotation<'_>| {
        let dict = field.dict();
        let value = dict.text("V").or_else(|| dict.dict("Parent")?.text("V"));
        (
            field.area().map(|area| area.map(|edge| edge.round() as i64)),
            value,
            dict.name("AS").map(String::from),
        )
    };
    let mut stored: Vec<_> = page.annotations()?.into_iter().flatten().filter(is_field).collect();
    if stored.iter().any(&is_covered) {
        found.differ(
            code::REDACTED_COPY,
            "a form field lies under a redaction, and is still in the file",
        );
    }
    stored.retain(|field| !is_covered(field));
    if !wanted.iter().filter(|it| is_field(it)).map(state).eq(stored.iter().map(state)) {
        found
            .differ(code::CONTENT, "the page's form fields, or their values, are not the source's");
    }
    Ok(())
}

/// The page must have become its own picture, with the `covered` fields in it.
fn compare_redacted(
    page: Page<'_>,
    original: Page<'_>,
    covered: &[Annotation<'_>],
    expected: &Expected,
    marks: &Marks<'_>,
    burn: bool,
    found: &mut Findings,
) -> Result<bool> {
    let pictured: Vec<_> = covered.iter().copied().filter(|field| is_shown(*field)).collect();
    let drawable = original.drawable(&pictured)?;
    let shapes = expected.redactions().filter_map(|mark| Footprint::of(mark, &expected.page).least);
    let shapes: Vec<_> = shapes.map(|shape| in_points(shape, expected.page.resolution)).collect();
    if expected.needs_redacting {
        found.traces.note_replaced(original, &drawable, &shapes, expected)?;
    }
    let is_unchanged = inspect::have_same_content(original, page)?;
    let has_covered_words = !drawable.words_in(&shapes).is_empty();
    if is_unchanged && (has_covered_words || drawable.scan_resolution().is_none()) {
        found.differ(
            code::REDACTION_NOT_APPLIED,
            "the page still has all its content, under the redactions too",
        );
        return Ok(false);
    }
    let image = Painting::of(page)?.images.first().copied().filter(|_| is_unchanged);
    let (source, resolution) = match image
        .and_then(|image| Some((image.object, image.orientation?)))
    {
        // It was redacted before. Its image is its own source, and only has to be uniform.
        Some((image, orientation)) => {
            let pixels = inspect::samples(image, expected.limits())?.oriented(orientation);
            let (width, height) = original.frame().size();
            let across = f64::from(pixels.width()) * 72.0 / width;
            let resolution = Resolution::new(across, f64::from(pixels.height()) * 72.0 / height);
            (Some(pixels), resolution.unwrap_or(expected.page.resolution))
        }
        None => {
            let usual =
                Resolution::new(PICTURE_DPI, PICTURE_DPI).unwrap_or(expected.page.resolution);
            let resolution = drawable.scan_resolution().unwrap_or(usual);
            (
                found.or_differ(code::SOURCE_REFUSED, draw_faithfully(&drawable, resolution)),
                resolution,
            )
        }
    };
    if drawable.has_text() && !is_unchanged {
        let message =
            "to be redacted the page has become a picture, in which no text can be searched";
        found.warn(Diagnostic::warning("pdf-page-now-picture", message));
    }
    let size = drawable.pixel_size(resolution);
    scan::compare(
        page,
        |_| source,
        &in_other_pixels(expected, size, resolution),
        marks,
        burn,
        found,
    )
}

fn in_other_pixels(expected: &Expected, size: (u32, u32), resolution: Resolution) -> Expected {
    let mut copy = expected.clone();
    // The further redactions are scaled along with the marks.
    copy.page.marks.append(&mut copy.further_redactions);
    rescale(&mut copy.page, size, resolution);
    copy.further_redactions = copy.page.marks.split_off(expected.page.marks.len());
    copy
}

/// Content that was written anew, or drawn over, must have the same images and words, and look the same.
fn compare_rewritten(
    page: Page<'_>,
    original: Page<'_>,
    expected: &Expected,
    burned: Option<&Marks<'_>>,
    found: &mut Findings,
) -> Result<bool> {
    let wanted = Painting::of(original)?.images;
    let stored = Painting::of(page)?.images;
    let is_same =
        |(one, other): (&Placed<'_>, &Placed<'_>)| is_same_image(one, other, expected.limits());
    let has_count =
        stored.len() == wanted.len() || (burned.is_some() && stored.len() > wanted.len());
    if !has_count || !wanted.iter().zip(&stored).all(is_same) {
        found.differ(code::CONTENT, "the page's images are not the source's");
        return Ok(false);
    }
    let drawable = page.drawable(&[])?;
    let source = original.drawable(&[])?;
    let words = |drawable: &Drawable| drawable.words_in(&[EVERYWHERE]).concat();
    let has_words = match burned {
        Some(_) => words(&drawable).starts_with(&words(&source)),
        None => words(&drawable) == words(&source),
    };
    if !has_words {
        found.differ(code::CONTENT, "the page's text is not the source's");
        return Ok(false);
    }

    let resolution = expected.page.resolution;
    let drawn = drawable.draw(resolution)?;
    if let Some(flaw) = drawn.flaws.first() {
        let message =
            format!("the page's content was rewritten, and cannot be drawn faithfully: {flaw}");
        found.skip(code::PAGE_UNCHECKED, message);
    }
    let Some(marks) = burned else {
        let is_same = drawn.bitmap == source.draw(resolution)?.bitmap;
        if !is_same {
            found.differ(code::CONTENT, "the page does not look as the source's does");
        }
        return Ok(is_same);
    };
    // The PDF's own marks draw themselves, below those that were added.
    let draws_itself = |index: usize| {
        let mark = &expected.page.marks[index];
        marks
            .originals
            .get(&index)
            .copied()
            .filter(|_| mark.visibility.on_screen() && mark.reply_to.is_none())
    };
    let own: Vec<_> = (0..expected.own).filter_map(draws_itself).collect();
    let base = original.drawable(&own)?.draw(resolution)?.bitmap;
    let is_painted =
        |index: usize| draws_itself(index).is_none() && !marks.repeats.contains(&index);
    let reference = drawing::reference(expected, base, &is_painted)?;
    Ok(drawing::compare(expected, &reference, &drawn.bitmap, found))
}

fn is_same_image(one: &Placed<'_>, other: &Placed<'_>, limits: &Limits) -> bool {
    let has_same_samples = || {
        let samples = |image: &Placed<'_>| inspect::samples(image.object, limits).ok();
        samples(one).is_some_and(|pixels| Some(pixels) == samples(other))
    };
    are_near(&one.area.corners(), &other.area.corners(), 0.02)
        && one.orientation == other.orientation
        && (inspect::is_same(one.object, other.object, limits) || has_same_samples())
}
