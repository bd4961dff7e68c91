//! Keeping out of a redacted document whatever could quote a redacted place.

use std::sync::OnceLock;

use annokit_common::Diagnostic;
use annokit_model::Property;

use crate::document::Document;
use crate::ledger::Details;

/// What a machine wrote about the scan. Any other text may have been copied from the page, by OCR or by hand.
const HARMLESS: [&str; 7] = [
    Property::SOURCE_FILE,
    Property::CREATED,
    Property::SOFTWARE,
    "make",
    "model",
    "host",
    "position",
];

pub(super) struct Censor<'a> {
    document: &'a Document,
    /// Whether covers count as redactions.
    redact: bool,
    /// Finding out reads every page's marks, so that waits until there is something to withhold.
    is_redacted: OnceLock<bool>,
}

impl<'a> Censor<'a> {
    pub(super) fn new(document: &'a Document, redact: bool) -> Self {
        Self { document, redact, is_redacted: OnceLock::new() }
    }

    fn is_redacted(&self) -> bool {
        *self.is_redacted.get_or_init(|| self.document.may_hold_redaction(self.redact))
    }

    /// A redaction on any page counts, since a title or a description speaks of them all.
    pub(super) fn withhold(&self, details: &mut Details) {
        let could_quote = |property: &mut Property| !HARMLESS.contains(&&*property.name);
        if details.properties.iter_mut().any(could_quote) && self.is_redacted() {
            let withheld = details.properties.extract_if(.., could_quote);
            details.withheld = withheld.map(|property| property.name).collect();
        }
    }

    /// The properties that the caller set, and a note if some are withheld. The caller still has those.
    pub(super) fn given(&self) -> (Vec<Property>, Option<Diagnostic>) {
        let mut given = self.document.given.clone();
        // A document needs these to be found. Index fields, though, are often keyed in from the page.
        let could_quote =
            |property: &mut Property| ![Property::TITLE, Property::ID].contains(&&*property.name);
        if !given.iter_mut().any(could_quote) || !self.is_redacted() {
            return (given, None);
        }
        let count = given.extract_if(.., could_quote).count();
        let message = format!(
            "the document has a redaction, so {count} of the properties that it was given are left out of the output"
        );
        (given, Some(Diagnostic::note("metadata-withheld", message)))
    }
}
