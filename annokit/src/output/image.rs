//! What a page whose image cannot be read costs.

use std::sync::{Mutex, PoisonError};

use annokit_common::{Error, Result};

use crate::Report;
use crate::report::{PAGE_UNREADABLE, is_fatal};

/// Lets a conversion go on past unreadable pages, unless they are all that there is.
#[derive(Default)]
pub(super) struct Casualties {
    /// How many, and the error of the one with the lowest number.
    seen: Mutex<(u32, Option<(u32, Error)>)>,
}

impl Casualties {
    /// `None`, with a warning, if the image of page `number` is damaged or unsupported.
    pub(super) fn tolerate<T>(
        &self,
        image: Result<T>,
        number: u32,
        report: &mut Report,
    ) -> Result<Option<T>> {
        let error = match image {
            Err(error) if !is_fatal(&error) => error.on_page(number),
            other => return other.map(Some),
        };
        report
            .warnings
            .push(error.clone().context("the image is left out").into_warning(PAGE_UNREADABLE));
        let (count, first) = &mut *self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        *count += 1;
        if first.as_ref().is_none_or(|&(earliest, _)| number < earliest) {
            *first = Some((number, error));
        }
        Ok(None)
    }

    /// Fails with the first page's own error if none of the report's pages could be read.
    pub(super) fn require_survivor(self, report: &Report) -> Result<()> {
        match self.seen.into_inner().unwrap_or_else(PoisonError::into_inner) {
            (count, Some((_, error))) if count == report.pages => Err(error),
            _ if report.pages == 0 => Err(Error::malformed("the file has no pages")),
            _ => Ok(()),
        }
    }
}
