use std::process::Command;

use annokit_ccitt::{DecodeOptions, Format, Scheme};
use annokit_tiff::{Limits, PixelFormat, Severity, Tiff};

use crate::files::{BLACK_IS_ZERO, COMPRESSION, Image, YCBCR};
use crate::support::*;

#[test]
#[ignore = "needs the samples and libtiff"]
fn every_sample_has_the_pixels_that_libtiff_finds() {
    for path in samples_that_libtiff_reads() {
        let tiff = Tiff::open(&path).unwrap();
        let errors: Vec<_> =
            tiff.validate().into_iter().filter(|found| found.severity() > Severity::Note).collect();
        assert_eq!(errors, [], "{path:?}");
        for (index, page) in tiff.pages().map(Result::unwrap).enumerate() {
            let (bitmap, warnings) =
                page.stored_pixels().unwrap_or_else(|error| panic!("{path:?}: {error}"));
            assert_eq!(warnings, [], "{path:?}");
            let allowed = match (page.compression_name(), page.color_name()) {
                (compression, _) if compression.contains("JPEG") => JPEG_TOLERANCE,
                (_, color) if color.contains("YCbCr") => ROUNDING,
                _ => EXACT,
            };
            assert_libtiff_sees(&path, index, &bitmap, allowed);
        }
    }
}

#[test]
#[ignore = "needs the samples and tiffcp"]
fn every_layout_of_tiffcp_gives_the_same_pixels() {
    let general = [
        "-c none -B",
        "-c lzw -r 7",
        "-c zip -8 -B",
        "-c packbits -8 -f lsb2msb",
        "-c lzw -t -w 32 -l 48",
    ];
    let predicted = ["-c lzw:2 -B", "-c lzw:2 -L", "-c zip:2 -L -t -w 16 -l 16"];
    let planar =
        ["-c lzw:2 -p separate -r 5", "-c zip -p separate -t -w 48 -l 16", "-c none -p contig"];
    let float = ["-c zip:3 -L", "-c lzw:3 -L -t -w 48 -l 16"];
    let fax =
        ["-c g3:1d -r 9", "-c g3:2d:fill -f lsb2msb", "-c g4 -r 64 -B", "-c g4 -t -w 64 -l 32"];
    let cases: [(&str, &[&[&str]]); 8] = [
        ("miniswhite-1c-1b.tiff", &[&general, &fax]),
        ("flower-minisblack-04.tif", &[&general]),
        ("flower-palette-04.tif", &[&general]),
        ("minisblack-1c-16b.tiff", &[&general, &predicted]),
        ("gradient-1c-32b-float.tiff", &[&general, &predicted, &float]),
        ("BigTIFFMotorola.tif", &[&general, &predicted, &planar]),
        ("flower-separated-contig-08.tif", &[&general, &predicted, &planar]),
        ("minisblack-2c-8b-alpha.tiff", &[&general, &planar]),
    ];
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("copy.tif");
    for (name, layouts) in cases {
        let path = sample("tiff").join(name);
        let expected = Tiff::open(&path).unwrap().page(0).unwrap().pixels().unwrap();
        for layout in layouts.concat() {
            tiffcp(layout, &path, &copy);
            let found = Tiff::open(&copy).unwrap().page(0).unwrap().pixels();
            assert_eq!(found.as_ref(), Ok(&expected), "{name} {layout}");
        }
    }
}

#[test]
#[ignore = "needs the samples, libtiff, tiffcp and ImageMagick"]
fn every_jpeg_of_tiffcp_is_close_to_libtiff() {
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("copy.tif");
    for (name, layout, joins) in [
        ("tiff/quad-lzw.tif", "-c jpeg -r 32", true),
        ("tiff/quad-lzw.tif", "-c jpeg:r -r 8", true),
        ("tiff/quad-lzw.tif", "-c jpeg -t -w 80 -l 48", false),
        ("tiff/flower-rgb-planar-08.tif", "-c jpeg:r -t -w 32 -l 16 -p separate", false),
        ("tiff/flower-separated-contig-08.tif", "-c jpeg -r 16", true),
        ("tiff/minisblack-2c-8b-alpha.tiff", "-c jpeg -r 16 -p contig", false),
    ] {
        tiffcp(layout, &sample(name), &copy);
        let tiff = Tiff::open(&copy).unwrap();
        let page = tiff.page(0).unwrap();
        let (bitmap, warnings) = page.stored_pixels().unwrap();
        assert_eq!(warnings, [], "{name} {layout}");
        assert_eq!(page.jpeg().unwrap().is_some(), joins, "{name} {layout}");
        if bitmap.format() == PixelFormat::Rgba8 {
            let alpha: Vec<_> =
                libtiff("samples", &copy, 0).into_iter().skip(1).step_by(2).collect();
            assert!(
                bitmap
                    .data()
                    .chunks(4)
                    .zip(alpha)
                    .all(|(pixel, alpha)| pixel[3].abs_diff(alpha) <= 2)
            );
            continue;
        }
        assert_libtiff_sees(&copy, 0, &bitmap, JPEG_TOLERANCE);
        if let Some(jpeg) = page.jpeg().unwrap().filter(|jpeg| jpeg.components == 3) {
            assert_close(&libjpeg(&jpeg.data), &rgba(&bitmap), JPEG_TOLERANCE, layout);
        }
    }
}

