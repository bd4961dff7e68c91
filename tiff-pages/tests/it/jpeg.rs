//! JPEG of flat grey blocks, which needs only a few lines to code.

use annokit_tiff::{Coding, ErrorKind, Jpeg, NewPage, Tiff, Writer};

use crate::files::*;

const INTERCHANGE_FORMAT: u16 = 513;
const INTERCHANGE_FORMAT_LENGTH: u16 = 514;
const Q_TABLES: u16 = 519;
const DC_TABLES: u16 = 520;
const AC_TABLES: u16 = 521;

const START: &[u8] = &[0xFF, 0xD8];
const END: &[u8] = &[0xFF, 0xD9];

/// With steps of 8, a block's first coefficient is its level less 128.
const QUANTIZERS: [u8; 64] = [8; 64];

/// `symbols` codes of `bits` bits, for the values from 0.
fn huffman(bits: usize, symbols: u8) -> Vec<u8> {
    let mut counts = vec![0; 16];
    counts[bits - 1] = symbols;
    counts.into_iter().chain(0..symbols).collect()
}

fn segment(marker: u8, body: &[&[u8]]) -> Vec<u8> {
    let body = body.concat();
    [&[0xFF, marker][..], &(body.len() as u16 + 2).to_be_bytes(), &body].concat()
}

fn tables() -> Vec<u8> {
    let dc = huffman(4, 9);
    let ac = huffman(1, 1);
    [segment(0xDB, &[&[0], &QUANTIZERS]), segment(0xC4, &[&[0x00], &dc, &[0x10], &ac])].concat()
}

/// Eight pixels wide.
fn frame(height: u16) -> Vec<u8> {
    let precision = 8;
    let components = 1;
    let id = 1;
    let sampling = 0x11;
    let table = 0;
    segment(
        0xC0,
        &[
            &[precision],
            &height.to_be_bytes(),
            &8u16.to_be_bytes(),
            &[components, id, sampling, table],
        ],
    )
}

fn scan_header() -> Vec<u8> {
    let components = 1;
    let id = 1;
    let tables = 0;
    let all_coefficients = [0, 63, 0];
    segment(0xDA, &[&[components, id, tables], &all_coefficients])
}

/// One block for each level.
fn scan(levels: &[u8]) -> Vec<u8> {
    let mut bits = String::new();
    let mut previous = 128;
    for level in levels.iter().map(|&level| i32::from(level)) {
        let difference = level - std::mem::replace(&mut previous, level);
        let size = 32 - difference.abs().leading_zeros() as usize;
        let value = format!("{:032b}", difference - i32::from(difference < 0));
        bits += &format!("{size:04b}{}0", &value[32 - size..]);
    }
    let byte = |bits: &[u8]| {
        (0..8).fold(0, |byte, index| byte << 1 | bits.get(index).map_or(1, |bit| bit & 1))
    };
    bits.as_bytes()
        .chunks(8)
        .map(byte)
        .flat_map(|byte| if byte == 0xFF { vec![0xFF, 0] } else { vec![byte] })
        .collect()
}

fn stream(tables: &[u8], levels: &[u8]) -> Vec<u8> {
    [START, tables, &frame(8 * levels.len() as u16), &scan_header(), &scan(levels), END].concat()
}

/// Three blocks tall, in strips of two.
fn image(compression: u16) -> Image {
    Image::new(8, 24, &[8], BLACK_IS_ZERO)
        .short(COMPRESSION, &[compression])
        .long(ROWS_PER_STRIP, &[16])
}

fn joined(image: Image) -> Option<Jpeg> {
    Tiff::parse(&image.file()).unwrap().page(0).unwrap().jpeg().unwrap()
}

fn blocks(levels: &[u8]) -> Vec<u8> {
    levels.iter().flat_map(|&level| [level; 64]).collect()
}

