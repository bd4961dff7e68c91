//! One page made ready for output: its marks gathered from every source, with the account of doing so.

use std::collections::HashSet;
use std::sync::Arc;

use annokit_common::{Bitmap, Diagnostic, Error, Resolution, Result};
use annokit_model::{Kind, Mark, Page};

use crate::layer::Layer;
use crate::pictures::PictureBudget;
use crate::report::{MARKS_INCOMPLETE, is_fatal};
use crate::source::Source;
use crate::{Document, Report};

/// The size given to a page that states none: US Letter, in inches.
const ASSUMED_PAPER: (f64, f64) = (8.5, 11.0);

/// Which marks a conversion wants, and what becomes of them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Selection {
    /// The document's own marks are left out.
    pub(crate) strip: bool,
    /// Opaque shapes are redactions.
    pub(crate) redact: bool,
    /// The output destroys what a redaction covers, so one may stay although the rest are stripped.
    pub(crate) burns: bool,
    /// The TIFF's own tags are copied, so nothing in them is lost.
    pub(crate) keeps_tags: bool,
    /// P8 annotations are copied by the writer, and left out here.
    pub(crate) keeps_p8: bool,
    /// The output measures from the foot of the page.
    pub(crate) counts_from_bottom: bool,
}

pub(crate) struct Sheet {
    pub(crate) page: Page,
    /// How many of the page's marks, from the first, are the document's own.
    pub(crate) own: usize,
    /// Whether the source states the page's size.
    pub(crate) is_described: bool,
    pub(crate) report: Report,
}

impl Sheet {
    /// The page's pixels. Damage to them goes into the sheet's account.
    pub(crate) fn pixels(&mut self, document: &Document) -> Result<Bitmap> {
        let (bitmap, mut damage) = document.pixels(self.page.number)?;
        self.report.warnings.append(&mut damage);
        Ok(bitmap)
    }
}

impl Document {
    pub(crate) fn sheet(&self, number: u32, selection: Selection) -> Result<Sheet> {
        self.require_page(number)?;
        self.gather(number, selection).map_err(|error| error.on_page(number))
    }

    fn gather(&self, number: u32, selection: Selection) -> Result<Sheet> {
        let (mut own, mut added) = (Layer::default(), Layer::default());
        let (mut page, is_described) = self.read_own(number, selection, &mut own)?;
        self.added.place(&page, selection.keeps_p8, &self.options, &mut added)?;
        if selection.redact {
            let shapes =
                own.marks.iter_mut().chain(&mut added.marks).filter(|mark| mark.is_opaque_shape());
            shapes.for_each(|mark| promote_to_redaction(mark, page.resolution));
        }
        if selection.strip {
            let is_cover = |mark: &Mark| mark.is_opaque_shape() && mark.kind != Kind::Redaction;
            if let Some(index) =
                own.marks.iter().position(is_cover).filter(|_| added.marks.is_empty())
            {
                let message = "stripping this opaque shape shows what it covered; --redact --burn destroys that";
                own.damage
                    .push(Diagnostic::note("opaque-shape", message).on_mark(index as u32 + 1));
            }
            strip(&mut own.marks, &added.marks, selection)?;
        }
        if selection.strip || selection.keeps_tags {
            own.losses.clear();
        }

        let mut warnings = Vec::new();
        let changes_origin = |is_from_bottom| is_from_bottom != selection.counts_from_bottom;
        let needs_height = || {
            let own_does = match &self.source {
                Source::Marks(set, _) => set.counts_from_bottom(number).any(changes_origin),
                _ => changes_origin(false),
            };
            (own_does && !own.marks.is_empty())
                || self.added.counts_from_bottom(number).any(changes_origin)
        };
        if !is_described && needs_height() {
            let message = "XFDF measures from the foot of the page, whose size is unknown and taken for US Letter; \
                           convert the page's image, and give the marks with --marks";
            warnings.push(Diagnostic::warning("page-size-assumed", message));
        }
        for layer in [&mut own, &mut added] {
            warnings.extend(layer.damage.drain(..).chain(layer.losses.drain(..)));
        }
        if own.incomplete || added.incomplete {
            let message =
                "not all of the page's marks could be read, and one of them may be a redaction";
            warnings.push(Diagnostic::warning(MARKS_INCOMPLETE, message));
        }
        let own_count = own.marks.len();
        page.marks = own.marks;
        page.marks.append(&mut added.marks);
        if !selection.keeps_tags {
            self.load_pictures(&mut page.marks, &mut warnings)?;
        }
        let warnings = warnings.into_iter().map(|warning| warning.on_page(number)).collect();
        let report = Report { pages: 1, marks_in: own.found + added.found, marks_out: 0, warnings };
        Ok(Sheet { page, own: own_count, is_described, report })
    }

