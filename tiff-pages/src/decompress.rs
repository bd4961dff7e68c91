//! The general-purpose compressions, and their predictors.

use zlib_rs::{Inflate, InflateFlush, Status};

use crate::layout::Compression;
use crate::lzw;

const WINDOW_BITS: u8 = 15;

/// Keeps its tables from one chunk to the next, since a page may have thousands of small ones.
pub(crate) struct Decompressor {
    compression: Compression,
    /// The bytes in a whole chunk, which at the foot of a page is more than is asked for.
    #[cfg_attr(not(feature = "zstd"), expect(dead_code))]
    full_size: usize,
    zlib: Option<Inflate>,
}

impl Decompressor {
    pub(crate) fn new(compression: Compression, full_size: usize) -> Self {
        Self { compression, full_size, zlib: None }
    }

    /// Fills `out` as far as `data` allows, and returns how far that is and whether the data is known to be wrong.
    pub(crate) fn run(&mut self, data: &[u8], out: &mut [u8]) -> (usize, bool) {
        match self.compression {
            Compression::Lzw => (lzw::decode(data, out), false),
            Compression::Deflate => self.inflate(data, out),
            Compression::PackBits => (unpack_bits(data, out), false),
            #[cfg(feature = "zstd")]
            Compression::Zstandard => unzstd(data, out, self.full_size).unwrap_or((0, true)),
            _ => (copy(data, out), false),
        }
    }

    fn inflate(&mut self, data: &[u8], out: &mut [u8]) -> (usize, bool) {
        let zlib = self.zlib.get_or_insert_with(|| Inflate::new(true, WINDOW_BITS));
        zlib.reset(true);
        // Data that is merely too short or too long is no error here.
        let is_wrong = zlib.decompress(data, out, InflateFlush::Finish).is_err();
        (zlib.total_out() as usize, is_wrong)
    }
}

/// The length of the zlib stream that `data` begins with, if it is sound and holds exactly `size` bytes.
pub(crate) fn whole_zlib_stream(data: &[u8], size: u64) -> Option<usize> {
    // The bytes are not wanted, so they go through a buffer that stays in the cache.
    let mut buffer = vec![0; size.min(256 << 10) as usize + 1];
    let mut zlib = Inflate::new(true, WINDOW_BITS);
    while zlib.total_out() <= size {
        let rest = &data[zlib.total_in() as usize..];
        match zlib.decompress(rest, &mut buffer, InflateFlush::NoFlush).ok()? {
            Status::Ok => {}
            Status::StreamEnd if zlib.total_out() == size => return Some(zlib.total_in() as usize),
            _ => break,
        }
    }
    None
}

#[cfg(feature = "zstd")]
fn unzstd(data: &[u8], out: &mut [u8], full_size: usize) -> Option<(usize, bool)> {
    use std::io::Read;

    use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};
    const HAS_NO_WINDOW: u8 = 0x20;
    const LARGEST_BLOCK: usize = 128 << 10;

    // Writers ask for up to 128 MB of window for a strip, which cannot use more than its own size.
    let (&(mut start), rest) = data.split_first_chunk::<6>()?;
    let window_bits = full_size.clamp(LARGEST_BLOCK, 1 << 30).ilog2() as u8 + 1;
    if start[4] & HAS_NO_WINDOW == 0 {
        start[5] = start[5].min((window_bits - 10) << 3);
    }
    let mut source = start.chain(rest);
    let mut decoder = FrameDecoder::new();
    decoder.set_max_window_size(1 << window_bits);
    decoder.reset(&mut source).ok()?;
    decoder
        .decode_blocks(&mut source, BlockDecodingStrategy::UptoBytes(full_size.saturating_add(1)))
        .ok()?;
    let filled = decoder.read(out).ok()?;
    // The sum covers what has been read.
    let stated_sum = decoder.get_checksum_from_data().filter(|_| decoder.can_collect() == 0);
    Some((filled, stated_sum.is_some() && stated_sum != decoder.get_calculated_checksum()))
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
    if step == 1 {
        let mut sum = 0u8;
        for byte in row {
            sum = sum.wrapping_add(*byte);
            *byte = sum;
        }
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
