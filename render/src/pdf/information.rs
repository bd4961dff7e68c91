//! What a PDF says about itself: the information dictionary, and the same in XMP.

use std::collections::HashSet;
use std::io::Write;

use annokit_common::Result;
use annokit_model::{Property, xmp};
use pdf_writer::{Name, Ref, Str, TextStr};

use super::annotation::clipped;
use super::file::File;

/// The dictionary's key for each property that has a usual one.
const KEYS: [(&str, &str); 9] = [
    (Property::TITLE, "Title"),
    (Property::DESCRIPTION, "Subject"),
    (Property::AUTHOR, "Author"),
    (Property::KEYWORDS, "Keywords"),
    (Property::SOFTWARE, "Creator"),
    (Property::CREATED, "CreationDate"),
    (Property::COPYRIGHT, "Copyright"),
    (Property::SOURCE_FILE, "SourceFile"),
    (Property::ID, "DocumentID"),
];
/// Keys whose meaning PDF fixes, and that no property stands for.
const RESERVED: [&str; 3] = ["Producer", "ModDate", "Trapped"];
const LONGEST_NAME: usize = 127;

/// The dictionary has one short text for each key. Whatever does not fit that is in the XMP alone.
pub(super) fn write_dictionary(
    file: &mut File<impl Write>,
    properties: &[Property],
) -> Result<Ref> {
    let id = file.reserve()?;
    file.dict(id, |dict| {
        dict.pair(Name(b"Producer"), TextStr("annokit"));
        let mut used = HashSet::new();
        for property in properties.iter().filter(|property| property.page.is_none()) {
            let Some(key) = key_of(&property.name).filter(|key| used.insert(*key)) else {
                continue;
            };
            if property.name != Property::CREATED {
                dict.pair(Name(key.as_bytes()), TextStr(clipped(&property.value)));
            } else if xmp::is_date(&property.value) {
                let digits = property.value.replace(|c: char| !c.is_ascii_digit(), "");
                dict.pair(Name(key.as_bytes()), Str(format!("D:{digits}").as_bytes()));
            }
        }
    })?;
    Ok(id)
}

fn key_of(name: &str) -> Option<&str> {
    if let Some((_, key)) = KEYS.iter().find(|(known, _)| *known == name) {
        return Some(key);
    }
    let is_taken = RESERVED.contains(&name) || KEYS.iter().any(|(_, key)| *key == name);
    let is_name = (1..=LONGEST_NAME).contains(&name.len()) && !name.contains(char::is_control);
    (is_name && !is_taken && name != Property::XMP).then_some(name)
}

/// Uncompressed, as PDF/A asks, so that a search of the file's bytes finds it.
pub(super) fn write_xmp(
    file: &mut File<impl Write>,
    properties: &[Property],
    pdfa: bool,
) -> Result<Ref> {
    file.stream(xmp::packet(properties, pdfa).as_bytes(), |dict| {
        dict.pair(Name(b"Type"), Name(b"Metadata")).pair(Name(b"Subtype"), Name(b"XML"));
    })
}
