//! annokit's own JSON: pages and their marks, in the model's terms.

mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::{write_end, write_lines, write_page, write_value};

/// Raised only by a change that an older reader would misread.
pub(crate) const SCHEMA: u64 = 1;
