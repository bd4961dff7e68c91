use oian::{
    Annotations, AnnotationsBuilder, Bitmap, BlockName, CodePage, ErrorKind, Hyperlink, IntWidth,
    Limits, MarkBuilder, MarkKind, Orientation, PixelFormat, Point, Rect, Resolution,
};

use crate::fixture::*;

const BOUNDS: Rect = Rect::new(10, 20, 110, 70);
const TRIANGLE: [Point; 3] = [Point::new(30, 90), Point::new(10, 20), Point::new(70, 40)];

fn typed(text: &str) -> MarkBuilder<'static> {
    MarkBuilder::typed_text(BOUNDS, text, Resolution::new(100.0, 200.0).expect("a resolution"))
}

#[test]
fn a_built_mark_has_the_specified_bytes() {
    let built = AnnotationsBuilder::new().mark(typed("Paid").build().unwrap()).build().unwrap();
    let expected = [
        longs(&[0, 1]),
        named(2, "OiGroup", b"[Untitled]\0"),
        named(2, "OiIndex", &padded(b"1", 10)),
        Raw::of_kind(7).mark(0, &[text_block(4, b"Paid\0")]),
    ];
    assert_eq!(built.write().unwrap(), expected.concat());
}

#[test]
fn every_kind_is_valid_in_both_forms() {
    let image = Bitmap::from_data(1, 2, PixelFormat::Rgb8, vec![1, 2, 3, 4, 5, 6]).unwrap();
    let dpi = Resolution::ASSUMED;
    let marks = [
        MarkBuilder::embedded_image(BOUNDS, &image).orientation(Orientation::MirrorRotate90),
        MarkBuilder::image_reference(BOUNDS, "1:logo.bmp"),
        MarkBuilder::line(TRIANGLE[0], TRIANGLE[1]),
        MarkBuilder::freehand(&TRIANGLE),
        MarkBuilder::hollow_rectangle(BOUNDS).hyperlink(Hyperlink::to_page(2)),
        MarkBuilder::highlight(BOUNDS).created(1_000_000_000).modified(1_000_000_001),
        typed("typed").text_orientation(2700),
        MarkBuilder::text_from_file(BOUNDS, "file", dpi),
        MarkBuilder::stamp(BOUNDS, "stamp", dpi),
        MarkBuilder::note(BOUNDS, "note", dpi).author("Zoë 😀").group("Review"),
        MarkBuilder::form(BOUNDS, "form.tif").transparent(false),
        MarkBuilder::ocr_region(BOUNDS, 1, dpi),
        MarkBuilder::hollow_polygon(&TRIANGLE),
        MarkBuilder::filled_polygon(&TRIANGLE),
    ];
    for width in [IntWidth::Bits32, IntWidth::Bits16] {
        let built = marks.iter().map(|mark| mark.clone().build().unwrap());
        let page = built.fold(AnnotationsBuilder::new().int_width(width), AnnotationsBuilder::mark);
        let bytes = page.build().unwrap().write().unwrap();
        let parsed = Annotations::parse(&bytes).unwrap();
        assert_eq!(parsed.validate(), []);
        let marks = parsed.marks();
        assert!(marks.iter().map(|mark| mark.kind().number()).eq((1..=10).chain(12..=15)));
        assert!(marks.iter().map(|mark| mark.index().unwrap()).eq(0..14));
        assert_eq!(marks[0].image(&Limits::default()).unwrap().unwrap(), image);
        assert_eq!(marks[0].rotation().unwrap().unwrap().code, 6);
        assert_eq!(marks[3].points().unwrap().unwrap(), TRIANGLE);
        assert_eq!(marks[3].attributes.bounds, Rect::new(10, 20, 70, 90));
        assert_eq!(marks[4].hyperlink().unwrap().unwrap().page(), Some(2));
        assert_eq!(marks[6].text().unwrap().unwrap().orientation, 2700);
        assert_eq!([marks[9].author().unwrap(), marks[9].group().unwrap()], ["Zoë 😀", "Review"]);
    }
}

#[test]
fn an_added_mark_gets_the_defaults_and_an_unused_index() {
    let defaults = |next: &[u8]| [named(2, "Vendor", b"v"), named(2, "OiIndex", next)].concat();
    let old = Raw { visible: -1, ..RECTANGLE }.mark(5, &[]);
    let bytes = [longs(&[0x0003_0004, 1]), defaults(b"2\0"), old.clone()].concat();
    let mut parsed = Annotations::parse(&bytes).unwrap();
    assert_eq!(parsed.add(typed("A").build().unwrap()), Ok(6));
    let new = Raw::of_kind(7).mark(6, &[text_block(1, b"A\0"), block("Vendor", b"v")]);
    let expected = [longs(&[0x0003_0004, 1]), defaults(&padded(b"7", 10)), old, new];
    assert_eq!(parsed.write().unwrap(), expected.concat());

    parsed.marks_mut().clear();
    assert_eq!(parsed.add(typed("B").build().unwrap()), Ok(7));
}

