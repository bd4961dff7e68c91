//! Pages that are damaged, mislabelled or oddly coded, as other programs see them in our PDF.

use std::fs;

use annokit::Bitmap;

use crate::pictures::{mean_distance, renderings};
use crate::support::{Folder, Run, fixtures};
use crate::{samples_folder, script};

fn case(name: &str) -> Vec<u8> {
    let path = samples_folder().join("../cases/pages").join(name);
    fs::read(path).unwrap_or_else(|error| panic!("../shared/cases/pages/{name}: {error}"))
}

/// Converts a case to `a.pdf`.
fn convert(folder: &Folder, name: &str, options: &str) -> Run {
    folder.write("a.tif", case(&format!("{name}.tif")));
    folder.run(&format!("convert a.tif a.pdf --force {options}"))
}

fn python(folder: &Folder, arguments: &[&str]) {
    folder.tool("python3", &[&[&*script("page_cases.py")], arguments].concat()).ok();
}

/// A TIFF as libtiff decodes it.
fn decoded(folder: &Folder, tiff: Vec<u8>) -> Bitmap {
    python(folder.write("reference", tiff), &["decode", "reference", "reference.png"]);
    folder.png("reference.png")
}

/// The first image of `a.pdf` as poppler decodes it, and the name of its coding.
fn extracted(folder: &Folder) -> (Bitmap, String) {
    folder.tool("pdfimages", &["-png", "a.pdf", "image"]).quiet();
    let list = folder.tool("pdfimages", &["-list", "a.pdf"]).quiet().text();
    let coding = list.lines().nth(2).unwrap().split_whitespace().nth(8).unwrap();
    (folder.png("image-000.png"), coding.into())
}

fn by_pdfium(folder: &Folder, width: u32) -> Bitmap {
    python(folder, &["draw", "a.pdf", &width.to_string(), "pdfium.png"]);
    folder.png("pdfium.png")
}

/// The greatest difference of a channel within `expected`.
fn worst(expected: &Bitmap, found: &Bitmap) -> u8 {
    let places = (0..expected.height()).flat_map(|y| (0..expected.width()).map(move |x| (x, y)));
    let levels = places
        .flat_map(|(x, y)| expected.rgba(x, y).unwrap().into_iter().zip(found.rgba(x, y).unwrap()));
    levels.map(|(ours, theirs)| ours.abs_diff(theirs)).max().unwrap()
}

/// Width and height of the first page, in inches.
fn paper(folder: &Folder) -> [f64; 2] {
    let info = folder.tool("pdfinfo", &["a.pdf"]).ok().text();
    let size: Vec<_> = info.split("Page size:").nth(1).unwrap().split_whitespace().collect();
    [size[0], size[2]].map(|points| (points.parse::<f64>().unwrap() / 7.2).round() / 10.0)
}

#[test]
#[ignore = "needs ../shared/cases, poppler, and Python with PDFium"]
fn every_faulty_fax_page_shows_what_its_sound_twin_does() {
    let folder = Folder::new();
    let sound = decoded(&folder, case("desc-tags.tif"));
    for (name, warning) in [
        ("g4-ends-early", Some("[fax-missing-rows]")),
        ("g4-row-overshoots", Some("[fax-damaged-rows]")),
        ("g3-tagged-g4", Some("[tiff-wrong-coding]")),
        ("g4-byte-aligned", Some("[tiff-wrong-coding]")),
        ("rle-tagged-g3", Some("[tiff-wrong-coding]")),
        ("g3-2d-no-t4options", Some("[tiff-wrong-coding]")),
        ("g4-uncompressed-mode", None),
        ("g4-multistrip-no-rps", None),
        ("mrc", Some("[tiff-image-left-out]")),
    ] {
        let run = convert(&folder, name, "");
        match warning {
            Some(code) => run.ok().says(code),
            None => run.quiet(),
        };
        folder.run("convert a.tif a.png --force").ok();
        let drawn = by_pdfium(&folder, sound.width());
        for found in [&extracted(&folder).0, &drawn, &folder.png("a.png")] {
            assert_eq!(worst(&sound, found), 0, "{name}");
            let mut below = (sound.height()..found.height()).map(|y| found.rgba(9, y));
            assert!(below.all(|pixel| pixel == Some([255; 4])), "{name}");
        }
    }
}

#[test]
#[ignore = "needs ../shared/cases and poppler"]
fn no_page_vanishes_or_moves_in_silence() {
    let folder = Folder::new();
    convert(&folder, "reduced-flag-small-page", "").ok();
    folder.tool("pdfimages", &["-list", "-f", "2", "a.pdf"]).quiet().prints(" 600 ");
    assert_eq!(folder.marks("a.tif").iter().map(Vec::len).collect::<Vec<_>>(), [0, 1]);
    assert!(folder.text("a.pdf").contains("/Annots"));

    convert(&folder, "pagenumber-reversed", "").ok().says("[tiff-page-order]");
    assert_eq!(worst(&decoded(&folder, case("pagenumber-reversed.tif")), &extracted(&folder).0), 0);

    folder.write("in/modi.mdi", case("modi.mdi"));
    folder.run("convert in out --to pdf").exits(1).says("Microsoft Document Imaging");
}

