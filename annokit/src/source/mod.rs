//! What documents are opened from: one trait, and a file for each kind.
//!
//! Nothing outside this folder asks which kind a source is. To add one, implement [`Source`] and name it in `open`.

mod descriptive;
mod fax;
mod joined;
mod loose;
#[cfg(feature = "native")]
mod native;
mod open;
mod original;
#[cfg(feature = "pdf")]
mod pdf;
mod picture;
mod scene;
mod tiff;

use std::fmt::Debug;
use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;

use annokit_common::{Bitmap, Diagnostic, Error, Resolution, Result};
use annokit_model::Page;
use annokit_tiff::{Editor, NewPage, WriteOptions};

pub(crate) use self::descriptive::tag_of;
pub(crate) use self::open::{from_bytes, from_reader, open, open_parts};
pub(crate) use self::original::Original;
#[cfg(feature = "pdf")]
pub(crate) use self::pdf::{DrawnPage, PdfFile, draw_faithfully};
pub(crate) use self::scene::SceneFile;
use crate::format::Format;
use crate::ledger::Details;
use crate::marks::PartPages;
use crate::marks::layer::Layer;
use crate::marks::set::MarkSet;
use crate::marks::space::UserSpace;

/// A value, and the damage that was met in reading it.
pub(crate) type Damaged<T> = (T, Vec<Diagnostic>);

/// Writes a page into a new TIFF, and gives the warnings.
pub(crate) type AddTiffPage<'a> = &'a mut dyn FnMut(NewPage<'_>) -> Result<Vec<Diagnostic>>;

/// What a file says of a page's size. Either part may be missing.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stated {
    /// Pixels across and down, as the page is shown.
    pub(crate) size: Option<(u32, u32)>,
    pub(crate) resolution: Option<Resolution>,
}

/// Where a page stands in a new TIFF, for a source that has no tags of its own to say so.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub(crate) resolution: Resolution,
    /// From 0.
    pub(crate) index: u16,
    pub(crate) total: u16,
}

/// A tag of marks that takes the place of a file's own.
pub(crate) enum NewTag {
    Wang {
        number: u32,
        bytes: Vec<u8>,
    },
    /// For every page.
    Vpp {
        bytes: Vec<u8>,
    },
}

/// One open file. Pages count from 1, and a number that is passed in is always one of them.
///
/// The first five methods are all that a source needs to reach every output. The others tell more of a file, or let a
/// writer keep its pages as they are coded.
pub(crate) trait Source: Debug + Send + Sync {
    fn format(&self) -> Format;

    fn page_count(&self) -> u32;

    /// The page's size and resolution, without decoding it if that can be helped.
    fn stated(&self, number: u32) -> Result<Stated>;

    /// The page as it is shown, without marks.
    fn pixels(&self, number: u32) -> Result<Damaged<Bitmap>>;

    /// Adds every departure from the format's specification to `findings`. Damage counts as an error.
    fn validate(&self, findings: &mut Vec<Diagnostic>) -> Result<()>;

    /// Like [`validate`](Self::validate), for a source that can use several threads.
    fn validate_on(&self, _threads: usize, findings: &mut Vec<Diagnostic>) -> Result<()> {
        self.validate(findings)
    }

    /// The pages of each part, for a source that is several files.
    fn parts(&self) -> Option<&[PartPages]> {
        None
    }

    /// The part that holds the page, for such a source. All that concerns one page is asked of that part.
    fn in_part(&self, _number: u32) -> Option<Result<Original>> {
        None
    }

