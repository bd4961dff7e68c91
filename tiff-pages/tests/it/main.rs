//! Tests on files put together field by field.

#![allow(clippy::unwrap_used, reason = "helpers of tests")]

mod coded;
mod editing;
mod fax;
mod files;
mod images;
mod jpeg;
mod limits;
mod opening;
mod pixels;
mod properties;
mod second_opinion;
mod writing;
