//! A page with every kind of mark and every way to draw one, each in a cell of its own.

use annokit_model::{Alignment, Dash, LineEnd, Link, Orientation};

use super::*;

pub(crate) const COLUMNS: usize = 6;
/// In pixels at 200 dpi.
pub(crate) const CELL: (u32, u32) = (250, 200);
const BOX: [f64; 4] = [20.0, 30.0, 230.0, 170.0];
const STRIP: [f64; 4] = [30.0, 70.0, 220.0, 130.0];
const STAR: [(f64, f64); 5] =
    [(125.0, 20.0), (175.0, 180.0), (40.0, 80.0), (210.0, 80.0), (75.0, 180.0)];

/// The page, and its image: white, with a black bar through each cell for marks to cover or show.
pub(crate) fn showcase(vertical_dpi: u32) -> (Page, Bitmap) {
    let mut marks = [shapes(), texts(), pictures()].concat();
    let squash = f64::from(vertical_dpi) / 200.0;
    for (index, mark) in marks.iter_mut().enumerate() {
        let left = (index % COLUMNS) as f64 * f64::from(CELL.0);
        let top = (index / COLUMNS) as f64 * f64::from(CELL.1);
        let place = |point: Point<f64>| Point::new(point.x + left, (point.y + top) * squash);
        mark.bounds = Rect::around(mark.bounds.corners().map(place)).unwrap();
        mark.paths.iter_mut().flatten().for_each(|point| *point = place(*point));
        mark.id = Some(format!("id-{index}"));
    }
    let cell_height = CELL.1 * vertical_dpi / 200;
    let width = COLUMNS as u32 * CELL.0;
    let height = marks.len().div_ceil(COLUMNS) as u32 * cell_height;
    let bar =
        |_, y| if (122..128).contains(&(y % cell_height * 200 / vertical_dpi)) { 0 } else { 255 };
    let resolution = Resolution::new(200.0, vertical_dpi.into()).unwrap();
    let page = Page::new(1, width, height, resolution).with_(|page| page.marks = marks);
    (page, gray(PixelFormat::Bilevel, width, height, bar))
}

fn penned(mark: Mark, width: f64, change: impl FnOnce(&mut Stroke)) -> Mark {
    mark.with_(|mark| mark.stroke = Some(Stroke::new(BLUE, width).with_(change)))
}

fn shapes() -> Vec<Mark> {
    let line = || along(Kind::Line, &[(30.0, 170.0), (220.0, 30.0)]);
    let wave: Vec<_> =
        (0..=190).map(f64::from).map(|x| (30.0 + x, 100.0 + 60.0 * (x / 12.0).sin())).collect();
    vec![
        stroked(line(), RED, 6.0).with_(|mark| mark.text = "a comment".into()),
        penned(line(), 5.0, |pen| {
            pen.start = LineEnd::Arrow(25.0);
            pen.end = LineEnd::Arrow(45.0);
        }),
        penned(line(), 6.0, |pen| pen.dash = Dash::DashDotDot),
        stroked(along(Kind::Ink, &wave), GREEN, 5.0)
            .with_(|mark| mark.paths.push(vec![Point::new(125.0, 100.0)])),
        stroked(along(Kind::Ink, &STAR), Color::rgb(255, 150, 0), 18.0)
            .with_(|mark| mark.highlighting = true),
        penned(along(Kind::Polyline, &STAR), 4.0, |pen| pen.end = LineEnd::Arrow(30.0)),
        stroked(along(Kind::Polygon, &STAR), RED, 5.0).with_(|mark| mark.fill = Some(GREEN)),
        penned(boxed(Kind::Rectangle, BOX), 6.0, |pen| pen.dash = Dash::Dashed),
        stroked(filled(Kind::Rectangle, BOX, RED), BLUE, 16.0)
            .with_(|mark| mark.transparency = 0.5),
        stroked(filled(Kind::Rectangle, STRIP, GREEN), BLUE, 4.0)
            .with_(|mark| mark.rotation = 30.0),
        stroked(filled(Kind::Ellipse, BOX, BLUE), RED, 8.0),
        penned(boxed(Kind::Ellipse, STRIP), 6.0, |pen| pen.dash = Dash::Dotted)
            .with_(|mark| mark.rotation = -40.0),
        boxed(Kind::Highlight, BOX),
        along(Kind::Highlight, &STAR).with_(|mark| mark.fill = Some(Color::rgb(80, 255, 255))),
        boxed(Kind::Redaction, BOX),
        along(Kind::Redaction, &STAR).with_(|mark| mark.fill = Some(RED)),
        stroked(boxed(Kind::Point, [125.0, 80.0, 125.0, 80.0]), RED, 6.0),
        lettered(Kind::OcrRegion, BOX, "Invoice"),
    ]
}

