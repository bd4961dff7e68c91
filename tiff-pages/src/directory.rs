//! One image file directory: its entries and their values.

use std::borrow::Cow;

use annokit_common::{Error, Limit, Result};

use crate::Tiff;
use crate::format::{Format, kind};
use crate::source::{Span, span_len};

/// Read with each directory, since it and its small values usually fit: one system call then does for a page.
const WINDOW: u64 = 1024;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) id: u16,
    pub(crate) kind: u16,
    pub(crate) count: u64,
    /// Where the value is, which for a short one is within the entry.
    pub(crate) offset: u64,
}

impl Entry {
    pub(crate) fn len(&self) -> u64 {
        self.count.saturating_mul(kind::size(self.kind) as u64)
    }

    pub(crate) fn span(&self) -> Span {
        self.offset..self.offset.saturating_add(self.len())
    }
}

#[derive(Clone)]
pub(crate) struct Directory<'t> {
    pub(crate) tiff: &'t Tiff<'t>,
    pub(crate) offset: u64,
    pub(crate) entries: Vec<Entry>,
    /// The next directory's offset; `None` if the file ends first.
    pub(crate) next: Option<u64>,
    window: Cow<'t, [u8]>,
}

impl<'t> Directory<'t> {
    pub(crate) fn read(tiff: &'t Tiff<'t>, offset: u64) -> Result<Self> {
        let source = &tiff.source;
        let format = tiff.format;
        let cut = |what: &str| {
            let message = format!("expected {what}, but the file ends at {}", source.len());
            Error::truncated(message).at_offset(offset)
        };
        if offset < format.header_size() as u64 {
            let message = "expected a directory after the file's header";
            return Err(Error::malformed(message).at_offset(offset));
        }
        let mut window = source.read(source.clip(offset, WINDOW))?;
        let count =
            format.get(window.get(..format.count_size()).ok_or_else(|| cut("a directory"))?);
        let room =
            (source.len() - offset - format.count_size() as u64) / format.entry_size() as u64;
        if count > room {
            return Err(cut(&format!("a directory of {count} tags")));
        }
        let Ok(count @ 1..) = u16::try_from(count).map(usize::from) else {
            let message = format!("expected a directory of 1 to 65535 tags, not {count}");
            return Err(Error::malformed(message).at_offset(offset));
        };
        let size = format.directory_size(count);
        if size > WINDOW {
            window = source.read(source.clip(offset, size))?;
        }
        let (table, rest) = window[format.count_size()..].split_at(count * format.entry_size());
        let mut end = offset + format.count_size() as u64;
        let entries = table.chunks_exact(format.entry_size()).map(|bytes| {
            end += bytes.len() as u64;
            parse_entry(format, bytes, end)
        });
        let entries = entries.collect();
        let next = rest.get(..format.offset_size()).map(|bytes| format.get(bytes));
        Ok(Self { tiff, offset, entries, next, window })
    }

    pub(crate) fn span(&self) -> Span {
        self.tiff.source.clip(self.offset, self.tiff.format.directory_size(self.entries.len()))
    }

    /// The entry at `index` as it is stored.
    pub(crate) fn entry_bytes(&self, index: usize) -> &[u8] {
        let format = self.tiff.format;
        &self.window[format.count_size() + index * format.entry_size()..][..format.entry_size()]
    }

    /// Of a tag that occurs twice the first counts, as in libtiff.
    pub(crate) fn find(&self, id: u16) -> Option<Entry> {
        self.entries.iter().find(|entry| entry.id == id).copied()
    }

