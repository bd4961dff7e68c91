use std::io::Cursor;

use tiff::decoder::Decoder;
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::Gray8;
use vpp_attach::{Attachments, ParseOptions};

use crate::{flags, list};

#[test]
fn the_frames_of_a_stack_share_one_copy() {
    let tag = list(&[flags(&[3, 4, 1, -1])]);
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file).unwrap();
    let mut first = encoder.new_image::<Gray8>(1, 1).unwrap();
    let entry = Attachments::parse(&tag).unwrap().write_to_tiff(first.encoder()).unwrap();
    first.write_data(&[0]).unwrap();
    let mut second = encoder.new_image::<Gray8>(1, 1).unwrap();
    entry.add_to(second.encoder());
    second.write_data(&[0]).unwrap();

    let file = file.into_inner();
    assert_eq!(file.windows(tag.len()).filter(|bytes| **bytes == tag).count(), 1);
    let mut decoder = Decoder::new(Cursor::new(file)).unwrap();
    for frame in 0..2 {
        decoder.seek_to_image(frame).unwrap();
        let read = Attachments::from_tiff(&mut decoder, &ParseOptions::default());
        assert_eq!(read.unwrap().unwrap().write().unwrap(), tag);
    }
}
