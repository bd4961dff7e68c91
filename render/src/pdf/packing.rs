//! Deflating rows of samples in whichever way does best on a sample of them.
//!
//! No one way suits all pages: the predictor that saves a quarter on a photograph costs a third on a form.

use std::ops::Range;

use zlib_rs::{Deflate, DeflateFlush, Status};

use super::quick_deflate::{QuickDeflater, Repeats};

/// Bytes that are filtered and deflated at a time, so that they stay in the cache.
const BLOCK: usize = 192 << 10;
/// An image of so few bytes is simply deflated in every way.
const TINY: usize = 16 << 10;
/// A page that shrinks this many times is mostly blank. A sample may then miss all that matters, but zlib is quick.
const FLAT: usize = 25;
/// Noise keeps a scan from shrinking this many times.
const CLEAN: usize = 4;
const WINDOW_AND_MORE: usize = 64 << 10;

/// Rows of samples.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub(super) data: &'a [u8],
    pub(super) stride: usize,
    /// The bytes in a pixel, or 1 if that is less.
    pub(super) pixel: usize,
}

/// A zlib stream.
pub(super) struct Packed {
    pub(super) data: Vec<u8>,
    /// Whether each row begins with the number of its PNG filter.
    pub(super) is_filtered: bool,
}

/// PNG's filters, by their numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Filter {
    /// Written without the numbers, which would break up every long run.
    None = 0,
    Sub = 1,
    Up = 2,
    Paeth = 4,
}

#[derive(Clone, Copy)]
enum Coder {
    Quick(Repeats),
    /// At this level.
    Zlib(i32),
}

type Method = (Filter, Coder);

impl Rows<'_> {
    pub(super) fn pack(self) -> Packed {
        let whole = [self.all()];
        if self.data.len() <= TINY {
            let filters = [Filter::None, Filter::Up, Filter::Sub, Filter::Paeth];
            let coders = [Coder::Zlib(9), Coder::Quick(Repeats::Runs)];
            return self.smallest(
                filters.into_iter().flat_map(|filter| coders.map(|coder| (filter, coder))),
            );
        }
        let sample = self.sample(4, 64);
        let trial = |method: Method| (self.deflate(&sample, method).data.len(), method);
        let mut quick = vec![(Filter::None, Coder::Quick(Repeats::Runs))];
        quick.extend(
            [Filter::Up, Filter::Sub, Filter::Paeth]
                .map(|filter| (filter, Coder::Quick(Repeats::Runs))),
        );
        if self.pixel == 3 {
            quick.push((Filter::None, Coder::Quick(Repeats::Pixels)));
        }
        let (quick_len, quick) = least(quick.into_iter().map(trial));
        let mut filters = vec![Filter::None, quick.0];
        filters.dedup();

        let sample_len = sample.iter().map(Range::len).sum::<usize>() * self.stride;
        if quick_len * FLAT < sample_len {
            let methods = filters.into_iter().map(|filter| (filter, Coder::Zlib(6))).chain([quick]);
            return self.smallest(methods);
        }
        // Print that is free of noise repeats its letters, which shows only in bands as tall as zlib's window.
        let is_clean = quick_len * CLEAN < sample_len;
        let sample =
            if is_clean { self.sample(WINDOW_AND_MORE.div_ceil(self.stride), 32) } else { sample };
        let trial = |method: Method| (self.deflate(&sample, method).data.len(), method);
        let quick_len = if is_clean { trial(quick).0 } else { quick_len };
        let (zlib_len, (filter, _)) =
            least(filters.into_iter().map(|filter| trial((filter, Coder::Zlib(3)))));
        // Searching takes several times as long, which is not worth a few percent unless the image is small.
        let margin = if sample == whole { 0 } else { quick_len / 32 };
        self.deflate(
            &whole,
            if zlib_len + margin < quick_len { (filter, Coder::Zlib(6)) } else { quick },
        )
    }

    fn smallest(self, methods: impl Iterator<Item = Method>) -> Packed {
        let packed = methods.map(|method| self.deflate(&[self.all()], method));
        least(packed.map(|packed| (packed.data.len(), packed))).1
    }

    /// Bilevel rows, if they come to clearly fewer bytes than as Group 4. Dithered pictures do, and text does not.
    pub(super) fn pack_smaller_than(self, group_4_len: usize) -> Option<Packed> {
        if group_4_len * 64 < self.data.len() {
            return None;
        }
        // A band must be tall enough for a dither's pattern to repeat.
        let sample = self.sample(16, 16);
        let sampled_rows: usize = sample.iter().map(Range::len).sum();
        let sampled_len = self.deflate(&sample, (Filter::None, Coder::Zlib(3))).data.len();
        let estimate = sampled_len as f64 * self.all().len() as f64 / sampled_rows as f64;
        if estimate > 1.25 * group_4_len as f64 {
            return None;
        }
        let packed = self.deflate(&[self.all()], (Filter::None, Coder::Zlib(6)));
        // Where it hardly matters, Group 4 is what archives expect.
        (packed.data.len() + 512 < group_4_len - group_4_len / 16).then_some(packed)
    }

    fn all(self) -> Range<usize> {
        0..self.data.len() / self.stride
    }

    /// Evenly spread bands of `band` rows that make up about one `share` of the image, or all of a small one.
    fn sample(self, band: usize, share: usize) -> Vec<Range<usize>> {
        const SMALLEST: usize = 32 << 10;
        let height = self.all().len();
        let rows = (height / share).max(SMALLEST / self.stride);
        let bands = rows.div_ceil(band).max(8);
        if bands * band * 2 > height {
            return vec![self.all()];
        }
        let start = |index| (2 * index + 1) * (height / bands) / 2;
        (0..bands).map(|index| start(index)..start(index) + band).collect()
    }

    fn deflate(self, bands: &[Range<usize>], (filter, coder): Method) -> Packed {
        let data = match coder {
            Coder::Quick(repeats) => {
                let mut deflater = QuickDeflater::new(repeats);
                self.for_each_block(bands, filter, |block| deflater.add(block));
                deflater.finish()
            }
            Coder::Zlib(level) => {
                let mut zlib = Deflate::new(level, true, 15);
                let mut out = Vec::new();
                self.for_each_block(bands, filter, |block| {
                    feed(&mut zlib, block, DeflateFlush::NoFlush, &mut out)
                });
                feed(&mut zlib, &[], DeflateFlush::Finish, &mut out);
                out
            }
        };
        Packed { data, is_filtered: filter != Filter::None }
    }

    fn for_each_block(self, bands: &[Range<usize>], filter: Filter, mut take: impl FnMut(&[u8])) {
        let row = |y: usize| &self.data[y * self.stride..][..self.stride];
        let zeros = vec![0; self.stride];
        let mut block = Vec::new();
        // The size of a block is a whole number of pixels, should a row be longer than that.
        let mut flush = |block: &mut Vec<u8>| {
            block.chunks(6 * BLOCK).for_each(&mut take);
            block.clear();
        };
        for y in bands.iter().cloned().flatten() {
            let above = if y == 0 { &zeros } else { row(y - 1) };
            filter.apply(row(y), above, self.pixel, &mut block);
            if block.len() >= BLOCK {
                flush(&mut block);
            }
        }
        flush(&mut block);
    }
}

