use std::collections::{HashMap, HashSet};

use glam::{DAffine3, DVec3};

use super::camera::View;
use super::content::{Loader, label_size};
use super::graph::{Budget, Graph};
use super::layout::{Request, arrange, nearest};
use super::walk::{Found, Placement, Walker};
use super::*;
use crate::catalog::Role;
use crate::findings::{Findings, placed, quoted};
use crate::{Error, Field, Limit, ParseOptions, Result, Scene};

/// The view, the targets in it, and the settings in force.
pub(crate) struct Stage {
    pub(crate) view: View,
    pub(crate) found: Found,
    pub(crate) layouts: Vec<Layout>,
    groups: HashSet<String>,
    viewpoint: Option<String>,
}

impl Stage {
    pub(crate) fn new(
        graph: &Graph<'_>,
        options: &ViewOptions,
        with_inlines: bool,
    ) -> Result<Self> {
        if options.size.contains(&0) {
            return Err(Error::invalid_argument("a view is at least 1 pixel wide and high"));
        }
        let scene = graph.scene;
        let (view, viewpoint) = choose_view(graph, options)?;
        let is_sought =
            |id| scene.get(id).is_draft() || (with_inlines && scene.get(id).is_a("Inline"));
        let found = Walker::new(graph, Some(view), is_sought).run(DAffine3::IDENTITY)?;
        let active = found.layers.iter().find(|layer| !layer.hidden);
        let layer = active.and_then(|layer| graph.fields(layer.node).layer()).unwrap_or_default();
        let mut layouts = options.layouts.clone();
        if layouts.is_empty() {
            layouts.extend(layer.layout_policy.iter().filter_map(|name| Layout::from_name(name)));
        }
        let mut tried = HashSet::new();
        layouts.retain(|&layout| tried.insert(layout));
        layouts.extend(layouts.is_empty().then_some(Layout::Circular));
        let groups =
            if options.groups.is_empty() { layer.shown_group_ids } else { options.groups.clone() };
        Ok(Self { view, found, layouts, groups: groups.into_iter().collect(), viewpoint })
    }

    pub(crate) fn shows_group(&self, group: &str) -> bool {
        self.groups.is_empty() || self.groups.contains(group)
    }

    /// What to ask of the layout for a label of `size` on the point `world`.
    pub(crate) fn request(&self, world: DVec3, size: [f64; 2]) -> Request {
        Request { anchor: self.view.anchor(world), size }
    }
}

fn choose_view(graph: &Graph<'_>, options: &ViewOptions) -> Result<(View, Option<String>)> {
    let scene = graph.scene;
    let free = |camera| {
        let view = View::new(camera, DAffine3::IDENTITY, options.size);
        view.map(|view| (view, None)).ok_or_else(|| {
            Error::invalid_argument("the camera has no usable place or field of view")
        })
    };
    if let Some(camera) = &options.camera {
        return free(camera);
    }
    let all = Walker::new(graph, None, |id| scene.get(id).is(Role::Viewpoint))
        .run(DAffine3::IDENTITY)?
        .viewpoints;
    let names = |found: &Placement| {
        let description =
            graph.field(found.node, "description").and_then(|field| field.strings().next());
        [graph.name(found.node), description]
    };
    let label = |found: &Placement| names(found).into_iter().flatten().next();
    let chosen = match options.viewpoint.as_deref() {
        None => all.first(),
        Some(name) => {
            let found = [0, 1]
                .into_iter()
                .find_map(|by| all.iter().find(|found| names(found)[by] == Some(name)));
            Some(found.ok_or_else(|| {
                let known: Vec<_> = all.iter().filter_map(label).take(20).map(quoted).collect();
                let known =
                    if known.is_empty() { "none with a name".into() } else { known.join(", ") };
                Error::invalid_argument(format!(
                    "no viewpoint is called {}; the scene has {known}",
                    quoted(name)
                ))
            })?)
        }
    };
    let Some(chosen) = chosen else { return free(&Camera::default()) };
    // Only values that the file gives are in its units.
    let (node, length, angle) =
        (chosen.node, scene.header.unit("length"), scene.header.unit("angle"));
    let mut camera = Camera::default();
    camera.position =
        graph.array(node, "position").map_or(camera.position, |xyz| xyz.map(|n| n * length));
    camera.orientation = graph
        .array(node, "orientation")
        .map_or(camera.orientation, |[x, y, z, turn]| [x, y, z, turn * angle]);
    if scene.get(node.id).is_a("OrthoViewpoint") {
        let extent = graph
            .array(node, "fieldOfView")
            .map_or([-1.0, -1.0, 1.0, 1.0], |all| all.map(|n| n * length));
        camera.projection = Projection::Orthographic { extent };
    } else if let Some([given]) = graph.array(node, "fieldOfView") {
        camera.projection = Projection::Perspective { field_of_view: given * angle };
    }
    let view = View::new(&camera, chosen.to_world, options.size).ok_or_else(|| {
        let error = Error::malformed(
            "this viewpoint's field of view is out of range, or it is scaled to nothing",
        );
        placed(error, &scene.source, scene.get(node.id).at())
    })?;
    Ok((view, label(chosen).map(String::from)))
}

