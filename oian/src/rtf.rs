//! The plain text of RTF.

use std::collections::HashMap;

use annokit_common::CodePage;
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{is_not, take};
use nom::character::complete::{alpha1, char, i64, one_of};
use nom::combinator::{map_opt, opt};
use nom::number::complete::u8;
use nom::sequence::preceded;

use crate::charset;
use crate::text::with_line_feeds;
use crate::wire::Parsed;

const SIGNATURE: &[u8] = br"{\rtf";
/// The prefixes seen are about ten bytes long.
const LONGEST_PREFIX: usize = 64;
/// Word nests about twenty groups. Deeper ones share one state, which bounds the memory used.
const DEEPEST_GROUP: usize = 256;

/// Groups that hold no text of the document, although no `\*` says so.
const NOT_TEXT: &[&[u8]] = &[
    b"colortbl",
    b"filetbl",
    b"fldinst",
    b"info",
    b"listoverridetable",
    b"listtable",
    b"objdata",
    b"pict",
    b"revtbl",
    b"stylesheet",
];

/// The RTF in `text`, if that is all there is but for a tag such as `=$Note-1$=` before it.
pub(crate) fn find(text: &[u8]) -> Option<&[u8]> {
    let start =
        text.windows(SIGNATURE.len()).take(LONGEST_PREFIX).position(|at| at == SIGNATURE)?;
    let prefix = text[..start].trim_ascii();
    let is_tag = prefix.starts_with(b"=$") || !prefix.iter().any(u8::is_ascii_whitespace);
    is_tag.then(|| &text[start..])
}

/// Whether the RTF shows or leads to something that is not text.
pub(crate) fn has_objects(mut markup: &[u8]) -> bool {
    while let Ok((rest, token)) = token(markup) {
        if matches!(token, Token::Word(b"pict" | b"objdata" | b"fldinst", _)) {
            return true;
        }
        markup = rest;
    }
    false
}

#[derive(Clone, Copy)]
enum Token<'a> {
    Open,
    Close,
    LineEnd,
    Word(&'a [u8], Option<i64>),
    Escaped(u8),
    Symbol(u8),
    Literal(&'a [u8]),
}

fn token(input: &[u8]) -> Parsed<'_, Token<'_>> {
    let word = (alpha1, opt(i64), opt(char(' '))).map(|(name, value, _)| Token::Word(name, value));
    let hex =
        map_opt(take(2usize), |digits| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok());
    let escaped = preceded(char('\''), hex).map(Token::Escaped);
    alt((
        char('{').map(|_| Token::Open),
        char('}').map(|_| Token::Close),
        one_of("\r\n").map(|_| Token::LineEnd),
        preceded(char('\\'), alt((word, escaped, u8.map(Token::Symbol)))),
        is_not("{}\\\r\n").map(Token::Literal),
    ))
    .parse(input)
}

/// In Shift-JIS, GBK and Big5, a character's second byte may look like a brace or a backslash. Gives that byte and what
/// follows it, if `literal` ends in the middle of a character and no escape completes it.
fn raw_trail<'a>(
    literal: &[u8],
    after: &'a [u8],
    code_page: CodePage,
) -> Option<(&'a [u8], &'a [u8])> {
    let is_lead = |byte: u8| match code_page.number() {
        932 => matches!(byte, 0x81..=0x9F | 0xE0..=0xFC),
        936 | 950 => matches!(byte, 0x81..=0xFE),
        _ => false,
    };
    let awaits_trail = literal.iter().fold(false, |awaits, &byte| !awaits && is_lead(byte));
    match after {
        [b'\\', b'\\' | b'\'' | b'{' | b'}', ..] => None,
        [b'\\' | b'{' | b'}', ..] if awaits_trail => Some(after.split_at(1)),
        _ => None,
    }
}

/// What a group inherits, and its end restores.
#[derive(Clone, Copy, Default)]
struct Group {
    is_ignored: bool,
    is_font_table: bool,
    /// Within `\upr`, which has text for old readers and then, after `\ud`, the same in Unicode.
    awaits_unicode: bool,
    font: Option<i64>,
    /// How many characters after `\u` repeat it for old readers.
    fallback_len: usize,
}

/// Collects text. Bytes and UTF-16 units wait for their neighbours, since a character may be several.
#[derive(Default)]
struct Output {
    text: String,
    damaged: bool,
    bytes: Vec<u8>,
    code_page: CodePage,
    units: Vec<u16>,
}

impl Output {
    fn bytes(&mut self, bytes: &[u8], code_page: CodePage) {
        if bytes.is_empty() {
            return;
        }
        if code_page != self.code_page || !self.units.is_empty() {
            self.flush();
        }
        self.code_page = code_page;
        self.bytes.extend_from_slice(bytes);
    }

    fn flush(&mut self) {
        let (text, damaged) = self.code_page.decode(&self.bytes);
        self.text.push_str(&text);
        self.damaged |= damaged;
        self.bytes.clear();
        for character in char::decode_utf16(self.units.drain(..)) {
            self.damaged |= character.is_err();
            self.text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
        }
    }
}

#[derive(Default)]
struct Reader {
    output: Output,
    group: Group,
    outer: Vec<Group>,
    depth: usize,
    document_page: CodePage,
    default_font: Option<i64>,
    font_pages: HashMap<i64, CodePage>,
    to_skip: usize,
}

