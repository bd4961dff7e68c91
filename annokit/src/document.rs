use std::fs::File;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use annokit_common::{Bitmap, Diagnostic, Error, Limit, Location, Result};
use annokit_model::{Mark, Page};
use annokit_tiff::Tiff;

use crate::mark_set::{self, MarkSet};
use crate::report::{MARKS_INCOMPLETE, PAGE_UNREADABLE};
use crate::resources::Resources;
use crate::sheet::Selection;
use crate::source::{FaxSource, Source, TiffSource};
use crate::{Format, OpenOptions, files};

/// An open file of any format that annokit reads, with any marks that were added to it.
///
/// Pages are read when they are asked for, through `&self`, so threads may share a document. The file is never changed.
#[derive(Debug)]
pub struct Document {
    pub(crate) source: Source,
    format: Format,
    pub(crate) options: OpenOptions,
    pub(crate) added: MarkSet,
    pub(crate) resources: Resources,
    /// Where it was opened from, as the caller spelled it, if not from memory.
    path: Option<PathBuf>,
    /// The same place, whatever the working directory has become.
    real_path: Option<PathBuf>,
}

impl Document {
    /// Opens a file, recognised by its content, or a folder of mark files.
    pub fn open(path: impl AsRef<Path>, options: &OpenOptions) -> Result<Self> {
        let path = path.as_ref();
        let mut document = Self::open_unnamed(path, options)
            .map_err(|error| error.in_file(path.to_string_lossy()))?;
        (document.path, document.real_path) = (Some(path.into()), Some(files::real_path(path)));
        Ok(document)
    }

    fn open_unnamed(path: &Path, options: &OpenOptions) -> Result<Self> {
        let found = std::fs::metadata(path)?;
        if found.is_dir() {
            return Self::new(
                Source::Marks(MarkSet::open(path, None, options)?, None),
                Format::P8,
                options,
            );
        }
        let file = File::open(path)?;
        let start = files::read_start(&file)?;
        match Format::detect(&start)? {
            Format::Tiff if found.is_file() => {
                Self::from_tiff(Tiff::from_file(file, &tiff_options(options))?, options)
            }
            Format::Awg3 if found.is_file() => Self::new(
                Source::Fax(FaxSource::from_path(files::real_path(path), options.limits)?),
                Format::Awg3,
                options,
            ),
            _ => Self::from_bytes(files::read_rest(file, start, &options.limits)?, options),
        }
    }

