//! The page tree as a list, and a list as a new tree.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use annokit_common::{Error, Limit, Limits, Result};
use lopdf::{Dictionary, Object, ObjectId, dictionary};

use crate::dict::Dict;
use crate::store::{Objects, Store, references};

const INHERITED: [&str; 4] = ["Resources", "MediaBox", "CropBox", "Rotate"];

/// One page, with what the nodes above it supply.
#[derive(Clone, Debug)]
pub(crate) struct Leaf {
    pub(crate) id: ObjectId,
    pub(crate) inherited: Arc<Dictionary>,
}

impl Leaf {
    pub(crate) fn alone(id: ObjectId) -> Self {
        Self { id, inherited: Arc::default() }
    }

    /// The page's dictionary if it has `key`, or else what it inherits.
    pub(crate) fn holder<'a>(&'a self, objects: &'a dyn Objects, key: &str) -> Dict<'a> {
        let own = Dict::at(objects, self.id).filter(|page| page.has(key));
        own.unwrap_or(Dict::loose(objects, &self.inherited))
    }

    pub(crate) fn resources<'a>(&'a self, objects: &'a dyn Objects) -> Option<Dict<'a>> {
        self.holder(objects, "Resources").dict("Resources")
    }
}

/// What stands in one place of the tree.
pub(crate) enum Slot {
    Page(Leaf),
    /// A page that has been met before.
    Repeat(Leaf),
    /// Something that cannot be read, with what it would have inherited.
    Lost(Arc<Dictionary>),
}

pub(crate) fn read(catalog: ObjectId, root: Dict<'_>, limits: &Limits) -> Result<Vec<Slot>> {
    let mut slots = Vec::new();
    let mut seen = HashSet::new();
    let mut pending = vec![(Some(root), Arc::<Dictionary>::default(), 1)];
    while let Some((node, mut inherited, depth)) = pending.pop() {
        limits.check(Limit::Nesting, depth).map_err(|error| error.context("the page tree"))?;
        limits.check(Limit::Pages, slots.len() as u64)?;
        let Some((node, id)) = node.and_then(|node| Some((node, node.id?))) else {
            slots.push(Slot::Lost(inherited));
            continue;
        };
        let is_new = seen.insert(id);
        let is_page = !node.has("Kids") && node.name("Type") != Some("Pages");
        if is_page && id == catalog {
            // To replace or drop such a page would be to do that to the whole document.
            slots.push(Slot::Lost(inherited));
            continue;
        }
        if is_page {
            let leaf = Leaf { id, inherited };
            slots.push(if is_new { Slot::Page(leaf) } else { Slot::Repeat(leaf) });
            continue;
        }
        if !is_new {
            return Err(Error::malformed(format!("the page tree reaches its node {} twice", id.0)));
        }
        for key in INHERITED {
            if let Some(value) = node.entry(key).filter(|_| node.has(key)) {
                Arc::make_mut(&mut inherited).set(key, value.clone());
            }
        }
        for kid in node.items("Kids").iter().rev() {
            pending.push((Dict::of(node.objects, kid), Arc::clone(&inherited), depth + 1));
        }
    }
    limits.check(Limit::Pages, slots.len() as u64)?;
    // What is lost may have been a whole branch. Then no later page has the number that it seems to have.
    let has_gap = slots.iter().any(|slot| matches!(slot, Slot::Lost(_)));
    if has_gap && root.number("Count") != Some(slots.len() as f64) {
        return Err(Error::malformed("a part of the page tree is missing"));
    }
    Ok(slots)
}

/// Gives each page what it inherits, so that it no longer needs the nodes above it.
pub(crate) fn settle(store: &mut Store<'_>, pages: &mut [Leaf]) {
    // Resources that many pages inherit become one object, rather than a copy in each.
    let mut shared = HashMap::new();
    for page in &*pages {
        for (key, value) in page.inherited.iter() {
            if store.dict(page.id).is_some_and(|own| own.value(key).is_some()) {
                continue;
            }
            let value = if value.as_dict().is_ok() {
                let place = shared.entry((Arc::as_ptr(&page.inherited), key));
                Object::Reference(*place.or_insert_with(|| store.add(value.clone())))
            } else {
                value.clone()
            };
            store.update(page.id, |own| own.set(key.clone(), value));
        }
    }
    for page in pages {
        *page = Leaf::alone(page.id);
    }
}

/// Makes a tree of pages that have been [settled](settle), and returns its root.
pub(crate) fn build(store: &mut Store<'_>, pages: &[Leaf]) -> ObjectId {
    /// Well below the 8,191 items that PDF/A-1 allows an array.
    const MOST_KIDS: usize = 1024;
    let mut level: Vec<(ObjectId, i64)> = pages.iter().map(|page| (page.id, 1)).collect();
    loop {
        let mut above = Vec::new();
        for kids in level.chunks(MOST_KIDS) {
            let count: i64 = kids.iter().map(|&(_, count)| count).sum();
            let ids = references(kids.iter().map(|&(id, _)| id));
            let node =
                store.add(dictionary! { "Type" => "Pages", "Count" => count, "Kids" => ids });
            for &(kid, _) in kids {
                store.update(kid, |kid| kid.set("Parent", node));
            }
            above.push((node, count));
        }
        match above[..] {
            [] => return store.add(dictionary! { "Type" => "Pages", "Count" => 0 }),
            [(root, _)] => return root,
            _ => level = above,
        }
    }
}
