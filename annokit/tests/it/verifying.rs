//! `Document::verify`. Here a wrong output is the true output of another document. The program's second suite has
//! other programs tamper with one.

use annokit::tiff::{NewPage, Writer};
use annokit::{
    Bitmap, Color, ConvertOptions, Document, Kind, LineEnd, Mark, Orientation, OutputFormat,
    Picture, PixelFormat, Point, Rect, Resolution, Restricted, Stroke, Verification, Visibility,
};

use crate::support::{black_box, convert, marked, open, options, redaction, stamp, tiff};

const PDF: OutputFormat = OutputFormat::Pdf;
const TIFF: OutputFormat = OutputFormat::Tiff;

fn verify_bytes(
    source: &Document,
    output: &[u8],
    format: OutputFormat,
    options: &ConvertOptions,
) -> Verification {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("output");
    std::fs::write(&path, output).unwrap();
    source.verify(path, format, options).unwrap()
}

/// `source` against the output of `converted`.
fn verify(
    source: &Document,
    converted: &Document,
    format: OutputFormat,
    options: &ConvertOptions,
) -> Verification {
    verify_bytes(source, &convert(converted, format, options).0, format, options)
}

/// Each difference's code, page and mark.
fn differences(found: &Verification) -> Vec<(&'static str, Option<u32>, Option<u32>)> {
    assert_eq!(found.unchecked, []);
    found.differences.iter().map(|it| (it.code(), it.location().page, it.location().mark)).collect()
}

/// Pixels with no symmetry, other for each seed.
fn noise(format: PixelFormat, seed: u32) -> Bitmap {
    let mut state = seed;
    let mut next = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    };
    let data = (0..format.stride(400) * 300).map(|_| next()).collect();
    let palette = (0..=255).map(|index| Color::rgb(index, !index, index / 2));
    let bitmap = Bitmap::from_data(400, 300, format, data).unwrap();
    if format == PixelFormat::Indexed8 { bitmap.with_palette(palette.collect()) } else { bitmap }
}

fn scan<'a>(pages: impl IntoIterator<Item = NewPage<'a>>) -> Document {
    let mut writer = Writer::new(Vec::new());
    for page in pages {
        writer.add_page(&page).unwrap();
    }
    open(writer.finish().unwrap())
}

fn page(pixels: &Bitmap) -> NewPage<'_> {
    NewPage::from_bitmap(pixels).resolution(Resolution::ASSUMED)
}

fn with_marks(mut document: Document, marks: impl IntoIterator<Item = Mark>) -> Document {
    marks.into_iter().for_each(|mark| document.add_mark(1, mark).unwrap());
    document
}

fn every_kind() -> Vec<Mark> {
    let red = Color::rgb(200, 0, 0);
    let cell = |index: u8| {
        let left = 12.0 + f64::from(index % 4) * 95.0;
        let top = 10.0 + f64::from(index / 4) * 70.0;
        Rect::new(left, top, left + 80.0, top + 50.0)
    };
    let along = |kind, index, count| {
        let mut mark = Mark::along(kind, vec![cell(index).corners()[1..][..count].to_vec()]);
        mark.stroke = Some(Stroke::new(red, 3.0));
        mark
    };
    let boxed = |kind: Kind, index| {
        let mut mark = Mark::new(kind, cell(index));
        mark.text = if kind.draws_text() { "Paid 12 May".into() } else { String::new() };
        mark.stroke = matches!(kind, Kind::Rectangle | Kind::Ellipse | Kind::Stamp)
            .then(|| Stroke::new(red, 2.0));
        mark
    };
    let mut marks =
        vec![along(Kind::Line, 0, 2), along(Kind::Ink, 1, 3), along(Kind::Polyline, 2, 3)];
    marks[0].stroke.as_mut().unwrap().end = LineEnd::Arrow(10.0);
    marks.push(along(Kind::Polygon, 3, 3));
    let kinds = [
        Kind::Rectangle,
        Kind::Ellipse,
        Kind::Highlight,
        Kind::Text,
        Kind::Stamp,
        Kind::Note,
        Kind::Image,
    ];
    marks.extend(kinds.into_iter().zip(4..).map(|(kind, index)| boxed(kind, index)));
    let picture = Bitmap::from_data(2, 1, PixelFormat::Rgb8, vec![255, 0, 0, 0, 0, 255]).unwrap();
    marks[10].picture = Some(Picture::embedded(picture));
    let mut point = Mark::new(Kind::Point, Rect::new(330.0, 180.0, 330.0, 180.0));
    point.stroke = Some(Stroke::new(red, 1.0));
    marks.push(point);
    marks
}

