//! Opening a file and walking its chain of directories.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};

use annokit_common::{Diagnostic, Error, ErrorKind, Limit, Limits, Result};

use crate::directory::Directory;
use crate::forecast::Forecast;
use crate::format::Format;
use crate::images::{Contents, Image};
use crate::source::{Source, Span, span_len};
use crate::{Editor, OtherImage, Page};

/// Whether a file that begins with these bytes is a TIFF or a BigTIFF. Four are enough.
///
/// Microsoft Document Imaging (`.mdi`) is a TIFF with another signature. It counts here, and opening refuses it by name.
pub fn detect(start: &[u8]) -> bool {
    Format::detect(start).is_some() || start.starts_with(DOCUMENT_IMAGING)
}

const DOCUMENT_IMAGING: &[u8] = b"EP*\0";

/// Choices for opening a [`Tiff`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Bounds on opening the file and on everything later read from it.
    pub limits: Limits,
}

/// An open TIFF or BigTIFF, in memory or on disk.
///
/// Opening reads only the directories and keeps only their offsets. All reading goes through `&self`, so threads
/// may work on different pages at once.
pub struct Tiff<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) format: Format,
    pub(crate) limits: Limits,
    /// The offset of every directory, thumbnails too, in the chain's order.
    pub(crate) chain: Vec<u64>,
    /// The same offsets in ascending order.
    sorted_chain: Vec<u64>,
    pub(crate) contents: Contents,
    /// Whether the last directory points to one that could not be read.
    pub(crate) chain_is_cut: bool,
    /// Worked out only if a length is missing or wrong, or something is to be passed on unread.
    pub(crate) landmarks: OnceLock<Result<crate::regions::Landmarks>>,
    warnings: Vec<Diagnostic>,
    ledger: Mutex<Ledger>,
    pub(crate) forecast: Forecast,
}

/// The work that the file has asked for so far. Asking again for the same thing is the caller's doing, and is free.
#[derive(Default)]
struct Ledger {
    paid: HashSet<u64>,
    total: u64,
}

impl Tiff<'static> {
    /// Opens a file, which must not change while it is open.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &ParseOptions::default())
    }

    /// [`open`](Self::open) with options.
    pub fn open_with(path: impl AsRef<Path>, options: &ParseOptions) -> Result<Self> {
        Self::from_file(File::open(path)?, options)
    }

    /// Reads a regular file that is already open, from its start whatever its position.
    pub fn from_file(file: File, options: &ParseOptions) -> Result<Self> {
        Self::new(Source::from_file(file)?, options)
    }

    /// Takes over any reader, and reads from its start whatever its position. Threads take turns at it.
    pub fn from_reader(
        mut reader: impl Read + Seek + Send + 'static,
        options: &ParseOptions,
    ) -> Result<Self> {
        let len = reader.seek(SeekFrom::End(0))?;
        Self::new(Source::Other { bytes: Box::new(Mutex::new(reader)), len }, options)
    }

    /// Takes over a file in memory.
    pub fn from_vec(bytes: Vec<u8>, options: &ParseOptions) -> Result<Self> {
        Self::new(Source::Memory(bytes.into()), options)
    }
}

