//! The codes of one row, read into changes. Names such as `a0` and `b1` are those of T.4.

use crate::bit_reader::{Bits, Source};
use crate::changes::{Changes, LEAD, TRAIL};
use crate::codes::{HORIZONTAL, PASS, RunEntry, VerticalEntry};

/// How the codes of a row turned out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// They fill the row exactly.
    Regular,
    /// They fill the row, in a way that not every decoder takes, such as with empty runs.
    Irregular,
    /// They are no codes, or pass the end of the row. What is left of the row is white.
    Broken,
}

/// Reads the row at bit `start` into `row`: in two dimensions if there is a row `above`.
/// Returns the position after the last code too.
#[inline]
pub(crate) fn read_row(
    source: &mut Source<'_>,
    start: u64,
    above: Option<&Changes>,
    row: &mut Changes,
) -> (Outcome, u64) {
    loop {
        let width = row.width();
        let read = match above {
            Some(above) => read_2d(source, start, above, row.slots_mut()),
            None => read_1d(source, start, width, row.slots_mut()),
        };
        if let Some(Read { outcome, end, position }) = read {
            row.close(end, outcome != Outcome::Regular);
            return (outcome, position);
        }
        row.grow();
    }
}

struct Read {
    outcome: Outcome,
    /// The slot after the last change.
    end: usize,
    position: u64,
}

/// A row being read. The colour of the next run is the parity of `end`.
struct Progress<'a> {
    slots: &'a mut [i32],
    end: usize,
    outcome: Outcome,
}

impl<'a> Progress<'a> {
    fn new(slots: &'a mut [i32]) -> Self {
        Self { slots, end: LEAD, outcome: Outcome::Regular }
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.end + TRAIL <= self.slots.len()
    }

    #[inline(always)]
    fn push(&mut self, x: i32) {
        self.slots[self.end] = x;
        self.end += 1;
    }

    /// Pushes a change that may end an empty run.
    #[inline(always)]
    fn change_at(&mut self, x: i32) {
        if self.slots[self.end - 1] == x {
            self.outcome = Outcome::Irregular;
        }
        self.push(x);
    }

    #[inline(always)]
    fn finish(self, bits: &Bits<'_, '_>) -> Option<Read> {
        Some(Read { outcome: self.outcome, end: self.end, position: bits.position() })
    }

    /// Gives up, with white from `a0` on.
    #[inline(always)]
    fn fail(mut self, a0: i32, bits: &Bits<'_, '_>) -> Option<Read> {
        if self.end % 2 == 1 {
            self.change_at(a0);
        }
        self.outcome = Outcome::Broken;
        self.finish(bits)
    }
}

/// Reads a run that starts at `from`, and returns its end: more than `width` if it is broken.
/// Needs 26 bits in the buffer, and leaves it at most 13 shorter.
#[inline(always)]
pub(crate) fn read_run(bits: &mut Bits<'_, '_>, colour: usize, mut from: i32, width: i32) -> i32 {
    let mut entry = RunEntry::read(colour, bits.peek());
    loop {
        bits.consume(entry.len());
        from += entry.run();
        if entry.is_terminating() {
            return from;
        }
        if entry.len() == 0 || from > width {
            return width + 1;
        }
        entry = RunEntry::read(colour, bits.peek());
        bits.refill();
    }
}

/// `None` if there are too few slots.
#[inline(never)]
fn read_1d(source: &mut Source<'_>, start: u64, width: i32, slots: &mut [i32]) -> Option<Read> {
    let mut bits = source.bits_at(start);
    let mut row = Progress::new(slots);
    let mut a0 = 0;
    while row.has_room() {
        for colour in [0, 1] {
            let a1 = read_run(&mut bits, colour, a0, width);
            if a1 >= width {
                return if a1 == width { row.finish(&bits) } else { row.fail(a0, &bits) };
            }
            row.change_at(a1);
            a0 = a1;
        }
        bits.refill();
    }
    None
}

/// `None` if there are too few slots.
#[inline(never)]
fn read_2d(
    source: &mut Source<'_>,
    start: u64,
    above: &Changes,
    slots: &mut [i32],
) -> Option<Read> {
    /// How many changes straight below those above are taken in one step.
    const BATCH: usize = 8;
    // Below an empty run, the next change is not always the next b1.
    let batch_end = if above.has_empty_runs() { 1 } else { 1 << BATCH };
    let width = above.width();
    let above_end = above.end();
    let above = above.padded();
    let mut bits = source.bits_at(start);
    let mut row = Progress::new(slots);
    // `above[b]` is b1.
    let mut a0 = -1;
    let mut b = LEAD;
    while row.has_room() {
        // Each leading 1 repeats a change. Copying a whole batch spares a branch on how many do.
        let repeats = (!bits.peek() | batch_end).trailing_zeros() as usize;
        row.slots[row.end..][..BATCH].copy_from_slice(&above[b..b + BATCH]);
        let left = above_end.saturating_sub(b);
        // The 1 after the last change repeats the end of the row.
        if repeats > left {
            row.end += left;
            bits.consume(left as u32 + 1);
            return row.finish(&bits);
        }
        bits.consume(repeats as u32);
        row.end += repeats;
        b += repeats;
        a0 = std::hint::select_unpredictable(repeats > 0, above[b - 1], a0);

        let vertical = VerticalEntry::read(bits.peek());
        if vertical.len != 0 {
            bits.consume(vertical.len.into());
            let a1 = above[b] + i32::from(vertical.shift);
            if a0 < a1 && a1 < width {
                row.push(a1);
            } else if a1 == width {
                return row.finish(&bits);
            } else if a1 == a0 && a0 >= 0 {
                row.push(a1);
                row.outcome = Outcome::Irregular;
            } else {
                return row.fail(a0, &bits);
            }
            a0 = a1;
            // The colour has flipped, so b1 is the change before the old one or one after it.
            b = if above[b - 1] > a0 { b - 1 } else { b + 1 };
        } else if HORIZONTAL.begins(bits.peek()) {
            bits.consume(HORIZONTAL.len);
            let colour = row.end % 2;
            let a1 = read_run(&mut bits, colour, a0.max(0), width);
            if a1 > width {
                return row.fail(a0, &bits);
            }
            let a2 = read_run(&mut bits, colour ^ 1, a1, width);
            if a0 < a1 && a1 < a2 && a2 < width {
                row.push(a1);
                row.push(a2);
            } else {
                // The rare cases: an empty run, the end of the row, or a fault.
                if a0 == a1 {
                    row.outcome = Outcome::Irregular;
                }
                if a1 < width {
                    row.change_at(a1);
                }
                if a2 == width {
                    return row.finish(&bits);
                } else if a2 > width {
                    return if a1 < width { row.fail(a1, &bits) } else { row.fail(a0, &bits) };
                }
                row.change_at(a2);
            }
            a0 = a2;
        } else if PASS.begins(bits.peek()) {
            bits.consume(PASS.len);
            a0 = above[b + 1];
            b += 2;
            // T.6 never passes to the end of a row, but some writers do.
            if a0 == width {
                row.outcome = Outcome::Irregular;
                return row.finish(&bits);
            }
        } else {
            return row.fail(a0, &bits);
        }
        while above[b] <= a0 {
            b += 2;
        }
        bits.refill();
    }
    None
}
