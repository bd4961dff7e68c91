use std::collections::VecDeque;
use std::fmt;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use annokit_common::{Diagnostic, Error, Limits, Result};

type Pages = awg3::Reader<Box<dyn Read + Send>>;

/// An AWG3 file. It has no index, so pages are read in turn, and the latest are kept for threads that lag.
pub(crate) struct FaxSource {
    origin: Origin,
    options: awg3::ParseOptions,
    pub(crate) page_count: u32,
    pub(crate) warnings: Vec<Diagnostic>,
    /// The pages that state no resolution.
    pub(crate) unmeasured: Vec<u32>,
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

impl FaxSource {
    /// More threads than this could fall behind the window, and each would start the file again.
    pub(crate) const MOST_THREADS: usize = 16;
    const WINDOW: usize = 8 * Self::MOST_THREADS;

    pub(crate) fn from_path(path: PathBuf, limits: Limits) -> Result<Self> {
        Self::new(Origin::File(path), limits)
    }

    pub(crate) fn from_bytes(bytes: Vec<u8>, limits: Limits) -> Result<Self> {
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
            source.unmeasured.extend(page?.resolution().is_none().then_some(source.page_count));
        }
        source.warnings = reader.warnings().to_vec();
        Ok(source)
    }

    /// The file from its start.
    pub(crate) fn bytes(&self) -> Result<Box<dyn Read + Send>> {
        Ok(match &self.origin {
            Origin::File(path) => Box::new(File::open(path)?),
            Origin::Memory(bytes) => Box::new(Cursor::new(Arc::clone(bytes))),
        })
    }

    /// Calls `visit` with the whole file parsed, which must fit the size limit.
    pub(crate) fn with_document<T>(
        &self,
        visit: impl FnOnce(&awg3::Document<'_>) -> T,
    ) -> Result<T> {
        let bytes = crate::files::read_stream(self.bytes()?, Vec::new(), &self.options.limits)?;
        Ok(visit(&awg3::Document::parse_with(&bytes, &self.options)?))
    }

    fn pages(&self) -> Result<Pages> {
        awg3::Reader::new(self.bytes()?, &self.options)
    }

    pub(crate) fn page(&self, number: u32) -> Result<Arc<awg3::Page<'static>>> {
        let window = &mut *self.window.lock().unwrap_or_else(PoisonError::into_inner);
        if number <= window.last - window.pages.len() as u32 {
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

impl fmt::Debug for FaxSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FaxSource").field("page_count", &self.page_count).finish_non_exhaustive()
    }
}
