use annokit_tiff::{
    Bitmap, Diagnostic, ErrorKind, NewPage, Orientation, PixelFormat, Resolution, Tiff,
    WriteOptions, Writer,
};

use crate::files::*;

const DESCRIPTION: u16 = 270;
const XMP: u16 = 700;
const ICC_PROFILE: u16 = 34675;

fn write(page: &NewPage<'_>) -> (Vec<u8>, Vec<Diagnostic>) {
    let mut writer = Writer::new(Vec::new());
    let warnings = writer.add_page(page).unwrap();
    (writer.finish().unwrap(), warnings)
}

fn pixel(format: PixelFormat) -> Bitmap {
    Bitmap::from_data(1, 1, format, vec![0; format.stride(1) as usize]).unwrap()
}

#[test]
fn a_copy_takes_descriptions_and_reports_the_rest() {
    let image = Image::gray(b"pixels")
        .bytes(ARTIST, b"a clerk")
        .bytes(XMP, b"a preview")
        .bytes(WANG, b"a note");
    let image = image
        .pointing_to(SUB_IFDS, &[b"a thumbnail"])
        .bytes(65000, b"wanted")
        .bytes(65001, b"unwanted");
    let bytes = file(&[image.without(STRIP_BYTE_COUNTS), Image::gray(b"another page")]);
    let tiff = Tiff::parse(&bytes).unwrap();
    let page = tiff.page(0).unwrap();
    let (copy, warnings) =
        write(&NewPage::copy_of(&page).keep_tag(65000).keep_tag(SUB_IFDS).without_tag(65001));
    assert_eq!(all_pixels(&copy), [b"pixels"]);
    assert_eq!(
        [ARTIST, 65000].map(|id| values(&copy, id)[0].clone().unwrap()),
        [&b"a clerk"[..], b"wanted"]
    );
    for left_behind in ["preview", "note", "thumbnail", "unwanted", "another"] {
        assert_eq!(occurrences(&copy, left_behind.as_bytes()), 0, "{left_behind}");
    }
    let expected = "page 1: tags left out of the new page: 330 (sub-images), 700 (XMP), 32932 [tiff-tags-dropped]";
    assert_eq!(warnings.iter().map(ToString::to_string).collect::<Vec<_>>(), [expected]);
}

#[test]
fn new_pixels_keep_what_still_describes_them() {
    let profile = [&[0; 16][..], b"GRAY"].concat();
    let image = Image::gray(b"pixels").bytes(ARTIST, b"a clerk").bytes(ICC_PROFILE, &profile);
    let bytes = image.short(ORIENTATION, &[6]).rational(X_RESOLUTION, 200, 1).file();
    let tiff = Tiff::parse(&bytes).unwrap();
    let source = tiff.page(0).unwrap();

    let (gray, warnings) =
        write(&NewPage::from_bitmap(&pixel(PixelFormat::Gray8)).described_like(&source));
    assert_eq!((values(&gray, ICC_PROFILE), warnings), (vec![Some(profile)], vec![]));
    assert_eq!(Tiff::parse(&gray).unwrap().page(0).unwrap().orientation(), Orientation::Rotate90);

    let bitmap = pixel(PixelFormat::Rgb8);
    let resolution = Resolution::new(203.2, 97.79).unwrap();
    let page = NewPage::from_bitmap(&bitmap).described_like(&source);
    let (color, warnings) = write(&page.orientation(Orientation::Upright).resolution(resolution));
    assert_eq!(
        (values(&color, ICC_PROFILE), codes(&warnings)),
        (vec![None], vec!["tiff-tags-dropped"])
    );
    assert_eq!(values(&color, ARTIST), [Some(b"a clerk".to_vec())]);
    assert_eq!(Tiff::parse(&color).unwrap().page(0).unwrap().resolution(), Some(resolution));
}

#[test]
fn a_shared_tag_is_stored_once() {
    let bitmap = pixel(PixelFormat::Gray16);
    let mut writer = Writer::new(Vec::new());
    writer.set_shared_tag(VPP, *b"the list").unwrap();
    let plain = NewPage::from_bitmap(&bitmap);
    for page in [plain.clone().tag(VPP, b"its own"), plain.clone(), plain] {
        writer.add_page(&page).unwrap();
    }
    let bytes = writer.finish().unwrap();
    assert_eq!(
        values(&bytes, VPP),
        [&b"its own"[..], b"the list", b"the list"].map(|value| Some(value.to_vec()))
    );
    assert_eq!(occurrences(&bytes, b"the list"), 1);
}

