//! Replaces the prototype instances that hold annotation nodes by copies of their bodies.
//!
//! A label's lines and size depend on its text, so one body cannot serve instances that pass different texts.

use std::collections::{HashMap, HashSet};

use crate::findings::{Findings, quoted};
use crate::node::field_of_event;
use crate::tree::{Data, FieldData, Kind, Span};
use crate::view::graph::Budget;
use crate::{Diagnostic, Limit, NodeId, Result, Route, Scene, Statement};

/// For each field of an expanded instance, the fields in its copy that were connected to it.
type Connections = HashMap<(NodeId, String), Vec<(NodeId, String)>>;

/// Gives the bodies' other nodes, which run but are not drawn.
pub(super) fn expand_instances(
    scene: &mut Scene<'_>,
    budget: &Budget,
    findings: &mut Findings,
) -> Result<Vec<NodeId>> {
    let holds = scene.leading_to(|id| scene.get(id).is_draft());
    let mut undrawn = Vec::new();
    let mut declared = Vec::new();
    let mut waiting: Vec<NodeId> = scene.statements().iter().filter_map(Statement::node).collect();
    let mut seen = HashSet::new();
    let mut used = HashSet::new();
    // Each round expands the instances that the last one uncovered.
    for round in 0.. {
        let mut instances = Vec::new();
        while let Some(id) = waiting.pop() {
            let node = scene.get(id);
            if matches!(node.kind, Kind::Proto) || !seen.insert(id) {
                continue;
            }
            waiting.extend(node.parts());
            let Kind::Instance(Some(proto)) = node.kind else { continue };
            let is_draft = |part| scene.acts_as(part).is_some_and(|found| found.is_draft());
            let has_annotations = holds[proto.index()] || node.parts().any(is_draft);
            if let Some(first) = scene.first_in_body(proto).filter(|_| has_annotations) {
                instances.push((id, proto, first));
            }
        }
        if instances.is_empty() {
            break;
        }
        budget.limits.check(Limit::Nesting, round)?;
        let mut connections = Connections::new();
        let start = undrawn.len();
        let mut routes = Vec::new();
        for &(id, proto, first) in &instances {
            for statement in expand(scene, budget, (id, proto, first), &mut connections)? {
                match statement {
                    Statement::Node(node) => undrawn.push(node),
                    Statement::Proto(inner) => declared.push(inner),
                    other => routes.push(other),
                }
            }
            used.insert(proto);
            seen.remove(&id);
            waiting.push(id);
        }
        waiting.extend(&undrawn[start..]);
        // The new routes name the copies; one of them has its instance's id, so they must not be redirected.
        let old: Vec<_> = seen.iter().copied().collect();
        redirect(
            scene,
            budget,
            &old,
            &instances.iter().map(|found| found.0).collect(),
            &connections,
        )?;
        scene.tree.statements.extend(routes);
    }
    // Prototypes declared inside an expanded one are now needed outside it, after the others that they may use.
    let mut listed = HashSet::new();
    declared.retain(|&proto| listed.insert(proto));
    if !declared.is_empty() {
        scene.tree.statements.extend(declared.into_iter().map(Statement::Proto));
        scene.tree.statements.sort_by_key(|statement| match statement {
            Statement::Proto(proto) => proto.0,
            _ => u32::MAX,
        });
    }
    let is_spent = |statement: &mut Statement| matches!(statement, Statement::Proto(proto) if holds[proto.index()]);
    let spent: Vec<_> = scene.tree.statements.extract_if(.., is_spent).collect();
    for proto in spent.iter().filter_map(Statement::node).filter(|proto| !used.contains(proto)) {
        let name = quoted(scene.type_name(proto));
        let message =
            format!("the prototype {name} has no instance, and was left out with its annotations");
        findings.add(scene.get(proto).at(), Diagnostic::warning("x3d-unattached", message));
    }
    Ok(undrawn)
}

