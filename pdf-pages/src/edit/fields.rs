//! Keeps a form whole when widgets go.

use lopdf::{Object, ObjectId};

use crate::dict::Dict;
use crate::signatures;
use crate::store::Store;

/// Where a field's value is kept, and what may repeat it.
const VALUES: [&str; 5] = ["V", "DV", "RV", "I", "Opt"];
/// Real trees of fields are a few levels deep. This many must be a loop.
const DEEPEST: usize = 64;

/// If the annotation is a widget, removes its field's value, and that value's looks in the field's other widgets.
pub(super) fn clear_value(store: &mut Store<'_>, annotation: ObjectId) {
    let Some(widget) = store.dict(annotation).filter(|dict| dict.name("Subtype") == Some("Widget"))
    else {
        return;
    };
    let line = || std::iter::successors(Some(widget), |field| field.dict("Parent")).take(DEEPEST);
    let field = line().find(|field| field.has("T")).unwrap_or(widget);
    let is_button = line().find_map(|field| field.name("FT")) == Some("Btn");
    let siblings: Vec<_> = field.dicts("Kids").filter_map(|kid| kid.id).collect();
    // A value is inherited, so it may stand in any field above.
    for holder in line().filter_map(|field| field.id).collect::<Vec<_>>() {
        store.remove(holder, &VALUES);
    }
    for sibling in siblings {
        store.remove(sibling, &VALUES);
        if is_button {
            store.update(sibling, |widget| widget.set("AS", "Off"));
        } else {
            store.remove(sibling, &["AP"]);
        }
    }
}

/// Takes deleted widgets out of the form, and with them any field that is left with none.
pub(super) fn tidy(store: &mut Store<'_>, catalog: ObjectId) {
    let fields = store.dict(catalog).map(signatures::fields).unwrap_or_default();
    let parents = fields.iter().filter(|field| !field.items("Kids").is_empty());
    let parents: Vec<_> = parents.filter_map(|field| field.id).collect();
    // A field comes before its kids, so backwards the kids are settled first.
    for &parent in parents.iter().rev() {
        if drop_deleted(store, parent, "Kids") == 0 {
            store.delete(parent);
        }
    }
    if let Some(form) = store.detach(catalog, "AcroForm") {
        drop_deleted(store, form, "Fields");
        drop_deleted(store, form, "CO");
    }
}

/// Removes from a list of dictionaries those that no longer exist, and returns how many are left.
pub(super) fn drop_deleted(store: &mut Store<'_>, owner: ObjectId, key: &str) -> usize {
    let listed = store.dict(owner).map_or(&[][..], |owner| owner.items(key));
    let exists = |item: &&Object| Dict::of(store, item).is_some();
    let kept: Vec<Object> = listed.iter().filter(exists).cloned().collect();
    let count = kept.len();
    if count < listed.len() {
        store.update(owner, |owner| owner.set(key, kept));
    }
    count
}
