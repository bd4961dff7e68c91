use annokit_common::{Diagnostic, Error, Result, Setting, Severity};

use super::{MARKS_INCOMPLETE, PAGE_UNREADABLE};

/// The account of one conversion.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The pages converted.
    pub pages: u32,
    /// The marks met, whether or not they could be read. Stripped marks count.
    pub marks_in: u64,
    /// The marks that reached the output in some form. One drawn with several shapes counts once.
    pub marks_out: u64,
    /// The marks that were left out because the caller asked for it.
    pub marks_left_out: u64,
    /// The marks that neither reached the output nor were left out on request.
    pub marks_lost: u64,
    /// Everything that was damaged, guessed, approximated or lost.
    pub warnings: Vec<Diagnostic>,
}

impl Report {
    /// Whether every page and mark could be read. A mark that could not may have been a redaction.
    pub fn is_complete(&self) -> bool {
        self.warnings
            .iter()
            .all(|warning| ![MARKS_INCOMPLETE, PAGE_UNREADABLE].contains(&warning.code()))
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
