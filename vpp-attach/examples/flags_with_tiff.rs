//! Writes a stack with a flag, using the `tiff` crate's encoder, and reads the flag back with its decoder.
//!
//!     cargo run -p vpp-attach --features tiff --example flags_with_tiff -- out.tif

use std::error::Error;
use std::fs::File;

use tiff::decoder::Decoder;
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::Gray16;
use vpp_attach::{Attachments, AttachmentsBuilder, Flag, ParseOptions, Point};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: flags_with_tiff OUTPUT")?;
    let list = AttachmentsBuilder::new().flag(Flag::on_frame(Point::new(12, 30), 1)).build()?;
    let pixels = [1000; 64 * 64];

    let mut encoder = TiffEncoder::new(File::create_new(&path)?)?;
    let mut first = encoder.new_image::<Gray16>(64, 64)?;
    let entry = list.write_to_tiff(first.encoder())?;
    first.write_data(&pixels)?;
    let mut second = encoder.new_image::<Gray16>(64, 64)?;
    entry.add_to(second.encoder());
    second.write_data(&pixels)?;

    let mut decoder = Decoder::new(File::open(&path)?)?;
    let read = Attachments::from_tiff(&mut decoder, &ParseOptions::default())?;
    for flag in read.ok_or("the stack has no list")?.flags() {
        println!("{:?} on frame {:?}", flag.position, flag.frame());
    }
    Ok(())
}
