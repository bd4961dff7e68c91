//! Pages and marks for the tests.
#![allow(dead_code, reason = "each test program uses a part")]

pub(crate) mod showcase;

use annokit_model::{
    Bitmap, Color, Kind, Mark, Page, Picture, PixelFormat, Point, Rect, Resolution, Stroke,
    TextStyle,
};
use annokit_render::{
    Fonts, Limits, PageImage, PdfPage, PdfWriter, RenderOptions, Report, to_bitmap,
};

pub(crate) const RED: Color = Color::rgb(220, 0, 0);
pub(crate) const GREEN: Color = Color::rgb(0, 150, 60);
pub(crate) const BLUE: Color = Color::rgb(0, 60, 220);

pub(crate) const FORMATS: [PixelFormat; 10] = {
    use PixelFormat::*;
    [Bilevel, Indexed8, Gray8, Gray16, GrayF32, Rgb8, Rgb16, Rgba8, Rgba16, Cmyk8]
};

/// Changes a value in passing.
pub(crate) trait With: Sized {
    fn with_(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }
}

impl<T> With for T {}

pub(crate) fn options() -> RenderOptions {
    RenderOptions::default().with_(|options| options.fonts = Fonts::built_in())
}

pub(crate) fn page(width: u32, height: u32, marks: impl Into<Vec<Mark>>) -> Page {
    Page::new(1, width, height, Resolution::ASSUMED).with_(|page| page.marks = marks.into())
}

pub(crate) fn boxed(kind: Kind, [left, top, right, bottom]: [f64; 4]) -> Mark {
    Mark::new(kind, Rect::new(left, top, right, bottom))
}

pub(crate) fn filled(kind: Kind, bounds: [f64; 4], color: Color) -> Mark {
    boxed(kind, bounds).with_(|mark| mark.fill = Some(color))
}

pub(crate) fn lettered(kind: Kind, bounds: [f64; 4], text: &str) -> Mark {
    boxed(kind, bounds).with_(|mark| mark.text = text.into())
}

pub(crate) fn along(kind: Kind, points: &[(f64, f64)]) -> Mark {
    Mark::along(kind, vec![points.iter().map(|&(x, y)| Point::new(x, y)).collect()])
}

pub(crate) fn pictured(bounds: [f64; 4], bitmap: Bitmap) -> Mark {
    boxed(Kind::Image, bounds).with_(|mark| mark.picture = Some(Picture::embedded(bitmap)))
}

pub(crate) fn stroked(mark: Mark, color: Color, width: f64) -> Mark {
    mark.with_(|mark| mark.stroke = Some(Stroke::new(color, width)))
}

pub(crate) fn styled(mark: Mark, change: impl FnOnce(&mut TextStyle)) -> Mark {
    mark.with_(|mark| mark.style = Some(TextStyle::default().with_(change)))
}

/// An opaque grey bitmap in any format. A bilevel one is black below 128.
pub(crate) fn gray(
    format: PixelFormat,
    width: u32,
    height: u32,
    level: impl Fn(u32, u32) -> u8,
) -> Bitmap {
    let mut bitmap = Bitmap::new(width, height, format, &Limits::default()).unwrap();
    let size = format.bits_per_pixel() as usize / 8;
    for (y, row) in (0..).zip(bitmap.rows_mut()) {
        for x in 0..width as usize {
            let level = level(x as u32, y);
            let pixel = &mut row[x * size..][..size];
            pixel.fill(level);
            match format {
                PixelFormat::Bilevel => row[x / 8] |= u8::from(level < 128) << (7 - x % 8),
                PixelFormat::GrayF32 => {
                    pixel.copy_from_slice(&(f32::from(level) / 255.0).to_be_bytes())
                }
                PixelFormat::Rgba8 | PixelFormat::Rgba16 => pixel[size * 3 / 4..].fill(255),
                PixelFormat::Cmyk8 => pixel.copy_from_slice(&[0, 0, 0, !level]),
                _ => {}
            }
        }
    }
    let ramp = (0..=255).filter(|_| format == PixelFormat::Indexed8);
    bitmap.with_palette(ramp.map(|level| Color::rgb(level, level, level)).collect())
}

