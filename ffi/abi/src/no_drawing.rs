//! What stands in for `drawing.rs` in a build without the renderer.

use annokit::{ConvertOptions, Report};

use crate::failure::Result;
use crate::features::lacking;
use crate::records::{Buffer, Document, Page};
use crate::{FEATURE_RENDER, Surface};

pub(crate) fn page(_: &Document, _: u32, _: &ConvertOptions) -> Result<(Buffer, Report)> {
    Err(lacking(FEATURE_RENDER))
}

pub(crate) fn marks(_: &Page, _: &Surface, _: &mut [u8], _: &ConvertOptions) -> Result<Report> {
    Err(lacking(FEATURE_RENDER))
}
