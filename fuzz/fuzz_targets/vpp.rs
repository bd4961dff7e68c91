//! A V++ attachment list: it writes back the same, and an edit reads back.

#![no_main]

use annokit_fuzz::{limited, serialize};
use vpp_attach::{Attachments, ParseOptions, ValidateOptions};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(list) = Attachments::parse_with(input, &limited!(ParseOptions)) else { return };
    assert_eq!(list.write().expect("what parses is written"), input);
    let mut options = limited!(ValidateOptions);
    options.page_size = Some((64, 48));
    options.frame_count = Some(3);
    list.validate_with(&options);
    serialize(&list);

    let mut edited = list.clone().into_owned();
    edited.set_flags(list.flags().skip(1));
    edited.set_polygon(list.polygon());
    list.settings().inspect(|settings| edited.set_settings(settings));
    let bytes = edited.write().expect("an edited list is written");
    let again = Attachments::parse(&bytes).expect("what is written parses");
    assert!(again.flags().eq(list.flags().skip(1)));
    assert!(again.polygon().eq(list.polygon()) && again.rectangles().eq(list.rectangles()));
});
