//! A drawing in a canvas's own pixels, ready to be painted a band at a time.

use annokit_common::Color;
use tiny_skia::{
    FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, PathSegment, Pixmap, Stroke, StrokeDash,
    Transform,
};

use super::pixel::{Codec, FULL};
use crate::drawing::{Item, Pen, PlacedPicture, Segment};
use crate::geometry::{Area, Matrix, Point, Rect};

/// Long strokes are filled in pieces, since a rasteriser's cost grows with the square of the edges that cross.
const SEGMENTS_PER_PIECE: usize = 64;
/// Each way, when a picture is reduced.
const MOST_SAMPLES: f64 = 8.0;

pub(super) enum Ink<'a> {
    Fill(Path, Color),
    Picture {
        picture: &'a PlacedPicture,
        area: Rect,
        /// From the canvas to the picture's pixels.
        inverse: Matrix,
        samples: (u32, u32),
    },
}

impl<'a> Ink<'a> {
    /// Adds what paints `item`. `view` leads from paper to the canvas.
    pub(super) fn collect(item: &'a Item, view: Matrix, inks: &mut Vec<Self>) {
        match item {
            Item::Fill(segments, color) => Self::fill(segments, *color, view, inks),
            Item::Stroke(segments, pen) => Self::stroke(segments, pen, view, inks),
            Item::Text(run) => {
                for glyph in &run.glyphs {
                    let place = Matrix::translate(glyph.at.x, glyph.at.y).then(run.transform);
                    let outline = run.face.outline(glyph.id, place);
                    Self::fill(&outline, run.color, view, inks);
                    if let Some(pen) = run.bold_pen() {
                        Self::stroke(&outline, &pen, view, inks);
                    }
                }
            }
            Item::Picture(picture) => {
                let width = picture.bitmap.width();
                let height = picture.bitmap.height();
                let placed = picture.transform.then(view);
                let Some(inverse) = placed.inverse() else { return };
                let inverse = inverse.then(Matrix::scale(width.into(), height.into()));
                let count = |step: f64| (step - 0.01).ceil().clamp(1.0, MOST_SAMPLES) as u32;
                let (across, down) = inverse.stretch();
                let area = placed.apply_to_box(Rect::new(0.0, 0.0, 1.0, 1.0));
                inks.push(Self::Picture {
                    picture,
                    area,
                    inverse,
                    samples: (count(across), count(down)),
                });
            }
        }
    }

    fn fill(segments: &[Segment], color: Color, view: Matrix, inks: &mut Vec<Self>) {
        inks.extend(path(segments, view).map(|path| Self::Fill(path, color)));
    }

    /// Strokes at about the canvas's scale but with square pixels, where the pen is round.
    fn stroke(segments: &[Segment], pen: &Pen, view: Matrix, inks: &mut Vec<Self>) {
        let scale = view.stretch().0.max(view.stretch().1);
        let [a, b, c, d, e, f] = Matrix::scale(1.0 / scale, 1.0 / scale).then(view).to_f32();
        let Some(mut line) = path(segments, Matrix::scale(scale, scale)) else { return };
        let lengths = pen.dash_lengths().map(|length| (length * scale) as f32).collect();
        if let Some(dashed) = StrokeDash::new(lengths, 0.0).and_then(|dash| line.dash(&dash, 1.0)) {
            line = dashed;
        }
        let stroke = Stroke {
            width: (pen.width * scale) as f32,
            line_cap: if pen.has_round_ends() { LineCap::Round } else { LineCap::Butt },
            line_join: if pen.sharp { LineJoin::Miter } else { LineJoin::Round },
            ..Stroke::default()
        };
        let outline = |piece: Path| {
            piece.stroke(&stroke, 1.0)?.transform(Transform::from_row(a, b, c, d, e, f))
        };
        inks.extend(
            pieces(line).into_iter().filter_map(outline).map(|path| Self::Fill(path, pen.color)),
        );
    }

    fn area(&self) -> Rect {
        match self {
            Self::Fill(path, _) => {
                let bounds = path.bounds();
                annokit_common::Rect::new(
                    bounds.left(),
                    bounds.top(),
                    bounds.right(),
                    bounds.bottom(),
                )
                .map(f64::from)
            }
            Self::Picture { area, .. } => *area,
        }
    }

    /// What painting the part in `window` costs, in the time it takes to blend one pixel.
    pub(super) fn work(&self, window: Rect) -> f64 {
        let Some(area) = self.area().intersection(window) else { return 0.0 };
        match self {
            Self::Fill(path, _) => {
                let height =
                    |point: &tiny_skia::Point| f64::from(point.y).clamp(area.top, area.bottom);
                let climbs = path
                    .points()
                    .windows(2)
                    .map(|pair| (height(&pair[1]) - height(&pair[0])).abs());
                let rows: f64 = climbs.sum();
                let edges_per_row = rows / area.height().max(1.0);
                area.size() / 16.0 + 8.0 * rows + edges_per_row * edges_per_row
            }
            Self::Picture { samples, .. } => area.size() * f64::from(samples.0 * samples.1),
        }
    }

