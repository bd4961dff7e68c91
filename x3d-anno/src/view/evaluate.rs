//! Works out which annotations a viewer shows, and lays them out.

use super::content::Loader;
use super::graph::{Bound, Budget, Graph};
use super::layout::{Request, Surroundings, arrange, nearest};
use super::measure::measure;
use super::stage::{Pin, Stage};
use super::viewpoints::Viewpoints;
use super::walk::{Placement, Sought, Walker};
use super::{Evaluation, LeadLine, Resolver, Shown, ViewOptions, pointer};
use crate::findings::Findings;
use crate::geometry::Geometry;
use crate::tree::NodeData;
use crate::{Annotation, Diagnostic, DisplayPolicy, Limit, Point, Rect, Result, Scene};

impl Scene<'_> {
    /// Says which annotations show, and where. Nothing is loaded: icons are the default one, and links stay links.
    pub fn evaluate(&self, options: &ViewOptions) -> Result<Evaluation> {
        evaluate(self, options, Loader::new(None, options.limits))
    }

    /// [`evaluate`](Self::evaluate), with `resolver` to supply the annotations' URLs and the scenes of Inline nodes.
    /// It is asked once for each URL that is needed, and never for one found in something that it supplied.
    pub fn evaluate_with(
        &self,
        options: &ViewOptions,
        resolver: &mut Resolver<'_>,
    ) -> Result<Evaluation> {
        evaluate(self, options, Loader::new(Some(resolver), options.limits))
    }
}

fn evaluate(
    scene: &Scene<'_>,
    options: &ViewOptions,
    mut loader: Loader<'_, '_>,
) -> Result<Evaluation> {
    let budget = Budget::new(scene, options.limits);
    let graph = Graph::new(scene, &budget);
    let viewpoints = Viewpoints::new(&graph)?;
    let chosen = viewpoints.chosen(options)?;
    let stage = Stage::new(&graph, viewpoints.cameras(chosen, options)?, options)?;
    let mut geometry = Geometry::new(&graph);
    let mut labels = Labels {
        stage: &stage,
        shown: Vec::new(),
        pins: Vec::new(),
        requests: Vec::new(),
        findings: Findings::default(),
    };
    let pointers = labels.pointers(&graph, options)?;
    for (target, pointer) in stage.found.targets.iter().zip(pointers) {
        labels.add(&mut geometry, target, pointer, &mut loader, true)?;
    }
    labels.add_inlined(&graph, &mut loader)?;
    let Labels { mut shown, pins, requests, mut findings, .. } = labels;
    stage.warn(&graph, &mut findings);

    // Geometry is parsed only when there is a label to keep clear of it.
    let mut picture = None;
    if !shown.is_empty() {
        picture = geometry.picture(&stage.cameras, options.size, &pins, &mut loader, &mut findings);
    }
    let silhouette = picture.as_ref().map(|picture| picture.silhouette());
    let surroundings = Surroundings { model: silhouette.as_ref(), taken: &[] };
    let arranged = arrange(&requests, &stage.layouts, surroundings);
    arranged.warn(None, &mut findings);
    for (index, (shown, label)) in shown.iter_mut().zip(arranged.labels).enumerate() {
        shown.label = label;
        shown.occluded = picture.as_ref().is_some_and(|picture| picture.occluded[index]);
        if let Some(line) = &mut shown.lead_line {
            line.to = nearest(label, line.from);
        }
    }
    Ok(Evaluation {
        size: options.size,
        viewpoint: chosen.and_then(|chosen| viewpoints.name(chosen)).map(String::from),
        layout: arranged.layout,
        shown,
        outline: picture.map(|picture| picture.outline()).unwrap_or_default(),
        warnings: findings.finish(&scene.source),
    })
}

/// What the pointer has done to one target.
#[derive(Clone, Copy, Default)]
struct Pointer {
    hovered: bool,
    clicked: bool,
}

/// The three lists have one entry for each label.
struct Labels<'t> {
    stage: &'t Stage,
    shown: Vec<Shown>,
    pins: Vec<Pin>,
    requests: Vec<Request>,
    findings: Findings,
}

