//! Cuts far-off geometry down to the page's surroundings, so that no back end or viewer meets a vast number.

use crate::geometry::{Area, Point, Rect, between, sides};

/// How far inside each of the four edges `point` lies.
fn depths(area: Rect, point: Point) -> [f64; 4] {
    [point.x - area.left, area.right - point.x, point.y - area.top, area.bottom - point.y]
}

/// A polygon with the same inside as `points` within `area`, and nothing beyond it.
pub(super) fn polygon(mut points: Vec<Point>, area: Rect) -> Vec<Point> {
    if points.iter().all(|&point| area.contains(point)) {
        return points;
    }
    for edge in 0..4 {
        let mut kept = Vec::with_capacity(points.len());
        for (from, to) in sides(&points) {
            let start = depths(area, from)[edge];
            let end = depths(area, to)[edge];
            if start >= 0.0 {
                kept.push(from);
            }
            if (start >= 0.0) != (end >= 0.0) {
                kept.push(between(from, to, start / (start - end)));
            }
        }
        points = kept;
    }
    points
}

/// The stretches of an open path that lie within `area`.
pub(super) fn polyline(points: Vec<Point>, area: Rect) -> Vec<Vec<Point>> {
    if points.iter().all(|&point| area.contains(point)) {
        return vec![points];
    }
    let mut stretches: Vec<Vec<Point>> = Vec::new();
    for pair in points.windows(2) {
        let Some((from, to)) = segment(pair[0], pair[1], area) else { continue };
        match stretches.last_mut() {
            Some(stretch) if stretch.last() == Some(&from) => stretch.push(to),
            _ => stretches.push(vec![from, to]),
        }
    }
    stretches
}

fn segment(from: Point, to: Point, area: Rect) -> Option<(Point, Point)> {
    let mut enters = 0.0f64;
    let mut leaves = 1.0f64;
    for (start, end) in depths(area, from).into_iter().zip(depths(area, to)) {
        match (start >= 0.0, end >= 0.0) {
            (false, false) => return None,
            (false, true) => enters = enters.max(start / (start - end)),
            (true, false) => leaves = leaves.min(start / (start - end)),
            (true, true) => {}
        }
    }
    let end = if leaves < 1.0 { between(from, to, leaves) } else { to };
    (enters < leaves).then(|| (between(from, to, enters), end))
}

#[cfg(test)]
mod tests {
    use super::*;

    const AREA: Rect = Rect::new(0.0, 0.0, 8.0, 8.0);

    #[test]
    fn a_path_that_leaves_and_returns_is_cut_in_two() {
        let points = |list: &[(f64, f64)]| list.iter().map(|&(x, y)| Point::new(x, y)).collect();
        let path: Vec<_> = points(&[(1.0, 1.0), (4.0, 1.0), (12.0, 1.0), (12.0, 5.0), (4.0, 5.0)]);
        let expected =
            [points(&[(1.0, 1.0), (4.0, 1.0), (8.0, 1.0)]), points(&[(8.0, 5.0), (4.0, 5.0)])];
        assert_eq!(polyline(path, AREA), expected);
    }

    #[test]
    fn a_vast_polygon_becomes_the_area() {
        let clipped = polygon(AREA.grown(1e9).corners().to_vec(), AREA);
        assert_eq!(Rect::around(clipped).map(|around| around.map(f64::round)), Some(AREA));
    }
}
