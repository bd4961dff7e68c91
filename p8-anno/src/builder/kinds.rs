//! One way to start for each type, with the look that the viewer gives it.

use annokit_common::Point;

use super::AnnotationBuilder;
use crate::units::Unit;
use crate::{
    Arrow, ArrowheadSize, BackMode, Border, Bounds, Cell, ColorRef, Font, ImageStamp, Inches, Kind,
    Length, Line, PageRecord, Pen, Pixels, Polygon, Shape, Stamp, StickyNote, Stroke, TextBox,
};

/// Outline, fill and back mode.
type Look = (Stroke, Option<ColorRef>, BackMode);

fn red_line() -> Stroke {
    Stroke::solid(ColorRef::RED, 4.0)
}

fn outlined() -> Look {
    (red_line(), None, BackMode::Opaque)
}

fn highlighting() -> Look {
    (Stroke::solid(ColorRef::YELLOW, 0.0), Some(ColorRef::YELLOW), BackMode::Transparent)
}

fn redacting() -> Look {
    (Stroke::solid(ColorRef::BLACK, 0.0), Some(ColorRef::BLACK), BackMode::Opaque)
}

fn shape(bounds: Bounds<Inches>, (stroke, fill, back_mode): Look) -> Shape {
    Shape { bounds: bounds.rounded(), stroke, fill, back_mode }
}

fn polygon<U: Length>(
    points: impl IntoIterator<Item = Point<U>>,
    (stroke, fill, back_mode): Look,
) -> Polygon<U> {
    let points: Vec<_> = points.into_iter().map(|point| point.map(U::rounded)).collect();
    Polygon { bounds: Bounds::around(&points).rounded(), points, stroke, fill, back_mode }
}

fn line(start: Point<Inches>, end: Point<Inches>) -> Line {
    let [start, end] = [start, end].map(|point| point.map(Inches::rounded));
    Line { bounds: Bounds::around(&[start, end]).rounded(), start, end, stroke: red_line() }
}

fn text_box(bounds: Bounds<Inches>) -> TextBox {
    TextBox {
        bounds: bounds.rounded(),
        font: Font { bold: true, ..Font::new(Font::DEFAULT_NAME, Font::DEFAULT_SIZE) },
        color: ColorRef::RED,
        background: ColorRef::WHITE,
        back_mode: BackMode::Transparent,
        border: Border { visible: false, stroke: Stroke::solid(ColorRef::RED, 1.0) },
        alignment: None,
    }
}

fn paper(bounds: Bounds<Inches>) -> StickyNote {
    StickyNote { bounds: bounds.rounded(), color: ColorRef::PALE_YELLOW }
}

impl AnnotationBuilder {
    /// A red arrow with a small head at `end`.
    pub fn arrow(start: Point<Inches>, end: Point<Inches>) -> Self {
        let Line { bounds, start, end, stroke } = line(start, end);
        Self::new(Kind::Arrow(Arrow { bounds, start, end, stroke, head: ArrowheadSize::Small }))
    }

    /// A red line.
    pub fn line(start: Point<Inches>, end: Point<Inches>) -> Self {
        Self::new(Kind::Line(line(start, end)))
    }

    /// A red freehand line. More than [`Pen::MAX_POINTS`] are simplified to fit, with a warning.
    pub fn pen(points: impl IntoIterator<Item = Point<Inches>>) -> Self {
        let points: Vec<_> = points.into_iter().collect();
        let mut bounds = Bounds::around(&points).rounded();
        // A box passes over a NaN, and a cell would hide it.
        if points.iter().any(|point| point.x.0.is_nan() || point.y.0.is_nan()) {
            bounds.left = Inches(f64::NAN);
        }
        let points = points.into_iter().map(|point| Cell::from_inches(point, bounds)).collect();
        Self::new(Kind::Pen(Pen { bounds, points, stroke: red_line() }))
    }

    /// Red text in bold 12-point Arial, without background or border.
    pub fn text_box(bounds: Bounds<Inches>, text: impl Into<String>) -> Self {
        Self::new(Kind::Text(text_box(bounds))).text(text)
    }

