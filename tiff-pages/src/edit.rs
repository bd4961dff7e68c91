//! Copying a file with private tags changed and nothing else moved.

mod view;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::io::Write;

use annokit_common::{Diagnostic, Error, Result};

use crate::Tiff;
use crate::directory::Directory;
use crate::format::kind;
use crate::regions::{self, Owner};
use crate::source::{Span, span_len};
use crate::tag::{check_private, check_private_value};

/// Stands for every directory in [`Editor::changes`].
const EVERYWHERE: usize = usize::MAX;

/// Changes to a file's private tags, from [`Tiff::edit`].
///
/// Writing copies the file with every existing byte at its old offset, so pixels are not re-encoded and offsets in
/// unknown tags stay true. New values, and directories that grow or overlap other data, go at the end. Old values are overwritten with
/// zeros. With no changes the copy is identical.
pub struct Editor<'t> {
    tiff: &'t Tiff<'t>,
    values: Vec<Cow<'t, [u8]>>,
    /// By place in the chain and tag: the new value's index, or `None` to remove it.
    changes: BTreeMap<(usize, u16), Option<usize>>,
}

impl<'t> Editor<'t> {
    pub(crate) fn new(tiff: &'t Tiff<'t>) -> Self {
        Self { tiff, values: Vec::new(), changes: BTreeMap::new() }
    }

    /// Adds or replaces a private tag, of type BYTE, on the page at `index`, counted from 0.
    pub fn set_tag(
        &mut self,
        index: usize,
        id: u16,
        value: impl Into<Cow<'t, [u8]>>,
    ) -> Result<()> {
        self.change(self.tiff.chain_index(index)?, id, Some(value.into()))
    }

    /// Gives every page the same private tag, stored once. A later change to one page overrides it there.
    pub fn set_shared_tag(&mut self, id: u16, value: impl Into<Cow<'t, [u8]>>) -> Result<()> {
        self.change(EVERYWHERE, id, Some(value.into()))
    }

    /// Removes a private tag from the page at `index`, if it has one.
    pub fn remove_tag(&mut self, index: usize, id: u16) -> Result<()> {
        self.change(self.tiff.chain_index(index)?, id, None)
    }

    /// Removes a private tag from every page and thumbnail.
    pub fn remove_tag_everywhere(&mut self, id: u16) -> Result<()> {
        self.change(EVERYWHERE, id, None)
    }

    fn change(&mut self, place: usize, id: u16, value: Option<Cow<'t, [u8]>>) -> Result<()> {
        value.as_ref().map_or_else(|| check_private(id), |value| check_private_value(id, value))?;
        if place == EVERYWHERE {
            self.changes.retain(|&(_, changed), _| changed != id);
        }
        self.changes.insert((place, id), value.is_some().then_some(self.values.len()));
        self.values.extend(value);
        Ok(())
    }

    /// The changed file. Use [`write_to`](Self::write_to) to learn of old bytes that could not be wiped.
    pub fn write(&self) -> Result<Vec<u8>> {
        let mut file = Vec::new();
        self.write_to(&mut file)?;
        Ok(file)
    }

    /// Streams the changed file to `out`, which must not be the file being read, and returns any warnings.
    pub fn write_to(&self, mut out: impl Write) -> Result<Vec<Diagnostic>> {
        let plan = self.plan()?;
        plan.write(self.tiff, &mut out)?;
        Ok(plan.warnings)
    }

    /// The changes to one directory, by tag.
    fn changes_at(&self, place: usize) -> Vec<(u16, Option<usize>)> {
        let at = |place| self.changes.range((place, 0)..=(place, u16::MAX));
        let is_page = self.tiff.contents.pages.binary_search(&(place as u32)).is_ok();
        let shared =
            at(EVERYWHERE).filter(|&(&(_, id), _)| !self.changes.contains_key(&(place, id)));
        let changes = shared.chain(at(place));
        changes.map(|(&(_, id), &value)| (id, value.filter(|_| is_page))).collect()
    }

    fn is_changed(&self, place: usize, id: u16) -> bool {
        [place, EVERYWHERE].iter().any(|&place| self.changes.contains_key(&(place, id)))
    }

