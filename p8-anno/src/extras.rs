//! What an annotation holds beyond its typed values.

use annokit_common::{Error, Limits, Result};

use crate::xml::{
    ANNOTATION, PROPERTIES, Scanner, Token, is_named, split_name, with_plain_line_ends,
};

/// An XML attribute.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Attribute {
    /// Its name, with any prefix.
    pub name: String,
    /// Its value, not escaped.
    pub value: String,
}

impl Attribute {
    /// The attribute with this name and value.
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: value.into() }
    }
}

/// One XML element, comment or processing instruction, kept as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Fragment(pub(crate) String);

impl Fragment {
    /// Takes exactly one well-formed element.
    ///
    /// ```
    /// use p8_anno::Fragment;
    ///
    /// assert_eq!(Fragment::parse("<x:case>41</x:case>")?.name(), Some("case"));
    /// assert!(Fragment::parse("</FnAnno>").is_err());
    /// # Ok::<(), p8_anno::Error>(())
    /// ```
    pub fn parse(xml: &str) -> Result<Self> {
        let xml = with_plain_line_ends(xml.trim());
        let mut scanner = Scanner::new(&xml, 0, Limits::default());
        if let Token::Open(tag) = scanner.next().map_err(|fault| fault.error)?
            && !is_named(tag.name, ANNOTATION)
            && !is_named(tag.name, PROPERTIES)
            && scanner.element(tag, 1).map_err(|fault| fault.error)? == xml
        {
            return Ok(Self(xml.to_string()));
        }
        Err(Error::invalid_argument("expected one element other than FnAnno and PropDesc"))
    }

    /// The element's name without its prefix, or `None` if this is not an element.
    pub fn name(&self) -> Option<&str> {
        let name = self.0.get(1..)?.split([' ', '\t', '\n', '/', '>']).next()?;
        (!name.starts_with(['!', '?'])).then(|| split_name(name).1)
    }

    /// The XML.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub(crate) fn is_named(&self, wanted: &str) -> bool {
        self.name().is_some_and(|name| name.eq_ignore_ascii_case(wanted))
    }
}

/// The attributes and children of an element that have no typed value. They are written back.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Extras {
    /// Attributes that are unknown or do not belong to this kind. A typed value of the same name is written instead.
    pub attributes: Vec<Attribute>,
    /// Other children, which are written after the known ones.
    pub children: Vec<Fragment>,
}

impl Extras {
    /// The value of the attribute with this name.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|attribute| attribute.name == name).map(|found| &*found.value)
    }
}
