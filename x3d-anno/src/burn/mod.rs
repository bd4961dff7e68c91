//! Replaces the Annotation component's nodes by standard ones.
//!
//! First the scene is made plain, so that each target is one node in one place ([`expand`], [`unshare`]). Then
//! [`plan`] lays the labels out for each viewpoint, and changes nothing. Last the nodes are built: the [`cards`],
//! the sensors and routes of each [`policy`], and for each target an [`overlay`] that holds its cards before the eye.

mod cards;
mod embed;
mod expand;
mod overlay;
mod parts;
mod plan;
mod policy;
mod sites;
mod stretch;
mod unshare;

use std::collections::{BTreeMap, HashMap, HashSet};

use self::overlay::Overlays;
use self::parts::Parts;
use self::plan::Plan;
use self::policy::Policies;
use crate::catalog::{self, Role};
use crate::findings::Findings;
use crate::tree::Kind;
use crate::view::content::Loader;
use crate::view::graph::{Budget, Graph};
use crate::{Diagnostic, NodeId, Resolver, Result, Scene, Statement, ViewOptions};

impl Scene<'_> {
    /// Replaces the annotation nodes by standard ones that today's viewers show, and says what did not carry over.
    ///
    /// Labels are drawn in front of the model, square to the screen and at one size. They are laid out for each of
    /// the scene's viewpoints or, if `options` name a viewpoint or give a camera, for that alone. The pointer in
    /// `options` is ignored: sensors and routes do that work. On failure the scene is as it was.
    pub fn burn(&mut self, options: &ViewOptions) -> Result<Vec<Diagnostic>> {
        self.burn_from(options, Loader::new(None, options.limits))
    }

    /// [`burn`](Self::burn), with the texts, icons and models that `resolver` supplies built into the scene.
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
        self.all_or_nothing(|scene| burn(scene, options, &mut loader))
    }
}

fn burn(
    scene: &mut Scene<'_>,
    options: &ViewOptions,
    loader: &mut Loader<'_, '_>,
) -> Result<Vec<Diagnostic>> {
    let budget = Budget::new(scene, options.limits);
    let mut findings = Findings::default();
    let undrawn = expand::expand_instances(scene, &budget, &mut findings)?;
    let store = add_store(scene, undrawn)?;
    unshare::give_each_path_its_own_target(scene, &budget)?;
    let plan = Plan::new(&Graph::new(scene, &budget), options, loader, &mut findings)?;

    budget.renew();
    let old_nodes = scene.reachable();
    let mut parts = Parts::new(scene);
    let cards = cards::build(&mut parts, &plan, loader, &mut findings)?;
    keep_routes(&mut parts, &plan, &cards, &old_nodes, &budget, &mut findings)?;
    let overlays = Overlays::new(&mut parts, &plan)?;
    let mut policies = Policies::default();
    let mut shown = HashSet::new();
    for site in &plan.sites {
        let node_count = parts.scene.tree.nodes.len();
        let switched = policies.apply(&mut parts, &plan, site, &cards)?;
        let overlay = overlays.build(&mut parts, site, &switched)?;
        replace_target(&mut parts, site, overlay)?;
        budget.spend((parts.scene.tree.nodes.len() - node_count) * Budget::NODE)?;
        shown.extend(site.callouts.iter().map(|callout| callout.annotation));
    }
    for (_, &card) in cards.iter().filter(|(id, _)| !shown.contains(*id)) {
        parts.scene.append(store, "children", card)?;
    }
    parts.finish();
    tidy(scene, &plan, store, &old_nodes);
    Ok(findings.finish(&scene.source))
}

/// A Switch that is off, for what stays in the file and is not drawn. It goes before the routes that name its nodes.
fn add_store(scene: &mut Scene<'_>, nodes: Vec<NodeId>) -> Result<NodeId> {
    let store = scene.create("Switch", &[("children", nodes.into())])?;
    let last_node = scene.statements().iter().rposition(|statement| statement.node().is_some());
    scene.tree.statements.insert(last_node.map_or(0, |index| index + 1), Statement::Node(store));
    Ok(store)
}

/// Keeps the routes that move a target or enable an annotation.
fn keep_routes(
    parts: &mut Parts<'_, '_>,
    plan: &Plan,
    cards: &BTreeMap<NodeId, NodeId>,
    nodes: &[NodeId],
    budget: &Budget,
    findings: &mut Findings,
) -> Result<()> {
    let scene = &*parts.scene;
    let drafts: HashSet<_> = nodes.iter().copied().filter(|&id| scene.get(id).is_draft()).collect();
    let targets = drafts.iter().filter(|&&id| scene.get(id).is(Role::Target));
    let mut connections: HashMap<_, _> = targets
        .map(|&id| ((id, "referencePoint".into()), vec![(id, "translation".into())]))
        .collect();
    for (&id, _) in plan.labels.iter().filter(|(_, label)| label.is_switched) {
        let gate = parts.gate(&[cards[&id]], parts::OFF)?;
        connections.insert((id, "enabled".into()), vec![(gate, "set_boolean".into())]);
    }
    let dropped = expand::redirect(parts.scene, budget, nodes, &drafts, &connections)?;
    if dropped > 0 {
        let message = format!(
            "{dropped} of the routes to or from annotation nodes have no counterpart, and were left out"
        );
        findings.add(None, Diagnostic::warning("x3d-route-dropped", message));
    }
    Ok(())
}

/// A Transform takes over the target's id, and with it the target's place and its `DEF` name.
fn replace_target(
    parts: &mut Parts<'_, '_>,
    site: &sites::Site,
    overlay: Option<NodeId>,
) -> Result<()> {
    let children: Vec<_> = site.target.marker.into_iter().chain(overlay).collect();
    let fields =
        [("translation", site.target.reference_point.into()), ("children", children.into())];
    let transform = parts.node("Transform", &fields)?;
    let scene = &mut *parts.scene;
    let mut new = scene.get(transform).clone();
    for name in ["metadata", "visible"] {
        new.fields.extend(scene.take_field(site.id, name));
    }
    let node = scene.get_mut(site.id);
    node.kind = new.kind;
    node.fields = new.fields;
    Ok(())
}

/// Removes what is left of the Annotation component, and whatever was there only for it.
fn tidy(scene: &mut Scene<'_>, plan: &Plan, store: NodeId, old_nodes: &[NodeId]) {
    if scene.get(store).parts().next().is_some() {
        scene.header.require("Grouping", 2);
    } else {
        scene.tree.statements.retain(|statement| *statement != Statement::Node(store));
    }
    // A StaticGroup promises that nothing in it sends or receives events, which an overlay does.
    for &id in &plan.static_groups {
        scene.get_mut(id).kind = catalog::node_type("Group").map_or(Kind::Unknown, Kind::Builtin);
    }
    let held_only_ours = |&id: &NodeId| {
        let mut layers = scene.get(id).parts().peekable();
        scene.get(id).is_a("LayerSet")
            && layers.peek().is_some()
            && layers.all(|layer| scene.get(layer).is_draft())
    };
    let spent_sets: HashSet<_> = old_nodes.iter().copied().filter(held_only_ours).collect();
    scene.remove_where(|id, node| node.is_draft() || spent_sets.contains(&id));
}
