use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

use annokit_common::{Diagnostic, Error, Limit, Limits, Resolution, Result};
use annokit_tiff::{Page, Tag, Tiff};
use oian::Annotations;

use crate::OpenOptions;
use crate::layer::Layer;
use crate::vpp::FrameList;

/// A TIFF, with the V++ list that its frames share read once.
#[derive(Debug)]
pub(crate) struct TiffSource {
    pub(crate) tiff: Tiff<'static>,
    pub(crate) vpp: Option<SharedList>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// The pages that state no resolution.
    pub(crate) unmeasured: Vec<u32>,
    /// How many pages of the largest size have no more pixels together than one may have.
    pub(crate) most_threads: usize,
    pictures: Mutex<PictureLedger>,
}

/// The bytes of the pictures in Wang tags, with each page counted once however often it is read.
#[derive(Debug, Default)]
struct PictureLedger {
    pages: HashSet<u32>,
    bytes: u64,
}

#[derive(Debug)]
pub(crate) struct SharedList {
    /// Its offset and length.
    extent: (u64, u64),
    /// The first frame that points to it.
    pub(crate) first_page: u32,
    pub(crate) list: Result<FrameList>,
    /// Whether some frames point elsewhere, or nowhere.
    pub(crate) disputed: bool,
}

impl TiffSource {
    pub(crate) fn new(tiff: Tiff<'static>, options: &OpenOptions) -> Result<Self> {
        let mut warnings = tiff.warnings().to_vec();
        let (mut vpp, mut first_extent, mut disputing) = (None, None, Vec::new());
        let mut unmeasured = Vec::new();
        let (mut wang_bytes, mut most_pixels) = (0u64, 1);
        for (page, number) in tiff.pages().zip(1..) {
            let page = page?;
            let (width, height) = page.size();
            most_pixels = most_pixels.max(u64::from(width) * u64::from(height));
            let present =
                |tag: Tag<'_, '_>| tag.len().min(tiff.file_len().saturating_sub(tag.offset()));
            wang_bytes = wang_bytes.saturating_add(page.tag(oian::TIFF_TAG).map_or(0, present));
            unmeasured.extend(page.resolution().is_none().then_some(number));
            let tag = page.tag(vpp_attach::TIFF_TAG);
            let here = tag.as_ref().map(extent);
            if *first_extent.get_or_insert(here) != here {
                disputing.push(number);
            }
            if let (None, Some(tag)) = (&vpp, tag) {
                let list = match FrameList::read(&tag, options) {
                    Err(error) if error.limit().is_some() => return Err(error),
                    list => list,
                };
                vpp = Some(SharedList {
                    extent: extent(&tag),
                    first_page: number,
                    list,
                    disputed: false,
                });
            }
        }
        let checked = options.limits.check_expansion(tiff.file_len(), wang_bytes);
        checked
            .map_err(|error| error.context("the pages share their Wang tags many times over"))?;
        if let (Some(shared), Some(&first)) = (&mut vpp, disputing.first()) {
            shared.disputed = true;
            let message = format!(
                "{} of the frames do not point to the first frame's V++ list; each is read with its own, or else the first found",
                disputing.len()
            );
            warnings.push(Diagnostic::warning("vpp-frames-disagree", message).on_page(first));
        }
        match vpp.as_ref().map(|shared| &shared.list) {
            Some(Ok(list)) => {
                let repeated = list.bytes_on_every_frame().saturating_mul(tiff.page_count() as u64);
                let checked = options.limits.check_expansion(tiff.file_len(), repeated);
                checked.map_err(|error| error.context("the V++ marks that every frame repeats"))?;
                warnings.extend(list.warnings());
            }
            Some(Err(error)) => warnings.push(error.clone().into_warning("vpp-unreadable")),
            None => {}
        }
        let most_threads =
            usize::try_from(options.limits.get(Limit::Pixels) / most_pixels).unwrap_or(usize::MAX);
        Ok(Self { tiff, vpp, warnings, unmeasured, most_threads, pictures: Mutex::default() })
    }