/// The first of those with the least size. There is at least one.
fn least<T>(sized: impl Iterator<Item = (usize, T)>) -> (usize, T) {
    sized.min_by_key(|(size, _)| *size).expect("a method to try")
}

fn feed(zlib: &mut Deflate, mut data: &[u8], flush: DeflateFlush, out: &mut Vec<u8>) {
    let mut is_done = data.is_empty() && flush != DeflateFlush::Finish;
    while !is_done {
        let start = out.len();
        out.resize(start + (16 << 10), 0);
        let taken = zlib.total_in();
        let status =
            zlib.compress(data, &mut out[start..], flush).expect("a stream that is used in order");
        data = &data[(zlib.total_in() - taken) as usize..];
        out.truncate(zlib.total_out() as usize);
        is_done = if flush == DeflateFlush::Finish {
            status == Status::StreamEnd
        } else {
            data.is_empty()
        };
    }
}

impl Filter {
    fn apply(self, row: &[u8], above: &[u8], pixel: usize, out: &mut Vec<u8>) {
        let difference = |(byte, guess): (&u8, &u8)| byte.wrapping_sub(*guess);
        if self != Self::None {
            out.push(self as u8);
        }
        match self {
            Self::None => out.extend_from_slice(row),
            Self::Up => out.extend(row.iter().zip(above).map(difference)),
            Self::Sub => {
                out.extend_from_slice(&row[..pixel]);
                out.extend(row[pixel..].iter().zip(row).map(difference));
            }
            Self::Paeth => {
                out.extend(row[..pixel].iter().zip(above).map(difference));
                let neighbours = row.iter().zip(&above[pixel..]).zip(above);
                let guesses = neighbours.map(|((&left, &up), &corner)| paeth(left, up, corner));
                out.extend(
                    row[pixel..].iter().zip(guesses).map(|(byte, guess)| byte.wrapping_sub(guess)),
                );
            }
        }
    }
}

/// The neighbour nearest to `left + up - corner`, worked out in bytes so that sixteen are done at once.
#[inline(always)]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let from_left = up.abs_diff(corner);
    let from_up = left.abs_diff(corner);
    // If both lie on one side of the corner, the estimate is farthest from it.
    let is_one_sided = (left < corner) == (up < corner);
    let from_corner = if is_one_sided { u8::MAX } else { from_left.abs_diff(from_up) };
    if from_left <= from_up.min(from_corner) {
        left
    } else if from_up <= from_corner {
        up
    } else {
        corner
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paeth_is_that_of_png() {
        let levels = || (0..=255).step_by(5).chain([1, 2, 127, 128, 254]);
        for (left, up) in levels().flat_map(|left| levels().map(move |up| (left, up))) {
            for corner in levels() {
                let estimate = i32::from(left) + i32::from(up) - i32::from(corner);
                let nearest = [left, up, corner]
                    .into_iter()
                    .min_by_key(|&each| estimate.abs_diff(each.into()));
                assert_eq!(Some(paeth(left, up, corner)), nearest);
            }
        }
    }
}
