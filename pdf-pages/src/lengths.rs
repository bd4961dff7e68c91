//! Guards against chains of streams whose lengths are references to one another.
//!
//! lopdf reads the object that holds a length while it is in the middle of the stream, with no bound on how deep that
//! goes. A long chain would overflow the stack, which unlike a panic cannot be caught. A chain that can be seen is
//! refused. One can also be hidden from anything but a parser, so the stack is made deep enough for any.

use std::collections::HashMap;
use std::{panic, thread};

use annokit_common::{Error, Result};
use memchr::{memchr_iter, memmem};

use crate::headers::{Header, integer};

/// A sound file has none, but a revision may use an old number for a new purpose. This many fit any stack.
const MOST_LINKS: usize = 32;
/// A link takes 2 KB when optimised and 13 KB when not, and a few frames more if it leads through an object stream.
const STACK_PER_LINK: usize = if cfg!(debug_assertions) { 24 << 10 } else { 6 << 10 };
const STACK_BESIDES: usize = 2 << 20;

/// Calls `load` if it is safe to, and on a stack that is safe for it.
pub(crate) fn guarding_against_chains<T: Send>(
    file: &[u8],
    headers: &[Header],
    load: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let is_length = |&slash: &usize| may_be_indirect_length(&file[slash + 1..]);
    let lengths: Vec<usize> = memchr_iter(b'/', file).filter(is_length).collect();
    if lengths.len() <= MOST_LINKS {
        return load();
    }
    refuse_chains(file, headers, &lengths)?;
    // This is only address space until a chain uses it.
    let stack_size = lengths.len().saturating_mul(STACK_PER_LINK).saturating_add(STACK_BESIDES);
    thread::scope(|scope| {
        let loading = thread::Builder::new().stack_size(stack_size).spawn_scoped(scope, load);
        let loading =
            loading.map_err(|error| Error::from(error).context("the PDF has too many streams"))?;
        loading.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

/// Whether the name at the start of `text` may spell `Length`, and its value is not plainly a number.
fn may_be_indirect_length(text: &[u8]) -> bool {
    const KEY: &[u8] = b"Length";
    let matched = text.iter().zip(KEY).take_while(|(found, wanted)| found == wanted).count();
    let rest = &text[matched..];
    if matched < KEY.len() {
        // The next letter may be written as its code.
        return matches!(rest, [b'#', b'4' | b'6' | b'7', ..]);
    }
    let after_number = integer(rest).and_then(|(_, after)| after.trim_ascii_start().first());
    !matches!(after_number, Some(b'/' | b'>'))
}

/// Reading a chain takes time by the square of its length.
fn refuse_chains(file: &[u8], headers: &[Header], lengths: &[usize]) -> Result<()> {
    let target = |at: usize| reference(file[at..].strip_prefix(b"/Length")?);
    let lengths: Vec<_> = lengths.iter().filter_map(|&at| Some((at, target(at)?))).collect();
    // By number: whether any object that is written under it may be a stream.
    let mut may_be_stream = HashMap::new();
    for header in headers {
        let is_integer = integer(&file[header.end..]).is_some();
        *may_be_stream.entry(header.number).or_default() |= !is_integer;
    }
    let is_link = |&&(at, target): &&(usize, u32)| match may_be_stream.get(&target) {
        Some(&may_be_stream) => may_be_stream,
        // The length is then in an object stream, which leads further only if this is one too.
        None => {
            const LONGEST_DICTIONARY: usize = 512;
            let owner = headers[..headers.partition_point(|header| header.end <= at)].last();
            let start =
                owner.map_or(0, |owner| owner.end).max(at.saturating_sub(LONGEST_DICTIONARY));
            let around = &file[start..file.len().min(at + LONGEST_DICTIONARY)];
            let dictionary = &around[..memmem::find(around, b"stream").unwrap_or(around.len())];
            memmem::find(dictionary, b"/First").is_some()
        }
    };
    if lengths.iter().filter(is_link).count() > MOST_LINKS {
        return Err(Error::malformed(
            "expected numbers as the lengths of streams, found other streams",
        ));
    }
    Ok(())
}

/// The object number of the `1 0 R` at the start of `text`.
fn reference(text: &[u8]) -> Option<u32> {
    // Without the space, the key is `Length1` or the like.
    let (number, rest) = integer(text).filter(|_| text[0].is_ascii_whitespace())?;
    let (_generation, rest) = integer(rest)?;
    rest.trim_ascii_start().starts_with(b"R").then_some(number)
}
