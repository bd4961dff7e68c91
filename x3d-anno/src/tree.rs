//! How a scene is stored: an arena of nodes whose names and values are stretches of the input.
//!
//! A `USE` is a second mention of a node's id, so writers decide afresh where the `DEF` goes.

use smallvec::{SmallVec, smallvec};

use crate::catalog::{self, NodeType, Role};
use crate::field_type::Base;
use crate::{Access, Error, FieldType, NodeId, Result, Scene, Statement};

/// Fields are found by scanning, so their number is capped. The largest standard node has about 100.
pub(crate) const MOST_FIELDS: usize = 1024;

/// A stretch of the scene's source or, beyond its end, of the text added since.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    start: u32,
    len: u32,
}

impl Span {
    pub(crate) fn len(self) -> usize {
        self.len as usize
    }
}

/// The longest source, and the most text that edits may add. With what parsing adds, offsets then fit 32 bits,
/// which makes a large scene markedly smaller and quicker to read.
const LONGEST_TEXT: usize = 1 << 30;

pub(crate) fn check_text_len(len: usize) -> Result<()> {
    if len <= LONGEST_TEXT {
        Ok(())
    } else {
        Err(Error::unsupported("a scene may have at most 1 GiB of text"))
    }
}

/// A byte offset in the source, or none for what an edit has made.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place(u32);

impl From<Option<usize>> for Place {
    fn from(at: Option<usize>) -> Self {
        Self(at.map_or(u32::MAX, |at| at as u32))
    }
}

impl Place {
    fn get(self) -> Option<usize> {
        (self.0 != u32::MAX).then_some(self.0 as usize)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Builtin(&'static NodeType),
    Unknown,
    Instance(Option<NodeId>),
    Proto,
    ExternProto,
    Imported,
    Undefined,
}

#[derive(Clone, Debug)]
pub(crate) enum Data {
    /// An event, or a field of an external prototype.
    Absent,
    /// Numbers or booleans, not yet parsed.
    Scalars(Span),
    Strings(Spans),
    Nodes(NodeIds),
}

/// Most lists are so short that they need no allocation.
pub(crate) type Spans = SmallVec<[Span; 1]>;
pub(crate) type NodeIds = SmallVec<[NodeId; 4]>;

/// Attributes that mean nothing to the scene, such as `class` and `appinfo`.
pub(crate) type Attributes = Vec<(String, String)>;

#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub(crate) access: Access,
    pub(crate) attributes: Attributes,
}

#[derive(Clone, Debug)]
pub(crate) struct FieldData {
    pub(crate) name: Span,
    pub(crate) field_type: FieldType,
    pub(crate) data: Data,
    pub(crate) place: Place,
    /// Present if a prototype, script or shader declares the field here.
    pub(crate) declared: Option<Box<Declaration>>,
}

impl FieldData {
    pub(crate) fn at(&self) -> Option<usize> {
        self.place.get()
    }

    pub(crate) fn nodes(&self) -> &[NodeId] {
        if let Data::Nodes(nodes) = &self.data { nodes } else { &[] }
    }

    /// About how many bytes it takes to write, without its nodes.
    pub(crate) fn text_len(&self) -> usize {
        let value = match &self.data {
            Data::Scalars(text) => text.len(),
            Data::Strings(list) => spans_len(list),
            Data::Absent | Data::Nodes(_) => 0,
        };
        let declared = self.declared.as_ref().map_or(0, |it| attributes_len(&it.attributes));
        self.name.len() + value + declared
    }
}

fn spans_len(spans: &[Span]) -> usize {
    spans.iter().map(|text| text.len() + size_of::<Span>()).sum()
}

fn attributes_len(attributes: &Attributes) -> usize {
    attributes.iter().map(|(name, value)| name.len() + value.len() + size_of::<Span>()).sum()
}

/// What few nodes have.
#[derive(Clone, Debug, Default)]
pub(crate) struct Extra {
    /// `IS`: a field of this node, and one of the prototype around it.
    pub(crate) links: Vec<(Span, Span)>,
    /// A prototype's body, or the routes written inside a node.
    pub(crate) statements: Vec<Statement>,
    /// Where an external prototype is.
    pub(crate) urls: Vec<Span>,
    pub(crate) attributes: Attributes,
    /// The comments before the node.
    pub(crate) comments: Vec<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct NodeData {
    pub(crate) kind: Kind,
    /// Unused for a built-in node, whose type has the name.
    pub(crate) type_name: Span,
    /// Empty if there is none.
    pub(crate) def: Span,
    pub(crate) place: Place,
    pub(crate) fields: SmallVec<[FieldData; 1]>,
    extra: Option<Box<Extra>>,
}

impl NodeData {
    pub(crate) fn at(&self) -> Option<usize> {
        self.place.get()
    }

