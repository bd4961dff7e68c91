//! PDF, PNG and SVG, and burning: everything that goes through the renderer.

use std::io::Write;

use annokit_common::{Bitmap, Error, Result};
use annokit_model::{Mark, Page};
use annokit_render::{PageImage, PdfPage, PdfWriter, Raster, RenderOptions};

use super::{Pages, Sheet};
use crate::io::{Sink, Target};
use crate::ledger::Fate;
use crate::options::ConvertOptions;

/// Draws marks into pages.
pub(super) struct Painter(pub(super) RenderOptions);

impl Painter {
    pub(super) fn new(pages: &Pages<'_>) -> Self {
        let mut options = RenderOptions::default();
        options.fonts = pages.options.fonts.clone();
        options.limits = pages.reading.limits;
        options.burn = pages.options.burn;
        options.pdfa = pages.options.pdfa;
        options.dpi = pages.options.dpi;
        options.caller_reports_marks = true;
        Self(options)
    }

    /// The font size at which a viewer that sets the mark's text by itself can fit it in.
    pub(super) fn editing_size(&self, mark: &Mark, page: &Page) -> Option<f64> {
        annokit_render::editing_size(mark, page, &self.0)
    }

    /// The page's own pixels, at their own levels, with its marks drawn in.
    pub(super) fn burn(&self, sheet: &mut Sheet, pixels: Bitmap) -> Result<Bitmap> {
        let mut options = self.0.clone();
        options.keep_levels = true;
        options.dpi = None;
        Ok(draw(sheet, pixels, &options)?.bitmap)
    }
}

fn draw(sheet: &mut Sheet, pixels: Bitmap, options: &RenderOptions) -> Result<Raster> {
    let (raster, report) = annokit_render::to_bitmap(&sheet.page, pixels.into(), options)?;
    settle(sheet, report);
    Ok(raster)
}

/// Enters the renderer's account of a page in its ledger.
fn settle(sheet: &mut Sheet, drawn: annokit_render::Report) {
    sheet.ledger.settle_image(Fate::Carried);
    if drawn.has_profile {
        sheet.ledger.carry_profile();
    }
    for number in drawn.delivered {
        sheet.ledger.settle_mark(number, Fate::Carried);
    }
    sheet.ledger.warn_all(drawn.warnings);
}

/// The options for one page, with its profile.
fn for_page(options: &RenderOptions, sheet: &Sheet) -> RenderOptions {
    let mut options = options.clone();
    options.profile.clone_from(&sheet.ledger.details().profile);
    options
}

/// The one page of `pages`, as a PNG of it would be.
pub(crate) fn raster(pages: &mut Pages<'_>) -> Result<Raster> {
    let Painter(options) = Painter::new(pages);
    let mut raster = None;
    pages.for_each(|sheet| {
        sheet.ledger.leave_out_details();
        if let Some(pixels) = sheet.pixels()? {
            raster = Some(draw(sheet, pixels, &options)?);
        }
        Ok(())
    })?;
    pages.ledger.require_readable_page()?;
    raster.ok_or_else(|| Error::invalid_argument("there is no such page"))
}

/// An unreadable page stays as a white one, so that its marks and the later pages' numbers survive.
pub(super) fn write_pdf(pages: &mut Pages<'_>, out: &mut dyn Write) -> Result<()> {
    let Painter(options) = Painter::new(pages);
    write_pdf_with(pages, out, &options, |_| Ok(None), |_: Option<()>, _| {})
}

/// A page for which `prepare_apart` gives something is written as that. `written` hears of each page in order, and may
/// correct the renderer's account of it.
pub(super) fn write_pdf_with<T: Send>(
    pages: &mut Pages<'_>,
    out: &mut dyn Write,
    options: &RenderOptions,
    prepare_apart: impl Fn(&mut Sheet) -> Result<Option<(PdfPage<'static>, T)>> + Sync,
    mut written: impl FnMut(Option<T>, &mut annokit_render::Report),
) -> Result<()> {
    let converting = pages.options;
    let mut pdf = PdfWriter::new(out, options)?;
    let prepare = |sheet: &mut Sheet| {
        if let Some((page, apart)) = prepare_apart(sheet)? {
            return Ok((page, Some(apart)));
        }
        let image = if annokit_render::needs_pixels(&sheet.page, options) {
            decoded(sheet)?
        } else {
            coded(sheet, converting)?
        };
        Ok((PdfPage::prepare(&sheet.page, image, &for_page(options, sheet))?, None))
    };
    pages.for_each_prepared(prepare, |sheet, (page, apart)| {
        sheet.ledger.carry_properties();
        let mut report = pdf.add_page(page)?;
        written(apart, &mut report);
        settle(sheet, report);
        Ok(())
    })?;
    pages.ledger.require_readable_page()?;
    pdf.set_properties(pages.ledger.properties().to_vec());
    let (_, warnings) = pdf.finish()?;
    pages.ledger.warn_all(warnings);
    Ok(())
}

fn decoded(sheet: &mut Sheet) -> Result<PageImage<'static>> {
    Ok(sheet.pixels()?.map_or(PageImage::Absent, PageImage::from))
}

/// The page's image in a coding that PDF takes as it is, if it has one, or else its pixels.
fn coded(sheet: &mut Sheet, options: &ConvertOptions) -> Result<PageImage<'static>> {
    let stored = sheet.original.source.for_pdf(sheet.original.number, options);
    match sheet.ledger.tolerate(stored)? {
        Some(Some((image, damage))) => {
            sheet.ledger.warn_all(damage);
            Ok(image)
        }
        Some(None) => decoded(sheet),
        None => Ok(PageImage::Absent),
    }
}

pub(super) fn write_png(pages: &mut Pages<'_>, sink: &mut dyn Sink) -> Result<()> {
    write_pictures(pages, sink, |sheet, pixels, options| {
        let (raster, mut report) = annokit_render::to_bitmap(&sheet.page, pixels.into(), options)?;
        let file = raster.to_png(options, &mut report)?;
        settle(sheet, report);
        Ok(file)
    })
}

pub(super) fn write_svg(pages: &mut Pages<'_>, sink: &mut dyn Sink) -> Result<()> {
    write_pictures(pages, sink, |sheet, pixels, options| {
        let (svg, report) = annokit_render::to_svg(&sheet.page, pixels.into(), options)?;
        settle(sheet, report);
        Ok(svg.into_bytes())
    })
}

/// Writes a file for each page that can be read.
fn write_pictures(
    pages: &mut Pages<'_>,
    sink: &mut dyn Sink,
    encode: fn(&mut Sheet, Bitmap, &RenderOptions) -> Result<Vec<u8>>,
) -> Result<()> {
    let Painter(options) = Painter::new(pages);
    let is_one_page = pages.numbers.start() == pages.numbers.end();
    let given = pages.origin.given;
    let prepare = |sheet: &mut Sheet| {
        let Some(pixels) = sheet.pixels()? else { return Ok(None) };
        let mut options = for_page(&options, sheet);
        options.properties = sheet.own_properties(given);
        encode(sheet, pixels, &options).map(Some)
    };
    pages.for_each_prepared(prepare, |sheet, file| {
        let Some(file) = file else { return Ok(()) };
        let target = if is_one_page { Target::Whole } else { Target::Page(sheet.page.number) };
        sink.write(target, &mut |out| Ok(out.write_all(&file)?))
    })?;
    pages.ledger.require_readable_page()
}
