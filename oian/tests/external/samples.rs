use oian::{Annotations, MarkBuilder, MarkKind, Rect, Resolution, Severity, ValidateOptions};

const VARIOUS: &str = "imaging-pic-various-annotations.tif";
const RTF: &str = "one-annotation-textarea.tif";
const FILES: [(&str, (u32, u32)); 4] = [
    (VARIOUS, (1653, 2338)),
    (RTF, (1200, 1800)),
    ("imaging-pic-textfieldannotation.tif", (1653, 2338)),
    ("doc-1211625-8-1.tiff", (1216, 380)),
];

/// The Wang tag of each page of a classic TIFF file.
fn payloads(name: &str) -> Vec<Vec<u8>> {
    let path = format!("{}/../../shared/samples/wang/{name}", env!("CARGO_MANIFEST_DIR"));
    let file = std::fs::read(&path).expect(&path);
    let number = |at: usize, size: usize| {
        let bytes = file[at..at + size].iter();
        let push = |n, &byte| n << 8 | usize::from(byte);
        if file[0] == b'M' { bytes.fold(0, push) } else { bytes.rfold(0, push) }
    };
    let mut found = Vec::new();
    let mut directory = number(4, 4);
    while directory != 0 {
        let end = directory + 2 + 12 * number(directory, 2);
        let tags =
            (directory + 2..end).step_by(12).filter(|&at| number(at, 2) == oian::TIFF_TAG.into());
        found.extend(tags.map(|at| file[number(at + 8, 4)..][..number(at + 4, 4)].to_vec()));
        directory = number(end, 4);
    }
    found
}

#[test]
#[ignore = "needs ../shared/samples"]
fn all_five_payloads_are_valid_and_write_back() {
    let mut count = 0;
    for (name, page_size) in FILES {
        for bytes in payloads(name) {
            let mut parsed = Annotations::parse(&bytes).unwrap();
            let mut options = ValidateOptions::default();
            options.page_size = Some(page_size);
            let found = parsed.validate_with(&options);
            assert!(
                found.iter().all(|found| found.severity() == Severity::Note),
                "{name}: {found:?}"
            );
            assert_eq!(parsed.write().unwrap(), bytes, "{name}");

            let before = parsed.marks().to_vec();
            let index =
                parsed.add(MarkBuilder::highlight(Rect::new(9, 9, 99, 99)).build().unwrap());
            let grown = parsed.write().unwrap();
            assert_eq!(index, Ok(before.len() as u64));
            assert_eq!(Annotations::parse(&grown).unwrap().marks().split_last().unwrap().1, before);
            count += 1;
        }
    }
    assert_eq!(count, 5);
}

#[test]
#[ignore = "needs ../shared/samples"]
fn the_various_file_has_its_seven_marks() {
    use MarkKind::*;
    let bytes = &payloads(VARIOUS)[0];
    let parsed = Annotations::parse(bytes).unwrap();
    let kinds =
        [TypedText, HollowRectangle, FilledRectangle, Freehand, FilledRectangle, Note, Stamp];
    assert!(parsed.marks().iter().map(|mark| mark.kind()).eq(kinds));
    let [_, _, _, freehand, highlight, note, stamp] = parsed.marks() else { panic!("seven marks") };
    assert_eq!(stamp.text().unwrap().unwrap().plain, "Approved 15.07.2015");
    assert_eq!(stamp.attributes.bounds, Rect::new(229, 1337, 707, 1409));
    assert_eq!(stamp.font_size(Resolution::new(200.0, 200.0).unwrap()), 12.0);
    assert!(stamp.attributes.font.is_bold() && highlight.attributes.highlighting);
    assert_eq!((note.created(), note.modified()), (Some(1_436_948_019), Some(1_436_948_036)));
    assert_eq!(note.editor().unwrap(), "Administrator");
    let points = freehand.points().unwrap().unwrap();
    assert_eq!((points.len(), Rect::around(points)), (156, Some(freehand.attributes.bounds)));
}

#[test]
#[ignore = "needs ../shared/samples"]
fn a_third_partys_rtf_gives_its_text() {
    let text = Annotations::parse(&payloads(RTF)[0]).unwrap().marks()[0].text().unwrap().unwrap();
    assert_eq!((&*text.plain, text.is_rtf), ("Eine einfache Textmarkierung", true));
}

#[test]
#[ignore = "needs ../shared/samples"]
fn cut_and_flipped_payloads_write_back_and_lose_no_mark_silently() {
    for bytes in FILES.iter().flat_map(|(name, _)| payloads(name)) {
        let marks = Annotations::parse(&bytes).unwrap().marks().len();
        for at in 8..bytes.len() {
            let cut = Annotations::parse(&bytes[..at]).unwrap();
            assert_eq!(cut.write().unwrap(), bytes[..at]);
            // A cut between two entries leaves data that is whole in itself.
            assert!(
                !cut.is_complete() || matches!(bytes[at..], [2 | 5 | 6, 0, 0, 0, ..]),
                "cut at {at}"
            );
            for mask in [0x01, 0x04, 0x80, 0xFF] {
                let mut flipped = bytes.clone();
                flipped[at] ^= mask;
                let parsed = Annotations::parse(&flipped).unwrap();
                assert!(parsed.marks().len() == marks || !parsed.is_complete(), "{mask} at {at}");
                assert!(parsed.validate().len() >= parsed.warnings().len());
                assert_eq!(parsed.write().unwrap(), flipped);
            }
        }
    }
}
