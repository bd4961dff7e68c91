//! AWG3, which holds bilevel pages of a few widths and resolutions, and no marks.

use std::io::Write;

use annokit_common::{
    Bitmap, Color, Diagnostic, Error, Limits, PixelFormat, Resolution, Result, Setting,
};
use annokit_model::Kind;
use awg3::{DocumentBuilder, PageBuilder, PageResolution, PageWidth};

use super::drawn::Painter;
use super::{Pages, Sheet};
use crate::ledger::Fate;

pub(super) fn write(pages: &mut Pages<'_>, out: &mut dyn Write) -> Result<()> {
    let painter = Painter::new(pages);
    let burns = pages.options.burn;
    let keeps_resolution = pages.reading.page_dpi.is_none();
    let limits = pages.reading.limits;
    let mut writer = DocumentBuilder::new().stream_to(out)?;
    let prepare = |sheet: &mut Sheet| {
        if !burns {
            keep_only_redactions(sheet);
        }
        if sheet.page.marks.is_empty()
            && keeps_resolution
            && let Some(stored) = sheet.original.source.for_awg3(sheet.original.number)?
        {
            return Ok(Some(stored));
        }
        sheet.pixels()?.map(|pixels| encode(sheet, pixels, &painter, limits)).transpose()
    };
    pages.for_each_prepared(prepare, |sheet, page| {
        let Some(page) = page else { return Ok(()) };
        sheet.ledger.settle_image(Fate::Carried);
        writer.add_page(page)
    })?;
    pages.ledger.require_readable_page()?;
    writer.finish().map(drop)
}

fn keep_only_redactions(Sheet { page, ledger, .. }: &mut Sheet) {
    for (mark, number) in page.marks.iter().zip(1..) {
        if mark.kind != Kind::Redaction {
            let message = format!(
                "{} is left out of AWG3: the format has no marks; the `burn` option draws them into the page",
                mark.kind
            );
            let warning = Diagnostic::warning("mark-dropped", message).with_setting(Setting::Burn);
            ledger.warn(warning.on_mark(number));
            ledger.settle_mark(number, Fate::Lost);
        }
    }
    ledger.remove_settled(&mut page.marks);
}

fn encode(
    sheet: &mut Sheet,
    mut pixels: Bitmap,
    painter: &Painter,
    limits: Limits,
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
        pixels = painter.burn(sheet, pixels)?;
    }
    let wanted = sheet.page.resolution;
    let mut warn = |code, message: String| sheet.ledger.warn(Diagnostic::warning(code, message));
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
    PageBuilder::from_bitmap(&pixels, resolution).width(width).limits(limits).build()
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
