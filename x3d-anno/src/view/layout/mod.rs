//! Places labels in the view.
//!
//! Each policy is tried in turn: first by a [`search`] that also keeps labels off the model and lead lines apart,
//! then by a [`first_fit`] that copes with any number of labels. If none has room, the labels are packed in rows.

mod first_fit;
mod search;

use std::f64::consts::FRAC_PI_4;

use crate::findings::{Findings, quoted};
use crate::geometry::Silhouette;
use crate::{Diagnostic, Layout, Point, Rect};

/// The least space between two labels.
const GAP: f64 = 4.0;
/// How far from its target a label stands when nothing else decides.
const RADIUS: f64 = 48.0;
/// Lead lines are compared in pairs, so beyond this many they are not.
const MOST_LINES_COMPARED: usize = 2000;

type Box2 = Rect<f64>;

/// Labels that take turns, as those under the pointer do, may share a place.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    /// Labels in one queue show together only if they have the same target.
    pub(crate) queue: u8,
    pub(crate) target: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub(crate) anchor: Point<f64>,
    pub(crate) size: [f64; 2],
    /// The label must lie in this.
    pub(crate) area: Box2,
    pub(crate) has_line: bool,
    pub(crate) turn: Option<Turn>,
}

impl Request {
    fn shows_with(&self, other: &Self) -> bool {
        match self.turn.zip(other.turn) {
            Some((own, other)) => own.queue != other.queue || own.target == other.target,
            None => true,
        }
    }

    /// The label whose top left corner is as near to `corner` as its area allows.
    fn at(&self, corner: [f64; 2]) -> Box2 {
        let [width, height] = self.size;
        let left = corner[0].min(self.area.right - width).max(self.area.left);
        let top = corner[1].min(self.area.bottom - height).max(self.area.top);
        Rect::new(left, top, left + width, top + height)
    }

    /// The top left corner of the label that touches, from outside, a circle round its anchor.
    fn on_circle(&self, radius: f64, angle: f64) -> [f64; 2] {
        let way = [angle.cos(), -angle.sin()];
        let anchor = [self.anchor.x, self.anchor.y];
        [0, 1].map(|axis| {
            let share_before = match way[axis] {
                along if along.abs() < 1e-6 => 0.5,
                along if along > 0.0 => 0.0,
                _ => 1.0,
            };
            anchor[axis] + radius * way[axis] - self.size[axis] * share_before
        })
    }

    fn line_to(&self, label: Box2) -> Option<Line> {
        self.has_line.then(|| Line { from: self.anchor, to: nearest(label, self.anchor) })
    }
}

/// What is in the view besides the labels to be placed.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings<'a> {
    pub(crate) model: Option<&'a Silhouette>,
    /// Labels that have their places already.
    pub(crate) taken: &'a [Box2],
}

pub(crate) struct Arrangement {
    pub(crate) labels: Vec<Box2>,
    /// `None` if no policy found room.
    pub(crate) layout: Option<Layout>,
    overlaps: bool,
    lines_cross: bool,
}

impl Arrangement {
    pub(crate) fn warn(&self, viewpoint: Option<&str>, findings: &mut Findings) {
        let from = viewpoint.map(|name| format!("from {}, ", quoted(name))).unwrap_or_default();
        if self.overlaps {
            let message = format!("{from}no room was found for all the labels, so some overlap");
            findings.add(None, Diagnostic::warning("x3d-labels-overlap", message));
        } else if self.lines_cross {
            let message = format!("{from}the labels are so crowded that some lead lines cross");
            findings.add(None, Diagnostic::warning("x3d-lines-cross", message));
        }
    }
}

pub(crate) fn arrange(
    requests: &[Request],
    layouts: &[Layout],
    around: Surroundings<'_>,
) -> Arrangement {
    let cut_to_area = |request: &Request| {
        let [width, height] = request.size;
        let size = [width.min(request.area.width()), height.min(request.area.height())];
        Request { size, ..*request }
    };
    let requests: Vec<_> = requests.iter().map(cut_to_area).collect();
    let apart = |labels: Vec<Box2>, layout| Arrangement {
        lines_cross: any_lines_cross(&requests, &labels),
        labels,
        layout,
        overlaps: false,
    };
    for &layout in layouts {
        let found = search::place(&requests, layout, around)
            .or_else(|| first_fit::place(&requests, layout, around.taken));
        if let Some(labels) = found {
            return apart(labels, Some(layout));
        }
    }
    if let Some(labels) = first_fit::pack(&requests) {
        return apart(labels, None);
    }
    let labels = requests.iter().map(|request| request.at(request.on_circle(RADIUS, FRAC_PI_4)));
    Arrangement { labels: labels.collect(), layout: None, overlaps: true, lines_cross: false }
}

fn any_lines_cross(requests: &[Request], labels: &[Box2]) -> bool {
    let lines = requests
        .iter()
        .zip(labels)
        .filter_map(|(request, &label)| Some((request, request.line_to(label)?)));
    let lines: Vec<_> = lines.take(MOST_LINES_COMPARED).collect();
    lines.iter().enumerate().any(|(index, (request, line))| {
        lines[..index].iter().any(|other| request.shows_with(other.0) && line.crosses(other.1))
    })
}

#[derive(Clone, Copy)]
struct Line {
    from: Point<f64>,
    to: Point<f64>,
}

impl Line {
    /// Positive on one side of the line, and negative on the other.
    fn side(self, point: Point<f64>) -> f64 {
        (self.to.x - self.from.x) * (point.y - self.from.y)
            - (self.to.y - self.from.y) * (point.x - self.from.x)
    }

    /// Lines that only share an end, as those of one target do, do not cross.
    fn crosses(self, other: Self) -> bool {
        let parts = |a: Self, b: Self| a.side(b.from) * a.side(b.to) < -1e-6;
        parts(self, other) && parts(other, self)
    }

    fn meets(self, label: Box2) -> bool {
        let Self { from, to } = self;
        let extent =
            Rect::new(from.x.min(to.x), from.y.min(to.y), from.x.max(to.x), from.y.max(to.y));
        if !overlap(extent, label) {
            return false;
        }
        let sides = label.corners().map(|corner| self.side(corner));
        sides.iter().any(|&side| side >= 0.0) && sides.iter().any(|&side| side <= 0.0)
    }
}

fn grown(area: Box2, by: f64) -> Box2 {
    Rect::new(area.left - by, area.top - by, area.right + by, area.bottom + by)
}

fn overlap(a: Box2, b: Box2) -> bool {
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
}

fn too_near(a: Box2, b: Box2) -> bool {
    // Labels exactly a gap apart must pass, however their edges were rounded.
    overlap(grown(a, GAP - 1e-6), b)
}

fn distance(a: Point<f64>, b: Point<f64>) -> f64 {
    (a.x - b.x).hypot(a.y - b.y)
}

/// The point of `label` nearest to `point`.
pub(crate) fn nearest(label: Box2, point: Point<f64>) -> Point<f64> {
    Point::new(point.x.max(label.left).min(label.right), point.y.max(label.top).min(label.bottom))
}
