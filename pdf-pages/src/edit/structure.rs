//! Takes out of the structure tree what describes content that is gone, since it may spell that content out.

use std::collections::HashSet;

use annokit_common::{Limit, Limits, Result};
use lopdf::{Object, ObjectId};

use crate::dict::Dict;
use crate::store::{Store, remove_keys};

/// The entries of an element that can say in words what it holds.
const WORDS: [&str; 7] = ["ActualText", "Alt", "E", "T", "A", "AF", "Phoneme"];

/// `gone` are the pages whose content is gone.
pub(super) fn prune(
    store: &mut Store<'_>,
    catalog: ObjectId,
    gone: &HashSet<ObjectId>,
    limits: &Limits,
) -> Result<()> {
    let Some(root) = store.detach(catalog, "StructTreeRoot") else { return Ok(()) };
    let mut pruning = Pruning { store, gone, limits, seen: HashSet::new() };
    pruning.element(root, None, 0)?;
    pruning.sweep();
    Ok(())
}

struct Pruning<'a, 's> {
    store: &'a mut Store<'s>,
    gone: &'a HashSet<ObjectId>,
    limits: &'a Limits,
    seen: HashSet<ObjectId>,
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Whole,
    Cut,
    Gone,
}

impl Pruning<'_, '_> {
    /// `page` is the one that the elements above have named.
    fn element(&mut self, id: ObjectId, page: Option<ObjectId>, depth: u64) -> Result<Fate> {
        self.limits
            .check(Limit::Nesting, depth)
            .map_err(|error| error.context("the structure tree"))?;
        let Some(element) = self.store.dict(id) else { return Ok(Fate::Gone) };
        if !self.seen.insert(id) {
            return Ok(Fate::Whole);
        }
        let names_gone_page = self.is_gone(page_of(element));
        let page = page_of(element).or(page);
        let mut is_cut = names_gone_page;
        let mut kept = Vec::new();
        let kids = element.items("K").to_vec();
        if kids.is_empty() {
            is_cut = self.is_gone(page);
        }
        for mut kid in kids {
            let fate = self.kid(&mut kid, page, depth)?;
            is_cut |= fate != Fate::Whole;
            if fate != Fate::Gone {
                kept.push(kid);
            }
        }
        if !is_cut {
            return Ok(Fate::Whole);
        }
        if kept.is_empty() && depth > 0 {
            self.store.delete(id);
            return Ok(Fate::Gone);
        }
        self.store.update(id, |element| {
            // Words that stand for an element stand for the part that is gone, too.
            remove_keys(element, &WORDS);
            if names_gone_page {
                element.remove(b"Pg");
            }
            element.set("K", kept);
        });
        Ok(Fate::Cut)
    }

    fn kid(&mut self, kid: &mut Object, page: Option<ObjectId>, depth: u64) -> Result<Fate> {
        let fate = |is_gone| Ok(if is_gone { Fate::Gone } else { Fate::Whole });
        let Some(dict) = Dict::of(self.store, kid) else {
            // The number of a piece of marked content, or an element that has been deleted by another way.
            return fate(
                self.is_gone(page) || kid.as_reference().is_ok_and(|id| self.seen.contains(&id)),
            );
        };
        let is_reference_to_content = dict.raw.has(b"MCID") || dict.raw.has(b"Obj");
        if is_reference_to_content {
            let lost_its_object = dict.raw.has(b"Obj") && !dict.has("Obj");
            return fate(lost_its_object || self.is_gone(page_of(dict).or(page)));
        }
        let id = dict.id.unwrap_or_else(|| self.store.add(kid.clone()));
        *kid = Object::Reference(id);
        self.element(id, page, depth + 1)
    }

    /// Elements that the tree has lost can still be reached through its indexes.
    fn sweep(&mut self) {
        let is_stray = |&id: &ObjectId| {
            let element = self.store.dict(id).filter(|element| element.has("S"));
            !self.seen.contains(&id)
                && element.is_some_and(|element| self.is_gone(page_of(element)))
        };
        for id in self.store.ids().filter(is_stray).collect::<Vec<_>>() {
            self.store.delete(id);
        }
    }

    fn is_gone(&self, page: Option<ObjectId>) -> bool {
        page.is_some_and(|page| self.gone.contains(&page))
    }
}

fn page_of(element: Dict<'_>) -> Option<ObjectId> {
    element.entry("Pg")?.as_reference().ok()
}
