//! One view of a scene: its cameras, the targets in it, and the settings in force.

use std::collections::HashSet;

use glam::DVec3;

use super::ViewOptions;
use super::graph::Graph;
use super::layout::Request;
use super::viewpoints::{Cameras, viewport, whole};
use super::walk::{Found, Placement, Sought, Walker};
use crate::findings::Findings;
use crate::{Diagnostic, Layout, NodeId, Rect, Result};

/// A target's reference point in the world.
#[derive(Clone, Copy)]
pub(crate) struct Pin {
    pub(crate) world: DVec3,
    pub(crate) layer: Option<NodeId>,
}

impl Pin {
    pub(crate) fn of(graph: &Graph<'_>, target: &Placement) -> Self {
        let point = DVec3::from(graph.array(target.node, "referencePoint").unwrap_or_default());
        Self { world: target.to_world.transform_point3(point * graph.unit), layer: target.layer }
    }
}

pub(crate) struct Stage {
    pub(crate) cameras: Cameras,
    pub(crate) found: Found,
    pub(crate) layouts: Vec<Layout>,
    /// Whether labels answer the pointer.
    pub(crate) pickable: bool,
    /// The AnnotationLayer's viewport.
    label_area: Rect<f64>,
    groups: HashSet<String>,
}

impl Stage {
    pub(crate) fn new(graph: &Graph<'_>, cameras: Cameras, options: &ViewOptions) -> Result<Self> {
        let sought = Sought::new(graph.scene, |node| node.is_draft() || node.is_a("Inline"));
        let found = Walker::new(graph, Some(&cameras), &sought).run()?;
        let active = found.annotation_layers.iter().find(|layer| !layer.hidden);
        let layer = active.and_then(|layer| graph.fields(layer.node).layer()).unwrap_or_default();
        let label_area = match active {
            Some(layer) => viewport(graph, layer.node, options.size)?,
            None => whole(options.size),
        };
        let mut layouts = options.layouts.clone();
        if layouts.is_empty() {
            layouts.extend(layer.layout_policy.iter().filter_map(|name| Layout::from_name(name)));
        }
        if layouts.is_empty() {
            layouts.push(Layout::Circular);
        }
        let mut tried = HashSet::new();
        layouts.retain(|&layout| tried.insert(layout));
        let groups =
            if options.groups.is_empty() { layer.shown_group_ids } else { options.groups.clone() };
        let groups = groups.into_iter().collect();
        Ok(Self { cameras, found, layouts, pickable: layer.pickable, label_area, groups })
    }

    pub(crate) fn shows_group(&self, group: &str) -> bool {
        self.groups.is_empty() || self.groups.contains(group)
    }

    /// Where a target's labels may lie: in its layer's viewport and in the AnnotationLayer's, if those meet.
    pub(crate) fn area(&self, pin: Pin) -> Rect<f64> {
        let own = self.cameras.of(pin.layer).area;
        let shared = Rect::new(
            own.left.max(self.label_area.left),
            own.top.max(self.label_area.top),
            own.right.min(self.label_area.right),
            own.bottom.min(self.label_area.bottom),
        );
        if shared.width() >= 1.0 && shared.height() >= 1.0 { shared } else { own }
    }

    /// What to ask of the layout for a label of `size`.
    pub(crate) fn request(&self, pin: Pin, size: [f64; 2], has_line: bool) -> Request {
        let anchor = self.cameras.of(pin.layer).anchor(pin.world);
        Request { anchor, size, area: self.area(pin), has_line, turn: None }
    }

    /// Says which nodes were not followed, and which values could not be read.
    pub(crate) fn warn(&self, graph: &Graph<'_>, findings: &mut Findings) {
        for &(id, code, why) in &self.found.skipped {
            findings.add(graph.scene.get(id).at(), Diagnostic::warning(code, why));
        }
        for &at in graph.faulty.borrow().iter() {
            let message = "this value cannot be read; its default was used";
            findings.add(at, Diagnostic::warning("x3d-field-type", message));
        }
    }
}
