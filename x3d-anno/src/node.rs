//! A scene's nodes and fields, whatever their type.

use std::fmt;

use crate::field_type::Base;
use crate::findings::{placed, quoted};
use crate::tree::{Data, FieldData, Kind};
use crate::{Access, Error, FieldType, Location, Result, Scene, scalars};

/// Names a node of one [`Scene`], and stays valid through edits. Every `USE` of a node has the node's own id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct NodeId(pub u32);

impl NodeId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// One statement of a scene or of a prototype's body.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Statement {
    /// A node, or a `USE` of one.
    Node(NodeId),
    /// `PROTO` or `EXTERNPROTO`, held as a node whose fields are the interface.
    Proto(NodeId),
    /// `ROUTE`.
    Route(Box<Route>),
    /// `IMPORT`.
    #[non_exhaustive]
    Import {
        /// The Inline node.
        inline: NodeId,
        /// The name that the inlined scene exports.
        exported: String,
        /// The stand-in for the imported node; its `DEF` name is the name in this scene.
        node: NodeId,
    },
    /// `EXPORT`.
    #[non_exhaustive]
    Export {
        /// The exported node.
        node: NodeId,
        /// The name that other scenes import.
        name: String,
    },
}

impl Statement {
    /// The node or prototype that this statement holds.
    pub(crate) fn node(&self) -> Option<NodeId> {
        if let Self::Node(id) | Self::Proto(id) = self { Some(*id) } else { None }
    }
}

/// A `ROUTE` statement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Route {
    /// The node that sends.
    pub from: NodeId,
    /// Its field.
    pub from_field: String,
    /// The node that receives.
    pub to: NodeId,
    /// Its field.
    pub to_field: String,
}

impl Route {
    pub(crate) fn statement(from: (NodeId, &str), to: (NodeId, &str)) -> Statement {
        let from_field = from.1.into();
        let to_field = to.1.into();
        Statement::Route(Box::new(Self { from: from.0, from_field, to: to.0, to_field }))
    }
}

/// The field that an event's name stands for: `x` for `set_x` and `x_changed`.
pub(crate) fn field_of_event(event: &str) -> &str {
    event.strip_prefix("set_").or_else(|| event.strip_suffix("_changed")).unwrap_or(event)
}

/// What sort of thing a [`Node`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum NodeKind {
    /// A node of X3D 4.0 or of the Annotation component.
    Builtin,
    /// An instance of a [prototype](Node::proto).
    Instance,
    /// A node of a type that nothing declares. Its fields' types are guessed from their values.
    Unknown,
    /// A `PROTO` declaration.
    Proto,
    /// An `EXTERNPROTO` declaration.
    ExternProto,
    /// The stand-in for a node of an inlined scene.
    Imported,
    /// The stand-in for a name that is used but never defined.
    Undefined,
}

/// A field's value, as a flat list: an `SFVec3f` is three numbers, and an `SFNode` of `NULL` is no nodes.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(untagged))]
#[non_exhaustive]
pub enum Value {
    /// `SFBool` and `MFBool`.
    Bools(Vec<bool>),
    /// The `Int32` and `Image` types.
    Integers(Vec<i64>),
    /// All other numeric types.
    Numbers(Vec<f64>),
    /// `SFString` and `MFString`.
    Strings(Vec<String>),
    /// `SFNode` and `MFNode`.
    Nodes(Vec<NodeId>),
}

macro_rules! value_from {
    ($($type:ty => |$value:ident| $convert:expr;)*) => {$(
        impl From<$type> for Value {
            fn from($value: $type) -> Self {
                $convert
            }
        }
    )*};
}

value_from! {
    bool => |value| Self::Bools(vec![value]);
    i32 => |value| Self::Integers(vec![value.into()]);
    f64 => |value| Self::Numbers(vec![value]);
    &str => |value| Self::Strings(vec![value.into()]);
    Vec<String> => |value| Self::Strings(value);
    NodeId => |value| Self::Nodes(vec![value]);
    Option<NodeId> => |value| Self::Nodes(value.into_iter().collect());
    Vec<NodeId> => |value| Self::Nodes(value);
}

impl<const N: usize> From<[f64; N]> for Value {
    fn from(numbers: [f64; N]) -> Self {
        Self::Numbers(numbers.into())
    }
}

/// A view of one node.
#[derive(Clone, Copy)]
pub struct Node<'s> {
    pub(crate) scene: &'s Scene<'s>,
    pub(crate) id: NodeId,
}

impl<'s> Node<'s> {
    /// The node's id.
    pub fn id(self) -> NodeId {
        self.id
    }

    /// What sort of thing it is.
    pub fn kind(self) -> NodeKind {
        match self.scene.get(self.id).kind {
            Kind::Builtin(_) => NodeKind::Builtin,
            Kind::Instance(Some(_)) => NodeKind::Instance,
            Kind::Unknown | Kind::Instance(None) => NodeKind::Unknown,
            Kind::Proto => NodeKind::Proto,
            Kind::ExternProto => NodeKind::ExternProto,
            Kind::Imported => NodeKind::Imported,
            Kind::Undefined => NodeKind::Undefined,
        }
    }

