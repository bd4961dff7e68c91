//! Has lopdf read a file, within limits, and finds out what it passed over in silence.

use std::cell::RefCell;
use std::collections::HashSet;
use std::mem;
use std::sync::Arc;

use annokit_common::{Error, Limit, Limits, Result};
use lopdf::xref::XrefEntry;
use lopdf::{DecompressError, Document, LoadOptions, Object, ObjectId};
use memchr::memmem;

use crate::dict::{Dict, passed};
use crate::file_bytes::FileBytes;
use crate::guard::guarded;
use crate::headers::{self, Header};
use crate::in_place::{Finder, Loaded};
use crate::lengths::guarding_against_chains;
use crate::store::each_value_mut;

/// What one parsed value counts as against the size and expansion limits.
const BYTES_PER_VALUE: u64 = 32;
/// Objects take up to sixty times their text in memory, so a stream of them gets only this part of the size limit.
const OBJECT_STREAM_SHARE: u64 = 16;
/// The most that a reader must accept, and far enough below `u32::MAX` for any edit.
const LAST_OBJECT_NUMBER: u32 = i32::MAX as u32;

/// What lopdf made of a file.
pub(crate) struct Reading {
    /// The trailer, the cross-reference and the cipher. Its objects have been taken out.
    pub(crate) document: Document,
    pub(crate) objects: Loaded,
    /// The numbers of the objects that the file lists but that cannot be read.
    pub(crate) unread: HashSet<u32>,
}

/// A file, and what is known of it before lopdf reads it.
struct Input<'a> {
    file: &'a Arc<FileBytes>,
    /// The file from its header on, which is where its offsets count from.
    bytes: &'a [u8],
    headers: &'a [Header],
    limits: &'a Limits,
}

/// What a file has used of its limits.
struct Account {
    limits: Limits,
    file_len: u64,
    used: u64,
    has_met_object_stream: bool,
    refusal: Option<Error>,
}

thread_local! {
    /// lopdf's filter is a bare function, so this is its only way to what it works with.
    static LOADING: RefCell<Option<(Account, Finder)>> = const { RefCell::new(None) };
}

pub(crate) fn load(
    file: &Arc<FileBytes>,
    header_offset: usize,
    limits: &Limits,
) -> Result<Reading> {
    let headers = headers::find(file);
    let input = Input { file, bytes: &file[header_offset..], headers: &headers, limits };
    guarding_against_chains(file, &headers, || load_or_rebuild(&input))
}

fn load_or_rebuild(input: &Input<'_>) -> Result<Reading> {
    let mut reading = load_once(input, false)?;
    if reading.document.trailer.has(b"Encrypt") {
        return Err(Error::unsupported(
            "the PDF needs a password or a certificate to open; save a copy without one first",
        ));
    }
    if !reading.unread.is_empty() || !reading.has_page_tree() {
        // The table may be sound in form and still point beside its objects.
        if let Ok(rebuilt) = load_once(input, true)
            && rebuilt.has_page_tree()
        {
            let found: HashSet<u32> = rebuilt.numbers().collect();
            if !reading.has_page_tree() || !reading.unread.is_disjoint(&found) {
                let listed = reading.numbers().chain(reading.unread.iter().copied());
                let unread = listed.filter(|number| !found.contains(number)).collect();
                reading = Reading { unread, ..rebuilt };
            }
        }
    }
    if reading.document.max_id > LAST_OBJECT_NUMBER {
        return Err(Error::malformed("expected object numbers below 2^31"));
    }
    Ok(reading)
}

