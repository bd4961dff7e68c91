use annokit_tiff::{Color, ErrorKind, PixelFormat};

use crate::files::*;

#[track_caller]
fn assert_decodes(image: Image, format: PixelFormat, expected: &[u8]) {
    let (bitmap, warnings) = image.decode();
    assert_eq!((bitmap.format(), bitmap.data(), codes(&warnings)), (format, expected, vec![]));
}

fn row(width: u32, bits: &[u16], photometric: u16, data: &[u8]) -> Image {
    Image::new(width, 1, bits, photometric).strips(&[data])
}

#[test]
fn grey_of_every_depth_fills_its_range() {
    use PixelFormat::{Bilevel, Gray8, Gray16};
    assert_decodes(row(3, &[1], WHITE_IS_ZERO, &[0b1011_1111]), Bilevel, &[0b1010_0000]);
    assert_decodes(row(3, &[1], BLACK_IS_ZERO, &[0b1010_0000]), Bilevel, &[0b0100_0000]);
    assert_decodes(row(4, &[2], BLACK_IS_ZERO, &[0b00_01_10_11]), Gray8, &[0, 85, 170, 255]);
    assert_decodes(row(2, &[3], BLACK_IS_ZERO, &[0b1110_0100]), Gray8, &[255, 36]);
    assert_decodes(row(3, &[4], WHITE_IS_ZERO, &[0x0F, 0x10]), Gray8, &[255, 0, 238]);
    assert_decodes(row(2, &[8], WHITE_IS_ZERO, &[0, 200]), Gray8, &[255, 55]);
    assert_decodes(
        row(2, &[12], BLACK_IS_ZERO, &[0xFF, 0xF8, 0x00]),
        Gray16,
        &[0xFF, 0xFF, 0x80, 0x08],
    );
    assert_decodes(row(1, &[16], BLACK_IS_ZERO, &0x1234u16.to_le_bytes()), Gray16, &[0x12, 0x34]);
    let signed = row(1, &[16], BLACK_IS_ZERO, &(-1i16).to_le_bytes()).short(SAMPLE_FORMAT, &[2]);
    assert_decodes(signed, Gray16, &[0x7F, 0xFF]);
}

#[test]
fn wide_samples_become_floats_of_the_same_value() {
    let number = |format, data: &[u8]| {
        row(1, &[8 * data.len() as u16], BLACK_IS_ZERO, data).short(SAMPLE_FORMAT, &[format])
    };
    for (image, value) in [
        (number(3, &0xC100u16.to_le_bytes()), -2.5f32),
        (number(3, &[0x00, 0x80, 0x3F]), 1.5),
        (number(3, &1e9f32.to_le_bytes()), 1e9),
        (number(3, &0.25f64.to_le_bytes()), 0.25),
        (number(1, &70_000u32.to_le_bytes()), 70_000.0),
        (number(2, &(-3i32).to_le_bytes()), -3.0),
    ] {
        assert_decodes(image, PixelFormat::GrayF32, &value.to_be_bytes());
    }
    assert_eq!(codes(&number(3, &0.1f64.to_le_bytes()).decode().1), ["tiff-depth-reduced"]);
}

#[test]
fn palettes_of_sixteen_bits_or_wrongly_eight() {
    for full in [0xFFFF, 0xFF] {
        let reds = [full, 0];
        let greens = [0, 0];
        let blues = [0, full];
        let image =
            row(2, &[1], PALETTE, &[0b0100_0000]).short(COLOR_MAP, &[reds, greens, blues].concat());
        let bitmap = image.decode().0;
        assert_eq!(
            (bitmap.data(), bitmap.palette()),
            (&[0, 1][..], &[Color::rgb(255, 0, 0), Color::rgb(0, 0, 255)][..])
        );
    }
}

#[test]
fn alpha_comes_out_straight_and_other_samples_are_reported() {
    let with = |kind| row(1, &[8; 4], RGB, &[51, 0, 17, 51]).short(EXTRA_SAMPLES, &[kind]);
    assert_decodes(with(1), PixelFormat::Rgba8, &[255, 0, 85, 51]);
    assert_decodes(with(2), PixelFormat::Rgba8, &[51, 0, 17, 51]);
    let (bitmap, warnings) = with(0).decode();
    assert_eq!((bitmap.data(), codes(&warnings)), (&[51, 0, 17][..], vec!["tiff-samples-dropped"]));
    let gray = row(1, &[16; 2], BLACK_IS_ZERO, &[2, 1, 4, 3]).short(EXTRA_SAMPLES, &[2]);
    assert_decodes(gray, PixelFormat::Rgba16, &[1, 2, 1, 2, 1, 2, 3, 4]);
}

