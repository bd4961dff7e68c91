//! Marks go onto a PDF without disturbing it.

use annokit::{ErrorKind, OutputFormat, Resolution};

use super::*;
use crate::support::{codes, counts, stamp};

/// The box round what is red in the page as its own appearances draw it, in points.
fn red_area(pdf: &[u8]) -> Option<Rect<u32>> {
    let pdf = Pdf::parse(pdf).unwrap();
    let page = pdf.page(0).unwrap();
    let annotations: Vec<_> = page.annotations().unwrap().into_iter().flatten().collect();
    let picture = page.drawable(&annotations).unwrap().draw(Resolution::new(72.0, 72.0).unwrap());
    let bitmap = picture.unwrap().bitmap;
    let pixels = (0..bitmap.height()).flat_map(|y| (0..bitmap.width()).map(move |x| (x, y)));
    let red =
        pixels.filter(|&(x, y)| bitmap.rgba(x, y).is_some_and(|[r, g, ..]| r > 200 && g < 100));
    Rect::around(red.map(|(x, y)| annokit::Point::new(x, y)))
}

#[test]
fn a_mark_lands_in_its_place_under_every_turn_crop_and_unit() {
    // Where the box at 9,18 to 45,36 as shown is stored, on a page cut to 20,10 to 180,90.
    for (turn, unit, stored) in [
        (0, 1, [29.0, 54.0, 65.0, 72.0]),
        (90, 1, [38.0, 19.0, 56.0, 55.0]),
        (180, 1, [135.0, 28.0, 171.0, 46.0]),
        (-90, 1, [144.0, 45.0, 162.0, 81.0]),
        (450, 2, [29.0, 14.5, 38.0, 32.5]),
    ] {
        let entries = format!("/Rotate {turn}/UserUnit {unit}/CropBox[180 90 20 10]");
        let original = one_page("", &entries, &line(70, "text"), &[]);
        let document = with_marks(&original, [red_box()]);
        let (marked, _) = to_pdf(&document);
        assert!(marked.starts_with(&original));
        let parsed = Pdf::parse(&*marked).unwrap();
        assert_eq!(parsed.warnings(), []);
        let annotation = parsed.page(0).unwrap().annotations().unwrap().remove(0).unwrap();
        let written = annotation.dict().numbers("Rect").unwrap();
        assert!(
            written.iter().zip(stored).all(|(a, b)| (a - b).abs() < 0.01),
            "{turn}: {written:?}"
        );
        assert_eq!(marks_of(&marked), [red_box()], "{turn}");

        let burned = convert(&document, OutputFormat::Pdf, &options().burn(true)).0;
        assert_eq!(marks_of(&burned), []);
        assert!(holds(&burned, "(text) Tj"));
        for pdf in [&marked, &burned] {
            assert_eq!(red_area(pdf), Some(Rect::new(9, 18, 44, 35)), "{turn}");
        }

        // XFDF is in the same coordinates as the file.
        let xfdf = convert(&document, OutputFormat::Xfdf, &options()).0;
        let rect = stored.map(|edge| edge.to_string()).join(",");
        assert!(String::from_utf8_lossy(&xfdf).contains(&format!("rect=\"{rect}\"")), "{turn}");
        let mut again = open(&*original);
        again.add_marks_from_bytes(&xfdf).unwrap();
        assert_eq!(again.page(1).unwrap().0.marks[0].bounds, red_box().bounds, "{turn}");
    }
}

#[test]
fn the_same_marks_are_not_added_twice() {
    let original = one_page("", "/Rotate 90", &line(70, "text"), &[]);
    let marks =
        [red_box(), stamp("PAID"), Mark::new(Kind::Redaction, points(5.0, 150.0, 50.0, 170.0))];
    let (once, _) = to_pdf(&with_marks(&original, marks.clone()));
    let (twice, report) = to_pdf(&with_marks(&once, marks));
    assert!(twice == once);
    assert_eq!((counts(&report), codes(&report)), ([6, 6, 0, 0], vec![]));
    assert_eq!(marks_of(&to_pdf(&with_marks(&once, [stamp("VOID")])).0).len(), 4);
}

#[test]
fn a_broken_cross_reference_is_written_afresh() {
    let sound = String::from_utf8(one_page("", "", &line(70, "text"), &[])).unwrap();
    for broken in
        [sound.replace("/Type/Catalog", "/Type  /Catalog"), sound.replace("startxref", "")]
    {
        let (marked, report) = to_pdf(&with_marks(broken.as_bytes(), [stamp("PAID")]));
        assert_eq!(codes(&report), ["pdf-xref-rebuilt", "pdf-rewritten"]);
        assert_eq!(Pdf::parse(&*marked).unwrap().warnings(), []);
        assert!(holds(&marked, "(text) Tj"));
    }
}