#[test]
#[ignore = "needs the samples and ImageMagick"]
fn old_style_jpeg_within_a_strip_is_the_jpeg_file_found_there() {
    let file = std::fs::read(sample(WITHIN_STRIP)).unwrap();
    let start = file.windows(3).position(|bytes| bytes == [0xFF, 0xD8, 0xFF]).unwrap();
    let (bitmap, warnings) = Tiff::parse(&file).unwrap().page(0).unwrap().pixels().unwrap();
    assert_eq!(warnings, []);
    assert_close(&rgba(&bitmap), &libjpeg(&file[start..]), ROUNDING, WITHIN_STRIP);
}

#[test]
#[ignore = "needs the samples and ImageMagick"]
fn jpeg_files_of_every_kind_serve_as_strips() {
    for size in ["97x61!", "5x3!"] {
        for sampling in ["1x1", "2x1", "1x2", "2x2", "4x1", "1x4", "4x2"] {
            for interlace in ["none", "plane"] {
                let options = [
                    "-resize",
                    size,
                    "-sampling-factor",
                    sampling,
                    "-interlace",
                    interlace,
                    "jpg:-",
                ];
                let stream = run(Command::new("convert")
                    .arg(sample("tiff/flower-rgb-planar-08.tif"))
                    .args(options));
                let (width, height) = if size == "5x3!" { (5, 3) } else { (97, 61) };
                let file = Image::new(width, height, &[8, 8, 8], YCBCR)
                    .short(COMPRESSION, &[7])
                    .strips(&[&stream])
                    .file();
                let tiff = Tiff::parse(&file).unwrap();
                let page = tiff.page(0).unwrap();
                let expected = libjpeg(&stream);
                let what = options.join(" ");
                let (bitmap, warnings) =
                    page.pixels().unwrap_or_else(|error| panic!("{what}: {error}"));
                assert_eq!(warnings, [], "{what}");
                assert_close(
                    &libjpeg(&page.jpeg().unwrap().unwrap().data),
                    &expected,
                    EXACT,
                    &what,
                );
                // In so few pixels, how chroma is interpolated at the edge is most of the picture.
                let allowed = if width == 5 {
                    Difference { mean: 6.0, nearly_all: 24 }
                } else {
                    JPEG_TOLERANCE
                };
                assert_close(&rgba(&bitmap), &expected, allowed, &what);
            }
        }
    }
}

/// RGBA through ImageMagick, which fails if libjpeg so much as warns.
fn libjpeg(stream: &[u8]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.jpg");
    std::fs::write(&path, stream).unwrap();
    run(Command::new("convert").arg("-regard-warnings").arg(&path).args(["-depth", "8", "rgba:-"]))
}

#[test]
#[ignore = "needs the samples and ImageMagick"]
fn jpeg_pages_become_streams_that_libjpeg_reads() {
    let mut not_joined = Vec::new();
    for path in all_samples() {
        let tiff = Tiff::open(&path).unwrap();
        let page = tiff.page(0).unwrap();
        match page.jpeg().unwrap() {
            Some(jpeg) => {
                let pixels = rgba(&page.stored_pixels().unwrap().0);
                assert_close(&libjpeg(&jpeg.data), &pixels, JPEG_TOLERANCE, &format!("{path:?}"));

                // Joined strips also serve as a strip with restart markers within it.
                let photometric = if jpeg.is_ycbcr { YCBCR } else { BLACK_IS_ZERO };
                let image = Image::new(
                    jpeg.width,
                    jpeg.height,
                    &vec![8; jpeg.components.into()],
                    photometric,
                );
                let (bitmap, warnings) =
                    image.short(COMPRESSION, &[7]).strips(&[&jpeg.data]).decode();
                assert_eq!(warnings, [], "{path:?}");
                assert_close(&rgba(&bitmap), &pixels, JPEG_TOLERANCE, &format!("{path:?}"));
            }
            None if page.compression_name().contains("JPEG") => not_joined.push(path),
            None => {}
        }
    }
    // The first has tiles, and the second its own range of YCbCr.
    assert_eq!(not_joined, ["tiff/tiled-jpeg-ycbcr.tif", "tiff/zackthecat.tif"].map(sample));
}

#[test]
#[ignore = "needs the samples"]
fn fax_pages_become_one_clean_stream() {
    let mut count = 0;
    for path in all_samples() {
        let tiff = Tiff::open(&path).unwrap();
        let page = tiff.page(0).unwrap();
        let Some(mmr) = page.mmr().unwrap() else { continue };
        let options = DecodeOptions::new(Some(mmr.height), Limits::default());
        let (bitmap, report) =
            annokit_ccitt::decode(&mmr.data, Format::new(Scheme::Mmr, mmr.width), &options)
                .unwrap();
        assert_eq!((report.warnings(), mmr.inverted), (vec![], false), "{path:?}");
        assert_eq!((bitmap, mmr.warnings), page.stored_pixels().unwrap(), "{path:?}");
        count += 1;
    }
    assert_eq!(count, 19);
}
