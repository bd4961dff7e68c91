//! Working through a folder tree: what is in it, what belongs together, and the record of what was done.

mod census;
mod copy;
mod deadline;
pub(crate) mod digest;
mod journal;
mod migrate;
mod outputs;
mod plan;
mod privacy;
mod record;
mod run;
mod summary;
mod task;
mod workers;

pub(crate) use census::census;
pub(crate) use journal::FILE_NAME as JOURNAL_NAME;
pub(crate) use migrate::{convert, plan_conversion};
pub(crate) use plan::{Exclusion, MarksPattern, Request, beside, root_of};
pub(crate) use record::{at, spell};
pub(crate) use task::{MarkFile, Role, Task};
pub(crate) use workers::run_tasks;
