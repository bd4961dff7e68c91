//! The scene's shapes as triangles: how large they are, and what a camera sees of them.
//!
//! Nothing here runs while a scene is read. Its arrays are parsed when bounds or a picture are first asked for.

mod mesh;
mod outline;
mod picture;
mod primitives;
mod sweeps;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

use glam::{DAffine3, DVec3};

pub(crate) use self::mesh::Mesh;
use self::mesh::Meshes;
pub(crate) use self::picture::{Picture, Silhouette};
use crate::catalog::Role;
use crate::findings::Findings;
use crate::view::content::{LoadedScene, Loader};
use crate::view::graph::{Bound, Budget, Graph};
use crate::view::stage::Pin;
use crate::view::viewpoints::Cameras;
use crate::view::walk::{Found, Placement, Sought, Walker};
use crate::{Diagnostic, Limit, Result};

/// What one triangle counts for against the [`Budget`], each time that it is used.
const TRIANGLE_COST: usize = 4;
/// A shape that is at least this transparent hides nothing.
const SEE_THROUGH: f64 = 0.5;

/// A box whose sides are parallel to the axes, in metres.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) min: DVec3,
    pub(crate) max: DVec3,
}

impl Bounds {
    pub(crate) fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub(crate) fn size(self) -> DVec3 {
        self.max - self.min
    }

    pub(crate) fn center(self) -> DVec3 {
        self.min.midpoint(self.max)
    }

    /// What a node's `bboxCenter` and `bboxSize` say, if they say anything.
    fn stated(graph: &Graph<'_>, node: Bound) -> Option<Self> {
        let half = DVec3::from(graph.array(node, "bboxSize")?) * graph.unit / 2.0;
        let center = DVec3::from(graph.array(node, "bboxCenter").unwrap_or_default()) * graph.unit;
        let is_given = half.min_element() >= 0.0 && half.max_element() > 0.0;
        is_given.then_some(Self { min: center - half, max: center + half })
    }
}

/// One use of a mesh.
#[derive(Clone)]
pub(crate) struct Surface {
    pub(crate) mesh: Rc<Mesh>,
    pub(crate) to_world: DAffine3,
    /// The Shape, or the Inline that brought it.
    pub(crate) owner: Placement,
    is_opaque: bool,
}

impl Surface {
    pub(crate) fn bounds(&self) -> Option<Bounds> {
        let points = self.mesh.used_points().map(|point| self.to_world.transform_point3(point));
        let finite = points.filter(|point| point.is_finite());
        finite.map(|point| Bounds { min: point, max: point }).reduce(Bounds::union)
    }
}

/// All of a scene's geometry, hidden or not, with the paths that lead to it and to the targets.
pub(crate) struct Model {
    pub(crate) found: Found,
    pub(crate) surfaces: Vec<Surface>,
}

pub(crate) struct Geometry<'g, 's> {
    pub(crate) graph: &'g Graph<'s>,
    sought: OnceCell<Sought>,
    meshes: Meshes,
    /// The visible surfaces of each loaded scene, by its URL.
    files: HashMap<String, Rc<[Surface]>>,
}

impl<'g, 's> Geometry<'g, 's> {
    pub(crate) fn new(graph: &'g Graph<'s>) -> Self {
        Self { graph, sought: OnceCell::new(), meshes: Meshes::default(), files: HashMap::new() }
    }