#[test]
fn every_kind_of_mark_is_found_in_every_kind_of_output() {
    let archival = options().pdfa(true);
    let burning = options().burn(true);
    let ways = [
        (PDF, &options()),
        (PDF, &archival),
        (PDF, &burning),
        (TIFF, &options()),
        (TIFF, &burning),
    ];
    let on_scan = marked(every_kind());
    let on_pdf = with_marks(open(convert(&open(tiff(1)), PDF, &archival).0), every_kind());
    let in_pdf = open(convert(&on_scan, PDF, &archival).0);
    for (document, name) in [(&on_scan, "on a scan"), (&on_pdf, "on a PDF"), (&in_pdf, "in a PDF")]
    {
        for (format, options) in ways {
            let found = verify(document, document, format, options);
            assert!(found.passed(), "{name}, {format}, burn {}: {found:#?}", options.burn);
            assert_eq!((found.checked.pages, found.checked.marks), (1, 12));
        }
    }
}

#[test]
fn each_mark_is_missed_when_it_is_gone_or_moved() {
    let source = marked(every_kind());
    for (format, burn) in [(PDF, false), (PDF, true), (TIFF, false), (TIFF, true)] {
        for index in 0..every_kind().len() {
            let mut without = every_kind();
            let mut moved = without.remove(index);
            moved.translate(6.0, 5.0);
            let mut with_moved = without.clone();
            with_moved.insert(index, moved);
            for marks in [without, with_moved] {
                let found = verify(&source, &marked(marks), format, &options().burn(burn));
                let is_named =
                    found.differences.iter().any(|it| it.location().mark == Some(index as u32 + 1));
                assert!(is_named, "mark {} in {format}, burn {burn}: {found:#?}", index + 1);
            }
        }
    }
}

#[test]
fn one_changed_figure_in_a_mark_is_caught() {
    let source = marked([stamp("Pay 1,984.00")]);
    let other = marked([stamp("Pay 1,934.00")]);
    for format in [PDF, TIFF] {
        let found = verify(&source, &other, format, &options());
        assert_eq!(differences(&found), [("mark-text-differs", Some(1), Some(1))]);
        let found = verify(&source, &other, format, &options().burn(true));
        assert_eq!(differences(&found), [("mark-look-differs", Some(1), Some(1))]);
    }
}

#[test]
fn one_changed_bit_is_caught_in_every_pixel_format() {
    use PixelFormat::*;
    for format in [Bilevel, Indexed8, Gray8, Gray16, Rgb8, Rgb16, Rgba8, Rgba16, Cmyk8] {
        let pixels = noise(format, 1);
        let mut changed = pixels.clone();
        *changed.data_mut().last_mut().unwrap() ^= 1;
        let source = with_marks(scan([page(&pixels)]), [redaction()]);
        let other = with_marks(scan([page(&changed)]), [redaction()]);
        for (output, options) in [(PDF, options()), (TIFF, options().burn(true))] {
            let found = verify(&source, &source, output, &options);
            assert!(
                found.passed() && found.checked.redactions == 1,
                "{format:?} in {output}: {found:#?}"
            );
            let found = verify(&source, &other, output, &options);
            assert_eq!(
                differences(&found),
                [("pixels-differ", Some(1), None)],
                "{format:?} in {output}"
            );
            assert!(found.differences[0].message().contains("399,299"), "{found:#?}");
        }
    }
}

#[test]
fn pages_that_are_gone_swapped_turned_or_resized_are_told_apart() {
    let first = noise(PixelFormat::Bilevel, 1);
    let second = noise(PixelFormat::Bilevel, 2);
    let source = scan([page(&first), page(&second)]);
    let finer = Resolution::new(200.0, 200.0).unwrap();
    for format in [PDF, TIFF] {
        let against = |pages: Vec<NewPage<'_>>| {
            differences(&verify(&source, &scan(pages), format, &options()))
        };
        assert_eq!(against(vec![page(&first)]), [("page-count-differs", None, None)]);
        let swapped = [1, 2].map(|number| ("page-order-differs", Some(number), None));
        assert_eq!(against(vec![page(&second), page(&first)]), swapped);
        let upside_down = page(&second).orientation(Orientation::Rotate180);
        assert_eq!(against(vec![page(&first), upside_down]), [("page-turned", Some(2), None)]);
        let smaller = page(&second).resolution(finer);
        assert_eq!(against(vec![page(&first), smaller]), [("page-size-differs", Some(2), None)]);
    }
}

