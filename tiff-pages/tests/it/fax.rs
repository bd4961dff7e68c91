use std::borrow::Cow;

use annokit_ccitt::{EncodeOptions, Encoder};
use annokit_tiff::{BitOrder, FaxFormat, FaxScheme, NewPage, Tiff, Writer};

use crate::files::*;

const ROWS: &[u8] = &[0x0F, 0xF0, 0x3C, 0x3C, 0xAA, 0x01, 0x00, 0xFF];
const MMR: FaxFormat = FaxFormat::new(FaxScheme::Mmr, 16);

fn coded(rows: &[u8], format: FaxFormat) -> Vec<u8> {
    let mut encoder = Encoder::new(format, &EncodeOptions::default()).unwrap();
    encoder.push_pixels(rows).unwrap();
    encoder.finish()
}

fn fax(compression: u16, photometric: u16) -> Image {
    Image::new(16, 4, &[1], photometric).short(COMPRESSION, &[compression])
}

#[test]
fn one_group_4_strip_is_handed_over_as_it_is() {
    let data = coded(ROWS, MMR);
    let reversed = coded(ROWS, MMR.with_bit_order(BitOrder::LsbFirst));
    let bytes = file(&[
        fax(4, WHITE_IS_ZERO).strips(&[&data]),
        fax(4, BLACK_IS_ZERO).short(FILL_ORDER, &[2]).strips(&[&reversed]),
        Image::gray(b"no fax"),
    ]);
    let tiff = Tiff::parse(&bytes).unwrap();
    let [plain, inverted, other] = [0, 1, 2].map(|index| tiff.page(index).unwrap().mmr().unwrap());
    let plain = plain.unwrap();
    let inverted = inverted.unwrap();
    assert!(matches!(plain.data, Cow::Borrowed(borrowed) if borrowed == data) && !plain.inverted);
    assert!(inverted.data == data && inverted.inverted && other.is_none());
    let negative: Vec<_> = ROWS.iter().map(|byte| !byte).collect();
    assert_eq!(all_pixels(&bytes)[..2], [ROWS, &negative]);
}

#[test]
fn strips_of_any_scheme_join() {
    use FaxScheme::{ByteAlignedMh, Mh, Mmr, WordAlignedMh};
    for (compression, scheme) in [(2, ByteAlignedMh), (3, Mh), (4, Mmr), (32771, WordAlignedMh)] {
        let [top, bottom] =
            [&ROWS[..6], &ROWS[6..]].map(|rows| coded(rows, FaxFormat::new(scheme, 16)));
        let bytes = fax(compression, WHITE_IS_ZERO)
            .long(ROWS_PER_STRIP, &[3])
            .strips(&[&top, &bottom])
            .file();
        let tiff = Tiff::parse(&bytes).unwrap();
        let mmr = tiff.page(0).unwrap().mmr().unwrap().unwrap();
        assert_eq!((&*mmr.data, mmr.warnings), (&*coded(ROWS, MMR), vec![]), "{scheme:?}");
        assert_eq!(all_pixels(&bytes), [ROWS]);
    }
}

#[test]
fn missing_strips_are_white_and_reported() {
    let [first, second] = [&ROWS[..2], &ROWS[2..4]].map(|rows| coded(rows, MMR));
    let bytes = fax(4, WHITE_IS_ZERO).long(ROWS_PER_STRIP, &[1]).strips(&[&first, &second]).file();
    let tiff = Tiff::parse(&bytes).unwrap();
    let (page, expected) = (tiff.page(0).unwrap(), [&ROWS[..4], &[0; 4]].concat());
    let mmr = page.mmr().unwrap().unwrap();
    assert_eq!(
        (&*mmr.data, codes(&mmr.warnings)),
        (&*coded(&expected, MMR), vec!["fax-missing-rows"])
    );
    let (bitmap, warnings) = page.pixels().unwrap();
    assert_eq!((bitmap.data(), codes(&warnings)), (&*expected, vec!["tiff-image-damaged"]));
}

#[test]
fn too_long_a_byte_count_brings_no_other_data_along() {
    let data = coded(ROWS, MMR);
    let first = fax(4, WHITE_IS_ZERO).strips(&[&data]).long(STRIP_BYTE_COUNTS, &[200]);
    let bytes = file(&[first.bytes(WANG, b"private note"), Image::gray(b"to be redacted")]);
    let tiff = Tiff::parse(&bytes).unwrap();
    assert_eq!(tiff.page(0).unwrap().mmr().unwrap().unwrap().data, data);
}

#[test]
fn coded_data_becomes_a_fax_page() {
    let format = FaxFormat::new(FaxScheme::Mr, 16).with_bit_order(BitOrder::LsbFirst);
    let data = coded(ROWS, format);
    let mut writer = Writer::new(Vec::new());
    assert_eq!(writer.add_page(&NewPage::from_fax(&data, format, None)).unwrap(), []);
    let taller = NewPage::from_fax(&data, format, Some(5)).fax_scheme(FaxScheme::Mh);
    assert_eq!(codes(&writer.add_page(&taller).unwrap()), ["fax-missing-rows"]);
    assert!(writer.add_page(&NewPage::from_fax(&[], format, None)).is_err());
    let bytes = writer.finish().unwrap();
    assert_eq!(all_pixels(&bytes), [ROWS, &[ROWS, &[0, 0]].concat()]);
    let tiff = Tiff::parse(&bytes).unwrap();
    assert_eq!(
        [0, 1].map(|index| tiff.page(index).unwrap().compression_name()),
        ["Group 4", "Group 3"]
    );
}

#[test]
fn a_strip_that_takes_in_another_pages_is_not_handed_over() {
    let (own, other) = (coded(ROWS, MMR), coded(&[0x55; 8], MMR));
    let both = [&own[..], &other].concat();
    let second = fax(4, WHITE_IS_ZERO)
        .long(STRIP_OFFSETS, &[8 + own.len() as u32])
        .long(STRIP_BYTE_COUNTS, &[other.len() as u32]);
    let bytes = file(&[fax(4, WHITE_IS_ZERO).strips(&[&both]), second]);
    let tiff = Tiff::parse(&bytes).unwrap();
    let [first, second] = [0, 1].map(|index| tiff.page(index).unwrap().mmr().unwrap().unwrap());
    assert_eq!((&*first.data, &*second.data), (&*own, &*other));
}
