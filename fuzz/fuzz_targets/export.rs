//! Enterprise Manager's XML: no name leads to another folder, and nothing follows an error.

#![no_main]

use annokit_fuzz::limits;
use p8_anno::export::{Manifest, Objects, detect};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    detect(input);
    if let Ok(manifest) = Manifest::read(input, limits()) {
        manifest
            .group_files
            .iter()
            .chain(&manifest.content_folder)
            .for_each(|name| assert_plain(name));
    }
    let mut objects = Objects::new(input, limits());
    let mut last_access = None;
    while let Some(Ok(object)) = objects.next() {
        object.title();
        object.version();
        object
            .content
            .iter()
            .flat_map(|content| &content.file_name)
            .for_each(|name| assert_plain(name));
        if let Some(access) = object.access {
            assert!(!access.is_narrower_than(&access));
            access.is_narrower_than(last_access.as_ref().unwrap_or(&access));
            last_access = Some(access);
        }
    }
    assert!(objects.next().is_none());
});

fn assert_plain(name: &str) {
    assert!(!name.contains(['/', '\\', ':']) && !matches!(name, "" | "." | ".."), "{name:?}");
}
