//! Nothing of a redacted page stays.

use super::*;
use crate::support::{codes, counts};

/// Two pages that share one dictionary of resources. Every place that can repeat the first says SECRET.
fn tangled() -> Vec<u8> {
    let image = "/Subtype/Image/Width 6/Height 1/ColorSpace/DeviceGray/BitsPerComponent 8";
    let first = format!(
        "/Span/P1 BDC {} EMC /Text Do q 9 0 0 9 180 0 cm /Scan Do Q 3 Tr {}",
        line(70, "SECRET text"),
        line(10, "SECRET recognised")
    );
    file(&[
        "<</Type/Catalog/Pages 2 0 R/StructTreeRoot 12 0 R/Metadata 25 0 R/PieceInfo<</Index(SECRET)>>\
           /AcroForm<</Fields[16 0 R 19 0 R]/DR 7 0 R/XFA(SECRET)>>>>"
            .into(),
        "<</Type/Pages/Count 2/Kids[3 0 R 4 0 R]/MediaBox[0 0 200 100]/Resources 7 0 R>>".into(),
        "<</Type/Page/Parent 2 0 R/Contents 5 0 R/Thumb 11 0 R/PieceInfo<</A(SECRET)>>\
           /Annots[17 0 R 19 0 R 21 0 R 22 0 R 23 0 R 24 0 R]>>"
            .into(),
        "<</Type/Page/Parent 2 0 R/Contents 6 0 R/Annots[18 0 R]>>".into(),
        stream("", &first),
        stream("", &(line(70, "second page") + "/Kept Do")),
        format!(
            "<<{FONT}/XObject<</Text 8 0 R/Scan 9 0 R/Kept 10 0 R>>/Properties<</P1<</ActualText(SECRET)>>>>>>"
        ),
        form("/Resources 7 0 R", &line(40, "SECRET form")),
        stream(image, "SECRET"),
        form("/Resources 7 0 R", &line(40, "second form")),
        stream(image, "SECRET"),
        "<</Type/StructTreeRoot/K 13 0 R/ParentTree<</Nums[0[14 0 R]1[15 0 R]]>>>>".into(),
        "<</S/Sect/P 12 0 R/Alt(SECRET and more)/K[14 0 R 15 0 R]>>".into(),
        "<</S/P/P 13 0 R/Pg 3 0 R/K 0/ActualText(SECRET)>>".into(),
        "<</S/P/P 13 0 R/Pg 4 0 R/K 0/ActualText(second tag)>>".into(),
        "<</T(number)/FT/Tx/V(SECRET)/Kids[17 0 R 18 0 R]>>".into(),
        "<</Subtype/Widget/Parent 16 0 R/Rect[100 66 190 84]/AP<</N 20 0 R>>>>".into(),
        "<</Subtype/Widget/Parent 16 0 R/Rect[100 66 190 84]/AP<</N 20 0 R>>>>".into(),
        "<</Subtype/Widget/T(other)/FT/Tx/V(clear field)/Rect[100 0 150 20]>>".into(),
        form("/Resources 7 0 R", &line(40, "SECRET value")),
        "<</Subtype/Highlight/Rect[10 66 60 84]/Contents(SECRET quoted)/Subj(SECRET)>>".into(),
        "<</Subtype/Text/Rect[170 0 190 20]/IRT 21 0 R/Contents(SECRET answered)>>".into(),
        "<</Subtype/Link/Rect[10 66 60 84]/A<</S/URI/URI(mailto:SECRET)>>>>".into(),
        "<</Subtype/Text/Rect[0 0 20 20]/Contents(clear note)>>".into(),
        stream("", "<dc:title>SECRET</dc:title>"),
        stream("", "SECRET that nothing refers to"),
    ])
}

