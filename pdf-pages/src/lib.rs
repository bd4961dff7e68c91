#![doc = include_str!("../README.md")]

mod annotation;
mod content;
mod dict;
mod draw;
mod edit;
mod file_bytes;
mod frame;
mod guard;
mod headers;
mod in_place;
#[doc(hidden)]
pub mod inspect;
mod lengths;
mod load;
mod page;
mod page_tree;
mod pdf;
mod signatures;
mod store;
mod write;
mod xmp;

pub use annokit_common::{
    Bitmap, Diagnostic, Error, ErrorKind, Limit, Limits, Point, Rect, Resolution, Result,
};
pub use annotation::Annotation;
pub use content::Operation;
pub use dict::Dict;
pub use draw::{Drawable, Picture};
pub use edit::{Edit, Layering};
pub use frame::Frame;
pub use page::Page;
pub use pdf::{ParseOptions, Pdf, detect};
pub use xmp::Archival;
