//! No AWG3 file from other software is at hand, so these put real fax data in one, and give ours to libtiff.

use std::fs;
use std::path::Path;
use std::process::Command;

use awg3::{
    Document, DocumentBuilder, Encoding, FaxFormat, FaxScheme, Limits, Page, PageBuilder,
    PageResolution,
};

/// A received fax, line noise and all, as a page of small frames.
fn received_page() -> Page<'static> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/samples/fax/g3test.g3");
    let data = fs::read(path).expect("the samples folder");
    let builder = PageBuilder::from_coded(
        &data,
        FaxFormat::new(FaxScheme::Mh, 1728),
        PageResolution::Standard,
    );
    builder.frame_len(255).build().expect("a valid page")
}

/// The pixels that fax2tiff finds in raw data, which it takes to be least significant bit first.
fn decoded_by_libtiff(data: &[u8], arguments: &[&str]) -> Vec<u8> {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let run = |command: &mut Command| {
        let output = command.current_dir(&folder).output().expect("libtiff's tools");
        assert!(output.status.success(), "{output:?}");
    };
    fs::write(folder.path().join("page"), data).expect("a writable folder");
    run(Command::new("fax2tiff").args(arguments).args(["-o", "fax.tif", "page"]));
    run(Command::new("tiffcp").args(["-c", "none", "-f", "msb2lsb", "fax.tif", "plain.tif"]));
    // tiffcp puts the strips straight after the file header.
    fs::read(folder.path().join("plain.tif")).expect("tiffcp's output").split_off(8)
}

#[test]
#[ignore = "needs ../shared/samples, fax2tiff and tiffcp"]
fn libtiff_reads_the_data_in_our_frames() {
    let received = received_page();
    let limits = Limits::default();
    let (bitmap, _) = received.decode(&limits).unwrap();
    assert_eq!(bitmap.height(), 1101);
    for (encoding, flag) in [(Encoding::Mh, "-1"), (Encoding::Mr, "-2"), (Encoding::Mmr, "-4")] {
        let page = PageBuilder::from_bitmap(&bitmap, PageResolution::Standard).encoding(encoding);
        let pixels = decoded_by_libtiff(&page.build().unwrap().coded_data(), &[flag]);
        assert!(pixels.starts_with(bitmap.data()), "{encoding:?}");
    }
    let (mmr, _) = received.to_mmr(&limits).unwrap();
    assert!(decoded_by_libtiff(&mmr, &["-4", "-M"]).starts_with(bitmap.data()));
}

#[test]
#[ignore = "needs ../shared/samples"]
fn cut_and_flipped_files_are_written_back_the_same() {
    for explicit in [false, true] {
        let builder = DocumentBuilder::new().explicit_offsets(explicit);
        let file =
            builder.page(received_page()).page(received_page()).build().unwrap().write().unwrap();
        let mut parsed = 0;
        for place in (0..100).chain((100..file.len()).step_by(997)) {
            let mut flipped = file.clone();
            flipped[place] ^= 0x5B_u8.rotate_left(place as u32);
            for damaged in [&file[..place], &flipped] {
                if let Ok(document) = Document::parse(damaged) {
                    assert!(document.write().unwrap() == damaged);
                    assert!(!document.validate().is_empty());
                    parsed += 1;
                }
            }
        }
        assert!(parsed > 300, "{parsed}");
    }
}
