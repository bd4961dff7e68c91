//! Any file, checked and converted to any format.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| annokit_fuzz::conversion::convert(input, |_| true));