fn load_once(input: &Input<'_>, force_reconstruct: bool) -> Result<Reading> {
    let Input { bytes, limits, .. } = *input;
    let file_len = bytes.len() as u64;
    let options = LoadOptions {
        filter: Some(admit),
        max_decompressed_size: usize::try_from(largest_object_stream(limits)).ok(),
        force_reconstruct,
        ..LoadOptions::default()
    };
    let account =
        Account { limits: *limits, file_len, used: 0, has_met_object_stream: false, refusal: None };
    LOADING.set(Some((account, Finder::new(input.file, input.headers))));
    let loaded = guarded("it from being read", || {
        Document::load_mem_with_options(bytes, options).map_err(|error| match error {
            lopdf::Error::Decompress(DecompressError::MemoryLimitExceeded { .. }) => {
                passed(limits, file_len, limits.get(Limit::Size).saturating_add(1))
            }
            _ if !has_ending(bytes) => Error::truncated("expected the PDF to end with %%EOF"),
            other => Error::malformed(format!("the PDF's structure cannot be read: {other}")),
        })
    });
    let (account, finder) = LOADING.take().expect("it was set above, on this thread");
    if let Some(refusal) = account.refusal {
        return Err(refusal);
    }
    let mut document = loaded?;
    let unread = unread_objects(&document);
    let objects = finder.finish(mem::take(&mut document.objects));
    Ok(Reading { document, objects, unread })
}

impl Reading {
    fn has_page_tree(&self) -> bool {
        let catalog = Dict::loose(&self.objects, &self.document.trailer).dict("Root");
        catalog.and_then(|catalog| catalog.dict("Pages")).is_some()
    }

    fn numbers(&self) -> impl Iterator<Item = u32> {
        self.objects.map.keys().map(|&(number, _)| number)
    }
}

fn largest_object_stream(limits: &Limits) -> u64 {
    limits.get(Limit::Size) / OBJECT_STREAM_SHARE
}

/// lopdf's filter. It cannot stop the loading, but once a limit is passed it keeps nothing more.
fn admit(id: ObjectId, object: &mut Object) -> Option<(ObjectId, Object)> {
    LOADING.with_borrow_mut(|loading| {
        let (account, finder) =
            loading.as_mut().filter(|(account, _)| account.refusal.is_none())?;
        account.refusal = account.charge(object).err();
        if account.refusal.is_some() {
            return None;
        }
        // lopdf uses the copy only for the members of object streams. Those follow their stream, and are no streams.
        let copy = match object {
            Object::Stream(stream) if stream.dict.has(b"First") => {
                account.has_met_object_stream = true;
                Object::Null
            }
            Object::Stream(stream) => {
                finder.meet(id, stream);
                Object::Null
            }
            other if account.has_met_object_stream => other.clone(),
            _ => Object::Null,
        };
        Some((id, copy))
    })
}

impl Account {
    fn charge(&mut self, object: &mut Object) -> Result<()> {
        each_value_mut(object, &mut |_| self.used += BYTES_PER_VALUE);
        if let Object::Stream(stream) = object
            && stream.dict.has_type(b"ObjStm")
        {
            let most = largest_object_stream(&self.limits) as usize;
            let inflated = stream.decompressed_content_with_limit(most);
            self.used += inflated.map_or(0, |data| data.len() as u64);
        }
        let within_size = self.limits.check(Limit::Size, self.used);
        let checked =
            within_size.and_then(|()| self.limits.check_expansion(self.file_len, self.used));
        checked.map_err(|error| error.context("the PDF has too many objects"))
    }
}

/// Some programs pad their files, but only an update that was cut short leaves objects after the last `%%EOF`.
pub(crate) fn has_ending(bytes: &[u8]) -> bool {
    let end = memmem::rfind(bytes, b"%%EOF");
    end.is_some_and(|end| memmem::find(&bytes[end..], b" obj").is_none())
}

fn unread_objects(document: &Document) -> HashSet<u32> {
    let cipher = document.encryption_state.as_ref().and_then(|state| state.encrypt_object_id());
    let mut unread = HashSet::new();
    for (&number, entry) in &document.reference_table.entries {
        let id = match *entry {
            // Some programs list the numbers that they skip as in use, at offset 0.
            XrefEntry::Normal { offset, generation } if offset > 0 => (number, generation),
            XrefEntry::Compressed { .. } => (number, 0),
            _ => continue,
        };
        if !document.objects.contains_key(&id) && Some(id) != cipher {
            unread.insert(number);
        }
    }
    unread
}
