//! Where a mark is, before anything is said of its colours or text.

use annokit_model::{Kind, Mark};

use super::inner_pen;
use super::sketch::polygon_round_ellipse;
use crate::geometry::{Area, Matrix, Paper, Point, Rect, distance, sides};

/// A mark's geometry on paper, before its rotation.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    /// Its bounds, at least a pixel each way.
    pub(crate) frame: Rect,
    /// Empty for a mark that is drawn from its bounds.
    pub(crate) paths: Vec<Vec<Point>>,
    pub(crate) turn: Matrix,
}

impl Shape {
    pub(crate) fn of(mark: &Mark, paper: Paper) -> Self {
        let to_points = paper.pixels_to_points();
        let mut frame = to_points.apply_to_box(mark.bounds);
        let center = frame.center();
        frame.right = frame.right.max(frame.left + paper.pixel.x);
        frame.bottom = frame.bottom.max(frame.top + paper.pixel.y);
        let paths = if mark.kind == Kind::Point {
            let width = mark.stroke.unwrap_or_default().width;
            cross(center, paper.line_width((3.0 * width).max(5.0)))
        } else if mark.kind.needs_path() || matches!(mark.kind, Kind::Highlight | Kind::Redaction) {
            let paths = mark.paths.iter().filter(|path| !path.is_empty());
            paths.map(|path| path.iter().map(|&point| to_points.apply(point)).collect()).collect()
        } else {
            Vec::new()
        };
        Self { frame, paths, turn: Matrix::rotate_about(center, mark.rotation) }
    }

    /// The paths, or else the corners of the frame, where they lie on the page.
    pub(crate) fn outline(&self) -> Vec<Vec<Point>> {
        let corners = || vec![self.frame.corners().to_vec()];
        self.turned(if self.paths.is_empty() { corners() } else { self.paths.clone() })
    }

    /// Polygons that together hold all that a filled shape paints. Nothing is clipped or left out.
    pub(crate) fn cover(&self, mark: &Mark, paper: Paper) -> Vec<Vec<Point>> {
        let ellipse = |area| self.turned(vec![polygon_round_ellipse(area, 128)]);
        let is_ellipse = mark.kind == Kind::Ellipse;
        let mut cover = if is_ellipse { ellipse(self.frame) } else { self.outline() };
        let Some(stroke) = mark.stroke else { return cover };
        // A wide border stays within an ellipse's bounds, but bulges beyond its curve.
        let (lines, radius) = if is_ellipse {
            let radius = inner_pen(stroke, self.frame, paper).width / 2.0;
            (ellipse(self.frame.grown(-radius)), radius)
        } else {
            (self.turned(self.paths.clone()), paper.line_width(stroke.width) / 2.0)
        };
        for (from, to) in lines.iter().flat_map(|path| sides(path)) {
            let joint = Rect::new(from.x, from.y, from.x, from.y).grown(radius);
            cover.push(polygon_round_ellipse(joint, 16));
            let scale = radius / distance(from, to);
            if scale.is_finite() {
                let x = (from.y - to.y) * scale;
                let y = (to.x - from.x) * scale;
                let corners = [(from, 1.0), (to, 1.0), (to, -1.0), (from, -1.0)];
                let beside =
                    |(end, side): (Point, f64)| Point::new(end.x + x * side, end.y + y * side);
                cover.push(corners.map(beside).to_vec());
            }
        }
        cover
    }

    fn turned(&self, mut paths: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
        paths.iter_mut().flatten().for_each(|point| *point = self.turn.apply(*point));
        paths
    }
}

fn cross(Point { x, y }: Point, arm: f64) -> Vec<Vec<Point>> {
    vec![
        vec![Point::new(x - arm, y), Point::new(x + arm, y)],
        vec![Point::new(x, y - arm), Point::new(x, y + arm)],
    ]
}
