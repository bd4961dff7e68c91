//! Fax data after four bytes that give its format: every way of decoding it agrees.

#![no_main]

use annokit_ccitt::{
    BitOrder, DecodeOptions, Decoder, EncodeOptions, Encoder, Format, decode, decode_into, scan,
};
use annokit_fuzz::limits;
use annokit_fuzz::seeds::SCHEMES;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&[coding, height, low, high], data)) = input.split_first_chunk() else { return };
    let scheme = |index: u8| SCHEMES[usize::from(index) % SCHEMES.len()];
    let order = if coding & 8 == 0 { BitOrder::MsbFirst } else { BitOrder::LsbFirst };
    let width = u16::from_le_bytes([low, high]).into();
    let format = Format::new(scheme(coding & 7), width).with_bit_order(order);
    let options = DecodeOptions::new((height > 0).then_some(height.into()), limits());
    let Ok((bitmap, report)) = decode(data, format, &options) else { return };
    report.warnings();
    assert_eq!(scan(data, format, &options).as_ref(), Ok(&report));

    let mut decoder = Decoder::new(data, format, &options).expect("the format is usable");
    let mut row = vec![0xA5; format.stride()];
    for expected in bitmap.rows().take(report.rows_decoded() as usize) {
        assert!(decoder.read_row(&mut row).expect("within the limits").is_some());
        assert_eq!(row, expected);
    }
    assert_eq!(decoder.read_row(&mut row), Ok(None));

    let other = Format::new(scheme(coding >> 4), width);
    let mut encoder = Encoder::new(other, &EncodeOptions::default()).expect("the format is usable");
    assert_eq!(encoder.push_coded(data, format, &options), Ok(report));
    let mut pixels = vec![0xA5; bitmap.data().len()];
    let again = decode_into(&encoder.finish(), other, &mut pixels).expect("whole rows");
    assert!(again.is_clean() && pixels == bitmap.data(), "re-coding changed the page");
});
