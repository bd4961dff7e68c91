//! PDF from a document whose pages are PDF already, or some of them.
//!
//! The renderer writes a PDF as it always does, but with blank paper for each such page. Its annotations are then moved
//! onto the real pages, so a mark is drawn by one piece of code wherever it goes.

mod plan;

use std::io::Write;
use std::sync::Arc;

use annokit_common::{Diagnostic, Error, Limit, Rect, Resolution, Result, Setting};
use annokit_model::Page;
use annokit_pdf::{Edit, Layering, Pdf};
use annokit_render::{PageImage, PdfPage, RenderOptions, Report};

use self::plan::Plan;
use super::drawn::{self, Painter};
use super::{Pages, Sheet};
use crate::ledger::Ledger;
use crate::marks::pdf;
use crate::options::ConvertOptions;
use crate::source::{Original, PdfFile, draw_faithfully};

/// The resolution of a redacted page that is not a scan.
const PICTURE_DPI: f64 = 300.0;

/// What is to be done to one of a PDF's pages.
struct Change {
    original: Original,
    layering: Layering,
    removed: Vec<usize>,
    flattened: Vec<usize>,
    covered_words: Vec<String>,
    /// For each mark that was drawn, its number on the sheet.
    numbers: Vec<u32>,
}

pub(super) fn write(pages: &mut Pages<'_>, out: &mut dyn Write) -> Result<()> {
    let options = pages.options;
    let Painter(mut rendering) = Painter::new(pages);
    let whole = pages.origin.file.pdf();
    if let Some(file) = whole {
        require_archival(&file.pdf, options)?;
        rendering.pdfa = file.pdf.archival().is_some();
    }

    let mut file = Vec::new();
    let mut changes = Vec::new();
    let prepare = |sheet: &mut Sheet| match Arc::clone(&sheet.original.source).pdf() {
        Some(file) => prepare(sheet, file, options, &rendering).map(Some),
        None => Ok(None),
    };
    drawn::write_pdf_with(pages, &mut file, &rendering, prepare, |change, report| {
        if let Some(change) = &change {
            renumber(report, &change.numbers);
        }
        changes.push(change);
    })?;
    // The limit is on what is read, and this we have made ourselves.
    let drawn = pdf::parse(
        file,
        pages.reading.limits.with(Limit::Size, u64::MAX).with(Limit::Expansion, u64::MAX),
    )?;

    let mut edit = begin(&drawn, &changes, options, pages.ledger)?;
    apply(&mut edit, &drawn, &changes)?;
    if whole.is_some() {
        if changes.iter().flatten().any(|change| change.layering == Layering::Instead) {
            pages.ledger.warn_all(withheld(&edit.withhold_properties()?));
        }
        edit.add_properties(&drawn);
    }
    if let Some(breach) = edit.archival_breach().filter(|_| options.pdfa) {
        let message = format!("with these marks the file would no longer be PDF/A: {breach}");
        return Err(Error::unsupported(message).with_setting(Setting::Pdfa));
    }
    pages.ledger.warn_all(edit.write(out)?);
    Ok(())
}

fn withheld(names: &[String]) -> Option<Diagnostic> {
    let message =
        format!("these could quote a redacted place, so they are left out: {}", names.join(", "));
    (!names.is_empty()).then(|| Diagnostic::warning("metadata-withheld", message))
}

fn require_archival(pdf: &Pdf, options: &ConvertOptions) -> Result<()> {
    if options.pdfa && pdf.archival().is_none() {
        let message = "the PDF is not PDF/A, and the `pdfa` option does not convert what other programs wrote";
        return Err(Error::unsupported(message).with_setting(Setting::Pdfa));
    }
    Ok(())
}

