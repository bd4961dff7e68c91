//! A JPEG file as the one strip of a new page.

use std::borrow::Cow;

use annokit_common::{PixelFormat, Result};

use crate::format::kind;
use crate::jpeg_header::{BASELINE, EXTENDED, Header};
use crate::jpeg_scan::{Discard, ScanReader};
use crate::new_page::Prepared;
use crate::tags;

/// Whether the codes of a JPEG stream fill its picture, found without making pixels. `None` if it has several scans.
#[doc(hidden)]
pub fn is_whole_jpeg(stream: &[u8]) -> Option<bool> {
    let mut header = Header::default();
    let scan = header.read(stream).ok()?;
    let mut reader = ScanReader::new(&header, scan)?;
    Some(reader.read_units(header.units(header.height.into()), &mut Discard).is_some())
}

/// Fails if a JPEG stream is of a kind that may be copied, but that the decoder gets wrong.
#[doc(hidden)]
pub fn require_decodable_jpeg(stream: &[u8]) -> Result<()> {
    let mut header = Header::default();
    header.read(stream)?;
    header.require_decodable()
}

/// A JPEG stream of a kind that TIFF's readers all take.
#[derive(Clone)]
pub(crate) struct JpegStrip<'a> {
    data: &'a [u8],
    width: u16,
    height: u16,
    /// How many samples of brightness share one of colour, across and down. `None` for grey.
    subsampling: Option<(u8, u8)>,
}

impl<'a> JpegStrip<'a> {
    /// `None` unless the stream is sequential, of 8 bits, and grey or YCbCr with a subsampling that TIFF can state.
    pub(crate) fn new(data: &'a [u8]) -> Option<Self> {
        let mut header = Header::default();
        header.read(data).ok()?;
        let is_sequential =
            [BASELINE, EXTENDED].contains(&header.process) && header.is_single_scan();
        if !is_sequential || header.precision != 8 {
            return None;
        }
        let subsampling = match header.components[..] {
            [_] => None,
            [luma, blue, red] => {
                let is_rgb = header.adobe_transform == Some(0) || luma.id == b'R';
                let has_plain_chroma = [blue.across, blue.down, red.across, red.down] == [1; 4];
                let is_stateable = matches!((luma.across, luma.down), (1 | 2 | 4, 1) | (2 | 4, 2));
                if is_rgb || !has_plain_chroma || !is_stateable {
                    return None;
                }
                Some((luma.across, luma.down))
            }
            _ => return None,
        };
        Some(Self { data, width: header.width, height: header.height, subsampling })
    }

    pub(crate) fn pixel_format(&self) -> PixelFormat {
        if self.subsampling.is_some() { PixelFormat::Rgb8 } else { PixelFormat::Gray8 }
    }

    pub(crate) fn fill(&self, new: &mut Prepared<'a>) {
        const JPEG: u16 = 7;
        const BLACK_IS_ZERO: u16 = 1;
        const YCBCR: u16 = 6;
        let fields = &mut new.fields;
        let samples = if self.subsampling.is_some() { 3 } else { 1 };
        fields.long(tags::IMAGE_WIDTH, self.width.into());
        fields.long(tags::IMAGE_LENGTH, self.height.into());
        fields.long(tags::ROWS_PER_STRIP, self.height.into());
        fields.short(tags::COMPRESSION, JPEG);
        fields.short(tags::SAMPLES_PER_PIXEL, samples);
        fields.short(tags::PLANAR_CONFIGURATION, 1);
        fields.integers(tags::BITS_PER_SAMPLE, kind::SHORT, &[8; 3][..samples.into()]);
        match self.subsampling {
            None => fields.short(tags::PHOTOMETRIC, BLACK_IS_ZERO),
            Some((across, down)) => {
                fields.short(tags::PHOTOMETRIC, YCBCR);
                fields.integers(
                    tags::YCBCR_SUBSAMPLING,
                    kind::SHORT,
                    &[across.into(), down.into()],
                );
                let full_range = [0, 1, 255, 1, 128, 1, 255, 1, 128, 1, 255, 1];
                fields.integers(tags::REFERENCE_BLACK_WHITE, kind::RATIONAL, &full_range);
            }
        }
        new.chunks.push(Cow::Borrowed(self.data));
    }
}
