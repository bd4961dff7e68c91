//! Meshes, and the geometry nodes that are lists of points.

use std::collections::HashMap;
use std::rc::Rc;

use earcut::{Earcut, utils3d::project3d_to_2d};
use glam::DVec3;

use super::{Bounds, primitives, sweeps};
use crate::view::graph::{Bound, Graph};
use crate::{Limit, Result};

/// Cutting a concave face takes time that can grow with the square of its corners, so larger ones are fanned.
const MOST_CONCAVE_CORNERS: usize = 1024;
/// The bytes of mesh that one byte of a file without `USE` can ask for.
const GROWTH: u64 = 16;

/// Triangles and lines, in metres. A lone point is a line of no length.
#[derive(Default)]
pub(crate) struct Mesh {
    /// Many meshes may share one list, each using a few of its points.
    points: Rc<[DVec3]>,
    /// Anticlockwise from the front.
    triangles: Vec<[u32; 3]>,
    lines: Vec<[u32; 2]>,
    /// Whether a viewer leaves out the triangles that it sees from behind.
    pub(super) is_one_sided: bool,
}

impl Mesh {
    pub(super) fn new(points: impl Into<Rc<[DVec3]>>) -> Self {
        Self { points: points.into(), ..Self::default() }
    }

    pub(super) fn corners(Bounds { min, max }: Bounds) -> Self {
        let pick = |index: u32| glam::BVec3::new(index & 1 != 0, index & 2 != 0, index & 4 != 0);
        let corners: Vec<_> = (0..8).map(|index| DVec3::select(pick(index), max, min)).collect();
        let mut mesh = Self::new(corners);
        mesh.add_dots();
        mesh
    }

    pub(crate) fn triangles(&self) -> impl Iterator<Item = [DVec3; 3]> {
        self.triangles.iter().map(|corners| corners.map(|index| self.points[index as usize]))
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = [DVec3; 2]> {
        self.lines.iter().map(|ends| ends.map(|index| self.points[index as usize]))
    }

    pub(super) fn used_points(&self) -> impl Iterator<Item = DVec3> {
        self.triangles().flatten().chain(self.lines().flatten())
    }

    pub(super) fn piece_count(&self) -> usize {
        self.triangles.len() + self.lines.len()
    }

    pub(super) fn all_indexes(&self) -> Vec<u32> {
        (0..self.points.len() as u32).collect()
    }

    fn has(&self, indexes: &[u32]) -> bool {
        indexes.iter().all(|&index| (index as usize) < self.points.len())
    }

    /// Adds a convex face. One that names a point that is not there is left out, as viewers leave it.
    pub(super) fn add_face(&mut self, corners: &[u32]) {
        if let Some((&first, rest)) = corners.split_first().filter(|_| self.has(corners)) {
            self.triangles.extend(rest.windows(2).map(|pair| [first, pair[0], pair[1]]));
        }
    }

    pub(super) fn add_concave_face(&mut self, corners: &[u32]) {
        if !(4..=MOST_CONCAVE_CORNERS).contains(&corners.len()) || !self.has(corners) {
            return self.add_face(corners);
        }
        let points: Vec<_> = corners.iter().map(|&index| self.points[index as usize]).collect();
        let arrays: Vec<_> = points.iter().map(DVec3::to_array).collect();
        let mut flat = Vec::new();
        let is_flat = project3d_to_2d(&arrays, arrays.len(), &mut flat);
        if !is_flat || !flat.iter().flatten().all(|n| n.abs() < f32::MAX.into()) {
            return self.add_face(corners);
        }
        let mut cut: Vec<u32> = Vec::new();
        Earcut::new().earcut(flat, &[], &mut cut);
        let normal_of = |a: DVec3, b: DVec3, c: DVec3| (b - a).cross(c - a);
        let normal: DVec3 =
            points.windows(2).map(|pair| normal_of(points[0], pair[0], pair[1])).sum();
        for &[a, b, c] in cut.as_chunks().0 {
            let [p, q, r] = [a, b, c].map(|index| points[index as usize]);
            // The cutter winds its triangles its own way.
            let order = if normal_of(p, q, r).dot(normal) < 0.0 { [a, c, b] } else { [a, b, c] };
            self.triangles.push(order.map(|index| corners[index as usize]));
        }
    }

    fn add_strip(&mut self, corners: &[u32]) {
        for (index, three) in corners.windows(3).enumerate() {
            let is_reversed = index % 2 == 1;
            self.add_face(&if is_reversed {
                [three[1], three[0], three[2]]
            } else {
                [three[0], three[1], three[2]]
            });
        }
    }

    /// Joins points that lie in rows of `width`, each cell anticlockwise from its first row to its next.
    pub(super) fn add_grid(&mut self, width: usize, row_count: usize) {
        let width = width as u32;
        for row in 1..row_count as u32 {
            for column in 1..width {
                let here = row * width + column;
                self.add_face(&[here - width - 1, here - 1, here, here - width]);
            }
        }
    }

    pub(super) fn add_polyline(&mut self, indexes: &[u32]) {
        if self.has(indexes) {
            self.lines.extend(indexes.windows(2).map(|pair| [pair[0], pair[1]]));
        }
    }

    pub(super) fn add_dots(&mut self) {
        self.lines.extend((0..self.points.len() as u32).map(|index| [index; 2]));
    }

    /// Applies a node's `solid` and `ccw`.
    pub(super) fn sided_as(mut self, graph: &Graph<'_>, node: Bound) -> Self {
        self.is_one_sided = !graph.is_off(node, "solid");
        if graph.is_off(node, "ccw") {
            self.triangles.iter_mut().for_each(|corners| corners.reverse());
        }
        self
    }
}

/// Makes each geometry node's mesh, and parses each list of points, once.
#[derive(Default)]
pub(super) struct Meshes {
    meshes: HashMap<Bound, Rc<Mesh>>,
    points: HashMap<Bound, Rc<[DVec3]>>,
    held: u64,
}

impl Meshes {
    pub(super) fn of(&mut self, graph: &Graph<'_>, node: Bound) -> Result<Rc<Mesh>> {
        let key = shared_by_instances(graph, node);
        if let Some(known) = self.meshes.get(&key) {
            return Ok(Rc::clone(known));
        }
        let mesh = match graph.scene.get(node.id).builtin().map_or("", |found| found.name) {
            "Extrusion" => sweeps::extrusion(graph, node)?,
            "ElevationGrid" => sweeps::elevation_grid(graph, node),
            name => match primitives::mesh(graph, node, name)? {
                Some(mesh) => mesh,
                None => self.listed(graph, node, name)?,
            },
        };
        // A mesh has about as many points as pieces, which take as much room again.
        self.hold(graph, mesh.piece_count() * size_of::<DVec3>())?;
        Ok(Rc::clone(self.meshes.entry(key).or_insert(Rc::new(mesh))))
    }