    /// Such as `Transform`; for a prototype or its instance, the prototype's name.
    pub fn type_name(self) -> &'s str {
        self.scene.type_name(self.id)
    }

    /// The `DEF` name.
    pub fn def(self) -> Option<&'s str> {
        self.scene.def(self.id)
    }

    /// The fields that the file gives or declares. Those left at their defaults are not among them.
    pub fn fields(self) -> impl ExactSizeIterator<Item = Field<'s>> {
        self.scene.get(self.id).fields.iter().map(move |data| Field { scene: self.scene, data })
    }

    /// One of the [`fields`](Self::fields).
    pub fn field(self, name: &str) -> Option<Field<'s>> {
        self.scene.field(self.id, name).map(|data| Field { scene: self.scene, data })
    }

    /// The `IS` connections: a field of this node, and a field of the prototype around it.
    pub fn connections(self) -> impl ExactSizeIterator<Item = (&'s str, &'s str)> {
        let links = &self.scene.get(self.id).extra().links;
        links.iter().map(move |&(own, outer)| (self.scene.text(own), self.scene.text(outer)))
    }

    /// A prototype's body; for another node, the routes, imports and exports written inside it.
    pub fn statements(self) -> &'s [Statement] {
        &self.scene.get(self.id).extra().statements
    }

    /// The declaration of which this node is an instance.
    pub fn proto(self) -> Option<Node<'s>> {
        let Kind::Instance(proto) = self.scene.get(self.id).kind else { return None };
        proto.map(|id| Node { id, ..self })
    }

    /// Where an external prototype is to be found.
    pub fn proto_urls(self) -> impl ExactSizeIterator<Item = &'s str> {
        self.scene.get(self.id).extra().urls.iter().map(move |&url| self.scene.text(url))
    }

    /// The line and column at which the node was read. This scans the text before it.
    pub fn location(self) -> Location {
        let at = self.scene.get(self.id).at();
        at.map(|at| Location::in_text(&self.scene.source, at)).unwrap_or_default()
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{} {} {:?} ", self.id.0, self.type_name(), self.def())?;
        f.debug_list().entries(self.fields()).entries(self.statements()).finish()
    }
}

/// A view of one field of a [`Node`].
#[derive(Clone, Copy)]
pub struct Field<'s> {
    pub(crate) scene: &'s Scene<'s>,
    pub(crate) data: &'s FieldData,
}

impl<'s> Field<'s> {
    /// The field's name.
    pub fn name(self) -> &'s str {
        self.scene.text(self.data.name)
    }

    /// The declared type or, if nothing declares the field, the type that its value appears to have.
    pub fn field_type(self) -> FieldType {
        self.data.field_type
    }

    /// The access type, if a prototype, script or shader declares the field here.
    pub fn declared_access(self) -> Option<Access> {
        self.data.declared.as_ref().map(|declared| declared.access)
    }

    /// The value, parsed now; `None` for an event. Fails, with the place, if it is not of the field's type.
    pub fn value(self) -> Result<Option<Value>> {
        self.check().map_err(|error| placed(error, &self.scene.source, self.data.at()))?;
        Ok(self.value_if_sound())
    }

    /// The value of a field that has passed [`check`](Self::check).
    pub(crate) fn value_if_sound(self) -> Option<Value> {
        Some(match &self.data.data {
            Data::Absent => return None,
            Data::Nodes(nodes) => Value::Nodes(nodes.to_vec()),
            Data::Strings(_) => Value::Strings(self.strings().map(String::from).collect()),
            Data::Scalars(text) => {
                let tokens = scalars::tokens(self.scene.text(*text));
                match self.field_type().base() {
                    Base::Bool => Value::Bools(tokens.filter_map(scalars::boolean).collect()),
                    Base::Integer => Value::Integers(tokens.filter_map(scalars::integer).collect()),
                    _ => Value::Numbers(tokens.filter_map(scalars::number).collect()),
                }
            }
        })
    }

    /// Fails, without a place, unless the value is of the field's type.
    pub(crate) fn check(self) -> Result<()> {
        let field_type = self.field_type();
        let expect = |base, what: &str, count: usize, fits_one: bool| {
            if field_type.base() == base && (field_type.is_multiple() || fits_one) {
                return Ok(());
            }
            let plural = if count == 1 { "" } else { "s" };
            Err(Error::malformed(format!("expected an {field_type}, found {count} {what}{plural}")))
        };
        let checked = match &self.data.data {
            Data::Absent => Ok(()),
            Data::Scalars(text) => scalars::check(self.scene.text(*text), field_type),
            Data::Strings(list) => expect(Base::String, "string", list.len(), list.len() == 1),
            Data::Nodes(list) => expect(Base::Node, "node", list.len(), list.len() <= 1),
        };
        checked.map_err(|error| error.context(format_args!("field {}", quoted(self.name()))))
    }

    pub(crate) fn strings(self) -> impl Iterator<Item = &'s str> {
        let list = if let Data::Strings(list) = &self.data.data { &list[..] } else { &[] };
        list.iter().map(move |&text| self.scene.text(text))
    }

    /// The text of the numbers or booleans; empty if the field holds something else.
    pub(crate) fn scalars(self) -> &'s str {
        if let Data::Scalars(text) = self.data.data { self.scene.text(text) } else { "" }
    }

    pub(crate) fn boolean(self) -> Option<bool> {
        let mut tokens = scalars::tokens(self.scalars());
        scalars::boolean(tokens.next()?).filter(|_| tokens.next().is_none())
    }

    pub(crate) fn array<const N: usize>(self) -> Option<[f64; N]> {
        scalars::array(self.scalars())
    }

    pub(crate) fn numbers(self) -> impl Iterator<Item = f64> {
        scalars::tokens(self.scalars()).filter_map(scalars::number)
    }
}

impl fmt::Debug for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {:?}", self.field_type(), self.name(), self.value_if_sound())
    }
}
