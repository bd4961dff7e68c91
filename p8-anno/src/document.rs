use std::mem;

use annokit_common::{CodePage, Diagnostic, Error, Limit, Limits, Result, decode_text, padding};

use crate::read::{Zeros, read_document};
use crate::write::Form;
use crate::xml::{DOCUMENT_LIST, PAGE_LIST, with_plain_line_ends};
use crate::{Annotation, Unreadable};

/// Choices for [`Document::parse_with`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Bounds on the file's size, its number of annotations and its nesting.
    pub limits: Limits,
    /// The code page of a file that is not Unicode and declares none. Without it, 1252 is assumed, with a warning.
    pub code_page: Option<CodePage>,
}

/// One place in a [`Document`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[expect(clippy::large_enum_variant, reason = "nearly every entry is the large one")]
pub enum Entry {
    /// An annotation that was read.
    Annotation(Annotation),
    /// One that was not.
    Unreadable(Unreadable),
}

/// One XML file: a single annotation, several in a row, or a wrapped list.
///
/// Wrappers, comments and other elements between the annotations are kept and written back.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Document {
    pub(crate) entries: Vec<Entry>,
    /// The XML before each entry.
    pub(crate) before_each: Vec<String>,
    /// The XML between the last entry and `closing`.
    pub(crate) after_last: String,
    /// The XML from the list's end tag on.
    pub(crate) closing: String,
    /// Whether `closing` ends an `FnDocAnnoList`.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) has_page_lists: bool,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Document {
    /// Reads a file in any encoding.
    ///
    /// A damaged annotation becomes an [`Entry::Unreadable`] with a warning, and so does the rest of a file that is cut
    /// short. It fails only if there is neither an annotation nor a list, a DOCTYPE declares anything, or a limit is passed.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        Self::parse_with(bytes, &ParseOptions::default())
    }

    /// Like [`parse`](Self::parse), with options.
    pub fn parse_with(bytes: &[u8], options: &ParseOptions) -> Result<Self> {
        options.limits.check(Limit::Size, bytes.len() as u64)?;
        let decoded = decode_text(bytes, options.code_page);
        // Blocks are counted in the bytes as they were stored. Nothing but zeros is an empty file.
        let is_padded = padding::zeros_fill_blocks(bytes) || !decoded.text.contains('<');
        let zeros = if is_padded { Zeros::Padding } else { Zeros::Damage };
        let mut document =
            read_document(&with_plain_line_ends(&decoded.text), zeros, options.limits)?;
        document.warnings.splice(..0, decoded.warning);
        Ok(document)
    }

    /// An `FnDocAnnoList` with an `FnPageAnnoList` for each page. Within a page the order is kept.
    pub fn list(annotations: impl IntoIterator<Item = Annotation>) -> Self {
        let mut annotations: Vec<_> = annotations.into_iter().collect();
        annotations.sort_by_cached_key(|annotation| annotation.page.number());
        let after_last = format!("<{DOCUMENT_LIST}>");
        let closing = format!("</{DOCUMENT_LIST}>");
        let mut list = Self { after_last, closing, has_page_lists: true, ..Self::empty() };
        for annotation in annotations {
            let last = list
                .entries
                .len()
                .checked_sub(1)
                .filter(|&last| list.is_on_page(last, &annotation));
            list.insert_after(last, annotation);
        }
        list
    }

    pub(crate) fn empty() -> Self {
        Self {
            entries: Vec::new(),
            before_each: Vec::new(),
            after_last: String::new(),
            closing: String::new(),
            has_page_lists: false,
            warnings: Vec::new(),
        }
    }

    /// The damage that parsing got past.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Everything in the file's order. The mark that a diagnostic names is a position here, from 1.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The annotations that could be read.
    pub fn annotations(&self) -> impl Iterator<Item = &Annotation> {
        self.entries.iter().filter_map(|entry| match entry {
            Entry::Annotation(annotation) => Some(annotation),
            Entry::Unreadable(_) => None,
        })
    }

    /// The annotations that could not be read.
    pub fn unreadable(&self) -> impl Iterator<Item = &Unreadable> {
        self.entries.iter().filter_map(|entry| match entry {
            Entry::Annotation(_) => None,
            Entry::Unreadable(unreadable) => Some(unreadable),
        })
    }

    /// The annotation at `index` in [`entries`](Self::entries), where unreadable ones count too, for editing.
    pub fn annotation_mut(&mut self, index: usize) -> Option<&mut Annotation> {
        match self.entries.get_mut(index)? {
            Entry::Annotation(annotation) => Some(annotation),
            Entry::Unreadable(_) => None,
        }
    }

    /// Adds an annotation after the last one on its page, or else at the end, and returns its index.
    pub fn add(&mut self, annotation: Annotation) -> usize {
        let last_on_page =
            (0..self.entries.len()).rfind(|&index| self.is_on_page(index, &annotation));
        self.insert_after(last_on_page, annotation)
    }

    /// Puts an annotation before the entry at `index`, or at the end.
    ///
    /// In a file with a list for each page, that must be the end, or beside an annotation of the same page.
    pub fn insert(&mut self, index: usize, mut annotation: Annotation) -> Result<()> {
        let len = self.entries.len();
        let fits = |at: usize| !self.has_page_lists || self.is_on_page(at, &annotation);
        if index < len && fits(index) {
            annotation.detach();
            self.before_each.insert(index + 1, String::new());
            self.entries.insert(index, Entry::Annotation(annotation));
        } else if (1..=len).contains(&index) && self.is_on_page(index - 1, &annotation) {
            self.insert_after(Some(index - 1), annotation);
        } else if index == len && !self.is_cut_short() {
            self.insert_after(None, annotation);
        } else {
            let page = annotation.page.number();
            return Err(Error::invalid_argument(format!(
                "index {index} is no place for an annotation of page {page}"
            )));
        }
        Ok(())
    }

    /// Puts an annotation in place of the one at `index`, and returns where it is. In a file with a list for each
    /// page, one for another page is [added](Self::add) there. `None`, with no change, if there is none to replace.
    pub fn replace(&mut self, index: usize, mut annotation: Annotation) -> Option<usize> {
        let has_page_lists = self.has_page_lists;
        let old = self.annotation_mut(index)?;
        if has_page_lists && old.page.number() != annotation.page.number() {
            self.remove(index);
            return Some(self.add(annotation));
        }
        // Only the prefixes that were in use at this place are known to be declared here.
        let prefixes = |of: &Annotation| of.origin.markup.as_ref().map(|it| it.prefixes.clone());
        let is_declared_here = old.origin.namespaces == annotation.origin.namespaces
            && prefixes(old) == prefixes(&annotation);
        if !is_declared_here {
            annotation.detach();
        }
        *old = annotation;
        Some(index)
    }

    /// Takes out the entry at `index`. Without its unreadable rest, a list that was cut short is written whole.
    pub fn remove(&mut self, index: usize) -> Option<Entry> {
        self.entries.get(index)?;
        let before = self.before_each.remove(index);
        let after = self.before_each.get_mut(index).unwrap_or(&mut self.after_last);
        *after = join_lines(&before, after);
        Some(self.entries.remove(index))
    }

    /// The file as UTF-8, with the structure it was read with. Unreadable entries are written as they were, damage and all.
    pub fn write(&self) -> Result<Vec<u8>> {
        let mut xml = String::new();
        let add_line = |xml: &mut String, line: &str| {
            if !line.is_empty() {
                xml.extend([line, "\n"]);
            }
        };
        for (number, (before, entry)) in (1..).zip(self.before_each.iter().zip(&self.entries)) {
            add_line(&mut xml, before);
            match entry {
                Entry::Annotation(annotation) => {
                    annotation
                        .write_to(&mut xml, Form::AsRead)
                        .map_err(|error| error.on_mark(number))?;
                    xml.push('\n');
                }
                Entry::Unreadable(unreadable) => add_line(&mut xml, unreadable.source()),
            }
        }
        if !self.is_cut_short() {
            add_line(&mut xml, &self.after_last);
            add_line(&mut xml, &self.closing);
        }
        if self.entries.is_empty() && self.closing.is_empty() {
            // Its last bare annotation was removed, and XML needs an element.
            add_line(&mut xml, &format!("<{DOCUMENT_LIST}/>"));
        }
        // The viewer ends its files without a line end.
        xml.pop();
        // Kept junk may begin with a zero byte, which would be taken for UTF-16.
        if xml.bytes().take(2).any(|byte| byte == 0) {
            xml.insert(0, '\u{FEFF}');
        }
        Ok(xml.into_bytes())
    }

    fn is_cut_short(&self) -> bool {
        matches!(self.entries.last(), Some(Entry::Unreadable(last)) if last.is_rest_of_file())
    }

    fn is_on_page(&self, index: usize, new: &Annotation) -> bool {
        matches!(&self.entries[index], Entry::Annotation(old) if old.page.number() == new.page.number())
    }

    fn insert_after(&mut self, neighbour: Option<usize>, mut annotation: Annotation) -> usize {
        annotation.detach();
        let (index, before) = match neighbour {
            Some(neighbour) => (neighbour + 1, String::new()),
            None if self.is_cut_short() => {
                let rest = self.entries.len() - 1;
                (rest, mem::take(&mut self.before_each[rest]))
            }
            None if self.has_page_lists => {
                let before = mem::replace(&mut self.after_last, format!("</{PAGE_LIST}>"));
                let page_list = format!("<{PAGE_LIST} Page=\"{}\">", annotation.page.number());
                (self.entries.len(), join_lines(&before, &page_list))
            }
            None => (self.entries.len(), mem::take(&mut self.after_last)),
        };
        self.before_each.insert(index, before);
        self.entries.insert(index, Entry::Annotation(annotation));
        index
    }
}

fn join_lines(first: &str, second: &str) -> String {
    format!("{first}\n{second}").trim().to_owned()
}

/// A file with just this annotation, as P8 stores it.
impl From<Annotation> for Document {
    fn from(annotation: Annotation) -> Self {
        let mut document = Self::empty();
        document.add(annotation);
        document
    }
}

/// Two documents are equal if their entries and the XML round them are.
impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        (&self.entries, &self.before_each, &self.after_last, &self.closing)
            == (&other.entries, &other.before_each, &other.after_last, &other.closing)
    }
}
