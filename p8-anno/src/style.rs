//! Colours, lines and fonts.

use annokit_common::Color;

use crate::Pixels;

/// A colour as the file has it: red + 256 × green + 65536 × blue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct ColorRef(pub i64);

impl ColorRef {
    pub(crate) const BLACK: Self = Self(0);
    pub(crate) const WHITE: Self = Self(0xFF_FFFF);
    pub(crate) const RED: Self = Self(0xFF);
    pub(crate) const YELLOW: Self = Self(0xFFFF);
    pub(crate) const PALE_YELLOW: Self = Self(0x99_FFFF);

    /// The colour in the low three bytes.
    pub const fn color(self) -> Color {
        Color::from_colorref(self.0 as u32)
    }
}

impl From<Color> for ColorRef {
    fn from(color: Color) -> Self {
        Self(color.to_colorref().into())
    }
}

macro_rules! numbered {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $number:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
            /// A number with no known meaning.
            Other(i32),
        }

        impl From<i32> for $name {
            fn from(number: i32) -> Self {
                match number {
                    $($number => Self::$variant,)*
                    _ => Self::Other(number),
                }
            }
        }

        impl From<$name> for i32 {
            fn from(value: $name) -> Self {
                match value {
                    $($name::$variant => $number,)*
                    $name::Other(number) => number,
                }
            }
        }
    };
}

numbered! {
    /// A line's pattern, numbered as Windows pen styles are.
    LineStyle {
        /// `PS_SOLID`.
        Solid = 0,
        /// `PS_DASH`.
        Dash = 1,
        /// `PS_DOT`.
        Dot = 2,
        /// `PS_DASHDOT`.
        DashDot = 3,
        /// `PS_DASHDOTDOT`.
        DashDotDot = 4,
    }
}

numbered! {
    /// Whether the page shows through.
    BackMode {
        /// It does.
        Transparent = 1,
        /// It does not.
        Opaque = 2,
    }
}

numbered! {
    /// The size of the head at an arrow's end.
    ArrowheadSize {
        /// No head.
        None = 0,
        /// The default.
        Small = 1,
        /// Medium.
        Medium = 2,
        /// Large.
        Large = 3,
    }
}

numbered! {
    /// Where an annotation shows.
    ViewOption {
        /// On screen, but not in print.
        ViewOnly = 1,
        /// In print, but not on screen.
        PrintOnly = 2,
        /// On screen and in print: the default.
        Both = 3,
    }
}

/// How a line or outline is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Stroke {
    /// `F_LINE_COLOR` or `F_BORDER_COLOR`.
    pub color: ColorRef,
    /// `F_LINE_WIDTH` or `F_BORDER_WIDTH`.
    pub width: Pixels,
    /// `F_LINE_STYLE` or `F_BORDER_STYLE`.
    pub style: LineStyle,
    /// `F_LINE_BACKMODE` or `F_BORDER_BACKMODE`.
    pub back_mode: BackMode,
}

impl Stroke {
    pub(crate) fn solid(color: ColorRef, width: f64) -> Self {
        Self { color, width: Pixels(width), style: LineStyle::Solid, back_mode: BackMode::Opaque }
    }
}

/// The line round a text or stamp. The file describes it even when it is not drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Border {
    /// `F_HASBORDER`.
    pub visible: bool,
    /// The `F_BORDER_` attributes.
    pub stroke: Stroke,
}

/// The font of a text or stamp.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Font {
    /// `F_FONT_NAME`.
    pub name: String,
    /// `F_FONT_SIZE`, in points.
    pub size: f64,
    /// `F_FONT_BOLD`.
    pub bold: bool,
    /// `F_FONT_ITALIC`.
    pub italic: bool,
    /// `F_FONT_UNDERLINE`.
    pub underline: bool,
    /// `F_FONT_STRIKETHROUGH`.
    pub strikethrough: bool,
}

impl Font {
    pub(crate) const DEFAULT_NAME: &str = "arial";
    pub(crate) const DEFAULT_SIZE: f64 = 12.0;

    /// The regular face of this name, at `size` points.
    pub fn new(name: impl Into<String>, size: f64) -> Self {
        Self {
            name: name.into(),
            size,
            bold: false,
            italic: false,
            underline: false,
            strikethrough: false,
        }
    }
}
