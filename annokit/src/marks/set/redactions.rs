//! Whether marks that have no page hold a redaction, which would then hide nothing.

use annokit_common::Resolution;
use annokit_model::{Kind, Page};

use super::{Entry, Loose, MarkSet};
use crate::marks::layer::Layer;
use crate::options::OpenOptions;

impl MarkSet {
    /// Whether any mark is a redaction or could not be read. With `redact`, a cover counts too.
    pub(crate) fn may_hold_redaction(&self, redact: bool, options: &OpenOptions) -> bool {
        self.unreadable.contains_key(&None) || self.may_have_stray_redaction(0, redact, options)
    }

    /// The same, among the marks for pages that a document of `page_count` pages lacks.
    pub(crate) fn may_have_stray_redaction(
        &self,
        page_count: u32,
        redact: bool,
        options: &OpenOptions,
    ) -> bool {
        let named = self.pages.keys().chain(self.unreadable.keys().flatten());
        let mut missing = named.filter(|number| !(1..=page_count).contains(number));
        missing.any(|&number| self.may_have_redaction_on(number, redact, options))
    }

    fn may_have_redaction_on(&self, number: u32, redact: bool, options: &OpenOptions) -> bool {
        let is_redaction = |entry: &Entry| match &entry.mark {
            Loose::Pixels(mark, _) | Loose::Points(mark) => mark.kind == Kind::Redaction,
            Loose::P8(annotation) => annotation.may_be_redaction(),
        };
        if self.on_page(number).iter().any(is_redaction) {
            return true;
        }
        // The page is unknown. At the lowest likely resolution, a line of so many pixels is at its widest.
        let page = Page::new(number, 1, 1, Resolution::ASSUMED);
        let mut layer = Layer::default();
        let is_readable = self.place(&page, options, &mut layer).is_ok() && layer.unreadable == 0;
        !is_readable || (redact && layer.marks.iter().any(|mark| mark.is_cover(page.resolution)))
    }
}