impl Labels<'_> {
    /// A target's annotations that are enabled and pass the filter.
    fn candidates(
        &self,
        graph: &Graph<'_>,
        target: &Placement,
    ) -> Result<Vec<(Bound, Annotation)>> {
        let mut found = Vec::new();
        for node in graph.nodes(target.node, "annotations").filter(|_| !target.hidden) {
            graph.budget.spend(Budget::NODE)?;
            let node = graph.resolve(node)?;
            let Some(annotation) = graph.fields(node).annotation() else { continue };
            let is_on = annotation.enabled && !graph.is_off(node, "visible");
            if is_on && self.stage.shows_group(&annotation.group_id) {
                found.push((node, annotation));
            }
        }
        Ok(found)
    }

    /// One for each of the stage's targets.
    fn pointers(&self, graph: &Graph<'_>, options: &ViewOptions) -> Result<Vec<Pointer>> {
        let found = &self.stage.found;
        let mut pointers = vec![Pointer::default(); found.targets.len()];
        if let Some(name) = &options.hover {
            for (pointer, hit) in pointers.iter_mut().zip(pointer::hits(graph, found, name)?) {
                pointer.hovered = hit;
            }
        }
        for name in &options.clicks {
            let hits = pointer::hits(graph, found, name)?;
            let mut shows_something = false;
            for (target, _) in found.targets.iter().zip(&hits).filter(|(_, hit)| **hit) {
                shows_something |= self.candidates(graph, target)?.iter().any(|(_, annotation)| {
                    annotation.display_policy == DisplayPolicy::PointerActivate
                });
            }
            // A click that shows nothing replaces nothing.
            if shows_something {
                for (pointer, hit) in pointers.iter_mut().zip(hits) {
                    pointer.clicked = hit;
                }
            }
        }
        Ok(pointers)
    }

    /// `is_own` is false for a target of an inlined scene.
    fn add(
        &mut self,
        geometry: &mut Geometry<'_, '_>,
        target: &Placement,
        pointer: Pointer,
        loader: &mut Loader<'_, '_>,
        is_own: bool,
    ) -> Result<()> {
        let graph = geometry.graph;
        let pin = Pin::of(graph, target);
        if !pin.world.is_finite() {
            let at = graph.scene.get(target.node.id).at().filter(|_| is_own);
            let message = "this target's position is not finite";
            self.findings.add(at, Diagnostic::warning("x3d-not-followed", message));
            return Ok(());
        }
        let view = self.stage.cameras.of(pin.layer);
        let lead_line = lead_line(graph, target, view.anchor(pin.world))?;
        for (node, annotation) in self.candidates(graph, target)? {
            let shows = match annotation.display_policy {
                DisplayPolicy::Always => true,
                DisplayPolicy::WhenVisible => view.sees(pin.world),
                DisplayPolicy::PointerOver => pointer.hovered,
                DisplayPolicy::PointerActivate => pointer.clicked,
                DisplayPolicy::Never => false,
            };
            if !shows {
                continue;
            }
            graph.budget.limits.check(Limit::Marks, self.shown.len() as u64 + 1)?;
            let content = loader.content(&annotation)?;
            let names = [node, target.node].map(|node| graph.name(node));
            let names_len: usize = names.iter().flatten().map(|name| name.len()).sum();
            graph.budget.spend(content.caption().len() + names_len)?;
            let size = measure(geometry, loader, node, &content, self.stage, pin).size;
            self.pins.push(pin);
            self.requests.push(self.stage.request(pin, size, lead_line.is_some()));
            self.shown.push(Shown {
                annotation: names[0].map(String::from),
                target: names[1].map(String::from),
                world: pin.world.into(),
                screen: view.project(pin.world),
                occluded: false,
                label: Rect::default(),
                content,
                group: annotation.group_id,
                policy: annotation.display_policy,
                pickable: self.stage.pickable,
                lead_line,
                marker: graph.nodes(target.node, "marker").next().is_some(),
                nodes: is_own.then_some((node.id, target.node.id)),
            });
        }
        Ok(())
    }

    fn add_inlined(&mut self, graph: &Graph<'_>, loader: &mut Loader<'_, '_>) -> Result<()> {
        if !loader.can_load() {
            return Ok(());
        }
        let stage = self.stage;
        for inline in &stage.found.inlines {
            if inline.hidden || graph.is_off(inline.node, "load") {
                continue;
            }
            let loaded = loader.inlined(graph, inline.node)?;
            let why = match loaded.as_ref().map(|loaded| &loaded.scene) {
                Some(Ok(scene)) => {
                    graph.budget.spend(scene.tree.nodes.len())?;
                    let inner = Graph::new(scene, graph.budget);
                    let sought = Sought::new(scene, NodeData::is_draft);
                    let found = Walker::new(&inner, Some(&stage.cameras), &sought)
                        .run_inside(inline.to_world, inline.layer)?;
                    let mut geometry = Geometry::new(&inner);
                    // The draft forbids recursive loading.
                    let mut no_loader = Loader::new(None, graph.budget.limits);
                    for &target in &found.targets {
                        // The layers of an inlined scene have no effect.
                        let target = Placement { layer: inline.layer, ..target };
                        self.add(
                            &mut geometry,
                            &target,
                            Pointer::default(),
                            &mut no_loader,
                            false,
                        )?;
                    }
                    continue;
                }
                Some(Err(error)) => format!("the inlined scene cannot be read: {error}"),
                None => "the inlined scene cannot be had".into(),
            };
            let at = graph.scene.get(inline.node.id).at();
            self.findings.add(at, Diagnostic::warning("x3d-not-followed", why));
        }
        Ok(())
    }
}

fn lead_line(graph: &Graph<'_>, target: &Placement, from: Point<f64>) -> Result<Option<LeadLine>> {
    let Some(style) = graph.node(target.node, "leadLineStyle")? else { return Ok(None) };
    // A style that is not applied gives the viewer's plain line.
    let number =
        |name| graph.array(style, name).filter(|_| !graph.is_off(style, "applied")).map(|[n]| n);
    let width = number("linewidthScaleFactor").filter(|&width| width > 0.0).unwrap_or(1.0);
    let line_type = number("linetype").map_or(1, |n| n as i32);
    Ok(Some(LeadLine { from, to: from, line_type, width }))
}
