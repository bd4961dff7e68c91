//! Working through a folder tree: what is in it, what belongs together, and the record of what was done.

mod census;
mod digest;
mod journal;
mod migrate;
mod naming;
mod outputs;
mod record;
mod run;
mod summary;
mod task;
mod tree;
mod workers;

pub(crate) use census::census;
pub(crate) use migrate::convert;
pub(crate) use record::{at, spell};
pub(crate) use task::{Found, Task, unmatched};
pub(crate) use tree::Tree;
pub(crate) use workers::run_tasks;