fn texts() -> Vec<Mark> {
    let text = |words| lettered(Kind::Text, BOX, words);
    let stamp = stroked(lettered(Kind::Stamp, STRIP, "APPROVED"), RED, 4.0)
        .with_(|mark| mark.rotation = 25.0);
    let turned = |turns| styled(text("This way up"), |style| style.quarter_turns = turns);
    vec![
        text("Wrapped office text, café")
            .with_(|mark| mark.link = Some(Link::Target("https://example.org/é".into()))),
        styled(text("Bold italic lined"), |style| {
            style.bold = true;
            style.italic = true;
            style.underline = true;
            style.color = BLUE;
        }),
        styled(text("Struck\nright"), |style| {
            style.strikeout = true;
            style.alignment = Alignment::Right;
        }),
        turned(1),
        turned(2),
        turned(3),
        styled(stamp, |style| {
            style.bold = true;
            style.middle = true;
            style.size = 30.0;
            style.color = RED;
            style.alignment = Alignment::Center;
        }),
        stroked(
            lettered(Kind::Note, BOX, "A note whose text must shrink to fit"),
            Color::BLACK,
            2.0,
        ),
        lettered(Kind::Note, [100.0, 40.0, 101.0, 41.0], "Folded away")
            .with_(|mark| mark.collapsed = true),
        text("שלום 42 עולם\nمرحبا"),
        text("Привет ✓ q\u{323}\u{307} 日本"),
        styled(text("Faint"), |style| style.size = 30.0).with_(|mark| mark.transparency = 0.4),
    ]
}

/// An F, which looks different in every orientation.
pub(crate) fn letter_f(x: u32, y: u32) -> u8 {
    let x = x / 20;
    let y = y / 20;
    if x == 0 || y == 0 || (y == 2 && x < 3) { 0 } else { 255 }
}

fn pictures() -> Vec<Mark> {
    let changed = |format, change: &dyn Fn(&mut Picture)| {
        let bitmap = gray(format, 100, 120, |x, y| letter_f(x, y).max(y as u8));
        pictured(BOX, bitmap).with_(|mark| change(mark.picture.as_mut().unwrap()))
    };
    let fading =
        (0..100 * 100).flat_map(|n| [255, (n / 100 * 2) as u8, 0, (n % 100 * 2 + 50) as u8]);
    let fading = Bitmap::from_data(100, 100, PixelFormat::Rgba8, fading.collect()).unwrap();
    let mut marks: Vec<_> = (Orientation::ALL.into_iter().zip(FORMATS))
        .map(|(orientation, format)| changed(format, &|picture| picture.orientation = orientation))
        .collect();
    let clear = |format| changed(format, &|picture| picture.transparent_white = true);
    marks.extend(
        [
            PixelFormat::Bilevel,
            PixelFormat::Indexed8,
            PixelFormat::Gray8,
            PixelFormat::Rgb8,
            PixelFormat::Rgba16,
        ]
        .map(clear),
    );
    marks.extend([
        pictured(BOX, fading),
        pictured(STRIP, gray(PixelFormat::Gray8, 400, 480, |x, y| letter_f(x / 4, y / 4)))
            .with_(|mark| mark.rotation = 20.0),
        clear(PixelFormat::Bilevel).with_(|mark| mark.kind = Kind::Form),
        changed(PixelFormat::Gray8, &|_| {}).with_(|mark| mark.highlighting = true),
        boxed(Kind::Image, BOX)
            .with_(|mark| mark.picture = Some(Picture::reference("N:\\logo.bmp"))),
    ]);
    marks
}