#[test]
fn a_refused_page_costs_only_itself() {
    let bytes = Image::new(1, 1, &[16], BLACK_IS_ZERO).strips(&[&[1, 2]]).file();
    let tiff = Tiff::parse(&bytes).unwrap();
    let deep = tiff.page(0).unwrap();
    let bitmap = pixel(PixelFormat::Gray8);
    let mut options = WriteOptions::default();
    options.big_endian = true;
    let mut writer = Writer::new_with(Vec::new(), &options);
    for page in [NewPage::copy_of(&deep), NewPage::from_bitmap(&bitmap).tag(WIDTH, b"not private")]
    {
        assert_eq!(writer.add_page(&page).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
    writer.add_page(&NewPage::from_bitmap(&bitmap)).unwrap();
    assert_eq!(all_pixels(&writer.finish().unwrap()), [[0]]);
}

#[test]
fn an_empty_or_half_written_file_does_not_finish() {
    assert!(Writer::new(Vec::new()).finish().is_err());
    let mut full_disk = [0; 9];
    let mut writer = Writer::new(&mut full_disk[..]);
    let bitmap = pixel(PixelFormat::Rgb8);
    assert_eq!(writer.add_page(&NewPage::from_bitmap(&bitmap)).unwrap_err().kind(), ErrorKind::Io);
    assert!(writer.finish().is_err());
}

#[test]
fn an_overstated_strip_takes_nothing_else_into_a_copy() {
    let rows = Image::new(4, 2, &[8], BLACK_IS_ZERO).long(ROWS_PER_STRIP, &[1]);
    // After the last strip come the two tables of strips, and then the note.
    let rows = rows.strips(&[b"high", b"deep"]).long(STRIP_BYTE_COUNTS, &[4, 4 + 16 + 6]);
    for (compression, expected) in
        [(1, vec![]), (8, vec!["tiff-image-cut"]), (34712, vec!["tiff-image-cut"])]
    {
        let bytes = rows.clone().short(COMPRESSION, &[compression]).bytes(WANG, b"a note").file();
        let tiff = Tiff::parse(&bytes).unwrap();
        let (copy, warnings) = write(&NewPage::copy_of(&tiff.page(0).unwrap()).without_tag(WANG));
        assert_eq!((occurrences(&copy, b"note"), codes(&warnings)), (0, expected));
        match compression {
            1 => assert_eq!(all_pixels(&copy), [b"highdeep"]),
            _ => assert_eq!(occurrences(&copy, b"highdeep"), 1),
        }
    }
}

#[test]
fn a_wrong_tag_takes_nothing_else_into_a_new_page() {
    // The value is at 8, and then come the pixels, the directory and a second page.
    let first = Image::gray(b"secret, and secret").bytes(DESCRIPTION, b"a clerk");
    let kept = Some(b"a clerk".to_vec());
    for (id, offset, len, expected) in [
        (ARTIST, 8, 200, &kept),
        (WANG, 8, 200, &kept),
        (WANG, 8, 1_000_000, &kept),
        (ARTIST, 16, 17, &None),
    ] {
        let second = Image::gray(b"secret").bytes(XMP, &[0; 200]);
        let bytes = file(&[first.clone().bytes_at(id, offset, len), second]);
        let tiff = Tiff::parse(&bytes).unwrap();
        let burned = pixel(PixelFormat::Gray8);
        let source = tiff.page(0).unwrap();
        let (copy, warnings) =
            write(&NewPage::from_bitmap(&burned).described_like(&source).keep_tag(WANG));
        assert_eq!(&values(&copy, id)[0], expected);
        assert_eq!((occurrences(&copy, b"secret"), codes(&warnings)), (0, vec!["tiff-tag-cut"]));
    }
}

#[test]
fn a_stray_pointer_into_a_palette_does_not_change_the_colours() {
    let map: Vec<u16> = (0..3 * 256).map(|level| level % 251 * 257).collect();
    let image = Image::new(2, 1, &[8], PALETTE).strips(&[&[7, 200]]).short(COLOR_MAP, &map);
    let bytes = image.bytes_at(65000, 110, 20).file();
    let tiff = Tiff::parse(&bytes).unwrap();
    let (copy, warnings) = write(&NewPage::copy_of(&tiff.page(0).unwrap()).without_tag(65000));
    let pixels = |file| Tiff::parse(file).unwrap().page(0).unwrap().pixels().unwrap().0;
    assert!(pixels(&copy) == pixels(&bytes) && warnings.is_empty());
}

#[test]
fn a_copy_is_never_given_another_coding() {
    for id in [COMPRESSION, PHOTOMETRIC, FILL_ORDER] {
        let bytes = Image::gray(b"pixels").long8(id, 1 << 47).file();
        let tiff = Tiff::parse(&bytes).unwrap();
        let copied = Writer::new(Vec::new()).add_page(&NewPage::copy_of(&tiff.page(0).unwrap()));
        assert_eq!(copied.unwrap_err().kind(), ErrorKind::Malformed, "{id}");
    }
}

#[test]
fn of_a_tag_given_twice_a_copy_heeds_the_first_even_if_it_is_empty() {
    const NEXT: u16 = PHOTOMETRIC + 1;
    let mut bytes =
        Image::gray(b"pixels").short(PHOTOMETRIC, &[]).short(NEXT, &[WHITE_IS_ZERO]).file();
    let second = bytes.windows(2).position(|id| id == NEXT.to_le_bytes()).unwrap();
    bytes[second..][..2].copy_from_slice(&PHOTOMETRIC.to_le_bytes());
    let (copy, _) = write(&NewPage::copy_of(&Tiff::parse(&bytes).unwrap().page(0).unwrap()));
    assert_eq!(all_pixels(&copy), all_pixels(&bytes));
}

#[test]
fn a_length_that_takes_in_a_value_is_never_made_longer() {
    // The strip lies in the directory, which starts at 8, and takes in the first entry's value.
    let image = Image::new(1, 1, &[8], BLACK_IS_ZERO).short(COMPRESSION, &[34712]);
    let bytes = image.long(STRIP_OFFSETS, &[10]).long(STRIP_BYTE_COUNTS, &[12]).file();
    let (copy, _) = write(&NewPage::copy_of(&Tiff::parse(&bytes).unwrap().page(0).unwrap()));
    assert_eq!(values(&copy, STRIP_BYTE_COUNTS), [Some(12u32.to_le_bytes().to_vec())]);
}
