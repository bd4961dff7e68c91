use std::fmt;

use annokit_common::{Color, Rect, Result};
use nom::Parser;

use crate::Font;
use crate::wire::{IntWidth, Parsed, array, le_u32};

macro_rules! mark_kinds {
    ($($(#[$doc:meta])* $kind:ident = $number:literal, $name:literal;)*) => {
        /// What a mark is: its `uType`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
        #[non_exhaustive]
        pub enum MarkKind {
            $($(#[$doc])* $kind,)*
            /// Any other number.
            Unknown(u32),
        }

        impl MarkKind {
            /// The kind with this `uType`.
            pub const fn from_number(number: u32) -> Self {
                match number {
                    $($number => Self::$kind,)*
                    _ => Self::Unknown(number),
                }
            }

            /// The `uType`.
            pub const fn number(self) -> u32 {
                match self {
                    $(Self::$kind => $number,)*
                    Self::Unknown(number) => number,
                }
            }
        }

        impl fmt::Display for MarkKind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$kind => f.write_str($name),)*
                    Self::Unknown(number) => write!(f, "mark of type {number}"),
                }
            }
        }
    };
}

mark_kinds! {
    /// 1: a picture stored in the mark.
    EmbeddedImage = 1, "embedded image";
    /// 2: a picture in another file.
    ImageReference = 2, "image reference";
    /// 3: a line between two points.
    Line = 3, "straight line";
    /// 4: a line through many points.
    Freehand = 4, "freehand line";
    /// 5: a rectangle's outline.
    HollowRectangle = 5, "hollow rectangle";
    /// 6: a solid rectangle, or a highlight.
    FilledRectangle = 6, "filled rectangle";
    /// 7: text from the keyboard.
    TypedText = 7, "typed text";
    /// 8: text that was copied from a file into the mark.
    TextFromFile = 8, "text from file";
    /// 9: a short, predefined text.
    Stamp = 9, "text stamp";
    /// 10: text on a coloured rectangle (Attach-a-Note).
    Note = 10, "note";
    /// 12: a black and white picture in another file, drawn under all other marks.
    Form = 12, "form";
    /// 13: an area to run OCR on; its text is a sequence number.
    OcrRegion = 13, "OCR region";
    /// 14: a polygon's outline. Not in the specification.
    HollowPolygon = 14, "hollow polygon";
    /// 15: a solid polygon. Not in the specification.
    FilledPolygon = 15, "filled polygon";
}

impl MarkKind {
    /// Whether marks of this kind have [points](crate::Mark::points).
    pub const fn has_points(self) -> bool {
        matches!(self, Self::Line | Self::Freehand | Self::HollowPolygon | Self::FilledPolygon)
    }

    /// Whether marks of this kind have a [rotation](crate::Mark::rotation) and a [file name](crate::Mark::file_name).
    pub const fn has_image(self) -> bool {
        matches!(self, Self::EmbeddedImage | Self::ImageReference | Self::Form)
    }

    /// Whether marks of this kind have [text](crate::Mark::text).
    pub const fn has_text(self) -> bool {
        use MarkKind::*;
        matches!(self, TypedText | TextFromFile | Stamp | Note | OcrRegion)
    }
}

/// What every mark has: `OIAN_MARK_ATTRIBUTES`. Fields that do not apply to a kind are ignored.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Attributes {
    /// `uType`.
    pub kind: MarkKind,
    /// `lrBounds`, in page pixels. It may be two points in any order.
    pub bounds: Rect,
    /// `rgbColor1`: lines, shapes, plain text, and a note's paper.
    pub color1: Color,
    /// `rgbColor2`: a note's text.
    pub color2: Color,
    /// `bHighlighting`: a line or shape multiplies with the page.
    pub highlighting: bool,
    /// `bTransparent`: a picture's white pixels are not drawn.
    pub transparent: bool,
    /// `uLineSize`, in page pixels.
    pub line_size: u32,
    /// `uReserved1`, which should be 0.
    pub reserved1: u32,
    /// `uReserved2`, which should be 0.
    pub reserved2: u32,
    /// `lfFont`.
    pub font: Font,
    /// `bReserved3`, which should be 0.
    pub reserved3: u32,
    /// `Time`: when the mark was first saved, in Unix seconds, or 0.
    pub time: u32,
    /// `bVisible`.
    pub visible: bool,
    /// `dwReserved4`, which should be `0x0FF83F`.
    pub reserved4: u32,
    /// `lReserved`, which should be 0. Imaging keeps a second time in the first.
    pub reserved: [u32; 10],
    pub(crate) spelling: Spelling,
}

/// The choices a writer made that carry no meaning, kept to give its bytes back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub(crate) struct Spelling {
    /// The fourth byte of each colour.
    color_padding: [u8; 2],
    /// The number that stands for TRUE in highlighting, transparent and visible.
    truths: [u32; 3],
    /// The bounds are 16-bit, as in a Win16 `RECT`.
    short_bounds: bool,
    /// Bytes after the last known field.
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub(crate) excess: Box<[u8]>,
}

