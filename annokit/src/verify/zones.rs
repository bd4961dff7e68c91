//! Which pixels of a page must be destroyed, which may be drawn on, and which must be as they were.
//!
//! This shares no code with the renderer's redaction, of which it is the check.

use std::ops::Range;

use annokit_common::{Point, Rect};
use annokit_model::{Kind, Mark, Page};

use super::expected::Expected;
use super::geometry::{Footprint, grown, slack};

/// What lies on one pixel. Marks are known by their indexes; redactions that are not among the wanted marks follow those.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Cell {
    /// The highest redaction that must have destroyed it.
    pub(super) core: Option<u32>,
    /// Whether a redaction, or one above that, grazes it, and so may have.
    pub(super) is_rim: bool,
    /// The highest mark above that which may have drawn on it.
    pub(super) painter: Option<u32>,
}

pub(super) struct Zones {
    /// Lowest first.
    layers: Vec<Layer>,
    width: u32,
}

struct Layer {
    index: u32,
    /// The box round all of it.
    reach: Rect<f64>,
    cover: Option<Cover>,
    paints: bool,
}

enum Cover {
    /// An upright box destroys every pixel that it touches.
    Box(Rect<f64>),
    /// Polygons, with a line along their sides. Here x is stretched by `aspect`, so that the pen is round.
    Shape { polygons: Vec<Vec<Point<f64>>>, radius: f64, aspect: f64 },
}

impl Zones {
    /// `is_painted` says which marks are drawn into the stored pixels.
    pub(super) fn new(expected: &Expected, is_painted: &dyn Fn(usize) -> bool) -> Self {
        let page = &expected.page;
        let mut marks: Vec<_> =
            page.marks.iter().chain(&expected.further_redactions).enumerate().collect();
        marks.sort_by_key(|(_, mark)| mark.kind != Kind::Form);
        let mut layers = Vec::new();
        for (index, mark) in marks.into_iter().filter(|(_, mark)| mark.check().is_ok()) {
            let cover = (mark.kind == Kind::Redaction).then(|| Cover::of(mark, page));
            // Without a border, a redaction draws nothing but what it has destroyed.
            let has_look = cover.is_none() || mark.stroke.is_some();
            let paints = has_look && index < page.marks.len() && is_painted(index);
            if paints || cover.is_some() {
                let footprint = Footprint::of(mark, page).most;
                // Slanted letters lean out of their box, and a wide pen is drawn as a polygon.
                let margin =
                    2.0 * slack(page.resolution) + 0.02 * mark.stroke.map_or(0.0, |it| it.width);
                layers.push(Layer {
                    index: index as u32,
                    reach: grown(footprint, margin),
                    cover,
                    paints,
                });
            }
        }
        Self { layers, width: page.width }
    }

    /// The indexes of the redactions.
    pub(super) fn redactions(&self) -> impl Iterator<Item = u32> {
        self.layers.iter().filter(|layer| layer.cover.is_some()).map(|layer| layer.index)
    }

    /// The highest mark that may have drawn on a pixel, whatever lies above it.
    pub(super) fn painter_at(&self, x: u32, y: u32) -> Option<u32> {
        let x = f64::from(x) + 0.5;
        let y = f64::from(y) + 0.5;
        let reaches = |layer: &&Layer| {
            let Rect { left, top, right, bottom } = layer.reach;
            (left..right).contains(&x) && (top..bottom).contains(&y)
        };
        self.layers.iter().rev().find(reaches).map(|layer| layer.index)
    }

    /// Fills in the cells of row `y`. If nothing lies on it, returns false and leaves them alone.
    pub(super) fn row(&self, y: u32, cells: &mut Vec<Cell>) -> bool {
        let middle = f64::from(y) + 0.5;
        let on_row = |layer: &&Layer| (layer.reach.top..=layer.reach.bottom).contains(&middle);
        if !self.layers.iter().any(|layer| on_row(&layer)) {
            return false;
        }
        cells.clear();
        cells.resize(self.width as usize, Cell::default());
        for layer in self.layers.iter().filter(on_row) {
            if let Some(cover) = &layer.cover {
                for span in cover.spans(middle, true) {
                    cells[self.columns(span)].iter_mut().for_each(|cell| cell.is_rim = true);
                }
                for span in cover.spans(middle, false) {
                    cells[self.columns(span)]
                        .fill(Cell { core: Some(layer.index), ..Cell::default() });
                }
            }
            if layer.paints {
                let columns = self.columns((layer.reach.left, layer.reach.right));
                cells[columns].iter_mut().for_each(|cell| cell.painter = Some(layer.index));
            }
        }
        true
    }

