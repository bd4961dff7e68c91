use oian::{
    Annotations, BlockName, Color, IntWidth, MarkKind, Orientation, Point, Rect, Resolution,
};

use crate::fixture::*;

#[test]
fn attributes_are_typed_and_their_spelling_is_kept() {
    let raw = Raw {
        color1: [0x11, 0x22, 0x33, 0x44],
        face: b"Arial\0junk",
        time: 1_400_000_000,
        visible: -1,
        reserved: [1_400_000_060, 0],
        ..RECTANGLE
    };
    let bytes = page(&[raw.mark(4, &[block("OiOwnNm", b"\x16\x04o\0\0\0\xFD\xFD\xFF")])]);
    let parsed = Annotations::parse(&bytes).unwrap();
    let mark = &parsed.marks()[0];
    assert_eq!((mark.kind(), mark.attributes.visible), (MarkKind::FilledRectangle, true));
    assert_eq!(mark.attributes.color1, Color::rgb(0x33, 0x22, 0x11));
    assert_eq!((mark.created(), mark.modified()), (Some(1_400_000_000), Some(1_400_000_060)));
    assert_eq!((mark.author().unwrap(), mark.font_name()), ("Жo".into(), "Arial".into()));
    assert_eq!((mark.index(), mark.group().unwrap()), (Some(4), "[Untitled]".into()));
    assert_eq!(parsed.write().unwrap(), bytes);
}

#[test]
fn both_16_bit_layouts_are_read() {
    let note = 10;
    let height = -14;
    let weight = 700;
    let visible = -1;
    let time = 800_000_000;
    for (bounds, reserved) in
        [(longs(&[-1, 2, 3, 4]), vec![0; 4]), (shorts(&[-1, 2, 3, 4]), vec![])]
    {
        let colors_and_flags = vec![0; 18];
        let font = [shorts(&[height, 0, 0, 0, weight]), vec![0; 8], padded(b"Helv", 32)].concat();
        let tail =
            [longs(&[0, time]), shorts(&[visible]), longs(&[0x0F_F83F]), vec![0; 40]].concat();
        let attributes = [shorts(&[note]), bounds, colors_and_flags, font, tail].concat();
        assert!([140, 132].contains(&attributes.len()));
        let text = [shorts(&[900, 1000, 720, 2]), b"Hi\0".to_vec()].concat();
        let header = [b"OiAnText".to_vec(), longs(&[text.len() as i32]), reserved].concat();
        let bytes = [longs(&[0, 0]), entry(5, &attributes), entry(6, &header), text].concat();

        let parsed = Annotations::parse(&bytes).unwrap();
        assert_eq!((parsed.int_width(), parsed.is_complete()), (IntWidth::Bits16, true));
        let mark = &parsed.marks()[0];
        assert_eq!(
            (mark.attributes.bounds, mark.created()),
            (Rect::new(-1, 2, 3, 4), Some(800_000_000))
        );
        let text = mark.text().unwrap().unwrap();
        assert_eq!((&*text.plain, text.orientation), ("Hi", 900));
        assert_eq!(
            (mark.font_size(Resolution::ASSUMED), mark.attributes.font.is_bold()),
            (14.0, true)
        );
        assert_eq!(parsed.write().unwrap(), bytes);
    }
}

#[test]
fn points_are_on_the_page_and_spare_room_is_ignored() {
    let capacity = 3;
    let used = 2;
    let stored = block("OiAnoDat", &longs(&[capacity, used, 0, 50, 100, 0, 77, 77]));
    let bytes = page(&[Raw::of_kind(4).mark(0, &[stored]), Raw::of_kind(3).mark(1, &[])]);
    let parsed = Annotations::parse(&bytes).unwrap();
    let points = |n: usize| parsed.marks()[n].points().unwrap().unwrap();
    assert_eq!(points(0), [Point::new(10, 70), Point::new(110, 20)]);
    assert_eq!(points(1), [Point::new(10, 20), Point::new(110, 70)]);
}

