use annokit_tiff::{
    Bitmap, Color, Limit, Limits, NewPage, ParseOptions, PixelFormat, Tiff, WriteOptions, Writer,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::files::*;

fn bitmap() -> impl Strategy<Value = Bitmap> {
    use PixelFormat::*;
    let formats =
        vec![Bilevel, Indexed8, Gray8, Gray16, GrayF32, Rgb8, Rgb16, Rgba8, Rgba16, Cmyk8];
    (proptest::sample::select(formats), 1..20u32, 1..6u32).prop_flat_map(
        |(format, width, height)| {
            let width = if format == Bilevel { 8 * width } else { width };
            vec(any::<u8>(), format.stride(width) as usize * height as usize).prop_map(
                move |data| {
                    let colors = if format == Indexed8 { 256 } else { 0 };
                    let palette =
                        (0..=255).map(|level| Color::rgb(level, !level, 7)).take(colors).collect();
                    Bitmap::from_data(width, height, format, data).unwrap().with_palette(palette)
                },
            )
        },
    )
}

fn written(bitmaps: &[Bitmap], (big_tiff, big_endian): (bool, bool)) -> Vec<u8> {
    let mut options = WriteOptions::default();
    options.big_tiff = big_tiff;
    options.big_endian = big_endian;
    let mut writer = Writer::new_with(Vec::new(), &options);
    for bitmap in bitmaps {
        writer.add_page(&NewPage::from_bitmap(bitmap)).unwrap();
    }
    writer.finish().unwrap()
}

/// Values for the tags that shape an image, with a leaning to those that mean something.
fn field() -> impl Strategy<Value = (u16, Vec<u32>)> {
    let ids = vec![
        WIDTH,
        HEIGHT,
        BITS_PER_SAMPLE,
        COMPRESSION,
        PHOTOMETRIC,
        FILL_ORDER,
        STRIP_OFFSETS,
        ORIENTATION,
        SAMPLES_PER_PIXEL,
        ROWS_PER_STRIP,
        STRIP_BYTE_COUNTS,
        PLANAR,
        PREDICTOR,
        COLOR_MAP,
        TILE_WIDTH,
        TILE_LENGTH,
        SUB_IFDS,
        EXTRA_SAMPLES,
        SAMPLE_FORMAT,
        SUBSAMPLING,
        WANG,
    ];
    let edges = vec![12, 16, 24, 32, 64, 128, 32773, 65535, 1 << 31, u32::MAX];
    let value = prop_oneof![3 => 0..9u32, 1 => proptest::sample::select(edges)];
    (proptest::sample::select(ids), vec(value, 0..4))
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(42),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn bitmaps_come_back_and_copies_are_identical(bitmaps in vec(bitmap(), 1..4), dialect: (bool, bool)) {
        let bytes = written(&bitmaps, dialect);
        let tiff = Tiff::parse(&bytes).unwrap();
        prop_assert_eq!(tiff.page_count(), bitmaps.len());
        let mut copier = Writer::new_with(Vec::new(), &WriteOptions::like(&tiff));
        for (page, bitmap) in tiff.pages().map(Result::unwrap).zip(bitmaps) {
            prop_assert_eq!(page.pixels().unwrap(), (bitmap, vec![]));
            copier.add_page(&NewPage::copy_of(&page)).unwrap();
        }
        prop_assert_eq!(copier.finish().unwrap(), bytes);
    }

    #[test]
    fn edits_do_what_they_say_and_no_more(
        bitmaps in vec(bitmap(), 3),
        dialect: (bool, bool),
        rounds in vec(vec((0..4usize, proptest::option::of(vec(any::<u8>(), 1..12))), 0..4), 1..4),
    ) {
        let mut bytes = written(&bitmaps, dialect);
        let (pixels, mut expected) = (all_pixels(&bytes), vec![None; 3]);
        for changes in rounds {
            let tiff = Tiff::parse(&bytes).unwrap();
            let mut editor = tiff.edit();
            for (index, value) in changes {
                expected[if index < 3 { index..index + 1 } else { 0..3 }].fill(value.clone());
                match (index, value) {
                    (3, Some(value)) => editor.set_shared_tag(WANG, value),
                    (3, None) => editor.remove_tag_everywhere(WANG),
                    (_, Some(value)) => editor.set_tag(index, WANG, value),
                    (_, None) => editor.remove_tag(index, WANG),
                }
                .unwrap();
            }
            bytes = editor.write().unwrap();
            prop_assert_eq!((&values(&bytes, WANG), &all_pixels(&bytes)), (&expected, &pixels));
        }
    }
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn any_tags_give_an_image_of_the_stated_size_or_an_error(
        fields in vec(field(), 0..8),
        samples in 1..6usize,
        photometric in 0..7u16,
    ) {
        let image = Image::new(5, 3, &vec![8; samples], photometric).strips(&[&[0x9B; 90][..]; 3]);
        let bytes = fields.iter().fold(image, |image, (id, values)| image.long(*id, values)).file();
        let mut options = ParseOptions::default();
        options.limits = Limits::default().with(Limit::Pixels, 100_000).with(Limit::Size, 100_000);
        let tiff = Tiff::parse_with(&bytes, &options).unwrap();
        let page = tiff.page(0).unwrap();
        let _ = (tiff.validate(), page.mmr(), page.jpeg());
        let mut writer = Writer::new(Vec::new());
        let copied = writer.add_page(&NewPage::copy_of(&page));
        if let Ok((bitmap, _)) = page.pixels() {
            prop_assert_eq!((bitmap.width(), bitmap.height()), page.size());
            if copied.is_ok() {
                prop_assert_eq!(all_pixels(&writer.finish().unwrap()), [bitmap.into_data()]);
            }
        }
    }
}
