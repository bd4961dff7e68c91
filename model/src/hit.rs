//! Finding the mark under a pointer.

use crate::{Kind, Mark, Page, Point, Rect, Resolution};

impl Page {
    /// The index of the topmost mark that a screen shows at `point`, or within `tolerance` of it, in page pixels.
    ///
    /// A line or a hollow shape is hit on its line, so that what shows through it can be reached. Text and pictures
    /// are hit anywhere in their boxes. A redaction is drawn even when it is hidden, and so is hit then too.
    ///
    /// ```
    /// # use annokit_model::{Kind, Mark, Page, Point, Rect, Resolution};
    /// let mut page = Page::new(1, 850, 1100, Resolution::ASSUMED);
    /// page.marks.push(Mark::new(Kind::Note, Rect::new(100.0, 100.0, 300.0, 200.0)));
    /// assert_eq!(page.mark_at(Point::new(150.0, 150.0), 0.0), Some(0));
    /// assert_eq!(page.mark_at(Point::new(90.0, 150.0), 3.0), None);
    /// ```
    pub fn mark_at(&self, point: Point<f64>, tolerance: f64) -> Option<usize> {
        let is_hit = |mark: &Mark| {
            let shows = mark.visibility.on_screen() || mark.kind == Kind::Redaction;
            shows && self.is_near(mark, point, tolerance)
        };
        // A form lies under all other marks, wherever it stands in the list.
        let above_forms =
            self.marks.iter().rposition(|mark| mark.kind != Kind::Form && is_hit(mark));
        above_forms.or_else(|| self.marks.iter().rposition(is_hit))
    }

    fn is_near(&self, mark: &Mark, point: Point<f64>, tolerance: f64) -> bool {
        let outline = self.drawn_outline(mark);
        let is_open = matches!(mark.kind, Kind::Line | Kind::Ink | Kind::Polyline);
        let is_shape = matches!(mark.kind, Kind::Rectangle | Kind::Ellipse | Kind::Polygon);
        // A shape with neither a line nor a fill is the area of a link.
        let is_hollow = is_shape && mark.fill.is_none() && mark.stroke.is_some();
        let is_solid = !is_open && !is_hollow;
        let is_inside = outline.iter().any(|path| encloses(path, point));
        if is_solid && is_inside {
            return true;
        }
        let width = mark.stroke.map_or(0.0, |stroke| stroke.width);
        // A line is centred on a path, but lies inside a box or an ellipse.
        let reach = match (mark.kind.needs_path(), is_inside) {
            (true, _) => width / 2.0,
            (false, true) => width,
            (false, false) => 0.0,
        };
        let mut sides = outline.iter().flat_map(|path| sides(path, !is_open));
        sides.any(|(from, to)| distance_to_side(point, from, to) <= reach + tolerance)
    }

    /// The mark's outline, but for the two kinds that are drawn larger than their bounds.
    fn drawn_outline(&self, mark: &Mark) -> Vec<Vec<Point<f64>>> {
        match mark.kind {
            Kind::Note if mark.collapsed => vec![self.icon(mark.bounds).corners().to_vec()],
            Kind::Point => {
                let Point { x, y } = mark.bounds.center();
                let arm = (3.0 * mark.stroke.unwrap_or_default().width).max(5.0);
                vec![Rect::new(x - arm, y - arm, x + arm, y + arm).corners().to_vec()]
            }
            _ => mark.outline(self.resolution),
        }
    }

    /// Where the icon of a closed note is drawn.
    fn icon(&self, bounds: Rect<f64>) -> Rect<f64> {
        let (across, down) = icon_size(bounds, self.resolution);
        // An icon at the edge is pushed onto the page.
        let left = bounds.left.min(f64::from(self.width) - across);
        let top = bounds.top.min(f64::from(self.height) - down);
        Rect::new(left, top, left + across, top + down)
    }
}

/// An icon is square on paper, and as large as its bounds within reason.
fn icon_size(bounds: Rect<f64>, resolution: Resolution) -> (f64, f64) {
    const SMALLEST_INCHES: f64 = 10.0 / 72.0;
    const USUAL_INCHES: f64 = 0.25;
    const LARGEST_INCHES: f64 = 0.5;
    let room = (bounds.width() / resolution.x()).min(bounds.height() / resolution.y());
    let side = if room < SMALLEST_INCHES { USUAL_INCHES } else { room.min(LARGEST_INCHES) };
    (side * resolution.x(), side * resolution.y())
}

