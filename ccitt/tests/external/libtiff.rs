//! libtiff reads what we write, and we read what it writes.

use annokit_ccitt::{BitOrder, DecodeOptions, EncodeOptions, Encoder, Format, Scheme};

use crate::tiff::{Page, libtiff_pixels, sample, sample_tiffs, tiffcp};

/// Has libtiff decode one strip, which it must do without complaint.
fn decoded_by_libtiff(format: Format, height: u32, data: &[u8]) -> Vec<u8> {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("ours.tif");
    Page::write(&path, format, height, data);
    let (pixels, complaints) = libtiff_pixels(&path);
    assert_eq!(complaints, "", "{format:?}");
    pixels
}

fn encoded(format: Format, options: &EncodeOptions, pixels: &[u8]) -> Vec<u8> {
    let mut encoder = Encoder::new(format, options).expect("a usable format");
    encoder.push_pixels(pixels).expect("whole rows");
    encoder.finish()
}

#[test]
#[ignore = "needs tiffcp"]
fn libtiff_agrees_on_the_code_of_every_run() {
    // Row n has n white pixels and then black ones; white rows between them force horizontal mode.
    let width = 5400;
    let stride = 675;
    let mut pixels = Vec::new();
    for white in 0..=width {
        pixels.extend(
            (0..stride).map(|byte| (0xFF_u32 >> (white - 8 * byte as i32).clamp(0, 8)) as u8),
        );
        pixels.resize(pixels.len() + stride, 0);
    }
    for scheme in [Scheme::Mh, Scheme::Mmr] {
        let format = Format::new(scheme, width as u32);
        let height = 2 * (width as u32 + 1);
        let data = encoded(format, &EncodeOptions::default(), &pixels);
        assert!(decoded_by_libtiff(format, height, &data) == pixels, "{scheme:?}");
        let page = Page { format, height, rows_per_strip: height, strips: vec![data] };
        assert!(page.decode().0 == pixels, "{scheme:?}");
    }
}

#[test]
#[ignore = "needs ../shared/samples and tiffcp"]
fn libtiff_decodes_what_we_encode() {
    for (index, path) in sample_tiffs().iter().enumerate() {
        let page = Page::read(path);
        let pixels = page.decode().0;
        let order = [BitOrder::MsbFirst, BitOrder::LsbFirst][index % 2];
        let mut options = EncodeOptions::default();
        options.align_eols = index % 3 == 0;
        options.end_marker = index % 5 != 0;
        for scheme in [Scheme::Mh, Scheme::Mr, Scheme::Mmr] {
            let format = Format::new(scheme, page.format.width).with_bit_order(order);
            let data = encoded(format, &options, &pixels);
            assert!(
                decoded_by_libtiff(format, page.height, &data) == pixels,
                "{path:?} {format:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared/samples and tiffcp"]
fn libtiff_decodes_our_byte_aligned_rows() {
    let page = Page::read(&sample("CCITT_1.TIF"));
    let pixels = page.decode().0;
    let format = Format::new(Scheme::ByteAlignedMh, page.format.width);
    let data = encoded(format, &EncodeOptions::default(), &pixels);
    assert!(decoded_by_libtiff(format, page.height, &data) == pixels);
}

#[test]
#[ignore = "needs ../shared/samples and tiffcp"]
fn we_decode_what_libtiff_encodes_and_encode_the_same_bytes() {
    for name in ["CCITT_4.TIF", "CCITT_8.TIF", "pport_g4.tif", "17-tiff-binary-ccitt-group3.tif"] {
        let expected = libtiff_pixels(&sample(name)).0;
        for compression in ["g3:1d", "g3:1d:fill", "g3:2d", "g3:2d:fill", "g4"] {
            for order in ["msb2lsb", "lsb2msb"] {
                let (page, _) =
                    tiffcp(&sample(name), &["-c", compression, "-f", order, "-r", "100"]);
                let (pixels, report) = page.decode();
                assert!(pixels == expected && report.is_clean(), "{name} {compression} {order}");

                // This sample's fill option is carried over by tiffcp, and its resolution asks for another k.
                if !name.starts_with("17") {
                    let mut options = EncodeOptions::default();
                    options.align_eols = compression.ends_with("fill");
                    options.end_marker = compression == "g4";
                    let strip = &pixels[500 * page.format.stride()..600 * page.format.stride()];
                    let ours = encoded(page.format, &options, strip);
                    assert!(ours == page.strips[5], "{name} {compression} {order}");
                }
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared/samples and tiffcp"]
fn libtiff_decodes_strips_joined_into_one_stream() {
    let mut pages: Vec<_> = sample_tiffs().iter().map(|path| Page::read(path)).collect();
    pages.push(tiffcp(&sample("CCITT_7.TIF"), &["-c", "g4", "-r", "64"]).0);
    for page in pages {
        let format = Format::new(Scheme::Mmr, page.format.width);
        let mut encoder = Encoder::new(format, &EncodeOptions::default()).unwrap();
        for strip in &page.strips {
            let mut options = DecodeOptions::default();
            options.height = Some(page.rows_per_strip.min(page.height - encoder.height()));
            encoder.push_coded(strip, page.format, &options).unwrap();
        }
        assert_eq!(encoder.height(), page.height);
        assert!(decoded_by_libtiff(format, page.height, &encoder.finish()) == page.decode().0);
    }
}
