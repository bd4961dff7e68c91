#![doc = include_str!("../README.md")]

mod attachments;
mod builder;
mod flag;
mod item;
mod parse;
#[cfg(feature = "serde")]
mod serde_impls;
mod settings;
#[cfg(feature = "tiff")]
mod tiff_crate;
mod validate;
mod wire;

pub use annokit_common::{
    Diagnostic, Error, ErrorKind, Guid, Limit, Limits, Location, Point, Rect, Result, Severity,
};
pub use attachments::Attachments;
pub use builder::AttachmentsBuilder;
pub use flag::Flag;
pub use item::{Item, ItemKind};
pub use parse::ParseOptions;
pub use settings::{Levels, Settings};
#[cfg(feature = "tiff")]
pub use tiff_crate::TiffEntry;
pub use validate::ValidateOptions;
pub use wire::ByteOrder;

/// The number of the TIFF tag that holds the list. It is also the list's signature.
pub const TIFF_TAG: u16 = 33825;
