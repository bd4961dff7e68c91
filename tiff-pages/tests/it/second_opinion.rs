//! The `tiff` crate reads what we write, and we read what it writes.

use std::io::Cursor;
use std::sync::Arc;

use annokit_tiff::{Bitmap, Editor, NewPage, ParseOptions, PixelFormat, Tiff, Writer};
use tiff::decoder::{Decoder, DecodingResult};
use tiff::encoder::colortype::RGB8;
use tiff::encoder::{Compression, DeflateLevel, Predictor, TiffEncoder};
use tiff::tags::Tag;

const PRIVATE: u16 = 32932;

fn gradient(format: PixelFormat) -> Bitmap {
    let bytes = (0..format.stride(37) * 29).map(|index| (index * 7 / 3) as u8);
    Bitmap::from_data(37, 29, format, bytes.collect()).unwrap()
}

fn their_file(compression: Compression, predictor: Predictor) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let encoder = TiffEncoder::new(&mut file).unwrap();
    let mut encoder = encoder.with_compression(compression).with_predictor(predictor);
    for _ in 0..2 {
        let mut page = encoder.new_image::<RGB8>(37, 29).unwrap();
        page.rows_per_strip(8).unwrap();
        page.encoder().write_tag(Tag::Unknown(PRIVATE), &b"the old value"[..]).unwrap();
        page.write_data(gradient(PixelFormat::Rgb8).data()).unwrap();
    }
    file.into_inner()
}

/// As big-endian bytes, like ours.
fn their_pixels(decoder: &mut Decoder<Cursor<Vec<u8>>>) -> Vec<u8> {
    match decoder.read_image().unwrap() {
        DecodingResult::U8(bytes) => bytes,
        DecodingResult::U16(samples) => samples.into_iter().flat_map(u16::to_be_bytes).collect(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn we_read_its_pixels_through_a_reader() {
    for (compression, predictor) in [
        (Compression::Uncompressed, Predictor::None),
        (Compression::Packbits, Predictor::None),
        (Compression::Lzw, Predictor::Horizontal),
        (Compression::Deflate(DeflateLevel::Fast), Predictor::Horizontal),
    ] {
        let reader = Cursor::new(their_file(compression, predictor));
        let tiff = Tiff::from_reader(reader, &ParseOptions::default()).unwrap();
        assert_eq!(tiff.page(1).unwrap().pixels().unwrap().0, gradient(PixelFormat::Rgb8));
    }
}

#[test]
fn it_reads_our_pixels() {
    for format in [PixelFormat::Gray8, PixelFormat::Gray16, PixelFormat::Rgb8, PixelFormat::Rgba8] {
        let bitmap = gradient(format);
        let mut writer = Writer::new(Vec::new());
        writer.add_page(&NewPage::from_bitmap(&bitmap)).unwrap();
        let mut decoder = Decoder::new(Cursor::new(writer.finish().unwrap())).unwrap();
        assert_eq!(their_pixels(&mut decoder), bitmap.data(), "{format:?}");
    }
}

#[test]
fn it_reads_our_edits_and_a_view_of_them_is_the_written_file() {
    let file = their_file(Compression::Lzw, Predictor::None);
    let original = Arc::new(Tiff::from_vec(file, &ParseOptions::default()).unwrap());
    let change = |editor: &mut Editor<'_>| {
        editor.remove_tag(0, PRIVATE)?;
        editor.set_tag(1, PRIVATE, &b"a new and longer value"[..])?;
        editor.set_tag(1, PRIVATE + 1, &b"another"[..])
    };
    let mut editor = original.edit();
    change(&mut editor).unwrap();
    let written = editor.write().unwrap();
    let (view, _) = original.edited(change).unwrap();
    assert_eq!(view.edit().write().unwrap(), written);
    assert_eq!(view.page(1).unwrap().pixels().unwrap().0, gradient(PixelFormat::Rgb8));

    let mut decoder = Decoder::new(Cursor::new(written)).unwrap();
    assert!(decoder.find_tag(Tag::Unknown(PRIVATE)).unwrap().is_none());
    decoder.next_image().unwrap();
    assert_eq!(decoder.get_tag_u8_vec(Tag::Unknown(PRIVATE)).unwrap(), b"a new and longer value");
    assert_eq!(their_pixels(&mut decoder), gradient(PixelFormat::Rgb8).data());
}
