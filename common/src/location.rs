use std::fmt;

/// Where in the input something was found. Every part is optional.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Location {
    /// The file's name, as the caller gave it.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub file: Option<String>,
    /// The page, from 1.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub page: Option<u32>,
    /// The mark's position in its list, from 1.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub mark: Option<u32>,
    /// The byte offset from the start of the data that was parsed.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub offset: Option<u64>,
    /// The line, from 1.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub line: Option<u32>,
    /// The column, in characters from 1.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub column: Option<u32>,
}

impl Location {
    /// The line and column of byte `offset` in `text`. CR, LF and CRLF each end a line.
    ///
    /// This scans the text before `offset`, so a caller with many places to report keeps a count of its own.
    pub fn in_text(text: &str, offset: usize) -> Self {
        let bytes = text.as_bytes();
        let mut line = 1u32;
        let mut column = 1u32;
        for (index, &byte) in bytes.iter().enumerate().take(offset) {
            let is_lone_return = byte == b'\r' && bytes.get(index + 1) != Some(&b'\n');
            if byte == b'\n' || is_lone_return {
                line = line.saturating_add(1);
                column = 1;
            } else if text.is_char_boundary(index) {
                column = column.saturating_add(1);
            }
        }
        Self { line: Some(line), column: Some(column), ..Self::default() }
    }

    /// Writes the location and a colon, or nothing if no part is known.
    pub(crate) fn write_prefix(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::default() { Ok(()) } else { write!(f, "{self}: ") }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        if let Some(file) = &self.file {
            f.write_str(file)?;
            separator = ", ";
        }
        let parts = [
            ("page", self.page.map(u64::from)),
            ("mark", self.mark.map(u64::from)),
            ("offset", self.offset),
            ("line", self.line.map(u64::from)),
            ("column", self.column.map(u64::from)),
        ];
        for (name, value) in parts {
            if let Some(value) = value {
                write!(f, "{separator}{name} {value}")?;
                separator = ", ";
            }
        }
        Ok(())
    }
}

/// The methods that place an error or a diagnostic, given the path to its location.
macro_rules! location_methods {
    ($($field:tt).+) => {
        /// Where it was found.
        pub fn location(&self) -> &Location {
            &self.$($field).+
        }

        /// Replaces the whole location.
        #[must_use]
        pub fn at(mut self, location: Location) -> Self {
            self.$($field).+ = location.into();
            self
        }

        /// Names the file, unless one is named already.
        #[must_use]
        pub fn in_file(mut self, name: impl Into<String>) -> Self {
            self.$($field).+.file.get_or_insert_with(|| name.into());
            self
        }

        /// Sets the page, counted from 1.
        #[must_use]
        pub fn on_page(mut self, number: u32) -> Self {
            self.$($field).+.page = Some(number);
            self
        }

        /// Sets the mark, counted from 1.
        #[must_use]
        pub fn on_mark(mut self, number: u32) -> Self {
            self.$($field).+.mark = Some(number);
            self
        }

        /// Sets the byte offset.
        #[must_use]
        pub fn at_offset(mut self, offset: u64) -> Self {
            self.$($field).+.offset = Some(offset);
            self
        }

        /// Sets the line and column, both counted from 1.
        #[must_use]
        pub fn at_line(mut self, line: u32, column: u32) -> Self {
            self.$($field).+.line = Some(line);
            self.$($field).+.column = Some(column);
            self
        }

        /// Turns an offset within embedded data into one within its container, where the data starts at `base`.
        #[must_use]
        pub fn offset_by(mut self, base: u64) -> Self {
            if let Some(offset) = &mut self.$($field).+.offset {
                *offset = offset.saturating_add(base);
            }
            self
        }
    };
}
pub(crate) use location_methods;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_gives_the_same_place() {
        for end in ["\n", "\r", "\r\n"] {
            let text = format!("a{end}b{end}é!");
            let place = Location::in_text(&text, text.len() - 1);
            assert_eq!(place.to_string(), "line 3, column 2", "{end:?}");
        }
    }
}
