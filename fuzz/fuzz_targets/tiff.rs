//! A TIFF: its pages are decoded and copied, and rewriting a tag changes nothing else.

#![no_main]

use annokit::tiff::{Bitmap, CodedOptions, NewPage, ParseOptions, Tiff, WriteOptions, Writer};
use annokit_fuzz::{limited, limits};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(tiff) = Tiff::parse_with(input, &limited!(ParseOptions)) else { return };
    tiff.validate();
    for page in tiff.pages().flatten() {
        let _ = (page.resolution(), page.color_name(), page.compression_name());
        let _ = (page.mmr(), page.jpeg(), page.coded(&CodedOptions::default()), page.check_image());
        page.tags().for_each(|tag| drop((tag.bytes(), tag.bytes_present())));
        if let Ok((bitmap, _)) = page.pixels() {
            assert_eq!((bitmap.width(), bitmap.height()), page.size());
        }
    }
    let pixels = sound_pixels(&tiff);
    copy(&tiff, pixels.as_ref());
    rewrite(&tiff, input, pixels.as_ref());
});

/// The first page's pixels, if nothing is wrong with them.
fn sound_pixels(tiff: &Tiff) -> Option<Bitmap> {
    let (bitmap, damage) = tiff.page(0).ok()?.stored_pixels().ok()?;
    damage.is_empty().then_some(bitmap)
}

fn copy(tiff: &Tiff, pixels: Option<&Bitmap>) {
    let Ok(page) = tiff.page(0) else { return };
    let mut options = WriteOptions::like(tiff);
    options.limits = limits();
    let mut writer = Writer::new_with(Vec::new(), &options);
    if writer.add_page(&NewPage::copy_of(&page)).is_ok() {
        let file = writer.finish().expect("a file with a page is finished");
        assert_same_pixels(&Tiff::parse(&file).expect("a copy parses"), pixels);
    }
}

fn rewrite(tiff: &Tiff, input: &[u8], pixels: Option<&Bitmap>) {
    assert_eq!(tiff.edit().write().expect("no edit, no error"), input);
    let value = &input[..input.len() % 16 / 2];
    let mut editor = tiff.edit();
    let mut file = Vec::new();
    let edited = editor
        .remove_tag_everywhere(vpp_attach::TIFF_TAG)
        .and_then(|()| match input.len() % 2 {
            0 => editor.set_tag(0, oian::TIFF_TAG, value),
            _ => editor.set_shared_tag(oian::TIFF_TAG, value),
        })
        .and_then(|()| editor.write_to(&mut file));
    let Ok(warnings) = edited else { return };
    let edited = Tiff::parse(&file).expect("an edited file parses");
    assert_eq!(
        edited.page_count() + edited.thumbnail_count(),
        tiff.page_count() + tiff.thumbnail_count()
    );
    // A thumbnail is a page only for as long as it has marks.
    if edited.page_count() < tiff.page_count() {
        return;
    }
    assert!(edited.pages().flatten().all(|page| page.tag(vpp_attach::TIFF_TAG).is_none()));
    if tiff.page(0).is_ok() {
        let page = edited.page(0).expect("the page is still there");
        assert_eq!(page.tag(oian::TIFF_TAG).expect("the tag is set").bytes().as_deref(), Ok(value));
    }
    assert_same_pixels(&edited, pixels.filter(|_| warnings.is_empty()));
}

#[track_caller]
fn assert_same_pixels(tiff: &Tiff, expected: Option<&Bitmap>) {
    if let Some(expected) = expected {
        let (found, _) = tiff.page(0).and_then(|page| page.stored_pixels()).expect("pixels");
        // A page that is encoded anew has its palette filled up to 256 colours.
        let palette = found.palette().iter().take(expected.palette().len()).copied().collect();
        assert!(found.with_palette(palette) == *expected, "the pixels changed");
    }
}