#[test]
fn a_page_is_right_however_it_is_stored() {
    let pixels = noise(PixelFormat::Bilevel, 3);
    let fax = Resolution::new(204.0, 98.0).unwrap();
    let source = scan(Orientation::ALL.map(|turn| page(&pixels).resolution(fax).orientation(turn)));
    let found = verify(&source, &source, PDF, &options().threads(2));
    assert_eq!((differences(&found), found.checked.pages), (vec![], 8));
    let found = verify(&source, &source, TIFF, &options().page(6));
    assert_eq!((differences(&found), found.checked.pages), (vec![], 1));
}

#[test]
fn a_redaction_of_any_shape_must_have_destroyed_all_of_its_area() {
    let pixels = noise(PixelFormat::Gray8, 4);
    let mut turned = redaction();
    turned.rotation = 25.0;
    turned.fill = Some(Color::WHITE);
    let points = [(30.5, 20.2), (200.0, 60.7), (90.3, 150.0)].map(|(x, y)| Point::new(x, y));
    let mut outlined = Mark::along(Kind::Redaction, vec![points.to_vec()]);
    outlined.stroke = Some(Stroke::new(Color::BLACK, 9.0));
    let mut hidden = Mark::new(Kind::Redaction, Rect::new(10.3, 10.6, 50.2, 30.9));
    hidden.visibility = Visibility::Hidden;
    for resolution in [Resolution::ASSUMED, Resolution::new(204.0, 98.0).unwrap()] {
        let with =
            |mark: &Mark| with_marks(scan([page(&pixels).resolution(resolution)]), [mark.clone()]);
        for mark in [redaction(), turned.clone(), outlined.clone(), hidden.clone()] {
            let mut beside = mark.clone();
            beside.translate(2.0, 0.0);
            for (format, options) in
                [(PDF, options()), (PDF, options().burn(true)), (TIFF, options().burn(true))]
            {
                let found = verify(&with(&mark), &with(&mark), format, &options);
                assert!(found.passed(), "{mark:?} in {format}: {found:#?}");
                let found = verify(&with(&mark), &with(&beside), format, &options);
                assert!(
                    differences(&found).contains(&("redaction-not-applied", Some(1), Some(1))),
                    "{found:#?}"
                );
            }
        }
    }
}

#[test]
fn marks_under_and_over_a_redaction_pass_as_they_are_converted() {
    let mut marks = every_kind();
    marks.push(Mark::new(Kind::Redaction, Rect::new(60.0, 100.0, 330.0, 165.0)));
    let mut label = stamp("Withheld");
    label.bounds = Rect::new(100.0, 110.0, 250.0, 150.0);
    label.style.insert(Default::default()).color = Color::WHITE;
    marks.push(label);
    let source = marked(marks);
    for (format, options) in
        [(PDF, options()), (PDF, options().burn(true)), (TIFF, options().burn(true))]
    {
        let found = verify(&source, &source, format, &options);
        assert!(found.passed(), "{format}, burn {}: {found:#?}", options.burn);
        assert_eq!((found.checked.marks, found.checked.redactions), (14, 1));
    }
}

#[test]
fn what_only_looks_redacted_fails() {
    let not_applied = ("redaction-not-applied", Some(1), Some(1));
    let source = marked([redaction()]);
    assert_eq!(differences(&verify(&source, &source, TIFF, &options())), [not_applied]);

    let source = marked([black_box()]);
    let output = convert(&source, PDF, &options()).0;
    assert!(verify_bytes(&source, &output, PDF, &options()).passed());
    assert!(
        differences(&verify_bytes(&source, &output, PDF, &options().redact(true)))
            .contains(&not_applied)
    );

    // A note that was under the redaction, and is now over it.
    let mut note = stamp("Secret");
    note.bounds = redaction().bounds;
    let found =
        verify(&marked([note.clone(), redaction()]), &marked([redaction(), note]), PDF, &options());
    assert_eq!(differences(&found), [("redacted-copy-left", Some(1), Some(1))]);
}

