//! Finds chains of streams whose lengths are references to one another, before lopdf meets them.
//!
//! lopdf reads the object that holds a length while it is in the middle of the stream, with no bound on how deep that
//! goes. A long chain would overflow the stack, which unlike a panic cannot be caught.

use std::collections::HashMap;

use annokit_common::{Error, Result};
use memchr::memmem;

/// A sound file has none, but a revision may use an old number for a new purpose. This many fit any stack.
const MOST_LINKS: usize = 32;

pub(crate) fn refuse_chains(file: &[u8]) -> Result<()> {
    let reference_after = |at: usize| Some((at, reference(&file[at + b"/Length".len()..])?));
    let lengths: Vec<_> = memmem::find_iter(file, b"/Length").filter_map(reference_after).collect();
    if lengths.len() <= MOST_LINKS {
        return Ok(());
    }
    let mut starts = Vec::new();
    // By number: whether any object that is written under it may be a stream.
    let mut may_be_stream = HashMap::new();
    for at in memmem::find_iter(file, b"obj") {
        if let Some(number) = number_before(&file[..at]) {
            let is_integer = integer(&file[at + b"obj".len()..]).is_some();
            *may_be_stream.entry(number).or_default() |= !is_integer;
            starts.push(at);
        }
    }
    let is_link = |&&(at, target): &&(usize, u32)| match may_be_stream.get(&target) {
        Some(&may_be_stream) => may_be_stream,
        // The length is then in an object stream, which leads further only if this is one too.
        None => {
            const LONGEST_DICTIONARY: usize = 512;
            let owner = starts[..starts.partition_point(|&start| start < at)].last().copied();
            let start = owner.unwrap_or(0).max(at.saturating_sub(LONGEST_DICTIONARY));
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

/// The integer at the start of `text`, and what follows it.
fn integer(text: &[u8]) -> Option<(u32, &[u8])> {
    let text = text.trim_ascii_start();
    let (digits, rest) =
        text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    Some((str::from_utf8(digits).ok()?.parse().ok()?, rest))
}

/// The object number of the `1 0 R` at the start of `text`.
fn reference(text: &[u8]) -> Option<u32> {
    // Without the space, the key is `Length1` or the like.
    let (number, rest) = integer(text).filter(|_| text[0].is_ascii_whitespace())?;
    let (_generation, rest) = integer(rest)?;
    rest.trim_ascii_start().starts_with(b"R").then_some(number)
}

/// The object number of the `1 0` at the end of `text`.
fn number_before(text: &[u8]) -> Option<u32> {
    let digits_start = |text: &[u8]| {
        text.len() - text.iter().rev().take_while(|byte| byte.is_ascii_digit()).count()
    };
    let text = text.trim_ascii_end();
    let text = text[..digits_start(text)].trim_ascii_end();
    Some(integer(&text[digits_start(text)..])?.0)
}