    pub(crate) fn new(kind: Kind, type_name: Span, at: Option<usize>) -> Self {
        Self {
            kind,
            type_name,
            def: Span::default(),
            place: at.into(),
            fields: SmallVec::new(),
            extra: None,
        }
    }

    pub(crate) fn extra(&self) -> &Extra {
        static NONE: Extra = Extra {
            links: Vec::new(),
            statements: Vec::new(),
            urls: Vec::new(),
            attributes: Vec::new(),
            comments: Vec::new(),
        };
        self.extra.as_deref().unwrap_or(&NONE)
    }

    pub(crate) fn extra_mut(&mut self) -> &mut Extra {
        self.extra.get_or_insert_default()
    }

    pub(crate) fn builtin(&self) -> Option<&'static NodeType> {
        if let Kind::Builtin(node_type) = self.kind { Some(node_type) } else { None }
    }

    pub(crate) fn is(&self, role: Role) -> bool {
        self.builtin().is_some_and(|node_type| node_type.is(role))
    }

    pub(crate) fn is_a(&self, name: &str) -> bool {
        self.builtin().is_some_and(|node_type| node_type.name == name)
    }

    pub(crate) fn is_draft(&self) -> bool {
        self.builtin().is_some_and(NodeType::is_draft)
    }

    /// About how many bytes it takes to write, without the nodes in it.
    pub(crate) fn text_len(&self) -> usize {
        let (fields, extra) = (self.fields.iter().map(FieldData::text_len), self.extra());
        let others =
            spans_len(&extra.urls) + spans_len(&extra.comments) + attributes_len(&extra.attributes);
        self.type_name.len() + fields.sum::<usize>() + others
    }

    /// The nodes in this one's fields and, for a prototype, in its body.
    pub(crate) fn parts(&self) -> impl DoubleEndedIterator<Item = NodeId> + '_ {
        let in_fields = self.fields.iter().flat_map(FieldData::nodes).copied();
        in_fields.chain(self.extra().statements.iter().filter_map(Statement::node))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub(crate) nodes: Vec<NodeData>,
    pub(crate) statements: Vec<Statement>,
    /// The comments after the last node.
    pub(crate) comments: Vec<Span>,
    pub(crate) added_text: String,
}

impl Scene<'_> {
    #[inline]
    pub(crate) fn text(&self, span: Span) -> &str {
        let (start, len) = (span.start as usize, span.len());
        match start.checked_sub(self.source.len()) {
            Some(start) => &self.tree.added_text[start..start + len],
            None => &self.source[start..start + len],
        }
    }

    /// Where `text` starts in the source, if it is a part of it.
    pub(crate) fn offset_of(&self, text: &str) -> Option<usize> {
        let start = text.as_ptr().addr().checked_sub(self.source.as_ptr().addr())?;
        (start < self.source.len() && text.len() <= self.source.len() - start).then_some(start)
    }

    /// Points at `text` if it is a part of the source, and copies it otherwise.
    pub(crate) fn keep(&mut self, text: &str) -> Span {
        let start = self.offset_of(text).unwrap_or_else(|| {
            self.tree.added_text.push_str(text);
            self.source.len() + self.tree.added_text.len() - text.len()
        });
        Span { start: start as u32, len: text.len() as u32 }
    }

    pub(crate) fn get(&self, id: NodeId) -> &NodeData {
        &self.tree.nodes[id.index()]
    }