    fn plan(&self) -> Result<Plan<'_>> {
        let tiff = self.tiff;
        let format = self.tiff.format;
        let mut plan = Plan { end: tiff.file_len(), ..Plan::default() };
        if self.changes.is_empty() {
            return Ok(plan);
        }
        let mut value_offsets = vec![None; self.values.len()];
        let mut rewritten = vec![false; tiff.chain.len()];
        let mut usage = self.survey()?;
        let grows = self.changes.values().any(Option::is_some) || usage.overlapped.contains(&true);
        // From the last directory to the first, so that each knows where the next has gone.
        let mut next = 0;
        for (place, &offset) in tiff.chain.iter().enumerate().rev() {
            let changes = self.changes_at(place);
            let directory = Directory::read(tiff, offset)?;
            let mut entries = Vec::new();
            for (index, entry) in directory.entries.iter().enumerate() {
                if !self.is_changed(place, entry.id) {
                    entries.push((entry.id, Cow::Borrowed(directory.entry_bytes(index))));
                } else if usage.overlapped[place] && format.fits_in_entry(entry.len()) {
                    usage.old_values.push(entry.span());
                }
            }
            rewritten[place] = entries.len() < directory.entries.len();
            for (id, index) in changes.into_iter().filter_map(|(id, index)| Some((id, index?))) {
                let value = &*self.values[index];
                if !format.fits_in_entry(value.len() as u64) && value_offsets[index].is_none() {
                    value_offsets[index] = Some(plan.append(value.into()));
                }
                let mut entry = Vec::new();
                format.put_entry(
                    &mut entry,
                    id,
                    kind::BYTE,
                    value,
                    value_offsets[index].unwrap_or(0),
                );
                let position = entries.iter().position(|&(other, _)| other > id);
                entries.insert(position.unwrap_or(entries.len()), (id, entry.into()));
                rewritten[place] = true;
            }
            // A pointer to a lost page is cleared only if the file grows, when it could come to point at something.
            let is_cut = tiff.chain_is_cut && place + 1 == tiff.chain.len();
            rewritten[place] |= directory.next != Some(next) && (!is_cut || grows);
            if !rewritten[place] {
                next = offset;
                continue;
            }
            if entries.is_empty() {
                let message = "a directory cannot lose its only tag";
                return Err(Error::malformed(message).at_offset(offset));
            }
            let mut table = Vec::new();
            format.put(&mut table, entries.len() as u64, format.count_size());
            entries.iter().for_each(|(_, entry)| table.extend_from_slice(entry));
            format.put_offset(&mut table, next);
            if !usage.overlapped[place] && table.len() as u64 <= span_len(&directory.span()) {
                plan.patches.push((offset, table));
                next = offset;
            } else {
                next = plan.append(table.into());
            }
            format.check_capacity(plan.end, entries.len())?;
        }
        if tiff.chain.first() != Some(&next) {
            let mut pointer = Vec::new();
            format.put_offset(&mut pointer, next);
            plan.patches.push((format.offset_size() as u64, pointer));
            if usage.shares_header {
                let message = "a tag's value lies in the file's header, and would change with it";
                return Err(Error::malformed(message).at_offset(0));
            }
        }
        plan.patches.sort_unstable_by_key(|&(offset, _)| offset);
        if usage.is_cut && !plan.appended.is_empty() {
            let message = "the file is cut short, so readers may take the new tags for the data that is missing";
            plan.warnings.push(
                Diagnostic::warning("tiff-edit-after-cut", message).at_offset(tiff.file_len()),
            );
        }
        if rewritten.contains(&true) {
            usage.plan_wipes(&rewritten, &mut plan);
        }
        Ok(plan)
    }

    fn survey(&self) -> Result<Usage> {
        let tiff = self.tiff;
        let mut directories = Vec::new();
        let mut old_values = Vec::new();
        let mut still_shared = Vec::new();
        let mut in_use = Vec::new();
        let mut long_values = Vec::new();
        let mut edited_ids = vec![false; 1 << 16];
        self.changes.keys().for_each(|&(_, id)| edited_ids[usize::from(id)] = true);
        let mut shares_header = false;
        let mut last_unended = None;
        let mut sort = |owner, span: Span| match owner {
            Owner::Directory => directories.push(span),
            Owner::Tag(place, id) if self.is_changed(place, id) => old_values.push(span),
            Owner::Tag(_, id) if edited_ids[usize::from(id)] => still_shared.push(span),
            // Unlike image data, a value is read to its stated end even if that lies in a directory.
            Owner::Tag(..) if span.end <= tiff.file_len() && tiff.is_overstated(&span) => {
                long_values.push(span.clone());
                in_use.push(span);
            }
            _ => in_use.push(span),
        };
        let header = 0..tiff.format.header_size() as u64;
        regions::survey(tiff, &mut |owner, span| {
            // ImageGear leaves a private tag pointing at 0, meaning that it has no value.
            let is_null = matches!(owner, Owner::Tag(_, 0x8000..)) && span.start == 0;
            let is_header = owner == Owner::Other && span == header;
            shares_header |= span.start < header.end && !is_null && !is_header;
            last_unended = last_unended.max((owner == Owner::UnendedJpeg).then_some(span.start));
            sort(owner, span);
        })?;
        let unended_end =
            last_unended.map(|start| regions::next_landmark(tiff, start)).transpose()?;
        let is_cut = in_use.iter().any(|span| span.end > tiff.file_len())
            || unended_end == Some(tiff.file_len());
        let bounded = |mut spans: Vec<Span>| -> Result<_> {
            for span in spans.iter_mut().filter(|span| span.is_empty() || tiff.is_overstated(span))
            {
                span.end = regions::next_landmark(tiff, span.start)?;
            }
            Ok(regions::merged(spans))
        };
        let old_values = regions::without(&bounded(old_values)?, &bounded(still_shared)?);
        let in_use = bounded(in_use)?;
        long_values.extend_from_slice(&in_use);
        let overlapped = overlapped(&directories, &regions::merged(long_values));
        Ok(Usage { directories, overlapped, old_values, in_use, is_cut, shares_header })
    }
}

