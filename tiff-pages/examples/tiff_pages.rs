//! Lists the pages of a TIFF with their private tags, and decodes each.
//!
//!     cargo run -p annokit-tiff --example tiff_pages -- scan.tif
//!
//! With no file, it lists one that it makes.

use annokit_tiff::{Bitmap, Limits, NewPage, ParseOptions, PixelFormat, Result, Tiff, Writer};

fn main() -> Result<()> {
    let tiff = match std::env::args_os().nth(1) {
        Some(path) => Tiff::open(path)?,
        None => Tiff::from_vec(blank_fax()?, &ParseOptions::default())?,
    };
    for page in tiff.pages() {
        let page = page?;
        let (width, height) = page.size();
        let color = page.color_name();
        let compression = page.compression_name();
        println!("page {}: {width} by {height}, {color}, {compression}", page.number());
        for tag in page.tags().filter(|tag| tag.id() >= 32768) {
            println!("  tag {}: {} bytes at offset {}", tag.id(), tag.len(), tag.offset());
        }
        match page.pixels() {
            Ok((_, warnings)) => warnings.iter().for_each(|warning| eprintln!("{warning}")),
            Err(error) => eprintln!("{error}"),
        }
    }
    tiff.warnings().iter().for_each(|warning| eprintln!("{warning}"));
    Ok(())
}

fn blank_fax() -> Result<Vec<u8>> {
    let bitmap = Bitmap::new(1728, 2376, PixelFormat::Bilevel, &Limits::default())?;
    let mut writer = Writer::new(Vec::new());
    writer.add_page(&NewPage::from_bitmap(&bitmap).tag(65000, b"checked in"))?;
    writer.finish()
}
