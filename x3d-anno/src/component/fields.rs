//! Between the typed values and a node's fields. A field that is missing or faulty has its default.

use super::*;
use crate::{Field, Node, Value};

/// Finds a field of one node, either as it is written or as a prototype's instance supplies it.
pub(crate) struct Fields<'s, F> {
    pub(crate) node: Node<'s>,
    pub(crate) find: F,
}

impl<'s, F: Fn(&str) -> Option<Field<'s>>> Fields<'s, F> {
    fn def(&self) -> Option<String> {
        self.node.def().map(String::from)
    }

    fn string(&self, name: &str) -> Option<&'s str> {
        (self.find)(name)?.strings().next()
    }

    fn strings(&self, name: &str) -> Vec<String> {
        (self.find)(name).into_iter().flat_map(Field::strings).map(String::from).collect()
    }

    fn nodes(&self, name: &str) -> &'s [NodeId] {
        (self.find)(name).map_or(&[], |field| field.data.nodes())
    }

    fn node(&self, name: &str) -> Option<NodeId> {
        self.nodes(name).last().copied()
    }

    fn flag(&self, name: &str) -> Option<bool> {
        (self.find)(name)?.boolean()
    }

    fn vector(&self, name: &str, default: f64) -> [f64; 3] {
        (self.find)(name).and_then(Field::array).unwrap_or([default; 3])
    }

    pub(crate) fn annotation(&self) -> Option<Annotation> {
        let kind = match self.node.scene.get(self.node.id).builtin()?.name {
            "TextAnnotation" => AnnotationKind::Text(TextAnnotation {
                text: self.string("text").unwrap_or("").into(),
                content_type: self.string("contentType").unwrap_or("text/plain").into(),
            }),
            "IconAnnotation" | "ImageAnnotation" => AnnotationKind::Icon,
            "URLAnnotation" => AnnotationKind::Url,
            "GroupAnnotation" | "ModelAnnotation" => AnnotationKind::Group(GroupAnnotation {
                children: self.nodes("children").into(),
                bbox_center: self.vector("bboxCenter", 0.0),
                bbox_size: self.vector("bboxSize", -1.0),
            }),
            _ => return None,
        };
        Some(Annotation {
            def: self.def(),
            kind,
            group_id: self.string("annotationGroupID").unwrap_or("").into(),
            display_policy: self
                .string("displayPolicy")
                .and_then(DisplayPolicy::from_name)
                .unwrap_or_default(),
            enabled: self.flag("enabled").unwrap_or(true),
            url: self.strings("url"),
            metadata: self.node("metadata"),
        })
    }

    pub(crate) fn target(&self) -> Option<AnnotationTarget> {
        self.node.scene.get(self.node.id).is(Role::Target).then(|| AnnotationTarget {
            def: self.def(),
            annotations: self.nodes("annotations").into(),
            lead_line_style: self.node("leadLineStyle"),
            marker: self.node("marker"),
            reference_point: self.vector("referencePoint", 0.0),
            metadata: self.node("metadata"),
        })
    }

    pub(crate) fn layer(&self) -> Option<AnnotationLayer> {
        self.node.scene.get(self.node.id).is_a("AnnotationLayer").then(|| AnnotationLayer {
            def: self.def(),
            pickable: self.flag("isPickable").or_else(|| self.flag("pickable")).unwrap_or(true),
            layout_policy: self.strings("layoutPolicy"),
            shown_group_ids: self.strings("shownGroupID"),
            viewport: self.node("viewport"),
            metadata: self.node("metadata"),
        })
    }
}

pub(super) type Values = Vec<(&'static str, Value)>;

impl Annotation {
    pub(super) fn values(&self) -> Values {
        let mut values = vec![
            ("annotationGroupID", self.group_id.as_str().into()),
            ("displayPolicy", self.display_policy.name().into()),
            ("enabled", self.enabled.into()),
            ("url", self.url.clone().into()),
            ("metadata", self.metadata.into()),
        ];
        match &self.kind {
            AnnotationKind::Text(text) => values.extend([
                ("contentType", text.content_type.as_str().into()),
                ("text", text.text.as_str().into()),
            ]),
            AnnotationKind::Group(group) => values.extend([
                ("children", group.children.clone().into()),
                ("bboxCenter", group.bbox_center.into()),
                ("bboxSize", group.bbox_size.into()),
            ]),
            AnnotationKind::Icon | AnnotationKind::Url => {}
        }
        values
    }
}

impl AnnotationTarget {
    pub(super) fn values(&self) -> Values {
        vec![
            ("referencePoint", self.reference_point.into()),
            ("metadata", self.metadata.into()),
            ("leadLineStyle", self.lead_line_style.into()),
            ("marker", self.marker.into()),
            ("annotations", self.annotations.clone().into()),
        ]
    }
}

impl AnnotationLayer {
    pub(super) fn values(&self) -> Values {
        vec![
            ("isPickable", self.pickable.into()),
            ("layoutPolicy", self.layout_policy.clone().into()),
            ("shownGroupID", self.shown_group_ids.clone().into()),
            ("viewport", self.viewport.into()),
            ("metadata", self.metadata.into()),
        ]
    }
}
