//! Sets a mark's text in its box.

use std::borrow::Cow;
use std::sync::Arc;

use annokit_common::Diagnostic;
use annokit_model::{Alignment, Kind, Mark, TextStyle};

use super::sketch::Sketch;
use crate::drawing::{Glyph, GlyphRun, Item};
use crate::geometry::{Area, Matrix, Paper, Point, Rect};
use crate::report::Place;
use crate::text::{Fonts, Line, Placed, ShapedText};

/// Between text and a border or the edge of a fill, in points.
const PADDING: f64 = 2.0;
/// Text below both of these sizes can be read neither on paper nor in the page's pixels.
const LEGIBLE_POINTS: f64 = 3.0;
const LEGIBLE_PIXELS: f64 = 8.0;
/// For faces that lack a bold or italic of their own: a stroke in ems, and a slope.
const EMBOLDEN: f64 = 0.035;
const SLANT: f64 = 0.2;

pub(super) struct Lettering<'a> {
    text: ShapedText,
    style: Cow<'a, TextStyle>,
    wraps: bool,
    padded: bool,
}

impl<'a> Lettering<'a> {
    /// `None`, without a look at any font, if the mark has no text to draw.
    pub(super) fn new(mark: &'a Mark, fonts: &Fonts) -> Option<Self> {
        if !mark.kind.draws_text() || mark.text.trim().is_empty() {
            return None;
        }
        let style = mark.style.as_ref().map_or_else(Cow::default, Cow::Borrowed);
        Some(Self {
            text: ShapedText::new(mark.text.trim_end(), &style, fonts)?,
            style,
            wraps: mark.kind != Kind::Stamp,
            padded: mark.stroke.is_some()
                || mark.effective_fill().is_some()
                || mark.kind == Kind::OcrRegion,
        })
    }

    /// Some writers give text a position and no size. Such a box grows to hold it.
    pub(super) fn frame_if_unsized(&self, mut frame: Rect, border: f64, paper: Paper) -> Rect {
        let no_width = frame.width() < 1.5 * paper.pixel.x;
        let no_height = frame.height() < 1.5 * paper.pixel.y;
        if !no_width && !no_height {
            return frame;
        }
        let (width, height) = self.text.natural_size();
        let (width, height) = if self.is_sideways() { (height, width) } else { (width, height) };
        let margins = 2.0 * (border + if self.padded { PADDING } else { 0.0 });
        let end = |start: f64, ems: f64, edge: f64| {
            let end = start + ems * self.style.size + margins;
            if start < edge { end.min(edge) } else { end }
        };
        if no_width {
            frame.right = end(frame.left, width, paper.area.right);
        }
        if no_height {
            frame.bottom = end(frame.top, height, paper.area.bottom);
        }
        frame
    }

    pub(super) fn draw(
        &self,
        sketch: &mut Sketch,
        frame: Rect,
        border: f64,
        place: Place,
        warnings: &mut Vec<Diagnostic>,
    ) {
        let room = frame.width().min(frame.height());
        let padding = if self.padded { PADDING.min(room / 20.0) } else { 0.0 };
        // However thick the border, some room is left for the text.
        let inner = frame.grown(-(border + padding).min(room * 0.45));
        let width = inner.width();
        let height = inner.height();
        let (width, height) = if self.is_sideways() { (height, width) } else { (width, height) };
        let wanted = self.style.size.min(sketch.paper.longest());
        let (size, lines) = self.text.fit(wanted, width, height, self.wraps);

        sketch.editing_size = Some(self.editing_size(size, wanted, frame, border));

        let center = inner.center();
        let to_frame = Matrix::translate(center.x - width / 2.0, center.y - height / 2.0)
            .then(Matrix::rotate_about(center, 90.0 * f64::from(self.style.quarter_turns)));
        let metrics = self.text.metrics();
        let spare_height = height - lines.len() as f64 * metrics.line_height() * size;
        let top = if self.style.middle { spare_height / 2.0 } else { 0.0 };
        for (index, line) in lines.iter().enumerate() {
            let left = match self.style.alignment {
                Alignment::Center => (width - line.width * size) / 2.0,
                Alignment::Right => width - line.width * size,
                _ => 0.0,
            };
            let baseline = top + (index as f64 * metrics.line_height() + metrics.ascent) * size;
            let ems = Matrix([size, 0.0, 0.0, -size, left, baseline]).then(to_frame);
            self.draw_line(sketch, line, ems);
        }

        if size < LEGIBLE_POINTS.min(sketch.paper.line_width(LEGIBLE_PIXELS)) {
            let message =
                format!("the text is drawn at {size:.2} points in its box, too small to read");
            warnings.push(place.warning("render-text-tiny", message));
        }
        if let Some((first, count)) = self.text.missing {
            let message = format!(
                "no font has {count} of the text's characters, the first being U+{:04X}; \
                 install a font that does, or add its folder to the `fonts` option",
                u32::from(first)
            );
            warnings.push(
                place
                    .warning("render-glyph-missing", message)
                    .with_setting(annokit_common::Setting::Fonts),
            );
        }
    }

