//! Which marks a conversion wants, and what becomes of them.

use annokit_common::Result;
use annokit_model::{Kind, Link, Mark};

use super::{covers, exposure, pieces, strip};
use crate::document::{Document, Gathered, why_it_hides_nothing};
use crate::format::OutputFormat;
use crate::ledger::Fate;
use crate::marks::geometry::{covering, reach_on_page};
use crate::options::{ConvertOptions, Restricted};
use crate::output::Sheet;

/// What the options and the output's format together mean for each page.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub(super) format: OutputFormat,
    /// The document's own marks are left out.
    strip: bool,
    /// Covers are redactions.
    redact: bool,
    restricted: Restricted,
    /// The marks become part of the page, so a redaction may stay although the rest are stripped.
    pub(super) burns: bool,
    /// A TIFF's own tags are copied, so nothing in them is lost.
    pub(super) keeps_tags: bool,
    /// P8 annotations are copied as they are, and do not pass through the model.
    pub(super) keeps_p8: bool,
    #[cfg(feature = "pdf")]
    pdf_picture: super::pdf_picture::Wish,
}

impl Plan {
    pub(super) fn new(format: OutputFormat, options: &ConvertOptions) -> Self {
        Self {
            format,
            strip: options.strip,
            redact: options.redact,
            restricted: options.restricted,
            burns: options.burn || matches!(format, OutputFormat::Png | OutputFormat::Awg3),
            keeps_tags: format == OutputFormat::Tiff && !options.burn,
            keeps_p8: format == OutputFormat::P8 && !options.redact,
            #[cfg(feature = "pdf")]
            pdf_picture: super::pdf_picture::Wish::new(format, options),
        }
    }

    /// Whether the output holds the page with its marks drawn, and so destroys what a redaction covers.
    fn draws(self) -> bool {
        self.format.can_burn() && !self.keeps_tags
    }

    /// One page with the marks that its writer is to write.
    pub(super) fn sheet(self, document: &Document, number: u32) -> Result<Sheet> {
        let mut sheet = self.decided(document, number)?;
        exposure::warn(&mut sheet, self);
        #[cfg(feature = "pdf")]
        if self.format.can_burn() && self.format != OutputFormat::Pdf {
            super::pdf_picture::prepare(&mut sheet, self.pdf_picture)?;
        }
        self.foresee(&mut sheet);
        pieces::prepare(&mut sheet, self, &document.options.limits)?;
        if self.keeps_p8 && may_have_redaction(&sheet) {
            // What lies under what can be told only in the model, which the kept annotations are not in.
            let in_model = Self { keeps_p8: false, ..self }.decided(document, number)?;
            sheet.ledger.warn_all(exposure::under_redactions(&in_model.page));
        }
        Ok(sheet)
    }

    fn decided(self, document: &Document, number: u32) -> Result<Sheet> {
        let mut gathered = document.gather(number, self.keeps_p8)?;
        if self.strip && self.keeps_p8 {
            // Whether an annotation may be stripped is decided in the model.
            gathered.own = document.gather(number, false)?.own;
        }
        if self.redact {
            self.redact(&mut gathered)?;
        }
        gathered.weigh_doubts();
        self.leave_out(&mut gathered)?;
        let mut own_count = gathered.own.marks.len();
        let mut keeps_wang_tag = !self.strip;
        if self.keeps_tags && !self.strip {
            let staying = marks_that_stay_in_tags(document, &mut gathered);
            keeps_wang_tag = staying.is_some();
            own_count = staying.unwrap_or(0);
        }
        let marks_below_added = gathered.own.marks.len();
        let assumed_size = document.assumed_size(&gathered, self.format == OutputFormat::Xfdf);
        let mut ledger = gathered.stack(assumed_size);
        let Gathered { mut page, original, is_described, own, mut added, .. } = gathered;
        if !self.keeps_tags {
            document.load_pictures(&mut page.marks, &mut ledger)?;
        }
        for kept in &mut added.kept_p8 {
            kept.below += marks_below_added;
        }
        let mut kept_p8 = own.kept_p8;
        kept_p8.append(&mut added.kept_p8);
        Ok(Sheet { page, original, own: own_count, keeps_wang_tag, is_described, kept_p8, ledger })
    }

