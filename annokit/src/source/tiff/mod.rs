//! TIFF, with or without marks in its private tags.

#[cfg(feature = "render")]
mod coded;
mod details;
mod edits;
mod marks;
#[cfg(feature = "native")]
mod native;
mod validate;

use std::fs::File;
use std::io::{Read, Seek};
use std::sync::{Arc, Mutex};

use annokit_common::{Bitmap, Diagnostic, ErrorKind, Limit, Result};
#[cfg(feature = "render")]
use annokit_render::PageImage;
use annokit_tiff::{Editor, NewPage, Page, ParseOptions, ResolutionBasis, Tiff, WriteOptions};

use self::edits::Edits;
use self::marks::{ListSearch, PictureBytes, SharedList};
use super::{AddTiffPage, Damaged, NewTag, Slot, Source, Stated};
use crate::format::Format;
use crate::ledger::{Details, MARKS_INCOMPLETE};
use crate::marks::layer::Layer;
use crate::options::OpenOptions;

#[derive(Debug)]
pub(super) struct TiffFile {
    tiff: Arc<Tiff<'static>>,
    edits: Option<Edits>,
    options: OpenOptions,
    vpp: Option<SharedList>,
    warnings: Vec<Diagnostic>,
    /// The pages that state no resolution, or one that cannot be trusted.
    unmeasured: Vec<u32>,
    /// The pixels of the largest page, and at least 1.
    most_pixels: u64,
    pictures: Mutex<PictureBytes>,
}

impl TiffFile {
    pub(super) fn from_file(file: File, options: &OpenOptions) -> Result<Self> {
        Self::new(Tiff::from_file(file, &parse_options(options))?, options)
    }

    pub(super) fn from_reader(
        reader: impl Read + Seek + Send + 'static,
        options: &OpenOptions,
    ) -> Result<Self> {
        Self::new(Tiff::from_reader(reader, &parse_options(options))?, options)
    }

    pub(super) fn from_bytes(bytes: Vec<u8>, options: &OpenOptions) -> Result<Self> {
        Self::new(Tiff::from_vec(bytes, &parse_options(options))?, options)
    }

    /// Walks the pages once, for all that must be known before the first is converted.
    fn new(tiff: Tiff<'static>, options: &OpenOptions) -> Result<Self> {
        let mut search = ListSearch::default();
        let mut unmeasured = Vec::new();
        let mut wang_bytes = 0u64;
        let mut most_pixels = 1;
        for page in tiff.pages() {
            let page = page?;
            let (width, height) = page.size();
            most_pixels = most_pixels.max(u64::from(width) * u64::from(height));
            if let Some(tag) = page.tag(oian::TIFF_TAG) {
                let present = tag.len().min(tiff.file_len().saturating_sub(tag.offset()));
                wang_bytes = wang_bytes.saturating_add(present);
            }
            if page.resolution_basis() != ResolutionBasis::Stated {
                unmeasured.push(page.number());
            }
            search.visit(&page, options)?;
        }
        let mut warnings = tiff.warnings().to_vec();
        warnings.extend(tiff.page_order_warning());
        for image in tiff.other_images().iter().filter(|image| !image.is_redundant) {
            warnings.push(image.diagnostic());
            if image.has_marks {
                let message =
                    "an image that is no page has marks, and one of them may be a redaction";
                warnings.push(Diagnostic::warning(MARKS_INCOMPLETE, message).on_page(image.page));
            }
        }
        let vpp = search.finish(&mut warnings);
        let file = Self {
            tiff: Arc::new(tiff),
            edits: None,
            options: options.clone(),
            vpp,
            warnings,
            unmeasured,
            most_pixels,
            pictures: Mutex::default(),
        };
        file.check_sharing(wang_bytes)?;
        Ok(file)
    }

    /// Many pages can point to one tag, so a small file could ask for a great many marks.
    fn check_sharing(&self, wang_bytes: u64) -> Result<()> {
        let check = |bytes, what: &str| {
            let checked = self.options.limits.check_expansion(self.tiff.file_len(), bytes);
            checked.map_err(|error| error.context(what))
        };
        check(wang_bytes, "the pages share their Wang tags many times over")?;
        let on_every_frame = self.shared_list().map_or(0, |list| list.bytes_on_every_frame());
        let repeated = on_every_frame.saturating_mul(self.tiff.page_count() as u64);
        check(repeated, "the V++ marks that every frame repeats")
    }

    fn page(&self, number: u32) -> Result<Page<'_>> {
        self.tiff.page(number as usize - 1)
    }
}

impl Source for TiffFile {
    fn format(&self) -> Format {
        Format::Tiff
    }

    fn page_count(&self) -> u32 {
        self.tiff.page_count() as u32
    }

    fn stated(&self, number: u32) -> Result<Stated> {
        let page = self.page(number)?;
        Ok(Stated { size: Some(page.size()), resolution: page.resolution() })
    }

    fn pixels(&self, number: u32) -> Result<Damaged<Bitmap>> {
        self.page(number)?.pixels()
    }

    fn validate(&self, findings: &mut Vec<Diagnostic>) -> Result<()> {
        self.check(1, findings)
    }

