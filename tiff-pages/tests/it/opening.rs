use annokit_tiff::{
    ErrorKind, Orientation, Page, ParseOptions, Resolution, ResolutionBasis, Severity, Tiff,
};

use crate::files::*;

#[test]
fn a_file_on_disk_reads_like_one_in_memory_from_any_thread() {
    let long_value = vec![7; 5000];
    let bytes = file(&[Image::gray(b"first").bytes(WANG, &long_value), Image::gray(b"second")]);
    let on_disk = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&on_disk, &bytes).unwrap();
    let owned = Tiff::parse(&bytes.clone()).unwrap().into_owned();
    for tiff in [
        Tiff::open(&on_disk).unwrap(),
        owned,
        Tiff::from_vec(bytes, &ParseOptions::default()).unwrap(),
    ] {
        let second = tiff.page(1).unwrap();
        let decoded = std::thread::scope(|scope| scope.spawn(|| second.pixels()).join().unwrap());
        assert_eq!(decoded.unwrap().0.data(), b"second");
        assert_eq!(tiff.page(0).unwrap().tag(WANG).unwrap().bytes().unwrap(), long_value);
        assert_eq!(tiff.page(2).unwrap_err().to_string(), "there is no page 3; the last is page 2");
    }
}

#[test]
fn a_tag_needs_no_image() {
    let bytes = Image::default().bytes(WANG, b"marks").bytes(VPP, b"in").file();
    let tiff = Tiff::parse(&bytes).unwrap();
    let page = tiff.page(0).unwrap();
    for (id, value) in [(WANG, &b"marks"[..]), (VPP, b"in")] {
        let tag = page.tag(id).unwrap();
        assert_eq!(tag.bytes().unwrap(), value);
        assert_eq!(&bytes[tag.offset() as usize..][..tag.len() as usize], value);
    }
    assert_eq!(page.pixels().unwrap_err().kind(), ErrorKind::Malformed);
}

#[test]
fn a_cut_tag_fails_but_gives_what_is_there() {
    let bytes = Image::gray(b"pixels").bytes_at(WANG, 8, 4_000_000_000).file();
    let tiff = Tiff::parse(&bytes).unwrap();
    let page = tiff.page(0).unwrap();
    let tag = page.tag(WANG).unwrap();
    let error = tag.bytes().unwrap_err();
    assert_eq!(
        (error.kind(), error.location().page, error.location().offset),
        (ErrorKind::Truncated, Some(1), Some(8))
    );
    assert_eq!(tag.bytes_present().unwrap(), &bytes[8..]);
    assert!(tag.is_cut() && codes(&tiff.validate()).contains(&"tiff-tag-cut"));
}

#[test]
fn bad_starts_are_errors() {
    let kind = |bytes: &[u8]| Tiff::parse(bytes).unwrap_err().kind();
    assert_eq!(kind(b"%PDF-1.7"), ErrorKind::Malformed);
    assert_eq!(kind(b"II*\0\x08"), ErrorKind::Truncated);
    assert_eq!(kind(b"II*\0\0\0\0\0"), ErrorKind::Malformed);
    let entries = u64::MAX.to_le_bytes();
    assert_eq!(
        kind(&[&b"II+\0\x08\0\0\0"[..], &16u64.to_le_bytes(), &entries].concat()),
        ErrorKind::Truncated
    );
}

#[test]
fn a_looping_chain_is_an_error() {
    let mut bytes = file(&[Image::gray(b"first"), Image::gray(b"second")]);
    let last_pointer = bytes.len() - 4;
    bytes.copy_within(4..8, last_pointer);
    assert!(Tiff::parse(&bytes).unwrap_err().message().contains("loops"));
}

#[test]
fn a_cut_chain_keeps_the_pages_before_the_cut() {
    let bytes = file(&[Image::gray(b"first"), Image::gray(b"second")]);
    for (lost, pages) in [(2, 2), (5, 1), (90, 1)] {
        let tiff = Tiff::parse(&bytes[..bytes.len() - lost]).unwrap();
        assert_eq!((tiff.page_count(), codes(tiff.warnings())), (pages, vec!["tiff-chain-cut"]));
        assert_eq!(tiff.validate()[0].severity(), Severity::Error);
    }
}

#[test]
fn thumbnails_are_not_pages_but_a_wrong_flag_loses_none() {
    let reduced = |pixels: &[u8]| Image::gray(pixels).long(SUBFILE_TYPE, &[1]);
    let bytes = file(&[reduced(b"t"), Image::gray(b"a page"), reduced(b"tn"), reduced(b"flagged")]);
    assert_eq!(all_pixels(&bytes), [&b"a page"[..], b"flagged"]);
    assert_eq!(Tiff::parse(&bytes).unwrap().thumbnail_count(), 2);
    assert_eq!(all_pixels(&reduced(b"alone").file()), [b"alone"]);
}

