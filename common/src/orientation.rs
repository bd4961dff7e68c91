/// One of the eight ways to turn and mirror an image, named for what is done to the stored pixels to show them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
pub enum Orientation {
    /// Shown as stored.
    #[default]
    Upright,
    /// Left and right exchanged.
    Mirror,
    /// A half turn.
    Rotate180,
    /// Top and bottom exchanged.
    MirrorRotate180,
    /// Mirrored, then three quarter turns clockwise: rows become columns.
    MirrorRotate270,
    /// A quarter turn clockwise.
    Rotate90,
    /// Mirrored, then a quarter turn clockwise.
    MirrorRotate90,
    /// Three quarter turns clockwise.
    Rotate270,
}

impl Orientation {
    /// All eight, in the order of TIFF's Orientation tag (1 to 8).
    pub const ALL: [Self; 8] = [
        Self::Upright,
        Self::Mirror,
        Self::Rotate180,
        Self::MirrorRotate180,
        Self::MirrorRotate270,
        Self::Rotate90,
        Self::MirrorRotate90,
        Self::Rotate270,
    ];

    /// Whether width and height change places.
    pub const fn transposes(self) -> bool {
        matches!(
            self,
            Self::MirrorRotate270 | Self::Rotate90 | Self::MirrorRotate90 | Self::Rotate270
        )
    }

    /// Whether x runs backwards, and whether y does, after any [transposing](Self::transposes).
    pub const fn flips(self) -> (bool, bool) {
        match self {
            Self::Upright | Self::MirrorRotate270 => (false, false),
            Self::Mirror | Self::Rotate90 => (true, false),
            Self::Rotate180 | Self::MirrorRotate90 => (true, true),
            Self::MirrorRotate180 | Self::Rotate270 => (false, true),
        }
    }
}
