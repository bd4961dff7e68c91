use annokit_common::{Diagnostic, Error};

use crate::fields::Slots;
use crate::property::Property;
use crate::xml::{ANNOTATION, PROPERTIES, Scanner, Tag, Token, forbidden_char, loose_tags};
use crate::{Class, Limits, PageNumber};

/// An annotation that could not be read, or the rest of a file that was cut short. It is written back as it was.
///
/// Two are equal if their source is.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Unreadable {
    source: String,
    line: u32,
    page: Option<u32>,
    class: Option<Class>,
    is_rest_of_file: bool,
    #[cfg_attr(feature = "serde", serde(serialize_with = "as_text"))]
    error: Error,
    code: &'static str,
}

impl Unreadable {
    pub(crate) fn new(source: &str, line: u32, error: Error, code: &'static str) -> Self {
        let (page, class) = salvage(source).unwrap_or_default();
        Self {
            source: source.trim().to_owned(),
            line,
            page,
            class,
            is_rest_of_file: false,
            error,
            code,
        }
    }

    /// Unless the file held just this annotation, any number of others may be lost with it.
    pub(crate) fn set_rest_of_file(&mut self, is_whole_file: bool) {
        self.is_rest_of_file = true;
        let starts = loose_tags(&self.source, ANNOTATION).filter(|tag| !tag.is_end).count();
        if !is_whole_file || starts > 1 {
            self.page = None;
            self.class = None;
        }
    }

    /// Why it could not be read, with the line and the attribute.
    pub fn error(&self) -> &Error {
        &self.error
    }

    /// The XML as it stood in the file.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The line on which it began, from 1.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// Its page, from 1. With `None`, it may concern any page.
    pub fn page(&self) -> Option<u32> {
        self.page
    }

    /// Its type, if that can be told.
    pub fn class(&self) -> Option<Class> {
        self.class
    }

    /// True unless it is known to be something else.
    pub fn may_be_redaction(&self) -> bool {
        self.class.is_none_or(Class::is_redaction)
    }

    /// Whether reading stopped here. In a list this stands for any number of annotations, and has no page or class.
    pub fn is_rest_of_file(&self) -> bool {
        self.is_rest_of_file
    }

    pub(crate) fn warning(&self) -> Diagnostic {
        let warning = self.error.clone().into_warning(self.code);
        match self.page {
            Some(page) => warning.on_page(page),
            None => warning,
        }
    }
}

impl PartialEq for Unreadable {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}

#[cfg(feature = "serde")]
fn as_text<S: serde::Serializer>(error: &Error, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(error)
}

/// The page and class, as far as the one `PropDesc` tag in `source` still proves them.
fn salvage(source: &str) -> Option<(Option<u32>, Option<Class>)> {
    // What was overwritten may have been the end of this annotation, others, and the start of the next.
    if forbidden_char(source).is_some() {
        return None;
    }
    let mut starts = loose_tags(source, PROPERTIES).filter(|tag| !tag.is_end);
    let found = starts.next()?;
    if starts.next().is_some() {
        return None;
    }
    let (tag, is_closed) = match Scanner::new(source, found.start, Limits::default()).next() {
        Ok(Token::Open(tag)) => (tag, true),
        _ => {
            let name = &source[found.start + 1..found.name_end];
            let content = &source[found.start + 1..];
            (Tag { name, content, is_empty: false }, false)
        }
    };
    let mut slots = Slots::new();
    // Only in a whole tag does the absence of an attribute mean anything.
    let is_whole = slots.fill(tag).is_ok() && is_closed;
    let number = |property| slots.value::<i32>(property).ok()?.or(is_whole.then_some(0));
    let page = number(Property::TiffPageNumber).and_then(|tiff_page| {
        PageNumber { element: number(Property::PageNumber).unwrap_or(0), tiff_page }.stated_number()
    });
    // Any proprietary annotation whose subclass is lost looks like a page rotation.
    let class = slots.class().ok().flatten().filter(|&class| class != Class::PageRotation);
    Some((page, class))
}
