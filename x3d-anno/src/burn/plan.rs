//! Lays the labels out for each viewpoint.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;

use super::sites::{self, Label, Paths, Site};
use crate::findings::{Findings, quoted};
use crate::geometry::Geometry;
use crate::view::camera::View;
use crate::view::content::Loader;
use crate::view::graph::Graph;
use crate::view::layout::{Request, Surroundings, Turn, arrange};
use crate::view::stage::{Pin, Stage};
use crate::view::viewpoints::Viewpoints;
use crate::view::walk::Placement;
use crate::{
    Diagnostic, DisplayPolicy, Layout, NodeId, Point, Projection, Rect, Result, ViewOptions,
};

/// Each layout adds nodes for every label, so these bound the size of the file.
const MOST_VIEWS: usize = 16;
const MOST_PLACES: usize = 4000;
/// The standard's `avatarSize`, half of which is where viewers start to draw.
const DEFAULT_AVATAR: f64 = 0.25;
/// How many times the nearest depth that is drawn the labels stand at. view3dscene starts at 1.2 times it.
const BEYOND_NEAR: f64 = 1.3;

/// Where one target's labels go in one view.
pub(super) struct Sheet {
    pub(super) view: View,
    /// How far before the eye they hang, in metres.
    pub(super) depth: f64,
    pub(super) world: DVec3,
    pub(super) sees_target: bool,
    /// The target on the screen, or the nearest point of the view to it.
    pub(super) anchor: Point<f64>,
    /// One for each callout.
    pub(super) places: Vec<Place>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    /// While the target is in view. The label keeps this offset from the anchor as the viewer moves.
    pub(super) attached: Rect<f64>,
    /// While it is not; `None` if the label is then hidden.
    pub(super) docked: Option<Rect<f64>>,
}

pub(super) struct Plan {
    pub(super) labels: BTreeMap<NodeId, Label>,
    pub(super) sites: Vec<Site>,
    /// The view to use when each viewpoint is bound. It is empty if there is one view.
    pub(super) view_of_viewpoint: BTreeMap<NodeId, usize>,
    /// The view in which a viewer starts.
    pub(super) first_view: usize,
    pub(super) pickable: bool,
    /// Those that hold a target.
    pub(super) static_groups: BTreeSet<NodeId>,
}

impl Plan {
    pub(super) fn new(
        graph: &Graph<'_>,
        options: &ViewOptions,
        loader: &mut Loader<'_, '_>,
        findings: &mut Findings,
    ) -> Result<Self> {
        let viewpoints = Viewpoints::new(graph)?;
        let chosen = viewpoints.chosen(options)?;
        let stage = Stage::new(graph, viewpoints.cameras(chosen, options)?, options)?;
        let mut geometry = Geometry::new(graph);
        let labels = sites::labels(&mut geometry, &stage, loader, findings)?;
        let sites = sites::sites(graph, &stage, &labels, findings)?;
        stage.warn(graph, findings);
        for group in &options.groups {
            if !labels.values().any(|label| label.annotation.group_id == *group) {
                let message = format!("no annotation is in the group {}", quoted(group));
                findings.add(None, Diagnostic::warning("x3d-group", message));
            }
        }
        warn_of_inlined_labels(graph, &stage, loader, findings)?;
        let groups = stage.found.groups.iter().map(|group| group.place.node.id);
        let holds_target =
            graph.scene.leading_to(|id| graph.scene.get(id).is_a("AnnotationTarget"));
        let static_groups = groups
            .filter(|&id| graph.scene.get(id).is_a("StaticGroup") && holds_target[id.index()]);
        let mut plan = Self {
            labels,
            sites,
            view_of_viewpoint: BTreeMap::new(),
            first_view: 0,
            pickable: stage.pickable,
            static_groups: static_groups.collect(),
        };
        let near = usual_near(graph);
        let mut lay_out = |plan: &mut Self,
                           stage: &Stage,
                           viewpoint: Option<&Placement>,
                           findings: &mut Findings| {
            let own_near =
                viewpoint.and_then(|viewpoint| graph.array(viewpoint.node, "nearDistance"));
            let near =
                own_near.map(|[near]| near * graph.unit).filter(|&near| near > 0.0).unwrap_or(near);
            let name = viewpoint.and_then(|viewpoint| viewpoints.name(viewpoint));
            let mut view =
                ViewPlanner { stage, geometry: &mut geometry, loader, size: options.size };
            view.lay_out(&mut plan.sites, near * BEYOND_NEAR, name, findings);
        };
        lay_out(&mut plan, &stage, chosen, findings);
        if let Some(chosen) = chosen {
            for viewpoint in plan.share_out_views(&viewpoints, chosen, options, findings) {
                graph.budget.renew();
                let stage =
                    Stage::new(graph, viewpoints.cameras(Some(&viewpoint), options)?, options)?;
                lay_out(&mut plan, &stage, Some(&viewpoint), findings);
            }
        }
        Ok(plan)
    }

