//! Finds nodes that are used inside themselves. A script may hold its own ancestors, since it does not draw them.

use std::collections::HashSet;

use crate::findings::{Findings, quoted};
use crate::tree::Kind;
use crate::{Diagnostic, Node, NodeId, Scene};

enum Step {
    Enter(NodeId),
    Leave(NodeId),
}

pub(super) fn report(scene: &Scene<'_>, nodes: &[NodeId], findings: &mut Findings) {
    let drawn = fields_that_reach_the_graph(scene, nodes);
    let mut entered = vec![false; scene.tree.nodes.len()];
    let mut on_path = entered.clone();
    let mut waiting: Vec<_> = nodes.iter().rev().map(|&id| Step::Enter(id)).collect();
    while let Some(step) = waiting.pop() {
        match step {
            Step::Leave(id) => on_path[id.index()] = false,
            Step::Enter(id) if on_path[id.index()] => {
                let name = quoted(scene.def(id).unwrap_or("a node"));
                let message = format!("{name} is used inside itself");
                findings.add(scene.get(id).at(), Diagnostic::error("x3d-cycle", message));
            }
            Step::Enter(id) if entered[id.index()] || scene.get(id).is_a("Script") => {}
            Step::Enter(id) => {
                entered[id.index()] = true;
                on_path[id.index()] = true;
                waiting.push(Step::Leave(id));
                let node = scene.get(id);
                if let Kind::Instance(Some(proto)) = node.kind {
                    for field in &node.fields {
                        if drawn.contains(&(proto, scene.text(field.name))) {
                            waiting.extend(field.nodes().iter().copied().map(Step::Enter));
                        }
                    }
                } else {
                    waiting.extend(node.parts().map(Step::Enter));
                }
            }
        }
    }
}

/// The prototypes' fields that `IS` leads to anything but a script. Of an external prototype nothing is known.
fn fields_that_reach_the_graph<'s>(
    scene: &'s Scene<'s>,
    nodes: &[NodeId],
) -> HashSet<(NodeId, &'s str)> {
    let mut reaching = Vec::new();
    // A field that is handed on to an inner instance reaches the graph if the inner field does.
    let mut handed_on = Vec::new();
    let mut seen = HashSet::new();
    for &proto in nodes.iter().filter(|&&id| matches!(scene.get(id).kind, Kind::Proto)) {
        let mut waiting: Vec<_> = scene.get(proto).parts().collect();
        while let Some(id) = waiting.pop() {
            let node = scene.get(id);
            if matches!(node.kind, Kind::Proto) || node.is_a("Script") || !seen.insert(id) {
                continue;
            }
            waiting.extend(node.parts());
            for (own, outer) in (Node { scene, id }).connections() {
                match node.kind {
                    Kind::Instance(Some(inner)) => handed_on.push(((inner, own), (proto, outer))),
                    _ => reaching.push((proto, outer)),
                }
            }
        }
    }
    handed_on.sort_unstable();
    let mut found = HashSet::new();
    while let Some(field) = reaching.pop() {
        if found.insert(field) {
            let links = &handed_on[handed_on.partition_point(|link| link.0 < field)..];
            reaching.extend(links.iter().take_while(|link| link.0 == field).map(|link| link.1));
        }
    }
    found
}
