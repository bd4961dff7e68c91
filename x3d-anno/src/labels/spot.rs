//! Chooses where on a part a label points.

use std::collections::HashMap;

use glam::DVec3;

use super::parts::{Index, key, lineage};
use crate::geometry::{Bounds, Geometry, Picture, Surface};
use crate::view::content::Loader;
use crate::view::graph::Graph;
use crate::view::viewpoints::Viewpoints;
use crate::{Result, ViewOptions};

/// A cell at the very edge of a surface may be a line's, or lie beside the surface.
const LEAST_INSET: u32 = 2;

/// How good a place is. The fields are compared in their order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Merit {
    /// It is not on a smaller part that gets a label of its own.
    is_own: bool,
    is_drawn: bool,
    is_seen: bool,
    /// How far inside the part's picture it is or, if it is not seen, the area of its face.
    room: f64,
}

/// For each of `names` that has geometry, a point on that, in metres and in its holder's coordinates.
pub(super) fn on_parts<'s>(
    graph: &Graph<'s>,
    names: &[&'s str],
    view: &ViewOptions,
    loader: &mut Loader<'_, '_>,
) -> Result<HashMap<&'s str, DVec3>> {
    if names.is_empty() {
        return Ok(HashMap::new());
    }
    graph.budget.renew();
    let viewpoints = Viewpoints::new(graph)?;
    let cameras = viewpoints.cameras(viewpoints.chosen(view)?, view)?;
    let model = Geometry::new(graph).model(Some(&cameras), loader)?;
    let index = Index::new(graph, &model.found);
    let paths = names.iter().filter_map(|name| index.get(name));
    let wanted: HashMap<_, _> =
        paths.map(|(name, path)| (key(&path.place), (name, path))).collect();

    // A model too large to draw still has its faces.
    let picture = graph
        .budget
        .on_geometry(|| Picture::take(&model.surfaces, &cameras, view.size, &[], graph.budget));
    let seen = picture
        .map(|picture| picture.clearest_points(&model.surfaces, &cameras))
        .unwrap_or_default();
    let mut best: HashMap<&str, (Merit, DVec3)> = HashMap::new();
    for (at, surface) in model.surfaces.iter().enumerate() {
        let parts: Vec<_> = lineage(&model.found, &surface.owner)
            .filter_map(|place| wanted.get(&key(&place)))
            .collect();
        if parts.is_empty() {
            continue;
        }
        let has_faces = surface.mesh.triangles().next().is_some();
        let seen =
            seen.get(at).copied().flatten().filter(|&(inset, _)| has_faces && inset >= LEAST_INSET);
        let found = seen.map(|(inset, point)| (f64::from(inset), point));
        let Some((room, world)) = found.or_else(|| unseen_point(graph, surface)) else { continue };
        let size = surface.bounds().map_or(DVec3::ZERO, Bounds::size);
        for (depth, &&(name, path)) in parts.iter().enumerate() {
            let merit = Merit {
                is_own: depth == 0,
                is_drawn: !surface.owner.hidden,
                is_seen: seen.is_some(),
                room,
            };
            let from_world = index.holder(Some(path)).to_world.inverse();
            let point = from_world.transform_point3(world);
            let local_size = from_world.transform_vector3(size).length();
            let point = shortened(point / graph.unit, local_size / graph.unit) * graph.unit;
            if point.is_finite() && best.get(name).is_none_or(|known| merit > known.0) {
                best.insert(name, (merit, point));
            }
        }
    }
    Ok(best.into_iter().map(|(name, (_, point))| (name, point)).collect())
}

/// Rounds a point to five digits of its shape's size, since people read and edit these numbers.
fn shortened(point: DVec3, size: f64) -> DVec3 {
    let scale = 10f64.powf(4.0 - size.log10().floor());
    if scale.is_normal() { (point * scale).round() / scale } else { point }
}

/// The middle of the largest face, with its area, or else of the middle line.
fn unseen_point(graph: &Graph<'_>, surface: &Surface) -> Option<(f64, DVec3)> {
    let faces = surface.mesh.triangles().map(|corners| {
        let [a, b, c] = corners.map(|corner| surface.to_world.transform_point3(corner));
        ((b - a).cross(c - a).length() / 2.0, (a + b + c) / 3.0)
    });
    if let Some(largest) = faces.max_by(|a, b| a.0.total_cmp(&b.0)) {
        return Some(largest);
    }
    // Of an Inline that was not loaded, only the box is known.
    if graph.scene.get(surface.owner.node.id).is_a("Inline") {
        return Some((0.0, surface.bounds()?.center()));
    }
    let [from, to] = surface.mesh.lines().nth(surface.mesh.lines().count() / 2)?;
    Some((0.0, surface.to_world.transform_point3(from.midpoint(to))))
}