/// Puts a copy of the body's first node in the instance's place, and gives copies of the other statements.
fn expand(
    scene: &mut Scene<'_>,
    budget: &Budget,
    (id, proto, first): (NodeId, NodeId, NodeId),
    connections: &mut Connections,
) -> Result<Vec<Statement>> {
    let instance = scene.get(id).clone();
    let mut copier = Copier { copies: HashMap::from([(first, id)]), waiting: vec![first] };
    let mut statements = scene.get(proto).extra().statements.clone();
    statements.retain(|statement| *statement != Statement::Node(first));
    statements.iter_mut().for_each(|statement| copier.statement(scene, statement));
    while let Some(original) = copier.waiting.pop() {
        let mut node = scene.get(original).clone();
        let copy = copier.copies[&original];
        // A copy takes more memory than a node takes text, and more for each thing that it holds.
        let items = 4 + node.fields.len() + node.extra().links.len() + node.parts().count();
        budget.spend(Budget::NODE * (items + statements.len().min(1)) + node.text_len())?;
        if !matches!(node.kind, Kind::Undefined | Kind::Imported) {
            node.def = if copy == id { instance.def } else { Span::default() };
        }
        node.fields.iter_mut().for_each(|field| copier.field(scene, field));
        let mut links = Vec::new();
        if !node.extra().links.is_empty() || !node.extra().statements.is_empty() {
            links = std::mem::take(&mut node.extra_mut().links);
            node.extra_mut()
                .statements
                .iter_mut()
                .for_each(|statement| copier.statement(scene, statement));
        }
        *scene.get_mut(copy) = node;
        for (own, outer) in links {
            let own_name = scene.text(own).to_owned();
            let outer = scene.text(outer).to_owned();
            let given =
                instance.fields.iter().find(|field| scene.text(field.name) == outer).cloned();
            let value = given.or_else(|| {
                let mut default = scene.field(proto, &outer)?.clone();
                copier.field(scene, &mut default);
                Some(default)
            });
            if let Some(value) = value.filter(|value| !matches!(value.data, Data::Absent)) {
                budget.spend(value.text_len() + value.nodes().len() * Budget::NODE)?;
                match scene.field_mut(copy, &own_name) {
                    Some(field) => field.data = value.data,
                    None => {
                        scene.put_field(copy, FieldData { name: own, declared: None, ..value })?;
                    }
                }
            }
            connections.entry((id, outer)).or_default().push((copy, own_name));
        }
    }
    budget.spend(Budget::NODE * statements.len())?;
    statements.extend(instance.extra().statements.iter().cloned());
    Ok(statements)
}

struct Copier {
    copies: HashMap<NodeId, NodeId>,
    /// The originals whose copies are still blank.
    waiting: Vec<NodeId>,
}

impl Copier {
    fn node(&mut self, scene: &mut Scene<'_>, id: &mut NodeId) {
        *id = *self.copies.entry(*id).or_insert_with(|| {
            self.waiting.push(*id);
            scene.push(crate::tree::NodeData::new(Kind::Unknown, Span::default(), None))
        });
    }

    fn field(&mut self, scene: &mut Scene<'_>, field: &mut FieldData) {
        if let Data::Nodes(nodes) = &mut field.data {
            nodes.iter_mut().for_each(|id| self.node(scene, id));
        }
    }

    fn statement(&mut self, scene: &mut Scene<'_>, statement: &mut Statement) {
        match statement {
            Statement::Node(node) | Statement::Export { node, .. } => self.node(scene, node),
            Statement::Route(route) => {
                [&mut route.from, &mut route.to].into_iter().for_each(|id| self.node(scene, id))
            }
            Statement::Import { inline, node, .. } => {
                [inline, node].into_iter().for_each(|id| self.node(scene, id))
            }
            Statement::Proto(_) => {}
        }
    }
}

/// Leads the routes that end at one of `replaced` to the fields that stand for its own. Gives how many had none.
pub(super) fn redirect(
    scene: &mut Scene<'_>,
    budget: &Budget,
    holders: &[NodeId],
    replaced: &HashSet<NodeId>,
    connections: &Connections,
) -> Result<usize> {
    let ends = |node: NodeId, event: &String| {
        if !replaced.contains(&node) {
            return vec![(node, event.clone())];
        }
        let find = |name: &str| connections.get(&(node, name.to_owned()));
        find(event).or_else(|| find(field_of_event(event))).cloned().unwrap_or_default()
    };
    let mut dropped = 0;
    let mut spent = Ok(());
    scene.edit_statements(holders, |statements| {
        for statement in std::mem::take(statements) {
            let Statement::Route(route) = &statement else {
                statements.push(statement);
                continue;
            };
            let senders = ends(route.from, &route.from_field);
            let receivers = ends(route.to, &route.to_field);
            let count = senders.len().saturating_mul(receivers.len());
            dropped += usize::from(count == 0);
            spent = budget.spend(count.saturating_mul(Budget::NODE));
            for from in senders.iter().filter(|_| spent.is_ok()) {
                statements.extend(
                    receivers.iter().map(|to| Route::statement((from.0, &from.1), (to.0, &to.1))),
                );
            }
        }
    });
    spent.map(|()| dropped)
}
