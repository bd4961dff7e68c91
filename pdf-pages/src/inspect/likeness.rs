//! Whether objects of two files mean the same, however each file numbers and compresses them.

use std::collections::HashSet;

use annokit_common::{Limit, Limits, Result};
use lopdf::Object;
use sha2::{Digest, Sha256};

use crate::Page;
use crate::content::{DEFAULT_SPACES, Usage};
use crate::dict::{Dict, resolve};

/// Entries that say how a stream is packed, or that lead back to the rest of the document.
const IGNORED: [&[u8]; 8] =
    [b"Length", b"Filter", b"DecodeParms", b"DL", b"Parent", b"P", b"Metadata", b"PieceInfo"];

/// A hash of a stream's data: inflated if it is plain data, and as it is coded if it is a picture's.
pub fn digest(stream: Dict<'_>, limits: &Limits) -> [u8; 32] {
    // A blank page inflates further than the expansion limit allows other streams.
    match stream.data_within(limits.get(Limit::Size)) {
        Ok(Some(data)) => Sha256::digest(data).into(),
        _ => Sha256::digest(stream.coded_data().unwrap_or_default()).into(),
    }
}

/// Whether two pages have the same operators, and the same of all that those use.
pub fn have_same_content(one: Page<'_>, other: Page<'_>) -> Result<bool> {
    let content = one.content()?;
    if content.trim_ascii() != other.content()?.trim_ascii() {
        return Ok(false);
    }
    let usage = Usage::of(&content)?;
    let named = usage.named.keys().map(|(category, name)| (*category, &name[..]));
    let defaults = DEFAULT_SPACES.map(|name| ("ColorSpace", name.as_bytes()));
    let mut comparison = Comparison::new(one.dict(), other.dict(), one.pdf.limits);
    for (category, name) in named.chain(defaults) {
        comparison.pending.push((resource(one, category, name), resource(other, category, name)));
    }
    Ok(usage.is_whole && comparison.holds())
}

fn resource<'a>(page: Page<'a>, category: &str, name: &[u8]) -> Option<&'a Object> {
    page.resources()?.dict(category)?.entry(name)
}

/// Whether two dictionaries or streams are alike, with all that they refer to.
pub fn is_same(one: Dict<'_>, other: Dict<'_>, limits: &Limits) -> bool {
    let mut comparison = Comparison::new(one, other, *limits);
    comparison.compare_dicts(one, other) && comparison.holds()
}

/// It keeps a list rather than recurring, since references can lead any distance.
struct Comparison<'a, 'b> {
    /// Any dictionary of each file, through which references are followed.
    files: (Dict<'a>, Dict<'b>),
    limits: Limits,
    pending: Vec<(Option<&'a Object>, Option<&'b Object>)>,
    seen: HashSet<(u32, u32)>,
}

impl<'a, 'b> Comparison<'a, 'b> {
    fn new(one: Dict<'a>, other: Dict<'b>, limits: Limits) -> Self {
        Self { files: (one, other), limits, pending: Vec::new(), seen: HashSet::new() }
    }

    fn holds(&mut self) -> bool {
        while let Some((one, other)) = self.pending.pop() {
            let one = one.and_then(|it| resolve(self.files.0.objects, it));
            let other = other.and_then(|it| resolve(self.files.1.objects, it));
            let is_alike = match (one, other) {
                (None, None) => true,
                (Some((Some(a), _)), Some((Some(b), _))) if !self.seen.insert((a.0, b.0)) => true,
                (Some((_, one)), Some((_, other))) => self.compare(one, other),
                _ => false,
            };
            if !is_alike {
                return false;
            }
        }
        true
    }

    fn compare(&mut self, one: &'a Object, other: &'b Object) -> bool {
        let dicts = Dict::of(self.files.0.objects, one).zip(Dict::of(self.files.1.objects, other));
        if let Some((one, other)) = dicts {
            return self.compare_dicts(one, other);
        }
        match (one, other) {
            (Object::Array(one), Object::Array(other)) => {
                self.pending.extend(one.iter().map(Some).zip(other.iter().map(Some)));
                one.len() == other.len()
            }
            (Object::String(one, _), Object::String(other, _)) => one == other,
            _ => match (one.as_float_f64(), other.as_float_f64()) {
                // Some programs keep numbers in 32 bits.
                (Ok(one), Ok(other)) => (one - other).abs() <= 1e-5 * one.abs().max(1.0),
                _ => one == other,
            },
        }
    }

    fn compare_dicts(&mut self, one: Dict<'a>, other: Dict<'b>) -> bool {
        let keys = one.raw.iter().chain(other.raw.iter().filter(|(key, _)| !one.raw.has(key)));
        for (key, _) in keys.filter(|(key, _)| !IGNORED.contains(&&key[..])) {
            self.pending.push((one.entry(key), other.entry(key)));
        }
        if one.coded_data() == other.coded_data() && one.filters() == other.filters() {
            self.pending.push((one.entry("DecodeParms"), other.entry("DecodeParms")));
            return true;
        }
        match (one.data(&self.limits), other.data(&self.limits)) {
            (Ok(one), Ok(other)) => one == other,
            _ => false,
        }
    }
}
