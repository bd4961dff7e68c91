//! What stands in for drawing when the `render` feature is off.

use std::io::Write;

use annokit_common::{Bitmap, Error, Result};
use annokit_model::{Mark, Page};

use super::{Pages, Sheet};
use crate::io::Sink;

fn unavailable() -> Error {
    Error::unsupported("this build of annokit cannot draw; it needs the `render` feature")
}

pub(super) struct Painter;

impl Painter {
    pub(super) fn new(_: &Pages<'_>) -> Self {
        Self
    }

    /// Text cannot be measured without fonts.
    pub(super) fn editing_size(&self, _: &Mark, _: &Page) -> Option<f64> {
        None
    }

    pub(super) fn burn(&self, _: &mut Sheet, _: Bitmap) -> Result<Bitmap> {
        Err(unavailable())
    }
}

pub(super) fn write_pdf(_: &mut Pages<'_>, _: &mut dyn Write) -> Result<()> {
    Err(unavailable())
}

pub(super) fn write_png(_: &mut Pages<'_>, _: &mut dyn Sink) -> Result<()> {
    Err(unavailable())
}

pub(super) fn write_svg(_: &mut Pages<'_>, _: &mut dyn Sink) -> Result<()> {
    Err(unavailable())
}
