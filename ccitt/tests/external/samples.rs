//! Fax data that other software wrote.

use std::fs;

use annokit_ccitt::{DecodeOptions, EncodeOptions, Encoder, Format, Scheme, decode, scan};

use crate::tiff::{Page, libtiff_pixels, sample, sample_tiffs};

#[test]
#[ignore = "needs ../shared/samples and tiffcp"]
fn pixels_equal_libtiffs() {
    for path in sample_tiffs() {
        let page = Page::read(&path);
        let (pixels, report) = page.decode();
        assert!(report.is_clean(), "{path:?}: {report:?}");
        // libtiff 4.5 cannot read MH without EOLs.
        if !path.ends_with("testfax3_bug54_1dnoEOL.tif") {
            assert!(pixels == libtiff_pixels(&path).0, "{path:?}");
        }
    }
}

#[test]
#[ignore = "needs ../shared/samples"]
fn heights_are_found_by_scanning() {
    for path in sample_tiffs() {
        let page = Page::read(&path);
        let found = |strip: &Vec<u8>| scan(strip, page.format, &DecodeOptions::default()).unwrap();
        let height: u32 = page.strips.iter().map(|strip| found(strip).height()).sum();
        assert_eq!(height, page.height, "{path:?}");
    }
}

#[test]
#[ignore = "needs ../shared/samples"]
fn raw_modem_data_gives_the_page_that_was_made_from_it() {
    let data = fs::read(sample("g3test.g3")).unwrap();
    let (bitmap, report) =
        decode(&data, Format::new(Scheme::Mh, 1728), &DecodeOptions::default()).unwrap();
    let page = Page::read(&sample("g3test.tif"));
    // The file has 1101 rows between its EOLs. libtiff, which made the TIFF, misses nine of those EOLs after noise
    // and takes what follows the page for eleven more rows.
    assert_eq!((bitmap.height(), page.height), (1101, 1101 - 9 + 11));
    let mut ours = bitmap.rows();
    for (y, row) in page.decode().0.chunks(bitmap.stride()).take(1101 - 9).enumerate() {
        assert!(ours.any(|ours| ours == row), "row {y}");
    }
    assert_eq!(report.damaged_rows()[..3], [0..1, 19..33, 34..36]);
}

#[test]
#[ignore = "needs ../shared/samples"]
fn cut_and_flipped_samples_recode_to_clean_streams() {
    let options = DecodeOptions::default();
    for path in sample_tiffs() {
        let page = Page::read(&path);
        let data = &page.strips[page.strips.len() / 2];
        let format = Format::new(Scheme::Mmr, page.format.width);
        for step in 0..24 {
            let place = data.len() * step / 24;
            let mut flipped = data.clone();
            flipped[place] ^= 0x5B_u8.rotate_left(step as u32);
            for damaged in [&data[..place], &flipped] {
                let mut encoder = Encoder::new(format, &EncodeOptions::default()).unwrap();
                let report = encoder.push_coded(damaged, page.format, &options).unwrap();
                let again = scan(&encoder.finish(), format, &options).unwrap();
                assert!(again.is_clean() && again.height() == report.height(), "{path:?} {place}");
            }
        }
    }
}