    /// Takes over a file in memory.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>, options: &OpenOptions) -> Result<Self> {
        let bytes = bytes.into();
        let format = Format::detect(&bytes)?;
        let source = match format {
            Format::Tiff => {
                return Self::from_tiff(Tiff::from_vec(bytes, &tiff_options(options))?, options);
            }
            Format::Awg3 => Source::Fax(FaxSource::from_bytes(bytes, options.limits)?),
            Format::X3d => Source::Scene(bytes),
            Format::P8 | Format::Xfdf | Format::Json => {
                Source::Marks(MarkSet::parse(&bytes, None, options)?, Some(bytes))
            }
        };
        Self::new(source, format, options)
    }

    fn from_tiff(tiff: Tiff<'static>, options: &OpenOptions) -> Result<Self> {
        Self::new(Source::Tiff(TiffSource::new(tiff, options)?), Format::Tiff, options)
    }

    fn new(source: Source, format: Format, options: &OpenOptions) -> Result<Self> {
        let (added, resources) = (MarkSet::default(), Resources::default());
        let document = Self {
            source,
            format,
            options: options.clone(),
            added,
            resources,
            path: None,
            real_path: None,
        };
        options.limits.check(Limit::Pages, document.page_count().into())?;
        Ok(document)
    }

    /// What the file is. A folder of marks counts as P8.
    pub fn format(&self) -> Format {
        self.format
    }

    /// How many pages there are. A file of marks has as many as they name, and a scene has none.
    pub fn page_count(&self) -> u32 {
        match &self.source {
            Source::Tiff(source) => source.tiff.page_count() as u32,
            Source::Fax(source) => source.page_count,
            Source::Marks(own, _) => own.last_page().max(1),
            Source::Scene(_) => 0,
        }
    }

    /// What concerns more than one page: damage to the file or to added mark files, marks whose page is missing, and
    /// pages without a resolution.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.damage(false);
        warnings.extend(self.assumed_resolution(&(1..=self.page_count())));
        warnings
    }

    /// With `redact`, an opaque shape counts as a redaction.
    pub(crate) fn damage(&self, redact: bool) -> Vec<Diagnostic> {
        const ENDS_EARLY: [&str; 2] = ["tiff-chain-cut", "awg3-page-cut"];
        let mut warnings = self.source_warnings().to_vec();
        if warnings.iter().any(|damage| ENDS_EARLY.contains(&damage.code())) {
            warnings.push(Diagnostic::warning(
                PAGE_UNREADABLE,
                "the file breaks off, so pages may be missing",
            ));
        }
        warnings.extend_from_slice(self.added.warnings());
        warnings.extend(self.strays());
        if self.added.may_have_stray_redaction(self.page_count())
            || (redact && self.added.may_have_stray_cover(self.page_count(), &self.options))
        {
            let message = "a redaction, or a mark that may be one, names a missing page, and so hides nothing";
            warnings.push(Diagnostic::warning(MARKS_INCOMPLETE, message));
        }
        warnings
    }

    /// One warning for all of `pages` that state no resolution, unless the caller gave one.
    pub(crate) fn assumed_resolution(&self, pages: &RangeInclusive<u32>) -> Option<Diagnostic> {
        let unmeasured = match &self.source {
            Source::Tiff(source) => &source.unmeasured,
            Source::Fax(source) => &source.unmeasured,
            Source::Marks(own, _) => &own.unmeasured(),
            Source::Scene(_) => return None,
        };
        let mut concerned = unmeasured.iter().filter(|number| pages.contains(number));
        let first = concerned.next().filter(|_| self.options.assume_dpi.is_none())?;
        let others = Some(concerned.count())
            .filter(|&count| count > 0)
            .map(|count| format!(" here or on {count} later pages"));
        let message = format!(
            "no resolution is stated{}, so 100 dpi is assumed; give another with --assume-dpi",
            others.unwrap_or_default()
        );
        Some(Diagnostic::warning("resolution-assumed", message).on_page(*first))
    }

    pub(crate) fn source_warnings(&self) -> &[Diagnostic] {
        match &self.source {
            Source::Tiff(source) => &source.warnings,
            Source::Fax(source) => &source.warnings,
            Source::Marks(own, _) => own.warnings(),
            Source::Scene(_) => &[],
        }
    }

    /// A warning for each mark whose page is missing.
    pub(crate) fn strays(&self) -> Vec<Diagnostic> {
        let mut strays = Vec::new();
        match &self.source {
            Source::Tiff(source) => strays.extend(
                source.shared_list().into_iter().flat_map(|list| list.strays(self.page_count())),
            ),
            Source::Marks(own, _) => strays.extend(own.strays(self.page_count())),
            _ => {}
        }
        strays.extend(self.added.strays(self.page_count()));
        strays
    }

    /// A page's size and marks, its own and then those added. No pixels are read. Pages count from 1.
    ///
    /// The warnings tell of damage. If a mark could not be read, one of them has the code `marks-incomplete`.
    pub fn page(&self, number: u32) -> Result<(Page, Vec<Diagnostic>)> {
        let sheet = self.sheet(number, Selection::default()).map_err(|error| self.named(error))?;
        Ok((sheet.page, sheet.report.warnings))
    }

    /// A page's pixels as they are shown, without its marks, and any damage to them. **Redactions are not applied.**
    pub fn pixels(&self, number: u32) -> Result<(Bitmap, Vec<Diagnostic>)> {
        self.require_page(number)?;
        let decoded = match &self.source {
            Source::Tiff(source) => source.page(number).and_then(|page| page.pixels()),
            Source::Fax(source) => source
                .page(number)
                .and_then(|page| page.decode(&self.options.limits))
                .map(|(bitmap, rows)| (bitmap, rows.warnings())),
            _ => Err(Error::unsupported(
                "the file holds marks, but not the page that they belong on",
            )),
        };
        let (bitmap, damage) = decoded.map_err(|error| error.on_page(number))?;
        Ok((bitmap, damage.into_iter().map(|damage| damage.on_page(number)).collect()))
    }

    /// How a page's image is stored, for people to read: `bilevel, Group 4`. `None` if there is no such image.
    pub fn describe_image(&self, number: u32) -> Option<String> {
        self.require_page(number).ok()?;
        match &self.source {
            Source::Tiff(source) => source
                .page(number)
                .ok()
                .map(|page| format!("{}, {}", page.color_name(), page.compression_name())),
            Source::Fax(source) => source.page(number).ok()?.format().ok().map(|coding| {
                format!("bilevel, {}", format!("{:?}", coding.scheme).to_uppercase())
            }),
            _ => None,
        }
    }

    /// Adds the marks in a file of P8 XML, XFDF or JSON, or in each such file in a folder, on top of the others.
    pub fn add_marks_from_path(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.add(MarkSet::open(path.as_ref(), self.real_path.as_deref(), &self.options)?)
    }

    /// Adds the marks in P8 XML, XFDF or JSON, on top of the others.
    pub fn add_marks_from_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.add(MarkSet::parse(bytes, None, &self.options)?)
    }

    /// Adds one mark, in the pixels of the page with this number, on top of the others.
    pub fn add_mark(&mut self, page: u32, mark: Mark) -> Result<()> {
        self.require_page(page)?;
        mark.check().map_err(|error| Error::invalid_argument(error.message()))?;
        let mut one = MarkSet::default();
        one.push(page, mark_set::Source::Pixels(mark, None), Location::default());
        self.add(one)
    }

    fn add(&mut self, marks: MarkSet) -> Result<()> {
        if self.format == Format::X3d {
            return Err(self.named(Error::unsupported("a scene has no pages to put marks on")));
        }
        self.added.merge(marks, &self.options)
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

    /// The real path of everything that the document and its marks were read from.
    pub(crate) fn inputs(&self) -> Vec<PathBuf> {
        let own = if let Source::Marks(own, _) = &self.source { &own.inputs[..] } else { &[] };
        self.real_path.iter().chain(own).chain(&self.added.inputs).cloned().collect()
    }

    /// Names the document's file in an error that names no other.
    pub(crate) fn named(&self, error: Error) -> Error {
        self.path.iter().fold(error, |error, path| error.in_file(path.to_string_lossy()))
    }

    /// Bytes that set this document apart from others with the same marks: its file's name and size.
    pub(crate) fn fingerprint(&self) -> Vec<u8> {
        let name = self.path.as_deref().and_then(Path::file_name).unwrap_or_default();
        let size = if let Source::Tiff(source) = &self.source { source.tiff.file_len() } else { 0 };
        [name.as_encoded_bytes(), &size.to_le_bytes()].concat()
    }
}

fn tiff_options(options: &OpenOptions) -> annokit_tiff::ParseOptions {
    let mut parsing = annokit_tiff::ParseOptions::default();
    parsing.limits = options.limits;
    parsing
}