impl Default for Spelling {
    fn default() -> Self {
        Self { color_padding: [0; 2], truths: [1; 3], short_bounds: false, excess: Box::default() }
    }
}

impl Attributes {
    pub(crate) const RESERVED4: u32 = 0x0F_F83F;
    /// The size of the 16-bit structure when its bounds are 16-bit too.
    pub(crate) const SMALLEST_SIZE: usize = 132;

    pub(crate) fn new(kind: MarkKind, bounds: Rect) -> Self {
        Self {
            kind,
            bounds,
            color1: Color::BLACK,
            color2: Color::BLACK,
            highlighting: false,
            transparent: false,
            line_size: 0,
            reserved1: 0,
            reserved2: 0,
            font: Font::default(),
            reserved3: 0,
            time: 0,
            visible: true,
            reserved4: Self::RESERVED4,
            reserved: [0; 10],
            spelling: Spelling::default(),
        }
    }

    pub(crate) const fn usual_size(ints: IntWidth) -> usize {
        match ints {
            IntWidth::Bits16 => 140,
            IntWidth::Bits32 => 164,
        }
    }

    fn has_short_bounds(&self, ints: IntWidth) -> bool {
        self.spelling.short_bounds && ints == IntWidth::Bits16
    }

    pub(crate) fn size(&self, ints: IntWidth) -> usize {
        let known =
            if self.has_short_bounds(ints) { Self::SMALLEST_SIZE } else { Self::usual_size(ints) };
        known + self.spelling.excess.len()
    }

    /// Parses an entry's whole body, whose length tells the two 16-bit layouts apart.
    #[inline]
    pub(crate) fn parse(body: &[u8], ints: IntWidth) -> Parsed<'_, Self> {
        let short_bounds = ints == IntWidth::Bits16 && body.len() == Self::SMALLEST_SIZE;
        let uint = ints.uint();
        let edge = bounds_width(short_bounds).int();
        let (input, (kind, left, top, right, bottom, color1, color2)) =
            (uint, edge, edge, edge, edge, array, array).parse(body)?;
        let (input, (highlighting, transparent, line_size, reserved1, reserved2)) =
            (uint, uint, uint, uint, uint).parse(input)?;
        let (input, font) = Font::parse(input, ints)?;
        let (excess, (reserved3, time, visible, reserved4, reserved)) =
            (le_u32, le_u32, uint, le_u32, array::<40>).parse(input)?;
        let attributes = Self {
            kind: MarkKind::from_number(kind),
            bounds: Rect::new(left, top, right, bottom),
            color1: Color::from_rgbquad(color1),
            color2: Color::from_rgbquad(color2),
            highlighting: highlighting != 0,
            transparent: transparent != 0,
            line_size,
            reserved1,
            reserved2,
            font,
            reserved3,
            time,
            visible: visible != 0,
            reserved4,
            reserved: std::array::from_fn(|n| u32::from_le_bytes(reserved.as_chunks().0[n])),
            spelling: Spelling {
                color_padding: [color1[3], color2[3]],
                truths: [highlighting.max(1), transparent.max(1), visible.max(1)],
                short_bounds,
                excess: excess.into(),
            },
        };
        Ok((&[], attributes))
    }

    pub(crate) fn write(&self, out: &mut Vec<u8>, ints: IntWidth) -> Result<()> {
        let Spelling { color_padding, truths, ref excess, .. } = self.spelling;
        let short_bounds = self.has_short_bounds(ints);
        ints.put_uint(out, "uType", self.kind.number())?;
        for edge in [self.bounds.left, self.bounds.top, self.bounds.right, self.bounds.bottom] {
            bounds_width(short_bounds).put_int(out, "an edge of lrBounds", edge)?;
        }
        for (color, padding) in [self.color1, self.color2].into_iter().zip(color_padding) {
            out.extend([color.blue, color.green, color.red, padding]);
        }
        ints.put_uint(out, "bHighlighting", u32::from(self.highlighting) * truths[0])?;
        ints.put_uint(out, "bTransparent", u32::from(self.transparent) * truths[1])?;
        ints.put_uint(out, "uLineSize", self.line_size)?;
        ints.put_uint(out, "uReserved1", self.reserved1)?;
        ints.put_uint(out, "uReserved2", self.reserved2)?;
        self.font.write(out, ints)?;
        out.extend(self.reserved3.to_le_bytes());
        out.extend(self.time.to_le_bytes());
        ints.put_uint(out, "bVisible", u32::from(self.visible) * truths[2])?;
        out.extend(self.reserved4.to_le_bytes());
        out.extend(self.reserved.map(u32::to_le_bytes).as_flattened());
        out.extend_from_slice(excess);
        Ok(())
    }
}

fn bounds_width(short: bool) -> IntWidth {
    if short { IntWidth::Bits16 } else { IntWidth::Bits32 }
}
