//! Marks that come apart from their pages. They keep their own units until a page gives them its resolution.

mod place;
mod redactions;

use std::collections::BTreeMap;
use std::path::PathBuf;

use annokit_common::{Diagnostic, Error, Limit, Location, Resolution, Result, decode_text};
use annokit_model::{Mark, Page, Property};

pub(crate) use self::place::{p8_page_number, stray};
use crate::format::Format;
use crate::marks::pictures::PictureBudget;
use crate::options::OpenOptions;

/// A mark in the units of the file that it came from.
#[derive(Debug)]
pub(crate) enum Loose {
    /// In the pixels of this page, or of whichever page it is put on.
    Pixels(Mark, Option<MadeFor>),
    /// In points from the bottom left.
    Points(Mark),
    P8(p8_anno::Annotation),
}

/// What a mark's own file says of its page. Another file may say otherwise.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MadeFor {
    pub(crate) resolution: Option<Resolution>,
    pub(crate) size: Option<(u32, u32)>,
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) mark: Loose,
    pub(crate) place: Location,
    /// Why its page is uncertain or, under page 0, why the document has none for it.
    page_problem: Option<String>,
    /// The caller's word on whether only some could see it.
    restricted: Option<bool>,
}

impl Entry {
    fn ordinal(&self) -> i32 {
        match &self.mark {
            Loose::P8(annotation) => annotation.ordinal.unwrap_or(0),
            Loose::Pixels(..) | Loose::Points(_) => 0,
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct MarkSet {
    pages: BTreeMap<u32, Vec<Entry>>,
    /// The sizes that the source gives its pages.
    described: BTreeMap<u32, Page>,
    /// What the source says of its document, by page. What holds for the whole of it is under page 1.
    pub(crate) properties: BTreeMap<u32, Vec<Property>>,
    /// How many marks could not be read, by page. Those under `None` may be on any.
    unreadable: BTreeMap<Option<u32>, u64>,
    warnings: Vec<Diagnostic>,
    /// What `check` says, the damage included.
    findings: Vec<Diagnostic>,
    /// The real paths of the files and folders that were read, which no output may replace.
    pub(crate) inputs: Vec<PathBuf>,
    /// The pages that the latest `merge` put marks on.
    last_merged: Vec<u32>,
}

impl MarkSet {
    /// Reads a file of marks, which messages call `name`.
    pub(crate) fn parse(bytes: &[u8], name: Option<&str>, options: &OpenOptions) -> Result<Self> {
        let mut set = Self::default();
        set.read(bytes, options).map_err(|error| name.into_iter().fold(error, Error::in_file))?;
        if let Some(name) = name {
            set.pages.values_mut().flatten().for_each(|entry| entry.place.file = Some(name.into()));
            for list in [&mut set.warnings, &mut set.findings] {
                *list = list.drain(..).map(|found| found.in_file(name)).collect();
            }
        }
        set.stack();
        Ok(set)
    }

    fn read(&mut self, bytes: &[u8], options: &OpenOptions) -> Result<()> {
        options.limits.check(Limit::Size, bytes.len() as u64)?;
        let format = Format::detect(bytes)?;
        match format {
            Format::P8 => {
                return crate::marks::p8::parse(bytes, options)
                    .map(|document| crate::marks::p8::load(&document, self));
            }
            #[cfg(feature = "pdf")]
            Format::Pdf => return crate::marks::pdf::load(bytes, self, options),
            Format::Xfdf | Format::Json => {}
            other => {
                return Err(Error::unsupported(format!(
                    "expected marks as P8 XML, XFDF or JSON, found {other}"
                )));
            }
        }
        let decoded = decode_text(bytes, options.code_page);
        decoded.warning.into_iter().for_each(|warning| self.warn(warning));
        let mut pictures = PictureBudget::new(options.limits);
        if format == Format::Xfdf {
            crate::marks::xfdf::read(&decoded.text, options.xfdf_page_shift, self, &mut pictures)
        } else {
            crate::marks::json::read(&decoded.text, self, &mut pictures)
        }
    }

    /// Puts `upper`'s marks on top of these. Fails, changing nothing, if a page would be over the limit.
    pub(crate) fn merge(&mut self, mut upper: Self, options: &OpenOptions) -> Result<()> {
        for (&number, entries) in &upper.pages {
            let count = self.on_page(number).len() + entries.len();
            options
                .limits
                .check(Limit::Marks, count as u64)
                .map_err(|error| error.on_page(number))?;
        }
        self.last_merged = upper.pages.keys().copied().collect();
        for (number, mut entries) in upper.pages {
            self.pages.entry(number).or_default().append(&mut entries);
        }
        for (page, count) in upper.unreadable {
            *self.unreadable.entry(page).or_default() += count;
        }
        self.described.extend(upper.described);
        self.warnings.append(&mut upper.warnings);
        self.findings.append(&mut upper.findings);
        self.inputs.append(&mut upper.inputs);
        Ok(())
    }

    /// Orders each page by P8's ordinals, leaving marks without one as they come.
    pub(crate) fn stack(&mut self) {
        for entries in self.pages.values_mut() {
            entries.sort_by_key(Entry::ordinal);
        }
    }

    /// Does the same for the pages that were last added to, where all the marks are P8's.
    pub(crate) fn stack_new_p8(&mut self) {
        for number in &self.last_merged {
            let Some(entries) = self.pages.get_mut(number) else { continue };
            if entries.iter().all(|entry| matches!(entry.mark, Loose::P8(_))) {
                entries.sort_by_key(Entry::ordinal);
            }
        }
    }

    pub(crate) fn set_restricted(&mut self, restricted: bool) {
        for entry in self.pages.values_mut().flatten() {
            entry.restricted = Some(restricted);
        }
    }

    pub(crate) fn push(&mut self, page: u32, mark: Loose, place: Location) {
        self.pages.entry(page).or_default().push(Entry {
            mark,
            place,
            page_problem: None,
            restricted: None,
        });
    }

    /// Lets `edit` change a page's entries.
    pub(crate) fn edit_page(
        &mut self,
        number: u32,
        edit: impl FnOnce(&mut Vec<Entry>) -> Result<()>,
    ) -> Result<()> {
        let edited = edit(self.pages.entry(number).or_default());
        // A page is listed only while it has marks.
        self.pages.retain(|_, entries| !entries.is_empty());
        edited
    }

    pub(crate) fn describe_page(&mut self, page: Page) {
        self.described.insert(page.number, page);
    }

    pub(crate) fn warn(&mut self, warning: Diagnostic) {
        self.findings.push(warning.clone());
        self.warnings.push(warning);
    }

    /// Says something that is no fault of the marks.
    pub(crate) fn remark(&mut self, note: Diagnostic) {
        self.warnings.push(note);
    }

    /// Counts a mark, on `page` if that is known, that could not be read.
    pub(crate) fn lose(&mut self, page: Option<u32>, why: Diagnostic) {
        self.count_unreadable(page);
        self.findings.push(why.clone().with_severity(annokit_common::Severity::Error));
        self.warnings.push(why);
    }

    pub(crate) fn count_unreadable(&mut self, page: Option<u32>) {
        *self.unreadable.entry(page).or_default() += 1;
    }

    /// Takes over a format crate's own account of a file.
    pub(crate) fn adopt(&mut self, warnings: &[Diagnostic], findings: Vec<Diagnostic>) {
        self.warnings.extend_from_slice(warnings);
        self.findings.extend(findings);
    }

    pub(crate) fn on_page(&self, number: u32) -> &[Entry] {
        self.pages.get(&number).map_or(&[], Vec::as_slice)
    }

    /// For each mark on a page, whether it is measured from the page's foot.
    pub(crate) fn counts_from_bottom(&self, number: u32) -> impl Iterator<Item = bool> {
        self.on_page(number).iter().map(|entry| matches!(entry.mark, Loose::Points(_)))
    }

    pub(crate) fn described(&self, number: u32) -> Option<&Page> {
        self.described.get(&number)
    }

    pub(crate) fn last_page(&self) -> u32 {
        let lasts = [self.pages.keys().next_back(), self.described.keys().next_back()];
        lasts
            .into_iter()
            .flatten()
            .copied()
            .chain(self.unreadable.keys().next_back().copied().flatten())
            .max()
            .unwrap_or(0)
    }

    /// How many marks there are, the unreadable ones included.
    pub(crate) fn len(&self) -> u64 {
        let readable: usize = self.pages.values().map(Vec::len).sum();
        readable as u64 + self.unreadable.values().sum::<u64>()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.pages.is_empty() && self.unreadable.is_empty()
    }

    pub(crate) fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(crate) fn findings(&self) -> &[Diagnostic] {
        &self.findings
    }

    /// The pages that have marks and no description.
    pub(crate) fn unmeasured(&self) -> Vec<u32> {
        self.pages.keys().copied().filter(|number| !self.described.contains_key(number)).collect()
    }

    /// Whether some marks are in units of length, which only a resolution turns into pixels.
    pub(crate) fn needs_resolution(&self) -> bool {
        self.pages.values().flatten().any(|entry| !matches!(entry.mark, Loose::Pixels(..)))
    }

    /// How many marks could not be read and belong to no known page.
    pub(crate) fn unplaced(&self, page_count: u32) -> u64 {
        let beyond = self.unreadable.range(Some(page_count.saturating_add(1))..);
        self.unreadable.range(..Some(1)).chain(beyond).map(|(_, count)| count).sum()
    }
}
