use std::fmt;
use std::ops::ControlFlow;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use annokit_common::{Error, ErrorKind, Result};

use super::ConvertOptions;

type Callback = dyn Fn(u32, u32) -> ControlFlow<()> + Send + Sync;

/// The caller's function that hears how far a conversion is, if there is one.
///
/// The wrapper keeps the options as unwind-safe as they were before they could hold a closure.
#[derive(Default)]
pub(crate) struct Progress(AssertUnwindSafe<Option<Arc<Callback>>>);

impl Progress {
    /// Fails if the caller wants to stop.
    pub(crate) fn tell(&self, done: u32, total: u32) -> Result<()> {
        match &*self.0 {
            Some(callback) if callback(done, total).is_break() => Err(Error::new(
                ErrorKind::Cancelled,
                format!("cancelled after {done} of {total} pages"),
            )),
            _ => Ok(()),
        }
    }
}

impl Clone for Progress {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(self.0.clone()))
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "Some(..)" } else { "None" })
    }
}

impl ConvertOptions {
    /// Calls `progress` with the pages that are done and their total: at the start, and after each page.
    ///
    /// It runs on the thread that is converting. If it breaks, the conversion fails with
    /// [`ErrorKind::Cancelled`] and leaves no file.
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// let options = annokit::ConvertOptions::new().on_progress(|done, total| {
    ///     println!("{done} of {total}");
    ///     ControlFlow::Continue(())
    /// });
    /// ```
    #[must_use]
    pub fn on_progress(
        mut self,
        progress: impl Fn(u32, u32) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.progress = Progress(AssertUnwindSafe(Some(Arc::new(progress))));
        self
    }
}