#[test]
fn rotation_codes_name_orientations() {
    use Orientation::*;
    let turned = [Upright, Upright, Rotate90, Rotate180, Rotate270];
    let mirrored = [Mirror, MirrorRotate90, MirrorRotate180, MirrorRotate270];
    let expected = turned.into_iter().chain(mirrored).map(Some).chain([None]);
    for (code, expected) in (0..).zip(expected) {
        let stored = block("OiAnoDat", &padded(&longs(&[code, 1000, 96, 72, 96, 72]), 56));
        let bytes = page(&[Raw::of_kind(2).mark(0, &[stored])]);
        let rotation = Annotations::parse(&bytes).unwrap().marks()[0].rotation().unwrap().unwrap();
        assert_eq!((rotation.orientation(), rotation.original_dpi), (expected, [96, 72]));
    }
}

#[test]
fn hyperlinks_are_read_however_their_strings_end() {
    for (counted, uncounted, on_empty) in
        [("", "", false), ("\0", "", true), ("", "\0", true), ("", "\0", false)]
    {
        let string = |text: &str| {
            let is_ended = on_empty || !text.is_empty();
            let counted = if is_ended { counted } else { "" };
            let uncounted = if is_ended { uncounted } else { "" };
            [
                longs(&[(text.len() + counted.len()) as i32]),
                [text, counted, uncounted].concat().into(),
            ]
            .concat()
        };
        let version = longs(&[1]);
        let flags = longs(&[3]);
        let stored = [version, string("a.tif"), string("12"), string(""), flags].concat();
        let bytes = page(&[RECTANGLE.mark(0, &[block("OiHypLnk", &stored)])]);
        let link = Annotations::parse(&bytes).unwrap().marks()[0].hyperlink().unwrap().unwrap();
        assert_eq!((&*link.link, link.page(), link.flags), ("a.tif", Some(12), 3));
    }
}

#[test]
fn the_unknown_and_the_misplaced_keep_their_place() {
    let strays = [block("Vendor", b"abc"), named(2, "Late", b"x"), entry(9, b"?")];
    let bytes =
        page(&[Raw::of_kind(99).mark(0, &strays), named(2, "Later", b""), RECTANGLE.mark(1, &[])]);
    let parsed = Annotations::parse(&bytes).unwrap();
    let mark = &parsed.marks()[0];
    assert_eq!((mark.kind(), mark.blocks().len()), (MarkKind::Unknown(99), 3));
    assert!(
        bytes.as_ptr_range().contains(&mark.block("Vendor".parse().unwrap()).unwrap().as_ptr())
    );
    assert_eq!(parsed.unknown_entries().collect::<Vec<_>>(), [(9, &b"?"[..])]);
    assert_eq!(parsed.defaults().count(), 3);
    assert_eq!(parsed.into_owned().write().unwrap(), bytes);
}

#[test]
fn editing_a_mark_changes_only_its_bytes() {
    let odd = Raw { visible: -1, face: b"Arial\0junk", ..Raw::of_kind(7) };
    let with =
        |middle| page(&[odd.mark(0, &[text_block(4, b"one\0\0\0\0\0")]), middle, odd.mark(2, &[])]);
    let bytes = with(odd.mark(1, &[text_block(4, b"two\0\0\0\0\0"), block("Vendor", b"x")]));
    let mut parsed = Annotations::parse(&bytes).unwrap();
    let mark = &mut parsed.marks_mut()[1];
    *mark = mark.edit().text("a\nb").build().unwrap();
    mark.attributes.bounds.left = 11;
    mark.remove_block(BlockName(*b"Vendor\0\0"));
    let moved = Raw { bounds: [11, 20, 110, 70], ..odd };
    assert_eq!(parsed.write().unwrap(), with(moved.mark(1, &[text_block(4, b"a\r\nb\0")])));
}

#[cfg(feature = "serde")]
#[test]
fn json_has_the_bytes_and_their_meaning() {
    let bytes = page(&[Raw::of_kind(9).mark(0, &[text_block(2, b"OK\0")])]);
    let json = serde_json::to_value(Annotations::parse(&bytes).unwrap()).unwrap();
    assert_eq!(json["entries"][0]["default"]["data"], "39000000000000000000");
    let mark = &json["marks"][0];
    assert_eq!(mark["attributes"]["kind"], "stamp");
    assert_eq!(
        (&mark["blocks"][0]["name"], &mark["text"]["plain"]),
        (&"OiAnText".into(), &"OK".into())
    );
}
