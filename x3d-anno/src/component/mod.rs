//! The Annotation component's nodes as typed values, and the `COMPONENT` statement that goes with them.

mod fields;
mod types;

pub(crate) use self::fields::Fields;
use self::fields::Values;
pub use self::types::*;
use crate::catalog::Role;
use crate::edit::check_def;
use crate::findings::quoted;
use crate::{Error, Field, Meta, Node, NodeId, Result, Scene, Value};

/// Table 42.4: the components that `level` needs, each at level 1.
pub(crate) fn prerequisites(level: u32) -> &'static [&'static str] {
    let all = &["Core", "Grouping", "Shape", "Rendering", "Networking", "Layering"];
    &all[..if level >= 2 { 6 } else { 5 }]
}

fn as_written<'s>(node: Node<'s>) -> Fields<'s, impl Fn(&str) -> Option<Field<'s>>> {
    Fields { node, find: move |name: &str| node.field(name) }
}

/// The typed values are the nodes as they are written. One in a prototype's body comes once, without the values
/// that instances give it; [`evaluate`](Self::evaluate) applies those.
impl Scene<'_> {
    /// Every AnnotationTarget, in the order of the file.
    pub fn targets(&self) -> Vec<(NodeId, AnnotationTarget)> {
        self.ids_with(Role::Target).filter_map(|id| Some((id, self.target(id)?))).collect()
    }

    /// Every annotation, in the order of the file.
    pub fn annotations(&self) -> Vec<(NodeId, Annotation)> {
        self.ids_with(Role::Annotation).filter_map(|id| Some((id, self.annotation(id)?))).collect()
    }

    /// Every AnnotationLayer, in the order of the file.
    pub fn layers(&self) -> Vec<(NodeId, AnnotationLayer)> {
        self.ids_with(Role::Layer).filter_map(|id| Some((id, self.layer(id)?))).collect()
    }

    /// The node as a target, if it is one.
    pub fn target(&self, id: NodeId) -> Option<AnnotationTarget> {
        as_written(self.node(id)?).target()
    }

    /// The node as an annotation, if it is one.
    pub fn annotation(&self, id: NodeId) -> Option<Annotation> {
        as_written(self.node(id)?).annotation()
    }

    /// The node as an AnnotationLayer, if it is one.
    pub fn layer(&self, id: NodeId) -> Option<AnnotationLayer> {
        as_written(self.node(id)?).layer()
    }

    /// Adds a target to the group `parent`, or to the top level.
    pub fn add_target(
        &mut self,
        parent: Option<NodeId>,
        target: &AnnotationTarget,
    ) -> Result<NodeId> {
        self.add_new("AnnotationTarget", |scene, id| {
            scene.set_target(id, target)?;
            scene.add_child(parent, id)
        })
    }

    /// Adds an annotation to a target.
    pub fn add_annotation(&mut self, target: NodeId, annotation: &Annotation) -> Result<NodeId> {
        if !self.known(target)?.is(Role::Target) {
            return Err(self.is_not(target, "AnnotationTarget"));
        }
        let id = self.add_new(annotation.kind.type_name(), |scene, id| {
            scene.set_annotation(id, annotation)?;
            scene.append(target, "annotations", id)
        })?;
        self.declare_components_of(&[id]);
        Ok(id)
    }

    /// Adds a layer on top of the others, and a LayerSet if the scene has none.
    pub fn add_layer(&mut self, layer: &AnnotationLayer) -> Result<NodeId> {
        let id = self.add_new("AnnotationLayer", |scene, id| scene.set_layer(id, layer))?;
        let set = match self.reachable().into_iter().find(|&id| self.get(id).is_a("LayerSet")) {
            Some(set) => set,
            None => self
                .create("LayerSet", &[])
                .and_then(|set| self.add_child(None, set).map(|()| set))?,
        };
        self.append(set, "layers", id)?;
        let node = Node { scene: self, id: set };
        let mut order = node.field("order").map_or(vec![0.0], |order| order.numbers().collect());
        order.extend(node.field("layers").map(|layers| layers.data.nodes().len() as f64));
        self.store(set, "order", &Value::Numbers(order))?;
        self.declare_components_of(&[id]);
        Ok(id)
    }

    /// Makes a node and has it filled in. If that fails, the scene is of its old encoding and components again.
    fn add_new(
        &mut self,
        type_name: &str,
        fill: impl FnOnce(&mut Self, NodeId) -> Result<()>,
    ) -> Result<NodeId> {
        let encoding = self.encoding;
        let components = self.header.components.clone();
        let id = self.create(type_name, &[])?;
        if let Err(error) = fill(self, id) {
            self.encoding = encoding;
            self.header.components = components;
            return Err(error);
        }
        Ok(id)
    }

    /// Changes a target. Fields whose values are the same are left as they are written.
    pub fn set_target(&mut self, id: NodeId, target: &AnnotationTarget) -> Result<()> {
        let old = self.target(id).ok_or_else(|| self.is_not(id, "AnnotationTarget"))?;
        self.update(id, &target.def, old.values(), target.values())
    }

    /// Changes an annotation, but not its kind.
    pub fn set_annotation(&mut self, id: NodeId, annotation: &Annotation) -> Result<()> {
        let type_name = annotation.kind.type_name();
        let old = self.annotation(id).filter(|old| old.kind.type_name() == type_name);
        let old = old.ok_or_else(|| self.is_not(id, type_name))?;
        self.update(id, &annotation.def, old.values(), annotation.values())
    }

    /// Changes a layer.
    pub fn set_layer(&mut self, id: NodeId, layer: &AnnotationLayer) -> Result<()> {
        let old = self.layer(id).ok_or_else(|| self.is_not(id, "AnnotationLayer"))?;
        self.update(id, &layer.def, old.values(), layer.values())
    }

    fn is_not(&self, id: NodeId, expected: &str) -> Error {
        let found = self.node(id).map_or("no node".into(), |node| quoted(node.type_name()));
        Error::invalid_argument(format!("expected {expected}, found {found}"))
    }

    /// Makes all the changes, or none.
    fn update(&mut self, id: NodeId, def: &Option<String>, old: Values, new: Values) -> Result<()> {
        let is_renamed = self.def(id) != def.as_deref();
        check_def(def.as_deref().filter(|_| is_renamed))?;
        let saved = self.get(id).clone();
        let mut changed =
            new.into_iter().zip(old).filter(|(new, old)| new != old).map(|pair| pair.0);
        let stored = changed.try_for_each(|(name, value)| {
            self.store(id, name, &value)?;
            let misfit = |&&node: &&NodeId| crate::validate::misfit(self, name, node).is_some();
            match self.field(id, name).and_then(|field| field.nodes().iter().find(misfit)) {
                Some(&node) => {
                    Err(self.is_not(node, crate::validate::misfit(self, name, node).unwrap_or("")))
                }
                None => Ok(()),
            }
        });
        stored.inspect_err(|_| *self.get_mut(id) = saved.clone())?;
        self.tidy_after(id, &saved);
        if is_renamed {
            self.set_def(id, def.as_deref())?;
        }
        let parts: Vec<_> = self.get(id).parts().collect();
        self.declare_components_of(&parts);
        Ok(())
    }

    /// The level of the Annotation component that the scene's nodes need; 0 if it has none.
    pub fn support_level(&self) -> u32 {
        self.level_needed_by(self.reachable())
    }

    fn level_needed_by(&self, nodes: impl IntoIterator<Item = NodeId>) -> u32 {
        let types = nodes.into_iter().filter_map(|id| self.get(id).builtin());
        types.filter(|found| found.is_draft()).map(|found| found.level).max().unwrap_or(0)
    }

    /// Raises the `COMPONENT` statements to what these nodes, and all inside them, need.
    pub(crate) fn declare_components_of(&mut self, nodes: &[NodeId]) {
        let mut waiting = nodes.to_vec();
        let mut seen = std::collections::HashSet::new();
        while let Some(id) = waiting.pop() {
            if seen.insert(id) {
                waiting.extend(self.get(id).parts());
            }
        }
        self.declare_level(self.level_needed_by(seen));
    }

    fn declare_level(&mut self, level: u32) {
        if level > 0 {
            self.header.require("Annotation", level);
            prerequisites(level).iter().for_each(|name| self.header.require(name, 1));
        }
    }

    /// Lowers or drops the `COMPONENT` statement once nodes have gone.
    pub(crate) fn settle_component(&mut self) {
        let level = self.support_level();
        self.header.components.retain_mut(|component| {
            if component.name == "Annotation" {
                component.level = level;
            }
            component.name != "Annotation" || level > 0
        });
        self.declare_level(level);
    }
}

