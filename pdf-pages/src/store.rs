//! A file's objects with changes laid over them.

use std::collections::{BTreeMap, HashSet};
use std::sync::LazyLock;

use lopdf::{Dictionary, Object, ObjectId, Stream};

use crate::dict::Dict;
use crate::in_place::Loaded;

pub(crate) type ObjectMap = BTreeMap<ObjectId, Object>;

/// Anything in which references can be followed.
pub(crate) trait Objects: Sync {
    fn object(&self, id: ObjectId) -> Option<&Object>;

    /// The stored bytes of one of its streams, which the stream itself [may not hold](crate::in_place).
    fn data_of<'a>(&'a self, stream: &'a Stream) -> &'a [u8];
}

#[derive(Debug)]
pub(crate) struct Store<'a> {
    base: &'a Loaded,
    /// A deleted object is null here, which is also how PDF reads a reference to nothing.
    pub(crate) changed: ObjectMap,
    pub(crate) last_number: u32,
}

impl Objects for Store<'_> {
    fn object(&self, id: ObjectId) -> Option<&Object> {
        self.changed.get(&id).or_else(|| self.base.object(id)).filter(|object| !object.is_null())
    }

    fn data_of<'a>(&'a self, stream: &'a Stream) -> &'a [u8] {
        self.base.data_of(stream)
    }
}

impl<'a> Store<'a> {
    pub(crate) fn over(base: &'a Loaded, last_number: u32) -> Self {
        Self { base, changed: ObjectMap::new(), last_number }
    }

    pub(crate) fn empty() -> Self {
        static NOTHING: LazyLock<Loaded> = LazyLock::new(Loaded::default);
        Self::over(&NOTHING, 0)
    }

    pub(crate) fn reserve(&mut self) -> ObjectId {
        self.last_number += 1;
        (self.last_number, 0)
    }

    pub(crate) fn add(&mut self, object: impl Into<Object>) -> ObjectId {
        let id = self.reserve();
        self.set(id, object);
        id
    }

    pub(crate) fn add_content(&mut self, operators: impl Into<Vec<u8>>) -> ObjectId {
        self.add(Stream::new(Dictionary::new(), operators.into()))
    }

    pub(crate) fn set(&mut self, id: ObjectId, object: impl Into<Object>) {
        self.changed.insert(id, object.into());
    }

    /// Whatever still refers to the object finds nothing there.
    pub(crate) fn delete(&mut self, id: ObjectId) {
        self.set(id, Object::Null);
    }

    /// Every id that has been in use, reachable or not.
    pub(crate) fn ids(&self) -> impl Iterator<Item = ObjectId> {
        let added = self.changed.keys().filter(|id| !self.base.map.contains_key(id));
        self.base.map.keys().chain(added).copied()
    }

    pub(crate) fn dict(&self, id: ObjectId) -> Option<Dict<'_>> {
        Dict::at(self, id)
    }

    /// Changes a dictionary, or that of a stream. Any other object is left alone.
    pub(crate) fn update(&mut self, id: ObjectId, change: impl FnOnce(&mut Dictionary)) {
        let Some(id) = self.dict(id).and_then(|dict| dict.id) else { return };
        let base = self.base;
        let copy = || base.object(id).cloned().unwrap_or(Object::Null);
        match self.changed.entry(id).or_insert_with(copy) {
            Object::Dictionary(dictionary) => change(dictionary),
            Object::Stream(stream) => change(&mut stream.dict),
            _ => {}
        }
    }

    /// Takes these keys out of a dictionary.
    pub(crate) fn remove(&mut self, id: ObjectId, keys: &[&str]) {
        if self.dict(id).is_some_and(|dict| keys.iter().any(|key| dict.raw.has(key.as_bytes()))) {
            self.update(id, |dictionary| remove_keys(dictionary, keys));
        }
    }

    /// The dictionary under `key` as an object of its own, which can be changed through its id.
    pub(crate) fn detach(&mut self, owner: ObjectId, key: &str) -> Option<ObjectId> {
        let dict = self.dict(owner)?.dict(key)?;
        if dict.id.is_some() {
            return dict.id;
        }
        let id = self.add(dict.raw.clone());
        self.update(owner, |owner| owner.set(key, id));
        Some(id)
    }
}

pub(crate) fn remove_keys(dictionary: &mut Dictionary, keys: &[&str]) {
    for key in keys {
        dictionary.remove(key.as_bytes());
    }
}

/// Every object that can be reached from `start`, nearest first.
pub(crate) fn reachable(objects: &dyn Objects, start: &Dictionary) -> Vec<ObjectId> {
    let mut seen = HashSet::new();
    let mut found = Vec::new();
    let mut meet = |id, found: &mut Vec<ObjectId>| {
        if objects.object(id).is_some() && seen.insert(id) {
            found.push(id);
        }
    };
    for (_, value) in start {
        each_reference(value, &mut |id| meet(id, &mut found));
    }
    let mut next = 0;
    while let Some(object) = found.get(next).and_then(|&id| objects.object(id)) {
        each_reference(object, &mut |id| meet(id, &mut found));
        next += 1;
    }
    found
}

/// Follows no reference, so it goes no deeper than the hundred levels that lopdf parses.
pub(crate) fn each_reference(object: &Object, visit: &mut dyn FnMut(ObjectId)) {
    match object {
        Object::Reference(id) => visit(*id),
        Object::Array(items) => items.iter().for_each(|item| each_reference(item, visit)),
        Object::Dictionary(dictionary) => {
            dictionary.iter().for_each(|(_, value)| each_reference(value, visit));
        }
        Object::Stream(stream) => {
            // A length is written in place, so an object that holds one is not needed.
            let entries = stream.dict.iter().filter(|(key, _)| *key != b"Length");
            entries.for_each(|(_, value)| each_reference(value, visit));
        }
        _ => {}
    }
}

/// Calls `visit` for the object and then for each value in it, following no reference.
pub(crate) fn each_value_mut(object: &mut Object, visit: &mut dyn FnMut(&mut Object)) {
    visit(object);
    match object {
        Object::Array(items) => items.iter_mut().for_each(|item| each_value_mut(item, visit)),
        Object::Dictionary(dict) | Object::Stream(Stream { dict, .. }) => {
            dict.iter_mut().for_each(|(_, value)| each_value_mut(value, visit));
        }
        _ => {}
    }
}

/// A number with no more digits than a reader can use.
pub(crate) fn real(value: f64) -> Object {
    Object::Real((value * 1e4).round() / 1e4 + 0.0)
}

pub(crate) fn reals(values: impl IntoIterator<Item = f64>) -> Object {
    Object::Array(values.into_iter().map(real).collect())
}

pub(crate) fn references(ids: impl IntoIterator<Item = ObjectId>) -> Object {
    Object::Array(ids.into_iter().map(Object::Reference).collect())
}
