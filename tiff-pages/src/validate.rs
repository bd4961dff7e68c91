//! Checks of a file's structure.

use annokit_common::{Diagnostic, Error, ErrorKind, Result, Severity};

use crate::chunks::Chunks;
use crate::layout::Compression;
use crate::{OtherImage, Page, ResolutionBasis, Tiff, fax, tags};

impl Tiff<'_> {
    /// Lists what is wrong with the chain of pages and with [each page's tags](Page::validate).
    pub fn validate(&self) -> Vec<Diagnostic> {
        let damage = self.warnings().iter().cloned();
        let mut found: Vec<_> =
            damage.map(|warning| warning.with_severity(Severity::Error)).collect();
        found.extend(self.page_order_warning());
        found.extend(self.other_images().iter().map(OtherImage::diagnostic));
        for page in self.pages() {
            match page {
                Ok(page) => found.extend(page.validate()),
                Err(error) => found.push(unreadable(error)),
            }
        }
        found
    }
}

impl Page<'_> {
    /// Reads the whole image, and returns the warnings or the error that [`pixels`](Self::pixels) would. Fax strips are
    /// not painted, and give `fax-irregular-codes` too if they are Group 4 that not every decoder takes.
    pub fn check_image(&self) -> Result<Vec<Diagnostic>> {
        let is_fax = Compression::of(&self.directory).fax_scheme().is_some();
        if is_fax
            && let Some(found) =
                self.placed(Chunks::locate(self).and_then(|chunks| fax::check(&chunks)))?
        {
            return Ok(self.all_placed(found));
        }
        Ok(self.stored_pixels()?.1)
    }

    /// Lists what is wrong with this page's tags, once for each kind of fault. Damage within the coded data shows
    /// only in [checking the image](Self::check_image).
    pub fn validate(&self) -> Vec<Diagnostic> {
        let directory = &self.directory;
        let mut found = Vec::new();
        let mut ids: Vec<_> = directory.entries.iter().map(|entry| u64::from(entry.id)).collect();
        if !ids.is_sorted() {
            found.push(Diagnostic::note(
                "tiff-tags-unsorted",
                "the tags are not in ascending order",
            ));
            ids.sort_unstable();
        }
        if let Some(pair) = ids.windows(2).find(|pair| pair[0] == pair[1]) {
            let message = format!("tag {} occurs more than once; only the first is read", pair[0]);
            found.push(Diagnostic::error("tiff-duplicate-tag", message));
        }
        let has = |id| directory.find(id).is_some();
        if has(tags::ORIENTATION) && !matches!(directory.integer(tags::ORIENTATION), Some(1..=8)) {
            let message = "the orientation is not 1 to 8; the page is taken as upright";
            found.push(Diagnostic::warning("tiff-bad-orientation", message));
        }
        if self.resolution().is_none() {
            found.push(Diagnostic::note(
                "tiff-no-resolution",
                "the page states no usable resolution",
            ));
        }
        if self.resolution_basis() == ResolutionBasis::Absurd {
            found.push(Diagnostic::note(
                "tiff-absurd-resolution",
                "no document has the resolution that the page states",
            ));
        }
        let chunks = Chunks::locate(self);
        found.extend(chunks.as_ref().ok().and_then(check_chunks));
        let mut found: Vec<_> =
            found.into_iter().map(|each| each.at_offset(directory.offset)).collect();
        if let Some(cut) =
            directory.entries.iter().find_map(|&entry| directory.check_present(entry).err())
        {
            found.push(cut.into_warning("tiff-tag-cut").with_severity(Severity::Error));
        }
        found.extend(chunks.err().map(unreadable));
        self.all_placed(found)
    }
}

fn check_chunks(chunks: &Chunks<'_, '_>) -> Option<Diagnostic> {
    let needed = chunks.layout.chunk_count();
    let name = chunks.layout.chunk_name();
    let present = chunks.spans.iter().filter(|span| !span.is_empty()).count() as u64;
    if chunks.is_cut {
        Some(Diagnostic::error("tiff-image-cut", format!("the file ends before a {name} does")))
    } else if present < needed && chunks.layout.compression != Compression::OldJpeg {
        Some(Diagnostic::error(
            "tiff-image-incomplete",
            format!("expected {needed} {name}s, not {present}"),
        ))
    } else if chunks.is_measured {
        Some(Diagnostic::note(
            "tiff-byte-count",
            format!("a {name}'s byte count is missing or wrong"),
        ))
    } else {
        None
    }
}

fn unreadable(error: Error) -> Diagnostic {
    let code =
        if error.kind() == ErrorKind::LimitExceeded { "tiff-over-limit" } else { "tiff-bad-image" };
    error.into_warning(code).with_severity(Severity::Error)
}
