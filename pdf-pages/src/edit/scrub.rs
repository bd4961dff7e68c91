//! Cuts every way that still leads to what was removed. The writer then copies only what can be reached.

use std::collections::HashSet;

use annokit_common::{Diagnostic, Result};
use lopdf::{Dictionary, Object, ObjectId};

use super::resources::Census;
use super::{Edit, Reach, fields, structure};
use crate::dict::Dict;
use crate::store::{each_value_mut, reachable};
use crate::xmp;

/// All that a page keeps when its content is replaced. Whatever else it has may be, or come from, that content.
const FRAME: [&str; 12] = [
    "Type", "Parent", "MediaBox", "CropBox", "BleedBox", "TrimBox", "ArtBox", "Rotate", "UserUnit",
    "Annots", "Tabs", "B",
];

/// A page whose content is gone.
#[derive(Debug)]
pub(super) struct Retired {
    pub(super) id: ObjectId,
    /// For one that stays with other content, its number from 1 and its dictionary as it was.
    pub(super) replaced: Option<(u32, Dictionary)>,
}

impl Edit<'_> {
    pub(super) fn retire_content(&mut self, index: usize) {
        self.settle_pages();
        let id = self.pages[index].id;
        let Some(old) = self.store.dict(id).map(|page| page.raw.clone()) else { return };
        let is_kept =
            |(key, _): &(&Vec<u8>, &Object)| FRAME.iter().any(|kept| kept.as_bytes() == *key);
        let frame: Dictionary =
            old.iter().filter(is_kept).map(|(key, value)| (key.clone(), value.clone())).collect();
        self.store.set(id, frame);
        self.retired.push(Retired { id, replaced: Some((index as u32 + 1, old)) });
        self.extend(Reach::Content);
    }

    pub(super) fn drop_page(&mut self, id: ObjectId) {
        let listed = self.store.dict(id).into_iter().flat_map(|page| page.dicts("Annots"));
        for annotation in listed.filter_map(|annotation| annotation.id).collect::<Vec<_>>() {
            self.delete_annotation(annotation);
        }
        self.store.delete(id);
        self.retired.push(Retired { id, replaced: None });
    }

    /// The pages have been settled.
    pub(super) fn scrub(&mut self) -> Result<()> {
        let catalog = self.source.catalog;
        self.delete_old_tree();
        for page in &self.pages {
            fields::drop_deleted(&mut self.store, page.id, "Annots");
        }
        fields::tidy(&mut self.store, catalog);
        let gone = self.retired.iter().map(|page| page.id).collect();
        structure::prune(&mut self.store, catalog, &gone, &self.source.limits)?;
        if !self.retired.is_empty() {
            self.remove_copies_of_pages()?;
            self.prune_resources()?;
        }
        Ok(())
    }

    /// The nodes hold inherited resources. A page outside the tree, which a link may still name, can be an old copy.
    fn delete_old_tree(&mut self) {
        let pages: HashSet<_> = self.pages.iter().map(|page| page.id).collect();
        let root =
            self.store.dict(self.source.catalog).and_then(|catalog| catalog.dict("Pages")?.id);
        let is_old = |&id: &ObjectId| {
            let node = self.store.dict(id).filter(|node| node.id == Some(id));
            let is_of_a_tree =
                node.is_some_and(|node| matches!(node.name("Type"), Some("Page" | "Pages")));
            (is_of_a_tree || Some(id) == root) && !pages.contains(&id)
        };
        for id in self.store.ids().filter(is_old).collect::<Vec<_>>() {
            self.store.delete(id);
        }
    }

    /// Removes the places in which programs keep a second copy of what pages show.
    fn remove_copies_of_pages(&mut self) -> Result<()> {
        let catalog = self.source.catalog;
        if self.store.dict(catalog).is_some_and(|catalog| catalog.has("PieceInfo")) {
            let message = "other programs' private data, such as a search index, is left out, as it may repeat the page";
            self.warnings.push(Diagnostic::note("pdf-private-data-removed", message));
            self.store.remove(catalog, &["PieceInfo"]);
        }
        // Acrobat keeps each stamp's appearance here as well, to use it again.
        if let Some(names) = self.store.detach(catalog, "Names") {
            self.store.remove(names, &["AP"]);
        }
        if let Some(form) = self.store.detach(catalog, "AcroForm") {
            if self.store.dict(form).is_some_and(|form| form.has("XFA")) {
                let message =
                    "the form's XFA description, which repeats its text and values, is left out";
                self.warnings.push(Diagnostic::warning("pdf-xfa-removed", message));
                self.store.remove(form, &["XFA"]);
                self.store.remove(catalog, &["NeedsRendering"]);
            }
            // The form's resources are often the pages' own dictionary. Fields need only its fonts.
            let resources = self.store.dict(form).and_then(|form| form.dict("DR"));
            if let Some(resources) = resources {
                let entry = |key| Some((key, resources.entry(key)?.clone()));
                let fonts: Dictionary =
                    ["Font", "Encoding"].into_iter().filter_map(entry).collect();
                self.store.update(form, |form| form.set("DR", fonts));
            }
        }
        self.change_xmp(xmp::remove_thumbnails)
    }

    fn prune_resources(&mut self) -> Result<()> {
        // The old tree is gone, so the pages are reached from here.
        let mut start = self.trailer.clone();
        start.set("Pages", crate::store::references(self.pages.iter().map(|page| page.id)));
        let mut census = Census::new(self.largest_origin());
        let mut changes = Vec::new();
        for id in reachable(&self.store, &start) {
            let Some(owner) = self.store.dict(id).filter(|owner| owner.id == Some(id)) else {
                continue;
            };
            if let Some(mut pruned) = census.pruned(owner)?.map(Object::Dictionary) {
                // A Type 3 font that is written in place has resources, and no id under which to be met.
                let mut outcome = Ok(());
                each_value_mut(&mut pruned, &mut |value| {
                    let Object::Dictionary(font) = value else { return };
                    if font.has(b"CharProcs") {
                        match census.pruned(Dict::loose(&self.store, font)) {
                            Ok(Some(resources)) => font.set("Resources", resources),
                            Ok(None) => {}
                            Err(error) => outcome = Err(error),
                        }
                    }
                });
                outcome?;
                changes.push((id, pruned));
            }
        }
        for (id, resources) in changes {
            self.store.update(id, |owner| owner.set("Resources", resources));
        }
        Ok(())
    }
}
