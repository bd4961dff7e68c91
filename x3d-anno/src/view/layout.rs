//! Places labels inside the view without overlap: by each policy in turn, and failing those, packed in rows.

use std::collections::HashMap;
use std::f64::consts::{FRAC_PI_4, TAU};

use crate::findings::Findings;
use crate::{Diagnostic, Layout, Point, Rect};

const GAP: f64 = 4.0;
const RADIUS: f64 = 48.0;
const RINGS: u32 = 8;
const DIRECTIONS: u32 = 16;
/// How many labels one may slide past along an edge, which keeps the cost linear.
const MOST_SLIDES: usize = 128;

type Box2 = Rect<f64>;

#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub(crate) anchor: Point<f64>,
    pub(crate) size: [f64; 2],
}

pub(crate) struct Arrangement {
    pub(crate) labels: Vec<Box2>,
    /// `None` if no policy found room.
    pub(crate) layout: Option<Layout>,
    overlaps: bool,
}

impl Arrangement {
    pub(crate) fn warn(&self, findings: &mut Findings) {
        if self.overlaps {
            let message = "no room was found for all the labels, so some overlap";
            findings.add(None, Diagnostic::warning("x3d-labels-overlap", message));
        }
    }
}

pub(crate) fn arrange(requests: &[Request], layouts: &[Layout], view: [f64; 2]) -> Arrangement {
    let cut = |request: &Request| Request {
        size: [0, 1].map(|axis| request.size[axis].min(view[axis])),
        ..*request
    };
    let requests: Vec<_> = requests.iter().map(cut).collect();
    let area: f64 = requests.iter().map(|request| request.size[0] * request.size[1]).sum();
    if area <= view[0] * view[1] {
        for &layout in layouts {
            // It is better, but not needed, that no label covers a target.
            if let Some(labels) = [true, false]
                .into_iter()
                .find_map(|spare| by_policy(&requests, layout, view, spare))
            {
                return Arrangement { labels, layout: Some(layout), overlaps: false };
            }
        }
        if let Some(labels) = [1, 0].into_iter().find_map(|axis| packed(&requests, view, axis)) {
            return Arrangement { labels, layout: None, overlaps: false };
        }
    }
    let labels = requests
        .iter()
        .map(|request| inside(on_circle(request, RADIUS, FRAC_PI_4), request.size, view));
    Arrangement { labels: labels.collect(), layout: None, overlaps: true }
}

/// The box of this size whose corner is as near to `corner` as the view allows.
fn inside(corner: [f64; 2], size: [f64; 2], view: [f64; 2]) -> Box2 {
    let [left, top] = [0, 1].map(|axis| corner[axis].min(view[axis] - size[axis]).max(0.0));
    Rect::new(left, top, left + size[0], top + size[1])
}

/// The corner of a label that touches, from outside, a circle round its anchor.
fn on_circle(
    &Request { anchor, size: [width, height] }: &Request,
    radius: f64,
    angle: f64,
) -> [f64; 2] {
    let (x, y) = (angle.cos(), -angle.sin());
    let side = |along: f64| {
        if along.abs() < 1e-6 {
            0.5
        } else if along > 0.0 {
            0.0
        } else {
            1.0
        }
    };
    [anchor.x + radius * x - width * side(x), anchor.y + radius * y - height * side(y)]
}

/// The boxes placed so far, in a grid of cells.
struct Taken {
    cell: f64,
    cells: HashMap<(i64, i64), Vec<Box2>>,
}

impl Taken {
    fn cells_of(&self, area: Box2) -> impl Iterator<Item = (i64, i64)> + use<> {
        let grown = Rect::new(area.left - GAP, area.top - GAP, area.right + GAP, area.bottom + GAP);
        let cells = grown.map(|edge| (edge / self.cell).floor() as i64);
        (cells.top..=cells.bottom)
            .flat_map(move |y| (cells.left..=cells.right).map(move |x| (x, y)))
    }

    fn blocker(&self, area: Box2) -> Option<Box2> {
        let near = GAP - 1e-6;
        let mut candidates = self.cells_of(area).filter_map(|cell| self.cells.get(&cell)).flatten();
        candidates
            .find(|other| {
                area.left < other.right + near
                    && other.left < area.right + near
                    && area.top < other.bottom + near
                    && other.top < area.bottom + near
            })
            .copied()
    }