/// The text, and whether some of it did not decode. `code_page` applies until the RTF names its own;
/// `literal_page`, if given, is that of unescaped bytes.
pub(crate) fn plain_text(
    mut input: &[u8],
    code_page: CodePage,
    literal_page: Option<CodePage>,
) -> (String, bool) {
    let group = Group { fallback_len: 1, ..Group::default() };
    let mut reader = Reader { group, document_page: code_page, ..Reader::default() };
    while let Ok((rest, token)) = token(input) {
        input = rest;
        match token {
            Token::Open => reader.open(),
            Token::Close => reader.close(),
            Token::LineEnd => {}
            Token::Word(b"bin", Some(len)) => {
                let len = usize::try_from(len).unwrap_or(0);
                input = input.get(len..).unwrap_or_default();
            }
            Token::Literal(bytes) => {
                reader.bytes(bytes, literal_page);
                if let Some((trail, rest)) =
                    raw_trail(bytes, input, literal_page.unwrap_or(reader.code_page()))
                {
                    reader.bytes(trail, literal_page);
                    input = rest;
                }
            }
            Token::Escaped(byte) | Token::Symbol(byte @ (b'\\' | b'{' | b'}')) => {
                reader.bytes(&[byte], None);
            }
            _ if reader.to_skip > 0 => reader.to_skip -= 1,
            Token::Symbol(b'*') => reader.group.is_ignored = true,
            Token::Symbol(b'\r' | b'\n') => reader.unit(0x0A),
            Token::Symbol(b'~') => reader.unit(0xA0),
            Token::Symbol(b'_') => reader.unit(0x2011),
            Token::Symbol(_) => {}
            Token::Word(name, value) => reader.word(name, value),
        }
    }
    reader.output.flush();
    let Output { mut text, damaged, .. } = reader.output;
    text.retain(|character| character != '\0');
    // A carriage return can be spelt as a byte or as a Unicode value.
    let mut text = with_line_feeds(&text);
    // The last paragraph ends with a mark of its own, which is no empty line.
    if text.ends_with('\n') {
        text.pop();
    }
    (text, damaged)
}

impl Reader {
    fn open(&mut self) {
        if self.depth < DEEPEST_GROUP {
            self.outer.push(self.group);
        }
        self.depth += 1;
        self.to_skip = 0;
    }

    fn close(&mut self) {
        self.depth = self.depth.saturating_sub(1);
        if self.depth < DEEPEST_GROUP {
            self.group = self.outer.pop().unwrap_or(self.group);
        }
        self.to_skip = 0;
    }

    fn is_in_text(&self) -> bool {
        !self.group.is_ignored && !self.group.is_font_table
    }

    fn bytes(&mut self, bytes: &[u8], code_page: Option<CodePage>) {
        let skipped = self.to_skip.min(bytes.len());
        self.to_skip -= skipped;
        if self.is_in_text() {
            self.output.bytes(&bytes[skipped..], code_page.unwrap_or(self.code_page()));
        }
    }

    fn code_page(&self) -> CodePage {
        let font = self.group.font.or(self.default_font);
        font.and_then(|font| self.font_pages.get(&font).copied()).unwrap_or(self.document_page)
    }

    fn unit(&mut self, unit: u16) {
        if self.is_in_text() {
            self.output.units.push(unit);
        }
    }

    fn word(&mut self, name: &[u8], value: Option<i64>) {
        let numbered_page = || CodePage::new(value?.try_into().ok()?);
        match name {
            b"fonttbl" => self.group.is_font_table = true,
            b"upr" => {
                self.group.awaits_unicode = !self.group.is_ignored;
                self.group.is_ignored = true;
            }
            b"ud" if self.group.awaits_unicode => {
                self.group.awaits_unicode = false;
                self.group.is_ignored = false;
            }
            b"ansicpg" => self.document_page = numbered_page().unwrap_or(self.document_page),
            b"deff" => self.default_font = value,
            b"f" => self.group.font = value,
            b"plain" => self.group.font = None,
            b"cpg" => self.set_font_page(numbered_page()),
            // Unlike a zeroed LOGFONT, this is a statement.
            b"fcharset" if value == Some(0) => self.set_font_page(Some(CodePage::default())),
            b"fcharset" => {
                self.set_font_page(value.and_then(|n| charset::code_page(n.try_into().ok()?)));
            }
            b"uc" => self.group.fallback_len = value.and_then(|n| n.try_into().ok()).unwrap_or(1),
            b"u" => {
                // Units above 32767 are written as negative numbers.
                self.unit(value.unwrap_or(0) as u16);
                self.to_skip = self.group.fallback_len;
            }
            b"par" | b"line" | b"row" | b"sect" | b"page" => self.unit(0x0A),
            b"tab" | b"cell" => self.unit(0x09),
            b"enspace" => self.unit(0x2002),
            b"emspace" => self.unit(0x2003),
            b"zwnj" => self.unit(0x200C),
            b"zwj" => self.unit(0x200D),
            b"endash" => self.unit(0x2013),
            b"emdash" => self.unit(0x2014),
            b"lquote" => self.unit(0x2018),
            b"rquote" => self.unit(0x2019),
            b"ldblquote" => self.unit(0x201C),
            b"rdblquote" => self.unit(0x201D),
            b"bullet" => self.unit(0x2022),
            _ => self.group.is_ignored |= NOT_TEXT.contains(&name),
        }
    }

    fn set_font_page(&mut self, code_page: Option<CodePage>) {
        self.font_pages.extend(self.group.font.zip(code_page));
    }
}