#[test]
#[ignore = "needs ../shared/cases and poppler"]
fn resolutions_are_put_right_or_doubted() {
    let folder = Folder::new();
    convert(&folder, "res-no-unit", "").quiet();
    assert_eq!(paper(&folder), [8.5, 11.2]);
    convert(&folder, "res-d72", "--page-dpi 200").quiet();
    assert_eq!(paper(&folder), [8.6, 5.5]);
    folder.write("redaction.xml", fixtures::p8_redaction());
    for name in ["res-onecm", "res-big"] {
        convert(&folder, name, "").ok().says("[resolution-doubtful]");
        convert(&folder, name, "--marks redaction.xml").says("[redaction-in-doubt]");
        convert(&folder, name, "--marks redaction.xml --assume-dpi 200").quiet();
        assert_eq!(paper(&folder), [8.6, 5.5]);
    }
}

#[test]
#[ignore = "needs ../shared/cases, poppler, MuPDF, and Python with PDFium"]
fn each_codec_gives_the_same_picture() {
    let folder = Folder::new();
    let sound = decoded(&folder, case("codec-zstd.tif"));
    for (name, options, coding, tolerance) in [
        ("codec-pixtiff", "", "image", 0.0),
        ("codec-zstd", "", "image", 0.0),
        ("codec-jp2k", "", "jpx", 0.0),
        ("codec-jp2k", "--pdfa", "image", 0.0),
        ("lab", "", "image", 1.0),
        ("jpeg-no-dht", "", "jpeg", 3.0),
        ("jpeg-ycc444-tagged-rgb", "", "jpeg", 3.0),
    ] {
        convert(&folder, name, options).quiet();
        folder.run("convert a.tif a.png --force").quiet();
        let (image, found_coding) = extracted(&folder);
        assert_eq!(found_coding, coding, "{name}");
        for found in [image, folder.png("a.png")] {
            assert!(mean_distance(&sound, &found) <= tolerance, "{name}");
        }
        let [_, (_, mupdf)] = renderings(&folder, "a.pdf", 1, &sound);
        for found in [mupdf, by_pdfium(&folder, sound.width())] {
            assert!(mean_distance(&sound, &found) <= tolerance + 0.5, "{name}");
        }
    }
}

#[test]
#[ignore = "needs ../shared/cases, poppler, and Python with PDFium"]
fn pages_do_not_swell() {
    let folder = Folder::new();
    for name in ["size-halftone-lzw", "size-jpeg-grey-miniswhite", "size-jpeg-strips-own-tables"] {
        convert(&folder, name, "").quiet();
        let source = folder.read("a.tif");
        assert!(folder.read("a.pdf").len() <= source.len() * 11 / 10 + 3000, "{name}");
        let expected = decoded(&folder, source);
        assert!(mean_distance(&expected, &by_pdfium(&folder, expected.width())) < 0.1, "{name}");
    }
}

#[test]
#[ignore = "needs libtiff's tools, qpdf, poppler, and Python with PDFium"]
fn every_way_of_packing_a_page_keeps_its_pixels() {
    let folder = Folder::new();
    python(&folder, &["make"]);
    let names: Vec<_> =
        folder.names("").into_iter().filter(|name| name.ends_with(".tif")).collect();
    assert_eq!(names.len(), 26);
    for name in names {
        let (kind, coding) = name.split_once('-').unwrap();
        folder.run(&format!("convert {name} a.pdf --force")).quiet();
        folder.tool("qpdf", &["--check", "a.pdf"]).quiet();
        let (image, _) = extracted(&folder);
        let size = folder.read("a.pdf").len();
        if coding != "zstd.tif" {
            assert!(size <= folder.read(&name).len() * 11 / 10 + 3000, "{name}: {size}");
        }
        if coding == "tiles.tif" {
            // A decoder smooths chroma across what were the tiles' edges, and grey has none.
            let tolerance = if ["grey", "clean"].contains(&kind) { 0.0 } else { 0.3 };
            assert!(
                mean_distance(&decoded(&folder, folder.read(&name)), &image) <= tolerance,
                "{name}"
            );
            continue;
        }
        let expected = folder.png(&format!("{kind}.png"));
        assert_eq!(worst(&expected, &image), 0, "{name} in poppler");
        assert_eq!(worst(&expected, &by_pdfium(&folder, expected.width())), 0, "{name} in PDFium");
    }
}