    /// Decides which view serves each viewpoint, and gives the viewpoints besides `chosen` that get their own.
    fn share_out_views(
        &mut self,
        viewpoints: &Viewpoints<'_, '_>,
        chosen: &Placement,
        options: &ViewOptions,
        findings: &mut Findings,
    ) -> Vec<Placement> {
        let callout_count: usize = self.sites.iter().map(|site| site.callouts.len()).sum();
        let most = (MOST_PLACES / callout_count.max(1)).clamp(1, MOST_VIEWS);
        let lens = |viewpoint: &Placement| viewpoints.camera(viewpoint.node).projection;
        let is_flat = |lens| matches!(lens, Projection::Orthographic { .. });
        let mut views = vec![(*chosen, lens(chosen))];
        let mut sharing = 0;
        for (index, viewpoint) in viewpoints.all().iter().enumerate() {
            // No route reaches into a prototype, but the first viewpoint needs none.
            let is_routable = !viewpoint.node.is_in_prototype();
            if (index > 0 && !is_routable)
                || self.view_of_viewpoint.contains_key(&viewpoint.node.id)
                || !viewpoints.is_usable(viewpoint)
            {
                continue;
            }
            let own_lens = lens(viewpoint);
            let has_room = views.len() < most;
            // A view sets the labels' size for its lens, and an overlay works for one kind of lens only.
            let same_lens = views.iter().position(|view| view.1 == own_lens);
            let same_kind = views.iter().position(|view| is_flat(view.1) == is_flat(own_lens));
            let shared = if viewpoint.node == chosen.node {
                Some(0)
            } else if has_room {
                same_lens.filter(|_| options.viewpoint.is_some())
            } else {
                sharing += usize::from(same_kind.is_some() && options.viewpoint.is_none());
                same_lens.or(same_kind)
            };
            let view = shared.unwrap_or_else(|| {
                views.push((*viewpoint, own_lens));
                views.len() - 1
            });
            if index == 0 {
                self.first_view = view;
            }
            if is_routable {
                self.view_of_viewpoint.insert(viewpoint.node.id, view);
            }
        }
        if sharing > 0 {
            let message = format!(
                "labels were laid out for {} viewpoints; from the other {sharing} they may overlap or be cut off",
                views.len()
            );
            findings.add(None, Diagnostic::warning("x3d-labels-overlap", message));
        }
        if views.len() == 1 {
            self.view_of_viewpoint.clear();
        }
        views[1..].iter().map(|view| view.0).collect()
    }
}

/// The nearest depth that a viewer draws, in metres, under whichever NavigationInfo puts it farthest.
fn usual_near(graph: &Graph<'_>) -> f64 {
    let infos = graph.scene.nodes().filter(|node| graph.scene.get(node.id).is_a("NavigationInfo"));
    let avatars = infos.map(|info| {
        let given = graph.numbers(info.id.into(), "avatarSize").next().filter(|&size| size > 0.0);
        given.map_or(DEFAULT_AVATAR, |size| size * graph.unit)
    });
    avatars.reduce(f64::max).unwrap_or(DEFAULT_AVATAR) / 2.0
}

fn warn_of_inlined_labels(
    graph: &Graph<'_>,
    stage: &Stage,
    loader: &mut Loader<'_, '_>,
    findings: &mut Findings,
) -> Result<()> {
    let mut checked = BTreeSet::new();
    for inline in stage.found.inlines.iter().filter(|inline| !graph.is_off(inline.node, "load")) {
        if let Some(loaded) = loader.inlined(graph, inline.node)?
            && checked.insert(loaded.url.clone())
            && loaded.scene.as_ref().is_ok_and(|scene| scene.support_level() > 0)
        {
            let message =
                format!("{} has annotations of its own; burn that file too", quoted(&loaded.url));
            findings.add(
                graph.scene.get(inline.node.id).at(),
                Diagnostic::warning("x3d-not-followed", message),
            );
        }
    }
    Ok(())
}

