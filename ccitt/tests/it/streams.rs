//! Streams spelled out code by code, eight pixels wide: clean ones, quirky ones and damaged ones.

use annokit_ccitt::{
    BitOrder, DecodeOptions, Decoder, EncodeOptions, Encoder, Format, Report, RowStatus, Scheme,
    decode, decode_into, scan,
};

const EOL: &str = "000000000001";
const RTC: &str = "000000000001 000000000001 000000000001 000000000001 000000000001 000000000001";
const FILL: &str = "00000";
const ONE_D: &str = "1";
const TWO_D: &str = "0";
const WHITE_0: &str = "00110101";
const WHITE_2: &str = "0111";
const WHITE_3: &str = "1000";
const WHITE_8: &str = "10011";
const BLACK_0: &str = "0000110111";
const BLACK_2: &str = "11";
const BLACK_3: &str = "10";
const BLACK_8: &str = "000101";
const V0: &str = "1";
const VR1: &str = "011";
const VL2: &str = "000010";
const PASS: &str = "0001";
const HORIZONTAL: &str = "001";
const NO_CODE: &str = "000000001";

/// White 2, black 3, white 3.
const BAR: &str = "0111 10 1000";
const BAR_PIXELS: u8 = 0b0011_1000;

fn pack(codes: &[&str]) -> Vec<u8> {
    let bits = codes.concat().replace(' ', "").into_bytes();
    let byte = |bits: &[u8]| bits.iter().zip(0..).map(|(bit, at)| (bit - b'0') << (7 - at)).sum();
    bits.chunks(8).map(byte).collect()
}

/// The rows and the report, which are the same in either bit order.
fn read(scheme: Scheme, codes: &[&str]) -> (Vec<u8>, Report) {
    let data = pack(codes);
    let format = Format::new(scheme, 8);
    let options = DecodeOptions::default();
    let result = decode(&data, format, &options);
    let reversed: Vec<u8> = data.iter().map(|byte| byte.reverse_bits()).collect();
    assert_eq!(decode(&reversed, format.with_bit_order(BitOrder::LsbFirst), &options), result);
    let (bitmap, report) = result.expect("at least one row");
    (bitmap.into_data(), report)
}

#[track_caller]
fn assert_reads(scheme: Scheme, codes: &[&str], rows: &[u8], warnings: &[&str]) -> Report {
    let (pixels, report) = read(scheme, codes);
    let found: Vec<_> = report.warnings().iter().map(|warning| warning.code()).collect();
    assert_eq!((&pixels[..], &found[..]), (rows, warnings));
    assert_eq!(report.is_clean(), warnings.is_empty());
    report
}

fn damaged(report: &Report) -> Vec<u32> {
    report.damaged_rows().iter().cloned().flatten().collect()
}

#[test]
fn each_scheme_is_written_as_the_standard_spells_it() {
    let pixels = [BAR_PIXELS, 0b0001_1000, 0];
    let second = [WHITE_3, BLACK_2, WHITE_3].concat();
    let mr_rtc = [EOL, ONE_D].concat().repeat(6);
    let cases: [(Scheme, &[&str]); 6] = [
        (Scheme::Mh, &[EOL, BAR, EOL, &second, EOL, WHITE_8, RTC]),
        (Scheme::Mr, &[EOL, ONE_D, BAR, EOL, TWO_D, VR1, V0, V0, EOL, TWO_D, PASS, V0, &mr_rtc]),
        (Scheme::Mmr, &[HORIZONTAL, WHITE_2, BLACK_3, V0, VR1, V0, V0, PASS, V0, EOL, EOL]),
        (
            Scheme::ByteAlignedMmr,
            &[
                HORIZONTAL, WHITE_2, BLACK_3, V0, "000000", VR1, V0, V0, "000", PASS, V0, "000",
                EOL, EOL,
            ],
        ),
        (Scheme::ByteAlignedMh, &[BAR, "000000", &second, "000000", WHITE_8]),
        (Scheme::WordAlignedMh, &[BAR, "000000", &second, "000000", WHITE_8, "00000000000"]),
    ];
    for (scheme, codes) in cases {
        let mut encoder = Encoder::new(Format::new(scheme, 8), &EncodeOptions::default()).unwrap();
        encoder.push_pixels(&pixels).unwrap();
        assert_eq!(encoder.finish(), pack(codes), "{scheme:?}");
        assert_reads(scheme, codes, &pixels, &[]);
    }
}

