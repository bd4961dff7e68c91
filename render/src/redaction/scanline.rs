//! Finds every pixel that a polygon touches, however slightly. A rasteriser would only weigh them.

use std::ops::Range;

use crate::geometry::{Area, Point, Rect, sides};

/// Lets an edge that is on a pixel boundary but for rounding stay there.
const ROUNDING: f64 = 1e-6;

/// The pixels of `0..count` that the stretch between two coordinates enters.
fn entered(one: f64, other: f64, count: u32) -> Range<u32> {
    let start = (one.min(other) + ROUNDING).floor();
    let end = (one.max(other) - ROUNDING).ceil();
    (start as u32).min(count)..(end as u32).min(count)
}

fn x_at((from, to): (Point, Point), y: f64) -> f64 {
    from.x + (to.x - from.x) * ((y - from.y) / (to.y - from.y)).clamp(0.0, 1.0)
}

/// Calls `visit` with rows and columns that together are all the pixels touched. Some are visited twice.
pub(crate) fn spans(
    polygon: &[Point],
    (width, height): (u32, u32),
    mut visit: impl FnMut(u32, Range<u32>),
) {
    let mut visit = |y, columns: Range<u32>| {
        if !columns.is_empty() {
            visit(y, columns);
        }
    };
    // A pixel is touched if a side passes through it...
    for side @ (from, to) in sides(polygon) {
        for y in entered(from.y, to.y, height) {
            let (one, other) = if from.y == to.y {
                (from.x, to.x)
            } else {
                (x_at(side, y.into()), x_at(side, f64::from(y) + 1.0))
            };
            visit(y, entered(one, other, width));
        }
    }

    // ...or else if its centre is inside.
    let Some(around) = Rect::around(polygon.iter().copied()) else { return };
    let top = |(from, to): &(Point, Point)| from.y.min(to.y);
    let mut waiting: Vec<_> = sides(polygon).collect();
    waiting.sort_by(|one, other| top(other).total_cmp(&top(one)));
    let mut active = Vec::new();
    let mut crossings = Vec::new();
    for y in entered(around.top, around.bottom, height) {
        let middle = f64::from(y) + 0.5;
        while let Some(side) = waiting.pop_if(|side| top(side) <= middle) {
            active.push(side);
        }
        active.retain(|(from, to)| from.y.max(to.y) > middle);
        crossings.clear();
        crossings.extend(active.iter().map(|&side| (x_at(side, middle), side.0.y < side.1.y)));
        crossings.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
        let mut winding = 0i64;
        for pair in crossings.windows(2) {
            winding += if pair[0].1 { 1 } else { -1 };
            if winding != 0 {
                visit(y, entered(pair[0].0, pair[1].0, width));
            }
        }
    }
}

/// What erasing the polygon costs, in the time it takes to blend one pixel.
pub(crate) fn work(polygon: &[Point], (width, height): (u32, u32)) -> f64 {
    let canvas = Rect::new(0.0, 0.0, width.into(), height.into());
    let around =
        Rect::around(polygon.iter().copied()).and_then(|around| around.intersection(canvas));
    let side = |(from, to): (Point, Point)| {
        32.0 * entered(from.y, to.y, height).len() as f64
            + entered(from.x, to.x, width).len() as f64 / 8.0
    };
    sides(polygon).map(side).sum::<f64>() + around.map_or(0.0, |around| around.size() / 8.0)
}
