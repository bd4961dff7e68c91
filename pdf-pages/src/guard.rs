//! Keeps a panic in lopdf or hayro from reaching the caller.

use std::panic::{AssertUnwindSafe, catch_unwind};

use annokit_common::{Error, Result};

/// `work` must change nothing that outlives it, so that nothing is left half done.
pub(crate) fn guarded<T>(task: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(outcome) => outcome,
        Err(_) => Err(Error::malformed(format!("the PDF is damaged in a way that stops {task}"))),
    }
}
