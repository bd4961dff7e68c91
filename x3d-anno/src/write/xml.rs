//! The XML encoding.

pub(crate) use annokit_common::xml::is_char as is_xml_char;
use annokit_common::xml::{Escaped, forbidden_char};

use super::markup::{Content, Sink, Slot};
use super::names::unspellable;
use super::new_line;
use super::values::{push_quoted, push_scalars};
use crate::tree::Attributes;
use crate::{Encoding, Error, Result};

pub(super) struct XmlSink {
    out: String,
    depth: usize,
    /// Whether the last start tag still lacks its `>`.
    in_tag: bool,
    /// The `containerField` of that tag, which goes last.
    container: Option<String>,
}

impl XmlSink {
    pub(super) fn new() -> Self {
        let out = r#"<?xml version="1.0" encoding="UTF-8"?>"#.into();
        Self { out, depth: 0, in_tag: false, container: None }
    }

    fn end_tag(&mut self, with: &str) {
        if std::mem::take(&mut self.in_tag) {
            if let Some(container) = self.container.take() {
                self.out.extend([" containerField='", &container, "'"]);
            }
            self.out.push_str(with);
        }
    }

    fn comments(&mut self, comments: &[&str]) {
        for comment in comments {
            new_line(&mut self.out, self.depth);
            self.out.push_str("<!-- ");
            for c in comment.chars().filter(|&c| is_xml_char(c) && c != '\r') {
                if c == '-' && self.out.ends_with('-') {
                    self.out.push(' ');
                }
                self.out.push(c);
            }
            self.out.push_str(" -->");
        }
    }
}

impl Sink for XmlSink {
    fn open(&mut self, element: &str, slot: Slot<'_>, comments: &[&str]) -> Result<()> {
        self.end_tag(">");
        self.comments(comments);
        new_line(&mut self.out, self.depth);
        self.out.extend(["<", checked(element)?]);
        if let Slot::Field { name, implied: false, .. } = slot {
            push_escaped(self.container.insert(String::new()), name)?;
        }
        self.in_tag = true;
        self.depth += 1;
        Ok(())
    }

    fn attribute(&mut self, name: &str, content: Content<'_>) -> Result<()> {
        self.out.extend([" ", checked(name)?, "='"]);
        match content {
            Content::Text(text) | Content::Number(text) => push_escaped(&mut self.out, text)?,
            Content::Scalars(field) => {
                push_scalars(&mut self.out, field, Encoding::Xml, self.depth)?
            }
            Content::Strings(strings) => {
                let mut list = String::new();
                push_quoted(&mut list, strings.iter().copied());
                push_escaped(&mut self.out, &list)?;
            }
        }
        self.out.push('\'');
        Ok(())
    }

    fn other_attributes(&mut self, attributes: &Attributes) -> Result<()> {
        let has = |name: &str| attributes.iter().any(|attribute| attribute.0 == name);
        // JSON gives the schema's address without the prefix that XML needs for it.
        if self.depth == 1 && has("xsd:noNamespaceSchemaLocation") && !has("xmlns:xsd") {
            self.out.push_str(" xmlns:xsd='http://www.w3.org/2001/XMLSchema-instance'");
        }
        for (index, (name, value)) in attributes.iter().enumerate() {
            let is_repeated = attributes[..index].iter().any(|earlier| earlier.0 == *name);
            if !is_repeated && name.splitn(2, ':').all(is_name) {
                self.out.extend([" ", name, "='"]);
                push_escaped(&mut self.out, value)?;
                self.out.push('\'');
            }
        }
        Ok(())
    }

    fn source(&mut self, text: &str) -> Result<()> {
        if let Some(c) = forbidden_char(text) {
            return Err(not_in_xml(c));
        }
        self.end_tag(">");
        self.out.extend(["\n<![CDATA[", &text.replace("]]>", "]]]]><![CDATA[>"), "]]>"]);
        Ok(())
    }

    fn close(&mut self, element: &str, comments: &[&str]) {
        let is_empty = self.in_tag && comments.is_empty();
        self.end_tag(if is_empty { "/>" } else { ">" });
        self.comments(comments);
        self.depth -= 1;
        if !is_empty {
            new_line(&mut self.out, self.depth);
            self.out.extend(["</", element, ">"]);
        }
    }

    fn finish(self) -> String {
        self.out + "\n"
    }
}

fn is_name(name: &str) -> bool {
    let is_letter = |c: char| c == '_' || (c.is_alphabetic() && (c.is_ascii() || c >= '\u{C0}'));
    name.starts_with(is_letter)
        && name.chars().all(|c| is_letter(c) || c.is_ascii_digit() || matches!(c, '-' | '.'))
}

fn checked(name: &str) -> Result<&str> {
    if is_name(name) { Ok(name) } else { Err(unspellable(name, "XML")) }
}

fn not_in_xml(c: char) -> Error {
    let code = u32::from(c);
    Error::unsupported(format!("XML cannot hold the character U+{code:04X}; write JSON or Classic"))
}

/// Escapes text for an attribute in single quotes.
pub(super) fn push_escaped(out: &mut String, text: &str) -> Result<()> {
    if let Some(c) = forbidden_char(text) {
        return Err(not_in_xml(c));
    }
    Escaped::single_quoted(text).push_to(out);
    Ok(())
}