/// Builds a conforming scene of labelled points.
///
/// ```
/// use x3d_anno::{Annotation, AnnotationTarget, DisplayPolicy, SceneBuilder};
///
/// let note = Annotation::text("North").with_display_policy(DisplayPolicy::Always);
/// let scene = SceneBuilder::new().target(AnnotationTarget::at([0.0, 1.0, 0.0]), [note]).build()?;
/// assert_eq!((scene.support_level(), scene.validate()), (1, vec![]));
/// # Ok::<(), x3d_anno::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SceneBuilder {
    meta: Vec<Meta>,
    targets: Vec<(AnnotationTarget, Vec<Annotation>)>,
    layer: Option<AnnotationLayer>,
}

impl SceneBuilder {
    /// An empty scene.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a `META` statement.
    pub fn meta(mut self, name: impl Into<String>, content: impl Into<String>) -> Self {
        self.meta.push(Meta::new(name, content));
        self
    }

    /// Adds a target with its annotations.
    pub fn target(
        mut self,
        target: AnnotationTarget,
        annotations: impl IntoIterator<Item = Annotation>,
    ) -> Self {
        self.targets.push((target, annotations.into_iter().collect()));
        self
    }

    /// Sets the layer.
    pub fn layer(self, layer: AnnotationLayer) -> Self {
        Self { layer: Some(layer), ..self }
    }

    /// The scene. Fails on a name or a number that X3D cannot hold.
    pub fn build(self) -> Result<Scene<'static>> {
        let mut scene = Scene::default();
        scene.header.meta = self.meta;
        for (target, annotations) in &self.targets {
            let target = scene.add_target(None, target)?;
            for annotation in annotations {
                scene.add_annotation(target, annotation)?;
            }
        }
        self.layer.map(|layer| scene.add_layer(&layer)).transpose()?;
        Ok(scene)
    }
}
