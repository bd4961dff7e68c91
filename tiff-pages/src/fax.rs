//! Fax pages as one Group 4 stream.

use std::borrow::Cow;

use annokit_ccitt::{DecodeOptions, EncodeOptions, Encoder, Format, Report, Scheme};
use annokit_common::{Diagnostic, Result};

use crate::Page;
use crate::chunks::Chunks;
use crate::coded::{Checking, cut_to};
use crate::fax_reading::{Tally, fax_format, read_fax};
use crate::layout::{Compression, Photometric};

/// A page's stored pixels as one MMR (Group 4) stream, high bit first, from [`Page::mmr`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mmr<'t> {
    /// The stream. One that was copied may lack EOFB, so give a decoder the height.
    pub data: Cow<'t, [u8]>,
    /// Pixels in a row.
    pub width: u32,
    /// Rows.
    pub height: u32,
    /// Whether the runs coded as white are shown black. This is the value of PDF's `BlackIs1` for `DeviceGray`.
    pub inverted: bool,
    /// Damage found in re-coding.
    pub warnings: Vec<Diagnostic>,
}

impl Mmr<'_> {
    /// Copies borrowed data, so that the value can outlive its file.
    pub fn into_owned(self) -> Mmr<'static> {
        let Self { data, width, height, inverted, warnings } = self;
        Mmr { data: data.into_owned().into(), width, height, inverted, warnings }
    }
}

impl<'t> Page<'t> {
    /// The page as one Group 4 stream, if it is black-and-white fax data in strips.
    ///
    /// A single Group 4 strip is handed over without being decoded, so damage within it goes unnoticed. Anything
    /// else is re-coded, without painting pixels, to a stream that is valid whatever the page held.
    /// [`coded`](Self::coded) checks the single strip too.
    pub fn mmr(&self) -> Result<Option<Mmr<'t>>> {
        self.mmr_stream(Checking::Unchecked)
    }

    /// Like [`mmr`](Self::mmr), but a single Group 4 strip is re-coded too, so that every decoder takes it.
    pub fn recoded_mmr(&self) -> Result<Option<Mmr<'t>>> {
        self.mmr_stream(Checking::Recoded)
    }

    fn mmr_stream(&self, checking: Checking) -> Result<Option<Mmr<'t>>> {
        if Compression::of(&self.directory).fax_scheme().is_none() {
            return Ok(None);
        }
        self.placed(Chunks::locate(self).and_then(|chunks| one_stream(&chunks, checking)))
    }
}

/// The stated format of a black-and-white fax page in strips.
fn plain_format(chunks: &Chunks<'_, '_>) -> Result<Option<Format>> {
    let layout = &chunks.layout;
    let is_plain = layout.photometric.is_gray() && layout.samples == 1 && !layout.tiled;
    let Some(format) = fax_format(layout)?.filter(|_| is_plain) else { return Ok(None) };
    layout.check_pixels(chunks.page)?;
    Ok(Some(format))
}

pub(crate) fn one_stream<'t>(
    chunks: &Chunks<'_, 't>,
    checking: Checking,
) -> Result<Option<Mmr<'t>>> {
    let layout = &chunks.layout;
    let Some(format) = plain_format(chunks)? else { return Ok(None) };
    chunks.check_size()?;
    let mut warnings = Vec::new();
    let data = match copy(chunks, format, checking)? {
        Some(data) => data,
        None => recode(chunks, format, &mut warnings)?.into(),
    };
    Ok(Some(Mmr {
        data,
        width: layout.width,
        height: layout.height,
        inverted: layout.photometric == Photometric::BlackIsZero,
        warnings: chunks.page.all_placed(warnings),
    }))
}

/// The page's only strip, if it is Group 4 that may be passed on.
fn copy<'t>(
    chunks: &Chunks<'_, 't>,
    format: Format,
    checking: Checking,
) -> Result<Option<Cow<'t, [u8]>>> {
    const EOFB_BITS: u64 = 24;
    let layout = &chunks.layout;
    // Even a blank row takes a bit.
    let has_room_for_rows = chunks.coded_len() >= u64::from(layout.height / 8);
    if format.scheme != Scheme::Mmr || !chunks.is_one_strip() || !has_room_for_rows {
        return Ok(None);
    }
    let mut data = match checking {
        Checking::Unchecked if chunks.can_pass_unread()? => chunks.read(0)?,
        Checking::Checked => {
            let data = chunks.read(0)?;
            let options =
                DecodeOptions::new(Some(layout.height), chunks.page.directory.tiff.limits);
            let report = annokit_ccitt::scan(&data, format, &options)?;
            if !report.is_clean() || report.has_irregular_rows() {
                return Ok(None);
            }
            cut_to(data, (report.sound_bits() + EOFB_BITS).div_ceil(8) as usize)
        }
        _ => return Ok(None),
    };
    if layout.low_bit_first {
        annokit_ccitt::reverse_bits(data.to_mut());
    }
    Ok(Some(data))
}

fn recode(
    chunks: &Chunks<'_, '_>,
    stated: Format,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>> {
    chunks.charge_for_pixels()?;
    let (encoder, report) = read_fax(chunks, stated, warnings, |format, tally| {
        let mut encoder =
            Encoder::new(Format::new(Scheme::Mmr, format.width), &EncodeOptions::default())?;
        read_strips(chunks, tally, |data, options| encoder.push_coded(data, format, options))?;
        Ok(encoder)
    })?;
    warnings.extend(report.warnings());
    Ok(encoder.finish())
}

/// What is wrong with a black-and-white fax page that has all its strips. `None` for any other page.
pub(crate) fn check(chunks: &Chunks<'_, '_>) -> Result<Option<Vec<Diagnostic>>> {
    let has_all_strips = chunks.spans.len() as u64 == chunks.layout.chunk_count();
    let Some(stated) = plain_format(chunks)?.filter(|_| has_all_strips) else { return Ok(None) };
    // No pixels are made, but a check must refuse what a conversion would.
    chunks.charge_for_pixels()?;
    let mut warnings = Vec::new();
    let ((), report) = read_fax(chunks, stated, &mut warnings, |format, tally| {
        read_strips(chunks, tally, |data, options| annokit_ccitt::scan(data, format, options))
    })?;
    warnings.extend(report.warnings());
    if stated.scheme == Scheme::Mmr && chunks.is_one_strip() && report.has_irregular_rows() {
        let message = "some viewers cannot read this Group 4 data as it is; a checked conversion to PDF re-codes it";
        warnings.push(Diagnostic::warning("fax-irregular-codes", message));
    }
    Ok(Some(warnings))
}

/// Calls `read` with each strip and its height, and with no data for any rows that have no strip.
fn read_strips(
    chunks: &Chunks<'_, '_>,
    tally: &mut Tally,
    mut read: impl FnMut(&[u8], &DecodeOptions) -> Result<Report>,
) -> Result<()> {
    let mut read = |data: &[u8], rows| -> Result<()> {
        let options = DecodeOptions::new(Some(rows), chunks.page.directory.tiff.limits);
        tally.add(&read(data, &options)?, data);
        Ok(())
    };
    let mut rows_left = chunks.layout.height;
    chunks.for_each(&mut |index, data| {
        let rows = chunks.layout.cell(index).rows;
        rows_left -= rows;
        read(data, rows)
    })?;
    if rows_left > 0 {
        read(&[], rows_left)?;
    }
    Ok(())
}
