//! What stands in for drawing when the `render` feature is off.

use std::io::Write;

use annokit_common::{Bitmap, Error, Result};

use super::Sink;
use crate::convert::Job;
use crate::sheet::Sheet;
use crate::{ConvertOptions, Document};

fn unavailable() -> Error {
    Error::unsupported("this build of annokit cannot draw; it needs the `render` feature")
}

pub(crate) fn write_pdf(_: &mut Job<'_>, _: &mut dyn Write) -> Result<()> {
    Err(unavailable())
}

pub(crate) fn write_pictures(_: &mut Job<'_>, _: &mut dyn Sink) -> Result<()> {
    Err(unavailable())
}

pub(crate) fn burn(_: &Document, _: &mut Sheet, _: Bitmap, _: &ConvertOptions) -> Result<Bitmap> {
    Err(unavailable())
}
