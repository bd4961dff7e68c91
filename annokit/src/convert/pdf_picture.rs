//! Readies a PDF's page for an output that holds pixels.

use std::sync::Arc;

use annokit_common::{Diagnostic, Resolution, Result};
use annokit_model::Kind;

use crate::format::OutputFormat;
use crate::ledger::{Fate, is_fatal};
use crate::marks::pdf::{self, Found, Lookalikes};
use crate::options::ConvertOptions;
use crate::output::Sheet;
use crate::source::{DrawnPage, Original, draw_faithfully};

/// How the page is wanted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wish {
    dpi: Option<f64>,
    /// Whether its marks become pixels too.
    draws_marks: bool,
    /// Whether its redactions destroy what they cover.
    redacts: bool,
}

impl Wish {
    pub(super) fn new(format: OutputFormat, options: &ConvertOptions) -> Self {
        Self {
            dpi: options.dpi,
            draws_marks: options.burn || format == OutputFormat::Png,
            redacts: options.burn || format != OutputFormat::Tiff,
        }
    }
}

/// Gives the sheet a source that is its page's picture, at a scan's own resolution where the page is one.
pub(super) fn prepare(sheet: &mut Sheet, wish: Wish) -> Result<()> {
    let Original { source, number, .. } = sheet.original.clone();
    let Some(file) = source.pdf() else { return Ok(()) };
    if number == 1 {
        sheet.ledger.warn_all(file.beyond_pages());
    }
    let found = file.annotations(number, &sheet.page)?.marks;
    let mut unclaimed = Lookalikes::new(found.iter().map(|found| &found.mark).enumerate());
    let mut drawn = Vec::new();
    for (mark, position) in sheet.page.marks.iter().zip(1..) {
        let Some(found) = unclaimed.claim_equal(mark).map(|index| &found[index]) else { continue };
        if wish.draws_marks && draws_itself_better(found) {
            drawn.push((position, found));
        } else {
            sheet.ledger.warn_all(pdf::losses(found, position));
        }
    }

    let has_redaction =
        wish.redacts && sheet.page.marks.iter().any(|mark| mark.kind == Kind::Redaction);
    let annotations: Vec<_> = drawn.iter().map(|(_, found)| found.annotation).collect();
    let (drawable, warnings) = match file.drawable(number, &annotations) {
        // The writer meets the same error when it asks for pixels, and accounts for the page.
        Err(error) if !is_fatal(&error) && !has_redaction => return Ok(()),
        other => other?,
    };
    sheet.ledger.warn_all(warnings);
    for (position, found) in drawn {
        let is_unseen = !found.mark.kind.draws_text() || found.mark.collapsed;
        if is_unseen && !found.mark.text.trim().is_empty() || found.annotation.dict().has("FS") {
            let message = "the mark is drawn, but not its comment or attached file";
            sheet.ledger.warn(Diagnostic::warning("mark-detail-lost", message).on_mark(position));
        }
        sheet.ledger.settle_mark(position, Fate::Carried);
    }
    sheet.ledger.remove_settled(&mut sheet.page.marks);

    let asked = wish.dpi.and_then(|dpi| Resolution::new(dpi, dpi));
    // A scan is resampled later, as any other is.
    let resolution = drawable.scan_resolution().or(asked).unwrap_or(sheet.page.resolution);
    pdf::rescale(&mut sheet.page, drawable.pixel_size(resolution), resolution);
    let drawn = has_redaction.then(|| draw_faithfully(&drawable, resolution)).transpose()?;
    sheet.original.source = Arc::new(DrawnPage { drawable, resolution, drawn });
    sheet.original.number = 1;
    Ok(())
}

/// Whether an annotation's own appearance shows something that we would not draw from its mark.
fn draws_itself_better(found: &Found<'_>) -> bool {
    let differs = !found.losses.is_empty() || matches!(found.mark.kind, Kind::Text | Kind::Image);
    let is_drawn = found.annotation.appearance().is_some()
        && found.mark.visibility.on_screen()
        && found.mark.reply_to.is_none();
    differs && is_drawn && !found.is_ours && found.mark.kind != Kind::Redaction
}
