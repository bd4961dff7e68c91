//! AWG3, which holds bilevel pages of a few widths and resolutions, and no marks.

use std::io::{self, Write};

use annokit_common::{Bitmap, Color, Diagnostic, Error, PixelFormat, Resolution, Result};
use annokit_model::Kind;
use awg3::{DocumentBuilder, PageBuilder, PageResolution, PageWidth};

use super::image::Casualties;
use crate::convert::Job;
use crate::losses::Losses;
use crate::sheet::Sheet;
use crate::source::Source;
use crate::{ConvertOptions, Document};

pub(crate) fn write_fax(job: &mut Job<'_>, out: &mut dyn Write) -> Result<()> {
    let (document, options, casualties) = (job.document, job.options, Casualties::default());
    if let (Source::Fax(source), true) = (&document.source, job.changes_nothing()) {
        job.report.pages = source.page_count;
        return Ok(io::copy(&mut source.bytes()?, out).map(drop)?);
    }
    let mut writer = DocumentBuilder::new().stream_to(out)?;
    let prepare = |sheet: &mut Sheet| {
        if !options.burn {
            keep_only_redactions(sheet);
        }
        if let (Source::Fax(source), true) = (&document.source, sheet.page.marks.is_empty()) {
            return Ok(Some((*source.page(sheet.page.number)?).clone()));
        }
        let pixels = sheet.pixels(document);
        let pixels = casualties.tolerate(pixels, sheet.page.number, &mut sheet.report)?;
        pixels.map(|pixels| encode(document, sheet, pixels, options)).transpose()
    };
    job.for_each_prepared(prepare, |_, page, _| page.map_or(Ok(()), |page| writer.add_page(page)))?;
    casualties.require_survivor(&job.report)?;
    writer.finish().map(drop)
}

fn keep_only_redactions(sheet: &mut Sheet) {
    for (mark, number) in
        sheet.page.marks.iter().zip(1..).filter(|(mark, _)| mark.kind != Kind::Redaction)
    {
        let mut losses = Losses::new("AWG3", &sheet.page, number, mark);
        losses.drop_mark("the format has no marks; --burn draws them into the page");
        losses.report_to(&mut sheet.report.warnings);
    }
    sheet.page.marks.retain(|mark| mark.kind == Kind::Redaction);
}

fn encode(
    document: &Document,
    sheet: &mut Sheet,
    mut pixels: Bitmap,
    options: &ConvertOptions,
) -> Result<awg3::Page<'static>> {
    if !is_black_and_white(&pixels) {
        return Err(Error::unsupported(
            "AWG3 holds only black-and-white pages, and this one has greys or colours",
        ));
    }
    let width = PageWidth::at_least(pixels.width()).ok_or_else(|| {
        Error::unsupported(format!(
            "the page is {} pixels wide, and AWG3 holds at most 2432",
            pixels.width()
        ))
    })?;
    if !sheet.page.marks.is_empty() {
        pixels = super::burn(document, sheet, pixels, options)?;
    }
    let (number, wanted) = (sheet.page.number, sheet.page.resolution);
    let mut warn = |code, message: String| {
        sheet.report.warnings.push(Diagnostic::warning(code, message).on_page(number))
    };
    if pixels.format() != PixelFormat::Bilevel {
        if !is_black_and_white(&pixels) {
            warn(
                "fax-marks-thresholded",
                "dark marks became black, and pale ones such as highlights vanished".into(),
            );
        }
        pixels = threshold(&pixels)?;
    }
    if let Some(padded) = width.pixels().filter(|&padded| padded != pixels.width()) {
        warn(
            "fax-width-padded",
            format!("the page was padded with white from {} pixels to {padded}", pixels.width()),
        );
    }
    let resolution = PageResolution::nearest(wanted);
    let differs = |got: &Resolution| {
        (got.x() / wanted.x() - 1.0).abs().max((got.y() / wanted.y() - 1.0).abs()) > 0.01
    };
    if let Some(got) = resolution.dpi().filter(differs) {
        let message = format!(
            "AWG3 has no {} by {} dpi, so the page is marked {} by {}",
            wanted.x(),
            wanted.y(),
            got.x(),
            got.y()
        );
        warn("fax-resolution-changed", message);
    }
    PageBuilder::from_bitmap(&pixels, resolution)
        .width(width)
        .limits(document.options.limits)
        .build()
}

/// Black wherever the brightness is below the level that keeps red and green ink but loses yellow paper.
fn threshold(pixels: &Bitmap) -> Result<Bitmap> {
    const DARK: u8 = 160;
    let is_dark = |x, y| {
        pixels
            .rgba(x, y)
            .is_some_and(|[red, green, blue, _]| Color::rgb(red, green, blue).luma() < DARK)
    };
    let byte = |x, y| (0..8).fold(0, |bits, bit| bits << 1 | u8::from(is_dark(x + bit, y)));
    let rows =
        (0..pixels.height()).flat_map(|y| (0..pixels.width()).step_by(8).map(move |x| (x, y)));
    Bitmap::from_data(
        pixels.width(),
        pixels.height(),
        PixelFormat::Bilevel,
        rows.map(|(x, y)| byte(x, y)).collect(),
    )
}

/// Whether the format or the palette allows nothing else.
fn is_black_and_white(pixels: &Bitmap) -> bool {
    let is_pure = |color: &Color| [Color::BLACK, Color::WHITE].contains(color);
    match pixels.format() {
        PixelFormat::Indexed8 => pixels.palette().iter().all(is_pure),
        format => format == PixelFormat::Bilevel,
    }
}
