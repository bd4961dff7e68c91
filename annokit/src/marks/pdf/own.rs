//! Gives an annotation of our own back what its `Annokit` dictionary holds.
//!
//! Someone may have edited it since, in a viewer that knows nothing of that dictionary. So wherever the standard
//! entries say something else, they are believed.

use annokit_common::{Point, Rect, Resolution, Result};
use annokit_model::{Kind, LineEnd, Link, Mark, Page, Visibility};
use annokit_pdf::{Annotation, Dict, Frame};

use super::{Found, appearance, area_in_pixels, release, standard};
use crate::marks::geometry::mean_dpi;
use crate::marks::pictures::PictureBudget;
use crate::marks::space::{clockwise, remap, turn_content};

/// How far, in pixels, a position may be from where it was written and still be the same.
const NOISE: f64 = 0.05;

/// Whether the dictionary holds the whole mark, which those of the first release do not.
pub(super) fn is_whole(annotation: Annotation<'_>) -> bool {
    annotation.dict().dict("Annokit").is_some_and(|own| own.has("Mark"))
}

pub(super) fn restore(
    found: &mut Found<'_>,
    own: Dict<'_>,
    frame: Frame,
    page: &Page,
    pictures: &mut PictureBudget,
) -> Result<()> {
    let annotation = found.annotation;
    // Nothing is lost of ours: a stamp, for one, is not "replaced by its name".
    found.losses.clear();
    found.mark.text = standard::text(annotation.dict(), &pictures.limits)?;
    found.mark.editor = own.text("Editor");
    match written(own, annotation, frame, page) {
        Some(written) => {
            found.mark = merged(written, &found.mark, annotation, own, page);
            if let Some(picture) = &mut found.mark.picture {
                picture.bitmap =
                    appearance::bitmap(annotation, picture.transparent_white, pictures)?;
            }
        }
        None => release::restore(found, own, frame, page, pictures)?,
    }
    if let Some(picture) = &mut found.mark.picture {
        picture.file = own.text("File");
        picture.referenced |= picture.bitmap.is_none() && picture.file.is_some();
    }
    Ok(())
}

/// The mark that was written, where its annotation now is.
fn written(own: Dict<'_>, annotation: Annotation<'_>, frame: Frame, page: &Page) -> Option<Mark> {
    let mut mark: Mark = serde_json::from_str(&own.text("Mark")?).ok()?;
    let [across, down] = own.numbers("Dpi")?[..] else { return None };
    let dpi = Resolution::new(across, down)?;
    let then = own.rect("Area")?;
    let now = area_in_pixels(annotation, page)?;
    let turns_then = own.number("PageRotate").unwrap_or(0.0) / 90.0;
    let turns = (f64::from(frame.quarter_turns()) - turns_then).rem_euclid(4.0) as u8;

    let is_same_resolution = (across / page.resolution.x() - 1.0).abs() < 1e-5
        && (down / page.resolution.y() - 1.0).abs() < 1e-5;
    if turns == 0 && is_same_resolution && is_near(&then.corners(), &now.corners()) {
        return Some(mark);
    }
    let turned = Rect::around(then.corners().map(|corner| clockwise(corner, turns)))?;
    let fit = |point| {
        let at = clockwise(point, turns);
        Point::new(
            now.left + (at.x - turned.left) * now.width() / turned.width(),
            now.top + (at.y - turned.top) * now.height() / turned.height(),
        )
    };
    remap(&mut mark, fit, mean_dpi(page.resolution) / mean_dpi(dpi));
    turn_content(&mut mark, turns);
    mark.check().is_ok().then_some(mark)
}

fn is_near(one: &[Point<f64>], other: &[Point<f64>]) -> bool {
    let is_close = |(a, b): (&Point<f64>, &Point<f64>)| {
        (a.x - b.x).abs() <= NOISE && (a.y - b.y).abs() <= NOISE
    };
    one.len() == other.len() && one.iter().zip(other).all(is_close)
}

