//! Wrong calls, and inputs that ask for too much.

use annokit_ccitt::{
    Bitmap, DecodeOptions, Decoder, EncodeOptions, Encoder, ErrorKind, Format, Limit, Limits,
    PixelFormat, Scheme, decode, decode_into, encode, scan,
};

const FORMAT: Format = Format::new(Scheme::Mmr, 100);
/// Eighty white rows.
const DATA: [u8; 10] = [0xFF; 10];

#[test]
fn limits_bound_a_known_and_an_unknown_height() {
    for height in [None, Some(80)] {
        let options =
            |limit, value| DecodeOptions::new(height, Limits::default().with(limit, value));
        for (limit, enough) in [(Limit::Pixels, 8000), (Limit::Size, 13 * 80)] {
            assert!(decode(&DATA, FORMAT, &options(limit, enough)).is_ok());
            let error = decode(&DATA, FORMAT, &options(limit, enough - 1)).unwrap_err();
            assert_eq!(error.limit(), Some(limit));
        }
        let tight = options(Limit::Pixels, 7999);
        assert_eq!(scan(&DATA, FORMAT, &tight).unwrap_err().limit(), Some(Limit::Pixels));
        let mut encoder = Encoder::new(FORMAT, &EncodeOptions::default()).unwrap();
        assert!(encoder.push_coded(&DATA, FORMAT, &tight).is_err());
    }
}

#[test]
fn the_widest_row_needs_no_pixels_to_be_recoded() {
    let options = DecodeOptions::new(Some(1), Limits::default().with(Limit::Pixels, 1 << 30));
    let [mmr, mh] = [Scheme::Mmr, Scheme::Mh].map(|scheme| Format::new(scheme, 1 << 30));
    let mut encoder = Encoder::new(mh, &EncodeOptions::default()).unwrap();
    encoder.push_coded(&DATA, mmr, &options).unwrap();
    assert!(scan(&encoder.finish(), mh, &options).unwrap().is_clean());
    let too_wide = Format::new(Scheme::Mmr, u32::MAX);
    assert_eq!(scan(&DATA, too_wide, &options).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn wrong_calls_are_refused() {
    let options = DecodeOptions::default();
    let mut no_k = EncodeOptions::default();
    no_k.k = 0;
    let mut encoder = Encoder::new(FORMAT, &EncodeOptions::default()).unwrap();
    let gray = Bitmap::from_data(100, 1, PixelFormat::Gray8, vec![0; 100]).unwrap();
    let errors = [
        decode_into(&DATA, Format::new(Scheme::Mh, 0), &mut []).err(),
        decode_into(&DATA, FORMAT, &mut [0; 14]).err(),
        Decoder::new(&DATA, FORMAT, &options).unwrap().read_row(&mut [0; 12]).err(),
        Encoder::new(FORMAT, &no_k).err(),
        encoder.push_pixels(&[0; 14]).err(),
        encoder.push_coded(&DATA, Format::new(Scheme::Mmr, 99), &options).err(),
        encode(&gray, FORMAT, &EncodeOptions::default()).err(),
    ];
    assert_eq!(errors.map(|error| Some(error?.kind())), [Some(ErrorKind::InvalidArgument); 7]);
    assert_eq!(encoder.height(), 0);
}
