//! Finding and reading a page's strips or tiles.

use std::borrow::Cow;

use annokit_common::{Error, ErrorKind, Limit, Result};

use crate::directory::{Directory, Entry};
use crate::layout::{Compression, Layout};
use crate::source::{Span, span_len};
use crate::strip_height::real_strip_height;
use crate::{Page, regions, tags};

/// Starting a decoder is worth about this many bytes of work, however little it is then given.
const COST_PER_CHUNK: u64 = 256;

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
        let chunks = Self::find(page)?;
        let tiff = page.directory.tiff;
        tiff.forecast_coded_data()?;
        let Some(chunk_height) = real_strip_height(&chunks)? else { return Ok(chunks) };
        let layout = Layout { chunk_height, ..chunks.layout };
        // The first look has paid for too few strips.
        tiff.charge(
            page.number,
            tags::ROWS_PER_STRIP,
            layout.chunk_count().saturating_mul(COST_PER_CHUNK),
        )?;
        let chunks = Self::find_in(page, layout)?;
        tiff.charge(page.number, tags::IMAGE_WIDTH, chunks.coded_len())?;
        Ok(chunks)
    }

    /// Like [`locate`](Self::locate), by the page's tags alone and with no regard to other pages.
    pub(crate) fn find(page: &'p Page<'t>) -> Result<Self> {
        Self::find_in(page, Layout::of(page)?)
    }

    fn find_in(page: &'p Page<'t>, mut layout: Layout) -> Result<Self> {
        let directory = &page.directory;
        let tiff = directory.tiff;
        let (offsets_tag, lengths_tag) = location_tags(directory);
        let listed =
            directory.find(offsets_tag).map_or(0, |entry| entry.count).min(layout.chunk_count());
        if let Some(entry) = directory.find(offsets_tag) {
            directory.check_present(Entry { count: listed, ..entry })?;
        }
        let table_size = listed.saturating_mul(size_of::<Span>() as u64);
        tiff.limits.check(Limit::Size, table_size)?;
        tiff.charge(page.number, offsets_tag, listed.saturating_mul(COST_PER_CHUNK))?;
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
        let spans = Vec::with_capacity(offsets.len());
        let mut chunks = Self { page, layout, spans, is_cut: false, is_measured: false };
        for (index, &offset) in offsets.iter().enumerate() {
            chunks.push_span(
                offset,
                lengths.get(index).copied().unwrap_or(0),
                offsets.len() == 1,
            )?;
        }
        tiff.charge(page.number, lengths_tag, chunks.coded_len())?;
        Ok(chunks)
    }

    /// A length that is missing or plainly wrong gives way to the start of whatever comes next in the file. Too long
    /// a one would carry other pages' pixels or marks into every copy of this page.
    fn push_span(&mut self, offset: u64, len: u64, is_only: bool) -> Result<()> {
        let directory = &self.page.directory;
        let layout = &self.layout;
        let tiff = directory.tiff;
        let stated = offset..offset.saturating_add(len);
        // The header lies at 0, so that offset stands for a chunk that was never written.
        let mut span = if offset == 0 { 0..0 } else { tiff.source.clip(offset, len) };
        let is_short = layout.compression == Compression::None
            && is_only
            && len < layout.chunk_size(layout.chunk_height);
        let holds_value = |entry: &Entry| entry.offset > offset && entry.offset < stated.end;
        let is_long =
            tiff.is_overstated(&stated) || (is_only && directory.entries.iter().any(holds_value));
        if offset > 0 && (len == 0 || is_short || is_long) {
            let room = span.start..regions::next_landmark(tiff, span.start)?;
            let image_fits = span_len(&room) >= layout.chunk_size(layout.chunk_height);
            if len == 0 || (is_short && image_fits) {
                span = room;
            } else if is_long {
                span.end = span.end.min(room.end);
            }
            self.is_cut |= span.end == tiff.file_len() && stated.end > span.end;
            self.is_measured = true;
        }
        self.spans.push(span);
        Ok(())
    }

    /// Whether a chunk's stated length takes in another part of the file, such as a tag or another page's pixels.
    /// Either may be the one that is wrong, so such a chunk is decoded whole, but is not passed on unread.
    pub(crate) fn overlaps_others(&self) -> Result<bool> {
        for span in &self.spans {
            if self.own_part(span)? != *span {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the chunks are all there, and hold nothing but this page's image.
    pub(crate) fn can_pass_unread(&self) -> Result<bool> {
        Ok(!self.is_cut && self.coded_len() > 0 && !self.overlaps_others()?)
    }

    pub(crate) fn is_one_strip(&self) -> bool {
        !self.layout.tiled && self.layout.chunk_count() == 1
    }

    /// `span` up to the next part of the file.
    pub(crate) fn own_part(&self, span: &Span) -> Result<Span> {
        let next = regions::next_landmark(self.page.directory.tiff, span.start)?;
        Ok(span.start..span.end.min(next.max(span.start)))
    }

    pub(crate) fn coded_len(&self) -> u64 {
        self.spans.iter().map(span_len).fold(0, u64::saturating_add)
    }

    /// Fails if all the coded data is too much to hold at once.
    pub(crate) fn check_size(&self) -> Result<()> {
        let checked = self.page.directory.tiff.limits.check(Limit::Size, self.coded_len());
        checked.map_err(|error| error.context("coded data"))
    }

    /// Counts the decoded image against [`Limit::Expansion`].
    pub(crate) fn charge_for_pixels(&self) -> Result<()> {
        let tiff = self.page.directory.tiff;
        tiff.charge(self.page.number, tags::IMAGE_LENGTH, self.pixel_cost())?;
        tiff.forecast_pixels(self.layout.decoded_size())
    }

    /// Real pages compress far beyond any useful limit, so the part that the coded data can possibly fill counts for
    /// little, which adds up only if many pages share that data. The rest counts in full.
    pub(crate) fn pixel_cost(&self) -> u64 {
        const WEIGHT: u64 = 32;
        let size = self.layout.decoded_size();
        let ratio = self.layout.best_ratio();
        let filled = size.min(self.coded_len().saturating_mul(ratio));
        size - filled + filled / ratio * ratio.min(WEIGHT)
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
        let mut held = 0..0;
        let mut bytes = Cow::default();
        for (index, span) in self.spans.iter().enumerate() {
            let is_held = held.start <= span.start && span.end <= held.end;
            if !is_held {
                tiff.limits.check(Limit::Size, span_len(span))?;
                held = span.clone();
                for next in &self.spans[index + 1..] {
                    let is_adjacent = (held.end..held.end + PADDING).contains(&next.start);
                    if !is_adjacent || next.end - held.start > BATCH {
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
        self.read_start(index, usize::MAX)
    }

    /// At most `len` bytes of one chunk.
    pub(crate) fn read_start(&self, index: usize, len: usize) -> Result<Cow<'t, [u8]>> {
        let tiff = self.page.directory.tiff;
        let mut span = self.spans.get(index).cloned().unwrap_or(0..0);
        span.end = span.end.min(span.start.saturating_add(len as u64));
        tiff.limits.check(Limit::Size, span_len(&span))?;
        tiff.source.read(span)
    }
}
