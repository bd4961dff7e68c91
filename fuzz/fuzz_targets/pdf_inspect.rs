//! A PDF, taken apart as `verify` takes an output apart.

#![no_main]

use annokit_fuzz::{limited, limits};
use annokit_pdf::inspect::{self, Painting, Remains};
use annokit_pdf::{ParseOptions, Pdf};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(pdf) = Pdf::parse_with(input, &limited!(ParseOptions)) else { return };
    let remains = Remains::of(&pdf);
    for stream in remains.unlisted.iter().flatten() {
        assert!(stream.offset <= input.len(), "a stream lies outside the file");
        stream.names("/Image");
    }
    Remains::has_attachments(&pdf);
    Remains::prose(&pdf);
    for stream in pdf.streams() {
        inspect::digest(stream, &limits());
        inspect::is_same(stream, stream, &limits());
        inspect::group_4(stream);
        inspect::profile(stream);
        if let Ok(bitmap) = inspect::samples(stream, &limits()) {
            let stated = ["Width", "Height"].map(|key| stream.number(key).map(|side| side as u32));
            assert_eq!(stated, [Some(bitmap.width()), Some(bitmap.height())]);
        }
    }
    for page in pdf.pages() {
        drop(Painting::of(page));
        drop(inspect::have_same_content(page, page));
    }
});
