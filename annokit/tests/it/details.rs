//! What a file says about itself arrives, or is reported.

use annokit::tiff::Tiff;
use annokit::{Document, OutputFormat, Property, Report};

use crate::support::*;

const ASCII: u16 = 2;
const SHORT: u16 = 3;
const UNDEFINED: u16 = 7;

/// An uncompressed grey page of 400 by 300, with these tags besides. They must be in order, and over 4 bytes long.
fn tiff_with(extra: &[(u16, u16, &[u8])]) -> Vec<u8> {
    let numbers =
        [(256, 400), (257, 300), (258, 8), (262, 1), (273, 8), (278, 300), (282, 100), (283, 100)];
    let mut file = b"II*\0....".to_vec();
    file.resize(8 + 400 * 300, 0x80);
    let entry = |id: u16, kind: u16, count: usize, value: usize| {
        [
            &id.to_le_bytes()[..],
            &kind.to_le_bytes(),
            &(count as u32).to_le_bytes(),
            &(value as u32).to_le_bytes(),
        ]
        .concat()
    };
    let mut entries: Vec<_> = numbers.map(|(id, value)| (id, entry(id, SHORT, 1, value))).into();
    entries.push((279, entry(279, 4, 1, 400 * 300)));
    for &(id, kind, value) in extra {
        entries.push((id, entry(id, kind, value.len(), file.len())));
        file.extend(value);
    }
    entries.sort();
    let directory = file.len() as u32;
    file[4..8].copy_from_slice(&directory.to_le_bytes());
    file.extend((entries.len() as u16).to_le_bytes());
    file.extend(entries.into_iter().flat_map(|(_, entry)| entry));
    file.extend([0; 4]);
    file
}

