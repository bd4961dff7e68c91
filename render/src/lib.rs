#![doc = include_str!("../README.md")]

mod drawing;
mod geometry;
mod layout;
mod levels;
mod options;
mod page_image;
mod pdf;
mod png;
mod profile;
mod raster;
mod redaction;
mod replies;
mod report;
mod scene;
mod svg;
mod text;

pub use annokit_common::{
    Bitmap, Color, Diagnostic, Error, ErrorKind, Limit, Limits, Location, Orientation, PixelFormat,
    Resolution, Result, Severity,
};
pub use annokit_model::{self as model, Page};
pub use layout::editing_size;
pub use options::RenderOptions;
pub use page_image::PageImage;
pub use pdf::{PdfPage, PdfWriter};
pub use raster::{PixelLayout, Raster, Surface, draw_marks, to_bitmap};
pub use redaction::{needs_pixels, redact};
pub use report::Report;
pub use svg::to_svg;
pub use text::Fonts;
