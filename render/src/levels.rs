//! Makes 16-bit and float grey visible. Instruments fill a small part of the range, which as stored looks black.

use annokit_common::{Bitmap, PixelFormat};

use crate::RenderOptions;

/// The share of pixels at each end, such as hot and dead ones, that has no say in the stretch.
const OUTLIERS: f64 = 0.001;

/// `bitmap` as 16-bit grey that can be seen, or `None` if it is fine as it is.
///
/// Pixels that are black in the bilevel `ignored` have no effect on any other, and their own values are lost.
pub(crate) fn stretched(
    bitmap: &Bitmap,
    ignored: Option<&Bitmap>,
    options: &RenderOptions,
) -> Option<Bitmap> {
    let data = match bitmap.format() {
        PixelFormat::Gray16 if !options.keep_levels => {
            let table = widening(counted(bitmap, ignored).map(u16::from_be_bytes))?;
            mapped(bitmap, |sample| table[usize::from(u16::from_be_bytes(sample))])
        }
        PixelFormat::GrayF32 => {
            let finite =
                || counted(bitmap, ignored).map(f32::from_be_bytes).filter(|n| n.is_finite());
            let knots = float_knots(finite);
            mapped(bitmap, |sample| along(&knots, f32::from_be_bytes(sample).into()))
        }
        _ => return None,
    };
    Bitmap::from_data(bitmap.width(), bitmap.height(), PixelFormat::Gray16, data).ok()
}

fn counted<const N: usize>(
    bitmap: &Bitmap,
    ignored: Option<&Bitmap>,
) -> impl Iterator<Item = [u8; N]> {
    bitmap.rows().enumerate().flat_map(move |(y, row)| {
        let mask = ignored.map(|mask| &mask.data()[y * mask.stride()..]);
        let counts = move |x: usize| mask.is_none_or(|mask| mask[x / 8] & (0x80 >> (x % 8)) == 0);
        let samples = row.as_chunks().0.iter().enumerate();
        samples.filter(move |&(x, _)| counts(x)).map(|(_, &sample)| sample)
    })
}

fn mapped<const N: usize>(bitmap: &Bitmap, level: impl Fn([u8; N]) -> u16) -> Vec<u8> {
    bitmap.data().as_chunks().0.iter().flat_map(|&sample| level(sample).to_be_bytes()).collect()
}

/// A table that keeps the levels in use distinct and in order. `None` if they reach the brighter half, as a scan's do.
fn widening(samples: impl Iterator<Item = u16>) -> Option<Vec<u16>> {
    let mut counts = vec![0u64; 1 << 16];
    samples.for_each(|sample| counts[usize::from(sample)] += 1);
    let used: Vec<usize> = (0..counts.len()).filter(|&level| counts[level] > 0).collect();
    let outliers = (counts.iter().sum::<u64>() as f64 * OUTLIERS) as u64;
    let past_outliers = |levels: &mut dyn Iterator<Item = &usize>| {
        let mut seen = 0;
        levels.copied().find(|&level| {
            seen += counts[level];
            seen > outliers
        })
    };
    let mut low = past_outliers(&mut used.iter())?;
    let mut high = past_outliers(&mut used.iter().rev())?;
    // A flat image with a few bright points is about those points.
    if low == high {
        low = *used.first()?;
        high = *used.last()?;
    }
    if low == high || high >= 1 << 15 {
        return None;
    }
    // Each level in use takes one step for itself, and the steps left over are shared out in proportion.
    let spare = (counts.len() - used.len()) as u64;
    let mut table = vec![0; counts.len()];
    for (rank, &level) in (0..).zip(&used) {
        let share = spare * (level.clamp(low, high) - low) as u64 / (high - low) as u64;
        table[level] = (rank + share) as u16;
    }
    Some(table)
}

/// Values with the levels they become, in rising order. Outliers keep a few levels at each end.
fn float_knots<I: Iterator<Item = f32>>(values: impl Fn() -> I) -> Vec<(f64, f64)> {
    const SAMPLES: usize = 100_000;
    const KEPT_FOR_OUTLIERS: f64 = 1024.0;
    let white = f64::from(u16::MAX);
    let (count, least, most) = values().fold((0, f32::MAX, f32::MIN), |(count, least, most), n| {
        (count + 1, n.min(least), n.max(most))
    });
    // An odd step keeps the sample from following the columns of an image of even width.
    let mut sample: Vec<f32> = values().step_by((count / SAMPLES) | 1).collect();
    sample.sort_unstable_by(f32::total_cmp);
    let outliers = (sample.len() as f64 * OUTLIERS) as usize;
    let (low, high) = match sample[outliers..sample.len() - outliers] {
        [low, .., high] if low < high => (low, high),
        _ => (least, most),
    };
    let is_flat = low >= high;
    let fills_unit_range = least >= 0.0 && most <= 1.0 && high >= 0.5;
    if is_flat || fills_unit_range {
        return vec![(0.0, 0.0), (1.0, white)];
    }
    let mut knots = vec![(least.into(), 0.0)];
    knots.extend((low > least).then_some((f64::from(low), KEPT_FOR_OUTLIERS)));
    knots.extend((high < most).then_some((f64::from(high), white - KEPT_FOR_OUTLIERS)));
    knots.push((most.into(), white));
    knots
}

/// NaN is black.
fn along(knots: &[(f64, f64)], value: f64) -> u16 {
    let next = knots.partition_point(|knot| knot.0 < value).clamp(1, knots.len() - 1);
    let (from, dark) = knots[next - 1];
    let (to, light) = knots[next];
    (dark + (light - dark) * (value - from) / (to - from)).round() as u16
}
