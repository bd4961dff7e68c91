//! Putting marks from elsewhere on a document.

use std::path::Path;

use annokit_common::{Error, Location, Result};
use annokit_model::Mark;

use super::Document;
use crate::marks::set::{Loose, MarkSet};
use crate::marks::{Paging, PartPages};
use crate::options::AddOptions;

impl Document {
    /// Adds the marks in a file of P8 XML, XFDF or JSON, or in each such file in a folder, on top of the others.
    ///
    /// A scene takes a file of labels instead, in CSV or JSON.
    pub fn add_marks_from_path(&mut self, path: impl AsRef<Path>) -> Result<()> {
        if self.is_scene() {
            return self.add_labels_from_path(path.as_ref());
        }
        let marks = self.read_marks(path.as_ref())?;
        self.add(marks, &AddOptions::default())
    }

    /// Like [`add_marks_from_path`](Self::add_marks_from_path), with what the caller knows of the marks.
    ///
    /// It suits P8's way of a file for each mark: where a page has no others, they stack by their ordinals, whatever
    /// the order of the calls.
    pub fn add_marks_from_path_with(
        &mut self,
        path: impl AsRef<Path>,
        options: &AddOptions,
    ) -> Result<()> {
        if self.is_scene() {
            return self.add_labels_from_path(path.as_ref());
        }
        let marks = self.read_marks(path.as_ref())?;
        self.add(marks, options)?;
        self.added.stack_new_p8();
        Ok(())
    }

    /// Adds the marks in P8 XML, XFDF or JSON, on top of the others.
    ///
    /// A scene takes labels instead, in CSV or JSON.
    pub fn add_marks_from_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        if self.is_scene() {
            return self.add_labels(bytes, None);
        }
        self.add(MarkSet::parse(bytes, None, &self.options)?, &AddOptions::default())
    }

    /// Adds one mark, in the pixels of the page with this number, on top of the others.
    ///
    /// A shape with no line, no fill and no link would be invisible, so it gets a black line one pixel wide.
    pub fn add_mark(&mut self, page: u32, mark: Mark) -> Result<()> {
        self.require_page(page)?;
        let mark = super::edit::accepted(mark)?;
        let mut one = MarkSet::default();
        one.push(page, Loose::Pixels(mark, None), Location::default());
        self.add(one, &AddOptions::default())
    }

    fn read_marks(&self, path: &Path) -> Result<MarkSet> {
        MarkSet::open(path, &self.files(), &self.options)
    }

    fn add(&mut self, mut marks: MarkSet, options: &AddOptions) -> Result<()> {
        if self.is_scene() {
            return Err(self.named(Error::unsupported("a scene has no pages to put marks on")));
        }
        let whole = [PartPages { before: 0, count: self.page_count() }];
        let parts = self.source.parts().unwrap_or(&whole);
        if let Some(part) =
            options.part.filter(|&part| !(1..=parts.len()).contains(&(part as usize)))
        {
            let message = format!("there is no part {part}; the parts are 1 to {}", parts.len());
            return Err(Error::invalid_argument(message));
        }
        marks.renumber(Paging { parts, within: options.part });
        if let Some(restricted) = options.restricted {
            marks.set_restricted(restricted);
        }
        self.added.merge(marks, &self.options)
    }
}
