//! The settings that only some kinds have. On any other kind they make `build` fail.

use annokit_common::Color;

use super::AnnotationBuilder;
use crate::kind::{any_polygon, any_shape};
use crate::units::Unit;
use crate::{
    Arrow, ArrowheadSize, BackMode, Font, ImageStamp, Kind, Line, LineStyle, PageRecord, Pen,
    Pixels, Polygon, Shape, Stamp, Stroke, TextBox,
};

/// Matches the given fields of a text or a stamp.
macro_rules! any_text {
    ($($field:ident),*) => {
        Kind::Text(TextBox { $($field,)* .. }) | Kind::Stamp(Stamp { $($field,)* .. })
    };
}

/// Matches the given fields of a shape or a polygon.
macro_rules! any_area {
    ($($field:ident),*) => {
        any_shape!(Shape { $($field,)* .. }) | any_polygon!(Polygon { $($field,)* .. }) | any_polygon!(ext Polygon { $($field,)* .. })
    };
}

impl AnnotationBuilder {
    /// The main colour: of a text, a note's paper, the whole of a highlight or redaction, or else the line.
    pub fn color(mut self, new: Color) -> Self {
        let is_solid = self
            .annotation
            .kind
            .class()
            .is_some_and(|class| class.is_highlight() || class.is_redaction());
        match &mut self.annotation.kind {
            any_text!(color) => *color = new.into(),
            Kind::StickyNote(note) | Kind::Note(note) => note.color = new.into(),
            any_area!(stroke, fill) if is_solid => {
                stroke.color = new.into();
                *fill = Some(new.into());
            }
            _ => return self.line_color(new),
        }
        self
    }

    /// The colour inside a shape or polygon, or an opaque background behind a text or stamp.
    pub fn fill(mut self, color: Color) -> Self {
        match &mut self.annotation.kind {
            any_area!(fill) => *fill = Some(color.into()),
            any_text!(background, back_mode) => {
                *background = color.into();
                *back_mode = BackMode::Opaque;
            }
            _ => return self.lacks("fill"),
        }
        self
    }

    /// Whether the page shows through the fill. A redaction cannot be made transparent.
    pub fn back_mode(mut self, mode: BackMode) -> Self {
        if self.annotation.kind.is_named_redaction() && mode != BackMode::Opaque {
            return self.lacks("see-through form");
        }
        match &mut self.annotation.kind {
            any_area!(back_mode) | any_text!(back_mode) => *back_mode = mode,
            _ => return self.lacks("back mode"),
        }
        self
    }

    /// The colour of the line or outline. A text or stamp gets a border.
    pub fn line_color(self, color: Color) -> Self {
        self.stroke(|stroke| stroke.color = color.into())
    }

    /// The width of the line or outline, rounded to whole pixels but not down to 0. A text or stamp gets a border.
    pub fn line_width(self, width: Pixels) -> Self {
        let is_hairline = width.0 > 0.0 && width.0 < 1.0;
        self.stroke(|stroke| stroke.width = if is_hairline { Pixels(1.0) } else { width.rounded() })
    }

    /// The pattern of the line or outline. A text or stamp gets a border.
    pub fn line_style(self, style: LineStyle) -> Self {
        self.stroke(|stroke| stroke.style = style)
    }

    /// The size of an arrow's head.
    pub fn arrowhead(mut self, size: ArrowheadSize) -> Self {
        match &mut self.annotation.kind {
            Kind::Arrow(arrow) => arrow.head = size,
            _ => return self.lacks("arrowhead"),
        }
        self
    }

    /// The font of a text or stamp, with its size rounded to whole points but not down to 0.
    pub fn font(mut self, new: Font) -> Self {
        let size = if new.size > 0.0 { new.size.round().max(1.0) } else { new.size };
        match &mut self.annotation.kind {
            any_text!(font) => *font = Font { size, ..new },
            _ => return self.lacks("font"),
        }
        self
    }

    /// The angle of a stamp or image stamp anticlockwise, rounded to whole degrees from 0 to 359.
    pub fn rotation(mut self, degrees: f64) -> Self {
        match &mut self.annotation.kind {
            Kind::Stamp(Stamp { rotation, .. })
            | Kind::ImageStamp(ImageStamp { rotation, .. })
            | Kind::PageRotation(PageRecord { rotation, .. }) => {
                *rotation = degrees.round().rem_euclid(360.0).abs();
            }
            _ => return self.lacks("rotation"),
        }
        self
    }

    fn stroke(mut self, change: impl FnOnce(&mut Stroke)) -> Self {
        match &mut self.annotation.kind {
            Kind::Arrow(Arrow { stroke, .. })
            | Kind::Line(Line { stroke, .. })
            | Kind::Pen(Pen { stroke, .. })
            | any_area!(stroke) => change(stroke),
            any_text!(border) => {
                border.visible = true;
                change(&mut border.stroke);
            }
            _ => return self.lacks("line"),
        }
        self
    }

    fn lacks(mut self, setting: &'static str) -> Self {
        self.misplaced.get_or_insert(setting);
        self
    }
}
