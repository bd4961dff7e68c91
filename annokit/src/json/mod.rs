//! annokit's own JSON: pages and their marks, in the model's terms.

mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::{write, write_end, write_lines, write_value};

/// Raised only by a change that an older reader would misread.
pub(crate) const SCHEMA: u64 = 1;

/// Whether the text begins an object that has a list of pages.
pub(crate) fn detect(start: &str) -> bool {
    let opens_list = |rest: &str| {
        rest.trim_start().strip_prefix(':').is_some_and(|value| value.trim_start().starts_with('['))
    };
    start.trim_start().starts_with('{') && start.split("\"pages\"").skip(1).any(opens_list)
}