#[test]
fn every_arrangement_gives_the_same_pixels_stream_and_copy() {
    let top = scan(&[30, 200]);
    let bottom = scan(&[90]);
    let whole = stream(&tables(), &[30, 200, 90]);
    let wang_header = [START, &tables(), &frame(24)].concat();
    let old_with = |header: &[u8]| {
        image(6)
            .pointing_to(INTERCHANGE_FORMAT, &[header])
            .long(INTERCHANGE_FORMAT_LENGTH, &[header.len() as u32])
    };
    let bare_tables = image(6)
        .pointing_to(Q_TABLES, &[&QUANTIZERS])
        .pointing_to(DC_TABLES, &[&huffman(4, 9)])
        .pointing_to(AC_TABLES, &[&huffman(1, 1)]);
    let shared_tables = image(7).bytes(JPEG_TABLES, &[START, &tables(), END].concat());
    for (name, image) in [
        ("one strip", image(7).strips(&[&whole])),
        (
            "shared tables",
            shared_tables.clone().strips(&[&stream(&[], &[30, 200]), &stream(&[], &[90])]),
        ),
        (
            "a full last strip",
            shared_tables.strips(&[&stream(&[], &[30, 200]), &stream(&[], &[90, 0])]),
        ),
        ("old, a file with no strips", old_with(&whole)),
        (
            "old, a file in each strip",
            image(6).strips(&[&stream(&tables(), &[30, 200]), &stream(&tables(), &[90])]),
        ),
        (
            "old, by Wang",
            old_with(&wang_header).strips(&[&[scan_header(), top.clone()].concat(), &bottom]),
        ),
        ("old, bare tables", bare_tables.clone().strips(&[&top, &bottom])),
        (
            "old, with restart markers",
            bare_tables.strips(&[&[&top[..], &[0xFF, 0xD0]].concat(), &bottom]),
        ),
    ] {
        let (bitmap, warnings) = image.clone().decode();
        assert_eq!((bitmap.data(), warnings), (&*blocks(&[30, 200, 90]), vec![]), "{name}");

        let jpeg = joined(image.clone()).expect(name);
        assert_eq!((jpeg.width, jpeg.height, jpeg.components, jpeg.is_ycbcr), (8, 24, 1, false));
        assert_eq!(self::image(7).strips(&[&jpeg.data]).decode().0, bitmap, "{name}");

        let source = image.file();
        let mut writer = Writer::new(Vec::new());
        writer
            .add_page(&NewPage::copy_of(&Tiff::parse(&source).unwrap().page(0).unwrap()))
            .unwrap();
        let copy = writer.finish().unwrap();
        assert_eq!(Tiff::parse(&copy).unwrap().page(0).unwrap().compression_name(), "JPEG");
        assert_eq!(all_pixels(&copy), [bitmap.data()], "{name}");
    }
}

#[test]
fn strips_with_different_tables_decode_but_do_not_join() {
    let coarser = [tables(), segment(0xDB, &[&[0], &[16; 64]])].concat();
    let image = image(7).strips(&[&stream(&tables(), &[30, 200]), &stream(&coarser, &[138])]);
    assert_eq!(image.clone().decode().0.data(), blocks(&[30, 200, 148]));
    assert_eq!(joined(image), None);
}

#[test]
fn a_ruined_strip_costs_only_itself() {
    let image = image(7).strips(&[b"no JPEG", &stream(&tables(), &[90])]);
    let (bitmap, warnings) = image.clone().decode();
    assert_eq!(
        (bitmap.data(), codes(&warnings)),
        (&*blocks(&[255, 255, 90]), vec!["tiff-image-damaged"])
    );
    assert_eq!(joined(image), None);
}

#[test]
fn a_scan_that_ends_early_is_reported() {
    let levels: Vec<u8> = (0..40).map(|index| index * 6).collect();
    let whole = stream(&tables(), &levels);
    let cut = &whole[..whole.len() - 30];
    let image = image(7).long(HEIGHT, &[320]).strips(&[cut]);
    let (bitmap, warnings) = image.clone().decode();
    assert_eq!(
        (&bitmap.data()[..128], codes(&warnings)),
        (&*blocks(&[0, 6]), vec!["tiff-image-damaged"])
    );
    assert_eq!(joined(image), None);
}

#[test]
fn other_processes_are_named() {
    let mut lossless = frame(24);
    lossless[1] = 0xC3;
    let error =
        image(7).strips(&[&[START, &tables(), &lossless, &scan_header(), END].concat()]).error();
    assert_eq!(
        (error.kind(), error.message()),
        (ErrorKind::Unsupported, "lossless JPEG is not supported")
    );
}

#[test]
fn an_old_style_page_that_is_copied_as_pixels_keeps_every_row() {
    // Strips that are not whole blocks cannot be kept, and their pixels fill several new ones.
    let strips = vec![stream(&tables(), &[30, 200]); 1000];
    let image = image(6).long(HEIGHT, &[12_000]).long(ROWS_PER_STRIP, &[12]);
    let source = image.strips(&strips.iter().map(Vec::as_slice).collect::<Vec<_>>()).file();
    let mut writer = Writer::new(Vec::new());
    writer.add_page(&NewPage::copy_of(&Tiff::parse(&source).unwrap().page(0).unwrap())).unwrap();
    let copy = writer.finish().unwrap();
    assert_eq!(Tiff::parse(&copy).unwrap().page(0).unwrap().compression_name(), "LZW");
    assert!(all_pixels(&copy) == all_pixels(&source));
}

