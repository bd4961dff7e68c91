//! Tests through the public API that need nothing from outside.

mod limits;
mod properties;
mod streams;
