//! What a document says about itself.

use std::path::Path;

use annokit_common::Result;
use annokit_model::Property;

use super::Document;
use crate::ledger::{Details, Properties};
use crate::source::Original;

impl Document {
    /// Gives the document a property, in place of one of that name that was set before. An empty value removes it.
    ///
    /// It goes into PDF, PNG, SVG and JSON beside the file's own, and outranks those. [`Property`] lists the names
    /// that have a place of their own, such as `title` and `id`; their letter case does not matter.
    pub fn set_property(&mut self, name: impl Into<String>, value: impl Into<String>) {
        const KNOWN: [&str; 6] = [
            Property::TITLE,
            Property::ID,
            Property::DESCRIPTION,
            Property::AUTHOR,
            Property::KEYWORDS,
            Property::COPYRIGHT,
        ];
        let mut property = Property::new(name, value);
        if let Some(known) = KNOWN.iter().find(|known| known.eq_ignore_ascii_case(&property.name)) {
            property.name = (*known).into();
        }
        self.given.retain(|given| given.name != property.name);
        if !property.value.is_empty() {
            self.given.push(property);
        }
    }

    /// All that the document says about itself: what was set, its file's name, and each page's descriptive tags.
    ///
    /// **Nothing is withheld**, although a property may quote what a redaction hides.
    pub fn properties(&self) -> Result<Vec<Property>> {
        let mut properties = Properties::new(&self.given);
        for number in 1..=self.page_count() {
            let details = self.original(number).and_then(|original| self.details(&original));
            let details = details.map_err(|error| self.named(error.on_page(number)))?;
            properties.add_page(number, details.properties);
        }
        Ok(properties.into_list())
    }

    /// What the page's own file says of it, and that file's name.
    pub(crate) fn details(&self, original: &Original) -> Result<Details> {
        let mut details =
            original.source.details(original.number).map_err(|error| original.named(error))?;
        let path = original.name.as_deref().map(Path::new).or(self.path.as_deref());
        if let Some(name) = path.and_then(Path::file_name)
            && original.source.format().has_pages()
        {
            details
                .properties
                .insert(0, Property::new(Property::SOURCE_FILE, name.to_string_lossy()));
        }
        Ok(details)
    }
}
