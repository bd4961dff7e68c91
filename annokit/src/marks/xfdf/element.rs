//! XML as a small tree, without entities or unbounded depth. Of namespaces, only our own counts.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use annokit_common::xml::syntax_error;
use annokit_common::{Error, Limit, Limits, Location, Result};
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::OUR_NAMESPACE;
use crate::marks::lines::Lines;

/// The elements that hold annotations. `add` and `modify` are how web viewers save changes.
pub(super) const LISTS: [&str; 3] = ["annots", "add", "modify"];

#[derive(Debug, Default)]
pub(super) struct Element {
    /// The local name, in lower case.
    pub(super) name: String,
    pub(super) place: Location,
    /// By local name or, in our namespace, by `annokit:` and that.
    attributes: Vec<(String, String)>,
    content: Vec<Content>,
}

#[derive(Debug)]
enum Content {
    Text(String),
    Child(Element),
}

impl Element {
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|(key, _)| key.eq_ignore_ascii_case(name))
            .map(|(_, value)| value.as_str())
    }

    pub(super) fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.attributes.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// Whether an attribute is this keyword, in any letter case.
    pub(super) fn has_value(&self, name: &str, keyword: &str) -> bool {
        self.attribute(name).is_some_and(|value| value.trim().eq_ignore_ascii_case(keyword))
    }

    /// The `page` attribute as it is written, which by the standard counts from 0.
    pub(super) fn page_index(&self) -> Option<u32> {
        self.attribute("page")?.trim().parse().ok()
    }

    /// Reads an attribute if it is there, and names it in any error.
    pub(super) fn parsed<T>(
        &self,
        name: &str,
        parse: impl FnOnce(&str) -> Result<T>,
    ) -> Result<Option<T>> {
        let value = self.attribute(name).filter(|value| !value.trim().is_empty());
        value.map(parse).transpose().map_err(|error| error.context(name))
    }

    pub(super) fn children(&self) -> impl Iterator<Item = &Self> {
        self.content.iter().filter_map(|content| match content {
            Content::Child(child) => Some(child),
            Content::Text(_) => None,
        })
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.children().find(|child| child.name == name)
    }

    pub(super) fn descendant(&self, name: &str) -> Option<&Self> {
        self.child(name).or_else(|| self.children().find_map(|child| child.descendant(name)))
    }

    /// The text between its children.
    pub(super) fn own_text(&self) -> String {
        let texts = self.content.iter().filter_map(|content| match content {
            Content::Text(text) => Some(text.as_str()),
            Content::Child(_) => None,
        });
        texts.collect()
    }

    /// All the text inside, with the paragraphs and breaks of rich text as line ends.
    pub(super) fn text(&self) -> String {
        let mut text = String::new();
        self.append_text(&mut text);
        text
    }

    fn append_text(&self, out: &mut String) {
        let holds_blocks = self.children().any(|child| matches!(&*child.name, "body" | "p"));
        for content in &self.content {
            match content {
                Content::Text(text) if holds_blocks && text.trim().is_empty() => {}
                Content::Text(text) => out.push_str(text),
                Content::Child(child) => {
                    let is_later_paragraph = child.name == "p" && !out.is_empty();
                    if child.name == "br" || is_later_paragraph {
                        out.push('\n');
                    }
                    child.append_text(out);
                }
            }
        }
    }
}

/// The root element. If the XML is damaged, it holds what was whole before the damage, which is given too.
pub(super) fn parse(text: &str, limits: &Limits) -> Result<(Element, Option<Error>)> {
    let mut reader = Reader::from_str(text);
    let mut lines = Lines::new(text);
    let mut open = vec![Element::default()];
    let mut census = Census::default();
    let mut ours = HashSet::from(["annokit".to_owned()]);
    let damage = loop {
        let place = lines.locate(reader.buffer_position() as usize);
        match read_step(&mut reader, &mut open, &mut census, &mut ours, &place, limits) {
            Ok(true) => {}
            Ok(false) => break None,
            // Outside the root there is nothing to salvage.
            Err(error) if error.limit().is_some() || open.len() < 2 => return Err(error.at(place)),
            Err(error) => break Some(error.at(place)),
        }
    };
    // The document, `xfdf` and `annots`: an annotation that is still open is not whole.
    open.truncate(3);
    while open.len() > 1 {
        close(&mut open);
    }
    let mut tops: Vec<_> = open.into_iter().flat_map(|document| document.content).collect();
    let first = tops.iter().position(|content| matches!(content, Content::Child(_)));
    let Some(Content::Child(mut root)) = first.map(|index| tops.remove(index)) else {
        return Err(Error::malformed("expected an xfdf element"));
    };
    // Files that were joined end to end are read as one, with whatever lay between them.
    for later in tops {
        match later {
            Content::Child(next) if next.name == root.name => root.content.extend(next.content),
            other => root.content.push(other),
        }
    }
    Ok((root, damage))
}

