#![doc = include_str!("../README.md")]

mod bitmap;
#[cfg(feature = "png")]
mod bitmap_png;
#[cfg(feature = "text")]
mod code_page;
mod color;
mod diagnostic;
mod error;
mod fnv;
mod geometry;
mod guid;
mod hex;
#[doc(hidden)]
pub mod huffman;
mod limits;
mod location;
mod orientation;
#[doc(hidden)]
pub mod padding;
#[cfg(feature = "serde")]
mod serde_impls;
mod setting;
#[cfg(feature = "table")]
mod table;
#[cfg(feature = "text")]
mod text;
#[cfg(feature = "time")]
mod time;
#[doc(hidden)]
pub mod xml;

pub use bitmap::{Bitmap, PixelFormat};
#[cfg(feature = "text")]
pub use code_page::CodePage;
pub use color::Color;
pub use diagnostic::{Diagnostic, Severity};
pub use error::{Error, ErrorKind, Result};
pub use fnv::Fnv128;
pub use geometry::{Point, Rect, Resolution};
pub use guid::Guid;
pub use hex::Hex;
pub use limits::{Limit, Limits};
pub use location::Location;
pub use orientation::Orientation;
pub use setting::Setting;
#[cfg(feature = "table")]
pub use table::{Row, Table, TableOptions};
#[cfg(feature = "text")]
pub use text::{DecodedText, decode_text};
#[cfg(feature = "time")]
pub use time::Timestamp;
