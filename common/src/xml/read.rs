//! Names and errors from quick-xml.

use quick_xml::Reader;
use quick_xml::errors::{IllFormedError, SyntaxError};
use quick_xml::events::Event;
use quick_xml::events::attributes::AttrError;

use crate::{Error, ErrorKind};

/// A name's prefix with its colon, and the rest.
#[inline]
pub fn split_name(name: &str) -> (&str, &str) {
    let colon = name.bytes().position(|byte| byte == b':');
    name.split_at(colon.map_or(0, |colon| colon + 1))
}

/// The first element's name without its prefix. `start` may be only the start of a file, and end inside that tag.
pub fn root_name(start: &str) -> Option<&str> {
    // The reader would skip a byte-order mark without counting it.
    let start = start.trim_start_matches('\u{FEFF}');
    let mut reader = Reader::from_str(start);
    let tag = loop {
        let at = reader.buffer_position() as usize;
        match reader.read_event() {
            Ok(Event::Start(_) | Event::Empty(_)) | Err(_) => break start.get(at..)?,
            Ok(Event::Eof) => return None,
            Ok(_) => {}
        }
    };
    let ends_name = |character: char| character.is_ascii_whitespace() || "/>".contains(character);
    let name = tag.strip_prefix('<')?.split(ends_name).next()?;
    let is_element = !name.is_empty() && !name.starts_with(['!', '?']);
    is_element.then(|| split_name(name).1)
}

/// quick-xml's error as ours, which tells a file that ends early from one that is malformed.
#[cold]
pub fn syntax_error(error: &quick_xml::Error) -> Error {
    const LONGEST_MESSAGE: usize = 200;
    let kind = match error {
        quick_xml::Error::Syntax(SyntaxError::InvalidBangMarkup) => ErrorKind::Malformed,
        // Every other fault of syntax is something that was opened and never closed.
        quick_xml::Error::Syntax(_)
        | quick_xml::Error::IllFormed(IllFormedError::UnclosedReference) => ErrorKind::Truncated,
        _ => ErrorKind::Malformed,
    };
    // The message may quote the input at any length.
    let message = error.to_string();
    let printable = message.chars().filter(|character| !character.is_control());
    Error::new(kind, printable.take(LONGEST_MESSAGE).collect::<String>())
}

/// Where an attribute goes wrong, counted from the start of its element's name.
pub fn attribute_error_offset(error: &AttrError) -> usize {
    match *error {
        AttrError::ExpectedEq(offset)
        | AttrError::ExpectedValue(offset)
        | AttrError::UnquotedValue(offset)
        | AttrError::ExpectedQuote(offset, _)
        | AttrError::Duplicated(offset, _) => offset,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_root_is_found_in_the_start_of_a_file() {
        assert_eq!(root_name("<?xml version='1.0'?>\n<!-- <a> --><x:b c='d'/>"), Some("b"));
        assert_eq!(root_name("\u{FEFF}<X3D profile='Imm"), Some("X3D"));
        assert_eq!(root_name("<!-- <a>"), None);
        assert_eq!(root_name("plain text"), None);
    }
}
