//! P8 XML: what parses without damage is written with the same content.

#![no_main]

use annokit_fuzz::{assert_xml, check_xml, limited, serialize};
use p8_anno::{Document, PageNumber, ParseOptions, Resolution};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    p8_anno::detect(input);
    let Ok(document) = Document::parse_with(input, &limited!(ParseOptions)) else { return };
    document.validate();
    serialize(&document);
    for annotation in document.annotations() {
        annotation.kind.bounds_in_pixels(Resolution::ASSUMED);
        annotation.kind.points_in_pixels(Resolution::ASSUMED);
        annotation.access().map(|list| list.level_of(&["records"]));
    }
    let written = document.write().expect("what parses is written");
    // Damage is written as it was found, and may then be divided differently.
    if document.unreadable().next().is_none() {
        // Unknown markup is kept as it was written, faults and all.
        if check_xml(input).is_ok() {
            assert_xml(&written);
        }
        assert_eq!(Document::parse(&written).expect("what is written parses"), document);
        rearrange(document, input.len());
    }
});

/// Copies the last annotation to another place, and perhaps page. Nothing is lost by that.
fn rearrange(mut document: Document, choice: usize) {
    let Some(mut last) = document.annotations().last().cloned() else { return };
    if choice.is_multiple_of(2) {
        last.page = PageNumber::in_tiff(2);
    }
    let index = choice / 4 % document.entries().len();
    match choice % 4 {
        0 | 1 => assert!(document.replace(index, last).is_some()),
        _ => drop(document.insert(index, last)),
    }
    let written = document.write().expect("what is rearranged is written");
    let again = Document::parse(&written).expect("what is rearranged parses");
    assert_eq!(again.annotations().count(), document.entries().len());
}
