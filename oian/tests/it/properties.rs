use oian::{Annotations, Limit, Limits, dib};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::fixture::*;

fn any_entry() -> impl Strategy<Value = Vec<u8>> {
    let name = select(&["OiAnoDat", "OiAnText", "OiHypLnk", "OiDIB", "OiIndex", "OiOwnNm"][..]);
    let data = vec(prop_oneof![0..4u8, any::<u8>()], 0..60);
    prop_oneof![
        (0..16).prop_map(|kind| entry(5, &Raw::of_kind(kind).body())),
        (select(&[2, 6, 6, 6][..]), name, data)
            .prop_map(|(kind, name, data)| named(kind, name, &data)),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 512,
        rng_seed: RngSeed::Fixed(32932),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn whatever_parses_writes_back(entries in vec(any_entry(), 0..12), changes in vec(any::<(Index, u8)>(), 0..4)) {
        let mut bytes = page(&entries);
        for (index, byte) in changes {
            *index.get_mut(&mut bytes[8..]) = byte;
        }
        let parsed = Annotations::parse(&bytes)?;
        prop_assert!(parsed.validate().len() >= parsed.warnings().len());
        prop_assert_eq!(&parsed.write()?, &bytes);
    }

    #[test]
    fn a_dib_has_its_stated_size_or_is_refused(
        (width, height) in (1..9i32, -4..5i32),
        bits in select(&[1i16, 2, 4, 8, 16, 24, 32][..]),
        compression in 0..4i32,
        rest in vec(prop_oneof![0..4u8, any::<u8>()], 0..160),
    ) {
        let header = [longs(&[40, width, height]), shorts(&[1, bits]), longs(&[compression, 0, 0, 0, 1, 0])];
        if let Ok(image) = dib::decode(&[header.concat(), rest].concat(), &Limits::default().with(Limit::Pixels, 30)) {
            prop_assert_eq!((image.width(), image.height()), (width as u32, height.unsigned_abs()));
        }
    }

    #[cfg(feature = "arbitrary")]
    #[test]
    fn arbitrary_annotations_parse_back_equal(entropy in vec(any::<u8>(), 0..400)) {
        let annotations: Annotations = arbitrary::Unstructured::new(&entropy).arbitrary()?;
        let bytes = annotations.write()?;
        prop_assert_eq!(Annotations::parse(&bytes)?, annotations);
    }
}
