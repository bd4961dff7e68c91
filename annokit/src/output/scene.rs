//! A scene's annotations as a list in our JSON.

use std::collections::HashMap;
use std::io::Write;

use annokit_common::{Diagnostic, Result};
use serde::Serialize;
use x3d_anno::{Annotation, AnnotationKind, Label, Part, Scene};

use crate::marks::json::{self, SCHEMA};

#[derive(Serialize)]
struct Listed<'a> {
    kind: &'static str,
    def: Option<&'a str>,
    policy: &'static str,
    group: &'a str,
    enabled: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    url: &'a [String],
    #[serde(flatten)]
    place: Option<Place<'a>>,
}

/// What lets an entry be put back as a label.
#[derive(Serialize)]
struct Place<'a> {
    target: &'a str,
    x: Option<f64>,
    y: Option<f64>,
    z: Option<f64>,
    id: Option<&'a str>,
}

impl<'a> Listed<'a> {
    /// `labels` are those that the annotation makes: none without a target, and in a prototype one for each instance.
    fn new(annotation: &'a Annotation, labels: &[&'a Label]) -> Self {
        let text = match &annotation.kind {
            AnnotationKind::Text(content) => Some(&content.text[..]),
            _ => None,
        };
        let place = match labels {
            [label] if label.text == text.unwrap_or("") => {
                let [x, y, z] = [0, 1, 2].map(|axis| label.point.map(|point| point[axis]));
                Some(Place { target: &label.target, x, y, z, id: label.id.as_deref() })
            }
            _ => None,
        };
        Self {
            kind: annotation.kind.type_name(),
            def: annotation.def.as_deref(),
            policy: annotation.display_policy.name(),
            group: &annotation.group_id,
            enabled: annotation.enabled,
            text,
            url: &annotation.url,
            place,
        }
    }
}

#[derive(Serialize)]
struct ListedPart<'a> {
    name: &'a str,
    kind: &'a str,
    bounds: Option<[[f64; 3]; 2]>,
}

/// Our JSON, in which a scene has annotations and parts, and no pages.
pub(crate) fn write_list(
    scene: &Scene<'_>,
    labels: &[Label],
    parts: &[Part],
    warnings: &[Diagnostic],
    out: &mut dyn Write,
) -> Result<()> {
    let mut by_node: HashMap<_, Vec<_>> = HashMap::new();
    for label in labels {
        by_node.entry(label.node).or_default().push(label);
    }
    let annotations = scene.annotations();
    let mut listed = Vec::new();
    for (id, annotation) in &annotations {
        listed.push(Listed::new(annotation, &by_node.remove(&Some(*id)).unwrap_or_default()));
    }
    let parts: Vec<_> = parts
        .iter()
        .map(|part| ListedPart { name: &part.name, kind: &part.type_name, bounds: part.bounds })
        .collect();
    let encoding = scene.encoding().name();
    write!(
        out,
        "{{\"schema\": {SCHEMA}, \"format\": \"x3d\", \"encoding\": \"{encoding}\", \"pages\": [],\n \"annotations\": "
    )?;
    json::write_lines(out, &listed, "  ")?;
    out.write_all(b",\n \"parts\": ")?;
    json::write_lines(out, &parts, "  ")?;
    json::write_end(out, warnings)
}
