//! The targets and annotations to be burned, with all that does not depend on the viewpoint.

use std::collections::{BTreeMap, HashMap, HashSet};

use glam::{DAffine3, DVec3};

use super::plan::Sheet;
use crate::findings::Findings;
use crate::geometry::Geometry;
use crate::node::field_of_event;
use crate::view::content::Loader;
use crate::view::graph::{Bound, Budget, Graph};
use crate::view::measure::{Measure, measure};
use crate::view::stage::{Pin, Stage};
use crate::view::walk::{Found, Placement};
use crate::{
    Annotation, AnnotationTarget, Content, Diagnostic, DisplayPolicy, Limit, NodeId, Result,
    Statement,
};

pub(super) struct Label {
    pub(super) annotation: Annotation,
    pub(super) content: Content,
    /// Taken at its first target in the first view, so that it has one size everywhere.
    pub(super) measure: Measure,
    /// The width for which its text is wrapped.
    pub(super) view_width: f64,
    /// Whether a route enables and disables it.
    pub(super) is_switched: bool,
}

/// An annotation that can show on one target.
pub(super) struct Callout {
    pub(super) annotation: NodeId,
    pub(super) policy: DisplayPolicy,
    pub(super) size: [f64; 2],
}

impl Callout {
    pub(super) fn needs_pointer(&self) -> bool {
        matches!(self.policy, DisplayPolicy::PointerOver | DisplayPolicy::PointerActivate)
    }
}

/// Where a TouchSensor can go to feel a target's siblings.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SensorPlace {
    /// Among the children of this group, or of the scene.
    Beside(Option<NodeId>),
    /// Nowhere, since no sibling is drawn with the target.
    NoSiblings,
    /// Nowhere, since it would take the pointer from the author's own sensor or link.
    Taken,
}

pub(super) struct Site {
    pub(super) id: NodeId,
    pub(super) target: AnnotationTarget,
    /// From the coordinates of the target's parent, in the first view.
    pub(super) to_world: DAffine3,
    pub(super) callouts: Vec<Callout>,
    pub(super) sensor_place: SensorPlace,
    /// One for each view.
    pub(super) sheets: Vec<Sheet>,
}

/// Each target's first path. One that no path reaches is hidden.
pub(super) struct Paths(HashMap<NodeId, Placement>);

impl Paths {
    pub(super) fn new(found: &Found) -> Self {
        let usable = found.targets.iter().rev().filter(|path| path.to_world.is_finite());
        Self(usable.map(|path| (path.node.id, *path)).collect())
    }

    pub(super) fn to(&self, target: NodeId) -> Placement {
        let unreached = Placement { hidden: true, ..Placement::at_top(target.into()) };
        self.0.get(&target).copied().unwrap_or(unreached)
    }
}

pub(super) fn labels(
    geometry: &mut Geometry<'_, '_>,
    stage: &Stage,
    loader: &mut Loader<'_, '_>,
    findings: &mut Findings,
) -> Result<BTreeMap<NodeId, Label>> {
    let graph = geometry.graph;
    let scene = graph.scene;
    let routes = scene.routes().filter(|route| field_of_event(&route.to_field) == "enabled");
    let switched: HashSet<_> = routes.map(|route| route.to).collect();
    let paths = Paths::new(&stage.found);
    let mut pins = HashMap::new();
    for (id, target) in scene.targets().into_iter().rev() {
        let pin = Pin::of(graph, &paths.to(id));
        pins.extend(target.annotations.into_iter().map(|annotation| (annotation, pin)));
    }
    let mut labels = BTreeMap::new();
    for (id, mut annotation) in scene.annotations() {
        graph.budget.limits.check(Limit::Marks, labels.len() as u64 + 1)?;
        let pin = pins.get(&id).copied().unwrap_or_else(|| {
            let message = "no target refers to this annotation; it is kept, but not shown";
            findings.add(scene.get(id).at(), Diagnostic::warning("x3d-unattached", message));
            Pin { world: DVec3::ZERO, layer: None }
        });
        annotation.enabled &= !graph.is_off(id.into(), "visible");
        let content = loader.content(&annotation)?;
        let label = Label {
            measure: measure(geometry, loader, id.into(), &content, stage, pin),
            view_width: stage.area(pin).width(),
            is_switched: switched.contains(&id),
            annotation,
            content,
        };
        labels.insert(id, label);
    }
    Ok(labels)
}

