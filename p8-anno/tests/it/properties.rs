use p8_anno::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::building::every_type;
use crate::support::*;

const SPLINTERS: &[&str] = &[
    "",
    "<",
    ">",
    "\"",
    "'",
    "&",
    ";",
    "/",
    " ",
    "\n",
    "\r",
    "\0",
    "é",
    "\u{FEFF}",
    "9",
    "-",
    ",",
    "<!--",
    "<![CDATA[",
    "<?xml ?>",
    "<a>",
    "</a>",
    "<FnAnno>",
    "</FnAnno>",
    "p:",
    "&#1;",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn pixels_come_back_exactly(edges in [0..40_000, 0..40_000, 0..40_000, 0..40_000], x in 50..2400, y in 50..2400) {
        let resolution = Resolution::new(f64::from(x), f64::from(y)).unwrap();
        let [left, top, right, bottom] = edges.map(f64::from);
        let rect = Rect::new(left, top, right, bottom).normalized();
        let built = AnnotationBuilder::redaction(Bounds::from_pixels(rect, resolution)).build().unwrap();
        prop_assert_eq!(first(&parse(&utf8(built.write()))).kind.bounds_in_pixels(resolution), Some(rect));
    }

    #[test]
    fn any_text_comes_back(text in proptest::collection::vec(any::<char>(), 0..20)) {
        let text = String::from_iter(text);
        let built = AnnotationBuilder::text_box(Bounds::default(), &text).build().unwrap();
        prop_assert_eq!(first(&parse(&utf8(built.write()))).text, text);
    }

    #[test]
    fn one_splinter_costs_at_most_one_mark_and_never_in_silence(first in 0..20usize, at: Index, cut in 0..2usize, splinter in select(SPLINTERS)) {
        static TYPES: std::sync::LazyLock<Vec<Annotation>> = std::sync::LazyLock::new(every_type);
        let mut xml = utf8(Document::list(TYPES[first..first + 3].to_vec()).write());
        let at = at.index(xml.len());
        xml.replace_range(at..at + cut, splinter);
        let document = parse(&xml);
        let read = document.annotations().count();
        prop_assert!(read == 3 || (read == 2 && document.unreadable().count() > 0), "{xml}");
        prop_assert!(document.validate().len() >= document.unreadable().count());
        let reread = parse(&utf8(document.write()));
        prop_assert_eq!(reread.entries(), document.entries(), "{}", xml);
    }

    #[cfg(feature = "arbitrary")]
    #[test]
    fn arbitrary_documents_come_back(bytes in proptest::collection::vec(any::<u8>(), 0..2000)) {
        let document: Document = arbitrary::Unstructured::new(&bytes).arbitrary().unwrap();
        prop_assert_eq!(parse(&utf8(document.write())), document);
    }
}
