//! Finding each loose mark's page, and turning its units into that page's pixels.

use std::mem::take;

use annokit_common::{Diagnostic, Resolution, Result};
use annokit_model::{Mark, Page};
use p8_anno::PageNumber;

use super::{Entry, Loose, MadeFor, MarkSet};
use crate::marks::geometry::transform;
use crate::marks::layer::{Layer, Uncertainty};
use crate::marks::p8;
use crate::marks::paging::{Paging, Placing};
use crate::marks::pictures::PictureBudget;
use crate::options::OpenOptions;

/// The page number under which marks wait that have no page.
const NOWHERE: u32 = 0;

impl MarkSet {
    /// Turns the page numbers of the marks' own file into those of the document that they are added to.
    pub(crate) fn renumber(&mut self, paging: Paging<'_>) {
        for (stated, entries) in take(&mut self.pages) {
            for mut entry in entries {
                let number = entry.find_page(stated, paging);
                self.pages.entry(number).or_default().push(entry);
            }
        }
        if paging.needs_both_numbers() {
            // Of an unreadable mark only one number is known, so it may be on any page.
            let count: u64 = take(&mut self.unreadable).into_values().sum();
            self.unreadable.extend((count > 0).then_some((None, count)));
        }
    }

    /// A warning for each mark whose page a document of `page_count` pages lacks.
    pub(crate) fn strays(&self, page_count: u32) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        let missing = self.pages.iter().filter(|(number, _)| !(1..=page_count).contains(number));
        for (&number, entries) in missing {
            for entry in entries {
                let mut warning = stray(number, page_count);
                if let (NOWHERE, Some(why)) = (number, &entry.page_problem) {
                    warning = warning.with_message(why);
                }
                warnings.push(warning.at(entry.place.clone()));
            }
        }
        warnings
    }

    /// Puts this set's marks for `page` into `layer`, in its pixels.
    pub(crate) fn place(
        &self,
        page: &Page,
        options: &OpenOptions,
        layer: &mut Layer,
    ) -> Result<()> {
        let unreadable = self.unreadable.get(&Some(page.number)).copied().unwrap_or(0);
        layer.unreadable += unreadable;
        layer.incomplete |= unreadable > 0 || self.unreadable.contains_key(&None);
        let mut pictures = PictureBudget::new(options.limits);
        let mut rescaled = None;
        for entry in self.on_page(page.number) {
            let index = layer.marks.len();
            let uncertainty = match &entry.mark {
                Loose::Pixels(mark, made_for) => {
                    let made_for = made_for.filter(|made_for| !made_for.is_same_image(page));
                    let from = made_for.and_then(|made_for| made_for.resolution);
                    let from = from.filter(|&from| !is_near(from, page.resolution));
                    layer.push(rescale(mark, from, page.resolution));
                    rescaled = rescaled.or(from.map(|from| (from, &entry.place)));
                    let misfit = made_for.and_then(|made_for| made_for.misfit(page));
                    misfit.map(Uncertainty::Size).or(from.map(|_| Uncertainty::Resolution))
                }
                Loose::Points(mark) => {
                    let mut mark = mark.clone();
                    let dpi = page.resolution;
                    match layer.user_space {
                        Some(space) => space.place(&mut mark, dpi),
                        None => transform(
                            &mut mark,
                            dpi.x() / 72.0,
                            -dpi.y() / 72.0,
                            page.height.into(),
                        ),
                    }
                    layer.push(mark);
                    Some(Uncertainty::Resolution)
                }
                Loose::P8(annotation) if layer.keeps_p8 => {
                    let restricted = entry.restricted.unwrap_or_else(|| annotation.is_restricted());
                    layer.keep_p8(annotation.clone(), restricted);
                    None
                }
                Loose::P8(annotation) => {
                    p8::read(annotation, &entry.place, page.resolution, &mut pictures, layer)?;
                    is_in_inches(&annotation.kind).then_some(Uncertainty::Resolution)
                }
            };
            // An annotation may be no mark, or unreadable.
            let Some(mark) = layer.marks.get_mut(index) else { continue };
            mark.restricted = entry.restricted.unwrap_or(mark.restricted);
            for each in
                entry.page_problem.clone().map(Uncertainty::Page).into_iter().chain(uncertainty)
            {
                layer.uncertain.push((index, each, entry.place.clone()));
            }
        }
        if let Some((from, place)) = rescaled {
            let message = format!(
                "marks made for {} by {} dpi were scaled to the page's {} by {}",
                from.x(),
                from.y(),
                page.resolution.x(),
                page.resolution.y()
            );
            layer.damage.push(Diagnostic::warning("marks-rescaled", message).at(place.clone()));
        }
        Ok(())
    }
}

