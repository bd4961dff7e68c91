//! What a verification found.

use std::collections::HashSet;
use std::ops::AddAssign;

use annokit_common::{Diagnostic, Result, Setting, Severity};
use serde::Serialize;

use super::exhibit::ListedMark;
use super::order::Mismatch;
use super::pdf::Traces;

/// The codes of the findings. docs/verify.md says what each means.
pub(super) mod code {
    pub(crate) const SOURCE_REFUSED: &str = "source-refused";
    pub(crate) const SOURCE_INCOMPLETE: &str = "source-incomplete";
    pub(crate) const OUTPUT_MISSING: &str = "output-missing";
    pub(crate) const OUTPUT_UNREADABLE: &str = "output-unreadable";
    pub(crate) const OUTPUT_DAMAGED: &str = "output-damaged";
    pub(crate) const PAGE_COUNT: &str = "page-count-differs";
    pub(crate) const PAGE_ORDER: &str = "page-order-differs";
    pub(crate) const PAGE_SIZE: &str = "page-size-differs";
    pub(crate) const PAGE_TURNED: &str = "page-turned";
    pub(crate) const PIXELS: &str = "pixels-differ";
    pub(crate) const CONTENT: &str = "content-differs";
    pub(crate) const REDACTION_NOT_APPLIED: &str = "redaction-not-applied";
    pub(crate) const REDACTED_COPY: &str = "redacted-copy-left";
    pub(crate) const MARK_MISSING: &str = "mark-missing";
    pub(crate) const MARK_UNEXPECTED: &str = "mark-unexpected";
    pub(crate) const MARK_KIND: &str = "mark-kind-differs";
    pub(crate) const MARK_TEXT: &str = "mark-text-differs";
    pub(crate) const MARK_MOVED: &str = "mark-moved";
    pub(crate) const MARK_LOOK: &str = "mark-look-differs";
    pub(crate) const METADATA: &str = "metadata-missing";
    pub(crate) const PROFILE: &str = "profile-missing";
    pub(crate) const STRICT: &str = "warning-under-strict";

    pub(crate) const PAGE_UNCHECKED: &str = "page-unchecked";
    pub(crate) const MARK_UNCHECKED: &str = "mark-unchecked";
    pub(crate) const FILE_UNCHECKED: &str = "file-unchecked";
}

/// The result of comparing one output with its source. No message in it quotes a mark or a page.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// What was compared and found to hold.
    pub checked: Checked,
    /// How many redactions the source has.
    pub redactions: u64,
    /// How many of its marks only some people could see, whether they were to be kept or left out.
    pub restricted_marks: u64,
    /// Where the output is not what it should be. Pages and marks are numbered as in the source.
    pub differences: Vec<Diagnostic>,
    /// What could not be compared.
    pub unchecked: Vec<Diagnostic>,
    /// What is worth knowing although the output is right, such as damage in the source.
    pub warnings: Vec<Diagnostic>,
}

impl Verification {
    /// Whether everything could be compared, and nothing differs.
    pub fn passed(&self) -> bool {
        self.differences.is_empty() && self.unchecked.is_empty()
    }
}

/// How many things of each kind were compared and found to hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Checked {
    /// Pages of the true size, with the source's pixels or content.
    pub pages: u64,
    /// Redactions whose area is uniform in the stored image.
    pub redactions: u64,
    /// Marks that are there with their kind, text and place, or as the pixels that they draw.
    pub marks: u64,
    /// Titles, dates and other properties.
    pub properties: u64,
    /// Colour profiles.
    pub profiles: u64,
}

impl AddAssign for Checked {
    fn add_assign(&mut self, more: Self) {
        self.pages += more.pages;
        self.redactions += more.redactions;
        self.marks += more.marks;
        self.properties += more.properties;
        self.profiles += more.profiles;
    }
}

/// All that has been learned of one page, or of a document so far.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) verification: Verification,
    page: Option<u32>,
    /// Whether the source keeps something from sight, which a faulty output could show.
    pub(super) hides_something: bool,
    /// Whether the output shows what the source hid, because the caller had the cover stripped.
    pub(super) is_uncovered: bool,
    /// The indexes of the page's marks that were found in the output.
    pub(super) arrived: HashSet<usize>,
    pub(super) marks: Vec<ListedMark>,
    /// Each page's size in points, by its number.
    pub(super) sizes: Vec<(u32, (f64, f64))>,
    pub(super) mismatches: Vec<Mismatch>,
    pub(super) traces: Traces,
}

pub(super) fn is_warning(finding: &Diagnostic) -> bool {
    finding.severity() >= Severity::Warning
}

impl Findings {
    pub(super) fn on_page(number: u32) -> Self {
        Self { page: Some(number), ..Self::default() }
    }

    fn placed(&self, finding: Diagnostic) -> Diagnostic {
        match self.page {
            Some(number) => finding.on_page(number),
            None => finding,
        }
    }

    pub(super) fn push_difference(&mut self, difference: Diagnostic) {
        let difference = self.placed(difference.with_severity(Severity::Error));
        self.verification.differences.push(difference);
    }

    pub(super) fn differ(&mut self, code: &'static str, message: impl Into<String>) {
        self.push_difference(Diagnostic::error(code, message));
    }

    /// A difference in the page's mark with this index.
    pub(super) fn differ_in(
        &mut self,
        index: usize,
        code: &'static str,
        message: impl Into<String>,
    ) {
        self.push_difference(Diagnostic::error(code, message).on_mark(index as u32 + 1));
    }

    pub(super) fn push_unchecked(&mut self, finding: Diagnostic) {
        let finding = self.placed(finding);
        self.verification.unchecked.push(finding);
    }

    pub(super) fn skip(&mut self, code: &'static str, message: impl Into<String>) {
        self.push_unchecked(Diagnostic::warning(code, message));
    }

    pub(super) fn warn(&mut self, warning: Diagnostic) {
        if is_warning(&warning) {
            let warning = self.placed(warning);
            self.verification.warnings.push(warning);
        }
    }

    /// Counts the page's mark with this index as found.
    pub(super) fn arrive(&mut self, index: usize) {
        if self.arrived.insert(index) {
            self.verification.checked.marks += 1;
        }
    }

    /// Takes an error for a difference.
    pub(super) fn or_differ<T>(&mut self, code: &'static str, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.push_difference(error.into_warning(code))).ok()
    }

    /// Takes an error for something that could not be checked.
    pub(super) fn or_skip<T>(&mut self, code: &'static str, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.push_unchecked(error.into_warning(code))).ok()
    }

    pub(super) fn append(&mut self, mut page: Self) {
        let all = &mut self.verification;
        all.checked += page.verification.checked;
        all.redactions += page.verification.redactions;
        all.restricted_marks += page.verification.restricted_marks;
        all.differences.append(&mut page.verification.differences);
        all.unchecked.append(&mut page.verification.unchecked);
        all.warnings.append(&mut page.verification.warnings);
        self.hides_something |= page.hides_something;
        self.is_uncovered |= page.is_uncovered;
        self.marks.append(&mut page.marks);
        self.sizes.append(&mut page.sizes);
        self.mismatches.append(&mut page.mismatches);
        self.traces.append(page.traces);
    }

    pub(super) fn refuse_warnings(&mut self) {
        if !self.verification.warnings.is_empty() {
            let message = "the document has a warning, which is an error under the `strict` option";
            self.push_difference(
                Diagnostic::error(code::STRICT, message).with_setting(Setting::Strict),
            );
        }
    }
}
