//! Values, and the many ways in which files spell them.

use p8_anno::*;

use crate::support::*;

fn fax() -> Resolution {
    Resolution::new(200.0, 100.0).expect("a resolution")
}

#[test]
fn each_unit_reaches_pixels_its_own_way() {
    let place = |xml: Xml| {
        let kind = xml.read().kind;
        (kind.bounds_in_pixels(fax()).unwrap(), kind.points_in_pixels(fax())[1])
    };
    let in_inches = Rect::new(300.0, 225.0, 1100.0, 275.0);
    assert_eq!(
        place(Xml::new("v1-Polygon").points("0 0 3 4 5 0")),
        (Rect::new(1.5, 2.25, 5.5, 2.75), Point::new(3.0, 4.0))
    );
    assert_eq!(
        place(Xml::new("v1-PolygonExt").points("0 0 1.1 4 5 0")),
        (in_inches, Point::new(220.0, 400.0))
    );
    // The centre of the last column, and of row 64.
    assert_eq!(
        place(Xml::new("Pen").points("0 0 255 64")),
        (in_inches, Point::new(1098.4375, 237.597656))
    );
}

#[test]
fn a_stamp_has_every_field() {
    let xml = Xml::new("Stamp")
        .set("F_FORECOLOR", "16711680")
        .set("F_BACKCOLOR", "33280")
        .set("F_TEXT_BACKMODE", "2")
        .set("F_HASBORDER", "true")
        .set("F_BORDER_COLOR", "255")
        .set("F_BORDER_STYLE", "3")
        .set("F_BORDER_WIDTH", "5")
        .set("F_FONT_NAME", "Courier &amp; Co")
        .set("F_FONT_SIZE", "18")
        .set("F_FONT_ITALIC", "true")
        .set("F_FONT_STRIKETHROUGH", "true")
        .set("F_ROTATION", "30")
        .set("F_VIEWOPTION", "2")
        .set("F_ORDINAL", "7")
        .set("F_ENTRYDATE", "2011-08-16T17:29:43.1234567-0700")
        .child("<F_CUSTOM_BYTES>0 17\n255</F_CUSTOM_BYTES>");
    let annotation = xml.read();
    let Kind::Stamp(stamp) = &annotation.kind else { panic!() };
    assert_eq!(
        [stamp.color.color(), stamp.background.color()],
        [Color::rgb(0, 0, 255), Color::rgb(0, 130, 0)]
    );
    let border = annotation.kind.stroke().unwrap();
    assert_eq!(
        (border.color.color(), border.style, border.width),
        (Color::rgb(255, 0, 0), LineStyle::DashDot, Pixels(5.0))
    );
    let mut font = Font::new("Courier & Co", 18.0);
    font.italic = true;
    font.strikethrough = true;
    assert_eq!((&stamp.font, stamp.rotation, stamp.back_mode), (&font, 30.0, BackMode::Opaque));
    assert_eq!((annotation.view_option, annotation.ordinal), (ViewOption::PrintOnly, Some(7)));
    assert_eq!(annotation.created.unwrap().to_string(), "2011-08-16T17:29:43.1234567-07:00");
    assert_eq!(annotation.custom_bytes, [0, 17, 255]);
    assert_eq!(annotation.extras, Extras::default());
}

#[test]
fn defaults_are_the_specifications() {
    assert!(matches!(Xml::new("Stamp").read().kind, Kind::Stamp(stamp) if stamp.rotation == 45.0));
    let xml = Xml::new("Arrow")
        .set("F_LINE_START_X", "1")
        .set("F_LINE_START_Y", "2")
        .set("F_LINE_END_X", "3")
        .set("F_LINE_END_Y", "4");
    let Kind::Arrow(arrow) = xml.read().kind else { panic!() };
    assert_eq!(
        (arrow.head, arrow.start.map(|it| it.0), arrow.end.map(|it| it.0)),
        (ArrowheadSize::Small, Point::new(1.0, 2.0), Point::new(3.0, 4.0))
    );
}

#[test]
fn the_tiff_page_outranks_the_element_and_the_wrapper_counts_for_nothing() {
    for (tiff_page, element, page) in [("4", "1", 4), ("0", "6", 6), ("-1", "2", 2), ("", "5", 5)] {
        let xml = Xml::new("Highlight")
            .set("F_MULTIPAGETIFFPAGENUMBER", tiff_page)
            .set("F_PAGENUMBER", element);
        assert_eq!(first(&parse(&wrapped(&xml.text()))).page.number(), page);
    }
}

