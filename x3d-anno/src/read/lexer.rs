//! The tokens of the Classic encoding.

use nom::bytes::complete::{take_till, take_while, take_while1};
use nom::{IResult, Parser};

use super::strings::{self, NO_BREAK_SPACE};
use crate::Error;
use crate::comment::Comments;
use crate::findings::{placed, quoted};

/// Whether a byte can be part of a name. The first byte has further rules, which only writers enforce.
pub(crate) const fn is_name_byte(byte: u8) -> bool {
    byte > b' '
        && !matches!(
            byte,
            b'"' | b'#' | b'\'' | b',' | b'.' | b'[' | b'\\' | b']' | b'{' | b'}' | 0x7F
        )
}

/// Names are most of a file without arrays, so their test is a table.
static NAME_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = is_name_byte(byte as u8);
        byte += 1;
    }
    table
};

type Scanned<'s> = IResult<&'s [u8], &'s [u8], ()>;

fn blank(input: &[u8]) -> Scanned<'_> {
    take_while(|byte| byte <= b' ' || byte == b',').parse(input)
}

fn line(input: &[u8]) -> Scanned<'_> {
    take_till(|byte| byte == b'\n' || byte == b'\r').parse(input)
}

fn name(input: &[u8]) -> Scanned<'_> {
    take_while1(|byte| NAME_BYTES[usize::from(byte)]).parse(input)
}

fn word(input: &[u8]) -> Scanned<'_> {
    take_while1(|byte| NAME_BYTES[usize::from(byte)] || byte == b'.').parse(input)
}

/// A position in the text, always at the start of a token.
pub(super) struct Lexer<'s> {
    source: &'s str,
    pub(super) at: usize,
    /// The comments passed since they were last taken.
    pub(super) comments: Vec<&'s str>,
    scanner: Comments,
}

impl<'s> Lexer<'s> {
    /// Gives the header line, and a lexer at the token after it.
    pub(super) fn after_header(source: &'s str) -> (&'s str, Self) {
        let at = source.len() - source.trim_start().len();
        let mut lexer = Self { source, at, comments: Vec::new(), scanner: Comments::default() };
        let header = lexer.peek_with(line);
        lexer.advance(header.len());
        (header, lexer)
    }

    /// Every scanner stops at an ASCII byte, so the slice falls between characters.
    #[inline]
    fn peek_with(&self, scan: impl Fn(&'s [u8]) -> Scanned<'s>) -> &'s str {
        let len = scan(&self.source.as_bytes()[self.at..]).map_or(0, |(_, taken)| taken.len());
        &self.source[self.at..self.at + len]
    }

    fn peek_token(&self, scan: impl Fn(&'s [u8]) -> Scanned<'s>) -> &'s str {
        let token = self.peek_with(scan);
        if token.is_ascii() { token } else { token.split(NO_BREAK_SPACE).next().unwrap_or(token) }
    }

    pub(super) fn peek(&self) -> Option<u8> {
        self.source.as_bytes().get(self.at).copied()
    }

    /// The name that comes next; empty if something else does.
    pub(super) fn peek_name(&self) -> &'s str {
        self.peek_token(name)
    }

    /// Passes `len` bytes, and the space and comments after them.
    pub(super) fn advance(&mut self, len: usize) {
        self.at += len;
        loop {
            self.at += self.peek_with(blank).len();
            if self.source[self.at..].starts_with(NO_BREAK_SPACE) {
                self.at += NO_BREAK_SPACE.len_utf8();
                continue;
            }
            if self.peek() != Some(b'#') {
                return;
            }
            let (comment, len) = self.scanner.take(&self.source[self.at..]);
            self.at += len;
            if !comment.is_empty() {
                self.comments.push(comment);
            }
        }
    }

    #[cold]
    pub(super) fn expected(&self, what: &str) -> Error {
        let error = if self.peek().is_none() {
            Error::truncated(format!("expected {what}, but the file ends"))
        } else {
            Error::malformed(format!("expected {what}, found {}", quoted(self.peek_with(line))))
        };
        placed(error, self.source, self.at)
    }

    /// Passes `symbol` if it comes next.
    pub(super) fn eat(&mut self, symbol: u8) -> bool {
        let found = self.peek() == Some(symbol);
        if found {
            self.advance(1);
        }
        found
    }

    pub(super) fn eat_keyword(&mut self, keyword: &str) -> bool {
        let found = self.peek() == keyword.bytes().next() && self.peek_name() == keyword;
        if found {
            self.advance(keyword.len());
        }
        found
    }

    pub(super) fn expect(&mut self, symbol: u8) -> Result<(), Error> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{}`", symbol as char))) }
    }

    pub(super) fn name(&mut self, what: &str) -> Result<&'s str, Error> {
        self.take(self.peek_name(), what)
    }

    /// A name or a number.
    pub(super) fn word(&mut self, what: &str) -> Result<&'s str, Error> {
        self.take(self.peek_token(word), what)
    }

    fn take(&mut self, token: &'s str, what: &str) -> Result<&'s str, Error> {
        if token.is_empty() {
            return Err(self.expected(what));
        }
        self.advance(token.len());
        Ok(token)
    }

    pub(super) fn string(&mut self) -> Result<std::borrow::Cow<'s, str>, Error> {
        if self.peek() != Some(b'"') {
            return Err(self.expected("a string in quotes"));
        }
        let (_, inner) = strings::between_quotes(&self.source[self.at..]).map_err(|_| {
            placed(Error::truncated("this string has no closing quote"), self.source, self.at)
        })?;
        self.advance(inner.len() + 2);
        Ok(strings::unix_lines(strings::unescape(inner)))
    }

    /// Whether a name and an opening brace come next. Then the name is a node's type, whatever else it can mean.
    pub(super) fn is_at_node(&mut self) -> bool {
        let start = self.at;
        let comment_count = self.comments.len();
        self.advance(self.peek_name().len());
        let has_brace = self.peek() == Some(b'{');
        self.at = start;
        self.comments.truncate(comment_count);
        has_brace
    }

    fn is_at_number(&self) -> bool {
        matches!(self.peek(), Some(b'0'..=b'9' | b'+' | b'-' | b'.'))
    }

    /// Whether a number or a boolean comes next.
    pub(super) fn is_at_scalar(&mut self) -> bool {
        match self.peek() {
            Some(b'T' | b'F' | b't' | b'f') => {
                crate::scalars::boolean(self.peek_name()).is_some() && !self.is_at_node()
            }
            _ => self.is_at_number(),
        }
    }

    /// The text of the number or boolean that comes next, and of those that follow it.
    pub(super) fn scalars(&mut self) -> &'s str {
        let start = self.at;
        loop {
            let len = self.peek_token(word).len();
            let end = self.at + len;
            self.advance(len);
            // In any other letter case, a boolean here would be the next field's name.
            let goes_on = match self.peek() {
                Some(b'T' | b'F') => matches!(self.peek_name(), "TRUE" | "FALSE"),
                _ => self.is_at_number(),
            };
            if !goes_on {
                return &self.source[start..end];
            }
        }
    }

    /// The text up to the closing bracket, found without looking at the numbers.
    pub(super) fn scalars_in_brackets(&mut self) -> Result<&'s str, Error> {
        let start = self.at;
        loop {
            let rest = &self.source.as_bytes()[self.at..];
            self.at += memchr::memchr3(b']', b'#', b'}', rest).unwrap_or(rest.len());
            if self.peek() != Some(b'#') {
                let text = &self.source[start..self.at];
                return self.expect(b']').map(|()| text);
            }
            self.at += self.scanner.take(&self.source[self.at..]).1;
        }
    }
}
