//! Looks for the places that read best: labels apart, lead lines apart and short, and the model left uncovered.
//!
//! Each label has a list of spots, the cheapest first. Labels take their best spots one after another. Then they
//! are moved, singly and in pairs, for as long as that lowers the cost.

use std::f64::consts::{FRAC_PI_4, TAU};

use super::{Box2, Line, Request, Surroundings, distance, grown, nearest, too_near};
use crate::{Layout, Point};

// Costs are in pixels of lead line. Each of the first three outweighs any number of the next that one label can have.
const OVERLAP: f64 = 1e9;
const CROSSING: f64 = 1e5;
const ON_MODEL: f64 = 1e4;
/// A label without a line is tied to its target only by being near, so it does not go far to clear the model.
const ON_MODEL_WITHOUT_LINE: f64 = 150.0;
/// Where the model cannot be cleared, it is worth this much to cover none of it rather than all.
const ALL_COVERED: f64 = 100.0;
const COVERS_TARGET: f64 = 500.0;
const BRUSHES_TARGET: f64 = 100.0;

/// A line this near to a label or a target seems to touch it.
const BRUSH: f64 = 3.5;

/// The space kept between a label and the model, and on a circle between a label and the edge of the view.
const CLEARANCE: f64 = 8.0;
const FIRST_RING: f64 = 32.0;
const RING_GROWTH: f64 = 1.15;
const MOST_RINGS: i32 = 32;
const DIRECTIONS: u32 = 32;
const SPOTS_ON_AN_EDGE: u32 = 96;

const MOST_LABELS: usize = 400;
const MOST_ROUNDS: usize = 12;
/// How many pairs of labels may be compared, which bounds the time.
const MOST_COMPARISONS: usize = 20_000_000;

#[derive(Clone, Copy)]
struct Spot {
    label: Box2,
    line: Option<Line>,
    /// What it costs whatever the other labels do.
    cost: f64,
}

/// `None` if there are too many labels for a search, or it leaves some overlapping.
pub(super) fn place(
    requests: &[Request],
    layout: Layout,
    around: Surroundings<'_>,
) -> Option<Vec<Box2>> {
    if requests.len() + around.taken.len() > MOST_LABELS {
        return None;
    }
    let spots: Vec<_> = requests.iter().map(|request| spots(request, layout, around)).collect();
    let mut search =
        Search { requests, spots: &spots, placed: vec![None; requests.len()], comparisons: 0 };
    // Those with the farthest to go have the fewest ways out, so they choose first.
    let mut order: Vec<_> = (0..requests.len()).collect();
    order.sort_by(|&a, &b| spots[b][0].cost.total_cmp(&spots[a][0].cost));
    let mut overlapping = 0;
    for &index in &order {
        overlapping += usize::from(search.settle(index) >= OVERLAP);
        // Moves mend a few overlaps, but not a view that is simply full.
        if overlapping > 2 + requests.len() / 8 || search.is_spent() {
            return None;
        }
    }
    for _ in 0..MOST_ROUNDS {
        if !search.improve(&order) {
            break;
        }
    }
    let is_apart = order.iter().all(|&index| search.cost(index) < OVERLAP);
    is_apart.then(|| search.placed.iter().flatten().map(|spot| spot.label).collect())
}

/// Never empty, and the cheapest first.
fn spots(request: &Request, layout: Layout, around: Surroundings<'_>) -> Vec<Spot> {
    let labels = match layout {
        Layout::Circular => on_rings(request),
        Layout::Edges => on_edges(request),
    };
    let spot = |label| Spot {
        label,
        line: request.line_to(label),
        cost: own_cost(request, label, around),
    };
    let mut spots: Vec<_> = labels.into_iter().map(spot).collect();
    spots.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    spots.dedup_by_key(|spot| spot.label);
    spots
}

fn on_rings(request: &Request) -> Vec<Box2> {
    let inner = grown(request.area, -CLEARANCE);
    let has_margin = request.size[0] <= inner.width() && request.size[1] <= inner.height();
    let request = Request { area: if has_margin { inner } else { request.area }, ..*request };
    let reach = request.area.width().hypot(request.area.height()).max(FIRST_RING);
    let radii = (0..MOST_RINGS).map(|ring| FIRST_RING * RING_GROWTH.powi(ring));
    let mut labels = Vec::new();
    for radius in radii.take_while(|&radius| radius <= reach) {
        for direction in 0..DIRECTIONS {
            let angle = FRAC_PI_4 + TAU * f64::from(direction) / f64::from(DIRECTIONS);
            labels.push(request.at(request.on_circle(radius, angle)));
        }
    }
    labels
}

fn on_edges(request: &Request) -> Vec<Box2> {
    let area = request.area;
    let mut labels = Vec::new();
    for step in 0..=SPOTS_ON_AN_EDGE {
        let share = f64::from(step) / f64::from(SPOTS_ON_AN_EDGE);
        let x = area.left + share * (area.width() - request.size[0]);
        let y = area.top + share * (area.height() - request.size[1]);
        let corners = [[area.left, y], [area.right, y], [x, area.top], [x, area.bottom]];
        labels.extend(corners.map(|corner| request.at(corner)));
    }
    labels
}