    /// The page without marks, and whether the source states its size. Its own marks go to `layer`.
    fn read_own(
        &self,
        number: u32,
        selection: Selection,
        layer: &mut Layer,
    ) -> Result<(Page, bool)> {
        let blank = |size: Option<(u32, u32)>, stated: Option<Resolution>| {
            let resolution = stated.or(self.options.assume_dpi).unwrap_or(Resolution::ASSUMED);
            let paper = (
                (ASSUMED_PAPER.0 * resolution.x()) as u32,
                (ASSUMED_PAPER.1 * resolution.y()) as u32,
            );
            let size = size.filter(|&(width, height)| width > 0 && height > 0);
            let (width, height) = size.unwrap_or(paper);
            (Page::new(number, width, height, resolution), size.is_some())
        };
        match &self.source {
            Source::Tiff(source) => {
                let stored = source.page(number)?;
                let found = blank(Some(stored.size()), stored.resolution());
                source.read_marks(&stored, found.0.resolution, &self.options, layer)?;
                Ok(found)
            }
            Source::Fax(source) => {
                let stored = source.page(number)?;
                // A page that cannot be scanned is reported when its pixels are wanted.
                let height = match stored.height(&self.options.limits) {
                    Err(error) if is_fatal(&error) => return Err(error),
                    height => height.ok(),
                };
                Ok(blank(stored.width().zip(height), stored.resolution()))
            }
            Source::Marks(own, _) => {
                let described = own.described(number);
                let found = blank(
                    described.map(|page| (page.width, page.height)),
                    described.map(|page| page.resolution),
                );
                own.place(&found.0, selection.keeps_p8 && !selection.strip, &self.options, layer)?;
                Ok(found)
            }
            Source::Scene(_) => Err(Error::unsupported("a scene has no pages")),
        }
    }

    fn load_pictures(&self, marks: &mut [Mark], warnings: &mut Vec<Diagnostic>) -> Result<()> {
        let (mut budget, mut counted) = (PictureBudget::new(self.options.limits), HashSet::new());
        for (mark, number) in marks.iter_mut().zip(1..) {
            let Some(picture) = mark.picture.as_mut().filter(|picture| picture.bitmap.is_none())
            else {
                continue;
            };
            let name = picture.file.as_deref().unwrap_or_default();
            match self
                .resources
                .picture(name, &self.options)
                .map_err(|error| error.context(format_args!("the picture {name:?}")))
            {
                Ok(bitmap) => {
                    if counted.insert(Arc::as_ptr(&bitmap)) {
                        budget.count(&bitmap).map_err(|error| error.on_mark(number))?;
                    }
                    picture.bitmap = Some(bitmap);
                }
                Err(error) if error.limit().is_some() => return Err(error.on_mark(number)),
                Err(error) => warnings
                    .push(Diagnostic::warning("resource-missing", error.message()).on_mark(number)),
            }
        }
        Ok(())
    }
}

/// Makes an opaque shape a redaction, so that no writer can forget that it is one.
fn promote_to_redaction(mark: &mut Mark, resolution: Resolution) {
    if mark.kind == Kind::Ellipse {
        // The polygon lies just inside the ellipse, so that is first grown by a pixel.
        let bounds = mark.bounds;
        mark.bounds = annokit_common::Rect::new(
            bounds.left - 1.0,
            bounds.top - 1.0,
            bounds.right + 1.0,
            bounds.bottom + 1.0,
        );
        (mark.paths, mark.rotation) = (mark.outline(resolution), 0.0);
    } else if mark.kind == Kind::Rectangle {
        mark.paths.clear();
    }
    mark.kind = Kind::Redaction;
}

/// Leaves out `own` marks. A redaction goes only if `added` puts it back, and stays only to be burned.
fn strip(own: &mut Vec<Mark>, added: &[Mark], selection: Selection) -> Result<()> {
    let shape = |mark: &Mark| {
        (mark.kind == Kind::Redaction)
            .then(|| format!("{:?}", (mark.bounds, &mark.paths, mark.rotation)))
    };
    let restored: HashSet<_> = added.iter().filter_map(shape).collect();
    let is_needed = |mark: &Mark| shape(mark).is_some_and(|shape| !restored.contains(&shape));
    if let Some(index) = own.iter().position(is_needed).filter(|_| !selection.burns) {
        let message =
            "stripping this redaction would show what it hides; add --burn to destroy that first";
        return Err(Error::invalid_argument(message).on_mark(index as u32 + 1));
    }
    own.retain(is_needed);
    for mark in own {
        // It stays only to erase, and its comment may well quote what it hides.
        let mut bare = Mark::new(mark.kind, mark.bounds);
        (bare.paths, bare.rotation) = (std::mem::take(&mut mark.paths), mark.rotation);
        (bare.fill, bare.stroke) = (mark.fill, mark.stroke);
        *mark = bare;
    }
    Ok(())
}
