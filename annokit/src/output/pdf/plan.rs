//! What becomes of each annotation of a PDF's page, and which marks have to be drawn for it.
//!
//! The sheet has only the marks that are wanted. An annotation that is one of them stays exactly as it is, any other
//! goes, and a mark that is no annotation yet is drawn.

use std::collections::{BTreeSet, HashSet};

use annokit_common::{Diagnostic, Rect};
use annokit_model::{Kind, Mark, Page};
use annokit_pdf::Annotation;

use crate::ledger::Fate;
use crate::marks::geometry::{meet, reach_on_page};
use crate::marks::pdf::{self, Annotations, Found, Lookalikes};
use crate::options::ConvertOptions;
use crate::output::Sheet;

/// What is done with one of the sheet's marks.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Step {
    /// It is the annotation with this index among those found, which stays.
    Keep(usize),
    /// Another of the sheet's marks is the same.
    Repeat,
    /// It is drawn anew, in place of that annotation if there is one.
    Draw(Option<usize>),
}

/// The changes to one page. Annotations are known by their indexes in its list.
#[derive(Debug, Default)]
pub(super) struct Plan<'a> {
    /// The marks to draw, each with its number on the sheet.
    pub(super) drawn: Vec<(u32, Mark)>,
    pub(super) removed: BTreeSet<usize>,
    /// Those whose appearances become part of the page.
    pub(super) flattened: Vec<usize>,
    /// The boxes of the redactions to apply, in the sheet's pixels.
    pub(super) covers: Vec<Rect<f64>>,
    /// Form fields and the like that a redaction touches. They become part of the page's picture.
    pub(super) pictured: Vec<Annotation<'a>>,
}

impl<'a> Plan<'a> {
    /// Settles the marks that need no drawing.
    pub(super) fn new(
        sheet: &mut Sheet,
        annotations: &Annotations<'a>,
        options: &ConvertOptions,
    ) -> Self {
        let found = &annotations.marks[..];
        let mut steps = match_marks(sheet, found);
        let mut plan = Self::default();
        plan.clear_under_redactions(sheet, annotations, &mut steps);
        let answered: HashSet<_> =
            sheet.page.marks.iter().filter_map(|mark| mark.reply_to.as_ref()).collect();
        let mut kept = HashSet::new();
        for ((mark, step), number) in sheet.page.marks.iter().zip(steps).zip(1..) {
            let needs_drawing_to_burn = |index: usize| {
                let is_seen =
                    found[index].annotation.appearance().is_some() && mark.visibility.on_screen();
                options.burn && !is_seen && mark.reply_to.is_none()
            };
            match step {
                Step::Keep(index) if !needs_drawing_to_burn(index) => {
                    kept.insert(index);
                    let is_answered = mark.id.as_ref().is_some_and(|id| answered.contains(id));
                    if options.burn && mark.reply_to.is_none() {
                        sheet.ledger.warn_all(
                            plan.burn(&found[index], is_answered).map(|note| note.on_mark(number)),
                        );
                    }
                    sheet.ledger.settle_mark(number, Fate::Carried);
                }
                Step::Repeat => {
                    let message = format!(
                        "the page already has this {}, so it is not added again",
                        mark.kind
                    );
                    sheet
                        .ledger
                        .warn(Diagnostic::note("pdf-mark-present", message).on_mark(number));
                    sheet.ledger.settle_mark(number, Fate::Carried);
                }
                Step::Keep(index) | Step::Draw(Some(index)) => {
                    sheet.ledger.warn_all(pdf::losses(&found[index], number));
                    plan.drawn.push((number, mark.clone()));
                }
                Step::Draw(None) => plan.drawn.push((number, mark.clone())),
            }
        }
        for (_, gone) in found.iter().enumerate().filter(|(index, _)| !kept.contains(index)) {
            plan.removed.extend(gone.link.iter().chain([&gone.annotation]).map(Annotation::index));
        }
        plan
    }

    /// Makes an annotation part of the page. It also stays if it has more to it than its look, and a note then says so.
    fn burn(&mut self, found: &Found<'_>, is_answered: bool) -> Option<Diagnostic> {
        let mark = &found.mark;
        let dict = found.annotation.dict();
        self.flattened.push(found.annotation.index());
        let shows_text = matches!(found.annotation.subtype(), "FreeText")
            || (found.is_ours && mark.kind.draws_text() && !mark.collapsed);
        let has_comment = !shows_text
            && (dict.text("Contents").is_some_and(|text| !text.trim().is_empty())
                || dict.has("RC"));
        if !(has_comment || is_answered || dict.has("FS") || dict.has("Sound")) {
            self.removed.insert(found.annotation.index());
            return None;
        }
        let message =
            format!("the {} has more than can be drawn, so it also stays an annotation", mark.kind);
        Some(Diagnostic::note("render-comment-kept", message))
    }

