//! Replaces the Annotation component's nodes by standard ones.

mod expand;
mod parts;
mod stretch;

use std::collections::{HashMap, HashSet};

use glam::{DAffine3, DQuat, DVec3};

use self::parts::Parts;
use crate::catalog::Role;
use crate::findings::{Findings, quoted};
use crate::node::field_of_event;
use crate::view::Stage;
use crate::view::content::{Loader, label_size};
use crate::view::graph::{Budget, Graph};
use crate::view::layout::{Request, arrange, nearest};
use crate::{
    Annotation, AnnotationKind, Diagnostic, DisplayPolicy, Limit, NodeId, Point, Rect, Resolver,
    Result, Scene, Statement, Value, ViewOptions,
};

/// The part of the view kept clear at each edge, since viewers differ a little in how they turn a Billboard.
const MARGIN: f64 = 0.04;
/// How far a label stands in front of its target, in pixels, so that the target's own surface does not hide it.
const LIFT: f64 = 80.0;

impl Scene<'_> {
    /// Replaces the annotation nodes by standard ones that today's viewers show, and says what did not carry over.
    ///
    /// Labels are sized and placed for the view in `options`, whose pointer is ignored: sensors and routes do that
    /// work. On failure the scene is as it was.
    pub fn burn(&mut self, options: &ViewOptions) -> Result<Vec<Diagnostic>> {
        self.burn_from(options, Loader::new(None, options.limits))
    }

    /// [`burn`](Self::burn), with the texts and icons that `resolver` supplies built into the scene.
    pub fn burn_with(
        &mut self,
        options: &ViewOptions,
        resolver: &mut Resolver<'_>,
    ) -> Result<Vec<Diagnostic>> {
        self.burn_from(options, Loader::new(Some(resolver), options.limits))
    }

    fn burn_from(
        &mut self,
        options: &ViewOptions,
        mut loader: Loader<'_, '_>,
    ) -> Result<Vec<Diagnostic>> {
        if self.support_level() == 0 {
            self.settle_component();
            return Ok(Vec::new());
        }
        let saved = (self.header.clone(), self.tree.clone(), self.encoding);
        burn(self, options, &mut loader)
            .inspect_err(|_| (self.header, self.tree, self.encoding) = saved)
    }
}

/// An annotation, made into a Switch that is on while it is enabled.
struct Label {
    annotation: Annotation,
    content: crate::Content,
    switch: NodeId,
}

/// Where a target is on its first path.
struct Site {
    target: NodeId,
    to_world: DAffine3,
    world: DVec3,
}

fn burn(
    scene: &mut Scene<'_>,
    options: &ViewOptions,
    loader: &mut Loader<'_, '_>,
) -> Result<Vec<Diagnostic>> {
    let budget = Budget::new(scene, options.limits);
    let mut undrawn = expand::expand_instances(scene, &budget)?;
    let mut parts = Parts { scene, logic: Vec::new(), routes: Vec::new(), icons: HashMap::new() };
    // Added before the routes that name its nodes.
    let store =
        parts.scene.create("Switch", &[("children", std::mem::take(&mut undrawn).into())])?;
    let after_nodes =
        parts.scene.statements().iter().rposition(|statement| statement.node().is_some());
    parts
        .scene
        .tree
        .statements
        .insert(after_nodes.map_or(0, |index| index + 1), Statement::Node(store));
    let stage = Stage::new(&Graph::new(parts.scene, &budget), options, false)?;
    let before = parts.scene.reachable();

    let (mut labels, mut findings) = (HashMap::new(), Findings::default());
    for (id, mut annotation) in parts.scene.annotations() {
        options.limits.check(Limit::Marks, labels.len() as u64 + 1)?;
        let content = loader.content(&annotation)?;
        // Icons and links keep what was not loaded, for the viewer to try.
        let kept = match content {
            crate::Content::Text { .. } => 0,
            crate::Content::Link { .. } => 1,
            _ => usize::MAX,
        };
        if let Some(url) = annotation.url.get(kept)
            && !annotation.url.iter().any(|url| loader.has_loaded(url))
        {
            let message = format!("{} was not loaded, and is left out of the label", quoted(url));
            findings
                .add(parts.scene.get(id).at(), Diagnostic::warning("x3d-not-followed", message));
        }
        let shape = parts.label(&annotation, &content, stage.view.width)?;
        annotation.enabled &=
            parts.scene.node(id).and_then(|node| node.field("visible")?.boolean()) != Some(false);
        let switch = parts.switch(shape, annotation.enabled)?;
        parts.scene.get_mut(switch).def = parts.scene.get(id).def;
        annotation
            .metadata
            .map(|metadata| parts.scene.append(switch, "metadata", metadata))
            .transpose()?;
        labels.insert(id, Label { annotation, content, switch });
    }
    let mut burner = Burner {
        parts,
        stage,
        labels,
        placed: HashSet::new(),
        sensors: HashMap::new(),
        hide_all: None,
    };
    burner.redirect_routes(&budget, &before, &mut findings)?;
    burner.targets(&budget, &mut findings)?;
    burner.add_sensors(&before)?;

    let Burner { mut parts, labels, placed, .. } = burner;
    for id in before.iter().filter(|id| labels.contains_key(id) && !placed.contains(id)) {
        let message = "no target refers to this annotation; it is kept, but not shown";
        findings.add(parts.scene.get(*id).at(), Diagnostic::warning("x3d-unattached", message));
        parts.scene.append(store, "children", labels[id].switch)?;
    }
    if parts.scene.get(store).parts().next().is_some() {
        parts.scene.header.require("Grouping", 2);
    } else {
        parts.scene.tree.statements.retain(|statement| *statement != Statement::Node(store));
    }
    let tail = std::mem::take(&mut parts.logic).into_iter().map(Statement::Node);
    let statements = &mut parts.scene.tree.statements;
    // Routes that now end at a relay must come after it.
    let (old_routes, others): (Vec<_>, Vec<_>) = std::mem::take(statements)
        .into_iter()
        .partition(|statement| matches!(statement, Statement::Route(_)));
    statements.extend(others.into_iter().chain(tail).chain(old_routes).chain(parts.routes));
    let scene = parts.scene;
    let is_spent_set = |id| {
        scene.get(id).is_a("LayerSet")
            && scene.get(id).parts().next().is_some()
            && scene.get(id).parts().all(|layer| scene.get(layer).is_draft())
    };
    let spent_sets: HashSet<_> = before.iter().copied().filter(|&id| is_spent_set(id)).collect();
    scene.remove_where(|id, node| node.is_draft() || spent_sets.contains(&id));
    Ok(findings.finish(&scene.source))
}

