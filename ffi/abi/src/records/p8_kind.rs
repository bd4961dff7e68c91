//! The part of a P8 annotation that depends on its class.

use annokit::p8_anno::{
    Annotation, AnnotationBuilder, Arrow, ArrowheadSize, BackMode, Border, Bounds, Cell, Class,
    ColorRef, ImageStamp, Inches, Kind, Line, LineStyle, PageNumber, PageRecord, Pen, Pixels,
    Polygon, Shape, Stamp, StickyNote, TextBox,
};
use annokit::{Color, Point, Rect};

use super::prelude::*;

numbered! {
    Class {
        P8_CLASS_ARROW => Arrow,
        P8_CLASS_HIGHLIGHT => Highlight,
        P8_CLASS_PEN => Pen,
        P8_CLASS_STAMP => Stamp,
        P8_CLASS_STICKY_NOTE => StickyNote,
        P8_CLASS_TEXT => Text,
        P8_CLASS_HIGHLIGHT_POLYGON => HighlightPolygon,
        P8_CLASS_LINE => Line,
        P8_CLASS_OPEN_POLYGON => OpenPolygon,
        P8_CLASS_OVAL => Oval,
        P8_CLASS_POLYGON => Polygon,
        P8_CLASS_RECTANGLE => Rectangle,
        P8_CLASS_REDACTION => Redaction,
        P8_CLASS_REDACTION_POLYGON => RedactionPolygon,
        P8_CLASS_POLYGON_EXT => PolygonExt,
        P8_CLASS_OPEN_POLYGON_EXT => OpenPolygonExt,
        P8_CLASS_HIGHLIGHT_POLYGON_EXT => HighlightPolygonExt,
        P8_CLASS_REDACTION_POLYGON_EXT => RedactionPolygonExt,
        P8_CLASS_IMAGE_STAMP => ImageStamp,
        P8_CLASS_NOTE => Note,
        P8_CLASS_ANNOT_INFO => AnnotInfo,
        P8_CLASS_PAGE_ROTATION => PageRotation,
    }
}

fn edges<U>(bounds: Bounds<U>, number: fn(U) -> f64) -> Rect<f64> {
    let left = number(bounds.left);
    let top = number(bounds.top);
    Rect::new(left, top, left + number(bounds.width), top + number(bounds.height))
}

fn bounds<U>(edges: Rect<f64>, unit: fn(f64) -> U) -> Bounds<U> {
    let edges = edges.normalized();
    Bounds {
        left: unit(edges.left),
        top: unit(edges.top),
        width: unit(edges.width()),
        height: unit(edges.height()),
    }
}

scalars! {
    ColorRef as Color: |this| this.color(), |color| color.into();
    Pixels as f64: |this| this.0, |number| Self(number);
    ArrowheadSize as i32: |this| this.into(), |number| number.into();
    BackMode as i32: |this| this.into(), |number| number.into();
    LineStyle as i32: |this| this.into(), |number| number.into();
    Bounds<Inches> as Rect<f64>: |this| edges(this, |length| length.0), |edges| bounds(edges, Inches);
    Bounds<Pixels> as Rect<f64>: |this| edges(this, |length| length.0), |edges| bounds(edges, Pixels);
    Bounds<f64> as Rect<f64>: |this| edges(this, f64::from), |edges| bounds(edges, f64::from);
}

macro_rules! shape {
    ($value:pat) => {
        Kind::Rectangle($value)
            | Kind::Oval($value)
            | Kind::Highlight($value)
            | Kind::Redaction($value)
    };
}

macro_rules! pixel_polygon {
    ($value:pat) => {
        Kind::Polygon($value)
            | Kind::OpenPolygon($value)
            | Kind::HighlightPolygon($value)
            | Kind::RedactionPolygon($value)
    };
}

macro_rules! inch_polygon {
    ($value:pat) => {
        Kind::PolygonExt($value)
            | Kind::OpenPolygonExt($value)
            | Kind::HighlightPolygonExt($value)
            | Kind::RedactionPolygonExt($value)
    };
}

