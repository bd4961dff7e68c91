//! Gives each path to a target a target of its own.
//!
//! A sensor that is used in two places cannot say where the viewer is from each. So the groups that lead to a
//! target are copied for their second use. Their other children stay shared.

use std::collections::{HashMap, HashSet};

use crate::catalog::Role;
use crate::tree::{Data, Span};
use crate::view::graph::{Budget, Graph};
use crate::view::walk::{DRAWN_FIELDS, Sought, Walker};
use crate::{Limit, NodeId, Result, Route, Scene, Statement};

/// The fields by which a script can move or switch a group.
const PLACING_FIELDS: [&str; 6] =
    ["translation", "rotation", "scale", "scaleOrientation", "center", "whichChoice"];

pub(super) fn give_each_path_its_own_target(scene: &mut Scene<'_>, budget: &Budget) -> Result<()> {
    let sought = Sought::new(scene, |node| node.is(Role::Target));
    let found = Walker::new(&Graph::new(scene, budget), None, &sought).run()?;
    let mut once = HashSet::new();
    let shared: HashSet<_> =
        found.targets.iter().map(|path| path.node.id).filter(|&id| !once.insert(id)).collect();
    if shared.is_empty() {
        return Ok(());
    }
    let leads_to_shared = scene.leading_to(|id| shared.contains(&id));
    let mut copier = Copier {
        scene,
        budget,
        leads_to_shared,
        originals: HashMap::new(),
        seen: HashSet::new(),
        path: Vec::new(),
    };
    for index in 0..copier.scene.tree.statements.len() {
        if let Statement::Node(id) = copier.scene.tree.statements[index] {
            copier.scene.tree.statements[index] = Statement::Node(copier.own(id)?);
        }
    }
    let mut copies: Vec<_> =
        copier.originals.into_iter().map(|(copy, original)| (original, copy)).collect();
    copies.sort_unstable();
    keep_in_step(scene, &copies, budget)
}

struct Copier<'c, 'a> {
    scene: &'c mut Scene<'a>,
    budget: &'c Budget,
    leads_to_shared: Vec<bool>,
    /// The node of the file that each copy was made from.
    originals: HashMap<NodeId, NodeId>,
    seen: HashSet<NodeId>,
    path: Vec<NodeId>,
}

impl Copier<'_, '_> {
    /// The node itself at its first use, and after that a copy.
    fn own(&mut self, mut id: NodeId) -> Result<NodeId> {
        let original = self.originals.get(&id).copied().unwrap_or(id);
        let is_cycle = self.path.contains(&original);
        if is_cycle || !self.leads_to_shared[original.index()] {
            return Ok(id);
        }
        self.budget.limits.check(Limit::Nesting, self.path.len() as u64 + 1)?;
        if !self.seen.insert(original) {
            let mut copy = self.scene.get(id).clone();
            self.budget.spend(Budget::NODE * (4 + copy.parts().count()) + copy.text_len())?;
            copy.def = Span::default();
            copy.extra_mut().statements.clear();
            id = self.scene.push(copy);
            self.originals.insert(id, original);
        }
        self.path.push(original);
        for name in DRAWN_FIELDS {
            let Some(Data::Nodes(mut children)) =
                self.scene.field(id, name).map(|field| field.data.clone())
            else {
                continue;
            };
            for child in &mut children {
                *child = self.own(*child)?;
            }
            if let Some(field) = self.scene.field_mut(id, name) {
                field.data = Data::Nodes(children);
            }
        }
        self.path.pop();
        Ok(id)
    }
}

/// Makes each copy move as its original does. `copies` are pairs of an original and a copy, sorted.
fn keep_in_step(scene: &mut Scene<'_>, copies: &[(NodeId, NodeId)], budget: &Budget) -> Result<()> {
    let copies_of = |original: NodeId| {
        let rest = &copies[copies.partition_point(|pair| pair.0 < original)..];
        rest.iter().take_while(move |pair| pair.0 == original).map(|pair| pair.1)
    };
    let mut added = Vec::new();
    for route in scene.routes() {
        for copy in copies_of(route.to) {
            budget.spend(Budget::NODE)?;
            added.push(Route::statement((route.from, &route.from_field), (copy, &route.to_field)));
        }
    }
    // A script that holds a node changes it without any route, but the node tells of the change.
    let scripts = scene.reachable().into_iter().filter(|&id| scene.get(id).is_a("Script"));
    let held: HashSet<_> = scripts.flat_map(|script| scene.get(script).parts()).collect();
    for &(original, copy) in copies.iter().filter(|pair| held.contains(&pair.0)) {
        let has = |name: &&str| scene.declared(original, name).is_some();
        let fields = PLACING_FIELDS.into_iter().filter(has);
        added.extend(fields.map(|name| Route::statement((original, name), (copy, name))));
    }
    scene.tree.statements.extend(added);
    Ok(())
}
