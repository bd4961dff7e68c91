//! The exported functions, in the header's order.

// Every function has the one contract that the crate states, and every block passes it on to `pointer::enter`.
#![allow(unsafe_code, clippy::missing_safety_doc, clippy::undocumented_unsafe_blocks)]

mod library;

mod get;

mod set;

mod formats;

mod x3d;

mod document;

mod adding;

mod page;

mod edit;

mod draw;

pub use self::{
    adding::*, document::*, draw::*, edit::*, formats::*, get::*, library::*, page::*, set::*,
    x3d::*,
};
