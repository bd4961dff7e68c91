//! The coded values of a page header.

use crate::{FaxScheme, Resolution};

/// An enum of a header field's defined values, which keeps any other.
macro_rules! coded {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $code:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
            /// A value that the specification does not define.
            Other(u32),
        }

        impl $name {
            /// Every defined value.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The value that a header stores as `code`.
            pub const fn from_code(code: u32) -> Self {
                match code {
                    $($code => Self::$variant,)*
                    other => Self::Other(other),
                }
            }

            /// The number that a header stores.
            pub const fn code(self) -> u32 {
                match self {
                    $(Self::$variant => $code,)*
                    Self::Other(code) => code,
                }
            }
        }
    };
}

coded! {
    /// How a page's data is coded: the `Encoding` field.
    Encoding {
        /// `MH_DATA`: Group 3, one-dimensional.
        Mh = 1,
        /// `MR_DATA`: Group 3, two-dimensional.
        Mr = 2,
        /// `MMR_DATA`: Group 4.
        Mmr = 4,
    }
}

coded! {
    /// A page's resolution, across and down: the `AwRes` field.
    PageResolution {
        /// `AWRES_UNKNOWN`.
        Unknown = 0,
        /// `AWRES_CUSTOM`. The header has no place for the figures.
        Custom = 1,
        /// `AWRES_mm080_038`: 8 by 3.85 pixels a millimetre, or 204 by 98 dpi.
        Standard = 2,
        /// `AWRES_mm080_077`: 8 by 7.7 pixels a millimetre, or 204 by 196 dpi.
        Fine = 4,
        /// `AWRES_mm080_154`: 8 by 15.4 pixels a millimetre, or 204 by 391 dpi.
        Superfine = 8,
        /// `AWRES_mm160_154`: 16 by 15.4 pixels a millimetre, or 408 by 391 dpi.
        Ultrafine = 0x10,
        /// `AWRES_200_100`.
        Dpi200x100 = 0x20,
        /// `AWRES_200_200`.
        Dpi200 = 0x40,
        /// `AWRES_200_400`.
        Dpi200x400 = 0x80,
        /// `AWRES_300_300`.
        Dpi300 = 0x100,
        /// `AWRES_400_400`.
        Dpi400 = 0x200,
        /// `AWRES_600_600`.
        Dpi600 = 0x400,
        /// `AWRES_75_75`.
        Dpi75 = 0x800,
        /// `AWRES_100_100`.
        Dpi100 = 0x1000,
    }
}

coded! {
    /// A page's width: the `PageWidth` field.
    PageWidth {
        /// `WIDTH_A4`: 1728 pixels.
        A4 = 0,
        /// `WIDTH_B4`: 2048 pixels.
        B4 = 1,
        /// `WIDTH_A3`: 2432 pixels.
        A3 = 2,
        /// `WIDTH_A5`: 1216 pixels.
        A5 = 16,
        /// `WIDTH_A6`: 864 pixels.
        A6 = 32,
        /// `WIDTH_A5_1728`: 1216 pixels by the specification, in spite of its name.
        A5On1728 = 64,
        /// `WIDTH_A6_1728`: 864 pixels by the specification, in spite of its name.
        A6On1728 = 128,
    }
}

coded! {
    /// The paper's length: the `PageLength` field. It does not give the number of rows.
    PageLength {
        /// `LENGTH_A4`.
        A4 = 0,
        /// `LENGTH_B4`.
        B4 = 1,
        /// `LENGTH_UNLIMITED`: any length, or an unknown one.
        Unlimited = 2,
    }
}

impl Encoding {
    /// The codec's name for this encoding, if it is defined.
    pub fn scheme(self) -> Option<FaxScheme> {
        match Self::from_code(self.code()) {
            Self::Mh => Some(FaxScheme::Mh),
            Self::Mr => Some(FaxScheme::Mr),
            Self::Mmr => Some(FaxScheme::Mmr),
            Self::Other(_) => None,
        }
    }
}

impl PageResolution {
    /// Pixels per inch, if the value tells. Metric resolutions have the rounded figures of fax TIFFs.
    pub fn dpi(self) -> Option<Resolution> {
        let (x, y) = match Self::from_code(self.code()) {
            Self::Standard => (204, 98),
            Self::Fine => (204, 196),
            Self::Superfine => (204, 391),
            Self::Ultrafine => (408, 391),
            Self::Dpi200x100 => (200, 100),
            Self::Dpi200 => (200, 200),
            Self::Dpi200x400 => (200, 400),
            Self::Dpi300 => (300, 300),
            Self::Dpi400 => (400, 400),
            Self::Dpi600 => (600, 600),
            Self::Dpi75 => (75, 75),
            Self::Dpi100 => (100, 100),
            Self::Unknown | Self::Custom | Self::Other(_) => return None,
        };
        Resolution::new(x.into(), y.into())
    }

    /// The value that changes a page's shape and size the least. Shape counts for more.
    ///
    /// ```
    /// use awg3::{PageResolution, Resolution};
    ///
    /// let nearest = |x, y| Resolution::new(x, y).map(PageResolution::nearest);
    /// assert_eq!(nearest(203.2, 97.79), Some(PageResolution::Standard));
    /// assert_eq!(nearest(360.0, 360.0), Some(PageResolution::Dpi400));
    /// ```
    pub fn nearest(wanted: Resolution) -> Self {
        let distance = |dpi: Resolution| {
            let x = (dpi.x() / wanted.x()).ln();
            let y = (dpi.y() / wanted.y()).ln();
            x.abs() + y.abs() + 4.0 * (x - y).abs()
        };
        let candidates =
            Self::ALL.iter().filter_map(|&value| Some((value, distance(value.dpi()?))));
        candidates.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(Self::Unknown, |(value, _)| value)
    }
}

impl PageWidth {
    /// Pixels in a row, if the value is defined.
    pub fn pixels(self) -> Option<u32> {
        match Self::from_code(self.code()) {
            Self::A4 => Some(1728),
            Self::B4 => Some(2048),
            Self::A3 => Some(2432),
            Self::A5 | Self::A5On1728 => Some(1216),
            Self::A6 | Self::A6On1728 => Some(864),
            Self::Other(_) => None,
        }
    }

    /// The narrowest width that holds `pixels`, or `None` above 2432.
    ///
    /// ```
    /// use awg3::PageWidth;
    ///
    /// assert_eq!(PageWidth::at_least(1653), Some(PageWidth::A4));
    /// assert_eq!(PageWidth::at_least(2480), None);
    /// ```
    pub fn at_least(pixels: u32) -> Option<Self> {
        let widths = [Self::A6, Self::A5, Self::A4, Self::B4, Self::A3];
        widths.into_iter().find(|width| width.pixels() >= Some(pixels))
    }
}
