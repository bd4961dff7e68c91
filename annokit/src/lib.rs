#![doc = include_str!("../README.md")]

// In the order of a conversion's stages. Each module uses only those above it, and `tests/it/layers.rs` holds that.
mod format;

mod options;

mod ledger;

mod io;

mod marks;

mod source;

mod document;

mod output;

mod convert;

#[cfg(feature = "pdf")]
mod verify;

pub use annokit_common::{
    Bitmap, CodePage, Color, DecodedText, Diagnostic, Error, ErrorKind, Limit, Limits, Location,
    Orientation, PixelFormat, Point, Rect, Resolution, Result, Setting, Severity, Timestamp,
    decode_text,
};
pub use annokit_model::{
    Alignment, Dash, Kind, LineEnd, Link, Mark, Page, Picture, Property, ReviewState, Stroke,
    TextStyle, Visibility,
};
#[cfg(feature = "render")]
pub use annokit_render::{self as render, Fonts};
pub use document::Document;
pub use format::{ForeignMarks, Format, OutputFormat};
pub use io::Staged;
#[doc(hidden)]
pub use io::ordered;
pub use ledger::{Destroyed, Report};
pub use options::{AddOptions, ConvertOptions, MarkTag, OpenOptions, Restricted, ValidateOptions};
#[cfg(feature = "pdf")]
pub use verify::{Checked, Verification};
#[cfg(feature = "pdf")]
#[doc(hidden)]
pub use verify::{Exhibit, ListedMark, PagePicture};
pub use {annokit_tiff as tiff, awg3, oian, p8_anno, vpp_attach, x3d_anno};
