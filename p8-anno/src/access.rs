//! The viewer's three permission levels, and the Content Engine's access masks behind them.

use std::collections::BTreeMap;
use std::ops::BitOr;

use annokit_common::Diagnostic;

/// A set of Content Engine access rights. Bits without a name here are kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct AccessMask(pub u32);

impl AccessMask {
    /// View All Properties.
    pub const READ: Self = Self(1);
    /// Modify All Properties.
    pub const WRITE: Self = Self(2);
    /// View Content.
    pub const VIEW_CONTENT: Self = Self(128);
    /// Create Instance.
    pub const CREATE_INSTANCE: Self = Self(256);
    /// Delete.
    pub const DELETE: Self = Self(65_536);
    /// Read Permissions.
    pub const READ_PERMISSIONS: Self = Self(131_072);
    /// Modify Permissions.
    pub const MODIFY_PERMISSIONS: Self = Self(262_144);
    /// Modify Owner.
    pub const MODIFY_OWNER: Self = Self(524_288);

    /// Whether it has every right in `rights`.
    pub const fn contains(self, rights: Self) -> bool {
        self.0 & rights.0 == rights.0
    }
}

impl BitOr for AccessMask {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// A permission level of the viewer. Each includes those before it.
///
/// ```
/// use p8_anno::{AccessMask, Permission};
///
/// assert_eq!(Permission::ModifyContent.mask(), AccessMask(131_459));
/// assert_eq!(Permission::from_mask(AccessMask(131_459 | 65_536)), Some(Permission::ModifyContent));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
pub enum Permission {
    /// May see the annotation.
    ViewContent,
    /// May also change it.
    ModifyContent,
    /// May also delete it and change its security.
    OwnerControl,
}

impl Permission {
    const ALL: [Self; 3] = [Self::ViewContent, Self::ModifyContent, Self::OwnerControl];

    fn added_rights(self) -> AccessMask {
        match self {
            Self::ViewContent => {
                AccessMask::READ | AccessMask::VIEW_CONTENT | AccessMask::READ_PERMISSIONS
            }
            Self::ModifyContent => AccessMask::WRITE | AccessMask::CREATE_INSTANCE,
            Self::OwnerControl => {
                AccessMask::DELETE | AccessMask::MODIFY_PERMISSIONS | AccessMask::MODIFY_OWNER
            }
        }
    }

    fn rights_of(levels: &[Self]) -> AccessMask {
        levels.iter().map(|level| level.added_rights()).fold(AccessMask(0), BitOr::bitor)
    }

    /// The rights that grant this level.
    pub fn mask(self) -> AccessMask {
        Self::rights_of(&Self::ALL[..=self as usize])
    }

    /// The highest level that `mask` grants in full.
    pub fn from_mask(mask: AccessMask) -> Option<Self> {
        Self::ALL.into_iter().rfind(|level| mask.contains(level.mask()))
    }

    /// The rights to deny in order to take away this level and those above, and leave those below.
    pub fn deny_mask(self) -> AccessMask {
        Self::rights_of(&Self::ALL[self as usize..])
    }

    /// The lowest level that denying `mask` takes away.
    pub fn from_deny_mask(mask: AccessMask) -> Option<Self> {
        Self::ALL.into_iter().find(|level| mask.0 & level.mask().0 != 0)
    }
}

/// Whether an entry gives rights or takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
pub enum Effect {
    /// It takes them, and outweighs an entry from the same source that gives them.
    Deny,
    /// It gives them.
    Allow,
}

/// Where an entry comes from. An earlier source outweighs a later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
pub enum AccessSource {
    /// Set on the annotation itself.
    Direct,
    /// From a security template.
    Template,
    /// From the annotated document.
    Inherited,
}

/// Rights given to, or taken from, one user or group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct AccessEntry {
    /// The user or group. Letter case does not matter.
    pub principal: String,
    /// Whether the rights are given or taken.
    pub effect: Effect,
    /// The rights.
    pub mask: AccessMask,
    /// Where the entry comes from.
    pub source: AccessSource,
}

impl AccessEntry {
    /// The group that every user is in.
    pub const EVERYONE: &str = "#AUTHENTICATED-USERS";

    /// A direct entry with any mask.
    pub fn new(principal: impl Into<String>, effect: Effect, mask: AccessMask) -> Self {
        Self { principal: principal.into(), effect, mask, source: AccessSource::Direct }
    }

    /// A direct entry that grants `level`.
    pub fn allow(principal: impl Into<String>, level: Permission) -> Self {
        Self::new(principal, Effect::Allow, level.mask())
    }

