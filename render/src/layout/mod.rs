//! Turns a mark into its display list. Nothing else decides how a mark looks.

mod clip;
mod lettering;
mod shape;
mod sketch;

use std::collections::HashMap;
use std::sync::Arc;

use annokit_common::{Bitmap, Color, Diagnostic};
use annokit_model::{Kind, LineEnd, Mark, Page, Stroke};

pub(crate) use self::shape::Shape;
use self::sketch::Sketch;
use crate::drawing::{Drawing, Item, Pen, PlacedPicture};
use crate::geometry::{Area, Matrix, Paper, Point, Rect, between, distance};
use crate::report::Place;
use crate::{RenderOptions, levels};

/// The font size to give a viewer that sets the mark's text by itself: the mark's own, unless that would not fit.
///
/// `None` if the mark draws no text.
#[doc(hidden)]
pub fn editing_size(mark: &Mark, page: &Page, options: &RenderOptions) -> Option<f64> {
    if !mark.kind.draws_text() || mark.check().is_err() {
        return None;
    }
    let paper = Paper::of(page);
    let place = Place::new(page.number, 0);
    Layout::new(paper, options).draw(mark, &Shape::of(mark, paper), place).editing_size
}

/// Lays out the marks of one page.
pub(crate) struct Layout<'a> {
    paper: Paper,
    options: &'a RenderOptions,
    /// Pictures as they are shown, by the address of their stored pixels, which many marks may share.
    shown: HashMap<usize, Arc<Bitmap>>,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl<'a> Layout<'a> {
    pub(crate) fn new(paper: Paper, options: &'a RenderOptions) -> Self {
        Self { paper, options, shown: HashMap::new(), warnings: Vec::new() }
    }

    /// `mark` has passed its check.
    pub(crate) fn draw(&mut self, mark: &Mark, shape: &Shape, place: Place) -> Drawing {
        let mut sketch = Sketch::new(self.paper, shape.turn);
        match mark.kind {
            Kind::Line | Kind::Polyline | Kind::Ink | Kind::Point => {
                lines(&mut sketch, mark, shape)
            }
            Kind::Ellipse => ellipse(&mut sketch, mark, shape.frame),
            Kind::Note if mark.collapsed => note_icon(&mut sketch, mark, shape.frame),
            _ if !shape.paths.is_empty() => polygons(&mut sketch, mark, shape),
            _ => self.boxed(&mut sketch, mark, shape.frame, place),
        }
        if sketch.ran_out_of_dashes() {
            let message = "the line has too many dashes, so some of it is drawn solid";
            self.warnings.push(place.warning("render-dashes-dropped", message));
        }
        if sketch.lacks_text && sketch.extent.is_some() {
            let message = "some of the text lies off the page, and is not drawn";
            self.warnings.push(place.warning("render-text-off-page", message));
        }
        Drawing {
            lacks_text: sketch.lacks_text,
            editing_size: sketch.editing_size,
            items: sketch.items,
            opacity: if mark.kind == Kind::Redaction { 1.0 } else { 1.0 - mark.transparency },
            multiplies: mark.multiplies(),
            extent: sketch.extent,
        }
    }

    /// Every kind that fills its bounds: the fill, then the picture or text, then the border.
    fn boxed(&mut self, sketch: &mut Sketch, mark: &Mark, mut frame: Rect, place: Place) {
        let stroke = mark.effective_stroke();
        let text = lettering::Lettering::new(mark, &self.options.fonts);
        if let Some(text) = &text {
            let border = stroke.map_or(0.0, |stroke| self.paper.line_width(stroke.width));
            frame = text.frame_if_unsized(frame, border, self.paper);
        }
        let border = stroke.map(|stroke| inner_pen(stroke, frame, self.paper));
        sketch.occupy(sketch.turn.apply_to_box(frame));
        if let Some(color) = mark.effective_fill() {
            sketch.fill(&frame.corners(), color);
        }
        if matches!(mark.kind, Kind::Image | Kind::Form) {
            self.picture(sketch, mark, frame, place);
        }
        if let Some(text) = text {
            let border = border.map_or(0.0, |pen| pen.width);
            text.draw(sketch, frame, border, place, &mut self.warnings);
        }
        if let Some(pen) = border {
            sketch.stroke_closed(
                &frame.grown(-pen.width / 2.0).corners(),
                Pen { sharp: true, ..pen },
            );
        }
    }

    fn picture(&mut self, sketch: &mut Sketch, mark: &Mark, frame: Rect, place: Place) {
        let picture = mark.picture.as_ref();
        let Some((picture, stored)) = picture.and_then(|p| Some((p, p.bitmap.as_ref()?))) else {
            let name = picture.and_then(|picture| picture.file.as_ref());
            let name = name.map(|name| format!(" {name:?}")).unwrap_or_default();
            let message = format!("the picture{name} is missing, so a crossed frame stands in");
            if !self.options.caller_reports_marks {
                self.warnings.push(place.warning("render-picture-missing", message));
            }
            return crossed_frame(sketch, frame);
        };
        if sketch.extent.is_none() {
            return;
        }
        let shown = self.shown.entry(Arc::as_ptr(stored).addr()).or_insert_with(|| {
            levels::stretched(stored, None, self.options)
                .map_or_else(|| Arc::clone(stored), Arc::new)
        });
        sketch.items.push(Item::Picture(PlacedPicture {
            bitmap: Arc::clone(shown),
            transform: Matrix::placing(picture.orientation, frame).then(sketch.turn),
            transparent_white: picture.transparent_white,
        }));
    }
}

