//! Writes a small scanned-looking TIFF with Wang annotations: `make_sample OUT.tif`.

use std::error::Error;

use annokit::oian::{AnnotationsBuilder, MarkBuilder, TIFF_TAG};
use annokit::render::{PageImage, RenderOptions, to_bitmap};
use annokit::tiff::{NewPage, Writer};
use annokit::{Bitmap, Color, Fonts, Kind, Mark, Page, Point, Rect, Resolution, Stroke, TextStyle};

const RED: Color = Color::rgb(200, 0, 0);
const BLUE: Color = Color::rgb(0, 60, 200);
/// 15 July 2015, at noon.
const WHEN: i64 = 1_436_961_600;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: make_sample OUT.tif")?;
    let dpi = Resolution::new(200.0, 200.0).ok_or("no resolution")?;
    let (pixels, tag) = (invoice(dpi)?, annotations(dpi)?);
    let mut tiff = Writer::new(Vec::new());
    tiff.add_page(&NewPage::from_bitmap(&pixels).resolution(dpi).tag(TIFF_TAG, tag))?;
    Ok(std::fs::write(path, tiff.finish()?)?)
}

/// The page itself: black text drawn into bilevel pixels.
fn invoice(dpi: Resolution) -> annokit::Result<Bitmap> {
    let mut page = Page::new(1, 1500, 760, dpi);
    let mut print = |left: f64, top: f64, size: f64, text: &str| {
        let mut mark = Mark::new(Kind::Stamp, Rect::new(left, top, 1480.0, top + 90.0));
        mark.style.insert(TextStyle::default()).size = size;
        mark.text = text.into();
        page.marks.push(mark);
    };
    print(70.0, 50.0, 22.0, "Invoice 2015-0417");
    let rows = [
        ["Item", "Quantity", "Amount"],
        ["Archive boxes", "40", "180.00"],
        ["Microfilm reels", "12", "1,044.00"],
        ["Scanning, per page", "9,500", "760.00"],
        ["Total", "", "1,984.00"],
    ];
    for (row, top) in rows.into_iter().zip([190.0, 265.0, 325.0, 385.0, 470.0]) {
        for (cell, left) in row.into_iter().zip([70.0, 520.0, 760.0]) {
            print(left, top, 12.0, cell);
        }
    }
    print(70.0, 630.0, 12.0, "Pay to account  0000 1234 5678");
    for y in [245.0, 450.0] {
        let mut rule =
            Mark::along(Kind::Line, vec![vec![Point::new(70.0, y), Point::new(930.0, y)]]);
        rule.stroke = Some(Stroke::new(Color::BLACK, 2.0));
        page.marks.push(rule);
    }
    let mut options = RenderOptions::default();
    options.fonts = Fonts::built_in();
    Ok(to_bitmap(&page, PageImage::Absent, &options)?.0.bitmap)
}

fn annotations(dpi: Resolution) -> annokit::Result<Vec<u8>> {
    let loop_round = |step: i32| {
        let (angle, grow) = (f64::from(step) * 0.2 - 2.0, f64::from(step) * 0.3);
        Point::new(540.0 + (62.0 + grow) * angle.cos(), 344.0 + (26.0 + grow / 2.0) * angle.sin())
            .map(|at| at as i32)
    };
    let note = "The delivery slip lists only ten reels. Ask for a credit note before paying.";
    let marks = [
        MarkBuilder::highlight(Rect::new(60, 464, 930, 516)),
        MarkBuilder::freehand(&(0..36).map(loop_round).collect::<Vec<_>>())
            .color(BLUE)
            .line_size(4),
        MarkBuilder::note(Rect::new(1020, 250, 1440, 440), note, dpi)
            .color(Color::rgb(255, 240, 150)),
        MarkBuilder::line(Point::new(925, 345), Point::new(1015, 345)).color(BLUE).line_size(4),
        MarkBuilder::stamp(Rect::new(1040, 62, 1430, 150), "RECEIVED", dpi)
            .font("Arial", 24.0)
            .bold(true)
            .color(RED),
        MarkBuilder::hollow_rectangle(Rect::new(1020, 50, 1440, 152)).color(RED).line_size(6),
        MarkBuilder::filled_rectangle(Rect::new(304, 625, 630, 675)),
        MarkBuilder::typed_text(Rect::new(660, 628, 1440, 690), "Account hidden for the copy", dpi)
            .italic(true)
            .color(BLUE),
    ];
    let mut annotations = AnnotationsBuilder::new();
    for mark in marks {
        annotations = annotations.mark(mark.author("Accounts").created(WHEN).build()?);
    }
    annotations.build()?.write()
}
