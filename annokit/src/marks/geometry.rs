//! Moving marks between coordinate spaces, and onto whole pixels.

use annokit_common::{Orientation, Point, Rect, Resolution};
use annokit_model::{Kind, LineEnd, Mark};

/// The resolution by which a length with no direction, such as a line's width, is measured.
pub(crate) fn mean_dpi(resolution: Resolution) -> f64 {
    (resolution.x() * resolution.y()).sqrt()
}

/// Drops the noise that multiplying leaves in the last digits, so that 1.52 inches at 200 dpi is 304.
pub(crate) fn tidy(value: f64) -> f64 {
    (value * 1e3).round() / 1e3 + 0.0
}

/// Scales a mark's positions and lengths, then moves it down.
pub(crate) fn transform(mark: &mut Mark, scale_x: f64, scale_y: f64, down: f64) {
    let x = |x: f64| tidy(x * scale_x);
    let y = |y: f64| tidy(y * scale_y + down);
    let length = |length: f64| tidy(length * (scale_x * scale_y).abs().sqrt());
    let Rect { left, top, right, bottom } = mark.bounds;
    mark.bounds = Rect::new(x(left), y(top), x(right), y(bottom)).normalized();
    for point in mark.paths.iter_mut().flatten() {
        *point = Point::new(x(point.x), y(point.y));
    }
    if let Some(stroke) = &mut mark.stroke {
        stroke.width = length(stroke.width);
        for end in [&mut stroke.start, &mut stroke.end] {
            if let LineEnd::Arrow(size) = end {
                *size = length(*size);
            }
        }
    }
}

/// The nearest whole pixel, held to what 32 bits can say.
pub(crate) fn nearest(value: f64) -> i32 {
    value.round() as i32
}

/// The whole pixels that `rect` touches, so that a redaction never shrinks.
pub(crate) fn covering(rect: Rect<f64>) -> Rect {
    Rect::new(rect.left.floor(), rect.top.floor(), rect.right.ceil(), rect.bottom.ceil())
        .map(|edge| edge as i32)
}

/// The box round all that a mark's shape and line reach of its page, unless that has no area.
pub(crate) fn reach_on_page(mark: &Mark, page: &annokit_model::Page) -> Option<Rect<f64>> {
    let around = Rect::around(mark.outline(page.resolution).into_iter().flatten())?;
    // A line is centred on a path, and lies inside a box.
    let line = mark.stroke.filter(|_| !mark.paths.is_empty());
    let inches = line.map_or(0.0, |line| line.width / 2.0) / mean_dpi(page.resolution);
    let across = inches * page.resolution.x();
    let down = inches * page.resolution.y();
    let area = Rect::new(
        (around.left - across).max(0.0),
        (around.top - down).max(0.0),
        (around.right + across).min(page.width.into()),
        (around.bottom + down).min(page.height.into()),
    );
    (area.width() > 0.0 && area.height() > 0.0).then_some(area)
}

/// Whether two boxes share some area.
pub(crate) fn meet(a: &Rect<f64>, b: &Rect<f64>) -> bool {
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
}

/// The mark's line as open runs of points, for formats that have no closed shape, cross or arrowhead to offer.
/// Also says whether arrowheads were traced into them.
pub(crate) fn open_paths(mark: &Mark, resolution: Resolution) -> (Vec<Vec<Point<f64>>>, bool) {
    const CROSS_ARM_INCHES: f64 = 0.04;
    if mark.kind == Kind::Point {
        let Point { x, y } = mark.bounds.center();
        let across = CROSS_ARM_INCHES * resolution.x();
        let down = CROSS_ARM_INCHES * resolution.y();
        let cross = [(x - across, y), (x + across, y), (x, y), (x, y - down), (x, y + down)];
        return (vec![cross.map(|(x, y)| Point::new(x, y)).to_vec()], false);
    }
    let mut paths = mark.outline(resolution);
    let mut has_arrows = false;
    paths.retain(|path| !path.is_empty());
    let stroke = mark.stroke.unwrap_or_default();
    for path in &mut paths {
        if !matches!(mark.kind, Kind::Line | Kind::Polyline | Kind::Ink) {
            path.push(path[0]);
            continue;
        }
        // The end first and then, reversed, the start; two reversals leave the order as it was.
        let heads = [
            (stroke.end, path.iter().rev().take(2).copied().collect::<Vec<_>>()),
            (stroke.start, path.iter().take(2).copied().collect()),
        ];
        for (end, last_two) in heads {
            if let [tip, tail] = last_two[..]
                && let Some([barb, tip, other_barb]) = end.triangle(tail, tip)
            {
                path.extend([barb, other_barb, tip]);
                has_arrows = true;
            }
            path.reverse();
        }
    }
    (paths, has_arrows)
}

/// The mark's box on the page, and its anticlockwise quarter turns, with its rotation rounded to a right angle.
pub(crate) fn squared(mark: &Mark, resolution: Resolution) -> (Rect<f64>, u8) {
    let turns = (mark.rotation / 90.0).round().rem_euclid(4.0) as u8;
    (if turns % 2 == 1 { quarter_turned(mark.bounds, resolution) } else { mark.bounds }, turns)
}

/// `bounds` after a quarter turn about its centre, as measured on paper.
pub(crate) fn quarter_turned(bounds: Rect<f64>, resolution: Resolution) -> Rect<f64> {
    let Point { x, y } = bounds.center();
    let aspect = resolution.x() / resolution.y();
    let across = bounds.height() * aspect / 2.0;
    let down = bounds.width() / aspect / 2.0;
    Rect::new(x - across, y - down, x + across, y + down)
}

/// `orientation` followed by anticlockwise quarter turns.
pub(crate) fn turned(orientation: Orientation, quarter_turns: u8) -> Orientation {
    use Orientation::*;
    let rings = [
        [Upright, Rotate270, Rotate180, Rotate90],
        [Mirror, MirrorRotate270, MirrorRotate180, MirrorRotate90],
    ];
    let after = |ring: &[Orientation; 4]| {
        Some(
            ring[(ring.iter().position(|&at| at == orientation)? + usize::from(quarter_turns)) % 4],
        )
    };
    rings.iter().find_map(after).unwrap_or(orientation)
}

#[cfg(test)]
mod tests {
    use annokit_common::{Bitmap, Color, PixelFormat};
    use annokit_model::Stroke;

    use super::*;

    #[test]
    fn turning_an_orientation_turns_the_pixels() {
        let stored = Bitmap::from_data(3, 2, PixelFormat::Gray8, b"abcdef".to_vec()).unwrap();
        for orientation in Orientation::ALL {
            let expected = stored.clone().oriented(orientation).oriented(Orientation::Rotate270);
            assert_eq!(
                stored.clone().oriented(turned(orientation, 1)),
                expected,
                "{orientation:?}"
            );
        }
    }

    #[test]
    fn arrowheads_are_traced_at_both_ends() {
        let mut line =
            Mark::along(Kind::Line, vec![vec![Point::new(0.0, 0.0), Point::new(100.0, 0.0)]]);
        let stroke = line.stroke.insert(Stroke::new(Color::BLACK, 1.0));
        stroke.start = LineEnd::Arrow(20.0);
        stroke.end = LineEnd::Arrow(10.0);
        let traced: Vec<_> =
            open_paths(&line, Resolution::ASSUMED).0[0].iter().map(|point| point.x).collect();
        assert_eq!(traced, [0.0, 20.0, 20.0, 0.0, 100.0, 90.0, 90.0, 100.0]);
    }
}