struct Burner<'p, 'a> {
    parts: Parts<'p, 'a>,
    stage: Stage,
    labels: HashMap<NodeId, Label>,
    /// The annotations that some target has.
    placed: HashSet<NodeId>,
    /// The TouchSensor of each target that needs one.
    sensors: HashMap<NodeId, NodeId>,
    /// The trigger that puts out every POINTER_ACTIVATE label.
    hide_all: Option<NodeId>,
}

/// Six digits are more than a viewer's single precision can use.
fn rounded(number: f64) -> f64 {
    format!("{number:.5e}").parse().ok().filter(|n: &f64| n.is_finite()).unwrap_or(1.0) + 0.0
}

impl Burner<'_, '_> {
    /// Keeps the routes that move a target or enable an annotation.
    fn redirect_routes(
        &mut self,
        budget: &Budget,
        nodes: &[NodeId],
        findings: &mut Findings,
    ) -> Result<()> {
        let scene = &*self.parts.scene;
        let drafts: HashSet<_> =
            nodes.iter().copied().filter(|&id| scene.get(id).is_draft()).collect();
        let all = scene
            .statements()
            .iter()
            .chain(nodes.iter().flat_map(|&id| &scene.get(id).extra().statements));
        let enabled = all.filter_map(|statement| match statement {
            Statement::Route(route) if field_of_event(&route.to_field) == "enabled" => {
                Some(route.to)
            }
            _ => None,
        });
        let enabled: std::collections::BTreeSet<_> = enabled.collect();
        let moved = drafts.iter().filter(|&&id| scene.get(id).is(Role::Target));
        let mut connections: HashMap<_, _> = moved
            .map(|&id| ((id, "referencePoint".into()), vec![(id, "translation".into())]))
            .collect();
        for id in enabled {
            if let Some(label) = self.labels.get(&id) {
                connections.insert(
                    (id, "enabled".into()),
                    vec![(self.parts.gate(label.switch)?, "set_boolean".into())],
                );
            }
        }
        let dropped = expand::redirect(self.parts.scene, budget, nodes, &drafts, &connections)?;
        if dropped > 0 {
            let message = format!(
                "{dropped} of the routes to or from annotation nodes have no counterpart, and were left out"
            );
            findings.add(None, Diagnostic::warning("x3d-route-dropped", message));
        }
        Ok(())
    }