fn own_cost(request: &Request, label: Box2, around: Surroundings<'_>) -> f64 {
    // Rounded, so that of equally good spots the first is taken on every machine.
    let length = distance(request.anchor, nearest(label, request.anchor)).round();
    let mut cost = length;
    if length < FIRST_RING {
        cost += COVERS_TARGET * (1.0 - length / FIRST_RING).powi(2);
    }
    // Many spots are equally near by their corners. The one whose middle is nearest reads best.
    cost += distance(request.anchor, label.center()).round() / 16.0;
    let covered = around.model.map_or(0.0, |model| model.share_of(grown(label, CLEARANCE)));
    if covered > 0.0 {
        cost += if request.has_line { ON_MODEL } else { ON_MODEL_WITHOUT_LINE };
        cost += ALL_COVERED * covered;
    }
    if around.taken.iter().any(|&other| too_near(label, other)) {
        cost += OVERLAP;
    }
    cost
}

struct Search<'a> {
    requests: &'a [Request],
    spots: &'a [Vec<Spot>],
    placed: Vec<Option<Spot>>,
    comparisons: usize,
}

impl Search<'_> {
    fn is_spent(&self) -> bool {
        self.comparisons > MOST_COMPARISONS
    }

    /// What it costs that label `index` is at `spot` while label `other` is where it is.
    fn clash(&self, index: usize, spot: &Spot, other: usize) -> f64 {
        let own_request = &self.requests[index];
        let other_request = &self.requests[other];
        let is_rival = other != index && own_request.shows_with(other_request);
        let Some(theirs) = self.placed[other].as_ref().filter(|_| is_rival) else { return 0.0 };
        if too_near(spot.label, theirs.label) {
            return OVERLAP;
        }
        let mut cost = 0.0;
        if spot.line.zip(theirs.line).is_some_and(|(a, b)| a.crosses(b)) {
            // Worse than a line behind a label, which can still be followed.
            cost += 3.0 * CROSSING;
        }
        // A line that brushes another target could be taken for that one's.
        if distance(own_request.anchor, other_request.anchor) > 2.0 * BRUSH {
            for (line, Point { x, y }) in
                [(spot.line, other_request.anchor), (theirs.line, own_request.anchor)]
            {
                if line.is_some_and(|line| line.meets(grown(Box2::new(x, y, x, y), BRUSH))) {
                    cost += BRUSHES_TARGET;
                }
            }
        }
        for (request, line, label) in
            [(own_request, spot.line, theirs.label), (other_request, theirs.line, spot.label)]
        {
            match line {
                Some(line) if line.meets(grown(label, BRUSH)) => cost += CROSSING,
                None if nearest(label, request.anchor) == request.anchor => cost += COVERS_TARGET,
                _ => {}
            }
        }
        cost
    }

    /// The whole cost of a spot, or something above `enough` as soon as it is known to be that.
    fn cost_at(&mut self, index: usize, spot: &Spot, enough: f64) -> f64 {
        let mut cost = spot.cost;
        for other in 0..self.placed.len() {
            self.comparisons += 1;
            cost += self.clash(index, spot, other);
            if cost >= enough {
                break;
            }
        }
        cost
    }

    fn cost(&mut self, index: usize) -> f64 {
        self.placed[index].map_or(f64::INFINITY, |spot| self.cost_at(index, &spot, f64::INFINITY))
    }

    /// Moves a label to its best spot, and gives the cost there.
    fn settle(&mut self, index: usize) -> f64 {
        let mut best = self.cost(index);
        for spot in &self.spots[index] {
            if spot.cost >= best {
                break;
            }
            let cost = self.cost_at(index, spot, best);
            if cost < best {
                best = cost;
                self.placed[index] = Some(*spot);
            }
        }
        best
    }

    /// Says whether any label moved.
    fn improve(&mut self, order: &[usize]) -> bool {
        let mut has_moved = false;
        for &index in order {
            let before = self.cost(index);
            has_moved |= self.settle(index) < before;
            for other in 0..self.placed.len() {
                if self.is_spent() {
                    return false;
                }
                if self.is_in_the_way(other, index) {
                    has_moved |= self.untangle(index, other);
                }
            }
        }
        has_moved
    }

    /// Whether `other` clashes with label `index` where that is, or where it would best be.
    fn is_in_the_way(&self, other: usize, index: usize) -> bool {
        let spots = [self.placed[index], Some(self.spots[index][0])];
        spots.iter().flatten().any(|spot| self.clash(index, spot, other) >= CROSSING)
    }

    /// Tries letting `first` choose before `second`, and letting them change places. Keeps whatever is best.
    fn untangle(&mut self, first: usize, second: usize) -> bool {
        let [Some(a), Some(b)] = [self.placed[first], self.placed[second]] else { return false };
        let before = self.cost_of_pair(first, second);
        let mut best = [Some(a), Some(b)];
        let mut lowest = before;
        let exchanged = [self.spot_near(first, b.label), self.spot_near(second, a.label)];
        for start in [[None, None], exchanged] {
            self.placed[first] = start[0];
            self.placed[second] = start[1];
            self.settle(first);
            self.settle(second);
            let cost = self.cost_of_pair(first, second);
            if cost < lowest - 1.0 {
                lowest = cost;
                best = [self.placed[first], self.placed[second]];
            }
        }
        self.placed[first] = best[0];
        self.placed[second] = best[1];
        lowest < before
    }

    fn cost_of_pair(&mut self, first: usize, second: usize) -> f64 {
        let counted_twice = self.placed[first].map_or(0.0, |spot| self.clash(first, &spot, second));
        self.cost(first) + self.cost(second) - counted_twice
    }

    fn spot_near(&mut self, index: usize, place: Box2) -> Option<Spot> {
        self.comparisons += self.spots[index].len();
        let away = |spot: &Spot| distance(spot.label.center(), place.center());
        self.spots[index].iter().min_by(|a, b| away(a).total_cmp(&away(b))).copied()
    }
}