#[test]
fn quirks_of_mh_give_the_clean_result() {
    let quirks: [&[&str]; 12] = [
        &[FILL, EOL, BAR, FILL, FILL, EOL, WHITE_8, FILL, EOL, BAR, FILL, RTC],
        &[BAR, EOL, WHITE_8, EOL, BAR, RTC],
        &[BAR, WHITE_8, BAR],
        &[BAR, WHITE_8, BAR, RTC],
        &[EOL, BAR, WHITE_8, BAR],
        &[EOL, BAR, EOL, WHITE_8, EOL, BAR],
        &[EOL, BAR, EOL, WHITE_8, EOL, BAR, EOL],
        &[RTC, EOL, BAR, EOL, WHITE_8, EOL, BAR],
        &[EOL, BAR, EOL, WHITE_8, EOL, BAR, RTC, BAR, "1101"],
        &[EOL, BAR, EOL, WHITE_8, EOL, BAR, EOL, EOL, EOL, NO_CODE],
        &[EOL, WHITE_2, BLACK_2, WHITE_0, "010", WHITE_3, EOL, WHITE_0, BLACK_0, WHITE_8, EOL, BAR],
        &[EOL, BAR, EOL, WHITE_8, BLACK_0, WHITE_0, BLACK_0, EOL, BAR, "1101"],
    ];
    for codes in quirks {
        assert_reads(Scheme::Mh, codes, &[BAR_PIXELS, 0, BAR_PIXELS], &[]);
    }
}

#[test]
fn quirks_of_mr_give_the_clean_result() {
    let quirks: [&[&str]; 4] = [
        &[ONE_D, BAR, EOL, TWO_D, V0, V0, V0],
        &[BAR, EOL, TWO_D, V0, V0, V0],
        &[ONE_D, BAR, TWO_D, V0, V0, V0],
        &[FILL, EOL, ONE_D, BAR, FILL, EOL, TWO_D, V0, V0, V0, RTC, "1101"],
    ];
    for codes in quirks {
        assert_reads(Scheme::Mr, codes, &[BAR_PIXELS; 2], &[]);
    }
}

#[test]
fn mmr_needs_no_eofb_and_ignores_what_follows_one() {
    for end in ["", FILL, EOL, &[EOL, EOL, "1111"].concat()] {
        assert_reads(Scheme::Mmr, &[V0, VL2, V0, end], &[0, 0b11], &[]);
    }
}

#[test]
fn empty_runs_count_in_the_row_above_but_are_not_written_again() {
    let first = [HORIZONTAL, WHITE_0, BLACK_0, HORIZONTAL, WHITE_2, BLACK_3, V0].concat();
    let codes = [V0, &first, PASS, V0, V0, V0, V0, V0, V0];
    assert_reads(Scheme::Mmr, &codes, &[0, BAR_PIXELS, BAR_PIXELS, BAR_PIXELS], &[]);

    let format = Format::new(Scheme::Mmr, 8);
    let mut encoder = Encoder::new(format, &EncodeOptions::default()).unwrap();
    encoder.push_coded(&pack(&codes), format, &DecodeOptions::default()).unwrap();
    let clean = [V0, HORIZONTAL, WHITE_2, BLACK_3, &V0.repeat(7), EOL, EOL];
    assert_eq!(encoder.finish(), pack(&clean));
}

#[test]
fn junk_before_the_first_eol_is_skipped() {
    assert_reads(Scheme::Mh, &["1101111", EOL, BAR], &[BAR_PIXELS], &["fax-leading-junk"]);
}

#[test]
fn group_3_resumes_at_the_next_eol() {
    let cases: [(&[&str], u8); 5] = [
        (&[WHITE_2, BLACK_2], 0b0011_0000),
        (&[WHITE_2, BLACK_2, NO_CODE, BAR], 0b0011_0000),
        (&[WHITE_2, BLACK_8], 0),
        (&[BAR, BLACK_2], BAR_PIXELS),
        (&[], 0),
    ];
    for (codes, pixels) in cases {
        let codes = [EOL, BAR, EOL, &codes.concat(), EOL, BAR, RTC];
        let rows = [BAR_PIXELS, pixels, BAR_PIXELS];
        assert_eq!(damaged(&assert_reads(Scheme::Mh, &codes, &rows, &["fax-damaged-rows"])), [1]);
    }
}

