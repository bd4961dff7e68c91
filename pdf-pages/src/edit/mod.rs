//! Changes to a file, kept apart from it until they are written.

mod archival;
mod fields;
mod graft;
mod import;
mod join;
mod paint;
mod properties;
mod resources;
mod scrub;
mod structure;
mod traces;

use std::collections::HashSet;
use std::io::Write;

use annokit_common::{Diagnostic, Error, Result};
use lopdf::{Dictionary, Object, ObjectId};

pub use self::graft::Layering;
use self::scrub::Retired;
use crate::dict::Dict;
use crate::page_tree::{self, Leaf};
use crate::store::Store;
use crate::{Archival, Pdf, signatures, write};

/// How far the changes go. Each kind includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Nothing,
    /// Something is added, which an incremental update can do.
    Additions,
    /// Annotations are gone, and must not stay behind in an earlier revision.
    Removals,
    /// What the pages show has changed.
    Content,
}

/// Changes to a [`Pdf`]. Pages and annotations count from 0, and an annotation keeps its index when others go.
///
/// Added annotations are written as an incremental update, after the file's own bytes. Any other change writes the file
/// afresh, from what is still reachable.
#[derive(Debug)]
pub struct Edit<'a> {
    source: &'a Pdf,
    /// The files that pages come from: the source, and any that were joined to it.
    origins: Vec<&'a Pdf>,
    store: Store<'a>,
    pages: Vec<Leaf>,
    /// Whether each page has been given what it inherits.
    is_settled: bool,
    trailer: Dictionary,
    reach: Reach,
    /// Pages whose content must leave no trace.
    retired: Vec<Retired>,
    /// Words that redactions cover, in lower case.
    covered_words: HashSet<String>,
    archival: Option<Archival>,
    /// Why the file is no longer the PDF/A that it was.
    breach: Option<&'static str>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Edit<'a> {
    /// No changes yet.
    pub fn new(source: &'a Pdf) -> Self {
        let document = &source.document;
        let old = Dict::loose(&source.objects, &document.trailer);
        let mut trailer = Dictionary::new();
        trailer.set("Root", source.catalog);
        if let Some(info) = old.entry("Info").filter(|_| source.info().is_some()) {
            trailer.set("Info", info.clone());
        }
        if let Some(id @ Object::Array(_)) = old.value("ID") {
            trailer.set("ID", id.clone());
        }
        // A reference to a number that was never used must not come to mean one of our objects.
        let stated = old.number("Size").unwrap_or(0.0).min(f64::from(i32::MAX)) as u32;
        let mut last_number = document.max_id.max(stated.saturating_sub(1));
        for object in source.objects.map.values() {
            crate::store::each_reference(object, &mut |(number, _)| {
                if number < i32::MAX as u32 {
                    last_number = last_number.max(number);
                }
            });
        }
        Self {
            source,
            origins: vec![source],
            store: Store::over(&source.objects, last_number),
            pages: source.pages.clone(),
            is_settled: false,
            trailer,
            reach: Reach::Nothing,
            retired: Vec::new(),
            covered_words: HashSet::new(),
            archival: source.archival(),
            breach: None,
            warnings: Vec::new(),
        }
    }

    /// Leaves out every page but this one, which becomes page 0, and the bookmarks and page labels with them.
    pub fn keep_only(&mut self, page: usize) -> Result<()> {
        let kept = self.leaf(page)?.clone();
        if self.pages.len() == 1 {
            return Ok(());
        }
        for other in std::mem::replace(&mut self.pages, vec![kept.clone()]) {
            if other.id != kept.id {
                self.drop_page(other.id);
            }
        }
        self.store
            .remove(self.source.catalog, &["Outlines", "PageLabels", "Threads", "OpenAction"]);
        self.extend(Reach::Content);
        Ok(())
    }

    /// Removes annotations, each with its popup. A form field's value goes with its widget, wherever else that shows.
    pub fn remove_annotations(&mut self, page: usize, indexes: &[usize]) -> Result<()> {
        let page = self.leaf(page)?.id;
        let mut listed = self.annotations(page);
        let mut removed = HashSet::new();
        for &index in indexes {
            let Some(id) = self.annotation_id(&mut listed, index) else { continue };
            fields::clear_value(&mut self.store, id);
            self.delete_annotation(id);
            removed.insert(id);
        }
        if removed.is_empty() {
            return Ok(());
        }
        // A popup may name its parent without the parent naming it.
        let is_orphan = |item: &Object| {
            let popup =
                Dict::of(&self.store, item).filter(|popup| popup.name("Subtype") == Some("Popup"));
            let parent = popup.and_then(|popup| popup.entry("Parent")?.as_reference().ok());
            parent.is_some_and(|parent| removed.contains(&parent))
        };
        let kept =
            listed.iter().map(|item| if is_orphan(item) { Object::Null } else { item.clone() });
        let kept: Vec<_> = kept.collect();
        self.store.update(page, |page| page.set("Annots", kept));
        self.extend(Reach::Removals);
        Ok(())
    }

    /// Names words that a redaction covers. If a title, bookmark or the like still has one, [`write`](Self::write) warns.
    pub fn watch_for(&mut self, words: impl IntoIterator<Item = String>) {
        self.covered_words.extend(words.into_iter().map(|word| word.to_lowercase()));
    }

    /// Why the changes so far cost the file its PDF/A conformance, if it claimed that and they do.
    pub fn archival_breach(&self) -> Option<&str> {
        self.breach
    }

    /// Writes the file, and says what the changes cost. With none, a sound file is copied byte for byte.
    ///
    /// Fails if the file is certified against such changes.
    pub fn write(mut self, mut out: impl Write) -> Result<Vec<Diagnostic>> {
        self.require_permission()?;
        self.settle_claim()?;
        if self.reach > Reach::Additions || self.source.is_repaired {
            self.rewrite(&mut out)?;
        } else if self.reach == Reach::Nothing {
            out.write_all(&self.source.bytes)?;
        } else {
            // PDF/A-1 wants a linearised file's two trailers to agree, so there the identifier stays whole.
            if self.archival.is_none() {
                self.renew_identifier();
            }
            write::update(self.source, &self.store, self.trailer, &mut out)?;
        }
        Ok(self.warnings)
    }

    fn rewrite(&mut self, out: &mut dyn Write) -> Result<()> {
        let catalog = self.source.catalog;
        self.settle_pages();
        if self.reach > Reach::Additions {
            self.scrub()?;
        }
        self.require_catalog_and_pages()?;
        let root = page_tree::build(&mut self.store, &self.pages);
        self.store.update(catalog, |catalog| catalog.set("Pages", root));
        // Rights and certifications are signatures of the old bytes.
        self.store.remove(catalog, &["Perms"]);
        if let Ok(Object::Dictionary(info)) = self.trailer.get(b"Info") {
            let info = self.store.add(info.clone());
            self.trailer.set("Info", info);
        }
        self.renew_identifier();
        self.report_traces();
        self.report_rewriting();
        let versions = self.origins.iter().map(|origin| origin.version());
        let is_version =
            |version: &&str| matches!(version.as_bytes(), [b'1' | b'2', b'.', b'0'..=b'9']);
        let version = versions.filter(is_version).max().unwrap_or("1.7");
        let encryption = self.source.document.encryption_state.as_ref();
        write::afresh(&self.store, &self.trailer, version, encryption, out)
    }

    /// A damaged file may list one of them as an annotation, a field or the like, which has then been deleted.
    fn require_catalog_and_pages(&self) -> Result<()> {
        let mut needed = self.pages.iter().map(|page| page.id).chain([self.source.catalog]);
        match needed.find(|&id| self.store.dict(id).is_none()) {
            None => Ok(()),
            Some((number, _)) => Err(Error::malformed(format!(
                "object {number} is a page or the catalog, and also something that is to be removed"
            ))),
        }
    }

    fn report_rewriting(&mut self) {
        if self.source.is_repaired {
            let message = "the damaged file cannot be added to, so it is written afresh";
            self.warnings.push(Diagnostic::warning("pdf-rewritten", message));
        }
        let count: usize = self.origins.iter().map(|origin| origin.signature_count()).sum();
        let message = match count {
            0 => return,
            1 => "the file is written afresh, which breaks its digital signature".into(),
            _ => format!("the file is written afresh, which breaks its {count} digital signatures"),
        };
        self.warnings.push(Diagnostic::warning("pdf-signature-broken", message));
    }

    fn require_permission(&self) -> Result<()> {
        const ALLOWS_ANNOTATIONS: u8 = 3;
        let levels =
            self.origins.iter().filter_map(|origin| signatures::of(origin.catalog()).permission);
        let forbidden = match (levels.min(), self.reach) {
            (None, _) | (_, Reach::Nothing) => return Ok(()),
            (Some(_), Reach::Content) => "changes to its pages",
            (Some(ALLOWS_ANNOTATIONS), _) => return Ok(()),
            (Some(_), _) => "changes, annotations included",
        };
        Err(Error::unsupported(format!(
            "the PDF is certified against {forbidden}; use a copy that is not certified, or keep the marks beside it"
        )))
    }

    /// Takes off the identifier's second half, which the writer then makes anew.
    fn renew_identifier(&mut self) {
        if let Ok(Object::Array(halves)) = self.trailer.get_mut(b"ID") {
            halves.truncate(1);
        }
    }

    fn settle_pages(&mut self) {
        if !self.is_settled {
            page_tree::settle(&mut self.store, &mut self.pages);
            self.is_settled = true;
        }
    }

    fn extend(&mut self, reach: Reach) {
        self.reach = self.reach.max(reach);
    }

    fn leaf(&self, page: usize) -> Result<&Leaf> {
        self.pages.get(page).ok_or_else(|| crate::pdf::no_such_page(page, self.pages.len()))
    }

    /// A copy of the page's list. It is put back into the page itself, since several pages may share one array.
    fn annotations(&self, page: ObjectId) -> Vec<Object> {
        self.store.dict(page).map(|page| page.items("Annots").to_vec()).unwrap_or_default()
    }

    /// The id of a listed annotation. One that is written in the list itself is given one.
    fn annotation_id(&mut self, listed: &mut [Object], index: usize) -> Option<ObjectId> {
        let item = listed.get_mut(index)?;
        if let Some(id) = Dict::of(&self.store, item)?.id {
            return Some(id);
        }
        let id = self.store.add(item.clone());
        *item = Object::Reference(id);
        Some(id)
    }

    fn delete_annotation(&mut self, id: ObjectId) {
        let popup = self.store.dict(id).and_then(|annotation| annotation.dict("Popup")?.id);
        for id in popup.into_iter().chain([id]) {
            self.store.delete(id);
        }
    }
}
