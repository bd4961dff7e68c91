//! A document: its source, and the marks that were added to it.

mod adding;
mod describe;
mod doubt;
mod edit;
mod gather;
mod own_file;
mod scene;
mod survey;
mod uncovering;

use std::io::{Read, Seek};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use annokit_common::{Bitmap, Diagnostic, Error, Limit, Resolution, Result};
use annokit_model::{Page, Property};
use annokit_tiff::{NewPage, Writer};

pub(crate) use self::doubt::why_it_hides_nothing;
pub(crate) use self::gather::Gathered;
use crate::format::Format;
use crate::io::Resources;
use crate::marks::labels::Labels;
use crate::marks::pictures::RecentPictures;
use crate::marks::set::MarkSet;
use crate::options::OpenOptions;
use crate::source::{self, Original, Source};

/// An open file of any format that annokit reads, with any marks that were added to it.
///
/// Pages are read when they are asked for, through `&self`, so threads may share a document. Only
/// [`save`](Self::save) changes the file.
#[derive(Debug)]
pub struct Document {
    pub(crate) source: Arc<dyn Source>,
    pub(crate) options: OpenOptions,
    pub(crate) added: MarkSet,
    /// The properties that the caller set.
    pub(crate) given: Vec<Property>,
    /// What was added, if the document is a scene.
    pub(crate) labels: Labels,
    resources: Resources,
    pictures: RecentPictures,
    /// Where it was opened from, as the caller spelled it, if not from memory.
    path: Option<PathBuf>,
    /// The same place, whatever the working directory has become.
    real_path: Option<PathBuf>,
    /// What the file was like then.
    stamp: Option<own_file::Stamp>,
}

// The compiler cannot see these through `dyn Source`, and callers rely on them. A source is only ever read, and
// what it caches is behind a lock.
impl UnwindSafe for Document {}
impl RefUnwindSafe for Document {}

impl Document {
    /// Opens a file, recognised by its content, or a folder of mark files.
    pub fn open(path: impl AsRef<Path>, options: &OpenOptions) -> Result<Self> {
        let path = path.as_ref();
        let opened = source::open(path, options).and_then(|source| Self::new(source, options));
        let mut document = opened.map_err(|error| error.in_file(path.to_string_lossy()))?;
        document.set_file(path);
        Ok(document)
    }

    /// Opens several files as the parts of one document, in this order. They may be of mixed formats and resolutions.
    ///
    /// Each keeps its own marks. In P8 marks that are added, `F_PAGENUMBER` is the part and
    /// `F_MULTIPAGETIFFPAGENUMBER` the page within it. Fails if a part is missing, unreadable or cut short, since that
    /// would move every later page's marks.
    pub fn open_parts(
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
        options: &OpenOptions,
    ) -> Result<Self> {
        let paths: Vec<_> = paths.into_iter().collect();
        let paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
        match paths[..] {
            [] => Err(Error::invalid_argument("expected at least one part")),
            [only] => Self::open(only, options),
            [first, ..] => {
                let mut document = Self::new(source::open_parts(&paths, options)?, options)?;
                document.path = Some(first.into());
                Ok(document)
            }
        }
    }

