use oian::dib::{decode, encode};
use oian::{Bitmap, Color, ErrorKind, Limit, Limits, PixelFormat};

use crate::fixture::{longs, padded, shorts};

const RGB: i32 = 0;
const RLE8: i32 = 1;
const RLE4: i32 = 2;
const BIT_FIELDS: i32 = 3;

fn info(size: i32, [width, height]: [i32; 2], bits: i16, compression: i32, colors: i32) -> Vec<u8> {
    [longs(&[size, width, height]), shorts(&[1, bits]), longs(&[compression, 0, 0, 0, colors, 0])]
        .concat()
}

fn read(parts: &[&[u8]]) -> Bitmap {
    decode(&parts.concat(), &Limits::default()).expect("a sound DIB")
}

#[test]
fn rows_run_up_unless_the_height_is_negative() {
    let rows = [1, 2, 3, 0, 4, 5, 6];
    assert_eq!(read(&[&info(40, [1, 2], 24, RGB, 0), &rows]).data(), [6, 5, 4, 3, 2, 1]);
    assert_eq!(read(&[&info(40, [1, -2], 24, RGB, 0), &rows]).data(), [3, 2, 1, 6, 5, 4]);
}

#[test]
fn indexes_are_unpacked() {
    for (bits, expected) in [(1, [1, 0, 1]), (2, [2, 3, 0]), (4, [11, 1, 7]), (8, [0xB1, 0x70, 9])]
    {
        let image = read(&[&info(40, [3, 1], bits, RGB, 1), &[1, 2, 3, 0], &[0xB1, 0x70, 9, 0]]);
        assert_eq!((image.data(), image.palette()), (&expected[..], &[Color::rgb(3, 2, 1)][..]));
    }
}

#[test]
fn black_and_white_is_bilevel_in_either_order() {
    let core = [longs(&[12]), shorts(&[3, 1, 1, 1])].concat();
    let black = [0; 3];
    let white = [255; 3];
    let row = [0b1010_1111, 0, 0, 0];
    assert_eq!(read(&[&core, &white, &black, &row]).data(), [0b1010_0000]);
    assert_eq!(read(&[&core, &black, &white, &row]).data(), [0b0100_0000]);
}

#[test]
fn masks_follow_a_short_header_and_lie_inside_a_long_one() {
    assert_eq!(read(&[&info(40, [1, 1], 16, RGB, 0), &shorts(&[0x7C10])]).data(), [255, 0, 132]);
    let masks = longs(&[0xF800, 0x07E0, 0x001F]);
    assert_eq!(
        read(&[&info(40, [1, 1], 16, BIT_FIELDS, 0), &masks, &shorts(&[0x07E0])]).data(),
        [0, 255, 0]
    );
    for size in [108, 124] {
        let header =
            [info(size, [1, 1], 32, BIT_FIELDS, 0), longs(&[0xFF, 0xFF00, 0xFF_0000, 0xFF << 24])];
        let header = padded(&header.concat(), size as usize);
        assert_eq!(read(&[&header, &[1, 2, 3, 4]]).data(), [1, 2, 3, 4]);
        assert_eq!(read(&[&header, &[1, 2, 3, 0]]).data(), [1, 2, 3, 255]);
    }
}

#[test]
fn run_lengths_with_every_escape() {
    let end_of_row = [0, 0];
    let skip_one_and_one = [0, 2, 1, 1];
    let end = [0, 1];
    let header = info(40, [4, 3], 8, RLE8, 1);
    let literal = [0, 3, 1, 2, 3, 0];
    let overlong = [9, 7];
    let image =
        read(&[&header, &[0; 4], &literal, &end_of_row, &skip_one_and_one, &overlong, &end]);
    assert_eq!(image.data(), [0, 7, 7, 7, 0, 0, 0, 0, 1, 2, 3, 0]);
    let image =
        read(&[&info(40, [8, 1], 4, RLE4, 1), &[0; 4], &[3, 0x12], &[0, 5, 0x34, 0x56, 0x70, 0]]);
    assert_eq!(image.data(), [1, 2, 1, 3, 4, 5, 6, 7]);
}

#[test]
fn a_file_says_where_its_pixels_are() {
    let file_size = 0;
    let reserved = 0;
    let pixel_offset = 14 + 40 + 6;
    let file_header = [b"BM".to_vec(), longs(&[file_size, reserved, pixel_offset])].concat();
    let image = read(&[&file_header, &info(40, [1, 1], 8, RGB, 0), &[1, 2, 3, 0], b"??", &[0]]);
    assert_eq!(image.rgba(0, 0), Some([3, 2, 1, 255]));
}

#[test]
fn bad_headers_are_refused_before_allocating() {
    let with_data = |header| [header, vec![0; 8]].concat();
    for (header, kind) in [
        (info(41, [1, 1], 24, RGB, 0), ErrorKind::Malformed),
        (info(40, [-1, 1], 24, RGB, 0), ErrorKind::Malformed),
        (info(40, [1, 1], 7, RGB, 0), ErrorKind::Malformed),
        (info(40, [1, 1], 0, 4, 0), ErrorKind::Unsupported),
        (info(40, [1, 1], 8, RGB, -1), ErrorKind::Truncated),
        (info(40, [9000, 9000], 24, RGB, 0), ErrorKind::Truncated),
        (info(40, [9, 9], 8, RLE8, 1), ErrorKind::Truncated),
        (info(40, [i32::MAX, i32::MIN], 32, RGB, 0), ErrorKind::LimitExceeded),
    ] {
        assert_eq!(decode(&with_data(header), &Limits::default()).unwrap_err().kind(), kind);
    }
    let bomb = with_data(info(40, [15_000, 15_000], 8, RLE8, 1));
    assert_eq!(decode(&bomb, &Limits::default()).unwrap_err().limit(), Some(Limit::Expansion));
}

#[test]
fn encoding_keeps_every_pixel() {
    use PixelFormat::*;
    for format in [Bilevel, Indexed8, Gray8, Gray16, Rgb8, Rgb16, Cmyk8] {
        let data = (0..format.stride(5) as u8 * 3).map(|n| n.wrapping_mul(37)).collect();
        let image =
            Bitmap::from_data(5, 3, format, data).unwrap().with_palette(vec![Color::rgb(1, 2, 3)]);
        let decoded = read(&[&encode(&image).unwrap()]);
        assert!(
            (0..15).all(|n| decoded.rgba(n % 5, n / 5) == image.rgba(n % 5, n / 5)),
            "{format:?}"
        );
    }
    let clear = Bitmap::from_data(2, 1, Rgba8, vec![9, 9, 9, 0, 255, 0, 0, 128]).unwrap();
    assert_eq!(read(&[&encode(&clear).unwrap()]).data(), [255, 255, 255, 255, 127, 127]);
}
