//! The XML encoding. No entity is loaded or expanded, beyond XML's own five and character references.

use std::borrow::Cow;

use annokit_common::xml::{attribute_error_offset, root_name, split_name, syntax_error};
use quick_xml::Reader;
use quick_xml::events::attributes::{AttrError, Attributes};
use quick_xml::events::{BytesStart, Event};

use super::builder::Builder;
use super::markup::{Attribute, Element, Given, Markup};
use super::strings::{NO_BREAK_SPACE, unix_lines};
use crate::findings::quoted;
use crate::tree::check_field_count;
use crate::{Error, Result};

pub(crate) fn has_x3d_root(text: &str) -> bool {
    root_name(text).is_some_and(|name| name.eq_ignore_ascii_case("X3D"))
}

pub(super) fn read(builder: &mut Builder<'_>) -> Result<()> {
    let source = builder.source;
    let mut events = Reader::from_str(source);
    events.config_mut().allow_dangling_amp = true;
    let mut reader = XmlReader {
        markup: Markup::new(builder),
        attributes: Vec::new(),
        text: String::new(),
        text_at: 0,
    };
    loop {
        // Space between tags need not be looked at, unless it is part of a text.
        events.config_mut().trim_text_start = reader.text.is_empty();
        let before = events.buffer_position() as usize;
        let event = events.read_event().map_err(|error| {
            reader.markup.builder.fail(events.error_position() as usize, syntax_error(&error))
        })?;
        let at = reader.markup.builder.scene.offset_of(&event).unwrap_or(before);
        match event {
            Event::Text(text) => reader.add_text(&text, at),
            Event::GeneralRef(name) => {
                let resolved = reader.resolve(&format!("&{};", &*name), at);
                reader.add_text(&resolved, at);
            }
            Event::CData(text) => {
                // Sections that touch are one text, split to hold `]]>`; others are separate entries.
                let mut section = text.into_inner();
                if !reader.text.is_empty() {
                    section = (std::mem::take(&mut reader.text) + &section).into();
                }
                if source[events.buffer_position() as usize..].starts_with("<![CDATA[") {
                    reader.text = section.into_owned();
                } else {
                    reader.markup.source_text(&unix_lines(section), at)?;
                }
            }
            Event::Start(tag) => reader.open(&tag, at)?,
            Event::Empty(tag) => {
                reader.open(&tag, at)?;
                reader.markup.close();
            }
            Event::End(_) => {
                reader.flush_text()?;
                reader.markup.close();
            }
            Event::Comment(text) => reader.markup.builder.comment(&text.into_inner()),
            Event::Decl(_) | Event::PI(_) | Event::DocType(_) => {}
            Event::Eof if reader.markup.has_root && !reader.markup.is_inside() => {
                return reader.flush_text();
            }
            Event::Eof => {
                let error = Error::truncated("the file ends before </X3D>");
                return Err(reader.markup.builder.fail(source.len(), error));
            }
        }
    }
}

struct XmlReader<'b, 's> {
    markup: Markup<'b, 's>,
    /// Kept between elements for its capacity.
    attributes: Vec<Attribute<'s>>,
    /// The character data since the last tag.
    text: String,
    text_at: usize,
}

