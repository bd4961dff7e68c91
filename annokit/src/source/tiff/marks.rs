//! The marks in a TIFF's private tags: Wang's on each page, and the V++ list that frames share.

use std::collections::HashSet;
use std::sync::PoisonError;

use annokit_common::{Diagnostic, Error, Resolution, Result};
use annokit_tiff::{Page, Tag};
use oian::Annotations;
use vpp_attach::{Attachments, Flag};

use super::TiffFile;
use crate::marks::layer::Layer;
use crate::marks::vpp::FrameList;
use crate::marks::{cannot_extend, wang};
use crate::options::OpenOptions;

/// The V++ list that the frames point to, read once.
#[derive(Debug)]
pub(super) struct SharedList {
    extent: Extent,
    /// The first frame that points to it.
    pub(super) first_page: u32,
    pub(super) list: Result<FrameList>,
    /// Whether some frames point elsewhere, or nowhere.
    disputed: bool,
}

/// A tag's offset and length.
type Extent = (u64, u64);

fn extent(tag: &Tag<'_, '_>) -> Extent {
    (tag.offset(), tag.len())
}

/// Looks for the shared list while the pages are first walked.
#[derive(Default)]
pub(super) struct ListSearch {
    shared: Option<SharedList>,
    /// Where the first frame points.
    expected: Option<Option<Extent>>,
    /// The frames that point elsewhere.
    disputing: Vec<u32>,
}

impl ListSearch {
    pub(super) fn visit(&mut self, page: &Page<'_>, options: &OpenOptions) -> Result<()> {
        let tag = page.tag(vpp_attach::TIFF_TAG);
        let here = tag.as_ref().map(extent);
        if *self.expected.get_or_insert(here) != here {
            self.disputing.push(page.number());
        }
        let (None, Some(tag)) = (&self.shared, tag) else { return Ok(()) };
        let list = match FrameList::read(&tag, options) {
            Err(error) if error.limit().is_some() => return Err(error),
            list => list,
        };
        let first_page = page.number();
        self.shared = Some(SharedList { extent: extent(&tag), first_page, list, disputed: false });
        Ok(())
    }

    /// The list, if there is one. What is wrong with it goes to `warnings`.
    pub(super) fn finish(self, warnings: &mut Vec<Diagnostic>) -> Option<SharedList> {
        let mut shared = self.shared?;
        if let Some(&first) = self.disputing.first() {
            shared.disputed = true;
            let message = format!(
                "{} of the frames do not point to the first frame's V++ list; each is read with its own, or else the first found",
                self.disputing.len()
            );
            warnings.push(Diagnostic::warning("vpp-frames-disagree", message).on_page(first));
        }
        match &shared.list {
            Ok(list) => warnings.extend(list.warnings()),
            Err(error) => warnings.push(error.clone().into_warning("vpp-unreadable")),
        }
        Some(shared)
    }
}

/// The bytes of the pictures in Wang tags, with each page counted once however often it is read.
#[derive(Debug, Default)]
pub(super) struct PictureBytes {
    pages: HashSet<u32>,
    total: u64,
}

impl TiffFile {
    /// The list that most frames use, if it could be read.
    pub(super) fn shared_list(&self) -> Option<&FrameList> {
        self.vpp.as_ref()?.list.as_ref().ok()
    }

    /// The page's V++ tag, unless it points to the shared list.
    pub(super) fn own_list<'p, 't>(&self, page: &'p Page<'t>) -> Option<Tag<'p, 't>> {
        let tag = page.tag(vpp_attach::TIFF_TAG)?;
        let is_shared = self.vpp.as_ref().is_some_and(|shared| shared.extent == extent(&tag));
        if is_shared { None } else { Some(tag) }
    }

