//! JSON as a flat list of tokens, read without recursion. An array of numbers is one token, left unparsed.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_till1, take_while1};
use nom::character::complete::{anychar, multispace0};
use nom::combinator::{all_consuming, map_opt};
use nom::multi::{fold_many0, many1};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::builder::Builder;
use super::strings::between_quotes;
use crate::findings::quoted;
use crate::{Error, Limit, Result, scalars};

/// A node inside a declared field lies five containers below its parent; the rest is for the wrappers at the top.
const CONTAINERS_PER_NODE: u64 = 8;

#[derive(PartialEq)]
pub(super) enum Json<'s> {
    /// Followed by its keys and values in turn.
    Object,
    /// Followed by its items.
    Array,
    String(Cow<'s, str>),
    Scalars {
        text: &'s str,
        listed: bool,
    },
    Null,
}

pub(super) struct Token<'s> {
    pub(super) json: Json<'s>,
    pub(super) at: usize,
    /// How many tokens after this one belong to it.
    len: usize,
}

/// One value: its token, and those that belong to it.
#[derive(Clone, Copy)]
pub(super) struct Item<'t, 's> {
    pub(super) token: &'t Token<'s>,
    inner: &'t [Token<'s>],
}

impl<'t, 's> Item<'t, 's> {
    pub(super) fn all_in(mut tokens: &'t [Token<'s>]) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let (token, rest) = tokens.split_first()?;
            let (inner, after) = rest.split_at_checked(token.len)?;
            tokens = after;
            Some(Self { token, inner })
        })
    }

    pub(super) fn string(self) -> Option<&'t Cow<'s, str>> {
        if let Json::String(text) = &self.token.json { Some(text) } else { None }
    }

    /// An array's items; anything else counts as an array of itself.
    pub(super) fn items(self) -> impl Iterator<Item = Self> {
        let is_array = self.token.json == Json::Array;
        Self::all_in(if is_array { self.inner } else { &[] }).chain((!is_array).then_some(self))
    }

    /// An object's keys, each with its place and its value.
    pub(super) fn members(self) -> impl Iterator<Item = (&'t str, usize, Self)> {
        let mut items =
            Self::all_in(if self.token.json == Json::Object { self.inner } else { &[] });
        std::iter::from_fn(move || {
            let key = items.next()?;
            Some((&**key.string()?, key.token.at, items.next()?))
        })
    }
}

pub(super) fn read<'s>(builder: &mut Builder<'s>) -> Result<Vec<Token<'s>>> {
    let mut reader = TapeReader { rest: builder.source.trim_start(), builder, tape: Vec::new() };
    let mut open: Vec<usize> = Vec::new();
    loop {
        if open.last().is_some_and(|&index| reader.tape[index].json == Json::Object) {
            if !reader.rest.starts_with('"') {
                return Err(reader.expected("a key in quotes"));
            }
            reader.value()?;
            if !reader.eat(':') {
                return Err(reader.expected("`:`"));
            }
        }
        let mut may_continue = reader.value()?;
        if may_continue {
            open.push(reader.tape.len() - 1);
            let depth = open.len() as u64 / CONTAINERS_PER_NODE;
            reader
                .builder
                .limits
                .check(Limit::Nesting, depth)
                .map_err(|error| reader.fail(error))?;
        }
        loop {
            let Some(&index) = open.last() else { return reader.finish() };
            // A comma before the closing bracket is let pass.
            may_continue = may_continue || reader.eat(',');
            let closer = if reader.tape[index].json == Json::Object { '}' } else { ']' };
            if reader.eat(closer) {
                reader.tape[index].len = reader.tape.len() - index - 1;
                open.pop();
                may_continue = false;
            } else if may_continue {
                break;
            } else {
                return Err(reader.expected(&format!("`,` or `{closer}`")));
            }
        }
    }
}

