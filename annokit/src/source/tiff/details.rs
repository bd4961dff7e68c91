//! What a TIFF page's tags say about it.

use annokit_common::{Result, decode_text};
use annokit_model::Property;
use annokit_tiff::{Page, Tag};

use super::TiffFile;
use crate::ledger::Details;
use crate::source::descriptive::{add_text_tag, add_xmp, is_text_tag};

const X_POSITION: u16 = 286;
const Y_POSITION: u16 = 287;
const XMP: u16 = 700;
const ICC_PROFILE: u16 = 34675;
/// The text that Microsoft Document Imaging recognised.
const OCR_TEXT: u16 = 37679;

impl TiffFile {
    pub(super) fn read_details(&self, page: &Page<'_>) -> Result<Details> {
        let mut details = Details::default();
        let mut xmp = None;
        for tag in page.tags().filter(|tag| !tag.is_empty()) {
            let id = tag.id();
            let is_wanted = is_text_tag(id) || [XMP, ICC_PROFILE, OCR_TEXT].contains(&id);
            if !is_wanted {
                let holds_marks = [oian::TIFF_TAG, vpp_attach::TIFF_TAG].contains(&id);
                if !holds_marks && let Some(name) = tag.foreign_name() {
                    details.unread.push(name);
                }
                continue;
            }
            // An overstated length would bring along the pixels that follow it.
            let value = tag.own_bytes()?;
            if (value.len() as u64) < tag.len() {
                details.unread.push(format!("the end of TIFF tag {id}"));
            }
            match id {
                XMP => xmp = Some(value),
                ICC_PROFILE if has_profiled_pixels(page) => details.profile = Some(value.into()),
                ICC_PROFILE => {}
                OCR_TEXT => details.add(Property::OCR_TEXT, &ocr_text(&value)),
                _ => add_text_tag(&mut details, id, &value, self.options.code_page),
            }
        }
        if let Some(packet) = xmp {
            add_xmp(&mut details, &packet);
        }
        let offsets =
            [X_POSITION, Y_POSITION].map(|id| page.tag(id).as_ref().and_then(Tag::number));
        let [across, down] = offsets.map(Option::unwrap_or_default);
        if across != 0.0 || down != 0.0 {
            details.add("position", &format!("{across}, {down}"));
        }
        Ok(details)
    }
}

/// A profile changes nothing of black and white, and Lab pixels are decoded to sRGB.
fn has_profiled_pixels(page: &Page<'_>) -> bool {
    let kind = page.color_name();
    kind != "bilevel" && !kind.contains("L*a*b*")
}

/// The text is UTF-8, behind a version of 1 and its length.
fn ocr_text(value: &[u8]) -> String {
    let text = match value {
        [1, 0, _, _, _, _, text @ ..] => text,
        _ => value,
    };
    decode_text(text, None).text.into_owned()
}