#[test]
fn nothing_of_the_page_stays_and_all_of_the_others_does() {
    // With an earlier revision.
    let original =
        to_pdf(&with_marks(&tangled(), [Mark::new(Kind::Highlight, points(0.0, 90.0, 9.0, 99.0))]))
            .0;
    for options in [options(), options().burn(true)] {
        let (redacted, report) =
            convert(&with_marks(&original, [redaction()]), OutputFormat::Pdf, &options);
        assert!(!holds(&redacted, "SECRET"), "{}", String::from_utf8_lossy(&redacted));
        for kept in ["second page", "second form", "second tag", "clear field", "clear note"] {
            assert!(holds(&redacted, kept), "{kept}");
        }
        for code in ["pdf-page-now-picture", "pdf-removed-under-redaction", "pdf-xfa-removed"] {
            assert!(codes(&report).contains(&code), "{code}");
        }
        assert!(!codes(&report).contains(&"pdf-content-shared"));

        let parsed = Pdf::parse(redacted).unwrap();
        let page = parsed.page(0).unwrap();
        let [image] = page.images()[..] else { panic!("expected one picture") };
        assert_eq!((image.number("Width"), image.number("Height")), (Some(833.0), Some(417.0)));
        let dpi = annokit::Resolution::new(72.0, 72.0).unwrap();
        let pixels = page.drawable(&[]).unwrap().draw(dpi).unwrap().bitmap;
        let is_black = |x, y| pixels.rgba(x, y) == Some([0, 0, 0, 255]);
        assert!((6..149).all(|x| (16..34).all(|y| is_black(x, y))));
        assert!(
            (10..80).any(|x| pixels.rgba(x, 56).unwrap()[0] < 200),
            "the rest is still there to read"
        );
    }
}

#[test]
fn a_page_that_is_left_out_leaves_nothing_either() {
    let (second, _) = convert(&open(tangled()), OutputFormat::Pdf, &options().page(2));
    assert_eq!(open(&*second).page_count(), 1);
    assert!(holds(&second, "second form"));
    for gone in ["SECRET text", "SECRET form", "SECRET quoted", "clear field", "ActualText(SECRET"]
    {
        assert!(!holds(&second, gone), "{gone}");
    }
}

#[test]
fn a_pending_redact_is_applied_once() {
    let pending = "<</Subtype/Redact/Rect[5 65 150 85]/Contents(SECRET why)>>".into();
    let original = one_page("", "/Annots[5 0 R]", &line(70, "SECRET"), &[pending]);
    assert!(refusal(&open(&*original), &options().strip(true)).message().contains("would show"));
    let (redacted, report) = to_pdf(&open(original));
    assert!(!holds(&redacted, "SECRET") && !holds(&redacted, "/Redact"));
    assert_eq!(counts(&report), [1, 1, 0, 0]);
    assert_eq!(marks_of(&redacted)[0].kind, Kind::Redaction);
    assert!(to_pdf(&open(&*redacted)).0 == redacted);
    let stripped = convert(&open(redacted), OutputFormat::Pdf, &options().strip(true)).0;
    assert_eq!(marks_of(&stripped), []);
}

#[test]
fn one_of_our_redactions_on_a_page_of_text_is_still_to_be_applied() {
    let pasted =
        "<</Subtype/Square/Rect[5 65 150 85]/IC[0 0 0]/Annokit<</Kind/redaction>>/AP<</N 6 0 R>>>>";
    let appearance = stream("/Subtype/Form/BBox[5 65 150 85]", "1 0 0 -1 0 100 cm");
    let original =
        one_page("", "/Annots[5 0 R]", &line(70, "SECRET"), &[pasted.into(), appearance]);
    assert!(!holds(&to_pdf(&open(original)).0, "SECRET"));
}

#[test]
fn one_of_our_redactions_that_a_viewer_has_moved_is_applied_in_its_new_place() {
    let mut pdf = to_pdf(&crate::support::marked([crate::support::redaction()])).0;
    assert!(to_pdf(&open(&*pdf)).0 == pdf);
    let old = b"/Rect[72 43.2 216 72]";
    let at = pdf.windows(old.len()).position(|window| window == old).unwrap();
    pdf[at..at + old.len()].copy_from_slice(b"/Rect[72 13.2 216 42]");
    assert!(refusal(&open(&*pdf), &options().strip(true)).message().contains("would show"));
    let pixels = open(to_pdf(&open(pdf)).0).pixels(1).unwrap().0;
    assert!((210..590).all(|x| pixels.rgba(x, 530) == Some([0, 0, 0, 255])));
}

