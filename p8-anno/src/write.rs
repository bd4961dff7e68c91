//! Writes an annotation as the viewer does: attributes in alphabetical order on one line, and tabs to indent.

use std::collections::BTreeMap;

use annokit_common::xml::Escaped;
use annokit_common::{Error, Limits, Result};

use crate::annotation::{Markup, TextForm};
use crate::fields::Encoder;
use crate::property::Property;
use crate::read::{Zeros, read_document};
use crate::value::spell_hex_text;
use crate::xml::{ANNOTATION, PROPERTIES, excerpt, forbidden_char, is_name};
use crate::{Annotation, Attribute, Entry, State};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// With its prefixes, for the document that declares them.
    AsRead,
    /// Without prefixes on the known elements, and declaring those of the others.
    Alone,
}

type Attributes<'a> = BTreeMap<&'a str, &'a str>;

impl Annotation {
    /// This annotation as a file of its own, in the viewer's form: the content of one P8 annotation object.
    ///
    /// It fails if a number is not finite, or an attribute holds what XML cannot.
    pub fn write(&self) -> Result<Vec<u8>> {
        let mut xml = String::new();
        self.write_to(&mut xml, Form::Alone)?;
        Ok(xml.into_bytes())
    }

    /// Every attribute of `PropDesc`, known or not, as it would be written.
    pub fn attributes(&self) -> Vec<Attribute> {
        let encoded = Encoder::of(self);
        self.merged_attributes(&encoded)
            .into_iter()
            .map(|(name, value)| Attribute::new(name, value))
            .collect()
    }

    /// Sets an attribute of `PropDesc` from text, or with `None` removes it, as if the file had said so.
    ///
    /// If the result could not be read, it fails and changes nothing.
    ///
    /// ```
    /// use p8_anno::{AnnotationBuilder, Bounds};
    ///
    /// let mut oval = AnnotationBuilder::oval(Bounds::inches(1.0, 1.0, 2.0, 1.0)).build()?;
    /// oval.set_attribute("F_PAGENUMBER", Some("7"))?;
    /// assert_eq!(oval.page.number(), 7);
    /// let error = oval.set_attribute("F_LEFT", Some("far")).unwrap_err();
    /// assert_eq!(error.to_string(), r#"F_LEFT: expected a number of inches, found "far""#);
    /// # Ok::<(), p8_anno::Error>(())
    /// ```
    pub fn set_attribute(&mut self, name: &str, value: Option<&str>) -> Result<()> {
        let name = Property::named(name).map_or(name, |property| property.name());
        let encoded = Encoder::of(self);
        let mut attributes = self.merged_attributes(&encoded);
        match value {
            Some(value) => attributes.insert(name, value),
            None => attributes.remove(name),
        };
        let mut xml = String::new();
        self.write_elements(&mut xml, Form::AsRead, &encoded, attributes)?;
        let mut reread = read_document(&xml, Zeros::Padding, Limits::default())?;
        if let Some(warning) =
            reread.warnings.iter().find(|it| it.message().split(':').next() == Some(name))
        {
            return Err(Error::invalid_argument(warning.message()));
        }
        match reread.entries.pop() {
            Some(Entry::Annotation(mut changed)) => {
                changed.origin.line = self.origin.line;
                changed.origin.namespaces = std::mem::take(&mut self.origin.namespaces);
                *self = changed;
                Ok(())
            }
            Some(Entry::Unreadable(unreadable)) => {
                Err(Error::invalid_argument(unreadable.error().message()))
            }
            None => Err(Error::invalid_argument("expected an annotation")),
        }
    }

    /// Frees it from the list it was read in, so that it can go into another.
    pub(crate) fn detach(&mut self) {
        let declarations = self.inherited_declarations();
        self.outer_extras.attributes.extend(declarations);
        self.outer_extras.attributes.sort_by(|a, b| a.name.cmp(&b.name));
        self.origin.namespaces.clear();
        if let Some(markup) = &mut self.origin.markup {
            markup.prefixes = Default::default();
        }
    }

    fn inherited_declarations(&self) -> Vec<Attribute> {
        let own = by_name(&self.outer_extras.attributes);
        let all = self
            .origin
            .namespaces
            .iter()
            .map(|(prefix, uri)| Attribute::new(format!("xmlns:{prefix}"), &**uri));
        all.filter(|declaration| !own.contains_key(&*declaration.name)).collect()
    }

