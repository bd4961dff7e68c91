//! Tests that need nothing but Rust.

mod building;
mod damage;
mod dib;
mod fixture;
mod properties;
mod reading;
mod text;
#[cfg(feature = "tiff")]
mod tiff_crate;
mod validation;
