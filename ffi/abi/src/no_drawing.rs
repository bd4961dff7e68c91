//! What stands in for `drawing.rs` in a build without the renderer.

use annokit::{ConvertOptions, Report};

use crate::failure::{Failure, Result};
use crate::records::{Buffer, Document, Page};
use crate::{E_UNSUPPORTED, Surface};

fn refusal() -> Failure {
    Failure::new(E_UNSUPPORTED, "this library was built without the render feature")
}

pub(crate) fn page(_: &Document, _: u32, _: &ConvertOptions) -> Result<(Buffer, Report)> {
    Err(refusal())
}

pub(crate) fn marks(_: &Page, _: &Surface, _: &mut [u8], _: &ConvertOptions) -> Result<Report> {
    Err(refusal())
}
