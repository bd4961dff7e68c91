//! Says where something of a replaced page may still be, in what cannot be removed without loss to the rest.

use std::collections::HashSet;

use annokit_common::Diagnostic;
use lopdf::{Object, ObjectId};

use super::Edit;
use super::resources::Census;
use crate::dict::{Dict, decode_text};
use crate::store::reachable;

/// Shorter words are in every title.
const SHORTEST_WORD: usize = 4;

impl Edit<'_> {
    /// The new page tree is in place.
    pub(super) fn report_traces(&mut self) {
        if self.retired.iter().all(|page| page.replaced.is_none()) {
            return;
        }
        let order = reachable(&self.store, &self.trailer);
        let mut found = self.shared_content(&order.iter().copied().collect());
        let dicts = || order.iter().filter_map(|&id| self.store.dict(id));
        let has_files =
            dicts().any(|dict| dict.has("EF") || dict.name("Type") == Some("EmbeddedFile"));
        if has_files {
            let message = "the PDF has attached files, and nothing in them is redacted";
            found.push(Diagnostic::warning("pdf-attachment-not-redacted", message));
        }
        let info = self.info();
        let places = [
            ("the document's properties", info.is_some_and(|info| self.repeats(info, None))),
            (
                "a bookmark",
                dicts().any(|dict| dict.has("Parent") && self.repeats(dict, Some("Title"))),
            ),
            (
                "a comment",
                dicts().any(|dict| dict.has("Rect") && self.repeats(dict, Some("Contents"))),
            ),
            ("a signature", dicts().any(|dict| dict.has("ByteRange") && self.repeats(dict, None))),
            ("a form field", dicts().any(|dict| dict.has("T") && self.repeats(dict, Some("V")))),
        ];
        for (place, _) in places.into_iter().filter(|&(_, repeats)| repeats) {
            let message =
                format!("a word that a redaction covers is also in {place}, where it stays");
            found.push(Diagnostic::warning("pdf-covered-word-elsewhere", message));
        }
        self.warnings.extend(found);
    }

    fn shared_content(&self, kept: &HashSet<ObjectId>) -> Vec<Diagnostic> {
        let mut census = Census::new(self.largest_origin());
        let mut found = Vec::new();
        for (number, old) in self.retired.iter().filter_map(|page| page.replaced.as_ref()) {
            let old = Dict::loose(&self.store, old);
            let streams = old.dicts("Contents").filter(|stream| !is_bracket(*stream));
            let mut streams = streams.filter_map(|stream| stream.id);
            let drawn = census.drawn_by(old, old.dict("Resources"));
            let is_shared = streams.any(|id| kept.contains(&id))
                || !drawn.is_ok_and(|drawn| drawn.iter().all(|id| !kept.contains(id)));
            if is_shared {
                let message = "some of what this page drew is also used elsewhere, and stays there unredacted";
                found.push(Diagnostic::warning("pdf-content-shared", message).on_page(*number));
            }
        }
        found
    }

    /// Whether a covered word is in the text under `key`, or with none in any text of the dictionary.
    fn repeats(&self, dict: Dict<'_>, key: Option<&str>) -> bool {
        let is_wanted = |found: &&Vec<u8>| key.is_none_or(|key| key.as_bytes() == *found);
        let mut values =
            dict.raw.as_hashmap().keys().filter(is_wanted).filter_map(|key| dict.value(key));
        values.any(|value| matches!(value, Object::String(text, _) if self.has_covered_word(&decode_text(text))))
    }

    fn has_covered_word(&self, text: &str) -> bool {
        let words = text.split(|character: char| !character.is_alphanumeric());
        let mut words = words.filter(|word| word.chars().count() >= SHORTEST_WORD);
        words.any(|word| self.covered_words.contains(&word.to_lowercase()))
    }
}

/// Programs that stamp pages put one `q` before all of them, and one `Q` after.
fn is_bracket(stream: Dict<'_>) -> bool {
    const LONGEST: u64 = 16;
    let data = stream.data_within(LONGEST).ok().flatten();
    data.is_some_and(|data| {
        data.iter().all(|byte| byte.is_ascii_whitespace() || b"qQ".contains(byte))
    })
}
