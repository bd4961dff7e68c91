//! What the three readers share: names and their scopes, field types, and the limits.

use std::collections::HashMap;

use smallvec::smallvec;

use super::{events, strings};
use crate::catalog::{self, NodeType, VRML97_FIELDS};
use crate::field_type::Base;
use crate::findings::{Findings, placed, quoted};
use crate::tree::{
    Data, Declaration, FieldData, Kind, NodeData, NodeIds, Span, Spans, check_field_count,
    check_name_len,
};
use crate::{
    Diagnostic, Encoding, Error, FieldType, Header, Limit, Limits, NodeId, Result, Scene,
    Statement, scalars,
};

/// What a node or field counts for against the expansion limit: about the fewest bytes that real files spend on
/// one. It stops a small gzip file from filling memory with millions of empty nodes.
const ITEM_COST: u64 = 16;
/// About the memory that a node takes.
const ITEM_SIZE: u64 = 128;
/// Text that has grown more than this can hold enough nodes to fill memory before they pass the expansion limit.
const USUAL_INFLATION: u64 = 32;

/// A value as a file spells it, before its type is known.
pub(super) enum Raw<'t> {
    /// An XML attribute, which may hold anything.
    Attribute(&'t str),
    Scalars {
        text: &'t str,
        listed: bool,
    },
    Strings {
        list: Spans,
        listed: bool,
    },
    Nodes {
        list: NodeIds,
        listed: bool,
    },
}

/// The names of the scene, or of one prototype's body.
#[derive(Default)]
struct Scope {
    nodes: HashMap<Box<str>, NodeId>,
    protos: HashMap<Box<str>, NodeId>,
    /// Where a name that is not yet defined was first the object of a `USE`.
    early_uses: HashMap<NodeId, usize>,
    statements: Vec<Statement>,
}

pub(super) struct Builder<'s> {
    pub(super) source: &'s str,
    pub(super) scene: Scene<'s>,
    pub(super) limits: Limits,
    scope: Scope,
    outer_scopes: Vec<Scope>,
    findings: Findings,
    /// Whether some route may name an event as VRML97 did.
    has_old_events: bool,
    depth: u64,
    input_len: u64,
    spent: u64,
}

impl<'s> Builder<'s> {
    pub(super) fn new(source: &'s str, encoding: Encoding, limits: Limits, len: usize) -> Self {
        let header = Header { version: "3.0".into(), ..Header::default() };
        Self {
            source,
            scene: Scene { source: source.into(), encoding, header, ..Scene::default() },
            limits,
            scope: Scope::default(),
            outer_scopes: Vec::new(),
            findings: Findings::default(),
            has_old_events: false,
            depth: 0,
            input_len: len as u64,
            spent: 0,
        }
    }