fn with_page<T>(image: Image, look: impl Fn(&Page<'_>) -> T) -> T {
    look(&Tiff::parse(&image.file()).unwrap().page(0).unwrap())
}

#[test]
fn resolutions() {
    const NO_UNIT: u16 = 1;
    const INCH: u16 = 2;
    const CENTIMETRE: u16 = 3;
    let stated = |x, y, unit| {
        let image = Image::gray(b"p").rational(X_RESOLUTION, x, 1).rational(Y_RESOLUTION, y, 1);
        with_page(image.short(RESOLUTION_UNIT, &[unit]), |page| page.resolution())
    };
    assert_eq!(stated(204, 98, INCH), Resolution::new(204.0, 98.0));
    assert_eq!(stated(100, 50, CENTIMETRE), Resolution::new(254.0, 127.0));
    assert_eq!(stated(2, 1, NO_UNIT), Resolution::new(100.0, 50.0));
    assert_eq!(stated(300, 0, INCH), Resolution::new(300.0, 300.0));
    assert_eq!([stated(72, 72, NO_UNIT), stated(0, 0, INCH), stated(1, 1, INCH)], [None; 3]);
    assert_eq!(
        with_page(Image::gray(b"p").rational(X_RESOLUTION, 200, 0), |page| page.resolution()),
        None
    );
}

#[test]
fn a_doubtful_resolution_says_so() {
    use ResolutionBasis::{Absurd, Guessed, Missing, Stated};
    for (x, y, unit, across, basis) in [
        (204, 98, 1, Some(204.0), Stated),
        (300, 300, 2, Some(300.0), Stated),
        (2, 1, 1, Some(100.0), Guessed),
        (1, 1, 3, Some(2.54), Absurd),
        (90_000, 90_000, 2, Some(90_000.0), Absurd),
        (200, 2, 2, Some(200.0), Absurd),
        (1, 1, 2, None, Missing),
    ] {
        let image = Image::gray(b"p").rational(X_RESOLUTION, x, 1).rational(Y_RESOLUTION, y, 1);
        with_page(image.short(RESOLUTION_UNIT, &[unit]), |page| {
            assert_eq!(page.resolution().map(Resolution::x), across);
            assert_eq!(page.resolution_basis(), basis);
        });
    }
}

#[test]
fn a_quarter_turn_exchanges_the_axes() {
    let image = Image::new(3, 2, &[8], BLACK_IS_ZERO).strips(&[b"abcdef"]).short(ORIENTATION, &[6]);
    with_page(image.rational(X_RESOLUTION, 204, 1).rational(Y_RESOLUTION, 98, 1), |page| {
        assert_eq!(
            (page.orientation(), page.stored_size(), page.size()),
            (Orientation::Rotate90, (3, 2), (2, 3))
        );
        assert_eq!(page.resolution(), Resolution::new(98.0, 204.0));
        assert_eq!(page.pixels().unwrap().0.data(), b"daebfc");
        assert_eq!(page.stored_pixels().unwrap().0.data(), b"abcdef");
    });
}

#[test]
fn validation_names_each_fault() {
    let sound = || Image::gray(b"pixels").rational(X_RESOLUTION, 200, 1);
    let found = |image| with_page(image, |page| codes(&page.validate()));
    assert_eq!(found(sound()), [""; 0]);
    assert_eq!(found(sound().without(X_RESOLUTION)), ["tiff-no-resolution"]);
    assert_eq!(found(sound().short(ORIENTATION, &[9])), ["tiff-bad-orientation"]);
    assert_eq!(found(sound().without(STRIP_BYTE_COUNTS)), ["tiff-byte-count"]);
    assert_eq!(found(sound().without(STRIP_OFFSETS)), ["tiff-bad-image"]);
    assert_eq!(found(sound().long(STRIP_OFFSETS, &[9999])), ["tiff-image-cut"]);
    let short =
        sound().long(HEIGHT, &[3]).long(ROWS_PER_STRIP, &[1]).strips(&[b"pixels", b"pixels"]);
    assert_eq!(found(short), ["tiff-image-incomplete"]);

    let mut twice = sound().bytes(WANG, b"one").bytes(WANG + 1, b"two").file();
    let last_entry = twice.len() - 16;
    twice[last_entry..][..2].copy_from_slice(&WANG.to_le_bytes());
    assert_eq!(codes(&Tiff::parse(&twice).unwrap().validate()), ["tiff-duplicate-tag"]);
}
