//! A second, slow reading of a row that the fast loops gave up on. It knows two things more than they do: the
//! uncompressed mode, and where a row that is too long ends.

use crate::bit_reader::Source;
use crate::changes::Changes;
use crate::codes::{
    Code, HORIZONTAL, PASS, RunEntry, UNCOMPRESSED_1D, UNCOMPRESSED_2D, VerticalEntry,
};

/// A row whose codes are all valid.
pub(crate) struct OddRow {
    /// In order, and all within the row.
    pub(crate) changes: Vec<i32>,
    /// Whether the codes go past the end of the row, and were clipped.
    pub(crate) is_overlong: bool,
    /// The position after the last code.
    pub(crate) end: u64,
}

/// Reads the row at bit `start`: in two dimensions if there is a row `above`.
#[cold]
pub(crate) fn read_odd_row(
    source: &mut Source<'_>,
    start: u64,
    width: i32,
    above: Option<&Changes>,
) -> Option<OddRow> {
    let width = i64::from(width);
    let mut reader = Reader { source, position: start, width, a0: -1, changes: Vec::new() };
    while reader.a0 < width {
        match above {
            Some(above) => reader.read_mode(above.as_slice())?,
            None if reader.take(UNCOMPRESSED_1D) => reader.read_uncompressed()?,
            None => reader.read_run()?,
        }
    }
    let Reader { source, position, a0, changes, .. } = reader;
    (position <= source.end()).then_some(OddRow { changes, is_overlong: a0 > width, end: position })
}

struct Reader<'s, 'a> {
    source: &'s mut Source<'a>,
    position: u64,
    width: i64,
    a0: i64,
    /// Their number's parity is the colour at `a0`.
    changes: Vec<i32>,
}

impl Reader<'_, '_> {
    /// Passes `code` if it comes next.
    fn take(&mut self, code: Code) -> bool {
        let is_next = code.begins(self.source.peek(self.position));
        if is_next {
            self.position += u64::from(code.len);
        }
        is_next
    }

    fn colour(&self) -> usize {
        self.changes.len() % 2
    }

    fn change_at(&mut self, x: i64) {
        self.a0 = x;
        if x < self.width {
            self.changes.push(x as i32);
        }
    }

    fn read_run(&mut self) -> Option<()> {
        let run = self.run_of(self.colour())?;
        self.change_at(self.a0.max(0) + run);
        Some(())
    }

    fn run_of(&mut self, colour: usize) -> Option<i64> {
        let mut run = 0;
        loop {
            let entry = RunEntry::read(colour, self.source.peek(self.position));
            if entry.len() == 0 {
                return None;
            }
            self.position += u64::from(entry.len());
            run += i64::from(entry.run());
            if entry.is_terminating() {
                return Some(run);
            }
        }
    }

    fn read_mode(&mut self, above: &[i32]) -> Option<()> {
        let mut b = above.partition_point(|&x| i64::from(x) <= self.a0);
        if b % 2 != self.colour() {
            b += 1;
        }
        let [b1, b2] = [b, b + 1].map(|b| above.get(b).map_or(self.width, |&x| x.into()));

        let vertical = VerticalEntry::read(self.source.peek(self.position));
        if vertical.len != 0 {
            let a1 = b1 + i64::from(vertical.shift);
            if a1 < self.a0.max(0) {
                return None;
            }
            self.position += u64::from(vertical.len);
            self.change_at(a1);
        } else if self.take(HORIZONTAL) {
            // The second run is there even if the first has left the row.
            let colour = self.colour();
            for colour in [colour, colour ^ 1] {
                let run = self.run_of(colour)?;
                self.change_at(self.a0.max(0) + run);
            }
        } else if self.take(PASS) {
            self.a0 = b2;
        } else if self.take(UNCOMPRESSED_2D) {
            self.read_uncompressed()?;
        } else {
            return None;
        }
        Some(())
    }

    /// Table 5 of T.4. Each code is some zeros and a one. Up to four zeros stand for themselves, with the one as a
    /// black pixel; five are five white pixels; six to ten are up to four white pixels and the end of the mode.
    fn read_uncompressed(&mut self) -> Option<()> {
        self.a0 = self.a0.max(0);
        loop {
            let zeros = self.source.peek(self.position).trailing_zeros();
            self.position += u64::from(zeros) + 1;
            match zeros {
                0..=4 => {
                    self.paint(0, zeros);
                    self.paint(1, 1);
                }
                5 => self.paint(0, 5),
                6..=10 => {
                    self.paint(0, zeros - 6);
                    let next_colour = self.source.peek(self.position) as usize & 1;
                    self.position += 1;
                    self.turn(next_colour);
                    return Some(());
                }
                _ => return None,
            }
            if self.a0 > self.width {
                return None;
            }
        }
    }

    fn paint(&mut self, colour: usize, pixels: u32) {
        if pixels > 0 {
            self.turn(colour);
            self.a0 += i64::from(pixels);
        }
    }

    fn turn(&mut self, colour: usize) {
        if colour != self.colour() {
            self.change_at(self.a0);
        }
    }
}