    pub(crate) fn get_mut(&mut self, id: NodeId) -> &mut NodeData {
        &mut self.tree.nodes[id.index()]
    }

    pub(crate) fn push(&mut self, node: NodeData) -> NodeId {
        self.tree.nodes.push(node);
        NodeId(self.tree.nodes.len() as u32 - 1)
    }

    pub(crate) fn type_name(&self, id: NodeId) -> &str {
        let node = self.get(id);
        node.builtin().map_or_else(|| self.text(node.type_name), |node_type| node_type.name)
    }

    pub(crate) fn def(&self, id: NodeId) -> Option<&str> {
        Some(self.text(self.get(id).def)).filter(|name| !name.is_empty())
    }

    fn field_index(&self, id: NodeId, name: &str) -> Option<usize> {
        let named =
            |field: &FieldData| field.name.len() == name.len() && self.text(field.name) == name;
        self.get(id).fields.iter().position(named)
    }

    pub(crate) fn field(&self, id: NodeId, name: &str) -> Option<&FieldData> {
        self.field_index(id, name).map(|index| &self.get(id).fields[index])
    }

    pub(crate) fn field_mut(&mut self, id: NodeId, name: &str) -> Option<&mut FieldData> {
        self.field_index(id, name).map(|index| &mut self.get_mut(id).fields[index])
    }

    pub(crate) fn take_field(&mut self, id: NodeId, name: &str) -> Option<FieldData> {
        self.field_index(id, name).map(|index| self.get_mut(id).fields.remove(index))
    }

    #[inline]
    fn add_field(&mut self, id: NodeId, field: FieldData) -> Result<()> {
        let fields = &mut self.get_mut(id).fields;
        check_field_count(fields.len())?;
        check_name_len(field.name.len())?;
        fields.push(field);
        Ok(())
    }

