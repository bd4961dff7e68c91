//! What holds for any pixels, frame cuts and damage.

use awg3::{
    Bitmap, DocumentBuilder, Encoding, Limits, PageBuilder, PageResolution, PageWidth, PixelFormat,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::fixture::*;

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn pixels_survive_any_width_and_frame_cut(
        (width, height) in (1..=2432u32, 1..5u32),
        pattern in vec(prop_oneof![Just(0), Just(0xFF), any::<u8>()], 1..50),
        encoding in select(Encoding::ALL),
        frame_len in 1..40u32,
        explicit: bool,
    ) {
        let limits = Limits::default();
        let mut bitmap = Bitmap::new(width, height, PixelFormat::Bilevel, &limits)?;
        bitmap.data_mut().iter_mut().zip(pattern.iter().cycle()).for_each(|(to, from)| *to = *from);
        let page = PageBuilder::from_bitmap(&bitmap, PageResolution::Fine)
            .width(PageWidth::at_least(width).unwrap())
            .encoding(encoding)
            .frame_len(frame_len)
            .build()?;
        let built = DocumentBuilder::new().explicit_offsets(explicit).page(page).build()?;
        let file = built.write()?;
        let document = parse(&file)?;
        prop_assert_eq!(&document, &built);
        prop_assert_eq!(document.validate(), []);

        let (decoded, _) = document.pages()[0].decode(&limits)?;
        prop_assert_eq!(decoded.height(), height);
        for (x, y) in (0..height).flat_map(|y| (0..decoded.width()).map(move |x| (x, y))) {
            prop_assert_eq!(decoded.rgba(x, y), bitmap.rgba(x, y).or(Some([255; 4])));
        }
    }

    #[test]
    fn what_parses_is_written_back_and_can_be_repaired(
        next_offset in select(&[0, 73]),
        flips in vec(any::<(Index, u8)>(), 1..12),
    ) {
        let pages = [1, 2, 3].map(|number| page(Fields { number, next_offset, ..PAGE }));
        let mut file = [preamble(), pages.concat(), end(4)].concat();
        flips.iter().for_each(|(place, bits)| *place.get_mut(&mut file) ^= bits);
        if let Ok(mut document) = parse(&file) {
            prop_assert!(document.validate().len() >= document.warnings().len());
            document.repair()?;
            let repaired = document.write()?;
            prop_assert_eq!(parse(&repaired)?, document);
        }
    }

    #[cfg(feature = "arbitrary")]
    #[test]
    fn an_arbitrary_document_parses_back_equal(bytes in vec(any::<u8>(), 0..1000)) {
        let document: awg3::Document<'_> = arbitrary::Unstructured::new(&bytes).arbitrary()?;
        let file = document.write()?;
        prop_assert_eq!(parse(&file)?, document);
    }
}
