//! Arbitrary annotations, made through the builders so that they reach past the framing.

use annokit_common::{Bitmap, PixelFormat, Point, Rect, Resolution};
use arbitrary::{Arbitrary, Error, Result, Unstructured};

use crate::{Annotations, AnnotationsBuilder, BlockName, Hyperlink, MarkBuilder, MarkKind};

/// Always writes, and parses back equal.
impl<'a> Arbitrary<'a> for Annotations<'_> {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let empty = AnnotationsBuilder::new().int_width(u.arbitrary()?).build();
        let mut annotations = empty.map_err(|_| Error::IncorrectFormat)?;
        annotations.header = u.arbitrary()?;
        if u.arbitrary()? {
            annotations.set_default(BlockName(u.arbitrary()?), short_bytes(u)?);
        }
        while !u.is_empty() && u.ratio(15, 16)? {
            // A mark that is refused, such as a second form, is left out.
            let _ = builder(u)?.build_lossy().and_then(|(mark, _)| annotations.add(mark));
        }
        Ok(annotations)
    }
}

fn short_bytes(u: &mut Unstructured) -> Result<Vec<u8>> {
    let len = u.int_in_range(0..=48)?.min(u.len());
    Ok(u.bytes(len)?.to_vec())
}

fn short_string(u: &mut Unstructured) -> Result<String> {
    Ok(String::from_utf8_lossy(&short_bytes(u)?).into_owned())
}

fn builder<'b>(u: &mut Unstructured) -> Result<MarkBuilder<'b>> {
    let kind = MarkKind::from_number(u.int_in_range(0..=16)?);
    let mut builder = MarkBuilder::new(kind, u.arbitrary::<Rect<i16>>()?.map(i32::from))
        .color(u.arbitrary()?)
        .highlighting(u.arbitrary()?)
        .transparent(u.arbitrary()?)
        .visible(u.arbitrary()?)
        .line_size(u.arbitrary::<u8>()?.into())
        .created(u.arbitrary::<u32>()?.into());
    if kind.has_points() {
        let count = if kind == MarkKind::Line { 2 } else { u.int_in_range(3..=9)? };
        let points = (0..count).map(|_| Ok(u.arbitrary::<Point<i16>>()?.map(i32::from)));
        builder = builder.points(&points.collect::<Result<Vec<_>>>()?);
    }
    if kind.has_text() {
        let dpi = f64::from(u.arbitrary::<u16>()?);
        builder = builder
            .text(short_string(u)?)
            .text_color(u.arbitrary()?)
            .text_orientation(u.int_in_range(0..=3)? * 900)
            .resolution(Resolution::new(dpi, dpi).unwrap_or(Resolution::ASSUMED))
            .font("Courier New", u.int_in_range(1..=200)?.into())
            .bold(u.arbitrary()?)
            .italic(u.arbitrary()?);
    }
    if kind.has_image() {
        builder = builder.orientation(u.arbitrary()?).file_name(short_string(u)?);
    }
    if kind == MarkKind::EmbeddedImage {
        let pixels = u.arbitrary::<[u8; 18]>()?.to_vec();
        let image = Bitmap::from_data(3, 2, PixelFormat::Rgb8, pixels);
        builder = builder.image(&image.map_err(|_| Error::IncorrectFormat)?);
    }
    Ok(match u.int_in_range(0..=4)? {
        0 => builder,
        1 => builder.group(short_string(u)?),
        2 => builder.author(&short_string(u)?),
        3 => builder.hyperlink(Hyperlink::new(short_string(u)?)),
        _ => builder.block(BlockName(u.arbitrary()?), short_bytes(u)?),
    })
}
