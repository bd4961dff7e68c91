//! Merges a part's bookmarks, form, layers and page labels into the joined file's.

use std::collections::HashSet;
use std::ops::Range;

use annokit_common::Diagnostic;
use lopdf::{Object, ObjectId, dictionary};

use super::names::tree_entries;
use crate::dict::Dict;
use crate::edit::Edit;
use crate::edit::import::Import;
use crate::store::references;

/// Entries of a catalog that are merged by name, or that say nothing once the file is part of another.
const ACCOUNTED_FOR: [&str; 19] = [
    "Type",
    "Version",
    "Extensions",
    "Pages",
    "Names",
    "Dests",
    "Outlines",
    "AcroForm",
    "OCProperties",
    "PageLabels",
    "Metadata",
    "MarkInfo",
    "Perms",
    "DSS",
    "OpenAction",
    "PageMode",
    "PageLayout",
    "Threads",
    "AF",
];
/// Entries of which the joined file has one: the first part's.
const FIRST_COME: [&str; 4] = ["Lang", "ViewerPreferences", "OutputIntents", "URI"];

pub(super) fn lost(what: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::warning("pdf-join-lost", format!("the joined file does not have the part's {what}"))
}

impl Edit<'_> {
    pub(super) fn merge_catalog(
        &mut self,
        places: Range<usize>,
        import: &mut Import<'_>,
    ) -> Vec<Diagnostic> {
        let catalog = self.source.catalog;
        let theirs = import.from.catalog();
        let mut warnings = Vec::new();
        for key in theirs.keys().filter(|key| !ACCOUNTED_FOR.contains(key) && theirs.has(key)) {
            match key {
                _ if FIRST_COME.contains(&key) => self.take_if_absent(catalog, theirs, key, import),
                "StructTreeRoot" => warnings.push(lost("tags, which screen readers use")),
                _ => warnings.push(lost(format_args!("{key} entry"))),
            }
        }
        if theirs.dict("OpenAction").is_some_and(|action| action.name("S") != Some("GoTo")) {
            warnings.push(lost("action on opening"));
        }
        for key in ["Threads", "AF"] {
            self.append(catalog, theirs, key, import);
        }
        self.merge_outlines(import);
        self.merge_layers(import);
        self.merge_labels(places.clone(), import);
        warnings.extend(self.merge_form(places.start, import));
        warnings
    }

    fn take_if_absent(
        &mut self,
        ours: ObjectId,
        theirs: Dict<'_>,
        key: &str,
        import: &mut Import<'_>,
    ) {
        let is_absent = self.store.dict(ours).is_some_and(|ours| !ours.has(key));
        if let Some(value) = theirs.entry(key).filter(|_| is_absent) {
            let copy = import.copy(value, &mut self.store);
            self.store.update(ours, |ours| ours.set(key, copy));
        }
    }

    /// Adds the items of their array under `key` to ours.
    fn append(&mut self, ours: ObjectId, theirs: Dict<'_>, key: &str, import: &mut Import<'_>) {
        let copies =
            theirs.items(key).iter().map(|item| import.copy(item, &mut self.store)).collect();
        self.push_all(ours, key, copies);
    }

    fn push_all(&mut self, owner: ObjectId, key: &str, items: Vec<Object>) {
        if !items.is_empty() {
            let listed = self.store.dict(owner).map_or(&[][..], |owner| owner.items(key));
            let all = [listed, &items].concat();
            self.store.update(owner, |owner| owner.set(key, all));
        }
    }

    /// Their top bookmarks follow ours.
    fn merge_outlines(&mut self, import: &mut Import<'_>) {
        let Some(first) =
            import.from.catalog().dict("Outlines").and_then(|root| root.entry("First"))
        else {
            return;
        };
        let first = import.copy(first, &mut self.store);
        let mut seen = HashSet::new();
        let chain = std::iter::successors(Dict::of(&self.store, &first), |item| item.dict("Next"));
        let shown =
            |item: Dict<'_>| Some((item.id?, 1.0 + item.number("Count").unwrap_or(0.0).max(0.0)));
        let items: Vec<_> = chain.map_while(shown).take_while(|&(id, _)| seen.insert(id)).collect();
        let root = self.dictionary_in(self.source.catalog, "Outlines");
        let mut last = self.store.dict(root).and_then(|root| root.dict("Last")?.id);
        let mut count = self.store.dict(root).and_then(|root| root.number("Count")).unwrap_or(0.0);
        for (item, shown) in items {
            self.store.remove(item, &["Prev", "Next"]);
            self.store.update(item, |item| item.set("Parent", root));
            match last {
                Some(last) => {
                    self.store.update(last, |last| last.set("Next", item));
                    self.store.update(item, |item| item.set("Prev", last));
                }
                None => self.store.update(root, |root| root.set("First", item)),
            }
            last = Some(item);
            count += shown;
            self.store.update(root, |root| {
                root.set("Last", item);
                root.set("Count", count as i64);
            });
        }
    }

    /// Without this, a layer that was switched off would show.
    fn merge_layers(&mut self, import: &mut Import<'_>) {
        let Some(theirs) = import.from.catalog().dict("OCProperties") else { return };
        let ours = self.dictionary_in(self.source.catalog, "OCProperties");
        self.append(ours, theirs, "OCGs", import);
        let our_view = self.dictionary_in(ours, "D");
        self.store.update(our_view, |view| view.set("Name", Object::string_literal("Default")));
        let Some(view) = theirs.dict("D") else { return };
        for key in ["OFF", "Order", "RBGroups", "Locked", "AS"] {
            self.append(our_view, view, key, import);
        }
        if view.name("BaseState") == Some("OFF") {
            let on: Vec<_> = view.items("ON").to_vec();
            let off = theirs.items("OCGs").iter().filter(|layer| !on.contains(layer));
            let off = off.map(|layer| import.copy(layer, &mut self.store)).collect();
            self.push_all(our_view, "OFF", off);
        }
    }

    /// Pages outside a part with labels are labelled with their numbers in the joined file.
    fn merge_labels(&mut self, places: Range<usize>, import: &mut Import<'_>) {
        let Some(theirs) = import.from.catalog().dict("PageLabels") else { return };
        let ours = self.dictionary_in(self.source.catalog, "PageLabels");
        let numbered = |index: usize| dictionary! { "S" => "D", "St" => index as i64 + 1 }.into();
        let mut labels = std::collections::BTreeMap::from([(0, numbered(0))]);
        let index = |key: &Object| usize::try_from(key.as_i64().ok()?).ok();
        for (key, label) in
            self.store.dict(ours).map(|ours| tree_entries(ours, "Nums")).unwrap_or_default()
        {
            labels.extend(index(key).map(|index| (index, label.clone())));
        }
        for (key, label) in tree_entries(theirs, "Nums") {
            if let Some(index) = index(key).filter(|&index| index < places.len()) {
                labels.insert(places.start + index, import.copy(label, &mut self.store));
            }
        }
        if places.end < self.pages.len() {
            labels.insert(places.end, numbered(places.end));
        }
        let list: Vec<Object> =
            labels.into_iter().flat_map(|(index, label)| [(index as i64).into(), label]).collect();
        self.store.set(ours, dictionary! { "Nums" => list });
    }

    fn merge_form(&mut self, first_page: usize, import: &mut Import<'_>) -> Vec<Diagnostic> {
        let Some(theirs) = import.from.catalog().dict("AcroForm") else { return Vec::new() };
        let mut warnings = Vec::from_iter(theirs.has("XFA").then(|| lost("XFA form")));
        let ours = self.dictionary_in(self.source.catalog, "AcroForm");
        let names = |form: Dict<'_>| {
            form.dicts("Fields").filter_map(|field| field.text("T")).collect::<HashSet<_>>()
        };
        let clashes =
            self.store.dict(ours).is_some_and(|ours| !names(ours).is_disjoint(&names(theirs)));
        let copies = theirs.items("Fields").iter().map(|field| import.copy(field, &mut self.store));
        let mut fields: Vec<ObjectId> =
            copies.filter_map(|field| field.as_reference().ok()).collect();
        for &field in &fields {
            // What the form supplied as a default, each field now has itself.
            for key in ["DA", "Q"] {
                self.take_if_absent(field, theirs, key, import);
            }
        }
        // Fields of one name are one field, and would show one value.
        if clashes {
            let name = format!("page{}", first_page + 1);
            let message = format!(
                "the part's form fields have names that are taken, so theirs begin with \"{name}.\""
            );
            warnings.push(Diagnostic::warning("pdf-fields-renamed", message));
            let kids = references(fields.iter().copied());
            let parent =
                self.store.add(dictionary! { "T" => Object::string_literal(name), "Kids" => kids });
            for field in std::mem::replace(&mut fields, vec![parent]) {
                self.store.update(field, |field| field.set("Parent", parent));
            }
        }
        self.push_all(ours, "Fields", fields.into_iter().map(Object::Reference).collect());
        self.append(ours, theirs, "CO", import);
        if theirs.flag("NeedAppearances") {
            self.store.update(ours, |ours| ours.set("NeedAppearances", true));
        }
        if let Some(fonts) = theirs.dict("DR").and_then(|resources| resources.dict("Font")) {
            let resources = self.dictionary_in(ours, "DR");
            let our_fonts = self.dictionary_in(resources, "Font");
            fonts.keys().for_each(|name| self.take_if_absent(our_fonts, fonts, name, import));
        }
        warnings
    }
}
