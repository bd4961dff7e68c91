//! Marks that come apart from their pages. They keep their own units until a page gives them its resolution.

use std::collections::BTreeMap;
use std::path::PathBuf;

use annokit_common::{Diagnostic, Error, Limit, Location, Resolution, Result, decode_text};
use annokit_model::{Kind, Mark, Page};

use crate::format::Format;
use crate::marks::geometry::transform;
use crate::marks::layer::Layer;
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
    pub(crate) resolution: Resolution,
    pub(crate) size: Option<(u32, u32)>,
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) mark: Loose,
    pub(crate) place: Location,
}

#[derive(Debug, Default)]
pub(crate) struct MarkSet {
    pages: BTreeMap<u32, Vec<Entry>>,
    /// The sizes that the source gives its pages.
    described: BTreeMap<u32, Page>,
    /// How many marks could not be read, by page. Those under `None` may be on any.
    unreadable: BTreeMap<Option<u32>, u64>,
    warnings: Vec<Diagnostic>,
    /// What `check` says, the damage included.
    findings: Vec<Diagnostic>,
    /// The real paths of the files and folders that were read, which no output may replace.
    pub(crate) inputs: Vec<PathBuf>,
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
        let read = match Format::detect(bytes)? {
            Format::P8 => {
                return crate::marks::p8::parse(bytes, options)
                    .map(|document| crate::marks::p8::load(&document, self));
            }
            Format::Xfdf => crate::marks::xfdf::read,
            Format::Json => crate::marks::json::read,
            other => {
                return Err(Error::unsupported(format!(
                    "expected marks as P8 XML, XFDF or JSON, found {other}"
                )));
            }
        };
        let decoded = decode_text(bytes, options.code_page);
        decoded.warning.into_iter().for_each(|warning| self.warn(warning));
        read(&decoded.text, self, &mut PictureBudget::new(options.limits))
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
        let ordinal = |entry: &Entry| {
            if let Loose::P8(annotation) = &entry.mark { annotation.ordinal } else { None }
        };
        self.pages
            .values_mut()
            .for_each(|entries| entries.sort_by_key(|entry| ordinal(entry).unwrap_or(0)));
    }

    pub(crate) fn push(&mut self, page: u32, mark: Loose, place: Location) {
        self.pages.entry(page).or_default().push(Entry { mark, place });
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

    /// A warning for each mark whose page a document of `page_count` pages lacks.
    pub(crate) fn strays(&self, page_count: u32) -> impl Iterator<Item = Diagnostic> {
        let missing =
            self.pages.iter().filter(move |&(&number, _)| number == 0 || number > page_count);
        missing.flat_map(move |(&number, entries)| {
            entries.iter().map(move |entry| stray(number, page_count).at(entry.place.clone()))
        })
    }

    /// Whether a mark that may be a redaction names a page that a document of `page_count` pages lacks.
    /// With `redact`, an opaque shape counts as one.
    pub(crate) fn may_have_stray_redaction(
        &self,
        page_count: u32,
        redact: bool,
        options: &OpenOptions,
    ) -> bool {
        let named = self.pages.keys().chain(self.unreadable.keys().flatten());
        let mut missing = named.filter(|number| !(1..=page_count).contains(number));
        missing.any(|&number| self.may_have_redaction_on(number, redact, options))
    }

    fn may_have_redaction_on(&self, number: u32, redact: bool, options: &OpenOptions) -> bool {
        let is_redaction = |entry: &Entry| match &entry.mark {
            Loose::Pixels(mark, _) | Loose::Points(mark) => mark.kind == Kind::Redaction,
            Loose::P8(annotation) => annotation.may_be_redaction(),
        };
        if self.unreadable.contains_key(&Some(number))
            || self.on_page(number).iter().any(is_redaction)
        {
            return true;
        }
        if !redact {
            return false;
        }
        // Whether a shape is opaque does not depend on the page, so any page will do.
        let page = Page::new(number, 1, 1, Resolution::ASSUMED);
        let mut layer = Layer::default();
        let is_readable = self.place(&page, options, &mut layer).is_ok() && !layer.incomplete;
        !is_readable || layer.marks.iter().any(Mark::is_opaque_shape)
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

    /// Puts this set's marks for `page` into `layer`, in its pixels.
    pub(crate) fn place(
        &self,
        page: &Page,
        options: &OpenOptions,
        layer: &mut Layer,
    ) -> Result<()> {
        let unreadable = self.unreadable.get(&Some(page.number)).copied().unwrap_or(0);
        layer.unreadable += unreadable;
        layer.incomplete |= unreadable > 0 || self.unreadable.contains_key(&None);
        let dpi = page.resolution;
        let mut rescaled = None;
        let mut pictures = PictureBudget::new(options.limits);
        for Entry { mark, place } in self.on_page(page.number) {
            match mark {
                Loose::Pixels(mark, made_for) => {
                    let mut mark = mark.clone();
                    // The same pixels under another resolution are the same page, with its resolution corrected.
                    let made_for = made_for
                        .filter(|made_for| made_for.size != Some((page.width, page.height)))
                        .map(|made_for| made_for.resolution);
                    let scale = made_for.map_or((1.0, 1.0), |made_for| {
                        (dpi.x() / made_for.x(), dpi.y() / made_for.y())
                    });
                    if (scale.0 - 1.0).abs().max((scale.1 - 1.0).abs()) > 1e-6 {
                        transform(&mut mark, scale.0, scale.1, 0.0);
                        rescaled = rescaled.or(made_for.map(|made_for| (made_for, place)));
                    }
                    layer.push(mark);
                }
                Loose::Points(mark) => {
                    let mut mark = mark.clone();
                    transform(&mut mark, dpi.x() / 72.0, -dpi.y() / 72.0, page.height.into());
                    layer.push(mark);
                }
                Loose::P8(annotation) if layer.keeps_p8 => layer.keep_p8(annotation.clone()),
                Loose::P8(annotation) => {
                    crate::marks::p8::read(annotation, place, dpi, &mut pictures, layer)?
                }
            }
        }
        layer.damage.extend(rescaled.map(|(from, place)| {
            let message = format!(
                "marks made for {} by {} dpi were scaled to the page's {} by {}",
                from.x(),
                from.y(),
                dpi.x(),
                dpi.y()
            );
            Diagnostic::warning("marks-rescaled", message).at(place.clone())
        }));
        Ok(())
    }
}

/// The warning for a mark on page `number` of a shorter document.
pub(crate) fn stray(number: u32, page_count: u32) -> Diagnostic {
    Diagnostic::warning(
        "mark-page-missing",
        format!("a mark is for page {number}, but the pages are 1 to {page_count}"),
    )
}
