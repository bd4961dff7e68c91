//! Picture files that say something about themselves.

use annokit::{ConvertOptions, OutputFormat, PixelFormat, Result};

use super::{Seeds, bitmap};
use crate::conversion::one_page;

/// Orientation 6, a description, and a pointer to a directory with the date of the picture.
const EXIF: &[u8] = b"Exif\0\0MM\0*\0\0\0\x08\0\x03\
    \x01\x0E\0\x02\0\0\0\x04Box\0\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\x87\x69\0\x04\0\0\0\x01\0\0\0\x32\0\0\0\0\
    \0\x01\x90\x03\0\x02\0\0\0\x14\0\0\0\x44\0\0\0\x001999:03:04 05:06:07\0";
const XMP: &[u8] = b"http://ns.adobe.com/xap/1.0/\0\
    <x><d dc:identifier='7'><dc:title><li>A &amp; B</li></dc:title></d></x>";
const GIF: &[u8] =
    b"GIF89a\x02\0\x01\0\x80\0\0\xFF\0\0\0\0\xFF!\xFE\x03Box\0,\x01\0\0\0\x01\0\x01\0\0\x02\x02\x4C\x01\0;";

pub(super) fn files() -> Result<Seeds> {
    let mut files = vec![jpeg(1), jpeg(3), jpeg(4), GIF.to_vec()];
    for format in [PixelFormat::Bilevel, PixelFormat::Indexed8, PixelFormat::Rgb8] {
        let pixels = bitmap(format, 12, 9);
        files.push([&b"BM"[..], &[0; 12], &oian::dib::encode(&pixels)?].concat());

        let mut page = one_page(&pixels, 100.0);
        page.set_property("title", "Box 7");
        let mut png = Vec::new();
        page.convert_to_writer(&mut png, OutputFormat::Png, &ConvertOptions::new())?;
        files.push(png);
    }
    Ok(files)
}

/// One flat block for each component. The one Huffman code of each class stands for zero.
fn jpeg(components: u8) -> Vec<u8> {
    let segment = |marker: u8, parts: &[&[u8]]| {
        let body = parts.concat();
        [&[0xFF, marker][..], &(body.len() as u16 + 2).to_be_bytes(), &body].concat()
    };
    let in_frame: Vec<u8> = (1..=components).flat_map(|id| [id, 0x11, 0]).collect();
    let in_scan: Vec<u8> = (1..=components).flat_map(|id| [id, 0]).collect();
    let parts = [
        vec![0xFF, 0xD8],
        segment(0xE0, &[b"JFIF\0\x01\x01\x01\0\x64\0\x64\0\0"]),
        segment(0xE1, &[EXIF]),
        segment(0xE1, &[XMP]),
        segment(0xE2, &[b"ICC_PROFILE\0\x01\x01", &[0; 16]]),
        segment(0xEE, &[b"Adobe\0\x64\0\0\0\0\x02"]),
        segment(0xDB, &[&[0], &[1; 64]]),
        segment(0xC0, &[&[8, 0, 8, 0, 8, components], &in_frame]),
        segment(0xC4, &[&[0x00, 1], &[0; 16]]),
        segment(0xC4, &[&[0x10, 1], &[0; 16]]),
        segment(0xDA, &[&[components], &in_scan, &[0, 63, 0]]),
        vec![0, 0xFF, 0xD9],
    ];
    parts.concat()
}
