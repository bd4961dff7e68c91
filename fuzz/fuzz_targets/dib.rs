//! A device-independent bitmap: what decodes keeps its colours through encoding.

#![no_main]

use annokit_fuzz::limits;
use oian::{Limits, dib};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(image) = dib::decode(input, &limits()) else { return };
    let encoded = dib::encode(&image).expect("what decodes is encoded");
    let again = dib::decode(&encoded, &Limits::default()).expect("what is encoded decodes");
    assert_eq!((again.width(), again.height()), (image.width(), image.height()));
    for y in 0..image.height().min(16) {
        for x in 0..image.width().min(64) {
            // Encoding blends alpha away.
            if let Some(opaque @ [.., 255]) = image.rgba(x, y) {
                assert_eq!(again.rgba(x, y), Some(opaque));
            }
        }
    }
});