/// Matches these members of a text or a stamp.
macro_rules! lettering {
    ($($members:tt)*) => {
        Kind::Text(TextBox { $($members)*, .. }) | Kind::Stamp(Stamp { $($members)*, .. })
    };
}

/// Matches these members of a shape or a polygon.
macro_rules! area {
    ($($members:tt)*) => {
        shape!(Shape { $($members)*, .. })
            | pixel_polygon!(Polygon { $($members)*, .. })
            | inch_polygon!(Polygon { $($members)*, .. })
    };
}

/// Matches these members of an arrow or a line.
macro_rules! straight {
    ($($members:tt)*) => {
        Kind::Arrow(Arrow { $($members)*, .. }) | Kind::Line(Line { $($members)*, .. })
    };
}

stored! {
    Kind {
        straight!(bounds)
        | lettering!(bounds)
        | shape!(Shape { bounds, .. })
        | inch_polygon!(Polygon { bounds, .. })
        | Kind::Pen(Pen { bounds, .. })
        | Kind::StickyNote(StickyNote { bounds, .. })
        | Kind::Note(StickyNote { bounds, .. })
        | Kind::ImageStamp(ImageStamp { bounds, .. })
        | Kind::AnnotInfo(PageRecord { bounds, .. })
        | Kind::PageRotation(PageRecord { bounds, .. }) => {
            P8_ANNOTATION_BOUNDS => *bounds,
        }
        pixel_polygon!(polygon) => {
            P8_ANNOTATION_BOUNDS => polygon.bounds,
        }
        Kind::Unknown(unknown) => {
            P8_ANNOTATION_BOUNDS => unknown.bounds,
        }
        straight!(stroke) | area!(stroke) | Kind::Pen(Pen { stroke, .. }) | lettering!(border: Border { stroke, .. }) => {
            P8_ANNOTATION_LINE_COLOR => stroke.color,
            P8_ANNOTATION_LINE_WIDTH => stroke.width,
            P8_ANNOTATION_LINE_STYLE => stroke.style,
            P8_ANNOTATION_LINE_BACK_MODE => stroke.back_mode,
        }
        Kind::Arrow(arrow) => {
            P8_ANNOTATION_ARROWHEAD => arrow.head,
        }
        area!(fill, back_mode) => {
            P8_ANNOTATION_FILL => *fill,
            P8_ANNOTATION_BACK_MODE => *back_mode,
        }
        lettering!(font, color, background, back_mode, border, alignment) => {
            P8_ANNOTATION_COLOR => *color,
            P8_ANNOTATION_BACKGROUND => *background,
            P8_ANNOTATION_BACK_MODE => *back_mode,
            P8_ANNOTATION_HAS_BORDER => border.visible,
            P8_ANNOTATION_ALIGNMENT => *alignment,
            P8_ANNOTATION_FONT_NAME => font.name,
            P8_ANNOTATION_FONT_SIZE => font.size,
            P8_ANNOTATION_FONT_BOLD => font.bold,
            P8_ANNOTATION_FONT_ITALIC => font.italic,
            P8_ANNOTATION_FONT_UNDERLINE => font.underline,
            P8_ANNOTATION_FONT_STRIKETHROUGH => font.strikethrough,
        }
        Kind::StickyNote(note) | Kind::Note(note) => {
            P8_ANNOTATION_COLOR => note.color,
        }
        Kind::Stamp(Stamp { rotation, .. })
        | Kind::ImageStamp(ImageStamp { rotation, .. })
        | Kind::AnnotInfo(PageRecord { rotation, .. })
        | Kind::PageRotation(PageRecord { rotation, .. }) => {
            P8_ANNOTATION_ROTATION => *rotation,
        }
    }
}

/// Whether a field is one of those above.
pub(super) fn has(field: Field) -> bool {
    matches!(
        field,
        P8_ANNOTATION_BOUNDS | P8_ANNOTATION_LINE_COLOR..=P8_ANNOTATION_FONT_STRIKETHROUGH
    )
}