    /// Calls `visit` with the page's Wang annotations, if it has the tag.
    pub(super) fn with_wang<T>(
        &self,
        page: &Page<'_>,
        visit: impl FnOnce(Annotations<'_>, &Tag<'_, '_>) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(tag) = page.tag(oian::TIFF_TAG).filter(|tag| !tag.is_empty()) else {
            return Ok(None);
        };
        let mut parsing = oian::ParseOptions::default();
        parsing.limits = self.options.limits;
        parsing.code_page = self.options.code_page;
        let bytes = tag.bytes_present()?;
        let annotations = Annotations::parse_with(&bytes, &parsing)
            .map_err(|error| error.offset_by(tag.offset()).context("Wang tag"))?;
        visit(annotations, &tag).map(Some)
    }

    /// A tag that cannot be read leaves the layer incomplete.
    pub(super) fn read_wang(
        &self,
        page: &Page<'_>,
        resolution: Resolution,
        layer: &mut Layer,
    ) -> Result<()> {
        let read = self.with_wang(page, |annotations, tag| {
            let damage = annotations.warnings().iter().cloned();
            layer.damage.extend(damage.map(|found| found.offset_by(tag.offset())));
            // A cut between two marks leaves a tag that parses as whole.
            if tag.is_cut() && annotations.is_complete() {
                let error = Error::truncated("the file ends inside the Wang tag");
                layer.lose(error.at_offset(tag.offset()).into_warning("wang-truncated"));
            }
            wang::read(&annotations, resolution, self.options.limits, layer)
        });
        layer.survive(read.map(drop), "wang-unreadable")?;
        self.charge_for_pictures(page.number(), layer)
    }

    pub(super) fn read_vpp(&self, page: &Page<'_>, layer: &mut Layer) -> Result<()> {
        let frame = page.number() - 1;
        match (self.own_list(page), &self.vpp) {
            (Some(tag), _) => {
                let read = FrameList::read(&tag, &self.options).map(|list| {
                    layer.damage.extend(list.warnings());
                    list.place(frame, layer);
                });
                layer.survive(read, "vpp-unreadable")?;
            }
            (None, Some(SharedList { list: Ok(list), .. })) => list.place(frame, layer),
            (None, Some(_)) => layer.incomplete = true,
            (None, None) => {}
        }
        Ok(())
    }

    /// The whole file's list, which must be sound, since marks will be added to it.
    pub(super) fn whole_list(&self) -> Result<Option<Attachments<'static>>> {
        let Some(shared) = &self.vpp else { return Ok(None) };
        match &shared.list {
            Ok(list) if !shared.disputed && list.attachments.is_complete() => {
                Ok(Some(list.attachments.clone()))
            }
            _ => Err(cannot_extend("V++ list")),
        }
    }

    /// The list for a file of this one page, with the other frames' flags taken out.
    pub(super) fn list_for_page(&self, number: u32) -> Result<Option<Attachments<'static>>> {
        let Some(shared) = &self.vpp else { return Ok(None) };
        let page = self.page(number)?;
        let own = self.own_list(&page).map(|tag| FrameList::read(&tag, &self.options));
        let Ok(FrameList { attachments, .. }) = own.as_ref().unwrap_or(&shared.list) else {
            return Ok(None);
        };
        let is_here = |flag: &Flag| flag.frame().is_none_or(|frame| frame == number - 1);
        let mut list = attachments.clone();
        list.set_flags(attachments.flags().filter(is_here).map(|flag| Flag::new(flag.position)));
        Ok(Some(list))
    }

    /// A few run-length codes stand for megabytes of pixels, and every page may have some.
    fn charge_for_pictures(&self, page: u32, layer: &Layer) -> Result<()> {
        let bitmaps = layer.marks.iter().filter_map(|mark| mark.picture.as_ref()?.bitmap.as_ref());
        let bytes: u64 = bitmaps.map(|bitmap| bitmap.data().len() as u64).sum();
        let mut charged = self.pictures.lock().unwrap_or_else(PoisonError::into_inner);
        if bytes > 0 && !charged.pages.contains(&page) {
            let limits = &self.options.limits;
            let checked = limits.check_expansion(self.tiff.file_len(), charged.total + bytes);
            checked.map_err(|error| error.context("the marks' pictures"))?;
            charged.total += bytes;
            charged.pages.insert(page);
        }
        Ok(())
    }
}
