//! Has lopdf read a file, within limits, and finds out what it passed over in silence.

use std::cell::RefCell;
use std::collections::HashSet;

use annokit_common::{Error, Limit, Limits, Result};
use lopdf::xref::XrefEntry;
use lopdf::{DecompressError, Document, LoadOptions, Object, ObjectId};
use memchr::memmem;

use crate::dict::{Dict, passed};
use crate::guard::guarded;
use crate::store::each_value_mut;

/// What one parsed value counts as against the size and expansion limits.
const BYTES_PER_VALUE: u64 = 32;
/// Objects take up to sixty times their text in memory, so a stream of them gets only this part of the size limit.
const OBJECT_STREAM_SHARE: u64 = 16;
/// The most that a reader must accept, and far enough below `u32::MAX` for any edit.
const LAST_OBJECT_NUMBER: u32 = i32::MAX as u32;

/// What a file has used of its limits.
struct Account {
    limits: Limits,
    file_len: u64,
    used: u64,
    refusal: Option<Error>,
}

thread_local! {
    /// lopdf's filter is a bare function, so this is its only way to the account.
    static ACCOUNT: RefCell<Option<Account>> = const { RefCell::new(None) };
}

/// The document, and the numbers of the objects that it lists but that cannot be read.
pub(crate) fn load(bytes: &[u8], limits: &Limits) -> Result<(Document, HashSet<u32>)> {
    crate::lengths::refuse_chains(bytes)?;
    let mut document = load_once(bytes, limits, false)?;
    if document.trailer.has(b"Encrypt") {
        return Err(Error::unsupported(
            "the PDF needs a password or a certificate to open; save a copy without one first",
        ));
    }
    let mut unread = unread_objects(&document);
    if !unread.is_empty() || !has_page_tree(&document) {
        // The table may be sound in form and still point beside its objects.
        if let Ok(rebuilt) = load_once(bytes, limits, true)
            && has_page_tree(&rebuilt)
        {
            let found: HashSet<u32> = rebuilt.objects.keys().map(|&(number, _)| number).collect();
            if !has_page_tree(&document) || !unread.is_disjoint(&found) {
                unread.extend(document.objects.keys().map(|&(number, _)| number));
                unread.retain(|number| !found.contains(number));
                document = rebuilt;
            }
        }
    }
    if document.max_id > LAST_OBJECT_NUMBER {
        return Err(Error::malformed("expected object numbers below 2^31"));
    }
    Ok((document, unread))
}

fn load_once(bytes: &[u8], limits: &Limits, force_reconstruct: bool) -> Result<Document> {
    let file_len = bytes.len() as u64;
    let options = LoadOptions {
        filter: Some(admit),
        max_decompressed_size: usize::try_from(largest_object_stream(limits)).ok(),
        force_reconstruct,
        ..LoadOptions::default()
    };
    ACCOUNT.set(Some(Account { limits: *limits, file_len, used: 0, refusal: None }));
    let loaded = guarded("it from being read", || {
        Document::load_mem_with_options(bytes, options).map_err(|error| match error {
            lopdf::Error::Decompress(DecompressError::MemoryLimitExceeded { .. }) => {
                passed(limits, file_len, limits.get(Limit::Size).saturating_add(1))
            }
            _ if !has_ending(bytes) => Error::truncated("expected the PDF to end with %%EOF"),
            other => Error::malformed(format!("the PDF's structure cannot be read: {other}")),
        })
    });
    match ACCOUNT.take().and_then(|account| account.refusal) {
        Some(refusal) => Err(refusal),
        None => loaded,
    }
}

fn largest_object_stream(limits: &Limits) -> u64 {
    limits.get(Limit::Size) / OBJECT_STREAM_SHARE
}

/// lopdf's filter. It cannot stop the loading, but once a limit is passed it keeps nothing more.
fn admit(id: ObjectId, object: &mut Object) -> Option<(ObjectId, Object)> {
    ACCOUNT.with_borrow_mut(|account| {
        let account = account.as_mut().filter(|account| account.refusal.is_none())?;
        account.refusal = account.charge(object).err();
        // The copy is used only for the members of object streams, and those are never streams.
        let copy = if object.as_stream().is_ok() { Object::Null } else { object.clone() };
        account.refusal.is_none().then_some((id, copy))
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

fn has_page_tree(document: &Document) -> bool {
    let catalog = Dict::loose(&document.objects, &document.trailer).dict("Root");
    catalog.and_then(|catalog| catalog.dict("Pages")).is_some()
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
