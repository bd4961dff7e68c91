//! Tests that need nothing but this crate.

mod access;
mod building;
mod damage;
mod export;
mod keeping;
mod properties;
mod reading;
mod support;
mod validation;
