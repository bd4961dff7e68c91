//! One page's marks, gathered from the document itself and from those that were added.

use std::collections::HashSet;
use std::mem::take;
use std::sync::Arc;

use annokit_common::{Bitmap, Diagnostic, Resolution, Result, Setting};
use annokit_model::{Link, Mark, Page};

use super::Document;
use crate::ledger::{Fate, MARKS_INCOMPLETE, PageLedger};
use crate::marks::layer::Layer;
use crate::marks::pictures::PictureBudget;
use crate::source::{Original, Stated};

/// The size given to a page that states none: US Letter, in inches.
const ASSUMED_PAPER: (f64, f64) = (8.5, 11.0);

/// A page whose marks are still in two layers, so that each can be dealt with by itself.
pub(crate) struct Gathered {
    /// It has no marks until they are [stacked](Self::stack).
    pub(crate) page: Page,
    pub(crate) original: Original,
    /// Whether the source states the page's size.
    pub(crate) is_described: bool,
    /// Whether its resolution is known, rather than guessed.
    pub(crate) is_measured: bool,
    pub(crate) own: Layer,
    pub(crate) added: Layer,
}

impl Gathered {
    /// Moves both layers' marks onto the page, and opens its ledger with them, `remark` and what reading them cost.
    pub(crate) fn stack(&mut self, remark: Option<Diagnostic>) -> PageLedger {
        self.page.marks = take(&mut self.own.marks);
        self.page.marks.append(&mut self.added.marks);
        let mut ledger = PageLedger::new(self.page.number, self.page.marks.len());
        ledger.warn_all(remark);
        for layer in [&mut self.own, &mut self.added] {
            ledger.set_aside(layer.unreadable, Fate::Lost);
            ledger.set_aside(layer.left_out, Fate::LeftOut);
            ledger.warn_all(take(&mut layer.damage));
            ledger.warn_all(take(&mut layer.losses));
        }
        if self.own.incomplete || self.added.incomplete {
            let message = "not all of the page's marks could be read, and one of them may be a redaction; mend or replace the damaged marks";
            ledger.warn(Diagnostic::warning(MARKS_INCOMPLETE, message));
        }
        ledger
    }
}

impl Document {
    /// With `keeps_p8`, P8 annotations stay as they are, and are not among the marks.
    pub(crate) fn gather(&self, number: u32, keeps_p8: bool) -> Result<Gathered> {
        let original = self.original(number)?;
        let stated =
            original.source.stated(original.number).map_err(|error| original.named(error))?;
        // A doubtful resolution is better than none, but not than the caller's.
        let is_doubtful = original.source.is_resolution_doubtful(original.number);
        let trusted = if is_doubtful { None } else { stated.resolution };
        let known = self.options.page_dpi.or(trusted).or(self.options.assume_dpi);
        let resolution = known.or(stated.resolution).unwrap_or(Resolution::ASSUMED);
        // A source counts the pages within its own file.
        let (mut page, is_described) = blank_page(original.number, stated, resolution);
        let mut own = Layer::new(keeps_p8);
        original.source.read_marks(&page, &mut own).map_err(|error| original.named(error))?;
        own.damage = original.all_named(take(&mut own.damage));
        if original.number != number {
            follow_links(&mut own.marks, number - original.number);
        }
        page.number = number;
        let mut added = Layer::new(keeps_p8);
        added.user_space = original.source.user_space(original.number);
        self.added.place(&page, &self.options, &mut added)?;
        Ok(Gathered { page, original, is_described, is_measured: known.is_some(), own, added })
    }

    /// A warning if marks change between measuring from the top and from the foot of a page whose height is a guess.
    pub(crate) fn assumed_size(
        &self,
        gathered: &Gathered,
        output_counts_from_bottom: bool,
    ) -> Option<Diagnostic> {
        if gathered.is_described {
            return None;
        }
        let number = gathered.page.number;
        let changes_origin = |is_from_bottom| is_from_bottom != output_counts_from_bottom;
        let own_change = match gathered.original.source.loose_marks() {
            _ if gathered.own.marks.is_empty() => false,
            Some(set) => set.counts_from_bottom(number).any(changes_origin),
            None => changes_origin(false),
        };
        let added_change = self.added.counts_from_bottom(number).any(changes_origin);
        if !own_change && !added_change {
            return None;
        }
        let message = "XFDF measures from the foot of the page, whose size is unknown and taken for US Letter; \
                       convert the page's image, and add these marks to it";
        Some(Diagnostic::warning("page-size-assumed", message).with_setting(Setting::Marks))
    }

    /// Gives each mark that only names its picture the pixels of that file.
    pub(crate) fn load_pictures(&self, marks: &mut [Mark], ledger: &mut PageLedger) -> Result<()> {
        let mut budget = PictureBudget::new(self.options.limits);
        let mut counted = HashSet::new();
        for (mark, number) in marks.iter_mut().zip(1..) {
            let Some(picture) = mark.picture.as_mut().filter(|picture| picture.bitmap.is_none())
            else {
                continue;
            };
            match self.picture(picture.file.as_deref().unwrap_or_default()) {
                Ok(bitmap) => {
                    // Marks that name one file share its pixels, which take their room once.
                    if counted.insert(Arc::as_ptr(&bitmap)) {
                        budget.count(&bitmap).map_err(|error| error.on_mark(number))?;
                    }
                    picture.bitmap = Some(bitmap);
                }
                Err(error) if error.limit().is_some() => return Err(error.on_mark(number)),
                Err(error) => {
                    // An offset in the picture's file would pass for one in the document.
                    let warning = error.into_warning("resource-missing").at(Default::default());
                    ledger.warn(warning.on_mark(number));
                }
            }
        }
        Ok(())
    }

    fn picture(&self, name: &str) -> Result<Arc<Bitmap>> {
        let path = self.resources.find(name, &self.options);
        let picture = path.and_then(|path| self.pictures.get(path, &self.options.limits));
        picture.map_err(|error| error.context(format_args!("the picture {name:?}")))
    }
}

/// The page without marks, and whether its size is the stated one.
fn blank_page(number: u32, stated: Stated, resolution: Resolution) -> (Page, bool) {
    let size = stated.size.filter(|&(width, height)| width > 0 && height > 0);
    let (width, height) = size.unwrap_or((
        (ASSUMED_PAPER.0 * resolution.x()) as u32,
        (ASSUMED_PAPER.1 * resolution.y()) as u32,
    ));
    (Page::new(number, width, height, resolution), size.is_some())
}

/// Keeps a part's links on its own pages, which now have `before` others ahead of them.
fn follow_links(marks: &mut [Mark], before: u32) {
    for mark in marks {
        if let Some(Link::Page(number)) = &mut mark.link {
            *number = number.saturating_add(before);
        }
    }
}
