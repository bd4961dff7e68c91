//! Web viewers save a log of changes: `add`, `modify` and `delete`. This plays it back.

use std::collections::{BTreeMap, HashMap};

use annokit_common::Diagnostic;

use super::element::Element;
use crate::marks::set::MarkSet;

/// The annotations that stand once every change is made, in order.
pub(super) fn apply<'a>(root: &'a Element, set: &mut MarkSet) -> Vec<&'a Element> {
    let mut standing = Standing::default();
    for list in root.children() {
        // A popup is only the window in which another annotation's text opens.
        for entry in list.children().filter(|entry| entry.name != "popup") {
            match &*list.name {
                "annots" | "add" => standing.add(entry),
                "modify" => standing.modify(entry, set),
                "delete" => standing.delete(entry, set),
                _ => {}
            }
        }
    }
    standing.slots.into_iter().flatten().collect()
}

#[derive(Default)]
struct Standing<'a> {
    /// A deleted annotation leaves its slot empty.
    slots: Vec<Option<&'a Element>>,
    /// Slots by name and page, since a name need be unique only on its page.
    named: HashMap<&'a str, BTreeMap<Option<u32>, Vec<usize>>>,
}

impl<'a> Standing<'a> {
    fn add(&mut self, annotation: &'a Element) {
        self.slots.push(None);
        self.put(self.slots.len() - 1, annotation);
    }

    fn modify(&mut self, annotation: &'a Element, set: &mut MarkSet) {
        let name = annotation.attribute("name").unwrap_or_default();
        if let Some(slot) = self.take(name, annotation.page_index()) {
            // It keeps its place in the stack.
            return self.put(slot, annotation);
        }
        let message = format!(
            "this file does not hold the mark {name:?} that it modifies; the new version is added, and any other stays"
        );
        set.warn(
            Diagnostic::warning("xfdf-change-unmatched", message).at(annotation.place.clone()),
        );
        self.add(annotation);
    }

    /// `entry` is an `id` element with the name as its text, or a copy of the annotation.
    fn delete(&mut self, entry: &Element, set: &mut MarkSet) {
        let text = entry.text();
        let name = entry.attribute("name").unwrap_or(text.trim());
        let slot = self.take(name, entry.page_index());
        let place = entry.place.clone();
        if let Some(deleted) = slot.and_then(|slot| self.slots[slot].take()) {
            let message = format!("the file deletes its <{}> named {name:?}", deleted.name);
            set.remark(Diagnostic::note("xfdf-deleted", message).at(place));
        } else {
            let message = format!(
                "this file does not hold the mark {name:?} that it deletes; one in another file stays"
            );
            set.warn(Diagnostic::warning("xfdf-change-unmatched", message).at(place));
        }
    }

    fn put(&mut self, slot: usize, annotation: &'a Element) {
        self.slots[slot] = Some(annotation);
        if let Some(name) = annotation.attribute("name").filter(|name| !name.is_empty()) {
            let pages = self.named.entry(name).or_default();
            pages.entry(annotation.page_index()).or_default().push(slot);
        }
    }

    /// Forgets the name, and gives the slot that had it. A mark may have moved, so if only one page has the name,
    /// any page will do.
    fn take(&mut self, name: &str, page: Option<u32>) -> Option<usize> {
        let pages = self.named.get_mut(name)?;
        let page = if pages.len() == 1 { *pages.keys().next()? } else { page };
        let slots = pages.get_mut(&page)?;
        let slot = slots.pop();
        if slots.is_empty() {
            pages.remove(&page);
        }
        slot
    }
}
