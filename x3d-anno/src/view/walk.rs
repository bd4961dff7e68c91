//! Follows the transformation hierarchy down every path to a target, a viewpoint, a layer or an Inline.

use glam::{DAffine3, DVec3};

use super::camera::{View, rotation};
use super::graph::{Bound, Budget, Graph};
use crate::catalog::Role;
use crate::findings::placed;
use crate::tree::Kind;
use crate::{Limit, NodeId, Result, Statement};

/// The fields whose nodes are drawn as part of the node that has them.
const DRAWN_FIELDS: [&str; 6] =
    ["children", "layers", "skeleton", "skin", "viewpoints", "rootNode"];

/// One path's end.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    pub(crate) node: Bound,
    pub(super) parent: Option<Bound>,
    pub(crate) to_world: DAffine3,
    pub(crate) hidden: bool,
}

#[derive(Default)]
pub(crate) struct Found {
    pub(crate) targets: Vec<Placement>,
    pub(super) viewpoints: Vec<Placement>,
    pub(super) layers: Vec<Placement>,
    pub(super) inlines: Vec<Placement>,
    /// Nodes that were not followed in full, with the code and the reason.
    pub(super) skipped: std::collections::BTreeSet<(NodeId, &'static str, &'static str)>,
}

pub(super) struct Walker<'g, 's> {
    graph: &'g Graph<'s>,
    /// Without a view, billboards do not turn and every LOD shows its first level.
    view: Option<View>,
    /// Lets a forest of `USE`d trees without annotations cost nothing.
    worth_visiting: Vec<bool>,
    path: Vec<Bound>,
    found: Found,
    length_unit: f64,
    angle_unit: f64,
}

impl<'g, 's> Walker<'g, 's> {
    /// `is_sought` says which nodes matter, besides those that an `IS` may fill.
    pub(super) fn new(
        graph: &'g Graph<'s>,
        view: Option<View>,
        is_sought: impl Fn(NodeId) -> bool,
    ) -> Self {
        let scene = graph.scene;
        let mut worth_visiting = scene.leading_to(is_sought);
        let is_linked = |id| {
            scene
                .get(id)
                .extra()
                .links
                .iter()
                .any(|link| DRAWN_FIELDS.contains(&scene.text(link.0)))
                || (scene.get(id).builtin().is_none() && !scene.get(id).extra().links.is_empty())
        };
        if worth_visiting.contains(&true)
            && scene.tree.nodes.iter().any(|node| !node.extra().links.is_empty())
        {
            worth_visiting
                .iter_mut()
                .zip(scene.leading_to(is_linked))
                .for_each(|(worth, linked)| *worth |= linked);
        }
        let (length_unit, angle_unit) = (scene.header.unit("length"), scene.header.unit("angle"));
        Self {
            graph,
            view,
            worth_visiting,
            path: Vec::new(),
            found: Found::default(),
            length_unit,
            angle_unit,
        }
    }

    pub(super) fn run(mut self, to_world: DAffine3) -> Result<Found> {
        for statement in self.graph.scene.statements() {
            if let Statement::Node(id) = *statement {
                self.visit(Placement { node: id.into(), parent: None, to_world, hidden: false })?;
            }
        }
        Ok(self.found)
    }

    fn visit(&mut self, mut here: Placement) -> Result<()> {
        if !self.worth_visiting[here.node.id.index()] {
            return Ok(());
        }
        let graph = self.graph;
        let entered = self.enter(&mut here);
        if !entered.map_err(|error| {
            placed(error, &graph.scene.source, graph.scene.get(here.node.id).at())
        })? {
            return Ok(());
        }
        self.path.push(here.node);
        let (to_world, chosen) = (self.transform(&here), self.chosen(&here));
        for name in DRAWN_FIELDS {
            for (index, node) in graph.nodes(here.node, name).enumerate() {
                let is_chosen =
                    chosen.as_ref().is_none_or(|chosen| chosen.binary_search(&index).is_ok());
                self.visit(Placement {
                    node,
                    parent: Some(here.node),
                    to_world,
                    hidden: here.hidden || !is_chosen,
                })?;
            }
        }
        self.path.pop();
        Ok(())
    }

