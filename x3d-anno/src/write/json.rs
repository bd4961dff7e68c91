//! The JSON encoding.

use std::fmt::Write;

use super::markup::{Content, Sink, Slot};
use super::new_line;
use super::values::push_scalars;
use crate::tree::Attributes;
use crate::{Encoding, Result, scalars};

/// An element's object, while it is being written.
#[derive(Default)]
struct Object {
    has_members: bool,
    /// The key of the array that is still open in it.
    array: Option<String>,
    /// Whether it stands inside another that names its type, as in `{ "Box": {} }`.
    is_wrapped: bool,
}

pub(super) struct JsonSink {
    out: String,
    depth: usize,
    object: Object,
    outer: Vec<Object>,
}

impl JsonSink {
    pub(super) fn new() -> Self {
        Self { out: "{".into(), depth: 1, object: Object::default(), outer: Vec::new() }
    }

    fn end_array(&mut self) {
        if self.object.array.take().is_some() {
            self.depth -= 1;
            new_line(&mut self.out, self.depth);
            self.out.push(']');
        }
    }

    fn key(&mut self, key: &str) {
        self.end_array();
        if std::mem::replace(&mut self.object.has_members, true) {
            self.out.push(',');
        }
        new_line(&mut self.out, self.depth);
        self.string(key);
        self.out.push_str(": ");
    }

    /// Makes ready for one more item in the array under `key`.
    fn item(&mut self, key: &str) {
        if self.object.array.as_deref() == Some(key) {
            self.out.push(',');
        } else {
            self.key(key);
            self.out.push('[');
            self.object.array = Some(key.into());
            self.depth += 1;
        }
        new_line(&mut self.out, self.depth);
    }

    fn string(&mut self, text: &str) {
        self.out.push('"');
        for c in text.chars() {
            match c {
                '"' | '\\' => self.out.extend(['\\', c]),
                '\n' => self.out.push_str("\\n"),
                '\t' => self.out.push_str("\\t"),
                ..' ' => drop(write!(self.out, "\\u{:04x}", u32::from(c))),
                _ => self.out.push(c),
            }
        }
        self.out.push('"');
    }

    fn lines<'t>(&mut self, key: &str, lines: impl IntoIterator<Item = &'t str>) {
        for line in lines {
            self.item(key);
            self.string(line);
        }
    }
}

impl Sink for JsonSink {
    fn open(&mut self, element: &str, slot: Slot<'_>, comments: &[&str]) -> Result<()> {
        match slot {
            Slot::Only => self.key(element),
            Slot::Repeated => self.item(element),
            Slot::Field { name, multiple, .. } => {
                let key = format!("-{name}");
                if multiple {
                    self.item(&key)
                } else {
                    self.key(&key)
                }
                self.out.push_str("{ ");
                self.string(element);
                self.out.push_str(": ");
            }
        }
        self.out.push('{');
        self.depth += 1;
        let object = Object { is_wrapped: matches!(slot, Slot::Field { .. }), ..Object::default() };
        self.outer.push(std::mem::replace(&mut self.object, object));
        if self.outer.len() == 1 {
            self.key("encoding");
            self.string("UTF-8");
        }
        self.lines("#comment", comments.iter().copied());
        Ok(())
    }

    fn attribute(&mut self, name: &str, content: Content<'_>) -> Result<()> {
        self.key(&format!("@{name}"));
        match content {
            Content::Text(text) => self.string(text),
            Content::Number(text) => self.out.push_str(text),
            Content::Strings(strings) => {
                self.out.push('[');
                for (index, text) in strings.iter().enumerate() {
                    self.out.push_str(if index > 0 { ", " } else { "" });
                    self.string(text);
                }
                self.out.push(']');
            }
            Content::Scalars(field) => {
                let listed = field.field_type().is_multiple()
                    || scalars::tokens(field.scalars()).take(2).count() != 1;
                self.out.push_str(if listed { "[" } else { "" });
                push_scalars(&mut self.out, field, Encoding::Json, self.depth)?;
                self.out.push_str(if listed { "]" } else { "" });
            }
        }
        Ok(())
    }

    fn other_attributes(&mut self, attributes: &Attributes) -> Result<()> {
        let mut wanted = attributes.iter().filter(|attribute| attribute.0 != "xmlns:xsd");
        wanted.try_for_each(|(name, value)| self.attribute(name, Content::Text(value)))
    }

    fn source(&mut self, text: &str) -> Result<()> {
        self.lines("#sourceCode", text.split('\n'));
        Ok(())
    }

    fn close(&mut self, _element: &str, comments: &[&str]) {
        self.lines("#comment", comments.iter().copied());
        self.end_array();
        self.depth -= 1;
        let object = std::mem::replace(&mut self.object, self.outer.pop().unwrap_or_default());
        if object.has_members {
            new_line(&mut self.out, self.depth);
        }
        self.out.push_str(if object.is_wrapped { "} }" } else { "}" });
    }

    fn finish(self) -> String {
        self.out + "\n}\n"
    }
}