/// What the file's bytes are used for, as far as an edit must know.
struct Usage {
    /// In the order of the chain.
    directories: Vec<Span>,
    /// The directories whose bytes serve something else too, and so must stay as they are.
    overlapped: Vec<bool>,
    /// Values that no tag will point to any more.
    old_values: Vec<Span>,
    /// Everything else. Merged.
    in_use: Vec<Span>,
    /// Whether something reaches past the end of the file.
    is_cut: bool,
    /// Whether something lies in the header, whose pointer may have to change.
    shares_header: bool,
}

/// For each directory, whether another one or some of the merged `data` shares its bytes.
fn overlapped(directories: &[Span], data: &[Span]) -> Vec<bool> {
    let is_hit = |span: &Span| {
        let next = data.partition_point(|used| used.end <= span.start);
        data.get(next).is_some_and(|used| used.start < span.end)
    };
    let mut overlapped: Vec<_> = directories.iter().map(is_hit).collect();
    let mut places: Vec<_> = (0..directories.len()).collect();
    places.sort_unstable_by_key(|&place| directories[place].start);
    places.into_iter().reduce(|farthest, place| {
        if directories[place].start < directories[farthest].end {
            overlapped[place] = true;
            overlapped[farthest] = true;
        }
        if directories[place].end > directories[farthest].end { place } else { farthest }
    });
    overlapped
}

impl Usage {
    /// Wipes old values and directories, except bytes that something still uses.
    fn plan_wipes(self, rewritten: &[bool], plan: &mut Plan<'_>) {
        let mut in_use = self.in_use;
        let mut old_directories = Vec::new();
        for (place, span) in self.directories.into_iter().enumerate() {
            let is_old = rewritten[place] && !self.overlapped[place];
            if is_old { &mut old_directories } else { &mut in_use }.push(span);
        }
        let in_use = regions::merged(in_use);
        let old_values = regions::merged(self.old_values);
        let mut wipes = regions::without(&old_values, &in_use);
        if let Some(left) = regions::without(&old_values, &wipes).first() {
            let message =
                "bytes of an old tag remain, because other data in the file overlaps them";
            plan.warnings
                .push(Diagnostic::warning("tiff-tag-not-wiped", message).at_offset(left.start));
        }
        wipes.extend(regions::without(&regions::merged(old_directories), &in_use));
        plan.wipes = regions::merged(wipes);
    }
}

impl fmt::Debug for Editor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Editor({} changes to {:?})", self.changes.len(), self.tiff)
    }
}

/// The difference between the old file and the new.
#[derive(Default)]
struct Plan<'e> {
    /// Zeroed first. Sorted.
    wipes: Vec<Span>,
    /// Then written over the old bytes. Sorted.
    patches: Vec<(u64, Vec<u8>)>,
    appended: Vec<Cow<'e, [u8]>>,
    end: u64,
    warnings: Vec<Diagnostic>,
}

impl<'e> Plan<'e> {
    const BLOCK: u64 = 256 << 10;

    /// Puts `bytes` at the end, on an even offset, which it returns.
    fn append(&mut self, bytes: Cow<'e, [u8]>) -> u64 {
        if self.end % 2 == 1 {
            self.appended.push(Cow::Borrowed(&[0]));
        }
        let offset = self.end.next_multiple_of(2);
        self.end = offset + bytes.len() as u64;
        self.appended.push(bytes);
        offset
    }

    fn write(&self, tiff: &Tiff<'_>, out: &mut dyn Write) -> Result<()> {
        let mut out = std::io::BufWriter::with_capacity(64 << 10, out);
        let mut wipes = &self.wipes[..];
        let mut patches = &self.patches[..];
        let patch_span = |(offset, bytes): &(u64, Vec<u8>)| *offset..offset + bytes.len() as u64;
        for start in (0..tiff.file_len()).step_by(Self::BLOCK as usize) {
            let mut block = tiff.source.read(start..start + Self::BLOCK)?;
            let end = start + block.len() as u64;
            let within = |span: &Span| {
                let index = |offset: u64| (offset.clamp(start, end) - start) as usize;
                index(span.start)..index(span.end)
            };
            for wipe in wipes.iter().take_while(|wipe| wipe.start < end) {
                block.to_mut()[within(wipe)].fill(0);
            }
            for patch @ (offset, bytes) in patches.iter().take_while(|(offset, _)| *offset < end) {
                let target = &mut block.to_mut()[within(&patch_span(patch))];
                let rest = bytes.get(start.saturating_sub(*offset) as usize..).unwrap_or_default();
                target.copy_from_slice(&rest[..target.len()]);
            }
            out.write_all(&block)?;
            wipes = &wipes[wipes.iter().take_while(|wipe| wipe.end <= end).count()..];
            patches =
                &patches[patches.iter().take_while(|patch| patch_span(patch).end <= end).count()..];
        }
        self.appended.iter().try_for_each(|bytes| out.write_all(bytes))?;
        Ok(out.flush()?)
    }
}
