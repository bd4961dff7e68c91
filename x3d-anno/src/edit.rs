//! Changes to a scene's nodes, whatever their type.

use crate::catalog::{self, Role};
use crate::findings::quoted;
use crate::tree::{Data, FieldData, Kind, NodeData, Span};
use crate::{Encoding, Error, Field, NodeId, Result, Scene, Statement, Value, scalars};

impl Scene<'_> {
    pub(crate) fn known(&self, id: NodeId) -> Result<&NodeData> {
        let missing = || Error::invalid_argument(format!("this scene has no node {}", id.0));
        self.tree.nodes.get(id.index()).ok_or_else(missing)
    }

    /// Fails unless `id` can stand in a field.
    fn usable(&self, id: NodeId) -> Result<()> {
        if matches!(self.known(id)?.kind, Kind::Proto | Kind::ExternProto) {
            return Err(Error::invalid_argument("a prototype's declaration is not a node"));
        }
        Ok(())
    }

    /// Makes a built-in node with these fields. It is part of the scene once it is in [a group](Self::add_child)
    /// or another field. Declaring its component, unless that is Annotation, is left to the caller.
    pub fn create(&mut self, type_name: &str, fields: &[(&str, Value)]) -> Result<NodeId> {
        let node_type = catalog::node_type(type_name).ok_or_else(|| {
            Error::invalid_argument(format!("X3D has no node {}", quoted(type_name)))
        })?;
        let id = self.push(NodeData::new(Kind::Builtin(node_type), Span::default(), None));
        for (name, value) in fields {
            self.store(id, name, value)?;
        }
        if self.encoding == Encoding::Vrml97 {
            self.encoding = Encoding::Classic;
        }
        Ok(id)
    }

    /// Gives a field a new value. Fails, changing nothing, if the node has no such field or the value does not fit it.
    pub fn set_field(&mut self, id: NodeId, name: &str, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.store(id, name, &value)?;
        if let Value::Nodes(nodes) = &value {
            self.declare_components_of(nodes);
        }
        Ok(())
    }

    pub(crate) fn store(&mut self, id: NodeId, name: &str, value: &Value) -> Result<()> {
        self.known(id)?;
        let declared = self.declared(id, name).filter(|found| found.1.has_value());
        let Some((field_type, _)) = declared else {
            let (node, name) = (quoted(self.type_name(id)), quoted(name));
            return Err(Error::invalid_argument(format!("{node} has no field {name} to set")));
        };
        let mut words = |words: Vec<String>| Data::Scalars(self.keep(&words.join(" ")));
        let data = match value {
            Value::Bools(list) => words(list.iter().map(bool::to_string).collect()),
            Value::Integers(list) => words(list.iter().map(i64::to_string).collect()),
            Value::Numbers(list) => words(list.iter().copied().map(scalars::format).collect()),
            Value::Strings(list) => {
                Data::Strings(list.iter().map(|text| self.keep(text)).collect())
            }
            Value::Nodes(list) => {
                list.iter().try_for_each(|&node| self.usable(node))?;
                Data::Nodes(list.clone())
            }
        };
        let field = FieldData { name: self.keep(name), field_type, data, at: None, declared: None };
        let checked = Field { scene: self, data: &field }.check();
        checked.map_err(|error| Error::invalid_argument(error.message()))?;
        match self.field_mut(id, name) {
            Some(old) => (old.data, old.at) = (field.data, None),
            None => self.put_field(id, field)?,
        }
        Ok(())
    }

    /// Names a node, or takes its name away. Every `USE` and `ROUTE` follows.
    pub fn set_def(&mut self, id: NodeId, def: Option<&str>) -> Result<()> {
        self.usable(id)?;
        check_def(def)?;
        self.get_mut(id).def = self.keep(def.unwrap_or(""));
        Ok(())
    }

    /// Puts a node last among the children of `parent`, or of the scene. If it is elsewhere too, this is a `USE`.
    pub fn add_child(&mut self, parent: Option<NodeId>, child: NodeId) -> Result<()> {
        self.usable(child)?;
        match parent {
            Some(parent) => {
                self.usable(parent)?;
                if self.declared(parent, "children").is_none() {
                    let parent = quoted(self.type_name(parent));
                    return Err(Error::invalid_argument(format!("{parent} has no children")));
                }
                self.append(parent, "children", child)?;
            }
            None => self.tree.statements.push(Statement::Node(child)),
        }
        self.declare_components_of(&[child]);
        Ok(())
    }

    /// Takes a node out of every place where it stands, with the routes and exports that are left without a node.
    ///
    /// Where position has meaning, as among a Switch's children, an empty Group takes its place.
    pub fn remove(&mut self, id: NodeId) -> Result<()> {
        self.usable(id)?;
        self.remove_where(|node, _| node == id);
        Ok(())
    }

    /// Removes every node of the Annotation component, and the `COMPONENT` statement. Gives their number.
    ///
    /// Values that a prototype's instance passed only to those nodes go too, so no note's text is left.
    pub fn strip(&mut self) -> usize {
        let before = self.reachable();
        self.remove_where(|_, node| node.is_draft());
        self.drop_orphaned_values(&before);
        before.into_iter().filter(|&id| self.get(id).is_draft()).count()
    }

    /// Empties the interface fields whose every `IS` was on a node that has been removed.
    fn drop_orphaned_values(&mut self, before: &[NodeId]) {
        let mut protos: Vec<_> =
            before.iter().copied().filter(|&id| matches!(self.get(id).kind, Kind::Proto)).collect();
        // A prototype can pass values on only to one that is declared earlier, or inside it.
        protos.sort_by_key(|&id| self.get(id).parts().max().unwrap_or(id));
        let mut orphaned = std::collections::HashSet::new();
        let mut seen = vec![false; self.tree.nodes.len()];
        for proto in protos {
            let (mut live, mut dead) = (std::collections::HashSet::new(), Vec::new());
            let mut waiting: Vec<_> = self.get(proto).parts().collect();
            while let Some(id) = waiting.pop() {
                let node = self.get(id);
                if matches!(node.kind, Kind::Proto)
                    || std::mem::replace(&mut seen[id.index()], true)
                {
                    continue;
                }
                waiting.extend(node.parts());
                for &(own, outer) in &node.extra().links {
                    let passed_on = match node.kind {
                        Kind::Instance(Some(inner)) => {
                            orphaned.contains(&(inner, self.text(own).to_owned()))
                        }
                        _ => false,
                    };
                    if passed_on {
                        dead.push(outer);
                    } else {
                        live.insert(self.text(outer));
                    }
                }
            }
            dead.extend(&self.get(proto).extra().cut_links);
            let names =
                dead.into_iter().map(|name| self.text(name)).filter(|name| !live.contains(name));
            orphaned.extend(names.map(|name| (proto, name.to_owned())));
        }
        for &id in before {
            let owner =
                if let Kind::Instance(Some(proto)) = self.get(id).kind { proto } else { id };
            for index in 0..self.get(id).fields.len() {
                let field = &self.get(id).fields[index];
                if matches!(field.data, Data::Strings(_))
                    && orphaned.contains(&(owner, self.text(field.name).to_owned()))
                {
                    self.get_mut(id).fields[index].data = self.zero(field.field_type);
                }
            }
        }
    }

    pub(crate) fn remove_where(&mut self, goes: impl Fn(NodeId, &NodeData) -> bool) {
        let before = self.reachable();
        let mut gone = vec![false; self.tree.nodes.len()];
        for &id in &before {
            gone[id.index()] = goes(id, self.get(id));
        }
        let is_gone = |id: NodeId| gone.get(id.index()) == Some(&true);
        for &id in &before {
            if matches!(self.get(id).kind, Kind::Proto) {
                self.note_cut_links(id, &is_gone);
            }
        }
        for &id in &before {
            if !is_gone(id) && self.get(id).parts().any(is_gone) {
                self.remove_from(id, &is_gone);
            }
        }
        self.tree.statements.retain(|statement| !statement.node().is_some_and(is_gone));
        self.drop_loose_ends();
        self.settle_component();
    }

    /// Records which of a prototype's fields are connected to nodes that are going.
    fn note_cut_links(&mut self, proto: NodeId, is_gone: &impl Fn(NodeId) -> bool) {
        let mut waiting: Vec<_> = self.get(proto).parts().map(|id| (id, false)).collect();
        let (mut seen, mut cut) = (std::collections::HashSet::new(), Vec::new());
        while let Some((id, inside)) = waiting.pop() {
            let (node, going) = (self.get(id), inside || is_gone(id));
            if !matches!(node.kind, Kind::Proto) && seen.insert(id) {
                cut.extend(node.extra().links.iter().filter(|_| going).map(|link| link.1));
                waiting.extend(node.parts().map(|part| (part, going)));
            }
        }
        self.get_mut(proto).extra_mut().cut_links.extend(cut);
    }

    fn empty_group(&mut self) -> NodeId {
        let kind = catalog::node_type("Group").map_or(Kind::Unknown, Kind::Builtin);
        self.push(NodeData::new(kind, Span::default(), None))
    }

    fn remove_from(&mut self, id: NodeId, is_gone: &impl Fn(NodeId) -> bool) {
        if self.get(id).is_a("LayerSet") {
            self.renumber_layers(id, is_gone);
        }
        for index in 0..self.get(id).fields.len() {
            let field = &self.get(id).fields[index];
            let Data::Nodes(nodes) = &field.data else { continue };
            let keeps_places = self.counts_children(id) && self.text(field.name) == "children";
            let nodes = nodes.clone().into_iter().filter_map(|node| match is_gone(node) {
                true => keeps_places.then(|| self.empty_group()),
                false => Some(node),
            });
            let nodes = nodes.collect();
            self.get_mut(id).fields[index].data = Data::Nodes(nodes);
        }
        // The first node of a body is the one that is drawn; the second must not move up.
        let first = self.first_in_body(id).filter(|&first| is_gone(first));
        let stand_in = first.map(|first| (Statement::Node(first), self.empty_group()));
        let statements = &mut self.get_mut(id).extra_mut().statements;
        if let Some((first, group)) = stand_in
            && let Some(place) = statements.iter_mut().find(|statement| **statement == first)
        {
            *place = Statement::Node(group);
        }
        statements.retain(|statement| !statement.node().is_some_and(is_gone));
    }

    /// Whether a node picks among its children by their position, or stands for one that may.
    pub(crate) fn counts_children(&self, id: NodeId) -> bool {
        let node = self.get(id);
        node.is_a("Switch") || node.is_a("LOD") || matches!(node.kind, Kind::Instance(_))
    }

    fn renumber_layers(&mut self, set: NodeId, is_gone: &impl Fn(NodeId) -> bool) {
        let layers = self.field(set, "layers").map_or(&[][..], FieldData::nodes);
        // Layer 0 is the rest of the scene.
        let mut numbers = vec![Some(0)];
        let mut next = 1..;
        numbers.extend(layers.iter().map(|&layer| if is_gone(layer) { None } else { next.next() }));
        for name in ["order", "activeLayer"] {
            let Some(data) = self.field(set, name) else { continue };
            let old = Field { scene: self, data }.numbers();
            let new: Vec<i64> = old.filter_map(|n| *numbers.get(n as usize)?).collect();
            if new.is_empty() || self.store(set, name, &Value::Integers(new)).is_err() {
                self.take_field(set, name);
            }
        }
    }

    /// Drops the routes, imports and exports whose nodes are no longer in the scene.
    fn drop_loose_ends(&mut self) {
        let reachable = self.reachable();
        let is_stand_in = |node: &NodeData| matches!(node.kind, Kind::Undefined | Kind::Imported);
        let mut present: Vec<bool> = self.tree.nodes.iter().map(is_stand_in).collect();
        reachable.iter().for_each(|id| present[id.index()] = true);
        self.edit_statements(&reachable, |statements| {
            statements.retain(|statement| match *statement {
                Statement::Route(ref route) => {
                    present[route.from.index()] && present[route.to.index()]
                }
                Statement::Export { node, .. } => present[node.index()],
                Statement::Import { inline, node, .. } => {
                    present[node.index()] = present[inline.index()];
                    present[node.index()]
                }
                Statement::Node(_) | Statement::Proto(_) => true,
            });
        });
    }

    /// Applies `edit` to the scene's statements, and to those inside each of `nodes`.
    pub(crate) fn edit_statements(
        &mut self,
        nodes: &[NodeId],
        mut edit: impl FnMut(&mut Vec<Statement>),
    ) {
        edit(&mut self.tree.statements);
        for &id in nodes {
            if !self.get(id).extra().statements.is_empty() {
                edit(&mut self.get_mut(id).extra_mut().statements);
            }
        }
    }

    pub(crate) fn ids_with(&self, role: Role) -> impl Iterator<Item = NodeId> {
        self.reachable().into_iter().filter(move |&id| self.get(id).is(role))
    }
}

pub(crate) fn check_def(def: Option<&str>) -> Result<()> {
    match def
        .filter(|name| !crate::write::is_classic_name(name) || name.contains(char::is_whitespace))
    {
        Some(name) => {
            Err(Error::invalid_argument(format!("{} cannot be a DEF name", quoted(name))))
        }
        None => Ok(()),
    }
}