    /// The pixels whose centres lie in a stretch.
    fn columns(&self, (from, to): Span) -> Range<usize> {
        let width = self.width as usize;
        let start = ((from - 0.5).ceil() as usize).min(width);
        start..((to + 0.5).floor() as usize).clamp(start, width)
    }
}

type Span = (f64, f64);

impl Cover {
    fn of(mark: &Mark, page: &Page) -> Self {
        let has_paths = mark.paths.iter().any(|path| !path.is_empty());
        if !has_paths && mark.rotation == 0.0 {
            return Self::Box(mark.bounds);
        }
        let aspect = page.resolution.y() / page.resolution.x();
        let mut polygons = mark.outline(page.resolution);
        polygons.iter_mut().flatten().for_each(|point| point.x *= aspect);
        let line = mark.stroke.filter(|_| has_paths).map_or(0.0, |line| line.width);
        // A line's width counts in pixels of the finer axis.
        let finer = page.resolution.x().max(page.resolution.y());
        let radius = line / 2.0 * page.resolution.y() / finer;
        Self::Shape { polygons, radius, aspect }
    }

    /// Where on the line `y` a pixel's centre must be covered or, `with_rim`, may be.
    fn spans(&self, y: f64, with_rim: bool) -> Vec<Span> {
        match self {
            Self::Box(area) => {
                /// An edge this near to a pixel's boundary may count as on it.
                const ROUNDING: f64 = 0.01;
                let mut area = *area;
                if with_rim {
                    area.right = area.right.max(area.left + 1.0);
                    area.bottom = area.bottom.max(area.top + 1.0);
                }
                // On a boundary itself, no rounding lets the next pixel be touched.
                let area = grown(area, 0.5 - if with_rim { 1e-9 } else { ROUNDING });
                let is_on_row = (area.top..=area.bottom).contains(&y);
                Vec::from_iter(is_on_row.then_some((area.left, area.right)))
            }
            Self::Shape { polygons, radius, aspect } => {
                let mut radius = *radius;
                if with_rim {
                    // A line is at least a pixel wide, and a pixel is touched as far out as its corner.
                    let thinnest = if radius > 0.0 { aspect.max(1.0) / 2.0 } else { 0.0 };
                    radius = radius.max(thinnest) * 1.03 + aspect.hypot(1.0) / 2.0;
                }
                let mut spans = Vec::new();
                for polygon in polygons {
                    add_inside(polygon, y, &mut spans);
                    if radius > 0.0 {
                        spans.extend(sides(polygon).filter_map(|side| near_side(side, radius, y)));
                    }
                }
                spans.iter().map(|(from, to)| (from / aspect, to / aspect)).collect()
            }
        }
    }
}

type Side = (Point<f64>, Point<f64>);

fn sides(polygon: &[Point<f64>]) -> impl Iterator<Item = Side> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

fn crossing((from, to): Side, y: f64) -> Option<f64> {
    let crosses = (from.y <= y) != (to.y <= y);
    crosses.then(|| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y))
}

/// Adds the stretches of the line `y` that the polygon winds round.
fn add_inside(polygon: &[Point<f64>], y: f64, spans: &mut Vec<Span>) {
    let direction = |(from, to): Side| if from.y < to.y { 1 } else { -1 };
    let crossings = sides(polygon).filter_map(|side| Some((crossing(side, y)?, direction(side))));
    let mut crossings: Vec<(f64, i64)> = crossings.collect();
    crossings.sort_by(|one, other| one.0.total_cmp(&other.0));
    let mut turns = 0;
    for (entry, exit) in crossings.iter().zip(crossings.iter().skip(1)) {
        turns += entry.1;
        if turns != 0 {
            spans.push((entry.0, exit.0));
        }
    }
}

/// The stretch of the line `y` that is within `radius` of a side: of a disc at either end, or the band between.
fn near_side((from, to): Side, radius: f64, y: f64) -> Option<Span> {
    if y < from.y.min(to.y) - radius || y > from.y.max(to.y) + radius {
        return None;
    }
    let mut edges = Vec::new();
    for end in [from, to] {
        let half_chord = (radius.powi(2) - (y - end.y).powi(2)).sqrt();
        if half_chord.is_finite() {
            edges.extend([end.x - half_chord, end.x + half_chord]);
        }
    }
    let length = (to.x - from.x).hypot(to.y - from.y);
    for offset in [radius / length, -radius / length].into_iter().filter(|it| it.is_finite()) {
        let moved = |at: Point<f64>| {
            Point::new(at.x + (from.y - to.y) * offset, at.y + (to.x - from.x) * offset)
        };
        edges.extend(crossing((moved(from), moved(to)), y));
    }
    edges.iter().copied().reduce(f64::min).zip(edges.iter().copied().reduce(f64::max))
}
