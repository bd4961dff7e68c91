//! Quoted strings, as Classic has them and as XML has them inside an MFString.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_till1};
use nom::combinator::recognize;
use nom::multi::many0_count;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

/// Text copied from a web page has these where spaces belong.
pub(super) const NO_BREAK_SPACE: char = '\u{A0}';

/// What stands between a string's quotes, with its escapes still in it. JSON's strings end by the same rule.
pub(super) fn between_quotes(input: &str) -> IResult<&str, &str, ()> {
    let piece = alt((take_till1(|c| c == '"' || c == '\\'), preceded(tag("\\"), take(1usize))));
    delimited(tag("\""), recognize(many0_count(piece)), tag("\"")).parse(input)
}

/// Only a quote and a backslash can be escaped; any other backslash, as in a Windows path, stays.
pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(c) = characters.next() {
        let escaped = characters.next_if(|next| c == '\\' && matches!(next, '"' | '\\'));
        plain.push(escaped.unwrap_or(c));
    }
    plain.into()
}

/// Makes every line end a line feed, so that a file means the same however it was saved.
pub(super) fn unix_lines(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
}

/// The strings of an XML MFString, or `None` if anything but quoted strings and separators is there.
pub(super) fn list(mut text: &str) -> Option<Vec<Cow<'_, str>>> {
    let mut strings = Vec::new();
    loop {
        text = text.trim_start_matches(|c: char| c.is_ascii_whitespace() || c == ',');
        if text.is_empty() {
            return Some(strings);
        }
        let (rest, inner) = between_quotes(text).ok()?;
        text = rest;
        strings.push(unescape(inner));
    }
}

pub(super) fn is_in_single_quotes(text: &str) -> bool {
    text.trim().strip_prefix('\'').is_some_and(|rest| rest.ends_with('\''))
}