#[test]
fn a_scan_keeps_its_own_pixels() {
    let scan = to_pdf(&crate::support::marked([])).0;
    let (redacted, report) = to_pdf(&with_marks(&scan, [crate::support::redaction()]));
    assert_eq!(codes(&report), [""; 0]);
    let as_png = |document: &Document| convert(document, OutputFormat::Png, &options()).0;
    let bare = convert(&open(redacted), OutputFormat::Pdf, &options().strip(true)).0;
    assert!(as_png(&open(bare)) == as_png(&crate::support::marked([crate::support::redaction()])));
}

#[test]
fn a_page_that_cannot_be_drawn_faithfully_fails_the_document() {
    let font = "/Resources<</Font<</F<</Type/Font/Subtype/TrueType/BaseFont/Rare>>>>>>";
    let image = |entries: &str, data| {
        let entries = format!(
            "/Subtype/Image/Width 9/Height 9/ColorSpace/DeviceGray/BitsPerComponent 8{entries}"
        );
        one_page(
            "",
            "/Resources<</XObject<</I 5 0 R>>>>",
            "99 0 0 99 0 0 cm /I Do",
            &[stream(&entries, data)],
        )
    };
    for (original, why) in [
        (one_page("", font, &line(70, "text"), &[]), "the font Rare"),
        (one_page("", "", "/Gone Do", &[]), "Gone is missing"),
        (one_page("", "", "(never closed", &[]), "cannot be read"),
        (image("/Filter/JPXDecode", "junk"), "cannot be decoded"),
        (image("", "short"), "breaks off"),
        (image("/Width 0", "none"), "cannot be read"),
        (image("/ColorSpace/Unknown", &"x".repeat(81)), "cannot be read"),
    ] {
        let error = refusal(&with_marks(&original, [redaction()]), &options());
        assert!(error.message().contains(why), "{error}");
        assert_eq!(error.location().page, Some(1));
        assert_eq!(
            codes(&convert(&open(original), OutputFormat::Png, &options()).1),
            ["pdf-page-unfaithful"]
        );
    }
    // Recognised text is never seen, so its font does not matter.
    to_pdf(&with_marks(
        &one_page("", font, &format!("3 Tr {}", line(70, "text")), &[]),
        [redaction()],
    ));
}

#[test]
fn what_cannot_be_removed_is_named() {
    let original = file(&[
        "<</Type/Catalog/Pages 2 0 R/Outlines 6 0 R/AcroForm<</Fields[<</T(s)/V<</ByteRange[0 1 2 3]>>>>]>>\
           /Names<</EmbeddedFiles<</Names[(a)8 0 R]>>>>>>".into(),
        format!("<</Type/Pages/Count 2/Kids[3 0 R 4 0 R]/MediaBox[0 0 200 100]/Resources<<{FONT}>>>>"),
        "<</Type/Page/Parent 2 0 R/Contents 5 0 R>>".into(),
        "<</Type/Page/Parent 2 0 R/Contents 5 0 R/CropBox[0 0 200 50]>>".into(),
        stream("", &line(70, "Jane Roe")),
        "<</First 7 0 R/Last 7 0 R>>".into(),
        "<</Parent 6 0 R/Title(About JANE)>>".into(),
        "<</EF<</F 9 0 R>>>>".into(),
        stream("", "attached"),
    ]);
    assert_eq!(
        codes(&to_pdf(&with_marks(&original, [redaction()])).1),
        [
            "pdf-page-now-picture",
            "pdf-content-shared",
            "pdf-attachment-not-redacted",
            "pdf-covered-word-elsewhere",
            "pdf-signature-broken"
        ]
    );
}
