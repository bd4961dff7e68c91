//! Cuts a ring that crosses or touches itself into rings that do not. All arithmetic is in whole numbers, and exact.
//!
//! A polygon library would give one shape with holes, but its output can grow as the square of the ring. These loops
//! may overlap, and are fewer than the ring's points.

use annokit_common::Point;

/// Pairs of edges that may be compared for each point. A traced cell takes a handful.
const WORK_PER_POINT: usize = 1000;

/// Simple rings that together cover all that `ring` does. None if it has no area, or is too tangled to be worth it.
pub(super) fn simple_rings(ring: &[Point]) -> Vec<Vec<Point>> {
    let mut work_left = WORK_PER_POINT * ring.len();
    let mut pending = vec![ring.to_vec()];
    let mut simple = Vec::new();
    while let Some(mut ring) = pending.pop() {
        ring.dedup();
        if ring.first() == ring.last() {
            ring.pop();
        }
        match search(&ring, &mut work_left) {
            Search::TooTangled => return Vec::new(),
            Search::Simple if has_area(&ring) => simple.push(ring),
            Search::Simple => {}
            // Both loops are shorter than the ring, so this ends.
            Search::Meeting { first, second, at } => {
                pending.push([&[at], &ring[first + 1..=second]].concat());
                pending.push([&ring[..=first], &[at], &ring[second + 1..]].concat());
            }
        }
    }
    simple
}

enum Search {
    Simple,
    /// Two edges that are not neighbours meet. Each is known by the point that it starts from.
    Meeting {
        first: usize,
        second: usize,
        at: Point,
    },
    TooTangled,
}

/// Goes through the edges from left to right, comparing each with those that begin before it ends.
fn search(ring: &[Point], work_left: &mut usize) -> Search {
    let edge = |index: usize| [ring[index], ring[(index + 1) % ring.len()]];
    let left = |index: usize| edge(index)[0].x.min(edge(index)[1].x);
    let right = |index: usize| edge(index)[0].x.max(edge(index)[1].x);
    let mut spend = |work: usize| {
        *work_left = work_left.saturating_sub(work);
        *work_left > 0
    };
    if !spend(ring.len()) {
        return Search::TooTangled;
    }
    let mut order: Vec<_> = (0..ring.len()).collect();
    order.sort_by_key(|&index| left(index));
    for (rank, &one) in order.iter().enumerate() {
        for &other in order[rank + 1..].iter().take_while(|&&other| left(other) <= right(one)) {
            if !spend(1) {
                return Search::TooTangled;
            }
            let first = one.min(other);
            let second = one.max(other);
            let are_neighbours = second - first == 1 || second - first == ring.len() - 1;
            if !are_neighbours && let Some(at) = meeting(edge(first), edge(second)) {
                return Search::Meeting { first, second, at };
            }
        }
    }
    Search::Simple
}

/// The pixel nearest to a point that both edges have.
fn meeting(one: [Point; 2], other: [Point; 2]) -> Option<Point> {
    for (edge, ends) in [(one, other), (other, one)] {
        if let Some(end) = ends.into_iter().find(|&end| lies_on(edge, end)) {
            return Some(end);
        }
    }
    let parts =
        |edge, [from, to]: [Point; 2]| side(edge, from).signum() * side(edge, to).signum() < 0;
    if !parts(one, other) || !parts(other, one) {
        return None;
    }
    let [from, to] = one;
    let share = side(other, from) as f64 / (side(other, from) - side(other, to)) as f64;
    let along = |from: i32, to: i32| {
        (f64::from(from) + (f64::from(to) - f64::from(from)) * share).round() as i32
    };
    Some(Point::new(along(from.x, to.x), along(from.y, to.y)))
}

/// Positive on one side of the edge, negative on the other, and 0 in line with it.
fn side([from, to]: [Point; 2], point: Point) -> i128 {
    let [from, to, point] = [from, to, point].map(|point| point.map(i128::from));
    (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x)
}

fn lies_on([from, to]: [Point; 2], point: Point) -> bool {
    let is_between = |a: i32, b: i32, value: i32| (a.min(b)..=a.max(b)).contains(&value);
    side([from, to], point) == 0
        && is_between(from.x, to.x, point.x)
        && is_between(from.y, to.y, point.y)
}

fn has_area(ring: &[Point]) -> bool {
    let [first, second, rest @ ..] = ring else { return false };
    rest.iter().any(|&point| side([*first, *second], point) != 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ring(points: &[(i32, i32)]) -> Vec<Point> {
        points.iter().map(|&(x, y)| Point::new(x, y)).collect()
    }

    #[test]
    fn a_figure_of_eight_is_two_triangles() {
        let loops = simple_rings(&ring(&[(0, 0), (10, 10), (10, 0), (0, 10)]));
        assert_eq!(loops, [ring(&[(0, 0), (5, 5), (0, 10)]), ring(&[(5, 5), (10, 10), (10, 0)])]);
    }

    #[test]
    fn a_simple_ring_stays_and_a_spike_or_a_line_goes() {
        let square = ring(&[(0, 0), (9, 0), (9, 9), (0, 9)]);
        assert_eq!(simple_rings(&square), std::slice::from_ref(&square));
        assert_eq!(
            simple_rings(&ring(&[(0, 0), (9, 0), (20, 0), (9, 0), (9, 9), (0, 9)])),
            [square]
        );
        assert!(simple_rings(&ring(&[(0, 0), (5, 5), (9, 9)])).is_empty());
    }
}
