//! Links, which may lead only to the web, to an address for mail, or to a page of the same file.

use std::fmt::Write as _;

use pdf_writer::{Dict, Name, Ref, Str, TextStr};

use super::content::pdf_rect;
use crate::geometry::Rect;
use crate::report::Place;

#[derive(Clone, Debug)]
pub(super) enum Destination {
    Uri(String),
    /// By its number in the source.
    Page(u32),
}

#[derive(Debug)]
pub(super) struct LinkArea {
    pub(super) place: Place,
    pub(super) area: Rect,
    pub(super) flags: i32,
    pub(super) destination: Destination,
}

impl Destination {
    /// A PDF's URIs are ASCII. `None` for one too long for a string.
    pub(super) fn for_url(url: &str) -> Option<Self> {
        let mut uri = String::with_capacity(url.len());
        for byte in url.bytes() {
            if byte.is_ascii_graphic() {
                uri.push(byte.into());
            } else {
                write!(uri, "%{byte:02X}").ok()?;
            }
        }
        (uri.len() <= i16::MAX as usize).then_some(Self::Uri(uri))
    }
}

impl LinkArea {
    /// Without its `page`, a link to one leads nowhere and only names it.
    pub(super) fn write(&self, dict: &mut Dict<'_>, page: Option<Ref>) {
        dict.pair(Name(b"Type"), Name(b"Annot")).pair(Name(b"Subtype"), Name(b"Link"));
        dict.pair(Name(b"Rect"), pdf_rect(self.area)).pair(Name(b"F"), self.flags);
        dict.insert(Name(b"Border")).array().items([0; 3]);
        match (&self.destination, page) {
            (Destination::Uri(uri), _) => {
                let mut action = dict.insert(Name(b"A")).dict();
                action.pair(Name(b"S"), Name(b"URI")).pair(Name(b"URI"), Str(uri.as_bytes()));
            }
            (Destination::Page(_), Some(page)) => {
                dict.insert(Name(b"Dest")).array().item(page).item(Name(b"Fit"));
            }
            (Destination::Page(number), None) => {
                dict.pair(Name(b"Contents"), TextStr(&format!("Link: page {number}")));
            }
        }
    }
}
