//! What a file's first bytes tell of it.

use std::fs::File;
use std::io::Read;

use annokit_common::{Result, xml};

use super::Format;

/// Enough of `file` to tell its format. Most TIFFs are then never read whole, so for them this stops early.
pub(crate) fn read_start(file: &File) -> Result<Vec<u8>> {
    let mut start = Vec::with_capacity(4);
    file.take(4).read_to_end(&mut start)?;
    if !annokit_tiff::detect(&start) {
        file.take(Format::DETECT_LEN as u64).read_to_end(&mut start)?;
    }
    Ok(start)
}

pub(super) fn picture_format(start: &[u8]) -> Option<Format> {
    // Text may begin with two letters too, so a bitmap's header must also have one of the known lengths.
    let has_bitmap_header =
        matches!(start.get(14..18), Some([12 | 40 | 52 | 56 | 64 | 108 | 124, 0, 0, 0]));
    Some(match start {
        [0xFF, 0xD8, 0xFF, ..] => Format::Jpeg,
        [0x89, b'P', b'N', b'G', ..] => Format::Png,
        [b'B', b'M', ..] if has_bitmap_header => Format::Bmp,
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => Format::Gif,
        _ => return None,
    })
}

/// Files that people are likely to mistake for ours.
pub(super) fn foreign_format(start: &[u8]) -> Option<&'static str> {
    Some(match start {
        [b'%', b'P', b'D', b'F', ..] => "a PDF, which only a build with the `pdf` feature reads",
        [b'P', b'K', 3, 4, ..] => "a zip archive",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            "an OLE compound file, such as an .awd fax, which is not AWG3"
        }
        _ => return None,
    })
}

/// The name of the first element, if the text begins as XML.
pub(super) fn root_name(start: &str) -> Option<String> {
    let begins_as_xml = start.trim_start().starts_with('<');
    // A file that ends inside its first name may be one of ours cut short, and must not pass for another kind.
    let name = xml::root_name(start).filter(|name| begins_as_xml && !start.ends_with(name))?;
    Some(name.to_ascii_lowercase())
}

/// Mail and print systems leave their own headers before a PDF's. So does tar, whose archives are no PDFs.
#[cfg(feature = "pdf")]
pub(super) fn is_pdf_after_junk(start: &[u8]) -> bool {
    let is_tar = start.get(257..262) == Some(b"ustar");
    annokit_pdf::detect(start) && !is_tar
}

#[cfg(not(feature = "pdf"))]
pub(super) fn is_pdf_after_junk(_: &[u8]) -> bool {
    false
}

/// Whether the text begins an object that has a list of pages.
pub(super) fn is_our_json(start: &str) -> bool {
    let opens_list = |rest: &str| {
        rest.trim_start().strip_prefix(':').is_some_and(|value| value.trim_start().starts_with('['))
    };
    after_comments(start).starts_with('{') && start.split("\"pages\"").skip(1).any(opens_list)
}

/// JSON has no comments, but people write them. The reader can say so only if the file is taken for JSON.
fn after_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    loop {
        let end = match rest.as_bytes() {
            [b'/', b'/', ..] | [b'#', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return rest,
        };
        rest = rest.split_once(end).map_or("", |(_, after)| after.trim_start());
    }
}
