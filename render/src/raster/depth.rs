//! Gives a page no more colours than its marks need.

use std::borrow::Cow;

use annokit_common::{Bitmap, Color, Diagnostic, Limit, Limits, PixelFormat, Result};

use super::painter::{Step, is_only_erased};
use super::pixel::Codec;
use crate::drawing::{Drawing, Item, PlacedPicture};
use crate::geometry::Matrix;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Tones {
    BlackAndWhite,
    Gray,
    Color,
}

impl Tones {
    fn of_color(color: Color) -> Self {
        match color {
            Color::BLACK | Color::WHITE => Self::BlackAndWhite,
            Color { red, green, blue } if red == green && green == blue => Self::Gray,
            _ => Self::Color,
        }
    }

    fn of_bitmap(bitmap: &Bitmap) -> Self {
        match bitmap.format() {
            PixelFormat::Bilevel => Self::BlackAndWhite,
            PixelFormat::Gray8 | PixelFormat::Gray16 | PixelFormat::GrayF32 => Self::Gray,
            PixelFormat::Indexed8 => bitmap
                .palette()
                .iter()
                .copied()
                .map(Self::of_color)
                .fold(Self::BlackAndWhite, Ord::max),
            _ => Self::Color,
        }
    }

    /// A picture that is reduced needs grey, or its thin lines would be lost.
    fn of_picture(picture: &PlacedPicture, view: Matrix) -> Self {
        let (across, down) = picture.transform.then(view).stretch();
        let reduced = across + 1.0 < picture.bitmap.width().into()
            || down + 1.0 < picture.bitmap.height().into();
        Self::of_bitmap(&picture.bitmap).max(if reduced { Self::Gray } else { Self::BlackAndWhite })
    }

    fn of_drawing(drawing: &Drawing, view: Matrix) -> Self {
        let least = if drawing.opacity < 1.0 { Self::Gray } else { Self::BlackAndWhite };
        let of_item = |item: &Item| match item {
            Item::Picture(picture) => Self::of_picture(picture, view),
            _ => color_of(item).map_or(least, Self::of_color),
        };
        drawing.items.iter().map(of_item).fold(least, Ord::max)
    }
}

fn color_of(item: &Item) -> Option<Color> {
    match item {
        Item::Fill(_, color) => Some(*color),
        Item::Stroke(_, pen) => Some(pen.color),
        Item::Text(run) => Some(run.color),
        Item::Picture(_) => None,
    }
}

/// `bitmap` in a format that can show the painted steps, with a warning if it does so only roughly.
pub(super) fn deepened(
    bitmap: Cow<'_, Bitmap>,
    steps: &[Step<'_>],
    view: Matrix,
    limits: &Limits,
) -> Result<(Bitmap, Option<Diagnostic>)> {
    let painted = || steps.iter().filter(|(_, painted)| *painted).map(|(layer, _)| layer);
    let colors = || painted().flat_map(|layer| &layer.drawing.items).filter_map(color_of);
    let tones = painted().map(|layer| Tones::of_drawing(&layer.drawing, view));
    let tones = tones.fold(Tones::of_bitmap(&bitmap), Ord::max);
    let palette_serves = || {
        painted().all(|layer| is_only_erased(layer))
            && colors().all(|color| bitmap.palette().contains(&color))
    };
    let format = match (bitmap.format(), tones) {
        (PixelFormat::Indexed8, _) if palette_serves() => PixelFormat::Indexed8,
        (PixelFormat::Bilevel | PixelFormat::Indexed8 | PixelFormat::Gray8, Tones::Color) => {
            PixelFormat::Rgb8
        }
        (PixelFormat::Bilevel, Tones::Gray) | (PixelFormat::Indexed8, _) => PixelFormat::Gray8,
        (PixelFormat::Gray16, Tones::Color) => PixelFormat::Rgb16,
        (format, _) => format,
    };
    if format == bitmap.format() {
        return Ok((bitmap.into_owned(), None));
    }
    let new = |format| Bitmap::new(bitmap.width(), bitmap.height(), format, limits);
    let (mut deeper, warning) = match new(format) {
        // A large drawing is bilevel because it must be, and a palette takes a third of the room.
        Err(error)
            if error.limit() == Some(Limit::Size) && bitmap.format() == PixelFormat::Bilevel =>
        {
            let warning =
                error.context("the marks get 256 colours").into_warning("render-colors-reduced");
            (new(PixelFormat::Indexed8)?.with_palette(palette_with(colors())), Some(warning))
        }
        other => (other?, None),
    };
    convert(&bitmap, &mut deeper);
    Ok((deeper, warning))
}

/// Black first and white last, so that bilevel pixels widen to indices just as they do to grey.
fn palette_with(colors: impl Iterator<Item = Color>) -> Vec<Color> {
    let cube =
        (0..215u8).map(|index| Color::rgb(index / 36 * 51, index / 6 % 6 * 51, index % 6 * 51));
    let mut palette: Vec<_> = cube.collect();
    for color in colors {
        if palette.len() < 255 && !palette.contains(&color) {
            palette.push(color);
        }
    }
    palette.resize(256, Color::WHITE);
    palette
}

fn convert(source: &Bitmap, target: &mut Bitmap) {
    let reader = Codec::new(source.format(), source.palette());
    let mut writer = Codec::new(target.format(), target.palette());
    let size = writer.bytes_per_pixel();
    for (from, to) in source.rows().zip(target.rows_mut()) {
        if reader.is_bilevel() {
            to.fill(255);
            for (&bits, eight) in
                from.iter().zip(to.chunks_mut(8 * size)).filter(|(bits, _)| **bits != 0)
            {
                let pixels = eight.chunks_exact_mut(size).enumerate();
                pixels
                    .filter(|(x, _)| bits & (0x80 >> x) != 0)
                    .for_each(|(_, pixel)| pixel.fill(0));
            }
        } else {
            (0..source.width() as usize).for_each(|x| writer.write(to, x, reader.read(from, x)));
        }
    }
}
