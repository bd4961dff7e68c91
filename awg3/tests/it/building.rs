//! Building and editing.

use awg3::{
    BitOrder, Bitmap, DocumentBuilder, Encoding, ErrorKind, FaxFormat, FaxScheme, Limits, Page,
    PageBuilder, PageLength, PageResolution, PageWidth, PixelFormat,
};

use crate::fixture::*;

const MMR: FaxFormat = FaxFormat::new(FaxScheme::Mmr, 1728);

fn white() -> PageBuilder<'static> {
    PageBuilder::from_coded(&WHITE_ROWS, MMR, PageResolution::Fine)
}

fn white_page() -> Page<'static> {
    white().build().expect("a valid page")
}

#[test]
fn a_built_file_has_the_specifications_layout() {
    let two_pages = || DocumentBuilder::new().page(white_page()).page(white_page());
    let expected = |total, next_offset| {
        let pages = [1, 2].map(|number| page(Fields { number, total, next_offset, ..PAGE }));
        [preamble(), pages.concat(), Fields { number: 3, total, ..END }.bytes()].concat()
    };
    let written = |builder: DocumentBuilder<'_>| builder.build().unwrap().write().unwrap();
    assert_eq!(written(two_pages()), expected(3, 73));
    assert_eq!(written(two_pages().explicit_offsets(false).explicit_total(false)), expected(0, 0));
    assert_eq!(two_pages().stream_to(Vec::new()).unwrap().finish().unwrap(), expected(0, 73));
}

#[test]
fn every_value_has_the_specifications_code() {
    let resolutions: Vec<_> = PageResolution::ALL.iter().map(|value| value.code()).collect();
    assert_eq!(
        resolutions,
        [0, 1, 2, 4, 8, 0x10, 0x20, 0x40, 0x80, 0x100, 0x200, 0x400, 0x800, 0x1000]
    );
    for &value in &PageResolution::ALL[2..] {
        assert_eq!(PageResolution::nearest(value.dpi().unwrap()), value);
    }
    let widths =
        [0, 1, 2, 16, 32, 64, 128].map(|code| PageWidth::from_code(code).pixels().unwrap());
    assert_eq!(widths, [1728, 2048, 2432, 1216, 864, 1216, 864]);
    let next = [1, 864, 865, 2432, 2433].map(|pixels| PageWidth::at_least(pixels)?.pixels());
    assert_eq!(next, [Some(864), Some(864), Some(1216), Some(2432), None]);
}

#[test]
fn coded_data_is_kept_unless_it_must_change() {
    let data = [0b0010_1111, 0b0100_0000];
    let build = |data, format| PageBuilder::from_coded(data, format, PageResolution::Fine);
    let kept = build(&data, MMR).build().unwrap();
    assert_eq!(*kept.coded_data(), [0b1111_0100, 0b10]);
    let reversed = kept.coded_data();
    assert_eq!(build(&reversed, MMR.with_bit_order(BitOrder::LsbFirst)).build().unwrap(), kept);

    let recoded = build(&data, MMR).encoding(Encoding::Mh).width(PageWidth::B4).build().unwrap();
    let (bitmap, _) = recoded.decode(&Limits::default()).unwrap();
    assert_eq!((recoded.format().unwrap().scheme, bitmap.width()), (FaxScheme::Mh, 2048));
    assert_eq!(bitmap.data()[..2], [0b0011_1000, 0]);

    let damaged = build(&[0xFF, 0, 0xFF, 0xFF], MMR).encoding(Encoding::Mr).build();
    assert_eq!(damaged.unwrap_err().kind(), ErrorKind::Malformed);
}

#[test]
fn what_cannot_conform_is_refused() {
    let narrow = Bitmap::from_data(8, 1, PixelFormat::Bilevel, vec![0]).unwrap();
    let gray = Bitmap::from_data(864, 1, PixelFormat::Gray8, vec![0; 864]).unwrap();
    for builder in [
        PageBuilder::from_bitmap(&narrow, PageResolution::Fine),
        PageBuilder::from_bitmap(&gray, PageResolution::Fine),
        PageBuilder::from_coded(&[], MMR, PageResolution::Fine),
        PageBuilder::from_coded(&WHITE_ROWS, MMR, PageResolution::Other(3)),
        white().width(PageWidth::A5),
        white().width(PageWidth::Other(3)),
        white().encoding(Encoding::Other(3)),
        white().length(PageLength::Other(3)),
        white().frame_len(0),
    ] {
        assert_eq!(builder.build().unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
    assert!(DocumentBuilder::new().preamble(PAGE.bytes()).build().is_err());
}

#[test]
fn header_numbers_do_not_wrap() {
    let mut writer = DocumentBuilder::new().stream_to(std::io::sink()).unwrap();
    let page = white_page();
    (0..65_534).for_each(|_| writer.add_page(page.clone()).unwrap());
    assert_eq!(writer.add_page(page).unwrap_err().kind(), ErrorKind::Unsupported);
    assert!(writer.finish().is_ok());
}

#[test]
fn a_full_disk_is_an_error() {
    let mut room = [0; 50];
    let result = DocumentBuilder::new().page(white_page()).stream_to(&mut room[..]);
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn edits_keep_a_file_valid() {
    let file = [preamble(), page(Fields { total: 3, ..PAGE }), numbered(2), end(3)].concat();
    let mut document = parse(&file).unwrap();
    let mut moved = document.remove_page(0).unwrap();
    moved.set_resolution(PageResolution::Dpi300);
    document.insert_page(1, moved).unwrap();
    document.insert_page(0, white_page()).unwrap();
    assert!(document.insert_page(4, white_page()).is_err() && document.remove_page(3).is_err());

    let file = document.write().unwrap();
    let edited = parse(&file).unwrap();
    assert_eq!(edited.validate(), []);
    let last = edited.pages()[2].header();
    assert_eq!((last.number, last.total_headers, last.resolution), (3, 4, PageResolution::Dpi300));
}

#[test]
fn an_edit_cannot_make_a_faulty_preamble_swallow_a_page() {
    let page = |rows: u32| {
        let pixels =
            Bitmap::from_data(864, rows, PixelFormat::Bilevel, vec![0x55; 108 * rows as usize]);
        PageBuilder::from_bitmap(&pixels.unwrap(), PageResolution::ALL[3]).build().unwrap()
    };
    let file = |rows: &[u32]| {
        let add = |builder: DocumentBuilder<'static>, &rows: &u32| builder.page(page(rows));
        rows.iter().fold(DocumentBuilder::new(), add).build().unwrap().write().unwrap()
    };
    // A BER value that claims as many bytes as the second page has.
    let claimed = (file(&[1, 1]).len() - file(&[1]).len()) as u16;
    let mut faulty = file(&[9, 1, 1]);
    faulty.splice(12..16, [[0x04, 0x82], claimed.to_be_bytes()].concat());
    let mut document = awg3::Document::parse(&faulty).unwrap();
    assert_eq!(document.pages().len(), 3);
    document.remove_page(0).unwrap();
    assert_eq!(document.write().unwrap(), file(&[1, 1]));
}
