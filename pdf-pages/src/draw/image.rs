//! Measures an image before hayro decodes it, since hayro believes whatever size it is told.

use annokit_common::{Limit, Limits, Result};

use crate::dict::{Dict, passed};

pub(super) struct Measure {
    pub(super) pixels: u64,
    /// Whether its data is plainly too short, which hayro would make up for in silence.
    pub(super) is_cut: bool,
}

pub(super) fn measure(image: Dict<'_>, limits: &Limits) -> Result<Measure> {
    /// Four channels of 16 bits.
    const MOST_BYTES_PER_PIXEL: u64 = 8;
    let side = |key| image.number(key).unwrap_or(0.0) as u64;
    let width = side("Width");
    let height = side("Height");
    let coded = image.coded_data().unwrap_or_default();
    let parameters = image.dicts("DecodeParms").last();
    let parameter =
        |key| parameters.and_then(|parameters| parameters.number(key)).unwrap_or(0.0) as u64;
    let own_size = match image.filters()[..] {
        ["DCTDecode" | "DCT"] => jpeg_size(coded),
        ["JPXDecode"] => jpeg_2000_size(coded),
        [.., "CCITTFaxDecode" | "CCF"] => {
            Some((parameter("Columns"), parameter("Rows").max(height)))
        }
        _ => None,
    };
    let area = |(width, height): (u64, u64)| width.saturating_mul(height);
    let pixels = area((width, height)).max(own_size.map_or(0, area));
    limits.check(Limit::Pixels, pixels).map_err(|error| error.context("an image is too large"))?;

    let needed = pixels.saturating_mul(MOST_BYTES_PER_PIXEL).max(limits.expansion_budget(0));
    let most = needed.min(limits.get(Limit::Size));
    let is_cut = match image.data_within(most) {
        Ok(Some(data)) => {
            (data.len() as u64) < least_row_length(image, width).saturating_mul(height)
        }
        Ok(None) => return Err(passed(limits, coded.len() as u64, most + 1)),
        // A coding for images, which only hayro can judge.
        Err(_) => coded.is_empty() || (image.filters() == ["DCTDecode"] && is_cut_jpeg(coded)),
    };
    Ok(Measure { pixels, is_cut })
}

fn least_row_length(image: Dict<'_>, width: u64) -> u64 {
    let components = match image.names("ColorSpace").first() {
        Some(&("DeviceRGB" | "CalRGB" | "Lab")) => 3.0,
        Some(&"DeviceCMYK") => 4.0,
        Some(&"ICCBased") => {
            image.dicts("ColorSpace").find_map(|profile| profile.number("N")).unwrap_or(1.0)
        }
        _ => 1.0,
    };
    let bits = components * image.number("BitsPerComponent").unwrap_or(1.0);
    width.saturating_mul(bits as u64).div_ceil(8)
}

fn is_cut_jpeg(data: &[u8]) -> bool {
    let marker = |code: u8| data.windows(2).rposition(|pair| pair == [0xFF, code]);
    const START_OF_SCAN: u8 = 0xDA;
    const END_OF_IMAGE: u8 = 0xD9;
    marker(END_OF_IMAGE) < marker(START_OF_SCAN)
}

fn jpeg_size(data: &[u8]) -> Option<(u64, u64)> {
    let number = |high, low| u16::from_be_bytes([high, low]);
    let mut rest = data.strip_prefix(&[0xFF, 0xD8])?;
    loop {
        rest = match *rest {
            [0xFF, 0xC0..=0xC2, _, _, _, a, b, c, d, ..] => {
                return Some((number(c, d).into(), number(a, b).into()));
            }
            [0xFF, 0x01..=0xFE, high, low, ..] => rest.get(2 + usize::from(number(high, low))..)?,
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
