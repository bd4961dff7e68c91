#![doc = include_str!("../README.md")]

mod chunks;
mod coded;
mod color;
mod copy;
mod decompress;
mod directory;
mod edit;
mod encode;
mod fax;
mod fax_reading;
mod fields;
mod forecast;
mod format;
mod images;
mod jpeg;
#[cfg(feature = "jpeg2000")]
mod jpeg2000;
mod jpeg_header;
mod jpeg_merge;
mod jpeg_page;
mod jpeg_scan;
mod jpeg_tables;
mod lab;
mod layout;
mod lzw;
mod new_page;
mod old_jpeg;
mod page;
mod raster;
mod regions;
mod resolution;
mod source;
mod strip_height;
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
pub use coded::{Checking, Coded, CodedOptions, Coding};
pub use edit::Editor;
pub use fax::Mmr;
pub use images::{ImageKind, OtherImage};
pub use jpeg::Jpeg;
#[doc(hidden)]
pub use jpeg_page::{is_whole_jpeg, require_decodable_jpeg};
pub use new_page::NewPage;
pub use page::Page;
pub use resolution::ResolutionBasis;
pub use tag::Tag;
pub use tiff::{ParseOptions, Tiff, detect};
pub use writer::{WriteOptions, Writer};