#[test]
fn tiles_are_charged_for_their_rows_below_the_image() {
    let tile = stream(&tables(), &[30]);
    let tall = image(7).long(WIDTH, &[800_000]).long(HEIGHT, &[1]);
    let tall =
        tall.long(TILE_WIDTH, &[8000]).long(TILE_LENGTH, &[16_000]).strips(&[&tile[..]; 100]);
    assert_eq!(tall.error().limit(), Some(annokit_tiff::Limit::Expansion));
}

#[test]
fn an_edit_after_a_stream_that_is_cut_is_reported() {
    let whole = stream(&tables(), &[30, 200, 90]);
    let with_stream_at = |offset: usize| {
        let image = image(6).long(INTERCHANGE_FORMAT, &[offset as u32]);
        image.long(INTERCHANGE_FORMAT_LENGTH, &[1000]).bytes(ARTIST, &whole).file()
    };
    let at_end = [with_stream_at(with_stream_at(8).len()), whole[..80].to_vec()].concat();
    for (bytes, expected) in [(with_stream_at(8), vec![]), (at_end, vec!["tiff-edit-after-cut"])] {
        let tiff = Tiff::parse(&bytes).unwrap();
        let mut editor = tiff.edit();
        editor.set_tag(0, WANG, &b"a note"[..]).unwrap();
        assert_eq!(codes(&editor.write_to(Vec::new()).unwrap()), expected);
    }
}

#[test]
fn grey_without_its_tags_is_not_taken_for_a_negative() {
    for compression in [6, 7] {
        let bare = image(compression).without(PHOTOMETRIC).without(BITS_PER_SAMPLE);
        let (bitmap, _) = bare.strips(&[&stream(&tables(), &[30, 200, 90])]).decode();
        assert_eq!(bitmap.data(), blocks(&[30, 200, 90]), "{compression}");
    }
}

/// The pixels of the stream that would go into a PDF, which is `width` by `height`.
fn through_one_stream(page: Image, width: u32, height: u32) -> Vec<u8> {
    let coded = page.coded().unwrap();
    assert_eq!(coded.coding, Coding::Jpeg { is_ycbcr: false });
    let whole = Image::new(width, height, &[8], BLACK_IS_ZERO).short(COMPRESSION, &[7]);
    let (bitmap, warnings) = whole.strips(&[&coded.data]).decode();
    assert_eq!(warnings, []);
    bitmap.into_data()
}

#[test]
fn tiles_and_strips_with_their_own_tables_become_one_stream() {
    let coarser = [tables(), segment(0xDB, &[&[0], &[16; 64]])].concat();
    let strips = image(7).strips(&[&stream(&tables(), &[30, 200]), &stream(&coarser, &[138])]);
    assert_eq!(through_one_stream(strips, 8, 24), blocks(&[30, 200, 148]));

    let tiles = [[10, 20], [30, 40], [50, 0], [70, 0]].map(|levels| stream(&tables(), &levels));
    let tiled = image(7).long(WIDTH, &[13]).long(TILE_WIDTH, &[8]).long(TILE_LENGTH, &[16]);
    let tiled = tiled.strips(&tiles.each_ref().map(Vec::as_slice));
    assert_eq!(through_one_stream(tiled.clone(), 13, 24), tiled.decode().0.data());
}

#[test]
fn a_scan_that_is_short_of_blocks_is_not_passed_on() {
    let short = [START, &tables(), &frame(24), &scan_header(), &scan(&[30]), END].concat();
    assert_eq!(image(7).strips(&[&short]).coded(), None);
}

#[test]
fn white_at_zero_is_passed_on_as_a_negative() {
    let image = image(7).short(PHOTOMETRIC, &[WHITE_IS_ZERO]);
    assert!(image.strips(&[&stream(&tables(), &[30, 200, 90])]).coded().unwrap().inverted);
}

#[test]
fn missing_huffman_tables_are_the_standard_ones() {
    // A difference of 4 bits that is 15, then the end of the block, and ones to fill the byte.
    let block = [0b1011_1111, 0b0101_1111];
    let quantizers = segment(0xDB, &[&[0], &QUANTIZERS]);
    let bare = [START, &quantizers, &frame(8), &scan_header(), &block, END].concat();
    let image = image(7).long(HEIGHT, &[8]).strips(&[&bare]);
    assert_eq!(through_one_stream(image, 8, 8), blocks(&[143]));
}

#[test]
fn a_grey_stream_is_grey_whatever_the_tags_say() {
    let image = Image::new(8, 8, &[8; 3], YCBCR).short(COMPRESSION, &[7]);
    assert_eq!(image.strips(&[&stream(&tables(), &[30])]).decode().0.data(), blocks(&[30]));
}
