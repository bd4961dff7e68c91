//! PNG files that say more than their pixels.

use std::io::Write;

use annokit_common::{Bitmap, Error, PixelFormat, Resolution, Result};
use annokit_model::xmp;
use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};

use crate::{Raster, RenderOptions, Report, profile};

impl Raster {
    /// The page as a PNG file, with the options' [profile](RenderOptions::profile) and
    /// [properties](RenderOptions::properties). `report` is told whether the profile went in.
    pub fn to_png(&self, options: &RenderOptions, report: &mut Report) -> Result<Vec<u8>> {
        let mut file = with_profile(&self.bitmap, Some(self.resolution), options, report)?;
        if !options.properties.is_empty() {
            // The keyword; no compression; no language, and no keyword in it.
            let packet = xmp::packet(&options.properties, false);
            let body = [b"XML:com.adobe.xmp\0\0\0\0\0", packet.as_bytes()].concat();
            insert_before(&mut file, &[b"IDAT"], b"iTXt", &body)?;
        }
        Ok(file)
    }
}

/// A PNG file with the options' profile, if that is for pixels of this kind.
pub(crate) fn with_profile(
    bitmap: &Bitmap,
    resolution: Option<Resolution>,
    options: &RenderOptions,
    report: &mut Report,
) -> Result<Vec<u8>> {
    let mut file = bitmap.to_png(resolution)?;
    let components = match bitmap.format() {
        PixelFormat::Bilevel | PixelFormat::Gray8 | PixelFormat::Gray16 => 1,
        // These are converted to RGB by a plain formula, which the profile does not describe.
        PixelFormat::GrayF32 | PixelFormat::Cmyk8 => return Ok(file),
        _ => 3,
    };
    if let Some(profile) = &options.profile
        && profile::components(profile) == Some(components)
    {
        // The profile's name, and the one method of compression.
        let mut body = ZlibEncoder::new(b"ICC profile\0\0".to_vec(), Compression::default());
        body.write_all(profile)?;
        insert_before(&mut file, &[b"PLTE", b"IDAT"], b"iCCP", &body.finish()?)?;
        report.has_profile = true;
    }
    Ok(file)
}

/// Puts a chunk before the first that is of one of the `later` kinds.
pub(crate) fn insert_before(
    file: &mut Vec<u8>,
    later: &[&[u8; 4]],
    kind: &[u8; 4],
    body: &[u8],
) -> Result<()> {
    const SIGNATURE_LEN: usize = 8;
    // Each chunk is a length, a kind, data and a checksum.
    let mut at = SIGNATURE_LEN;
    loop {
        match file.get(at..).unwrap_or_default().as_chunks().0 {
            [_, found, ..] if later.contains(&found) => break,
            [len, _, ..] => at += 12 + u32::from_be_bytes(*len) as usize,
            _ => return Err(Error::malformed("expected pixels in a PNG")),
        }
    }
    let mut checksum = Crc::new();
    checksum.update(kind);
    checksum.update(body);
    let len = (body.len() as u32).to_be_bytes();
    file.splice(at..at, [&len, kind, body, &checksum.sum().to_be_bytes()].concat());
    Ok(())
}
