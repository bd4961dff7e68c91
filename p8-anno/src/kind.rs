//! What each type of annotation holds.

use annokit_common::{Point, Rect, Resolution};

use crate::class::hints_at_redaction;
use crate::fields::{Decoder, Encoder, Fields};
use crate::xml::Scan;
use crate::{
    ArrowheadSize, BackMode, Border, Bounds, Cell, Class, ColorRef, Font, Inches, Length, Pixels,
    Stroke,
};

macro_rules! kinds {
    ($($variant:ident($value:ty),)*) => {
        /// An annotation's type, with the values that belong to that type.
        #[derive(Clone, Debug, PartialEq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize), serde(tag = "type", rename_all = "kebab-case"))]
        #[non_exhaustive]
        pub enum Kind {
            $(
                #[doc = concat!("A [`Class::", stringify!($variant), "`].")]
                $variant($value),
            )*
            /// Any other class. Its attributes are among the annotation's [`Extras`](crate::Extras).
            Unknown(Unknown),
        }

        impl Kind {
            /// Its type, unless that is unknown.
            pub fn class(&self) -> Option<Class> {
                match self {
                    $(Self::$variant(_) => Some(Class::$variant),)*
                    Self::Unknown(_) => None,
                }
            }

            /// Its box on a page of this resolution. `None` for an unknown class, whose unit is unknown too.
            pub fn bounds_in_pixels(&self, resolution: Resolution) -> Option<Rect<f64>> {
                match self {
                    $(Self::$variant(value) => Some(value.bounds.to_pixels(resolution)),)*
                    Self::Unknown(_) => None,
                }
            }

            pub(crate) fn decode<'a>(from: &mut Decoder<'a, '_>) -> Scan<'a, Self> {
                match from.class() {
                    $(Some(Class::$variant) => Fields::decode(from).map(Self::$variant),)*
                    None => Fields::decode(from).map(Self::Unknown),
                }
            }

            pub(crate) fn encode(&self, to: &mut Encoder) {
                match self {
                    $(Self::$variant(value) => value.encode(to),)*
                    Self::Unknown(value) => value.encode(to),
                }
            }
        }
    };
}

kinds! {
    Arrow(Arrow),
    Highlight(Shape),
    Pen(Pen),
    Stamp(Stamp),
    StickyNote(StickyNote),
    Text(TextBox),
    HighlightPolygon(Polygon<Pixels>),
    Line(Line),
    OpenPolygon(Polygon<Pixels>),
    Oval(Shape),
    Polygon(Polygon<Pixels>),
    Rectangle(Shape),
    Redaction(Shape),
    RedactionPolygon(Polygon<Pixels>),
    PolygonExt(Polygon<Inches>),
    OpenPolygonExt(Polygon<Inches>),
    HighlightPolygonExt(Polygon<Inches>),
    RedactionPolygonExt(Polygon<Inches>),
    ImageStamp(ImageStamp),
    Note(StickyNote),
    AnnotInfo(PageRecord),
    PageRotation(PageRecord),
}

/// Matches the four polygons in pixels or, after `ext`, the four in inches.
macro_rules! any_polygon {
    (ext $value:pat) => {
        Kind::PolygonExt($value)
            | Kind::OpenPolygonExt($value)
            | Kind::HighlightPolygonExt($value)
            | Kind::RedactionPolygonExt($value)
    };
    ($value:pat) => {
        Kind::Polygon($value)
            | Kind::OpenPolygon($value)
            | Kind::HighlightPolygon($value)
            | Kind::RedactionPolygon($value)
    };
}

/// Matches the four kinds that hold a [`Shape`].
macro_rules! any_shape {
    ($value:pat) => {
        Kind::Rectangle($value)
            | Kind::Oval($value)
            | Kind::Highlight($value)
            | Kind::Redaction($value)
    };
}
pub(crate) use {any_polygon, any_shape};

impl Kind {
    /// The points of a line, arrow, pen or polygon on a page of this resolution. Other kinds have none.
    pub fn points_in_pixels(&self, resolution: Resolution) -> Vec<Point<f64>> {
        fn scaled<U: Length>(points: &[Point<U>], resolution: Resolution) -> Vec<Point<f64>> {
            points.iter().map(|&point| U::to_pixels(point, resolution)).collect()
        }
        match self {
            Self::Arrow(Arrow { start, end, .. }) | Self::Line(Line { start, end, .. }) => {
                scaled(&[*start, *end], resolution)
            }
            Self::Pen(pen) => pen
                .points
                .iter()
                .map(|&cell| Cell::to_pixels(cell, pen.bounds, resolution))
                .collect(),
            any_polygon!(polygon) => scaled(&polygon.points, resolution),
            any_polygon!(ext polygon) => scaled(&polygon.points, resolution),
            _ => Vec::new(),
        }
    }

    /// Its line or outline, or the border of a text or stamp if that is drawn.
    pub fn stroke(&self) -> Option<&Stroke> {
        match self {
            Self::Arrow(Arrow { stroke, .. })
            | Self::Line(Line { stroke, .. })
            | Self::Pen(Pen { stroke, .. })
            | any_shape!(Shape { stroke, .. })
            | any_polygon!(Polygon { stroke, .. })
            | any_polygon!(ext Polygon { stroke, .. }) => Some(stroke),
            Self::Text(TextBox { border, .. }) | Self::Stamp(Stamp { border, .. }) => {
                border.visible.then_some(&border.stroke)
            }
            _ => None,
        }
    }

