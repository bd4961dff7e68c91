//! Merges a part's named destinations and attachments, whose names may already be taken.

use std::collections::{BTreeMap, HashMap, HashSet};

use annokit_common::Diagnostic;
use lopdf::{Dictionary, Object, ObjectId, dictionary};

use super::catalog::lost;
use crate::dict::{Dict, resolve};
use crate::edit::Edit;
use crate::edit::import::Import;
use crate::store::each_value_mut;

/// The keys and values of a name tree or number tree, whose leaves list them under `key`.
pub(super) fn tree_entries<'a>(root: Dict<'a>, key: &str) -> Vec<(&'a Object, &'a Object)> {
    let mut entries = Vec::new();
    let mut seen = HashSet::new();
    let mut pending = vec![root];
    while let Some(node) = pending.pop() {
        if seen.insert(std::ptr::from_ref(node.raw)) {
            pending.extend(node.dicts("Kids"));
            let pairs = node.items(key).as_chunks().0.iter();
            entries.extend(
                pairs.filter_map(|[key, value]| Some((resolve(root.objects, key)?.1, value))),
            );
        }
    }
    entries
}

impl Edit<'_> {
    /// The part's objects are those from `first_new` on, and its `pages`.
    pub(super) fn merge_names(
        &mut self,
        first_new: u32,
        pages: &[ObjectId],
        import: &mut Import<'_>,
    ) -> Vec<Diagnostic> {
        let theirs = import.from.catalog();
        let trees = theirs.dict("Names");
        let entries_of = |key| {
            let tree = trees.and_then(|trees| trees.dict(key));
            let entries = tree.map(|tree| tree_entries(tree, "Names")).unwrap_or_default();
            entries.into_iter().filter_map(|(name, value)| Some((name.as_str().ok()?, value)))
        };
        // PDF 1.1 kept destinations in a plain dictionary.
        let old_style = theirs.dict("Dests").into_iter().flat_map(|list| list.raw);
        let destinations =
            entries_of("Dests").chain(old_style.map(|(name, value)| (&name[..], value)));
        let renamed = self.merge_tree("Dests", destinations.collect(), import);
        self.merge_tree("EmbeddedFiles", entries_of("EmbeddedFiles").collect(), import);
        let new = self.store.changed.iter_mut().filter(|(id, _)| id.0 >= first_new);
        new.for_each(|(_, object)| follow_renaming(object, &renamed));
        for page in pages {
            self.store.changed.entry(*page).and_modify(|page| follow_renaming(page, &renamed));
        }
        // `AP` is only a store of appearances for a viewer to use again.
        let others = trees
            .iter()
            .flat_map(Dict::keys)
            .filter(|key| !matches!(*key, "AP" | "Dests" | "EmbeddedFiles"));
        others.map(|key| lost(format_args!("named {key}"))).collect()
    }

    /// Returns the name that each entry now has.
    fn merge_tree(
        &mut self,
        key: &str,
        theirs: Vec<(&[u8], &Object)>,
        import: &mut Import<'_>,
    ) -> HashMap<Vec<u8>, Vec<u8>> {
        let mut renamed = HashMap::new();
        if theirs.is_empty() {
            return renamed;
        }
        let trees = self.dictionary_in(self.source.catalog, "Names");
        let ours = self.store.dict(trees).and_then(|trees| trees.dict(key));
        let ours = ours.map(|tree| tree_entries(tree, "Names")).unwrap_or_default();
        let owned =
            |(name, value): (&Object, &Object)| Some((name.as_str().ok()?.to_vec(), value.clone()));
        let mut merged: BTreeMap<Vec<u8>, Object> = ours.into_iter().filter_map(owned).collect();
        for (name, value) in theirs {
            let mut free = name.to_vec();
            if merged.contains_key(name) {
                let suffix = format!("-{}", merged.len());
                let is_utf16 = name.starts_with(&[0xFE, 0xFF]);
                free.extend(
                    suffix.bytes().flat_map(|byte| is_utf16.then_some(0).into_iter().chain([byte])),
                );
            }
            merged.insert(free.clone(), import.copy(value, &mut self.store));
            renamed.entry(name.to_vec()).or_insert(free);
        }
        let list =
            merged.into_iter().flat_map(|(name, value)| [Object::string_literal(name), value]);
        let tree = dictionary! { "Names" => list.collect::<Vec<_>>() };
        self.store.update(trees, |trees| trees.set(key, tree));
        renamed
    }
}

/// Makes links, bookmarks and actions name destinations as they are now named.
fn follow_renaming(object: &mut Object, renamed: &HashMap<Vec<u8>, Vec<u8>>) {
    let follow = |dictionary: &mut Dictionary| {
        let goes_to =
            dictionary.get(b"S").and_then(Object::as_name).is_ok_and(|kind| kind == b"GoTo");
        let Ok(destination) = dictionary.get_mut(if goes_to { b"D".as_slice() } else { b"Dest" })
        else {
            return;
        };
        if let Object::Name(name) | Object::String(name, _) = &*destination
            && let Some(new) = renamed.get(name)
        {
            *destination = Object::string_literal(new.clone());
        }
    };
    each_value_mut(object, &mut |value| {
        if let Object::Dictionary(dictionary) = value {
            follow(dictionary);
        }
    });
}
