//! hayro's pixels in the smallest format that holds them.

use annokit_common::{Bitmap, PixelFormat, Result};
use hayro::vello_cpu::Pixmap;
use hayro::vello_cpu::peniko::ImageAlphaType;

/// `is_bilevel` says that any grey comes from resampling a black and white scan.
pub(super) fn to_bitmap(pixmap: Pixmap, is_bilevel: bool) -> Result<Bitmap> {
    let width = u32::from(pixmap.width());
    let height = u32::from(pixmap.height());
    let rgba = pixmap.take_rgba8(ImageAlphaType::Alpha);
    let pixels = rgba.as_chunks::<4>().0;
    if pixels.iter().any(|&[.., alpha]| alpha < u8::MAX) {
        return Bitmap::from_data(width, height, PixelFormat::Rgba8, rgba);
    }
    if pixels.iter().any(|&[red, green, blue, _]| red != green || green != blue) {
        let rgb: Vec<[u8; 3]> =
            pixels.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
        return Bitmap::from_data(width, height, PixelFormat::Rgb8, rgb.into_flattened());
    }
    let levels: Vec<u8> = pixels.iter().map(|pixel| pixel[0]).collect();
    if !is_bilevel && levels.iter().any(|&level| level != 0 && level != u8::MAX) {
        return Bitmap::from_data(width, height, PixelFormat::Gray8, levels);
    }
    let eights = levels.chunks_exact(width as usize).flat_map(|row| row.chunks(8));
    Bitmap::from_data(width, height, PixelFormat::Bilevel, eights.map(black_bits).collect())
}

fn black_bits(levels: &[u8]) -> u8 {
    levels.iter().zip((0..8).rev()).map(|(&level, bit)| u8::from(level < 128) << bit).sum()
}