#[test]
fn the_class_goes_by_subclass_then_name_then_id() {
    let class = |xml: Xml| xml.read().kind.class();
    assert_eq!(class(Xml::new("Text").set("F_CLASSID", Class::Stamp.id())), Some(Class::Text));
    assert_eq!(
        class(Xml::new("").set("F_CLASSID", &Class::Stamp.id().to_lowercase())),
        Some(Class::Stamp)
    );
    assert_eq!(class(Xml::new("Custom").set("F_SUBCLASS", "V1-OVAL")), Some(Class::Oval));
    assert_eq!(
        class(Xml::new("Highlight").set("F_SUBCLASS", "v1-Redaction")),
        Some(Class::Redaction)
    );
    assert_eq!(class(Xml::new("Highlight").set("F_SUBCLASS", "v2-Redacted Area")), None);
    assert_eq!(class(Xml::new("Proprietary")), Some(Class::PageRotation));
    assert_eq!(class(Xml::new("v1-Ruler")), None);
}

#[test]
fn what_has_no_known_shape_may_still_be_a_redaction() {
    let may = |xml: Xml| xml.read().may_be_redaction();
    assert!(may(Xml::new("v1-Redaction Oval")));
    assert!(may(Xml::new("Proprietary").set("F_BRUSHCOLOR", "0")));
    assert!(!may(Xml::new("v1-Cloud").set("F_BRUSHCOLOR", "0").set("F_TEXT_BACKMODE", "1")));
    assert!(!may(Xml::new("v1-Ruler")) && !may(Xml::new("v1-Rectangle").set("F_BRUSHCOLOR", "0")));
}

#[test]
fn text_in_every_form() {
    let note = || Xml::new("StickyNote");
    for xml in [
        note().hex("00E9003C000AD83DDE00"),
        note().hex("\n  00e900\n\t3c 000ad83d\r\nde00\n"),
        note().hex("FEFF00E9003C000AD83DDE00"),
        note().hex("FFFEE9003C000A003DD800DE"),
        note().child("<F_TEXT encoding='UNICODE'>00E9003C<!-- -->000AD83DDE00</F_TEXT>"),
        note().child("<F_TEXT>é&lt;\r\n&#x1F600;</F_TEXT>"),
        note().child("<F_TEXT><![CDATA[é<]]>&#10;😀</F_TEXT>"),
    ] {
        assert_eq!(xml.read().text, "é<\n😀", "{}", xml.text());
    }
    assert_eq!(note().child("<F_TEXT>0041</F_TEXT>").read().text, "0041");
    let careless = note().set("F_CREATOR", "R&D").child("<F_TEXT>Q & A</F_TEXT>").read();
    assert_eq!((&*careless.text, careless.creator.as_deref()), ("Q & A", Some("R&D")));
}

#[test]
fn untidy_values_give_the_clean_result() {
    let clean = Xml::new("Text").set("F_FONT_BOLD", "true").set("F_FORECOLOR", "255");
    for (name, spellings) in [
        ("F_FONT_BOLD", &["True", "TRUE", "1", "-1", " true "][..]),
        ("F_FONT_ITALIC", &["False", "0"]),
        ("F_LEFT", &["1,5", "1,500", " 1.5\n", "+1.50", "15E-1", "0,15e1", "1&#46;5"]),
        ("F_FORECOLOR", &["255.0", "255,00", "+255"]),
    ] {
        for spelling in spellings {
            assert_eq!(clean.clone().set(name, spelling).read(), clean.read(), "{name}={spelling}");
        }
    }
    let polygon = |points| Xml::new("v1-PolygonExt").points(points).read();
    assert_eq!(polygon("1,5 2 3,25 4 0 0,125"), polygon("1.5 2 3.25 4 0 0.125"));
}