/// A level that looks random.
pub(crate) fn noise(x: u32, y: u32) -> u8 {
    ((x * 7919 + y * 104_729 + 1)
        .wrapping_mul(2_654_435_761)
        .rotate_left(13)
        .wrapping_mul(2_246_822_519)
        >> 24) as u8
}

pub(crate) fn pixels(bitmap: &Bitmap) -> impl Iterator<Item = (u32, u32, [u8; 4])> {
    let row = move |y| (0..bitmap.width()).map(move |x| (x, y, bitmap.rgba(x, y).unwrap()));
    (0..bitmap.height()).flat_map(row)
}

/// The box round all that is not white.
pub(crate) fn inked(bitmap: &Bitmap) -> Option<[u32; 4]> {
    let marked = pixels(bitmap).filter(|pixel| pixel.2 != [255; 4]);
    let around = Rect::around(marked.map(|(x, y, _)| Point::new(x, y)))?;
    Some([around.left, around.top, around.right + 1, around.bottom + 1])
}

pub(crate) fn drawn(page: &Page) -> Bitmap {
    to_bitmap(page, PageImage::Absent, &options()).unwrap().0.bitmap
}

pub(crate) fn pdf(page: &Page, image: PageImage<'_>, options: &RenderOptions) -> (Vec<u8>, Report) {
    let mut writer = PdfWriter::new(Vec::new(), options).unwrap();
    let mut report = writer.add_page(PdfPage::prepare(page, image, options).unwrap()).unwrap();
    let (file, warnings) = writer.finish().unwrap();
    report.warnings.extend(warnings);
    (file, report)
}

/// Each warning's mark and code.
pub(crate) fn findings(report: &Report) -> Vec<(u32, &'static str)> {
    report
        .warnings
        .iter()
        .map(|warning| (warning.location().mark.unwrap_or(0), warning.code()))
        .collect()
}

/// Marks that ask for far more than any page holds, on a page of 300 by 200.
pub(crate) fn extremes() -> Vec<Mark> {
    use annokit_model::{Dash, LineEnd};
    const FAR: f64 = 1e10;
    let dotted = |mark, width| {
        stroked(mark, BLUE, width)
            .with_(|mark: &mut Mark| mark.stroke.as_mut().unwrap().dash = Dash::Dotted)
    };
    let zigzag: Vec<_> = (0..700).map(|n| (f64::from(n % 2) * 300.0, f64::from(n) / 4.0)).collect();
    let everywhere = [-FAR, -FAR, FAR, FAR];
    vec![
        stroked(along(Kind::Line, &[(0.0, 0.0), (9.0, 9.0)]), RED, FAR),
        dotted(along(Kind::Line, &[(-FAR, -FAR), (FAR, FAR)]), 0.0),
        dotted(along(Kind::Ink, &zigzag), 1.0),
        dotted(boxed(Kind::Ellipse, [0.0, -FAR, FAR, FAR]), 1.0),
        dotted(filled(Kind::Rectangle, everywhere, GREEN), FAR).with_(|mark| mark.rotation = 1e300),
        stroked(along(Kind::Polyline, &[(5.0, 5.0), (FAR, 6.0)]), RED, 1.0)
            .with_(|mark| mark.stroke.as_mut().unwrap().start = LineEnd::Arrow(FAR)),
        styled(lettered(Kind::Text, [0.0, 0.0, FAR, FAR], "vast"), |style| style.size = FAR),
        styled(lettered(Kind::Text, [0.0, 0.0, 90.0, 90.0], "tiny"), |style| style.size = 1e-300),
        lettered(Kind::Note, [10.0, 10.0, 200.0, 100.0], &"many words ".repeat(6000)),
        lettered(Kind::Stamp, [FAR - 99.0, 0.0, FAR, 99.0], "far away"),
        lettered(Kind::Stamp, [5.0; 4], "no\0 size\u{FFFF}\n\n\u{301}"),
        pictured(everywhere, gray(PixelFormat::Gray8, 2, 2, noise)),
        boxed(Kind::Point, everywhere),
    ]
}
