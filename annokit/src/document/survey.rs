//! What is wrong with a document as a whole, rather than with one of its pages.

use std::ops::RangeInclusive;

use annokit_common::{Diagnostic, Setting, Severity};
use annokit_model::{Kind, Mark};

use super::{Document, Gathered};
use crate::ledger::{MARKS_INCOMPLETE, PAGE_UNREADABLE};
use crate::marks::set::MarkSet;
use crate::options::ValidateOptions;

impl Document {
    /// What concerns more than one page: damage to the file or to added mark files, marks whose page is missing, and
    /// pages without a resolution.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.damage(false);
        warnings.extend(self.assumed_resolution(&(1..=self.page_count())));
        warnings
    }

    /// Every departure from the specifications in the document and its added marks. Damage counts as an error.
    ///
    /// This reads every page.
    pub fn validate(&self) -> Vec<Diagnostic> {
        self.validate_with(&ValidateOptions::default())
    }

    /// [`validate`](Self::validate) with options. The findings do not depend on the number of threads.
    pub fn validate_with(&self, options: &ValidateOptions) -> Vec<Diagnostic> {
        let mut findings = Vec::new();
        if let Err(error) = self.source.validate_on(options.threads, &mut findings) {
            findings.push(error.into());
        }
        findings.extend_from_slice(self.added.findings());
        findings.extend(self.added.strays(self.page_count()));
        findings
    }

    /// Whether any mark is a redaction, or could not be read and so may be one. With `redact`, a
    /// [cover](crate::Mark::is_cover) counts too.
    pub fn may_hold_redaction(&self, redact: bool) -> bool {
        let may_hold = |marks: &MarkSet| marks.may_hold_redaction(redact, &self.options);
        if may_hold(&self.added) {
            return true;
        }
        if let Some(marks) = self.source.loose_marks() {
            return may_hold(marks);
        }
        (1..=self.page_count()).any(|number| {
            let Ok(Gathered { page, own, .. }) = self.gather(number, false) else { return true };
            let hides = |mark: &Mark| {
                mark.kind == Kind::Redaction || (redact && mark.is_cover(page.resolution))
            };
            own.incomplete || own.marks.iter().any(hides)
        })
    }

    /// With `redact`, a cover counts as a redaction.
    pub(crate) fn damage(&self, redact: bool) -> Vec<Diagnostic> {
        let mut warnings = self.source.warnings().to_vec();
        if self.source.breaks_off() {
            let message = "the file breaks off, so pages may be missing";
            warnings.push(Diagnostic::warning(PAGE_UNREADABLE, message));
        }
        warnings.extend_from_slice(self.added.warnings());
        warnings.extend(self.strays());
        if self.added.may_have_stray_redaction(self.page_count(), redact, &self.options) {
            let message = "a redaction, or a mark that may be one, names a missing page, and so hides nothing; check that the marks are this document's, and that it has all its parts";
            warnings.push(Diagnostic::warning(MARKS_INCOMPLETE, message));
        }
        warnings
    }

    /// One warning for all of `pages` that state no resolution or a doubtful one, unless the caller gave one.
    pub(crate) fn assumed_resolution(&self, pages: &RangeInclusive<u32>) -> Option<Diagnostic> {
        if self.options.page_dpi.or(self.options.assume_dpi).is_some() {
            return None;
        }
        let unmeasured = self.source.unmeasured();
        let mut concerned = unmeasured.into_iter().filter(|number| pages.contains(number));
        let first = concerned.next()?;
        let others = match concerned.count() {
            0 => String::new(),
            count => format!(" here or on {count} later pages"),
        };
        let doubtful = self.source.stated(first).ok().and_then(|page| page.resolution);
        let (code, finding) = match doubtful {
            Some(used) => (
                "resolution-doubtful",
                format!(
                    "the resolution cannot be trusted{others}: {} by {} dpi is absurd, or a guess",
                    used.x(),
                    used.y()
                ),
            ),
            None => (
                "resolution-assumed",
                format!("no resolution is stated{others}, so 100 dpi is assumed"),
            ),
        };
        let warning =
            Diagnostic::warning(code, format!("{finding}; the `assume_dpi` option gives another"));
        // Most pictures have no size on paper, so a guess at one loses nothing unless marks depend on it.
        let is_harmless = self.format().is_picture() && !self.added.needs_resolution();
        let severity = if is_harmless { Severity::Note } else { Severity::Warning };
        Some(warning.with_severity(severity).with_setting(Setting::AssumeDpi).on_page(first))
    }

    /// A warning for each mark whose page is missing.
    fn strays(&self) -> Vec<Diagnostic> {
        let mut strays = self.source.strays();
        strays.extend(self.added.strays(self.page_count()));
        strays
    }

    /// How many marks are on none of the pages: those whose page is missing, or cannot be read.
    pub(crate) fn homeless_marks(&self) -> u64 {
        let sets = self.source.loose_marks().into_iter().chain([&self.added]);
        let unreadable: u64 = sets.map(|set| set.unplaced(self.page_count())).sum();
        unreadable + self.strays().len() as u64
    }
}
