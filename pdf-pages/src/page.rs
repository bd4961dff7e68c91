//! One page of an open file.

use annokit_common::{Error, Limit, Result};
use lopdf::Object;

use crate::dict::Dict;
use crate::page_tree::Leaf;
use crate::{Annotation, Drawable, Frame, Pdf, content};

/// A page of a [`Pdf`]. Nothing of it is read until it is asked for.
#[derive(Clone, Copy, Debug)]
pub struct Page<'a> {
    pub(crate) pdf: &'a Pdf,
    pub(crate) index: usize,
}

impl<'a> Page<'a> {
    pub(crate) fn leaf(&self) -> &'a Leaf {
        &self.pdf.pages[self.index]
    }

    /// Its size, and where its coordinates lie.
    pub fn frame(&self) -> Frame {
        self.pdf.frames[self.index]
    }

    /// Its own dictionary, without what it inherits.
    pub fn dict(&self) -> Dict<'a> {
        self.pdf.dict(self.leaf().id)
    }

    /// Its resources, own or inherited.
    pub fn resources(&self) -> Option<Dict<'a>> {
        self.leaf().resources(&self.pdf.objects)
    }

    /// The images that its resources name. Other pages may share those.
    pub fn images(&self) -> Vec<Dict<'a>> {
        let objects = self.resources().and_then(|resources| resources.dict("XObject"));
        let Some(objects) = objects else { return Vec::new() };
        let named = objects.keys().filter_map(|name| objects.dict(name));
        named.filter(|object| object.name("Subtype") == Some("Image")).collect()
    }

    /// Its drawing operators, with their filters undone.
    pub fn content(&self) -> Result<Vec<u8>> {
        let is_unread = |item: &Object| item.as_reference().is_ok_and(|id| self.is_unread(id.0));
        let dict = self.dict();
        let is_damaged = self.pdf.stand_ins.contains(&self.leaf().id)
            || dict.entry("Contents").into_iter().chain(dict.items("Contents")).any(is_unread);
        if is_damaged {
            return Err(Error::malformed("the page's content cannot be read"));
        }
        content::of_page(self.pdf, dict)
    }

    /// Its annotations, lowest first, form fields and links among them. An error stands for one that is unreadable.
    pub fn annotations(&self) -> Result<Vec<Result<Annotation<'a>>>> {
        let page = self.dict();
        let unreadable = |item: &Object| match item {
            Object::Reference((number, _)) if self.is_unread(*number) => {
                Some(Error::malformed(format!("object {number} of the annotations cannot be read")))
            }
            _ => None,
        };
        if let Some(error) = page.entry("Annots").and_then(unreadable) {
            return Ok(vec![Err(error)]);
        }
        let items = page.items("Annots");
        // Each mark may have a popup and a link beside it.
        self.pdf.limits.check(Limit::Marks, items.len().div_ceil(3) as u64)?;
        let read = |(index, item)| match Dict::of(page.objects, item) {
            Some(dict) => Some(Ok(Annotation { page: *self, index, dict })),
            None => unreadable(item).map(Err),
        };
        Ok(items.iter().enumerate().filter_map(read).collect())
    }

    /// Makes the page ready to be drawn with these annotations. Fails if drawing it would pass a limit.
    pub fn drawable(&self, annotations: &[Annotation<'a>]) -> Result<Drawable> {
        Drawable::of_page(*self, annotations)
    }

    fn is_unread(&self, number: u32) -> bool {
        self.pdf.unread.contains(&number)
    }
}
