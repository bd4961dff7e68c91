//! What a file says about itself, and what became of that.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use annokit_common::Diagnostic;
use annokit_model::Property;

/// All that a file holds for one page besides its pixels and marks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub(crate) properties: Vec<Property>,
    /// The ICC profile of the page's pixels.
    pub(crate) profile: Option<Arc<[u8]>>,
    /// The names of the things that we cannot read, such as another program's tag.
    pub(crate) unread: Vec<String>,
    /// The names of the properties that were taken out because they could quote a redacted place.
    pub(crate) withheld: Vec<String>,
}

impl Details {
    /// Adds a property, unless it says nothing or the page has one of that name.
    pub(crate) fn add(&mut self, name: &str, value: &str) {
        let value = value.trim_matches(|c: char| c.is_whitespace() || c == '\0');
        if !value.is_empty() && self.properties.iter().all(|known| known.name != name) {
            self.properties.push(Property::new(name, value));
        }
    }

    /// Adds a property, under a name with a number if the page has another value under this one.
    pub(crate) fn add_another(&mut self, name: &str, value: &str) {
        let of_that_name = self.properties.iter().filter(|known| known.name.starts_with(name));
        if of_that_name.clone().any(|known| known.value == value.trim()) {
            return;
        }
        match of_that_name.count() {
            0 => self.add(name, value),
            count => self.add(&format!("{name}-{}", count + 1), value),
        }
    }
}

/// The properties of a document, gathered page by page.
#[derive(Debug, Default)]
pub(crate) struct Properties {
    list: Vec<Property>,
    /// The names and values that hold for the whole document.
    common: HashSet<(String, String)>,
    has_first_page: bool,
}

impl Properties {
    /// Starts from those that the caller gave, which outrank the file's own.
    pub(crate) fn new(given: &[Property]) -> Self {
        let common = given.iter().map(|given| (given.name.clone(), given.value.clone())).collect();
        Self { list: given.to_vec(), common, has_first_page: false }
    }

    /// The first page speaks for the document. Of a later one, only what differs is kept.
    pub(crate) fn add_page(&mut self, number: u32, properties: impl IntoIterator<Item = Property>) {
        let given = if self.has_first_page { 0 } else { self.list.len() };
        for mut property in properties {
            let key = (property.name.clone(), property.value.clone());
            if self.common.contains(&key) {
                continue;
            }
            let is_about_page =
                [Property::PAGE_NAME, Property::OCR_TEXT].contains(&&*property.name);
            let is_outranked = self.list[..given].iter().any(|given| given.name == property.name);
            if self.has_first_page || is_about_page || is_outranked {
                property.page = Some(number);
            } else {
                self.common.insert(key);
            }
            self.list.push(property);
        }
        self.has_first_page = true;
    }

    pub(crate) fn list(&self) -> &[Property] {
        &self.list
    }

    pub(crate) fn into_list(self) -> Vec<Property> {
        self.list
    }
}

/// Things of one fate, gathered over all pages so that a long document has one warning and not a thousand.
#[derive(Debug, Default)]
pub(super) struct Missing {
    names: BTreeSet<String>,
    first_page: Option<u32>,
}

impl Missing {
    pub(super) fn add(&mut self, page: u32, names: impl IntoIterator<Item = String>) {
        for name in names {
            self.first_page.get_or_insert(page);
            self.names.insert(name);
        }
    }

    pub(super) fn into_warning(
        self,
        code: &'static str,
        what_happened: &str,
    ) -> Option<Diagnostic> {
        const MOST_NAMED: usize = 12;
        let page = self.first_page?;
        let named: Vec<_> = self.names.iter().take(MOST_NAMED).map(String::as_str).collect();
        let mut message = format!("{what_happened}: {}", named.join(", "));
        if self.names.len() > MOST_NAMED {
            message += &format!(" and {} more", self.names.len() - MOST_NAMED);
        }
        Some(Diagnostic::warning(code, message).on_page(page))
    }
}
