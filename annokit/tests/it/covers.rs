//! The `redact` option destroys what covers hide, to their true outlines, and nothing else.

use annokit::{
    Bitmap, Color, Kind, Mark, OutputFormat, Point, Rect, Restricted, Stroke, Visibility,
};

use crate::support::*;

/// The page as it is stored once the marks are redacted, with none of them merely drawn.
fn redacted(marks: impl IntoIterator<Item = Mark>) -> Bitmap {
    let document = marked(marks);
    let (page, _) =
        open(convert(&document, OutputFormat::Json, &options().redact(true)).0).page(1).unwrap();
    let mut pixels = striped(400, 300);
    annokit::render::redact(&page, &mut pixels, &Default::default()).unwrap();
    pixels
}

fn is_destroyed(pixels: &Bitmap, x: u32, y: u32) -> bool {
    pixels.rgba(x, y) == pixels.rgba(x + 1, y)
}

fn thick(kind: Kind, points: &[(f64, f64)]) -> Mark {
    let mut mark = Mark::along(kind, vec![points.iter().map(|&(x, y)| Point::new(x, y)).collect()]);
    if !kind.needs_path() {
        mark.paths.clear();
    }
    mark.stroke = Some(Stroke::new(Color::BLACK, 20.0));
    mark
}

#[test]
fn a_wide_line_is_destroyed_along_its_course_only() {
    let pixels = redacted([thick(Kind::Ink, &[(50.0, 50.0), (250.0, 50.0), (250.0, 250.0)])]);
    for (x, y) in [(43, 50), (150, 41), (150, 58), (257, 150), (250, 257)] {
        assert!(is_destroyed(&pixels, x, y), "{x},{y}");
    }
    for (x, y) in [(150, 37), (150, 63), (200, 100), (150, 150)] {
        assert!(!is_destroyed(&pixels, x, y), "{x},{y}");
    }
}

#[test]
fn a_wide_border_leaves_what_it_frames() {
    let corners = [(50.0, 50.0), (250.0, 50.0), (250.0, 250.0), (50.0, 250.0)];
    for kind in [Kind::Rectangle, Kind::Ellipse, Kind::Polygon] {
        let pixels = redacted([thick(kind, &corners)]);
        for (x, y) in [(150, 55), (55, 150), (150, 245), (243, 150)] {
            assert!(is_destroyed(&pixels, x, y), "{kind} at {x},{y}");
        }
        assert!(!is_destroyed(&pixels, 150, 150) && !is_destroyed(&pixels, 150, 75), "{kind}");
        assert_eq!(is_destroyed(&pixels, 50, 50), kind != Kind::Ellipse, "{kind}");
    }
}

#[test]
fn dark_highlights_and_empty_notes_are_destroyed_and_listed() {
    for kind in [Kind::Highlight, Kind::Note, Kind::Text] {
        let mut cover = black_box();
        cover.kind = kind;
        assert!(is_destroyed(&redacted([cover.clone()]), 200, 220), "{kind}");
        let (_, report) = convert(&marked([cover]), OutputFormat::Pdf, &options().redact(true));
        assert!(codes(&report).is_empty(), "{report:?}");
        let areas: Vec<_> = report.destroyed.iter().map(|area| (area.page, area.bounds)).collect();
        assert_eq!(areas, [(1, Rect::new(100, 200, 300, 240))]);
    }
    let yellow = Mark::new(Kind::Highlight, black_box().bounds);
    assert!(!is_destroyed(&redacted([yellow]), 200, 220));
}

#[test]
fn a_note_with_text_is_a_warning_only_if_it_hides_something() {
    let mut note = Mark::new(Kind::Note, black_box().bounds);
    note.text = "Call first".into();
    let redacting = options().redact(true);
    let (_, report) = convert(&marked([note.clone()]), OutputFormat::Pdf, &redacting);
    assert_eq!(codes(&report), ["opaque-mark-not-redacted"]);
    assert!(report.destroyed.is_empty());

    let mut on_blank_paper = open(blank_tiff());
    on_blank_paper.add_mark(1, note).unwrap();
    assert!(codes(&convert(&on_blank_paper, OutputFormat::Pdf, &redacting).1).is_empty());
}

#[test]
fn a_hidden_cover_is_destroyed_with_a_warning() {
    let mut cover = black_box();
    cover.visibility = Visibility::Hidden;
    let (_, report) = convert(&marked([cover]), OutputFormat::Pdf, &options().redact(true));
    assert_eq!(codes(&report), ["hidden-cover-redacted"]);
    assert_eq!(report.destroyed.len(), 1);
}

#[test]
fn a_cover_that_is_stripped_or_only_looks_final_is_a_warning() {
    let document = tagged([black_box()]);
    for options in [options().strip(true), options().burn(true)] {
        assert_eq!(codes(&convert(&document, OutputFormat::Pdf, &options).1), ["opaque-shape"]);
    }
    assert!(codes(&convert(&document, OutputFormat::Pdf, &options()).1).is_empty());
}

#[test]
fn restricted_marks_are_omitted_but_their_redactions_are_applied() {
    let mut secrets = [stamp("Managers only"), redaction()];
    secrets[1].text = "Managers only".into();
    secrets.iter_mut().for_each(|mark| mark.restricted = true);
    let document = marked(secrets);
    for format in [OutputFormat::Json, OutputFormat::Xfdf, OutputFormat::Svg] {
        let (output, report) = convert(&document, format, &options().restricted(Restricted::Omit));
        assert!(!String::from_utf8(output).unwrap().contains("Managers"), "{format}");
        assert_eq!(counts(&report), [2, 1, 1, 0], "{format}");
        assert!(codes(&report).is_empty(), "{format}");
    }
    let (_, kept) = convert(&document, OutputFormat::Pdf, &options());
    assert_eq!(codes(&kept), ["access-restriction-lost"; 2]);
    let failing = options().restricted(Restricted::Fail);
    assert!(document.convert_to_writer(Vec::new(), OutputFormat::Pdf, &failing).is_err());
}
