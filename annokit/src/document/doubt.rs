//! Redactions that may not lie where their author put them.
//!
//! Such a redaction is still applied where it seems to be, but what it was meant to hide may be readable.

use annokit_common::{Diagnostic, Rect, Setting};
use annokit_model::{Kind, Mark, Page};

use super::Gathered;
use crate::ledger::REDACTION_IN_DOUBT;
use crate::marks::geometry::reach_on_page;
use crate::marks::layer::{Layer, Uncertainty};

impl Gathered {
    /// Warns of each redaction that is in doubt. Covers must have become redactions by now, if they are to.
    pub(crate) fn weigh_doubts(&mut self) {
        // Without the page there is nothing that a redaction could miss.
        if self.original.source.loose_marks().is_some() {
            return;
        }
        if self.original.source.is_order_in_doubt() {
            let why =
                "the file's page numbers contradict the order of its pages; put the pages in order";
            for index in 0..self.added.marks.len() {
                if self.added.marks[index].kind == Kind::Redaction {
                    self.added.damage.push(in_doubt(why).on_mark(index as u32 + 1));
                }
            }
        }
        let mut below = 0;
        for layer in [&mut self.own, &mut self.added] {
            weigh_placings(layer, self.is_measured);
            for (mark, number) in layer.marks.iter().zip(below + 1..) {
                if self.is_described
                    && let Some(why) = why_it_hides_nothing(mark, &self.page)
                {
                    layer.damage.push(in_doubt(&why).on_mark(number));
                }
            }
            below += layer.marks.len() as u32;
        }
    }
}

fn weigh_placings(layer: &mut Layer, is_measured: bool) {
    for (index, uncertainty, place) in std::mem::take(&mut layer.uncertain) {
        let is_redaction = layer.marks[index].kind == Kind::Redaction;
        let warning = match uncertainty {
            Uncertainty::Page(why) if is_redaction => in_doubt(&why),
            Uncertainty::Page(why) => Diagnostic::warning("mark-page-uncertain", why),
            Uncertainty::Size(why) if is_redaction => in_doubt(&why),
            Uncertainty::Resolution if is_redaction && !is_measured => {
                let why = "it is measured in inches, and the page's resolution is a guess; \
                           give the true one as the `assume_dpi` option";
                in_doubt(why).with_setting(Setting::AssumeDpi)
            }
            Uncertainty::Size(_) | Uncertainty::Resolution => continue,
        };
        layer.damage.push(warning.at(place));
    }
}

/// `None` for any mark but a redaction that destroys no area of the page.
pub(crate) fn why_it_hides_nothing(mark: &Mark, page: &Page) -> Option<String> {
    if mark.kind != Kind::Redaction || reach_on_page(mark, page).is_some() {
        return None;
    }
    let Rect { left, top, right, bottom } = mark.bounds.map(f64::round);
    Some(format!(
        "it spans {left},{top} to {right},{bottom}, which covers nothing of a page of {} by {} pixels; \
         check that it is this page's, and correct its place or the page's resolution",
        page.width, page.height
    ))
}

fn in_doubt(why: &str) -> Diagnostic {
    Diagnostic::warning(
        REDACTION_IN_DOUBT,
        format!("a redaction may miss what it should hide: {why}"),
    )
}
