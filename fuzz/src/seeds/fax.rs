//! Fax streams and AWG3 files.

use annokit::{PixelFormat, Result};
use annokit_ccitt::{EncodeOptions, Format, encode};
use awg3::{DocumentBuilder, Encoding, PageBuilder, PageResolution};

use super::{SCHEMES, Seeds, bitmap};

/// Each after the four bytes from which the target takes the scheme, the height and the width.
pub(super) fn streams() -> Result<Seeds> {
    let mut seeds = Vec::new();
    for (scheme, index) in SCHEMES.into_iter().zip(0..) {
        for (width, stated_height) in [(37u16, 6), (2600, 0)] {
            let mut page = bitmap(PixelFormat::Bilevel, width.into(), 6);
            page.data_mut().iter_mut().skip(30).for_each(|byte| *byte = 0xFF);
            let format = Format::new(scheme, width.into());
            let coded = encode(&page, format, &EncodeOptions::default())?;
            seeds.push([&[index, stated_height][..], &width.to_le_bytes(), &coded].concat());
        }
    }
    Ok(seeds)
}

pub(super) fn awg3() -> Result<Seeds> {
    let mut pixels = bitmap(PixelFormat::Bilevel, 864, 4);
    pixels.rows_mut().for_each(|row| row[9..].fill(0));
    let mut seeds = Vec::new();
    for &encoding in Encoding::ALL.iter().filter(|encoding| encoding.scheme().is_some()) {
        let page = PageBuilder::from_bitmap(&pixels, PageResolution::Standard).encoding(encoding);
        let one = DocumentBuilder::new().page(page.clone().build()?);
        let two = one.clone().page(page.frame_len(8).build()?);
        let explicit = two.explicit_offsets(true).explicit_total(true).preamble(&b"cover"[..]);
        seeds.extend([one.build()?.write()?, explicit.build()?.write()?]);
    }
    Ok(seeds)
}
