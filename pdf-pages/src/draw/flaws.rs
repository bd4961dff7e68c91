//! Faults that hayro and lopdf would draw past without a word.

use std::io::{self, Read};

use annokit_common::{Limit, Limits};
use flate2::bufread::DeflateDecoder;

use crate::dict::Dict;

/// The families that hayro carries, which are those that every viewer must have, and their look-alikes.
const STANDARD_FAMILIES: [&str; 6] =
    ["helvetica", "arial", "times", "courier", "symbol", "zapfdingbats"];

pub(super) fn missing_font(name: &str) -> String {
    format!("the font {name} is not in the file")
}

pub(super) fn font_name(font: Dict<'_>) -> &str {
    let name = font.name("BaseFont").unwrap_or("without a name");
    // A subset's name begins with six letters and a plus sign.
    name.split_once('+').map_or(name, |(_, name)| name)
}

/// Whether some other font would have to stand in for this one.
pub(super) fn is_missing(font: Dict<'_>) -> bool {
    let descendant = font.dicts("DescendantFonts").next();
    let descriptor = descendant.unwrap_or(font).dict("FontDescriptor");
    let has_program = |descriptor: Dict<'_>| {
        ["FontFile", "FontFile2", "FontFile3"].iter().any(|key| descriptor.has(key))
    };
    let is_embedded = font.has("CharProcs") || descriptor.is_some_and(has_program);
    let name = font_name(font).to_ascii_lowercase();
    // A composite font names glyphs by their numbers in the original, which mean nothing in a look-alike.
    let is_standard =
        descendant.is_none() && STANDARD_FAMILIES.iter().any(|family| name.starts_with(family));
    !is_embedded && !is_standard
}

/// lopdf gives what it can of a damaged stream, and does not say so.
pub(super) fn has_bad_deflate(stream: Dict<'_>, limits: &Limits) -> bool {
    // Without the header and the checksum, which sound files often get wrong.
    let Some([_, _, blocks @ ..]) = stream.coded_data() else { return false };
    if stream.filters() != ["FlateDecode"] || blocks.is_empty() {
        return false;
    }
    let mut inflating = DeflateDecoder::new(blocks).take(limits.get(Limit::Size));
    io::copy(&mut inflating, &mut io::sink()).is_err()
}
