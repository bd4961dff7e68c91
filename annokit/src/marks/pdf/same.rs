//! Finds a mark among those that a page already has.

use std::collections::BTreeMap;

use annokit_common::Point;
use annokit_model::Mark;

/// How far, in pixels, writing a mark and reading it back may move it.
const TOLERANCE: f64 = 1.0;

/// Marks, each of which can be claimed once.
pub(crate) struct Lookalikes<'a> {
    /// Each with its index, by the whole pixels of its top left corner, latest first.
    waiting: BTreeMap<(i64, i64), Vec<(usize, &'a Mark)>>,
}

impl<'a> Lookalikes<'a> {
    pub(crate) fn new(marks: impl DoubleEndedIterator<Item = (usize, &'a Mark)>) -> Self {
        let mut waiting: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, mark) in marks.rev() {
            waiting.entry(corner(mark)).or_default().push((index, mark));
        }
        Self { waiting }
    }

    /// The index of a mark that is equal to this one.
    pub(crate) fn claim_equal(&mut self, mark: &Mark) -> Option<usize> {
        self.claim_at(corner(mark), |other| other == mark)
    }

    /// The index of a mark that this one would be, had it been written and read back.
    pub(crate) fn claim_similar(&mut self, mark: &Mark) -> Option<usize> {
        let (x, y) = corner(mark);
        let steps = [0, -1, 1];
        let around = steps.iter().flat_map(|&across| {
            steps.map(|down| (x.saturating_add(across), y.saturating_add(down)))
        });
        around.into_iter().find_map(|place| self.claim_at(place, |other| is_similar(mark, other)))
    }

    fn claim_at(&mut self, place: (i64, i64), is_wanted: impl Fn(&Mark) -> bool) -> Option<usize> {
        let marks = self.waiting.get_mut(&place)?;
        let position = marks.iter().rposition(|(_, other)| is_wanted(other))?;
        Some(marks.remove(position).0)
    }
}

fn corner(mark: &Mark) -> (i64, i64) {
    (mark.bounds.left.floor() as i64, mark.bounds.top.floor() as i64)
}

fn is_similar(one: &Mark, other: &Mark) -> bool {
    let is_near = |one: &[Point<f64>], other: &[Point<f64>]| {
        let is_close =
            |(a, b): (&Point<f64>, &Point<f64>)| (a.x - b.x).hypot(a.y - b.y) <= TOLERANCE;
        one.len() == other.len() && one.iter().zip(other).all(is_close)
    };
    let turn = (one.rotation - other.rotation).rem_euclid(360.0);
    // The corners of a highlight come back in another order.
    let is_in_same_place = is_near(&one.bounds.corners(), &other.bounds.corners())
        && turn.min(360.0 - turn) < 0.1
        && one.paths.len().max(1) == other.paths.len().max(1)
        && one
            .paths
            .iter()
            .zip(&other.paths)
            .all(|(one, other)| is_near(one, other) || has_same_corners(one, other));
    let colors = |mark: &Mark| {
        let line = mark.stroke.or(mark.kind.needs_path().then(Default::default));
        let letters = mark.style.clone().unwrap_or_default().color;
        (
            mark.effective_fill(),
            line.map(|line| line.color),
            mark.kind.draws_text().then_some(letters),
        )
    };
    let says_the_same = one.text == other.text
        && one.author == other.author
        && one.state == other.state
        && (one.id == other.id || one.id.is_none());
    one.kind == other.kind
        && is_in_same_place
        && says_the_same
        && colors(one) == colors(other)
        && has_same_picture(one, other)
}

fn has_same_corners(one: &[Point<f64>], other: &[Point<f64>]) -> bool {
    let is_in_other =
        |a: &Point<f64>| other.iter().any(|b| (a.x - b.x).hypot(a.y - b.y) <= TOLERANCE);
    one.len() == 4 && other.len() == 4 && one.iter().all(is_in_other)
}

/// A picture comes back in the smallest format that holds it, so pixels are compared by their colours.
fn has_same_picture(one: &Mark, other: &Mark) -> bool {
    let bitmap = |mark: &Mark| mark.picture.as_ref().and_then(|picture| picture.bitmap.clone());
    let (one, other) = match (bitmap(one), bitmap(other)) {
        (Some(one), Some(other)) => (one, other),
        (one, other) => return one.is_none() && other.is_none(),
    };
    let is_same_pixel = |x, y| match (one.rgba(x, y), other.rgba(x, y)) {
        // What is see-through has been multiplied by its opacity, and divided again.
        (Some(a), Some(b)) if a[3] < u8::MAX => a[3] == b[3] || b[3] == u8::MAX,
        (Some(a), Some(b)) => a.iter().zip(b).all(|(a, b)| a.abs_diff(b) <= 2),
        _ => false,
    };
    (one.width(), one.height()) == (other.width(), other.height())
        && (0..one.height()).all(|y| (0..one.width()).all(|x| is_same_pixel(x, y)))
}
