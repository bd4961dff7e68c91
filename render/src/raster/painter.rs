use annokit_common::{Bitmap, Color, Limit, Limits, Result};
use tiny_skia::Pixmap;

use super::canvas::Canvas;
use super::ink::Ink;
use crate::drawing::Drawing;
use crate::geometry::{Area, Matrix, Paper, Point, Rect};
use crate::scene::Layer;
use crate::{RenderOptions, redaction};

/// A mark is drawn in bands of this many pixels (4 MB), so that memory does not follow its size.
const BAND_PIXELS: u32 = 1 << 20;
/// How many times over the marks may paint the largest page that the limits allow.
const COATS: f64 = 4.0;

/// A layer, and whether it is to be painted. A redaction erases either way.
pub(crate) type Step<'a> = (&'a Layer<'a>, bool);

/// Paints and erases on a canvas, within a bound on the work.
pub(crate) struct Painter<'a> {
    canvas: Canvas<'a>,
    /// From paper to the canvas.
    view: Matrix,
    limits: Limits,
    work: f64,
    /// The work is counted, and no pixel is changed.
    is_rehearsing: bool,
}

impl<'a> Painter<'a> {
    /// For a bitmap that spans the page.
    pub(crate) fn on(bitmap: &'a mut Bitmap, paper: Paper, options: &RenderOptions) -> Self {
        let view = spanning(paper, bitmap);
        Self::new(Canvas::of(bitmap), view, options)
    }

    pub(super) fn new(canvas: Canvas<'a>, view: Matrix, options: &RenderOptions) -> Self {
        Self { canvas, view, limits: options.limits, work: 0.0, is_rehearsing: false }
    }

    /// Takes the steps from the lowest, so that a redaction erases the marks below it and not those above.
    pub(super) fn run(&mut self, steps: &[Step<'_>]) -> Result<()> {
        let painted = steps.iter().filter(|(layer, painted)| *painted && !is_only_erased(layer));
        self.spend(
            painted.filter_map(|(layer, _)| self.window(&layer.drawing)).map(Area::size).sum(),
        )?;
        for &(layer, painted) in steps {
            if let Some(cover) = &layer.cover {
                self.erase(cover, redaction::color_of(layer.mark))?;
            }
            if painted && !is_only_erased(layer) {
                self.paint(&layer.drawing)?;
            }
        }
        Ok(())
    }

    /// Like [`run`](Self::run), but a refusal leaves the canvas as it was. Outlines are worked out twice, since
    /// keeping them all would let memory follow the number of marks.
    pub(super) fn run_whole(&mut self, steps: &[Step<'_>]) -> Result<()> {
        self.is_rehearsing = true;
        self.run(steps)?;
        self.is_rehearsing = false;
        self.work = 0.0;
        self.run(steps)
    }

    pub(crate) fn erase(&mut self, cover: &[Vec<Point>], color: Color) -> Result<()> {
        for polygon in cover {
            let polygon: Vec<_> = polygon.iter().map(|&point| self.view.apply(point)).collect();
            let size = self.canvas.size;
            self.spend(redaction::work(&polygon, size))?;
            if !self.is_rehearsing {
                redaction::spans(&polygon, size, |y, columns| self.canvas.set(y, columns, color));
            }
        }
        Ok(())
    }

    fn paint(&mut self, drawing: &Drawing) -> Result<()> {
        let Some(window) = self.window(drawing) else { return Ok(()) };
        let mut inks = Vec::new();
        drawing.items.iter().for_each(|item| Ink::collect(item, self.view, &mut inks));
        self.spend(inks.iter().map(|ink| ink.work(window)).sum())?;
        if self.is_rehearsing {
            return Ok(());
        }

        let edges = window.map(|edge| edge as u32);
        let most_columns = (edges.right - edges.left).min(BAND_PIXELS);
        let most_rows = BAND_PIXELS / most_columns;
        for top in (edges.top..edges.bottom).step_by(most_rows as usize) {
            for left in (edges.left..edges.right).step_by(most_columns as usize) {
                let width = most_columns.min(edges.right - left);
                let height = most_rows.min(edges.bottom - top);
                let Some(mut layer) = Pixmap::new(width, height) else { continue };
                let band =
                    annokit_common::Rect::new(left, top, left + width, top + height).map(f64::from);
                inks.iter().for_each(|ink| ink.paint(&mut layer, band));
                for (y, row) in (top..).zip(layer.data().as_chunks().0.chunks_exact(width as usize))
                {
                    self.canvas.blend(y, left, row, drawing.opacity as f32, drawing.multiplies);
                }
            }
        }
        Ok(())
    }

    /// The whole pixels of the canvas that a drawing may change.
    fn window(&self, drawing: &Drawing) -> Option<Rect> {
        let shows = !drawing.items.is_empty() && drawing.opacity > 0.0;
        let area = self.view.apply_to_box(drawing.extent.filter(|_| shows)?).grown(-1e-6);
        let (width, height) = self.canvas.size;
        Rect::new(area.left.floor(), area.top.floor(), area.right.ceil(), area.bottom.ceil())
            .intersection(Rect::new(0.0, 0.0, width.into(), height.into()))
    }

    fn spend(&mut self, work: f64) -> Result<()> {
        self.work += work;
        let checked = self.limits.check(Limit::Pixels, (self.work / COATS) as u64);
        checked.map_err(|error| error.context("painting the marks"))
    }
}

/// From paper to the pixels of a bitmap that spans the page.
pub(super) fn spanning(paper: Paper, bitmap: &Bitmap) -> Matrix {
    let width = f64::from(bitmap.width());
    let height = f64::from(bitmap.height());
    Matrix::scale(width / paper.area.width(), height / paper.area.height())
}

/// Erasing a redaction without a border has already drawn it.
pub(super) fn is_only_erased(layer: &Layer<'_>) -> bool {
    layer.cover.is_some() && layer.mark.stroke.is_none()
}
