#![doc = include_str!("../README.md")]

mod cover;
mod css;
mod hit;
mod kind;
mod link;
mod mark;
mod outline;
mod page;
mod picture;
mod property;
mod quadrilateral;
mod review_state;
mod stroke;
mod text_style;
#[doc(hidden)]
pub mod xmp;

pub use annokit_common::{
    Bitmap, Color, Diagnostic, Error, ErrorKind, Limit, Limits, Location, Orientation, PixelFormat,
    Point, Rect, Resolution, Result, Severity, Timestamp,
};
pub use kind::Kind;
pub use link::Link;
pub use mark::{Mark, Visibility};
pub use page::Page;
pub use picture::Picture;
pub use property::Property;
pub use quadrilateral::upper_edge_first;
pub use review_state::ReviewState;
pub use stroke::{Dash, LineEnd, Stroke};
pub use text_style::{Alignment, TextStyle};

/// Lets JSON leave out what a reader would assume.
#[cfg(feature = "serde")]
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
