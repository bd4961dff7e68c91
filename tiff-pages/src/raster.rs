//! From coded chunks to a page's samples.

use std::borrow::Cow;

use annokit_common::{Bitmap, Diagnostic, Error, ErrorKind, Limit, Result};

use crate::chunks::Chunks;
use crate::color::{Number, to_bitmap};
use crate::decompress::{Decompressor, accumulate, accumulate_floats};
use crate::fax_reading::{fax_format, read_fax};
use crate::format::swap_bytes;
use crate::jpeg::JpegChunks;
use crate::layout::{Cell, Compression, Layout, Photometric};
use crate::source::in_memory;
use crate::{Page, tags};

impl Page<'_> {
    /// The pixels as the page is shown, and any damage that decoding got past.
    ///
    /// Fails if the coding is unsupported, the image is over the limits, or none of it can be decoded.
    pub fn pixels(&self) -> Result<(Bitmap, Vec<Diagnostic>)> {
        let (bitmap, warnings) = self.stored_pixels()?;
        Ok((bitmap.oriented(self.orientation()), warnings))
    }

    /// Like [`pixels`](Self::pixels), before the page's [orientation](Self::orientation) is applied.
    pub fn stored_pixels(&self) -> Result<(Bitmap, Vec<Diagnostic>)> {
        let mut warnings = Vec::new();
        let raster = Chunks::locate(self).and_then(|chunks| decode(&chunks, &mut warnings));
        let bitmap =
            self.placed(raster.and_then(|raster| to_bitmap(self, raster, &mut warnings)))?;
        Ok((bitmap, self.all_placed(warnings)))
    }
}

/// A page's samples, big-endian, in rows padded to a byte, plane after plane.
pub(crate) struct Raster {
    pub(crate) layout: Layout,
    pub(crate) number: Number,
    pub(crate) stride: usize,
    pub(crate) data: Vec<u8>,
}

impl Raster {
    /// A raster that is white where one byte can say so.
    fn blank(page: &Page<'_>, layout: Layout) -> Result<Self> {
        let stride = layout.stride(layout.width);
        let number = Number::of(page, &layout)?;
        let size = stride.saturating_mul(u64::from(layout.height) * u64::from(layout.planes));
        let fill = match layout.photometric {
            Photometric::BlackIsZero | Photometric::Rgb if number == Number::Unsigned => 0xFF,
            Photometric::YCbCr => 0x80,
            _ => 0,
        };
        let data = vec![fill; checked_size(page, size)?];
        Ok(Self { layout, number, stride: stride as usize, data })
    }

    /// The rows that `cell` lies in.
    fn rows_mut(&mut self, cell: Cell) -> &mut [u8] {
        let first = cell.plane as usize * self.layout.height as usize + cell.y as usize;
        &mut self.data[first * self.stride..][..cell.rows as usize * self.stride]
    }

    /// Sets the rows of a bilevel `cell` from `first` on to 1. The fax codec leaves rows that it lacks at 0.
    fn whiten(&mut self, cell: Cell, first: u32) {
        let width = self.layout.chunk_width;
        if first < cell.rows {
            let white = vec![0xFF; self.layout.stride(width) as usize];
            for y in cell.y + first..cell.y + cell.rows {
                self.paste(Cell { y, rows: 1, ..cell }, &white, width);
            }
        }
    }

    /// Copies in as many of a chunk's rows, of `width` pixels, as `rows` holds.
    fn paste(&mut self, cell: Cell, rows: &[u8], width: u32) {
        let stride = self.stride;
        let from_stride = self.layout.stride(width) as usize;
        let pixel_bits = u64::from(self.layout.bits * self.layout.samples_per_plane());
        let start = u64::from(cell.x) * pixel_bits;
        let width = width.min(self.layout.chunk_width).min(self.layout.width - cell.x);
        let len = u64::from(width) * pixel_bits;
        for (to, from) in self.rows_mut(cell).chunks_exact_mut(stride).zip(rows.chunks(from_stride))
        {
            let len = len.min(from.len() as u64 * 8);
            if start % 8 == 0 {
                let len = len.div_ceil(8) as usize;
                to[(start / 8) as usize..][..len].copy_from_slice(&from[..len]);
                continue;
            }
            for (from_bit, to_bit) in (0..len).zip(start..) {
                let bit = from[(from_bit / 8) as usize] << (from_bit % 8) & 0x80;
                let byte = &mut to[(to_bit / 8) as usize];
                *byte = *byte & !(0x80 >> (to_bit % 8)) | bit >> (to_bit % 8);
            }
        }
    }
}

pub(crate) fn checked_size(page: &Page<'_>, size: u64) -> Result<usize> {
    let checked = page.directory.tiff.limits.check(Limit::Size, size);
    checked.map_err(|error| error.context("decoded image"))?;
    in_memory(size)
}