/// The `written` mark, with whatever the standard entries, as read into `now`, have to say.
fn merged(
    mut written: Mark,
    now: &Mark,
    annotation: Annotation<'_>,
    own: Dict<'_>,
    page: &Page,
) -> Mark {
    written.text.clone_from(&now.text);
    written.id.clone_from(&now.id);
    written.author.clone_from(&now.author);
    written.editor.clone_from(&now.editor);
    written.state.clone_from(&now.state);
    // With no subject we write the group in its place.
    let subject = if written.subject.is_some() { &mut written.subject } else { &mut written.group };
    subject.clone_from(&now.subject);
    // With no date of change we write that of creation. PDF's dates end at seconds.
    let seconds = |time: Option<annokit_common::Timestamp>| time.map(|time| time.unix_seconds());
    if seconds(now.modified) != seconds(written.modified.or(written.created)) {
        written.modified = now.modified;
    }
    // PDF/A and burning show every annotation, whatever the mark asked for.
    if now.visibility != Visibility::Always
        || !annotation.appearance().is_some_and(appearance::is_blank)
    {
        written.visibility = now.visibility;
    }
    // A marker pen is written half see-through, for viewers that do not multiply.
    let opacity = 1.0 - written.transparency;
    let is_as_written = |share: f64| (1.0 - now.transparency - opacity * share).abs() < 0.002;
    let is_unchanged = is_as_written(1.0) || (written.multiplies() && is_as_written(0.5));
    if !is_unchanged && written.kind != Kind::Redaction {
        written.transparency = now.transparency;
    }
    let lists_paths = own.flag("Paths") && written.paths.is_empty() && written.kind != Kind::Point;
    if lists_paths {
        take_paths(&mut written, now);
    }
    take_paint(&mut written, now, annotation.subtype(), page);
    written
}

fn take_paths(written: &mut Mark, now: &Mark) {
    written.paths.clone_from(&now.paths);
    if written.paths.is_empty() {
        written.paths = vec![now.bounds.corners().to_vec()];
    }
    let around = Rect::around(written.paths.iter().flatten().copied()).unwrap_or(written.bounds);
    if !is_near(&around.corners(), &written.bounds.corners()) {
        written.bounds = around;
    }
}

fn take_paint(written: &mut Mark, now: &Mark, subtype: &str, page: &Page) {
    let is_line = matches!(subtype, "Line" | "PolyLine" | "Ink");
    let is_shape = matches!(subtype, "Square" | "Circle" | "Polygon");
    let has_fill = is_shape || matches!(subtype, "Highlight" | "Text" | "FreeText");
    if has_fill && now.fill != written.effective_fill() {
        written.fill = now.fill;
    }
    if let (Some(style), "FreeText") = (&now.style, subtype) {
        let was = written.style.clone().unwrap_or_default();
        // A smaller size is the one that made the text fit.
        let is_larger = style.size > was.size + 0.05;
        if style.color != was.color || is_larger {
            let changed = written.style.insert(was);
            changed.color = style.color;
            changed.size = changed.size.max(style.size);
        }
    }
    if !is_line && !is_shape {
        return;
    }
    let was = written.effective_stroke().or(is_line.then(Default::default));
    let (Some(was), Some(mut line)) = (was, now.stroke) else {
        written.stroke = now.stroke;
        return;
    };
    // No line is written thinner than a pixel, along the page's coarser axis.
    let thinnest = mean_dpi(page.resolution) / page.resolution.x().min(page.resolution.y());
    let is_same_width = (line.width - was.width.max(thinnest)).abs() <= NOISE
        || line.width.max(was.width) <= 2.0 * thinnest;
    if is_same_width {
        line.width = was.width;
    }
    for (end, old) in [(&mut line.start, was.start), (&mut line.end, was.end)] {
        let is_stated = matches!(subtype, "Line" | "PolyLine");
        if !is_stated || (*end == LineEnd::Plain) == (old == LineEnd::Plain) {
            *end = old;
        }
    }
    if line != was {
        written.stroke = Some(line);
    }
}

/// Takes off a text the link that we wrote at its end, because it could not be made live.
pub(super) fn take_written_link(text: &mut String) -> Option<Link> {
    const LABEL: &str = "Link: ";
    let line_start = text.rfind('\n').map_or(0, |end| end + 1);
    let target = text[line_start..].strip_prefix(LABEL)?.to_owned();
    text.truncate(line_start.saturating_sub(1));
    let page = target.strip_prefix("page ").and_then(|number| number.parse().ok());
    Some(page.map_or(Link::Target(target), Link::Page))
}
