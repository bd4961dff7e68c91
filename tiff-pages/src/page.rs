use std::fmt;

use annokit_common::{Diagnostic, Orientation, Result};

use crate::directory::Directory;
use crate::layout::{Compression, Photometric, samples_per_pixel};
use crate::{Tag, tags};

/// One page of a [`Tiff`](crate::Tiff). Its image is read only when it is asked for.
#[derive(Clone)]
pub struct Page<'t> {
    pub(crate) directory: Directory<'t>,
    pub(crate) number: u32,
}

impl<'t> Page<'t> {
    /// The page's number, from 1.
    pub fn number(&self) -> u32 {
        self.number
    }

    /// Width and height as the pixels are stored; 0 for one that the page does not state.
    pub fn stored_size(&self) -> (u32, u32) {
        let get = |id| self.directory.integer(id).unwrap_or(0);
        (get(tags::IMAGE_WIDTH), get(tags::IMAGE_LENGTH))
    }

    /// Width and height as the page is shown, after its [orientation](Self::orientation).
    pub fn size(&self) -> (u32, u32) {
        let (width, height) = self.stored_size();
        if self.orientation().transposes() { (height, width) } else { (width, height) }
    }

    /// What must be done to the stored pixels to show them.
    pub fn orientation(&self) -> Orientation {
        let index =
            self.directory.integer(tags::ORIENTATION).and_then(|value| value.checked_sub(1));
        index.and_then(|index| Orientation::ALL.get(index as usize)).copied().unwrap_or_default()
    }

    /// The compression in a word or two, such as `Group 4` or `old-style JPEG`.
    pub fn compression_name(&self) -> String {
        Compression::of(&self.directory).to_string()
    }

    /// The kind of pixel, such as `bilevel`, `4-bit grey` or `8-bit RGB with alpha`.
    pub fn color_name(&self) -> String {
        let get = |id| self.directory.integer(id);
        let photometric = Photometric::of(&self.directory);
        let bits = get(tags::BITS_PER_SAMPLE).unwrap_or(1);
        if photometric.is_gray() && bits == 1 && samples_per_pixel(&self.directory) == 1 {
            return "bilevel".into();
        }
        let number = match get(tags::SAMPLE_FORMAT) {
            Some(2) => " signed",
            Some(3) => " float",
            _ => "",
        };
        let alpha =
            if matches!(get(tags::EXTRA_SAMPLES), Some(1 | 2)) { " with alpha" } else { "" };
        format!("{bits}-bit{number} {photometric}{alpha}")
    }

    /// Finds a tag, without reading its value.
    pub fn tag(&self, id: u16) -> Option<Tag<'_, 't>> {
        self.directory.find(id).map(|entry| Tag { page: self, entry })
    }

    /// Every tag, in the file's order, one that occurs twice included.
    pub fn tags(&self) -> impl ExactSizeIterator<Item = Tag<'_, 't>> {
        self.directory.entries.iter().map(|&entry| Tag { page: self, entry })
    }

    /// The tags that count: of two with one number the first, even if it is empty.
    pub(crate) fn distinct_tags(&self) -> impl Iterator<Item = Tag<'_, 't>> {
        let mut seen = std::collections::HashSet::new();
        self.tags().filter(move |tag| seen.insert(tag.id()))
    }

    /// Names this page in findings.
    pub(crate) fn all_placed(&self, found: Vec<Diagnostic>) -> Vec<Diagnostic> {
        found.into_iter().map(|each| each.on_page(self.number)).collect()
    }

    /// Names this page in an error.
    pub(crate) fn placed<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.on_page(self.number))
    }
}

impl fmt::Debug for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (width, height) = self.size();
        write!(f, "Page({}, {width} by {height})", self.number)
    }
}