#[test]
fn junk_before_the_header_stays() {
    let original =
        [b"Content-Type: application/pdf\r\n\r\n", &one_page("", "", "", &[])[..]].concat();
    let (marked, report) = to_pdf(&with_marks(&original, [stamp("PAID")]));
    assert!(marked.starts_with(&original) && report.warnings.is_empty());
    assert_eq!(Pdf::parse(&*marked).unwrap().warnings(), []);
}

#[test]
fn given_properties_are_added_beside_the_files_own() {
    let mut document = open(one_page("", "", "", &[]));
    for (title, key) in [("first", "Title"), ("second", "title")] {
        document.set_property("title", title);
        let titled = to_pdf(&document).0;
        assert_eq!(Pdf::parse(&*titled).unwrap().info().unwrap().text(key).unwrap(), title);
        document = open(titled);
    }
    assert_eq!(document.properties().unwrap()[0].value, "first");
}

#[test]
fn a_certification_is_heeded() {
    let certified = |level: u8| {
        let rule = format!("/Reference[<</TransformMethod/DocMDP/TransformParams<</P {level}>>>>]");
        one_page("/Perms<</DocMDP 5 0 R>>", "", "", &[format!("<</ByteRange[0 1 2 3]{rule}>>")])
    };
    for level in [1, 2] {
        assert!(to_pdf(&open(certified(level))).0 == certified(level), "a copy is no change");
        let error = refusal(&with_marks(&certified(level), [stamp("PAID")]), &options());
        assert!(error.kind() == ErrorKind::Unsupported && error.message().contains("certified"));
    }
    assert!(to_pdf(&with_marks(&certified(3), [stamp("PAID")])).0.starts_with(&certified(3)));
    assert!(
        refusal(&with_marks(&certified(3), [redaction()]), &options())
            .message()
            .contains("certified")
    );
}

#[test]
fn a_claim_to_be_pdfa_stands_or_is_taken_back() {
    let claiming = |part: u8| {
        let xmp = format!(
            "<d xmlns:id='http://www.aiim.org/pdfa/ns/id/' id:part='{part}' id:conformance='B'/>"
        );
        one_page("/Metadata 5 0 R", "", "", &[stream("", &xmp)])
    };
    let highlight = Mark::new(Kind::Highlight, points(5.0, 5.0, 50.0, 20.0));
    for (part, mark, stands) in
        [(2, &highlight, true), (1, &stamp("PAID"), true), (1, &highlight, false)]
    {
        let document = with_marks(&claiming(part), [mark.clone()]);
        let (marked, report) = to_pdf(&document);
        assert_eq!(Pdf::parse(marked).unwrap().archival().is_some(), stands);
        assert_eq!(codes(&report).contains(&"pdf-pdfa-lost"), !stands);
        let strict =
            document.convert_to_writer(Vec::new(), OutputFormat::Pdf, &options().pdfa(true));
        assert_eq!(strict.is_ok(), stands);
    }
    let error = refusal(&open(one_page("", "", "", &[])), &options().pdfa(true));
    assert!(error.message().contains("not PDF/A"));
}

#[test]
fn stripping_leaves_no_earlier_revision_and_keeps_fields_and_links() {
    let original = annotated(&[
        "/Subtype/Text/Rect[0 0 20 20]/Contents(private)/Popup 6 0 R",
        "/Subtype/Popup/Rect[0 0 90 90]/Parent 5 0 R",
        "/Subtype/Widget/Rect[0 0 20 20]/T(field)/FT/Tx",
        "/Subtype/Link/Rect[0 0 20 20]/A<</S/URI/URI(https://example.org)>>",
    ]);
    let (stripped, report) = convert(&open(original), OutputFormat::Pdf, &options().strip(true));
    assert_eq!(counts(&report), [1, 0, 1, 0]);
    assert!(!holds(&stripped, "private") && !holds(&stripped, "Popup"));
    assert!(holds(&stripped, "(field)") && holds(&stripped, "example.org"));
}

#[test]
fn burning_draws_an_annotations_own_appearance_over_content_that_leaves_its_state_changed() {
    let annotation = "<</Subtype/Stamp/F 4/Rect[9 64 45 82]/AP<</N 6 0 R>>>>".into();
    let appearance = form("", "1 0 0 rg 0 0 200 100 re f");
    let original = one_page("", "/Annots[5 0 R]", "q 2 0 0 2 0 0 cm q", &[annotation, appearance]);
    let (burned, report) = convert(&open(original), OutputFormat::Pdf, &options().burn(true));
    assert_eq!(counts(&report), [1, 1, 0, 0]);
    assert_eq!(marks_of(&burned), []);
    assert_eq!(red_area(&burned), Some(Rect::new(9, 18, 44, 35)));
}