/// What became of a page's chunks.
#[derive(Default)]
struct Outcome {
    whole: u64,
    any_pixels: bool,
    first_fault: Option<(usize, String)>,
}

impl Outcome {
    fn record(&mut self, index: usize, any_pixels: bool, fault: Option<String>) {
        self.any_pixels |= any_pixels;
        match fault {
            None => self.whole += 1,
            Some(fault) => drop(self.first_fault.get_or_insert((index, fault))),
        }
    }

    fn finish(self, chunks: &Chunks<'_, '_>, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        let (index, fault) =
            self.first_fault.unwrap_or((chunks.spans.len(), "it has no offset".into()));
        if !self.any_pixels {
            return Err(chunks.nothing_decoded(&fault));
        }
        let total = chunks.layout.chunk_count();
        let name = chunks.layout.chunk_name();
        if self.whole < total {
            let lost = total - self.whole;
            let number = index + 1;
            let message =
                format!("{lost} of {total} {name}s are incomplete; {name} {number}: {fault}");
            let offset =
                chunks.spans.get(index).map_or(chunks.page.directory.offset, |span| span.start);
            warnings.push(Diagnostic::warning("tiff-image-damaged", message).at_offset(offset));
        }
        Ok(())
    }
}

fn decode(chunks: &Chunks<'_, '_>, warnings: &mut Vec<Diagnostic>) -> Result<Raster> {
    let layout = &chunks.layout;
    if !layout.compression.is_supported() {
        return Err(Error::unsupported(format!(
            "{} compression is not supported",
            layout.compression
        )));
    }
    if let Photometric::Other(_) = layout.photometric {
        return Err(Error::unsupported(format!("{} pixels are not supported", layout.photometric)));
    }
    layout.check_pixels(chunks.page)?;
    if layout.compression.is_jpeg() {
        let jpeg = JpegChunks::new(chunks)?;
        let decode = |index, data: &[u8]| jpeg.decode(index, data);
        return decode_pictures(&jpeg.chunks, jpeg.decoded_layout(), decode, warnings);
    }
    #[cfg(feature = "jpeg2000")]
    if layout.compression == Compression::Jpeg2000 {
        let decode = |index, data: &[u8]| crate::jpeg2000::decode(chunks, index, data);
        return decode_pictures(chunks, crate::jpeg2000::decoded_layout(layout), decode, warnings);
    }
    chunks.charge_for_pixels()?;
    let mut raster = Raster::blank(chunks.page, layout.clone())?;
    let outcome = match fax_format(layout)? {
        Some(format) => decode_fax(chunks, format, &mut raster, warnings)?,
        None => decode_bytes(chunks, &mut raster)?,
    };
    outcome.finish(chunks, warnings)?;
    Ok(raster)
}

