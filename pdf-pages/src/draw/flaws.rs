//! Faults that hayro and lopdf would draw past without a word.

use std::io::{self, Read};

use annokit_common::{Limit, Limits};
use flate2::bufread::DeflateDecoder;

use crate::dict::Dict;

/// The families that hayro carries, which are those that every viewer must have, and their look-alikes.
const STANDARD_FAMILIES: [&str; 6] =
    ["helvetica", "arial", "times", "courier", "symbol", "zapfdingbats"];

pub(super) const BAD_IMAGE: &str = "an image cannot be decoded";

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

/// Whether an XObject is one that hayro draws. It passes over any other.
pub(super) fn is_drawable(object: Dict<'_>) -> bool {
    let has_side = |key| object.number(key).is_some_and(|pixels| pixels >= 1.0);
    let is_whole = match object.name("Subtype") {
        Some("Image") => has_side("Width") && has_side("Height") && has_known_colors(object),
        Some("Form") => object.rect("BBox").is_some(),
        // PostScript is for printers alone.
        other => other == Some("PS"),
    };
    object.stream.is_some() && is_whole
}

/// hayro guesses at a colour space that it does not know.
fn has_known_colors(image: Dict<'_>) -> bool {
    const FAMILIES: [&str; 6] = ["Device", "Cal", "Lab", "ICCBased", "Indexed", "Separation"];
    let name = image.names("ColorSpace").first().copied();
    name.is_none_or(|name| FAMILIES.iter().any(|family| name.starts_with(family)))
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
