//! The geometry nodes that are described by a few numbers: solids, flat figures and text.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, DVec3};

use super::mesh::{Mesh, tuples};
use crate::Result;
use crate::view::graph::{Bound, Graph};
use crate::view::measure::columns;

/// A multiple of four, so that a circle reaches its true extent along both axes.
const CIRCLE_STEPS: usize = 32;
/// The usual width of a letter, as a share of the font's size.
const LETTER_WIDTH: f64 = 0.55;

/// `None` if `name` is not one of these nodes.
pub(super) fn mesh(graph: &Graph<'_>, node: Bound, name: &str) -> Result<Option<Mesh>> {
    let shape = Primitive { graph, node };
    let mesh = match name {
        "Box" => shape.cuboid(),
        "Sphere" => shape.sphere(),
        "Cylinder" => shape.frustum(shape.length("radius", 1.0), true),
        "Cone" => shape.frustum(shape.length("bottomRadius", 1.0), false),
        "Text" => shape.text()?,
        _ => return Ok(shape.figure(name)),
    };
    Ok(Some(mesh))
}

struct Primitive<'g, 's> {
    graph: &'g Graph<'s>,
    node: Bound,
}

impl Primitive<'_, '_> {
    /// In metres. Defaults are in metres whatever the file's unit.
    fn lengths<const N: usize>(&self, name: &str, default: f64) -> [f64; N] {
        let given = self.graph.array(self.node, name);
        given.map_or([default; N], |all| all.map(|n| n * self.graph.unit))
    }

    fn length(&self, name: &str, default: f64) -> f64 {
        self.lengths::<1>(name, default)[0]
    }

    fn angle(&self, name: &str, default: f64) -> f64 {
        let unit = self.graph.scene.header.unit("angle");
        self.graph.array(self.node, name).map_or(default, |[angle]| angle * unit)
    }

    fn cuboid(&self) -> Mesh {
        let half = DVec3::from(self.lengths("size", 2.0)) / 2.0;
        let corner = |index: u32| {
            half * DVec3::from([1, 2, 4].map(|bit| if index & bit == 0 { -1.0 } else { 1.0 }))
        };
        let mut mesh = Mesh::new((0..8).map(corner).collect::<Vec<_>>());
        for face in
            [[4, 5, 7, 6], [1, 0, 2, 3], [5, 1, 3, 7], [0, 4, 6, 2], [6, 7, 3, 2], [0, 1, 5, 4]]
        {
            mesh.add_face(&face);
        }
        mesh.sided_as(self.graph, self.node)
    }

    fn sphere(&self) -> Mesh {
        let radius = self.length("radius", 1.0);
        let steps = CIRCLE_STEPS / 2;
        let profile = (0..=steps).map(|step| {
            let from_pole = PI * step as f64 / steps as f64;
            [radius * from_pole.sin(), radius * from_pole.cos()]
        });
        self.turned(&profile.collect::<Vec<_>>())
    }

    /// A cylinder or, without a top, a cone.
    fn frustum(&self, radius: f64, has_top: bool) -> Mesh {
        let top = self.length("height", 2.0) / 2.0;
        let is_drawn = |part| !self.graph.is_off(self.node, part);
        let mut profile = Vec::new();
        if has_top && is_drawn("top") {
            profile.push([0.0, top]);
        }
        profile.push([if has_top { radius } else { 0.0 }, top]);
        if !is_drawn("side") {
            // Along the axis the surface has no area.
            profile.extend([[0.0, top], [0.0, -top]]);
        }
        profile.push([radius, -top]);
        if is_drawn("bottom") {
            profile.push([0.0, -top]);
        }
        self.turned(&profile)
    }

    /// The surface made by turning `profile`, radii and heights from the top down, about the y axis.
    fn turned(&self, profile: &[[f64; 2]]) -> Mesh {
        let points = profile.iter().flat_map(|&[radius, y]| {
            arc(radius, 0.0, TAU).map(move |point| DVec3::new(point.y, y, point.x))
        });
        let mut mesh = Mesh::new(points.collect::<Vec<_>>());
        mesh.add_grid(CIRCLE_STEPS + 1, profile.len());
        mesh.sided_as(self.graph, self.node)
    }

