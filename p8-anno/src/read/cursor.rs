use annokit_common::Location;

/// A line and column that only move forward, so that placing every annotation costs one pass over the text.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    /// How far the columns of the current line have been counted, and the column there.
    counted: (usize, usize),
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1, counted: (0, 1) }
    }

    /// Moves to `offset` and returns its line.
    pub(super) fn line_at(&mut self, offset: usize) -> u32 {
        let passed = self.text.as_bytes().get(self.offset..offset).unwrap_or_default();
        if let Some(last) = memchr::memrchr(b'\n', passed) {
            self.line += memchr::memchr_iter(b'\n', passed).count();
            self.counted = (self.offset + last + 1, 1);
        }
        self.offset += passed.len();
        self.line.try_into().unwrap_or(u32::MAX)
    }

    /// Moves to `offset` and returns its line and column.
    pub(super) fn location_at(&mut self, offset: usize) -> Location {
        let mut location = Location::default();
        location.line = Some(self.line_at(offset));
        let (from, column) = self.counted;
        let column = column + self.text.get(from..self.offset).map_or(0, |run| run.chars().count());
        self.counted = (self.offset, column);
        location.column = Some(column.try_into().unwrap_or(u32::MAX));
        location
    }
}