    /// The real paths of the files that it opened by itself.
    fn files(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    /// Damage that concerns more than one page.
    fn warnings(&self) -> &[Diagnostic] {
        &[]
    }

    /// Whether the file ends where more pages may have followed.
    fn breaks_off(&self) -> bool {
        false
    }

    /// Whether the file numbers its pages otherwise than it stores them.
    fn is_order_in_doubt(&self) -> bool {
        false
    }

    /// Whether the resolution that the page states is absurd, or only a guess.
    fn is_resolution_doubtful(&self, _number: u32) -> bool {
        false
    }

    /// The pages that state no resolution, or one that cannot be trusted.
    fn unmeasured(&self) -> Vec<u32> {
        let is_unmeasured =
            |&number: &u32| self.stated(number).is_ok_and(|page| page.resolution.is_none());
        (1..=self.page_count()).filter(is_unmeasured).collect()
    }

    /// All else that the file holds for the page. Whatever is given here and reaches no output is reported as lost.
    fn details(&self, _number: u32) -> Result<Details> {
        Ok(Details::default())
    }

    /// How the page's image is stored, for people to read: `bilevel, Group 4`.
    fn describe_image(&self, _number: u32) -> Option<String> {
        None
    }

    /// How many threads may read pages at once.
    fn most_threads(&self) -> usize {
        16
    }

    /// Bytes that set this file apart from others of its name, for ids that must be repeatable.
    fn fingerprint(&self) -> u64 {
        0
    }

    /// Adds the marks that the file holds for `page` to `layer`, in that page's pixels.
    fn read_marks(&self, _page: &Page, _layer: &mut Layer) -> Result<()> {
        Ok(())
    }

    /// A warning for each mark in the file whose page is missing.
    fn strays(&self) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// The marks of a file that holds no pages for them.
    fn loose_marks(&self) -> Option<&MarkSet> {
        None
    }

    /// Whether the file stores how each of its marks looks, so that an output can show it without the model.
    fn has_appearances(&self) -> bool {
        false
    }

    /// Those of the page's own redactions that have already destroyed what is under them.
    fn applied_redactions(&self, _number: u32, _page: &Page) -> Result<Vec<annokit_model::Mark>> {
        Ok(Vec::new())
    }

    /// Where PDF's coordinates lie on the page, if they do not simply start at its foot.
    fn user_space(&self, _number: u32) -> Option<UserSpace> {
        None
    }

    /// The file, if it is one PDF.
    #[cfg(feature = "pdf")]
    fn pdf(&self) -> Option<&PdfFile> {
        None
    }

    /// Whether any of the pages is a PDF's.
    #[cfg(feature = "pdf")]
    fn has_pdf(&self) -> bool {
        self.pdf().is_some()
    }

    /// The scene of a file that holds one in place of pages.
    fn scene(&self) -> Option<&SceneFile> {
        None
    }

    /// The file from its start, if a plain copy is the best conversion to its own format.
    fn verbatim(&self) -> Result<Option<Box<dyn Read + '_>>> {
        Ok(None)
    }

    /// The page in a coding that PDF takes as it is.
    #[cfg(feature = "render")]
    fn for_pdf(
        &self,
        _number: u32,
        _options: &crate::options::ConvertOptions,
    ) -> Result<Option<Damaged<annokit_render::PageImage<'static>>>> {
        Ok(None)
    }

    /// Whether the page is stored as one strip of Group 4, which PDF can take byte for byte.
    #[cfg(feature = "pdf")]
    fn is_one_group_4_strip(&self, _number: u32) -> bool {
        false
    }

    /// The page as AWG3 holds it, if it is stored that way.
    fn for_awg3(&self, _number: u32) -> Result<Option<awg3::Page<'static>>> {
        Ok(None)
    }

    /// Hands `add` the page for a new TIFF, with its coded data as it is where TIFF allows.
    fn copy_to_tiff(
        &self,
        number: u32,
        slot: Slot,
        add: AddTiffPage<'_>,
    ) -> Result<Vec<Diagnostic>> {
        let (pixels, mut warnings) = self.pixels(number)?;
        warnings.extend(add(NewPage::from_bitmap(&pixels).resolution(slot.resolution))?);
        Ok(warnings)
    }

    /// Hands `add` a page for a new TIFF that has these `pixels` in place of its own.
    fn redraw_to_tiff(
        &self,
        _number: u32,
        pixels: &Bitmap,
        add: AddTiffPage<'_>,
    ) -> Result<Vec<Diagnostic>> {
        add(NewPage::from_bitmap(pixels))
    }

    /// The byte order and size of offsets that a new TIFF needs to take the coded pages.
    fn tiff_options(&self) -> WriteOptions {
        WriteOptions::default()
    }

    /// A way to write the whole file again as a TIFF with other private tags.
    fn tag_editor(&self) -> Option<Editor<'_>> {
        None
    }

    /// The same file with one tag changed. Nothing is written.
    fn with_tag(&self, _tag: NewTag) -> Result<Arc<dyn Source>> {
        Err(not_editable())
    }

    /// The page's Wang tag, as it is stored.
    fn wang_tag(&self, _number: u32) -> Result<Option<oian::Annotations<'static>>> {
        Ok(None)
    }

    /// The V++ list of the whole file, or of the `only` page that is taken out of it.
    fn vpp_list(&self, _only: Option<u32>) -> Result<Option<vpp_attach::Attachments<'static>>> {
        Ok(None)
    }

    /// Writes the format crate's own structure as JSON, and gives the damage met.
    #[cfg(feature = "native")]
    fn write_native(&self, _out: &mut dyn std::io::Write) -> Result<Vec<Diagnostic>> {
        Err(native::unavailable())
    }
}

/// The error for editing the marks of any source but a TIFF.
pub(crate) fn not_editable() -> Error {
    Error::unsupported(
        "a document's own marks can be edited only if it is one TIFF; save it as one first",
    )
}

/// The error of a source that is asked for pixels and holds only marks.
fn no_pixels() -> Error {
    Error::unsupported("the file holds marks, but not the page that they belong on")
}
