//! Checks against files from other software, and against libtiff. Run with `cargo test -- --ignored`.

#![allow(clippy::unwrap_used, reason = "helpers of tests")]

mod damage;
#[allow(dead_code, reason = "shared with the other tests")]
#[path = "../it/files.rs"]
mod files;
mod reading;
mod support;
mod writing;
