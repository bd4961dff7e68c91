//! The nodes of X3D's Annotation component.

use x3d_anno::{
    Annotation, AnnotationKind, AnnotationLayer, AnnotationTarget, DisplayPolicy, NodeId, Scene,
};

use super::prelude::*;
use crate::value::out_of_range;

numbered! {
    DisplayPolicy {
        X3D_POLICY_NEVER => Never,
        X3D_POLICY_ALWAYS => Always,
        X3D_POLICY_WHEN_VISIBLE => WhenVisible,
        X3D_POLICY_POINTER_OVER => PointerOver,
        X3D_POLICY_POINTER_ACTIVATE => PointerActivate,
    }
}

scalars! {
    AnnotationKind as u32:
        |kind| match kind {
            Self::Text(_) => X3D_CONTENT_TEXT,
            Self::Icon => X3D_CONTENT_ICON,
            Self::Url => X3D_CONTENT_LINK,
            _ => X3D_CONTENT_MODEL,
        },
        |number| match number {
            X3D_CONTENT_TEXT => Self::Text(Default::default()),
            X3D_CONTENT_ICON => Self::Icon,
            X3D_CONTENT_LINK => Self::Url,
            X3D_CONTENT_MODEL => Self::Group(Default::default()),
            _ => return Err(out_of_range(number.into(), "kind of annotation")),
        };
}

stored! {
    AnnotationTarget {
        target => {
            X3D_TARGET_DEF => target.def,
            X3D_TARGET_POINT => target.reference_point,
            X3D_TARGET_ANNOTATIONS => target.annotations,
            X3D_TARGET_LEAD_LINE_STYLE => target.lead_line_style,
            X3D_TARGET_MARKER => target.marker,
            X3D_TARGET_METADATA => target.metadata,
        }
    }
    Annotation {
        annotation => {
            X3D_ANNOTATION_DEF => annotation.def,
            X3D_ANNOTATION_KIND => annotation.kind,
            X3D_ANNOTATION_GROUP => annotation.group_id,
            X3D_ANNOTATION_POLICY => annotation.display_policy,
            X3D_ANNOTATION_ENABLED => annotation.enabled,
            X3D_ANNOTATION_URLS => annotation.url,
            X3D_ANNOTATION_METADATA => annotation.metadata,
        }
        Annotation { kind: AnnotationKind::Text(text), .. } => {
            X3D_ANNOTATION_TEXT => text.text,
            X3D_ANNOTATION_CONTENT_TYPE => text.content_type,
        }
        Annotation { kind: AnnotationKind::Group(group), .. } => {
            X3D_ANNOTATION_CHILDREN => group.children,
            X3D_ANNOTATION_BBOX_CENTER => group.bbox_center,
            X3D_ANNOTATION_BBOX_SIZE => group.bbox_size,
        }
    }
    AnnotationLayer {
        layer => {
            X3D_LAYER_DEF => layer.def,
            X3D_LAYER_PICKABLE => layer.pickable,
            X3D_LAYER_LAYOUTS => layer.layout_policy,
            X3D_LAYER_GROUPS => layer.shown_group_ids,
            X3D_LAYER_VIEWPORT => layer.viewport,
            X3D_LAYER_METADATA => layer.metadata,
        }
    }
}

/// A value, and the node that it was got from.
#[derive(Clone)]
pub(super) struct Placed<T> {
    node: Option<NodeId>,
    pub(super) value: T,
}

impl<T> Placed<T> {
    pub(super) fn nowhere(value: T) -> Self {
        Self { node: None, value }
    }
}

impl<T: Clone> From<&(NodeId, T)> for Placed<T> {
    fn from((node, value): &(NodeId, T)) -> Self {
        Self { node: Some(*node), value: value.clone() }
    }
}

macro_rules! placed_records {
    ($($type:ty = $number:ident, $node:ident;)*) => {$(
        impl Record for Placed<$type> {
            identity!($number);

            fn read(&self, field: Field, query: Query) -> Result<Value> {
                if field == $node { query.all(self.node) } else { self.value.read_stored(field, query) }
            }

            fn edit(&mut self, field: Field, edit: Edit) -> Result {
                // Another kind starts with blank content, but the same one must keep its own.
                if field == X3D_ANNOTATION_KIND
                    && let Edit::Set(0, Value::Int(new)) = &edit
                    && let Ok(Value::Int(old)) = self.value.read_stored(field, Query::At(0))
                    && old == *new
                {
                    return Ok(());
                }
                self.value.edit_stored(field, edit)
            }
        }
    )*};
}

placed_records! {
    AnnotationTarget = TYPE_X3D_TARGET, X3D_TARGET_NODE;
    Annotation = TYPE_X3D_ANNOTATION, X3D_ANNOTATION_NODE;
    AnnotationLayer = TYPE_X3D_LAYER, X3D_LAYER_NODE;
}

/// Adds a target, an annotation or a layer.
pub(crate) fn add_to_scene(
    scene: &mut Scene<'_>,
    parent: Option<NodeId>,
    new: &dyn Record,
) -> Result<NodeId> {
    Ok(match (new.object_type(), parent) {
        (TYPE_X3D_TARGET, _) => {
            scene.add_target(parent, &new.cast::<Placed<AnnotationTarget>>()?.value)?
        }
        (TYPE_X3D_ANNOTATION, Some(target)) => {
            scene.add_annotation(target, &new.cast::<Placed<Annotation>>()?.value)?
        }
        (TYPE_X3D_LAYER, None) => scene.add_layer(&new.cast::<Placed<AnnotationLayer>>()?.value)?,
        (TYPE_X3D_ANNOTATION | TYPE_X3D_LAYER, _) => {
            return Err(Failure::argument(
                "an annotation goes in a target, and a layer at the top",
            ));
        }
        _ => return Err(new.wrong_type()),
    })
}
