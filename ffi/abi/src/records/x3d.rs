//! X3D scenes and their headers.

use std::sync::{Arc, OnceLock};

use annokit::{Diagnostic, Limits, OpenOptions};
use x3d_anno::{
    Annotation, AnnotationLayer, AnnotationTarget, Component, Encoding, Header, Meta, NodeId,
    ParseOptions, Unit, WriteOptions,
};

use super::Buffer;
use super::prelude::*;
use super::x3d_component::Placed;
use super::x3d_node::Node;

numbered! {
    Encoding {
        X3D_ENCODING_XML => Xml,
        X3D_ENCODING_CLASSIC => Classic,
        X3D_ENCODING_JSON => Json,
        X3D_ENCODING_VRML97 => Vrml97,
    }
}

scalars! {
    NodeId as u32: |id| id.0, |number| NodeId(number);
}

lists!(NodeId, Component, Unit, Meta);

#[derive(Clone, Default)]
pub(crate) struct Scene {
    /// Shared with the nodes that were got from it, until it is changed.
    scene: Arc<x3d_anno::Scene<'static>>,
    index: OnceLock<Index>,
    encoding: Option<Encoding>,
    gzip: bool,
    limits: Limits,
}

/// The lists that take a walk of the scene to make, and that C reads item by item.
#[derive(Clone)]
struct Index {
    nodes: Vec<NodeId>,
    targets: Vec<(NodeId, AnnotationTarget)>,
    annotations: Vec<(NodeId, Annotation)>,
    layers: Vec<(NodeId, AnnotationLayer)>,
}

/// How a scene changes one of the Annotation component's nodes.
type Setter<T> = fn(&mut x3d_anno::Scene<'static>, NodeId, &T) -> annokit::Result<()>;

impl Scene {
    pub(super) fn parse(bytes: &[u8], open: &OpenOptions) -> Result<Self> {
        let mut options = ParseOptions::default();
        options.limits = open.limits;
        options.code_page = open.code_page;
        let scene = x3d_anno::Scene::parse_with(bytes, &options)?.into_owned();
        Ok(Self {
            gzip: scene.is_gzipped(),
            scene: Arc::new(scene),
            limits: open.limits,
            ..Self::default()
        })
    }

    pub(crate) fn get(&self) -> &x3d_anno::Scene<'static> {
        &self.scene
    }

    pub(crate) fn get_mut(&mut self) -> &mut x3d_anno::Scene<'static> {
        self.index.take();
        Arc::make_mut(&mut self.scene)
    }

    pub(crate) fn node(&self, id: NodeId) -> Result<Box<dyn Record>> {
        Ok(Box::new(Node::new(self.scene.clone(), id)?))
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index {
            nodes: self.scene.nodes().map(x3d_anno::Node::id).collect(),
            targets: self.scene.targets(),
            annotations: self.scene.annotations(),
            layers: self.scene.layers(),
        })
    }

    fn edit_nodes<T>(
        &mut self,
        list: fn(&Index) -> &[(NodeId, T)],
        set: Setter<T>,
        edit: Edit,
    ) -> Result
    where
        Placed<T>: Record,
    {
        let nodes = list(self.index());
        match edit.of_list::<Placed<T>>(nodes.len())? {
            Change::Replace(index, new) => {
                let id = nodes[index].0;
                Ok(set(self.get_mut(), id, &new.value)?)
            }
            Change::Remove(index) => {
                let id = nodes[index].0;
                Ok(self.get_mut().remove(id)?)
            }
            Change::Insert(..) => Err(Failure::read_only()),
        }
    }
}

impl Record for Scene {
    identity!(TYPE_X3D);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            WARNINGS => query.each(self.scene.warnings(), Clone::clone),
            X3D_ENCODING => query.one(self.encoding.unwrap_or(self.scene.encoding())),
            X3D_GZIP => query.one(self.gzip),
            X3D_STATEMENTS => query.each(self.scene.statements(), Clone::clone),
            X3D_NODES => self.index().nodes.read(query),
            X3D_TARGETS => query.each(&self.index().targets, Placed::from),
            X3D_ANNOTATIONS => query.each(&self.index().annotations, Placed::from),
            X3D_LAYERS => query.each(&self.index().layers, Placed::from),
            X3D_SUPPORT_LEVEL => query.one(self.scene.support_level()),
            _ => self.scene.header().read_stored(field, query),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        use x3d_anno::Scene as Inner;
        match field {
            X3D_ENCODING => edit.value().map(|encoding| self.encoding = Some(encoding)),
            X3D_GZIP => self.gzip.edit(edit),
            X3D_TARGETS => self.edit_nodes(|index| &index.targets, Inner::set_target, edit),
            X3D_ANNOTATIONS => {
                self.edit_nodes(|index| &index.annotations, Inner::set_annotation, edit)
            }
            X3D_LAYERS => self.edit_nodes(|index| &index.layers, Inner::set_layer, edit),
            _ => self.get_mut().header_mut().edit_stored(field, edit),
        }
    }

    fn validate(&self, _context: &Context) -> Result<Vec<Diagnostic>> {
        Ok(self.scene.validate())
    }

    fn write(&self) -> Result<Buffer> {
        let mut options = WriteOptions::default();
        options.encoding = self.encoding;
        options.gzip = self.gzip;
        options.limits = self.limits;
        Ok(self.scene.write_with(&options)?.into())
    }
}

stored! {
    Header {
        header => {
            X3D_VERSION => header.version,
            X3D_PROFILE => header.profile,
            X3D_COMPONENTS => header.components,
            X3D_UNITS => header.units,
            X3D_METAS => header.meta,
        }
    }
    Component {
        component => {
            X3D_COMPONENT_NAME => component.name,
            X3D_COMPONENT_LEVEL => component.level,
        }
    }
    Unit {
        unit => {
            X3D_UNIT_CATEGORY => unit.category,
            X3D_UNIT_NAME => unit.name,
            X3D_UNIT_FACTOR => unit.factor,
        }
    }
    Meta {
        meta => {
            X3D_META_NAME => meta.name,
            X3D_META_CONTENT => meta.content,
        }
    }
}

plain_records!(Component = TYPE_X3D_COMPONENT, Unit = TYPE_X3D_UNIT, Meta = TYPE_X3D_META);
