use annokit_common::Point;

/// A marked position, on one frame or on all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Flag {
    /// The pixel.
    pub position: Point,
    /// The frame, from 0, or -1 for every frame.
    pub z: i32,
    /// Reserved; it should be -1.
    pub t: i32,
}

impl Flag {
    pub(crate) const UNSET: i32 = -1;

    /// A flag on every frame.
    pub const fn new(position: Point) -> Self {
        Self { position, z: Self::UNSET, t: Self::UNSET }
    }

    /// A flag on one frame, counted from 0. A frame past `i32::MAX`, which no TIFF file reaches, becomes that.
    pub fn on_frame(position: Point, frame: u32) -> Self {
        Self { z: frame.try_into().unwrap_or(i32::MAX), ..Self::new(position) }
    }

    /// The frame, from 0, or `None` for every frame. Any negative `z` counts as -1, so that no flag goes unseen.
    pub fn frame(self) -> Option<u32> {
        self.z.try_into().ok()
    }

    /// Why `z` means nothing, if it does not.
    pub(crate) fn bad_frame(self) -> Option<String> {
        let z = self.z;
        (z < Self::UNSET).then(|| format!("expected a frame or -1 as a flag's z, found {z}"))
    }

    pub(crate) fn from_record([x, y, z, t]: [i32; 4]) -> Self {
        Self { position: Point::new(x, y), z, t }
    }

    pub(crate) fn to_record(self) -> [i32; 4] {
        [self.position.x, self.position.y, self.z, self.t]
    }
}
