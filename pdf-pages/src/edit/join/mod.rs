//! Brings the pages of other files into this one, with what their catalogs hold for them.

mod catalog;
mod names;

use std::collections::HashMap;
use std::sync::Arc;

use annokit_common::{Diagnostic, Error, Result};
use lopdf::Object;

use super::import::Import;
use super::{Edit, Reach};
use crate::Pdf;
use crate::page_tree::{self, Leaf};

impl<'a> Edit<'a> {
    /// Puts all the pages of `part` in place of as many of these, from the page `first` on.
    ///
    /// Their content and annotations stay as they are. Bookmarks, attachments, form fields, layers and page labels come
    /// with them. Its properties do not, and the warnings name whatever else does not.
    ///
    /// Parts are to be joined in the order of their pages.
    pub fn join(&mut self, first: usize, part: &'a Pdf) -> Result<Vec<Diagnostic>> {
        let places = first..first.saturating_add(part.page_count());
        self.leaf(places.end - 1)?;
        let mut warnings = self.require_archival(part)?;
        if part.is_encrypted() {
            let message =
                "the part's encryption, and what that forbids, do not apply to the joined file";
            warnings.push(Diagnostic::warning("pdf-join-lost", message));
        }
        self.settle_pages();
        let first_new = self.store.last_number + 1;
        let ids: Vec<_> = self.pages[places.clone()].iter().map(|page| page.id).collect();
        let mut import = Import::new(part, ids.iter().copied());
        let mut inherited = HashMap::new();
        for ((place, &id), page) in places.clone().zip(&ids).zip(part.pages()) {
            let mut entries = page.dict().raw.clone();
            entries.remove(b"Parent");
            let copy = import.copy(&entries.into(), &mut self.store);
            self.store.set(id, copy);
            // Pages that inherit the same still do so after the copy.
            let shared = inherited.entry(Arc::as_ptr(&page.leaf().inherited)).or_insert_with(
                || match import.copy(&(*page.leaf().inherited).clone().into(), &mut self.store) {
                    Object::Dictionary(entries) => Arc::new(entries),
                    _ => Arc::default(),
                },
            );
            self.pages[place] = Leaf { id, inherited: Arc::clone(shared) };
        }
        page_tree::settle(&mut self.store, &mut self.pages[places.clone()]);
        warnings.extend(self.merge_catalog(places, &mut import));
        warnings.extend(self.merge_names(first_new, &ids, &mut import));
        self.origins.push(part);
        self.extend(Reach::Content);
        Ok(warnings)
    }

    /// A file that claims to be PDF/A-2 can take only pages that are.
    fn require_archival(&self, part: &Pdf) -> Result<Vec<Diagnostic>> {
        let catalog = part.catalog();
        let claim = match (self.archival, part.archival()) {
            (None, None) => return Ok(Vec::new()),
            (None, Some(claim)) => {
                let message = format!("the part is {claim}, and the joined file is not");
                return Ok(vec![Diagnostic::warning("pdf-pdfa-lost", message)]);
            }
            (Some(_), None) => {
                return Err(Error::unsupported(
                    "the part is not PDF/A, and annokit does not make it so",
                ));
            }
            (Some(_), Some(claim)) => claim,
        };
        let mut profiles =
            catalog.dicts("OutputIntents").filter_map(|intent| intent.dict("DestOutputProfile"));
        if profiles.any(|profile| profile.number("N") == Some(4.0)) {
            return Err(Error::unsupported(
                "the part is PDF/A in CMYK, and cannot join a file in RGB",
            ));
        }
        let has_files = part.streams().any(|stream| stream.name("Type") == Some("EmbeddedFile"));
        if claim.part > 3 || (claim.part == 3 && has_files) {
            return Err(Error::unsupported(format!(
                "the part is {claim}, and cannot join a file of PDF/A-2"
            )));
        }
        Ok(Vec::new())
    }
}
