//! XML from a stream, as one small tree at a time.

use std::fmt;
use std::io::{BufReader, Read, Take};

use annokit_common::{Error, Limit, Limits, Result, xml};
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

/// Enough for any real object's properties and permissions, however low the limit on marks is set.
const FREE_ELEMENTS: u64 = 1000;

/// An element without its attributes, in which an export keeps nothing that we need.
#[derive(Debug, Default)]
pub(super) struct Element {
    pub(super) name: String,
    text: String,
    children: Vec<Element>,
}

impl Element {
    pub(super) fn text(&self) -> &str {
        self.text.trim()
    }

    pub(super) fn children(&self) -> impl Iterator<Item = &Self> {
        self.children.iter()
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.children().find(|child| child.name.eq_ignore_ascii_case(name))
    }

    /// A child's text, unless it has none.
    pub(super) fn text_of(&self, name: &str) -> Option<&str> {
        self.child(name).map(Self::text).filter(|text| !text.is_empty())
    }
}

enum Step {
    Open(String),
    Close,
    /// A comment or the like, or text, which has been added to the caller's.
    Other,
    End,
}

type Input<R> = BufReader<Take<DecodeReaderBytes<R, Vec<u8>>>>;

pub(super) struct Stream<R> {
    reader: Reader<Input<R>>,
    event_bytes: Vec<u8>,
    limits: Limits,
    depth: u64,
}

impl<R> fmt::Debug for Stream<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("depth", &self.depth).finish_non_exhaustive()
    }
}

impl<R: Read> Stream<R> {
    pub(super) fn new(input: R, limits: Limits) -> Self {
        let decoded =
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input);
        let mut reader = Reader::from_reader(BufReader::new(decoded.take(0)));
        reader.config_mut().expand_empty_elements = true;
        Self { reader, event_bytes: Vec::new(), limits, depth: 0 }
    }

    pub(super) fn open_root(&mut self, expected: &str) -> Result<String> {
        match self.open_child()? {
            Some(name) if name.eq_ignore_ascii_case(expected) => Ok(name),
            _ => Err(Error::malformed(format!("expected an {expected} element"))),
        }
    }

    /// Enters the next child of the open element, and gives its name. With no more, it leaves that element.
    pub(super) fn open_child(&mut self) -> Result<Option<String>> {
        loop {
            self.renew_allowance();
            match self.step(&mut String::new())? {
                Step::Open(name) => return Ok(Some(name)),
                Step::Close | Step::End => return Ok(None),
                Step::Other => {}
            }
        }
    }

    /// Leaves the element that was just entered, keeping nothing of it.
    pub(super) fn skip_element(&mut self) -> Result<()> {
        let inside = self.depth;
        while self.depth >= inside {
            self.open_child()?;
        }
        Ok(())
    }

    /// Reads the rest of the element that was just entered.
    pub(super) fn read_element(&mut self, name: String) -> Result<Element> {
        let mut current = Element { name, ..Element::default() };
        let mut ancestors = Vec::new();
        let mut elements = 0;
        loop {
            match self.step(&mut current.text)? {
                Step::Open(name) => {
                    // A tree takes many times the room of its text.
                    elements += 1;
                    if elements > FREE_ELEMENTS {
                        let checked = self.limits.check(Limit::Marks, elements);
                        checked.map_err(|error| error.context("an object's elements"))?;
                    }
                    ancestors.push(current);
                    current = Element { name, ..Element::default() };
                }
                Step::Close | Step::End => {
                    let Some(mut parent) = ancestors.pop() else { return Ok(current) };
                    parent.children.push(current);
                    current = parent;
                }
                Step::Other => {}
            }
        }
    }

    /// Lets the reader take the size limit's worth of further bytes, and one more to show that it was passed.
    fn renew_allowance(&mut self) {
        let allowance = self.limits.get(Limit::Size).saturating_add(1);
        self.reader.get_mut().get_mut().set_limit(allowance);
    }

    fn step(&mut self, text: &mut String) -> Result<Step> {
        let offset = self.reader.buffer_position();
        self.read_event(text).map_err(|error| {
            // To the XML reader, an allowance that has run out looks like a file that was cut short.
            let input = self.reader.get_ref();
            let is_over_size = input.get_ref().limit() == 0 && input.buffer().is_empty();
            let needed = self.limits.get(Limit::Size).saturating_add(is_over_size.into());
            self.limits.check(Limit::Size, needed).err().unwrap_or(error).at_offset(offset)
        })
    }

    fn read_event(&mut self, text: &mut String) -> Result<Step> {
        self.event_bytes.clear();
        let event = self.reader.read_event_into(&mut self.event_bytes);
        match event.map_err(|error| xml::syntax_error(&error))? {
            Event::Start(tag) => {
                self.depth += 1;
                self.limits.check(Limit::Nesting, self.depth)?;
                return Ok(Step::Open(tag.local_name().into_inner().to_owned()));
            }
            Event::End(_) => {
                self.depth = self.depth.saturating_sub(1);
                return Ok(Step::Close);
            }
            Event::Eof if self.depth == 0 && self.reader.get_ref().get_ref().limit() > 0 => {
                return Ok(Step::End);
            }
            Event::Eof => return Err(Error::truncated("the file ends inside an element")),
            Event::Text(content) => text.push_str(&content.xml10_content()),
            Event::CData(content) => text.push_str(&content.xml10_content()),
            // Only XML's own entities are known, so a declared one is an error and is never expanded.
            Event::GeneralRef(name) => {
                let reference = format!("&{};", name.into_inner());
                let meaning = unescape(&reference);
                text.push_str(&meaning.map_err(|error| Error::malformed(error.to_string()))?);
            }
            _ => {}
        }
        Ok(Step::Other)
    }
}
