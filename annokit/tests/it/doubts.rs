//! A redaction that may miss its place makes the report incomplete.

use annokit::p8_anno::PageNumber;
use annokit::tiff::{NewPage, Writer};
use annokit::{Document, Kind, Mark, OpenOptions, OutputFormat, Picture, Rect, Report, Resolution};

use crate::support::*;

fn to_pdf(document: &Document) -> Report {
    convert(document, OutputFormat::Pdf, &options()).1
}

#[track_caller]
fn assert_in_doubt(report: &Report) {
    assert!(codes(report).contains(&"redaction-in-doubt") && !report.is_complete(), "{report:?}");
}

#[test]
fn two_page_numbers_that_differ() {
    for (element, tiff_page, is_sure) in [(2, 1, false), (2, 2, true), (1, 2, true), (2, 0, true)] {
        let mut document = open(tiff(2));
        document.add_marks_from_bytes(&p8_redaction(PageNumber { element, tiff_page })).unwrap();
        let report = to_pdf(&document);
        assert_eq!(report.is_complete(), is_sure, "{element}, {tiff_page}");
        assert_eq!(report.destroyed[0].page, if is_sure { 2 } else { 1 });
    }
}

#[test]
fn inches_on_a_page_without_a_resolution() {
    let mut writer = Writer::new(Vec::new());
    writer.add_page(&NewPage::from_bitmap(&striped(800, 600))).unwrap();
    let file = writer.finish().unwrap();
    let report_with = |reading: OpenOptions| {
        let mut document = Document::from_bytes(file.clone(), &reading).unwrap();
        document.add_marks_from_bytes(&p8_redaction(PageNumber::ONLY)).unwrap();
        to_pdf(&document)
    };
    assert_in_doubt(&report_with(OpenOptions::new()));
    let dpi = Resolution::new(200.0, 200.0).unwrap();
    for reading in [OpenOptions::new().assume_dpi(dpi), OpenOptions::new().page_dpi(dpi)] {
        let report = report_with(reading);
        assert!(codes(&report).is_empty());
        assert_eq!(report.destroyed[0].bounds, Rect::new(200, 400, 600, 480));
    }

    // Pixels need no resolution.
    let mut document = open(file);
    document.add_mark(1, redaction()).unwrap();
    assert!(to_pdf(&document).is_complete());
}

#[test]
fn off_the_page_or_without_an_area() {
    for bounds in [Rect::new(500.0, 10.0, 600.0, 50.0), Rect::new(10.0, 10.0, 200.0, 10.0)] {
        let report = to_pdf(&marked([Mark::new(Kind::Redaction, bounds)]));
        assert_in_doubt(&report);
        assert_eq!(counts(&report), [1, 0, 0, 1]);
        assert!(report.destroyed.is_empty());
    }
}

#[test]
fn made_for_a_page_of_another_size() {
    let mut document = open(tiff(1));
    let marks = br#"{"pages": [{"width": 850, "height": 1100, "dpi": [100, 100],
        "marks": [{"kind": "redaction", "bounds": [10, 10, 90, 40]}]}]}"#;
    document.add_marks_from_bytes(marks).unwrap();
    assert_in_doubt(&to_pdf(&document));
}

#[test]
fn a_file_of_marks_says_whether_it_may_hold_a_redaction() {
    let listed = |mark| open(convert(&marked([mark]), OutputFormat::Json, &options()).0);
    let answers =
        |document: Document| [false, true].map(|redact| document.may_hold_redaction(redact));
    assert_eq!(answers(listed(stamp("Paid"))), [false, false]);
    assert_eq!(answers(listed(black_box())), [false, true]);
    assert_eq!(answers(listed(redaction())), [true, true]);
    assert_eq!(answers(open(r#"{"pages": [{"marks": [{"kind": "?"}]}]}"#)), [true, true]);
    assert_eq!(answers(tagged([black_box()])), [false, true]);
}

#[test]
fn an_empty_frame_has_not_arrived() {
    let mut form = Mark::new(Kind::Form, Rect::new(0.0, 0.0, 400.0, 300.0));
    form.picture = Some(Picture::reference("form.tif"));
    assert_eq!(counts(&to_pdf(&marked([form, stamp("Paid")]))), [2, 1, 0, 1]);
}

#[test]
fn the_stated_resolution_can_be_overridden_in_every_output() {
    let dpi = Resolution::new(204.0, 98.0).unwrap();
    let document = Document::from_bytes(tiff(1), &OpenOptions::new().page_dpi(dpi)).unwrap();
    for format in [OutputFormat::Tiff, OutputFormat::Json] {
        let (page, _) = open(convert(&document, format, &options()).0).page(1).unwrap();
        assert_eq!(page.resolution, dpi, "{format}");
    }
}

#[cfg(unix)]
#[test]
fn an_output_is_no_more_open_than_its_inputs() {
    use std::fs;
    use std::os::unix::fs::PermissionsExt;
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("scan.tif"), tiff(1)).unwrap();
    fs::write(path("marks.xml"), p8_redaction(PageNumber::ONLY)).unwrap();
    for (scan, marks, expected) in
        [(0o600, 0o644, 0o600), (0o644, 0o640, 0o640), (0o400, 0o640, 0o600)]
    {
        fs::set_permissions(path("scan.tif"), fs::Permissions::from_mode(scan)).unwrap();
        fs::set_permissions(path("marks.xml"), fs::Permissions::from_mode(marks)).unwrap();
        let mut document = Document::open(path("scan.tif"), &OpenOptions::new()).unwrap();
        document.add_marks_from_path(path("marks.xml")).unwrap();
        document
            .convert_to_path(path("out.pdf"), OutputFormat::Pdf, &options().overwrite(true))
            .unwrap();
        assert_eq!(fs::metadata(path("out.pdf")).unwrap().permissions().mode() & 0o777, expected);
    }
}