    fn validate_on(&self, threads: usize, findings: &mut Vec<Diagnostic>) -> Result<()> {
        self.check(threads.min(self.most_threads()), findings)
    }

    fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn breaks_off(&self) -> bool {
        self.warnings.iter().any(|damage| damage.code() == "tiff-chain-cut")
    }

    fn is_order_in_doubt(&self) -> bool {
        self.warnings.iter().any(|damage| damage.code() == "tiff-page-order")
    }

    fn is_resolution_doubtful(&self, number: u32) -> bool {
        self.unmeasured.binary_search(&number).is_ok()
    }

    fn unmeasured(&self) -> Vec<u32> {
        self.unmeasured.clone()
    }

    fn details(&self, number: u32) -> Result<Details> {
        self.read_details(&self.page(number)?)
    }

    #[cfg(feature = "pdf")]
    fn is_one_group_4_strip(&self, number: u32) -> bool {
        const COMPRESSION: u16 = 259;
        const STRIP_OFFSETS: u16 = 273;
        const LONG: u16 = 4;
        self.page(number).is_ok_and(|page| {
            let is_one_strip = page
                .tag(STRIP_OFFSETS)
                .is_some_and(|tag| tag.field_type() == LONG && tag.len() == 4);
            is_one_strip && page.tag(COMPRESSION).and_then(|tag| tag.number()) == Some(4.0)
        })
    }

    fn describe_image(&self, number: u32) -> Option<String> {
        let page = self.page(number).ok()?;
        Some(format!("{}, {}", page.color_name(), page.compression_name()))
    }

    /// As many pages of the largest size as have no more pixels together than one may have.
    fn most_threads(&self) -> usize {
        let pages = self.options.limits.get(Limit::Pixels) / self.most_pixels;
        usize::try_from(pages).unwrap_or(usize::MAX)
    }

    fn fingerprint(&self) -> u64 {
        self.tiff.file_len()
    }

    fn read_marks(&self, page: &annokit_model::Page, layer: &mut Layer) -> Result<()> {
        let stored = self.page(page.number)?;
        self.read_wang(&stored, page.resolution, layer)?;
        layer.wang_marks = layer.marks.len();
        layer.wang_losses = layer.losses.len();
        self.read_vpp(&stored, layer)
    }

    fn strays(&self) -> Vec<Diagnostic> {
        match self.shared_list() {
            Some(list) => list.strays(self.page_count()).collect(),
            None => Vec::new(),
        }
    }

    #[cfg(feature = "render")]
    fn for_pdf(
        &self,
        number: u32,
        options: &crate::options::ConvertOptions,
    ) -> Result<Option<Damaged<PageImage<'static>>>> {
        coded::for_pdf(&self.page(number)?, options)
    }

    fn copy_to_tiff(&self, number: u32, _: Slot, add: AddTiffPage<'_>) -> Result<Vec<Diagnostic>> {
        let page = self.page(number)?;
        // The tags count along the stored axes.
        let is_turned = page.orientation().transposes();
        let resolution =
            self.options.page_dpi.map(|dpi| if is_turned { dpi.transposed() } else { dpi });
        let mut add = |new: NewPage<'_>| match resolution {
            Some(resolution) => add(new.resolution(resolution)),
            None => add(new),
        };
        match add(NewPage::copy_of(&page)) {
            // Samples of 16 bits cannot be copied into a file of the other byte order, but their values can.
            Err(error) if error.kind() == ErrorKind::InvalidArgument => {
                let (pixels, mut warnings) = page.stored_pixels()?;
                warnings.extend(add(NewPage::from_bitmap(&pixels).described_like(&page))?);
                Ok(warnings)
            }
            copied => copied,
        }
    }

    fn redraw_to_tiff(
        &self,
        number: u32,
        pixels: &Bitmap,
        add: AddTiffPage<'_>,
    ) -> Result<Vec<Diagnostic>> {
        add(NewPage::from_bitmap(pixels).described_like(&self.page(number)?))
    }

    fn tiff_options(&self) -> WriteOptions {
        WriteOptions::like(&self.tiff)
    }

    fn tag_editor(&self) -> Option<Editor<'_>> {
        Some(self.tiff.edit())
    }

    fn with_tag(&self, tag: NewTag) -> Result<Arc<dyn Source>> {
        Ok(Arc::new(self.edited(tag)?))
    }

    fn wang_tag(&self, number: u32) -> Result<Option<oian::Annotations<'static>>> {
        self.with_wang(&self.page(number)?, |annotations, _| Ok(annotations.into_owned()))
    }

    fn vpp_list(&self, only: Option<u32>) -> Result<Option<vpp_attach::Attachments<'static>>> {
        match only {
            Some(number) => self.list_for_page(number),
            None => self.whole_list(),
        }
    }

    #[cfg(feature = "native")]
    fn write_native(&self, out: &mut dyn std::io::Write) -> Result<Vec<Diagnostic>> {
        self.write_tags(out)
    }
}

fn parse_options(options: &OpenOptions) -> ParseOptions {
    let mut parsing = ParseOptions::default();
    parsing.limits = options.limits;
    parsing
}
