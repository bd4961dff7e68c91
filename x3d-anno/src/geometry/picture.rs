//! Draws the model into a grid that says, for each cell, which surface is in front and how near it is.

use glam::{DVec2, DVec3};

use super::Surface;
use crate::view::camera::View;
use crate::view::graph::Budget;
use crate::view::stage::Pin;
use crate::view::viewpoints::Cameras;
use crate::{NodeId, Point, Rect, Result};

/// A view with more pixels than this along a side has cells of several pixels.
const MOST_CELLS_ACROSS: f64 = 800.0;
/// Whatever is nearer to the camera than this, in its units, is cut off.
const NEAR: f64 = 1e-4;
/// A point on a surface is seldom exactly on it, so a surface must be this many pixels' worth nearer to hide one.
const TOLERANCE: f64 = 2.0;
/// How many cells are painted for one unit of the [`Budget`].
const CELLS_PER_COST: usize = 32;
const NOTHING: u32 = u32::MAX;

pub(crate) struct Picture {
    pub(super) columns: usize,
    pub(super) rows: usize,
    /// The side of a cell, in pixels.
    pub(super) cell: f64,
    /// The index of the surface in each cell, or [`NOTHING`].
    pub(super) owners: Vec<u32>,
    nearness: Vec<f64>,
    /// For each pin, whether a surface hides it.
    pub(crate) occluded: Vec<bool>,
}

/// A pin that is in the view. It is tested against each triangle, which is exact where the grid would not be.
struct Probe {
    index: usize,
    layer: Option<NodeId>,
    /// In cells.
    place: DVec2,
    /// What a surface must exceed to hide it.
    nearness: f64,
}

/// Paints one surface.
struct Painter<'a> {
    picture: &'a mut Picture,
    /// In the order of their x.
    probes: &'a [Probe],
    view: &'a View,
    surface: &'a Surface,
    owner: u32,
    /// The view's area, in cells.
    clip: Rect<f64>,
    work: usize,
}

impl Picture {
    pub(crate) fn take(
        surfaces: &[Surface],
        cameras: &Cameras,
        size: [u32; 2],
        pins: &[Pin],
        budget: &Budget,
    ) -> Result<Self> {
        let cell = (f64::from(size[0].max(size[1])) / MOST_CELLS_ACROSS).max(1.0);
        let [columns, rows] = size.map(|side| (f64::from(side) / cell).ceil() as usize);
        let mut picture = Self {
            columns,
            rows,
            cell,
            owners: vec![NOTHING; columns * rows],
            nearness: vec![f64::NEG_INFINITY; columns * rows],
            occluded: vec![false; pins.len()],
        };
        let probes = probes(pins, cameras, cell);
        for (index, surface) in surfaces.iter().enumerate().filter(|found| !found.1.owner.hidden) {
            let view = cameras.of(surface.owner.layer);
            let clip = view.area.map(|edge| edge / cell);
            let owner = index as u32;
            Painter { picture: &mut picture, probes: &probes, view, surface, owner, clip, work: 0 }
                .paint(budget)?;
        }
        Ok(picture)
    }

    pub(crate) fn silhouette(&self) -> Silhouette {
        let stride = self.columns + 1;
        let mut sums = vec![0; stride * (self.rows + 1)];
        for (row, owners) in self.owners.chunks(self.columns).enumerate() {
            let mut in_row = 0;
            for (column, &owner) in owners.iter().enumerate() {
                in_row += u32::from(owner != NOTHING);
                sums[(row + 1) * stride + column + 1] = sums[row * stride + column + 1] + in_row;
            }
        }
        Silhouette { columns: self.columns, rows: self.rows, cell: self.cell, sums }
    }

    /// For each surface that shows, the point of it that is farthest inside what shows, and how many cells inside.
    pub(crate) fn clearest_points(
        &self,
        surfaces: &[Surface],
        cameras: &Cameras,
    ) -> Vec<Option<(u32, DVec3)>> {
        let insets = self.insets();
        let drawn = || self.owners.iter().enumerate().filter(|cell| *cell.1 != NOTHING);
        let mut deepest = vec![0; surfaces.len()];
        for (at, &owner) in drawn() {
            deepest[owner as usize] = insets[at].max(deepest[owner as usize]);
        }
        // On a long shape many cells are equally far inside. Of those, the one nearest to their middle is taken.
        let mut candidates = vec![Vec::new(); surfaces.len()];
        for (at, &owner) in drawn().filter(|&(at, &owner)| insets[at] == deepest[owner as usize]) {
            candidates[owner as usize].push(at);
        }
        let chosen = candidates.into_iter().map(|cells| {
            let middle =
                cells.iter().map(|&at| self.middle_of(at)).sum::<DVec2>() / cells.len() as f64;
            let away = |&at: &usize| self.middle_of(at).distance_squared(middle);
            cells.into_iter().min_by(|a, b| away(a).total_cmp(&away(b)))
        });
        let point = |(at, surface): (Option<usize>, &Surface)| {
            let DVec2 { x, y } = self.middle_of(at?) * self.cell;
            let view = cameras.of(surface.owner.layer);
            Some((insets[at?], view.unproject(Point::new(x, y), self.nearness[at?])))
        };
        chosen.zip(surfaces).map(point).collect()
    }

