//! Annotations come into the model.

use annokit::{
    Alignment, Bitmap, Dash, LineEnd, Link, Orientation, Picture, PixelFormat, Point, Stroke,
    TextStyle, Visibility,
};

use super::*;
use crate::support::{codes, marked, stamp};

#[test]
fn every_markup_subtype_is_read_with_its_details() {
    const QUAD: &str = "/QuadPoints[9 82 45 82 9 64 45 64]";
    const VERTICES: &str = "/Vertices[9 82 45 82 45 64]";
    for (subtype, entries, kind) in [
        ("Text", "", Kind::Note),
        ("FreeText", "/DA(/Helv 9 Tf 0 0 1 rg)", Kind::Text),
        ("Line", "/L[9 82 45 64]", Kind::Line),
        ("Square", "", Kind::Rectangle),
        ("Circle", "", Kind::Ellipse),
        ("Polygon", VERTICES, Kind::Polygon),
        ("PolyLine", VERTICES, Kind::Polyline),
        ("Highlight", QUAD, Kind::Highlight),
        ("Underline", QUAD, Kind::Ink),
        ("Squiggly", QUAD, Kind::Ink),
        ("StrikeOut", QUAD, Kind::Ink),
        ("Stamp", "/Name/Approved", Kind::Stamp),
        ("Caret", "", Kind::Note),
        ("Ink", "/InkList[[9 82 45 64]]", Kind::Ink),
        ("FileAttachment", "", Kind::Note),
        ("Sound", "", Kind::Note),
        ("Redact", "/IC[1 0 0]", Kind::Redaction),
        ("Projection", "", Kind::Note),
        ("Ink", "/InkList 7", Kind::Note),
    ] {
        let details = "/Rect[45 64 9 82]/C[0 1 1 0]/F 36/T<FEFF00C5>/Contents(one\\rtwo \\204)/NM(id)\
                       /CreationDate(D:20150715093000+02'00')/M(D:2016)";
        let [mark] = &marks_of(&annotated(&[&format!("/Subtype/{subtype}{details}{entries}")]))[..]
        else {
            panic!("{subtype} is not one mark");
        };
        assert_eq!(mark.kind, kind, "{subtype}");
        assert!(mark.text.ends_with("one\ntwo \u{2014}"), "{subtype}: {:?}", mark.text);
        assert_eq!((mark.author.as_deref(), mark.id.as_deref()), (Some("Å"), Some("id")));
        assert_eq!(mark.created.unwrap().to_string(), "2015-07-15T09:30:00+02:00");
        assert_eq!(mark.modified.unwrap().to_string(), "2016-01-01T00:00:00Z");
        assert_eq!(mark.visibility, Visibility::PrintOnly);
        assert_eq!((mark.bounds.left, mark.bounds.right), (25.0, 125.0), "{subtype}");
        assert_eq!(
            mark.fill.or(mark.stroke.map(|line| line.color)),
            Some(Color::rgb(255, 0, 0)),
            "{subtype}"
        );
    }
}

#[test]
fn replies_and_rich_text_are_read_and_fields_are_not_marks() {
    let marks = marks_of(&annotated(&[
        "/Subtype/Text/Rect[0 0 9 9]/RC(<body><p>one</p><p>two &amp; three</p></body>)",
        "/Subtype/Text/Rect[0 0 9 9]/IRT 5 0 R/State(Accepted)/StateModel(Review)",
        "/Subtype/Widget/Rect[0 0 9 9]/T(field)/V(value)",
        "/Subtype/Link/Rect[0 0 9 9]",
    ]));
    assert_eq!(marks.len(), 2);
    assert_eq!(marks[0].text, "one\ntwo & three");
    assert!(marks[0].id.is_some() && marks[1].reply_to == marks[0].id);
    assert_eq!(marks[1].state.as_ref().unwrap().name, "Accepted");
}

#[test]
fn what_the_model_lacks_is_reported_only_where_it_is_lost() {
    let document =
        open(annotated(&["/Subtype/Squiggly/Rect[0 0 9 9]/QuadPoints[0 9 9 9 0 0 9 0]"]));
    assert_eq!(codes(&to_pdf(&document).1), [""; 0]);
    for format in [OutputFormat::Json, OutputFormat::P8, OutputFormat::Tiff] {
        assert!(
            codes(&convert(&document, format, &options()).1).contains(&"pdf-approximated"),
            "{format}"
        );
    }
}

