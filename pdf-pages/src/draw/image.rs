//! Measures an image before hayro decodes it, since hayro believes whatever size it is told.

use annokit_common::{Limit, Limits, Result};

use super::coding::Coding;
use super::flaws::BAD_IMAGE;
use crate::dict::{Dict, passed};
use crate::guard::guarded;

pub(super) struct Measure {
    pub(super) pixels: u64,
    /// What is wrong with its data, which hayro would make up for in silence.
    pub(super) flaw: Option<&'static str>,
}

pub(super) fn measure(image: Dict<'_>, limits: &Limits) -> Result<Measure> {
    /// Four channels of 16 bits.
    const MOST_BYTES_PER_PIXEL: u64 = 8;
    let side = |key| image.number(key).unwrap_or(0.0) as u64;
    let width = side("Width");
    let height = side("Height");
    let pixels = admit_size((width, height), limits)?;

    let coding = Coding::of(image);
    let plain_filters = image.filters().len() - usize::from(coding.is_some());
    let stored_len = image.coded_data().unwrap_or_default().len() as u64;
    let needed = pixels.saturating_mul(MOST_BYTES_PER_PIXEL).max(limits.expansion_budget(0));
    let most = needed.max(stored_len).min(limits.get(Limit::Size));
    let data = match image.data_after(plain_filters, most) {
        Ok(Some(data)) => data,
        Ok(None) => return Err(passed(limits, stored_len, most + 1)),
        Err(_) => return Ok(Measure { pixels, flaw: Some(BAD_IMAGE) }),
    };
    let Some(coding) = coding else {
        let is_cut = (data.len() as u64) < least_row_length(image, width).saturating_mul(height);
        return Ok(Measure { pixels, flaw: is_cut.then_some("an image breaks off") });
    };
    guarded("an image from being decoded", || {
        let own_pixels = admit_size(coding.own_size(image, &data).unwrap_or_default(), limits)?;
        let flaw = (!coding.is_sound(image, &data, limits)).then_some(BAD_IMAGE);
        Ok(Measure { pixels: pixels.max(own_pixels), flaw })
    })
}

/// The number of pixels, if it is within the limit.
fn admit_size((width, height): (u64, u64), limits: &Limits) -> Result<u64> {
    let pixels = width.saturating_mul(height);
    limits.check(Limit::Pixels, pixels).map_err(|error| error.context("an image is too large"))?;
    Ok(pixels)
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
