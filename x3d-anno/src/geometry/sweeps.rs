//! ElevationGrid and Extrusion, whose points lie in rows.

use glam::{DMat3, DQuat, DVec3};

use super::mesh::{Mesh, tuples};
use crate::view::camera::rotation;
use crate::view::graph::{Bound, Graph};
use crate::{Limit, Result};

/// A point and its two triangles.
const BYTES_PER_POINT: usize = 48;
const DEFAULT_SECTION: [[f64; 2]; 5] =
    [[1.0, 1.0], [1.0, -1.0], [-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]];

pub(super) fn elevation_grid(graph: &Graph<'_>, node: Bound) -> Mesh {
    let count = |name| graph.numbers(node, name).next().unwrap_or(0.0) as usize;
    let spacing = |name| graph.numbers(node, name).next().map_or(1.0, |n| n * graph.unit);
    let width = count("xDimension").max(1);
    let [x_step, z_step] = ["xSpacing", "zSpacing"].map(spacing);
    // Only the heights that are there count, so the stated dimensions allocate nothing.
    let heights = graph.numbers(node, "height").take(width.saturating_mul(count("zDimension")));
    let point = |(index, height): (usize, f64)| {
        DVec3::new(
            (index % width) as f64 * x_step,
            height * graph.unit,
            (index / width) as f64 * z_step,
        )
    };
    let points: Vec<_> = heights.enumerate().map(point).collect();
    let row_count = points.len() / width;
    let mut mesh = Mesh::new(points);
    mesh.add_grid(width, row_count);
    mesh.sided_as(graph, node)
}

/// Both sides count as drawn, since which is the front depends on how the section winds.
pub(super) fn extrusion(graph: &Graph<'_>, node: Bound) -> Result<Mesh> {
    let mut section = tuples(graph, node, "crossSection");
    section.iter_mut().flatten().for_each(|n| *n *= graph.unit);
    if section.is_empty() {
        section = DEFAULT_SECTION.into();
    }
    let given = tuples(graph, node, "spine").into_iter();
    let mut spine: Vec<_> = given.map(|point| DVec3::from(point) * graph.unit).collect();
    if spine.is_empty() {
        spine = vec![DVec3::ZERO, DVec3::Y];
    }
    let bytes = section.len().saturating_mul(spine.len()).saturating_mul(BYTES_PER_POINT);
    graph.budget.limits.check(Limit::Size, bytes as u64)?;
    graph.budget.spend(bytes / 4)?;

    let scales = tuples::<2>(graph, node, "scale");
    let turns = tuples::<4>(graph, node, "orientation");
    let angle_unit = graph.scene.header.unit("angle");
    let mut points = Vec::new();
    for (index, plane) in planes(&spine).into_iter().enumerate() {
        let [across, deep] = scales.get(index).or(scales.last()).copied().unwrap_or([1.0; 2]);
        let [x, y, z, angle] = turns.get(index).or(turns.last()).copied().unwrap_or_default();
        let turn = rotation([x, y, z, angle * angle_unit]);
        let place = |&[x, z]: &[f64; 2]| {
            spine[index] + plane * (turn * DVec3::new(x * across, 0.0, z * deep))
        };
        points.extend(section.iter().map(place));
    }
    let mut mesh = Mesh::new(points);
    mesh.add_grid(section.len(), spine.len());
    let all = mesh.all_indexes();
    for (cap, start) in [("beginCap", 0), ("endCap", all.len() - section.len())] {
        let corners = &all[start..start + section.len()];
        if graph.is_off(node, cap) {
            continue;
        } else if graph.is_off(node, "convex") {
            mesh.add_concave_face(corners);
        } else {
            mesh.add_face(corners);
        }
    }
    Ok(mesh)
}

/// The standard's spine-aligned cross-section plane at each point: y along the spine, and z across its bend.
fn planes(spine: &[DVec3]) -> Vec<DMat3> {
    let last = spine.len() - 1;
    let is_closed = last > 1 && spine[0] == spine[last];
    let neighbours = |index: usize| match index {
        _ if is_closed && (index == 0 || index == last) => [spine[last - 1], spine[1]],
        _ => [spine[index.saturating_sub(1)], spine[(index + 1).min(last)]],
    };
    let along = |index| {
        let [before, after] = neighbours(index);
        (after - before).try_normalize()
    };
    let bend = |index: usize| {
        let [before, after] =
            neighbours(index).map(|point| (point - spine[index]).normalize_or_zero());
        let normal = after.cross(before);
        (normal.length() > 1e-6).then(|| normal.normalize())
    };
    let mut y = (0..=last).find_map(along).unwrap_or(DVec3::Y);
    // A straight spine has no bend, and takes the turn that brings the y axis onto it.
    let straight = DQuat::from_rotation_arc(DVec3::Y, y) * DVec3::Z;
    let mut z = (0..=last).find_map(bend).unwrap_or(straight);
    let mut planes = Vec::new();
    for index in 0..=last {
        y = along(index).unwrap_or(y);
        if let Some(normal) = bend(index) {
            z = if normal.dot(z) < 0.0 { -normal } else { normal };
        }
        planes.push(DMat3::from_cols(y.cross(z).normalize_or_zero(), y, z));
    }
    planes
}
