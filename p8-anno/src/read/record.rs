//! Cuts one `FnAnno` element into its parts.

use std::borrow::Cow;

use crate::Fragment;
use crate::property::Property;
use crate::xml::{
    Fault, PROPERTIES, Scan, Scanner, Tag, Token, excerpt, is_named, repeated, split_name,
};

pub(super) struct Record<'a> {
    pub(super) outer: Tag<'a>,
    pub(super) properties: Option<Tag<'a>>,
    /// In the order of [`Property::ELEMENTS`].
    pub(super) children: [Option<Child<'a>>; 3],
    pub(super) other_children: Vec<Fragment>,
    pub(super) other_outer_children: Vec<Fragment>,
}

/// `F_CUSTOM_BYTES`, `F_POINTS` or `F_TEXT`.
pub(super) struct Child<'a> {
    pub(super) tag: Tag<'a>,
    pub(super) content: Cow<'a, str>,
    pub(super) source: &'a str,
}

impl<'a> Record<'a> {
    /// Reads the element that `outer` opened, `depth` elements down.
    pub(super) fn read(scanner: &mut Scanner<'a>, outer: Tag<'a>, depth: usize) -> Scan<'a, Self> {
        let mut record = Self {
            outer,
            properties: None,
            children: [None, None, None],
            other_children: Vec::new(),
            other_outer_children: Vec::new(),
        };
        while let Some(tag) = next_child(scanner, outer, depth, &mut record.other_outer_children)? {
            if !is_named(tag.name, PROPERTIES) {
                record
                    .other_outer_children
                    .push(Fragment(scanner.element(tag, depth + 1)?.to_owned()));
            } else if record.properties.replace(tag).is_none() {
                record.read_properties(scanner, tag, depth + 1)?;
            } else {
                return Err(repeated(tag.name, tag.name));
            }
        }
        Ok(record)
    }

    fn read_properties(
        &mut self,
        scanner: &mut Scanner<'a>,
        parent: Tag<'a>,
        depth: usize,
    ) -> Scan<'a, ()> {
        while let Some(tag) = next_child(scanner, parent, depth, &mut self.other_children)? {
            match Property::named(split_name(tag.name).1).and_then(Property::element_index) {
                Some(index) if self.children[index].is_some() => {
                    return Err(repeated(tag.name, tag.name));
                }
                Some(index) => self.children[index] = Some(Child::read(scanner, tag, depth + 1)?),
                None => {
                    self.other_children.push(Fragment(scanner.element(tag, depth + 1)?.to_owned()))
                }
            }
        }
        Ok(())
    }
}

/// The next start tag in `parent`, which is `depth` elements down. Comments on the way go to `asides`.
#[inline]
fn next_child<'a>(
    scanner: &mut Scanner<'a>,
    parent: Tag<'a>,
    depth: usize,
    asides: &mut Vec<Fragment>,
) -> Scan<'a, Option<Tag<'a>>> {
    while let Some(token) = scanner.next_in(parent)? {
        match token {
            Token::Open(tag) => return scanner.check_depth(depth + 1).map(|()| Some(tag)),
            Token::Text(text) if text.trim_ascii_start().trim_start().is_empty() => {}
            Token::Aside => asides.push(Fragment(scanner.source().to_owned())),
            // Such as the line ends that some serializers spell as `&#13;`.
            Token::Reference if scanner.resolve(parent)?.trim().is_empty() => {}
            _ => {
                let found = scanner.source().trim();
                let message = format!(
                    "expected an element in {}, found \"{}\"",
                    excerpt(parent.name),
                    excerpt(found)
                );
                return Err(Fault::syntax(found, message));
            }
        }
    }
    Ok(None)
}

impl<'a> Child<'a> {
    fn read(scanner: &mut Scanner<'a>, tag: Tag<'a>, depth: usize) -> Scan<'a, Self> {
        let start = scanner.start;
        let mut content = Cow::Borrowed("");
        while let Some(token) = scanner.next_in(tag)? {
            match token {
                Token::Text(text) => content += text,
                Token::Reference => content += scanner.resolve(tag)?,
                Token::Open(inner) => {
                    // Read on, so that deep nesting is refused here as anywhere.
                    scanner.element(inner, depth + 1)?;
                    let message = format!(
                        "{}: expected text, found <{}>",
                        excerpt(tag.name),
                        excerpt(inner.name)
                    );
                    return Err(Fault::syntax(inner.name, message));
                }
                _ => {}
            }
        }
        Ok(Self { tag, content, source: scanner.since(start) })
    }
}
