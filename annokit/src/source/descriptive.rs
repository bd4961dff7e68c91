//! The descriptive tags that TIFF and Exif share, and the XMP that any image may hold.

use annokit_common::{CodePage, decode_text};
use annokit_model::{Property, xmp};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::ledger::Details;

const TEXT_TAGS: [(u16, &str); 10] = [
    (269, Property::TITLE),
    (270, Property::DESCRIPTION),
    (271, "make"),
    (272, "model"),
    (285, Property::PAGE_NAME),
    (305, Property::SOFTWARE),
    (306, Property::CREATED),
    (315, Property::AUTHOR),
    (316, "host"),
    (33432, Property::COPYRIGHT),
];

/// Those of Windows Explorer, in UTF-16.
const WINDOWS_TAGS: [(u16, &str); 5] = [
    (40091, Property::TITLE),
    (40092, "comment"),
    (40093, Property::AUTHOR),
    (40094, Property::KEYWORDS),
    (40095, Property::DESCRIPTION),
];

/// The usual fields of XMP, which count where no tag says otherwise.
const XMP_FIELDS: [(&str, &str); 7] = [
    ("dc:title", Property::TITLE),
    ("dc:identifier", Property::ID),
    ("dc:description", Property::DESCRIPTION),
    ("dc:creator", Property::AUTHOR),
    ("dc:subject", Property::KEYWORDS),
    ("dc:rights", Property::COPYRIGHT),
    ("xmp:CreatorTool", Property::SOFTWARE),
];

fn name_in(table: &[(u16, &'static str)], id: u16) -> Option<&'static str> {
    table.iter().find(|(known, _)| *known == id).map(|(_, name)| *name)
}

pub(super) fn is_text_tag(id: u16) -> bool {
    name_in(&TEXT_TAGS, id).or(name_in(&WINDOWS_TAGS, id)).is_some()
}

/// The number of the TIFF tag that holds the property with this name.
pub(crate) fn tag_of(name: &str) -> Option<u16> {
    TEXT_TAGS.iter().find(|(_, known)| *known == name).map(|(id, _)| *id)
}

pub(super) fn add_text_tag(
    details: &mut Details,
    id: u16,
    value: &[u8],
    code_page: Option<CodePage>,
) {
    if let Some(name) = name_in(&WINDOWS_TAGS, id) {
        let units: Vec<_> =
            value.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)).collect();
        details.add_another(name, String::from_utf16_lossy(&units).trim_end_matches('\0'));
    } else if let Some(name) = name_in(&TEXT_TAGS, id) {
        // TIFF allows several strings in one tag.
        let strings = value.split(|&byte| byte == 0).filter(|string| !string.is_empty());
        let text = strings
            .map(|string| decode_text(string, code_page).text)
            .collect::<Vec<_>>()
            .join("\n");
        details.add(name, &if name == Property::CREATED { iso_date(&text) } else { text });
    }
}

/// `1999:03:04 05:06:07` as `1999-03-04T05:06:07`. Anything else stays as it is.
pub(super) fn iso_date(text: &str) -> String {
    let Some((day, time)) = text.trim().split_once([' ', 'T']) else { return text.into() };
    let iso = format!("{}T{time}", day.replace([':', '/'], "-"));
    if xmp::is_date(&iso) { iso } else { text.into() }
}

/// Adds the packet whole, as text: PDF/A would refuse the fields of any namespace that the file does not describe.
pub(super) fn add_xmp(details: &mut Details, packet: &[u8]) {
    let text = decode_text(packet, None).text;
    let mut reader = Reader::from_str(&text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(element)) => {
                add_xmp_attributes(details, &element);
                if let Some(name) = xmp_field(element.name().into_inner()) {
                    details.add(name, &texts_within(&mut reader).join("; "));
                }
            }
            Ok(Event::Empty(element)) => add_xmp_attributes(details, &element),
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => {}
        }
    }
    // Writers leave kilobytes of spaces in a packet, to edit it in place.
    let lines = text.lines().map(str::trim_end).filter(|line| !line.is_empty());
    details.add(Property::XMP, &lines.collect::<Vec<_>>().join("\n"));
}

fn xmp_field(name: &str) -> Option<&'static str> {
    XMP_FIELDS.iter().find(|(field, _)| *field == name).map(|(_, property)| *property)
}

fn add_xmp_attributes(details: &mut Details, element: &BytesStart<'_>) {
    for attribute in element.attributes().with_checks(false).map_while(Result::ok) {
        if let Some(name) = xmp_field(attribute.key.into_inner())
            && let Ok(value) = attribute.normalized_value(XmlVersion::Implicit1_0)
        {
            details.add(name, &value);
        }
    }
}

/// The text of the element that has just begun, or of each item in its list.
fn texts_within(reader: &mut Reader<&[u8]>) -> Vec<String> {
    let mut texts = Vec::new();
    let mut raw = String::new();
    let mut depth = 1;
    while depth > 0 {
        match reader.read_event() {
            Ok(Event::Text(text)) => raw += &text.xml10_content(),
            Ok(Event::GeneralRef(reference)) => raw += &format!("&{};", reference.xml10_content()),
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => {
                depth -= 1;
                let text = quick_xml::escape::unescape(raw.trim()).unwrap_or(raw.trim().into());
                texts.extend((!text.is_empty()).then(|| text.into_owned()));
                raw.clear();
            }
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => {}
        }
    }
    texts
}