    pub(crate) fn page(&self, number: u32) -> Result<Page<'_>> {
        self.tiff.page(number as usize - 1)
    }

    /// The list that most frames use, if it could be read.
    pub(crate) fn shared_list(&self) -> Option<&FrameList> {
        self.vpp.as_ref()?.list.as_ref().ok()
    }

    /// The page's V++ tag, unless it points to the shared list.
    pub(crate) fn own_list<'p, 't>(&self, page: &'p Page<'t>) -> Option<Tag<'p, 't>> {
        page.tag(vpp_attach::TIFF_TAG)
            .filter(|tag| self.vpp.as_ref().is_none_or(|shared| shared.extent != extent(tag)))
    }

    /// Adds the marks of both tags to `layer`. A tag that cannot be read leaves it incomplete.
    pub(crate) fn read_marks(
        &self,
        page: &Page<'_>,
        resolution: Resolution,
        options: &OpenOptions,
        layer: &mut Layer,
    ) -> Result<()> {
        let wang = Self::with_wang(page, options, |annotations, tag| {
            layer.damage.extend(
                annotations.warnings().iter().map(|damage| damage.clone().offset_by(tag.offset())),
            );
            if tag.is_cut() && annotations.is_complete() {
                layer.lose(
                    Error::truncated("the file ends inside the Wang tag")
                        .at_offset(tag.offset())
                        .into_warning("wang-truncated"),
                );
            }
            crate::wang::read(&annotations, resolution, options.limits, layer)
        });
        layer.survive(wang.map(drop), "wang-unreadable")?;
        self.charge_for_pictures(page.number(), layer, &options.limits)?;
        let frame = page.number() - 1;
        match (self.own_list(page), &self.vpp) {
            (Some(tag), _) => {
                let own = FrameList::read(&tag, options).map(|list| {
                    layer.damage.extend(list.warnings());
                    list.place(frame, layer);
                });
                layer.survive(own, "vpp-unreadable")?;
            }
            (None, Some(SharedList { list: Ok(list), .. })) => list.place(frame, layer),
            (None, Some(_)) => layer.incomplete = true,
            (None, None) => {}
        }
        Ok(())
    }

    /// A few run-length codes stand for megabytes of pixels, and every page may have some.
    fn charge_for_pictures(&self, page: u32, layer: &Layer, limits: &Limits) -> Result<()> {
        let bitmaps = layer.marks.iter().filter_map(|mark| mark.picture.as_ref()?.bitmap.as_ref());
        let bytes: u64 = bitmaps.map(|bitmap| bitmap.data().len() as u64).sum();
        let mut ledger = self.pictures.lock().unwrap_or_else(PoisonError::into_inner);
        if bytes > 0 && !ledger.pages.contains(&page) {
            let checked = limits.check_expansion(self.tiff.file_len(), ledger.bytes + bytes);
            checked.map_err(|error| error.context("the marks' pictures"))?;
            ledger.bytes += bytes;
            ledger.pages.insert(page);
        }
        Ok(())
    }

    /// Calls `visit` with the page's Wang annotations, if it has the tag.
    pub(crate) fn with_wang<T>(
        page: &Page<'_>,
        options: &OpenOptions,
        visit: impl FnOnce(Annotations<'_>, &Tag<'_, '_>) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(tag) = page.tag(oian::TIFF_TAG).filter(|tag| !tag.is_empty()) else {
            return Ok(None);
        };
        let mut parsing = oian::ParseOptions::default();
        (parsing.limits, parsing.code_page) = (options.limits, options.code_page);
        let bytes = tag.bytes_present()?;
        let annotations = Annotations::parse_with(&bytes, &parsing)
            .map_err(|error| error.offset_by(tag.offset()).context("Wang tag"))?;
        visit(annotations, &tag).map(Some)
    }
}

fn extent(tag: &Tag<'_, '_>) -> (u64, u64) {
    (tag.offset(), tag.len())
}
