//! PDF, PNG and SVG, and burning: everything that goes through the renderer.

use std::io::Write;

use annokit_common::{Bitmap, Result};
use annokit_render::{PageImage, PdfPage, PdfWriter, Raster, RenderOptions};

use super::image::Casualties;
use super::{Part, Sink};
use crate::convert::Job;
use crate::sheet::Sheet;
use crate::source::Source;
use crate::{ConvertOptions, Document, OutputFormat, Report};

impl Document {
    /// A page with its marks drawn in and its redactions applied, as a PNG of it would be. Pages count from 1.
    pub fn render(&self, number: u32, options: &ConvertOptions) -> Result<(Raster, Report)> {
        let options = ConvertOptions { page: Some(number), ..options.clone() };
        let render = || {
            let (mut job, mut raster) = (Job::new(self, OutputFormat::Png, &options)?, None);
            let draw = |sheet: &mut Sheet| {
                let image = decoded(self, sheet)?;
                let drawn =
                    annokit_render::to_bitmap(&sheet.page, image, &render_options(self, &options))?;
                Ok(account(drawn, sheet))
            };
            job.for_each_prepared(draw, |_, drawn, _| {
                raster = Some(drawn);
                Ok(())
            })?;
            Ok((
                raster.ok_or_else(|| crate::Error::invalid_argument("there is no such page"))?,
                job.finish()?,
            ))
        };
        render().map_err(|error| self.named(error))
    }
}

fn render_options(document: &Document, options: &ConvertOptions) -> RenderOptions {
    let mut rendering = RenderOptions::default();
    (rendering.fonts, rendering.limits) = (options.fonts.clone(), document.options.limits);
    (rendering.burn, rendering.pdfa, rendering.dpi) = (options.burn, options.pdfa, options.dpi);
    rendering
}

/// Adds the renderer's account of a page to the sheet's.
fn account<T>((drawn, report): (T, annokit_render::Report), sheet: &mut Sheet) -> T {
    take_over(report, &mut sheet.report);
    drawn
}

fn take_over(drawn: annokit_render::Report, report: &mut Report) {
    /// These are said for every output format, before the renderer is reached.
    const SAID_ALREADY: [&str; 2] = ["render-restricted", "render-picture-missing"];
    report.marks_out += drawn.marks as u64;
    report
        .warnings
        .extend(drawn.warnings.into_iter().filter(|found| !SAID_ALREADY.contains(&found.code())));
}

fn decoded(document: &Document, sheet: &mut Sheet) -> Result<PageImage<'static>> {
    sheet.pixels(document).map(PageImage::from)
}

/// The page's image in a coding that PDF takes as it is, if it has one, or else its pixels.
fn coded<'d>(document: &'d Document, sheet: &mut Sheet, recode: bool) -> Result<PageImage<'d>> {
    let number = sheet.page.number;
    let mut note = |damage: Vec<crate::Diagnostic>| {
        sheet.report.warnings.extend(damage.into_iter().map(|found| found.on_page(number)))
    };
    match &document.source {
        Source::Fax(source) => {
            let (data, rows) = source.page(number)?.to_mmr(&document.options.limits)?;
            note(rows.warnings());
            return Ok(PageImage::from_mmr(data, false));
        }
        Source::Tiff(source) => {
            let page = source.page(number)?;
            let orientation = page.orientation();
            if let Some(mmr) = if recode { page.recoded_mmr()? } else { page.mmr()? } {
                note(mmr.warnings);
                return Ok(
                    PageImage::from_mmr(mmr.data, mmr.inverted).with_orientation(orientation)
                );
            }
            if let Some(jpeg) = page.jpeg()? {
                let image = PageImage::from_jpeg(jpeg.data, jpeg.components, jpeg.is_ycbcr);
                return Ok(image.with_orientation(orientation));
            }
        }
        _ => {}
    }
    decoded(document, sheet)
}

/// Some scanners write Group 4 that poppler cannot read. That is a habit, so it shows early, and reading every strip
/// to find it would make the usual conversion several times slower.
fn begins_irregularly(job: &Job<'_>) -> bool {
    const PAGES: usize = 4;
    const BYTES: usize = 2048;
    let Source::Tiff(source) = &job.document.source else { return false };
    job.pages
        .clone()
        .take(PAGES)
        .any(|number| source.page(number).is_ok_and(|page| page.has_irregular_mmr(BYTES)))
}

/// An unreadable page stays as a white one, so that its marks and the later pages' numbers survive.
pub(crate) fn write_pdf(job: &mut Job<'_>, out: &mut dyn Write) -> Result<()> {
    let (document, casualties) = (job.document, Casualties::default());
    let options = render_options(document, job.options);
    let recode = job.options.recode || job.options.strict || begins_irregularly(job);
    let mut pdf = PdfWriter::new(out, &options)?;
    let prepare = |sheet: &mut Sheet| {
        let image = if annokit_render::needs_pixels(&sheet.page, &options) {
            decoded(document, sheet)
        } else {
            coded(document, sheet, recode)
        };
        let image = casualties
            .tolerate(image, sheet.page.number, &mut sheet.report)?
            .unwrap_or(PageImage::Absent);
        PdfPage::prepare(&sheet.page, image, &options)
    };
    job.for_each_prepared(prepare, |_, page, report| {
        take_over(pdf.add_page(page)?, report);
        Ok(())
    })?;
    casualties.require_survivor(&job.report)?;
    job.report.warnings.extend(pdf.finish()?.1);
    Ok(())
}

pub(crate) fn write_pictures(job: &mut Job<'_>, sink: &mut dyn Sink) -> Result<()> {
    let (document, format, casualties) = (job.document, job.format, Casualties::default());
    let options = render_options(document, job.options);
    let is_one_page = job.pages.start() == job.pages.end();
    let prepare = |sheet: &mut Sheet| {
        let image = decoded(document, sheet);
        let Some(image) = casualties.tolerate(image, sheet.page.number, &mut sheet.report)? else {
            return Ok(None);
        };
        if format == OutputFormat::Svg {
            return Ok(Some(
                account(annokit_render::to_svg(&sheet.page, image, &options)?, sheet).into_bytes(),
            ));
        }
        let raster = account(annokit_render::to_bitmap(&sheet.page, image, &options)?, sheet);
        raster.bitmap.to_png(Some(raster.resolution)).map(Some)
    };
    job.for_each_prepared(prepare, |sheet, file, _| {
        let part = if is_one_page { Part::Whole } else { Part::Page(sheet.page.number) };
        file.map_or(Ok(()), |file| sink.write(part, &mut |out| Ok(out.write_all(&file)?)))
    })?;
    casualties.require_survivor(&job.report)
}

/// The page's own pixels, at their own levels, with its marks drawn in.
pub(crate) fn burn(
    document: &Document,
    sheet: &mut Sheet,
    pixels: Bitmap,
    options: &ConvertOptions,
) -> Result<Bitmap> {
    let mut options = render_options(document, options);
    (options.keep_levels, options.dpi) = (true, None);
    Ok(account(annokit_render::to_bitmap(&sheet.page, pixels.into(), &options)?, sheet).bitmap)
}
