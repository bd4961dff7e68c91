//! Images in a coding of their own: the size that their data states, and whether it decodes to the end.
//!
//! hayro draws as much of a damaged image as it can, and does not say so. Its decoders are therefore asked beforehand.

use annokit_ccitt::{DecodeOptions, Format, Scheme};
use annokit_common::Limits;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::dict::Dict;

#[derive(Clone, Copy)]
pub(super) enum Coding {
    Fax,
    Jbig2,
    Jpeg,
    Jpeg2000,
}

impl Coding {
    /// `None` if the image's filters, if any, give plain samples.
    pub(super) fn of(image: Dict<'_>) -> Option<Self> {
        match *image.filters().last()? {
            "CCITTFaxDecode" | "CCF" => Some(Self::Fax),
            "JBIG2Decode" => Some(Self::Jbig2),
            "DCTDecode" | "DCT" => Some(Self::Jpeg),
            "JPXDecode" => Some(Self::Jpeg2000),
            _ => None,
        }
    }

    /// The width and height by which a decoder allocates, whatever the dictionary says.
    pub(super) fn own_size(self, image: Dict<'_>, data: &[u8]) -> Option<(u64, u64)> {
        match self {
            Self::Fax => {
                let settings = fax_settings(image);
                Some((settings.columns.into(), settings.rows.into()))
            }
            Self::Jbig2 => {
                let page = hayro_jbig2::Page::new_embedded(data, None, &Default::default()).ok()?;
                Some((page.width().into(), page.height().into()))
            }
            Self::Jpeg => jpeg_size(data),
            Self::Jpeg2000 => jpeg_2000_size(data),
        }
    }

    /// Call this only once the [size](Self::own_size) is known to be within the limits.
    pub(super) fn is_sound(self, image: Dict<'_>, data: &[u8], limits: &Limits) -> bool {
        match self {
            Self::Fax => is_sound_fax(fax_settings(image), data, limits),
            Self::Jbig2 => decode_jbig2(image, data, limits).is_some(),
            Self::Jpeg => {
                !is_cut_jpeg(data) && !is_misread_jpeg(data) && decode_jpeg(data).is_some()
            }
            Self::Jpeg2000 => decode_jpeg_2000(data).is_some(),
        }
    }
}

