//! Several files that are the parts of one document.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use annokit_common::{Bitmap, Diagnostic, Error, Limit, Result};
use annokit_tiff::WriteOptions;

use super::{Damaged, Original, Source, Stated};
use crate::format::Format;
use crate::io::files;
use crate::marks::PartPages;
use crate::options::OpenOptions;

/// A document may have thousands of parts, and a process may open only so many files.
const MOST_OPEN: usize = 16;

#[derive(Debug)]
pub(super) struct Joined {
    parts: Vec<Part>,
    /// The pages of each part, in step with `parts`.
    pages: Vec<PartPages>,
    options: OpenOptions,
    /// The parts that were used last, each with its index.
    open: Mutex<VecDeque<(usize, Arc<dyn Source>)>>,
    /// The first part's.
    format: Format,
    tiff_options: WriteOptions,
    warnings: Vec<Diagnostic>,
    strays: Vec<Diagnostic>,
    unmeasured: Vec<u32>,
    most_threads: usize,
    bytes: u64,
    last_breaks_off: bool,
    has_pdf: bool,
}

#[derive(Debug)]
struct Part {
    /// As the caller spelled it.
    name: Arc<str>,
    real_path: PathBuf,
}

impl Joined {
    /// Fails if any part is missing or unreadable, since closing the gap would move every later page's marks.
    pub(super) fn open(paths: &[&Path], options: &OpenOptions) -> Result<Self> {
        let mut joined = Self {
            parts: Vec::new(),
            pages: Vec::new(),
            options: options.clone(),
            open: Mutex::default(),
            format: Format::Tiff,
            tiff_options: WriteOptions::default(),
            warnings: Vec::new(),
            strays: Vec::new(),
            unmeasured: Vec::new(),
            most_threads: MOST_OPEN,
            bytes: 0,
            last_breaks_off: false,
            has_pdf: false,
        };
        for (path, number) in paths.iter().zip(1..) {
            joined.append(path, number == paths.len()).map_err(|error| {
                let part = format!("part {number} of {}", paths.len());
                error.context(part).in_file(path.to_string_lossy())
            })?;
        }
        // Some room is left for the pages that must be coded afresh.
        joined.tiff_options.big_tiff |= joined.bytes > 2 << 30;
        Ok(joined)
    }

    fn append(&mut self, path: &Path, is_last: bool) -> Result<()> {
        let source = super::open(path, &self.options)?;
        if !source.format().has_pages() {
            return Err(Error::unsupported(format!("expected pages, found {}", source.format())));
        }
        if source.page_count() == 0 || (source.breaks_off() && !is_last) {
            let message = "pages are missing from it, which would move every later page's marks";
            return Err(Error::truncated(message));
        }
        let before = self.page_count();
        self.options
            .limits
            .check(Limit::Pages, u64::from(before) + u64::from(source.page_count()))?;

        let name = path.to_string_lossy();
        let renumbered = |found: &Diagnostic| {
            let found = found.clone().in_file(&*name);
            match found.location().page {
                Some(number) => found.on_page(before.saturating_add(number)),
                None => found,
            }
        };
        self.warnings.extend(source.warnings().iter().map(renumbered));
        self.strays.extend(source.strays().iter().map(renumbered));
        self.unmeasured.extend(source.unmeasured().iter().map(|number| before + number));
        self.most_threads = self.most_threads.min(source.most_threads());
        self.bytes += source.fingerprint();
        self.last_breaks_off = source.breaks_off();
        self.has_pdf |= source.format() == Format::Pdf;
        if self.parts.is_empty() {
            self.format = source.format();
            self.tiff_options = source.tiff_options();
        }
        self.pages.push(PartPages { before, count: source.page_count() });
        self.parts.push(Part { name: name.into(), real_path: files::real_path(path) });
        let open = self.open.get_mut().unwrap_or_else(PoisonError::into_inner);
        if open.len() < MOST_OPEN {
            open.push_back((self.parts.len() - 1, source));
        }
        Ok(())
    }

    fn part(&self, index: usize) -> Result<Arc<dyn Source>> {
        let mut open = self.open.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, source)) = open.iter().find(|(known, _)| *known == index) {
            return Ok(Arc::clone(source));
        }
        let Part { name, real_path } = &self.parts[index];
        let source =
            super::open(real_path, &self.options).map_err(|error| error.in_file(&**name))?;
        if source.page_count() != self.pages[index].count {
            return Err(
                Error::malformed("the file has changed since it was opened").in_file(&**name)
            );
        }
        if open.len() == MOST_OPEN {
            open.pop_front();
        }
        open.push_back((index, Arc::clone(&source)));
        Ok(source)
    }

    fn locate(&self, number: u32) -> Result<Original> {
        let index = self.pages.partition_point(|part| part.before + part.count < number);
        Ok(Original {
            source: self.part(index)?,
            number: number - self.pages[index].before,
            part: index as u32 + 1,
            name: Some(Arc::clone(&self.parts[index].name)),
        })
    }
}

impl Source for Joined {
    fn format(&self) -> Format {
        self.format
    }

    fn page_count(&self) -> u32 {
        self.pages.last().map_or(0, |last| last.before + last.count)
    }

    fn stated(&self, number: u32) -> Result<Stated> {
        let original = self.locate(number)?;
        original.source.stated(original.number)
    }

    fn pixels(&self, number: u32) -> Result<Damaged<Bitmap>> {
        self.locate(number)?.pixels()
    }

    fn validate(&self, findings: &mut Vec<Diagnostic>) -> Result<()> {
        self.validate_on(1, findings)
    }

    fn validate_on(&self, threads: usize, findings: &mut Vec<Diagnostic>) -> Result<()> {
        for (index, Part { name, .. }) in self.parts.iter().enumerate() {
            let mut found = Vec::new();
            let checked = self.part(index)?.validate_on(threads, &mut found);
            findings.extend(found.into_iter().map(|each| each.in_file(&**name)));
            checked.map_err(|error| error.in_file(&**name))?;
        }
        Ok(())
    }

    fn parts(&self) -> Option<&[PartPages]> {
        Some(&self.pages)
    }

    fn in_part(&self, number: u32) -> Option<Result<Original>> {
        Some(self.locate(number))
    }

    fn files(&self) -> Vec<PathBuf> {
        self.parts.iter().map(|part| part.real_path.clone()).collect()
    }

    fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn breaks_off(&self) -> bool {
        self.last_breaks_off
    }

    #[cfg(feature = "pdf")]
    fn has_pdf(&self) -> bool {
        self.has_pdf
    }

    fn unmeasured(&self) -> Vec<u32> {
        self.unmeasured.clone()
    }

    fn most_threads(&self) -> usize {
        self.most_threads
    }

    fn fingerprint(&self) -> u64 {
        self.bytes
    }

    fn strays(&self) -> Vec<Diagnostic> {
        self.strays.clone()
    }

    fn tiff_options(&self) -> WriteOptions {
        self.tiff_options.clone()
    }
}
