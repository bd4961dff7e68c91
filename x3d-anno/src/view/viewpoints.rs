//! Chooses the camera of each layer.

use std::collections::HashMap;

use glam::DAffine3;

use super::ViewOptions;
use super::camera::{Camera, Projection, View};
use super::graph::{Bound, Graph};
use super::walk::{Found, Placement, Sought, Walker};
use crate::catalog::Role;
use crate::findings::{placed, quoted};
use crate::{Error, NodeId, Rect, Result};

/// How many of a scene's viewpoints an error lists.
const MOST_LISTED: usize = 20;

/// As in a viewer, each layer has a viewpoint and a viewport of its own.
pub(crate) struct Cameras {
    outside_layers: View,
    in_layers: HashMap<NodeId, View>,
}

impl Cameras {
    pub(crate) fn of(&self, layer: Option<NodeId>) -> &View {
        layer.and_then(|layer| self.in_layers.get(&layer)).unwrap_or(&self.outside_layers)
    }
}

/// A scene's viewpoints and layers.
pub(crate) struct Viewpoints<'g, 's> {
    graph: &'g Graph<'s>,
    found: Found,
}

impl<'g, 's> Viewpoints<'g, 's> {
    pub(crate) fn new(graph: &'g Graph<'s>) -> Result<Self> {
        let sought =
            Sought::new(graph.scene, |node| node.is(Role::Viewpoint) || node.is(Role::Layer));
        Ok(Self { graph, found: Walker::new(graph, None, &sought).run()? })
    }

    pub(crate) fn all(&self) -> &[Placement] {
        &self.found.viewpoints
    }

    fn description(&self, viewpoint: &Placement) -> Option<&'s str> {
        self.graph.field(viewpoint.node, "description")?.strings().next()
    }

    pub(crate) fn name(&self, viewpoint: &Placement) -> Option<&'s str> {
        self.graph.name(viewpoint.node).or_else(|| self.description(viewpoint))
    }

    /// The one that `options` asks for; `None` if they bring a camera, or the scene has none.
    pub(crate) fn chosen(&self, options: &ViewOptions) -> Result<Option<&Placement>> {
        if options.camera.is_some() {
            return Ok(None);
        }
        let Some(name) = options.viewpoint.as_deref() else { return Ok(self.all().first()) };
        let by_def = self.all().iter().find(|found| self.graph.name(found.node) == Some(name));
        let found = by_def
            .or_else(|| self.all().iter().find(|found| self.description(found) == Some(name)));
        if found.is_some() {
            return Ok(found);
        }
        let names = self.all().iter().filter_map(|found| self.name(found));
        let known: Vec<_> = names.take(MOST_LISTED).map(quoted).collect();
        let known = if known.is_empty() { "none with a name".into() } else { known.join(", ") };
        let name = quoted(name);
        Err(Error::invalid_argument(format!(
            "no viewpoint is called {name}; the scene has {known}"
        )))
    }

    /// The cameras while `bound` is bound in its layer, and each other layer has its first viewpoint.
    pub(crate) fn cameras(
        &self,
        bound: Option<&Placement>,
        options: &ViewOptions,
    ) -> Result<Cameras> {
        if options.size.contains(&0) {
            return Err(Error::invalid_argument("a view is at least 1 pixel wide and high"));
        }
        let mut by_layer = HashMap::new();
        for viewpoint in bound.into_iter().chain(self.all()) {
            by_layer.entry(viewpoint.layer).or_insert(viewpoint);
        }
        let view_of = |layer, area| match (&options.camera, by_layer.get(&layer)) {
            (None, Some(viewpoint)) => self.view_from(viewpoint, area),
            (camera, _) => View::new(&camera.unwrap_or_default(), DAffine3::IDENTITY, area)
                .ok_or_else(|| {
                    Error::invalid_argument("the camera has no usable place or field of view")
                }),
        };
        let mut in_layers = HashMap::new();
        for Placement { node, .. } in self.found.groups.iter().map(|group| group.place) {
            if self.graph.scene.get(node.id).is(Role::Layer) {
                let area = viewport(self.graph, node, options.size)?;
                in_layers.insert(node.id, view_of(Some(node.id), area)?);
            }
        }
        Ok(Cameras { outside_layers: view_of(None, whole(options.size))?, in_layers })
    }

    pub(crate) fn is_usable(&self, viewpoint: &Placement) -> bool {
        View::new(&self.camera(viewpoint.node), viewpoint.to_world, whole([1, 1])).is_some()
    }

    fn view_from(&self, viewpoint: &Placement, area: Rect<f64>) -> Result<View> {
        let scene = self.graph.scene;
        View::new(&self.camera(viewpoint.node), viewpoint.to_world, area).ok_or_else(|| {
            let message =
                "this viewpoint's field of view is out of range, or it is scaled to nothing";
            placed(Error::malformed(message), &scene.source, scene.get(viewpoint.node.id).at())
        })
    }

    /// Only values that the file gives are in its units, so the defaults are not converted.
    pub(crate) fn camera(&self, node: Bound) -> Camera {
        let graph = self.graph;
        let angle_unit = graph.scene.header.unit("angle");
        let mut camera = Camera::default();
        if let Some(position) = graph.array(node, "position") {
            camera.position = position.map(|n| n * graph.unit);
        }
        if let Some([x, y, z, angle]) = graph.array(node, "orientation") {
            camera.orientation = [x, y, z, angle * angle_unit];
        }
        if graph.scene.get(node.id).is_a("OrthoViewpoint") {
            let given = graph.array(node, "fieldOfView");
            let extent = given.map_or([-1.0, -1.0, 1.0, 1.0], |all| all.map(|n| n * graph.unit));
            camera.projection = Projection::Orthographic { extent };
        } else if let Some([angle]) = graph.array(node, "fieldOfView") {
            camera.projection = Projection::Perspective { field_of_view: angle * angle_unit };
        }
        camera
    }
}

pub(crate) fn whole([width, height]: [u32; 2]) -> Rect<f64> {
    Rect::new(0.0, 0.0, width.into(), height.into())
}

/// The part of the view to which a layer is confined. A viewport of less than a pixel is passed over.
pub(super) fn viewport(graph: &Graph<'_>, layer: Bound, size: [u32; 2]) -> Result<Rect<f64>> {
    let whole = whole(size);
    let Some(node) = graph.node(layer, "viewport")? else { return Ok(whole) };
    let Some(shares) = graph.array(node, "clipBoundary") else { return Ok(whole) };
    let [left, right, bottom, top] = shares.map(|share| share.clamp(0.0, 1.0));
    let area = Rect::new(
        left * whole.right,
        (1.0 - top) * whole.bottom,
        right * whole.right,
        (1.0 - bottom) * whole.bottom,
    );
    Ok(if area.width() >= 1.0 && area.height() >= 1.0 { area } else { whole })
}