impl Scene<'_> {
    /// Says which annotations show, and where. Nothing is loaded: icons are the default one, and links stay links.
    pub fn evaluate(&self, options: &ViewOptions) -> Result<Evaluation> {
        evaluate(self, options, None)
    }

    /// [`evaluate`](Self::evaluate), with `resolver` to supply the annotations' URLs and the scenes of Inline nodes.
    /// It is asked once for each URL that is needed, and never for one found in something that it supplied.
    pub fn evaluate_with(
        &self,
        options: &ViewOptions,
        resolver: &mut Resolver<'_>,
    ) -> Result<Evaluation> {
        evaluate(self, options, Some(resolver))
    }
}

fn evaluate(
    scene: &Scene<'_>,
    options: &ViewOptions,
    resolver: Option<&mut Resolver<'_>>,
) -> Result<Evaluation> {
    let budget = Budget::new(scene, options.limits);
    let graph = Graph::new(scene, &budget);
    let stage = Stage::new(&graph, options, resolver.is_some())?;
    let targets = &stage.found.targets;
    let mut loader = Loader::new(resolver, options.limits);
    let mut labels = Labels {
        stage: &stage,
        shown: Vec::new(),
        requests: Vec::new(),
        findings: Findings::default(),
    };
    let hovered =
        options.hover.iter().map(|name| pointer::hits(&graph, targets, name)).next().transpose()?;
    let mut clicked = Vec::new();
    for name in &options.clicks {
        // A click that shows nothing replaces nothing.
        let hits = pointer::hits(&graph, targets, name)?;
        for (target, _) in targets.iter().zip(&hits).filter(|(_, hit)| **hit) {
            if labels
                .candidates(&graph, target)?
                .iter()
                .any(|found| found.1.display_policy == DisplayPolicy::PointerActivate)
            {
                clicked = hits.clone();
                break;
            }
        }
    }
    for (index, target) in targets.iter().enumerate() {
        let pointer =
            [hovered.as_ref().is_some_and(|hits| hits[index]), clicked.get(index) == Some(&true)];
        labels.add(&graph, target, pointer, Some(&mut loader))?;
    }
    labels.add_inlined(&graph, &mut loader)?;
    let Labels { mut shown, requests, mut findings, .. } = labels;
    for &(id, code, why) in &stage.found.skipped {
        findings.add(scene.get(id).at(), Diagnostic::warning(code, why));
    }
    for &at in graph.faulty.borrow().iter() {
        findings.add(
            at,
            Diagnostic::warning(
                "x3d-field-type",
                "this value cannot be read; its default was used",
            ),
        );
    }
    let arranged = arrange(&requests, &stage.layouts, [stage.view.width, stage.view.height]);
    arranged.warn(&mut findings);
    for (shown, label) in shown.iter_mut().zip(arranged.labels) {
        shown.label = label;
        shown.lead_line.iter_mut().for_each(|line| line.to = nearest(label, line.from));
    }
    let warnings = findings.finish(&scene.source);
    Ok(Evaluation {
        size: options.size,
        viewpoint: stage.viewpoint,
        layout: arranged.layout,
        shown,
        warnings,
    })
}

struct Labels<'t> {
    stage: &'t Stage,
    shown: Vec<Shown>,
    requests: Vec<Request>,
    findings: Findings,
}