pub(super) fn sites(
    graph: &Graph<'_>,
    stage: &Stage,
    labels: &BTreeMap<NodeId, Label>,
    findings: &mut Findings,
) -> Result<Vec<Site>> {
    let scene = graph.scene;
    let mut warn = |id: NodeId, code, message: &str| {
        findings.add(scene.get(id).at(), Diagnostic::warning(code, message));
    };
    let mut reached = HashSet::new();
    for path in stage.found.targets.iter().filter(|path| !reached.insert(path.node.id)) {
        let message =
            "a prototype draws this target several times, and its labels can follow only one";
        warn(path.node.id, "x3d-not-followed", message);
    }
    let paths = Paths::new(&stage.found);
    let sensors = AuthorsSensors::new(graph, &stage.found);
    let mut sites = Vec::new();
    let mut callout_count = 0;
    for (id, target) in scene.targets() {
        let mut callouts = Vec::new();
        for &annotation in &target.annotations {
            let Some(label) = labels.get(&annotation) else {
                warn(
                    annotation,
                    "x3d-ignored",
                    "this is not an annotation that can be burned, and was left out",
                );
                continue;
            };
            callout_count += 1;
            graph.budget.spend(Budget::NODE)?;
            graph.budget.limits.check(Limit::Marks, callout_count)?;
            let policy = label.annotation.display_policy;
            let can_be_on = label.annotation.enabled || label.is_switched;
            if can_be_on
                && policy != DisplayPolicy::Never
                && stage.shows_group(&label.annotation.group_id)
            {
                callouts.push(Callout { annotation, policy, size: label.measure.size });
            }
        }
        let path = paths.to(id);
        let sensor_place = sensors.place_for(&path);
        if sensor_place == SensorPlace::Taken && callouts.iter().any(Callout::needs_pointer) {
            let message = "the scene's own link or sensor has this part, so its label answers the pointer only on its ring";
            warn(id, "x3d-pointer-ring", message);
        }
        sites.push(Site {
            id,
            target,
            to_world: path.to_world,
            callouts,
            sensor_place,
            sheets: Vec::new(),
        });
    }
    Ok(sites)
}

/// A viewer gives the pointer only to the lowest sensors above a shape, so one of ours must not go below the author's.
struct AuthorsSensors<'a, 's> {
    graph: &'a Graph<'s>,
    found: &'a Found,
    top_nodes: HashSet<NodeId>,
    at_top: bool,
    /// For each group, whether one of its children is a sensor.
    among_children: Vec<bool>,
}

impl<'a, 's> AuthorsSensors<'a, 's> {
    fn new(graph: &'a Graph<'s>, found: &'a Found) -> Self {
        let scene = graph.scene;
        let is_sensor =
            |id| scene.acts_as(id).is_some_and(|found| found.component == "PointingDeviceSensor");
        let has_sensor =
            |group: Bound| graph.nodes(group, "children").any(|child| is_sensor(child.id));
        let top_nodes: HashSet<_> = scene.statements().iter().filter_map(Statement::node).collect();
        let at_top = top_nodes.iter().any(|&id| is_sensor(id));
        let among_children =
            found.groups.iter().map(|group| has_sensor(group.place.node)).collect();
        Self { graph, found, top_nodes, at_top, among_children }
    }

    fn place_for(&self, target: &Placement) -> SensorPlace {
        let scene = self.graph.scene;
        let Some(parent) = target.parent else {
            let is_at_top = self.top_nodes.contains(&target.node.id);
            return if is_at_top { SensorPlace::Beside(None) } else { SensorPlace::NoSiblings };
        };
        let node_of = |index: usize| self.found.groups[index].place.node;
        let group = node_of(parent);
        if scene.counts_children(group.id) {
            return SensorPlace::NoSiblings;
        }
        // Sensors that are siblings all get the pointer, and they mask whatever is above them already.
        let is_shared = self.among_children[parent];
        let mut above = self.found.ancestors(target);
        let would_mask = self.at_top
            || above.any(|index| {
                self.among_children[index] || scene.get(node_of(index).id).is_a("Anchor")
            });
        // A prototype's body serves all its instances, so nothing can be added to it for one.
        if group.is_in_prototype() || (would_mask && !is_shared) {
            SensorPlace::Taken
        } else {
            SensorPlace::Beside(Some(group.id))
        }
    }
}
