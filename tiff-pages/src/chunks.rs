//! Finding and reading a page's strips or tiles.

use std::borrow::Cow;

use annokit_common::{Error, ErrorKind, Limit, Result};

use crate::directory::{Directory, Entry};
use crate::layout::{Compression, Layout};
use crate::source::{Span, span_len};
use crate::{Page, regions, tags};

/// The tags that hold the chunks' offsets and lengths. Early writers put tiles in the strips' tags.
fn location_tags(directory: &Directory<'_>) -> (u16, u16) {
    if directory.find(tags::TILE_OFFSETS).is_some() {
        (tags::TILE_OFFSETS, tags::TILE_BYTE_COUNTS)
    } else {
        (tags::STRIP_OFFSETS, tags::STRIP_BYTE_COUNTS)
    }
}

/// A page's coded data.
#[derive(Clone)]
pub(crate) struct Chunks<'p, 't> {
    pub(crate) page: &'p Page<'t>,
    pub(crate) layout: Layout,
    /// Where each chunk lies within the file. There may be fewer than the layout needs, and some may be empty.
    pub(crate) spans: Vec<Span>,
    /// Whether the file ends before a chunk's stated length.
    pub(crate) is_cut: bool,
    /// Whether a chunk's length had to be worked out.
    pub(crate) is_measured: bool,
}

impl<'p, 't> Chunks<'p, 't> {
    pub(crate) fn locate(page: &'p Page<'t>) -> Result<Self> {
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
        let (mut is_cut, mut is_measured) = (false, false);
        let mut spans = Vec::with_capacity(offsets.len());
        for (index, &offset) in offsets.iter().enumerate() {
            let stated = lengths.get(index).copied().unwrap_or(0);
            let mut span = tiff.source.clip(offset, stated);
            is_cut |= span_len(&span) < stated;
            let is_raw = layout.compression == Compression::None;
            let raw_size = || {
                layout.chunk_size(if layout.tiled {
                    layout.chunk_height
                } else {
                    layout.cell(index).rows
                })
            };
            let is_unstated = stated == 0 || (is_raw && offsets.len() == 1 && stated < raw_size());
            if offset == 0 {
                span = 0..0;
            } else if is_unstated || span_len(&span) < stated {
                is_measured |= is_unstated;
                span.end = regions::next_landmark(tiff, span.start)?;
            }
            if is_raw {
                span.end = span.end.min(span.start.saturating_add(raw_size()));
            }
            spans.push(span);
        }
        let chunks = Self { page, layout, spans, is_cut, is_measured };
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

    /// Counts against [`Limit::Expansion`] the part of the image that its coded data cannot possibly fill, so that
    /// tags alone cannot ask for page after page of vast blank images.
    pub(crate) fn charge_for_gaps(&self) -> Result<()> {
        let filled = self.coded_len().saturating_mul(self.layout.best_ratio());
        let gaps = self.layout.decoded_size().saturating_sub(filled);
        self.page.directory.tiff.charge(self.page.number, tags::IMAGE_LENGTH, gaps)
    }

    /// The error for an image of which no pixel can be had.
    pub(crate) fn nothing_decoded(&self, why: &str) -> Error {
        let kind = if self.is_cut { ErrorKind::Truncated } else { ErrorKind::Malformed };
        let message = format!("the {} image cannot be decoded: {why}", self.layout.compression);
        Error::new(kind, message).at_offset(self.spans.first().map_or(0, |span| span.start))
    }

    /// Calls `visit` with each chunk as it is stored. Small chunks that follow one another are read together.
    pub(crate) fn for_each(&self, visit: &mut dyn FnMut(usize, &[u8]) -> Result<()>) -> Result<()> {
        const BATCH: u64 = 256 << 10;
        const PADDING: u64 = 8;
        let tiff = self.page.directory.tiff;
        let (mut held, mut bytes) = (0..0, Cow::default());
        for (index, span) in self.spans.iter().enumerate() {
            if span.start < held.start || span.end > held.end {
                tiff.limits.check(Limit::Size, span_len(span))?;
                held = span.clone();
                for next in &self.spans[index + 1..] {
                    if !(held.end..held.end + PADDING).contains(&next.start)
                        || next.end - held.start > BATCH
                    {
                        break;
                    }
                    held.end = next.end;
                }
                bytes = tiff.source.read(held.clone())?;
            }
            visit(
                index,
                &bytes[(span.start - held.start) as usize..(span.end - held.start) as usize],
            )?;
        }
        Ok(())
    }

    /// One chunk as it is stored.
    pub(crate) fn read(&self, index: usize) -> Result<Cow<'t, [u8]>> {
        let (tiff, span) =
            (self.page.directory.tiff, self.spans.get(index).cloned().unwrap_or(0..0));
        tiff.limits.check(Limit::Size, span_len(&span))?;
        tiff.source.read(span)
    }
}
