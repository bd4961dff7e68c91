use std::io::Cursor;

use oian::{Annotations, ErrorKind, ParseOptions};
use tiff::decoder::Decoder;
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::Gray8;
use tiff::tags::Tag;

use crate::fixture::*;

#[test]
fn each_page_has_its_own_tag_or_none() {
    let tag = page(&[RECTANGLE.mark(0, &[block("Private", b"kept")])]);
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file).unwrap();
    encoder.write_image::<Gray8>(1, 1, &[0]).unwrap();
    let mut marked = encoder.new_image::<Gray8>(1, 1).unwrap();
    Annotations::parse(&tag).unwrap().write_to_tiff(marked.encoder()).unwrap();
    marked.write_data(&[0]).unwrap();
    let mut wrong = encoder.new_image::<Gray8>(1, 1).unwrap();
    wrong.encoder().write_tag(Tag::Unknown(oian::TIFF_TAG), "not bytes").unwrap();
    wrong.write_data(&[0]).unwrap();

    file.set_position(0);
    let mut decoder = Decoder::new(file).unwrap();
    let mut read = |index| {
        decoder.seek_to_image(index).unwrap();
        Annotations::from_tiff(&mut decoder, &ParseOptions::default())
    };
    assert_eq!(read(0), Ok(None));
    assert_eq!(read(1).unwrap().unwrap().write().unwrap(), tag);
    assert_eq!(read(2).unwrap_err().kind(), ErrorKind::Malformed);
}
