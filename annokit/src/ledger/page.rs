//! The entries of one page, which travel with it from its readers to its writer.

use std::collections::HashSet;

use annokit_common::{Diagnostic, Error, Rect, Result, Severity};
use annokit_model::Property;

use super::{Destroyed, Details, Fate, Ledger, PAGE_UNREADABLE, is_fatal};

#[derive(Debug)]
pub(crate) struct PageLedger {
    number: u32,
    /// `None`, here and for a mark, until it is settled.
    image: Option<Fate>,
    /// Why the image could not be read.
    failure: Option<Error>,
    /// One for each of the page's marks, in their order.
    marks: Vec<Option<Fate>>,
    /// Marks that are not among the page's, because they were unreadable or left out, or are copied as they are.
    set_aside: Vec<(u64, Fate)>,
    details: Details,
    properties: Option<Fate>,
    profile: Option<Fate>,
    /// The areas that redactions will have destroyed, if the image arrives.
    destroyed: Vec<Rect>,
    warnings: Vec<Diagnostic>,
}

impl PageLedger {
    /// Enters the image of page `number`, and `mark_count` marks.
    pub(crate) fn new(number: u32, mark_count: usize) -> Self {
        Self {
            number,
            image: None,
            failure: None,
            marks: vec![None; mark_count],
            set_aside: Vec::new(),
            details: Details::default(),
            properties: None,
            profile: None,
            destroyed: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning.on_page(self.number));
    }

    pub(crate) fn warn_all(&mut self, warnings: impl IntoIterator<Item = Diagnostic>) {
        for warning in warnings {
            self.warn(warning);
        }
    }

    /// Enters marks that are not among the page's, and whose fate is known already.
    pub(crate) fn set_aside(&mut self, count: u64, fate: Fate) {
        if count > 0 {
            self.set_aside.push((count, fate));
        }
    }

    /// Settles the mark with this number, from 1. The first word on a mark stands.
    pub(crate) fn settle_mark(&mut self, number: u32, fate: Fate) {
        self.marks[number as usize - 1].get_or_insert(fate);
    }

    /// Takes back whatever was said of the marks, for a page that fails after they were written into it.
    pub(crate) fn lose_marks(&mut self) {
        self.marks.fill(Some(Fate::Lost));
    }

    /// Enters an area that a redaction destroys.
    pub(crate) fn destroy(&mut self, bounds: Rect) {
        self.destroyed.push(bounds);
    }

    /// Takes the settled marks off the page's `marks`, so that the rest are numbered afresh in both.
    pub(crate) fn remove_settled<M>(&mut self, marks: &mut Vec<M>) {
        let mut fates = self.marks.iter();
        marks.retain(|_| fates.next() == Some(&None));
        self.set_aside.extend(self.marks.iter().flatten().map(|&fate| (1, fate)));
        self.marks.retain(Option::is_none);
    }

    /// Settles the page's image. The first word on it stands.
    pub(crate) fn settle_image(&mut self, fate: Fate) {
        self.image.get_or_insert(fate);
    }

    /// Enters what the page's file says about it.
    pub(crate) fn enter_details(&mut self, details: Details) {
        self.details = details;
    }

    pub(crate) fn details(&self) -> &Details {
        &self.details
    }

    /// Claims the page's properties, which the conversion's [ledger](Ledger::properties) then holds for the writer.
    pub(crate) fn carry_properties(&mut self) {
        self.properties = Some(Fate::Carried);
    }

    pub(crate) fn carry_profile(&mut self) {
        self.profile = Some(Fate::Carried);
    }

    /// Takes the details off the books, where the output is not meant to hold them or another layer accounts for them.
    pub(crate) fn leave_out_details(&mut self) {
        self.properties.get_or_insert(Fate::LeftOut);
        self.profile.get_or_insert(Fate::LeftOut);
        self.details.unread.clear();
    }

