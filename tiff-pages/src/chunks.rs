//! Finding and reading a page's strips or tiles.

use std::borrow::Cow;

use annokit_common::{Error, Limit, Result};

use crate::directory::{Directory, Entry};
use crate::layout::{Compression, Layout};
use crate::source::{Span, span_len};
use crate::{Page, regions, tags};

/// The tags that hold the chunks' offsets and lengths. Early writers put tiles in the strips' tags.
pub(crate) fn location_tags(directory: &Directory<'_>) -> (u16, u16) {
    if directory.find(tags::TILE_OFFSETS).is_some() {
        (tags::TILE_OFFSETS, tags::TILE_BYTE_COUNTS)
    } else {
        (tags::STRIP_OFFSETS, tags::STRIP_BYTE_COUNTS)
    }
}

/// A page's coded data.
pub(crate) struct Chunks<'t> {
    pub(crate) page: &'t Page<'t>,
    pub(crate) layout: Layout,
    /// Where each chunk lies within the file. There may be fewer than the layout needs, and some may be empty.
    pub(crate) spans: Vec<Span>,
    /// Whether the file ends before a chunk's stated length.
    pub(crate) is_cut: bool,
}

impl<'t> Chunks<'t> {
    pub(crate) fn locate(page: &'t Page<'t>) -> Result<Self> {
        let (directory, tiff) = (&page.directory, page.directory.tiff);
        let mut layout = Layout::of(page)?;
        let (offsets_tag, lengths_tag) = location_tags(directory);
        let listed =
            directory.find(offsets_tag).map_or(0, |entry| entry.count).min(layout.chunk_count());
        if let Some(entry) = directory.find(offsets_tag) {
            directory.check_present(Entry { count: listed, ..entry })?;
        }
        let table_size = listed.saturating_mul(size_of::<Span>() as u64);
        tiff.limits.check(Limit::Size, table_size)?;
        tiff.charge(page.number, offsets_tag, table_size)?;
        let offsets = directory.integers(offsets_tag, listed)?;
        if offsets.is_empty() && layout.compression != Compression::OldJpeg {
            let message = format!("expected the offset of at least one {}", layout.chunk_name());
            return Err(Error::malformed(message).at_offset(directory.offset));
        }
        // Lengths that cannot be read are worked out like those that are missing.
        let lengths = directory.integers(lengths_tag, listed).unwrap_or_default();
        if offsets.len() == 1 && !layout.tiled && layout.planes == 1 {
            // The only strip holds every row, whatever RowsPerStrip says.
            layout.chunk_height = layout.height;
        }
        let mut is_cut = false;
        let mut spans = Vec::with_capacity(offsets.len());
        for (index, &offset) in offsets.iter().enumerate() {
            let stated = lengths.get(index).copied().unwrap_or(0);
            let mut span = tiff.source.clip(offset, stated);
            is_cut |= span_len(&span) < stated;
            if offset == 0 {
                span = 0..0;
            } else if stated == 0 || span_len(&span) < stated {
                span.end = regions::next_landmark(tiff, span.start)?;
            }
            spans.push(span);
        }
        let chunks = Self { page, layout, spans, is_cut };
        tiff.charge(page.number, lengths_tag, chunks.coded_len())?;
        Ok(chunks)
    }

    pub(crate) fn coded_len(&self) -> u64 {
        self.spans.iter().map(span_len).fold(0, u64::saturating_add)
    }

    /// Fails if all the coded data is too much to hold at once.
    pub(crate) fn check_size(&self) -> Result<()> {
        let checked = self.page.directory.tiff.limits.check(Limit::Size, self.coded_len());
        checked.map_err(|error| error.context("coded data"))
    }

    /// One chunk as it is stored.
    pub(crate) fn read(&self, index: usize) -> Result<Cow<'t, [u8]>> {
        let (tiff, span) =
            (self.page.directory.tiff, self.spans.get(index).cloned().unwrap_or(0..0));
        tiff.limits.check(Limit::Size, span_len(&span))?;
        tiff.source.read(span)
    }
}
