#![doc = include_str!("../README.md")]

mod chunks;
mod directory;
mod edit;
mod encode;
mod fields;
mod format;
mod layout;
mod new_page;
mod page;
mod regions;
mod source;
mod tag;
mod tags;
mod tiff;
mod writer;

pub use annokit_common::{
    Bitmap, Color, Diagnostic, Error, ErrorKind, Limit, Limits, Location, Orientation, PixelFormat,
    Resolution, Result, Severity,
};
pub use edit::Editor;
pub use new_page::NewPage;
pub use page::Page;
pub use tag::Tag;
pub use tiff::{ParseOptions, Tiff, is_tiff};
pub use writer::{WriteOptions, Writer};
