//! Finds the annotations in a file, keeps what lies between them, and gets past damage.

use std::collections::BTreeMap;
use std::sync::Arc;

use annokit_common::{Diagnostic, Error, ErrorKind, Limit, Limits, Result, padding};

use super::cursor::Cursor;
use super::decode::decode;
use super::record::Record;
use crate::property::Property;
use crate::xml::{
    ANNOTATION, DOCUMENT_LIST, Fault, PAGE_LIST, PROPERTIES, Scan, Scanner, Tag, Token, excerpt,
    has_wiped_part, is_name, is_name_char, is_named, loose_tags, offset_in, split_name, unescape,
};
use crate::{Annotation, Document, Entry, Unreadable};

/// More than anyone reads. Unreadable annotations past this are still entries.
const MOST_WARNINGS: usize = 1000;

/// An unclosed quote makes the tokeniser run to the end of the file. After this many such passes the rest is given up.
const MOST_WASTED_PASSES: usize = 16;

/// What a long run of zeros between whole files is taken for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Zeros {
    Padding,
    Damage,
}

/// Reads text whose line ends are LF.
pub(crate) fn read_document(text: &str, zeros: Zeros, limits: Limits) -> Result<Document> {
    let reader = ListReader {
        text,
        zeros,
        limits,
        scanner: Scanner::new(text, 0, limits),
        cursor: Cursor::new(text),
        document: Document::empty(),
        wrappers: Vec::new(),
        namespaces: BTreeMap::new(),
        markup: String::new(),
        closing_at: None,
        has_list: false,
        wasted: 0,
    };
    reader.read()
}

struct ListReader<'a> {
    text: &'a str,
    zeros: Zeros,
    limits: Limits,
    scanner: Scanner<'a>,
    cursor: Cursor<'a>,
    document: Document,
    wrappers: Vec<Wrapper<'a>>,
    /// The prefixes that the open wrappers declare.
    namespaces: BTreeMap<&'a str, Arc<str>>,
    /// All since the last annotation.
    markup: String,
    /// Where in `markup` the list's end tag is.
    closing_at: Option<usize>,
    has_list: bool,
    /// Bytes that were read again after damage.
    wasted: usize,
}

/// An open element outside any annotation.
struct Wrapper<'a> {
    tag: Tag<'a>,
    /// The prefixes it declares, with what they stood for before.
    shadowed: Vec<(&'a str, Option<Arc<str>>)>,
}

impl<'a> ListReader<'a> {
    fn read(mut self) -> Result<Document> {
        loop {
            let start = self.scanner.end;
            let goes_on = match self.step() {
                Ok(goes_on) => goes_on,
                Err(fault) => self.recover(start, fault)?,
            };
            let count = self.document.entries.len() as u64;
            self.limits
                .check(Limit::Marks, count)
                .map_err(|error| error.at(self.cursor.location_at(start)))?;
            if !goes_on {
                return self.finish();
            }
        }
    }

