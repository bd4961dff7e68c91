//! Writes a blank page with a tilted stamp on it as `stamped.pdf`, `stamped.png` and `stamped.svg`.

use std::fs::{self, File};

use annokit_model::{Alignment, Color, Kind, Mark, Page, Rect, Resolution, Stroke, TextStyle};
use annokit_render::{PageImage, PdfPage, PdfWriter, RenderOptions, Result, to_bitmap, to_svg};

fn main() -> Result<()> {
    let mut style = TextStyle::default();
    style.size = 40.0;
    style.bold = true;
    style.color = Color::rgb(200, 0, 0);
    style.alignment = Alignment::Center;
    style.middle = true;
    let mut stamp = Mark::new(Kind::Stamp, Rect::new(100.0, 150.0, 500.0, 250.0));
    stamp.text = "APPROVED".into();
    stamp.rotation = 15.0;
    stamp.stroke = Some(Stroke::new(style.color, 5.0));
    stamp.style = Some(style);
    let mut page = Page::new(1, 600, 400, Resolution::ASSUMED);
    page.marks.push(stamp);

    let options = RenderOptions::default();
    let mut pdf = PdfWriter::new(File::create("stamped.pdf")?, &options)?;
    let report = pdf.add_page(PdfPage::prepare(&page, PageImage::Absent, &options)?)?;
    pdf.finish()?;
    let (raster, _) = to_bitmap(&page, PageImage::Absent, &options)?;
    fs::write("stamped.png", raster.bitmap.to_png(Some(raster.resolution))?)?;
    fs::write("stamped.svg", to_svg(&page, PageImage::Absent, &options)?.0)?;

    report.warnings.iter().for_each(|warning| eprintln!("{warning}"));
    println!("wrote stamped.pdf, stamped.png and stamped.svg");
    Ok(())
}