/// The page that the renderer is to write for a PDF's page, and what to do with it then.
fn prepare(
    sheet: &mut Sheet,
    file: &PdfFile,
    options: &ConvertOptions,
    rendering: &RenderOptions,
) -> Result<(PdfPage<'static>, Change)> {
    let original = sheet.original.clone();
    let annotations = file.weighed_annotations(original.number, &sheet.page)?;
    let plan = Plan::new(sheet, &annotations, options);
    let mut page =
        Page::new(sheet.page.number, sheet.page.width, sheet.page.height, sheet.page.resolution);
    let numbers;
    (numbers, page.marks) = plan.drawn.into_iter().unzip();
    let mut change = Change {
        original,
        layering: if page.marks.is_empty() { Layering::Untouched } else { Layering::Over },
        removed: plan.removed.into_iter().collect(),
        flattened: plan.flattened,
        covered_words: Vec::new(),
        numbers,
    };
    let mut image = PageImage::Absent;
    if !plan.covers.is_empty() {
        let drawable = file.page(change.original.number)?.drawable(&plan.pictured)?;
        let in_points = |cover: &Rect<f64>| {
            let across = 72.0 / page.resolution.x();
            let down = 72.0 / page.resolution.y();
            Rect::new(
                cover.left * across,
                cover.top * down,
                cover.right * across,
                cover.bottom * down,
            )
        };
        change.covered_words =
            drawable.words_in(&plan.covers.iter().map(in_points).collect::<Vec<_>>());
        change.layering = Layering::Instead;
        let usual = Resolution::new(PICTURE_DPI, PICTURE_DPI).unwrap_or(page.resolution);
        let resolution = drawable.scan_resolution().unwrap_or(usual);
        image = draw_faithfully(&drawable, resolution)?.into();
        pdf::rescale(&mut page, drawable.pixel_size(resolution), resolution);
        let is_only_a_scan = drawable.scan_resolution().is_some() && !drawable.has_text();
        sheet.ledger.warn(now_a_picture(resolution, is_only_a_scan));
    }
    let prepared =
        PdfPage::prepare(&page, image, rendering).map_err(|error| match error.location().mark {
            Some(number) => error.on_mark(change.numbers[number as usize - 1]),
            None => error,
        })?;
    Ok((prepared, change))
}

fn now_a_picture(resolution: Resolution, is_only_a_scan: bool) -> Diagnostic {
    const CODE: &str = "pdf-page-now-picture";
    let message = format!("to be redacted, the page is now a picture at {:.0} dpi", resolution.x());
    if is_only_a_scan {
        return Diagnostic::note(CODE, message);
    }
    Diagnostic::warning(CODE, format!("{message}, in which no text can be searched or selected"))
}

/// The renderer saw only some of the sheet's marks, and numbered those.
fn renumber(report: &mut Report, numbers: &[u32]) {
    let on_sheet = |number: u32| numbers[number as usize - 1];
    for number in &mut report.delivered {
        *number = on_sheet(*number);
    }
    for warning in &mut report.warnings {
        if let Some(number) = warning.location().mark {
            *warning = warning.clone().on_mark(on_sheet(number));
        }
    }
}

/// An edit whose pages are the output's. Pages of one file stay in that file; otherwise they join those drawn.
fn begin<'a>(
    drawn: &'a Pdf,
    changes: &'a [Option<Change>],
    options: &ConvertOptions,
    ledger: &mut Ledger,
) -> Result<Edit<'a>> {
    let file_of = |change: &'a Option<Change>| {
        let original = &change.as_ref()?.original;
        Some((&original.source.pdf()?.pdf, original.number as usize - 1))
    };
    if let Some((file, index)) = changes.first().and_then(file_of)
        && (changes.len() == 1 || changes.len() == file.page_count())
    {
        require_archival(file, options)?;
        let mut edit = Edit::new(file);
        if changes.len() == 1 {
            edit.keep_only(index)?;
        }
        return Ok(edit);
    }
    let mut edit = Edit::new(drawn);
    for (first, change) in changes.iter().enumerate() {
        let Some((file, 0)) = file_of(change) else { continue };
        let number = first as u32 + 1;
        let warnings = edit.join(first, file).map_err(|error| error.on_page(number))?;
        ledger.warn_all(warnings.into_iter().map(|warning| warning.on_page(number)));
    }
    Ok(edit)
}

fn apply(edit: &mut Edit<'_>, drawn: &Pdf, changes: &[Option<Change>]) -> Result<()> {
    let changed =
        || changes.iter().enumerate().filter_map(|(page, change)| Some((page, change.as_ref()?)));
    // The page's own marks lie below the new ones. But what is drawn on content that is then replaced would be lost.
    for (page, change) in changed().filter(|(_, change)| change.layering != Layering::Instead) {
        edit.flatten_annotations(page, &change.flattened)?;
    }
    let layering = |change: &Option<Change>| {
        change.as_ref().map_or(Layering::Untouched, |change| change.layering)
    };
    edit.overlay(drawn, &changes.iter().map(layering).collect::<Vec<_>>())?;
    for (page, change) in changed() {
        if change.layering == Layering::Instead {
            edit.flatten_annotations(page, &change.flattened)?;
        }
        edit.remove_annotations(page, &change.removed)?;
        edit.watch_for(change.covered_words.iter().cloned());
    }
    Ok(())
}
