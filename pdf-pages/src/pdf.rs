//! An open file, and what concerns all of it.

use std::collections::HashSet;
use std::fmt;
use std::io::Read;
use std::sync::Arc;

use annokit_common::{Diagnostic, Error, Limit, Limits, Result};
use lopdf::{Dictionary, Document, Object, ObjectId, dictionary};

use crate::dict::Dict;
use crate::file_bytes::FileBytes;
use crate::in_place::Loaded;
use crate::load::Reading;
use crate::page_tree::{self, Leaf, Slot};
use crate::store::{each_reference, reachable};
use crate::xmp::Archival;
use crate::{Frame, Page, load, signatures};

/// How a file is read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Bounds on the file's size, objects, nesting, inflation, pages and pixels.
    pub limits: Limits,
}

/// Whether a file that begins with these bytes is a PDF. Its header may follow up to a kilobyte of something else.
pub fn detect(start: &[u8]) -> bool {
    header_offset(start).is_some()
}

fn header_offset(start: &[u8]) -> Option<usize> {
    let is_header = |window: &[u8]| window.starts_with(b"%PDF-") && window[5].is_ascii_digit();
    start.windows(6).take(1024).position(is_header)
}

/// A PDF in memory. It is never changed, so threads may share it; see [`Edit`](crate::Edit).
pub struct Pdf {
    pub(crate) bytes: Arc<FileBytes>,
    /// Where `%PDF` is. The file's offsets count from there.
    pub(crate) header_offset: usize,
    /// The trailer, the cross-reference and the cipher.
    pub(crate) document: Document,
    pub(crate) objects: Loaded,
    pub(crate) catalog: ObjectId,
    pub(crate) pages: Vec<Leaf>,
    /// For each page, since nearly every question about one needs it.
    pub(crate) frames: Vec<Frame>,
    /// The blank pages that stand for unreadable ones.
    pub(crate) stand_ins: HashSet<ObjectId>,
    /// The numbers of objects that are listed but cannot be read.
    pub(crate) unread: HashSet<u32>,
    /// Whether the file's own structure is too damaged to be added to.
    pub(crate) is_repaired: bool,
    pub(crate) limits: Limits,
    warnings: Vec<Diagnostic>,
}

impl Pdf {
    /// Reads a file with the default limits. One that is encrypted opens if its password is empty.
    pub fn parse(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        Self::parse_with(bytes, &ParseOptions::default())
    }

    /// Like [`parse`](Self::parse), with options.
    pub fn parse_with(bytes: impl Into<Vec<u8>>, options: &ParseOptions) -> Result<Self> {
        let bytes = bytes.into();
        admit_length(bytes.len() as u64, &options.limits)?;
        Self::load(FileBytes::Heap(bytes), options.limits)
    }

    /// Reads a file of exactly `length` bytes, and parses it. For a large one this is quicker than reading it first.
    pub fn read_with(reader: impl Read, length: u64, options: &ParseOptions) -> Result<Self> {
        let length = admit_length(length, &options.limits)?;
        Self::load(FileBytes::read(reader, length)?, options.limits)
    }

    fn load(bytes: FileBytes, limits: Limits) -> Result<Self> {
        let bytes = Arc::new(bytes);
        let header_offset = header_offset(&bytes)
            .ok_or_else(|| Error::malformed("expected %PDF- in the first kilobyte"))?;
        let Reading { document, objects, unread } = load::load(&bytes, header_offset, &limits)?;
        let is_cut = !load::has_ending(&bytes);
        let catalog = Dict::loose(&objects, &document.trailer).dict("Root");
        let tree = catalog.and_then(|catalog| Some((catalog.id?, catalog.dict("Pages")?)));
        let Some((catalog, root)) = tree else {
            return Err(if is_cut {
                Error::truncated("the PDF breaks off before its page tree")
            } else {
                Error::malformed("expected a catalog with a page tree")
            });
        };
        let slots = page_tree::read(catalog, root, &limits)?;
        if slots.is_empty() {
            return Err(Error::malformed("expected at least one page"));
        }
        let mut pdf = Self {
            bytes,
            header_offset,
            is_repaired: document.xref_recovery.is_some() || is_cut,
            document,
            objects,
            catalog,
            pages: Vec::new(),
            frames: Vec::new(),
            stand_ins: HashSet::new(),
            unread,
            limits,
            warnings: Vec::new(),
        };
        pdf.note_damage(is_cut);
        slots.into_iter().for_each(|slot| pdf.add_page(slot));
        pdf.frames = pdf.pages.iter().map(|leaf| Frame::of(&pdf.objects, leaf)).collect();
        Ok(pdf)
    }

    fn note_damage(&mut self, is_cut: bool) {
        if is_cut {
            let message = "the file breaks off, so its latest pages or annotations may be missing";
            self.warnings.push(Diagnostic::warning("pdf-cut", message));
        } else if self.is_repaired {
            let message = "the cross-reference is broken, so the objects were found by searching";
            self.warnings.push(Diagnostic::warning("pdf-xref-rebuilt", message));
        }
        if self.unread.is_empty() && !self.is_repaired {
            return;
        }
        // Only what is still referred to matters. After a repair, that includes what no table lists any more.
        let objects = &self.objects;
        let mut missed = HashSet::new();
        for id in reachable(objects, &self.document.trailer) {
            each_reference(&objects.map[&id], &mut |target| {
                let is_lost = self.is_repaired || self.unread.contains(&target.0);
                if is_lost && !objects.map.contains_key(&target) {
                    missed.insert(target.0);
                }
            });
        }
        if let Some(first) = missed.iter().min() {
            let message = match missed.len() {
                1 => format!("object {first} cannot be read"),
                count => format!("{count} objects cannot be read, from object {first} on"),
            };
            self.warnings.push(Diagnostic::warning("pdf-object-unreadable", message));
        }
        self.unread = missed;
    }