    fn hold(&mut self, graph: &Graph<'_>, bytes: usize) -> Result<()> {
        self.held += bytes as u64;
        let beyond_the_input = self.held.saturating_sub(GROWTH * graph.budget.input_len());
        graph.budget.limits.check(Limit::Size, beyond_the_input)
    }

    fn points(&mut self, graph: &Graph<'_>, node: Bound, field: &str) -> Result<Rc<[DVec3]>> {
        // Geographic coordinates are not lengths.
        let is_usable = |list: &Bound| !graph.scene.get(list.id).is_a("GeoCoordinate");
        let Some(list) = graph.node(node, field)?.filter(is_usable) else {
            return Ok(Rc::default());
        };
        let key = shared_by_instances(graph, list);
        if let Some(known) = self.points.get(&key) {
            return Ok(Rc::clone(known));
        }
        let points = tuples(graph, list, "point").into_iter();
        let points: Rc<[_]> = points.map(|point| DVec3::from(point) * graph.unit).collect();
        self.hold(graph, size_of_val(&*points))?;
        Ok(Rc::clone(self.points.entry(key).or_insert(points)))
    }

    /// The nodes that take their points from a Coordinate. Any other gives an empty mesh.
    fn listed(&mut self, graph: &Graph<'_>, node: Bound, name: &str) -> Result<Mesh> {
        if name.starts_with("Nurbs") {
            // A NURBS lies within its control points.
            let mut mesh = Mesh::new(self.points(graph, node, "controlPoint")?);
            mesh.add_dots();
            return Ok(mesh);
        }
        let mut mesh = Mesh::new(self.points(graph, node, "coord")?);
        let indexes: Vec<u32> = if name.starts_with("Indexed") {
            let field = if matches!(name, "IndexedFaceSet" | "IndexedLineSet") {
                "coordIndex"
            } else {
                "index"
            };
            graph.numbers(node, field).map(|n| if n < 0.0 { END } else { n as u32 }).collect()
        } else {
            graph.budget.spend(mesh.points.len())?;
            let counts =
                ["fanCount", "stripCount", "vertexCount"].map(|field| graph.field(node, field));
            match counts.into_iter().flatten().next() {
                Some(counts) => in_runs(mesh.all_indexes(), counts.numbers()),
                None => mesh.all_indexes(),
            }
        };
        let runs = indexes.split(|&index| index == END);
        match name.trim_start_matches("Indexed") {
            "FaceSet" if graph.is_off(node, "convex") => {
                runs.for_each(|run| mesh.add_concave_face(run))
            }
            "FaceSet" | "TriangleFanSet" => runs.for_each(|run| mesh.add_face(run)),
            "TriangleStripSet" => runs.for_each(|run| mesh.add_strip(run)),
            "TriangleSet" => indexes.chunks_exact(3).for_each(|corners| mesh.add_face(corners)),
            "QuadSet" => indexes.chunks_exact(4).for_each(|corners| mesh.add_face(corners)),
            "LineSet" => runs.for_each(|run| mesh.add_polyline(run)),
            "PointSet" => mesh.add_dots(),
            _ => {}
        }
        Ok(mesh.sided_as(graph, node))
    }
}

/// Ends a run of indexes, as -1 does in a file.
const END: u32 = u32::MAX;

fn in_runs(indexes: Vec<u32>, counts: impl Iterator<Item = f64>) -> Vec<u32> {
    let mut indexes = indexes.into_iter();
    let mut runs = Vec::new();
    for count in counts {
        runs.extend(indexes.by_ref().take(count as usize));
        runs.push(END);
    }
    runs
}

/// A node in a prototype is the same in every instance, unless it or a node in it has an `IS`.
fn shared_by_instances(graph: &Graph<'_>, node: Bound) -> Bound {
    let scene = graph.scene;
    let has_links = |id| !scene.get(id).extra().links.is_empty();
    let varies = has_links(node.id) || scene.get(node.id).parts().any(has_links);
    if varies { node } else { node.id.into() }
}

/// A field's numbers, `N` at a time.
pub(super) fn tuples<const N: usize>(graph: &Graph<'_>, node: Bound, name: &str) -> Vec<[f64; N]> {
    let numbers: Vec<_> = graph.numbers(node, name).collect();
    numbers.as_chunks().0.to_vec()
}