    /// Takes over a file in memory.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>, options: &OpenOptions) -> Result<Self> {
        Self::new(source::from_bytes(bytes.into(), options)?, options)
    }

    /// Takes over any reader, and reads from its start whatever its position.
    ///
    /// A TIFF is read as its pages are asked for. Any other file is read at once, and must be within the size limit.
    pub fn from_reader(
        reader: impl Read + Seek + Send + 'static,
        options: &OpenOptions,
    ) -> Result<Self> {
        Self::new(source::from_reader(reader, options)?, options)
    }

    /// A TIFF of one page with these pixels, for a program that reads its images itself.
    ///
    /// With [`set_wang_tag`](Self::set_wang_tag), a tag from another library can be drawn and converted. If only the
    /// marks are wanted, a new bilevel [`Bitmap`] of the page's size will do.
    pub fn from_pixels(
        pixels: &Bitmap,
        resolution: Resolution,
        options: &OpenOptions,
    ) -> Result<Self> {
        let mut writer = Writer::new(Vec::new());
        writer.add_page(&NewPage::from_bitmap(pixels).resolution(resolution))?;
        Self::from_bytes(writer.finish()?, options)
    }

    fn new(source: Arc<dyn Source>, options: &OpenOptions) -> Result<Self> {
        options.limits.check(Limit::Pages, source.page_count().into())?;
        Ok(Self {
            source,
            options: options.clone(),
            added: MarkSet::default(),
            given: Vec::new(),
            labels: Labels::default(),
            resources: Resources::default(),
            pictures: RecentPictures::default(),
            path: None,
            real_path: None,
            stamp: None,
        })
    }

    /// What the file is. A folder of marks counts as P8, and a document of several parts as its first.
    pub fn format(&self) -> Format {
        self.source.format()
    }

    /// How many pages there are. A file of marks has as many as they name, and a scene has none.
    pub fn page_count(&self) -> u32 {
        self.source.page_count()
    }

    /// A page's size and marks, its own and then those added. No pixels are read. Pages count from 1.
    ///
    /// The warnings tell of damage. If a mark could not be read, one of them has the code `marks-incomplete`.
    pub fn page(&self, number: u32) -> Result<(Page, Vec<Diagnostic>)> {
        self.require_page(number).map_err(|error| self.named(error))?;
        let read = || {
            let mut gathered = self.gather(number, false)?;
            gathered.weigh_doubts();
            let assumed_size = self.assumed_size(&gathered, false);
            let mut ledger = gathered.stack(assumed_size);
            self.load_pictures(&mut gathered.page.marks, &mut ledger)?;
            Ok((gathered.page, ledger.into_warnings()))
        };
        read().map_err(|error: Error| self.named(error.on_page(number)))
    }

    /// A page's pixels as they are shown, without its marks, and any damage to them. **Redactions are not applied.**
    pub fn pixels(&self, number: u32) -> Result<(Bitmap, Vec<Diagnostic>)> {
        let decoded = self.original(number)?.pixels();
        let (bitmap, damage) = decoded.map_err(|error| error.on_page(number))?;
        Ok((bitmap, damage.into_iter().map(|damage| damage.on_page(number)).collect()))
    }

    /// How a page's image is stored, for people to read: `bilevel, Group 4`. `None` if there is no such image.
    pub fn describe_image(&self, number: u32) -> Option<String> {
        let original = self.original(number).ok()?;
        original.source.describe_image(original.number)
    }

    /// Writes the format crate's own structure as JSON, and gives the damage met. Added marks are not part of it.
    #[cfg(feature = "native")]
    pub fn write_native(&self, mut out: impl std::io::Write) -> Result<Vec<Diagnostic>> {
        self.source.write_native(&mut out).map_err(|error| self.named(error))
    }

    /// Where the page with this number is stored.
    pub(crate) fn original(&self, number: u32) -> Result<Original> {
        self.require_page(number)?;
        match self.source.in_part(number) {
            Some(original) => original,
            None => Ok(Original { source: Arc::clone(&self.source), number, part: 1, name: None }),
        }
    }

    pub(crate) fn require_page(&self, number: u32) -> Result<()> {
        match self.page_count() {
            count if (1..=count).contains(&number) => Ok(()),
            0 => Err(Error::invalid_argument(format!("there is no page {number}, nor any other"))),
            count => Err(Error::invalid_argument(format!(
                "there is no page {number}; the pages are 1 to {count}"
            ))),
        }
    }

    /// The real paths of the document's own files.
    fn files(&self) -> Vec<PathBuf> {
        let mut files = self.source.files();
        files.extend(self.real_path.clone());
        files
    }

    /// The real path of everything that has been read so far: the document, its marks, and the files that they name.
    pub(crate) fn inputs(&self) -> Vec<PathBuf> {
        let mut inputs = self.files();
        inputs.extend_from_slice(&self.added.inputs);
        inputs.extend(self.resources.found());
        inputs
    }

    /// Names the document's file in an error that names no other.
    pub(crate) fn named(&self, error: Error) -> Error {
        match &self.path {
            Some(path) => error.in_file(path.to_string_lossy()),
            None => error,
        }
    }

    /// Bytes that set this document apart from others with the same marks: its file's name and size.
    pub(crate) fn fingerprint(&self) -> Vec<u8> {
        let name = self.path.as_deref().and_then(Path::file_name).unwrap_or_default();
        [name.as_encoded_bytes(), &self.source.fingerprint().to_le_bytes()].concat()
    }
}
