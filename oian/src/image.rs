//! The blocks of picture marks, apart from the pixels.

use annokit_common::{Orientation, Resolution, Result};
use nom::Parser;

use crate::block::too_short;
use crate::{BlockName, IntWidth};

/// In the order of `rotation`, from 1.
const ORIENTATIONS: [Orientation; 8] = [
    Orientation::Upright,
    Orientation::Rotate90,
    Orientation::Rotate180,
    Orientation::Rotate270,
    Orientation::Mirror,
    Orientation::MirrorRotate90,
    Orientation::MirrorRotate180,
    Orientation::MirrorRotate270,
];

/// How a picture is turned, and its resolution: `AN_NEW_ROTATE_STRUCT`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Rotation {
    /// `rotation`, from 1 to 8. See [`orientation`](Self::orientation).
    pub code: i32,
    /// `scale`, which should be 1000.
    pub scale: i32,
    /// `nHRes` and `nVRes`, which should equal the original ones.
    pub dpi: [i32; 2],
    /// `nOrigHRes` and `nOrigVRes`: the picture's own resolution.
    pub original_dpi: [i32; 2],
    /// `bReserved1`, `bReserved2` and `nReserved`; 0 where the block ends early.
    pub reserved: [i32; 8],
}

impl Rotation {
    pub(crate) const SCALE: i32 = 1000;

    pub(crate) fn new(orientation: Orientation, resolution: Resolution) -> Self {
        let dpi = [resolution.x(), resolution.y()].map(|dpi| dpi.round() as i32);
        let upright =
            Self { code: 1, scale: Self::SCALE, dpi, original_dpi: dpi, reserved: [0; 8] };
        upright.turned(orientation)
    }

    pub(crate) fn turned(self, orientation: Orientation) -> Self {
        let before = ORIENTATIONS.iter().take_while(|&&other| other != orientation).count();
        Self { code: before as i32 + 1, ..self }
    }

    /// What is done to the stored pixels to show them. Code 0, which some writers leave, is upright; `None` for
    /// any other code outside 1 to 8.
    pub fn orientation(&self) -> Option<Orientation> {
        ORIENTATIONS.get(usize::try_from(self.code).ok()?.saturating_sub(1)).copied()
    }

    pub(crate) fn parse(data: &[u8], ints: IntWidth) -> Result<Self> {
        let int = ints.int();
        let (mut input, (code, scale, dpi, original_dpi)) =
            (int, int, (int, int).map(Into::into), (int, int).map(Into::into))
                .parse(data)
                .map_err(|_| too_short(BlockName::DATA, data, "a rotation and resolutions"))?;
        let reserved = std::array::from_fn(|_| {
            let (rest, value) = int(input).unwrap_or_default();
            input = rest;
            value
        });
        Ok(Self { code, scale, dpi, original_dpi, reserved })
    }

    pub(crate) fn write(&self, ints: IntWidth) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        for &value in [&[self.code, self.scale][..], &self.dpi, &self.original_dpi, &self.reserved]
            .into_iter()
            .flatten()
        {
            ints.put_int(&mut out, "a picture's rotation, scale or resolution", value)?;
        }
        Ok(out)
    }
}

/// Splits a file name such as `3:logo.bmp` into an entry of the `[O/i ImagePath]` table in `win.ini`, from 1 to 9,
/// and the rest, which is appended to that entry's path. Any other name is returned whole.
///
/// ```
/// assert_eq!(oian::split_file_name("3:logo.bmp"), (Some(3), "logo.bmp"));
/// assert_eq!(oian::split_file_name(r"c:\oi\bw.tif"), (None, r"c:\oi\bw.tif"));
/// ```
pub fn split_file_name(name: &str) -> (Option<u8>, &str) {
    match name.as_bytes() {
        [digit @ b'1'..=b'9', b':', ..] => (Some(digit - b'0'), &name[2..]),
        _ => (None, name),
    }
}
