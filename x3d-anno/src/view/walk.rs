//! Follows the transformation hierarchy down every path to a target, a viewpoint, a layer, an Inline or a shape.

use std::collections::BTreeSet;

use glam::{DAffine3, DVec3};

use super::camera::rotation;
use super::graph::{Bound, Budget, Graph};
use super::viewpoints::Cameras;
use crate::catalog::Role;
use crate::findings::placed;
use crate::tree::{Kind, NodeData};
use crate::{Limit, NodeId, Result, Scene, Statement, scalars};

/// The fields whose nodes are drawn as part of the node that has them.
pub(crate) const DRAWN_FIELDS: [&str; 7] =
    ["children", "layers", "skeleton", "skin", "viewpoints", "rootNode", "shape"];

/// A node on one path from the top of the scene.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    pub(crate) node: Bound,
    /// Its index among [`Found::groups`].
    pub(crate) parent: Option<usize>,
    /// From the coordinates in which the node stands.
    pub(crate) to_world: DAffine3,
    pub(crate) hidden: bool,
    /// `None` outside any LayerSet.
    pub(crate) layer: Option<NodeId>,
}

impl Placement {
    pub(crate) fn at_top(node: Bound) -> Self {
        Self { node, parent: None, to_world: DAffine3::IDENTITY, hidden: false, layer: None }
    }
}

/// A node through which paths lead.
pub(crate) struct Group {
    pub(crate) place: Placement,
    /// From the coordinates of its children to the world's.
    pub(crate) inner: DAffine3,
}

#[derive(Default)]
pub(crate) struct Found {
    /// Each comes after its parent.
    pub(crate) groups: Vec<Group>,
    pub(crate) targets: Vec<Placement>,
    pub(crate) viewpoints: Vec<Placement>,
    pub(crate) annotation_layers: Vec<Placement>,
    pub(crate) inlines: Vec<Placement>,
    pub(crate) shapes: Vec<Placement>,
    /// Nodes that were not followed in full, with the code and the reason.
    pub(crate) skipped: BTreeSet<(NodeId, &'static str, &'static str)>,
}

impl Found {
    /// The indexes of the groups above a node, from the nearest.
    pub(crate) fn ancestors(&self, place: &Placement) -> impl Iterator<Item = usize> {
        std::iter::successors(place.parent, |&index| self.groups[index].place.parent)
    }
}

/// The nodes that are worth a visit. It lets a forest of `USE`d trees that holds nothing wanted cost nothing.
pub(crate) struct Sought(Vec<bool>);

impl Sought {
    pub(crate) fn new(scene: &Scene<'_>, is_wanted: impl Fn(&NodeData) -> bool) -> Self {
        let mut worth_visiting = scene.leading_to(|id| is_wanted(scene.get(id)));
        let has_links = scene.tree.nodes.iter().any(|node| !node.extra().links.is_empty());
        if has_links && worth_visiting.contains(&true) {
            // Whatever an `IS` fills may turn out to hold a wanted node.
            let may_be_filled = scene.leading_to(|id| {
                let node = scene.get(id);
                let mut links = node.extra().links.iter();
                links.any(|link| {
                    node.builtin().is_none() || DRAWN_FIELDS.contains(&scene.text(link.0))
                })
            });
            for (worth, filled) in worth_visiting.iter_mut().zip(may_be_filled) {
                *worth |= filled;
            }
        }
        Self(worth_visiting)
    }
}

pub(crate) struct Walker<'g, 's> {
    graph: &'g Graph<'s>,
    /// Without cameras, billboards do not turn and every LOD shows its first level.
    cameras: Option<&'g Cameras>,
    sought: &'g Sought,
    path: Vec<Bound>,
    visits: u64,
    found: Found,
    angle_unit: f64,
}

impl<'g, 's> Walker<'g, 's> {
    pub(crate) fn new(
        graph: &'g Graph<'s>,
        cameras: Option<&'g Cameras>,
        sought: &'g Sought,
    ) -> Self {
        Self {
            graph,
            cameras,
            sought,
            path: Vec::new(),
            visits: 0,
            found: Found::default(),
            angle_unit: graph.scene.header.unit("angle"),
        }
    }

    /// Walks the whole scene.
    pub(crate) fn run(self) -> Result<Found> {
        self.run_inside(DAffine3::IDENTITY, None)
    }

    /// Walks a scene that an Inline has put in this place.
    pub(crate) fn run_inside(mut self, to_world: DAffine3, layer: Option<NodeId>) -> Result<Found> {
        for statement in self.graph.scene.statements() {
            if let Statement::Node(id) = *statement {
                self.visit(Placement { to_world, layer, ..Placement::at_top(id.into()) })?;
            }
        }
        Ok(self.found)
    }

    /// Walks the children of one node, as if they were a scene.
    pub(crate) fn run_under(mut self, node: Bound) -> Result<Found> {
        for child in self.graph.nodes(node, "children") {
            self.visit(Placement::at_top(child))?;
        }
        Ok(self.found)
    }

    fn visit(&mut self, mut here: Placement) -> Result<()> {
        if !self.sought.0[here.node.id.index()] {
            return Ok(());
        }
        let graph = self.graph;
        let scene = graph.scene;
        let is_group = self
            .enter(&mut here)
            .map_err(|error| placed(error, &scene.source, scene.get(here.node.id).at()))?;
        if !is_group {
            return Ok(());
        }
        let to_world = self.transform(&here);
        let chosen = self.chosen(&here);
        let parent = Some(self.found.groups.len());
        let is_layer = scene.get(here.node.id).is(Role::Layer);
        let layer = if is_layer { Some(here.node.id) } else { here.layer };
        self.found.groups.push(Group { place: here, inner: to_world });
        self.path.push(here.node);
        for name in DRAWN_FIELDS {
            for (index, node) in graph.nodes(here.node, name).enumerate() {
                let is_chosen =
                    chosen.as_ref().is_none_or(|chosen| chosen.binary_search(&index).is_ok());
                let hidden = here.hidden || !is_chosen;
                self.visit(Placement { node, parent, to_world, hidden, layer })?;
            }
        }
        self.path.pop();
        Ok(())
    }

