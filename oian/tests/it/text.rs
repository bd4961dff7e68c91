use oian::{Annotations, CodePage, ParseOptions, Resolution, Text};

use crate::fixture::*;

fn read_with(charset: u8, code_page: Option<u16>, length: usize, stored: &[u8]) -> Text {
    let bytes = page(&[Raw { charset, ..Raw::of_kind(7) }.mark(0, &[text_block(length, stored)])]);
    let mut options = ParseOptions::default();
    options.code_page = code_page.and_then(CodePage::new);
    let parsed = Annotations::parse_with(&bytes, &options).expect("a header");
    parsed.marks()[0].text().expect("a whole block").expect("a text block")
}

fn read(text: &[u8]) -> Text {
    read_with(0, None, text.len(), &[text, &[0]].concat())
}

fn wide(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn the_font_outranks_the_caller_who_outranks_1252() {
    for (charset, caller, expected) in
        [(204, Some(1253), "Д"), (0, Some(1253), "Δ"), (1, None, "Ä")]
    {
        assert_eq!(read_with(charset, caller, 1, b"\xC4\0").plain, expected);
    }
    let cut = read_with(128, None, 3, b"\x8F\xB3\x94\0");
    assert_eq!((&*cut.plain, cut.has_undecodable_bytes), ("承\u{FFFD}", true));
}

#[test]
fn every_way_of_ending_gives_the_same_text() {
    for text in ["", "A", "OK", "Yes", "Paid", "Grüße", "a\tb"] {
        let bytes = CodePage::default().encode(text).unwrap();
        for (counted, end) in [
            (0, &b""[..]),
            (0, b"\0"),
            (1, b"\0\0\0\0\0"),
            (1, b"\0\xFD\xFD\xFD\xFD"),
            (2, b"\0\0"),
            (0, b"\0\0\0\0\0"),
        ] {
            let found = read_with(0, None, bytes.len() + counted, &[&bytes, end].concat());
            assert_eq!((&*found.plain, found.is_truncated), (text, false), "{end:?}");
        }
    }
    assert_eq!(read(b"a\r\nb\rc\nd\r\r\ne").plain, "a\nb\nc\nd\ne");
    assert_eq!(read(b"Approved!\0junk").plain, "Approved!");
    assert!(read_with(0, None, 9, b"short").is_truncated);
}

#[test]
fn utf16_is_recognised_however_it_is_counted() {
    for text in ["Hi", "Paid in full", "Оплачено", "Да", "承認 2015", "ok 😀", "\u{FEFF}承認"]
    {
        let stored = wide(&format!("{text}\0"));
        let size = wide(text).len();
        for length in [size, size + 2, size / 2, size / 2 + 1] {
            let found = read_with(0, None, length, &stored);
            assert_eq!(found.plain, text.trim_start_matches('\u{FEFF}'), "length {length}");
            assert!(found.is_utf16 && !found.has_undecodable_bytes);
        }
    }
}

#[test]
fn rtf_gives_its_plain_text() {
    for (rtf, expected) in [
        (r"{\rtf1{\fonttbl{\f0 Tahoma;}}{\colortbl;\red0;}\pard\fs48 One\par Two\par}", "One\nTwo"),
        (r"=$Note-1$={\rtf1 collapsed}", "collapsed"),
        (r"{\rtf1 \{a\\b\}\tab c\~d\emdash\line e\-f}", "{a\\b}\tc\u{A0}d—\nef"),
        (r"{\rtf1\ansicpg1251 \'c4\'e0}", "Да"),
        (
            r"{\rtf1{\fonttbl{\f0\fcharset0 A;}{\f1\fcharset128 B;}}\f0\'e9{\f1\'8f\'b3}\'e9}",
            "é承é",
        ),
        (r"{\rtf1\deff1{\fonttbl\f1\fcharset161 A;}\'c4}", "Δ"),
        (r"{\rtf1\u8364?1{\uc2\u25215\'8f\'b3}\u-10179?\u-8704?}", "€1承😀"),
        (r"{\rtf1{\*\generator X;}{\info{\title T}}{\pict\bin2 }}00}a}", "a"),
        (r#"{\rtf1{\field{\*\fldinst HYPERLINK "x"}{\fldrslt link}}}"#, "link"),
        ("{\\rtf1 wrap\r\nped\\\r\ncut \\", "wrapped\ncut "),
        (r"{\rtf1{\upr{??}{\*\ud{\u26085?\u26412?}}}{\info{\upr{?}{\*\ud{T}}}}!}", "日本!"),
        (r"{\rtf1 a\'0d\'0ab\u13?c\'0d}", "a\nb\nc"),
    ] {
        let found = read(rtf.as_bytes());
        assert_eq!(
            (&*found.plain, found.is_rtf, found.has_undecodable_bytes),
            (expected, true, false)
        );
    }
    assert_eq!(read(&wide(r"{\rtf1 Ж\'e9}")).plain, "Жé");
    // The second bytes of these characters are those of a backslash and an opening brace.
    let unescaped =
        oian::CodePage::new(932).unwrap().encode(r"{\rtf1\ansicpg932 表示する日本}").unwrap();
    assert_eq!(read(&unescaped).plain, "表示する日本");
    assert_eq!(read(b"{\\rtf1\\ansicpg932 \x95\\\\ \x95\\'5c}").plain, "表 表");
    assert!(read(br"{\rtf1\u-10179?}").has_undecodable_bytes);
    assert!(!read(br"files begin with {\rtf1").is_rtf);
    assert_eq!(read(format!(r"{{\rtf1{}deep", "{".repeat(50_000)).as_bytes()).plain, "deep");
}

#[test]
fn the_font_size_follows_the_creation_scale() {
    let bytes = page(&[Raw::of_kind(7).mark(0, &[text_block(0, b"\0")])]);
    let parsed = Annotations::parse(&bytes).unwrap();
    let size = |dpi| parsed.marks()[0].font_size(Resolution::new(1.0, dpi).unwrap());
    assert_eq!((size(200.0), size(100.0)), (12.0, 24.0));
}
