//! The scene as a viewer runs it: each prototype instance is its body, with `IS` followed to the values.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap};

use crate::component::Fields;
use crate::tree::{Data, Kind};
use crate::{Field, Limit, Limits, Node, NodeId, Result, Scene};

/// A node, and which instance's body it is in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Bound {
    pub(crate) id: NodeId,
    frame: Option<usize>,
}

impl Bound {
    /// Whether the node is in a prototype's body, where one node serves every instance.
    pub(crate) fn is_in_prototype(self) -> bool {
        self.frame.is_some()
    }
}

impl From<NodeId> for Bound {
    fn from(id: NodeId) -> Self {
        Self { id, frame: None }
    }
}

/// Work done, in about the bytes that a file without `USE` and `PROTO` would need to ask for it.
pub(crate) struct Budget {
    pub(crate) limits: Limits,
    input_len: Cell<u64>,
    spent: Cell<u64>,
    spent_on_geometry: Cell<u64>,
}

impl Budget {
    /// What one node counts for.
    pub(crate) const NODE: usize = 32;

    pub(crate) fn new(scene: &Scene<'_>, limits: Limits) -> Self {
        let edits = scene.tree.added_text.len().max(scene.tree.nodes.len());
        let input_len = Cell::new((scene.source.len() + edits) as u64);
        Self { limits, input_len, spent: Cell::new(0), spent_on_geometry: Cell::new(0) }
    }

    /// The bytes of the scene, and of the scenes that it has loaded.
    pub(crate) fn input_len(&self) -> u64 {
        self.input_len.get()
    }

    pub(crate) fn count_as_input(&self, scene: &Scene<'_>) {
        self.input_len.set(self.input_len() + scene.source.len() as u64);
    }

    /// Charges `work` to an account of its own, so that a model too large to measure still gets its labels.
    pub(crate) fn on_geometry<T>(&self, work: impl FnOnce() -> T) -> T {
        self.spent.swap(&self.spent_on_geometry);
        let result = work();
        self.spent.swap(&self.spent_on_geometry);
        result
    }

    /// Clears both accounts, for another view of the same scene.
    pub(crate) fn renew(&self) {
        self.spent.set(0);
        self.spent_on_geometry.set(0);
    }

    fn add(&self, cost: usize) {
        self.spent.set(self.spent.get().saturating_add(cost as u64));
    }

    pub(crate) fn spend(&self, cost: usize) -> Result<()> {
        self.add(cost);
        let checked = self.limits.check_expansion(self.input_len(), self.spent.get());
        checked.map_err(|error| error.context("following every USE and PROTO"))
    }
}

pub(crate) struct Graph<'s> {
    pub(crate) scene: &'s Scene<'s>,
    pub(crate) budget: &'s Budget,
    /// The scene's unit of length, in metres.
    pub(crate) unit: f64,
    /// The instance of each frame, and the reverse.
    frames: RefCell<(Vec<Bound>, HashMap<Bound, usize>)>,
    /// Where a value could not be read, so that its default was used.
    pub(crate) faulty: RefCell<BTreeSet<Option<usize>>>,
}

impl<'s> Graph<'s> {
    pub(crate) fn new(scene: &'s Scene<'s>, budget: &'s Budget) -> Self {
        Self {
            scene,
            budget,
            unit: scene.header.unit("length"),
            frames: RefCell::default(),
            faulty: RefCell::default(),
        }
    }

    /// The instance in whose body a node is.
    pub(crate) fn instance(&self, node: Bound) -> Option<Bound> {
        node.frame.map(|frame| self.frames.borrow().0[frame])
    }

    /// The node that an instance stands for; any other node stands for itself.
    pub(crate) fn resolve(&self, mut node: Bound) -> Result<Bound> {
        let mut depth = 0;
        while let Kind::Instance(Some(proto)) = self.scene.get(node.id).kind
            && let Some(id) = self.scene.first_in_body(proto)
        {
            depth += 1;
            self.budget.limits.check(Limit::Nesting, depth)?;
            self.budget.spend(2 * Budget::NODE)?;
            let (instances, numbers) = &mut *self.frames.borrow_mut();
            let frame = *numbers.entry(node).or_insert_with(|| {
                instances.push(node);
                instances.len() - 1
            });
            node = Bound { id, frame: Some(frame) };
        }
        Ok(node)
    }