    fn merged_attributes<'a>(&'a self, encoded: &'a Encoder) -> Attributes<'a> {
        let mut attributes = by_name(&self.extras.attributes);
        let known = Property::ALL.iter().filter(|property| property.is_attribute());
        attributes
            .extend(known.filter_map(|&property| Some((property.name(), encoded.get(property)?))));
        attributes
    }

    pub(crate) fn write_to(&self, xml: &mut String, form: Form) -> Result<()> {
        let encoded = Encoder::of(self);
        if let Some(property) = encoded.unwritable {
            return Err(
                Error::invalid_argument("expected a finite number").context(property.name())
            );
        }
        self.write_elements(xml, form, &encoded, self.merged_attributes(&encoded))
    }

    fn write_elements(
        &self,
        xml: &mut String,
        form: Form,
        encoded: &Encoder,
        attributes: Attributes<'_>,
    ) -> Result<()> {
        let plain = Markup::default();
        let markup = self.origin.markup.as_deref().unwrap_or(&plain);
        let (prefixes, inherited) = match form {
            Form::AsRead => (&markup.prefixes, Vec::new()),
            Form::Alone => (&plain.prefixes, self.inherited_declarations()),
        };
        let [outer_prefix, prefix, child_prefixes @ ..] = prefixes;
        let mut outer_attributes = by_name(self.outer_extras.attributes.iter().chain(&inherited));
        outer_attributes.extend(self.state.map(|state| (State::ATTRIBUTE, state.name())));
        open_tag(xml, outer_prefix, ANNOTATION, &outer_attributes)?;
        xml.push_str(">\n\t");
        open_tag(xml, prefix, PROPERTIES, &attributes)?;
        xml.push_str(">\n");

        let mut written = Vec::new();
        for (index, property) in Property::ELEMENTS.into_iter().enumerate() {
            let mut attributes = by_name(&markup.child_attributes[index]);
            let content = match property {
                Property::Text => self.text_content(&mut attributes),
                _ => encoded.get(property).map(str::to_owned),
            };
            let Some(content) = content else { continue };
            let prefix = child_prefixes[index].as_str();
            let name = property.name();
            xml.push_str("\t\t");
            open_tag(xml, prefix, name, &attributes)?;
            match &*content {
                "" => xml.push_str("/>\n"),
                content => xml.extend([">", content, "</", prefix, name, ">\n"]),
            }
            written.push(name);
        }
        for child in &self.extras.children {
            if !written.iter().any(|name| child.is_named(name)) {
                xml.extend(["\t\t", child.as_str(), "\n"]);
            }
        }
        xml.extend(["\t</", prefix, PROPERTIES, ">\n"]);
        xml.extend(self.outer_extras.children.iter().map(|child| child.as_str()));
        xml.extend(["</", outer_prefix, ANNOTATION, ">"]);
        Ok(())
    }

    /// Plain text stays plain as long as XML can hold it. All other text is hex.
    fn text_content(&self, attributes: &mut Attributes<'_>) -> Option<String> {
        let form = self.origin.text_form;
        if self.text.is_empty() && form != TextForm::Hex {
            return self.origin.stated.contains(Property::Text).then(String::new);
        }
        if form == TextForm::Plain && forbidden_char(&self.text).is_none() {
            return Some(Escaped::new(&self.text).to_string());
        }
        attributes.insert("Encoding", "unicode");
        Some(spell_hex_text(&self.text))
    }
}

fn by_name<'a>(attributes: impl IntoIterator<Item = &'a Attribute>) -> Attributes<'a> {
    attributes.into_iter().map(|attribute| (&*attribute.name, &*attribute.value)).collect()
}

/// Writes a start tag up to its closing bracket.
pub(crate) fn open_tag(
    xml: &mut String,
    prefix: &str,
    element: &str,
    attributes: &Attributes<'_>,
) -> Result<()> {
    xml.extend(["<", prefix, element]);
    for (&name, &value) in attributes {
        if !is_name(name) {
            return Err(Error::invalid_argument(format!(
                "expected an attribute's name, found \"{}\"",
                excerpt(name)
            )));
        }
        if let Some(char) = forbidden_char(value) {
            return Err(Error::invalid_argument(format!("XML cannot hold {char:?}")).context(name));
        }
        xml.extend([" ", name, "=\""]);
        Escaped::new(value).push_to(xml);
        xml.push('"');
    }
    Ok(())
}
