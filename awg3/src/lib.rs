#![doc = include_str!("../README.md")]

#[cfg(feature = "arbitrary")]
mod arbitrary_impls;
mod builder;
mod document;
mod header;
mod input;
mod page;
mod page_builder;
mod parse;
mod preamble;
mod reader;
#[cfg(feature = "serde")]
mod serde_impls;
mod validate;
mod values;

pub use annokit_ccitt::{BitOrder, Format as FaxFormat, Report as FaxReport, Scheme as FaxScheme};
pub use annokit_common::{
    Bitmap, Color, Diagnostic, Error, ErrorKind, Limit, Limits, Location, Orientation, PixelFormat,
    Resolution, Result, Severity,
};
pub use builder::{DocumentBuilder, Writer};
pub use document::{Document, ParseOptions};
pub use header::Header;
pub use page::{Frame, Frames, Page};
pub use page_builder::PageBuilder;
pub use preamble::{FileKind, detect};
pub use reader::Reader;
pub use validate::ValidateOptions;
pub use values::{Encoding, PageLength, PageResolution, PageWidth};
