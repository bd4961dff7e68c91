//! A scene as a flat list of nodes that refer to each other by id, so that sharing and cycles survive.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::{Field, Node, Scene};

impl Serialize for Scene<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // The stand-ins that only routes mention are listed too, since they hold the names.
        let stand_ins =
            (0..self.tree.nodes.len() as u32).filter_map(|id| self.node(crate::NodeId(id)));
        let is_stand_in = |node: &Node<'_>| {
            matches!(node.kind(), crate::NodeKind::Imported | crate::NodeKind::Undefined)
        };
        let nodes: Vec<_> = self
            .nodes()
            .filter(|node| !is_stand_in(node))
            .chain(stand_ins.filter(is_stand_in))
            .collect();
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("encoding", &self.encoding)?;
        map.serialize_entry("header", &self.header)?;
        map.serialize_entry("statements", self.statements())?;
        map.serialize_entry("nodes", &nodes)?;
        map.end()
    }
}

fn unless_empty<M: SerializeMap, T: Serialize>(
    map: &mut M,
    key: &str,
    items: impl IntoIterator<Item = T>,
) -> Result<(), M::Error> {
    let items: Vec<T> = items.into_iter().collect();
    if items.is_empty() { Ok(()) } else { map.serialize_entry(key, &items) }
}

impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let extra = self.scene.get(self.id).extra();
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("id", &self.id)?;
        map.serialize_entry("kind", &self.kind())?;
        map.serialize_entry("type", self.type_name())?;
        map.serialize_entry("def", &self.def())?;
        if let Some(proto) = self.proto() {
            map.serialize_entry("proto", &proto.id)?;
        }
        unless_empty(&mut map, "fields", self.fields())?;
        unless_empty(&mut map, "is", self.connections())?;
        unless_empty(&mut map, "statements", self.statements())?;
        unless_empty(&mut map, "urls", self.proto_urls())?;
        unless_empty(&mut map, "attributes", &extra.attributes)?;
        unless_empty(
            &mut map,
            "comments",
            extra.comments.iter().map(|&text| self.scene.text(text)),
        )?;
        map.end()
    }
}

impl Serialize for Field<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("name", self.name())?;
        map.serialize_entry("type", &self.field_type().to_string())?;
        if let Some(declared) = &self.data.declared {
            map.serialize_entry("access", &declared.access)?;
            unless_empty(&mut map, "attributes", &declared.attributes)?;
        }
        if self.check().is_err() && !self.scalars().is_empty() {
            map.serialize_entry("text", self.scalars())?;
        } else {
            map.serialize_entry("value", &self.value_if_sound())?;
        }
        map.end()
    }
}
