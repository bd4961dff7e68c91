#![doc = include_str!("../README.md")]

mod chunks;
mod color;
mod copy;
mod decompress;
mod directory;
mod edit;
mod encode;
mod fax;
mod fields;
mod forecast;
mod format;
mod jpeg;
mod jpeg_header;
mod jpeg_page;
mod layout;
mod new_page;
mod old_jpeg;
mod page;
mod raster;
mod regions;
mod source;
mod tag;
mod tags;
mod tiff;
mod validate;
mod writer;
mod ycbcr;

pub use annokit_ccitt::{BitOrder, Format as FaxFormat, Scheme as FaxScheme};
pub use annokit_common::{
    Bitmap, Color, Diagnostic, Error, ErrorKind, Limit, Limits, Location, Orientation, PixelFormat,
    Resolution, Result, Severity,
};
pub use edit::Editor;
pub use fax::Mmr;
pub use jpeg::Jpeg;
pub use new_page::NewPage;
pub use page::Page;
pub use tag::Tag;
pub use tiff::{ParseOptions, Tiff, detect};
pub use writer::{WriteOptions, Writer};