    /// Whether it is a redaction, or of an unknown class whose name speaks of one.
    pub(crate) fn is_named_redaction(&self) -> bool {
        match self {
            Self::Unknown(unknown) => [&unknown.class_name, &unknown.subclass]
                .into_iter()
                .flatten()
                .any(|name| hints_at_redaction(name)),
            known => known.class().is_some_and(Class::is_redaction),
        }
    }

    /// How many points it has and the fewest that draw anything, if it is a pen or polygon.
    pub(crate) fn point_count(&self) -> Option<(usize, usize)> {
        let fewest =
            if matches!(self, Self::OpenPolygon(_) | Self::OpenPolygonExt(_)) { 2 } else { 3 };
        match self {
            Self::Pen(pen) => Some((pen.points.len(), 1)),
            any_polygon!(polygon) => Some((polygon.points.len(), fewest)),
            any_polygon!(ext polygon) => Some((polygon.points.len(), fewest)),
            _ => None,
        }
    }
}

/// A straight line with a head at its end.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Arrow {
    /// The box.
    pub bounds: Bounds<Inches>,
    /// `F_LINE_START_X` and `F_LINE_START_Y`.
    pub start: Point<Inches>,
    /// `F_LINE_END_X` and `F_LINE_END_Y`.
    pub end: Point<Inches>,
    /// The line.
    pub stroke: Stroke,
    /// `F_ARROWHEAD_SIZE`.
    pub head: ArrowheadSize,
}

/// A straight line.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Line {
    /// The box.
    pub bounds: Bounds<Inches>,
    /// `F_LINE_START_X` and `F_LINE_START_Y`.
    pub start: Point<Inches>,
    /// `F_LINE_END_X` and `F_LINE_END_Y`.
    pub end: Point<Inches>,
    /// The line.
    pub stroke: Stroke,
}

/// A freehand line.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Pen {
    /// The box that the grid of cells divides.
    pub bounds: Bounds<Inches>,
    /// `F_POINTS`: at most [`MAX_POINTS`](Self::MAX_POINTS).
    pub points: Vec<Point<Cell>>,
    /// The line.
    pub stroke: Stroke,
}

/// A rectangle, oval, highlight or redaction.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Shape {
    /// The box.
    pub bounds: Bounds<Inches>,
    /// The outline.
    pub stroke: Stroke,
    /// `F_BRUSHCOLOR`. Without it the inside is not filled.
    pub fill: Option<ColorRef>,
    /// `F_TEXT_BACKMODE`: whether the page shows through the fill.
    pub back_mode: BackMode,
}

/// A polygon whose box and points are in the unit `U`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Polygon<U> {
    /// The box round the points.
    pub bounds: Bounds<U>,
    /// `F_POINTS`, measured from the page's corner.
    pub points: Vec<Point<U>>,
    /// The outline.
    pub stroke: Stroke,
    /// `F_BRUSHCOLOR`. Without it the inside is not filled.
    pub fill: Option<ColorRef>,
    /// `F_TEXT_BACKMODE`: whether the page shows through the fill.
    pub back_mode: BackMode,
}

/// The box and look of a text annotation.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct TextBox {
    /// The box.
    pub bounds: Bounds<Inches>,
    /// The `F_FONT_` attributes.
    pub font: Font,
    /// `F_FORECOLOR`: the colour of the text.
    pub color: ColorRef,
    /// `F_BACKCOLOR`, which is drawn only if the back mode is opaque.
    pub background: ColorRef,
    /// `F_TEXT_BACKMODE`.
    pub back_mode: BackMode,
    /// The line round the box.
    pub border: Border,
    /// `F_TEXT_ALIGNMENT`, whose values are not documented.
    pub alignment: Option<String>,
}

/// The box, look and angle of a stamp.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Stamp {
    /// The box round the stamp after it is turned.
    pub bounds: Bounds<Inches>,
    /// The `F_FONT_` attributes.
    pub font: Font,
    /// `F_FORECOLOR`: the colour of the text.
    pub color: ColorRef,
    /// `F_BACKCOLOR`, which is drawn only if the back mode is opaque.
    pub background: ColorRef,
    /// `F_TEXT_BACKMODE`.
    pub back_mode: BackMode,
    /// The line round the box.
    pub border: Border,
    /// `F_TEXT_ALIGNMENT`, whose values are not documented.
    pub alignment: Option<String>,
    /// `F_ROTATION`, in degrees anticlockwise about the centre of the box.
    pub rotation: f64,
}

/// The icon of a note.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct StickyNote {
    /// The box.
    pub bounds: Bounds<Inches>,
    /// `F_FORECOLOR`: the colour of the paper.
    pub color: ColorRef,
}

/// The place of a picture. The annotation's text names the picture, which this crate never opens.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct ImageStamp {
    /// The box.
    pub bounds: Bounds<Inches>,
    /// `F_ROTATION`, in degrees anticlockwise about the centre of the box.
    pub rotation: f64,
}

/// Something the viewer records about a page, and does not draw.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct PageRecord {
    /// The box, which has no known meaning.
    pub bounds: Bounds<Inches>,
    /// `F_ROTATION`, in degrees.
    pub rotation: f64,
}

/// An annotation of a class that this crate does not know.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Unknown {
    /// `F_CLASSNAME`.
    pub class_name: Option<String>,
    /// `F_SUBCLASS`.
    pub subclass: Option<String>,
    /// `F_CLASSID`.
    pub class_id: Option<String>,
    /// The box, in a unit that is not known.
    pub bounds: Bounds<f64>,
}
