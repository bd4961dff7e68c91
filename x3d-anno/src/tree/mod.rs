//! How a scene is stored: an arena of nodes whose names and values are stretches of the input.
//!
//! A `USE` is a second mention of a node's id, so writers decide afresh where the `DEF` goes.

mod access;

use smallvec::SmallVec;

use crate::catalog::{NodeType, Role};
use crate::{Access, Error, FieldType, NodeId, Result, Statement};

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
        let fields = self.fields.iter().map(FieldData::text_len);
        let extra = self.extra();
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
