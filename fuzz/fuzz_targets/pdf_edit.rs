//! A PDF whose pages are joined to another's, or cut down to one. What is written must open, whole.

#![no_main]

use annokit_fuzz::limited;
use annokit_pdf::{Edit, Layering, ParseOptions, Pdf};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(pdf) = Pdf::parse_with(input, &limited!(ParseOptions)) else { return };
    let count = pdf.page_count();
    let mut joined = Edit::new(&pdf);
    if joined.join(0, &pdf).is_ok() && joined.overlay(&pdf, &vec![Layering::Over; count]).is_ok() {
        check(joined, count);
    }
    let mut cut = Edit::new(&pdf);
    if cut.keep_only(count - 1).is_ok() && cut.flatten_annotations(0, &[0, 1]).is_ok() {
        check(cut, 1);
    }
});

fn check(edit: Edit<'_>, pages: usize) {
    let mut written = Vec::new();
    if edit.write(&mut written).is_ok() {
        assert_eq!(Pdf::parse(written).expect("what is written opens").page_count(), pages);
    }
}
