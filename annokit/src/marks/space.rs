//! PDF's user space, in which XFDF also measures, on a page that may be turned, cut or scaled.

use annokit_common::{Point, Rect, Resolution};
use annokit_model::{LineEnd, Mark, Page};

use super::geometry::{tidy, turned};

/// Where a page's user space lies on the page as it is shown.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UserSpace {
    /// Where its origin is shown, in points from the top left.
    pub(crate) origin: Point<f64>,
    /// Clockwise.
    pub(crate) quarter_turns: u8,
    /// Points to one of its units.
    pub(crate) unit: f64,
}

impl UserSpace {
    /// Moves a mark from user space into the page's pixels.
    pub(crate) fn place(self, mark: &mut Mark, dpi: Resolution) {
        let across = dpi.x() / 72.0;
        let down = dpi.y() / 72.0;
        let shown = |stored: Point<f64>| {
            let at = clockwise(Point::new(stored.x, -stored.y), self.quarter_turns);
            let x = self.origin.x + at.x * self.unit;
            let y = self.origin.y + at.y * self.unit;
            Point::new(x * across, y * down)
        };
        remap(mark, shown, self.unit * (across * down).sqrt());
        turn_content(mark, self.quarter_turns);
        if let Some(style) = &mut mark.style {
            style.size *= self.unit;
        }
    }

    /// The page's marks on a page of no height at 72 dpi, so that measuring them from its foot gives user space.
    pub(crate) fn lift(self, page: &Page) -> Page {
        let across = 72.0 / page.resolution.x();
        let down = 72.0 / page.resolution.y();
        let back = (4 - self.quarter_turns) % 4;
        let stored = |pixel: Point<f64>| {
            let x = (pixel.x * across - self.origin.x) / self.unit;
            let y = (pixel.y * down - self.origin.y) / self.unit;
            clockwise(Point::new(x, y), back)
        };
        let points = Resolution::new(72.0, 72.0).unwrap_or(page.resolution);
        let mut lifted = Page::new(page.number, 0, 0, points);
        lifted.marks = page.marks.clone();
        for mark in &mut lifted.marks {
            remap(mark, stored, (across * down).sqrt() / self.unit);
            turn_content(mark, back);
            if let Some(style) = &mut mark.style {
                style.size /= self.unit;
            }
        }
        lifted
    }
}

/// A position with y downwards, after quarter turns about the origin.
pub(super) fn clockwise(mut point: Point<f64>, quarter_turns: u8) -> Point<f64> {
    for _ in 0..quarter_turns {
        point = Point::new(-point.y, point.x);
    }
    point
}

/// Moves each position by `place`, which must keep upright boxes upright, and scales widths and arrowheads.
pub(super) fn remap(mark: &mut Mark, place: impl Fn(Point<f64>) -> Point<f64>, scale: f64) {
    let place = |point| place(point).map(tidy);
    mark.bounds = Rect::around(mark.bounds.corners().map(place)).unwrap_or(mark.bounds);
    for point in mark.paths.iter_mut().flatten() {
        *point = place(*point);
    }
    if let Some(stroke) = &mut mark.stroke {
        stroke.width = tidy(stroke.width * scale);
        for end in [&mut stroke.start, &mut stroke.end] {
            if let LineEnd::Arrow(length) = end {
                *length = tidy(*length * scale);
            }
        }
    }
}

/// Turns the text or picture inside a mark's box clockwise, as the box itself has been.
pub(super) fn turn_content(mark: &mut Mark, quarter_turns: u8) {
    let anticlockwise = (4 - quarter_turns) % 4;
    if anticlockwise == 0 {
        return;
    }
    if mark.kind.draws_text() && !mark.collapsed {
        let style = mark.style.get_or_insert_default();
        style.quarter_turns = (style.quarter_turns + anticlockwise) % 4;
    }
    if let Some(picture) = &mut mark.picture {
        picture.orientation = turned(picture.orientation, anticlockwise);
    }
}
