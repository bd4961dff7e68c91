//! Compares two scenes' content, node for node, without recursion.

use crate::tree::{Data, Kind};
use crate::{Field, Node, NodeId, NodeKind, Scene, Statement, scalars};

impl<'b> PartialEq<Scene<'b>> for Scene<'_> {
    fn eq(&self, other: &Scene<'b>) -> bool {
        let mut matching = Matching {
            partners: vec![None; self.tree.nodes.len()],
            taken: vec![false; other.tree.nodes.len()],
            waiting: Vec::new(),
        };
        let mut same = self.header == other.header
            && matching.statements(self.statements(), other.statements());
        while same && let Some((a, b)) = matching.waiting.pop() {
            same = matching.nodes(Node { scene: self, id: a }, Node { scene: other, id: b });
        }
        same
    }
}

/// A one-to-one pairing of two scenes' nodes, and the pairs still to be compared.
struct Matching {
    partners: Vec<Option<NodeId>>,
    taken: Vec<bool>,
    waiting: Vec<(NodeId, NodeId)>,
}

impl Matching {
    fn pair(&mut self, a: NodeId, b: NodeId) -> bool {
        if let Some(partner) = self.partners[a.index()] {
            return partner == b;
        }
        self.partners[a.index()] = Some(b);
        self.waiting.push((a, b));
        !std::mem::replace(&mut self.taken[b.index()], true)
    }

    fn statements(&mut self, a: &[Statement], b: &[Statement]) -> bool {
        use Statement::{Export, Import, Node, Proto, Route};
        all_match(a, b, |a, b| match (a, b) {
            (Node(a), Node(b)) | (Proto(a), Proto(b)) => self.pair(*a, *b),
            (Route(a), Route(b)) => {
                (&a.from_field, &a.to_field) == (&b.from_field, &b.to_field)
                    && self.pair(a.from, b.from)
                    && self.pair(a.to, b.to)
            }
            (Import { inline, exported, node }, Import { inline: i, exported: e, node: n }) => {
                exported == e && self.pair(*inline, *i) && self.pair(*node, *n)
            }
            (Export { node, name }, Export { node: other, name: other_name }) => {
                name == other_name && self.pair(*node, *other)
            }
            _ => false,
        })
    }

    fn nodes(&mut self, a: Node<'_>, b: Node<'_>) -> bool {
        // Classic does not say what type a missing node has.
        let is_stand_in = matches!(a.kind(), NodeKind::Undefined | NodeKind::Imported);
        (a.kind(), a.def()) == (b.kind(), b.def())
            && (is_stand_in || a.type_name() == b.type_name())
            && all_match(a.proto(), b.proto(), |a, b| self.pair(a.id, b.id))
            && a.proto_urls().eq(b.proto_urls())
            && sorted(a.connections()) == sorted(b.connections())
            && self.statements(a.statements(), b.statements())
            && all_match(telling_fields(a), telling_fields(b), |a, b| self.fields(a, b))
    }

    fn fields(&mut self, a: Field<'_>, b: Field<'_>) -> bool {
        let declaration = |field: Field<'_>| Some((field.declared_access()?, field.field_type()));
        (a.name(), declaration(a)) == (b.name(), declaration(b))
            && all_match(a.data.nodes(), b.data.nodes(), |a, b| self.pair(*a, *b))
            && a.strings().eq(b.strings())
            && all_match(scalars::tokens(a.scalars()), scalars::tokens(b.scalars()), |a, b| {
                a.eq_ignore_ascii_case(b)
                    || scalars::number(a).is_some_and(|a| Some(a) == scalars::number(b))
            })
    }
}

/// The fields by name, but for empty node fields that only repeat the default.
fn telling_fields(node: Node<'_>) -> Vec<Field<'_>> {
    let is_instance = matches!(node.scene.get(node.id).kind, Kind::Instance(Some(_)));
    let says_nothing = |field: &Field<'_>| {
        matches!(&field.data.data, Data::Nodes(nodes) if nodes.is_empty())
            && field.data.declared.is_none()
    };
    let mut fields: Vec<_> =
        node.fields().filter(|field| is_instance || !says_nothing(field)).collect();
    fields.sort_by_key(|field| field.name());
    fields
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort();
    items
}

fn all_match<A, B>(
    a: impl IntoIterator<Item = A>,
    b: impl IntoIterator<Item = B>,
    mut matches: impl FnMut(A, B) -> bool,
) -> bool {
    let mut b = b.into_iter();
    a.into_iter().all(|a| b.next().is_some_and(|b| matches(a, b))) && b.next().is_none()
}
