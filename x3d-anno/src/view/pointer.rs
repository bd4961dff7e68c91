//! What the pointer is on. A target applies to all its siblings, so pointing at any of them points at it.

use std::collections::{HashMap, HashSet};

use super::graph::{Bound, Graph};
use super::walk::Found;
use crate::catalog::Role;
use crate::findings::quoted;
use crate::{Error, Result, Statement};

/// For each target, whether pointing at the node called `name` points at it.
pub(super) fn hits(graph: &Graph<'_>, found: &Found, name: &str) -> Result<Vec<bool>> {
    let scene = graph.scene;
    let targets = &found.targets;
    let named: HashSet<_> =
        scene.reachable().into_iter().filter(|&id| scene.def(id) == Some(name)).collect();
    if named.is_empty() {
        return Err(Error::invalid_argument(format!("no node has the DEF name {}", quoted(name))));
    }
    let is_named = |node: Bound| graph.lineage(node).any(|node| named.contains(&node.id));
    // Naming a target, or an instance that holds it, singles it out from others beside it.
    let direct: Vec<bool> = targets.iter().map(|target| is_named(target.node)).collect();
    if direct.contains(&true) || named.iter().any(|&id| scene.get(id).is(Role::Target)) {
        return Ok(direct);
    }
    let holds = scene.leading_to(|id| named.contains(&id));
    let mut by_parent = HashMap::new();
    let is_hit = |parent: Option<usize>| match parent.map(|index| found.groups[index].place.node) {
        Some(parent) => {
            is_named(parent) || graph.nodes(parent, "children").any(|child| holds[child.id.index()])
        }
        None => scene
            .statements()
            .iter()
            .any(|statement| matches!(statement, Statement::Node(id) if holds[id.index()])),
    };
    Ok(targets
        .iter()
        .map(|target| *by_parent.entry(target.parent).or_insert_with(|| is_hit(target.parent)))
        .collect())
}
