//! X3D renamed three of VRML97's fields. A route that names one must follow it.

use crate::catalog::VRML97_FIELDS;
use crate::node::field_of_event;
use crate::{Encoding, NodeId, Scene, Statement};

pub(super) fn may_be_old(event: &str) -> bool {
    VRML97_FIELDS.iter().any(|entry| entry.1 == field_of_event(event))
}

pub(super) fn new_name(scene: &Scene<'_>, id: NodeId, event: &str) -> Option<String> {
    let node_type = scene.get(id).builtin()?;
    // X3D gave LOD a `level_changed` of its own, with another meaning.
    let is_current = scene.encoding != Encoding::Vrml97 && node_type.field(event).is_some();
    if is_current { None } else { node_type.name_in_x3d(event) }
}

/// This waits until all is read, since a route may come before its nodes.
pub(super) fn rename_old(scene: &mut Scene<'_>) {
    let rename = |scene: &Scene<'_>, statements: &mut [Statement]| {
        for statement in statements {
            let Statement::Route(route) = statement else { continue };
            if let Some(name) = new_name(scene, route.from, &route.from_field) {
                route.from_field = name;
            }
            if let Some(name) = new_name(scene, route.to, &route.to_field) {
                route.to_field = name;
            }
        }
    };
    let mut statements = std::mem::take(&mut scene.tree.statements);
    rename(scene, &mut statements);
    scene.tree.statements = statements;
    for id in scene.reachable() {
        if !scene.get(id).extra().statements.is_empty() {
            let mut statements = std::mem::take(&mut scene.get_mut(id).extra_mut().statements);
            rename(scene, &mut statements);
            scene.get_mut(id).extra_mut().statements = statements;
        }
    }
}