    /// Records the node if it ends a path, and says whether to go on to its children.
    fn enter(&mut self, here: &mut Placement) -> Result<bool> {
        let graph = self.graph;
        let limits = &graph.budget.limits;
        graph.budget.spend(Budget::NODE)?;
        self.visits += 1;
        limits.check(Limit::Size, self.visits * size_of::<Group>() as u64)?;
        limits.check(Limit::Nesting, self.path.len() as u64 + 1)?;
        here.node = graph.resolve(here.node)?;
        let id = here.node.id;
        let node = graph.scene.get(id);
        here.hidden |= !graph.scene.is_old_cad_layer(id) && graph.is_off(here.node, "visible");
        let mut skip = |code, why| self.found.skipped.insert((id, code, why));
        if self.path.contains(&here.node) {
            skip("x3d-cycle", "this node is used inside itself; the inner use is left out");
            return Ok(false);
        }
        let Some(node_type) = node.builtin() else {
            let is_opaque = matches!(node.kind, Kind::Instance(_) | Kind::Unknown);
            if is_opaque && node.parts().next().is_some() {
                let why = "what this node does is not known here; it is taken for a plain group";
                skip("x3d-not-followed", why);
            }
            return Ok(true);
        };
        let list = match node_type.name {
            "AnnotationTarget" => &mut self.found.targets,
            "AnnotationLayer" => &mut self.found.annotation_layers,
            "Inline" => &mut self.found.inlines,
            "Viewpoint" | "OrthoViewpoint" => &mut self.found.viewpoints,
            "Shape" => {
                // Shapes are not marks, so only the size limit bounds them.
                self.found.shapes.push(*here);
                return Ok(false);
            }
            // A LoadSensor's children are what it watches, and are not drawn there.
            "LoadSensor" => return Ok(false),
            _ if node_type.component == "Geospatial" => {
                skip("x3d-not-followed", "geographic coordinates are not applied");
                return Ok(!node.is(Role::Viewpoint));
            }
            _ => return Ok(!node.is(Role::Annotation)),
        };
        list.push(*here);
        limits.check(Limit::Marks, list.len() as u64)?;
        Ok(false)
    }

    fn length(&self, node: Bound, name: &str) -> DVec3 {
        DVec3::from(self.graph.array(node, name).unwrap_or_default()) * self.graph.unit
    }

    fn turn(&self, node: Bound, name: &str) -> DAffine3 {
        let [x, y, z, angle] = self.graph.array(node, name).unwrap_or_default();
        DAffine3::from_quat(rotation([x, y, z, angle * self.angle_unit]))
    }

    /// From the coordinates of the node's children to the world's.
    fn transform(&self, &Placement { node, to_world, layer, .. }: &Placement) -> DAffine3 {
        let Some(node_type) = self.graph.scene.get(node.id).builtin() else { return to_world };
        if node_type.name == "Billboard"
            && let Some(cameras) = self.cameras
        {
            let axis = self.graph.array(node, "axisOfRotation").map_or(DVec3::Y, DVec3::from);
            return to_world * cameras.of(layer).billboard(to_world, axis);
        }
        let is_transform = node_type.field("scaleOrientation").is_some();
        if !is_transform {
            return to_world;
        }
        let center = self.length(node, "center");
        let scale_turn = self.turn(node, "scaleOrientation");
        to_world
            * DAffine3::from_translation(self.length(node, "translation") + center)
            * self.turn(node, "rotation")
            * scale_turn
            * DAffine3::from_scale(self.graph.array(node, "scale").map_or(DVec3::ONE, DVec3::from))
            * scale_turn.inverse()
            * DAffine3::from_translation(-center)
    }

    /// The sorted positions of the children that are drawn, unless all are.
    fn chosen(&self, &Placement { node, to_world, layer, .. }: &Placement) -> Option<Vec<usize>> {
        let graph = self.graph;
        let numbers = |name| graph.numbers(node, name);
        let child_count = || graph.nodes(node, "children").count();
        let mut chosen: Vec<usize> = match graph.scene.get(node.id).builtin()?.name {
            "Switch" => numbers("whichChoice").filter(|&n| n >= 0.0).map(|n| n as usize).collect(),
            "LOD" => {
                let distance = self.cameras.map_or(f64::MIN, |cameras| {
                    let viewer = to_world.inverse().transform_point3(cameras.of(layer).position());
                    viewer.distance(self.length(node, "center"))
                });
                let level =
                    numbers("range").take_while(|range| range * graph.unit <= distance).count();
                vec![level.min(child_count().saturating_sub(1))]
            }
            "CADLayer" if graph.scene.is_old_cad_layer(node.id) => {
                let mut flags = scalars::tokens(graph.field(node, "visible")?.scalars());
                (0..child_count())
                    .filter(|_| flags.next().and_then(scalars::boolean) != Some(false))
                    .collect()
            }
            // Layers count from 1. A set that gives no order is taken to show them all.
            "LayerSet" => {
                let order = graph.field(node, "order")?.numbers();
                order.filter_map(|n| (n as usize).checked_sub(1)).collect()
            }
            _ => return None,
        };
        chosen.sort_unstable();
        Some(chosen)
    }
}