impl Labels<'_> {
    /// A target's annotations that are enabled and pass the filter.
    fn candidates(
        &self,
        graph: &Graph<'_>,
        target: &Placement,
    ) -> Result<Vec<(graph::Bound, crate::Annotation)>> {
        let mut found = Vec::new();
        for node in graph.nodes(target.node, "annotations").filter(|_| !target.hidden) {
            graph.budget.spend(Budget::NODE)?;
            let node = graph.resolve(node)?;
            let annotation =
                graph.fields(node).annotation().filter(|_| !graph.is_off(node, "visible"));
            found.extend(
                annotation
                    .filter(|found| found.enabled && self.stage.shows_group(&found.group_id))
                    .map(|found| (node, found)),
            );
        }
        Ok(found)
    }

    /// `loader` is `None` inside an inlined scene.
    fn add(
        &mut self,
        graph: &Graph<'_>,
        target: &Placement,
        [hovered, clicked]: [bool; 2],
        mut loader: Option<&mut Loader<'_, '_>>,
    ) -> Result<()> {
        let (view, unit, limits) = (&self.stage.view, graph.unit, graph.budget.limits);
        let at = |id| loader.as_ref().and(graph.scene.get(id).at());
        let point = DVec3::from(graph.array(target.node, "referencePoint").unwrap_or_default());
        let world = target.to_world.transform_point3(point * unit);
        if !world.is_finite() {
            self.findings.add(
                at(target.node.id),
                Diagnostic::warning("x3d-not-followed", "this target's position is not finite"),
            );
            return Ok(());
        }
        let screen = view.project(world);
        let lead_line = lead_line(graph, target, view.anchor(world))?;
        for (node, annotation) in self.candidates(graph, target)? {
            let shows = match annotation.display_policy {
                DisplayPolicy::Always => true,
                DisplayPolicy::WhenVisible => view.sees(world),
                DisplayPolicy::PointerOver => hovered,
                DisplayPolicy::PointerActivate => clicked,
                DisplayPolicy::Never => false,
            };
            if !shows {
                continue;
            }
            limits.check(Limit::Marks, self.shown.len() as u64 + 1)?;
            let content = match &mut loader {
                Some(loader) => loader.content(&annotation)?,
                None => Loader::new(None, limits).content(&annotation)?,
            };
            let names = [node, target.node].map(|node| graph.name(node));
            graph.budget.spend(
                content.caption().len()
                    + names.iter().flatten().map(|name| name.len()).sum::<usize>(),
            )?;
            let size = label_size(&annotation, &content, view.pixel_size(world) / unit, view.width);
            self.requests.push(self.stage.request(world, size));
            self.shown.push(Shown {
                annotation: names[0].map(String::from),
                target: names[1].map(String::from),
                world: world.into(),
                screen,
                label: Rect::default(),
                content,
                group: annotation.group_id,
                policy: annotation.display_policy,
                lead_line,
                marker: graph.nodes(target.node, "marker").next().is_some(),
                nodes: loader.is_some().then_some((node.id, target.node.id)),
            });
        }
        Ok(())
    }

    fn add_inlined(&mut self, graph: &Graph<'_>, loader: &mut Loader<'_, '_>) -> Result<()> {
        let options = ParseOptions { limits: graph.budget.limits, ..ParseOptions::default() };
        let mut scenes = HashMap::new();
        for inline in self
            .stage
            .found
            .inlines
            .iter()
            .filter(|found| !found.hidden && !graph.is_off(found.node, "load"))
        {
            let urls: Vec<String> = graph
                .field(inline.node, "url")
                .into_iter()
                .flat_map(Field::strings)
                .map(String::from)
                .collect();
            let loaded = loader.first(&urls, |url, bytes| Some((url.clone(), bytes)))?;
            let parsed = loaded.map(|(url, bytes)| {
                &*scenes
                    .entry(url)
                    .or_insert_with(|| Scene::parse_with(&bytes, &options).map(Scene::into_owned))
            });
            let why = match parsed {
                Some(Ok(scene)) => {
                    graph.budget.spend(scene.tree.nodes.len())?;
                    let inner = Graph::new(scene, graph.budget);
                    let found =
                        Walker::new(&inner, Some(self.stage.view), |id| scene.get(id).is_draft())
                            .run(inline.to_world)?;
                    found
                        .targets
                        .iter()
                        .try_for_each(|target| self.add(&inner, target, [false; 2], None))?;
                    continue;
                }
                Some(Err(error)) => format!("the inlined scene cannot be read: {error}"),
                None => "the inlined scene cannot be had".into(),
            };
            self.findings.add(
                graph.scene.get(inline.node.id).at(),
                Diagnostic::warning("x3d-not-followed", why),
            );
        }
        Ok(())
    }
}

fn lead_line(graph: &Graph<'_>, target: &Placement, from: Point<f64>) -> Result<Option<LeadLine>> {
    let Some(style) = graph.nodes(target.node, "leadLineStyle").last() else { return Ok(None) };
    let style = graph.resolve(style)?;
    // A style that is not applied gives the viewer's plain line.
    let number =
        |name| graph.array(style, name).filter(|_| !graph.is_off(style, "applied")).map(|[n]| n);
    let width = number("linewidthScaleFactor").filter(|&width| width > 0.0).unwrap_or(1.0);
    Ok(Some(LeadLine {
        from,
        to: from,
        line_type: number("linetype").map_or(1, |n| n as i32),
        width,
    }))
}