#[test]
fn however_it_was_saved() {
    let clean =
        Xml::new("Text").set("F_CREATOR", "Zoë").child("<F_TEXT>très\nbien</F_TEXT>").text();
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let declared =
        |encoding: &str| format!("<?xml version=\"1.0\" encoding=\"{encoding}\"?>{clean}");
    let legacy = |text: &str| CodePage::default().encode(text).unwrap();
    for bytes in [
        format!("\u{FEFF}{clean}").into_bytes(),
        utf16(&format!("\u{FEFF}{}", declared("UTF-16")), u16::to_le_bytes),
        utf16(&format!("\u{FEFF}{clean}"), u16::to_be_bytes),
        utf16(&clean, u16::to_le_bytes),
        utf16(&clean, u16::to_be_bytes),
        declared("UTF-16").into_bytes(),
        legacy(&declared("ISO-8859-1")),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean
            .replace("FnAnno", "fnanno")
            .replace("PropDesc", "PROPDESC")
            .replace("F_LEFT", "f_left")
            .replace("F_TEXT", "f_text")
            .into_bytes(),
        format!("{clean}\x1A\0\0").into_bytes(),
    ] {
        let document = Document::parse(&bytes).unwrap();
        assert_eq!((&document, document.warnings()), (&parse(&clean), &[][..]));
        assert!(detect(&bytes));
    }
    let guessed = Document::parse(&legacy(&clean)).unwrap();
    assert_eq!((&guessed, codes(guessed.warnings())), (&parse(&clean), vec!["encoding-guessed"]));

    let mut options = ParseOptions::default();
    options.code_page = CodePage::new(932);
    let japanese = options
        .code_page
        .unwrap()
        .encode(&Xml::new("Text").child("<F_TEXT>承認</F_TEXT>").text())
        .unwrap();
    assert_eq!(first(&Document::parse_with(&japanese, &options).unwrap()).text, "承認");
}

#[test]
fn joined_files_are_a_bare_list_and_each_annotation_knows_its_line() {
    let file = format!("\u{FEFF}<?xml version='1.0'?>{}", Xml::new("Highlight").text());
    let lines_each = file.lines().count() as u32;
    for end in ["\n", "\r\n", "\r"] {
        let document = parse(&file.repeat(3).replace('\n', end));
        let lines: Vec<_> = document.annotations().filter_map(Annotation::line).collect();
        assert_eq!(
            (lines, document.warnings()),
            (vec![1, 1 + lines_each, 1 + 2 * lines_each], &[][..])
        );
    }
}

#[test]
fn detection_goes_by_elements() {
    let long_comment = format!("<!--{}--><FnAnno/>", "x".repeat(5000));
    for xml in [
        "<FnDocAnnoList/>",
        "<export><a:FnAnno>",
        "<FnAnno STATE=\"ad",
        "<!DOCTYPE a [<!ENTITY b 'c'>]><FnAnno>",
        &long_comment,
    ] {
        assert!(detect(xml.as_bytes()), "{xml}");
    }
    for other in [
        "",
        "II*\0<FnAnno>",
        "{\"text\": \"<FnAnno>\"}",
        "<FnAnnotation/>",
        "<a><![CDATA[<FnAnno>]]></a>",
        "<!-- <FnAnno> ",
    ] {
        assert!(!detect(other.as_bytes()), "{other}");
    }
}

#[cfg(feature = "serde")]
#[test]
fn json_holds_typed_and_unknown_values() {
    let xml = Xml::new("v1-Oval").set("F_NEW", "x").child("<F_CUSTOM_BYTES>1 171</F_CUSTOM_BYTES>");
    let json = serde_json::to_value(parse(&(xml.text() + "<FnAnno/>"))).unwrap();
    let annotation = &json["entries"][0]["annotation"];
    assert_eq!(annotation["kind"]["type"], "oval");
    assert_eq!(annotation["kind"]["bounds"]["top"], 2.25);
    assert_eq!(annotation["custom_bytes"], "01ab");
    assert_eq!(annotation["extras"]["attributes"][0]["name"], "F_NEW");
    assert_eq!(json["entries"][1]["unreadable"]["source"], "<FnAnno/>");
}

#[test]
fn a_stray_byte_costs_one_character_of_utf8() {
    let xml = Xml::new("Text").set("F_CREATOR", "Zo~").child("<F_TEXT>très €</F_TEXT>").text();
    let bytes: Vec<_> = xml.bytes().map(|byte| if byte == b'~' { 0xEB } else { byte }).collect();
    let document = Document::parse(&bytes).unwrap();
    assert_eq!(first(&document).text, "très €");
    assert_eq!(codes(document.warnings()), ["encoding-invalid"]);
}
