//! Collects one mark's items: turns them, clips them, and keeps track of the space they take.

use std::f64::consts::{PI, TAU};

use annokit_common::Color;

use super::clip;
use crate::drawing::{Item, Pen, Segment};
use crate::geometry::{Area, Matrix, Paper, Point, Rect, distance, sides};

/// A line round an A0 sheet at 400 dpi has 21,000 of the finest dots.
const MOST_DASHES: f64 = 50_000.0;

pub(super) struct Sketch {
    pub(super) paper: Paper,
    /// The mark's rotation, which every method here applies.
    pub(super) turn: Matrix,
    pub(super) items: Vec<Item>,
    pub(super) extent: Option<Rect>,
    /// Whether a character lies wholly off the page.
    pub(super) lacks_text: bool,
    pub(super) editing_size: Option<f64>,
    dashes: f64,
}

impl Sketch {
    pub(super) fn new(paper: Paper, turn: Matrix) -> Self {
        Self {
            paper,
            turn,
            items: Vec::new(),
            extent: None,
            lacks_text: false,
            editing_size: None,
            dashes: 0.0,
        }
    }

    /// Whether a dashed line was drawn solid.
    pub(super) fn ran_out_of_dashes(&self) -> bool {
        self.dashes > MOST_DASHES
    }

    /// Counts a box that is already turned as part of the mark. Says whether any of it is on the page.
    pub(super) fn occupy(&mut self, area: Rect) -> bool {
        let Some(area) = area.intersection(self.paper.area) else { return false };
        self.extent = Some(self.extent.map_or(area, |extent| extent.union(area)));
        true
    }

    pub(super) fn fill(&mut self, polygon: &[Point], color: Color) {
        let polygon = clip::polygon(self.turned(polygon), self.surroundings(0.0));
        if polygon.len() > 2 && self.occupy_around(&polygon, 0.0) {
            self.items.push(Item::Fill(path(&polygon, true), color));
        }
    }

    pub(super) fn stroke_closed(&mut self, polygon: &[Point], pen: Pen) {
        if polygon.len() < 3 {
            return self.stroke_open(polygon, pen);
        }
        let polygon = clip::polygon(self.turned(polygon), self.surroundings(pen.width));
        if self.occupy_around(&polygon, pen.width / 2.0) {
            let pen = self.afford(pen, sides(&polygon).map(|(from, to)| distance(from, to)).sum());
            self.items.push(Item::Stroke(path(&polygon, true), pen));
        }
    }

    pub(super) fn stroke_open(&mut self, points: &[Point], pen: Pen) {
        let Some(&first) = points.first() else { return };
        // Viewers disagree on a line of no length, so a dot is drawn as one.
        if points.iter().all(|&point| point == first) {
            let dot = Rect::new(first.x, first.y, first.x, first.y).grown(pen.width / 2.0);
            return self.fill_ellipse(dot, pen.color);
        }
        for stretch in clip::polyline(self.turned(points), self.surroundings(pen.width)) {
            if self.occupy_around(&stretch, pen.width / 2.0) {
                let length = stretch.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
                let pen = self.afford(pen, length);
                self.items.push(Item::Stroke(path(&stretch, false), pen));
            }
        }
    }

    pub(super) fn fill_ellipse(&mut self, area: Rect, color: Color) {
        match self.ellipse(area) {
            Some(path) if self.occupy(self.turn.apply_to_box(area)) => {
                self.items.push(Item::Fill(path, color));
            }
            Some(_) => {}
            None => self.fill(&polygon_round_ellipse(area, 1024), color),
        }
    }

    pub(super) fn stroke_ellipse(&mut self, area: Rect, pen: Pen) {
        match self.ellipse(area) {
            Some(path) if self.occupy(self.turn.apply_to_box(area).grown(pen.width / 2.0)) => {
                let pen = self.afford(pen, 2.0 * (area.width() + area.height()));
                self.items.push(Item::Stroke(path, pen));
            }
            Some(_) => {}
            None => self.stroke_closed(&polygon_round_ellipse(area, 1024), pen),
        }
    }

    /// Four curves, or `None` for an ellipse so large that it has to be clipped.
    fn ellipse(&self, area: Rect) -> Option<Vec<Segment>> {
        const HANDLE: f64 = 0.552_284_75;
        let near = self.paper.area.grown(self.paper.longest());
        if !self.turned(&area.corners()).into_iter().all(|corner| near.contains(corner)) {
            return None;
        }
        let center = area.center();
        let unit = Matrix([area.width() / 2.0, 0.0, 0.0, area.height() / 2.0, center.x, center.y]);
        let at = |x, y| unit.then(self.turn).apply(Point::new(x, y));
        let quarters = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|(x, y)| {
            let leaving = at(x - y * HANDLE, y + x * HANDLE);
            let arriving = at(x * HANDLE - y, y * HANDLE + x);
            Segment::Cubic(leaving, arriving, at(-y, x))
        });
        Some([&[Segment::Move(at(1.0, 0.0))][..], &quarters, &[Segment::Close]].concat())
    }

    /// The pen for a line of this length: solid once the mark has had its share of dashes.
    fn afford(&mut self, pen: Pen, length: f64) -> Pen {
        if !pen.dashes.is_empty() {
            self.dashes += length / pen.dash_lengths().sum::<f64>() * (pen.dashes.len() / 2) as f64;
        }
        if self.ran_out_of_dashes() { Pen { dashes: &[], ..pen } } else { pen }
    }

    /// Far enough round the page that a line this wide along its edge is not seen.
    fn surroundings(&self, line_width: f64) -> Rect {
        self.paper.area.grown(line_width + self.paper.line_width(8.0))
    }

    fn occupy_around(&mut self, points: &[Point], margin: f64) -> bool {
        Rect::around(points.iter().copied()).is_some_and(|around| self.occupy(around.grown(margin)))
    }

    fn turned(&self, points: &[Point]) -> Vec<Point> {
        points.iter().map(|&point| self.turn.apply(point)).collect()
    }
}

fn path(points: &[Point], closed: bool) -> Vec<Segment> {
    let start = points.iter().take(1).copied().map(Segment::Move);
    let lines = points.iter().skip(1).copied().map(Segment::Line);
    start.chain(lines).chain(closed.then_some(Segment::Close)).collect()
}

/// A polygon that holds the whole ellipse in `area`, and the curves that are drawn for it. `count` is a multiple of 4.
pub(super) fn polygon_round_ellipse(area: Rect, count: u32) -> Vec<Point> {
    const CURVE_ERROR: f64 = 1.0003;
    let center = area.center();
    let reach = CURVE_ERROR / 2.0 / (PI / f64::from(count)).cos();
    let corner = |index| {
        let (sin, cos) = (TAU * (f64::from(index) + 0.5) / f64::from(count)).sin_cos();
        Point::new(
            center.x + area.width() * (reach * cos).clamp(-0.5, 0.5),
            center.y + area.height() * (reach * sin).clamp(-0.5, 0.5),
        )
    };
    (0..count).map(corner).collect()
}
