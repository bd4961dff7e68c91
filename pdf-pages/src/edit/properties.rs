//! What the file says about itself: its information dictionary and its XMP.

use annokit_common::{Diagnostic, Result};
use lopdf::{Dictionary, Object};

use super::{Edit, Reach};
use crate::dict::Dict;
use crate::{Pdf, signatures, xmp};

/// What a program wrote about the file. Any other entry may have been copied from a page.
const ABOUT_THE_FILE: [&str; 7] =
    ["PTEX.Fullbanner", "Creator", "Producer", "CreationDate", "ModDate", "Trapped", "SourceFile"];
/// PDF/A wants each of these to agree with a property in the XMP.
const ALSO_IN_XMP: [&str; 6] =
    ["Title", "Author", "Subject", "Keywords", "Creator", "CreationDate"];

impl Edit<'_> {
    /// Removes the title, subject and whatever else may quote a page, and returns the names of what there was.
    ///
    /// Of the XMP, only a claim to be PDF/A stays.
    pub fn withhold_properties(&mut self) -> Result<Vec<String>> {
        let mut kept = Dictionary::new();
        let mut names = Vec::new();
        if let Some(info) = self.info() {
            for key in info.keys() {
                if !ABOUT_THE_FILE.contains(&key) {
                    names.extend(
                        info.text(key)
                            .is_some_and(|text| !text.trim().is_empty())
                            .then(|| key.into()),
                    );
                } else if self.archival.is_none() {
                    kept.set(key, info.value(key).cloned().unwrap_or(Object::Null));
                }
            }
        }
        self.set_info(kept);
        if self.xmp()?.is_some_and(|packet| xmp::describes_content(&packet)) {
            names.push("XMP".into());
        }
        match self.archival {
            Some(claim) => self.change_xmp(|packet| *packet = xmp::bare_claim(claim))?,
            None => self.store.remove(self.source.catalog, &["Metadata"]),
        }
        self.extend(Reach::Removals);
        Ok(names)
    }

    /// Adds the entries of `other`'s information dictionary, but for its producer.
    ///
    /// What this file says stays. An entry that would contradict it is added under its key in lower case.
    pub fn add_properties(&mut self, other: &Pdf) {
        let Some(theirs) = other.info() else { return };
        let ours = self.info();
        let text_of =
            |key: &str| ours.and_then(|ours| ours.text(key)).filter(|text| !text.is_empty());
        let mut added = Vec::new();
        for key in theirs.keys().filter(|&key| key != "Producer") {
            let is_taken =
                text_of(key).is_some() || (self.archival.is_some() && ALSO_IN_XMP.contains(&key));
            let free = if is_taken { key.to_lowercase() } else { key.into() };
            if ![text_of(key), text_of(&free)].contains(&theirs.text(key)) {
                added.extend(theirs.value(key).map(|value| (free, value.clone())));
            }
        }
        if added.is_empty() {
            return;
        }
        if signatures::of(self.source.catalog()).permission.is_some() {
            let message =
                "the PDF is certified, so the properties that it was given are not added to it";
            return self.warnings.push(Diagnostic::warning("metadata-lost", message));
        }
        let mut info = ours.map(|ours| ours.raw.clone()).unwrap_or_default();
        for (key, value) in added {
            info.set(key, value);
        }
        self.set_info(info);
        self.extend(Reach::Additions);
    }

    pub(super) fn info(&self) -> Option<Dict<'_>> {
        Dict::loose(&self.store, &self.trailer).dict("Info")
    }

    fn set_info(&mut self, info: Dictionary) {
        let id = self.store.add(info);
        self.trailer.set("Info", id);
    }
}