struct ViewPlanner<'v, 'g, 's, 'l, 'r> {
    stage: &'v Stage,
    geometry: &'v mut Geometry<'g, 's>,
    loader: &'v mut Loader<'l, 'r>,
    size: [u32; 2],
}

/// One callout in one view.
struct Entry {
    request: Request,
    place: Place,
    sees_target: bool,
    /// Whether it can show before the viewer moves or the scene changes.
    is_present: bool,
    /// Whether it stays on the screen when its target leaves.
    docks: bool,
}

impl ViewPlanner<'_, '_, '_, '_, '_> {
    /// Adds a sheet to each site. `depth` is in the camera's units.
    fn lay_out(
        &mut self,
        sites: &mut [Site],
        depth: f64,
        name: Option<&str>,
        findings: &mut Findings,
    ) {
        let stage = self.stage;
        let paths = Paths::new(&stage.found);
        let mut entries = Vec::new();
        for (index, site) in sites.iter_mut().enumerate() {
            let path = paths.to(site.id);
            let pin = Pin::of(self.geometry.graph, &path);
            let view = *stage.cameras.of(pin.layer);
            let sees_target = view.sees(pin.world);
            for callout in &site.callouts {
                let has_line = site.target.lead_line_style.is_some();
                let mut request = stage.request(pin, callout.size, has_line);
                if callout.needs_pointer() {
                    request.turn = Some(Turn { queue: callout.policy as u8, target: index });
                }
                let docks = callout.policy != DisplayPolicy::WhenVisible;
                let is_present = !path.hidden && (docks || sees_target);
                entries.push(Entry {
                    request,
                    place: Place::default(),
                    sees_target,
                    is_present,
                    docks,
                });
            }
            let anchor = view.anchor(pin.world);
            let depth = depth * view.unit();
            site.sheets.push(Sheet {
                view,
                depth,
                world: pin.world,
                sees_target,
                anchor,
                places: Vec::new(),
            });
        }
        if !entries.is_empty() {
            self.place(&mut entries, name, findings);
        }
        let mut places = entries.into_iter().map(|entry| entry.place);
        for site in sites {
            if let Some(sheet) = site.sheets.last_mut() {
                sheet.places.extend(places.by_ref().take(site.callouts.len()));
            }
        }
    }

    fn place(&mut self, entries: &mut [Entry], name: Option<&str>, findings: &mut Findings) {
        let stage = self.stage;
        let picture = self.geometry.picture(&stage.cameras, self.size, &[], self.loader, findings);
        let silhouette = picture.map(|picture| picture.silhouette());
        let model = silhouette.as_ref();

        // Labels that are not there yet choose second, so that they push no other from its best place.
        let mut taken = Vec::new();
        for is_present in [true, false] {
            let mut group: Vec<_> =
                entries.iter_mut().filter(|entry| entry.is_present == is_present).collect();
            let requests: Vec<_> = group.iter().map(|entry| entry.request).collect();
            let arranged =
                arrange(&requests, &stage.layouts, Surroundings { model, taken: &taken });
            if is_present {
                arranged.warn(name, findings);
            }
            for (entry, &label) in group.iter_mut().zip(&arranged.labels) {
                entry.place.attached = label;
                // A label whose target is out of view already waits where it was put.
                entry.place.docked = (entry.docks && !entry.sees_target).then_some(label);
            }
            taken = arranged.labels;
        }

        let taken: Vec<_> = entries.iter().filter_map(|entry| entry.place.docked).collect();
        let mut rest: Vec<_> =
            entries.iter_mut().filter(|entry| entry.docks && entry.sees_target).collect();
        let requests: Vec<_> =
            rest.iter().map(|entry| Request { has_line: false, ..entry.request }).collect();
        let docks =
            arrange(&requests, &[Layout::Edges], Surroundings { model: None, taken: &taken });
        for (entry, label) in rest.iter_mut().zip(docks.labels) {
            entry.place.docked = Some(label);
        }
    }
}
