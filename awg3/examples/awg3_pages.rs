//! Lists the pages of an AWG3 file: `cargo run --example awg3_pages fax.awg3`. With no file, it makes one.

use std::{env, fs};

use awg3::{
    Bitmap, Document, DocumentBuilder, Limits, PageBuilder, PageResolution, PixelFormat, Result,
};

fn main() -> Result<()> {
    let limits = Limits::default();
    let file = match env::args_os().nth(1) {
        Some(path) => fs::read(path)?,
        None => {
            let blank = Bitmap::new(1728, 1145, PixelFormat::Bilevel, &limits)?;
            let page = PageBuilder::from_bitmap(&blank, PageResolution::Standard).build()?;
            DocumentBuilder::new().page(page).build()?.write()?
        }
    };
    let document = Document::parse(&file)?;
    for (page, number) in document.pages().iter().zip(1..) {
        let format = page.format()?;
        let height = page.height(&limits)?;
        let resolution = page.header().resolution;
        println!(
            "page {number}: {} by {height}, {:?}, {resolution:?}",
            format.width, format.scheme
        );
    }
    for finding in document.validate() {
        println!("{}: {finding}", finding.severity());
    }
    Ok(())
}