struct TapeReader<'b, 's> {
    rest: &'s str,
    builder: &'b mut Builder<'s>,
    tape: Vec<Token<'s>>,
}

impl<'s> TapeReader<'_, 's> {
    fn at(&self) -> usize {
        self.builder.source.len() - self.rest.len()
    }

    fn fail(&self, error: Error) -> Error {
        self.builder.fail(self.at(), error)
    }

    fn expected(&self, what: &str) -> Error {
        self.fail(match self.rest.lines().next() {
            Some(line) => Error::malformed(format!("expected {what}, found {}", quoted(line))),
            None => Error::truncated(format!("expected {what}, but the file ends")),
        })
    }

    fn go_to(&mut self, rest: &'s str) {
        self.rest = multispace0::<_, ()>(rest).map_or(rest, |(rest, _)| rest);
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.rest.strip_prefix(symbol).map(|rest| self.go_to(rest)).is_some()
    }

    fn finish(self) -> Result<Vec<Token<'s>>> {
        let is_padding = self.rest.bytes().all(|byte| byte <= b' ');
        if is_padding { Ok(self.tape) } else { Err(self.expected("the end of the file")) }
    }

    /// Reads one token, and says whether it opens a container.
    fn value(&mut self) -> Result<bool> {
        let at = self.at();
        self.builder.spend(at)?;
        let json = if self.eat('{') {
            Json::Object
        } else if self.eat('[') {
            self.array()?
        } else if self.rest.starts_with('"') {
            let (rest, inner) = between_quotes(self.rest)
                .map_err(|_| self.fail(Error::truncated("this string has no closing quote")))?;
            let text =
                unescape(inner).ok_or_else(|| self.expected("a string with valid escapes"))?;
            self.go_to(rest);
            Json::String(text)
        } else {
            let (rest, json) = literal(self.rest).map_err(|_| self.expected("a value"))?;
            self.go_to(rest);
            json
        };
        let opens = matches!(json, Json::Object | Json::Array);
        self.tape.push(Token { json, at, len: 0 });
        Ok(opens)
    }

    /// What follows `[`.
    fn array(&mut self) -> Result<Json<'s>> {
        if !matches!(literal(self.rest), Ok((_, Json::Scalars { .. }))) {
            return Ok(Json::Array);
        }
        let len = memchr::memchr3(b']', b'"', b'}', self.rest.as_bytes());
        let (text, rest) = self.rest.split_at(len.unwrap_or(self.rest.len()));
        self.rest = rest;
        if !self.eat(']') {
            return Err(self.expected("a number or `]`"));
        }
        Ok(Json::Scalars { text, listed: true })
    }
}

fn literal(input: &str) -> IResult<&str, Json<'_>, ()> {
    let word = take_while1(|c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.'));
    map_opt(word, |text| match text {
        "null" => Some(Json::Null),
        _ => (scalars::boolean(text).is_some() || scalars::number(text).is_some())
            .then_some(Json::Scalars { text, listed: false }),
    })
    .parse(input)
}

fn unescape(text: &str) -> Option<Cow<'_, str>> {
    if !text.contains('\\') {
        return Some(text.into());
    }
    let unit = map_opt(take(4usize), |digits| u16::from_str_radix(digits, 16).ok());
    let units =
        many1(preceded(tag("\\u"), unit)).map(|units| String::from_utf16_lossy(&units).into());
    let short = map_opt(preceded(tag("\\"), anychar), |c| {
        let index = "\"\\/'bfnrt".find(c)?;
        "\"\\/'\u{8}\u{C}\n\r\t".get(index..=index).map(Cow::Borrowed)
    });
    let piece = alt((take_till1(|c| c == '\\').map(Cow::Borrowed), units, short));
    let whole = fold_many0(piece, String::new, |text, piece: Cow<'_, str>| text + &piece);
    let parsed: IResult<_, _, ()> = all_consuming(whole).parse(text);
    parsed.ok().map(|(_, text)| text.into())
}
