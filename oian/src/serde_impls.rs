//! A mark is serialized as stored, and beside that as decoded, for people to read.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::{BlockName, Mark};

impl Serialize for BlockName {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Serialize for Mark<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fn if_any<M: SerializeMap>(
            map: &mut M,
            key: &str,
            value: Option<impl Serialize>,
        ) -> Result<(), M::Error> {
            value.map_or(Ok(()), |value| map.serialize_entry(key, &value))
        }

        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("attributes", &self.attributes)?;
        map.serialize_entry("blocks", &self.blocks)?;
        if_any(&mut map, "index", self.index())?;
        if_any(&mut map, "group", self.group())?;
        if_any(&mut map, "author", self.author())?;
        if_any(&mut map, "editor", self.editor())?;
        if_any(&mut map, "font_name", Some(self.font_name()).filter(|name| !name.is_empty()))?;
        if_any(&mut map, "text", self.text().ok().flatten())?;
        if_any(&mut map, "points", self.points().ok().flatten())?;
        if_any(&mut map, "rotation", self.rotation().ok().flatten())?;
        if_any(&mut map, "file_name", self.file_name())?;
        if_any(&mut map, "hyperlink", self.hyperlink().ok().flatten())?;
        map.end()
    }
}
