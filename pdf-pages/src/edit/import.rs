//! Copies objects from another file, under new numbers.

use std::collections::HashMap;

use lopdf::{Object, ObjectId};

use crate::Pdf;
use crate::store::{Store, each_value_mut};

pub(super) struct Import<'a> {
    pub(super) from: &'a Pdf,
    /// What each object has become; `None` for one that is not wanted.
    copies: HashMap<ObjectId, Option<ObjectId>>,
}

impl<'a> Import<'a> {
    /// The file's pages become `pages`. Its catalog and page tree, through which all else would follow, stay behind.
    pub(super) fn new(from: &'a Pdf, pages: impl IntoIterator<Item = ObjectId>) -> Self {
        let is_node = |id: &ObjectId| from.dict(*id).name("Type") == Some("Pages");
        let nodes = from.objects.map.keys().copied().filter(is_node);
        let mut copies: HashMap<_, _> = nodes.chain([from.catalog]).map(|id| (id, None)).collect();
        copies.extend(from.pages.iter().map(|page| page.id).zip(pages.into_iter().map(Some)));
        Self { from, copies }
    }

    /// `object` as it reads in `store`, to which all that it refers to is copied.
    pub(super) fn copy(&mut self, object: &Object, store: &mut Store<'_>) -> Object {
        let mut pending = Vec::new();
        let copy = self.renumbered(object, store, &mut pending);
        while let Some((original, id)) = pending.pop() {
            let copy = self.renumbered(original, store, &mut pending);
            store.set(id, copy);
        }
        copy
    }

    fn renumbered(
        &mut self,
        object: &Object,
        store: &mut Store<'_>,
        pending: &mut Vec<(&'a Object, ObjectId)>,
    ) -> Object {
        let mut copy = self.from.objects.standalone(object);
        each_value_mut(&mut copy, &mut |value| {
            let Object::Reference(id) = *value else { return };
            let known = self.copies.entry(id).or_insert_with(|| {
                let original = self.from.objects.map.get(&id)?;
                let reserved = store.reserve();
                pending.push((original, reserved));
                Some(reserved)
            });
            *value = known.map_or(Object::Null, Object::Reference);
        });
        copy
    }
}
