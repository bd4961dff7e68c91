//! The `security` element that may travel with an annotation. No document gives its form, so it is read cautiously.

use annokit_common::{Limits, Result};

use crate::write::open_tag;
use crate::xml::{Scanner, Token, is_named};
use crate::{
    AccessEntry, AccessList, AccessMask, AccessSource, Annotation, Attribute, Effect, Fragment,
    Permission,
};

const SECURITY: &str = "security";

/// What the `security` elements of one annotation say.
#[derive(Default)]
struct Security {
    list: AccessList,
    has_unknown_parts: bool,
}

impl Annotation {
    /// The entries of its `security` element. `None` if it has none, or if any part of it is not understood.
    pub fn access(&self) -> Option<AccessList> {
        let Security { list, has_unknown_parts } = self.security();
        (!has_unknown_parts && !list.entries.is_empty()).then_some(list)
    }

    /// Whether someone who sees the document might not see this annotation.
    ///
    /// A `security` element that is not understood counts as a restriction. P8 keeps security on the annotation object,
    /// so a file exported without it tells nothing, and counts as unrestricted.
    pub fn is_restricted(&self) -> bool {
        let Security { list, has_unknown_parts } = self.security();
        has_unknown_parts || (!list.entries.is_empty() && list.is_restricted())
    }

    /// Replaces its `security` element, or with an empty list removes it.
    ///
    /// This records the entries in the file. To enforce them, set their masks on the annotation object in P8.
    pub fn set_access(&mut self, list: &AccessList) -> Result<()> {
        let mut xml = format!("<{SECURITY}>");
        for entry in &list.entries {
            let mask = entry.mask.0.to_string();
            let effect = if entry.effect == Effect::Deny { "deny" } else { "allow" };
            let source = ["direct", "template", "inherited"][entry.source as usize];
            let attributes = [
                ("name", &*entry.principal),
                ("access", effect),
                ("mask", &mask),
                ("source", source),
            ];
            open_tag(&mut xml, "", "permission", &attributes.into())?;
            xml += "/>";
        }
        for extras in [&mut self.extras, &mut self.outer_extras] {
            extras.children.retain(|child| !child.is_named(SECURITY));
        }
        if !list.entries.is_empty() {
            self.outer_extras.children.push(Fragment(format!("{xml}</{SECURITY}>")));
        }
        Ok(())
    }

    fn security(&self) -> Security {
        let mut security = Security::default();
        for child in self.outer_extras.children.iter().chain(&self.extras.children) {
            if child.is_named(SECURITY) && security.read(child.as_str()).is_none() {
                security.has_unknown_parts = true;
            }
        }
        security
    }
}

impl Security {
    /// Takes in the entries, or stops with `None` at a part that is not understood.
    fn read(&mut self, xml: &str) -> Option<()> {
        let mut scanner = Scanner::new(xml, 0, Limits::default());
        loop {
            match scanner.next().ok()? {
                Token::Open(tag) if is_named(tag.name, SECURITY) => {
                    tag.owned_attributes()
                        .ok()?
                        .iter()
                        .all(|it| it.name.starts_with("xmlns"))
                        .then_some(())?;
                }
                // It names the object that the entries in it are about.
                Token::Open(tag) if is_named(tag.name, "securityobject") => {}
                Token::Open(tag) => {
                    self.list.entries.push(read_entry(&tag.owned_attributes().ok()?)?)
                }
                Token::Text(text) if !text.trim().is_empty() => return None,
                Token::End => return Some(()),
                _ => {}
            }
        }
    }
}

fn read_entry(attributes: &[Attribute]) -> Option<AccessEntry> {
    let find = |names: &[&str]| {
        names.iter().find_map(|name| attributes.iter().find(|it| is_named(&it.name, name)))
    };
    let word = |names: &[&str]| {
        find(names).map(|it| it.value.to_ascii_lowercase().replace([' ', '-', '_'], ""))
    };
    let principal = &find(&["name", "grantee", "granteename"])?.value;
    let effect = match word(&["access", "accesstype"]).as_deref() {
        None if word(&["type"]).as_deref() == Some("deny") => Effect::Deny,
        None | Some("allow") => Effect::Allow,
        Some("deny") => Effect::Deny,
        Some(_) => return None,
    };
    let at_level = |level| match effect {
        Effect::Allow => AccessEntry::allow(principal, level),
        Effect::Deny => AccessEntry::deny(principal, level),
    };
    let mut entry = match find(&["mask", "accessmask"]) {
        Some(mask) => {
            AccessEntry::new(principal, effect, AccessMask(mask.value.trim().parse().ok()?))
        }
        None => match &*word(&["level"])? {
            "none" => AccessEntry::deny(principal, Permission::ViewContent),
            "view" | "viewcontent" => at_level(Permission::ViewContent),
            "change" | "modifycontent" => at_level(Permission::ModifyContent),
            "admin" | "ownercontrol" => at_level(Permission::OwnerControl),
            _ => return None,
        },
    };
    entry.source = match word(&["source"]).as_deref() {
        None | Some("direct") => AccessSource::Direct,
        Some("template") => AccessSource::Template,
        Some("inherited") => AccessSource::Inherited,
        Some(_) => return None,
    };
    Some(entry)
}
