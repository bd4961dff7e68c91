//! An AWG3 file: it writes back the same, both readers agree, and a repair leaves no damage.

#![no_main]

use annokit_fuzz::{limited, limits, serialize};
use awg3::{Document, ParseOptions, Reader, ValidateOptions};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    awg3::detect(input);
    let options = limited!(ParseOptions);
    let streamed = Reader::new(input, &options).and_then(Iterator::collect::<awg3::Result<Vec<_>>>);
    let Ok(mut document) = Document::parse_with(input, &options) else { return };
    assert_eq!(document.write().expect("what parses is written"), input);
    assert_eq!(streamed.expect("what parses also streams"), document.pages());
    document.validate_with(&limited!(ValidateOptions));
    serialize(&document);
    for page in document.pages() {
        if let Ok((bitmap, _)) = page.decode(&limits()) {
            assert_eq!(page.height(&limits()), Ok(bitmap.height()));
            page.to_mmr(&limits()).expect("what decodes is re-coded");
        }
    }

    let coded = |document: &Document| -> Vec<_> {
        document.pages().iter().map(|page| page.coded_data().into_owned()).collect()
    };
    let before = coded(&document);
    document.repair().expect("a few pages can be repaired");
    let file = document.write().expect("a repaired document is written");
    let repaired = Document::parse(&file).expect("a repaired file parses");
    assert_eq!(repaired.warnings(), []);
    assert_eq!(coded(&repaired), before);
});
