//! A PDF, checked and converted to any format, with or without a mark or a redaction added.

#![no_main]

use annokit::Format;
use annokit_fuzz::conversion::convert;

libfuzzer_sys::fuzz_target!(|input: &[u8]| convert(input, |format| format == Format::Pdf));