fn every_kind() -> Vec<Mark> {
    let path =
        |points: &[(f64, f64)]| points.iter().map(|&(x, y)| Point::new(x, y)).collect::<Vec<_>>();
    let triangle = path(&[(20.0, 100.0), (90.0, 110.0), (50.0, 160.0)]);
    let mut pen = Stroke::new(Color::rgb(0, 90, 200), 3.0);
    pen.dash = Dash::DashDot;
    let boxed = |kind| {
        let mut mark = Mark::new(kind, Rect::new(110.0, 90.0, 250.0, 140.0));
        mark.stroke = Some(pen);
        mark.fill = Some(Color::rgb(250, 240, 200));
        mark
    };
    let along = |kind, paths| {
        let mut mark = Mark::along(kind, paths);
        mark.stroke = Some(pen);
        mark
    };
    let mut style = TextStyle::default();
    style.font = "Garamond".into();
    style.size = 40.0;
    style.italic = true;
    style.alignment = Alignment::Right;
    style.quarter_turns = 1;

    let mut marks = vec![
        along(Kind::Line, vec![triangle[..2].to_vec()]),
        along(Kind::Polyline, vec![triangle.clone()]),
        along(Kind::Ink, vec![triangle.clone(), path(&[(5.0, 5.0), (9.5, 7.25)])]),
        along(Kind::Polygon, vec![triangle.clone()]),
        Mark::along(Kind::Highlight, vec![triangle]),
        Mark::new(Kind::Highlight, Rect::new(10.0, 10.0, 90.0, 30.0)),
        Mark::new(Kind::Point, Rect::new(50.0, 50.0, 50.0, 50.0)),
    ];
    marks[0].stroke.as_mut().unwrap().end = LineEnd::Arrow(11.0);
    marks[2].highlighting = true;
    for kind in [
        Kind::Rectangle,
        Kind::Ellipse,
        Kind::Text,
        Kind::Stamp,
        Kind::Note,
        Kind::OcrRegion,
        Kind::Image,
    ] {
        let mut mark = boxed(kind);
        mark.text = "two\nlines".into();
        mark.style = kind.draws_text().then(|| style.clone());
        if kind == Kind::Image {
            let pixels =
                Bitmap::from_data(2, 1, PixelFormat::Rgb8, vec![255, 0, 0, 0, 9, 255]).unwrap();
            mark.picture.insert(Picture::embedded(pixels)).orientation =
                Orientation::MirrorRotate90;
        }
        let mut turned = mark.clone();
        turned.rotation = 30.0;
        turned.transparency = 0.25;
        marks.extend([mark, turned]);
    }
    let mut detailed = boxed(Kind::Note);
    detailed.collapsed = true;
    detailed.text = "Grüße".into();
    detailed.id = Some("7".into());
    detailed.group = Some("audit".into());
    detailed.author = Some("A".into());
    detailed.editor = Some("B".into());
    detailed.created = "2009-03-01T23:30:00.25-08:00".parse().ok();
    detailed.visibility = Visibility::ViewOnly;
    marks.push(detailed);
    for link in [
        Link::Page(1),
        Link::Target("https://example.org/a".into()),
        Link::Target("C:\\a.doc".into()),
    ] {
        let mut mark = stamp("see");
        mark.link = Some(link);
        marks.push(mark);
    }
    marks
}

#[test]
fn our_own_pdfs_read_back_as_the_marks_that_went_in() {
    let mut marks = every_kind();
    let turned = one_page("", "/Rotate 270/UserUnit 1.5/CropBox[3 4 190 99]", "", &[]);
    let on_a_pdf = to_pdf(&with_marks(&turned, marks.clone())).0;
    marks.push(crate::support::redaction());
    let from_a_scan = to_pdf(&marked(marks.clone())).0;
    for (pdf, count) in [(&on_a_pdf, marks.len() - 1), (&from_a_scan, marks.len())] {
        let (page, warnings) = open(&**pdf).page(1).unwrap();
        assert_eq!((page.marks.len(), warnings), (count, vec![]));
        for (read, written) in page.marks.iter().zip(&marks) {
            assert_eq!(read, written);
        }
    }
    let page = open(from_a_scan).page(1).unwrap().0;
    assert_eq!((page.width, page.height, page.resolution.x()), (400, 300, 100.0));
}

/// The first release made the PDF, from the JSON on a blank page of 400 by 300 pixels at 100 dpi.
#[test]
fn the_first_releases_pdfs_read_back_too() {
    let pdf = include_bytes!("first-release.pdf");
    let mut written = marked([]);
    written.add_marks_from_bytes(include_bytes!("first-release.json")).unwrap();
    let tidied = |document: &Document| {
        let mut marks = document.page(1).unwrap().0.marks;
        for mark in &mut marks {
            let round = |number: f64| (number * 20.0).round() / 20.0;
            mark.bounds = mark.bounds.map(round);
            mark.paths.iter_mut().flatten().for_each(|point| *point = point.map(round));
            mark.fill = mark.effective_fill();
            mark.modified = mark.modified.or(mark.created);
        }
        marks
    };
    let read = tidied(&open(pdf));
    assert_eq!(read.len(), 24);
    for (read, written) in read.iter().zip(&tidied(&written)) {
        assert_eq!(read, written);
    }
    assert!(to_pdf(&open(pdf)).0 == pdf, "its redactions are applied already");
}

#[test]
fn what_a_viewer_changes_in_one_of_ours_is_believed() {
    let marked = to_pdf(&with_marks(&one_page("", "", "", &[]), [red_box()])).0;
    let mut edited = String::from_utf8_lossy(&marked).into_owned();
    for (old, new) in [
        ("/Rect[9.0 64.0 45.0 82.0]", "/Rect[18 10 90 28]/Contents(moved)"),
        ("/IC[1 0 0]", "/IC[0 1 0]"),
    ] {
        assert!(edited.contains(old), "{edited}");
        edited = edited.replace(old, new);
    }
    let mut expected = red_box();
    expected.bounds = points(18.0, 72.0, 90.0, 90.0);
    expected.fill = Some(Color::rgb(0, 255, 0));
    expected.text = "moved".into();
    assert_eq!(marks_of(edited.as_bytes()), [expected]);
}

#[test]
fn a_pdfs_marks_go_back_onto_the_scan() {
    let mut scan = marked([]);
    scan.add_marks_from_bytes(&to_pdf(&marked([stamp("PAID")])).0).unwrap();
    assert_eq!(scan.page(1).unwrap(), (marked([stamp("PAID")]).page(1).unwrap().0, vec![]));
}
