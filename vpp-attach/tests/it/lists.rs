use vpp_attach::{
    Attachments, AttachmentsBuilder, ByteOrder, ErrorKind, Flag, Guid, ItemKind, Levels, Point,
    Rect,
};

use crate::*;

#[test]
fn the_builder_gives_the_specifications_example() {
    let expected = [
        ints(&[33825, 80, 1]),
        vec![0x40, 0x86, 0x4F, 0x5A, 0xB2, 0xF5, 0xD1, 0x11],
        vec![0xB6, 0x11, 0x00, 0xAA, 0x00, 0xC0, 0xD2, 0xAA],
        ints(&[48, 10, 10, -1, -1, 20, 20, -1, -1, 30, 30, -1, -1]),
    ];
    let points = [10, 20, 30].map(|at| Flag::new(Point::new(at, at)));
    let built = points.into_iter().fold(AttachmentsBuilder::new(), AttachmentsBuilder::flag);
    let written = built.build().unwrap().write().unwrap();
    assert_eq!((written.len(), written), (80, expected.concat()));
}

#[test]
fn every_kind_of_item_is_read_and_built() {
    let bits = |gamma: f32| gamma.to_bits() as i32;
    let overall = [1, 2, bits(0.5)];
    let brightness = [3, 4, 5];
    let contrast = [6, 7, 8];
    let gamma = [1.25, 1.5, 1.75].map(bits);
    let mode = vec![0xAB; 68];
    let interval = 40;
    let display = [ints(&[overall, brightness, contrast, gamma].concat()), mode, ints(&[interval])];
    let bytes = list(&[
        flags(&[1, 2, -1, -1, 3, 4, 0, -1]),
        rectangles(&[5, 6, 15, 26]),
        polygon(&[0, 0, 9, 1, 4, 7]),
        settings(&display.concat()),
        item(guid(1, 2, 3, 4), b"odd"),
    ]);
    let parsed = Attachments::parse(&bytes).unwrap();
    let points = [Flag::new(Point::new(1, 2)), Flag::on_frame(Point::new(3, 4), 0)];
    let vertices = [Point::new(0, 0), Point::new(9, 1), Point::new(4, 7)];
    let display = parsed.settings().unwrap();
    let own = Guid::from_u128(1 << 96 | 2 << 80 | 3 << 64 | 4);
    assert!(parsed.flags().eq(points) && parsed.polygon().eq(vertices));
    assert!(parsed.flags().map(Flag::frame).eq([None, Some(0)]));
    assert!(parsed.rectangles().eq([Rect::new(5, 6, 15, 26)]));
    assert_eq!(display.overall, Levels { brightness: 1, contrast: 2, gamma: 0.5 });
    assert_eq!(display.channels[1], Levels { brightness: 4, contrast: 7, gamma: 1.5 });
    assert_eq!((display.mode, display.interval), ([0xAB; 68], 40));
    assert_eq!(parsed.item(own).unwrap().data().as_ptr_range().end, bytes.as_ptr_range().end);
    assert_eq!(places(&parsed.validate()), [("vpp-unknown-item", 284)]);

    let built = AttachmentsBuilder::new().item(own, b"odd").settings(display).polygon(vertices);
    let built = built.rectangle(Rect::new(15, 26, 5, 6)).flag(points[0]).flag(points[1]);
    assert_eq!(built.build().unwrap().write().unwrap(), bytes);
}

#[test]
fn the_last_duplicate_wins_and_an_edit_drops_the_rest() {
    let first = flags(&[1, 1, -1, -1]);
    let region = rectangles(&[0, 0, 1, 1]);
    let shape = polygon(&[0, 0, 9, 1, 4, 7]);
    let bytes = list(&[first, region.clone(), flags(&[2, 2, -1, -1]), shape.clone()]);
    let mut parsed = Attachments::parse(&bytes).unwrap();
    assert!(parsed.flags().eq([Flag::new(Point::new(2, 2))]) && parsed.is_complete());
    assert_eq!(places(&parsed.validate()), [("vpp-duplicate-item", 12)]);
    assert_eq!(parsed.write().unwrap(), bytes);

    parsed.set_flags([Flag::on_frame(Point::new(3, 3), 7)]);
    assert_eq!(parsed.write().unwrap(), list(&[region, flags(&[3, 3, 7, -1]), shape]));
}

#[test]
fn big_endian_numbers_and_textual_guids_read_the_same() {
    let big = |numbers: &[i32]| numbers.iter().flat_map(|n| n.to_be_bytes()).collect::<Vec<_>>();
    let textual = 0x5A4F8640_F5B2_11D1_B611_00AA00C0D2AA_u128.to_be_bytes().to_vec();
    let bytes = [big(&[33825, 48, 1]), textual, big(&[16, 300, 2, 5, -1])].concat();
    let mut parsed = Attachments::parse(&bytes).unwrap();
    assert_eq!(parsed.byte_order(), ByteOrder::BigEndian);
    assert!(parsed.flags().eq([Flag::on_frame(Point::new(300, 2), 5)]));
    assert_eq!(places(&parsed.validate()), [("vpp-guid-order", 12)]);
    assert_eq!(parsed.write().unwrap(), bytes);

    parsed.set_rectangles([Rect::new(1, 2, 3, 4)]);
    assert!(parsed.write().unwrap().ends_with(&big(&[16, 1, 2, 3, 4])));
}

#[test]
fn what_v_plus_plus_cannot_hold_is_refused() {
    let new = AttachmentsBuilder::new;
    let triangle = [Point::new(0, 0); 3];
    let mut below = Flag::new(Point::new(0, 0));
    below.z = -2;
    for (builder, reason) in [
        (new().polygon(triangle).polygon(triangle), "one polygon, not 2"),
        (new().polygon([Point::new(0, 0)]), "at least 3 vertices"),
        (new().flag(below), "found -2"),
        (new().item(ItemKind::Flags.guid(), b""), "own GUID"),
    ] {
        let error = builder.build().unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidArgument && error.message().contains(reason),
            "{error}"
        );
    }
    assert!(Attachments::default().set_item(ItemKind::Polygon.guid(), &[0; 9]).is_err());
    assert_eq!(Attachments::default().write().unwrap(), list(&[]));
}

#[cfg(feature = "serde")]
#[test]
fn json_has_the_bytes_and_their_meaning() {
    let bytes = list(&[rectangles(&[1, 2, 3, 255])]);
    let json = serde_json::to_value(Attachments::parse(&bytes).unwrap()).unwrap();
    assert_eq!(json["items"][0]["guid"], "{7FF2F720-F895-11D1-B611-00AA00C0D2AA}");
    assert_eq!(json["items"][0]["data"], "010000000200000003000000ff000000");
    assert_eq!(json["rectangles"], serde_json::json!([[1, 2, 3, 255]]));
}
