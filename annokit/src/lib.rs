#![doc = include_str!("../README.md")]

mod convert;
mod document;
mod exposure;
mod files;
mod fingerprint;
mod format;
mod geometry;
mod json;
mod layer;
mod lines;
mod losses;
mod mark_folder;
mod mark_set;
#[cfg(feature = "native")]
mod native;
mod options;
mod ordered;
mod output;
mod p8;
mod pictures;
mod pieces;
mod regions;
mod report;
mod resources;
mod sheet;
mod source;
mod text;
mod validate;
mod vpp;
mod wang;
mod xfdf;

pub use annokit_common::{
    Bitmap, CodePage, Color, DecodedText, Diagnostic, Error, ErrorKind, Limit, Limits, Location,
    Orientation, PixelFormat, Point, Rect, Resolution, Result, Severity, Timestamp, decode_text,
};
pub use annokit_model::{
    Alignment, Dash, Kind, LineEnd, Link, Mark, Page, Picture, Stroke, TextStyle, Visibility,
};
#[cfg(feature = "render")]
pub use annokit_render::{self as render, Fonts};
pub use document::Document;
pub use format::{Format, OutputFormat};
pub use options::{ConvertOptions, MarkTag, OpenOptions};
pub use output::Staged;
pub use report::Report;
pub use {annokit_tiff as tiff, awg3, oian, p8_anno, vpp_attach, x3d_anno};
