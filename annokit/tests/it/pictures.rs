//! JPEG, PNG, BMP and GIF files as pages.

use annokit::{Document, ErrorKind, Format, OpenOptions, OutputFormat, Property, Resolution};

use crate::support::*;

fn segment(marker: u8, body: &[u8]) -> Vec<u8> {
    [&[0xFF, marker][..], &(body.len() as u16 + 2).to_be_bytes(), body].concat()
}

/// A mid-grey JPEG of 16 by 8, with these segments at its start. Its one Huffman code of each class stands for zero.
pub(crate) fn jpeg(frame_marker: u8, segments: &[Vec<u8>]) -> Vec<u8> {
    let table = |class| segment(0xC4, &[&[class, 1][..], &[0; 15], &[0]].concat());
    let coding = [
        segment(0xDB, &[&[0][..], &[1; 64]].concat()),
        segment(frame_marker, &[8, 0, 8, 0, 16, 1, 1, 0x11, 0]),
        table(0x00),
        table(0x10),
        segment(0xDA, &[1, 1, 0, 0, 63, 0]),
    ];
    [vec![0xFF, 0xD8], segments.concat(), coding.concat(), vec![0x0F, 0xFF, 0xD9]].concat()
}

/// In colour, with two blocks of the second component across for each of the first.
pub(crate) fn jpeg_with_finer_second_component() -> Vec<u8> {
    let table = |class| segment(0xC4, &[&[class, 1][..], &[0; 15], &[0]].concat());
    let coding = [
        segment(0xDB, &[&[0][..], &[1; 64]].concat()),
        segment(0xC0, &[8, 0, 8, 0, 16, 3, 1, 0x11, 0, 2, 0x21, 0, 3, 0x11, 0]),
        table(0x00),
        table(0x10),
        segment(0xDA, &[3, 1, 0, 2, 0, 3, 0, 0, 63, 0]),
    ];
    [vec![0xFF, 0xD8], coding.concat(), vec![0x00, 0xFF, 0xD9]].concat()
}

fn jfif() -> Vec<u8> {
    segment(0xE0, b"JFIF\0\x01\x01\x01\0\xC8\0\x64\0\0")
}

fn holds(file: &[u8], part: &[u8]) -> bool {
    file.windows(part.len()).any(|window| window == part)
}

#[test]
fn a_jpeg_goes_into_pdf_and_tiff_byte_for_byte() {
    let file = jpeg(0xC0, &[jfif()]);
    for format in [OutputFormat::Pdf, OutputFormat::Tiff] {
        let (output, report) = convert(&open(file.clone()), format, &options());
        assert!(holds(&output, &file) && report.warnings.is_empty(), "{format}");
    }
}

#[test]
fn exif_turns_the_page_and_its_resolution() {
    let quarter_turn =
        segment(0xE1, b"Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0");
    let document = open(jpeg(0xC0, &[jfif(), quarter_turn]));
    let as_tiff = open(convert(&document, OutputFormat::Tiff, &options()).0);
    for document in [document, as_tiff] {
        let (page, _) = document.page(1).unwrap();
        assert_eq!((page.width, page.height), (8, 16));
        assert_eq!(page.resolution, Resolution::new(100.0, 200.0).unwrap());
        assert_eq!(document.pixels(1).unwrap().0.width(), 8);
    }
}

#[test]
fn what_a_jpeg_says_is_a_property_and_what_we_cannot_read_is_reported() {
    let file = jpeg(0xC0, &[jfif(), segment(0xFE, b"Box 7"), segment(0xED, b"Photoshop 3.0\0")]);
    let document = open(file);
    assert_eq!(document.properties().unwrap(), [Property::new("comment", "Box 7")]);
    assert_eq!(codes(&convert(&document, OutputFormat::Pdf, &options()).1), ["metadata-lost"]);
}

#[test]
fn a_jpeg_that_is_cut_short_or_of_a_rare_kind_says_so() {
    let mut cut = jpeg(0xC0, &[jfif()]);
    cut.truncate(cut.len() - 2);
    assert_eq!(codes(&convert(&open(cut), OutputFormat::Pdf, &options()).1), ["picture-damaged"]);

    // Repair tools put the end marker back, and not the data.
    let mut mended = jpeg(0xC0, &[jfif()]);
    mended.remove(mended.len() - 3);
    assert_eq!(
        codes(&convert(&open(mended), OutputFormat::Pdf, &options()).1),
        ["picture-damaged"]
    );

    let error = Document::from_bytes(jpeg(0xC9, &[]), &OpenOptions::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::Unsupported && error.message().contains("arithmetic"));
}

#[test]
fn a_png_keeps_its_pixels_and_resolution() {
    let dpi = Resolution::new(300.0, 204.0).unwrap();
    let document = open(striped(40, 30).to_png(Some(dpi)).unwrap());
    assert_eq!((document.format(), document.page(1).unwrap().0.resolution), (Format::Png, dpi));
    assert!(document.pixels(1).unwrap().0 == striped(40, 30));
}

#[test]
fn a_bmp_is_told_from_text_that_begins_alike() {
    let numbers =
        |values: &[u32]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>();
    let header = numbers(&[58, 0, 54, 40, 1, 1, 24 << 16 | 1, 0, 0, 7874, 7874, 0, 0]);
    let document = open([b"BM", &header[..], &[1, 2, 3, 0]].concat());
    assert_eq!(document.pixels(1).unwrap().0.rgba(0, 0), Some([3, 2, 1, 255]));
    assert_eq!(document.page(1).unwrap().0.resolution.x(), 200.0);
    assert!(Format::detect(b"BMW parts list, page one of two").is_err());
}

#[test]
fn a_gif_gives_its_first_frame_and_reports_the_others() {
    let screen = b"GIF89a\x02\0\x01\0\x80\0\0\xFF\0\0\0\0\xFF";
    let blue_dot_at_the_right = b",\x01\0\0\0\x01\0\x01\0\0\x02\x02\x4C\x01\0";
    for frames in [1, 2] {
        let document = open(
            [screen, &b"!\xFE\x03Box\0"[..], &blue_dot_at_the_right.repeat(frames), b";"].concat(),
        );
        let (pixels, _) = document.pixels(1).unwrap();
        assert_eq!(
            [pixels.rgba(0, 0), pixels.rgba(1, 0)],
            [Some([255, 0, 0, 255]), Some([0, 0, 255, 255])]
        );
        assert_eq!(document.properties().unwrap(), [Property::new("comment", "Box")]);
        // A GIF has no resolution, which is worth no more than a note.
        let (_, report) = convert(&document, OutputFormat::Pdf, &options());
        assert_eq!(codes(&report), ["metadata-lost"][..frames - 1]);
    }
}

#[test]
fn a_jpeg_that_the_decoder_would_get_wrong_is_copied_but_not_decoded() {
    let file = jpeg_with_finer_second_component();
    let document = open(file.clone());
    assert!(holds(&convert(&document, OutputFormat::Pdf, &options()).0, &file));
    let error = document.pixels(1).unwrap_err();
    assert!(error.kind() == ErrorKind::Unsupported && error.message().contains("sampled"));
}
