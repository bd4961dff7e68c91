//! Coded data is read before it is passed on.

use std::io::Write;

use annokit_ccitt::{EncodeOptions, Encoder};
use annokit_tiff::{
    BitOrder, Checking, CodedOptions, Coding, ErrorKind, FaxFormat, FaxScheme, Tiff,
};

use crate::files::*;

const T4_OPTIONS: u16 = 292;
const STRIDE: usize = 25;
const MMR: FaxFormat = FaxFormat::new(FaxScheme::Mmr, 200);

fn noise(len: usize, mut state: u32) -> Vec<u8> {
    let next = |_| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    };
    (0..len).map(next).collect()
}

/// Forty rows of blots.
fn rows() -> Vec<u8> {
    noise(40 * STRIDE, 1).into_iter().map(|byte| if byte < 60 { byte } else { 0 }).collect()
}

fn encode(rows: &[u8], format: FaxFormat) -> Vec<u8> {
    let mut encoder = Encoder::new(format, &EncodeOptions::default()).unwrap();
    encoder.push_pixels(rows).unwrap();
    encoder.finish()
}

fn fax(compression: u16) -> Image {
    Image::new(200, 40, &[1], WHITE_IS_ZERO).short(COMPRESSION, &[compression])
}

/// Every way of reading the page gives these rows and these warnings.
#[track_caller]
fn assert_reads(image: Image, rows: &[u8], warnings: &[&str]) {
    let coded = image.clone().coded().unwrap();
    assert_eq!(codes(&coded.warnings), warnings);
    assert!(coded.data == encode(rows, MMR));
    let (bitmap, found) = image.clone().decode();
    assert!(bitmap.data() == rows && found == coded.warnings);
    let checked = Tiff::parse(&image.file()).unwrap().page(0).unwrap().check_image();
    assert_eq!(checked, Ok(found));
}

#[test]
fn a_sound_strip_is_copied_without_what_follows_it() {
    let strip = [&encode(&rows(), MMR)[..], b"something else"].concat();
    assert_reads(fax(4).strips(&[&strip]), &rows(), &[]);
}

#[test]
fn a_strip_that_ends_early_gets_white_rows_unless_it_is_unchecked() {
    let mut rows = rows();
    let strip = encode(&rows[..30 * STRIDE], MMR);
    rows[30 * STRIDE..].fill(0);
    let image = fax(4).strips(&[&strip]);
    assert_reads(image.clone(), &rows, &["fax-missing-rows"]);

    let mut options = CodedOptions::default();
    options.checking = Checking::Unchecked;
    let bytes = image.file();
    let tiff = Tiff::parse(&bytes).unwrap();
    let copy = tiff.page(0).unwrap().coded(&options).unwrap().unwrap();
    assert!(copy.data == strip && copy.warnings.is_empty());
}

#[test]
fn missing_rows_are_white_when_black_is_zero_too() {
    let strip = encode(&rows()[..30 * STRIDE], MMR);
    let image = fax(4).short(PHOTOMETRIC, &[BLACK_IS_ZERO]).strips(&[&strip]);
    assert_eq!(image.clone().coded(), None);
    let (bitmap, warnings) = image.decode();
    assert_eq!(bitmap.data()[30 * STRIDE..], [0; 10 * STRIDE]);
    assert_eq!(codes(&warnings), ["fax-missing-rows"]);
}

#[test]
fn data_is_read_as_what_it_is_whatever_the_tags_say() {
    use FaxScheme::{ByteAlignedMh, ByteAlignedMmr, Mh, Mmr, Mr, WordAlignedMh};
    let tagged =
        [(Mmr, fax(4)), (Mh, fax(3)), (Mr, fax(3).long(T4_OPTIONS, &[1])), (ByteAlignedMh, fax(2))];
    for real in [Mmr, Mh, Mr, ByteAlignedMh, WordAlignedMh, ByteAlignedMmr] {
        for order in [BitOrder::MsbFirst, BitOrder::LsbFirst] {
            let strip = encode(&rows(), FaxFormat::new(real, 200).with_bit_order(order));
            for (stated, image) in tagged.clone() {
                println!("{real:?}, {order:?}, tagged as {stated:?}");
                let is_true = stated == real && order == BitOrder::MsbFirst;
                let warnings: &[_] = if is_true { &[] } else { &["tiff-wrong-coding"] };
                assert_reads(image.strips(&[&strip]), &rows(), warnings);
            }
        }
    }
}

#[test]
fn noise_is_no_page() {
    for (compression, seed) in
        [2, 3, 4].into_iter().flat_map(|each| (0..40).map(move |seed| (each, seed)))
    {
        let bytes = fax(compression).strips(&[&noise(2000, seed)]).file();
        let tiff = Tiff::parse(&bytes).unwrap();
        let page = tiff.page(0).unwrap();
        let errors = [
            page.pixels().err(),
            page.coded(&CodedOptions::default()).err(),
            page.check_image().err(),
        ];
        assert_eq!(
            errors.map(|error| Some(error?.kind())),
            [Some(ErrorKind::Malformed); 3],
            "{compression} {seed}"
        );
    }
}

#[test]
fn fax_strips_need_no_rows_per_strip() {
    let rows = rows();
    let (top, bottom) = rows.split_at(32 * STRIDE);
    assert_reads(fax(4).strips(&[&encode(top, MMR), &encode(bottom, MMR)]), &rows, &[]);
}

#[test]
fn one_deflate_strip_is_copied_only_if_it_is_exactly_the_image() {
    let mut zlib = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    zlib.write_all(b"pixels").unwrap();
    let stream = zlib.finish().unwrap();
    let image = |width, data: &[u8]| {
        Image::new(width, 1, &[8], WHITE_IS_ZERO).short(COMPRESSION, &[8]).strips(&[data])
    };
    for compression in [8, 32946, 50013] {
        let padded = image(6, &[&stream[..], b"something else"].concat());
        let coded =
            padded.short(COMPRESSION, &[compression]).short(PREDICTOR, &[2]).coded().unwrap();
        assert_eq!(coded.coding, Coding::Deflate { is_differenced: true });
        assert!(coded.data == stream && coded.inverted);
    }
    let mut wrong = stream.clone();
    wrong[8] ^= 1;
    for unfit in [
        image(5, &stream),
        image(7, &stream),
        image(6, &wrong),
        image(6, &stream[..stream.len() - 1]),
    ] {
        assert_eq!(unfit.coded(), None);
    }
}
