//! Marks in our JSON, converted alone and on a page.

#![no_main]

use annokit::Format;
use annokit_fuzz::conversion::convert;

libfuzzer_sys::fuzz_target!(|input: &[u8]| convert(input, |format| format == Format::Json));
