//! Several files as one document.

use std::fs;

use annokit::p8_anno::{self, PageNumber};
use annokit::tiff::{NewPage, Tiff, WriteOptions, Writer};
use annokit::{
    AddOptions, Bitmap, Document, Kind, Link, Mark, MarkTag, OpenOptions, OutputFormat,
    PixelFormat, Rect, Result,
};
use tempfile::TempDir;

use crate::support::*;

fn try_join(files: &[Vec<u8>]) -> (TempDir, Result<Document>) {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<_> =
        (1..=files.len()).map(|number| folder.path().join(format!("{number}.part"))).collect();
    for (path, file) in paths.iter().zip(files) {
        fs::write(path, file).unwrap();
    }
    let document = Document::open_parts(paths, &OpenOptions::new());
    (folder, document)
}

fn join(files: &[Vec<u8>]) -> (TempDir, Document) {
    let (folder, document) = try_join(files);
    (folder, document.unwrap())
}

fn tagged_file(mark: Mark, tag: MarkTag) -> Vec<u8> {
    convert(&marked([mark]), OutputFormat::Tiff, &options().tag(tag)).0
}

#[test]
fn p8_counts_parts_and_then_pages_within_them() {
    let expected = [
        (1, 0, Some(1)),
        (2, 0, Some(2)),
        (2, 3, Some(4)),
        (3, 0, Some(5)),
        (1, 2, None),
        (4, 0, None),
    ];
    for (element, tiff_page, page) in expected {
        let (_folder, mut document) = join(&[tiff(1), tiff(3), tiff(1)]);
        document.add_marks_from_bytes(&p8_redaction(PageNumber { element, tiff_page })).unwrap();
        let (_, report) = convert(&document, OutputFormat::Pdf, &options());
        assert_eq!(report.pages, 5);
        assert_eq!(report.destroyed.first().map(|area| area.page), page, "{element}, {tiff_page}");
        assert_eq!(report.is_complete(), page.is_some());
    }
}

#[test]
fn marks_beside_a_part_count_within_it() {
    for numbers in [PageNumber::ONLY, PageNumber::in_elements(2)] {
        let (folder, mut document) = join(&[tiff(2), tiff(1)]);
        let path = folder.path().join("2.xml");
        fs::write(&path, p8_redaction(numbers)).unwrap();
        document
            .add_marks_from_path_with(&path, &AddOptions::new().part(2).restricted(true))
            .unwrap();
        assert!(document.page(3).unwrap().0.marks[0].restricted);
        assert!(document.add_marks_from_path_with(&path, &AddOptions::new().part(3)).is_err());

        let list =
            p8_anno::Document::parse(&convert(&document, OutputFormat::P8, &options()).0).unwrap();
        assert!(list.annotations().map(|each| each.page).eq([PageNumber::in_elements(2)]));
    }
}

#[test]
fn a_gap_is_never_closed_up() {
    let mut cut = tiff(3);
    cut.truncate(cut.len() / 2);
    for bad in [Vec::new(), vec![0; 500], cut, p8_redaction(PageNumber::ONLY)] {
        let error = try_join(&[tiff(1), bad, tiff(1)]).1.unwrap_err().to_string();
        assert!(error.contains("2.part") && error.contains("part 2 of 3"), "{error}");
    }
}

#[test]
fn a_joined_tiff_keeps_coded_data_and_every_parts_marks() {
    let flag = Mark::new(Kind::Point, Rect::new(50.0, 50.0, 50.0, 50.0));
    let files =
        [tagged_file(flag, MarkTag::Vpp), tagged_file(stamp("Second"), MarkTag::Wang), fax(1)];
    let (_folder, document) = join(&files);
    let (output, report) = convert(&document, OutputFormat::Tiff, &options());
    assert_eq!(counts(&report), [2, 2, 0, 0]);

    let coded = |file: &[u8], index| {
        Tiff::parse(file).unwrap().page(index).unwrap().mmr().unwrap().unwrap().data.into_owned()
    };
    assert_eq!(coded(&output, 1), coded(&files[1], 0));
    let joined = open(output);
    let marks: Vec<_> = (1..=3).map(|number| joined.page(number).unwrap().0.marks).collect();
    assert!(marks.iter().map(Vec::len).eq([1, 1, 0]));
    assert_eq!(marks[1][0].text, "Second");
}

#[test]
fn deep_samples_keep_their_values_in_the_other_byte_order() {
    let pixels = Bitmap::from_data(2, 1, PixelFormat::Gray16, vec![1, 2, 3, 4]).unwrap();
    let mut big_endian = WriteOptions::default();
    big_endian.big_endian = true;
    let mut writer = Writer::new_with(Vec::new(), &big_endian);
    writer.add_page(&NewPage::from_bitmap(&pixels)).unwrap();
    let (_folder, document) = join(&[tiff(1), writer.finish().unwrap()]);
    let joined = open(convert(&document, OutputFormat::Tiff, &options()).0);
    assert_eq!(joined.pixels(2).unwrap().0, pixels);
}

#[test]
fn a_link_stays_on_its_own_parts_page() {
    let mut link = stamp("Back to the top");
    link.link = Some(Link::Page(1));
    let (_folder, document) = join(&[tiff(2), tagged_file(link, MarkTag::Wang)]);
    let joined = open(convert(&document, OutputFormat::Tiff, &options()).0);
    for document in [document, joined] {
        assert_eq!(document.page(3).unwrap().0.marks[0].link, Some(Link::Page(3)));
    }
}

#[test]
fn there_may_be_more_parts_than_are_kept_open() {
    let (folder, document) = join(&vec![tiff(1); 50]);
    assert_eq!(convert(&document, OutputFormat::Pdf, &options().threads(3)).1.pages, 50);
    let replacing = options().overwrite(true);
    assert!(
        document
            .convert_to_path(folder.path().join("40.part"), OutputFormat::Pdf, &replacing)
            .is_err()
    );
}
