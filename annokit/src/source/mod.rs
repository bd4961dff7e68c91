//! What a document was opened from.

mod fax;
mod tiff;

pub(crate) use self::fax::FaxSource;
pub(crate) use self::tiff::TiffSource;
use crate::mark_set::MarkSet;

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "a document has one, and it is never moved about")]
pub(crate) enum Source {
    Tiff(TiffSource),
    Fax(FaxSource),
    /// Marks without their pages, and the bytes they were read from unless that was a folder.
    Marks(MarkSet, Option<Vec<u8>>),
    /// Kept as bytes, since a parsed scene borrows from them.
    Scene(Vec<u8>),
}