/// Each pair of neighbouring points. The last pair closes the path or, if it is open, is its last point alone.
fn sides(path: &[Point<f64>], is_closed: bool) -> impl Iterator<Item = (Point<f64>, Point<f64>)> {
    let end = if is_closed { path.first() } else { path.last() };
    path.iter().copied().zip(path.iter().skip(1).chain(end).copied())
}

/// Whether the closed path winds round the point.
fn encloses(path: &[Point<f64>], point: Point<f64>) -> bool {
    let mut winding = 0;
    for (from, to) in sides(path, true) {
        let crosses_row = (from.y <= point.y) != (to.y <= point.y);
        if crosses_row && point.x < from.x + (point.y - from.y) / (to.y - from.y) * (to.x - from.x)
        {
            winding += if to.y > from.y { 1 } else { -1 };
        }
    }
    winding != 0
}

fn distance_to_side(point: Point<f64>, from: Point<f64>, to: Point<f64>) -> f64 {
    let side = Point::new(to.x - from.x, to.y - from.y);
    let offset = Point::new(point.x - from.x, point.y - from.y);
    let length_squared = side.x * side.x + side.y * side.y;
    let along = if length_squared > 0.0 {
        ((offset.x * side.x + offset.y * side.y) / length_squared).clamp(0.0, 1.0)
    } else {
        0.0
    };
    (offset.x - along * side.x).hypot(offset.y - along * side.y)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Color, Stroke, Visibility};

    fn boxed(kind: Kind) -> Mark {
        Mark::new(kind, Rect::new(100.0, 100.0, 300.0, 200.0))
    }

    fn hit(marks: &[Mark], x: f64, y: f64) -> Option<usize> {
        let mut page = Page::new(1, 850, 1100, Resolution::ASSUMED);
        page.marks = marks.to_vec();
        page.mark_at(Point::new(x, y), 2.0)
    }

    #[test]
    fn a_hollow_shape_lets_the_pointer_through() {
        let mut frame = boxed(Kind::Rectangle);
        frame.stroke = Some(Stroke::new(Color::BLACK, 10.0));
        let marks = [boxed(Kind::Note), frame, boxed(Kind::Form)];
        assert_eq!(hit(&marks, 200.0, 150.0), Some(0));
        assert_eq!(hit(&marks, 111.0, 150.0), Some(1));
        assert_eq!(hit(&marks, 97.0, 150.0), None);
        assert_eq!(hit(&marks[1..], 200.0, 150.0), Some(1));
    }

    #[test]
    fn an_open_path_has_no_inside_and_no_closing_side() {
        let corner = [(0.0, 0.0), (100.0, 0.0), (100.0, 100.0)].map(|(x, y)| Point::new(x, y));
        let marks = [Mark::along(Kind::Ink, vec![corner.to_vec()])];
        assert_eq!(hit(&marks, 50.0, 1.0), Some(0));
        assert_eq!(hit(&marks, 80.0, 20.0), None);
        assert_eq!(hit(&marks, 50.0, 50.0), None);
    }

    #[test]
    fn marks_are_hit_where_they_are_drawn() {
        let mut turned = boxed(Kind::Stamp);
        turned.rotation = 90.0;
        let turned = [turned];
        assert_eq!(hit(&turned, 200.0, 60.0), Some(0));
        assert_eq!(hit(&turned, 110.0, 150.0), None);

        let mut closed = Mark::new(Kind::Note, Rect::new(10.0, 10.0, 11.0, 11.0));
        closed.collapsed = true;
        assert_eq!(hit(&[closed], 30.0, 30.0), Some(0));

        let mut hidden = [boxed(Kind::Redaction), boxed(Kind::Note)];
        for mark in &mut hidden {
            mark.visibility = Visibility::Hidden;
        }
        assert_eq!(hit(&hidden, 200.0, 150.0), Some(0));
    }
}
