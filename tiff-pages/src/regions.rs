//! A survey of which bytes of the file are in use.

use std::collections::HashSet;

use annokit_common::{ErrorKind, Result};

use crate::directory::{Directory, Entry};
use crate::format::kind;
use crate::source::{Span, span_len};
use crate::{Tiff, tags};

/// What a run of bytes belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Owner {
    /// A directory of the chain. They are visited in its order.
    Directory,
    /// The value of a tag of the directory at this place in the chain.
    Tag(usize, u16),
    /// A JPEG stream that is said to run past the file's end. It ends itself, and writers often overstate its
    /// length, so its span is empty.
    UnendedJpeg,
    /// The header, image data, or anything in a directory outside the chain.
    Other,
}

/// Calls `visit` with every part of the file and its stated span, which is empty if no length is stated.
pub(crate) fn survey(tiff: &Tiff<'_>, visit: &mut dyn FnMut(Owner, Span)) -> Result<()> {
    visit(Owner::Other, 0..tiff.format.header_size() as u64);
    let mut survey = Survey { visit, children: Vec::new(), work: 0 };
    for (index, &offset) in tiff.chain.iter().enumerate() {
        survey.directory(&Directory::read(tiff, offset)?, Some(index))?;
    }
    let mut seen = HashSet::new();
    while let Some(offset) = survey.children.pop() {
        if seen.is_empty() {
            seen.extend(tiff.chain.iter().copied());
        }
        if seen.insert(offset)
            && let Some(directory) = unless_damaged(Directory::read(tiff, offset))?
        {
            survey.directory(&directory, None)?;
            survey.children.extend(directory.next);
        }
    }
    Ok(())
}

/// What a survey finds, kept for judging lengths that are missing or may be wrong.
pub(crate) struct Landmarks {
    /// Where each part starts, in order.
    starts: Vec<u64>,
    /// What is [`Owner::Other`]'s, [`merged`].
    data: Vec<Span>,
}

fn landmarks<'t>(tiff: &'t Tiff<'_>) -> Result<&'t Landmarks> {
    let found = tiff.landmarks.get_or_init(|| {
        let mut starts = Vec::new();
        let mut data = Vec::<Span>::new();
        survey(tiff, &mut |owner, span| {
            starts.push(span.start);
            match data.last_mut() {
                _ if owner != Owner::Other || tiff.is_overstated(&span) => {}
                Some(last) if last.end == span.start => last.end = span.end,
                _ => data.push(span),
            }
        })?;
        starts.sort_unstable();
        starts.dedup();
        Ok(Landmarks { starts, data: merged(data) })
    });
    found.as_ref().map_err(Clone::clone)
}

/// Where the next known part of the file after `offset` starts, or the file ends: the bound on data whose length is
/// missing or wrong.
pub(crate) fn next_landmark(tiff: &Tiff<'_>, offset: u64) -> Result<u64> {
    if offset >= tiff.file_len() {
        return Ok(tiff.file_len());
    }
    let starts = &landmarks(tiff)?.starts;
    let next = starts.get(starts.partition_point(|&start| start <= offset));
    Ok(next.map_or(tiff.file_len(), |&next| next.min(tiff.file_len())))
}

/// Whether `offset` lies in an image's data, or in anything else that is no page's tag or directory.
pub(crate) fn is_in_data(tiff: &Tiff<'_>, offset: u64) -> Result<bool> {
    let data = &landmarks(tiff)?.data;
    let next = data.get(data.partition_point(|span| span.end <= offset));
    Ok(next.is_some_and(|span| span.contains(&offset)))
}

/// Damage only hides a part from the survey; a failed read or a limit ends it.
fn unless_damaged<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::Truncated | ErrorKind::Malformed) => {
            Ok(None)
        }
        other => other.map(Some),
    }
}

struct Survey<'v> {
    visit: &'v mut dyn FnMut(Owner, Span),
    children: Vec<u64>,
    /// Roughly the bytes that the parts found so far take to keep and sort.
    work: u64,
}

