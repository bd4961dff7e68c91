//! Reading a fax page as what it really is, which is not always what its tags say.

use annokit_ccitt::{BitOrder, DecodeOptions, Format, Report, Scheme};
use annokit_common::{Diagnostic, Error, Result};

use crate::chunks::Chunks;
use crate::layout::{Compression, Layout};

/// So much data tells one coding from another, and bounds what trying them all can cost.
const SAMPLE: usize = 32 << 10;

/// Of two that fit equally well, the earlier is the plainer account.
const SCHEMES: [Scheme; 6] = [
    Scheme::Mmr,
    Scheme::Mh,
    Scheme::Mr,
    Scheme::ByteAlignedMh,
    Scheme::WordAlignedMh,
    Scheme::ByteAlignedMmr,
];

/// How the tags say that the chunks of a fax page are coded, or `None` for any other page.
pub(crate) fn fax_format(layout: &Layout) -> Result<Option<Format>> {
    let Some(scheme) = layout.compression.fax_scheme() else { return Ok(None) };
    if layout.bits != 1 || layout.samples_per_plane() != 1 {
        let bits = layout.bits * layout.samples_per_plane();
        return Err(Error::malformed(format!("expected one bit a pixel in fax data, not {bits}")));
    }
    let order = if layout.low_bit_first { BitOrder::LsbFirst } else { BitOrder::MsbFirst };
    Ok(Some(Format::new(scheme, layout.chunk_width).with_bit_order(order)))
}

/// What one reading of a page's chunks found.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) report: Report,
    is_legible: bool,
}

impl Tally {
    pub(crate) fn add(&mut self, report: &Report, data: &[u8]) {
        self.report.append(report);
        self.is_legible |= !report.is_noise(data.len());
    }
}

/// Calls `read` with the `stated` format, and again if the data proves to be in another. Returns what the last call
/// made and found. Fails if that is only noise.
pub(crate) fn read_fax<T>(
    chunks: &Chunks<'_, '_>,
    stated: Format,
    warnings: &mut Vec<Diagnostic>,
    mut read: impl FnMut(Format, &mut Tally) -> Result<T>,
) -> Result<(T, Report)> {
    let mut tally = Tally::default();
    let mut made = read(stated, &mut tally)?;
    if !tally.report.is_clean()
        && let Some(real) = better_format(chunks, stated)?
    {
        tally = Tally::default();
        made = read(real, &mut tally)?;
        warnings.push(wrong_coding(stated, real));
    }
    if !tally.is_legible {
        return Err(
            chunks.nothing_decoded("it holds no valid rows, in that or any other fax coding")
        );
    }
    Ok((made, tally.report))
}

fn wrong_coding(stated: Format, real: Format) -> Diagnostic {
    let name = |format: Format| {
        let order = match format.bit_order {
            _ if stated.bit_order == real.bit_order => "",
            BitOrder::MsbFirst => " with the high bit first",
            BitOrder::LsbFirst => " with the low bit first",
        };
        format!("{}{order}", Compression::Fax(format.scheme))
    };
    let message =
        format!("the tags say {}, but the data is {} and is read so", name(stated), name(real));
    Diagnostic::warning("tiff-wrong-coding", message)
}

/// The format under which most of the data makes rows, if `stated` is not such a one.
fn better_format(chunks: &Chunks<'_, '_>, stated: Format) -> Result<Option<Format>> {
    let mut sample = Vec::new();
    let mut sample_len = 0;
    for index in 0..chunks.spans.len() {
        let data = chunks.read_start(index, SAMPLE - sample_len)?;
        // Zeros at the end are padding under any coding.
        sample_len += data.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        sample.push((data, chunks.layout.cell(index).rows));
        if sample_len > SAMPLE / 2 || sample.len() == 64 {
            break;
        }
    }
    let sound_bits = |format| -> Result<u64> {
        let mut bits = 0;
        for (data, rows) in &sample {
            let options = DecodeOptions::new(Some(*rows), chunks.page.directory.tiff.limits);
            bits += annokit_ccitt::scan(data, format, &options)?.sound_bits();
        }
        Ok(bits)
    };
    // Another coding must explain half of the bits, and twice as many as the stated one.
    let mut to_beat = (sample_len as u64 * 4).max(2 * sound_bits(stated)?);
    if to_beat > sample_len as u64 * 8 {
        return Ok(None);
    }
    let other_order = match stated.bit_order {
        BitOrder::MsbFirst => BitOrder::LsbFirst,
        BitOrder::LsbFirst => BitOrder::MsbFirst,
    };
    let mut best = None;
    for order in [stated.bit_order, other_order] {
        for scheme in SCHEMES {
            let format = Format::new(scheme, stated.width).with_bit_order(order);
            let bits = sound_bits(format)?;
            if bits > to_beat {
                to_beat = bits;
                best = Some(format);
            }
        }
    }
    Ok(best)
}
