//! Which of a file's images are its pages, and what the others are.

use std::collections::HashSet;
use std::fmt;

use annokit_common::{Diagnostic, ErrorKind, Limit, Result};

use crate::directory::Directory;
use crate::{Tiff, tags};

/// No side of a thumbnail is longer.
const THUMBNAIL_SIDE: u32 = 256;

// The flags of `NewSubfileType`.
const REDUCED: u32 = 1;
const ONE_OF_MANY: u32 = 2;
const MASK: u32 = 4;
const MIXED_RASTER: u32 = 16;

/// An image in the file that is not a page, from [`Tiff::other_images`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OtherImage {
    /// What it is.
    pub kind: ImageKind,
    /// The number of the page that it belongs to, or lies next to.
    pub page: u32,
    /// Pixels across.
    pub width: u32,
    /// Pixels down.
    pub height: u32,
    /// Whether it only repeats a page at a smaller size, so that leaving it out loses nothing.
    pub is_redundant: bool,
    /// Whether it has a Wang or V++ tag. Only an image below a page can: any other is then a page.
    pub has_marks: bool,
}

/// What an [`OtherImage`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImageKind {
    /// A preview of at most 256 pixels on a side.
    Thumbnail,
    /// A larger image that is flagged as reduced, and has its page's shape.
    ReducedCopy,
    /// A transparency mask.
    Mask,
    /// The foreground or background of a page of mixed raster content (MRC).
    Layer,
    /// Any other image in a page's `SubIFDs`.
    SubImage,
}

impl fmt::Display for ImageKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Thumbnail => "thumbnail",
            Self::ReducedCopy => "reduced copy",
            Self::Mask => "transparency mask",
            Self::Layer => "colour layer (MRC)",
            Self::SubImage => "sub-image",
        })
    }
}

impl OtherImage {
    /// Says that the image is left out: a note if it [is redundant](Self::is_redundant), and otherwise a warning.
    pub fn diagnostic(&self) -> Diagnostic {
        let Self { kind, width, height, .. } = self;
        let marks = if self.has_marks { ", with its marks" } else { "" };
        let message = format!("a {kind} of {width} by {height} is left out{marks}");
        let found = if self.is_redundant {
            Diagnostic::note("tiff-thumbnails", message)
        } else {
            Diagnostic::warning("tiff-image-left-out", message)
        };
        found.on_page(self.page)
    }
}

/// What a directory says of its image's place in the document.
pub(crate) struct Image {
    offset: u64,
    width: u32,
    height: u32,
    flags: u32,
    is_mask: bool,
    is_layer: bool,
    has_marks: bool,
    has_children: bool,
    page_number: Option<u32>,
    /// In the file's own unit.
    resolution: Option<f64>,
}

impl Image {
    pub(crate) fn of(directory: &Directory<'_>) -> Self {
        let get = |id| directory.integer(id).unwrap_or(0);
        let has = |id| directory.find(id).is_some_and(|entry| entry.count > 0);
        let mut flags = get(tags::NEW_SUBFILE_TYPE);
        if get(tags::SUBFILE_TYPE) == 2 {
            flags |= REDUCED;
        }
        let resolution = directory.numbers(tags::X_RESOLUTION).map(|[value]| value);
        Self {
            offset: directory.offset,
            width: get(tags::IMAGE_WIDTH),
            height: get(tags::IMAGE_LENGTH),
            flags,
            is_mask: flags & MASK != 0 && get(tags::PHOTOMETRIC) == 4,
            is_layer: flags & MIXED_RASTER != 0 || has(tags::IMAGE_LAYER),
            has_marks: has(tags::WANG_ANNOTATIONS) || has(tags::VPP_ATTACHMENTS),
            has_children: has(tags::SUB_IFDS),
            page_number: directory.integer(tags::PAGE_NUMBER),
            resolution: resolution.filter(|&value| value > 0.0),
        }
    }

    /// Whether no flag casts doubt on its being a page.
    pub(crate) fn is_full(&self) -> bool {
        !self.is_mask && self.flags & REDUCED == 0
    }