    /// The nodes of the Geometry2D component, which are seen from both sides.
    fn figure(&self, name: &str) -> Option<Mesh> {
        let listed = |field| -> Vec<_> {
            let points = tuples(self.graph, self.node, field).into_iter();
            points.map(|point| DVec2::from(point) * self.graph.unit).collect()
        };
        let own_arc = || {
            let start = self.angle("startAngle", 0.0);
            let sweep = (self.angle("endAngle", FRAC_PI_2) - start).rem_euclid(TAU);
            arc(self.length("radius", 1.0), start, if sweep == 0.0 { TAU } else { sweep })
        };
        let points = match name {
            "Rectangle2D" => {
                let half = DVec2::from(self.lengths("size", 2.0)) / 2.0;
                rectangle(-half, half)
            }
            "Disk2D" => {
                let radii = [self.length("innerRadius", 0.0), self.length("outerRadius", 1.0)];
                radii.into_iter().flat_map(|radius| arc(radius, 0.0, TAU)).collect()
            }
            "Circle2D" => arc(self.length("radius", 1.0), 0.0, TAU).collect(),
            "Arc2D" => own_arc().collect(),
            "ArcClose2D" => {
                let is_chord = self.graph.strings(self.node, "closureType").eq(["CHORD"]);
                (!is_chord).then_some(DVec2::ZERO).into_iter().chain(own_arc()).collect()
            }
            "Polyline2D" => listed("lineSegments"),
            "Polypoint2D" => listed("point"),
            "TriangleSet2D" => listed("vertices"),
            _ => return None,
        };
        let mut mesh = flat(points);
        let all = mesh.all_indexes();
        match name {
            "Rectangle2D" | "ArcClose2D" => mesh.add_face(&all),
            "Disk2D" => mesh.add_grid(CIRCLE_STEPS + 1, 2),
            "TriangleSet2D" => all.chunks_exact(3).for_each(|corners| mesh.add_face(corners)),
            "Polypoint2D" => mesh.add_dots(),
            _ => mesh.add_polyline(&all),
        }
        Some(mesh)
    }

    /// About the box that the lines fill. The font is the viewer's, so it cannot be exact.
    fn text(&self) -> Result<Mesh> {
        let graph = self.graph;
        let mut size = 1.0;
        let mut spacing = 1.0;
        let mut justify = Vec::new();
        if let Some(font) = graph.node(self.node, "fontStyle")? {
            size = Primitive { graph, node: font }.length("size", 1.0);
            spacing = graph.numbers(font, "spacing").next().unwrap_or(1.0);
            justify.extend(graph.strings(font, "justify"));
        }
        let widths: Vec<_> = graph.strings(self.node, "string").map(columns).collect();
        let Some(&widest) = widths.iter().max() else { return Ok(Mesh::default()) };
        let mut width = widest as f64 * size * LETTER_WIDTH;
        let most = self.length("maxExtent", 0.0);
        if most > 0.0 {
            width = width.min(most);
        }
        let height = size * (1.0 + spacing * (widths.len() - 1) as f64);
        let left = match justify.first().copied() {
            Some("MIDDLE") => -width / 2.0,
            Some("END") => -width,
            _ => 0.0,
        };
        let top = match justify.get(1).copied() {
            Some("BEGIN") => 0.0,
            Some("MIDDLE") => height / 2.0,
            Some("END") => height,
            // The first line stands on the axis, with a quarter of its height below.
            _ => size * 0.75,
        };
        let mut mesh =
            flat(rectangle(DVec2::new(left, top - height), DVec2::new(left + width, top)));
        mesh.add_face(&[0, 1, 2, 3]);
        Ok(mesh)
    }
}

fn arc(radius: f64, start: f64, sweep: f64) -> impl Iterator<Item = DVec2> {
    let angles =
        (0..=CIRCLE_STEPS).map(move |step| start + sweep * step as f64 / CIRCLE_STEPS as f64);
    angles.map(move |angle| DVec2::from_angle(angle) * radius)
}

fn rectangle(min: DVec2, max: DVec2) -> Vec<DVec2> {
    vec![min, min.with_x(max.x), max, min.with_y(max.y)]
}

fn flat(points: Vec<DVec2>) -> Mesh {
    Mesh::new(points.into_iter().map(|point| point.extend(0.0)).collect::<Vec<_>>())
}
