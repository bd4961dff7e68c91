//! quick-xml's events as tokens that borrow from the whole text, so that each knows its place.

use std::borrow::Cow;

use annokit_common::xml::{attribute_error_offset, syntax_error};
pub(crate) use annokit_common::xml::{forbidden_char, split_name};
use annokit_common::{Error, ErrorKind, Limit, Limits};
use quick_xml::Reader;
use quick_xml::events::Event;
use quick_xml::events::attributes::{AttrError, Attributes};

use crate::Attribute;

pub(crate) const ANNOTATION: &str = "FnAnno";
pub(crate) const PROPERTIES: &str = "PropDesc";
pub(crate) const DOCUMENT_LIST: &str = "FnDocAnnoList";
pub(crate) const PAGE_LIST: &str = "FnPageAnnoList";

pub(crate) type Scan<'a, T> = Result<T, Fault<'a>>;

/// An error, and the piece of the text that it is about.
#[derive(Debug)]
pub(crate) struct Fault<'a> {
    pub(crate) error: Error,
    pub(crate) at: &'a str,
    /// Whether the XML itself is broken, so that its tags no longer tell where the annotation ends.
    pub(crate) breaks_syntax: bool,
}

impl<'a> Fault<'a> {
    #[cold]
    pub(crate) fn syntax(at: &'a str, message: impl Into<String>) -> Self {
        Self::of(at, Error::malformed(message))
    }

    #[cold]
    pub(crate) fn value(at: &'a str, name: &str, message: impl Into<String>) -> Self {
        Self {
            breaks_syntax: false,
            ..Self::of(at, Error::malformed(message).context(excerpt(name)))
        }
    }

    fn of(at: &'a str, error: Error) -> Self {
        Self { error, at, breaks_syntax: true }
    }

    /// Whether the whole file is refused for it.
    pub(crate) fn is_fatal(&self) -> bool {
        matches!(self.error.kind(), ErrorKind::LimitExceeded | ErrorKind::Unsupported)
    }
}

/// The start of `text`, short and safe to show in a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 48;
    let mut chars = text.chars();
    let shown: String = chars.by_ref().take(LONGEST).flat_map(char::escape_debug).collect();
    if chars.next().is_some() { shown + "…" } else { shown }
}

/// Where `part`, a slice of `text`, begins.
pub(crate) fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr().saturating_sub(text.as_ptr().addr()).min(text.len())
}

/// Whether `name` is `wanted` under any prefix and in any letter case.
pub(crate) fn is_named(name: &str, wanted: &str) -> bool {
    name == wanted || split_name(name).1.eq_ignore_ascii_case(wanted)
}

pub(crate) fn is_name_char(char: char) -> bool {
    char.is_ascii_alphanumeric()
        || matches!(char, '_' | '-' | '.' | ':')
        || (char >= 'À' && char.is_alphanumeric())
}

pub(crate) fn is_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && name.chars().all(is_name_char)
}

/// Whether `text` has more zeros in a row than ending a string takes, as a sector that was wiped has.
pub(crate) fn has_wiped_part(text: &str) -> bool {
    const RUN: [u8; 16] = [0; 16];
    memchr::memchr(0, text.as_bytes()).is_some()
        && memchr::memmem::find(text.as_bytes(), &RUN).is_some()
}

/// Whether what follows an `&` makes it a reference. If not, a writer forgot to escape `R&D` or `Tom & Ann`.
fn is_reference(after: &str) -> bool {
    let rest = after.trim_start_matches(|char| char == '#' || is_name_char(char));
    rest.len() < after.len() && rest.starts_with(';')
}

/// `text` with every line end as LF, as XML prescribes.
pub(crate) fn with_plain_line_ends(text: &str) -> Cow<'_, str> {
    match memchr::memchr(b'\r', text.as_bytes()) {
        Some(_) => text.replace("\r\n", "\n").replace('\r', "\n").into(),
        None => text.into(),
    }
}

/// An attribute's value with its references resolved and its line ends as spaces.
pub(crate) fn unescape<'a>(name: &str, raw: &'a str) -> Scan<'a, Cow<'a, str>> {
    // Without a branch for each byte, this is vectorised.
    let is_plain = raw
        .bytes()
        .fold(true, |plain, byte| plain & (b' '..=b'~').contains(&byte) & (byte != b'&'));
    if is_plain {
        return Ok(raw.into());
    }
    let mut value = raw.replace(['\t', '\n'], " ");
    if raw.contains(';') {
        let mut parts = value.split('&');
        let mut escaped = parts.next().unwrap_or_default().to_owned();
        parts.for_each(|part| {
            escaped.extend([if is_reference(part) { "&" } else { "&amp;" }, part])
        });
        let unknown = |_| {
            Fault::value(
                raw,
                name,
                format!("expected only XML's own entities, found \"{}\"", excerpt(raw)),
            )
        };
        value = quick_xml::escape::unescape(&escaped).map_err(unknown)?.into_owned();
    }
    match forbidden_char(&value) {
        Some(char) => Err(Fault::value(raw, name, format!("expected text, found {char:?}"))),
        None => Ok(value.into()),
    }
}