fn pen(stroke: Stroke, paper: Paper) -> Pen {
    Pen {
        dashes: stroke.dash.pattern(),
        ..Pen::solid(stroke.color, paper.line_width(stroke.width))
    }
}

/// A pen for a border inside `frame`, which can do no more than fill it.
fn inner_pen(stroke: Stroke, frame: Rect, paper: Paper) -> Pen {
    let pen = pen(stroke, paper);
    Pen { width: pen.width.min(frame.width().min(frame.height()) / 2.0), ..pen }
}

fn lines(sketch: &mut Sketch, mark: &Mark, shape: &Shape) {
    let stroke = mark.stroke.unwrap_or_default();
    let pen = pen(stroke, sketch.paper);
    for path in &shape.paths {
        let mut path = path.clone();
        path.dedup();
        if matches!(mark.kind, Kind::Line | Kind::Polyline) {
            // Each end is brought last in its turn, and two reversals leave the order as it was.
            for end in [stroke.start, stroke.end] {
                path.reverse();
                arrowhead(sketch, &mut path, end, pen.color);
            }
        }
        sketch.stroke_open(&path, pen);
    }
}

/// Draws the head at the last point, and ends the line inside it so that the tip stays sharp.
fn arrowhead(sketch: &mut Sketch, path: &mut [Point], end: LineEnd, color: Color) {
    let LineEnd::Arrow(pixels) = end else { return };
    let [.., tail, tip] = path else { return };
    let length = sketch.paper.length(pixels);
    if let Some(triangle) = LineEnd::Arrow(length).triangle(*tail, *tip) {
        sketch.fill(&triangle, color);
        *tip = between(*tip, *tail, (0.8 * length / distance(*tail, *tip)).min(0.49));
    }
}

fn polygons(sketch: &mut Sketch, mark: &Mark, shape: &Shape) {
    // One fill for each, so that paths wound in opposite ways cannot cancel.
    for path in &shape.paths {
        if let Some(around) = Rect::around(path.iter().map(|&point| sketch.turn.apply(point))) {
            sketch.occupy(around);
        }
        if let Some(color) = mark.effective_fill() {
            sketch.fill(path, color);
        }
    }
    if let Some(stroke) = mark.stroke {
        let pen = pen(stroke, sketch.paper);
        shape.paths.iter().for_each(|path| sketch.stroke_closed(path, pen));
    }
}

fn ellipse(sketch: &mut Sketch, mark: &Mark, frame: Rect) {
    sketch.occupy(sketch.turn.apply_to_box(frame));
    if let Some(color) = mark.effective_fill() {
        sketch.fill_ellipse(frame, color);
    }
    if let Some(stroke) = mark.stroke {
        let pen = inner_pen(stroke, frame, sketch.paper);
        sketch.stroke_ellipse(frame.grown(-pen.width / 2.0), pen);
    }
}

/// A small sheet with lines of writing.
fn note_icon(sketch: &mut Sketch, mark: &Mark, frame: Rect) {
    const SMALLEST: f64 = 10.0;
    const USUAL: f64 = 18.0;
    const LARGEST: f64 = 36.0;
    let page = sketch.paper.area;
    let room = frame.width().min(frame.height());
    let side = if room < SMALLEST { USUAL } else { room.min(LARGEST) };
    let side = side.min(page.width().min(page.height()) / 2.0);
    // An icon whose corner is on the page is kept whole.
    let inward = |at: f64, end: f64| if at <= end { at.min(end - side) } else { at };
    let left = inward(frame.left, page.right);
    let top = inward(frame.top, page.bottom);
    let icon = Rect::new(left, top, left + side, top + side);
    let pen = Pen::solid(mark.stroke.unwrap_or_default().color, side / 18.0);
    sketch.fill(&icon.corners(), mark.effective_fill().unwrap_or(Color::WHITE));
    sketch.stroke_closed(&icon.grown(-pen.width / 2.0).corners(), Pen { sharp: true, ..pen });
    for (down, end) in [(0.3, 0.78), (0.5, 0.78), (0.7, 0.55)] {
        let line = [0.22, end].map(|across| Point::new(left + side * across, top + side * down));
        sketch.stroke_open(&line, pen);
    }
}

fn crossed_frame(sketch: &mut Sketch, frame: Rect) {
    let pen = inner_pen(Stroke::new(Color::rgb(128, 128, 128), 2.0), frame, sketch.paper);
    let corners = frame.grown(-pen.width / 2.0).corners();
    sketch.stroke_closed(&corners, Pen { sharp: true, ..pen });
    sketch.stroke_open(&[corners[0], corners[2]], pen);
    sketch.stroke_open(&[corners[1], corners[3]], pen);
}
