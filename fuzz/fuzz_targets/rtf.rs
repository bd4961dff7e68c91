//! A Wang mark's text, which may be RTF or UTF-16, after one byte that gives its character set.

#![no_main]

use oian::{BlockName, MarkBuilder, Rect, Resolution};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&charset, stored)) = input.split_first() else { return };
    let note = MarkBuilder::note(Rect::new(0, 0, 9, 9), "", Resolution::ASSUMED).created(0);
    let mut mark = note.build().expect("an empty note");
    let [orientation, reserved, scale, length] =
        [0, 1000, 720, stored.len() as u32].map(u32::to_le_bytes);
    mark.set_block(BlockName::TEXT, [&orientation, &reserved, &scale, &length, stored].concat());
    mark.attributes.font.charset = charset;
    let text = mark.text().expect("the header is whole").expect("a note has text");
    // A byte gives one character at most, and that takes four bytes at most.
    assert!(text.plain.len() <= 4 * stored.len());
    assert!(!text.plain.contains('\r'), "every line break is a line feed: {text:?}");
});