/// The parameters of the last filter.
fn parameters(image: Dict<'_>) -> Option<Dict<'_>> {
    let place = image.names("Filter").len().checked_sub(1)?;
    Dict::of(image.objects, image.items("DecodeParms").get(place)?)
}

/// Counts rows, and keeps no pixels.
#[derive(Default)]
struct RowCount(u32);

impl hayro_ccitt::Decoder for RowCount {
    fn push_row(&mut self, _: &[u32]) {
        self.0 += 1;
    }
}

impl hayro_jbig2::Decoder for RowCount {
    fn push_pixel(&mut self, _: bool) {}

    fn push_pixel_chunk(&mut self, _: bool, _: u32) {}

    fn next_line(&mut self) {
        self.0 += 1;
    }
}

/// As hayro reads them. Like other viewers, it goes by the image's height rather than by `Rows`.
fn fax_settings(image: Dict<'_>) -> hayro_ccitt::DecodeSettings {
    let parameters = parameters(image);
    let number = |key| parameters.and_then(|parameters| parameters.number(key));
    let flag = |key| parameters.and_then(|parameters| parameters.value(key)?.as_bool().ok());
    hayro_ccitt::DecodeSettings {
        columns: number("Columns").unwrap_or(1728.0) as u32,
        rows: image.number("Height").unwrap_or(0.0) as u32,
        end_of_block: flag("EndOfBlock").unwrap_or(true),
        end_of_line: flag("EndOfLine").unwrap_or(false),
        rows_are_byte_aligned: flag("EncodedByteAlign").unwrap_or(false),
        encoding: match number("K").unwrap_or(0.0) as i32 {
            ..0 => hayro_ccitt::EncodingMode::Group4,
            0 => hayro_ccitt::EncodingMode::Group3_1D,
            1.. => hayro_ccitt::EncodingMode::Group3_2D,
        },
        strict: false,
    }
}

/// Our own decoder judges the codes. It takes some odd ones that hayro's stops at, so that must get to the end too.
fn is_sound_fax(settings: hayro_ccitt::DecodeSettings, data: &[u8], limits: &Limits) -> bool {
    use hayro_ccitt::EncodingMode::{Group3_1D, Group3_2D, Group4};
    let schemes: &[Scheme] = match (settings.encoding, settings.rows_are_byte_aligned) {
        (Group4, false) => &[Scheme::Mmr],
        (Group4, true) => &[Scheme::ByteAlignedMmr],
        (Group3_1D, false) => &[Scheme::Mh],
        // Rows may have EOLs whether or not `EndOfLine` says so.
        (Group3_1D, true) => &[Scheme::Mh, Scheme::ByteAlignedMh],
        (Group3_2D, _) => &[Scheme::Mr],
    };
    let options = DecodeOptions::new(Some(settings.rows), *limits);
    let fits = |&scheme: &Scheme| {
        let report = annokit_ccitt::scan(data, Format::new(scheme, settings.columns), &options);
        report.is_ok_and(|report| report.is_clean())
    };
    if !schemes.iter().any(fits) {
        return false;
    }
    let mut rows = RowCount::default();
    // What it makes of the bytes after the last row does not matter.
    let _ = hayro_ccitt::decode(data, &mut rows, &mut hayro_ccitt::DecoderContext::new(settings));
    rows.0 >= settings.rows
}

/// Any bits are valid arithmetic code, so damage within a region's own data is noise in every viewer, and passes.
fn decode_jbig2(image: Dict<'_>, data: &[u8], limits: &Limits) -> Option<()> {
    let settings = hayro_jbig2::DecodeSettings { strict: true };
    let globals = match parameters(image).and_then(|parameters| parameters.dict("JBIG2Globals")) {
        Some(stream) => {
            Some(hayro_jbig2::Globals::new(&stream.data(limits).ok()?, &settings).ok()?)
        }
        None => None,
    };
    let page = hayro_jbig2::Page::new_embedded(data, globals.as_ref(), &settings).ok()?;
    page.decode(&mut RowCount::default()).ok()
}

fn decode_jpeg(data: &[u8]) -> Option<()> {
    let options = DecoderOptions::default().set_max_width(1 << 16).set_max_height(1 << 16);
    // Stray bytes between the headers cost no pixel, so only what follows those is read strictly.
    let mut decoder =
        JpegDecoder::new_with_options(ZCursor::new(data), options.set_strict_mode(false));
    decoder.decode_headers().ok()?;
    let as_stored = options.jpeg_set_out_colorspace(decoder.input_colorspace()?);
    decoder.set_options(as_stored.set_strict_mode(true));
    decoder.decode().ok().map(drop)
}

fn decode_jpeg_2000(data: &[u8]) -> Option<()> {
    let settings = hayro_jpeg2000::DecodeSettings { strict: true, ..Default::default() };
    let image = hayro_jpeg2000::Image::new(data, &settings).ok()?;
    image.decode(&mut hayro_jpeg2000::DecoderContext::default()).ok().map(drop)
}

fn is_cut_jpeg(data: &[u8]) -> bool {
    let marker = |code: u8| data.windows(2).rposition(|pair| pair == [0xFF, code]);
    const START_OF_SCAN: u8 = 0xDA;
    const END_OF_IMAGE: u8 = 0xD9;
    marker(END_OF_IMAGE) < marker(START_OF_SCAN)
}

/// The decoder sizes its rows by the first component, and gives wrong pixels if another is sampled more finely.
pub(crate) fn is_misread_jpeg(data: &[u8]) -> bool {
    let Some([_, _, _, _, count, components @ ..]) = jpeg_frame(data) else { return false };
    let components = components.as_chunks().0.iter().take((*count).into());
    let mut across = components.map(|&[_id, sampling, _table]| sampling >> 4);
    let first = across.next();
    across.max() > first
}

fn jpeg_size(data: &[u8]) -> Option<(u64, u64)> {
    let [height, width] = *jpeg_frame(data)?.as_chunks().0.first_chunk()?;
    Some((u16::from_be_bytes(width).into(), u16::from_be_bytes(height).into()))
}

/// The data from the frame's height on.
fn jpeg_frame(data: &[u8]) -> Option<&[u8]> {
    let mut rest = data.strip_prefix(&[0xFF, 0xD8])?;
    loop {
        rest = match *rest {
            [0xFF, 0xC0..=0xC2, _, _, _precision, ref frame @ ..] => return Some(frame),
            [0xFF, 0x01..=0xFE, high, low, ..] => {
                rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..)?
            }
            _ => rest.get(1..)?,
        };
    }
}

fn jpeg_2000_size(data: &[u8]) -> Option<(u64, u64)> {
    // The start of the code stream, then the marker of its size.
    let start = data.windows(4).position(|markers| markers == [0xFF, 0x4F, 0xFF, 0x51])?;
    let number = |at: usize| Some(u32::from_be_bytes(*data.get(start + at..)?.first_chunk()?));
    let width = number(8)?.saturating_sub(number(16)?);
    let height = number(12)?.saturating_sub(number(20)?);
    Some((width.into(), height.into()))
}