/// A start tag.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tag<'a> {
    pub(crate) name: &'a str,
    /// All between the angle brackets but a closing slash.
    pub(crate) content: &'a str,
    pub(crate) is_empty: bool,
}

impl<'a> Tag<'a> {
    /// Each name, and its value as written. Repeated names are not noticed.
    pub(crate) fn attributes(self) -> impl Iterator<Item = Scan<'a, (&'a str, &'a str)>> {
        let mut attributes = Attributes::new(self.content, self.name.len());
        attributes.with_checks(false);
        attributes.map(move |attribute| match attribute {
            Ok(attribute) => match attribute.value {
                Cow::Borrowed(value) => Ok((attribute.key.0, value)),
                Cow::Owned(_) => Err(Fault::syntax(attribute.key.0, "expected a plain attribute")),
            },
            Err(error) => Err(self.bad_attribute(&error)),
        })
    }

    #[cold]
    fn bad_attribute(self, error: &AttrError) -> Fault<'a> {
        let offset = attribute_error_offset(error);
        let (before, at) =
            self.content.split_at_checked(offset).unwrap_or((self.content, self.content));
        let near = excerpt(before.split_ascii_whitespace().next_back().unwrap_or_default());
        Fault::syntax(at, format!("expected an attribute as name=\"value\" near {near}"))
    }

    /// The attributes, sorted by name.
    pub(crate) fn owned_attributes(self) -> Scan<'a, Vec<Attribute>> {
        if self.content.len() == self.name.len() {
            return Ok(Vec::new());
        }
        own_attributes(self.attributes().collect::<Scan<'_, _>>()?)
    }
}

/// Checks and unescapes attributes, and sorts them by name.
pub(crate) fn own_attributes<'a>(mut raw: Vec<(&'a str, &'a str)>) -> Scan<'a, Vec<Attribute>> {
    raw.sort_by_key(|&(name, _)| name);
    if let Some(pair) = raw.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(repeated(pair[1].0, pair[1].1));
    }
    let own = |(name, value): (&'a str, &'a str)| match is_name(name) {
        true => Ok(Attribute::new(name, unescape(name, value)?)),
        false => Err(Fault::syntax(
            value,
            format!("expected an attribute's name, found \"{}\"", excerpt(name)),
        )),
    };
    raw.into_iter().map(own).collect()
}

pub(crate) fn repeated<'a>(name: &str, at: &'a str) -> Fault<'a> {
    Fault::syntax(at, format!("expected {} only once", excerpt(name)))
}

