//! What every XML reader and writer in annokit needs.
//!
//! Each format drives quick-xml by itself, because they want different things of it. P8 starts again after a damaged
//! annotation and keeps unknown elements as written. X3D streams scenes too large for a tree. XFDF is small and
//! refers back and forth, so it is read into a tree.

mod escape;
#[cfg(feature = "xml")]
mod read;

pub use escape::{Escaped, forbidden_char, is_char};
#[cfg(feature = "xml")]
pub use read::{attribute_error_offset, root_name, split_name, syntax_error};
