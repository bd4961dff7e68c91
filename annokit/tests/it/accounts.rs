//! Every mark that is met ends as delivered, left out on request, or lost with a warning.

use annokit::{Kind, Mark, MarkTag, OutputFormat, Picture, Rect};

use crate::support::*;

#[test]
fn every_output_accounts_for_every_mark() {
    let mut document = marked([stamp("Paid"), redaction()]);
    let one_bad_and_one_astray = br#"{"pages": [
        {"number": 1, "marks": [{"kind": "unheard-of"}]},
        {"number": 7, "marks": [{"kind": "note", "bounds": [1, 1, 9, 9]}]}]}"#;
    document.add_marks_from_bytes(one_bad_and_one_astray).unwrap();
    for format in page_formats() {
        let (_, report) = convert(&document, format, &options());
        // AWG3 has no place for the stamp.
        let expected = if format == OutputFormat::Awg3 { [4, 1, 0, 3] } else { [4, 2, 0, 2] };
        assert_eq!(counts(&report), expected, "{format}");
        assert!(!report.is_complete(), "{format}");
    }
}

#[test]
fn stripped_marks_are_left_out_and_not_lost() {
    let document = tagged([stamp("Paid"), stamp("Filed")]);
    for format in [OutputFormat::Pdf, OutputFormat::Tiff, OutputFormat::Json, OutputFormat::P8] {
        let (_, report) = convert(&document, format, &options().strip(true));
        assert_eq!(counts(&report), [2, 0, 2, 0], "{format}");
        assert!(codes(&report).is_empty(), "{format}");
    }
}

#[test]
fn a_mark_that_vpp_cannot_hold_is_lost_once() {
    let line = Mark::along(Kind::Line, vec![Rect::new(0.0, 0.0, 9.0, 9.0).corners()[..2].to_vec()]);
    let document = marked([line, Mark::new(Kind::Point, Rect::new(5.0, 5.0, 5.0, 5.0))]);
    let (_, report) = convert(&document, OutputFormat::Tiff, &options().tag(MarkTag::Vpp));
    assert_eq!(counts(&report), [2, 1, 0, 1]);
    assert_eq!(codes(&report), ["mark-dropped"]);
}

#[test]
fn each_thing_is_said_by_one_layer() {
    let mut secret = stamp("Managers only");
    secret.restricted = true;
    let mut form = Mark::new(Kind::Form, Rect::new(0.0, 0.0, 400.0, 300.0));
    form.picture = Some(Picture::reference("form.tif"));
    let document = marked([secret, form]);
    for format in [OutputFormat::Pdf, OutputFormat::Png, OutputFormat::Svg] {
        let (_, report) = convert(&document, format, &options());
        assert_eq!(codes(&report), ["resource-missing", "access-restriction-lost"], "{format}");
    }
}
