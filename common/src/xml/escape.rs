//! Text that stays text in XML and HTML.
//!
//! quick-xml's own escaper does not do: it passes control characters, which make a file ill-formed, and tabs and
//! line feeds, which a reader turns into spaces in an attribute.

use std::fmt;

/// Whether XML 1.0 can hold the character at all, even as a reference.
pub fn is_char(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// The first character that XML 1.0 has no way to hold.
pub fn forbidden_char(text: &str) -> Option<char> {
    text.chars().find(|&character| !is_char(character))
}

/// Displays text so that a reader gets the same text back. What XML cannot hold becomes U+FFFD.
///
/// A writer that must refuse or report such text asks [`forbidden_char`] first.
#[derive(Clone, Copy, Debug)]
pub struct Escaped<'a> {
    text: &'a str,
    place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Place {
    DoubleQuotes,
    SingleQuotes,
    Content,
}

impl<'a> Escaped<'a> {
    /// For an attribute in double quotes. It is safe between tags too, where it keeps the text on one line.
    pub fn new(text: &'a str) -> Self {
        Self { text, place: Place::DoubleQuotes }
    }

    /// For an attribute in single quotes.
    pub fn single_quoted(text: &'a str) -> Self {
        Self { text, place: Place::SingleQuotes }
    }

    /// For text between tags. Tabs and line feeds stay as they are.
    pub fn content(text: &'a str) -> Self {
        Self { text, place: Place::Content }
    }

    /// Appends the escaped text to `out`.
    pub fn push_to(self, out: &mut String) {
        // Writing to a string cannot fail.
        let _ = self.write(out);
    }

    fn write(self, out: &mut impl fmt::Write) -> fmt::Result {
        let mut written = 0;
        for (at, character) in self.text.char_indices() {
            if let Some(replacement) = self.replacement(character) {
                out.write_str(&self.text[written..at])?;
                out.write_str(replacement)?;
                written = at + character.len_utf8();
            }
        }
        out.write_str(&self.text[written..])
    }

    fn replacement(self, character: char) -> Option<&'static str> {
        match character {
            '&' => Some("&amp;"),
            '<' => Some("&lt;"),
            '>' => Some("&gt;"),
            '"' if self.place != Place::SingleQuotes => Some("&quot;"),
            '\'' if self.place != Place::DoubleQuotes => Some("&apos;"),
            '\t' if self.place != Place::Content => Some("&#9;"),
            '\n' if self.place != Place::Content => Some("&#10;"),
            // A reader turns a bare carriage return into a line feed, wherever it stands.
            '\r' => Some("&#13;"),
            _ if is_char(character) => None,
            _ => Some("\u{FFFD}"),
        }
    }
}

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_place_escapes_what_would_end_it_or_change_there() {
        let text = "<é&\"'\t\n\r\0\u{FFFF}>";
        for (escaped, expected) in [
            (Escaped::new(text), "&lt;é&amp;&quot;'&#9;&#10;&#13;\u{FFFD}\u{FFFD}&gt;"),
            (Escaped::single_quoted(text), "&lt;é&amp;\"&apos;&#9;&#10;&#13;\u{FFFD}\u{FFFD}&gt;"),
            (Escaped::content(text), "&lt;é&amp;&quot;&apos;\t\n&#13;\u{FFFD}\u{FFFD}&gt;"),
        ] {
            assert_eq!(escaped.to_string(), expected);
        }
        assert_eq!(forbidden_char(text), Some('\0'));
    }
}
