//! Reading and validating files, sound and damaged.

use awg3::{
    Document, Encoding, ErrorKind, FileKind, Limit, Limits, PageLength, PageResolution, PageWidth,
    ParseOptions, Reader, Severity, ValidateOptions, detect,
};

use crate::fixture::*;

#[test]
fn every_field_and_every_spare_byte_is_kept() {
    let first = Fields {
        size: 80,
        total: 3,
        data_offset: 83,
        next_offset: 83 + 14 + 2,
        resolution: 0x20,
        width: 1,
        length: 1,
        ..PAGE
    };
    let frames = [frame(&WHITE_ROWS), frame(&WHITE_ROWS), frame(&[])].concat();
    let spare = |text: &str| text.as_bytes().to_vec();
    let file = [
        preamble(),
        first.bytes(),
        spare("gap"),
        frames,
        spare("pa"),
        numbered(2),
        end(3),
        spare("z"),
    ]
    .concat();
    let document = parse(&file).unwrap();
    let page = &document.pages()[0];
    let header = document.pages()[0].header();
    assert_eq!((header.total_headers, header.number, header.reserved.len()), (3, 1, 48));
    assert_eq!(
        (header.resolution, header.encoding, header.width, header.length),
        (PageResolution::Dpi200x100, Encoding::Mmr, PageWidth::B4, PageLength::B4)
    );
    assert_eq!(
        (page.gap(), page.padding(), document.trailer()),
        (&b"gap"[..], &b"pa"[..], &b"z"[..])
    );
    assert_eq!(page.frames().map(|frame| frame.length).collect::<Vec<_>>(), [1, 1, 0]);
    assert_eq!((page.width(), page.height(&Limits::default())), (Some(2048), Ok(16)));
    assert_eq!(document.end_header().unwrap().number, 3);
    assert_eq!(codes(&document.validate()), ["awg3-header-longer", "awg3-trailing-data"]);
}

#[test]
fn data_is_least_significant_bit_first() {
    // Horizontal mode 001, white 2 0111, black 3 10, then 1 for the rest of the row: 0010 1111 01, read backwards.
    let file = [PAGE.bytes(), frame(&[0b1111_0100]), frame(&[0b10]), frame(&[]), end(2)].concat();
    let document = parse(&file).unwrap();
    let (bitmap, _) = document.pages()[0].decode(&Limits::default()).unwrap();
    assert_eq!((bitmap.height(), bitmap.data()[0]), (1, 0b0011_1000));
    let (mmr, report) = document.pages()[0].to_mmr(&Limits::default()).unwrap();
    assert_eq!((&mmr[..2], report.height()), (&[0b0010_1111, 0b0100_0000][..], 1));
}

#[test]
fn the_first_header_is_found_behind_any_preamble() {
    let subject = |text: &[u8]| {
        let len = (text.len() as u32).to_be_bytes();
        [
            &LINHEADER[..],
            &[0x61, 0x80, 0x42, 0x84],
            &len,
            text,
            &[0x65, 0x80, 0x5F, 0x21, 1, 7, 0, 0, 0, 0],
        ]
        .concat()
    };
    let preambles = [
        Vec::new(),
        preamble(),
        subject(&PAGE.bytes()),
        subject(&[b'x'; 300_000]),
        [subject(&PAGE.bytes()), b"checksum".to_vec()].concat(),
        [&LINHEADER[..], b"\x61\xFFno BER"].concat(),
        b"G3 is only where this text starts, and no header".to_vec(),
    ];
    for preamble in preambles {
        let file = [preamble.clone(), numbered(1), end(2)].concat();
        assert_eq!(detect(&file), Some(FileKind::Awg3));
        assert!(parse(&file).unwrap().preamble() == preamble);
    }
}

#[test]
fn other_files_are_told_apart() {
    let ole = [&[0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1][..], &numbered(1)].concat();
    assert_eq!(detect(&ole), Some(FileKind::OleCompound));
    let error = parse(&ole).unwrap_err();
    assert!(error.kind() == ErrorKind::Unsupported && error.message().contains(".awd"));

    let too_far = [vec![0; 70_000], numbered(1)].concat();
    for other in [&b""[..], b"II*\0", &b"G3 fax notes\n".repeat(9), &too_far] {
        assert_eq!(detect(other), None);
        assert_eq!(parse(other).unwrap_err().kind(), ErrorKind::Malformed);
    }
}

