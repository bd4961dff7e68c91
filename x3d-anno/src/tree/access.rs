//! Reading and changing the stored nodes, and what their types say of their fields.

use smallvec::smallvec;

use super::{Data, FieldData, Kind, NodeData, Span, check_field_count, check_name_len};
use crate::catalog::{self, NodeType, Role};
use crate::field_type::Base;
use crate::{Access, FieldType, NodeId, Result, Scene, Statement};

impl Scene<'_> {
    #[inline]
    pub(crate) fn text(&self, span: Span) -> &str {
        let start = span.start as usize;
        let len = span.len();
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
        let guessed = FieldType::NODES.with_multiple(!catalog::is_newer_single_field(name));
        let field_type = self.declared(id, name).map_or(guessed, |found| found.0);
        let name = self.keep(name);
        let place = self.get(child).place;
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