    /// Records the node if it is sought, and says whether to go on to its children.
    fn enter(&mut self, here: &mut Placement) -> Result<bool> {
        let (graph, limits) = (self.graph, &self.graph.budget.limits);
        graph.budget.spend(Budget::NODE)?;
        limits.check(Limit::Nesting, self.path.len() as u64 + 1)?;
        here.node = graph.resolve(here.node)?;
        here.hidden |= graph.is_off(here.node, "visible");
        let (id, node) = (here.node.id, graph.scene.get(here.node.id));
        let mut skip = |code, why| self.found.skipped.insert((id, code, why));
        if self.path.contains(&here.node) {
            skip("x3d-cycle", "this node is used inside itself; the inner use is left out");
            return Ok(false);
        }
        let Some(node_type) = node.builtin() else {
            if matches!(node.kind, Kind::Instance(_) | Kind::Unknown)
                && node.parts().next().is_some()
            {
                skip(
                    "x3d-not-followed",
                    "what this node does is not known here; it is taken for a plain group",
                );
            }
            return Ok(true);
        };
        let list = match node_type.name {
            "AnnotationTarget" => &mut self.found.targets,
            "AnnotationLayer" => &mut self.found.layers,
            "Inline" => &mut self.found.inlines,
            "Viewpoint" | "OrthoViewpoint" => &mut self.found.viewpoints,
            _ if node_type.component == "Geospatial" => {
                skip("x3d-not-followed", "geographic coordinates are not applied");
                return Ok(!node.is(Role::Viewpoint));
            }
            name => {
                return Ok(
                    !node.is(Role::Annotation) && (node.is(Role::Grouping) || name != "LoadSensor")
                );
            }
        };
        list.push(*here);
        limits.check(Limit::Marks, list.len() as u64).map(|()| false)
    }

    fn length(&self, node: Bound, name: &str) -> DVec3 {
        DVec3::from(self.graph.array(node, name).unwrap_or_default()) * self.length_unit
    }

    fn turn(&self, node: Bound, name: &str) -> DAffine3 {
        let [x, y, z, angle] = self.graph.array(node, name).unwrap_or_default();
        DAffine3::from_quat(rotation([x, y, z, angle * self.angle_unit]))
    }

    /// From the coordinates of the node's children to the world's.
    fn transform(&self, &Placement { node, to_world, .. }: &Placement) -> DAffine3 {
        let Some(node_type) = self.graph.scene.get(node.id).builtin() else { return to_world };
        if let ("Billboard", Some(view)) = (node_type.name, &self.view) {
            let axis = self.graph.array(node, "axisOfRotation").map_or(DVec3::Y, DVec3::from);
            return to_world * view.billboard(to_world, axis);
        }
        if node_type.field("scaleOrientation").is_none() {
            return to_world;
        }
        let (center, scale_turn) =
            (self.length(node, "center"), self.turn(node, "scaleOrientation"));
        to_world
            * DAffine3::from_translation(self.length(node, "translation") + center)
            * self.turn(node, "rotation")
            * scale_turn
            * DAffine3::from_scale(self.graph.array(node, "scale").map_or(DVec3::ONE, DVec3::from))
            * scale_turn.inverse()
            * DAffine3::from_translation(-center)
    }

    /// The sorted positions of the children that are drawn, unless all are.
    fn chosen(&self, &Placement { node, to_world, .. }: &Placement) -> Option<Vec<usize>> {
        let numbers =
            |name| self.graph.field(node, name).into_iter().flat_map(crate::Field::numbers);
        let mut chosen: Vec<usize> = match self.graph.scene.get(node.id).builtin()?.name {
            "Switch" => numbers("whichChoice").filter(|&n| n >= 0.0).map(|n| n as usize).collect(),
            "LOD" => {
                let viewer = self
                    .view
                    .map(|view| to_world.inverse().transform_point3(view.to_world.translation));
                let distance =
                    viewer.map_or(f64::MIN, |viewer| viewer.distance(self.length(node, "center")));
                let level = numbers("range")
                    .take_while(|range| range * self.length_unit <= distance)
                    .count();
                vec![level.min(self.graph.nodes(node, "children").count().saturating_sub(1))]
            }
            // Layers count from 1. A set that gives no order is taken to show them all.
            "LayerSet" => self
                .graph
                .field(node, "order")?
                .numbers()
                .filter_map(|n| (n as usize).checked_sub(1))
                .collect(),
            _ => return None,
        };
        chosen.sort_unstable();
        Some(chosen)
    }
}
