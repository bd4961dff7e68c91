//! What stands in for `drawing.rs` in a build without the renderer.

use std::ffi::c_void;

use annokit::{ConvertOptions, Report};

use crate::failure::Result;
use crate::features::lacking;
use crate::options::DrawOptions;
use crate::records::{Buffer, Document, Subject};
use crate::{FEATURE_RENDER, Rect, Surface};

pub(crate) fn page(_: &Document, _: u32, _: &ConvertOptions) -> Result<(Buffer, Report)> {
    Err(lacking(FEATURE_RENDER))
}

pub(crate) fn on_surface(
    _: Subject<'_>,
    _: &Surface,
    _: &mut [u8],
    _: &DrawOptions,
) -> Result<Report> {
    Err(lacking(FEATURE_RENDER))
}

pub(crate) fn on_dc(_: Subject<'_>, _: *mut c_void, _: Rect, _: DrawOptions) -> Result<Report> {
    Err(lacking(FEATURE_RENDER))
}