    /// Nothing that a redaction touches stays as it is, since any of it may repeat what is covered.
    fn clear_under_redactions(
        &mut self,
        sheet: &mut Sheet,
        annotations: &Annotations<'a>,
        steps: &mut [Step],
    ) {
        let found = &annotations.marks;
        let is_to_apply = |&index: &usize| {
            matches!(steps[index], Step::Draw(_)) && sheet.page.marks[index].kind == Kind::Redaction
        };
        let covers: Vec<usize> = (0..steps.len()).filter(is_to_apply).collect();
        self.covers =
            covers.iter().map(|&index| reach(&sheet.page.marks[index], &sheet.page)).collect();
        if covers.is_empty() {
            return;
        }
        let mut cleared = HashSet::new();
        for (index, step) in steps.iter_mut().enumerate() {
            let (Step::Keep(own) | Step::Draw(Some(own))) = *step else { continue };
            let mark = &sheet.page.marks[index];
            let areas = [
                pdf::area_in_pixels(found[own].annotation, &sheet.page),
                Some(reach(mark, &sheet.page)),
            ];
            let meets_it = |cover: &Rect<f64>| areas.iter().flatten().any(|area| meet(area, cover));
            let highest = self.covers.iter().rposition(meets_it).map(|position| covers[position]);
            let answers_cleared = mark.reply_to.as_ref().is_some_and(|id| cleared.contains(id));
            if found[own].is_applied || (highest.is_none() && !answers_cleared) {
                continue;
            }
            *step = Step::Draw(Some(own));
            if answers_cleared || highest.is_some_and(|highest| highest >= index) {
                cleared.extend(mark.id.clone());
                clear_words(sheet, index);
            }
        }
        for &other in annotations.others.iter().filter(|other| other.subtype() != "Popup") {
            let area = pdf::area_in_pixels(other, &sheet.page);
            if area.is_some_and(|area| self.covers.iter().any(|cover| meet(&area, cover))) {
                self.removed.insert(other.index());
                self.pictured.extend(pdf::is_shown(other).then_some(other));
                let what = match other.subtype() {
                    "Widget" => "a form field, which is removed with its value".into(),
                    "Link" => "a link, which is removed".into(),
                    subtype => format!("a {subtype} annotation, which is removed"),
                };
                sheet.ledger.warn(Diagnostic::warning(
                    "pdf-removed-under-redaction",
                    format!("a redaction touches {what}"),
                ));
            }
        }
    }
}

fn match_marks(sheet: &Sheet, found: &[Found<'_>]) -> Vec<Step> {
    let (own, added) = sheet.page.marks.split_at(sheet.own);
    let mut unclaimed = Lookalikes::new(found.iter().map(|found| &found.mark).enumerate());
    let step = |mark: &Mark| match unclaimed.claim_equal(mark) {
        Some(index) if mark.kind != Kind::Redaction || found[index].is_applied => Step::Keep(index),
        index => Step::Draw(index),
    };
    let mut steps: Vec<_> = own.iter().map(step).collect();

    // These are known by their places on the sheet. A redaction that is pending counts too.
    let mut present = Lookalikes::new(own.iter().enumerate());
    let mut new_areas = Vec::new();
    for mark in added {
        let area = reach(mark, &sheet.page);
        let step = match present.claim_similar(mark) {
            // A redaction that was applied before must be applied again to a mark that is new under it.
            Some(place)
                if mark.kind == Kind::Redaction && new_areas.iter().any(|new| meet(new, &area)) =>
            {
                steps[place] = Step::Repeat;
                Step::Draw(None)
            }
            Some(_) => Step::Repeat,
            None => Step::Draw(None),
        };
        if step == Step::Draw(None) {
            new_areas.push(area);
        }
        steps.push(step);
    }
    steps
}

/// Takes from one of the PDF's own marks the words that it does not show. The renderer deals with those that it does.
fn clear_words(sheet: &mut Sheet, index: usize) {
    let mark = &mut sheet.page.marks[index];
    let is_comment = !mark.kind.draws_text() || mark.collapsed || mark.reply_to.is_some();
    let has_words = mark.link.take().is_some() || (is_comment && !mark.text.trim().is_empty());
    mark.subject = None;
    if is_comment {
        mark.text.clear();
    }
    if has_words {
        let message = format!(
            "the {}'s comment or link may repeat what is redacted, so it is removed",
            mark.kind
        );
        sheet.ledger.warn(
            Diagnostic::warning("pdf-removed-under-redaction", message).on_mark(index as u32 + 1),
        );
    }
}

/// The box round all that a mark paints on the page, or else its bounds.
fn reach(mark: &Mark, page: &Page) -> Rect<f64> {
    reach_on_page(mark, page).unwrap_or(mark.bounds)
}
