use nom::Parser;

use crate::ByteOrder;
use crate::wire::array;

/// Brightness, contrast and gamma. The specification gives no ranges; the default is 0, 0 and 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Levels {
    /// `Bright`.
    pub brightness: i32,
    /// `Contrast`.
    pub contrast: i32,
    /// `Gamma`.
    pub gamma: f32,
}

impl Default for Levels {
    fn default() -> Self {
        Self { brightness: 0, contrast: 0, gamma: 1.0 }
    }
}

/// How V++ displays the image. Settings never change a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Settings {
    /// For the whole image.
    pub overall: Levels,
    /// Adjustments to red, green and blue.
    pub channels: [Levels; 3],
    /// `TDisplayMode`, which is undocumented.
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub mode: [u8; 68],
    /// The time between a movie's frames, in milliseconds.
    pub interval: i32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            overall: Levels::default(),
            channels: Default::default(),
            mode: [0; 68],
            interval: 0,
        }
    }
}

impl Settings {
    pub(crate) const SIZE: usize = 120;

    /// `None` if `data` is too short.
    pub(crate) fn parse(data: &[u8], order: ByteOrder) -> Option<Self> {
        let int = || array.map(|number| order.decode(number));
        let ints = || (int(), int(), int()).map(<[i32; 3]>::from);
        let (_, (overall, brightness, contrast, gamma, mode, interval)) =
            (ints(), ints(), ints(), ints(), array, int()).parse(data).ok()?;
        let levels = |[brightness, contrast, gamma]: [i32; 3]| Levels {
            brightness,
            contrast,
            gamma: f32::from_bits(gamma.cast_unsigned()),
        };
        let channels = std::array::from_fn(|n| levels([brightness[n], contrast[n], gamma[n]]));
        Some(Self { overall: levels(overall), channels, mode, interval })
    }

    pub(crate) fn write(&self, order: ByteOrder) -> Vec<u8> {
        let gamma = |levels: Levels| levels.gamma.to_bits().cast_signed();
        let numbers = [
            [self.overall.brightness, self.overall.contrast, gamma(self.overall)],
            self.channels.map(|channel| channel.brightness),
            self.channels.map(|channel| channel.contrast),
            self.channels.map(gamma),
        ];
        let mut out = order.encode_all(numbers.into_iter().flatten());
        out.extend(self.mode);
        out.extend(order.encode(self.interval));
        out
    }
}
