//! Makes the changes that a list of labels asks for, and no others.

use std::collections::{HashMap, HashSet};

use super::list::PART_KEY;
use crate::catalog::{self, Role};
use crate::tree::{Data, Kind};
use crate::{DisplayPolicy, NodeId, Result, Scene};

/// The new values of an annotation's fields.
#[derive(Default, PartialEq)]
pub(super) struct Edit {
    pub(super) text: Option<String>,
    pub(super) url: Option<String>,
    pub(super) group: Option<String>,
    pub(super) policy: Option<DisplayPolicy>,
}

/// The target that a label goes on.
pub(super) enum Site {
    Existing(NodeId),
    New {
        /// `None` for the top of the scene.
        holder: Option<NodeId>,
        point: [f64; 3],
        /// The part's name, if the holder is some other node.
        part: Option<String>,
    },
}

pub(super) enum Change {
    Add {
        edit: Edit,
        site: Site,
    },
    /// `site` is present if the label moves.
    Keep {
        annotation: NodeId,
        target: NodeId,
        edit: Edit,
        site: Option<Site>,
    },
}

/// With `replace`, the annotations that no change keeps are removed.
pub(super) fn apply(scene: &mut Scene<'_>, changes: &[Change], replace: bool) -> Result<()> {
    let mut unwanted: HashSet<_> = scene.ids_with(Role::Annotation).filter(|_| replace).collect();
    let had_labels: Vec<_> =
        scene.ids_with(Role::Target).filter(|&id| !annotations_of(scene, id).is_empty()).collect();
    let mut editor = Editor { scene, new_targets: HashMap::new() };
    let mut has_moved = false;
    for change in changes {
        match change {
            Change::Add { edit, site } => {
                let policy = [("displayPolicy", DisplayPolicy::Always.name().into())];
                let annotation = editor.scene.create("URLAnnotation", &policy)?;
                editor.edit(annotation, edit)?;
                editor.attach(annotation, site, None)?;
            }
            Change::Keep { annotation, target, edit, site } => {
                unwanted.remove(annotation);
                editor.edit(*annotation, edit)?;
                if let Some(site) = site {
                    editor.detach(*annotation, *target);
                    editor.attach(*annotation, site, Some(*target))?;
                    has_moved = true;
                }
            }
        }
    }
    if has_moved || !unwanted.is_empty() {
        let is_emptied =
            |&id: &NodeId| annotations_of(scene, id).iter().all(|id| unwanted.contains(id));
        let emptied: Vec<_> = had_labels.into_iter().filter(is_emptied).collect();
        unwanted.extend(emptied);
        scene.remove_where(|id, _| unwanted.contains(&id));
    }
    Ok(())
}

fn annotations_of<'s>(scene: &'s Scene<'_>, target: NodeId) -> &'s [NodeId] {
    scene.field(target, "annotations").map_or(&[], |field| field.nodes())
}

/// A new target's holder, part and point.
type SpotKey = (Option<NodeId>, Option<String>, [u64; 3]);

struct Editor<'e, 'a> {
    scene: &'e mut Scene<'a>,
    /// So that labels on one spot of one part share a target.
    new_targets: HashMap<SpotKey, NodeId>,
}

impl Editor<'_, '_> {
    fn edit(&mut self, id: NodeId, edit: &Edit) -> Result<()> {
        let scene = &mut *self.scene;
        if let Some(text) = &edit.text {
            // The two kinds have the same fields, but for these two.
            let kind = if text.is_empty() { "URLAnnotation" } else { "TextAnnotation" };
            scene.get_mut(id).kind = catalog::node_type(kind).map_or(Kind::Unknown, Kind::Builtin);
            if text.is_empty() {
                scene.take_field(id, "text");
                scene.take_field(id, "contentType");
            } else {
                scene.store(id, "text", &text.as_str().into())?;
            }
        }
        for (name, value) in [("url", &edit.url), ("annotationGroupID", &edit.group)] {
            match value.as_deref() {
                Some("") => drop(scene.take_field(id, name)),
                Some(value) => scene.store(id, name, &value.into())?,
                None => {}
            }
        }
        if let Some(policy) = edit.policy {
            // A disabled label is listed as NEVER, so any other policy enables it.
            scene.take_field(id, "enabled");
            scene.store(id, "displayPolicy", &policy.name().into())?;
        }
        Ok(())
    }

    fn detach(&mut self, annotation: NodeId, target: NodeId) {
        if let Some(Data::Nodes(nodes)) =
            self.scene.field_mut(target, "annotations").map(|field| &mut field.data)
        {
            nodes.retain(|id| *id != annotation);
        }
    }

    /// `former` is the target that the annotation has just left.
    fn attach(&mut self, annotation: NodeId, site: &Site, former: Option<NodeId>) -> Result<()> {
        let target = match site {
            Site::Existing(target) => *target,
            Site::New { holder, point, part } => {
                let key = (*holder, part.clone(), point.map(f64::to_bits));
                let target = match self.new_targets.get(&key) {
                    Some(&known) => known,
                    None => self.target(*holder, *point, part.as_deref(), former)?,
                };
                *self.new_targets.entry(key).or_insert(target)
            }
        };
        self.scene.append(target, "annotations", annotation)
    }

    fn target(
        &mut self,
        holder: Option<NodeId>,
        point: [f64; 3],
        part: Option<&str>,
        former: Option<NodeId>,
    ) -> Result<NodeId> {
        let scene = &mut *self.scene;
        let target = scene.create("AnnotationTarget", &[("referencePoint", point.into())])?;
        if let Some(part) = part {
            let metadata = scene
                .create("MetadataString", &[("name", PART_KEY.into()), ("value", part.into())])?;
            scene.append(target, "metadata", metadata)?;
        }
        match former {
            // A label that moves keeps its look, and its target's name if it was the last label there.
            Some(former) => {
                for name in ["leadLineStyle", "marker"] {
                    if let Some(field) = scene.field(former, name).cloned() {
                        scene.put_field(target, field)?;
                    }
                }
                if annotations_of(scene, former).is_empty() {
                    scene.get_mut(target).def = std::mem::take(&mut scene.get_mut(former).def);
                }
            }
            None => {
                let style = scene.create("LineProperties", &[])?;
                scene.header.require("Shape", 2);
                scene.append(target, "leadLineStyle", style)?;
            }
        }
        scene.add_child(holder, target)?;
        Ok(target)
    }
}