    /// A field's value, and the frame of the nodes in it.
    fn lookup(&self, mut node: Bound, name: &str) -> Option<(Field<'s>, Option<usize>)> {
        let scene = self.scene;
        let mut name = name;
        while let Some(instance) = self.instance(node) {
            let mut links = Node { scene, id: node.id }.connections();
            self.budget.add(links.len());
            let gives_value =
                |outer| scene.declared(instance.id, outer).is_some_and(|found| found.1.has_value());
            let Some((_, outer)) = links.find(|&(own, outer)| own == name && gives_value(outer))
            else {
                break;
            };
            node = instance;
            name = outer;
        }
        let default = || match scene.get(node.id).kind {
            Kind::Instance(Some(proto)) => scene.field(proto, name),
            _ => None,
        };
        let data = scene.field(node.id, name).or_else(default)?;
        self.budget.add(match &data.data {
            Data::Scalars(text) => text.len(),
            Data::Strings(list) => list.iter().map(|text| text.len() + 1).sum(),
            Data::Nodes(_) | Data::Absent => data.nodes().len(),
        });
        Some((Field { scene, data }, node.frame))
    }

    pub(crate) fn field(&self, node: Bound, name: &str) -> Option<Field<'s>> {
        self.lookup(node, name).map(|found| found.0)
    }

    pub(crate) fn array<const N: usize>(&self, node: Bound, name: &str) -> Option<[f64; N]> {
        self.read(node, name, Field::array)
    }

    fn read<T>(
        &self,
        node: Bound,
        name: &str,
        parse: impl Fn(Field<'s>) -> Option<T>,
    ) -> Option<T> {
        let field = self.field(node, name)?;
        let value = parse(field);
        if value.is_none() {
            self.faulty.borrow_mut().insert(field.data.at());
        }
        value
    }

    pub(crate) fn strings(
        &self,
        node: Bound,
        name: &str,
    ) -> impl Iterator<Item = &'s str> + use<'s> {
        self.field(node, name).into_iter().flat_map(Field::strings)
    }

    pub(crate) fn numbers(&self, node: Bound, name: &str) -> impl Iterator<Item = f64> + use<'s> {
        self.field(node, name).into_iter().flat_map(Field::numbers)
    }

    /// The node in an SFNode field, or what it stands for if it is an instance.
    pub(crate) fn node(&self, node: Bound, name: &str) -> Result<Option<Bound>> {
        self.nodes(node, name).last().map(|found| self.resolve(found)).transpose()
    }

    pub(crate) fn is_off(&self, node: Bound, name: &str) -> bool {
        self.read(node, name, Field::boolean) == Some(false)
    }

    pub(crate) fn nodes(&self, node: Bound, name: &str) -> impl Iterator<Item = Bound> + use<'s> {
        let (nodes, frame) = self
            .lookup(node, name)
            .map_or((&[][..], None), |(field, frame)| (field.data.nodes(), frame));
        nodes.iter().map(move |&id| Bound { id, frame })
    }

    pub(crate) fn fields(&self, node: Bound) -> Fields<'s, impl Fn(&str) -> Option<Field<'s>>> {
        Fields {
            node: Node { scene: self.scene, id: node.id },
            find: move |name: &str| self.field(node, name),
        }
    }

    /// The node, and each instance that it lies in, from the inside out.
    pub(crate) fn lineage(&self, node: Bound) -> impl Iterator<Item = Bound> {
        std::iter::successors(Some(node), |&node| self.instance(node))
    }

    /// The name by which the file knows a node: its nearest instance's that has one, before its own.
    pub(crate) fn name(&self, node: Bound) -> Option<&'s str> {
        self.lineage(node).filter_map(|node| self.scene.def(node.id)).last()
    }
}

impl Scene<'_> {
    /// Which nodes are, or lead by fields and prototypes to, a node that `is_wanted`.
    pub(crate) fn leading_to(&self, is_wanted: impl Fn(NodeId) -> bool) -> Vec<bool> {
        let reachable = self.reachable();
        let mut holders: Vec<(NodeId, NodeId)> = Vec::new();
        for &id in &reachable {
            let proto = if let Kind::Instance(proto) = self.get(id).kind { proto } else { None };
            holders.extend(self.get(id).parts().chain(proto).map(|part| (part, id)));
        }
        holders.sort_unstable();
        let mut leads = vec![false; self.tree.nodes.len()];
        let mut waiting: Vec<_> = reachable.into_iter().filter(|&id| is_wanted(id)).collect();
        while let Some(id) = waiting.pop() {
            if !std::mem::replace(&mut leads[id.index()], true) {
                let own = &holders[holders.partition_point(|edge| edge.0 < id)..];
                waiting.extend(own.iter().take_while(|edge| edge.0 == id).map(|edge| edge.1));
            }
        }
        leads
    }
}