    pub(super) fn finish(mut self) -> Scene<'s> {
        self.scene.tree.statements = self.scope.statements;
        if self.has_old_events {
            events::rename_old(&mut self.scene);
        }
        self.scene.warnings = self.findings.finish(self.source);
        self.scene
    }

    pub(super) fn fail(&self, at: usize, error: Error) -> Error {
        placed(error, self.source, at)
    }

    pub(super) fn warn(&mut self, at: usize, code: &'static str, message: impl Into<String>) {
        self.findings.add(at, Diagnostic::warning(code, message));
    }

    /// Counts one more node, field or statement against the expansion limit.
    pub(super) fn spend(&mut self, at: usize) -> Result<()> {
        self.spent += ITEM_COST;
        let text_len = self.source.len() as u64;
        if text_len / USUAL_INFLATION > self.input_len {
            let checked =
                self.limits.check(Limit::Size, text_len + self.spent / ITEM_COST * ITEM_SIZE);
            checked.map_err(|error| {
                self.fail(at, error.context("the inflated scene and its nodes"))
            })?;
        }
        if self.spent <= self.limits.expansion_budget(self.input_len) {
            return Ok(());
        }
        let checked = self.limits.check_expansion(self.input_len, self.spent);
        checked.map_err(|error| self.fail(at, error.context("the scene's nodes")))
    }

    /// Keeps a comment for the next node.
    pub(super) fn comment(&mut self, text: &str) {
        let text = self.scene.keep(text.trim());
        if text.len() > 0 {
            self.scene.tree.comments.push(text);
        }
    }

    pub(super) fn find_proto(&self, name: &str) -> Option<NodeId> {
        let mut scopes = std::iter::once(&self.scope).chain(self.outer_scopes.iter().rev());
        scopes.find_map(|scope| scope.protos.get(name).copied())
    }

    /// What `name` means as a node's type, where it is not a built-in one as spelled.
    pub(super) fn other_kind(&mut self, name: &str, at: usize) -> Kind {
        if let Some(proto) = self.find_proto(name) {
            return Kind::Instance(Some(proto));
        }
        catalog::node_type_in_any_case(name).map_or(Kind::Unknown, |found: &NodeType| {
            self.warn_of_case(name, found.name, at);
            Kind::Builtin(found)
        })
    }

    pub(super) fn warn_of_case(&mut self, found: &str, meant: &str, at: usize) {
        self.warn(at, "x3d-letter-case", format!("{} was read as {meant}", quoted(found)));
    }

    /// Starts a node or a prototype, which lasts until [`end_node`](Self::end_node).
    pub(super) fn begin_node(
        &mut self,
        kind: Kind,
        type_name: &str,
        def: &str,
        at: usize,
    ) -> Result<NodeId> {
        check_name_len(type_name.len().max(def.len())).map_err(|error| self.fail(at, error))?;
        self.depth += 1;
        let nesting = self.limits.check(Limit::Nesting, self.depth);
        nesting.map_err(|error| self.fail(at, error.context("depth of nodes")))?;
        self.spend(at)?;
        let mut node = NodeData::new(kind, self.scene.keep(type_name), Some(at));
        if !self.scene.tree.comments.is_empty() {
            node.extra_mut().comments = std::mem::take(&mut self.scene.tree.comments);
        }
        Ok(if def.is_empty() { self.scene.push(node) } else { self.define(def, node) })
    }

    pub(super) fn end_node(&mut self) {
        self.depth -= 1;
    }

    /// Binds `name`. If it has been mentioned but not defined, the node takes the stand-in's place.
    fn define(&mut self, name: &str, mut node: NodeData) -> NodeId {
        node.def = self.scene.keep(name);
        let next = NodeId(self.scene.tree.nodes.len() as u32);
        let bound = self.scope.nodes.entry(name.into()).or_insert(next);
        if *bound == next || !matches!(self.scene.get(*bound).kind, Kind::Undefined) {
            *bound = next;
            return self.scene.push(node);
        }
        let id = *bound;
        // The members of a JSON object have no order.
        if let Some(at) = self.scope.early_uses.remove(&id)
            && self.scene.encoding != Encoding::Json
        {
            self.warn(at, "x3d-use-before-def", format!("{} is used before its DEF", quoted(name)));
        }
        *self.scene.get_mut(id) = node;
        id
    }

    /// The node called `name`, or a stand-in for it.
    pub(super) fn mention(&mut self, name: &str, at: usize) -> NodeId {
        let known = self.scope.nodes.get(name).copied();
        known.unwrap_or_else(|| {
            self.define(name, NodeData::new(Kind::Undefined, Span::default(), Some(at)))
        })
    }

    pub(super) fn use_node(&mut self, name: &str, type_name: &str, at: usize) -> Result<NodeId> {
        self.spend(at)?;
        let id = self.mention(name, at);
        if matches!(self.scene.get(id).kind, Kind::Undefined) {
            self.scene.get_mut(id).type_name = self.scene.keep(type_name);
            self.scope.early_uses.entry(id).or_insert(at);
        }
        Ok(id)
    }

    pub(super) fn import(&mut self, inline: &str, name: &str, alias: &str, at: usize) -> Statement {
        let inline = self.mention(inline, at);
        let node = self.define(alias, NodeData::new(Kind::Imported, Span::default(), Some(at)));
        Statement::Import { inline, exported: name.into(), node }
    }

    /// Adds a statement to the node that it was written in, or else to the scene or prototype body.
    pub(super) fn statement(&mut self, inside: Option<NodeId>, statement: Statement) {
        if let Statement::Route(route) = &statement {
            self.has_old_events |=
                events::may_be_old(&route.from_field) || events::may_be_old(&route.to_field);
        }
        match inside {
            Some(id) => self.scene.get_mut(id).extra_mut().statements.push(statement),
            None => self.scope.statements.push(statement),
        }
    }

    pub(super) fn begin_body(&mut self) {
        self.outer_scopes.push(std::mem::take(&mut self.scope));
    }

    pub(super) fn end_body(&mut self, proto: NodeId) {
        let body = std::mem::replace(&mut self.scope, self.outer_scopes.pop().unwrap_or_default());
        self.scene.get_mut(proto).extra_mut().statements.extend(body.statements);
    }

    /// Only now does the name count, so no prototype can hold an instance of itself. A declaration written inside
    /// a node goes before that node's top-level statement, as its scope is not the node.
    pub(super) fn end_proto(&mut self, proto: NodeId) {
        self.end_node();
        self.scope.protos.insert(self.scene.type_name(proto).into(), proto);
        self.scope.statements.push(Statement::Proto(proto));
    }

    /// The field's standard spelling, and its type if that is known.
    pub(super) fn resolve_field<'t>(
        &mut self,
        id: NodeId,
        name: &'t str,
        at: usize,
    ) -> (&'t str, Option<FieldType>) {
        if let Some((field_type, _)) = self.scene.declared(id, name) {
            return (name, Some(field_type));
        }
        match self.scene.get(id).builtin().and_then(|node_type| node_type.respelled_field(name)) {
            Some(field) => {
                if !VRML97_FIELDS.iter().any(|renamed| renamed.1 == name) {
                    self.warn_of_case(name, field.name, at);
                }
                (field.name, Some(field.field_type))
            }
            None => (name, None),
        }
    }

    pub(super) fn set_field(&mut self, id: NodeId, name: &str, raw: Raw, at: usize) -> Result<()> {
        let (name, field_type) = self.resolve_field(id, name, at);
        let (field_type, data) = self.typed(raw, field_type, at);
        let name = self.scene.keep(name);
        self.put(
            id,
            FieldData { name, field_type, data, place: Some(at).into(), declared: None },
            at,
        )
    }

    pub(super) fn declare_field(
        &mut self,
        id: NodeId,
        (name, field_type): (&str, FieldType),
        declaration: Declaration,
        raw: Option<Raw>,
        at: usize,
    ) -> Result<()> {
        let is_external = matches!(self.scene.get(id).kind, Kind::ExternProto);
        let data = match raw {
            _ if is_external || !declaration.access.has_value() => Data::Absent,
            None | Some(Raw::Attribute("")) => self.scene.zero(field_type),
            Some(raw) => self.typed(raw, Some(field_type), at).1,
        };
        let name = self.scene.keep(name);
        let declared = Some(Box::new(declaration));
        self.put(id, FieldData { name, field_type, data, place: Some(at).into(), declared }, at)
    }

    fn put(&mut self, id: NodeId, field: FieldData, at: usize) -> Result<()> {
        self.spend(at)?;
        let name = field.name;
        if self.scene.put_field(id, field).map_err(|error| self.fail(at, error))? {
            let message = format!(
                "{} is given again, and its earlier value was left out",
                quoted(self.scene.text(name))
            );
            self.warn(at, "x3d-ignored", message);
        }
        Ok(())
    }

    pub(super) fn link(&mut self, id: NodeId, own: &str, outer: &str, at: usize) -> Result<()> {
        self.spend(at)?;
        let count = self.scene.get(id).extra().links.len();
        check_field_count(count).map_err(|error| self.fail(at, error))?;
        let own = self.resolve_field(id, own, at).0;
        let renamed = events::new_name(&self.scene, id, own);
        let own = renamed.as_deref().unwrap_or(own);
        let link = (self.scene.keep(own), self.scene.keep(outer));
        self.scene.get_mut(id).extra_mut().links.push(link);
        Ok(())
    }

    /// Stores a value as its type says. One that does not fit the type is kept as it is, for validation to report.
    pub(super) fn typed(
        &mut self,
        raw: Raw,
        known: Option<FieldType>,
        at: usize,
    ) -> (FieldType, Data) {
        match raw {
            Raw::Attribute(text) => self.typed_attribute(text, known, at),
            Raw::Scalars { text, listed } => {
                let guess = || scalars::guess_type(text, listed);
                let field_type = known.or_else(guess).unwrap_or(FieldType::of_numbers(0, true));
                (field_type, Data::Scalars(self.scene.keep(text)))
            }
            Raw::Strings { list, listed } => {
                (known.unwrap_or(FieldType::STRING.with_multiple(listed)), Data::Strings(list))
            }
            Raw::Nodes { list, listed } => match known {
                // Empty brackets say nothing of what they would hold.
                Some(known) if list.is_empty() && known.is_multiple() => {
                    (known, self.scene.zero(known))
                }
                _ => (known.unwrap_or(FieldType::NODES.with_multiple(listed)), Data::Nodes(list)),
            },
        }
    }

    fn typed_attribute(
        &mut self,
        text: &str,
        known: Option<FieldType>,
        at: usize,
    ) -> (FieldType, Data) {
        let field_type = known.unwrap_or_else(|| {
            let numeric = scalars::guess_type(text, text.contains(','));
            let is_list = text.starts_with('"') && strings::list(text).is_some();
            let numeric = numeric.filter(|_| !text.contains(['#', '[', ']']));
            numeric.unwrap_or(FieldType::STRING.with_multiple(is_list))
        });
        let data = match field_type.base() {
            Base::String if field_type.is_multiple() => {
                let list = strings::list(text).unwrap_or_else(|| {
                    // One string without its inner quotes is common, and plain in meaning.
                    if text.trim_start().starts_with('"') {
                        let message =
                            "the quotes of an MFString do not pair up; it was read as one string";
                        self.warn(at, "x3d-string-quotes", message);
                    } else if strings::is_in_single_quotes(text) {
                        let message = "an MFString takes double quotes; these single quotes were read as text";
                        self.warn(at, "x3d-string-quotes", message);
                    }
                    vec![text.into()]
                });
                Data::Strings(list.iter().map(|text| self.scene.keep(text)).collect())
            }
            Base::String => Data::Strings(smallvec![self.scene.keep(text)]),
            Base::Node if matches!(text.trim(), "" | "NULL") => Data::Nodes(smallvec![]),
            _ => Data::Scalars(self.scene.keep(text)),
        };
        (field_type, data)
    }
}