    /// Paints the part in `band`, which is where `layer` lies on the canvas.
    pub(super) fn paint(&self, layer: &mut Pixmap, band: Rect) {
        let Some(area) = self.area().intersection(band) else { return };
        match self {
            Self::Fill(path, color) => {
                let mut paint = Paint::default();
                paint.set_color_rgba8(color.red, color.green, color.blue, 255);
                let shift = Transform::from_translate(-band.left as f32, -band.top as f32);
                layer.fill_path(path, &paint, FillRule::Winding, shift, None);
            }
            Self::Picture { picture, inverse, samples, .. } => {
                let inverse = Matrix::translate(band.left, band.top).then(*inverse);
                let area = Matrix::translate(-band.left, -band.top).apply_to_box(area);
                paint_picture(layer, area, picture, inverse, *samples);
            }
        }
    }
}

/// Samples the stored pixels where they are, so that a picture of any size or format needs no copy.
fn paint_picture(
    layer: &mut Pixmap,
    area: Rect,
    picture: &PlacedPicture,
    inverse: Matrix,
    (across, down): (u32, u32),
) {
    let bitmap = &*picture.bitmap;
    let codec = Codec::new(bitmap.format(), bitmap.palette());
    let columns = 0.0..f64::from(bitmap.width());
    let rows = 0.0..f64::from(bitmap.height());
    let sample = |point: Point| {
        let Point { x, y } = inverse.apply(point);
        let inside = columns.contains(&x) && rows.contains(&y);
        let pixel =
            inside.then(|| codec.read(&bitmap.data()[y as usize * bitmap.stride()..], x as usize));
        pixel.filter(|pixel| !(picture.transparent_white && pixel[..3] == [FULL; 3]))
    };
    let width = layer.width() as usize;
    let layer_rows = layer.data_mut().as_chunks_mut::<4>().0.chunks_exact_mut(width);
    for (y, row) in layer_rows.enumerate().take(area.bottom.ceil() as usize).skip(area.top as usize)
    {
        for (x, target) in
            row.iter_mut().enumerate().take(area.right.ceil() as usize).skip(area.left as usize)
        {
            let mut sum = [0.0f32; 4];
            for (i, j) in (0..down).flat_map(|j| (0..across).map(move |i| (i, j))) {
                let within = |index: u32, count: u32| (f64::from(index) + 0.5) / f64::from(count);
                let point = Point::new(x as f64 + within(i, across), y as f64 + within(j, down));
                let Some([red, green, blue, alpha]) = sample(point) else { continue };
                let weight = f32::from(alpha) / f32::from(FULL) / 257.0 / (across * down) as f32;
                for (sum, sample) in sum.iter_mut().zip([red, green, blue, FULL]) {
                    *sum += f32::from(sample) * weight;
                }
            }
            let kept = 1.0 - sum[3] / 255.0;
            *target = std::array::from_fn(|c| (sum[c] + f32::from(target[c]) * kept + 0.5) as u8);
        }
    }
}

fn path(segments: &[Segment], transform: Matrix) -> Option<Path> {
    let mut builder = PathBuilder::new();
    let at = |point| transform.apply(point).map(|n| n as f32);
    for segment in segments {
        match *segment {
            Segment::Move(to) => builder.move_to(at(to).x, at(to).y),
            Segment::Line(to) => builder.line_to(at(to).x, at(to).y),
            Segment::Cubic(one, two, to) => {
                let one = at(one);
                let two = at(two);
                let to = at(to);
                builder.cubic_to(one.x, one.y, two.x, two.y, to.x, to.y);
            }
            Segment::Close => builder.close(),
        }
    }
    builder.finish()
}

/// Cuts a long path up. Pieces of one line share a segment, so that no joint is lost.
fn pieces(line: Path) -> Vec<Path> {
    if line.len() <= SEGMENTS_PER_PIECE {
        return vec![line];
    }
    let mut pieces = Vec::new();
    let mut piece = PathBuilder::new();
    let mut start = tiny_skia::Point::zero();
    for segment in line.segments() {
        let from = piece.last_point().unwrap_or(start);
        let is_full = piece.len() >= SEGMENTS_PER_PIECE;
        match segment {
            PathSegment::MoveTo(to) => {
                if is_full {
                    pieces.extend(std::mem::take(&mut piece).finish());
                }
                start = to;
                piece.move_to(to.x, to.y);
            }
            PathSegment::LineTo(to) => {
                if is_full {
                    piece.line_to(to.x, to.y);
                    pieces.extend(std::mem::take(&mut piece).finish());
                    piece.move_to(from.x, from.y);
                }
                piece.line_to(to.x, to.y);
            }
            PathSegment::QuadTo(one, to) => piece.quad_to(one.x, one.y, to.x, to.y),
            PathSegment::CubicTo(one, two, to) => {
                piece.cubic_to(one.x, one.y, two.x, two.y, to.x, to.y)
            }
            PathSegment::Close => piece.line_to(start.x, start.y),
        }
    }
    pieces.extend(piece.finish());
    pieces
}
