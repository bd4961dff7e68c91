//! Layouts that only keep labels apart, in time that grows no faster than their number.

use std::collections::HashMap;
use std::f64::consts::{FRAC_PI_4, TAU};

use super::{Box2, GAP, RADIUS, Request, distance, grown, too_near};
use crate::{Layout, Point, Rect};

const RINGS: u32 = 8;
const DIRECTIONS: u32 = 16;
/// How many labels one may slide past along an edge, and how many shelves it may try.
const MOST_TRIES: usize = 128;

/// The boxes placed so far, in a grid of cells.
struct Taken {
    cell: f64,
    cells: HashMap<(i64, i64), Vec<Box2>>,
}

impl Taken {
    fn cells_of(&self, area: Box2) -> impl Iterator<Item = (i64, i64)> + use<> {
        let cells = grown(area, GAP).map(|edge| (edge / self.cell).floor() as i64);
        (cells.top..=cells.bottom)
            .flat_map(move |y| (cells.left..=cells.right).map(move |x| (x, y)))
    }

    fn blocker(&self, area: Box2) -> Option<Box2> {
        let candidates = self.cells_of(area).filter_map(|cell| self.cells.get(&cell)).flatten();
        candidates.copied().find(|&other| too_near(area, other))
    }

    fn add(&mut self, area: Box2) {
        self.cells_of(area).for_each(|cell| self.cells.entry(cell).or_default().push(area));
    }
}

/// Gives each label the first free place that the policy offers.
pub(super) fn place(requests: &[Request], layout: Layout, taken: &[Box2]) -> Option<Vec<Box2>> {
    // It is better, but not needed, that no label covers a target.
    let targets =
        requests.iter().map(|&Request { anchor: Point { x, y }, .. }| Rect::new(x, y, x, y));
    place_around(requests, layout, taken.iter().copied().chain(targets))
        .or_else(|| place_around(requests, layout, taken.iter().copied()))
}

fn place_around(
    requests: &[Request],
    layout: Layout,
    obstacles: impl Iterator<Item = Box2>,
) -> Option<Vec<Box2>> {
    let extent = requests.iter().map(|request| request.area.right.max(request.area.bottom));
    let cell = (extent.fold(0.0, f64::max) / 256.0).max(64.0);
    let mut taken = Taken { cell, cells: HashMap::new() };
    for obstacle in obstacles {
        // Leaving out those that touch another keeps any one cell from filling up.
        if taken.blocker(obstacle).is_none() {
            taken.add(obstacle);
        }
    }
    let mut labels = Vec::new();
    for request in requests {
        let label = match layout {
            Layout::Circular => on_ring(request, &taken)?,
            Layout::Edges => on_edge(request, &taken)?,
        };
        taken.add(label);
        labels.push(label);
    }
    Some(labels)
}

fn on_ring(request: &Request, taken: &Taken) -> Option<Box2> {
    let corners = (0..RINGS * DIRECTIONS).map(|index| {
        let radius = RADIUS * (1.0 + f64::from(index / DIRECTIONS) / 2.0);
        let angle = FRAC_PI_4 + TAU * f64::from(index % DIRECTIONS) / f64::from(DIRECTIONS);
        request.on_circle(radius, angle)
    });
    // Those that lie in the view as they are come before those that must be pushed into it.
    let fits = |&corner: &[f64; 2]| {
        let label = request.at(corner);
        [label.left, label.top] == corner
    };
    let mut labels = corners.clone().filter(fits).chain(corners).map(|corner| request.at(corner));
    labels.find(|&label| taken.blocker(label).is_none())
}

fn on_edge(request: &Request, taken: &Taken) -> Option<Box2> {
    let Request { anchor, size, area, .. } = *request;
    let start = [area.left, area.top];
    let end = [area.right, area.bottom];
    let slide = |along: usize, far_edge: bool, forward: bool| {
        let across = 1 - along;
        let mut corner = [anchor.x - size[0] / 2.0, anchor.y - size[1] / 2.0];
        corner[across] = if far_edge { end[across] } else { start[across] };
        for _ in 0..MOST_TRIES {
            let label = request.at(corner);
            let Some(other) = taken.blocker(label) else { return Some(label) };
            corner[along] = if forward {
                [other.right, other.bottom][along] + GAP
            } else {
                [other.left, other.top][along] - GAP - size[along]
            };
            if !(start[along]..=end[along] - size[along]).contains(&corner[along]) {
                break;
            }
        }
        None
    };
    // Two axes, two edges on each, and two ways along an edge.
    let found = (0..8).filter_map(|way| slide(way & 1, way & 2 != 0, way & 4 != 0));
    found.min_by(|a, b| distance(a.center(), anchor).total_cmp(&distance(b.center(), anchor)))
}

/// Packs the labels of each area in rows or, failing that, in columns.
pub(super) fn pack(requests: &[Request]) -> Option<Vec<Box2>> {
    let mut by_area: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, Request { area, .. }) in requests.iter().enumerate() {
        let key = [area.left, area.top, area.right, area.bottom].map(f64::to_bits);
        by_area.entry(key).or_default().push(index);
    }
    let mut labels = vec![Box2::default(); requests.len()];
    for members in by_area.values_mut() {
        if !shelve(requests, members, 1, &mut labels) && !shelve(requests, members, 0, &mut labels)
        {
            return None;
        }
    }
    Some(labels)
}

/// Stacks shelves along `axis`, and puts each label, the largest first, on the first recent shelf with room.
/// Says whether all fit.
fn shelve(requests: &[Request], members: &mut [usize], axis: usize, labels: &mut [Box2]) -> bool {
    let along = 1 - axis;
    let area = requests[members[0]].area;
    let start = [area.left, area.top];
    let end = [area.right, area.bottom];
    members.sort_by(|&a, &b| {
        let [a, b] = [a, b].map(|index| requests[index].size);
        b[axis].total_cmp(&a[axis]).then(b[along].total_cmp(&a[along]))
    });
    // Each shelf is the corner of its next label.
    let mut shelves: Vec<[f64; 2]> = Vec::new();
    let mut next_shelf = start;
    for &index in &*members {
        let size = requests[index].size;
        let mut recent = shelves.len().saturating_sub(MOST_TRIES)..shelves.len();
        let with_room = recent.find(|&shelf| shelves[shelf][along] + size[along] <= end[along]);
        let shelf = with_room.unwrap_or_else(|| {
            shelves.push(next_shelf);
            next_shelf[axis] += size[axis];
            shelves.len() - 1
        });
        labels[index] = requests[index].at(shelves[shelf]);
        shelves[shelf][along] += size[along];
    }
    next_shelf[axis] <= end[axis]
}
