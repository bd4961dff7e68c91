//! What a conversion found, and what became of it.
//!
//! Whatever a reader meets is entered once, and whoever deals with it settles the entry. An entry that nobody settles
//! is lost, and is reported without anyone having remembered to.

mod details;
mod losses;
mod page;
mod report;

use std::mem::take;

use annokit_common::{Diagnostic, Error, ErrorKind, Result};
use annokit_model::Property;

use self::details::Missing;
pub(crate) use self::details::{Details, Properties};
pub(crate) use self::losses::{Detail, Losses};
pub(crate) use self::page::PageLedger;
pub use self::report::{Destroyed, Report};

/// Some of a page's marks could not be read, so a redaction may be missing.
pub(crate) const MARKS_INCOMPLETE: &str = "marks-incomplete";
/// A redaction may not lie where its author put it.
pub(crate) const REDACTION_IN_DOUBT: &str = "redaction-in-doubt";
/// A page's image could not be read, or pages are missing from the file.
pub(crate) const PAGE_UNREADABLE: &str = "page-unreadable";

/// Whether an error ends the whole call. Damage costs only its page or mark, but a limit or a failing disk is not
/// the file's fault, and the same call may succeed later.
pub(crate) fn is_fatal(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::LimitExceeded | ErrorKind::Io | ErrorKind::Cancelled)
}

/// What became of one entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Carried,
    /// It arrived, but changed or without some part.
    Approximated,
    /// The caller asked for an output without it.
    LeftOut,
    Lost,
}

/// The account of a whole conversion, which takes in each page's as that page is written.
#[derive(Debug, Default)]
pub(crate) struct Ledger {
    report: Report,
    unreadable_pages: u32,
    /// Why the first of those could not be read.
    first_failure: Option<Error>,
    /// Those that the output takes.
    properties: Properties,
    lost_details: Missing,
    withheld_details: Missing,
}

impl Ledger {
    /// Starts with the properties that the caller gave.
    pub(crate) fn new(given: &[Property]) -> Self {
        Self { properties: Properties::new(given), ..Self::default() }
    }

    /// The properties of the pages so far, for a writer that has claimed them.
    pub(crate) fn properties(&self) -> &[Property] {
        self.properties.list()
    }

    /// Says what the pages so far have lost besides pixels and marks.
    pub(crate) fn sum_up(&mut self) {
        let lost = take(&mut self.lost_details)
            .into_warning("metadata-lost", "the output has no place for");
        let why = "the document has a redaction, and these could quote what it hides, so they are left out";
        let withheld = take(&mut self.withheld_details).into_warning("metadata-withheld", why);
        self.warn_all(lost.into_iter().chain(withheld));
    }

    pub(crate) fn warn_all(&mut self, warnings: impl IntoIterator<Item = Diagnostic>) {
        self.report.warnings.extend(warnings);
    }

    /// The warnings so far.
    pub(crate) fn warnings(&self) -> &[Diagnostic] {
        &self.report.warnings
    }

    /// Enters marks whose fate is known already.
    pub(crate) fn enter_marks(&mut self, count: u64, fate: Fate) {
        self.report.marks_in += count;
        match fate {
            Fate::Carried | Fate::Approximated => self.report.marks_out += count,
            Fate::LeftOut => self.report.marks_left_out += count,
            Fate::Lost => self.report.marks_lost += count,
        }
    }

    /// The account of a file that was copied byte for byte, and so lost nothing.
    pub(crate) fn of_copy(pages: u32, marks: u64) -> Self {
        let mut ledger = Self::default();
        ledger.report.pages = pages;
        ledger.enter_marks(marks, Fate::Carried);
        ledger
    }

    /// Fails with the first page's own error if no page could be read.
    pub(crate) fn require_readable_page(&self) -> Result<()> {
        match &self.first_failure {
            Some(error) if self.unreadable_pages == self.report.pages => Err(error.clone()),
            _ if self.report.pages == 0 => Err(Error::malformed("the file has no pages")),
            _ => Ok(()),
        }
    }

    pub(crate) fn into_report(self) -> Report {
        self.report
    }
}
