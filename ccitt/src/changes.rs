//! A row as the places where its colour changes: the form between codes and pixels.

/// Slots before the first change, holding -1. An even number keeps changes to black at even indices.
pub(crate) const LEAD: usize = 2;
/// Slots after the last change, holding the width, so that looking ahead needs no test for the end.
pub(crate) const TRAIL: usize = 12;

/// The changes of one row: in order, and all less than the width. The row starts white.
pub(crate) struct Changes {
    slots: Vec<i32>,
    /// The index after the last change.
    end: usize,
    width: i32,
    /// Whether two changes may be equal. By T.4 such a pair is no change at all, but the writers that make empty runs
    /// code the next row against them, and libtiff reads it so.
    has_empty_runs: bool,
}

impl Changes {
    /// A white row. Room grows with the changes that are met, since a width alone justifies no memory.
    pub(crate) fn new(width: i32) -> Self {
        let slots = vec![-1; LEAD + (width as usize).min(256) + TRAIL];
        let mut changes = Self { slots, end: LEAD, width, has_empty_runs: false };
        changes.clear();
        changes
    }

    pub(crate) fn width(&self) -> i32 {
        self.width
    }

    pub(crate) fn end(&self) -> usize {
        self.end
    }

    pub(crate) fn has_empty_runs(&self) -> bool {
        self.has_empty_runs
    }

    pub(crate) fn as_slice(&self) -> &[i32] {
        &self.slots[LEAD..self.end]
    }

    /// The changes with their lead and trail.
    pub(crate) fn padded(&self) -> &[i32] {
        &self.slots[..self.end + TRAIL]
    }

    /// Room to write changes from index [`LEAD`] on, before calling [`close`](Self::close).
    pub(crate) fn slots_mut(&mut self) -> &mut [i32] {
        &mut self.slots
    }

    /// `N` slots from `index` on.
    #[inline(always)]
    pub(crate) fn room_at<const N: usize>(&mut self, index: usize) -> &mut [i32; N] {
        while self.slots.len() < index + N {
            self.grow();
        }
        &mut self.slots[index..index + N].as_chunks_mut().0[0]
    }

    #[cold]
    pub(crate) fn grow(&mut self) {
        self.slots.resize(self.slots.len() * 2, 0);
    }

    /// Ends the row before index `end`.
    #[inline]
    pub(crate) fn close(&mut self, end: usize, has_empty_runs: bool) {
        *self.room_at(end) = [self.width; TRAIL];
        self.end = end;
        self.has_empty_runs = has_empty_runs;
    }

    /// Becomes these changes, which may have empty runs.
    pub(crate) fn set(&mut self, changes: &[i32]) {
        let end = LEAD + changes.len();
        self.close(end, changes.windows(2).any(|pair| pair[0] == pair[1]));
        self.slots[LEAD..end].copy_from_slice(changes);
    }

    /// Makes the row white.
    pub(crate) fn clear(&mut self) {
        self.close(LEAD, false);
    }

    /// Becomes `other` without its empty runs.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        while self.slots.len() < other.slots.len() {
            self.grow();
        }
        if !other.has_empty_runs {
            self.slots[..other.end].copy_from_slice(&other.slots[..other.end]);
            return self.close(other.end, false);
        }
        let mut end = LEAD;
        for &x in other.as_slice() {
            self.slots[end] = x;
            // Two equal changes cancel.
            end = if self.slots[end - 1] == x { end - 1 } else { end + 1 };
        }
        self.close(end, false);
    }
}
