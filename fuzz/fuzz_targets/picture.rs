//! A JPEG, PNG, BMP or GIF file with its Exif and XMP, checked and converted to any format.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    annokit_fuzz::conversion::convert(input, annokit::Format::is_picture)
});
