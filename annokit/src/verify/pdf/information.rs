//! What a PDF says about itself.

use std::collections::HashSet;

use annokit_common::Result;
use annokit_model::Property;
use annokit_pdf::Pdf;

use crate::verify::metadata::{self, Stated, plain};
use crate::verify::outcome::Findings;

/// The entries that viewers show, with the property that each stands for.
const SHOWN: [(&str, &str); 4] = [
    ("Title", Property::TITLE),
    ("Subject", Property::DESCRIPTION),
    ("Author", Property::AUTHOR),
    ("Keywords", Property::KEYWORDS),
];

pub(super) fn compare(pdf: &Pdf, stated: &Stated, found: &mut Findings) -> Result<()> {
    let stored: HashSet<String> = texts(pdf)?.iter().map(|text| plain(text)).collect();
    let entry = |key: &str| pdf.info().and_then(|info| info.text(key));
    let original = stated.first.as_ref().and_then(|(_, page)| page.source.pdf());
    let original = original.filter(|_| stated.is_one_file);
    let holds = |name: &str, value: &str| {
        // What a viewer shows must not contradict the XMP. A long text is cut there.
        let key =
            SHOWN.iter().find(|(_, shown)| *shown == name && stated.value_of(name) == Some(value));
        // A PDF's own title stays beside one that it was given.
        let key = key.filter(|_| original.is_none());
        let shown = key.and_then(|(key, _)| entry(key)).map(|text| plain(&text));
        let is_cut = |shown: &String| shown.len() > 8000 && plain(value).starts_with(shown);
        stored.contains(&plain(value))
            && shown.is_none_or(|shown| shown == plain(value) || is_cut(&shown))
    };
    stated.compare(holds, found);
    if !stated.is_redacted {
        metadata::report_missing(stated.unread.iter().map(String::as_str), found);
    }

    let Some(original) = original else { return Ok(()) };
    let mut missing = Vec::new();
    let info = original.pdf.info();
    // Any program that saves a file writes its own name and the date.
    let keys = info
        .iter()
        .flat_map(|info| info.keys())
        .filter(|key| !["Producer", "ModDate"].contains(key));
    for key in keys {
        match info.and_then(|info| info.text(key)).filter(|text| !text.is_empty()) {
            Some(text) if entry(key).as_ref() == Some(&text) => {
                found.verification.checked.properties += 1
            }
            Some(_) => missing.push(key),
            None => {}
        }
    }
    let has_intent = |pdf: &Pdf| pdf.catalog().dicts("OutputIntents").next().is_some();
    let has_files = annokit_pdf::inspect::Remains::has_attachments;
    let parts = [
        ("its XMP", original.pdf.catalog().has("Metadata"), pdf.catalog().has("Metadata")),
        ("its output intent", has_intent(&original.pdf), has_intent(pdf)),
        ("its attached files", stated.has_every_page && has_files(&original.pdf), has_files(pdf)),
    ];
    missing.extend(parts.iter().filter(|(_, had, has)| *had && !has).map(|(name, ..)| name));
    if stated.is_redacted {
        let could_quote =
            |key: &mut &str| !["CreationDate", "Creator", "its output intent"].contains(key);
        metadata::report_withheld(missing.extract_if(.., could_quote), found);
    }
    metadata::report_missing(missing, found);
    Ok(())
}

/// Every text in the information dictionary and in the XMP.
pub(super) fn texts(pdf: &Pdf) -> Result<Vec<String>> {
    let info = pdf.info();
    let mut texts: Vec<String> =
        info.iter().flat_map(|info| info.keys().filter_map(|key| info.text(key))).collect();
    let packet = pdf.xmp()?.unwrap_or_default();
    texts.extend(metadata::xmp_texts(&String::from_utf8_lossy(&packet)));
    Ok(texts)
}
