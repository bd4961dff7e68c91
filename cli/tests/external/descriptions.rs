//! What a file says about itself, and pictures as pages, as other programs find them in the output.

use std::fs;

use annokit::{Bitmap, Rect};

use crate::pictures::{distance, renderings};
use crate::samples_folder;
use crate::support::{Folder, contains};

fn with_case(name: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.tif", fs::read(samples_folder().join("../cases/pages").join(name)).unwrap());
    folder
}

fn assert_conforms(folder: &Folder, files: &[&str]) {
    let verapdf = samples_folder().join("../tools/verapdf/verapdf");
    let verdicts = folder.tool(verapdf.to_str().unwrap(), files).ok().text();
    assert_eq!(verdicts.matches("PASS").count(), files.len(), "{verdicts}");
}

fn has_color(picture: &Bitmap, expected: [u8; 3]) -> bool {
    let is_near = |found: [u8; 4]| found.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 3);
    (0..picture.height())
        .any(|y| (0..picture.width()).any(|x| is_near(picture.rgba(x, y).unwrap())))
}

#[test]
#[ignore = "needs ../shared/cases, poppler and veraPDF"]
fn descriptive_tags_reach_the_pdf_and_json() {
    let folder = with_case("desc-tags.tif");
    folder.run("convert a.tif a.pdf --pdfa --strict").quiet();
    let information = folder.tool("pdfinfo", &["-custom", "-isodates", "a.pdf"]).quiet().text();
    let xmp = folder.tool("pdfinfo", &["-meta", "a.pdf"]).quiet().text();
    let json = folder.run("info --json a.tif").quiet().text();
    let of_the_document = [
        "Sample batch 7",
        "Sample description",
        "Scan station 2",
        "1999-03-04T05:06:07",
        "Sample notice",
        "box-7",
        "a.tif",
    ];
    for value in of_the_document {
        assert!([&information, &xmp, &json].iter().all(|text| text.contains(value)), "{value}");
    }
    for value in ["Cover", "sample text"] {
        assert!(xmp.contains(value) && json.contains(value), "{value}");
    }

    folder.write(
        "m.json",
        r#"{"pages": [{"marks": [{"kind": "redaction", "bounds": [9, 9, 99, 49]}]}]}"#,
    );
    folder.run("convert a.tif b.pdf --pdfa --marks m.json").ok().says("[metadata-withheld]");
    folder.tool("qpdf", &["--qdf", "--object-streams=disable", "b.pdf", "open.pdf"]).quiet();
    for quote in ["sample text", "Sample description", "box-7"] {
        assert!(!contains(&folder.read("open.pdf"), quote.as_bytes()), "{quote}");
    }
    assert_conforms(&folder, &["a.pdf", "b.pdf"]);
}

#[test]
#[ignore = "needs ../shared/cases, poppler, ImageMagick and veraPDF"]
fn a_wide_profile_keeps_its_colours() {
    const GREEN: [u8; 3] = [30, 160, 60];
    let folder = with_case("icc-wide-rgb.tif");
    folder.run("convert a.tif a.pdf --pdfa --strict").quiet();
    folder.tool("pdftoppm", &["-png", "-singlefile", "-r", "200", "a.pdf", "shown"]).quiet();
    assert!(has_color(&folder.png("shown.png"), GREEN));
    assert_conforms(&folder, &["a.pdf"]);

    folder.run("convert a.tif a.png --strict").quiet();
    for (picture, profile) in [("a.tif", "tif.icc"), ("a.png", "png.icc")] {
        folder.tool("convert", &[picture, profile]).quiet();
    }
    assert_eq!(folder.read("png.icc"), folder.read("tif.icc"));
}

#[test]
#[ignore = "needs ../shared/cases and poppler"]
fn a_wrong_resolution_can_be_overridden() {
    let folder = with_case("res-d72.tif");
    folder.run("convert a.tif a.pdf --page-dpi 200").quiet();
    let images = folder.tool("pdfimages", &["-list", "a.pdf"]).quiet().text();
    let fields: Vec<_> = images.lines().nth(2).unwrap().split_whitespace().collect();
    assert_eq!(fields[12..14], ["200", "200"]);
}

#[test]
#[ignore = "needs ImageMagick, poppler and MuPDF"]
fn pictures_look_as_imagemagick_reads_them() {
    let folder = Folder::new();
    let drawing = [
        "-size",
        "240x160",
        "gradient:red-blue",
        "-fill",
        "yellow",
        "-draw",
        "rectangle 10,10 90,50",
    ];
    let measured = ["-depth", "8", "-units", "PixelsPerInch", "-density", "100", "base.png"];
    folder.tool("convert", &[&drawing[..], &measured].concat()).quiet();
    let kinds: [(&str, &[&str]); 9] = [
        ("baseline.jpg", &["-sampling-factor", "2x2"]),
        ("progressive.jpg", &["-interlace", "JPEG"]),
        ("grey.jpg", &["-colorspace", "Gray"]),
        ("cmyk.jpg", &["-colorspace", "CMYK"]),
        ("colour.bmp", &["-type", "TrueColor"]),
        ("bilevel.bmp", &["-threshold", "50%", "-type", "Bilevel"]),
        ("plain.gif", &[]),
        ("interlaced.gif", &["-interlace", "GIF"]),
        ("interlaced.png", &["-interlace", "PNG"]),
    ];
    let whole = Rect::new(0, 0, 240, 160);
    let levels_apart = |a: &Bitmap, b: &Bitmap| distance(a, b, whole) / f64::from(30 * 20 * 3);
    for (name, arguments) in kinds {
        folder.tool("convert", &[&["base.png"], arguments, &[name]].concat()).quiet();
        folder.tool("convert", &[name, "-colorspace", "sRGB", "png24:expected.png"]).quiet();
        let expected = folder.png("expected.png");
        for output in ["out.png", "out.pdf", "out.tif"] {
            folder.run(&format!("convert {name} {output} --force --strict")).ok();
        }
        folder.tool("convert", &["out.tif", "-colorspace", "sRGB", "png24:tif.png"]).quiet();
        for picture in ["out.png", "tif.png"] {
            assert!(levels_apart(&folder.png(picture), &expected) < 2.0, "{name}: {picture}");
        }
        // Viewers show CMYK as printed inks. A negative would be 100 levels off.
        let tolerance = if name == "cmyk.jpg" { 45.0 } else { 3.0 };
        for (viewer, shown) in renderings(&folder, "out.pdf", 1, &expected) {
            let apart = levels_apart(&shown, &expected);
            assert!(apart < tolerance, "{name} in {viewer}: {apart}");
        }
        if name.ends_with(".jpg") {
            folder.tool("pdfimages", &["-all", "out.pdf", "stored"]).quiet();
            assert!(folder.read("stored-000.jpg") == folder.read(name), "{name} was not copied");
        }
    }
}