    fn targets(&mut self, budget: &Budget, findings: &mut Findings) -> Result<()> {
        let (scene, view) = (&*self.parts.scene, self.stage.view);
        let unit = scene.header.unit("length");
        let paths: HashMap<_, _> = self
            .stage
            .found
            .targets
            .iter()
            .rev()
            .map(|found| (found.node.id, found.to_world))
            .collect();
        let (mut sites, mut requests) = (Vec::new(), Vec::new());
        for (id, mut target) in scene.targets() {
            let to_world = paths.get(&id).copied().filter(DAffine3::is_finite).unwrap_or_default();
            let world = to_world.transform_point3(DVec3::from(target.reference_point) * unit);
            for other in target.annotations.extract_if(.., |id| !self.labels.contains_key(id)) {
                let message = "this is not an annotation that can be burned, and was left out";
                findings.add(scene.get(other).at(), Diagnostic::warning("x3d-ignored", message));
            }
            for label in target.annotations.iter().map(|id| &self.labels[id]) {
                budget.spend(Budget::NODE + label.content.caption().len())?;
                budget.limits.check(Limit::Marks, requests.len() as u64 + 1)?;
                let size = label_size(
                    &label.annotation,
                    &label.content,
                    view.pixel_size(world) / unit,
                    view.width,
                );
                requests.push(self.stage.request(world, size));
            }
            sites.push((Site { target: id, to_world, world }, target));
        }
        let [left, top] = [view.width * MARGIN, view.height * MARGIN];
        let inset = |&Request { anchor, size }: &Request| Request {
            anchor: Point::new(anchor.x - left, anchor.y - top),
            size,
        };
        let inner: Vec<_> = requests.iter().map(inset).collect();
        let arranged = arrange(
            &inner,
            &self.stage.layouts,
            [view.width - 2.0 * left, view.height - 2.0 * top],
        );
        arranged.warn(findings);
        let boxes = arranged
            .labels
            .into_iter()
            .map(|b| Rect::new(b.left + left, b.top + top, b.right + left, b.bottom + top));
        let mut boxes = boxes.zip(requests);
        for (site, target) in sites {
            let mut children = Vec::new();
            let pixel = view.pixel_size(site.world) / unit * view.foreshortening(LIFT);
            for (&id, (label, request)) in target.annotations.iter().zip(&mut boxes) {
                let Point { x, y } = request.anchor;
                let flat =
                    Rect::new(label.left - x, y - label.bottom, label.right - x, y - label.top);
                let offset =
                    view.on_billboard(site.world, label, pixel * unit, LIFT).unwrap_or(flat);
                let fit = (offset.width() / request.size[0])
                    .min(offset.height() / request.size[1])
                    .min(1.0);
                let (Point { x, y }, [across, up]) =
                    (offset.center(), request.size.map(|side| side * fit / 2.0));
                let offset = Rect::new(x - across, y - up, x + across, y + up);
                let callout = self.callout(id, (offset, fit), pixel, target.lead_line_style)?;
                children.push(self.apply_policy(&site, id, callout)?);
            }
            self.replace_target(&site, &target, children, pixel)?;
        }
        Ok(())
    }

    /// A label at `offset` from the origin, in pixels with y upward and shrunk by `fit`, and its lead line.
    fn callout(
        &mut self,
        id: NodeId,
        (offset, fit): (Rect<f64>, f64),
        pixel: f64,
        style: Option<NodeId>,
    ) -> Result<NodeId> {
        let (label, parts) = (&self.labels[&id], &mut self.parts);
        self.placed.insert(id);
        let (center, end) = (offset.center(), nearest(offset, Point::default()));
        // A group's children are in the scene's units already.
        let is_model = matches!(label.annotation.kind, AnnotationKind::Group(_));
        let scale = rounded(if is_model { fit / pixel } else { fit });
        let fields = [
            ("translation", [center.x, center.y, LIFT].map(rounded).into()),
            ("scale", [scale; 3].into()),
            ("children", label.switch.into()),
        ];
        let mut children = vec![parts.node("Transform", &fields)?];
        if let Some(style) = style {
            let line = parts.lead_line([end.x, end.y, LIFT].map(rounded), style)?;
            let switch = parts.switch(line, label.annotation.enabled)?;
            if label.annotation.def.is_some() {
                // The line goes out with its label, which only a named annotation's routes can disable.
                parts.route((label.switch, "whichChoice"), (switch, "whichChoice"));
            }
            children.push(switch);
        }
        parts.node("Group", &[("children", children.into())])
    }

