//! Small files that ask for much.

use annokit_tiff::{Limit, Limits, NewPage, Page, ParseOptions, Result, Tiff, Writer};

use crate::files::*;

/// The limit that stops `work` on some page.
fn stopped_by<T>(images: &[Image], work: impl Fn(&Page<'_>) -> Result<T>) -> Option<Limit> {
    let bytes = file(images);
    let tiff = Tiff::parse(&bytes).unwrap();
    tiff.pages().find_map(|page| work(&page.unwrap()).err()).map(|error| error.limit().unwrap())
}

fn first_and_many(first: Image, other: Image, count: usize) -> Vec<Image> {
    std::iter::once(first).chain(std::iter::repeat_n(other, count)).collect()
}

#[test]
fn too_many_pages() {
    let bytes = file(&vec![Image::gray(b"p"); 3]);
    let open = |most| {
        let mut options = ParseOptions::default();
        options.limits = Limits::default().with(Limit::Pages, most);
        Tiff::parse_with(&bytes, &options).map(drop).map_err(|error| error.limit())
    };
    assert_eq!((open(3), open(2)), (Ok(()), Err(Some(Limit::Pages))));
}

#[test]
fn vast_images_and_tiles() {
    let limit = |image: Image| image.error().limit();
    let sized = |side| Image::gray(b"p").long(WIDTH, &[side]).long(HEIGHT, &[side]);
    assert_eq!(limit(sized(u32::MAX)), Some(Limit::Pixels));
    assert_eq!(
        limit(sized(1).long(TILE_WIDTH, &[1 << 30]).long(TILE_LENGTH, &[16])),
        Some(Limit::Pixels)
    );
    assert_eq!(limit(sized(10_000)), Some(Limit::Expansion));
}

#[test]
fn pages_that_share_one_strip_or_tag() {
    let first = Image::gray(&[0; 100_000]);
    let sharing = first.clone().long(STRIP_OFFSETS, &[8]).bytes_at(WANG, 8, 100_000);
    let pixels = |page: &Page<'_>| page.pixels();
    assert_eq!(stopped_by(&first_and_many(first.clone(), sharing.clone(), 20), pixels), None);
    let images = first_and_many(first, sharing, 500);
    assert_eq!(stopped_by(&images, pixels), Some(Limit::Expansion));
    let tag = |page: &Page<'_>| page.tag(WANG).map(|tag| tag.bytes().map(drop)).transpose();
    assert_eq!(stopped_by(&images, tag), Some(Limit::Expansion));
}

#[test]
fn sharing_is_refused_long_before_the_limit_is_used_up() {
    let first = Image::gray(&[0; 100_000]);
    let bytes = file(&first_and_many(first.clone(), first.long(STRIP_OFFSETS, &[8]), 500));
    let tiff = Tiff::parse(&bytes).unwrap();
    let read = (0..500).take_while(|&index| tiff.page(index).unwrap().pixels().is_ok()).count();
    assert!((1..5).contains(&read), "{read}");
}

#[test]
fn so_is_copying_a_shared_tag() {
    const DESCRIPTION: u16 = 270;
    let other = Image::gray(b"p").bytes_at(DESCRIPTION, 8, 100_000);
    let first = Image::gray(b"p").bytes(DESCRIPTION, &[0; 100_000]);
    let bytes = file(&first_and_many(first, other, 500));
    let tiff = Tiff::parse(&bytes).unwrap();
    let mut writer = Writer::new(std::io::sink());
    let mut copy = |index| writer.add_page(&NewPage::copy_of(&tiff.page(index).unwrap())).err();
    let (index, error) = (0..500).find_map(|index| Some((index, copy(index)?))).unwrap();
    assert_eq!((index < 5, error.limit()), (true, Some(Limit::Expansion)));
}

#[test]
fn one_vast_page_does_not_cost_the_others() {
    let blank = |side| Image::new(side, side, &[1], WHITE_IS_ZERO).short(COMPRESSION, &[4]);
    let sound = blank(17_000).strips(&[&[0xFF; 17_000 / 8]]);
    let bytes = file(&[sound, blank(17_000).strips(&[&[0xFF]])]);
    let tiff = Tiff::parse(&bytes).unwrap();
    let limit = |index| tiff.page(index).unwrap().recoded_mmr().err().map(|error| error.limit());
    assert_eq!([limit(0), limit(1)], [None, Some(Some(Limit::Expansion))]);
}

#[test]
fn strips_that_are_all_the_same_bytes() {
    let image = Image::new(8, 2000, &[1], WHITE_IS_ZERO)
        .short(COMPRESSION, &[4])
        .long(ROWS_PER_STRIP, &[1]);
    let image = image.long(STRIP_OFFSETS, &[8; 2000]).long(STRIP_BYTE_COUNTS, &[16_000; 2000]);
    assert_eq!(stopped_by(&[image], |page| page.mmr().map(drop)), Some(Limit::Expansion));
}

#[test]
fn reading_a_page_again_costs_nothing() {
    let bytes = Image::gray(&[0; 100_000]).file();
    let tiff = Tiff::parse(&bytes).unwrap();
    assert!((0..500).all(|_| tiff.page(0).unwrap().pixels().is_ok()));
}

#[test]
fn blank_scans_are_no_bombs() {
    let white_rows = [0xFF; 7016 / 8];
    let a4_at_600_dpi =
        Image::new(4960, 7016, &[1], WHITE_IS_ZERO).short(COMPRESSION, &[4]).strips(&[&white_rows]);
    assert_eq!(stopped_by(&vec![a4_at_600_dpi; 5], |page| page.pixels()), None);
}

#[test]
fn directories_that_overlap() {
    // Each starts four bytes after the last and claims 1000 entries, so their final pointers lie side by side.
    let entries = 1000u16;
    let count = 50u32;
    let mut bytes = b"II*\0\x08\0\0\0".to_vec();
    bytes.extend(entries.to_le_bytes().repeat(1 + 6 * usize::from(entries)));
    bytes.extend((1..=count).flat_map(|index| (8 + 4 * index).to_le_bytes()));
    assert_eq!(Tiff::parse(&bytes).unwrap_err().message(), "the pages' directories overlap");
}
