//! At Work Fax files.

use std::collections::VecDeque;
use std::fmt;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use annokit_common::{Bitmap, Diagnostic, Error, Limits, Result};
#[cfg(feature = "render")]
use annokit_render::PageImage;
use annokit_tiff::NewPage;

use super::{AddTiffPage, Damaged, Slot, Source, Stated};
use crate::format::Format;
use crate::io::files;
use crate::ledger::is_fatal;

type Pages = awg3::Reader<Box<dyn Read + Send>>;

/// An AWG3 file. It has no index, so pages are read in turn, and the latest are kept for threads that lag.
pub(super) struct FaxFile {
    origin: Origin,
    options: awg3::ParseOptions,
    page_count: u32,
    warnings: Vec<Diagnostic>,
    /// The pages that state no resolution.
    unmeasured: Vec<u32>,
    window: Mutex<Window>,
}

enum Origin {
    File(PathBuf),
    Memory(Arc<[u8]>),
}

#[derive(Default)]
struct Window {
    reader: Option<Pages>,
    /// The number of the page read last, which is first in `pages`.
    last: u32,
    pages: VecDeque<Arc<awg3::Page<'static>>>,
}

impl FaxFile {
    /// More threads than this could fall behind the window, and each would start the file again.
    const MOST_THREADS: usize = 16;
    const WINDOW: usize = 8 * Self::MOST_THREADS;

    pub(super) fn from_path(path: PathBuf, limits: Limits) -> Result<Self> {
        Self::new(Origin::File(path), limits)
    }

    pub(super) fn from_bytes(bytes: Vec<u8>, limits: Limits) -> Result<Self> {
        Self::new(Origin::Memory(bytes.into()), limits)
    }

    fn new(origin: Origin, limits: Limits) -> Result<Self> {
        let mut options = awg3::ParseOptions::default();
        options.limits = limits;
        let mut source = Self {
            origin,
            options,
            page_count: 0,
            warnings: Vec::new(),
            unmeasured: Vec::new(),
            window: Mutex::default(),
        };
        let mut reader = source.pages()?;
        for page in reader.by_ref() {
            source.page_count += 1;
            if page?.resolution().is_none() {
                source.unmeasured.push(source.page_count);
            }
        }
        source.warnings = reader.warnings().to_vec();
        Ok(source)
    }

    /// The file from its start.
    fn bytes(&self) -> Result<Box<dyn Read + Send>> {
        Ok(match &self.origin {
            Origin::File(path) => Box::new(File::open(path)?),
            Origin::Memory(bytes) => Box::new(Cursor::new(Arc::clone(bytes))),
        })
    }

    /// Calls `visit` with the whole file parsed, which must fit the size limit.
    fn with_document<T>(&self, visit: impl FnOnce(&awg3::Document<'_>) -> T) -> Result<T> {
        let bytes = files::read_stream(self.bytes()?, Vec::new(), &self.options.limits)?;
        Ok(visit(&awg3::Document::parse_with(&bytes, &self.options)?))
    }

    fn pages(&self) -> Result<Pages> {
        awg3::Reader::new(self.bytes()?, &self.options)
    }

    fn page(&self, number: u32) -> Result<Arc<awg3::Page<'static>>> {
        let window = &mut *self.window.lock().unwrap_or_else(PoisonError::into_inner);
        let has_passed = number <= window.last - window.pages.len() as u32;
        if has_passed {
            *window = Window::default();
        }
        let reader = match &mut window.reader {
            Some(reader) => reader,
            none => none.insert(self.pages()?),
        };
        while window.last < number {
            let page = reader
                .next()
                .ok_or_else(|| Error::truncated("the file has shrunk since it was opened"))??;
            window.pages.truncate(Self::WINDOW - 1);
            window.pages.push_front(Arc::new(page));
            window.last += 1;
        }
        Ok(Arc::clone(&window.pages[(window.last - number) as usize]))
    }
}

impl Source for FaxFile {
    fn format(&self) -> Format {
        Format::Awg3
    }

    fn page_count(&self) -> u32 {
        self.page_count
    }

    fn stated(&self, number: u32) -> Result<Stated> {
        let page = self.page(number)?;
        // A page that cannot be scanned is reported when its pixels are wanted.
        let height = match page.height(&self.options.limits) {
            Err(error) if is_fatal(&error) => return Err(error),
            height => height.ok(),
        };
        Ok(Stated { size: page.width().zip(height), resolution: page.resolution() })
    }

    fn pixels(&self, number: u32) -> Result<Damaged<Bitmap>> {
        let page = self.page(number)?;
        let (bitmap, rows) = page.decode(&self.options.limits)?;
        Ok((bitmap, damage(&page, &rows)?))
    }

    fn validate(&self, findings: &mut Vec<Diagnostic>) -> Result<()> {
        let mut options = awg3::ValidateOptions::default();
        options.limits = self.options.limits;
        self.with_document(|document| findings.extend(document.validate_with(&options)))
    }

    fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn breaks_off(&self) -> bool {
        self.warnings.iter().any(|damage| damage.code() == "awg3-page-cut")
    }

    fn unmeasured(&self) -> Vec<u32> {
        self.unmeasured.clone()
    }

    fn describe_image(&self, number: u32) -> Option<String> {
        let scheme = self.page(number).ok()?.format().ok()?.scheme;
        Some(format!("bilevel, {}", format!("{scheme:?}").to_uppercase()))
    }

    fn most_threads(&self) -> usize {
        Self::MOST_THREADS
    }

    fn verbatim(&self) -> Result<Option<Box<dyn Read + '_>>> {
        Ok(Some(self.bytes()?))
    }

    #[cfg(feature = "render")]
    fn for_pdf(
        &self,
        number: u32,
        _: &crate::options::ConvertOptions,
    ) -> Result<Option<Damaged<PageImage<'static>>>> {
        let page = self.page(number)?;
        let (data, rows) = page.to_mmr(&self.options.limits)?;
        Ok(Some((PageImage::from_mmr(data, false), damage(&page, &rows)?)))
    }

    fn for_awg3(&self, number: u32) -> Result<Option<awg3::Page<'static>>> {
        Ok(Some(Arc::unwrap_or_clone(self.page(number)?)))
    }

    fn copy_to_tiff(
        &self,
        number: u32,
        slot: Slot,
        add: AddTiffPage<'_>,
    ) -> Result<Vec<Diagnostic>> {
        let stored = self.page(number)?;
        let data = stored.coded_data();
        let page = NewPage::from_fax(&data, stored.format()?, None);
        add(page.resolution(slot.resolution).page_index(slot.index, slot.total))
    }

    #[cfg(feature = "native")]
    fn write_native(&self, out: &mut dyn std::io::Write) -> Result<Vec<Diagnostic>> {
        use super::native;
        native::begin(out, self.format())?;
        self.with_document(|document| native::member(out, "awg3", document))??;
        native::end(out, self.warnings.clone())
    }
}

/// What is wrong with a page's rows. Fails if they are only what random bits would give.
fn damage(page: &awg3::Page<'_>, rows: &awg3::FaxReport) -> Result<Vec<Diagnostic>> {
    if !rows.is_clean() && rows.is_noise(page.coded_data().len()) {
        return Err(Error::malformed("the fax data cannot be decoded: it holds no valid rows"));
    }
    Ok(rows.warnings())
}

impl fmt::Debug for FaxFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FaxFile").field("page_count", &self.page_count).finish_non_exhaustive()
    }
}