    fn walker<'w>(&'w self, cameras: Option<&'w Cameras>) -> Walker<'w, 's> {
        // Named groups are visited even when they are empty, since they can be labelled.
        let sought = self.sought.get_or_init(|| {
            Sought::new(self.graph.scene, |node| {
                let may_be_group = node.is(Role::Grouping) || node.builtin().is_none();
                let is_named_group = may_be_group && node.def.len() > 0;
                node.is_a("Shape") || node.is_a("Inline") || node.is(Role::Target) || is_named_group
            })
        });
        Walker::new(self.graph, cameras, sought)
    }

    /// The paths to all parts and targets. No geometry is parsed.
    pub(crate) fn paths(&self) -> Result<Found> {
        self.walker(None).run()
    }

    pub(crate) fn model(
        &mut self,
        cameras: Option<&Cameras>,
        loader: &mut Loader<'_, '_>,
    ) -> Result<Model> {
        let found = self.walker(cameras).run()?;
        let mut surfaces = self.surfaces(&found)?;
        for inline in &found.inlines {
            let loaded = match self.graph.is_off(inline.node, "load") {
                true => None,
                false => loader.inlined(self.graph, inline.node)?,
            };
            let Some(loaded) = loaded else {
                surfaces.extend(self.stand_in(inline));
                continue;
            };
            for surface in self.surfaces_of_file(&loaded)?.iter() {
                self.charge(&surface.mesh, surfaces.len())?;
                let to_world = inline.to_world * surface.to_world;
                surfaces.push(Surface { to_world, owner: *inline, ..surface.clone() });
            }
        }
        Ok(Model { found, surfaces })
    }

    /// The corners of the box that an Inline states, for when its file cannot be had.
    fn stand_in(&self, inline: &Placement) -> Option<Surface> {
        let mesh = Rc::new(Mesh::corners(Bounds::stated(self.graph, inline.node)?));
        Some(Surface { mesh, to_world: inline.to_world, owner: *inline, is_opaque: false })
    }

    /// Pays for one more use of a mesh, after `count` others.
    fn charge(&self, mesh: &Mesh, count: usize) -> Result<()> {
        let budget = self.graph.budget;
        budget.limits.check(Limit::Size, (count * size_of::<Surface>()) as u64)?;
        budget.spend(Budget::NODE + mesh.piece_count() * TRIANGLE_COST)
    }

    fn surfaces(&mut self, found: &Found) -> Result<Vec<Surface>> {
        let graph = self.graph;
        let mut surfaces = Vec::new();
        for shape in &found.shapes {
            // What a LayoutLayer holds is measured in pixels, and is no part of the model.
            if shape.layer.is_some_and(|layer| graph.scene.get(layer).is_a("LayoutLayer")) {
                continue;
            }
            let Some(geometry) = graph.node(shape.node, "geometry")? else { continue };
            let mesh = self.meshes.of(graph, geometry)?;
            self.charge(&mesh, surfaces.len())?;
            // A text's mesh is only its box, and much shows between the letters.
            let is_text = graph.scene.get(geometry.id).is_a("Text");
            let is_opaque = !is_text && transparency(graph, shape.node)? < SEE_THROUGH;
            surfaces.push(Surface { mesh, to_world: shape.to_world, owner: *shape, is_opaque });
        }
        Ok(surfaces)
    }

    fn surfaces_of_file(&mut self, loaded: &LoadedScene) -> Result<Rc<[Surface]>> {
        if let Some(known) = self.files.get(&loaded.url) {
            return Ok(Rc::clone(known));
        }
        let mut surfaces = Vec::new();
        if let Ok(scene) = &loaded.scene {
            self.graph.budget.count_as_input(scene);
            let graph = Graph::new(scene, self.graph.budget);
            let mut no_loader = Loader::new(None, graph.budget.limits);
            surfaces = Geometry::new(&graph).model(None, &mut no_loader)?.surfaces;
            surfaces.retain(|surface| !surface.owner.hidden);
        }
        Ok(Rc::clone(self.files.entry(loaded.url.clone()).or_insert(surfaces.into())))
    }

    /// The box round a GroupAnnotation's children, as it is stated or else as it is worked out.
    pub(crate) fn bounds_of_group(&mut self, node: Bound) -> Option<Bounds> {
        let graph = self.graph;
        Bounds::stated(graph, node).or_else(|| {
            graph.budget.on_geometry(|| {
                let found = self.walker(None).run_under(node).ok()?;
                let mut surfaces = self.surfaces(&found).ok()?;
                surfaces.extend(found.inlines.iter().filter_map(|inline| self.stand_in(inline)));
                visible_bounds(&surfaces)
            })
        })
    }

    pub(crate) fn bounds_of_file(&mut self, loaded: &LoadedScene) -> Option<Bounds> {
        self.graph.budget.on_geometry(|| {
            let surfaces = self.surfaces_of_file(loaded).ok()?;
            surfaces.iter().try_for_each(|surface| self.charge(&surface.mesh, 0)).ok()?;
            visible_bounds(&surfaces)
        })
    }

    /// What the cameras see. `None` if there is no geometry or, with a warning, if there is too much.
    pub(crate) fn picture(
        &mut self,
        cameras: &Cameras,
        size: [u32; 2],
        pins: &[Pin],
        loader: &mut Loader<'_, '_>,
        findings: &mut Findings,
    ) -> Option<Picture> {
        let budget = self.graph.budget;
        let taken = budget.on_geometry(|| {
            let surfaces = self.model(Some(cameras), loader)?.surfaces;
            if surfaces.is_empty() {
                return Ok(None);
            }
            Picture::take(&surfaces, cameras, size, pins, budget).map(Some)
        });
        taken.unwrap_or_else(|error: crate::Error| {
            let message =
                format!("labels were placed without regard to the model: {}", error.message());
            findings.add(None, Diagnostic::warning("x3d-not-followed", message));
            None
        })
    }
}

fn visible_bounds(surfaces: &[Surface]) -> Option<Bounds> {
    let visible = surfaces.iter().filter(|surface| !surface.owner.hidden);
    visible.filter_map(Surface::bounds).reduce(Bounds::union)
}

fn transparency(graph: &Graph<'_>, shape: Bound) -> Result<f64> {
    let Some(appearance) = graph.node(shape, "appearance")? else { return Ok(0.0) };
    let Some(material) = graph.node(appearance, "material")? else { return Ok(0.0) };
    Ok(graph.numbers(material, "transparency").next().unwrap_or(0.0))
}
