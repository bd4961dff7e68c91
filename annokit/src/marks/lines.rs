use annokit_common::Location;

/// Turns byte offsets, given in rising order, into lines and columns in one pass over the text.
pub(crate) struct Lines<'a> {
    rest: &'a str,
    offset: usize,
    line: u32,
    column: u32,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { rest: text, offset: 0, line: 1, column: 1 }
    }

    pub(crate) fn locate(&mut self, offset: usize) -> Location {
        let advance = offset.saturating_sub(self.offset);
        let step = Location::in_text(self.rest, advance);
        if let (Some(rest), Some(line), Some(column)) =
            (self.rest.get(advance..), step.line, step.column)
        {
            self.column = if line == 1 { self.column.saturating_add(column - 1) } else { column };
            self.line = self.line.saturating_add(line - 1);
            self.rest = rest;
            self.offset += advance;
        }
        let mut location = Location::default();
        location.line = Some(self.line);
        location.column = Some(self.column);
        location
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_counting_from_the_start() {
        let text = "ab\r\né c\n\nd\re";
        let mut lines = Lines::new(text);
        for (offset, _) in text.char_indices() {
            assert_eq!(lines.locate(offset), Location::in_text(text, offset));
        }
    }
}
