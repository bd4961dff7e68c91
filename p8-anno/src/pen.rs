//! Fits a freehand line into the points that a pen may have.

use annokit_common::{Diagnostic, Point};

use crate::{Cell, Pen};

impl Pen {
    /// The most points that the specification allows.
    pub const MAX_POINTS: usize = 300;

    /// Drops the points that matter least until the rest fit, and says so. Both ends stay.
    pub(crate) fn simplify(&mut self) -> Option<Diagnostic> {
        let given = self.points.len();
        if given <= Self::MAX_POINTS {
            return None;
        }
        // Douglas and Peucker's method, splitting the worst span first so that it can stop at a count.
        let points = &self.points;
        let mut spans = vec![Span::new(points, 0, given - 1)];
        let error = loop {
            let (index, &worst) =
                spans.iter().enumerate().max_by(|a, b| a.1.error.total_cmp(&b.1.error))?;
            if worst.error == 0.0 || spans.len() + 1 == Self::MAX_POINTS {
                break worst.error;
            }
            spans[index] = Span::new(points, worst.first, worst.farthest);
            spans.insert(index + 1, Span::new(points, worst.farthest, worst.last));
        };
        self.points = spans
            .iter()
            .map(|span| span.first)
            .chain([given - 1])
            .map(|index| points[index])
            .collect();
        let message = format!(
            "a pen of {given} points was simplified to {}, which moves it by at most {error:.1} of the 256 cells across its box",
            self.points.len()
        );
        Some(Diagnostic::warning("p8-pen-simplified", message))
    }
}

/// A run of points that a straight line stands for.
#[derive(Clone, Copy)]
struct Span {
    first: usize,
    last: usize,
    farthest: usize,
    /// How far the farthest point is from the line, in cells.
    error: f64,
}

impl Span {
    fn new(points: &[Point<Cell>], first: usize, last: usize) -> Self {
        let at = |index: usize| points[index].map(|cell| f64::from(cell.0));
        let start = at(first);
        let end = at(last);
        let across = end.x - start.x;
        let down = end.y - start.y;
        let squared_length = (across * across + down * down).max(1.0);
        let squared_distance = |index: usize| {
            let x = at(index).x - start.x;
            let y = at(index).y - start.y;
            let along = ((x * across + y * down) / squared_length).clamp(0.0, 1.0);
            (x - along * across).powi(2) + (y - along * down).powi(2)
        };
        let worst = (first + 1..last)
            .map(|index| (index, squared_distance(index)))
            .max_by(|a, b| a.1.total_cmp(&b.1));
        let (farthest, squared_error) = worst.unwrap_or((first, 0.0));
        Self { first, last, farthest, error: squared_error.sqrt() }
    }
}
