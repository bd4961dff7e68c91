//! Which property each field of each kind is kept in, and its default. One table serves reading and writing.

mod decoder;
mod encoder;

pub(crate) use decoder::{Decoder, Slots};
pub(crate) use encoder::Encoder;

use crate::property::Property as P;
use crate::value::Value;
use crate::xml::Scan;
use crate::{
    Arrow, ArrowheadSize, BackMode, Border, Class, ColorRef, Font, ImageStamp, Inches, Line,
    LineStyle, PageNumber, PageRecord, Pen, Pixels, Polygon, Shape, Stamp, StickyNote, Stroke,
    TextBox, Unknown,
};

pub(crate) trait Fields: Sized {
    fn decode<'a>(from: &mut Decoder<'a, '_>) -> Scan<'a, Self>;
    fn encode(&self, to: &mut Encoder);
}

/// A value that is 0 when its attribute is left out.
trait Coordinate: Value + Default {}
impl<T: Value + Default> Coordinate for T {}

/// How much of its box a kind needs in order to be placed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Needs {
    Nothing,
    Corner,
    CornerAndSize,
}

/// Colour, width, style and back mode.
type StrokeProperties = [P; 4];
const LINE: StrokeProperties = [P::LineColor, P::LineWidth, P::LineStyle, P::LineBackMode];
const BORDER: StrokeProperties =
    [P::BorderColor, P::BorderWidth, P::BorderStyle, P::BorderBackMode];

fn default_stroke(class: Option<Class>) -> Stroke {
    let is_area = class.is_some_and(|class| class.is_highlight() || class.is_redaction());
    let width = Pixels(if is_area { 0.0 } else { 1.0 });
    Stroke { color: ColorRef::BLACK, width, style: LineStyle::Solid, back_mode: BackMode::Opaque }
}

fn default_back_mode(class: Option<Class>) -> BackMode {
    match class {
        Some(Class::Text | Class::Stamp) => BackMode::Transparent,
        Some(class) if class.is_highlight() => BackMode::Transparent,
        _ => BackMode::Opaque,
    }
}

/// Each `field: method(arguments)` names a method that both [`Decoder`] and [`Encoder`] have.
macro_rules! fields {
    ($($($type:ty),+ => $fields:tt)*) => {
        $($(fields!(@one $type $fields);)+)*
    };
    (@one $type:ty { $($field:ident: $method:ident($($argument:expr),*),)* }) => {
        impl Fields for $type {
            #[inline]
            fn decode<'a>(from: &mut Decoder<'a, '_>) -> Scan<'a, Self> {
                Ok(Self { $($field: from.$method($($argument),*)?,)* })
            }

            fn encode(&self, to: &mut Encoder) {
                $(to.$method(&self.$field, $($argument),*);)*
            }
        }
    };
}

fields! {
    PageNumber => {
        element: or(P::PageNumber, 0),
        tiff_page: or(P::TiffPageNumber, 0),
    }
    Font => {
        name: string_or(P::FontName, Font::DEFAULT_NAME),
        size: or(P::FontSize, Font::DEFAULT_SIZE),
        bold: or(P::FontBold, false),
        italic: or(P::FontItalic, false),
        underline: or(P::FontUnderline, false),
        strikethrough: or(P::FontStrikethrough, false),
    }
    Border => {
        visible: or(P::HasBorder, false),
        stroke: stroke(BORDER),
    }
    Arrow => {
        bounds: bounds(Needs::Nothing),
        start: point(P::LineStartX, P::LineStartY),
        end: point(P::LineEndX, P::LineEndY),
        stroke: stroke(LINE),
        head: or(P::ArrowheadSize, ArrowheadSize::Small),
    }
    Line => {
        bounds: bounds(Needs::Nothing),
        start: point(P::LineStartX, P::LineStartY),
        end: point(P::LineEndX, P::LineEndY),
        stroke: stroke(LINE),
    }
    Pen => {
        bounds: bounds(Needs::CornerAndSize),
        points: points(),
        stroke: stroke(LINE),
    }
    Shape => {
        bounds: bounds(Needs::CornerAndSize),
        stroke: stroke(LINE),
        fill: optional(P::BrushColor),
        back_mode: back_mode(),
    }
    Polygon<Pixels>, Polygon<Inches> => {
        bounds: bounds(Needs::Nothing),
        points: points(),
        stroke: stroke(LINE),
        fill: optional(P::BrushColor),
        back_mode: back_mode(),
    }
    TextBox => {
        bounds: bounds(Needs::CornerAndSize),
        font: group(),
        color: or(P::ForeColor, ColorRef::BLACK),
        background: or(P::BackColor, ColorRef::WHITE),
        back_mode: back_mode(),
        border: group(),
        alignment: string(P::TextAlignment),
    }
    Stamp => {
        bounds: bounds(Needs::CornerAndSize),
        font: group(),
        color: or(P::ForeColor, ColorRef::BLACK),
        background: or(P::BackColor, ColorRef::WHITE),
        back_mode: back_mode(),
        border: group(),
        alignment: string(P::TextAlignment),
        // The specification's default, although every stamp seen states 0.
        rotation: or(P::Rotation, 45.0),
    }
    StickyNote => {
        bounds: bounds(Needs::Corner),
        color: or(P::ForeColor, ColorRef::PALE_YELLOW),
    }
    ImageStamp => {
        bounds: bounds(Needs::Corner),
        rotation: or(P::Rotation, 0.0),
    }
    PageRecord => {
        bounds: bounds(Needs::Nothing),
        rotation: or(P::Rotation, 0.0),
    }
    Unknown => {
        class_name: string(P::ClassName),
        subclass: string(P::Subclass),
        class_id: string(P::ClassId),
        bounds: bounds(Needs::Nothing),
    }
}
