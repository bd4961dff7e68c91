//! The Exif block of a JPEG or PNG file.

use annokit_common::{CodePage, Orientation, Resolution};
use annokit_model::Property;
use exif::{Context, Exif, Field, In, Reader, Tag, Value};

use super::{CENTIMETRES_PER_INCH, Header, resolution};
use crate::source::descriptive::{add_text_tag, is_text_tag, iso_date};

/// Tags that only describe the coding, or the block itself.
const CODING: [Tag; 7] = [
    Tag::ExifVersion,
    Tag::FlashpixVersion,
    Tag::ColorSpace,
    Tag::ComponentsConfiguration,
    Tag::CompressedBitsPerPixel,
    Tag::PixelXDimension,
    Tag::PixelYDimension,
];

/// Takes the orientation, the properties and, if the file has stated none, the resolution.
pub(super) fn read(block: &[u8], header: &mut Header, code_page: Option<CodePage>) {
    let parsed = Reader::new().continue_on_error(true).read_raw(block.to_vec());
    let mut is_damaged = false;
    let parsed = parsed.or_else(|error| error.distill_partial_result(|_| is_damaged = true));
    if is_damaged || parsed.is_err() {
        header.details.unread.push("damaged Exif data".into());
    }
    let Ok(exif) = parsed else { return };
    let number =
        exif.get_field(Tag::Orientation, In::PRIMARY).and_then(|field| field.value.get_uint(0));
    let index = number.and_then(|number| (number as usize).checked_sub(1));
    header.orientation =
        index.and_then(|index| Orientation::ALL.get(index)).copied().unwrap_or_default();
    header.resolution = header.resolution.or_else(|| stated_resolution(&exif));

    // The second directory is the thumbnail's.
    for field in exif.fields().filter(|field| field.ifd_num == In::PRIMARY) {
        add_field(field, &exif, header, code_page);
    }
}

fn add_field(field: &Field, exif: &Exif, header: &mut Header, code_page: Option<CodePage>) {
    const LONGEST_SHOWN: usize = 1024;
    let details = &mut header.details;
    let Tag(context, id) = field.tag;
    let bytes = match &field.value {
        Value::Ascii(strings) => Some(strings.join(&0)),
        Value::Byte(bytes) => Some(bytes.clone()),
        _ => None,
    };
    match (context, bytes) {
        (Context::Tiff, Some(bytes)) if is_text_tag(id) => {
            add_text_tag(details, id, &bytes, code_page)
        }
        // TIFF's other standard tags describe the coding.
        (Context::Tiff, _) if field.tag.description().is_some() => {}
        (Context::Interop, _) => {}
        _ if CODING.contains(&field.tag) => {}
        (_, Some(bytes)) if field.tag == Tag::DateTimeOriginal => {
            // That is when the picture was taken. The other date is when its file was last changed.
            let taken = iso_date(&String::from_utf8_lossy(&bytes));
            let created =
                details.properties.iter_mut().find(|known| known.name == Property::CREATED);
            if let Some(other) = created.filter(|other| other.value != taken) {
                other.name = "modified".into();
            }
            details.add(Property::CREATED, &taken);
        }
        _ => {
            let is_opaque =
                matches!(&field.value, Value::Undefined(bytes, _) if bytes.len() > LONGEST_SHOWN);
            if is_opaque || field.tag.description().is_none() {
                details.unread.push(format!("Exif tag {id}"));
            } else {
                let shown = field.display_value().with_unit(exif).to_string();
                details.add(&format!("exif-{}", field.tag), shown.trim_matches('"'));
            }
        }
    }
}

fn stated_resolution(exif: &Exif) -> Option<Resolution> {
    let field = |tag| exif.get_field(tag, In::PRIMARY).map(|field| &field.value);
    let number = |tag| match field(tag)? {
        Value::Rational(values) => values.first().map(|value| value.to_f64()),
        _ => None,
    };
    let units_per_inch = match field(Tag::ResolutionUnit).and_then(|unit| unit.get_uint(0)) {
        None | Some(2) => 1.0,
        Some(3) => CENTIMETRES_PER_INCH,
        Some(_) => return None,
    };
    resolution(number(Tag::XResolution)?, number(Tag::YResolution)?, units_per_inch)
}
