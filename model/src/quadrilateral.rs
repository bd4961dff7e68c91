use crate::Point;

/// The corners of a ring of four as PDF's and XFDF's viewers take them: upper left, upper right, lower left, lower right.
///
/// A viewer rounds off the ends of a highlight by its height. In any other order, it takes a long side for that.
#[doc(hidden)]
pub fn upper_edge_first(mut ring: [Point<f64>; 4]) -> [Point<f64>; 4] {
    let [a, b, c, d] = ring;
    // The cross product of the diagonals. With y downwards, it is positive if the ring runs clockwise.
    let winding = (c.x - a.x) * (d.y - b.y) - (c.y - a.y) * (d.x - b.x);
    if winding < 0.0 {
        ring.reverse();
    }
    // Going clockwise, the upper edge is the one that leads farthest to the right.
    let rightwards = |edge: usize| ring[(edge + 1) % 4].x - ring[edge].x;
    let upper = (0..4).max_by(|&one, &other| rightwards(one).total_cmp(&rightwards(other)));
    ring.rotate_left(upper.unwrap_or(0));
    let [upper_left, upper_right, lower_right, lower_left] = ring;
    [upper_left, upper_right, lower_left, lower_right]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rect;

    #[test]
    fn every_start_and_direction_gives_the_same_order() {
        let mut ring = Rect::new(20.0, 80.0, 300.0, 110.0).corners();
        let expected = [(20.0, 80.0), (300.0, 80.0), (20.0, 110.0), (300.0, 110.0)];
        for _ in 0..2 {
            for _ in 0..4 {
                assert_eq!(upper_edge_first(ring), expected.map(|(x, y)| Point::new(x, y)));
                ring.rotate_left(1);
            }
            ring.reverse();
        }
    }
}
