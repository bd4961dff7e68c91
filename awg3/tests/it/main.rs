//! Tests through the public API that need nothing from outside.

mod building;
mod fixture;
mod parsing;
mod properties;
