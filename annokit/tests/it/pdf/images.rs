//! No part of an image is lost. In particular, a page is not redacted from one that decodes only in part.

use annokit::Limit;
use annokit_ccitt::{EncodeOptions, Format, Scheme};
use annokit_pdf::Edit;

use super::*;
use crate::support::striped;

const GRAY: &str = "/Width 64/Height 48/ColorSpace/DeviceGray";

fn hex(data: &[u8]) -> String {
    data.iter().map(|byte| format!("{byte:02X}")).chain([">".into()]).collect()
}

fn page_with(filter: &str, parameters: &str, data: &[u8]) -> Vec<u8> {
    let entries = format!(
        "/Subtype/Image{GRAY}/BitsPerComponent 1\
         /Filter[/ASCIIHexDecode/{filter}]/DecodeParms[null<<{parameters}>>]"
    );
    let image = stream(&entries, &hex(data));
    one_page("", "/Resources<</XObject<</I 5 0 R>>>>", "99 0 0 99 0 0 cm /I Do", &[image])
}

fn page_with_inline_fax(parameters: &str, data: &[u8]) -> Vec<u8> {
    let entries = format!("{GRAY}/BPC 1/F[/AHx/CCF]/DP[null<<{parameters}>>]");
    one_page("", "", &format!("99 0 0 99 0 0 cm BI {entries} ID {} EI", hex(data)), &[])
}

fn fax(scheme: Scheme) -> Vec<u8> {
    let format = Format::new(scheme, 64);
    annokit_ccitt::encode(&striped(64, 48), format, &EncodeOptions::default()).unwrap()
}

/// A page of one generic region, which is coded as Group 4 is.
fn jbig2(width: u32, height: u32, group_4: &[u8]) -> Vec<u8> {
    let segment = |number: u32, kind: u8, body: &[u8]| {
        let kind_referred_and_page = [kind, 0, 1];
        let length = (body.len() as u32).to_be_bytes();
        [&number.to_be_bytes()[..], &kind_referred_and_page, &length, body].concat()
    };
    let size = [width.to_be_bytes(), height.to_be_bytes()].concat();
    let resolution_flags_and_striping = [0; 11];
    let place_and_operator = [0; 9];
    let is_mmr = [1];
    let page = segment(0, 48, &[&size[..], &resolution_flags_and_striping].concat());
    let region = segment(1, 38, &[&size[..], &place_and_operator, &is_mmr, group_4].concat());
    [page, region].concat()
}

fn cut(data: &[u8]) -> Vec<u8> {
    data[..data.len() / 2].to_vec()
}

fn zeroed_midway(data: &[u8]) -> Vec<u8> {
    let mut damaged = data.to_vec();
    damaged[data.len() / 2..][..8].fill(0);
    damaged
}

/// The page that `build` makes of `data` is redacted, and not once the data is damaged.
fn assert_only_whole_is_redacted(data: &[u8], build: impl Fn(&[u8]) -> Vec<u8>) {
    assert_eq!(to_pdf(&with_marks(&build(data), [redaction()])).1.destroyed.len(), 1);
    for damaged in [cut(data), zeroed_midway(data)] {
        let error = refusal(&with_marks(&build(&damaged), [redaction()]), &options());
        assert!(error.message().contains("an image cannot be decoded"), "{error}");
    }
}

#[test]
fn fax_data_must_decode_to_its_end_in_every_scheme() {
    for (scheme, parameters) in [
        (Scheme::Mmr, "/Columns 64/K -1"),
        (Scheme::ByteAlignedMmr, "/Columns 64/K -1/EncodedByteAlign true"),
        (Scheme::Mh, "/Columns 64/EndOfLine true"),
        (Scheme::ByteAlignedMh, "/Columns 64/EncodedByteAlign true"),
        (Scheme::Mr, "/Columns 64/K 4/EndOfLine true"),
    ] {
        let data = fax(scheme);
        assert_only_whole_is_redacted(&data, |data| page_with("CCITTFaxDecode", parameters, data));
        assert_only_whole_is_redacted(&data, |data| page_with_inline_fax(parameters, data));
    }
}

