//! Whether an annotation is hidden from some who may see its document.

use std::collections::BTreeSet;

use crate::{AccessEntry, AccessList, AccessMask, Effect};

const SIGHT: AccessMask = AccessMask(AccessMask::READ.0 | AccessMask::VIEW_CONTENT.0);
/// Comparing takes the square of a list's length. Real lists have a few dozen entries.
const MOST_ENTRIES: usize = 1000;

impl AccessList {
    /// Whether someone whom `document` lets see it may not see the annotation that has this list.
    ///
    /// An export does not say who is in which group, so any user may be in any. The answer errs towards `true`.
    ///
    /// ```
    /// use p8_anno::{AccessEntry, AccessList, Permission};
    ///
    /// let seen_by = |names: &[&str]| {
    ///     let entries = names.iter().map(|&name| AccessEntry::allow(name, Permission::ViewContent));
    ///     AccessList::from(entries.collect::<Vec<_>>())
    /// };
    /// assert!(seen_by(&["Legal"]).is_narrower_than(&seen_by(&["Legal", "Sales"])));
    /// assert!(!seen_by(&["Legal"]).is_narrower_than(&seen_by(&["Legal"])));
    /// ```
    pub fn is_narrower_than(&self, document: &Self) -> bool {
        if self.entries.len().max(document.entries.len()) > MOST_ENTRIES {
            return self != document;
        }
        let shuts_out = |groups: &[&str]| {
            document.rights_of(groups).contains(SIGHT) && !self.rights_of(groups).contains(SIGHT)
        };
        let readers = document.principals(Effect::Allow);
        if readers.iter().any(|reader| shuts_out(&[reader])) {
            return true;
        }
        // A reader may also be in a group that the annotation denies, which is harmless only if the document does too.
        self.principals(Effect::Deny).into_iter().any(|denied| {
            let groups: Vec<_> = readers.iter().copied().chain([denied]).collect();
            !document.denies(denied) || shuts_out(&groups)
        })
    }

    /// Those whom an entry gives sight, or takes it from.
    fn principals(&self, effect: Effect) -> BTreeSet<&str> {
        let concerned = self.entries.iter().filter(|entry| concerns_sight(entry, effect));
        concerned.map(|entry| entry.principal.as_str()).collect()
    }

    fn denies(&self, principal: &str) -> bool {
        let denies = |entry: &AccessEntry| {
            concerns_sight(entry, Effect::Deny) && entry.principal.eq_ignore_ascii_case(principal)
        };
        self.entries.iter().any(denies)
    }
}

fn concerns_sight(entry: &AccessEntry, effect: Effect) -> bool {
    entry.effect == effect && entry.mask.0 & SIGHT.0 != 0
}