    /// A direct entry that takes away `level` and those above.
    pub fn deny(principal: impl Into<String>, level: Permission) -> Self {
        Self::new(principal, Effect::Deny, level.deny_mask())
    }

    /// The highest level that it grants, or the lowest that it takes away.
    pub fn level(&self) -> Option<Permission> {
        match self.effect {
            Effect::Allow => Permission::from_mask(self.mask),
            Effect::Deny => Permission::from_deny_mask(self.mask),
        }
    }
}

/// Who may do what with an annotation.
///
/// ```
/// use p8_anno::{AccessEntry, AccessList, Permission};
///
/// let list = AccessList::from(vec![
///     AccessEntry::allow("Legal", Permission::OwnerControl),
///     AccessEntry::deny("Interns", Permission::ModifyContent),
/// ]);
/// assert_eq!(list.level_of(&["Legal", "Interns"]), Some(Permission::ViewContent));
/// assert_eq!(list.level_of(&["Sales"]), None);
/// assert!(list.is_restricted() && list.can_be_deleted());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct AccessList {
    /// The entries, in any order.
    pub entries: Vec<AccessEntry>,
}

impl From<Vec<AccessEntry>> for AccessList {
    fn from(entries: Vec<AccessEntry>) -> Self {
        Self { entries }
    }
}

impl AccessList {
    /// The rights of a user, given that user's name and groups. [`AccessEntry::EVERYONE`] is implied.
    pub fn rights_of(&self, principals: &[&str]) -> AccessMask {
        let tallies = self.tallies();
        let found = principals
            .iter()
            .chain([&AccessEntry::EVERYONE])
            .filter_map(|name| tallies.get(&name.to_uppercase()));
        weigh(found)
    }

    /// The level of a user, given that user's name and groups.
    pub fn level_of(&self, principals: &[&str]) -> Option<Permission> {
        Permission::from_mask(self.rights_of(principals))
    }

    /// Whether anyone named may delete the annotation. If no one may, its document cannot be deleted either.
    pub fn can_be_deleted(&self) -> bool {
        let tallies = self.tallies();
        let everyone = tallies.get(AccessEntry::EVERYONE);
        tallies
            .values()
            .any(|tally| weigh(everyone.into_iter().chain([tally])).contains(AccessMask::DELETE))
    }

    /// Whether someone who sees the document might not see the annotation.
    ///
    /// It is not restricted if everyone is given sight or the document's own entries are inherited, and no entry of its
    /// own takes sight away.
    pub fn is_restricted(&self) -> bool {
        let sight = AccessMask::READ | AccessMask::VIEW_CONTENT;
        let is_inherited = |entry: &AccessEntry| entry.source == AccessSource::Inherited;
        let denies_sight =
            |entry: &AccessEntry| entry.effect == Effect::Deny && entry.mask.0 & sight.0 != 0;
        let allows_sight =
            |entry: &AccessEntry| entry.effect == Effect::Allow && entry.mask.contains(sight);
        let hides = self.entries.iter().any(|entry| denies_sight(entry) && !is_inherited(entry));
        // Whoever an inherited entry names may see the document, so it adds no restriction of its own.
        let inherits = self.entries.iter().any(|entry| allows_sight(entry) && is_inherited(entry));
        let is_open = inherits || self.rights_of(&[]).contains(sight);
        hides || !is_open
    }

    /// Warns if no one could delete the annotation (`p8-undeletable`).
    pub fn validate(&self) -> Vec<Diagnostic> {
        let message = "no one may delete this annotation, so its document cannot be deleted either";
        if self.can_be_deleted() {
            Vec::new()
        } else {
            vec![Diagnostic::warning("p8-undeletable", message)]
        }
    }

    fn tallies(&self) -> BTreeMap<String, Tally> {
        let mut tallies = BTreeMap::<_, Tally>::new();
        for entry in &self.entries {
            tallies.entry(entry.principal.to_uppercase()).or_default()[entry.source as usize]
                [entry.effect as usize] |= entry.mask.0;
        }
        tallies
    }
}

/// One principal's rights by source, then by effect.
type Tally = [[u32; 2]; 3];

/// For each right the first source that mentions it decides, and within a source a denial.
fn weigh<'a>(tallies: impl Iterator<Item = &'a Tally> + Clone) -> AccessMask {
    let mut granted = 0;
    let mut refused = 0;
    for source in 0..3 {
        let all = |effect: Effect| {
            tallies.clone().fold(0, |mask, tally| mask | tally[source][effect as usize])
        };
        refused |= all(Effect::Deny);
        granted |= all(Effect::Allow) & !refused;
    }
    AccessMask(granted)
}
