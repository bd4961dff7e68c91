//! What a source says about itself, and whether that arrived.

use std::collections::{BTreeMap, BTreeSet};

use annokit_common::Diagnostic;
use annokit_common::xml::is_char;
use annokit_model::Property;

use super::expected::Expected;
use super::outcome::{Findings, code};
use crate::document::Document;
use crate::options::ConvertOptions;
use crate::source::Original;

/// What a machine wrote, which cannot quote a page. Any other text is rightly kept out of a redacted document.
const FROM_A_MACHINE: [&str; 6] =
    [Property::CREATED, Property::SOFTWARE, "make", "model", "host", "position"];

/// The properties of the pages that are wanted.
#[derive(Default)]
pub(super) struct Stated {
    /// Each name and value, with the first page that has it. Those that the caller gave have none.
    properties: BTreeMap<(String, String), Option<u32>>,
    /// What no property can hold, such as another program's tag.
    pub(super) unread: BTreeSet<String>,
    /// The first page, which speaks for the document.
    pub(super) first: Option<(u32, Original)>,
    /// Whether all the pages are of one file.
    pub(super) is_one_file: bool,
    /// Whether every page is wanted.
    pub(super) has_every_page: bool,
    /// Whether any of the document's pages has a redaction, or may have.
    pub(super) is_redacted: bool,
}

impl Stated {
    pub(super) fn of(source: &Document, options: &ConvertOptions) -> Self {
        let given = source.given.iter().map(|it| ((it.name.clone(), it.value.clone()), None));
        Self {
            properties: given.collect(),
            is_one_file: source.source.parts().is_none(),
            has_every_page: options.page.is_none(),
            // The pages that are wanted say so for themselves.
            is_redacted: options.page.is_some() && source.may_hold_redaction(options.redact),
            ..Self::default()
        }
    }

    pub(super) fn add_page(&mut self, expected: &Expected) {
        let number = expected.page.number;
        self.first.get_or_insert_with(|| (number, expected.original.clone()));
        self.is_redacted |= expected.is_redacted();
        self.unread.extend(expected.details.unread.iter().cloned());
        // The file's name is not something that it says, and the source may have been renamed since.
        let said = expected.details.properties.iter().filter(|it| it.name != Property::SOURCE_FILE);
        for Property { name, value, .. } in said {
            self.properties.entry((name.clone(), value.clone())).or_insert(Some(number));
        }
    }

    /// For an output that has no place for the properties that the caller gave, and was never to have them.
    pub(super) fn leave_out_given(&mut self, found: &mut Findings) {
        let given = self.properties.iter().filter(|(_, page)| page.is_none());
        let names: Vec<String> = given.map(|((name, _), _)| name.clone()).collect();
        self.properties.retain(|_, page| page.is_some());
        if !names.is_empty() {
            let names = listed(names.iter().map(String::as_str));
            let message = format!("TIFF has no place for what the document was given: {names}");
            found.warn(Diagnostic::warning("metadata-lost", message));
        }
    }

    /// The value that a property has for the whole document.
    pub(super) fn value_of(&self, wanted: &str) -> Option<&str> {
        let first = self.first.as_ref().map(|(number, _)| *number);
        let named =
            self.properties.iter().filter(|((name, _), page)| name == wanted && **page <= first);
        named.min_by_key(|(_, page)| **page).map(|((_, value), _)| value.as_str())
    }

    /// `holds` says whether the output has a property, given its name and value.
    pub(super) fn compare(&self, holds: impl Fn(&str, &str) -> bool, found: &mut Findings) {
        let mut missing = BTreeSet::new();
        let mut withheld = BTreeSet::new();
        for ((name, value), page) in &self.properties {
            let is_harmless = match page {
                Some(_) => FROM_A_MACHINE.contains(&name.as_str()),
                None => [Property::TITLE, Property::ID].contains(&name.as_str()),
            };
            let is_there = holds(name, value);
            if is_there && self.is_redacted && name == Property::OCR_TEXT {
                let message = "the text that was recognised on this page is in the output, which has a redaction";
                found.push_difference(
                    Diagnostic::error(code::REDACTED_COPY, message).on_page(page.unwrap_or(1)),
                );
            } else if is_there {
                found.verification.checked.properties += 1;
            } else if self.is_redacted && !is_harmless {
                withheld.insert(name.as_str());
            } else {
                missing.insert(name.as_str());
            }
        }
        report_missing(missing, found);
        report_withheld(withheld, found);
    }
}

pub(super) fn report_withheld<'a>(names: impl IntoIterator<Item = &'a str>, found: &mut Findings) {
    let names = listed(names);
    if !names.is_empty() {
        let message = format!("left out because it could quote a redacted place: {names}");
        found.warn(Diagnostic::warning("metadata-withheld", message));
    }
}

pub(super) fn report_missing<'a>(names: impl IntoIterator<Item = &'a str>, found: &mut Findings) {
    let names = listed(names);
    if !names.is_empty() {
        found.differ(
            code::METADATA,
            format!("the output lacks this of the source, or has it otherwise: {names}"),
        );
    }
}

fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const MOST_NAMED: usize = 12;
    let names: Vec<&str> = names.into_iter().collect();
    match names.split_at_checked(MOST_NAMED) {
        Some((first, rest @ [_, ..])) => format!("{} and {} more", first.join(", "), rest.len()),
        _ => names.join(", "),
    }
}

/// Compares a page's colour profile with the one that is `stored` for it.
pub(super) fn compare_profile(expected: &Expected, stored: Option<&[u8]>, found: &mut Findings) {
    // A profile begins with its length, and what follows that is padding.
    let whole = |profile: &'_ [u8]| -> Vec<u8> {
        let length = profile.first_chunk().map_or(0, |bytes| u32::from_be_bytes(*bytes));
        profile.get(..length as usize).unwrap_or(profile).to_vec()
    };
    let Some(wanted) = &expected.details.profile else { return };
    match stored {
        Some(stored) if whole(stored) == whole(wanted) => found.verification.checked.profiles += 1,
        Some(_) => {
            found.differ(code::PROFILE, "the page has another colour profile than the source's")
        }
        None => found.differ(code::PROFILE, "the page lacks the source's colour profile"),
    }
}

/// Every text in an XMP packet, whatever field it is in.
pub(super) fn xmp_texts(packet: &str) -> Vec<String> {
    let mut texts = Vec::new();
    for (tag, text) in packet.split('<').filter_map(|part| part.split_once('>')) {
        // Some programs save simple values as attributes. The names of namespaces are no text.
        let attributes =
            tag.split('"').skip(1).step_by(2).filter(|value| !value.starts_with("http://"));
        for value in attributes.chain([text]).filter(|value| !value.trim().is_empty()) {
            texts.push(
                quick_xml::escape::unescape(value).map_or_else(|_| value.into(), String::from),
            );
        }
    }
    texts
}

/// Without what XML cannot hold, or may change.
pub(super) fn plain(text: &str) -> String {
    let is_kept =
        |&character: &char| is_char(character) && character != char::REPLACEMENT_CHARACTER;
    let kept: String = text.chars().filter(is_kept).collect();
    kept.split_whitespace().collect::<Vec<_>>().join(" ")
}
