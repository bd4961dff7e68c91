//! The general-purpose compressions, and their predictors.

use weezl::{BitOrder, LzwStatus, decode};

use crate::layout::Compression;

/// Keeps its tables from one chunk to the next, since a page may have thousands of small ones.
#[derive(Default)]
pub(crate) struct Decompressor {
    /// Today's LZW, and the kind from before TIFF 6.
    lzw: [Option<decode::Decoder>; 2],
    zlib: Option<flate2::Decompress>,
}

impl Decompressor {
    /// Fills `out` as far as `data` allows, and returns how far that is and whether the data is known to be wrong.
    pub(crate) fn run(
        &mut self,
        compression: Compression,
        data: &[u8],
        out: &mut [u8],
    ) -> (usize, bool) {
        match compression {
            Compression::Lzw => (self.lzw(data, out), false),
            Compression::Deflate => self.inflate(data, out),
            Compression::PackBits => (unpack_bits(data, out), false),
            _ => (copy(data, out), false),
        }
    }

    fn lzw(&mut self, mut data: &[u8], out: &mut [u8]) -> usize {
        // The old kind has its low bit first, which shows in the clear code that every chunk begins with.
        let is_old = matches!(data, [0, second, ..] if second & 1 == 1);
        let decoder = self.lzw[usize::from(is_old)].get_or_insert_with(|| {
            let configuration = if is_old {
                decode::Configuration::new(BitOrder::Lsb, 8)
            } else {
                decode::Configuration::with_tiff_size_switch(BitOrder::Msb, 8)
            };
            configuration.with_yield_on_full_buffer(true).build()
        });
        decoder.reset();
        let mut filled = 0;
        while filled < out.len() {
            let step = decoder.decode_bytes(data, &mut out[filled..]);
            data = &data[step.consumed_in..];
            filled += step.consumed_out;
            if !matches!(step.status, Ok(LzwStatus::Ok)) {
                break;
            }
        }
        filled
    }

    fn inflate(&mut self, data: &[u8], out: &mut [u8]) -> (usize, bool) {
        let zlib = self.zlib.get_or_insert_with(|| flate2::Decompress::new(true));
        zlib.reset(true);
        // Data that is merely too short or too long is no error here.
        let is_wrong = zlib.decompress(data, out, flate2::FlushDecompress::Finish).is_err();
        (zlib.total_out() as usize, is_wrong)
    }
}

fn copy(data: &[u8], out: &mut [u8]) -> usize {
    let len = data.len().min(out.len());
    out[..len].copy_from_slice(&data[..len]);
    len
}

fn unpack_bits(mut data: &[u8], out: &mut [u8]) -> usize {
    let mut filled = 0;
    while filled < out.len() {
        match *data {
            // 128 is padding, a smaller count starts a literal, and a larger one repeats a byte.
            [128, ..] => data = &data[1..],
            [count @ ..128, _, ..] => {
                let len = (usize::from(count) + 1).min(data.len() - 1);
                filled += copy(&data[1..=len], &mut out[filled..]);
                data = &data[1 + len..];
            }
            [count, byte, ..] => {
                let end = out.len().min(filled + 257 - usize::from(count));
                out[filled..end].fill(byte);
                filled = end;
                data = &data[2..];
            }
            _ => break,
        }
    }
    filled
}

/// Undoes predictor 2 in a row of big-endian samples of `size` bytes, `samples` to a pixel.
pub(crate) fn accumulate(row: &mut [u8], samples: usize, size: usize) {
    let step = samples * size;
    if (samples, size) == (3, 1) {
        // RGB is the usual case, and sums kept in registers make it faster.
        let mut sums = [0u8; 3];
        let (pixels, cut_pixel) = row.as_chunks_mut::<3>();
        for pixel in pixels {
            sums = std::array::from_fn(|channel| sums[channel].wrapping_add(pixel[channel]));
            *pixel = sums;
        }
        cut_pixel.iter_mut().zip(sums).for_each(|(byte, sum)| *byte = byte.wrapping_add(sum));
        return;
    }
    if size == 1 {
        for index in step..row.len() {
            row[index] = row[index].wrapping_add(row[index - step]);
        }
        return;
    }
    for sample in samples..row.len() / size {
        let mut sum = 0;
        for index in (sample * size..(sample + 1) * size).rev() {
            sum = (sum >> 8) + u16::from(row[index]) + u16::from(row[index - step]);
            row[index] = sum as u8;
        }
    }
}

/// Undoes predictor 3, which sorts a row's bytes by significance and then takes differences. The floats come out
/// big-endian.
pub(crate) fn accumulate_floats(row: &mut [u8], samples: usize, size: usize) {
    accumulate(row, samples, 1);
    let sorted = row.to_vec();
    let count = row.len() / size;
    for (index, float) in row.chunks_exact_mut(size).enumerate() {
        for (significance, byte) in float.iter_mut().enumerate() {
            *byte = sorted[significance * count + index];
        }
    }
}
