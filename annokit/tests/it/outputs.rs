//! Any source reaches any output, and the output is of the format that was asked for.

use annokit::{ErrorKind, Format, Kind, OutputFormat};

use crate::support::*;

#[test]
fn each_source_gives_each_format() {
    let beginning = |format| -> &[u8] {
        match format {
            OutputFormat::Pdf => b"%PDF-",
            OutputFormat::Png => b"\x89PNG",
            OutputFormat::Tiff => b"II*\0",
            OutputFormat::Awg3 => b"\x0A\0\x0C\0",
            OutputFormat::Svg | OutputFormat::Xfdf => b"<?xml",
            OutputFormat::Json => b"{\"schema\"",
            OutputFormat::P8 => b"<FnDocAnnoList",
            OutputFormat::ImageJ => b"PK",
            OutputFormat::GeoJson => b"{\"type\"",
            other => panic!("{other} holds no pages"),
        }
    };
    for file in [tiff(2), fax(2)] {
        let mut document = open(file);
        document.add_mark(2, redaction()).unwrap();
        for format in page_formats() {
            let (output, report) = convert(&document, format, &options().page(2));
            let start = String::from_utf8_lossy(&output[..20]);
            assert!(output.starts_with(beginning(format)), "{format}: {start}");
            assert_eq!((report.pages, report.marks_out), (1, 1), "{format}");
        }
    }
}

#[test]
fn pages_do_not_become_a_scene() {
    for &format in OutputFormat::ALL.iter().filter(|format| format.is_scene()) {
        let error = open(tiff(1)).convert_to_writer(Vec::new(), format, &options()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn a_fax_keeps_its_pixels_through_tiff() {
    let (output, _) = convert(&open(fax(3)), OutputFormat::Tiff, &options());
    let copy = open(output);
    assert_eq!((copy.format(), copy.page_count()), (Format::Tiff, 3));
    assert!(copy.pixels(3).unwrap().0 == striped(1728, 300));
}

#[test]
fn output_does_not_depend_on_the_threads() {
    let mut document = open(tiff(20));
    for number in 1..=20 {
        document.add_mark(number, stamp(&format!("Page {number}"))).unwrap();
    }
    let alone = convert(&document, OutputFormat::Pdf, &options());
    assert!(convert(&document, OutputFormat::Pdf, &options().threads(5)) == alone);
}

#[test]
fn a_redaction_is_stripped_only_if_it_is_burned_or_put_back() {
    let mut document = tagged([redaction()]);
    let stripping = options().strip(true);
    assert!(document.convert_to_writer(Vec::new(), OutputFormat::Tiff, &stripping).is_err());

    let (burned, _) = convert(&document, OutputFormat::Tiff, &stripping.clone().burn(true));
    let (pixels, _) = open(burned).pixels(1).unwrap();
    assert!((100..300).all(|x| pixels.rgba(x, 220) == Some([0, 0, 0, 255])));

    let mut beside = redaction();
    beside.bounds.right -= 1.0;
    document.add_mark(1, beside).unwrap();
    assert!(document.convert_to_writer(Vec::new(), OutputFormat::Tiff, &stripping).is_err());

    document.add_mark(1, redaction()).unwrap();
    let (page, _) = open(convert(&document, OutputFormat::Tiff, &stripping).0).page(1).unwrap();
    assert!(page.marks.iter().map(|mark| mark.kind).eq([Kind::Redaction; 2]));
}
