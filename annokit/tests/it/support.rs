//! Small documents, and short ways to convert them.

use annokit::awg3::{DocumentBuilder, PageBuilder, PageResolution};
use annokit::p8_anno::{AnnotationBuilder, Bounds, PageNumber};
use annokit::tiff::{NewPage, Writer};
use annokit::{
    Bitmap, Color, ConvertOptions, Document, Kind, Mark, OpenOptions, OutputFormat, PixelFormat,
    Rect, Report, Resolution, Severity,
};

/// Stripes one pixel wide, so that any area has something to hide.
pub(crate) fn striped(width: u32, height: u32) -> Bitmap {
    let length = PixelFormat::Bilevel.stride(width) as usize * height as usize;
    Bitmap::from_data(width, height, PixelFormat::Bilevel, vec![0b0101_0101; length]).unwrap()
}

/// A TIFF of striped pages, 400 by 300 at 100 dpi.
pub(crate) fn tiff(pages: usize) -> Vec<u8> {
    tiff_of(&striped(400, 300), pages)
}

pub(crate) fn blank_tiff() -> Vec<u8> {
    tiff_of(&Bitmap::new(400, 300, PixelFormat::Bilevel, &Default::default()).unwrap(), 1)
}

fn tiff_of(pixels: &Bitmap, pages: usize) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new());
    for _ in 0..pages {
        writer.add_page(&NewPage::from_bitmap(pixels).resolution(Resolution::ASSUMED)).unwrap();
    }
    writer.finish().unwrap()
}

pub(crate) fn fax(pages: usize) -> Vec<u8> {
    let page = PageBuilder::from_bitmap(&striped(1728, 300), PageResolution::Fine).build().unwrap();
    let mut fax = DocumentBuilder::new();
    for _ in 0..pages {
        fax = fax.page(page.clone());
    }
    fax.build().unwrap().write().unwrap()
}

pub(crate) fn open(bytes: impl Into<Vec<u8>>) -> Document {
    Document::from_bytes(bytes, &OpenOptions::new()).unwrap()
}

/// A one-page TIFF with these marks added.
pub(crate) fn marked(marks: impl IntoIterator<Item = Mark>) -> Document {
    let mut document = open(tiff(1));
    for mark in marks {
        document.add_mark(1, mark).unwrap();
    }
    document
}

/// A one-page TIFF with these marks in its own Wang tag.
pub(crate) fn tagged(marks: impl IntoIterator<Item = Mark>) -> Document {
    open(convert(&marked(marks), OutputFormat::Tiff, &options()).0)
}

/// The defaults, with the same font on every machine.
pub(crate) fn options() -> ConvertOptions {
    ConvertOptions::new().fonts(annokit::Fonts::built_in())
}

pub(crate) fn convert(
    document: &Document,
    format: OutputFormat,
    options: &ConvertOptions,
) -> (Vec<u8>, Report) {
    let mut output = Vec::new();
    let report = document.convert_to_writer(&mut output, format, options).unwrap();
    (output, report)
}

pub(crate) fn stamp(text: &str) -> Mark {
    let mut stamp = Mark::new(Kind::Stamp, Rect::new(20.0, 20.0, 220.0, 60.0));
    stamp.text = text.into();
    stamp
}

pub(crate) fn redaction() -> Mark {
    Mark::new(Kind::Redaction, Rect::new(100.0, 200.0, 300.0, 240.0))
}

/// The same place in inches, as a file.
pub(crate) fn p8_redaction(page: PageNumber) -> Vec<u8> {
    let bounds = Bounds::from_pixels(redaction().bounds, Resolution::ASSUMED);
    AnnotationBuilder::redaction(bounds).page(page).build().unwrap().write().unwrap()
}

pub(crate) fn black_box() -> Mark {
    let mut cover = redaction();
    cover.kind = Kind::Rectangle;
    cover.fill = Some(Color::BLACK);
    cover
}

/// The codes of the warnings, without the notes.
pub(crate) fn codes(report: &Report) -> Vec<&'static str> {
    let warnings = report.warnings.iter().filter(|found| found.severity() >= Severity::Warning);
    warnings.map(|found| found.code()).collect()
}

/// Marks in, out, left out on request, and lost.
pub(crate) fn counts(report: &Report) -> [u64; 4] {
    [report.marks_in, report.marks_out, report.marks_left_out, report.marks_lost]
}

pub(crate) fn page_formats() -> impl Iterator<Item = OutputFormat> {
    use OutputFormat::*;
    [Pdf, Png, Svg, Tiff, Awg3, Xfdf, Json, P8, ImageJ, GeoJson].into_iter()
}