#[test]
fn the_charset_is_chosen_to_hold_the_text() {
    let texts = [
        ("Grüße €", 0),
        ("Łódź", 238),
        ("Да", 204),
        ("Ναι", 161),
        ("כן", 177),
        ("はい", 128),
        ("승인", 129),
        ("批准这", 134),
    ];
    for (text, charset) in texts {
        let mark = typed(text).build().unwrap();
        assert_eq!(
            (mark.attributes.font.charset, &*mark.text().unwrap().unwrap().plain),
            (charset, text)
        );
    }
    let asked = typed("承").code_page(CodePage::new(950).unwrap()).build().unwrap();
    assert_eq!(asked.attributes.font.charset, 136);
}

#[test]
fn a_new_charset_carries_the_other_strings_along() {
    let mark = typed("x").group("Да").build().unwrap().edit().text("はい").build().unwrap();
    assert_eq!((mark.code_page().number(), mark.group().unwrap()), (932, "Да".into()));
}

#[test]
fn text_that_no_code_page_holds_is_refused_or_reported() {
    let error = typed("Да 😀").build().unwrap_err();
    assert!(error.message().ends_with("the nearest, 1251, lacks '😀' (U+1F600)"), "{error}");
    let (mark, loss) = typed("Да 😀\0!").build_lossy().unwrap();
    assert_eq!(mark.text().unwrap().unwrap().plain, "Да ??!");
    assert_eq!(loss.unwrap().code(), "wang-text-substituted");
    assert_eq!(typed("fine").build_lossy().unwrap().1, None);
    // Shift-JIS would take the yen sign and give back a backslash.
    assert!(typed("ｱ¥").build().is_err());
}

#[test]
fn what_the_format_cannot_hold_is_refused() {
    let stamp = |len| MarkBuilder::stamp(BOUNDS, "x".repeat(len), Resolution::ASSUMED);
    assert!(stamp(255).build().is_ok());
    for (builder, reason) in [
        (stamp(256), "holds 255"),
        (typed(&"x".repeat(65_536)), "holds 65535"),
        (typed(&"あ".repeat(16_384)), "holds 32767"),
        (typed("").text_orientation(450), "found 450"),
        (typed("").font("x".repeat(32), 10.0), "31 bytes"),
        (typed("").font("Arial", f64::NAN), "font size"),
        (typed("").created(-1), "1970"),
        (typed("").points(&TRIANGLE), "has no points"),
        (MarkBuilder::filled_polygon(&TRIANGLE[..2]), "at least 3"),
        (MarkBuilder::line(Point::new(i32::MIN, 0), Point::new(1, 0)), "32 bits"),
        (MarkBuilder::form(BOUNDS, ""), "needs a file name"),
        (MarkBuilder::new(MarkKind::EmbeddedImage, BOUNDS), "needs pixels"),
    ] {
        let error = builder.build().unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidArgument && error.message().contains(reason),
            "{error}"
        );
    }
}

#[test]
fn a_refused_mark_changes_nothing() {
    let form = MarkBuilder::form(BOUNDS, "f.tif").build().unwrap();
    let page = AnnotationsBuilder::new().int_width(IntWidth::Bits16);
    let mut page = page.default_block(BlockName::GROUP, b"G\0").mark(form.clone()).build().unwrap();
    let before = page.clone();
    let long = MarkBuilder::line(Point::new(0, 0), Point::new(40_000, 0)).build().unwrap();
    assert!(page.add(form).unwrap_err().message().contains("one form"));
    assert!(page.add(long.clone()).unwrap_err().message().contains("16 bits"));
    assert_eq!((&page, page.marks()[0].group().unwrap()), (&before, "G".into()));

    page.marks_mut().push(long);
    assert_eq!(page.write().unwrap_err().location().mark, Some(2));
}

#[test]
fn a_raw_block_replaces_a_string_that_was_set_before() {
    let stored = typed("raw").build().unwrap().block(BlockName::TEXT).unwrap().to_vec();
    let mark = typed("earlier").block(BlockName::TEXT, stored).build().unwrap();
    assert_eq!(mark.text().unwrap().unwrap().plain, "raw");
}

#[test]
fn a_moved_mark_takes_its_points_along() {
    let mut line = MarkBuilder::line(Point::new(10, 40), Point::new(30, 20)).build().unwrap();
    let blocks = line.blocks().to_vec();
    line.translate(5, -15).unwrap();
    assert!(line.translate(i32::MAX, 0).is_err());
    assert_eq!(line.points().unwrap().unwrap(), [Point::new(15, 25), Point::new(35, 5)]);
    assert_eq!(line.blocks(), blocks);
}