    fn apply_policy(
        &mut self,
        &Site { target, world, .. }: &Site,
        id: NodeId,
        callout: NodeId,
    ) -> Result<NodeId> {
        let (annotation, parts) = (&self.labels[&id].annotation, &mut self.parts);
        let policy = if self.stage.shows_group(&annotation.group_id) {
            annotation.display_policy
        } else {
            DisplayPolicy::Never
        };
        if policy == DisplayPolicy::Always {
            return Ok(callout);
        }
        // A VisibilitySensor is silent until it is first seen, so its label starts as the chosen view has it.
        let switch = parts
            .switch(callout, policy == DisplayPolicy::WhenVisible && self.stage.view.sees(world))?;
        if policy == DisplayPolicy::Never {
            return Ok(switch);
        }
        if policy == DisplayPolicy::WhenVisible {
            let (sensor, gate) = (
                parts.node("VisibilitySensor", &[("size", [1.0; 3].into())])?,
                parts.gate(switch)?,
            );
            parts.route((sensor, "isActive"), (gate, "set_boolean"));
            return parts.node("Group", &[("children", vec![sensor, switch].into())]);
        }
        let sensor = match self.sensors.get(&target) {
            Some(&sensor) => sensor,
            None => *self.sensors.entry(target).or_insert(parts.node("TouchSensor", &[])?),
        };
        if policy == DisplayPolicy::PointerOver {
            let gate = parts.gate(switch)?;
            parts.route((sensor, "isOver"), (gate, "set_boolean"));
        } else if annotation.enabled || annotation.def.is_some() {
            // Pressing puts out all such labels, and releasing shows this one, so the two never race.
            let hide_all = match self.hide_all {
                Some(trigger) => trigger,
                None => *self
                    .hide_all
                    .insert(parts.relay("IntegerTrigger", &[("integerKey", (-1).into())])?),
            };
            let (pressed, released) =
                (parts.relay("BooleanFilter", &[])?, parts.relay("BooleanTrigger", &[])?);
            let show = parts.trigger((released, "triggerTrue"), 0)?;
            parts.route((sensor, "isActive"), (pressed, "set_boolean"));
            parts.route((pressed, "inputTrue"), (hide_all, "set_boolean"));
            parts.route((hide_all, "triggerValue"), (switch, "whichChoice"));
            parts.route((sensor, "touchTime"), (released, "set_triggerTime"));
            parts.route((show, "triggerValue"), (switch, "whichChoice"));
        }
        Ok(switch)
    }

    /// The Transform takes over the target's id, and with it every `USE` and the `DEF` name.
    fn replace_target(
        &mut self,
        site: &Site,
        target: &crate::AnnotationTarget,
        callouts: Vec<NodeId>,
        pixel: f64,
    ) -> Result<()> {
        let parts = &mut self.parts;
        let billboard = parts.node(
            "Billboard",
            &[("axisOfRotation", [0.0; 3].into()), ("children", callouts.into())],
        )?;
        let (scale, turn) = stretch::undo(site.to_world.matrix3);
        let mut fields = vec![("scale", (scale * pixel).to_array().map(rounded).into())];
        if turn != DQuat::IDENTITY {
            let (DVec3 { x, y, z }, angle) = turn.to_axis_angle();
            let angle = angle / parts.scene.header.unit("angle");
            fields.push(("scaleOrientation", Value::Numbers([x, y, z, angle].map(rounded).into())));
        }
        fields.push(("children", billboard.into()));
        let scaled = parts.node("Transform", &fields)?;
        let children: Vec<_> = target.marker.into_iter().chain([scaled]).collect();
        let transform = parts.node(
            "Transform",
            &[("translation", target.reference_point.into()), ("children", children.into())],
        )?;
        let new = parts.scene.get(transform).clone();
        let kept: Vec<_> = ["metadata", "visible"]
            .into_iter()
            .filter_map(|name| parts.scene.take_field(site.target, name))
            .collect();
        let node = parts.scene.get_mut(site.target);
        (node.kind, node.fields) = (new.kind, new.fields.into_iter().chain(kept).collect());
        Ok(())
    }

    /// A sensor feels its siblings, as a target does, so it goes beside the target wherever that shifts no choice.
    fn add_sensors(&mut self, nodes: &[NodeId]) -> Result<()> {
        let scene = &mut *self.parts.scene;
        let mut inside: HashSet<_> = self.sensors.keys().copied().collect();
        let at_top: Vec<_> = scene.statements().iter().filter_map(Statement::node).collect();
        let groups = nodes
            .iter()
            .filter(|&&id| scene.get(id).builtin().is_some() && !scene.counts_children(id));
        let in_groups = groups
            .filter_map(|&id| Some((Some(id), scene.field(id, "children")?.nodes().to_vec())));
        for (parent, children) in in_groups.chain([(None, at_top)]).collect::<Vec<_>>() {
            for (child, &sensor) in
                children.iter().filter_map(|child| self.sensors.get_key_value(child))
            {
                scene.add_child(parent, sensor)?;
                inside.remove(child);
            }
        }
        inside
            .into_iter()
            .try_for_each(|target| scene.append(target, "children", self.sensors[&target]))
    }
}