#[test]
fn a_file_cut_anywhere_gives_what_is_there() {
    for next_offset in [0, 73] {
        let pages = [1, 2].map(|number| page(Fields { number, next_offset, ..PAGE })).concat();
        let file = [preamble(), pages, end(3)].concat();
        for len in 8..file.len() {
            let parsed = parse(&file[..len]);
            let (pages, warning) = match len.saturating_sub(16) {
                ..64 => {
                    assert_eq!(parsed.unwrap_err().kind(), ErrorKind::Truncated);
                    continue;
                }
                64..73 => (1, "awg3-page-cut"),
                73..137 => (1, "awg3-end-missing"),
                137..146 => (2, "awg3-page-cut"),
                _ => (2, "awg3-end-missing"),
            };
            let mut document = parsed.unwrap();
            assert_eq!(
                (document.pages().len(), codes(document.warnings())),
                (pages, vec![warning])
            );
            let findings = document.validate();
            assert!(
                findings.iter().any(|it| it.code() == warning && it.severity() == Severity::Error)
            );

            document.repair().unwrap();
            assert_eq!(parse(&document.write().unwrap()).unwrap(), document);
        }
    }
}

#[test]
fn offsets_that_point_backwards_or_outside_are_errors() {
    let second = Fields { number: 2, ..PAGE };
    let cases = [
        (
            Fields { data_offset: 0, ..second },
            "offset 97: the data offset 0 points back into the header",
        ),
        (
            Fields { data_offset: 999, ..second },
            "offset 97: the data offset 999 points outside the file",
        ),
        (
            Fields { next_offset: 10, ..second },
            "offset 101: the next-header offset 10 points backwards",
        ),
        (Fields { next_offset: -73i32 as u32, ..second }, "points backwards"),
        (Fields { next_offset: 70, ..second }, "points back into the page's frames"),
        (Fields { next_offset: 80, ..second }, "points past the next header"),
        (Fields { next_offset: 999, ..second }, "points outside the file"),
    ];
    for (header, expected) in cases {
        let error = parse(&[preamble(), numbered(1), page(header), end(3)].concat()).unwrap_err();
        assert_eq!((error.kind(), error.location().page), (ErrorKind::Malformed, Some(2)));
        assert!(error.to_string().ends_with(expected), "{error}");
    }
}

#[test]
fn a_damaged_page_costs_no_other() {
    for next_offset in [0, 73] {
        let first = page(Fields { next_offset, ..PAGE });
        let mut file = [preamble(), first, numbered(2), numbered(3), end(4)].concat();
        let frame_length = 16 + 64 + 2;
        let second_signature = 16 + 73;
        for (place, numbers, code) in [
            (frame_length, &[1, 2, 3][..], "awg3-frame-overrun"),
            (second_signature, &[1, 3], "awg3-header-lost"),
        ] {
            file[place] ^= 1;
            let document = parse(&file).unwrap();
            let found: Vec<_> = document.pages().iter().map(|page| page.header().number).collect();
            assert_eq!((&found[..], codes(document.warnings())), (numbers, vec![code]));
            file[place] ^= 1;
        }
    }
}