    fn middle_of(&self, at: usize) -> DVec2 {
        DVec2::new((at % self.columns) as f64, (at / self.columns) as f64) + 0.5
    }

    /// How many steps each cell is from one of another surface, or from the edge of the picture.
    fn insets(&self) -> Vec<u32> {
        let mut insets = vec![u32::MAX; self.owners.len()];
        let mut relax = |at: usize, neighbours: [Option<usize>; 2]| {
            for neighbour in neighbours {
                let alike = neighbour.filter(|&other| self.owners[other] == self.owners[at]);
                insets[at] = insets[at].min(alike.map_or(0, |other| insets[other]) + 1);
            }
        };
        let columns = self.columns;
        let count = self.owners.len();
        for at in 0..count {
            relax(at, [(at % columns > 0).then(|| at - 1), at.checked_sub(columns)]);
        }
        for at in (0..count).rev() {
            let right = (at % columns + 1 < columns).then_some(at + 1);
            relax(at, [right, (at + columns < count).then_some(at + columns)]);
        }
        insets
    }
}

fn probes(pins: &[Pin], cameras: &Cameras, cell: f64) -> Vec<Probe> {
    let probe = |(index, &Pin { world, layer }): (usize, &Pin)| {
        let view = cameras.of(layer);
        let point = view.project(world).filter(|_| view.sees(world))?;
        let depth = -view.from_world.transform_point3(world).z;
        let nearness = view.nearness((depth - TOLERANCE / view.scale_at(depth)).max(NEAR));
        Some(Probe { index, layer, place: DVec2::new(point.x, point.y) / cell, nearness })
    };
    let mut probes: Vec<_> = pins.iter().enumerate().filter_map(probe).collect();
    probes.sort_by(|a, b| a.place.x.total_cmp(&b.place.x));
    probes
}

