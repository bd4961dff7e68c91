#![doc = include_str!("../README.md")]

mod api;
mod constants;
#[cfg_attr(not(feature = "render"), path = "no_drawing.rs")]
mod drawing;
mod failure;
mod features;
mod field;
mod options;
mod pointer;
mod records;
mod types;
mod value;

pub use api::*;
pub use constants::*;
pub use records::Object;
pub use types::*;
