use annokit_common::{Diagnostic, Error, ErrorKind, Result, Severity};

/// Some of a page's marks could not be read, so a redaction may be missing.
pub(crate) const MARKS_INCOMPLETE: &str = "marks-incomplete";
/// A page's image could not be read, or pages are missing from the file.
pub(crate) const PAGE_UNREADABLE: &str = "page-unreadable";

/// Whether an error ends the whole call. Damage costs only its page or mark, but a limit or a failing disk is not
/// the file's fault, and the same call may succeed later.
pub(crate) fn is_fatal(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::LimitExceeded | ErrorKind::Io)
}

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

    /// Adds the account of a later page.
    pub(crate) fn append(&mut self, mut later: Self) {
        self.pages += later.pages;
        self.marks_in += later.marks_in;
        self.marks_out += later.marks_out;
        self.warnings.append(&mut later.warnings);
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
            "{} [{}]; this warning is an error under --strict{more}",
            first.message(),
            first.code()
        );
        Err(Error::malformed(message).at(first.location().clone()))
    }
}