    /// Lets a conversion go on past an image that is damaged or unsupported, which is then lost.
    pub(crate) fn tolerate<T>(&mut self, image: Result<T>) -> Result<Option<T>> {
        let error = match image {
            Err(error) if !is_fatal(&error) => error.on_page(self.number),
            other => return other.map(Some),
        };
        self.warn(error.clone().context("the image is left out").into_warning(PAGE_UNREADABLE));
        self.settle_image(Fate::Lost);
        self.failure = Some(error);
        Ok(None)
    }

    pub(crate) fn into_warnings(self) -> Vec<Diagnostic> {
        self.warnings
    }

    /// Closes the page's account, and adds it to the conversion's.
    pub(crate) fn close(mut self, ledger: &mut Ledger) {
        self.report_unclaimed();
        self.close_details(ledger);
        ledger.report.pages += 1;
        if self.image == Some(Fate::Carried) {
            let areas =
                self.destroyed.iter().map(|&bounds| Destroyed { page: self.number, bounds });
            ledger.report.destroyed.extend(areas);
        }
        if let Some(failure) = self.failure {
            ledger.unreadable_pages += 1;
            ledger.first_failure.get_or_insert(failure);
        }
        for fate in self.marks {
            ledger.enter_marks(1, fate.unwrap_or(Fate::Lost));
        }
        for (count, fate) in self.set_aside {
            ledger.enter_marks(count, fate);
        }
        ledger.warn_all(self.warnings);
    }

    fn close_details(&mut self, ledger: &mut Ledger) {
        let Details { properties, profile, mut unread, withheld } =
            std::mem::take(&mut self.details);
        match self.properties {
            Some(Fate::Carried) => ledger.properties.add_page(self.number, properties),
            Some(_) => {}
            None => {
                // The file's name is no part of what is in the file.
                let names = properties.into_iter().map(|property| property.name);
                unread.extend(names.filter(|name| name != Property::SOURCE_FILE));
            }
        }
        if profile.is_some() && self.profile.is_none() {
            unread.push("the colour profile".into());
        }
        // Where the page itself is lost, its warning speaks for these too.
        if self.failure.is_none() {
            ledger.lost_details.add(self.number, unread);
        }
        ledger.withheld_details.add(self.number, withheld);
    }

    fn report_unclaimed(&mut self) {
        if self.image.is_none() {
            self.warn(Diagnostic::warning(PAGE_UNREADABLE, "the image did not reach the output"));
        }
        // Where the page itself is lost, its warning speaks for its marks.
        if self.failure.is_some() || self.marks.iter().all(Option::is_some) {
            return;
        }
        let warnings = self.warnings.iter().filter(|found| found.severity() >= Severity::Warning);
        let explained: HashSet<u32> = warnings.filter_map(|found| found.location().mark).collect();
        for number in 1..=self.marks.len() as u32 {
            let is_unclaimed = self.marks[number as usize - 1].is_none();
            if is_unclaimed && !explained.contains(&number) {
                let message = "the mark did not reach the output";
                self.warn(Diagnostic::warning("mark-dropped", message).on_mark(number));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_no_writer_claims_is_lost_and_reported() {
        let mut page = PageLedger::new(4, 3);
        page.settle_mark(1, Fate::Carried);
        page.settle_mark(3, Fate::Approximated);
        page.set_aside(2, Fate::LeftOut);
        let mut ledger = Ledger::default();
        page.close(&mut ledger);

        let report = ledger.into_report();
        assert_eq!((report.marks_in, report.marks_out), (5, 2));
        assert_eq!((report.marks_left_out, report.marks_lost), (2, 1));
        let said: Vec<_> = report.warnings.iter().map(ToString::to_string).collect();
        assert_eq!(
            said,
            [
                "page 4: the image did not reach the output [page-unreadable]",
                "page 4, mark 2: the mark did not reach the output [mark-dropped]"
            ]
        );
    }
}
