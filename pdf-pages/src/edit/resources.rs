//! Cuts each resource dictionary down to what its owner's content names.
//!
//! Many programs give all pages one dictionary. Through it, a page's images and forms would outlive the page.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use annokit_common::Result;
use lopdf::{Dictionary, Object, ObjectId};

use crate::Pdf;
use crate::annotation::appearance_of;
use crate::content::{self, CATEGORIES, DEFAULT_SPACES, Usage};
use crate::dict::Dict;

type Names = BTreeSet<(&'static str, Vec<u8>)>;

/// Finds out what content uses, reading each stream once.
pub(super) struct Census<'a> {
    /// Whose limits apply.
    pdf: &'a Pdf,
    /// `None` for content that cannot be read to its end, which may use anything.
    names: HashMap<ObjectId, Option<Rc<Names>>>,
}

impl<'a> Census<'a> {
    pub(super) fn new(pdf: &'a Pdf) -> Self {
        Self { pdf, names: HashMap::new() }
    }

    /// The resources of a page, form, pattern or Type 3 font without those that it does not use. `None` if it uses
    /// them all, or if that cannot be told.
    pub(super) fn pruned(&mut self, owner: Dict<'_>) -> Result<Option<Dictionary>> {
        let Some(resources) = owner.dict("Resources") else { return Ok(None) };
        let Some(used) = self.used(owner, resources)? else { return Ok(None) };
        let mut pruned = Dictionary::new();
        let mut is_smaller = false;
        for category in CATEGORIES {
            let Some(list) = resources.dict(category) else { continue };
            let names = used.iter().filter(|(kind, _)| *kind == category);
            let entry = |(_, name): &(_, Vec<u8>)| Some((name.clone(), list.entry(name)?.clone()));
            let kept: Dictionary = names.filter_map(entry).collect();
            is_smaller |= kept.len() < list.raw.len();
            pruned.set(category, kept);
        }
        if let Some(procedures) = resources.entry("ProcSet") {
            pruned.set("ProcSet", procedures.clone());
        }
        Ok(is_smaller.then_some(pruned))
    }

    /// The forms and images that a page draws, at any depth.
    pub(super) fn drawn_by(
        &mut self,
        page: Dict<'_>,
        resources: Option<Dict<'_>>,
    ) -> Result<Vec<ObjectId>> {
        let mut drawn = BTreeSet::new();
        let mut pending = vec![(page, resources)];
        while let Some((owner, resources)) = pending.pop() {
            let Some(objects) = resources.and_then(|resources| resources.dict("XObject")) else {
                continue;
            };
            let names = self.names(owner)?;
            let is_used = |name: &Vec<u8>| {
                names.as_ref().is_none_or(|names| names.contains(&("XObject", name.clone())))
            };
            for (_, entry) in objects.raw.iter().filter(|(name, _)| is_used(name)) {
                let Some(object) = Dict::of(page.objects, entry) else { continue };
                if object.id.is_some_and(|id| drawn.insert(id))
                    && object.name("Subtype") == Some("Form")
                {
                    pending.push((object, object.dict("Resources").or(resources)));
                }
            }
        }
        Ok(drawn.into_iter().collect())
    }

    /// What the owner names, and what its forms, glyphs and appearances name but do not have themselves.
    fn used(&mut self, owner: Dict<'_>, resources: Dict<'_>) -> Result<Option<Names>> {
        let mut used: Names = DEFAULT_SPACES.map(|name| ("ColorSpace", name.into())).into();
        let mut seen = HashSet::new();
        let mut pending: Vec<_> = owner.dicts("Annots").filter_map(appearance_of).collect();
        pending.push(owner);
        while let Some(user) = pending.pop() {
            let is_owner = std::ptr::eq(user.raw, owner.raw);
            let own = user.dict("Resources").filter(|_| !is_owner);
            let Some(names) = self.names(user)? else {
                if own.is_some() {
                    continue;
                }
                return Ok(None);
            };
            for (category, name) in names.iter() {
                let look_up = |resources| named(resources, category, name);
                let found = own.and_then(look_up).or_else(|| {
                    used.insert((category, name.clone()));
                    look_up(resources)
                });
                let inner = found.and_then(content_in);
                pending.extend(inner.filter(|inner| seen.insert(std::ptr::from_ref(inner.raw))));
            }
        }
        Ok(Some(used))
    }

    fn names(&mut self, owner: Dict<'_>) -> Result<Option<Rc<Names>>> {
        if let Some(known) = owner.id.and_then(|id| self.names.get(&id)) {
            return Ok(known.clone());
        }
        let names = match self.content(owner).and_then(|content| Usage::of(&content)) {
            Ok(usage) => usage.is_whole.then(|| Rc::new(usage.named.into_keys().collect())),
            Err(error) if error.limit().is_some() => return Err(error),
            Err(_) => None,
        };
        self.names.extend(owner.id.map(|id| (id, names.clone())));
        Ok(names)
    }

    fn content(&self, owner: Dict<'_>) -> Result<Vec<u8>> {
        if owner.stream.is_some() {
            return self.pdf.inflate(owner);
        }
        let Some(glyphs) = owner.dict("CharProcs") else {
            return content::of_page(self.pdf, owner);
        };
        let mut list = Dictionary::new();
        list.set(
            "Contents",
            glyphs.raw.iter().map(|(_, glyph)| glyph.clone()).collect::<Vec<Object>>(),
        );
        content::of_page(self.pdf, Dict::loose(owner.objects, &list))
    }
}

/// The resource of this name. For one that is not a dictionary, such as most colour spaces, the list that has it.
fn named<'a>(resources: Dict<'a>, category: &str, name: &[u8]) -> Option<Dict<'a>> {
    let list = resources.dict(category)?;
    Some(Dict::of(list.objects, list.entry(name)?).unwrap_or(list))
}

/// The form, pattern or font that using a resource runs, if there is one.
fn content_in(resource: Dict<'_>) -> Option<Dict<'_>> {
    if content::is_drawing(resource) || resource.has("CharProcs") {
        return Some(resource);
    }
    resource.dict("SMask")?.dict("G")
}