fn decode_fax(
    chunks: &Chunks<'_, '_>,
    stated: annokit_ccitt::Format,
    raster: &mut Raster,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Outcome> {
    let layout = &chunks.layout;
    // The codec's own report names the rows, which are the page's only if the chunks are its strips.
    let is_reported = !layout.tiled && layout.planes == 1;
    let mut tile = Vec::new();
    let (outcome, report) = read_fax(chunks, stated, warnings, |format, tally| {
        let mut outcome = Outcome::default();
        chunks.for_each(&mut |index, data| {
            let cell = layout.cell(index);
            let report = if layout.tiled {
                let size = format.stride() as u64 * u64::from(cell.rows);
                tile.resize(checked_size(chunks.page, size)?, 0);
                let report = annokit_ccitt::decode_into(data, format, &mut tile)?;
                raster.paste(cell, &tile, layout.chunk_width);
                report
            } else {
                annokit_ccitt::decode_into(data, format, raster.rows_mut(cell))?
            };
            if layout.photometric == Photometric::BlackIsZero {
                raster.whiten(cell, report.rows_decoded());
            }
            tally.add(&report, data);
            let is_faulty = !is_reported && !report.is_clean();
            let fault = is_faulty.then(|| "its fax codes are damaged".into());
            outcome.record(index, report.rows_decoded() > 0, fault);
            Ok(())
        })?;
        Ok(outcome)
    })?;
    if is_reported {
        warnings.extend(report.warnings());
    }
    Ok(outcome)
}

/// The samples of a chunk that is a picture in its own right.
pub(crate) struct Decoded {
    pub(crate) samples: Vec<u8>,
    pub(crate) width: u32,
    pub(crate) fault: Option<String>,
}

/// `layout` is that of what `decode` gives.
fn decode_pictures(
    chunks: &Chunks<'_, '_>,
    layout: Layout,
    decode: impl Fn(usize, &[u8]) -> Result<Decoded>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Raster> {
    chunks.charge_for_pixels()?;
    let mut raster = Raster::blank(chunks.page, layout)?;
    let mut outcome = Outcome::default();
    chunks.for_each(&mut |index, data| {
        match decode(index, data) {
            Ok(decoded) => {
                raster.paste(chunks.layout.cell(index), &decoded.samples, decoded.width);
                outcome.record(index, true, decoded.fault);
            }
            Err(error) if error.kind() == ErrorKind::LimitExceeded => return Err(error),
            Err(error) => outcome.record(index, false, Some(error.message().into())),
        }
        Ok(())
    })?;
    outcome.finish(chunks, warnings)?;
    Ok(raster)
}

fn decode_bytes(chunks: &Chunks<'_, '_>, raster: &mut Raster) -> Result<Outcome> {
    let layout = &chunks.layout;
    let page = chunks.page;
    let restorer = Restorer::new(page, layout)?;
    let mut outcome = Outcome::default();
    let full_size =
        checked_size(page, layout.chunk_size(layout.chunk_height)).unwrap_or(usize::MAX);
    let mut decompressor = Decompressor::new(layout.compression, full_size);
    let mut buffer = Vec::new();
    chunks.for_each(&mut |index, data| {
        let cell = layout.cell(index);
        let mut data = Cow::Borrowed(data);
        if layout.low_bit_first {
            annokit_ccitt::reverse_bits(data.to_mut());
        }
        let size = checked_size(page, layout.chunk_size(cell.rows))?;
        let is_in_place = !layout.tiled && layout.subsampling == (1, 1);
        let out = if is_in_place {
            raster.rows_mut(cell)
        } else {
            buffer.resize(size, 0);
            &mut buffer
        };
        let (filled, is_wrong) = decompressor.run(&data, out);

        restorer.restore(&mut out[..filled]);
        if layout.subsampling != (1, 1) {
            paste_subsampled(raster, cell, &buffer[..filled]);
        } else if !is_in_place {
            raster.paste(cell, &buffer[..filled], layout.chunk_width);
        }
        let fault = (filled < size).then(|| format!("it gives {filled} of {size} bytes"));
        let fault = fault.or_else(|| is_wrong.then(|| "its checksum is wrong".into()));
        outcome.record(index, filled > 0, fault);
        Ok(())
    })?;
    Ok(outcome)
}

/// Undoes a predictor and makes samples big-endian.
struct Restorer {
    predictor: u32,
    swap: bool,
    row_size: usize,
    samples: usize,
    sample_size: usize,
}

impl Restorer {
    fn new(page: &Page<'_>, layout: &Layout) -> Result<Self> {
        let applies = matches!(
            layout.compression,
            Compression::Lzw | Compression::Deflate | Compression::Zstandard
        );
        let predictor = page.directory.integer(tags::PREDICTOR).filter(|_| applies).unwrap_or(1);
        let bits = layout.bits;
        let whole_bytes = layout.bits.is_multiple_of(8);
        let is_subsampled = layout.subsampling != (1, 1);
        if predictor > 3 || (predictor > 1 && !whole_bytes) {
            return Err(Error::unsupported(format!(
                "predictor {predictor} is not supported for {bits}-bit samples"
            )));
        }
        if is_subsampled && (predictor > 1 || bits != 8 || layout.samples_per_plane() != 3) {
            let message =
                "subsampled YCbCr is supported only as three interleaved bytes with no predictor";
            return Err(Error::unsupported(message));
        }
        Ok(Self {
            predictor,
            swap: whole_bytes && predictor != 3 && !page.directory.tiff.format.big_endian,
            row_size: checked_size(page, layout.stride(layout.chunk_width))?,
            samples: layout.samples_per_plane() as usize,
            sample_size: bits as usize / 8,
        })
    }

    fn restore(&self, rows: &mut [u8]) {
        if self.swap {
            swap_bytes(rows, self.sample_size);
        }
        let undo = match self.predictor {
            2 => accumulate,
            3 => accumulate_floats,
            _ => return,
        };
        rows.chunks_mut(self.row_size).for_each(|row| undo(row, self.samples, self.sample_size));
    }
}

/// Each unit is a block of luma samples followed by the one Cb and Cr that they share.
fn paste_subsampled(raster: &mut Raster, cell: Cell, units: &[u8]) {
    let Layout { width, chunk_width, subsampling, .. } = raster.layout;
    let across = subsampling.0 as usize;
    let down = subsampling.1 as usize;
    let units_across = (chunk_width as usize).div_ceil(across);
    let stride = raster.stride;
    let visible = chunk_width.min(width - cell.x) as usize;
    let rows = raster.rows_mut(cell);
    for (index, unit) in units.chunks_exact(across * down + 2).enumerate() {
        let (luma, chroma) = unit.split_at(across * down);
        let left = index % units_across * across;
        let top = index / units_across * down;
        for (position, &luma) in luma.iter().enumerate() {
            let x = left + position % across;
            let y = top + position / across;
            if x < visible && y < cell.rows as usize {
                let at = y * stride + (cell.x as usize + x) * 3;
                rows[at..at + 3].copy_from_slice(&[luma, chroma[0], chroma[1]]);
            }
        }
    }
}