    /// The bytes of `span`, as far as the file holds them.
    pub(crate) fn read_span(&self, span: Span) -> Result<Cow<'_, [u8]>> {
        let span = self.tiff.source.clip(span.start, span_len(&span));
        let is_in_window =
            span.start >= self.offset && span.end - self.offset <= self.window.len() as u64;
        if is_in_window {
            let start = span.start - self.offset;
            let end = span.end - self.offset;
            return Ok(self.window[start as usize..end as usize].into());
        }
        self.tiff.limits.check(Limit::Size, span_len(&span))?;
        self.tiff.source.read(span)
    }

    /// The same, to outlive the directory. Only a file in memory lends them.
    pub(crate) fn read_span_to_keep(&self, span: Span) -> Result<Cow<'t, [u8]>> {
        match self.window {
            Cow::Borrowed(_) => self.tiff.source.read(span),
            Cow::Owned(_) => Ok(self.read_span(span)?.into_owned().into()),
        }
    }

    /// Fails unless the whole value lies in the file.
    pub(crate) fn check_present(&self, entry: Entry) -> Result<()> {
        let len = entry.len();
        let file_len = self.tiff.source.len();
        if entry.span().end <= file_len {
            return Ok(());
        }
        let message = format!("tag {} has {len} bytes, but the file ends at {file_len}", entry.id);
        Err(Error::truncated(message).at_offset(entry.offset))
    }

    /// The bytes of up to `most` values.
    pub(crate) fn value(&self, entry: Entry, most: u64) -> Result<Cow<'_, [u8]>> {
        let entry = Entry { count: entry.count.min(most), ..entry };
        self.check_present(entry)?;
        self.read_span(entry.span())
    }

    /// Up to `most` integers; none if the tag is absent.
    pub(crate) fn integers(&self, id: u16, most: u64) -> Result<Vec<u64>> {
        self.find(id).map_or(Ok(Vec::new()), |entry| self.integers_of(entry, most))
    }

    pub(crate) fn integers_of(&self, entry: Entry, most: u64) -> Result<Vec<u64>> {
        if !kind::is_integer(entry.kind) {
            let message = format!("expected integers in tag {}, not type {}", entry.id, entry.kind);
            return Err(Error::malformed(message).at_offset(self.offset));
        }
        let bytes = self.value(entry, most)?;
        let format = self.tiff.format;
        self.tiff.limits.check(Limit::Size, entry.count.min(most).saturating_mul(8))?;
        Ok(bytes.chunks_exact(kind::size(entry.kind)).map(|value| format.get(value)).collect())
    }

    /// A tag's first integer, if it has one that can be read.
    pub(crate) fn integer(&self, id: u16) -> Option<u32> {
        let entry =
            self.find(id).filter(|entry| kind::is_integer(entry.kind) && entry.count > 0)?;
        self.tiff.format.get(&self.value(entry, 1).ok()?).try_into().ok()
    }

    /// A tag's first `N` numbers of any type, if it has them.
    pub(crate) fn numbers<const N: usize>(&self, id: u16) -> Option<[f64; N]> {
        let entry = self.find(id).filter(|entry| entry.count >= N as u64)?;
        let bytes = self.value(entry, N as u64).ok()?;
        let format = self.tiff.format;
        let mut numbers = [0.0; N];
        for (number, bytes) in numbers.iter_mut().zip(bytes.chunks(kind::size(entry.kind))) {
            *number = parse_number(format, entry.kind, bytes).filter(|value| value.is_finite())?;
        }
        Some(numbers)
    }
}

/// Parses the entry that ends at file offset `end`.
fn parse_entry(format: Format, bytes: &[u8], end: u64) -> Entry {
    let (count, value) = bytes[4..].split_at(format.offset_size());
    let mut entry = Entry {
        id: format.get(&bytes[..2]) as u16,
        kind: format.get(&bytes[2..4]) as u16,
        count: format.get(count),
        offset: end - value.len() as u64,
    };
    if !format.fits_in_entry(entry.len()) {
        entry.offset = format.get(value);
    }
    entry
}

fn parse_number(format: Format, kind: u16, bytes: &[u8]) -> Option<f64> {
    let halves = || (format.get(&bytes[..4]) as u32, format.get(&bytes[4..]) as u32);
    Some(match kind {
        kind::RATIONAL => f64::from(halves().0) / f64::from(halves().1),
        kind::SRATIONAL => f64::from(halves().0 as i32) / f64::from(halves().1 as i32),
        kind::FLOAT => f32::from_bits(format.get(bytes) as u32).into(),
        kind::DOUBLE => f64::from_bits(format.get(bytes)),
        _ if kind::is_integer(kind) => format.get(bytes) as f64,
        _ => return None,
    })
}