impl Painter<'_> {
    fn paint(mut self, budget: &Budget) -> Result<()> {
        let surface = self.surface;
        let to_eye = self.view.from_world * surface.to_world;
        let is_mirrored = to_eye.matrix3.determinant() < 0.0;
        for corners in surface.mesh.triangles() {
            let mut corners = corners.map(|corner| to_eye.transform_point3(corner));
            if is_mirrored {
                corners.reverse();
            }
            let shown = in_front(&corners);
            let flat: smallvec::SmallVec<[_; 4]> =
                shown.iter().map(|&eye| self.flatten(eye)).collect();
            for pair in flat.windows(2).skip(1) {
                self.triangle([flat[0], pair[0], pair[1]]);
            }
            self.pay(budget)?;
        }
        for ends in surface.mesh.lines() {
            if let [from, to, ..] = in_front(&ends.map(|end| to_eye.transform_point3(end)))[..] {
                self.line(self.flatten(from), self.flatten(to));
            }
            self.pay(budget)?;
        }
        Ok(())
    }

    fn pay(&mut self, budget: &Budget) -> Result<()> {
        let cost = self.work / CELLS_PER_COST;
        self.work %= CELLS_PER_COST;
        if cost > 0 { budget.spend(cost) } else { Ok(()) }
    }

    /// Column, row and nearness.
    fn flatten(&self, eye: DVec3) -> DVec3 {
        let Point { x, y } = self.view.flatten(eye);
        DVec3::new(x / self.picture.cell, y / self.picture.cell, self.view.nearness(-eye.z))
    }

    fn put(&mut self, column: usize, row: usize, nearness: f64) {
        let picture = &mut *self.picture;
        let at = row.min(picture.rows - 1) * picture.columns + column.min(picture.columns - 1);
        if nearness > picture.nearness[at] {
            picture.nearness[at] = nearness;
            picture.owners[at] = self.owner;
        }
    }

    fn triangle(&mut self, corners: [DVec3; 3]) {
        let [a, b, c] = corners;
        let normal = (b - a).cross(c - a);
        // Rows count downward, so a front face is clockwise here.
        let is_culled = self.surface.mesh.is_one_sided && normal.z > 0.0;
        if is_culled || normal.z == 0.0 || !normal.is_finite() {
            return;
        }
        let slope = -normal.truncate() / normal.z;
        let nearness_at = |place: DVec2| a.z + slope.dot(place - a.truncate());
        let min = a.min(b).min(c);
        let max = a.max(b).max(c);
        for row in centres_between(min.y.max(self.clip.top), max.y.min(self.clip.bottom)) {
            let y = row as f64 + 0.5;
            let [left, right] = span(corners, y);
            let columns = centres_between(left.max(self.clip.left), right.min(self.clip.right));
            self.work += 8 + columns.len();
            for column in columns {
                self.put(column, row, nearness_at(DVec2::new(column as f64 + 0.5, y)));
            }
        }
        if !self.surface.is_opaque {
            return;
        }
        let first = self.probes.partition_point(|probe| probe.place.x < min.x);
        for probe in self.probes[first..].iter().take_while(|probe| probe.place.x <= max.x) {
            self.work += 1;
            if probe.layer == self.surface.owner.layer && (min.y..=max.y).contains(&probe.place.y) {
                let [left, right] = span(corners, probe.place.y);
                // A point on the edge between two triangles must not slip through.
                let is_covered = (left - 1e-9..=right + 1e-9).contains(&probe.place.x);
                if is_covered && nearness_at(probe.place) > probe.nearness {
                    self.picture.occluded[probe.index] = true;
                }
            }
        }
    }

    fn line(&mut self, from: DVec3, to: DVec3) {
        let way = to - from;
        // The shares of the way at which the line enters the view and leaves it.
        let mut start = 0.0_f64;
        let mut end = 1.0_f64;
        for (axis, low, high) in
            [(0, self.clip.left, self.clip.right), (1, self.clip.top, self.clip.bottom)]
        {
            let [a, b] = [low, high].map(|edge| (edge - from[axis]) / way[axis]);
            start = start.max(a.min(b));
            end = end.min(a.max(b));
        }
        if start > end || !way.is_finite() {
            return;
        }
        let length = way.truncate().abs().max_element() * (end - start);
        let steps = length.ceil().clamp(1.0, MOST_CELLS_ACROSS) as usize;
        self.work += 4 * steps;
        for step in 0..=steps {
            let point = from + way * (start + (end - start) * step as f64 / steps as f64);
            self.put(point.x as usize, point.y as usize, point.z);
        }
    }
}

/// The part of a polygon, or of a line, that is in front of the camera.
fn in_front(corners: &[DVec3]) -> smallvec::SmallVec<[DVec3; 4]> {
    let mut kept = smallvec::SmallVec::new();
    for (index, &here) in corners.iter().enumerate() {
        let next = corners[(index + 1) % corners.len()];
        if here.z <= -NEAR {
            kept.push(here);
        }
        if (here.z <= -NEAR) != (next.z <= -NEAR) {
            kept.push(here.lerp(next, (-NEAR - here.z) / (next.z - here.z)).with_z(-NEAR));
        }
    }
    kept
}

/// The cells whose middles lie between two places.
fn centres_between(low: f64, high: f64) -> std::ops::Range<usize> {
    (low - 0.5).ceil() as usize..(high + 0.5).floor() as usize
}

/// From where to where a triangle covers the row at `y`.
fn span([a, b, c]: [DVec3; 3], y: f64) -> [f64; 2] {
    let mut left = f64::INFINITY;
    let mut right = f64::NEG_INFINITY;
    for (from, to) in [(a, b), (b, c), (c, a)] {
        if from.y != to.y && (from.y.min(to.y)..=from.y.max(to.y)).contains(&y) {
            let x = from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
            left = left.min(x);
            right = right.max(x);
        }
    }
    [left, right]
}

/// Says at once how much of any box the model covers.
pub(crate) struct Silhouette {
    columns: usize,
    rows: usize,
    cell: f64,
    /// The covered cells above and to the left of each corner of the grid.
    sums: Vec<u32>,
}

impl Silhouette {
    /// From 0 to 1. `area` is in pixels.
    pub(crate) fn share_of(&self, area: Rect<f64>) -> f64 {
        let cells = area.map(|edge| edge / self.cell);
        let [left, right] =
            [cells.left, cells.right.ceil()].map(|x| (x as usize).min(self.columns));
        let [top, bottom] = [cells.top, cells.bottom.ceil()].map(|y| (y as usize).min(self.rows));
        let sum = |x: usize, y: usize| f64::from(self.sums[y * (self.columns + 1) + x]);
        let covered = sum(right, bottom) - sum(left, bottom) - sum(right, top) + sum(left, top);
        covered / ((right - left) * (bottom - top)).max(1) as f64
    }
}