#[test]
fn a_redaction_in_doubt_fails_although_the_output_is_as_converted() {
    let source = marked([Mark::new(Kind::Redaction, Rect::new(500.0, 10.0, 600.0, 50.0))]);
    let found = verify(&source, &source, PDF, &options());
    assert_eq!(differences(&found), [("redaction-in-doubt", Some(1), Some(1))]);
}

#[test]
fn a_restricted_mark_must_be_there_or_gone_as_was_asked() {
    let mut secret = stamp("For the board only");
    secret.restricted = true;
    let source = marked([secret]);
    let omitting = options().restricted(Restricted::Omit);
    let found = verify(&source, &source, PDF, &omitting);
    assert_eq!((found.passed(), found.restricted_marks), (true, 1));
    let kept = convert(&source, PDF, &options()).0;
    assert_eq!(
        differences(&verify_bytes(&source, &kept, PDF, &omitting)),
        [("mark-unexpected", Some(1), None)]
    );
    let refusing = options().restricted(Restricted::Fail);
    assert_eq!(differences(&verify_bytes(&source, &kept, PDF, &refusing))[0].0, "source-refused");
}

#[test]
fn properties_and_profiles_must_arrive() {
    let pixels = noise(PixelFormat::Rgb8, 5);
    let mut profile = vec![0; 132];
    profile[3] = 132;
    profile[8] = 2;
    profile[12..24].copy_from_slice(b"mntrRGB XYZ ");
    profile[36..40].copy_from_slice(b"acsp");
    let mut source = scan([page(&pixels).profile(&profile)]);
    source.set_property("title", "Q&A <draft>");
    let found = verify(&source, &source, PDF, &options());
    assert_eq!(
        (differences(&found), found.checked.properties, found.checked.profiles),
        (vec![], 1, 1)
    );
    let found = verify(&source, &scan([page(&pixels)]), PDF, &options());
    assert_eq!(
        differences(&found),
        [("profile-missing", Some(1), None), ("metadata-missing", None, None)]
    );
}

#[test]
fn a_pdf_keeps_its_own_title_unless_it_is_redacted() {
    let mut titled = open(tiff(1));
    titled.set_property("title", "Its own");
    let pdf = convert(&titled, PDF, &options()).0;
    let mut source = open(pdf.clone());
    source.set_property("title", "Given");
    assert_eq!(differences(&verify(&source, &source, PDF, &options())), []);
    let found = verify(&open(pdf.clone()), &open(tiff(1)), PDF, &options());
    assert_eq!(differences(&found), [("metadata-missing", None, None)]);

    let redacted = with_marks(open(pdf), [redaction()]);
    let found = verify(&redacted, &redacted, PDF, &options());
    assert_eq!((differences(&found), found.warnings[0].code()), (vec![], "metadata-withheld"));
}

#[test]
fn what_cannot_be_compared_does_not_pass() {
    let levels = (0..400 * 300).flat_map(|at| (at as f32 * 0.37).to_be_bytes()).collect();
    let source = scan([page(&Bitmap::from_data(400, 300, PixelFormat::GrayF32, levels).unwrap())]);
    let found = verify(&source, &source, PDF, &options());
    assert_eq!((found.passed(), found.differences.len(), found.checked.pages), (false, 0, 0));
    assert_eq!(found.unchecked[0].code(), "page-unchecked");
    assert!(verify(&source, &source, TIFF, &options()).passed());
    assert!(source.verify("out.png", OutputFormat::Png, &options()).is_err());
}

#[test]
fn an_output_that_is_cut_short_or_of_another_format_fails() {
    let source = marked([stamp("Paid")]);
    for format in [PDF, TIFF] {
        let whole = convert(&source, format, &options()).0;
        for length in [0, 8, whole.len() / 2, whole.len() - 40] {
            assert!(
                !verify_bytes(&source, &whole[..length], format, &options()).passed(),
                "{format} of {length}"
            );
        }
    }
    let found = verify_bytes(&source, &tiff(1), PDF, &options());
    assert_eq!(differences(&found), [("output-unreadable", None, None)]);
}

#[test]
fn slanted_letters_may_stand_outside_their_box() {
    let mut text = Mark::new(Kind::Text, Rect::new(50.0, 50.0, 350.0, 150.0));
    text.text = "jA".into();
    let style = text.style.insert(annokit::TextStyle::default());
    style.italic = true;
    style.size = 40.0;
    let document = marked([text]);
    assert_eq!(differences(&verify(&document, &document, PDF, &options())), []);
}
