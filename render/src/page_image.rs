use std::borrow::Cow;

use annokit_common::{Bitmap, Color, Error, Orientation, Result};
use annokit_model::Page;

/// A page's pixels as they are stored. Once oriented, they must have the [`Page`]'s width and height.
///
/// Coded data is copied into a PDF unread. Other outputs refuse it, and so does a page that
/// [needs pixels](crate::needs_pixels).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum PageImage<'a> {
    /// No pixels: the page is white, and still carries its marks.
    #[default]
    Absent,
    /// Decoded pixels. Owned ones are drawn on in place; borrowed ones are copied if they must change.
    #[non_exhaustive]
    Bitmap {
        /// The pixels.
        bitmap: Cow<'a, Bitmap>,
        /// How they are turned to show them.
        orientation: Orientation,
    },
    /// One MMR (Group 4) stream for the whole page, with the first bit in each byte's high bit.
    #[non_exhaustive]
    Mmr {
        /// The coded rows.
        data: Cow<'a, [u8]>,
        /// Whether what the code calls white is shown black, as under TIFF's `BlackIsZero`.
        inverted: bool,
        /// How the rows are turned to show them.
        orientation: Orientation,
    },
    /// A complete 8-bit JPEG file, tables included.
    #[non_exhaustive]
    Jpeg {
        /// The file.
        data: Cow<'a, [u8]>,
        /// 1 for grey, 3 for colour, or 4 for CMYK in which 0 is no ink.
        components: u8,
        /// Whether the samples are YCbCr or YCCK, rather than RGB or CMYK.
        is_ycbcr: bool,
        /// Whether grey or CMYK is shown as a negative, as under TIFF's `WhiteIsZero` or Adobe's JPEG segment.
        inverted: bool,
        /// How the pixels are turned to show them.
        orientation: Orientation,
    },
    /// A zlib stream of rows, each padded to a byte.
    #[non_exhaustive]
    Deflate {
        /// The stream.
        data: Cow<'a, [u8]>,
        /// 1 for grey or an index, 3 for RGB, or 4 for CMYK in which 0 is no ink.
        components: u8,
        /// The bits in a sample: 1, 2, 4 or 8.
        bits: u8,
        /// Whether each sample is the difference from the one to its left, as under TIFF's predictor 2.
        is_differenced: bool,
        /// Whether grey is shown as a negative.
        inverted: bool,
        /// The colours, if the samples are indexes.
        palette: Vec<Color>,
        /// How the rows are turned to show them.
        orientation: Orientation,
    },
    /// A JP2 file of 8-bit samples. PDF/A refuses it, since that allows only some of JPEG 2000.
    #[non_exhaustive]
    Jpeg2000 {
        /// The file.
        data: Cow<'a, [u8]>,
        /// 1 for grey, 3 for RGB, or 4 for CMYK.
        components: u8,
        /// How the pixels are turned to show them.
        orientation: Orientation,
    },
}

impl From<Bitmap> for PageImage<'_> {
    fn from(bitmap: Bitmap) -> Self {
        Self::Bitmap { bitmap: Cow::Owned(bitmap), orientation: Orientation::Upright }
    }
}

impl<'a> From<&'a Bitmap> for PageImage<'a> {
    fn from(bitmap: &'a Bitmap) -> Self {
        Self::Bitmap { bitmap: Cow::Borrowed(bitmap), orientation: Orientation::Upright }
    }
}

impl<'a> PageImage<'a> {
    /// An upright [`Mmr`](Self::Mmr) stream.
    pub fn from_mmr(data: impl Into<Cow<'a, [u8]>>, inverted: bool) -> Self {
        Self::Mmr { data: data.into(), inverted, orientation: Orientation::Upright }
    }

    /// An upright [`Jpeg`](Self::Jpeg) file.
    pub fn from_jpeg(data: impl Into<Cow<'a, [u8]>>, components: u8, is_ycbcr: bool) -> Self {
        Self::Jpeg {
            data: data.into(),
            components,
            is_ycbcr,
            inverted: false,
            orientation: Orientation::Upright,
        }
    }

