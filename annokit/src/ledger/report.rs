use annokit_common::{Diagnostic, Error, Rect, Result, Setting, Severity};

use super::{MARKS_INCOMPLETE, PAGE_UNREADABLE, REDACTION_IN_DOUBT};

/// The account of one conversion.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The pages converted.
    pub pages: u32,
    /// The marks met, whether or not they could be read. Stripped marks count.
    pub marks_in: u64,
    /// The marks that reached the output in some form. One drawn with several shapes counts once, and one that
    /// stands as an empty frame does not count.
    pub marks_out: u64,
    /// The marks that were left out because the caller asked for it.
    pub marks_left_out: u64,
    /// The marks that neither reached the output nor were left out on request.
    pub marks_lost: u64,
    /// Each area whose pixels a redaction destroyed.
    pub destroyed: Vec<Destroyed>,
    /// Everything that was damaged, guessed, approximated or lost.
    pub warnings: Vec<Diagnostic>,
}

/// The box round an area that a redaction destroyed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Destroyed {
    /// The page, from 1.
    pub page: u32,
    /// In the page's pixels.
    pub bounds: Rect,
}

impl Report {
    /// Whether every page and mark could be read, and no redaction is in doubt.
    ///
    /// If not, the output may show what a redaction should hide: a mark that could not be read may have been one.
    pub fn is_complete(&self) -> bool {
        const INCOMPLETE: [&str; 3] = [MARKS_INCOMPLETE, PAGE_UNREADABLE, REDACTION_IN_DOUBT];
        !self.warnings.iter().any(|warning| INCOMPLETE.contains(&warning.code()))
    }

    /// Fails with the first warning, if there is one. Notes pass.
    pub(crate) fn require_clean(&self) -> Result<()> {
        let mut warnings =
            self.warnings.iter().filter(|found| found.severity() >= Severity::Warning);
        let Some(first) = warnings.next() else { return Ok(()) };
        let more = match warnings.count() {
            0 => String::new(),
            count => format!(", as are {count} more"),
        };
        let message = format!(
            "{} [{}]; this warning is an error under the `strict` option{more}",
            first.message(),
            first.code()
        );
        let error = Error::malformed(message).at(first.location().clone());
        let settings = first.settings().iter().copied().chain([Setting::Strict]);
        Err(settings.fold(error, Error::with_setting))
    }
}
