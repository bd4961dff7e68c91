//! What writing a scene in another encoding changes, or has to guess.

use std::collections::HashSet;

use super::names::Renamed;
use crate::findings::{Findings, quoted};
use crate::tree::{Data, Kind};
use crate::{Diagnostic, Encoding, NodeId, Scene};

pub(super) fn warnings(
    scene: &Scene<'_>,
    encoding: Encoding,
    renamed: &Renamed,
) -> Vec<Diagnostic> {
    let mut findings = Findings::default();
    let mut renamed: Vec<_> = renamed.iter().collect();
    renamed.sort_unstable();
    for (&id, new) in renamed {
        let old = match scene.get(id).kind {
            Kind::Proto | Kind::ExternProto => Some(scene.type_name(id)),
            _ => scene.def(id),
        };
        // A node that had no name loses nothing by being given one.
        if let Some(old) = old {
            let message = format!(
                "the name {} is not allowed here or would mean another node, so it became {}",
                quoted(old),
                quoted(new)
            );
            findings.add(scene.get(id).at(), Diagnostic::warning("x3d-renamed", message));
        }
    }
    // XML alone leaves a field's type and a child's place unsaid.
    if scene.encoding == Encoding::Xml && encoding != Encoding::Xml {
        let mut said = HashSet::new();
        for id in scene.reachable() {
            for (at, message) in guesses(scene, id) {
                if said.insert(message.clone()) {
                    findings.add(at, Diagnostic::warning("x3d-guess", message));
                }
            }
        }
    }
    findings.finish(&scene.source)
}

fn guesses(scene: &Scene<'_>, id: NodeId) -> Vec<(Option<usize>, String)> {
    let mut guesses = Vec::new();
    for field in &scene.get(id).fields {
        let name = scene.text(field.name);
        if scene.declared(id, name).is_some() {
            continue;
        }
        let owner = quoted(scene.type_name(id));
        let message = match &field.data {
            Data::Nodes(nodes) => {
                let Some(&child) = nodes.first() else { continue };
                let child = quoted(scene.type_name(child));
                format!("{child} was put in {}, which is no known field of {owner}", quoted(name))
            }
            _ => format!(
                "{} is no known field of {owner}; its value looks like an {}, and was written as one",
                quoted(name),
                field.field_type
            ),
        };
        guesses.push((field.at(), message));
    }
    guesses
}
