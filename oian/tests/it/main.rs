//! Tests that need nothing but Rust.

mod building;
mod damage;
mod dib;
mod fixture;
mod properties;
mod reading;
mod text;
mod validation;