    /// Adds a field, or gives an existing one a new value. If both hold nodes, the new ones join the old.
    ///
    /// Says whether an earlier value, other than a declaration's default, is lost.
    pub(crate) fn put_field(&mut self, id: NodeId, field: FieldData) -> Result<bool> {
        let Some(index) = self.field_index(id, self.text(field.name)) else {
            return self.add_field(id, field).map(|()| false);
        };
        let old = &mut self.get_mut(id).fields[index];
        match (&mut old.data, field.data) {
            (Data::Nodes(nodes), Data::Nodes(more)) => nodes.extend(more),
            (_, data) if old.declared.is_some() && field.declared.is_none() => old.data = data,
            (_, data) => {
                *old = FieldData { data, ..field };
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds `child` to the node field `name`.
    pub(crate) fn append(&mut self, id: NodeId, name: &str, child: NodeId) -> Result<()> {
        let existing = self.field_mut(id, name);
        let is_new = existing.is_none();
        if let Some(FieldData { data: Data::Nodes(nodes), .. }) = existing {
            nodes.push(child);
            return Ok(());
        }
        let field_type = self.declared(id, name).map_or(FieldType::NODES, |found| found.0);
        let (name, place) = (self.keep(name), self.get(child).place);
        let data = Data::Nodes(smallvec![child]);
        let field = FieldData { name, field_type, data, place, declared: None };
        if is_new { self.add_field(id, field) } else { self.put_field(id, field).map(drop) }
    }

    /// What the node's type, its prototype or the node itself says of a field.
    pub(crate) fn declared(&self, id: NodeId, name: &str) -> Option<(FieldType, Access)> {
        let owner = match self.get(id).kind {
            Kind::Builtin(node_type) => match node_type.field(name) {
                // Before X3D 4 gave every group one flag, this node had a flag for each child.
                Some(field) if name == "visible" && self.is_old_cad_layer(id) => {
                    return Some((field.field_type.with_multiple(true), field.access));
                }
                Some(field) => return Some((field.field_type, field.access)),
                None => id,
            },
            Kind::Instance(Some(proto)) => proto,
            _ => id,
        };
        let own = self.field(owner, name).and_then(|field| {
            field.declared.as_ref().map(|declared| (field.field_type, declared.access))
        });
        let metadata = (FieldType::NODES.with_multiple(false), Access::InputOutput);
        own.or((name == "metadata").then_some(metadata))
    }

    pub(crate) fn is_old_cad_layer(&self, id: NodeId) -> bool {
        self.get(id).is_a("CADLayer") && self.header.is_version_3()
    }

    /// The value of a declared field that was given none.
    pub(crate) fn zero(&mut self, field_type: FieldType) -> Data {
        match field_type.base() {
            Base::Node => Data::Nodes(smallvec![]),
            Base::String if field_type.is_multiple() => Data::Strings(smallvec![]),
            Base::String => Data::Strings(smallvec![Span::default()]),
            _ => Data::Scalars(self.keep(field_type.zero())),
        }
    }

    /// The first node of a prototype's body, which is what its instances stand for.
    pub(crate) fn first_in_body(&self, proto: NodeId) -> Option<NodeId> {
        self.get(proto).extra().statements.iter().find_map(|statement| match statement {
            Statement::Node(id) => Some(*id),
            _ => None,
        })
    }

    /// The built-in type that a node is or stands for, if that can be known.
    pub(crate) fn acts_as(&self, mut id: NodeId) -> Option<&'static NodeType> {
        // Far beyond any real chain of prototypes, and it keeps this cheap enough to ask of every node.
        const LONGEST_CHAIN: usize = 64;
        for _ in 0..LONGEST_CHAIN {
            match self.get(id).kind {
                Kind::Instance(proto) => id = self.first_in_body(proto?)?,
                Kind::Undefined => return catalog::node_type(self.type_name(id)),
                _ => return self.get(id).builtin(),
            }
        }
        None
    }

    /// The field of `parent` that `child` goes in when XML gives no `containerField`.
    pub(crate) fn implied_container(&self, parent: NodeId, child: NodeId) -> &'static str {
        let parent = self.get(parent);
        let child_type = self.acts_as(child);
        let has = |name| {
            let field = parent.builtin().and_then(|node_type| node_type.field(name));
            field.is_some_and(|field| field.field_type.base() == Base::Node)
        };
        match child_type {
            // X3D 4 changed the default from `metadata` to `value`, which only a set has.
            Some(child) if child.is(Role::Metadata) => {
                let in_set = has("value") && !self.header.is_version_3();
                if in_set { "value" } else { "metadata" }
            }
            _ if parent.is(Role::Target) => match child_type {
                Some(child) if child.is(Role::Shape) => "marker",
                Some(child) if child.name == "LineProperties" => "leadLineStyle",
                _ => "annotations",
            },
            Some(child)
                if child.container == "children" || has(child.container) || !has("children") =>
            {
                child.container
            }
            None if matches!(self.get(child).kind, Kind::Unknown) => {
                catalog::newer_container(self.type_name(child)).unwrap_or("children")
            }
            _ => "children",
        }
    }

    /// Every node and prototype that the scene still holds, once each, in the order of the file.
    pub(crate) fn reachable(&self) -> Vec<NodeId> {
        let mut seen = vec![false; self.tree.nodes.len()];
        let mut found = Vec::with_capacity(seen.len());
        let mut waiting: Vec<_> =
            self.tree.statements.iter().rev().filter_map(Statement::node).collect();
        while let Some(id) = waiting.pop() {
            if !std::mem::replace(&mut seen[id.index()], true) {
                found.push(id);
                let start = waiting.len();
                self.get(id).parts().for_each(|part| waiting.push(part));
                waiting[start..].reverse();
            }
        }
        found
    }
}

/// Writers repeat a name at every mention, so a huge one could swell a small file without bound.
pub(crate) fn check_name_len(len: usize) -> Result<()> {
    const LONGEST_NAME: usize = 1024;
    if len <= LONGEST_NAME {
        return Ok(());
    }
    Err(Error::unsupported(format!("a name may have at most {LONGEST_NAME} bytes")))
}

pub(crate) fn check_field_count(count: usize) -> Result<()> {
    if count < MOST_FIELDS {
        return Ok(());
    }
    Err(Error::unsupported(format!("a node may have at most {MOST_FIELDS} fields")))
}
