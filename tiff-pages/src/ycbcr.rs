//! YCbCr to RGB, as section 21 of TIFF 6.0 defines it.

use crate::directory::Directory;
use crate::tags;

/// Works on levels from 0 to 65535.
#[derive(PartialEq)]
pub(crate) struct YCbCr {
    /// The shares of red, green and blue in luma.
    weights: [f32; 3],
    /// For each component, the level that means zero and the gain from there.
    ranges: [(f32, f32); 3],
}

impl YCbCr {
    /// CCIR 601, which JPEG uses too.
    const WEIGHTS: [f64; 3] = [0.299, 0.587, 0.114];

    pub(crate) fn of(directory: &Directory<'_>, bits: u32) -> Self {
        let weights =
            directory.numbers(tags::YCBCR_COEFFICIENTS).filter(|[_, green, _]| *green > 0.0);
        let reference = directory.numbers(tags::REFERENCE_BLACK_WHITE);
        Self::new(weights.unwrap_or(Self::WEIGHTS), reference, bits)
    }

    fn new(weights: [f64; 3], reference: Option<[f64; 6]>, bits: u32) -> Self {
        let full = (u64::MAX >> (64 - bits)) as f64;
        let middle = (full + 1.0) / 2.0;
        // All zero for black is the specification's default, a slip that writers copied: chroma is centred.
        let is_usable =
            |values: &[f64; 6]| values[2] > 0.0 && values.chunks(2).all(|pair| pair[0] != pair[1]);
        let reference =
            reference.filter(is_usable).unwrap_or([0.0, full, middle, full, middle, full]);
        let ranges = std::array::from_fn(|component| {
            let black = reference[2 * component];
            let white = reference[2 * component + 1];
            let coding_range = if component == 0 { full } else { full - middle };
            ((black * 65535.0 / full) as f32, (coding_range / (white - black)) as f32)
        });
        Self { weights: weights.map(|weight| (weight * 1000.0).round() as f32 / 1000.0), ranges }
    }

    /// Whether this is the conversion that every JPEG decoder makes.
    pub(crate) fn is_that_of_jpeg(&self) -> bool {
        *self == Self::new(Self::WEIGHTS, None, 8)
    }

    #[inline]
    pub(crate) fn to_rgb(&self, levels: [u16; 3]) -> [u16; 3] {
        let [luma, cb, cr] =
            std::array::from_fn(|i| (f32::from(levels[i]) - self.ranges[i].0) * self.ranges[i].1);
        let [red_weight, green_weight, blue_weight] = self.weights;
        let red = luma + cr * (2.0 - 2.0 * red_weight);
        let blue = luma + cb * (2.0 - 2.0 * blue_weight);
        let green = (luma - red_weight * red - blue_weight * blue) / green_weight;
        [red, green, blue].map(|level| (level + 0.5) as u16)
    }
}
