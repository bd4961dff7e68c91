//! Finds where objects seem to begin, by their looks alone. Text in a string or a stream can pass for one.

use memchr::memmem;

/// An object's `1 0 obj`.
#[derive(Clone, Copy)]
pub(crate) struct Header {
    pub(crate) number: u32,
    /// The offset after `obj`.
    pub(crate) end: usize,
}

/// In the file's order.
pub(crate) fn find(file: &[u8]) -> Vec<Header> {
    const KEYWORD: &[u8] = b"obj";
    let header = |at| Some(Header { number: number_before(&file[..at])?, end: at + KEYWORD.len() });
    memmem::find_iter(file, KEYWORD).filter_map(header).collect()
}

/// The integer at the start of `text`, and what follows it.
pub(crate) fn integer(text: &[u8]) -> Option<(u32, &[u8])> {
    let text = text.trim_ascii_start();
    let (digits, rest) =
        text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    Some((str::from_utf8(digits).ok()?.parse().ok()?, rest))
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