    fn add(&mut self, area: Box2) {
        self.cells_of(area).for_each(|cell| self.cells.entry(cell).or_default().push(area));
    }
}

fn by_policy(
    requests: &[Request],
    layout: Layout,
    view: [f64; 2],
    spare_anchors: bool,
) -> Option<Vec<Box2>> {
    let mut taken = Taken { cell: (view[0].max(view[1]) / 256.0).max(64.0), cells: HashMap::new() };
    for Request { anchor: Point { x, y }, .. } in requests.iter().filter(|_| spare_anchors) {
        let spot = Rect::new(*x, *y, *x, *y);
        if taken.blocker(spot).is_none() {
            taken.add(spot);
        }
    }
    let place = |request| {
        let label = match layout {
            Layout::Circular => circular(request, &taken, view),
            Layout::Edges => on_edge(request, &taken, view),
        };
        label.inspect(|&label| taken.add(label))
    };
    requests.iter().map(place).collect()
}

fn circular(request: &Request, taken: &Taken, view: [f64; 2]) -> Option<Box2> {
    let spots = (0..RINGS * DIRECTIONS).map(|index| {
        let radius = RADIUS * (1.0 + f64::from(index / DIRECTIONS) / 2.0);
        on_circle(
            request,
            radius,
            FRAC_PI_4 + TAU * f64::from(index % DIRECTIONS) / f64::from(DIRECTIONS),
        )
    });
    // Those that lie in the view as they are come before those that must be pushed into it.
    let fits = |corner: &[f64; 2]| {
        (0..2).all(|axis| (0.0..=view[axis] - request.size[axis]).contains(&corner[axis]))
    };
    let mut labels =
        spots.clone().filter(fits).chain(spots).map(|corner| inside(corner, request.size, view));
    labels.find(|&label| taken.blocker(label).is_none())
}

fn on_edge(&Request { anchor, size }: &Request, taken: &Taken, view: [f64; 2]) -> Option<Box2> {
    let slide = |along: usize, far_edge: bool, forward: bool| {
        let mut corner = [anchor.x - size[0] / 2.0, anchor.y - size[1] / 2.0];
        corner[1 - along] = if far_edge { view[1 - along] } else { 0.0 };
        for _ in 0..MOST_SLIDES {
            let label = inside(corner, size, view);
            let Some(other) = taken.blocker(label) else { return Some(label) };
            corner[along] = if forward {
                [other.right, other.bottom][along] + GAP
            } else {
                [other.left, other.top][along] - GAP - size[along]
            };
            if !(0.0..=view[along] - size[along]).contains(&corner[along]) {
                break;
            }
        }
        None
    };
    let distance = |label: &Box2| (label.center().x - anchor.x).hypot(label.center().y - anchor.y);
    let found = (0..8).filter_map(|way| slide(way & 1, way & 2 != 0, way & 4 != 0));
    found.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// Shelves stacked along `axis`, the largest labels first, each on the first recent shelf with room.
fn packed(requests: &[Request], view: [f64; 2], axis: usize) -> Option<Vec<Box2>> {
    let mut order: Vec<usize> = (0..requests.len()).collect();
    order.sort_by(|&a, &b| {
        let key = |index: usize| [requests[index].size[axis], requests[index].size[1 - axis]];
        key(b).partial_cmp(&key(a)).unwrap_or(std::cmp::Ordering::Equal)
    });
    let (mut shelves, mut end) = (Vec::<[f64; 2]>::new(), 0.0);
    let mut labels = vec![Box2::default(); requests.len()];
    for index in order {
        let (size, along) = (requests[index].size, 1 - axis);
        let mut recent = shelves.len().saturating_sub(MOST_SLIDES)..shelves.len();
        let shelf = recent
            .find(|&shelf| shelves[shelf][along] + size[along] <= view[along])
            .unwrap_or_else(|| {
                shelves.push(if axis == 1 { [0.0, end] } else { [end, 0.0] });
                end += size[axis];
                shelves.len() - 1
            });
        labels[index] = inside(shelves[shelf], size, view);
        shelves[shelf][along] += size[along];
    }
    (end <= view[axis]).then_some(labels)
}

/// The point of `label` nearest to `point`.
pub(crate) fn nearest(label: Box2, point: Point<f64>) -> Point<f64> {
    Point::new(point.x.max(label.left).min(label.right), point.y.max(label.top).min(label.bottom))
}