fn described() -> Document {
    open(tiff_with(&[
        (269, ASCII, b"M\xFCller & <Sons>\0"),
        (305, ASCII, b"Capture 1.0\0"),
        (306, ASCII, b"1999:03:04 05:06:07\0"),
        (700, UNDEFINED, br#"<x><d dc:identifier="box-7"><dc:creator><Seq><li>A &amp; B</li></Seq></dc:creator></d></x>"#),
        (37679, UNDEFINED, b"\x01\0\x0b\0\0\0Secret name"),
    ]))
}

fn text_of(document: &Document, format: OutputFormat) -> (String, Report) {
    let (output, report) = convert(document, format, &options().burn(format == OutputFormat::Tiff));
    (String::from_utf8_lossy(&output).into(), report)
}

fn profile(space: &[u8; 4]) -> Vec<u8> {
    let mut profile = vec![0; 132];
    profile[3] = 132;
    profile[8] = 2;
    profile[12..20].copy_from_slice(&[*b"mntr", *space].concat());
    profile[36..40].copy_from_slice(b"acsp");
    profile
}

#[test]
fn tags_and_xmp_become_properties() {
    let properties = described().properties().unwrap();
    let value = |name| {
        properties
            .iter()
            .find(|property| property.name == name)
            .map(|found| (&*found.value, found.page))
    };
    assert_eq!(value(Property::TITLE), Some(("Müller & <Sons>", None)));
    assert_eq!(value(Property::CREATED), Some(("1999-03-04T05:06:07", None)));
    assert_eq!(value(Property::ID), Some(("box-7", None)));
    assert_eq!(value(Property::AUTHOR), Some(("A & B", None)));
    assert_eq!(value(Property::OCR_TEXT), Some(("Secret name", Some(1))));
}

#[test]
fn properties_arrive_as_text_or_are_reported() {
    for format in [OutputFormat::Pdf, OutputFormat::Png, OutputFormat::Svg] {
        let (output, report) = text_of(&described(), format);
        assert!(
            output.contains("Müller &amp; &lt;Sons") && output.contains("Secret name"),
            "{format}"
        );
        assert!(codes(&report).is_empty(), "{format}");
    }
    let (json, _) = text_of(&described(), OutputFormat::Json);
    assert!(json.contains(r#"{"name": "ocr-text", "value": "Secret name", "page": 1}"#), "{json}");
    assert!(open(json).warnings().is_empty());

    let (_, report) =
        text_of(&open(tiff_with(&[(40000, UNDEFINED, b"private")])), OutputFormat::Pdf);
    assert_eq!(codes(&report), ["metadata-lost"]);
    assert!(report.warnings[0].message().contains("TIFF tag 40000"));
}

#[test]
fn a_redacted_document_says_nothing_that_could_quote_the_page() {
    let mut document = described();
    document.set_property("Title", "Claim 12");
    document.set_property("claimant", "Secret name");
    document.add_mark(1, redaction()).unwrap();
    use OutputFormat::*;
    for format in [Pdf, Png, Svg, Json, Tiff] {
        let (output, report) = text_of(&document, format);
        for quote in ["Secret name", "Sons", "box-7"] {
            assert!(!output.contains(quote), "{format} holds {quote}");
        }
        assert!(output.contains("Capture 1.0"), "{format}");
        assert_eq!(output.contains("Claim 12"), format != Tiff, "{format}");
        assert!(codes(&report).contains(&"metadata-withheld"), "{format}");
    }
}

#[test]
fn a_given_title_outranks_the_files_own_which_stays_with_its_page() {
    let mut document = described();
    document.set_property(Property::TITLE, "Claim 12");
    let titles = document
        .properties()
        .unwrap()
        .into_iter()
        .filter(|property| property.name == Property::TITLE);
    let titles: Vec<_> = titles.map(|title| (title.value, title.page)).collect();
    assert_eq!(titles, [("Claim 12".into(), None), ("Müller & <Sons>".into(), Some(1))]);
}

#[test]
fn a_profile_is_embedded_if_it_suits_the_pixels_and_reported_if_not() {
    for (space, suits) in [(b"GRAY", true), (b"RGB ", false)] {
        let document = open(tiff_with(&[(34675, UNDEFINED, &profile(space))]));
        for (format, sign) in [(OutputFormat::Pdf, "/ICCBased"), (OutputFormat::Png, "iCCP")] {
            let (output, report) = text_of(&document, format);
            assert_eq!(output.contains(sign), suits, "{format}");
            assert_eq!(codes(&report) == ["metadata-lost"], !suits, "{format}");
        }
    }
}

#[test]
fn a_pictures_profile_and_properties_go_into_a_tiff() {
    let grey = profile(b"GRAY");
    let source = open(tiff_with(&[(269, ASCII, b"Letter\0"), (34675, UNDEFINED, &grey)]));
    let png = open(convert(&source, OutputFormat::Png, &options()).0);
    let (output, report) = convert(&png, OutputFormat::Tiff, &options());
    assert!(codes(&report).is_empty());
    assert_eq!(
        Tiff::parse(&output).unwrap().page(0).unwrap().tag(34675).unwrap().bytes().unwrap(),
        grey
    );
    assert!(open(output).properties().unwrap().contains(&Property::new(Property::TITLE, "Letter")));
}

#[test]
fn the_properties_of_a_json_file_arrive_or_are_reported() {
    let to_json = |properties: &str| {
        let pages = r#"[{"number": 2, "width": 9, "height": 9, "dpi": [100, 100], "marks": []}]"#;
        let file = format!(r#"{{"pages": {pages}, "properties": [{properties}]}}"#);
        convert(&open(file), OutputFormat::Json, &options())
    };
    let title = r#"{"name": "title", "value": "Lease"}"#;
    let page_name = r#"{"name": "page-name", "value": "Back", "page": 2}"#;
    let (json, report) = to_json(&format!("{title}, {page_name}"));
    let json = String::from_utf8(json).unwrap();
    assert!(json.contains(title) && json.contains(page_name), "{json}");
    assert_eq!(report.warnings, []);

    let of_no_page = r#"{"name": "page-name", "value": "Gone", "page": 3}"#;
    assert_eq!(codes(&to_json(of_no_page).1), ["json-bad-properties"]);
    assert_eq!(codes(&to_json(r#"{"name": "title"}"#).1), ["json-bad-properties"]);
}
