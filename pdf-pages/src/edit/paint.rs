//! Drawing over a page's own content.

use std::fmt::Write as _;

use annokit_common::Result;
use hayro::kurbo::Affine;
use lopdf::{Dictionary, Object, ObjectId, Stream, dictionary};

use super::{Edit, Reach};
use crate::annotation::{appearance_of, fitting};
use crate::content::{self, Usage};
use crate::frame::{concatenation, rect_object};

impl Edit<'_> {
    /// Makes the appearances of annotations part of the page. The annotations stay, and draw nothing any more.
    pub fn flatten_annotations(&mut self, page: usize, indexes: &[usize]) -> Result<()> {
        let page_id = self.leaf(page)?.id;
        let mut listed = self.annotations(page_id);
        let mut forms = Vec::new();
        for &index in indexes {
            if let Some(id) = self.annotation_id(&mut listed, index) {
                forms.extend(self.take_appearance(id));
            }
        }
        if forms.is_empty() {
            return Ok(());
        }
        self.store.update(page_id, |page| page.set("Annots", listed));
        self.paint(page, &forms)
    }

    fn take_appearance(&mut self, id: ObjectId) -> Option<(Affine, ObjectId)> {
        let annotation = self.store.dict(id)?;
        let appearance = appearance_of(annotation)?;
        let area = annotation.rect("Rect")?;
        let placing = fitting(appearance, area)?;
        let mut form = appearance.stream?.clone();
        form.dict.set("Subtype", "Form");
        // On a layer that is switched off, it stays unseen.
        if let Some(layer) = annotation.entry("OC") {
            form.dict.set("OC", layer.clone());
        }
        // pdf.js draws a highlight of its own in place of one whose appearance has no graphics states.
        let resources = dictionary! { "ExtGState" => Dictionary::new() };
        let entries = dictionary! { "Subtype" => "Form", "BBox" => rect_object(area), "Resources" => resources };
        let blank = self.store.add(Stream::new(entries, Vec::new()));
        self.store.update(id, |annotation| {
            annotation.set("AP", dictionary! { "N" => blank });
            annotation.remove(b"AS");
        });
        Some((placing, self.store.add(form)))
    }

    /// Draws forms over all that the page has.
    pub(super) fn paint(&mut self, page: usize, forms: &[(Affine, ObjectId)]) -> Result<()> {
        self.settle_pages();
        let page = self.pages[page].id;
        let Some(dict) = self.store.dict(page) else { return Ok(()) };
        let (before, mut after) =
            Usage::of(&content::of_page(self.largest_origin(), dict)?)?.brackets();
        let mut streams = dict.items("Contents").to_vec();
        // The names are new, so they do no harm in a dictionary that other pages share.
        let resources = self.dictionary_in(page, "Resources");
        let objects = self.dictionary_in(resources, "XObject");
        for &(matrix, form) in forms {
            let mut name = format!("Annokit{}", form.0);
            self.store.update(objects, |objects| {
                while objects.has(name.as_bytes()) {
                    name.push('x');
                }
                objects.set(name.as_str(), form);
            });
            let _ = writeln!(after, "q {} /{name} Do Q", concatenation(matrix));
        }
        streams.insert(0, Object::Reference(self.store.add_content(before)));
        streams.push(Object::Reference(self.store.add_content(after)));
        self.store.update(page, |page| page.set("Contents", streams));
        self.extend(Reach::Content);
        Ok(())
    }

    /// The dictionary under `key`, made if there is none.
    pub(super) fn dictionary_in(&mut self, owner: ObjectId, key: &str) -> ObjectId {
        self.store.detach(owner, key).unwrap_or_else(|| {
            let id = self.store.add(Dictionary::new());
            self.store.update(owner, |owner| owner.set(key, id));
            id
        })
    }

    /// The file whose size says how far a stream of this document may inflate.
    pub(super) fn largest_origin(&self) -> &crate::Pdf {
        self.origins.iter().copied().max_by_key(|origin| origin.bytes.len()).unwrap_or(self.source)
    }
}
