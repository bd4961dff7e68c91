//! The program as people use it, on files that the tests make.
#![allow(clippy::unwrap_used, reason = "a test's helpers fail by panicking")]

mod archive;
mod calls;
mod export;
mod fax;
mod joining;
mod json;
mod limits;
mod manifest;
mod p8;
mod redaction;
mod resume;
mod scene;
mod strays;
mod summary;
#[path = "../support/mod.rs"]
mod support;
mod turned_stamp;
mod unread;
mod verify;
mod vpp;
mod wang;
mod xfdf;
mod xfdf_of_others;
