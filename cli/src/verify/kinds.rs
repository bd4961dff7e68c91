//! Each kind of finding, in words for someone who does not know the formats.

use std::collections::BTreeMap;

pub(super) struct Kind {
    pub(super) title: &'static str,
    /// What it means, or what to do.
    pub(super) advice: &'static str,
}

/// The code, title and advice of each, the gravest first.
#[rustfmt::skip]
const KINDS: [(&str, &str, &str); 42] = [
    ("redaction-not-applied", "What a redaction covers is still in the output", "Do not hand these outputs on. Convert the documents again."),
    ("redacted-copy-left", "A copy of something redacted may be left in the file", "The page looks right, but more is stored than it shows. Convert again."),
    ("redaction-in-doubt", "A redaction may not lie where it should", "Its page, its place or its document is uncertain. Settle that, then convert."),
    ("output-outdated", "An output is left from an earlier run", "It may lack a redaction. Delete it."),
    ("source-incomplete", "Part of the source cannot be read", "What cannot be read has not come over, and may be a redaction. Keep the original."),
    ("source-unreadable", "The source cannot be opened", "Nothing of it has come over. Keep the original."),
    ("source-refused", "The source cannot be converted with these options", "Give the options that the conversion had, or convert it another way."),
    ("output-missing", "There is no output", "The conversion failed or never ran, or the output was moved."),
    ("output-unreadable", "The output cannot be opened", "Convert the document again."),
    ("output-damaged", "The output is damaged", "Convert the document again."),
    ("page-count-differs", "Pages are missing or added", "The output does not have as many pages as its source."),
    ("page-order-differs", "Pages are out of order", "A page stands in the place of another."),
    ("page-turned", "A page is turned", "It does not lie the way it does in the source."),
    ("page-size-differs", "A page has the wrong size", "It is larger, smaller or on its side, and would print so."),
    ("pixels-differ", "A page’s image has changed", "Its pixels are not those of the source."),
    ("content-differs", "A page’s content has changed", "Something is drawn on it, or gone from it."),
    ("marks-unmatched", "Marks belong to no document", "They are on no output. Name them after their document, or give a pattern for them."),
    ("marks-beside", "Marks lie beside the document, unused", "They are on no output. Convert and verify with --sidecars."),
    ("mark-missing", "A mark is missing", "A note, stamp or other mark of the source is not in the output."),
    ("mark-text-differs", "A mark says something else", "Its text is changed or gone."),
    ("mark-moved", "A mark has moved", "It is not where the source has it."),
    ("mark-kind-differs", "A mark has become another kind", "Its text and place are right."),
    ("mark-look-differs", "A mark is not drawn as it should be", "It is invisible, or looks like something else."),
    ("mark-unexpected", "There is a mark too many", "It was added since, or should have been left out."),
    ("metadata-missing", "A title, date or other property is missing", "The source says something about itself that the output does not."),
    ("profile-missing", "A colour profile is missing", "The pixels are there, but their colours may show differently."),
    ("copy-differs", "A copied file has changed", "It is not the same as its original."),
    ("output-unexpected", "An output has no document", "It may be left from an earlier run, or its source has gone."),
    ("warning-under-strict", "A warning counts as a failure", "That is what --strict asks for."),
    ("page-unchecked", "A page could not be compared", "It may be right. Look at it before its original goes."),
    ("mark-unchecked", "A mark could not be compared", "It may be right. Look at it before its original goes."),
    ("file-unchecked", "Part of a file could not be checked", "It may be right. Each document gives the reason."),
    ("access-restriction-lost", "Restricted marks can now be seen by all", "Only some people could see them in the source."),
    ("opaque-shape", "A black box hides text without destroying it", "What it covers is still in the file."),
    ("opaque-mark-not-redacted", "A note or picture hides part of a page", "What it covers is still in the file."),
    ("mark-under-redaction", "A mark lies under a redaction", "Each document says what is kept of it."),
    ("mark-approximated", "A mark is only approximated", "The output’s format has nothing just like it."),
    ("metadata-withheld", "Properties are left out of a redacted document", "They could quote what is redacted."),
    ("pdf-page-now-picture", "A redacted page has become a picture", "Its text can no longer be searched."),
    ("resolution-assumed", "A page’s size is a guess", "The source states no resolution."),
    ("levels-stretched", "Grey levels are stretched to be seen", "None is lost, but they are not the stored numbers."),
    ("resource-missing", "A picture that a mark names was not found", "Give its folder with --resource-dir."),
];

pub(super) fn of(code: &'static str) -> Kind {
    match KINDS.iter().find(|(known, ..)| *known == code) {
        Some(&(_, title, advice)) => Kind { title, advice },
        None => Kind {
            title: "Something in the source is damaged or unusual",
            advice: "Each document gives the details.",
        },
    }
}

/// Codes with their counts, the gravest first.
pub(super) fn ranked(counts: &BTreeMap<&'static str, u64>) -> Vec<(&'static str, u64)> {
    let mut ranked: Vec<_> = counts.iter().map(|(&code, &count)| (code, count)).collect();
    ranked.sort_by_key(|(code, _)| {
        KINDS.iter().position(|(known, ..)| known == code).unwrap_or(KINDS.len())
    });
    ranked
}