#[derive(Debug)]
pub(crate) enum Token<'a> {
    Open(Tag<'a>),
    Close(&'a str),
    /// Text, or the content of a CDATA section.
    Text(&'a str),
    /// An entity or character reference.
    Reference,
    /// A comment, a processing instruction or a harmless DOCTYPE.
    Aside,
    Declaration,
    End,
}

pub(crate) struct Scanner<'a> {
    text: &'a str,
    limits: Limits,
    reader: Reader<&'a [u8]>,
    /// Where in the text the reader began.
    base: usize,
    /// Where the latest token begins.
    pub(crate) start: usize,
    /// Where the latest token ends, or how far a failed read went.
    pub(crate) end: usize,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str, offset: usize, limits: Limits) -> Self {
        // The reader would skip a byte-order mark without counting it.
        let rest = text[offset..].trim_start_matches('\u{FEFF}');
        let mut reader = Reader::from_str(rest);
        let config = reader.config_mut();
        // Callers match the tags themselves, since they may start anew in the middle of a list.
        config.check_end_names = false;
        config.allow_unmatched_ends = true;
        config.allow_dangling_amp = true;
        let base = text.len() - rest.len();
        Self { text, limits, reader, base, start: base, end: base }
    }

    /// The text from `start` to the end of the latest token.
    pub(crate) fn since(&self, start: usize) -> &'a str {
        self.text.get(start..self.end).unwrap_or_default()
    }

    /// The latest token as written.
    pub(crate) fn source(&self) -> &'a str {
        self.since(self.start)
    }

    #[inline]
    pub(crate) fn next(&mut self) -> Scan<'a, Token<'a>> {
        let event = self.reader.read_event();
        self.start = self.end;
        self.end = self.base + self.reader.buffer_position() as usize;
        let source = self.source();
        let inner = |skip: usize, len: usize| source.get(skip..skip + len).unwrap_or_default();
        Ok(match &event {
            Ok(Event::Start(tag) | Event::Empty(tag)) => Token::Open(Tag {
                name: inner(1, tag.name().0.len()),
                content: inner(1, tag.len()),
                is_empty: matches!(event, Ok(Event::Empty(_))),
            }),
            Ok(Event::End(tag)) => Token::Close(inner(2, tag.len())),
            Ok(Event::Text(_)) => Token::Text(source),
            Ok(Event::CData(data)) => Token::Text(inner("<![CDATA[".len(), data.len())),
            Ok(Event::GeneralRef(_)) if source.get(1..).is_some_and(is_reference) => {
                Token::Reference
            }
            Ok(Event::GeneralRef(_)) => Token::Text(source),
            Ok(Event::DocType(doctype)) if doctype.contains('[') => {
                let message = "a DOCTYPE that declares entities or anything else is refused; annotations need none";
                return Err(Fault::of(source, Error::unsupported(message)));
            }
            Ok(Event::Comment(_) | Event::PI(_) | Event::DocType(_)) => Token::Aside,
            Ok(Event::Decl(_)) => Token::Declaration,
            Ok(Event::Eof) => Token::End,
            Err(error) => return Err(self.broken(error)),
        })
    }

    #[cold]
    fn broken(&self, error: &quick_xml::Error) -> Fault<'a> {
        Fault::of(self.text.get(self.start..).unwrap_or(self.text), syntax_error(error))
    }

    /// Fails if the latest tag, `depth` elements down, is over the limit.
    pub(crate) fn check_depth(&self, depth: usize) -> Scan<'a, ()> {
        self.limits
            .check(Limit::Nesting, depth as u64)
            .map_err(|error| Fault::of(self.source(), error))
    }

    /// The next token inside `parent`, or `None` at its end tag.
    #[inline]
    pub(crate) fn next_in(&mut self, parent: Tag<'a>) -> Scan<'a, Option<Token<'a>>> {
        if parent.is_empty {
            return Ok(None);
        }
        match self.next()? {
            Token::Close(name) if name == parent.name || name.eq_ignore_ascii_case(parent.name) => {
                Ok(None)
            }
            Token::Open(tag) if is_named(tag.name, ANNOTATION) => Err(self.unclosed(parent)),
            Token::Close(_) | Token::Declaration | Token::End => Err(self.unclosed(parent)),
            Token::Text(text) if has_wiped_part(text) => Err(Fault::syntax(
                text,
                format!("{}: expected text, found zeros", excerpt(parent.name)),
            )),
            token => Ok(Some(token)),
        }
    }

    /// The latest token stands where `parent` should have ended.
    #[cold]
    pub(crate) fn unclosed(&self, parent: Tag<'a>) -> Fault<'a> {
        let name = excerpt(parent.name);
        let found = self.source();
        match found {
            "" => Fault::of(found, Error::truncated(format!("the file ends before </{name}>"))),
            _ => Fault::syntax(found, format!("expected </{name}>, found {}", excerpt(found))),
        }
    }

    /// What the latest token, a reference, stands for.
    pub(crate) fn resolve(&self, parent: Tag<'a>) -> Scan<'a, Cow<'a, str>> {
        let reference = self.source();
        quick_xml::escape::unescape(reference).map_err(|_| {
            let message = format!(
                "{}: expected only XML's own entities, found {}",
                excerpt(parent.name),
                excerpt(reference)
            );
            Fault::syntax(reference, message)
        })
    }

    /// Checks the element that the latest token opened, `depth` elements down, and returns it as written.
    pub(crate) fn element(&mut self, tag: Tag<'a>, depth: usize) -> Scan<'a, &'a str> {
        let start = self.start;
        tag.owned_attributes().map_err(|fault| Fault { breaks_syntax: true, ..fault })?;
        let mut open = vec![tag];
        while let Some(&parent) = open.last() {
            match self.next_in(parent)? {
                Some(Token::Open(child)) => {
                    self.check_depth(depth + open.len())?;
                    child
                        .owned_attributes()
                        .map_err(|fault| Fault { breaks_syntax: true, ..fault })?;
                    open.push(child);
                }
                Some(Token::Reference) => drop(self.resolve(parent)?),
                Some(_) => {}
                None => drop(open.pop()),
            }
        }
        Ok(self.since(start))
    }
}

/// A start or end tag found by its name alone, in text that is not well-formed.
pub(crate) struct LooseTag {
    /// The offset of its `<`.
    pub(crate) start: usize,
    pub(crate) name_end: usize,
    pub(crate) is_end: bool,
}

pub(crate) fn loose_tags<'a>(
    text: &'a str,
    wanted: &'a str,
) -> impl Iterator<Item = LooseTag> + 'a {
    memchr::memchr_iter(b'<', text.as_bytes()).filter_map(move |start| {
        let after = &text[start + 1..];
        let rest = after.strip_prefix('/').unwrap_or(after);
        let name = rest.split(|char| !is_name_char(char)).next()?;
        let name_end = text.len() - rest.len() + name.len();
        is_named(name, wanted).then_some(LooseTag {
            start,
            name_end,
            is_end: rest.len() < after.len(),
        })
    })
}