    fn add_page(&mut self, slot: Slot) {
        let number = self.pages.len() as u32 + 1;
        let leaf = match slot {
            Slot::Page(leaf) => return self.pages.push(leaf),
            // A page of its own, so that a mark put on one does not show on the other.
            Slot::Repeat(Leaf { id, inherited }) => {
                let copy = self.objects.map[&id].clone();
                let message =
                    "the page tree lists this page a second time, so it is read as a copy";
                self.warnings
                    .push(Diagnostic::warning("pdf-page-repeated", message).on_page(number));
                Leaf { id: self.add_object(copy), inherited }
            }
            Slot::Lost(inherited) => {
                let id = self.add_object(dictionary! { "Type" => "Page" });
                let message = "the page cannot be read, so a blank one stands in";
                self.warnings
                    .push(Diagnostic::warning("pdf-page-missing", message).on_page(number));
                self.stand_ins.insert(id);
                Leaf { id, inherited }
            }
        };
        self.is_repaired = true;
        self.pages.push(leaf);
    }

    fn add_object(&mut self, object: impl Into<Object>) -> ObjectId {
        let id = self.document.new_object_id();
        self.objects.map.insert(id, object.into());
        id
    }

    /// The damage that reading got past.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The whole file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The version in the header, such as `1.7`.
    pub fn version(&self) -> &str {
        &self.document.version
    }

    /// How many pages there are: at least one.
    pub fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// A page, counted from 0.
    pub fn page(&self, index: usize) -> Result<Page<'_>> {
        if index >= self.pages.len() {
            return Err(no_such_page(index, self.pages.len()));
        }
        Ok(Page { pdf: self, index })
    }

    /// The pages in order.
    pub fn pages(&self) -> impl ExactSizeIterator<Item = Page<'_>> {
        (0..self.pages.len()).map(|index| Page { pdf: self, index })
    }

    /// The catalog, from which all of the document is reached.
    pub fn catalog(&self) -> Dict<'_> {
        self.dict(self.catalog)
    }

    /// The information dictionary: title, author and so on.
    pub fn info(&self) -> Option<Dict<'_>> {
        Dict::loose(&self.objects, &self.document.trailer).dict("Info")
    }

    /// The document's XMP packet.
    pub fn xmp(&self) -> Result<Option<Vec<u8>>> {
        self.catalog().dict("Metadata").map(|stream| stream.data(&self.limits)).transpose()
    }

    /// The part and level of PDF/A that the file claims. Whether it conforms is not checked.
    pub fn archival(&self) -> Option<Archival> {
        Archival::claimed_in(&String::from_utf8_lossy(&self.xmp().ok()??))
    }

    /// Whether the file is encrypted, with an empty password.
    pub fn is_encrypted(&self) -> bool {
        self.document.encryption_state.is_some()
    }

    /// How many digital signatures there are. Whether they hold is not checked.
    pub fn signature_count(&self) -> usize {
        signatures::of(self.catalog()).count
    }

    /// Every stream of the latest revision, whether or not anything refers to it.
    pub fn streams(&self) -> impl Iterator<Item = Dict<'_>> {
        let objects = self.objects.map.iter();
        objects.filter(|(_, object)| object.as_stream().is_ok()).map(|(&id, _)| self.dict(id))
    }

    /// The file as it was before each incremental update, latest first. Each can be [parsed](Self::parse).
    pub fn earlier_revisions(&self) -> impl Iterator<Item = &[u8]> {
        const END: &[u8] = b"%%EOF";
        // The first end in a linearised file closes only the first page's table.
        let first_section = usize::from(self.document.linearization.is_some());
        let ends = self.bytes.windows(END.len()).enumerate().filter(|(_, window)| *window == END);
        let ends: Vec<usize> = ends.map(|(at, _)| at + END.len()).skip(first_section).collect();
        let has_updates = self.document.revision_count() != 1;
        ends.into_iter().rev().skip(1).filter(move |_| has_updates).map(|end| &self.bytes[..end])
    }

    /// The dictionary with this id, or an empty one.
    pub(crate) fn dict(&self, id: ObjectId) -> Dict<'_> {
        static EMPTY: std::sync::LazyLock<Dictionary> = std::sync::LazyLock::new(Dictionary::new);
        let objects = &self.objects;
        Dict::at(objects, id).unwrap_or_else(|| Dict::loose(objects, &EMPTY))
    }

    /// A stream's plain bytes. It may inflate as far as the whole file may.
    pub(crate) fn inflate(&self, stream: Dict<'_>) -> Result<Vec<u8>> {
        let file_len = self.bytes.len() as u64;
        let most = self.limits.get(Limit::Size).min(self.limits.expansion_budget(file_len));
        stream
            .data_within(most)?
            .ok_or_else(|| crate::dict::passed(&self.limits, file_len, most + 1))
    }
}

fn admit_length(length: u64, limits: &Limits) -> Result<usize> {
    limits.check(Limit::Size, length)?;
    let too_long = |_| Error::unsupported("a PDF of 4 GB or more cannot be read");
    Ok(u32::try_from(length).map_err(too_long)? as usize)
}

pub(crate) fn no_such_page(index: usize, count: usize) -> Error {
    Error::invalid_argument(format!("there is no page {}; the pages are 1 to {count}", index + 1))
}

impl fmt::Debug for Pdf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pdf").field("pages", &self.pages.len()).finish_non_exhaustive()
    }
}