#[test]
fn each_broken_rule_has_its_code_and_place() {
    let cases = [
        (Fields { size: 32, data_offset: 32, ..PAGE }, "awg3-header-size", 2),
        (Fields { total: 1, ..PAGE }, "awg3-header-total", 4),
        (Fields { number: 0, ..PAGE }, "awg3-header-number", 6),
        (Fields { resolution: 6, ..PAGE }, "awg3-resolution", 16),
        (Fields { resolution: 1, ..PAGE }, "awg3-resolution-custom", 16),
        (Fields { encoding: 3, ..PAGE }, "awg3-encoding", 20),
        (Fields { width: 1728, ..PAGE }, "awg3-width", 24),
        (Fields { length: 3, ..PAGE }, "awg3-length", 28),
    ];
    for (header, code, field) in cases {
        let findings = parse(&[preamble(), page(header), end(2)].concat()).unwrap().validate();
        assert_eq!(codes(&findings), [code]);
        let place = findings[0].location();
        assert_eq!((place.page, place.offset), (Some(1), Some(16 + field)));
    }
    let with_data =
        |data: &[u8]| [preamble(), PAGE.bytes(), frame(data), frame(&[]), end(2)].concat();
    for (file, code) in [
        ([numbered(1), end(2)].concat(), "awg3-preamble-missing"),
        ([preamble(), end(1)].concat(), "awg3-no-pages"),
        ([preamble(), numbered(1), end(1)].concat(), "awg3-header-number"),
        (with_data(&[0]), "awg3-page-empty"),
        (with_data(&[0xFF, 0, 0xFF, 0xFF, 0xFF]), "fax-bad-code"),
    ] {
        assert_eq!(codes(&parse(&file).unwrap().validate()), [code]);
    }
}

#[test]
fn undefined_values_are_kept_and_named() {
    let file = [page(Fields { encoding: 8, resolution: 3, ..PAGE }), end(2)].concat();
    let mut document = parse(&file).unwrap();
    let page = document.page_mut(0).unwrap();
    assert_eq!((page.header().encoding, page.resolution()), (Encoding::Other(8), None));
    let error = page.decode(&Limits::default()).unwrap_err();
    assert!(error.kind() == ErrorKind::Unsupported && error.message().contains("encoding 8"));
    page.set_encoding(Encoding::Mmr);
    assert_eq!(page.height(&Limits::default()), Ok(8));
}

#[test]
fn limits_hold() {
    let file = [preamble(), numbered(1), numbered(2), end(3)].concat();
    for (limit, enough) in [(Limit::Pages, 2), (Limit::Size, 73)] {
        let mut options = ParseOptions::default();
        options.limits = Limits::default().with(limit, enough);
        assert!(Document::parse_with(&file, &options).is_ok());
        options.limits = Limits::default().with(limit, enough - 1);
        assert_eq!(Document::parse_with(&file, &options).unwrap_err().limit(), Some(limit));
    }
    let document = parse(&file).unwrap();
    let mut options = ValidateOptions::default();
    options.limits = Limits::default().with(Limit::Pixels, 1728);
    assert_eq!(codes(&document.validate_with(&options)), ["awg3-page-unchecked"; 2]);
    options.skip_page_data = true;
    assert_eq!(document.validate_with(&options), []);
}

#[test]
fn a_stream_is_read_only_as_far_as_it_must_be() {
    let big =
        |number| [Fields { number, ..PAGE }.bytes(), frame(&[0xFF; 50_000]), frame(&[])].concat();
    let file = [preamble(), (1..=40).flat_map(big).collect(), end(41)].concat();
    assert_eq!(parse(&file).unwrap().pages().len(), 40);
    let mut rest = &file[..];
    assert_eq!(Reader::new(&mut rest, &ParseOptions::default()).unwrap().take(5).count(), 5);
    assert!(rest.len() > file.len() * 3 / 4);

    let mut options = ParseOptions::default();
    options.limits = Limits::default().with(Limit::Size, 1 << 20);
    let start = [preamble(), PAGE.bytes()].concat();
    let endless = std::io::Read::chain(&start[..], std::io::repeat(1));
    let errors: Vec<_> =
        Reader::new(endless, &options).unwrap().map(|page| page.unwrap_err().limit()).collect();
    assert_eq!(errors, [Some(Limit::Size)]);
}

#[cfg(feature = "serde")]
#[test]
fn json_holds_every_part() {
    let file = [preamble(), numbered(1), end(2)].concat();
    let json = serde_json::to_value(parse(&file).unwrap()).unwrap();
    assert_eq!(json["preamble"], "0a000c00010008000100000061800000");
    assert_eq!(json["pages"][0]["header"]["resolution"], "fine");
    let frames = serde_json::json!([{"length": 1, "data": "ff"}, {"length": 0, "data": ""}]);
    assert_eq!(json["pages"][0]["frames"], frames);
    assert_eq!(json["end_header"]["number"], 2);
}
