//! Any X3D node, field or statement.

use std::sync::Arc;

use x3d_anno::{Access, FieldType, NodeId, NodeKind, Scene, Statement, Value as Content};

use super::prelude::*;

numbered! {
    NodeKind {
        X3D_KIND_BUILTIN => Builtin,
        X3D_KIND_INSTANCE => Instance,
        X3D_KIND_UNKNOWN => Unknown,
        X3D_KIND_PROTO => Proto,
        X3D_KIND_EXTERN_PROTO => ExternProto,
        X3D_KIND_IMPORTED => Imported,
        X3D_KIND_UNDEFINED => Undefined,
    }
}

#[derive(Clone)]
pub(super) struct Node {
    scene: Arc<Scene<'static>>,
    id: NodeId,
}

impl Node {
    pub(super) fn new(scene: Arc<Scene<'static>>, id: NodeId) -> Result<Self> {
        let this = Self { scene, id };
        this.node()?;
        Ok(this)
    }

    fn node(&self) -> Result<x3d_anno::Node<'_>> {
        self.scene
            .node(self.id)
            .ok_or_else(|| Failure::argument(format!("the scene has no node {}", self.id.0)))
    }
}

impl Record for Node {
    identity!(TYPE_X3D_NODE);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        let node = self.node()?;
        match field {
            X3D_NODE_ID => query.one(self.id),
            X3D_NODE_KIND => query.one(node.kind()),
            X3D_NODE_TYPE_NAME => query.one(node.type_name().to_owned()),
            X3D_NODE_DEF => query.each(node.def(), String::from),
            X3D_NODE_FIELDS => query.each(node.fields(), NodeField::from),
            X3D_NODE_IS_FIELDS => query.each(node.connections(), |(own, _)| own.to_owned()),
            X3D_NODE_IS_PROTO_FIELDS => {
                query.each(node.connections(), |(_, outer)| outer.to_owned())
            }
            X3D_NODE_STATEMENTS => query.each(node.statements(), Clone::clone),
            X3D_NODE_PROTO => query.each(node.proto(), x3d_anno::Node::id),
            X3D_NODE_PROTO_URLS => query.each(node.proto_urls(), String::from),
            X3D_NODE_LINE => query.all(node.location().line),
            _ => Err(Failure::no_field(field)),
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct NodeField {
    pub(crate) name: String,
    pub(crate) content: Option<Content>,
    declared: Option<(FieldType, Option<Access>)>,
    /// Why the value could not be read.
    damage: Option<Failure>,
}

impl From<x3d_anno::Field<'_>> for NodeField {
    fn from(field: x3d_anno::Field<'_>) -> Self {
        let (content, damage) = match field.value() {
            Ok(content) => (content, None),
            Err(error) => (None, Some(error.into())),
        };
        let declared = Some((field.field_type(), field.declared_access()));
        Self { name: field.name().into(), content, declared, damage }
    }
}

/// Edits the list in one variant of a field's content, which takes the place of any other.
macro_rules! edit_list {
    ($content:expr, $variant:path, $edit:expr) => {
        if let Some($variant(list)) = &mut $content {
            $edit.of_list(list.len())?.apply(list);
        } else {
            let mut list = Vec::new();
            $edit.of_list(0)?.apply(&mut list);
            $content = Some($variant(list));
        }
    };
}

impl Record for NodeField {
    identity!(TYPE_X3D_FIELD);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match (field, &self.content) {
            (X3D_FIELD_NAME, _) => self.name.read(query),
            (X3D_FIELD_TYPE_NAME, _) => {
                query.each(self.declared, |(field_type, _)| field_type.to_string())
            }
            (X3D_FIELD_ACCESS, _) => query
                .each(self.declared.and_then(|(_, access)| access), |access| {
                    access.name().to_owned()
                }),
            (X3D_FIELD_BOOLS, Some(Content::Bools(list))) => query.each(list, Clone::clone),
            (X3D_FIELD_INTS, Some(Content::Integers(list))) => query.each(list, Clone::clone),
            (X3D_FIELD_NUMBERS, Some(Content::Numbers(numbers))) => numbers.read(query),
            (X3D_FIELD_STRINGS, Some(Content::Strings(list))) => list.read(query),
            (X3D_FIELD_NODES, Some(Content::Nodes(list))) => list.read(query),
            (X3D_FIELD_BOOLS..=X3D_FIELD_NODES, _) => self.damage.clone().map_or(query.none(), Err),
            _ => Err(Failure::no_field(field)),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        match field {
            X3D_FIELD_NAME => return self.name.edit(edit),
            X3D_FIELD_BOOLS => edit_list!(self.content, Content::Bools, edit),
            X3D_FIELD_INTS => edit_list!(self.content, Content::Integers, edit),
            X3D_FIELD_NUMBERS => match edit.optional()? {
                None if !matches!(self.content, Some(Content::Numbers(_))) => return Ok(()),
                numbers => self.content = numbers.map(Content::Numbers),
            },
            X3D_FIELD_STRINGS => edit_list!(self.content, Content::Strings, edit),
            X3D_FIELD_NODES => edit_list!(self.content, Content::Nodes, edit),
            _ => return Err(Failure::no_field(field)),
        }
        self.damage = None;
        Ok(())
    }
}

impl Record for Statement {
    identity!(TYPE_X3D_STATEMENT);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        let (kind, node, name, to_node, to_field) = match self {
            Self::Node(node) => ("NODE", node, None, None, None),
            Self::Proto(node) => ("PROTO", node, None, None, None),
            Self::Route(route) => (
                "ROUTE",
                &route.from,
                Some(&route.from_field),
                Some(route.to),
                Some(&route.to_field),
            ),
            Self::Import { inline, exported, node, .. } => {
                ("IMPORT", inline, Some(exported), Some(*node), None)
            }
            Self::Export { node, name, .. } => ("EXPORT", node, Some(name), None, None),
            _ => return Err(Failure::new(E_UNSUPPORTED, "the statement is of an unknown kind")),
        };
        match field {
            X3D_STATEMENT_KIND => query.one(kind.to_owned()),
            X3D_STATEMENT_NODE => node.read(query),
            X3D_STATEMENT_NAME => query.each(name, Clone::clone),
            X3D_STATEMENT_TO_NODE => query.all(to_node),
            X3D_STATEMENT_TO_FIELD => query.each(to_field, Clone::clone),
            _ => Err(Failure::no_field(field)),
        }
    }
}
