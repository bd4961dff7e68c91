//! Every ordinary page, through PDF and AWG3.

use annokit::{Document, OpenOptions, PixelFormat};

use crate::pictures::{mean_distance, renderings};
use crate::support::Folder;
use crate::{sample, samples};

fn fax_tiffs() -> impl Iterator<Item = String> {
    samples("fax", 19).into_iter().filter(|name| !name.ends_with(".g3"))
}

#[test]
#[ignore = "needs ../shared/samples, qpdf, poppler and MuPDF"]
fn both_viewers_get_the_exact_pixels_of_every_fax_page() {
    let folder = Folder::new();
    for name in fax_tiffs() {
        folder.write("a.tif", sample(&name)).run("convert a.tif a.pdf --force").ok();
        folder.tool("qpdf", &["--check", "a.pdf"]).quiet();
        let ours = Document::from_bytes(sample(&name), &OpenOptions::default())
            .unwrap()
            .pixels(1)
            .unwrap()
            .0;
        folder.tool("pdfimages", &["-png", "a.pdf", "poppler"]).quiet();
        let extracted = folder.tool("mutool", &["extract", "a.pdf"]).ok().text();
        for file in ["poppler-000.png", extracted.split_whitespace().last().unwrap()] {
            let theirs = folder.png(file);
            let differing = (0..ours.height())
                .filter(|&y| (0..ours.width()).any(|x| ours.rgba(x, y) != theirs.rgba(x, y)));
            assert_eq!(differing.count(), 0, "rows of {name} in {file}");
        }
    }
}

#[test]
#[ignore = "needs ../shared/samples, qpdf, poppler and MuPDF"]
fn both_viewers_show_every_tiff_as_our_png_does() {
    let folder = Folder::new();
    for name in samples("tiff", 23) {
        folder.write("a.tif", sample(&name)).run("convert a.tif a.pdf --force").ok();
        folder.run("convert a.tif a.png --force --page 1").ok();
        folder.tool("qpdf", &["--check", "a.pdf"]).quiet();
        let ours = folder.png("a.png");
        // Viewers convert CMYK as a press would print it, and we by the plain formula. Poppler also resamples, which
        // moves the dots of a small dithered image by up to 6.5 levels.
        let tolerance = if name.contains("separated") { 30.0 } else { 8.0 };
        for (viewer, theirs) in renderings(&folder, "a.pdf", 1, &ours) {
            let distance = mean_distance(&ours, &theirs);
            println!("{viewer} {name} {distance:.2}");
            assert!(distance < tolerance, "{viewer} is {distance} levels off on {name}");
        }
    }
}

#[test]
#[ignore = "needs ../shared/samples and poppler"]
fn jpeg_data_is_passed_through() {
    let folder = Folder::new();
    for name in [
        "tiff/WangJPEG.tif",
        "tiff/quad-jpeg.tif",
        "tiff/51-tiff-24-bit-color-jpeg.tif",
        "wang/doc-1211625-8-1.tiff",
    ] {
        folder.write("a.tif", sample(name)).run("convert a.tif a.pdf --force").ok();
        folder.tool("pdfimages", &["-list", "a.pdf"]).quiet().prints(" jpeg ");
    }
}

#[test]
#[ignore = "needs ../shared/samples and libtiff's tools"]
fn libtiff_finds_the_same_pixels_after_awg3() {
    let folder = Folder::new();
    let mut compared = 0;
    for name in fax_tiffs().filter(|name| !name.contains("noEOL")) {
        let pixels = Document::from_bytes(sample(&name), &OpenOptions::default())
            .unwrap()
            .pixels(1)
            .unwrap()
            .0;
        assert_eq!(pixels.format(), PixelFormat::Bilevel);
        let to_fax = folder.write("a.tif", sample(&name)).run("convert a.tif a.awg3 --force");
        if pixels.width() > 2432 {
            to_fax.exits(1).says("at most 2432");
        } else if pixels.width() == 1728 {
            to_fax.ok();
            folder.run("convert a.awg3 b.tif --force").quiet();
            let decoded = |file: &str| {
                folder
                    .tool(
                        "tiffcp",
                        &["-c", "none", "-f", "msb2lsb", "-r", "9999", file, "plain.tif"],
                    )
                    .ok();
                Document::from_bytes(folder.read("plain.tif"), &OpenOptions::default())
                    .unwrap()
                    .pixels(1)
                    .unwrap()
                    .0
            };
            assert!(decoded("a.tif") == decoded("b.tif"), "{name}");
            compared += 1;
        }
    }
    assert_eq!(compared, 11);
}

#[test]
#[ignore = "needs ../shared/samples and poppler"]
fn irregular_group_4_deep_in_a_file_is_found_by_check_and_cured_by_converting() {
    let folder = Folder::new();
    folder
        .write("usual.tif", sample("fax/CCITT_2.TIF"))
        .write("odd.tif", sample("fax/testfax4.tiff"));
    let mut writer = annokit::tiff::Writer::new(Vec::new());
    for name in ["usual.tif"; 5].into_iter().chain(["odd.tif"]) {
        let tiff = annokit::tiff::Tiff::open(folder.path(name)).unwrap();
        writer.add_page(&annokit::tiff::NewPage::copy_of(&tiff.page(0).unwrap())).unwrap();
    }
    folder.write("a.tif", writer.finish().unwrap());
    folder.run("check a.tif").ok().prints("page 6: some viewers");
    folder.run("convert a.tif a.pdf").quiet();
    folder.tool("pdfimages", &["-png", "a.pdf", "poppler"]).quiet();
}
