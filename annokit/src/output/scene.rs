//! A scene's annotations as a list in our JSON.

use std::io::Write;

use annokit_common::{Diagnostic, Result};
use serde::Serialize;
use x3d_anno::{Annotation, AnnotationKind, Scene};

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
}

impl<'a> From<&'a Annotation> for Listed<'a> {
    fn from(annotation: &'a Annotation) -> Self {
        Self {
            kind: annotation.kind.type_name(),
            def: annotation.def.as_deref(),
            policy: annotation.display_policy.name(),
            group: &annotation.group_id,
            enabled: annotation.enabled,
            text: if let AnnotationKind::Text(content) = &annotation.kind {
                Some(&content.text)
            } else {
                None
            },
            url: &annotation.url,
        }
    }
}

/// Our JSON, in which a scene has annotations and no pages.
pub(crate) fn write_list(
    scene: &Scene<'_>,
    warnings: &[Diagnostic],
    out: &mut dyn Write,
) -> Result<()> {
    let encoding = scene.encoding().name();
    let annotations = scene.annotations();
    write!(
        out,
        "{{\"schema\": {SCHEMA}, \"format\": \"x3d\", \"encoding\": \"{encoding}\", \"pages\": [],\n \"annotations\": "
    )?;
    json::write_lines(
        out,
        &annotations.iter().map(|(_, annotation)| Listed::from(annotation)).collect::<Vec<_>>(),
        "  ",
    )?;
    json::write_end(out, warnings)
}
