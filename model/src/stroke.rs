use crate::Color;

/// How a line is drawn. It is centred on a path, and lies inside the bounds of a rectangle, ellipse or text box.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields)
)]
#[non_exhaustive]
pub struct Stroke {
    /// The line's colour.
    pub color: Color,
    /// The width in page pixels. Anything less is drawn as one pixel.
    pub width: f64,
    /// The pattern of gaps.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "crate::is_default"))]
    pub dash: Dash,
    /// What is drawn at the first point of a line or polyline.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "crate::is_default"))]
    pub start: LineEnd,
    /// What is drawn at the last point.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "crate::is_default"))]
    pub end: LineEnd,
}

impl Stroke {
    /// A solid line with plain ends.
    pub fn new(color: Color, width: f64) -> Self {
        Self { color, width, dash: Dash::Solid, start: LineEnd::Plain, end: LineEnd::Plain }
    }
}

impl Default for Stroke {
    fn default() -> Self {
        Self::new(Color::BLACK, 1.0)
    }
}

/// The pattern of gaps in a [`Stroke`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Dash {
    /// No gaps.
    #[default]
    Solid,
    /// Dashes.
    Dashed,
    /// Dots.
    Dotted,
    /// A dash, then a dot.
    DashDot,
    /// A dash, then two dots.
    DashDotDot,
}

impl Dash {
    /// The lengths of ink and gap by turns, in line widths.
    pub fn pattern(self) -> &'static [f64] {
        match self {
            Self::Solid => &[],
            Self::Dashed => &[4.0, 2.0],
            Self::Dotted => &[1.0, 2.0],
            Self::DashDot => &[4.0, 2.0, 1.0, 2.0],
            Self::DashDotDot => &[4.0, 2.0, 1.0, 2.0, 1.0, 2.0],
        }
    }
}

/// What is drawn at one end of a line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum LineEnd {
    /// Nothing.
    #[default]
    Plain,
    /// A filled arrowhead, this many page pixels long, with its tip on the point.
    Arrow(f64),
}
