#![doc = include_str!("../README.md")]

mod annotations;
#[cfg(feature = "arbitrary")]
mod arbitrary_impls;
mod attributes;
mod block;
mod builder;
mod charset;
pub mod dib;
mod font;
mod hyperlink;
mod image;
mod mark;
mod parse;
mod points;
mod rtf;
#[cfg(feature = "serde")]
mod serde_impls;
mod strings;
mod text;
#[cfg(feature = "tiff")]
mod tiff_crate;
mod utf16;
mod validate;
mod wire;
mod write;

pub use annokit_common::{
    Bitmap, CodePage, Color, Diagnostic, Error, ErrorKind, Limit, Limits, Location, Orientation,
    PixelFormat, Point, Rect, Resolution, Result, Severity,
};
pub use annotations::{Annotations, AnnotationsBuilder};
pub use attributes::{Attributes, MarkKind};
pub use block::{Block, BlockName};
pub use builder::MarkBuilder;
pub use font::Font;
pub use hyperlink::Hyperlink;
pub use image::{Rotation, split_file_name};
pub use mark::Mark;
pub use parse::ParseOptions;
pub use text::Text;
pub use validate::ValidateOptions;
pub use wire::IntWidth;

/// The number of the TIFF tag that holds the annotations.
pub const TIFF_TAG: u16 = 32932;
