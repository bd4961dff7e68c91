use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use vpp_attach::Attachments;

use crate::*;

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(33825),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn whatever_parses_writes_back(
        items in vec((0..3usize, vec(any::<i32>(), 0..10)), 0..6),
        changes in vec(any::<(Index, u8)>(), 0..4),
    ) {
        let items = items.iter().map(|(kind, numbers)| [flags, rectangles, polygon][*kind](numbers));
        let mut bytes = list(&items.collect::<Vec<_>>());
        for (index, byte) in changes {
            *index.get_mut(&mut bytes[4..]) = byte;
        }
        let parsed = Attachments::parse(&bytes)?;
        prop_assert!(parsed.validate().len() >= parsed.warnings().len());
        prop_assert_eq!(parsed.into_owned().write()?, bytes);
    }

    #[cfg(feature = "arbitrary")]
    #[test]
    fn an_arbitrary_list_parses_back_equal(entropy in vec(any::<u8>(), 0..1000)) {
        let list: Attachments = arbitrary::Unstructured::new(&entropy).arbitrary()?;
        let bytes = list.write()?;
        prop_assert_eq!(Attachments::parse(&bytes)?, list);
    }
}