/// Holds elements to [`Limit::Marks`] as they come, since the tree takes many times the room of its text.
#[derive(Default)]
struct Census {
    /// Annotations by page. Those that name none count together.
    annotations: HashMap<Option<u32>, u64>,
    /// The elements within the latest annotation.
    parts: u64,
    others: u64,
}

impl Census {
    /// Counts `element`, which lies within those that are `open`.
    fn admit(&mut self, element: Element, open: &[Element], limits: &Limits) -> Result<Element> {
        /// Enough for a file's frame or a note's rich text, however low the limit is set.
        const FREE: u64 = 1000;
        let (count, free, what) = match open {
            [_, _, list] if LISTS.contains(&&*list.name) => {
                self.parts = 0;
                let page = element.page_index();
                (self.annotations.entry(page).or_default(), 0, "a page's annotations")
            }
            [_, _, list, ..] if LISTS.contains(&&*list.name) => {
                (&mut self.parts, FREE, "an annotation's elements")
            }
            _ => (&mut self.others, FREE, "elements outside the annotations"),
        };
        *count += 1;
        if *count > free {
            limits.check(Limit::Marks, *count).map_err(|error| error.context(what))?;
        }
        Ok(element)
    }
}

/// Takes one event, and says whether there are more.
fn read_step(
    reader: &mut Reader<&[u8]>,
    open: &mut Vec<Element>,
    census: &mut Census,
    our_prefixes: &mut HashSet<String>,
    place: &Location,
    limits: &Limits,
) -> Result<bool> {
    let text: Cow<'_, str> = match reader.read_event().map_err(|error| syntax_error(&error))? {
        Event::Start(tag) => {
            limits.check(Limit::Nesting, open.len() as u64)?;
            open.push(census.admit(start(&tag, our_prefixes, place)?, open, limits)?);
            return Ok(true);
        }
        Event::Empty(tag) => {
            open.push(census.admit(start(&tag, our_prefixes, place)?, open, limits)?);
            close(open);
            return Ok(true);
        }
        Event::End(_) => {
            close(open);
            return Ok(true);
        }
        Event::Text(text) => text.xml10_content(),
        Event::CData(text) => text.xml10_content(),
        Event::GeneralRef(name) => {
            unescape(&format!("&{};", name.into_inner())).map_err(malformed)?.into_owned().into()
        }
        Event::DocType(doctype) if doctype.xml10_content().contains("<!ENTITY") => {
            return Err(Error::unsupported("entity declarations are refused"));
        }
        Event::Eof if open.len() > 1 => {
            return Err(Error::truncated("the file ends inside an element"));
        }
        Event::Eof => return Ok(false),
        _ => return Ok(true),
    };
    if let Some(parent) = open.last_mut() {
        match parent.content.last_mut() {
            Some(Content::Text(earlier)) => earlier.push_str(&text),
            _ => parent.content.push(Content::Text(text.into_owned())),
        }
    }
    Ok(true)
}

fn start(
    tag: &BytesStart<'_>,
    our_prefixes: &mut HashSet<String>,
    place: &Location,
) -> Result<Element> {
    let mut written = Vec::new();
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(malformed)?;
        let value = attribute.normalized_value(XmlVersion::Explicit1_0).map_err(malformed)?;
        let name = attribute.key.into_inner();
        match name.split_once(':').unwrap_or(("", name)) {
            ("xmlns", prefix) if value == OUR_NAMESPACE => _ = our_prefixes.insert(prefix.into()),
            ("xmlns", _) => {}
            (prefix, local) => written.push((prefix, local, value)),
        }
    }
    // Another program's `acme:page` must not stand in for a `page` that is there.
    written.sort_by_key(|(prefix, ..)| !prefix.is_empty());
    let named = |(prefix, local, value): (&str, &str, Cow<'_, str>)| {
        let space = if our_prefixes.contains(prefix) { "annokit:" } else { "" };
        ([space, local].concat(), value.into_owned())
    };
    let attributes = written.into_iter().map(named).collect();
    Ok(Element { name: local_name(tag), place: place.clone(), attributes, content: Vec::new() })
}

fn close(open: &mut Vec<Element>) {
    if let [.., parent, child] = &mut open[..] {
        parent.content.push(Content::Child(std::mem::take(child)));
        open.pop();
    }
}

fn local_name(tag: &BytesStart<'_>) -> String {
    tag.local_name().into_inner().to_ascii_lowercase()
}

fn malformed(error: impl ToString) -> Error {
    Error::malformed(error.to_string())
}