    fn area(&self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    /// What this is if it is a small copy of `full`, and whether that is certain.
    fn as_copy_of(&self, full: &Self) -> Option<(ImageKind, bool)> {
        if self.flags & REDUCED == 0 || self.area() > full.area() / 2 {
            return None;
        }
        // A thumbnail is often padded or squeezed into a box, so its shape tells nothing.
        if self.width.max(self.height) <= THUMBNAIL_SIDE {
            return Some((ImageKind::Thumbnail, true));
        }
        let is_near = |ours: f64, theirs: f64| (ours / theirs - 1.0).abs() < 0.02;
        let scale = f64::from(self.width) / f64::from(full.width);
        if !is_near(f64::from(self.height) / f64::from(full.height), scale) {
            return None;
        }
        // A5 has the shape of A4. What tells a copy is that it covers the same paper.
        let resolutions = self.resolution.zip(full.resolution);
        let is_same_paper = resolutions.is_some_and(|(ours, theirs)| is_near(ours / theirs, scale));
        let claims_to_be_a_page = self.flags & ONE_OF_MANY != 0;
        (is_same_paper || !claims_to_be_a_page).then_some((ImageKind::ReducedCopy, is_same_paper))
    }

    fn listed(&self, kind: ImageKind, is_redundant: bool, page: u32) -> OtherImage {
        let Self { width, height, has_marks, .. } = *self;
        let is_redundant = is_redundant && !has_marks;
        OtherImage { kind, page, width, height, is_redundant, has_marks }
    }
}

/// A file's images, sorted.
#[derive(Default)]
pub(crate) struct Contents {
    /// Each page's place in the chain.
    pub(crate) pages: Vec<u32>,
    pub(crate) others: Vec<OtherImage>,
    pub(crate) order_warning: Option<Diagnostic>,
}

impl Contents {
    /// `chain` holds the images of the main chain of directories.
    pub(crate) fn of(tiff: &Tiff<'_>, chain: &[Image]) -> Result<Self> {
        let mut contents = Self::default();
        let full: Vec<_> = chain.iter().filter(|image| image.is_full()).collect();
        let numbers: HashSet<_> = full.iter().filter_map(|image| image.page_number).collect();
        let mut full_before = 0usize;
        let mut below = SubImages { tiff, seen: HashSet::new(), work: 0 };
        if chain.iter().any(|image| image.has_children) {
            below.seen.extend(&tiff.chain);
        }
        for (image, place) in chain.iter().zip(0..) {
            // A wrong flag must not cost a page, so every doubt counts in the image's favour.
            let has_own_number = image
                .page_number
                .is_some_and(|number| !numbers.is_empty() && !numbers.contains(&number));
            let other = if image.is_full() || image.has_marks || full.is_empty() {
                None
            } else if image.is_mask {
                Some((ImageKind::Mask, false))
            } else if has_own_number {
                None
            } else {
                // It may follow its page, come before it, or stand for the whole document.
                let originals = [full_before.saturating_sub(1), full_before, 0];
                originals.into_iter().find_map(|index| image.as_copy_of(full.get(index)?))
            };
            if other.is_none() {
                contents.pages.push(place);
            }
            let page = contents.pages.len().max(1) as u32;
            if let Some((kind, is_redundant)) = other {
                contents.others.push(image.listed(kind, is_redundant, page));
            }
            if image.has_children {
                below.list(image, page, &mut contents.others)?;
            }
            full_before += usize::from(image.is_full());
        }
        let stated = contents.pages.iter().map(|&place| chain[place as usize].page_number);
        contents.order_warning = order_warning(stated.collect());
        Ok(contents)
    }
}

/// A walk through the directories that hang below those of the chain.
struct SubImages<'t> {
    tiff: &'t Tiff<'t>,
    seen: HashSet<u64>,
    /// The bytes read so far, since directories may overlap.
    work: u64,
}

impl SubImages<'_> {
    fn list(&mut self, parent: &Image, page: u32, others: &mut Vec<OtherImage>) -> Result<()> {
        let mut waiting = self.children(&Directory::read(self.tiff, parent.offset)?)?;
        while let Some(offset) = waiting.pop() {
            if offset == 0 || !self.seen.insert(offset) {
                continue;
            }
            let directory = match Directory::read(self.tiff, offset) {
                Ok(directory) => directory,
                Err(error) if error.kind() == ErrorKind::Io => return Err(error),
                // Programs that rewrite a file often leave this pointer stale, with no image behind it.
                Err(_) => continue,
            };
            waiting.extend(directory.next);
            waiting.extend(self.children(&directory)?);
            let image = Image::of(&directory);
            let (kind, is_redundant) = if image.is_mask {
                (ImageKind::Mask, false)
            } else if image.is_layer {
                (ImageKind::Layer, false)
            } else {
                image.as_copy_of(parent).unwrap_or((ImageKind::SubImage, false))
            };
            if image.area() > 0 || image.has_marks {
                others.push(image.listed(kind, is_redundant, page));
            }
        }
        Ok(())
    }

    /// The offsets in a directory's `SubIFDs`, last first.
    fn children(&mut self, directory: &Directory<'_>) -> Result<Vec<u64>> {
        const WORK_PER_ENTRY: u64 = 64;
        let most = self.tiff.limits.get(Limit::Pages);
        let mut offsets = directory.integers(tags::SUB_IFDS, most).unwrap_or_default();
        self.work += (directory.entries.len() + offsets.len()) as u64 * WORK_PER_ENTRY;
        self.tiff.check_work(self.work)?;
        offsets.reverse();
        Ok(offsets)
    }
}

/// Files that were joined start their numbers again, and many writers put 0 everywhere. So only numbers that are all
/// different say anything about the order.
fn order_warning(stated: Option<Vec<u32>>) -> Option<Diagnostic> {
    let stated = stated?;
    let index = stated.windows(2).position(|pair| pair[0] > pair[1])?;
    if stated.iter().collect::<HashSet<_>>().len() < stated.len() {
        return None;
    }
    let message = format!(
        "the page's own number puts it before page {}; pages are taken in the file's order",
        index + 1
    );
    Some(Diagnostic::warning("tiff-page-order", message).on_page(index as u32 + 2))
}
