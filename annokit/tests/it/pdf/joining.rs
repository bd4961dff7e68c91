//! PDFs as the parts of a document.

use annokit::OpenOptions;

use super::*;
use crate::support::{codes, stamp, tiff};

fn part(words: &str) -> Vec<u8> {
    let catalog = "/Outlines 5 0 R/AcroForm<</Fields[7 0 R]>>/OCProperties<</OCGs[9 0 R]/D<</OFF[9 0 R]>>>>\
                   /Names<</Dests<</Names[(top)[3 0 R/Fit]]>>/EmbeddedFiles<</Names[(a.txt)<</EF<</F 8 0 R>>>>]>>>>\
                   /StructTreeRoot<<>>/PageLabels<</Nums[0<</S/r>>]>>";
    let more = [
        "<</First 6 0 R/Last 6 0 R>>".into(),
        format!("<</Parent 5 0 R/Title({words})/Dest(top)>>"),
        format!("<</Subtype/Widget/Rect[0 0 9 9]/P 3 0 R/FT/Tx/T(name)/V({words} value)>>"),
        stream("", &format!("{words} attached")),
        "<</Type/OCG/Name(layer)>>".into(),
    ];
    one_page(catalog, "/Rotate 90/Annots[7 0 R]", &line(70, &format!("{words} text")), &more)
}

#[test]
fn joined_pdfs_keep_their_text_and_what_their_catalogs_hold() {
    let folder = tempfile::tempdir().unwrap();
    let paths = [("a.pdf", part("first")), ("b.tif", tiff(1)), ("c.pdf", part("third"))].map(
        |(name, bytes)| {
            let path = folder.path().join(name);
            std::fs::write(&path, bytes).unwrap();
            path
        },
    );
    let mut document = Document::open_parts(&paths, &OpenOptions::new()).unwrap();
    document.add_mark(2, stamp("scan")).unwrap();
    document.add_mark(3, stamp("PAID")).unwrap();
    let (joined, report) = to_pdf(&document);
    assert_eq!(codes(&report), ["pdf-join-lost", "pdf-join-lost", "pdf-fields-renamed"]);
    for kept in [
        "first text",
        "third text",
        "first value",
        "third value",
        "first attached",
        "third attached",
    ] {
        assert!(holds(&joined, kept), "{kept}");
    }
    let reopened = open(&*joined);
    for number in 1..=3 {
        assert_eq!(reopened.page(number).unwrap().0, document.page(number).unwrap().0);
    }

    let parsed = Pdf::parse(joined).unwrap();
    let catalog = parsed.catalog();
    let second = catalog.dict("Outlines").unwrap().dict("First").unwrap().dict("Next").unwrap();
    assert_eq!(
        (second.text("Title").unwrap(), second.text("Dest").unwrap()),
        ("third".into(), "top-1".into())
    );
    assert_eq!(catalog.dict("OCProperties").unwrap().dict("D").unwrap().dicts("OFF").count(), 2);
    let fields = catalog.dict("AcroForm").unwrap().dicts("Fields");
    assert_eq!(fields.filter_map(|field| field.text("T")).collect::<Vec<_>>(), ["name", "page3"]);

    document.add_mark(1, Mark::new(Kind::Redaction, points(60.0, 5.0, 90.0, 150.0))).unwrap();
    let redacted = to_pdf(&document).0;
    assert!(!holds(&redacted, "first text") && holds(&redacted, "third text"));
    assert!(refusal(&document, &options().pdfa(true)).message().contains("not PDF/A"));
}