    /// An upright [`Deflate`](Self::Deflate) stream. `palette` is empty unless the samples are indexes.
    pub fn from_deflate(
        data: impl Into<Cow<'a, [u8]>>,
        components: u8,
        bits: u8,
        is_differenced: bool,
        palette: Vec<Color>,
    ) -> Self {
        Self::Deflate {
            data: data.into(),
            components,
            bits,
            is_differenced,
            inverted: false,
            palette,
            orientation: Orientation::Upright,
        }
    }

    /// An upright [`Jpeg2000`](Self::Jpeg2000) file.
    pub fn from_jpeg_2000(data: impl Into<Cow<'a, [u8]>>, components: u8) -> Self {
        Self::Jpeg2000 { data: data.into(), components, orientation: Orientation::Upright }
    }

    /// Sets whether Group 4, or JPEG or Deflate data in grey or CMYK, is shown as a negative. Other images stay as they are.
    #[must_use]
    pub fn with_inverted(mut self, is_negative: bool) -> Self {
        if let Self::Mmr { inverted, .. }
        | Self::Jpeg { inverted, .. }
        | Self::Deflate { inverted, .. } = &mut self
        {
            *inverted = is_negative;
        }
        self
    }

    /// The same stored pixels, to be shown turned this way.
    #[must_use]
    pub fn with_orientation(mut self, turn: Orientation) -> Self {
        match &mut self {
            Self::Absent => {}
            Self::Bitmap { orientation, .. }
            | Self::Mmr { orientation, .. }
            | Self::Jpeg { orientation, .. }
            | Self::Deflate { orientation, .. }
            | Self::Jpeg2000 { orientation, .. } => *orientation = turn,
        }
        self
    }

    /// The pixels as they are shown, or `None` if they are absent.
    pub(crate) fn into_upright(self) -> Result<Option<Cow<'a, Bitmap>>> {
        match self {
            Self::Absent => Ok(None),
            Self::Bitmap { bitmap, orientation: Orientation::Upright } => Ok(Some(bitmap)),
            Self::Bitmap { bitmap, orientation } => {
                Ok(Some(Cow::Owned(bitmap.into_owned().oriented(orientation))))
            }
            Self::Mmr { .. } | Self::Jpeg { .. } | Self::Deflate { .. } | Self::Jpeg2000 { .. } => {
                Err(Error::invalid_argument(
                    "expected decoded pixels: coded data can only go into a PDF page without redactions",
                ))
            }
        }
    }

    /// Fails unless the image fits `page`: in any other, a redaction would miss its place.
    pub(crate) fn check(&self, page: &Page) -> Result<()> {
        match self {
            Self::Bitmap { bitmap, orientation } => {
                let found = (bitmap.width(), bitmap.height());
                let expected = stored_size(page, *orientation);
                if found == expected {
                    return Ok(());
                }
                Err(Error::invalid_argument(format!(
                    "expected an image of {} by {}, found {} by {}",
                    expected.0, expected.1, found.0, found.1
                )))
            }
            Self::Jpeg { components, .. }
            | Self::Deflate { components, .. }
            | Self::Jpeg2000 { components, .. }
                if ![1, 3, 4].contains(components) =>
            {
                Err(Error::unsupported(format!(
                    "expected 1, 3 or 4 components, found {components}"
                )))
            }
            Self::Deflate { bits, .. } if ![1, 2, 4, 8].contains(bits) => Err(Error::unsupported(
                format!("expected samples of 1, 2, 4 or 8 bits, found {bits}"),
            )),
            _ => Ok(()),
        }
    }
}

/// The width and height of the pixels that `orientation` turns into `page`.
pub(crate) fn stored_size(page: &Page, orientation: Orientation) -> (u32, u32) {
    if orientation.transposes() { (page.height, page.width) } else { (page.width, page.height) }
}