impl Survey<'_> {
    const WORK_PER_PART: u64 = 64;

    fn directory(&mut self, directory: &Directory<'_>, index: Option<usize>) -> Result<()> {
        self.spend(directory.tiff, directory.entries.len())?;
        (self.visit)(index.map_or(Owner::Other, |_| Owner::Directory), directory.span());
        for entry in &directory.entries {
            if !directory.tiff.format.fits_in_entry(entry.len()) {
                (self.visit)(index.map_or(Owner::Other, |i| Owner::Tag(i, entry.id)), entry.span());
            }
            if points_to_directories(entry) {
                let children = self.integers(directory, *entry)?;
                self.children.extend(children);
            }
        }
        for (offsets, lengths) in [
            (tags::STRIP_OFFSETS, tags::STRIP_BYTE_COUNTS),
            (tags::TILE_OFFSETS, tags::TILE_BYTE_COUNTS),
            (tags::JPEG_INTERCHANGE_FORMAT, tags::JPEG_INTERCHANGE_FORMAT_LENGTH),
        ] {
            let lengths = self.list(directory, lengths)?.into_iter().chain(std::iter::repeat(0));
            for (offset, len) in self.list(directory, offsets)?.into_iter().zip(lengths) {
                let end = offset.saturating_add(len);
                let is_jpeg = offsets == tags::JPEG_INTERCHANGE_FORMAT && offset > 0;
                if is_jpeg && end > directory.tiff.file_len() {
                    (self.visit)(Owner::UnendedJpeg, offset..offset);
                } else {
                    self.data(offset..end);
                }
            }
        }
        for id in tags::JPEG_Q_TABLES..=tags::JPEG_AC_TABLES {
            for offset in self.list(directory, id)?.into_iter().take(4) {
                self.data(jpeg_table_span(directory, id, offset)?);
            }
        }
        Ok(())
    }

    fn data(&mut self, span: Span) {
        if span.start > 0 {
            (self.visit)(Owner::Other, span);
        }
    }

    fn list(&mut self, directory: &Directory<'_>, id: u16) -> Result<Vec<u64>> {
        directory.find(id).map_or(Ok(Vec::new()), |entry| self.integers(directory, entry))
    }

    fn integers(&mut self, directory: &Directory<'_>, entry: Entry) -> Result<Vec<u64>> {
        let values = unless_damaged(directory.integers_of(entry, u64::MAX))?.unwrap_or_default();
        self.spend(directory.tiff, values.len())?;
        Ok(values)
    }

    fn spend(&mut self, tiff: &Tiff<'_>, parts: usize) -> Result<()> {
        self.work += parts as u64 * Self::WORK_PER_PART;
        let checked = tiff.limits.check_expansion(tiff.file_len(), self.work);
        checked.map_err(|error| {
            error.context("the pages list many times the parts that the file holds")
        })
    }
}

pub(crate) fn points_to_directories(entry: &Entry) -> bool {
    matches!(entry.kind, kind::IFD | kind::IFD8)
        || matches!(
            entry.id,
            tags::SUB_IFDS | tags::EXIF_IFD | tags::GPS_IFD | tags::INTEROPERABILITY_IFD
        )
}

/// An old-style JPEG table: 64 quantisers, or 16 counts and that many Huffman symbols.
pub(crate) fn jpeg_table_span(directory: &Directory<'_>, id: u16, offset: u64) -> Result<Span> {
    let len = if id == tags::JPEG_Q_TABLES {
        64
    } else {
        let counts = directory.read_span(offset..offset.saturating_add(16))?;
        16 + counts.iter().map(|&count| u64::from(count)).sum::<u64>()
    };
    Ok(offset..offset.saturating_add(len))
}

/// The same bytes as sorted spans that neither touch nor are empty.
pub(crate) fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.retain(|span| span_len(span) > 0);
    spans.sort_unstable_by_key(|span| span.start);
    spans.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    spans
}

/// The bytes of `spans` that are not in `holes`. Both are [`merged`].
pub(crate) fn without(spans: &[Span], holes: &[Span]) -> Vec<Span> {
    let mut rest = Vec::new();
    for span in spans {
        let mut start = span.start;
        let first = holes.partition_point(|hole| hole.end <= start);
        for hole in holes[first..].iter().take_while(|hole| hole.start < span.end) {
            rest.push(start..hole.start);
            start = hole.end;
        }
        rest.push(start..span.end);
    }
    rest.retain(|span| span_len(span) > 0);
    rest
}
