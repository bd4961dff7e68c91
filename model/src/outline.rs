//! Marks as plain polygons, for erasing what they cover and for formats that lack their shape.

use std::f64::consts::{PI, TAU};

use crate::{Kind, LineEnd, Mark, Point, Rect, Resolution};

impl Mark {
    /// The mark's paths, or the corners of its box or ellipse, where they lie on the page after rotation.
    pub fn outline(&self, resolution: Resolution) -> Vec<Vec<Point<f64>>> {
        let follows_paths =
            self.kind.needs_path() || matches!(self.kind, Kind::Highlight | Kind::Redaction);
        let mut outline = if follows_paths && self.paths.iter().any(|path| !path.is_empty()) {
            self.paths.clone()
        } else if self.kind == Kind::Ellipse {
            vec![ellipse(self.bounds)]
        } else {
            vec![self.bounds.corners().to_vec()]
        };
        if self.rotation != 0.0 {
            let center = self.bounds.center();
            let (sin, cos) = self.rotation.to_radians().sin_cos();
            let aspect = resolution.x() / resolution.y();
            for point in outline.iter_mut().flatten() {
                let dx = point.x - center.x;
                let dy = (point.y - center.y) * aspect;
                *point = Point::new(
                    center.x + dx * cos + dy * sin,
                    center.y + (dy * cos - dx * sin) / aspect,
                );
            }
        }
        outline
    }
}

/// A polygon whose sides stay within a quarter of a pixel of the ellipse, for any size that fits a page.
fn ellipse(bounds: Rect<f64>) -> Vec<Point<f64>> {
    let center = bounds.center();
    let across = bounds.width() / 2.0;
    let down = bounds.height() / 2.0;
    let sides_per_quarter = (PI / 4.0 * (2.0 * across.abs().max(down.abs())).sqrt()).ceil();
    let sides = 4 * (sides_per_quarter as u32).clamp(2, 256);
    (0..sides)
        .map(|side| (TAU * f64::from(side) / f64::from(sides)).sin_cos())
        .map(|(sin, cos)| Point::new(center.x + across * cos, center.y + down * sin))
        .collect()
}

impl LineEnd {
    /// The barb, tip and other barb of the arrowhead on a line from `tail` to `tip`, if there is one.
    pub fn triangle(self, tail: Point<f64>, tip: Point<f64>) -> Option<[Point<f64>; 3]> {
        const HALF_WIDTH_PER_LENGTH: f64 = 0.4;
        let Self::Arrow(length) = self else { return None };
        let scale = length / (tip.x - tail.x).hypot(tip.y - tail.y);
        let back_x = (tail.x - tip.x) * scale;
        let back_y = (tail.y - tip.y) * scale;
        let barb =
            |side: f64| Point::new(tip.x + back_x - back_y * side, tip.y + back_y + back_x * side);
        scale.is_finite().then(|| [barb(HALF_WIDTH_PER_LENGTH), tip, barb(-HALF_WIDTH_PER_LENGTH)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rotation_is_anticlockwise_on_paper() {
        let mut mark = Mark::new(Kind::Stamp, Rect::new(0.0, 0.0, 400.0, 100.0));
        mark.rotation = 90.0;
        // Two inches by one, about (200, 50): the top right corner goes to the top left.
        let outline = mark.outline(Resolution::new(200.0, 100.0).unwrap());
        assert_eq!(outline[0][1].map(f64::round), Point::new(100.0, -50.0));
    }

    #[test]
    fn an_ellipse_reaches_its_bounds() {
        let mark = Mark::new(Kind::Ellipse, Rect::new(10.0, 20.0, 310.0, 120.0));
        let around = Rect::around(mark.outline(Resolution::ASSUMED).concat()).unwrap();
        assert_eq!(around.map(f64::round), mark.bounds);
    }

    #[test]
    fn an_arrowhead_points_along_its_line() {
        let tail = Point::new(0.0, 0.0);
        let tip = Point::new(100.0, 0.0);
        let expected = [Point::new(90.0, -4.0), tip, Point::new(90.0, 4.0)];
        assert_eq!(LineEnd::Arrow(10.0).triangle(tail, tip), Some(expected));
        assert_eq!(LineEnd::Arrow(10.0).triangle(tip, tip), None);
    }
}