    fn redact(self, gathered: &mut Gathered) -> Result<()> {
        covers::promote(gathered);
        if !self.format.can_burn() {
            return Ok(());
        }
        // In an output that is nothing but pixels, a mark that is drawn replaces what it lies on.
        let is_layered = matches!(self.format, OutputFormat::Pdf | OutputFormat::Svg);
        let draws_marks = self.draws() && self.format != OutputFormat::Awg3;
        let survives = is_layered || !draws_marks;
        covers::warn_of_opaque_content(gathered, survives || self.strip, survives)
    }

    /// Takes out the marks that are stripped, or restricted and not wanted.
    fn leave_out(self, Gathered { page, original, own, added, .. }: &mut Gathered) -> Result<()> {
        if self.strip {
            // Under a redaction that has been applied there is nothing left to show.
            let applied = original.source.applied_redactions(original.number, page)?;
            own.leave_out(|mark| applied.contains(mark));
            strip::strip(own, &added.marks, page.resolution, self.burns)?;
        }
        // An annotation that stays, or that draws itself, loses nothing. The others are reported when that is known.
        let keeps_own_look = original.source.has_appearances() && self.format.can_burn();
        if self.strip || keeps_own_look {
            own.losses.clear();
        }
        strip::restrict(own, self.restricted)?;
        strip::restrict(added, self.restricted)
    }

    /// Settles what is certain before the writer sees the page, so that no writer can claim otherwise.
    fn foresee(self, Sheet { page, ledger, is_described, .. }: &mut Sheet) {
        if !self.format.can_burn() {
            ledger.settle_image(Fate::LeftOut);
        }
        // The other formats keep a picture's name, which is all that the source had.
        let needs_pictures = self.draws() || self.format == OutputFormat::Xfdf;
        for (mark, number) in page.marks.iter().zip(1..) {
            if needs_pictures && is_empty_frame(mark) {
                ledger.settle_mark(number, Fate::Lost);
            }
            if mark.kind != Kind::Redaction || !self.draws() {
                continue;
            }
            if *is_described && why_it_hides_nothing(mark, page).is_some() {
                ledger.settle_mark(number, Fate::Lost);
            } else if let Some(area) = reach_on_page(mark, page) {
                ledger.destroy(covering(area));
            }
        }
    }
}

/// How many of a page's own marks a TIFF keeps in their tags, and so lose nothing. The others are written anew.
/// `None` if not even the Wang tag can stay.
fn marks_that_stay_in_tags(document: &Document, gathered: &mut Gathered) -> Option<usize> {
    let Gathered { page, original, own, .. } = gathered;
    // Only a whole TIFF keeps the V++ list that its frames share.
    if document.source.tag_editor().is_some() {
        own.losses.clear();
        return Some(own.marks.len());
    }
    // A later part's stored links lead to its own page numbers, which are not the document's.
    let links_to_page = |mark: &Mark| matches!(mark.link, Some(Link::Page(_)));
    let links_moved = original.number != page.number && own.marks.iter().any(links_to_page);
    if links_moved && !own.incomplete {
        return None;
    }
    own.losses.drain(..own.wang_losses);
    Some(own.wang_marks)
}

fn is_empty_frame(mark: &Mark) -> bool {
    let has_pixels = mark.picture.as_ref().is_some_and(|picture| picture.bitmap.is_some());
    matches!(mark.kind, Kind::Image | Kind::Form) && !has_pixels
}

fn may_have_redaction(sheet: &Sheet) -> bool {
    sheet.kept_p8.iter().any(|kept| kept.annotation.may_be_redaction())
        || sheet.page.marks.iter().any(|mark| mark.kind == Kind::Redaction)
}
