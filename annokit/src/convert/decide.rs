//! Which marks a conversion wants, and what becomes of them: stripping and redacting.

use std::collections::HashSet;
use std::mem::take;

use annokit_common::{Diagnostic, Error, Rect, Resolution, Result, Setting};
use annokit_model::{Kind, Mark};

use super::{exposure, pieces};
use crate::document::{Document, Gathered};
use crate::format::OutputFormat;
use crate::ledger::Fate;
use crate::marks::layer::Layer;
use crate::options::ConvertOptions;
use crate::output::Sheet;

/// What the options and the output's format together mean for each page.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub(super) format: OutputFormat,
    /// The document's own marks are left out.
    strip: bool,
    /// Opaque shapes are redactions.
    redact: bool,
    /// The output destroys what a redaction covers, so one may stay although the rest are stripped.
    burns: bool,
    /// A TIFF's own tags are copied, so nothing in them is lost.
    pub(super) keeps_tags: bool,
    /// P8 annotations are copied as they are, and do not pass through the model.
    pub(super) keeps_p8: bool,
}

impl Plan {
    pub(super) fn new(format: OutputFormat, options: &ConvertOptions) -> Self {
        Self {
            format,
            strip: options.strip,
            redact: options.redact,
            burns: options.burn || matches!(format, OutputFormat::Png | OutputFormat::Awg3),
            keeps_tags: format == OutputFormat::Tiff && !options.burn,
            keeps_p8: format == OutputFormat::P8 && !options.redact,
        }
    }

    /// One page with the marks that its writer is to write.
    pub(super) fn sheet(self, document: &Document, number: u32) -> Result<Sheet> {
        let mut sheet = self.decided(document, number)?;
        exposure::warn(&mut sheet, self);
        pieces::prepare(&mut sheet, self, &document.options.limits)?;
        if self.keeps_p8 && may_have_redaction(&sheet) {
            // What lies under what can be told only in the model, which the kept annotations are not in.
            let in_model = Self { keeps_p8: false, ..self }.decided(document, number)?;
            sheet.ledger.warn_all(exposure::under_redactions(&in_model.page));
        }
        if !self.format.can_burn() {
            sheet.ledger.settle_image(Fate::LeftOut);
        }
        Ok(sheet)
    }

    fn decided(self, document: &Document, number: u32) -> Result<Sheet> {
        let mut gathered = document.gather(number, self.keeps_p8)?;
        if self.redact {
            let resolution = gathered.page.resolution;
            let marks = gathered.own.marks.iter_mut().chain(&mut gathered.added.marks);
            for mark in marks.filter(|mark| mark.is_opaque_shape()) {
                promote_to_redaction(mark, resolution);
            }
        }
        if self.strip {
            if self.keeps_p8 {
                // Whether an annotation may be stripped is decided in the model.
                gathered.own = document.gather(number, false)?.own;
            }
            self.strip(&mut gathered.own, &gathered.added.marks)?;
        }
        if self.strip || self.keeps_tags {
            gathered.own.losses.clear();
        }

        let own = gathered.own.marks.len();
        let assumed_size = document.assumed_size(&gathered, self.format == OutputFormat::Xfdf);
        let mut ledger = gathered.stack(assumed_size);
        let Gathered { mut page, original, is_described, own: lower, added: upper } = gathered;
        if !self.keeps_tags {
            document.load_pictures(&mut page.marks, &mut ledger)?;
        }
        let mut kept_p8 = lower.kept_p8;
        kept_p8.extend(upper.kept_p8.into_iter().map(|(below, kept)| (own + below, kept)));
        Ok(Sheet { page, original, own, is_described, kept_p8, ledger })
    }

    /// Leaves out the `own` marks. A redaction goes only if `added` puts it back, and stays only to be burned.
    fn strip(self, own: &mut Layer, added: &[Mark]) -> Result<()> {
        let is_cover = |mark: &Mark| mark.is_opaque_shape() && mark.kind != Kind::Redaction;
        if let Some(index) = own.marks.iter().position(is_cover)
            && added.is_empty()
        {
            let message = "stripping this opaque shape shows what it covered; the `redact` and `burn` options destroy that";
            let note = Diagnostic::note("opaque-shape", message).on_mark(index as u32 + 1);
            own.damage.push(note.with_setting(Setting::Redact).with_setting(Setting::Burn));
        }

        let restored: HashSet<_> = added.iter().filter_map(RedactedArea::of).collect();
        let is_needed =
            |mark: &Mark| RedactedArea::of(mark).is_some_and(|area| !restored.contains(&area));
        if let Some(index) = own.marks.iter().position(is_needed)
            && !self.burns
        {
            let message = "stripping this redaction would show what it hides; the `burn` option destroys that first";
            let error = Error::invalid_argument(message).with_setting(Setting::Burn);
            return Err(error.on_mark(index as u32 + 1));
        }
        own.leave_out(|mark| !is_needed(mark));
        for mark in &mut own.marks {
            // It stays only to erase, and its comment may well quote what it hides.
            let mut bare = Mark::new(mark.kind, mark.bounds);
            bare.paths = take(&mut mark.paths);
            bare.rotation = mark.rotation;
            bare.fill = mark.fill;
            bare.stroke = mark.stroke;
            *mark = bare;
        }
        Ok(())
    }
}

fn may_have_redaction(sheet: &Sheet) -> bool {
    sheet.kept_p8.iter().any(|(_, annotation)| annotation.may_be_redaction())
        || sheet.page.marks.iter().any(|mark| mark.kind == Kind::Redaction)
}

/// Where a redaction lies, by the bits of its numbers, so that it can be looked up.
#[derive(PartialEq, Eq, Hash)]
struct RedactedArea {
    bounds: Rect<u64>,
    paths: Vec<Vec<annokit_common::Point<u64>>>,
    rotation: u64,
}

impl RedactedArea {
    fn of(mark: &Mark) -> Option<Self> {
        if mark.kind != Kind::Redaction {
            return None;
        }
        // Adding zero makes -0 the same as 0.
        let bits = |number: f64| (number + 0.0).to_bits();
        let paths = mark.paths.iter().map(|path| path.iter().map(|at| at.map(bits)).collect());
        Some(Self {
            bounds: mark.bounds.map(bits),
            paths: paths.collect(),
            rotation: bits(mark.rotation),
        })
    }
}

/// Makes an opaque shape a redaction, so that no writer can forget that it is one.
fn promote_to_redaction(mark: &mut Mark, resolution: Resolution) {
    if mark.kind == Kind::Ellipse {
        // The polygon lies just inside the ellipse, so that is first grown by a pixel.
        let Rect { left, top, right, bottom } = mark.bounds;
        mark.bounds = Rect::new(left - 1.0, top - 1.0, right + 1.0, bottom + 1.0);
        mark.paths = mark.outline(resolution);
        mark.rotation = 0.0;
    } else if mark.kind == Kind::Rectangle {
        mark.paths.clear();
    }
    mark.kind = Kind::Redaction;
}