#[test]
fn planes_are_interleaved() {
    let image =
        Image::new(2, 1, &[8; 4], CMYK).short(PLANAR, &[2]).strips(&[b"cC", b"mM", b"yY", b"kK"]);
    assert_decodes(image, PixelFormat::Cmyk8, b"cmykCMYK");
}

#[test]
fn subsampled_ycbcr_of_odd_size() {
    let gray_unit = [10, 20, 0, 0, 128, 128];
    let red_unit = [76, 0, 0, 0, 85, 255];
    let image = row(3, &[8; 3], YCBCR, &[gray_unit, red_unit].concat()).short(SUBSAMPLING, &[2, 2]);
    assert_decodes(image, PixelFormat::Rgb8, &[10, 10, 10, 20, 20, 20, 254, 0, 0]);
}

#[test]
fn tiles_need_not_start_on_a_byte() {
    let image =
        Image::new(5, 1, &[4], BLACK_IS_ZERO).short(TILE_WIDTH, &[3]).short(TILE_LENGTH, &[2]);
    let image = image.strips(&[&[0x12, 0x30, 0, 0], &[0x45, 0x60, 0, 0]]);
    assert_decodes(image, PixelFormat::Gray8, &[0x11, 0x22, 0x33, 0x44, 0x55]);
}

#[test]
fn packbits_in_either_bit_order() {
    let literal_of_2 = [1, b'a', b'b'];
    let nothing = [128];
    let run_of_3 = [254, b'c'];
    let data = [&literal_of_2[..], &nothing, &run_of_3].concat();
    let reversed: Vec<_> = data.iter().map(|byte| byte.reverse_bits()).collect();
    for (order, data) in [(1, data), (2, reversed)] {
        let image = row(5, &[8], BLACK_IS_ZERO, &data)
            .short(COMPRESSION, &[32773])
            .short(FILL_ORDER, &[order]);
        assert_decodes(image, PixelFormat::Gray8, b"abccc");
    }
}

#[test]
fn old_lzw_and_a_predictor_that_carries() {
    let differences = [0x00FFu16, 0x0002, 0xFFFF].map(u16::to_le_bytes).concat();
    let data = weezl::encode::Encoder::new(weezl::BitOrder::Lsb, 8).encode(&differences).unwrap();
    let image = row(3, &[16], BLACK_IS_ZERO, &data).short(COMPRESSION, &[5]).short(PREDICTOR, &[2]);
    assert_decodes(image, PixelFormat::Gray16, &[0x00, 0xFF, 0x01, 0x01, 0x01, 0x00]);
}

#[test]
fn wrong_byte_counts_are_worked_out() {
    let image = || Image::gray(b"pixels");
    assert_decodes(image().without(STRIP_BYTE_COUNTS), PixelFormat::Gray8, b"pixels");
    for count in [0, 2, 50, u32::MAX] {
        assert_decodes(image().long(STRIP_BYTE_COUNTS, &[count]), PixelFormat::Gray8, b"pixels");
    }
}

#[test]
fn short_and_missing_strips_are_white_with_one_warning() {
    let image = Image::new(2, 4, &[8], BLACK_IS_ZERO)
        .long(ROWS_PER_STRIP, &[1])
        .strips(&[b"ab", b"c", b"ef"]);
    let (bitmap, warnings) = image.decode();
    assert_eq!(bitmap.data(), b"abc\xFFef\xFF\xFF");
    let expected = "page 1, offset 10: 2 of 4 strips are incomplete; strip 2: it gives 1 of 2 bytes [tiff-image-damaged]";
    assert_eq!(warnings.iter().map(ToString::to_string).collect::<Vec<_>>(), [expected]);
}

#[test]
fn an_image_with_no_pixels_to_be_had_is_an_error() {
    assert_eq!(
        Image::gray(b"not zlib").short(COMPRESSION, &[8]).error().kind(),
        ErrorKind::Malformed
    );
    assert_eq!(
        Image::gray(b"pixels").long(STRIP_OFFSETS, &[9999]).error().kind(),
        ErrorKind::Truncated
    );
}

#[test]
fn what_is_unsupported_is_named() {
    for (image, name) in [
        (Image::gray(b"data").short(COMPRESSION, &[34661]), "JBIG"),
        (Image::gray(b"data").short(COMPRESSION, &[999]), "scheme 999"),
        (row(1, &[8; 3], 10, b"Lab"), "ITU L*a*b*"),
        (row(1, &[5, 6, 5], RGB, b"16"), "different sizes"),
        (Image::gray(b"data").short(SAMPLE_FORMAT, &[6]), "complex"),
        (
            Image::gray(b"data").short(COMPRESSION, &[5]).short(PREDICTOR, &[34892]),
            "predictor 34892",
        ),
    ] {
        let error = image.error();
        assert!(
            error.kind() == ErrorKind::Unsupported && error.message().contains(name),
            "{error}"
        );
    }
}

