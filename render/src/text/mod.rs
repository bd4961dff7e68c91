//! Finds fonts, shapes text and breaks it into lines. Lengths are in ems.

mod catalog;
mod face;
mod fonts;
mod lines;
mod shaping;

pub(crate) use face::Face;
pub use fonts::Fonts;
pub(crate) use fonts::standard_font;
pub(crate) use lines::{Line, Placed};
pub(crate) use shaping::{Cluster, ShapedText};
