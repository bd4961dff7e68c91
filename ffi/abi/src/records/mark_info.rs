//! A mark's common fields, in one structure.

use std::ffi::CString;

use annokit::{Color, Link, Mark, Resolution, Timestamp};

use super::Page;
use super::prelude::*;
use crate::{Char16, MarkInfo};

/// A mark's strings in the forms that C reads.
#[derive(Clone)]
pub(super) struct LentStrings {
    text: LentString,
    author: LentString,
}

#[derive(Clone)]
struct LentString {
    utf8: CString,
    utf16: Vec<Char16>,
}

impl LentString {
    fn new(text: &str) -> Self {
        // A NUL would hide the rest.
        let text = text.replace('\0', "\u{FFFD}");
        let utf16 = text.encode_utf16().chain([0]).collect();
        Self { utf8: CString::new(text).unwrap_or_default(), utf16 }
    }
}

impl LentStrings {
    fn new(mark: &Mark) -> Self {
        let author = mark.author.as_deref().unwrap_or_default();
        Self { text: LentString::new(&mark.text), author: LentString::new(author) }
    }
}

impl Page {
    /// Its pointers lead into this page.
    pub(crate) fn mark_info(&self, index: usize) -> Result<MarkInfo> {
        let marks = &self.page.marks;
        let Some(mark) = marks.get(index) else {
            let message = format!("the page has {} marks, and none at index {index}", marks.len());
            return Err(Failure::new(E_ABSENT, message));
        };
        let lent = &self.lent.get_or_init(|| marks.iter().map(LentStrings::new).collect())[index];
        let seconds = |time: Option<Timestamp>| time.map_or(0.0, |time| time.unix_seconds() as f64);
        let color = |color: Option<Color>| in_c(color.unwrap_or(Color::BLACK));
        Ok(MarkInfo {
            size: 0,
            // A variant that has no constant yet is -1, as in a field.
            kind: in_c::<i64>(mark.kind)? as u32,
            flags: flags(mark, self.page.resolution),
            visibility: in_c::<i64>(mark.visibility)? as u32,
            bounds: in_c(mark.bounds)?,
            rotation: mark.rotation,
            line_width: mark.stroke.map_or(0.0, |stroke| stroke.width),
            created: seconds(mark.created),
            modified: seconds(mark.modified),
            line_color: color(mark.stroke.map(|stroke| stroke.color))?,
            fill_color: color(mark.effective_fill())?,
            text_color: color(mark.style.as_ref().map(|style| style.color))?,
            link_page: if let Some(Link::Page(number)) = mark.link { number } else { 0 },
            text: lent.text.utf8.as_ptr(),
            author: lent.author.utf8.as_ptr(),
            text16: lent.text.utf16.as_ptr(),
            author16: lent.author.utf16.as_ptr(),
        })
    }
}

fn in_c<T: Scalar>(value: impl Scalar) -> Result<T> {
    T::from_value(value.into_value())
}

fn flags(mark: &Mark, resolution: Resolution) -> u32 {
    let facts = [
        (INFO_HAS_LINE, mark.stroke.is_some()),
        (INFO_HAS_FILL, mark.effective_fill().is_some()),
        (INFO_HAS_LINK, mark.link.is_some()),
        (INFO_OPAQUE, mark.is_cover(resolution)),
        (INFO_RESTRICTED, mark.restricted),
    ];
    facts.into_iter().filter(|&(_, holds)| holds).map(|(flag, _)| flag).sum()
}
