use annokit::oian::{self, AnnotationsBuilder, Hyperlink, MarkBuilder};
use annokit::p8_anno::{AnnotationBuilder, Bounds, PageNumber};
use annokit::tiff::{NewPage, Writer};
use annokit::{Bitmap, Color, Orientation, PixelFormat, Point, Rect, Resolution, Timestamp};

pub(crate) const RED: Color = Color::rgb(255, 0, 0);

pub(crate) fn dpi(x: f64, y: f64) -> Resolution {
    Resolution::new(x, y).unwrap()
}

pub(crate) fn filled(width: u32, height: u32, format: PixelFormat, byte: u8) -> Bitmap {
    Bitmap::from_data(
        width,
        height,
        format,
        vec![byte; (format.stride(width) * u64::from(height)) as usize],
    )
    .unwrap()
}

pub(crate) fn white(width: u32, height: u32) -> Bitmap {
    filled(width, height, PixelFormat::Bilevel, 0)
}

/// Stripes one pixel wide, so that any area has something to hide.
pub(crate) fn striped(width: u32, height: u32) -> Bitmap {
    filled(width, height, PixelFormat::Bilevel, 0b0101_0101)
}

/// A TIFF with a page for each resolution and Wang tag; an empty tag is left out.
pub(crate) fn tiff(pixels: &Bitmap, pages: &[(Resolution, &[u8])]) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new());
    for &(resolution, tag) in pages {
        let page = NewPage::from_bitmap(pixels).resolution(resolution);
        writer
            .add_page(&if tag.is_empty() { page } else { page.tag(oian::TIFF_TAG, tag) })
            .unwrap();
    }
    writer.finish().unwrap()
}

/// Blank pages of 400 by 300 at 100 dpi.
pub(crate) fn blank(pages: usize) -> Vec<u8> {
    tiff(&white(400, 300), &vec![(dpi(100.0, 100.0), &[][..]); pages])
}

pub(crate) fn wang<'a>(marks: impl IntoIterator<Item = MarkBuilder<'a>>) -> Vec<u8> {
    let add = |all: AnnotationsBuilder<'a>, mark: MarkBuilder<'a>| all.mark(mark.build().unwrap());
    marks.into_iter().fold(AnnotationsBuilder::new(), add).build().unwrap().write().unwrap()
}

/// One blank page like [`blank`]'s with these marks.
pub(crate) fn annotated<'a>(marks: impl IntoIterator<Item = MarkBuilder<'a>>) -> Vec<u8> {
    tiff(&white(400, 300), &[(dpi(100.0, 100.0), &wang(marks))])
}

pub(crate) fn note(text: &str) -> MarkBuilder<'static> {
    MarkBuilder::note(Rect::new(20, 20, 220, 80), text, dpi(100.0, 100.0))
}

/// A picture of 2 by 2: red, white, and below them blue, black.
pub(crate) fn picture() -> Bitmap {
    Bitmap::from_data(2, 2, PixelFormat::Rgb8, vec![255, 0, 0, 255, 255, 255, 0, 0, 255, 0, 0, 0])
        .unwrap()
}

pub(crate) const EVERY_KIND: [&str; 14] = [
    "form",
    "image",
    "image",
    "line",
    "ink",
    "rectangle",
    "rectangle",
    "highlight",
    "text",
    "text",
    "stamp",
    "note",
    "ocr-region",
    "polygon",
];

/// A page of 1000 by 800 with a mark of each Wang type, none overlapping. It refers to `logo.png`.
pub(crate) fn every_type(resolution: Resolution) -> Vec<u8> {
    let cell = |index: i32| {
        Rect::new(
            20 + index % 4 * 240,
            20 + index / 4 * 190,
            230 + index % 4 * 240,
            180 + index / 4 * 190,
        )
    };
    let zigzag = |area: Rect| {
        [(area.left, area.top), (area.left + 70, area.bottom), (area.right, area.top + 33)]
            .map(|(x, y)| Point::new(x, y))
    };
    let marks = [
        MarkBuilder::form(cell(0), "logo.png"),
        MarkBuilder::embedded_image(cell(1), &picture()).orientation(Orientation::Rotate90),
        MarkBuilder::image_reference(cell(2), r"C:\OI\LOGO.PNG"),
        MarkBuilder::line(cell(3).corners()[3], cell(3).corners()[1]).color(RED).line_size(6),
        MarkBuilder::freehand(&zigzag(cell(4)))
            .line_size(8)
            .color(Color::rgb(0, 200, 0))
            .highlighting(true),
        MarkBuilder::hollow_rectangle(cell(5))
            .line_size(5)
            .hyperlink(Hyperlink::new("https://example.org/a?b&c")),
        MarkBuilder::filled_rectangle(cell(6)).color(Color::rgb(0, 0, 255)),
        MarkBuilder::highlight(cell(7)).group("Review"),
        MarkBuilder::typed_text(cell(8), "Grüße & <b>wrapped</b> text", resolution).bold(true),
        MarkBuilder::text_from_file(cell(9), "Turned", resolution).text_orientation(900),
        MarkBuilder::stamp(cell(10), "Оплачено", resolution).color(RED).underline(true),
        MarkBuilder::note(cell(11), "Two\nlines", resolution).italic(true),
        MarkBuilder::ocr_region(cell(12), 1, resolution),
        MarkBuilder::filled_polygon(&zigzag(cell(13))).color(RED),
    ];
    tiff(
        &white(1000, 800),
        &[(resolution, &wang(marks.map(|mark| mark.author("Clerk").created(1_436_961_600))))],
    )
}

/// One P8 annotation's file.
pub(crate) fn p8(builder: AnnotationBuilder, page: u32) -> Vec<u8> {
    let when = Timestamp::from_unix_seconds(1_232_658_502).unwrap();
    builder.page(PageNumber::in_tiff(page)).created(when).build().unwrap().write().unwrap()
}

/// Covers 100,50 to 200,100 at 100 dpi.
pub(crate) fn p8_redaction() -> Vec<u8> {
    p8(AnnotationBuilder::redaction(Bounds::inches(1.0, 0.5, 1.0, 0.5)), 1)
}

pub(crate) fn p8_highlight(page: u32) -> Vec<u8> {
    p8(AnnotationBuilder::highlight(Bounds::inches(1.0, 0.5, 1.0, 0.5)), page)
}

/// Three 16-bit frames of 64 by 48, whose levels are all below 1000.
pub(crate) fn stack() -> Vec<u8> {
    let levels = (0..64 * 48u16).flat_map(|at| (100 + at % 64 * 12).to_be_bytes()).collect();
    tiff(
        &Bitmap::from_data(64, 48, PixelFormat::Gray16, levels).unwrap(),
        &[(dpi(100.0, 100.0), &[][..]); 3],
    )
}

/// For [`stack`]: a flag on every frame, one on the second, a rectangle and a polygon.
pub(crate) fn regions_json() -> String {
    let everywhere = r#"{"kind": "point", "bounds": [10, 12, 10, 12]}, {"kind": "rectangle", "bounds": [20, 5, 40, 25]},
        {"kind": "polygon", "paths": [[[5, 30], [30, 28], [18, 44]]]}"#;
    format!(
        r#"{{"pages": [{{"marks": [{everywhere}]}},
            {{"marks": [{everywhere}, {{"kind": "point", "bounds": [50, 40, 50, 40]}}]}}, {{"marks": [{everywhere}]}}]}}"#
    )
}