    /// An upright stamp that looks like a [`text_box`](Self::text_box).
    pub fn stamp(bounds: Bounds<Inches>, text: impl Into<String>) -> Self {
        let TextBox { bounds, font, color, background, back_mode, border, alignment } =
            text_box(bounds);
        Self::new(Kind::Stamp(Stamp {
            bounds,
            font,
            color,
            background,
            back_mode,
            border,
            alignment,
            rotation: 0.0,
        }))
        .text(text)
    }

    /// A pale yellow sticky note. The viewer makes its icon half an inch square.
    pub fn sticky_note(bounds: Bounds<Inches>, text: impl Into<String>) -> Self {
        Self::new(Kind::StickyNote(paper(bounds))).text(text)
    }

    /// A pale yellow `v1-Note`.
    pub fn note(bounds: Bounds<Inches>, text: impl Into<String>) -> Self {
        Self::new(Kind::Note(paper(bounds))).text(text)
    }

    /// The picture that the viewer knows as `image`.
    pub fn image_stamp(bounds: Bounds<Inches>, image: impl Into<String>) -> Self {
        Self::new(Kind::ImageStamp(ImageStamp { bounds: bounds.rounded(), rotation: 0.0 }))
            .text(image)
    }

    /// A `v1-AnnotInfo` with this text.
    pub fn annot_info(text: impl Into<String>) -> Self {
        Self::new(Kind::AnnotInfo(PageRecord { bounds: Bounds::default(), rotation: 0.0 }))
            .text(text)
    }

    /// A record that the page is turned by this many degrees.
    pub fn page_rotation(degrees: f64) -> Self {
        Self::new(Kind::PageRotation(PageRecord { bounds: Bounds::default(), rotation: 0.0 }))
            .rotation(degrees)
    }

    /// A red rectangle, not filled.
    pub fn rectangle(bounds: Bounds<Inches>) -> Self {
        Self::new(Kind::Rectangle(shape(bounds, outlined())))
    }

    /// A red ellipse, not filled.
    pub fn oval(bounds: Bounds<Inches>) -> Self {
        Self::new(Kind::Oval(shape(bounds, outlined())))
    }

    /// A yellow highlight.
    pub fn highlight(bounds: Bounds<Inches>) -> Self {
        Self::new(Kind::Highlight(shape(bounds, highlighting())))
    }

    /// A black redaction.
    pub fn redaction(bounds: Bounds<Inches>) -> Self {
        Self::new(Kind::Redaction(shape(bounds, redacting())))
    }

    /// A red closed polygon, rounded to whole pixels.
    pub fn polygon(points: impl IntoIterator<Item = Point<Pixels>>) -> Self {
        Self::new(Kind::Polygon(polygon(points, outlined())))
    }

    /// Joined red lines, rounded to whole pixels.
    pub fn open_polygon(points: impl IntoIterator<Item = Point<Pixels>>) -> Self {
        Self::new(Kind::OpenPolygon(polygon(points, outlined())))
    }

    /// A yellow highlight polygon, rounded to whole pixels.
    pub fn highlight_polygon(points: impl IntoIterator<Item = Point<Pixels>>) -> Self {
        Self::new(Kind::HighlightPolygon(polygon(points, highlighting())))
    }

    /// A black redaction polygon, rounded to whole pixels.
    pub fn redaction_polygon(points: impl IntoIterator<Item = Point<Pixels>>) -> Self {
        Self::new(Kind::RedactionPolygon(polygon(points, redacting())))
    }

    /// A red closed polygon, in inches.
    pub fn polygon_ext(points: impl IntoIterator<Item = Point<Inches>>) -> Self {
        Self::new(Kind::PolygonExt(polygon(points, outlined())))
    }

    /// Joined red lines, in inches.
    pub fn open_polygon_ext(points: impl IntoIterator<Item = Point<Inches>>) -> Self {
        Self::new(Kind::OpenPolygonExt(polygon(points, outlined())))
    }

    /// A yellow highlight polygon, in inches.
    pub fn highlight_polygon_ext(points: impl IntoIterator<Item = Point<Inches>>) -> Self {
        Self::new(Kind::HighlightPolygonExt(polygon(points, highlighting())))
    }

    /// A black redaction polygon, in inches.
    pub fn redaction_polygon_ext(points: impl IntoIterator<Item = Point<Inches>>) -> Self {
        Self::new(Kind::RedactionPolygonExt(polygon(points, redacting())))
    }
}
