//! Arbitrary values come from the builder, so each one writes and parses back equal.

use annokit_common::{Point, Timestamp};
use arbitrary::{Arbitrary, Error, Result, Unstructured};

use crate::{
    AccessEntry, AccessList, AccessMask, Annotation, AnnotationBuilder, Attribute, Bounds, Class,
    Document, Effect, Font, Inches, Kind, PageNumber, Pixels, State,
};

fn inches(u: &mut Unstructured<'_>) -> Result<Inches> {
    Ok(Inches(f64::from(u.arbitrary::<i16>()?) / 300.0))
}

fn pixels(u: &mut Unstructured<'_>) -> Result<Pixels> {
    Ok(Pixels(u.arbitrary::<i16>()?.into()))
}

fn points<U>(
    u: &mut Unstructured<'_>,
    most: usize,
    length: fn(&mut Unstructured<'_>) -> Result<U>,
) -> Result<Vec<Point<U>>> {
    (0..u.int_in_range(3..=most)?).map(|_| Ok(Point::new(length(u)?, length(u)?))).collect()
}

fn attribute_text(u: &mut Unstructured<'_>) -> Result<String> {
    let text: &str = u.arbitrary()?;
    Ok(text.matches(annokit_common::xml::is_char).collect())
}

fn start(u: &mut Unstructured<'_>, class: Class) -> Result<AnnotationBuilder> {
    type Builder = AnnotationBuilder;
    let path = points(u, if class == Class::Pen { 400 } else { 8 }, inches)?;
    let bounds = Bounds::around(&path);
    Ok(match class {
        Class::Arrow => Builder::arrow(path[0], path[1]).arrowhead(u.int_in_range(0..=3)?.into()),
        Class::Line => Builder::line(path[0], path[1]),
        Class::Pen => Builder::pen(path),
        Class::Highlight => Builder::highlight(bounds),
        Class::Oval => Builder::oval(bounds),
        Class::Rectangle => Builder::rectangle(bounds).fill(u.arbitrary()?),
        Class::Redaction => Builder::redaction(bounds),
        Class::Stamp => Builder::stamp(bounds, "").rotation(u.arbitrary::<i16>()?.into()),
        Class::Text => {
            let mut font = Font::new(attribute_text(u)?, u.int_in_range(1..=999)?.into());
            [font.bold, font.italic, font.underline, font.strikethrough] = u.arbitrary()?;
            Builder::text_box(bounds, "").font(font).fill(u.arbitrary()?).line_color(u.arbitrary()?)
        }
        Class::StickyNote => Builder::sticky_note(bounds, "").color(u.arbitrary()?),
        Class::Note => Builder::note(bounds, ""),
        Class::Polygon => Builder::polygon(points(u, 8, pixels)?),
        Class::OpenPolygon => Builder::open_polygon(points(u, 8, pixels)?),
        Class::HighlightPolygon => Builder::highlight_polygon(points(u, 8, pixels)?),
        Class::RedactionPolygon => Builder::redaction_polygon(points(u, 8, pixels)?),
        Class::PolygonExt => Builder::polygon_ext(path),
        Class::OpenPolygonExt => Builder::open_polygon_ext(path),
        Class::HighlightPolygonExt => Builder::highlight_polygon_ext(path),
        Class::RedactionPolygonExt => Builder::redaction_polygon_ext(path),
        Class::ImageStamp => Builder::image_stamp(bounds, ""),
        Class::AnnotInfo => Builder::annot_info(""),
        Class::PageRotation => Builder::page_rotation(u.arbitrary::<i16>()?.into()),
    })
}

impl<'a> Arbitrary<'a> for Annotation {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let class = *u.choose(Class::ALL)?;
        let offset = u.int_in_range(-48..=56)? * 900;
        let created = Timestamp::from_unix_seconds(u.arbitrary::<i32>()?.into())
            .and_then(|time| time.with_offset_seconds(offset));
        let page =
            u.choose(&[PageNumber::in_tiff, PageNumber::in_elements])?(u.int_in_range(1..=9)?);
        let mut builder = start(u, class)?
            .page(page)
            .created(created.ok_or(Error::IncorrectFormat)?)
            .view_option(u.int_in_range(1..=3)?.into())
            .text(u.arbitrary::<&str>()?)
            .creator(attribute_text(u)?)
            .custom_bytes(u.arbitrary::<&[u8]>()?);
        if u.arbitrary()? {
            let effect = *u.choose(&[Effect::Allow, Effect::Deny])?;
            builder = builder.access(AccessList::from(vec![AccessEntry::new(
                attribute_text(u)?,
                effect,
                AccessMask(u.arbitrary()?),
            )]));
        }
        let mut annotation = builder.build().map_err(|_| Error::IncorrectFormat)?;
        if let Kind::Arrow(crate::Arrow { stroke, .. }) | Kind::Oval(crate::Shape { stroke, .. }) =
            &mut annotation.kind
        {
            stroke.color.0 = u.arbitrary()?;
            stroke.style = u.arbitrary::<i32>()?.into();
        }
        annotation.ordinal = u.arbitrary()?;
        if u.arbitrary()? {
            annotation.state = Some(*u.choose(&State::ALL)?);
            annotation.extras.attributes.push(Attribute::new("F_OTHER", attribute_text(u)?));
        }
        Ok(annotation)
    }
}

impl<'a> Arbitrary<'a> for Document {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        if u.arbitrary()? {
            Annotation::arbitrary(u).map(Self::from)
        } else {
            Vec::<Annotation>::arbitrary(u).map(Self::list)
        }
    }
}
