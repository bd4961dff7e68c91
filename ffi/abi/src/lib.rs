#![doc = include_str!("../README.md")]

mod api;
mod callback;
mod constants;
#[cfg_attr(not(feature = "render"), path = "no_drawing.rs")]
mod drawing;
mod failure;
mod features;
mod field;
mod float_state;
#[cfg(all(feature = "render", any(windows, clippy)))]
mod gdi;
mod names;
mod options;
mod pointer;
mod records;
mod settings;
#[cfg(any(windows, clippy))]
mod stdcall;
mod types;
mod value;

pub use api::*;
pub use constants::*;
pub use records::Object;
pub use types::*;
