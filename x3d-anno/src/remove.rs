//! Takes nodes out of a scene without changing what the rest of it means.

use std::collections::HashSet;

use crate::tree::{Data, FieldData, Kind, NodeData, Span};
use crate::{Field, Node, NodeId, Result, Scene, Statement, Value, catalog};

impl Scene<'_> {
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
        let orphaned = self.fields_only_for_annotations();
        for &id in &before {
            let owner =
                if let Kind::Instance(Some(proto)) = self.get(id).kind { proto } else { id };
            for index in 0..self.get(id).fields.len() {
                let field = &self.get(id).fields[index];
                let may_hold_text = !matches!(field.data, Data::Absent | Data::Scalars(_));
                if may_hold_text && orphaned.contains(&(owner, self.text(field.name).to_owned())) {
                    self.get_mut(id).fields[index].data = self.zero(field.field_type);
                }
            }
        }
        self.remove_where(|_, node| node.is_draft());
        before.into_iter().filter(|&id| self.get(id).is_draft()).count()
    }

    /// The prototypes' fields whose every `IS` leads to or into a node of the Annotation component.
    fn fields_only_for_annotations(&self) -> HashSet<(NodeId, String)> {
        let protos_in = |statements: &[Statement]| -> Vec<(NodeId, bool)> {
            let protos =
                statements.iter().rev().filter(|found| matches!(found, Statement::Proto(_)));
            protos.filter_map(Statement::node).map(|proto| (proto, false)).collect()
        };
        let mut orphaned = HashSet::new();
        // A prototype passes values on only to one declared before it or inside it, so those are judged first.
        let mut protos = protos_in(self.statements());
        while let Some((proto, is_ready)) = protos.pop() {
            if !is_ready {
                protos.push((proto, true));
                protos.extend(protos_in(&self.get(proto).extra().statements));
                continue;
            }
            let mut kept = HashSet::new();
            let mut lost = HashSet::new();
            let mut seen = HashSet::new();
            let mut waiting: Vec<_> = self.get(proto).parts().map(|id| (id, false)).collect();
            while let Some((id, inside)) = waiting.pop() {
                let node = self.get(id);
                let goes = inside || node.is_draft();
                if matches!(node.kind, Kind::Proto) || !seen.insert((id, goes)) {
                    continue;
                }
                waiting.extend(node.parts().map(|part| (part, goes)));
                for (own, outer) in (Node { scene: self, id }).connections() {
                    let is_passed_on = match node.kind {
                        Kind::Instance(Some(inner)) => orphaned.contains(&(inner, own.to_owned())),
                        _ => false,
                    };
                    if goes || is_passed_on {
                        lost.insert(outer);
                    } else {
                        kept.insert(outer);
                    }
                }
            }
            orphaned.extend(lost.difference(&kept).map(|&name| (proto, name.to_owned())));
        }
        orphaned
    }

    pub(crate) fn remove_where(&mut self, goes: impl Fn(NodeId, &NodeData) -> bool) {
        let before = self.reachable();
        let mut gone = vec![false; self.tree.nodes.len()];
        for &id in &before {
            gone[id.index()] = goes(id, self.get(id));
        }
        let is_gone = |id: NodeId| gone.get(id.index()) == Some(&true);
        for &id in &before {
            if !is_gone(id) && self.get(id).parts().any(is_gone) {
                self.remove_from(id, &is_gone);
            }
        }
        self.tree.statements.retain(|statement| !statement.node().is_some_and(is_gone));
        self.drop_loose_ends();
        self.settle_component();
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
            // A negative number names no layer, before and after.
            let renumber =
                |n: f64| if n < 0.0 { Some(n as i64) } else { *numbers.get(n as usize)? };
            let new: Vec<i64> = old.filter_map(renumber).collect();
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
}