#[test]
fn deflate_is_held_to_its_checksum() {
    let mut zlib = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    std::io::Write::write_all(&mut zlib, b"pixels").unwrap();
    let mut data = zlib.finish().unwrap();
    let deflated =
        |width, data: &[u8]| row(width, &[8], BLACK_IS_ZERO, data).short(COMPRESSION, &[8]);
    assert_decodes(deflated(6, &data), PixelFormat::Gray8, b"pixels");
    assert_decodes(deflated(5, &data), PixelFormat::Gray8, b"pixel");
    assert_decodes(deflated(6, &data[..data.len() - 4]), PixelFormat::Gray8, b"pixels");
    *data.iter_mut().find(|byte| **byte == b'p').unwrap() = b'P';
    let (bitmap, warnings) = deflated(6, &data).decode();
    assert_eq!((bitmap.data(), codes(&warnings)), (&b"Pixels"[..], vec!["tiff-image-damaged"]));
}

#[test]
fn lab_becomes_srgb() {
    // White, black, and a green whose sRGB is from Little CMS.
    let expected = [255, 255, 255, 0, 0, 0, 74, 162, 88];
    assert_decodes(
        row(3, &[8; 3], 8, &[255, 0, 0, 0, 0, 0, 153, 216, 30]),
        PixelFormat::Rgb8,
        &expected,
    );
    assert_decodes(
        row(3, &[8; 3], 9, &[255, 128, 128, 0, 128, 128, 153, 88, 158]),
        PixelFormat::Rgb8,
        &expected,
    );
    assert_eq!(codes(&row(1, &[8; 3], 8, &[153, 129, 0]).decode().1), ["tiff-colors-clipped"]);
}

#[cfg(feature = "zstd")]
#[test]
fn zstandard_is_read_whatever_window_it_asks_for() {
    let magic = [0x28, 0xB5, 0x2F, 0xFD];
    let window_of_128_mb = [0, 17 << 3];
    let last_raw_block_of_6 = [6 << 3 | 1, 0, 0];
    let frame = [&magic[..], &window_of_128_mb, &last_raw_block_of_6, b"pixels"].concat();
    let image = |data| row(6, &[8], BLACK_IS_ZERO, data).short(COMPRESSION, &[50000]);
    assert_decodes(image(&frame), PixelFormat::Gray8, b"pixels");
    assert_eq!(image(&frame[..12]).error().kind(), ErrorKind::Malformed);
}

#[test]
fn strips_that_rows_per_strip_does_not_allow_for_are_read() {
    let image = Image::new(2, 5, &[8], BLACK_IS_ZERO).strips(&[b"abcdefgh", b"ij"]);
    assert_decodes(image.clone(), PixelFormat::Gray8, b"abcdefghij");
    assert_decodes(image.long(ROWS_PER_STRIP, &[5]), PixelFormat::Gray8, b"abcdefghij");
    let spare = Image::new(2, 2, &[8], BLACK_IS_ZERO).strips(&[b"abcd", b"junk"]);
    assert_decodes(spare, PixelFormat::Gray8, b"abcd");
}

#[test]
fn lzw_of_both_kinds_is_read_as_another_program_wrote_it() {
    use weezl::BitOrder::{Lsb, Msb};
    use weezl::encode::Encoder;
    // Noise fills the table several times, and the runs make long strings that end in their own start.
    let level = |at: u32| {
        if at % 9000 < 2000 {
            7
        } else {
            (at.wrapping_mul(at).wrapping_mul(2_654_435_761) >> 28) as u8
        }
    };
    let pixels: Vec<u8> = (0..60_000).map(level).collect();
    for mut encoder in [Encoder::with_tiff_size_switch(Msb, 8), Encoder::new(Lsb, 8)] {
        let data = encoder.encode(&pixels).unwrap();
        let image = |width, data| row(width, &[8], BLACK_IS_ZERO, data).short(COMPRESSION, &[5]);
        for width in [1, 1000, 59_999, 60_000] {
            assert_decodes(image(width, &data), PixelFormat::Gray8, &pixels[..width as usize]);
        }
        let (cut, warnings) = image(60_000, &data[..data.len() / 2]).decode();
        let kept =
            cut.data().iter().zip(&pixels).take_while(|(ours, theirs)| ours == theirs).count();
        assert!(kept > 20_000 && cut.data()[kept..].iter().all(|&level| level == 255));
        assert_eq!(codes(&warnings), ["tiff-image-damaged"]);
    }
}
