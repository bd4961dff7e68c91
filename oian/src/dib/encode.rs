use annokit_common::{Bitmap, Color, Error, PixelFormat, Result};

use super::header::INFO_SIZE;
use super::stride;

/// Encodes a DIB in the form every Windows reads: an info header, no compression, rows from the bottom.
///
/// `Bilevel` takes 1 bit, `Indexed8` and `Gray8` take 8, and the rest 24. Wider samples are cut to 8 bits, and
/// alpha is blended onto white, which a [transparent](crate::Attributes::transparent) mark does not draw.
pub fn encode(image: &Bitmap) -> Result<Vec<u8>> {
    let width = image.width();
    let height = image.height();
    let (bits, palette) = match image.format() {
        PixelFormat::Bilevel => (1, vec![Color::BLACK, Color::WHITE]),
        PixelFormat::Gray8 => (8, (0..=255).map(|level| Color::rgb(level, level, level)).collect()),
        PixelFormat::Indexed8 => {
            let used = image.data().iter().max().map_or(0, |&index| usize::from(index) + 1);
            let mut palette = image.palette().to_vec();
            palette.resize(palette.len().max(used), Color::BLACK);
            (8, palette)
        }
        _ => (24u16, Vec::new()),
    };
    let stride = stride(width, bits);
    let size = stride.saturating_mul(height.into());
    if size.max(width.into()) > 1 << 30 {
        let message = format!("an image of {width} by {height} is too large for a DIB");
        return Err(Error::invalid_argument(message));
    }

    let mut out = Vec::with_capacity(INFO_SIZE as usize + palette.len() * 4 + size as usize);
    let planes_and_bits = 1 | u32::from(bits) << 16;
    let colors = palette.len() as u32;
    let header = [INFO_SIZE, width, height, planes_and_bits, 0, size as u32, 0, 0, colors, 0];
    out.extend(header.into_iter().flat_map(u32::to_le_bytes));
    out.extend(palette.into_iter().flat_map(Color::to_rgbquad));
    for (row, y) in image.rows().zip(0..height).rev() {
        let end = out.len() + stride as usize;
        match bits {
            1 => out.extend(row.iter().map(|black| !black)),
            8 => out.extend_from_slice(row),
            _ => out.extend((0..width).filter_map(|x| image.rgba(x, y)).flat_map(bgr_on_white)),
        }
        out.resize(end, 0);
    }
    Ok(out)
}

fn bgr_on_white([red, green, blue, alpha]: [u8; 4]) -> [u8; 3] {
    [blue, green, red].map(|level| !(((u16::from(!level) * u16::from(alpha) + 127) / 255) as u8))
}