#[test]
fn damage_in_mr_lasts_until_a_one_dimensional_row() {
    let rows: [&[&str]; 5] =
        [&[ONE_D, BAR], &[TWO_D, NO_CODE], &[TWO_D, V0], &[ONE_D, BAR], &[TWO_D, V0, V0, V0]];
    let data = pack(&[&rows.map(|codes| EOL.to_owned() + &codes.concat()).concat()]);
    let mut decoder =
        Decoder::new(&data, Format::new(Scheme::Mr, 8), &DecodeOptions::default()).unwrap();
    let statuses: Vec<_> = std::iter::from_fn(|| decoder.read_row(&mut [0]).unwrap()).collect();
    let good = RowStatus::Good;
    let bad = RowStatus::Damaged;
    assert_eq!(statuses, [good, bad, bad, good, good]);
    assert_eq!(decoder.report().warnings()[0].message(), "damaged fax data in 2 of 5 rows (2-3)");
}

#[test]
fn mmr_gives_the_rows_before_the_damage() {
    let more = V0.repeat(30);
    for bad in [NO_CODE, EOL] {
        assert_reads(Scheme::Mmr, &[V0, V0, bad, &more], &[0, 0], &["fax-bad-code"]);
    }
    assert_reads(Scheme::Mmr, &[V0, HORIZONTAL, WHITE_2], &[0], &["fax-truncated"]);
}

#[test]
fn a_cut_group_3_row_is_given_as_far_as_it_goes() {
    let codes = [EOL, BAR, EOL, WHITE_2, BLACK_2];
    let rows = [BAR_PIXELS, 0b0011_0000];
    assert_reads(Scheme::Mh, &codes, &rows, &["fax-damaged-rows", "fax-truncated"]);
}

#[test]
fn a_known_height_ignores_more_rows_and_whitens_fewer() {
    let data = pack(&[EOL, BAR, EOL, BAR, BLACK_2, EOL, BAR]);
    let format = Format::new(Scheme::Mh, 8);
    assert!(decode_into(&data, format, &mut [0; 2]).unwrap().is_clean());

    let mut pixels = [0xFF; 5];
    let mut page = decode_into(&data, format, &mut pixels).unwrap();
    assert_eq!(pixels, [BAR_PIXELS, BAR_PIXELS, BAR_PIXELS, 0, 0]);
    page.append(&page.clone());
    assert_eq!((page.height(), page.rows_decoded()), (10, 6));
    assert_eq!((damaged(&page), page.missing_rows()), (vec![1, 6], &[3..5, 8..10][..]));
}

#[test]
fn no_data_is_no_rows() {
    for scheme in [Scheme::Mh, Scheme::Mr, Scheme::Mmr, Scheme::ByteAlignedMh] {
        for data in [&[][..], &[0; 2000], &pack(&[EOL, EOL])] {
            let format = Format::new(scheme, 8);
            let options = DecodeOptions::default();
            assert_eq!(scan(data, format, &options), Ok(Report::default()), "{scheme:?}");
            assert!(decode(data, format, &options).is_err());
        }
    }
}

#[test]
fn a_row_that_is_too_long_is_clipped_and_the_page_goes_on() {
    let long = [HORIZONTAL, WHITE_2, BLACK_8].concat();
    let codes = [V0, &long, V0, V0, PASS, V0, HORIZONTAL, WHITE_2, BLACK_3, V0];
    let rows = [0, 0b0011_1111, 0b0011_1111, 0, 0, BAR_PIXELS];
    assert_eq!(damaged(&assert_reads(Scheme::Mmr, &codes, &rows, &["fax-damaged-rows"])), [1, 2]);
    assert_reads(Scheme::Mmr, &[VR1, V0], &[0, 0], &["fax-damaged-rows"]);

    let codes = [WHITE_2, BLACK_8, "000000", BAR];
    assert_reads(Scheme::ByteAlignedMh, &codes, &[0b0011_1111, BAR_PIXELS], &["fax-damaged-rows"]);
}

#[test]
fn the_uncompressed_mode_is_read_and_counts_as_irregular() {
    let [enter_1d, enter_2d] = ["000000001111", "0000001111"];
    // The pixels 01, 01 and 1, then the exit with one white pixel, and white to follow.
    let pixels = "01 01 1 00000001 0";
    let report = assert_reads(Scheme::Mh, &[EOL, enter_1d, pixels, WHITE_2], &[0b0101_1000], &[]);
    assert!(report.has_irregular_rows());
    assert_reads(Scheme::Mmr, &[enter_2d, pixels, V0, &V0.repeat(5)], &[0b0101_1000; 2], &[]);
    // Five white pixels, then the exit with black to follow.
    assert_reads(Scheme::Mmr, &[enter_2d, "000001 0000001 1", V0], &[0b0000_0111], &[]);
}