impl Entry {
    /// The document's number for the page that this mark's file calls `stated`.
    fn find_page(&mut self, stated: u32, paging: Paging<'_>) -> u32 {
        let placing = match &self.mark {
            Loose::P8(annotation) => paging.p8_page(annotation.page),
            Loose::Pixels(..) | Loose::Points(_) => paging.page(stated),
        };
        let number = match placing {
            Placing::On(number) => number,
            Placing::Perhaps(number, why) => {
                self.page_problem = Some(why);
                number
            }
            Placing::Nowhere(why) => {
                self.page_problem = Some(why);
                return NOWHERE;
            }
        };
        if self.place.page.is_some() {
            self.place.page = Some(number);
        }
        // An annotation that counted within one part may be copied as it is, and must then count in the whole.
        if let (Loose::P8(annotation), Some(part)) = (&mut self.mark, paging.within)
            && paging.needs_both_numbers()
        {
            let pages = paging.parts[part as usize - 1];
            annotation.page = p8_page_number(part, number - pages.before, pages.count);
        }
        number
    }
}

/// How P8 names a `page` of a `part` that has `count` of them.
pub(crate) fn p8_page_number(part: u32, page: u32, count: u32) -> PageNumber {
    let tiff_page = if count == 1 { 0 } else { PageNumber::in_tiff(page).tiff_page };
    PageNumber { tiff_page, ..PageNumber::in_elements(part) }
}

impl MadeFor {
    /// The same pixels under another resolution are the same page, with its resolution corrected.
    fn is_same_image(self, page: &Page) -> bool {
        self.size == Some((page.width, page.height))
    }

    /// What is wrong, if the marks were made for paper of another size than `page`.
    fn misfit(self, page: &Page) -> Option<String> {
        /// Scans of one sheet differ by this share of their size.
        const TOLERANCE: f64 = 0.05;
        let (width, height) = self.size?;
        let (across, down) =
            Page::new(page.number, width, height, self.resolution.unwrap_or(page.resolution))
                .size_in_points();
        let (page_across, page_down) = page.size_in_points();
        let error = (across / page_across - 1.0).abs().max((down / page_down - 1.0).abs());
        (error > TOLERANCE).then(|| {
            format!(
                "it was made for a page of {width} by {height} pixels, and this one is {} by {}; \
                 check that it is this page's, and correct the size in its file",
                page.width, page.height
            )
        })
    }
}

fn is_near(a: Resolution, b: Resolution) -> bool {
    (b.x() / a.x() - 1.0).abs().max((b.y() / a.y() - 1.0).abs()) <= 1e-6
}

fn rescale(mark: &Mark, from: Option<Resolution>, to: Resolution) -> Mark {
    let mut mark = mark.clone();
    if let Some(from) = from {
        transform(&mut mark, to.x() / from.x(), to.y() / from.y(), 0.0);
    }
    mark
}

/// All but the older polygons, which are in pixels.
fn is_in_inches(kind: &p8_anno::Kind) -> bool {
    use p8_anno::Kind::{HighlightPolygon, OpenPolygon, Polygon, RedactionPolygon};
    !matches!(kind, Polygon(_) | OpenPolygon(_) | HighlightPolygon(_) | RedactionPolygon(_))
}

/// The warning for a mark on page `number` of a shorter document.
pub(crate) fn stray(number: u32, page_count: u32) -> Diagnostic {
    let message = format!("a mark is for page {number}, but the pages are 1 to {page_count}");
    Diagnostic::warning("mark-page-missing", message)
}