    /// Reads one annotation, or one token between annotations. Returns whether more may follow.
    fn step(&mut self) -> Scan<'a, bool> {
        let token = self.scanner.next()?;
        let source = self.scanner.source();
        match token {
            Token::Open(tag) if is_named(tag.name, ANNOTATION) => self.annotation(tag)?,
            // What is left of an annotation that lost its start tag.
            Token::Open(Tag { name, .. }) | Token::Close(name)
                if is_named(name, PROPERTIES) || is_named(name, ANNOTATION) =>
            {
                return Err(Fault::syntax(
                    source,
                    format!("expected <FnAnno> before {}", excerpt(source)),
                ));
            }
            // It may be an annotation's own start tag, and no end tag that could be written would close it.
            Token::Open(tag) if !is_name(tag.name) => {
                let message = format!("expected an element's name, found {}", excerpt(tag.name));
                return Err(Fault::syntax(source, message));
            }
            Token::Open(tag) if names_a_class(tag) => {
                let message = format!(
                    "expected <FnAnno> and <PropDesc>, found an annotation in <{}>",
                    excerpt(tag.name)
                );
                return Err(Fault::syntax(source, message));
            }
            Token::Open(tag) => self.open(tag)?,
            Token::Close(name) => self.close(name),
            Token::Text(text) if self.is_wiped(text) => {
                let fault = Fault::syntax(source, "expected an annotation, found zeros".to_owned());
                return Err(Fault { breaks_syntax: false, ..fault });
            }
            Token::Text(text) if quotes_annotation(text) => {
                return Err(Fault::syntax(
                    source,
                    "expected an annotation, found one quoted as text".to_owned(),
                ));
            }
            Token::Text(text) if text.chars().all(padding::is_filler) => {
                if !self.markup.is_empty() {
                    self.markup.extend(text.chars().filter(|char| char.is_whitespace()));
                }
            }
            Token::Text(_) | Token::Reference => {
                // Another program's wrapper may have text of its own. P8's lists have only elements.
                let is_stray = self.wrappers.last().is_none_or(|open| is_list(open.tag));
                // Some serializers spell their line ends as `&#13;`.
                let is_blank = unescape("", source).is_ok_and(|text| text.trim().is_empty());
                if is_stray && !is_blank {
                    let message =
                        format!("expected an element, found \"{}\"", excerpt(source.trim()));
                    self.warn_of_markup(source.trim_start(), message);
                }
                self.markup += source;
            }
            Token::Aside => self.markup += source,
            // Output is UTF-8, which needs no declaration.
            Token::Declaration => {}
            Token::End => {
                return self
                    .wrappers
                    .last()
                    .map_or(Ok(false), |open| Err(self.scanner.unclosed(open.tag)));
            }
        }
        Ok(true)
    }

    /// Between whole files zeros may fill a block, but within one they are in the place of something.
    fn is_wiped(&self, text: &str) -> bool {
        if self.wrappers.is_empty() {
            self.zeros == Zeros::Damage && padding::has_room_for_a_file(text.as_bytes())
        } else {
            has_wiped_part(text)
        }
    }

    fn annotation(&mut self, tag: Tag<'a>) -> Scan<'a, ()> {
        let start = self.scanner.start;
        let depth = self.wrappers.len() + 1;
        self.scanner.check_depth(depth)?;
        let mut tolerated = Vec::new();
        let mut annotation = decode(Record::read(&mut self.scanner, tag, depth)?, &mut tolerated)?;
        annotation.origin.line = Some(self.cursor.line_at(start));
        if !self.namespaces.is_empty() {
            annotation.origin.namespaces = self.namespaces_used_by(&annotation);
        }
        tolerated.sort_by_key(|fault| offset_in(self.text, fault.at));
        for Fault { error, at, .. } in tolerated {
            let error = error.at(self.cursor.location_at(offset_in(self.text, at)));
            self.warn(
                error
                    .on_page(annotation.page.number())
                    .on_mark(self.next_number())
                    .into_warning("p8-bad-value"),
            );
        }
        self.push(Entry::Annotation(annotation));
        Ok(())
    }

    fn namespaces_used_by(&self, annotation: &Annotation) -> Vec<(String, Arc<str>)> {
        let extras = [&annotation.extras, &annotation.outer_extras];
        let on_children = annotation
            .origin
            .markup
            .iter()
            .flat_map(|markup| markup.child_attributes.iter().flatten());
        let names =
            extras.iter().flat_map(|it| &it.attributes).chain(on_children).map(|it| &*it.name);
        let fragments = extras.iter().flat_map(|it| &it.children).map(|it| it.as_str());
        let words = names.chain(fragments).flat_map(|text| text.split(|char| !is_name_char(char)));
        let used: BTreeMap<_, _> = words
            .filter_map(|word| self.namespaces.get_key_value(word.split_once(':')?.0))
            .collect();
        used.into_iter().map(|(&prefix, uri)| (prefix.to_owned(), Arc::clone(uri))).collect()
    }

    fn open(&mut self, tag: Tag<'a>) -> Scan<'a, ()> {
        self.scanner.check_depth(self.wrappers.len() + 1)?;
        let mut declared = Vec::new();
        for attribute in tag.attributes() {
            let (name, value) = attribute?;
            if let Some(prefix) = name.strip_prefix("xmlns:") {
                declared.push((prefix, unescape(name, value)?));
            }
        }
        let is_list = is_list(tag);
        self.has_list |= is_list;
        if tag.is_empty && !is_list {
            self.markup += self.scanner.source();
            return Ok(());
        }
        let shadowed = declared
            .into_iter()
            .map(|(prefix, uri)| (prefix, self.namespaces.insert(prefix, uri.into())))
            .collect();
        self.wrappers.push(Wrapper { tag, shadowed });
        // An empty list is given an end tag, so that annotations can be added before it.
        self.markup.extend(["<", tag.content, ">"]);
        if tag.is_empty {
            self.close_innermost();
        }
        Ok(())
    }

    fn close(&mut self, name: &str) {
        let source = self.scanner.source();
        match self.wrappers.iter().rposition(|open| open.tag.name.eq_ignore_ascii_case(name)) {
            Some(depth) => {
                if let Some(inner) = self.wrappers.get(depth + 1) {
                    let message = self.scanner.unclosed(inner.tag).error.message().to_owned();
                    self.warn_of_markup(source, message);
                }
                while self.wrappers.len() > depth {
                    self.close_innermost();
                }
            }
            None => {
                self.warn_of_markup(
                    source,
                    format!("expected a start tag before {}", excerpt(source)),
                );
                self.markup += source;
            }
        }
    }

    fn close_innermost(&mut self) {
        let Some(Wrapper { tag, shadowed }) = self.wrappers.pop() else { return };
        for (prefix, before) in shadowed.into_iter().rev() {
            match before {
                Some(uri) => self.namespaces.insert(prefix, uri),
                None => self.namespaces.remove(prefix),
            };
        }
        let is_document_list = is_named(tag.name, DOCUMENT_LIST);
        let is_outermost = self.wrappers.is_empty() && self.closing_at.is_none();
        // Annotations that are added later go before this end tag.
        if is_document_list || is_outermost {
            self.closing_at = Some(self.markup.len());
            self.document.has_page_lists = is_document_list;
        }
        self.markup.extend(["</", tag.name, ">"]);
    }

    /// Keeps what could not be read from `start` on, and moves past it. Returns whether more may follow.
    #[cold]
    fn recover(&mut self, start: usize, fault: Fault<'a>) -> Result<bool> {
        let line = self.cursor.line_at(start);
        let end =
            if fault.breaks_syntax { self.end_of_damage(start) } else { Some(self.scanner.end) };
        let is_fatal = fault.is_fatal();
        let Fault { mut error, at, breaks_syntax } = fault;
        // The fault may lie beyond the damage, where the cursor has yet to go.
        let offset = offset_in(self.text, at).min(end.unwrap_or(usize::MAX));
        // If more follows, the file was not cut: something was left open.
        if end.is_some() && error.kind() == ErrorKind::Truncated {
            error = Error::malformed(error.message());
        }
        let error = error.at(self.cursor.location_at(offset));
        let source = &self.text[start..end.unwrap_or(self.text.len())];
        let is_first = self.document.entries.is_empty();
        let is_no_p8_file = is_first
            && !self.has_list
            && end.is_none()
            && loose_tags(source, ANNOTATION).next().is_none();
        if is_fatal || is_no_p8_file {
            return Err(error);
        }
        let is_whole_file = is_first && self.wrappers.is_empty();
        let code = match error.kind() {
            ErrorKind::Truncated => "p8-truncated",
            _ if breaks_syntax => "p8-malformed",
            _ => "p8-unreadable",
        };
        let mut unreadable = Unreadable::new(source, line, error.on_mark(self.next_number()), code);
        if end.is_none() {
            unreadable.set_rest_of_file(is_whole_file);
        }
        self.warn(unreadable.warning());
        self.push(Entry::Unreadable(unreadable));
        if let Some(end) = end {
            self.scanner = Scanner::new(self.text, end, self.limits);
        }
        Ok(end.is_some())
    }

    /// After the next `</FnAnno>` or before the next `<FnAnno>`, whichever comes first.
    fn end_of_damage(&mut self, start: usize) -> Option<usize> {
        let rest = &self.text[start..];
        let end = loose_tags(rest, ANNOTATION).find_map(|tag| match tag.is_end {
            true => rest[tag.name_end..]
                .trim_ascii_start()
                .strip_prefix('>')
                .map(|after| self.text.len() - after.len()),
            false => (tag.start > 0).then_some(start + tag.start),
        })?;
        self.wasted = self.wasted.saturating_add(self.scanner.end.saturating_sub(end));
        (self.wasted / MOST_WASTED_PASSES <= self.text.len()).then_some(end)
    }

    fn next_number(&self) -> u32 {
        (self.document.entries.len() + 1).try_into().unwrap_or(u32::MAX)
    }

    fn push(&mut self, entry: Entry) {
        self.document.before_each.push(self.markup.trim().to_owned());
        self.document.entries.push(entry);
        self.markup.clear();
        self.closing_at = None;
        self.document.has_page_lists = false;
    }

    fn warn_of_markup(&mut self, at: &str, message: String) {
        let location = self.cursor.location_at(offset_in(self.text, at));
        self.warn(Diagnostic::warning("p8-malformed", message).at(location));
    }

    fn warn(&mut self, warning: Diagnostic) {
        let warnings = &mut self.document.warnings;
        if warnings.len() < MOST_WARNINGS {
            warnings.push(warning);
        } else if warnings.len() == MOST_WARNINGS {
            warnings.push(Diagnostic::warning(
                "p8-more-damage",
                format!("there are more faults than the {MOST_WARNINGS} listed"),
            ));
        }
    }

    fn finish(mut self) -> Result<Document> {
        if self.document.entries.is_empty() && !self.has_list {
            return Err(match self.text.chars().all(padding::is_filler) {
                true => Error::truncated("expected an FnAnno element, but the file is empty"),
                false => {
                    Error::malformed("expected an FnAnno or FnDocAnnoList element, found none")
                }
            });
        }
        // Of a file cut short: what is written once its unreadable rest is removed.
        while !self.wrappers.is_empty() {
            self.close_innermost();
        }
        let (after_last, closing) =
            self.markup.split_at(self.closing_at.unwrap_or(self.markup.len()));
        self.document.after_last = after_last.trim().to_owned();
        self.document.closing = closing.trim().to_owned();
        Ok(self.document)
    }
}

fn is_list(tag: Tag<'_>) -> bool {
    is_named(tag.name, DOCUMENT_LIST) || is_named(tag.name, PAGE_LIST)
}

/// Whether an element has an annotation's attributes, whatever has become of its name.
fn names_a_class(tag: Tag<'_>) -> bool {
    tag.attributes().map_while(Result::ok).any(|(name, _)| {
        let property = Property::named(split_name(name).1);
        matches!(property, Some(Property::ClassName | Property::Subclass))
    })
}

/// Names are read in any letter case, so they are looked for in any.
fn quotes_annotation(text: &str) -> bool {
    let mut stretches = text.as_bytes().windows(PROPERTIES.len());
    stretches.any(|stretch| stretch.eq_ignore_ascii_case(PROPERTIES.as_bytes()))
}