impl<'a> Tiff<'a> {
    /// Borrows a file in memory.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, &ParseOptions::default())
    }

    /// [`parse`](Self::parse) with options.
    pub fn parse_with(bytes: &'a [u8], options: &ParseOptions) -> Result<Self> {
        Self::new(Source::Memory(Cow::Borrowed(bytes)), options)
    }

    pub(crate) fn new(source: Source<'a>, options: &ParseOptions) -> Result<Self> {
        let header = source.read(0..16)?;
        if header.starts_with(DOCUMENT_IMAGING) {
            let message = "Microsoft Document Imaging (MDI) is not supported; save the file as TIFF in that program";
            return Err(Error::unsupported(message));
        }
        let format = Format::detect(&header).ok_or_else(|| {
            Error::malformed("expected a TIFF, which begins with II*, MM*, II+ or MM+").at_offset(0)
        })?;
        let first = header.get(format.offset_size()..format.header_size()).ok_or_else(|| {
            Error::truncated("the file ends within its header").at_offset(source.len())
        })?;
        let first = format.get(first);
        let mut tiff = Self {
            source,
            format,
            limits: options.limits,
            chain: Vec::new(),
            sorted_chain: Vec::new(),
            contents: Contents::default(),
            chain_is_cut: false,
            landmarks: OnceLock::new(),
            warnings: Vec::new(),
            ledger: Mutex::default(),
            forecast: Forecast::default(),
        };
        tiff.walk_chain(first)?;
        tiff.sorted_chain = tiff.chain.clone();
        tiff.sorted_chain.sort_unstable();
        Ok(tiff)
    }

    fn walk_chain(&mut self, mut offset: u64) -> Result<()> {
        let mut seen = HashSet::new();
        let mut images = Vec::new();
        let mut full_images = 0u32;
        let mut directory_bytes = 0;
        loop {
            if !seen.insert(offset) {
                let message = "the chain of pages loops back to a directory that it has passed";
                return Err(Error::malformed(message).at_offset(offset));
            }
            let directory = match Directory::read(self, offset) {
                Ok(directory) => directory,
                Err(error) if images.is_empty() || error.kind() == ErrorKind::Io => {
                    return Err(error);
                }
                Err(error) => {
                    self.note_cut(error.on_page(full_images.saturating_add(1)));
                    break;
                }
            };
            // Some writers leave out the last pointer, so each may overlap what follows by that much.
            directory_bytes += span_len(&directory.span()) - self.format.offset_size() as u64;
            if directory_bytes > self.source.len() {
                return Err(Error::malformed("the pages' directories overlap").at_offset(offset));
            }
            let image = Image::of(&directory);
            let next = directory.next;
            full_images = full_images.saturating_add(image.is_full().into());
            // A page may bring a thumbnail and a mask.
            let pages = u64::from(full_images).max(images.len() as u64 / 3);
            self.limits.check(Limit::Pages, pages)?;
            images.push(image);
            self.chain.push(offset);
            match next {
                Some(0) => break,
                Some(next) => offset = next,
                None => {
                    let message = "the file ends before the offset of the next directory";
                    self.note_cut(Error::truncated(message).at_offset(self.source.len()));
                    break;
                }
            }
        }
        self.contents = Contents::of(self, &images)?;
        self.limits.check(Limit::Pages, self.contents.pages.len() as u64)
    }

    fn note_cut(&mut self, error: Error) {
        self.chain_is_cut = true;
        self.warnings
            .push(error.context("any further pages are lost").into_warning("tiff-chain-cut"));
    }

    /// Copies borrowed bytes, so that the value can outlive them.
    pub fn into_owned(self) -> Tiff<'static> {
        Tiff {
            source: self.source.into_owned(),
            format: self.format,
            limits: self.limits,
            chain: self.chain,
            sorted_chain: self.sorted_chain,
            contents: self.contents,
            chain_is_cut: self.chain_is_cut,
            landmarks: self.landmarks,
            warnings: self.warnings,
            ledger: self.ledger,
            forecast: self.forecast,
        }
    }

    /// How many pages there are: at least one. Thumbnails and masks are not pages.
    pub fn page_count(&self) -> usize {
        self.contents.pages.len()
    }

    /// How many thumbnails and masks lie between the pages.
    pub fn thumbnail_count(&self) -> usize {
        self.chain.len() - self.contents.pages.len()
    }

    /// Every image that is not a page, in the file's order: thumbnails, masks, and whatever hangs below a page.
    pub fn other_images(&self) -> &[OtherImage] {
        &self.contents.others
    }

    /// A warning if the pages' own numbers contradict their order in the file, which is the one that counts here.
    pub fn page_order_warning(&self) -> Option<Diagnostic> {
        self.contents.order_warning.clone()
    }

    /// Reads the directory of the page at `index`, counted from 0. Its image need not be decodable.
    pub fn page(&self, index: usize) -> Result<Page<'_>> {
        let offset = self.chain[self.chain_index(index)?];
        let number = index as u32 + 1;
        let directory = Directory::read(self, offset).map_err(|error| error.on_page(number))?;
        Ok(Page { directory, number })
    }

    /// Each page in turn.
    pub fn pages(&self) -> impl ExactSizeIterator<Item = Result<Page<'_>>> {
        (0..self.page_count()).map(|index| self.page(index))
    }

    /// Damage that opening got past.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The file's length in bytes.
    pub fn file_len(&self) -> u64 {
        self.source.len()
    }

    /// Whether offsets have 64 bits.
    pub fn is_big_tiff(&self) -> bool {
        self.format.big_tiff
    }

    /// Whether the file begins with `MM`.
    pub fn is_big_endian(&self) -> bool {
        self.format.big_endian
    }

    /// Starts a copy of the file with private tags changed.
    pub fn edit(&self) -> Editor<'_> {
        Editor::new(self)
    }

    pub(crate) fn chain_index(&self, page_index: usize) -> Result<usize> {
        self.contents.pages.get(page_index).map(|&index| index as usize).ok_or_else(|| {
            let number = page_index.saturating_add(1);
            let count = self.page_count();
            Error::invalid_argument(format!("there is no page {number}; the last is page {count}"))
        })
    }

    /// Whether `span` runs past the end of the file or over the start of a directory, so that its length is wrong.
    pub(crate) fn is_overstated(&self, span: &Span) -> bool {
        let next = self
            .sorted_chain
            .get(self.sorted_chain.partition_point(|&offset| offset <= span.start));
        span.end > next.copied().unwrap_or(self.file_len())
    }

    /// Counts `bytes` of work for one tag of one page against [`Limit::Expansion`], which is what stops a small
    /// file from giving the same large strip or tag to thousands of pages.
    pub(crate) fn charge(&self, page: u32, tag: u16, bytes: u64) -> Result<()> {
        // So little is justified by the entry that asks for it.
        if bytes <= 64 {
            return Ok(());
        }
        let mut ledger = self.ledger.lock().unwrap_or_else(PoisonError::into_inner);
        let key = u64::from(page) << 16 | u64::from(tag);
        if !ledger.paid.contains(&key) {
            let total = ledger.total.saturating_add(bytes);
            self.check_work(total)?;
            ledger.total = total;
            ledger.paid.insert(key);
        }
        Ok(())
    }

    /// The work counted so far.
    pub(crate) fn charged(&self) -> u64 {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner).total
    }

    pub(crate) fn check_work(&self, total: u64) -> Result<()> {
        let checked = self.limits.check_expansion(self.source.len(), total);
        checked.map_err(|error| {
            error.context("the pages ask for many times the data that the file holds")
        })
    }
}

impl fmt::Debug for Tiff<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Tiff({} pages in {} bytes)", self.page_count(), self.file_len())
    }
}
