//! The functions of annokit's C interface, for Rust programs that test it. C programmers want `annokit.h`, which is
//! generated from this crate, and Rust programmers want the `annokit` crate.
//!
//! ```
//! use annokit_abi::*;
//!
//! let (mut list, mut marks) = (std::ptr::null_mut(), 1);
//! // SAFETY: every pointer is valid, and the object is freed once.
//! unsafe {
//!     assert_eq!(annokit_new(TYPE_WANG, &mut list), OK);
//!     assert_eq!(annokit_count(list, WANG_MARKS, &mut marks), OK);
//!     annokit_free(list);
//! }
//! assert_eq!(marks, 0);
//! ```
//!
//! # Safety
//!
//! All functions have one contract. Each pointer is null, or valid for the whole call for what its type and any
//! length say. Strings end in NUL. An object came from this library and has not been freed, and while one thread
//! changes it no other uses it. Pointers need no alignment, and numbers may have any value.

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
