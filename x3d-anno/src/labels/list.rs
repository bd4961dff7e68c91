//! A scene's labels as rows.

use std::collections::{HashMap, HashSet};

use annokit_common::Fnv128;

use super::parts::{Index, lineage};
use super::{Label, LabelList, tidy};
use crate::catalog::Role;
use crate::findings::Findings;
use crate::geometry::Geometry;
use crate::view::graph::{Bound, Budget, Graph};
use crate::view::stage::Pin;
use crate::view::walk::{Placement, Sought, Walker};
use crate::{
    Annotation, AnnotationKind, Diagnostic, DisplayPolicy, Limit, Limits, NodeId, Result, Scene,
};

/// The `name` of the MetadataString by which a target remembers its part, when it could not go inside that.
pub(super) const PART_KEY: &str = "labelledPart";

impl Scene<'_> {
    /// The scene's labels, in the form that [`put_labels`](Self::put_labels) takes. No geometry is parsed.
    pub fn labels(&self, limits: Limits) -> Result<LabelList> {
        let budget = Budget::new(self, limits);
        let graph = Graph::new(self, &budget);
        // A model may be too large to walk in full, and a part is named only by the groups above its target.
        let sought = Sought::new(self, |node| node.is(Role::Target));
        let found = Geometry::new(&graph).paths().or_else(|_| {
            budget.renew();
            Walker::new(&graph, None, &sought).run()
        })?;
        let mut findings = Findings::default();
        let listed = list(&graph, &Index::new(&graph, &found), &mut findings)?;
        let labels: Vec<_> = listed.into_iter().map(|entry| entry.label).collect();
        let nodes: HashSet<_> = labels.iter().filter_map(|label| label.node).collect();
        for id in self.ids_with(Role::Annotation).filter(|id| !nodes.contains(id)) {
            let message =
                "no target in the scene has this annotation, so it is not among the labels";
            findings.add(self.get(id).at(), Diagnostic::warning("x3d-unattached", message));
        }
        Ok(LabelList { labels, warnings: findings.finish(&self.source) })
    }
}

/// A label of the scene, and the nodes that make it.
pub(super) struct Listed {
    pub(super) label: Label,
    pub(super) annotation: NodeId,
    pub(super) target: NodeId,
    /// If so, its nodes serve other instances too, and cannot be changed for this one.
    pub(super) is_in_prototype: bool,
}

pub(super) fn list(
    graph: &Graph<'_>,
    index: &Index<'_, '_>,
    findings: &mut Findings,
) -> Result<Vec<Listed>> {
    let mut listed = Vec::new();
    let mut first_targets = HashMap::new();
    let mut id_counts = HashMap::new();
    for target in &index.found.targets {
        let part = part_of(graph, index, target)?;
        let point = Some(Pin::of(graph, target).world).filter(|world| world.is_finite());
        for node in graph.nodes(target.node, "annotations") {
            graph.budget.spend(Budget::NODE)?;
            let node = graph.resolve(node)?;
            let Some(annotation) = graph.fields(node).annotation() else { continue };
            let mut warn = |message: &str| {
                findings.add(
                    graph.scene.get(node.id).at(),
                    Diagnostic::warning("x3d-label-row", message),
                );
            };
            if let Some(&first) = first_targets.get(&node) {
                if first != target.node {
                    warn("several targets have this annotation, and its row names only the first");
                }
                continue;
            }
            first_targets.insert(node, target.node);
            graph.budget.limits.check(Limit::Marks, listed.len() as u64 + 1)?;
            let mut label = row(&annotation, part);
            label.point = point.map(|world| tidy(world / graph.unit));
            label.node = Some(node.id);
            label.id = Some(id(&label, &mut id_counts));
            if let Some(message) = what_a_row_lacks(&annotation, &label) {
                warn(message);
            }
            let is_in_prototype = node.is_in_prototype() || target.node.is_in_prototype();
            listed.push(Listed {
                label,
                annotation: node.id,
                target: target.node.id,
                is_in_prototype,
            });
        }
    }
    Ok(listed)
}

/// The name of the part that a target belongs to, or else its own, or else nothing.
fn part_of<'s>(graph: &Graph<'s>, index: &Index<'_, 's>, target: &Placement) -> Result<&'s str> {
    let is_ours = |&metadata: &Bound| graph.strings(metadata, "name").eq([PART_KEY]);
    let metadata = graph.node(target.node, "metadata")?.filter(is_ours);
    let remembered =
        metadata.and_then(|metadata| index.get(graph.strings(metadata, "value").next()?));
    let mut above = lineage(index.found, target).skip(1).chain([*target]);
    Ok(remembered
        .map(|found| found.0)
        .or_else(|| above.find_map(|place| index.name_of(&place)))
        .unwrap_or(""))
}

fn row(annotation: &Annotation, part: &str) -> Label {
    let text =
        if let AnnotationKind::Text(content) = &annotation.kind { &content.text[..] } else { "" };
    Label {
        url: Some(annotation.url.first().cloned().unwrap_or_default()),
        policy: Some(if annotation.enabled {
            annotation.display_policy
        } else {
            DisplayPolicy::Never
        }),
        group: Some(annotation.group_id.clone()),
        ..Label::new(part, text)
    }
}

/// An id comes from what the label is, so that a row put into some other scene overwrites nothing there.
fn id(label: &Label, counts: &mut HashMap<String, u32>) -> String {
    let url = label.url.as_deref().unwrap_or("");
    let hash = Fnv128::of([&label.target, &label.text, url].join("\0").as_bytes());
    let hash = (hash ^ (hash >> 44) ^ (hash >> 88)) & 0xFFF_FFFF_FFFF;
    // The letter keeps a spreadsheet from taking it for a number.
    let id = format!("L{hash:011x}");
    let count = counts.entry(id.clone()).or_default();
    *count += 1;
    if *count == 1 { id } else { format!("{id}-{count}") }
}

fn what_a_row_lacks(annotation: &Annotation, label: &Label) -> Option<&'static str> {
    match &annotation.kind {
        AnnotationKind::Group(_) => Some("a row cannot hold this annotation's geometry"),
        _ if label.is_blank() => {
            Some("this annotation has no text and no URL, so its row is blank")
        }
        AnnotationKind::Icon => Some("a row holds this icon's URL, but not that it is an icon"),
        AnnotationKind::Text(text) if text.content_type != "text/plain" => {
            Some("a row holds this annotation's text, but not its contentType")
        }
        _ if annotation.url.len() > 1 => {
            Some("a row holds only the first of this annotation's URLs")
        }
        _ => None,
    }
}
