//! Reading goes in three steps: `list` finds each `FnAnno`, `record` cuts it into its parts, and `decode` types them.

mod cursor;
mod decode;
mod list;
mod record;

pub(crate) use list::{Zeros, read_document};
