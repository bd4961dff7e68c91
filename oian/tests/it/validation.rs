use oian::Severity::{Error, Note, Warning};
use oian::{Annotations, Severity, ValidateOptions};

use crate::fixture::*;

fn findings(entries: Vec<u8>) -> Vec<(Severity, &'static str)> {
    let mut options = ValidateOptions::default();
    options.page_size = Some((200, 100));
    let found = Annotations::parse(&page(&[entries])).expect("a header").validate_with(&options);
    found.iter().map(|finding| (finding.severity(), finding.code())).collect()
}

fn with(kind: i32, block: Vec<u8>) -> Vec<u8> {
    Raw::of_kind(kind).mark(0, &[block])
}

fn picture(raw: Raw, index: u8, [code, scale]: [i32; 2]) -> Vec<u8> {
    let rotation = padded(&longs(&[code, scale, 96, 96, 96, 96]), 56);
    raw.mark(index, &[block("OiAnoDat", &rotation), block("OiFilNam", b"a.bmp\0")])
}

#[test]
fn each_rule_has_its_finding() {
    let form = Raw { transparent: 1, bounds: [0, 0, 200, 100], ..Raw::of_kind(12) };
    let at = |bounds| Raw { bounds, ..RECTANGLE }.mark(0, &[]);
    let points = |numbers| block("OiAnoDat", &longs(numbers));
    let text = |orientation, reserved, scale| {
        block("OiAnText", &longs(&[orientation, reserved, scale, 0]))
    };
    let indexed = |index| {
        [entry(5, &RECTANGLE.body()), block("OiGroup", b"\0"), block("OiIndex", index)].concat()
    };
    assert_eq!(findings(at([5, 5, 195, 95])), []);
    for (entries, severity, code) in [
        (at([4, 5, 195, 95]), Warning, "wang-margin"),
        (at([5, 96, 195, 300]), Error, "wang-margin"),
        (Raw::of_kind(11).mark(0, &[]), Warning, "wang-unknown-type"),
        (Raw { constant: 0, ..RECTANGLE }.mark(0, &[]), Error, "wang-reserved"),
        (Raw { reserved: [0, 1], ..RECTANGLE }.mark(0, &[]), Error, "wang-reserved"),
        (
            [picture(form, 0, [1, 1000]), picture(form, 1, [1, 1000])].concat(),
            Error,
            "wang-second-form",
        ),
        (picture(Raw::of_kind(12), 0, [1, 1000]), Error, "wang-opaque-form"),
        (picture(form, 0, [9, 1000]), Error, "wang-rotation"),
        (picture(form, 0, [0, 1000]), Note, "wang-rotation"),
        (picture(form, 0, [1, 500]), Warning, "wang-image-scale"),
        (picture(Raw::of_kind(1), 0, [1, 1000]), Error, "wang-missing-block"),
        (
            [picture(Raw::of_kind(1), 0, [1, 1000]), block("OiDIB", b"?")].concat(),
            Error,
            "wang-bad-block",
        ),
        (
            [entry(5, &RECTANGLE.body()), block("OiGroup", b"\0")].concat(),
            Error,
            "wang-missing-block",
        ),
        (with(6, block("OiGroup", b"\0")), Error, "wang-duplicate-block"),
        (named(2, "OiIndex", &padded(b"9", 10)), Error, "wang-duplicate-block"),
        (named(2, "OiGroup", b"open"), Error, "wang-unterminated"),
        (with(6, named(2, "Late", b"")), Warning, "wang-late-default"),
        (with(6, block("a\0b", b"")), Error, "wang-block-name"),
        (with(6, block("OiNew", b"")), Note, "wang-reserved-name"),
        (with(6, entry(6, &padded(b"Long", 16))), Note, "wang-block-header"),
        (with(6, points(&[])), Note, "wang-unused-block"),
        (with(6, block("OiHypLnk", &longs(&[1, 0, 0, 0, 4]))), Warning, "wang-hyperlink-flags"),
        (RECTANGLE.mark(0, &[]).repeat(2), Error, "wang-duplicate-index"),
        (RECTANGLE.mark(9, &[]), Warning, "wang-next-index"),
        (indexed(b"x\0"), Error, "wang-index"),
        (indexed(b"0\0"), Note, "wang-index-size"),
        (with(3, points(&[1, 1, 0, 0])), Error, "wang-point-count"),
        (with(4, points(&[0, 1, 0, 0])), Error, "wang-max-points"),
        (with(4, points(&[2, 1, 100, 50, 0, 0])), Note, "wang-max-points"),
        (with(4, points(&[1, 1, 101, 0])), Warning, "wang-point-outside"),
        (with(7, text(450, 1000, 360)), Error, "wang-text-orientation"),
        (with(7, text(0, 480, 360)), Note, "wang-text-reserved"),
        (with(7, text(0, 1000, 0)), Error, "wang-text-scale"),
        (with(7, text_block(9, b"cut")), Error, "wang-text-truncated"),
        (with(9, text_block(256, &[b'x'; 256])), Error, "wang-text-too-long"),
        (with(8, text_block(1, b"\xE9\0")), Note, "wang-text-not-ascii"),
        (with(13, text_block(1, b"x\0")), Warning, "wang-ocr-number"),
        (
            Raw { charset: 128, ..Raw::of_kind(7) }.mark(0, &[text_block(1, b"\x8F\0")]),
            Warning,
            "wang-text-encoding",
        ),
    ] {
        assert_eq!(findings(entries), [(severity, code)]);
    }
}

#[test]
fn run_lengths_are_checked_without_being_expanded() {
    let bits = 8;
    let rle8 = 1;
    let colors = 1;
    let header =
        [longs(&[40, 1 << 30, 1 << 30]), shorts(&[1, bits]), longs(&[rle8, 0, 0, 0, colors, 0, 0])];
    let with_codes = |codes: &[u8]| {
        let dib = block("OiDIB", &[&header.concat(), codes].concat());
        findings([picture(Raw::of_kind(1), 0, [1, 1000]), dib].concat())
    };
    assert_eq!(with_codes(&[9, 0, 0, 1]), []);
    assert_eq!(with_codes(&[9, 0]), [(Error, "wang-bad-block")]);
}

#[test]
fn findings_have_a_place_and_an_end() {
    let first = RECTANGLE.mark(0, &[]);
    let bytes = page(&[first.repeat(500)]);
    let found = Annotations::parse(&bytes).unwrap().validate();
    let place = found[0].location();
    assert_eq!((place.mark, place.offset), (Some(2), Some((FIRST + first.len()) as u64)));
    assert!(found.len() == 100 && found[99].message().ends_with("not listed"));
}
