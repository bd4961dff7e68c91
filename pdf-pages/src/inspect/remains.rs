//! What is in a file although no viewer shows it.

use std::collections::{HashMap, HashSet};

use lopdf::Object;

use crate::Pdf;
use crate::dict::{Dict, decode_text};
use crate::store::reachable;

/// The entries whose strings are prose, unlike names, dates and ids.
const PROSE: [&[u8]; 12] = [
    b"Title",
    b"Subject",
    b"Keywords",
    b"Contents",
    b"Subj",
    b"RC",
    b"V",
    b"DV",
    b"TU",
    b"ActualText",
    b"Alt",
    b"E",
];

/// The parts of a file that its catalog does not lead to.
#[derive(Debug)]
#[non_exhaustive]
pub struct Remains<'a> {
    /// The numbers of the objects that it does lead to.
    pub reachable: HashSet<u32>,
    /// Streams that the latest cross-reference does not list: those of earlier revisions, and any others.
    ///
    /// `None` for an encrypted file, whose bytes cannot be matched with its objects.
    pub unlisted: Option<Vec<Unlisted<'a>>>,
    /// How many bytes follow the end of the file, not counting padding.
    pub trailing: usize,
}

/// A stream that is in a file's bytes, and not among its objects.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Unlisted<'a> {
    /// Where its data begins.
    pub offset: usize,
    /// The text of its dictionary.
    pub entries: &'a [u8],
}

impl Unlisted<'_> {
    /// Whether its dictionary has this name, which is given with its slash.
    pub fn names(&self, name: &str) -> bool {
        let ends_here = |at: usize| !self.entries.get(at).is_some_and(u8::is_ascii_alphanumeric);
        let mut windows = self.entries.windows(name.len()).enumerate();
        windows.any(|(at, window)| window == name.as_bytes() && ends_here(at + name.len()))
    }
}

impl<'a> Remains<'a> {
    /// Searches the whole file.
    pub fn of(pdf: &'a Pdf) -> Self {
        let ids = reachable(&pdf.objects, &pdf.document.trailer);
        let end = rfind(&pdf.bytes, b"%%EOF").map_or(0, |at| at + 5);
        let is_padding = |byte: &&u8| byte.is_ascii_whitespace() || **byte == 0;
        let trailing = pdf.bytes[end..].iter().filter(|byte| !is_padding(byte)).count();
        Self {
            reachable: ids.into_iter().map(|(number, _)| number).collect(),
            unlisted: (!pdf.is_encrypted()).then(|| unlisted(pdf)),
            trailing,
        }
    }

    /// Whether a file is attached, to the document or to an annotation.
    pub fn has_attachments(pdf: &Pdf) -> bool {
        Self::dicts(pdf).any(|dict| dict.has("EF"))
    }

    /// The titles, comments, field values and the like of every object, whether or not anything refers to it.
    pub fn prose(pdf: &Pdf) -> Vec<String> {
        let strings = |dict: Dict<'_>| {
            let strings = PROSE.iter().filter_map(|key| dict.value(key)?.as_str().ok());
            strings.map(decode_text).collect::<Vec<_>>()
        };
        Self::dicts(pdf).flat_map(strings).collect()
    }

    /// Every dictionary, those within others too.
    fn dicts(pdf: &Pdf) -> impl Iterator<Item = Dict<'_>> {
        let mut pending: Vec<&Object> = pdf.objects.map.values().collect();
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Object::Array(items) => pending.extend(items),
                    Object::Dictionary(raw) => {
                        pending.extend(raw.iter().map(|(_, value)| value));
                        return Some(Dict::loose(&pdf.objects, raw));
                    }
                    _ => {}
                }
            }
        })
    }
}

fn unlisted(pdf: &Pdf) -> Vec<Unlisted<'_>> {
    /// Enough of a stream's start to look it up by.
    const KEY: usize = 8;
    const LONGEST_DICTIONARY: usize = 4096;
    let bytes = &pdf.bytes[..];
    let mut listed: HashMap<&[u8], HashSet<&[u8]>> = HashMap::new();
    for data in pdf.streams().filter_map(|stream| stream.coded_data()) {
        listed.entry(&data[..KEY.min(data.len())]).or_default().insert(data);
    }
    let is_end = |rest: &[u8]| rest.trim_ascii_start().starts_with(b"endstream");
    let mut found = Vec::new();
    let mut at = 0;
    while let Some(keyword) = find(&bytes[at..], b"stream").map(|offset| at + offset) {
        let before = &bytes[at.max(keyword.saturating_sub(LONGEST_DICTIONARY))..keyword];
        at = keyword + b"stream".len();
        if !before.trim_ascii_end().ends_with(b">>") {
            continue;
        }
        at += if bytes[at..].starts_with(b"\r\n") { 2 } else { 1.min(bytes.len() - at) };
        let rest = &bytes[at..];
        let keys = (0..=KEY.min(rest.len())).filter_map(|length| listed.get(&rest[..length]));
        let mut known = keys.flatten();
        match known.find(|data| rest.starts_with(data) && is_end(&rest[data.len()..])) {
            Some(data) => at += data.len(),
            None => {
                let entries = &before[rfind(before, b"obj").unwrap_or(0)..];
                found.push(Unlisted { offset: at, entries });
                at += find(rest, b"endstream").unwrap_or(rest.len());
            }
        }
    }
    found
}

fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes.windows(wanted.len()).position(|window| window == wanted)
}

fn rfind(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes.windows(wanted.len()).rposition(|window| window == wanted)
}
