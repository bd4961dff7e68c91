//! PNG files.

use std::io::Cursor;

use annokit_common::{Bitmap, Error, Limit, Result};
use annokit_model::Property;
use png::{BitDepth, ColorType, Decoder, Info, Unit};

use super::{Codec, Header, METRES_PER_INCH, exif, resolution};
use crate::format::Format;
use crate::ledger::Details;
use crate::options::OpenOptions;
use crate::source::Damaged;
use crate::source::descriptive::{add_xmp, iso_date};

/// The keywords that PNG defines, and the properties that they stand for.
const KEYWORDS: [(&str, &str); 6] = [
    ("Title", Property::TITLE),
    ("Author", Property::AUTHOR),
    ("Description", Property::DESCRIPTION),
    ("Copyright", Property::COPYRIGHT),
    ("Software", Property::SOFTWARE),
    ("Comment", "comment"),
];
const XMP_KEYWORD: &str = "XML:com.adobe.xmp";

#[derive(Debug)]
pub(in crate::source) struct Png(Vec<u8>);

impl Codec for Png {
    const FORMAT: Format = Format::Png;

    fn open(file: Vec<u8>, options: &OpenOptions) -> Result<(Self, Header)> {
        let bytes = usize::try_from(options.limits.get(Limit::Size)).unwrap_or(usize::MAX);
        let decoder = Decoder::new_with_limits(Cursor::new(&file), png::Limits { bytes });
        let mut reader =
            decoder.read_info().map_err(|error| Error::malformed(format!("bad PNG: {error}")))?;
        // Text may follow the pixels. Damage on the way there is reported when they are decoded.
        let _ = reader.finish();
        let budget = options.limits.expansion_budget(file.len() as u64);
        let header = header(reader.info(), usize::try_from(budget).unwrap_or(usize::MAX), options);
        drop(reader);
        Ok((Self(file), header))
    }

    fn decode(&self, options: &OpenOptions) -> Result<Damaged<Bitmap>> {
        Ok((Bitmap::from_png(&self.0, &options.limits)?, Vec::new()))
    }
}

fn header(info: &Info<'_>, text_budget: usize, options: &OpenOptions) -> Header {
    let mut header = Header { width: info.width, height: info.height, ..Header::default() };
    header.colors = match (info.color_type, info.bit_depth) {
        (ColorType::Grayscale, BitDepth::One) => "bilevel",
        (ColorType::Grayscale, _) => "grey",
        (ColorType::GrayscaleAlpha, _) => "grey with alpha",
        (ColorType::Indexed, _) => "palette",
        (ColorType::Rgb, _) => "RGB",
        (ColorType::Rgba, _) => "RGB with alpha",
    };
    if let Some(density) = info.pixel_dims.filter(|density| density.unit == Unit::Meter) {
        header.resolution = resolution(density.xppu.into(), density.yppu.into(), METRES_PER_INCH);
    }
    if let Some(block) = &info.exif_metadata {
        exif::read(block, &mut header, options.code_page);
    }
    read_texts(info, text_budget, &mut header.details);
    if header.colors != "bilevel" {
        header.details.profile = info.icc_profile.as_deref().map(Into::into);
    }
    if info.animation_control.is_some_and(|animation| animation.num_frames > 1) {
        header.details.unread.push("the later frames of the animation".into());
    }
    header
}

/// `budget` bounds the bytes that all compressed texts together may grow to.
fn read_texts(info: &Info<'_>, mut budget: usize, details: &mut Details) {
    /// Each is compared with those before it, and no real file has a tenth as many.
    const MOST_TEXTS: usize = 256;
    let mut texts = Vec::new();
    for chunk in &info.uncompressed_latin1_text {
        texts.push((&chunk.keyword, Some(chunk.text.clone())));
    }
    for chunk in &info.compressed_latin1_text {
        let mut copy = chunk.clone();
        let text = copy.decompress_text_with_limit(budget).and_then(|()| copy.get_text());
        texts.push((&chunk.keyword, spend(&mut budget, text.ok())));
    }
    for chunk in &info.utf8_text {
        let mut copy = chunk.clone();
        let text = copy.decompress_text_with_limit(budget).and_then(|()| copy.get_text());
        texts.push((&chunk.keyword, spend(&mut budget, text.ok())));
    }
    if texts.len() > MOST_TEXTS {
        details.unread.push(format!("{} further texts", texts.len() - MOST_TEXTS));
        texts.truncate(MOST_TEXTS);
    }
    // XMP comes last, since it counts only where no keyword says otherwise.
    texts.sort_by_key(|(keyword, _)| *keyword == XMP_KEYWORD);
    for (keyword, text) in texts {
        let name = KEYWORDS
            .iter()
            .find(|(known, _)| known == keyword)
            .map_or(&**keyword, |(_, name)| name);
        match text {
            None => details.unread.push(format!("the text {keyword:?}")),
            Some(packet) if keyword == XMP_KEYWORD => add_xmp(details, packet.as_bytes()),
            Some(date) if keyword == "Creation Time" => {
                details.add(Property::CREATED, &iso_date(&date))
            }
            Some(text) => details.add_another(name, &text),
        }
    }
}

/// A text that failed may have used up all that was left.
fn spend(budget: &mut usize, text: Option<String>) -> Option<String> {
    *budget = text.as_ref().map_or(0, |text| budget.saturating_sub(text.len()));
    text
}
