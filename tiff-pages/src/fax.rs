//! Fax pages as one Group 4 stream.

use std::borrow::Cow;

use annokit_ccitt::{BitOrder, DecodeOptions, EncodeOptions, Encoder, Format, Report, Scheme};
use annokit_common::{Diagnostic, Error, Result};

use crate::Page;
use crate::chunks::Chunks;
use crate::layout::{Compression, Layout, Photometric};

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
    pub fn mmr(&self) -> Result<Option<Mmr<'t>>> {
        self.mmr_stream(false)
    }

    /// Like [`mmr`](Self::mmr), but a single Group 4 strip is re-coded too, so that every decoder takes it.
    pub fn recoded_mmr(&self) -> Result<Option<Mmr<'t>>> {
        self.mmr_stream(true)
    }

    /// Whether [`mmr`](Self::mmr) would hand over a strip whose first `len` bytes hold codes that some decoders refuse.
    #[doc(hidden)]
    pub fn has_irregular_mmr(&self, len: usize) -> bool {
        let probe = |chunks: Chunks<'_, 't>| {
            let format =
                fax_format(&chunks.layout).ok()?.filter(|format| format.scheme == Scheme::Mmr)?;
            let strip = Some(chunks.layout.chunk_count())
                .filter(|&count| count == 1)
                .and_then(|_| chunks.read(0).ok())?;
            let options =
                DecodeOptions::new(Some(chunks.layout.height), self.directory.tiff.limits);
            annokit_ccitt::scan(&strip[..strip.len().min(len)], format, &options).ok()
        };
        Compression::of(&self.directory).fax_scheme() == Some(Scheme::Mmr)
            && Chunks::locate(self)
                .ok()
                .and_then(probe)
                .is_some_and(|rows| rows.has_irregular_rows())
    }

    fn mmr_stream(&self, recode: bool) -> Result<Option<Mmr<'t>>> {
        if Compression::of(&self.directory).fax_scheme().is_none() {
            return Ok(None);
        }
        self.placed(Chunks::locate(self).and_then(|chunks| one_stream(&chunks, recode)))
    }
}

/// How the chunks of a fax page are coded, or `None` for any other page.
pub(crate) fn fax_format(layout: &Layout) -> Result<Option<Format>> {
    let Some(scheme) = layout.compression.fax_scheme() else { return Ok(None) };
    if layout.bits != 1 || layout.samples_per_plane() != 1 {
        let bits = layout.bits * layout.samples_per_plane();
        return Err(Error::malformed(format!("expected one bit a pixel in fax data, not {bits}")));
    }
    let order = if layout.low_bit_first { BitOrder::LsbFirst } else { BitOrder::MsbFirst };
    Ok(Some(Format::new(scheme, layout.chunk_width).with_bit_order(order)))
}

fn one_stream<'t>(chunks: &Chunks<'_, 't>, recode: bool) -> Result<Option<Mmr<'t>>> {
    let layout = &chunks.layout;
    let is_plain = layout.photometric.is_gray() && layout.samples == 1 && !layout.tiled;
    let Some(format) = fax_format(layout)?.filter(|_| is_plain) else { return Ok(None) };
    layout.check_pixels(chunks.page)?;
    chunks.check_size()?;
    let mut mmr = Mmr {
        data: Cow::default(),
        width: layout.width,
        height: layout.height,
        inverted: layout.photometric == Photometric::BlackIsZero,
        warnings: Vec::new(),
    };
    // Even a blank row takes a bit.
    let has_all_rows = !chunks.is_cut && chunks.coded_len() >= u64::from(layout.height / 8).max(1);
    let is_one_stream = format.scheme == Scheme::Mmr && layout.chunk_count() == 1 && has_all_rows;
    if is_one_stream && !recode && !chunks.overlaps_others()? {
        mmr.data = chunks.read(0)?;
        if layout.low_bit_first {
            annokit_ccitt::reverse_bits(mmr.data.to_mut());
        }
        return Ok(Some(mmr));
    }
    chunks.charge_for_pixels()?;
    let mut encoder =
        Encoder::new(Format::new(Scheme::Mmr, layout.width), &EncodeOptions::default())?;
    let mut report = Report::default();
    let mut push = |data: &[u8], rows| -> Result<()> {
        let options = DecodeOptions::new(Some(rows), chunks.page.directory.tiff.limits);
        report.append(&encoder.push_coded(data, format, &options)?);
        Ok(())
    };
    let mut rows_left = layout.height;
    chunks.for_each(&mut |index, data| {
        rows_left -= layout.cell(index).rows;
        push(data, layout.cell(index).rows)
    })?;
    if rows_left > 0 {
        push(&[], rows_left)?;
    }
    if report.rows_decoded() == 0 {
        return Err(chunks.nothing_decoded("it holds no valid row"));
    }
    mmr.warnings = chunks.page.all_placed(report.warnings());
    mmr.data = encoder.finish().into();
    Ok(Some(mmr))
}
