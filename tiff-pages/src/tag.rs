use std::borrow::Cow;
use std::fmt;

use annokit_common::{Error, Limit, Result};

use crate::directory::Entry;
use crate::format::kind;
use crate::source::span_len;
use crate::tags::{self, FIRST_PRIVATE, Role};
use crate::{Page, regions};

/// One tag of a [`Page`]: where its value lies, and a way to read it.
#[derive(Clone, Copy)]
pub struct Tag<'p, 't> {
    pub(crate) page: &'p Page<'t>,
    pub(crate) entry: Entry,
}

impl<'t> Tag<'_, 't> {
    /// The tag's number.
    pub fn id(&self) -> u16 {
        self.entry.id
    }

    /// TIFF's number for the type of its values: 1 for BYTE, 7 for UNDEFINED, and so on.
    pub fn field_type(&self) -> u16 {
        self.entry.kind
    }

    /// Where the value starts in the file. Pages that share a value have the same offset.
    pub fn offset(&self) -> u64 {
        self.entry.offset
    }

    /// The value's length in bytes, as the directory states it.
    pub fn len(&self) -> u64 {
        self.entry.len()
    }

    /// Whether the value has no bytes.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the file ends before the value does.
    pub fn is_cut(&self) -> bool {
        self.entry.span().end > self.page.directory.tiff.file_len()
    }

    /// The value as it is stored, borrowed if the file is in memory. Fails if it [is cut](Self::is_cut).
    ///
    /// Reading counts against [`Limit::Expansion`] once for each page, so read a value that many pages share from
    /// only one of them.
    pub fn bytes(&self) -> Result<Cow<'t, [u8]>> {
        self.page.placed(self.page.directory.check_present(self.entry))?;
        self.bytes_present()
    }

    /// As much of the value as the file holds.
    pub fn bytes_present(&self) -> Result<Cow<'t, [u8]>> {
        let tiff = self.page.directory.tiff;
        let span = tiff.source.clip(self.offset(), self.len());
        let read = || {
            tiff.limits.check(Limit::Size, span_len(&span))?;
            tiff.charge(self.page.number, self.id(), span_len(&span))?;
            self.page.directory.read_span_to_keep(span)
        };
        let place = |error: Error| {
            error.context(format_args!("tag {}", self.id())).at_offset(self.offset())
        };
        self.page.placed(read().map_err(place))
    }

    /// The value as far as it is the tag's own: without what lies in another part of the file, or past its end.
    #[doc(hidden)]
    pub fn own_bytes(&self) -> Result<Cow<'t, [u8]>> {
        self.own_part()?.bytes_present()
    }

    /// The value, if it is one number of any type.
    pub fn number(&self) -> Option<f64> {
        self.page.directory.numbers(self.id()).map(|[value]| value)
    }

    /// A name for people, if the tag holds something that is neither the page's coding nor a standard description.
    #[doc(hidden)]
    pub fn foreign_name(&self) -> Option<String> {
        // Sub-images are accounted for as images.
        if tags::role(self.id()) != Role::Foreign || self.id() == tags::SUB_IFDS {
            return None;
        }
        Some(match tags::well_known_name(self.id()) {
            Some(name) => format!("TIFF tag {} ({name})", self.id()),
            None => format!("TIFF tag {}", self.id()),
        })
    }

    /// The tag without those of its values that lie in another part of the file, or past its end.
    pub(crate) fn own_part(self) -> Result<Self> {
        /// So few bytes tell nothing, and a resolution must not be lost because a strip's length covers it.
        const HARMLESS: u64 = 8;
        let tiff = self.page.directory.tiff;
        let offset = self.offset();
        if self.len() <= HARMLESS && !self.is_cut() {
            return Ok(self);
        }
        let end = if regions::is_in_data(tiff, offset)? {
            0
        } else {
            regions::next_landmark(tiff, offset)?
        };
        let room = end.saturating_sub(offset);
        let count = self.entry.count.min(room / kind::size(self.entry.kind) as u64);
        Ok(Self { entry: Entry { count, ..self.entry }, ..self })
    }
}

impl fmt::Debug for Tag<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Tag({}, {} bytes at {})", self.id(), self.len(), self.offset())
    }
}

/// Fails unless callers may set or remove this tag.
pub(crate) fn check_private(id: u16) -> Result<()> {
    if id >= FIRST_PRIVATE {
        return Ok(());
    }
    Err(Error::invalid_argument(format!("expected a private tag, from {FIRST_PRIVATE}, not {id}")))
}

/// Fails unless callers may give this tag this value.
pub(crate) fn check_private_value(id: u16, value: &[u8]) -> Result<()> {
    if value.is_empty() {
        return Err(Error::invalid_argument(format!("tag {id} needs at least one byte")));
    }
    check_private(id)
}
