//! Changes to a scene's nodes, whatever their type.

use crate::catalog::{self, Role};
use crate::findings::quoted;
use crate::tree::{Data, FieldData, Kind, NodeData, Span};
use crate::{Encoding, Error, Field, NodeId, Result, Route, Scene, Statement, Value, scalars};

impl Scene<'_> {
    pub(crate) fn known(&self, id: NodeId) -> Result<&NodeData> {
        let missing = || Error::invalid_argument(format!("this scene has no node {}", id.0));
        self.tree.nodes.get(id.index()).ok_or_else(missing)
    }

    /// Fails unless `id` can stand in a field.
    pub(crate) fn usable(&self, id: NodeId) -> Result<()> {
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
        let before = self.known(id)?.clone();
        self.store(id, name, &value)?;
        self.tidy_after(id, &before);
        if let Value::Nodes(nodes) = &value {
            self.declare_components_of(nodes);
        }
        Ok(())
    }

    /// If a change has taken nodes out of `id`, drops their routes and lowers the support level.
    pub(crate) fn tidy_after(&mut self, id: NodeId, before: &NodeData) {
        let now: std::collections::HashSet<_> = self.get(id).parts().collect();
        if before.parts().any(|part| !now.contains(&part)) {
            self.remove_where(|_, _| false);
        }
    }

    pub(crate) fn store(&mut self, id: NodeId, name: &str, value: &Value) -> Result<()> {
        self.known(id)?;
        let declared = self.declared(id, name).filter(|found| found.1.has_value());
        let Some((field_type, _)) = declared else {
            let node = quoted(self.type_name(id));
            let name = quoted(name);
            return Err(Error::invalid_argument(format!("{node} has no field {name} to set")));
        };
        let data = match value {
            Value::Bools(list) => self.add_scalars(list.iter().map(bool::to_string))?,
            Value::Integers(list) => self.add_scalars(list.iter().map(i64::to_string))?,
            Value::Numbers(list) => self.add_scalars(list.iter().copied().map(scalars::format))?,
            Value::Strings(list) => {
                Data::Strings(list.iter().map(|text| self.add_text(text)).collect::<Result<_>>()?)
            }
            Value::Nodes(list) => {
                list.iter().try_for_each(|&node| self.usable(node))?;
                Data::Nodes(list[..].into())
            }
        };
        let field = FieldData {
            name: self.keep(name),
            field_type,
            data,
            place: None.into(),
            declared: None,
        };
        let checked = Field { scene: self, data: &field }.check();
        checked.map_err(|error| Error::invalid_argument(error.message()))?;
        match self.field_mut(id, name) {
            Some(old) => {
                old.data = field.data;
                old.place = field.place;
            }
            None => _ = self.put_field(id, field)?,
        }
        Ok(())
    }

    fn add_text(&mut self, text: &str) -> Result<Span> {
        crate::tree::check_text_len(self.tree.added_text.len().saturating_add(text.len()))?;
        Ok(self.keep(text))
    }

    fn add_scalars(&mut self, words: impl Iterator<Item = String>) -> Result<Data> {
        self.add_text(&words.collect::<Vec<_>>().join(" ")).map(Data::Scalars)
    }

    /// Names a node, or takes its name away. Every `USE` and `ROUTE` follows.
    pub fn set_def(&mut self, id: NodeId, def: Option<&str>) -> Result<()> {
        self.usable(id)?;
        check_def(def)?;
        self.get_mut(id).def = self.add_text(def.unwrap_or(""))?;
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

    /// Makes a change that has many steps. If one fails, the scene is as it was.
    pub(crate) fn all_or_nothing<T>(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let header = self.header.clone();
        let tree = self.tree.clone();
        let encoding = self.encoding;
        let result = change(self);
        if result.is_err() {
            self.header = header;
            self.tree = tree;
            self.encoding = encoding;
        }
        result
    }

    /// Every route, wherever it is written.
    pub(crate) fn routes(&self) -> impl Iterator<Item = &Route> {
        let inner = self.reachable().into_iter().flat_map(|id| &self.get(id).extra().statements);
        self.statements().iter().chain(inner).filter_map(|statement| match statement {
            Statement::Route(route) => Some(&**route),
            _ => None,
        })
    }

    pub(crate) fn ids_with(&self, role: Role) -> impl Iterator<Item = NodeId> {
        self.reachable().into_iter().filter(move |&id| self.get(id).is(role))
    }
}

pub(crate) fn check_def(def: Option<&str>) -> Result<()> {
    match def.filter(|name| !crate::write::is_classic_name(name)) {
        Some(name) => {
            Err(Error::invalid_argument(format!("{} cannot be a DEF name", quoted(name))))
        }
        None => Ok(()),
    }
}
