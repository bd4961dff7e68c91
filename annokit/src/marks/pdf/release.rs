//! Reads an annotation that the first release wrote, whose `Annokit` dictionary has little but the mark's kind.
//!
//! The rest is worked out from its appearance.

use annokit_common::{Point, Rect, Result};
use annokit_model::{Kind, LineEnd, Mark, Page};
use annokit_pdf::{Dict, Frame};

use super::appearance::{Drawing, bitmap};
use super::{Found, area_in_pixels};
use crate::marks::pictures::PictureBudget;
use crate::marks::space::{clockwise, remap, turn_content};

pub(super) fn restore(
    found: &mut Found<'_>,
    own: Dict<'_>,
    frame: Frame,
    page: &Page,
    pictures: &mut PictureBudget,
) -> Result<()> {
    let Found { annotation, mark, losses, .. } = found;
    let kind = own.name("Kind").and_then(|name| serde_json::from_value(name.into()).ok());
    mark.kind = kind.unwrap_or(mark.kind);
    mark.group = mark.subject.take();
    mark.highlighting &= mark.kind != Kind::Highlight;
    let is_stamp = annotation.subtype() == "Stamp";
    if is_stamp {
        mark.stroke = None;
        mark.style = None;
    }
    let now = area_in_pixels(*annotation, page).unwrap_or(mark.bounds);
    let Some(drawing) = Drawing::of(*annotation, &pictures.limits)? else {
        losses.extend(
            is_stamp.then(|| "another program has drawn it anew, so its look is lost".into()),
        );
        return Ok(());
    };

    let mut drawn = drawing.mark(mark.kind);
    let turns = frame.quarter_turns();
    let then =
        Rect::around(drawing.area.corners().map(|corner| clockwise(corner, turns))).unwrap_or(now);
    let across = now.width() / then.width();
    let down = now.height() / then.height();
    let fit = |point| {
        let at = clockwise(point, turns);
        Point::new(now.left + (at.x - then.left) * across, now.top + (at.y - then.top) * down)
    };
    remap(&mut drawn, fit, (across * down).sqrt());
    turn_content(&mut drawn, turns);
    if drawn.check().is_ok() || mark.kind.needs_path() {
        take_over(mark, drawn, annotation.subtype(), &drawing);
    }
    if matches!(mark.kind, Kind::Image | Kind::Form) {
        let picture = mark.picture.get_or_insert_default();
        picture.bitmap = bitmap(*annotation, picture.transparent_white, pictures)?;
    }
    Ok(())
}

/// Adds to what the standard entries gave what only the appearance tells.
fn take_over(mark: &mut Mark, drawn: Mark, subtype: &str, drawing: &Drawing<'_>) {
    match (mark.kind, subtype) {
        (Kind::Point, _) => {
            let Point { x, y } = mark.bounds.center();
            mark.bounds = Rect::new(x, y, x, y);
            mark.paths.clear();
        }
        (Kind::Line | Kind::Polyline, _) => {
            // Each arrowhead is a filled triangle, the start's first.
            let mut lengths = drawn.paths.iter().filter_map(|head| match head[..] {
                [barb, tip, other] => {
                    Some((tip.x - barb.x.midpoint(other.x)).hypot(tip.y - barb.y.midpoint(other.y)))
                }
                _ => None,
            });
            for end in mark.stroke.iter_mut().flat_map(|line| [&mut line.start, &mut line.end]) {
                if let LineEnd::Arrow(length) = end {
                    *length = lengths.next().map_or(*length, crate::marks::geometry::tidy);
                }
            }
        }
        (Kind::Rectangle | Kind::OcrRegion, "Polygon") | (_, "Stamp" | "FreeText") => {
            // `DA` has the size that was asked for, where the appearance has the one that fits.
            let asked = mark.style.as_ref().map(|style| (style.size, style.alignment));
            mark.bounds = drawn.bounds;
            mark.rotation = drawn.rotation;
            mark.paths = drawn.paths;
            mark.picture = drawn.picture;
            mark.style = drawn.style.or(mark.style.take());
            if let (Some(style), Some(asked)) = (&mut mark.style, asked) {
                (style.size, style.alignment) = asked;
            }
            // A picture that was missing is drawn as a crossed frame, which is not the mark's own.
            let stands_in =
                matches!(mark.kind, Kind::Image | Kind::Form) && drawing.image.is_none();
            mark.stroke = drawn.stroke.filter(|_| !stands_in);
            mark.fill = drawn.fill;
        }
        (Kind::OcrRegion, _) => mark.style = drawn.style,
        _ => {}
    }
}
