//! A Wang annotation tag: every field is read, it writes back the same, and an added mark reads back.

#![no_main]

use annokit_fuzz::{limited, limits, serialize};
use oian::{Annotations, MarkBuilder, ParseOptions, Rect, Resolution, ValidateOptions};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(mut tag) = Annotations::parse_with(input, &limited!(ParseOptions)) else { return };
    assert_eq!(tag.write().expect("what parses is written"), input);
    let mut options = limited!(ValidateOptions);
    options.page_size = Some((640, 480));
    tag.validate_with(&options);
    for mark in tag.marks() {
        let _ = (mark.points(), mark.text(), mark.rotation(), mark.image(&limits()));
        let _ = (mark.group(), mark.index(), mark.author(), mark.editor(), mark.modified());
        let _ = (mark.font_name(), mark.font_size(Resolution::ASSUMED));
        let _ = mark.hyperlink().map(|link| link?.page());
        let _ = mark.file_name().map(|name| oian::split_file_name(&name).0);
    }
    if let Some(mark) = tag.marks().last() {
        serialize(mark);
        let _ = mark.edit().build();
        let _ = mark.edit().text("承認").resolution(Resolution::ASSUMED).build_lossy();
    }

    let bounds = Rect::new(1, 2, 3, 4);
    let highlight = MarkBuilder::highlight(bounds).created(0).build().expect("a highlight");
    if tag.add(highlight).is_ok()
        && let Ok(bytes) = tag.write()
    {
        let again = Annotations::parse(&bytes).expect("what is written parses");
        let kept = again.marks().iter().any(|mark| mark.attributes.bounds == bounds);
        assert!(kept && again.marks().len() >= tag.marks().len(), "a mark was lost");
    }
});
