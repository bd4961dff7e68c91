//! What a file's signatures allow.

use std::collections::HashSet;

use crate::dict::Dict;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Signatures {
    pub(crate) count: usize,
    /// The strictest certification: 1 allows no change, 2 filling in forms, and 3 also annotations.
    pub(crate) permission: Option<u8>,
}

pub(crate) fn of(catalog: Dict<'_>) -> Signatures {
    let mut found = Signatures::default();
    let mut permissions = Vec::new();
    let certifying = catalog.dict("Perms").and_then(|perms| perms.dict("DocMDP"));
    if let Some(signature) = certifying {
        let mut references = signature.dicts("Reference");
        let rule = references.find(|reference| reference.name("TransformMethod") == Some("DocMDP"));
        let stated = rule.and_then(|rule| rule.dict("TransformParams")?.number("P"));
        permissions.push(stated.unwrap_or(2.0));
    }
    for field in fields(catalog) {
        if field.dict("V").is_some_and(|value| value.has("ByteRange")) {
            found.count += 1;
            // Since PDF 2.0 an ordinary signature, too, can lock the document.
            permissions.extend(field.dict("Lock").and_then(|lock| lock.number("P")));
        }
    }
    found.count = found.count.max(usize::from(certifying.is_some()));
    found.permission = permissions.into_iter().map(|level| level as u8).min();
    found
}

/// Every node of the form's tree of fields.
pub(crate) fn fields(catalog: Dict<'_>) -> Vec<Dict<'_>> {
    let Some(form) = catalog.dict("AcroForm") else { return Vec::new() };
    let mut seen = HashSet::new();
    let mut pending: Vec<_> = form.dicts("Fields").collect();
    let mut fields = Vec::new();
    while let Some(field) = pending.pop() {
        if seen.insert(std::ptr::from_ref(field.raw)) {
            pending.extend(field.dicts("Kids"));
            fields.push(field);
        }
    }
    fields
}
