//! Writing a fresh file, one page after another.

use std::fmt;
use std::io::Write;

use annokit_common::{Diagnostic, Error, Limit, Limits, Result};

use crate::format::{Format, kind};
use crate::new_page::Prepared;
use crate::tag::check_private_value;
use crate::{NewPage, Tiff, tags};

/// Choices for a [`Writer`]. The default is a classic little-endian TIFF, which every reader takes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Use 64-bit offsets, so that the file may pass 4 GB.
    pub big_tiff: bool,
    /// Put the high byte first.
    pub big_endian: bool,
    /// Bounds the number of pages, and the pixels in fax data.
    pub limits: Limits,
}

impl WriteOptions {
    /// The dialect and limits of `tiff`. Samples of more than 8 bits can be [copied](NewPage::copy_of) only within
    /// one byte order.
    pub fn like(tiff: &Tiff<'_>) -> Self {
        Self { big_tiff: tiff.is_big_tiff(), big_endian: tiff.is_big_endian(), limits: tiff.limits }
    }
}

/// Writes a fresh TIFF from start to end, holding one page at a time. The same calls give the same bytes.
///
/// The file is whole only after [`finish`](Self::finish).
#[must_use = "the file is whole only after `finish`"]
pub struct Writer<W> {
    out: W,
    state: State,
}

impl<W: Write> Writer<W> {
    /// Starts a classic little-endian TIFF.
    pub fn new(out: W) -> Self {
        Self::new_with(out, &WriteOptions::default())
    }

    /// [`new`](Self::new) with options.
    pub fn new_with(out: W, options: &WriteOptions) -> Self {
        let format = Format { big_endian: options.big_endian, big_tiff: options.big_tiff };
        let held = format.header();
        let end = held.len() as u64;
        let limits = options.limits;
        Self {
            out,
            state: State { format, limits, held, end, pages: 0, shared: Vec::new(), failed: false },
        }
    }

    /// Gives a private tag, of type BYTE and stored once, to each later page that does not set its own.
    pub fn set_shared_tag(&mut self, id: u16, value: impl Into<Vec<u8>>) -> Result<()> {
        let value = value.into();
        check_private_value(id, &value)?;
        self.state.shared.retain(|shared| shared.id != id);
        self.state.shared.push(Shared { id, value, offset: None });
        Ok(())
    }

    /// Writes a page, and returns what it left behind. Unless writing itself fails, an error costs only this page.
    pub fn add_page(&mut self, page: &NewPage<'_>) -> Result<Vec<Diagnostic>> {
        self.state.add_page(page, &mut self.out)
    }

    /// Ends the file and flushes it. Fails if it has no page.
    pub fn finish(mut self) -> Result<W> {
        self.state.check_sound()?;
        if self.state.pages == 0 {
            return Err(Error::invalid_argument("a TIFF needs at least one page"));
        }
        self.out.write_all(&self.state.held)?;
        self.out.flush()?;
        Ok(self.out)
    }
}

impl<W> fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Writer({} pages so far)", self.state.pages)
    }
}

struct Shared {
    id: u16,
    value: Vec<u8>,
    offset: Option<u64>,
}

/// A page is its image data, its longer values, then its directory.
struct State {
    format: Format,
    limits: Limits,
    /// The header or the latest directory. It ends with the next directory's offset, so it waits for the next page;
    /// that is what spares the writer from seeking.
    held: Vec<u8>,
    /// The file's length, with `held`.
    end: u64,
    pages: u64,
    shared: Vec<Shared>,
    failed: bool,
}

impl State {
    fn check_sound(&self) -> Result<()> {
        if self.failed {
            Err(Error::invalid_argument("an earlier write to this TIFF failed"))
        } else {
            Ok(())
        }
    }

    fn add_page(&mut self, page: &NewPage<'_>, out: &mut dyn Write) -> Result<Vec<Diagnostic>> {
        self.check_sound()?;
        self.limits.check(Limit::Pages, self.pages + 1)?;
        let format = self.format;
        let is_shared = |id| self.shared.iter().any(|shared| shared.id == id);
        let Prepared { mut fields, chunks, warnings } =
            page.prepare(format, self.limits, &is_shared)?;

        let mut end = self.end;
        let mut place = |len: usize| {
            let offset = end;
            end += len.next_multiple_of(2) as u64;
            offset
        };
        let offsets: Vec<_> = chunks
            .iter()
            .map(|chunk| if chunk.is_empty() { 0 } else { place(chunk.len()) })
            .collect();
        let lengths: Vec<_> = chunks.iter().map(|chunk| chunk.len() as u64).collect();
        let (offsets_tag, lengths_tag) = if fields.has(tags::TILE_WIDTH) {
            (tags::TILE_OFFSETS, tags::TILE_BYTE_COUNTS)
        } else {
            (tags::STRIP_OFFSETS, tags::STRIP_BYTE_COUNTS)
        };
        let offset_kind = if format.big_tiff { kind::LONG8 } else { kind::LONG };
        fields.integers(offsets_tag, offset_kind, &offsets);
        fields.integers(lengths_tag, offset_kind, &lengths);

        let mut shared_offsets: Vec<_> = self.shared.iter().map(|shared| shared.offset).collect();
        let mut taken = Vec::new();
        for (index, shared) in self.shared.iter().enumerate() {
            if !fields.has(shared.id) {
                fields.set(shared.id, kind::BYTE, shared.value.as_slice().into());
                taken.push((shared.id, index));
            }
        }
        let mut pieces: Vec<&[u8]> = chunks.iter().map(|chunk| &**chunk).collect();
        let mut directory = Vec::new();
        format.put(&mut directory, fields.list.len() as u64, format.count_size());
        for field in &fields.list {
            let mut own = None;
            let shared = taken.iter().find(|&&(id, _)| id == field.id);
            let offset = shared.map_or(&mut own, |&(_, index)| &mut shared_offsets[index]);
            if offset.is_none() && !format.fits_in_entry(field.value.len() as u64) {
                *offset = Some(place(field.value.len()));
                pieces.push(&field.value);
            }
            format.put_entry(
                &mut directory,
                field.id,
                field.kind,
                &field.value,
                offset.unwrap_or(0),
            );
        }
        format.put_offset(&mut directory, 0);
        let directory_offset = place(directory.len());
        format.check_capacity(end, fields.list.len())?;

        self.failed = true;
        self.held.truncate(self.held.len() - format.offset_size());
        format.put_offset(&mut self.held, directory_offset);
        write_padded(out, &self.held, &pieces)?;
        self.shared
            .iter_mut()
            .zip(shared_offsets)
            .for_each(|(shared, offset)| shared.offset = offset);
        self.held = directory;
        self.end = end;
        self.failed = false;
        self.pages += 1;
        Ok(warnings)
    }
}

/// Writes each piece padded to an even length, in few calls.
fn write_padded(out: &mut dyn Write, first: &[u8], pieces: &[&[u8]]) -> std::io::Result<()> {
    let mut out = std::io::BufWriter::with_capacity(64 << 10, out);
    out.write_all(first)?;
    for piece in pieces {
        out.write_all(piece)?;
        out.write_all(&[0][..piece.len() % 2])?;
    }
    out.into_inner().map(drop).map_err(std::io::IntoInnerError::into_error)
}