pub(super) fn points(kind: &Kind) -> Option<Vec<Point<f64>>> {
    let plain = |point: Point<Inches>| point.map(|length| length.0);
    Some(match kind {
        straight!(start, end) => vec![plain(*start), plain(*end)],
        Kind::Pen(pen) => {
            pen.points.iter().map(|&cell| plain(Cell::to_inches(cell, pen.bounds))).collect()
        }
        inch_polygon!(polygon) => polygon.points.iter().copied().map(plain).collect(),
        pixel_polygon!(polygon) => {
            polygon.points.iter().map(|point| point.map(|length| length.0)).collect()
        }
        _ => return None,
    })
}

/// Takes the geometry of a new annotation of the same class, so that the builder's rules hold for it.
pub(super) fn set_points(kind: &mut Kind, new: &[Point<f64>]) -> Result {
    let class = kind.class().filter(|_| points(kind).is_some()).ok_or_else(Failure::absent)?;
    match (kind, builder(class, new, "")?.build()?.kind) {
        (straight!(bounds, start, end), straight!(bounds: around, start: from, end: to)) => {
            *bounds = around;
            *start = from;
            *end = to;
        }
        (Kind::Pen(old), Kind::Pen(new)) => {
            old.bounds = new.bounds;
            old.points = new.points;
        }
        (inch_polygon!(old), inch_polygon!(new)) => {
            old.bounds = new.bounds;
            old.points = new.points;
        }
        (pixel_polygon!(old), pixel_polygon!(new)) => {
            old.bounds = new.bounds;
            old.points = new.points;
        }
        _ => return Err(Failure::absent()),
    }
    Ok(())
}

fn builder(class: Class, points: &[Point<f64>], text: &str) -> Result<AnnotationBuilder> {
    use AnnotationBuilder as Builder;
    let inches = points.iter().map(|point| point.map(Inches));
    let pixels = points.iter().map(|point| point.map(Pixels));
    let two = || {
        <[_; 2]>::try_from(points)
            .map_err(|_| Failure::argument(format!("{class} needs two points")))
    };
    let ends = || two().map(|ends| ends.map(|end| end.map(Inches)));
    let area = || two().map(|[from, to]| bounds(Rect::new(from.x, from.y, to.x, to.y), Inches));
    let builder = match class {
        Class::Arrow => ends().map(|[start, end]| Builder::arrow(start, end))?,
        Class::Line => ends().map(|[start, end]| Builder::line(start, end))?,
        Class::Pen => Builder::pen(inches),
        Class::Highlight => Builder::highlight(area()?),
        Class::Oval => Builder::oval(area()?),
        Class::Rectangle => Builder::rectangle(area()?),
        Class::Redaction => Builder::redaction(area()?),
        Class::Stamp => Builder::stamp(area()?, text),
        Class::StickyNote => Builder::sticky_note(area()?, text),
        Class::Text => Builder::text_box(area()?, text),
        Class::ImageStamp => Builder::image_stamp(area()?, text),
        Class::Note => Builder::note(area()?, text),
        Class::Polygon => Builder::polygon(pixels),
        Class::OpenPolygon => Builder::open_polygon(pixels),
        Class::HighlightPolygon => Builder::highlight_polygon(pixels),
        Class::RedactionPolygon => Builder::redaction_polygon(pixels),
        Class::PolygonExt => Builder::polygon_ext(inches),
        Class::OpenPolygonExt => Builder::open_polygon_ext(inches),
        Class::HighlightPolygonExt => Builder::highlight_polygon_ext(inches),
        Class::RedactionPolygonExt => Builder::redaction_polygon_ext(inches),
        Class::AnnotInfo => Builder::annot_info(text),
        Class::PageRotation => Builder::page_rotation(0.0),
        _ => return Err(Failure::argument(format!("{class} cannot be made"))),
    };
    Ok(builder.text(text))
}

pub(crate) fn new_annotation(
    class: Class,
    page: u32,
    points: &[Point<f64>],
    text: &str,
) -> Result<Annotation> {
    let page = if page == 0 { PageNumber::ONLY } else { PageNumber::in_tiff(page) };
    Ok(builder(class, points, text)?.page(page).build()?)
}
