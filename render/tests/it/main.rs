//! The public API, with the compiled-in font alone.
#![allow(clippy::unwrap_used)]

mod documents;
mod hostile;
mod raster;
mod redaction;
#[path = "../support/mod.rs"]
mod support;
