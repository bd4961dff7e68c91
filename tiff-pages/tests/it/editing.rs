use annokit_tiff::{Diagnostic, Editor, ErrorKind, Result, Tiff};

use crate::files::*;

fn edit(
    bytes: &[u8],
    change: impl Fn(&mut Editor<'_>) -> Result<()>,
) -> (Vec<u8>, Vec<Diagnostic>) {
    let tiff = Tiff::parse(bytes).unwrap();
    let mut editor = tiff.edit();
    let mut edited = Vec::new();
    change(&mut editor).unwrap();
    let warnings = editor.write_to(&mut edited).unwrap();
    (edited, warnings)
}

fn some(value: &[u8]) -> Option<Vec<u8>> {
    Some(value.to_vec())
}

#[test]
fn no_change_gives_the_same_bytes() {
    let bytes = [Image::gray(b"pixels").file(), b"junk".to_vec()].concat();
    assert_eq!(edit(&bytes, |_| Ok(())).0, bytes);
    assert_eq!(edit(&bytes, |editor| editor.remove_tag_everywhere(WANG)).0, bytes);
}

#[test]
fn old_values_are_wiped_and_no_pixel_moves() {
    // Large enough to cross from one block of the copy to the next.
    let old = b"old note".repeat(40_000);
    let bytes = file(&[
        Image::gray(b"first").bytes(WANG, &old),
        Image::gray(b"second"),
        Image::gray(b"third").bytes(WANG, b"XYZ"),
    ]);
    let (edited, warnings) = edit(&bytes, |editor| {
        editor.set_tag(0, WANG, b"new note")?;
        editor.set_tag(1, WANG, b"added")?;
        editor.remove_tag(2, WANG)
    });
    assert_eq!(
        (values(&edited, WANG), warnings),
        (vec![some(b"new note"), some(b"added"), None], vec![])
    );
    assert_eq!([&b"old"[..], b"XYZ"].map(|old| occurrences(&edited, old)), [0, 0]);
    assert_eq!(values(&edited, STRIP_OFFSETS), values(&bytes, STRIP_OFFSETS));
    assert_eq!(all_pixels(&edited), all_pixels(&bytes));
}

#[test]
fn a_shared_value_is_stored_once_and_wiped_with_its_last_user() {
    let thumbnail = Image::gray(b"t").long(SUBFILE_TYPE, &[1]);
    let second = Image::gray(b"second").bytes(VPP, b"stale list");
    let bytes = file(&[Image::gray(b"first"), thumbnail, second, Image::gray(b"third")]);
    let (shared, _) = edit(&bytes, |editor| {
        editor.set_shared_tag(VPP, b"the list")?;
        editor.set_tag(2, VPP, b"its own")
    });
    assert_eq!(values(&shared, VPP), [some(b"the list"), some(b"the list"), some(b"its own")]);
    assert_eq!((occurrences(&shared, b"the list"), occurrences(&shared, b"stale")), (1, 0));
    assert_eq!(Tiff::parse(&shared).unwrap().thumbnail_count(), 1);

    let (one_left, warnings) = edit(&shared, |editor| editor.remove_tag(0, VPP));
    assert_eq!((&values(&one_left, VPP)[..2], warnings), (&[None, some(b"the list")][..], vec![]));
    assert_eq!(occurrences(&edit(&one_left, |editor| editor.remove_tag(1, VPP)).0, b"the list"), 0);
}

#[test]
fn wiping_spares_other_data_and_says_so() {
    let bytes = Image::gray(b"pixels").bytes_at(WANG, 8, 6).file();
    let (edited, warnings) = edit(&bytes, |editor| editor.remove_tag(0, WANG));
    assert_eq!(
        (all_pixels(&edited), codes(&warnings)),
        (vec![b"pixels".to_vec()], vec!["tiff-tag-not-wiped"])
    );
}

#[test]
fn data_that_runs_into_a_directory_is_not_changed_with_it() {
    let directory = 8 + b"pixels".len() as u32 + b"the list".len() as u32;
    let pixels_inside = Image::gray(&[0; 6]).long(STRIP_OFFSETS, &[8 + b"the list".len() as u32]);
    let tag_inside = Image::gray(b"pixels").bytes_at(ARTIST, directory, 20);
    let tag_runs_in = Image::gray(b"pixels").pointing_to(65000, &[b"own"]);
    for image in [pixels_inside, tag_inside, tag_runs_in.bytes_at(ARTIST, directory, 20)] {
        let bytes = image.bytes(VPP, b"the list").file();
        let (edited, warnings) = edit(&bytes, |editor| editor.remove_tag(0, VPP));
        assert_eq!((values(&edited, VPP), warnings), (vec![None], vec![]));
        assert_eq!(all_pixels(&edited), all_pixels(&bytes));
        assert_eq!(values(&edited, ARTIST), values(&bytes, ARTIST));
        assert_eq!(occurrences(&edited, b"the list"), 0);
    }
}

#[test]
fn wrong_lengths_neither_shield_a_tag_nor_widen_a_wipe() {
    let images = |first: Image| file(&[first, Image::gray(b"second")]);
    let first = || Image::gray(b"first").bytes(WANG, b"secret");
    for bytes in [
        images(first().long(STRIP_BYTE_COUNTS, &[0])),
        images(first().long(STRIP_BYTE_COUNTS, &[100])),
        images(Image::gray(b"first").pointing_to(65000, &[b"secret"]).bytes_at(WANG, 13, 9999)),
    ] {
        let (edited, warnings) = edit(&bytes, |editor| editor.remove_tag(0, WANG));
        assert_eq!((occurrences(&edited, b"secret"), warnings), (0, vec![]));
        assert_eq!(all_pixels(&edited), [&b"first"[..], b"second"]);
    }
}

#[test]
fn a_cut_file_is_ended_before_it_grows() {
    let bytes = file(&[Image::gray(b"first"), Image::gray(b"second")]);
    let (edited, _) =
        edit(&bytes[..bytes.len() - 20], |editor| editor.set_tag(0, WANG, vec![1; 200]));
    let tiff = Tiff::parse(&edited).unwrap();
    assert_eq!((tiff.page_count(), tiff.warnings()), (1, &[][..]));

    let lost_strip = Image::gray(b"pixels").long(STRIP_OFFSETS, &[200]).file();
    assert_eq!(
        codes(&edit(&lost_strip, |editor| editor.set_tag(0, WANG, b"marks")).1),
        ["tiff-edit-after-cut"]
    );
}

#[test]
fn wrong_calls_and_full_disks_are_errors() {
    let bytes = Image::gray(b"pixels").file();
    let tiff = Tiff::parse(&bytes).unwrap();
    let mut editor = tiff.edit();
    for result in
        [editor.set_tag(1, WANG, b"v"), editor.set_tag(0, WANG, b""), editor.remove_tag(0, WIDTH)]
    {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
    assert_eq!(editor.write_to(&mut [0; 20][..]).unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn a_value_that_changes_with_the_header_is_refused() {
    let mut bytes = Image::gray(b"pixels").file();
    let offsets =
        Tiff::parse(&bytes).unwrap().page(0).unwrap().tag(STRIP_OFFSETS).unwrap().offset() as usize;
    // The strip now starts at the pointer to the first directory.
    bytes[offsets..][..4].copy_from_slice(&4u32.to_le_bytes());
    let tiff = Tiff::parse(&bytes).unwrap();
    let mut editor = tiff.edit();
    editor.set_tag(0, WANG, b"marks").unwrap();
    assert_eq!(editor.write().unwrap_err().kind(), ErrorKind::Malformed);
}
