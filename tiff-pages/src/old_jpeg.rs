//! Compression 6, which TIFF 6.0 described so loosely that each writer did something else.
//!
//! Three arrangements are known: a whole JPEG file that the strips point into; a header of its own, with bare scan
//! data in each strip (Wang, which puts the scan's header in the first strip); and bare tables that tags point to.

use annokit_common::{Error, Result};

use crate::chunks::Chunks;
use crate::directory::Directory;
use crate::jpeg_header::{BASELINE, Component, END, EXTENDED, Header, START};
use crate::layout::{Layout, Photometric, stated_subsampling};
use crate::regions::{jpeg_table_span, next_landmark};
use crate::source::{Span, span_len};
use crate::tags;

/// The header that the chunks share. If the page is one whole JPEG file, `chunks` becomes just that.
pub(crate) fn shared_header(chunks: &mut Chunks<'_, '_>) -> Result<Header> {
    let directory = &chunks.page.directory;
    let tiff = chunks.page.directory.tiff;
    if chunks.layout.planes > 1 {
        return Err(Error::unsupported("old-style JPEG in separate planes is not supported"));
    }
    if directory.integer(tags::JPEG_PROC) == Some(14) {
        return Err(Error::unsupported("lossless JPEG is not supported"));
    }
    let mut header = Header::default();
    let start = u64::from(directory.integer(tags::JPEG_INTERCHANGE_FORMAT).unwrap_or(0));
    if start > 0 && *directory.read_span(start..start + 2)? == START {
        let mut file = match directory.integer(tags::JPEG_INTERCHANGE_FORMAT_LENGTH) {
            None | Some(0) => start..tiff.file_len(),
            Some(len) => tiff.source.clip(start, len.into()),
        };
        let is_length_doubtful = file.end == tiff.file_len() || tiff.is_overstated(&file);
        if is_length_doubtful && !chunks.spans.is_empty() {
            let last = chunks.spans.iter().map(|span| span.end).fold(0, u64::max);
            file.end = last.max(next_landmark(tiff, start)?);
        }
        tiff.charge(chunks.page.number, tags::JPEG_INTERCHANGE_FORMAT, span_len(&file))?;
        let bytes = directory.read_span(file.clone())?;
        // What follows a header that stops short of its scan need not be JPEG at all.
        let scan_len = header.read(&bytes).map_or(0, <[u8]>::len);
        let has_data = !header.scan.is_empty() && scan_len > 2;
        let layout = &mut chunks.layout;
        let is_tall = header.height == 0 || u32::from(header.height) >= layout.height;
        // Strips that a file does not hold, or that restart where it does not, are not parts of it.
        let holds = |span: &Span| span.start < file.end && span.end > file.start;
        let is_whole = match &chunks.spans[..] {
            [] => true,
            [only] => holds(only) || span_len(only) <= scan_len as u64,
            [first, ..] => holds(first) && (header.restart_interval > 0 || bytes.ends_with(&END)),
        };
        if has_data && is_tall && is_whole {
            if chunks.spans.first().is_some_and(holds) {
                file.end = chunks.spans.iter().map(|span| span.end).fold(file.end, u64::max);
                tiff.charge(
                    chunks.page.number,
                    tags::JPEG_INTERCHANGE_FORMAT_LENGTH,
                    span_len(&file),
                )?;
            }
            chunks.is_cut &= !bytes.ends_with(&END);
            layout.tiled = false;
            layout.chunk_width = layout.width;
            layout.chunk_height = layout.height;
            chunks.spans = vec![file];
            return Ok(header);
        }
    }
    if header.restart_interval == 0 {
        header.restart_interval =
            directory.integer(tags::JPEG_RESTART_INTERVAL).unwrap_or(0) as u16;
    }
    header.read(&chunks.read(0)?)?;
    fill_from_tags(&mut header, directory, &chunks.layout)?;
    Ok(header)
}

/// Supplies whatever no marker segment has given.
fn fill_from_tags(header: &mut Header, directory: &Directory<'_>, layout: &Layout) -> Result<()> {
    let count = layout.samples.min(4) as usize;
    // The slot of each component's table of each kind. Components that name the same table share a slot.
    let mut slots = [[0, 1, 1, 1]; 3];
    for (kind, id) in
        [tags::JPEG_Q_TABLES, tags::JPEG_DC_TABLES, tags::JPEG_AC_TABLES].into_iter().enumerate()
    {
        if header.tables[kind].iter().any(|table| !table.is_empty()) {
            slots[kind] = [0, 1, 2, 3].map(|slot: u8| {
                (0..=slot)
                    .rfind(|&slot| !header.tables[kind][usize::from(slot)].is_empty())
                    .unwrap_or(0)
            });
            continue;
        }
        let mut used = 0;
        for (component, offset) in directory.integers(id, count as u64)?.into_iter().enumerate() {
            let table = directory.read_span(jpeg_table_span(directory, id, offset)?)?;
            let is_same = |other: &Vec<u8>| other.get(1..) == Some(&table);
            let slot = header.tables[kind].iter().position(is_same).unwrap_or(used);
            if slot == used {
                let name = if id == tags::JPEG_AC_TABLES { 0x10 } else { 0 } | slot as u8;
                header.tables[kind][slot] = [&[name], &*table].concat();
                used += 1;
            }
            slots[kind][component..].fill(slot as u8);
        }
    }
    if header.process == 0 {
        let is_subsampled = layout.photometric == Photometric::YCbCr;
        let luma = if is_subsampled { stated_subsampling(directory)? } else { (1, 1) };
        let component = |index: usize| {
            let (across, down) = if index == 0 { luma } else { (1, 1) };
            Component {
                id: index as u8 + 1,
                across: across as u8,
                down: down as u8,
                quantizer: slots[0][index],
            }
        };
        header.components = (0..count).map(component).collect();
        header.process = BASELINE;
        header.precision = layout.bits as u8;
    }
    if header.scan.is_empty() {
        header.scan.push(header.components.len().min(4) as u8);
        for (index, component) in header.components.iter().take(4).enumerate() {
            header.scan.extend([component.id, slots[1][index] << 4 | slots[2][index]]);
        }
        header.scan.extend([0, 63, 0]);
        // Baseline JPEG has only two Huffman tables of each kind.
        let has_third_table = header.tables[1..].iter().any(|tables| !tables[2].is_empty());
        if header.process == BASELINE && has_third_table {
            header.process = EXTENDED;
        }
    }
    Ok(())
}
