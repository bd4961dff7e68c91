//! The library through its public API, on files that the tests make.
#![cfg(feature = "render")]
#![allow(clippy::unwrap_used, reason = "a test's helpers fail by panicking")]

mod accounts;
mod covers;
mod details;
mod doubts;
mod editing;
mod layers;
mod messages;
mod outputs;
mod parts;
#[cfg(feature = "pdf")]
mod pdf;
mod pictures;
mod saving;
mod support;
#[cfg(feature = "pdf")]
mod verifying;
