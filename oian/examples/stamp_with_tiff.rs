//! Writes a stamped page with the `tiff` crate's encoder, and reads the stamp back with its decoder.
//!
//!     cargo run -p oian --features tiff --example stamp_with_tiff -- out.tif

use std::error::Error;
use std::fs::File;

use oian::{Annotations, AnnotationsBuilder, MarkBuilder, ParseOptions, Rect, Resolution};
use tiff::decoder::Decoder;
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::Gray8;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: stamp_with_tiff OUTPUT")?;
    let stamp = MarkBuilder::stamp(Rect::new(20, 20, 180, 60), "Approved", Resolution::ASSUMED);
    let annotations = AnnotationsBuilder::new().mark(stamp.build()?).build()?;

    let mut encoder = TiffEncoder::new(File::create_new(&path)?)?;
    let mut page = encoder.new_image::<Gray8>(200, 100)?;
    annotations.write_to_tiff(page.encoder())?;
    page.write_data(&[255; 200 * 100])?;

    let mut decoder = Decoder::new(File::open(&path)?)?;
    let read = Annotations::from_tiff(&mut decoder, &ParseOptions::default())?;
    for mark in read.ok_or("the page has no annotations")?.marks() {
        println!("{}: {:?}", mark.kind(), mark.text()?.map(|text| text.plain));
    }
    Ok(())
}