impl<'s> XmlReader<'_, 's> {
    fn add_text(&mut self, text: &str, at: usize) {
        if self.text.is_empty() {
            self.text_at = at + text.len() - text.trim_start().len();
        }
        self.text.push_str(text);
    }

    fn flush_text(&mut self) -> Result<()> {
        if self.text.is_empty() {
            return Ok(());
        }
        let text = std::mem::take(&mut self.text);
        // Old editors end a file with Ctrl-Z, and some tools pad it with NULs.
        let text = text.trim_end_matches(['\0', '\x1A']);
        self.markup.source_text(&unix_lines(text.into()), self.text_at)
    }

    /// `start` is where the name begins, just after the `<`.
    fn open(&mut self, tag: &BytesStart<'_>, start: usize) -> Result<()> {
        self.flush_text()?;
        let builder = &*self.markup.builder;
        // The event's own slices live no longer than the event, so the tag is cut from the source again.
        let at = start.saturating_sub(1);
        let content: &'s str = builder.source.get(start..start + tag.len()).unwrap_or("");
        let name = content.get(..tag.name().0.len()).unwrap_or("");
        // One pass tells that a name has neither a prefix nor anything outside ASCII, as nearly all have not.
        let is_plain = name.bytes().all(|byte| byte > b':' && byte.is_ascii());
        if !is_plain && name.contains(NO_BREAK_SPACE) {
            let message = "expected a plain space after the element's name, found a no-break space";
            return Err(builder.fail(at, Error::malformed(message)));
        }
        self.attributes.clear();
        // Most tags need no normalising, and one vectorised pass over the whole tag says so.
        let is_clean = content.len() <= LONG_VALUE && !needs_normalizing(content);
        for attribute in Attributes::new(content, name.len()).with_checks(false) {
            let builder = &*self.markup.builder;
            let attribute = attribute.map_err(|error| {
                let expected = match error {
                    AttrError::ExpectedEq(_) => "`=` after an attribute's name",
                    _ => "an attribute's value in quotes",
                };
                let offset = attribute_error_offset(&error);
                builder.fail(start + offset, Error::malformed(format!("expected {expected}")))
            })?;
            let name = attribute.key.0.trim_start_matches(NO_BREAK_SPACE);
            let at = builder.scene.offset_of(name).unwrap_or(at);
            check_field_count(self.attributes.len()).map_err(|error| builder.fail(at, error))?;
            if self.attributes.iter().any(|earlier| earlier.name == name) {
                let message = format!("the attribute {} is given twice", quoted(name));
                return Err(builder.fail(at, Error::malformed(message)));
            }
            let value = Given::Text(if is_clean {
                attribute.value
            } else {
                self.normalize(attribute.value, at)
            });
            self.attributes.push(Attribute { name: name.into(), value, at });
        }

        self.markup.open(Element {
            name: if is_plain { name } else { split_name(name).1 },
            attributes: &self.attributes,
            container: None,
            at,
        })
    }

    /// Turns line ends and tabs into spaces, as XML requires, and resolves references.
    fn normalize(&mut self, value: Cow<'s, str>, at: usize) -> Cow<'s, str> {
        let is_plain = match value.len() {
            0..=LONG_VALUE => !needs_normalizing(&value),
            // Any white space will do between numbers, so a large array need not be copied.
            _ => is_number_list(&value),
        };
        if is_plain {
            return value;
        }
        let spaced = value.replace("\r\n", " ").replace(['\t', '\n', '\r'], " ");
        self.resolve(&spaced, at).into()
    }

    /// A reference that means nothing stays as it is written.
    fn resolve(&mut self, text: &str, at: usize) -> String {
        let mut pieces = text.split('&');
        let mut resolved = String::from(pieces.next().unwrap_or(""));
        for piece in pieces {
            let reference = piece.split_once(';').and_then(|(name, rest)| {
                let meaning = quick_xml::escape::unescape(&format!("&{name};")).ok()?.into_owned();
                Some(meaning + rest)
            });
            resolved += &reference.unwrap_or_else(|| {
                let kept = format!("&{piece}");
                let message = format!(
                    "{} is not a reference that XML itself defines; it was kept as text",
                    quoted(&kept)
                );
                self.markup.builder.warn(at, "x3d-entity", message);
                kept
            });
        }
        resolved
    }
}

const LONG_VALUE: usize = 256;

fn needs_normalizing(text: &str) -> bool {
    text.bytes().fold(false, |any, byte| any | (byte < b' ') | (byte == b'&'))
}

/// Whether the text has nothing but digits, signs, exponents and separators. The inner loop has no branch, so that
/// it is vectorised.
fn is_number_list(text: &str) -> bool {
    let is_numeric = |byte: u8| {
        (byte <= b' ') | (byte.wrapping_sub(b'+') <= b'9' - b'+') | (byte | 0x20 == b'e')
    };
    let all_numeric = |chunk: &[u8]| chunk.iter().fold(true, |all, &byte| all & is_numeric(byte));
    text.as_bytes().chunks(4096).all(all_numeric)
}