    /// Viewers cut off what does not fit. They keep farther from a border than we do, space lines more widely, and
    /// may have a wider font, so text that only just fits here is given to them a little smaller.
    fn editing_size(&self, drawn: f64, wanted: f64, frame: Rect, border: f64) -> f64 {
        const VIEWERS_LINE_HEIGHT: f64 = 1.2;
        const WIDER_FONT: f64 = 1.05;
        let room = frame.width().min(frame.height());
        let inner = frame.grown(-(2.0 * border).min(room * 0.45));
        let (width, height) = if self.is_sideways() {
            (inner.height(), inner.width())
        } else {
            (inner.width(), inner.height())
        };
        let tighter = (self.text.metrics().line_height() / VIEWERS_LINE_HEIGHT).min(1.0);
        let (size, _) = self.text.fit(wanted, width / WIDER_FONT, height * tighter, self.wraps);
        size.min(drawn)
    }

    /// `ems` leads from the start of the baseline to the unturned mark.
    fn draw_line(&self, sketch: &mut Sketch, line: &Line, ems: Matrix) {
        let mut x = 0.0;
        let clusters = self.text.in_visual_order(line);
        let look = |placed: &Placed<'_>| (placed.cluster.face, placed.cluster.level);
        for run in clusters.chunk_by(|one, next| look(one) == look(next)) {
            self.draw_run(sketch, run, &mut x, ems.then(sketch.turn));
        }
        let metrics = self.text.metrics();
        let rules =
            [(self.style.underline, metrics.underline), (self.style.strikeout, metrics.strikeout)];
        for (_, top) in rules.into_iter().filter(|&(wanted, _)| wanted) {
            let rule = Rect::new(0.0, top - metrics.rule_thickness, line.width, top);
            sketch.fill(&rule.corners().map(|corner| ems.apply(corner)), self.style.color);
        }
    }

    fn draw_run(&self, sketch: &mut Sketch, run: &[Placed<'_>], x: &mut f64, ems: Matrix) {
        let face = &self.text.faces[run[0].cluster.face];
        let slant = if self.style.italic && !face.italic { SLANT } else { 0.0 };
        let embolden = (self.style.bold && !face.bold).then_some(EMBOLDEN);
        let mut glyphs = Vec::with_capacity(run.len());
        // Positions count from the first glyph on the page, however far off the line began.
        let mut start = None;
        let slanted = Matrix([1.0, 0.0, slant, 1.0, 0.0, 0.0]).then(ems);
        for Placed { cluster, advance } in run {
            for shaped in &self.text.glyphs[cluster.glyphs.clone()] {
                let left = *x + shaped.offset.x;
                let y = shaped.offset.y;
                let ink = face.ink(shaped.id).grown(embolden.unwrap_or(0.0) / 2.0);
                let ink = Matrix::translate(left, y).then(slanted).apply_to_box(ink);
                if sketch.occupy(ink) {
                    glyphs.push(Glyph {
                        id: shaped.id,
                        at: Point::new(left - *start.get_or_insert(left), y),
                        text: cluster.text.clone(),
                        missing: shaped.missing,
                    });
                } else {
                    let is_blank = self.text.source[cluster.text.clone()].trim().is_empty();
                    sketch.lacks_text |= !is_blank && ink.size() > 0.0;
                }
            }
            *x += advance;
        }
        let Some(start) = start else { return };
        sketch.items.push(Item::Text(GlyphRun {
            face: Arc::clone(face),
            transform: Matrix::translate(start, 0.0).then(slanted),
            color: self.style.color,
            embolden,
            glyphs,
            source: Arc::clone(&self.text.source),
        }));
    }

    fn is_sideways(&self) -> bool {
        self.style.quarter_turns % 2 == 1
    }
}