#[test]
fn jbig2_must_have_all_of_its_segments_and_rows() {
    let group_4 = fax(Scheme::Mmr);
    let page = |data: &[u8]| page_with("JBIG2Decode", "", data);
    assert_only_whole_is_redacted(&group_4, |rows| page(&jbig2(64, 48, rows)));
    let broken_off = page(&cut(&jbig2(64, 48, &group_4)));
    let error = refusal(&with_marks(&broken_off, [redaction()]), &options());
    assert!(error.message().contains("an image cannot be decoded"), "{error}");
}

#[test]
fn a_jpeg_must_have_no_bad_code() {
    let page = |data: &[u8]| page_with("DCTDecode", "", data);
    let mut jpeg = crate::pictures::jpeg(0xC0, &[]);
    assert_eq!(to_pdf(&with_marks(&page(&jpeg), [redaction()])).1.destroyed.len(), 1);
    // The second block now begins with a 1, which is no code. The end marker is still there.
    let last_of_scan = jpeg.len() - 3;
    jpeg.splice(last_of_scan..=last_of_scan, [0x2A, 0xAA, 0xAA, 0xAA]);
    let error = refusal(&with_marks(&page(&jpeg), [redaction()]), &options());
    assert!(error.message().contains("an image cannot be decoded"), "{error}");
}

#[test]
fn a_jpeg_that_the_decoder_would_get_wrong_is_not_redacted() {
    let page = page_with("DCTDecode", "", &crate::pictures::jpeg_with_finer_second_component());
    let error = refusal(&with_marks(&page, [redaction()]), &options());
    assert!(error.message().contains("an image cannot be decoded"), "{error}");
}

/// Such an image's data is left in the file when that is read, and must be fetched from there.
#[test]
fn an_image_stays_whole_when_its_file_is_rewritten_or_joined() {
    let samples = "UNIQUE".repeat(8);
    let entries = "/Subtype/Image/Width 8/Height 6/ColorSpace/DeviceGray/BitsPerComponent 8";
    // The second has something like the start of its data in its dictionary.
    for entries in [entries.into(), format!("{entries}/Note(stream\nUNIQUE)")] {
        let resources = "/Resources<</XObject<</I 5 0 R>>>>/Annots[6 0 R]";
        let note = "<</Subtype/Text/Rect[0 0 9 9]>>".into();
        let original = one_page("", resources, "/I Do", &[stream(&entries, &samples), note]);
        let pdf = Pdf::parse(original).unwrap();
        let other = Pdf::parse(one_page("", "", "", &[])).unwrap();
        let mut rewritten = Edit::new(&pdf);
        rewritten.remove_annotations(0, &[0]).unwrap();
        let mut joined = Edit::new(&other);
        joined.join(0, &pdf).unwrap();
        for edit in [rewritten, joined] {
            let mut written = Vec::new();
            edit.write(&mut written).unwrap();
            let written = Pdf::parse(written).unwrap();
            let images = written.page(0).unwrap().images();
            assert_eq!(images[0].coded_data(), Some(samples.as_bytes()));
        }
    }
}

#[test]
fn the_size_that_coded_data_states_is_limited_behind_another_filter_too() {
    let jpeg_frame = [0xFF, 0xD8, 0xFF, 0xC0, 0, 11, 8, 0xF0, 0, 0xF0, 0, 1, 1, 0x11, 0];
    for page in [
        page_with("JBIG2Decode", "", &jbig2(60_000, 60_000, &[])),
        page_with("DCTDecode", "", &jpeg_frame),
        page_with("CCITTFaxDecode", "/Columns 900000000", &[0]),
    ] {
        assert_eq!(open(page).pixels(1).unwrap_err().limit(), Some(Limit::Pixels));
    }
}
