//! One page: its header, its frames, and the way to its pixels.

use std::borrow::Cow;
use std::io::Write;

use annokit_ccitt::{DecodeOptions, EncodeOptions, Encoder};

use crate::{
    BitOrder, Bitmap, Encoding, Error, FaxFormat, FaxReport, FaxScheme, Header, Limits, PageLength,
    PageResolution, PageWidth, Resolution, Result,
};

/// The bytes in a frame's length.
pub(crate) const LENGTH_LEN: usize = 4;

/// A page header and everything up to the next header.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Page<'a> {
    pub(crate) header: Header,
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub(crate) gap: Cow<'a, [u8]>,
    /// The frames with their lengths, as stored.
    #[cfg_attr(feature = "serde", serde(serialize_with = "crate::serde_impls::frames"))]
    pub(crate) frames: Cow<'a, [u8]>,
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub(crate) padding: Cow<'a, [u8]>,
}

impl Page<'_> {
    /// The header's fields, as stored.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The bytes between the header and the first frame. Usually none.
    pub fn gap(&self) -> &[u8] {
        &self.gap
    }

    /// The frames, with the empty one that ends them unless the page is cut.
    pub fn frames(&self) -> Frames<'_> {
        Frames(&self.frames)
    }

    /// The bytes between the last frame and the next header. Usually none.
    pub fn padding(&self) -> &[u8] {
        &self.padding
    }

    /// Pixels across. `None` if the header's width is undefined.
    pub fn width(&self) -> Option<u32> {
        self.header.width.pixels()
    }

    /// Pixels per inch. `None` if the header's resolution is unknown, custom or undefined.
    pub fn resolution(&self) -> Option<Resolution> {
        self.header.resolution.dpi()
    }

    /// How [`coded_data`](Self::coded_data) is coded. Fails if the header's encoding or width is undefined.
    pub fn format(&self) -> Result<FaxFormat> {
        let Header { encoding, width, .. } = self.header;
        let undefined = |field, code, expected| {
            Error::unsupported(format!("AWG3 page {field} {code}; expected {expected}"))
        };
        let scheme = encoding
            .scheme()
            .ok_or_else(|| undefined("encoding", encoding.code(), "1 (MH), 2 (MR) or 4 (MMR)"))?;
        let width = width
            .pixels()
            .ok_or_else(|| undefined("width", width.code(), "0, 1, 2, 16, 32, 64 or 128"))?;
        Ok(FaxFormat::new(scheme, width).with_bit_order(BitOrder::LsbFirst))
    }

    /// The frames' data joined: least significant bit first, and borrowed if one frame holds it all.
    pub fn coded_data(&self) -> Cow<'_, [u8]> {
        let mut parts = self.frames().map(|frame| frame.data);
        let mut data = Cow::Borrowed(parts.next().unwrap_or_default());
        parts.filter(|part| !part.is_empty()).for_each(|part| data.to_mut().extend(part));
        data
    }

    /// Pixels down. No header holds this, so the data is [scanned](Self::scan).
    pub fn height(&self, limits: &Limits) -> Result<u32> {
        Ok(self.scan(limits)?.height())
    }

    /// Counts and checks the rows without painting them.
    pub fn scan(&self, limits: &Limits) -> Result<FaxReport> {
        annokit_ccitt::scan(&self.coded_data(), self.format()?, &DecodeOptions::new(None, *limits))
    }

    /// The pixels, and which rows are damaged. Fails if there is no row.
    pub fn decode(&self, limits: &Limits) -> Result<(Bitmap, FaxReport)> {
        let options = DecodeOptions::new(None, *limits);
        annokit_ccitt::decode(&self.coded_data(), self.format()?, &options)
    }

    /// The page as one valid MMR stream, most significant bit first, as PDF and TIFF take it.
    /// The report gives its [height](FaxReport::height). Fails if there is no row.
    pub fn to_mmr(&self, limits: &Limits) -> Result<(Vec<u8>, FaxReport)> {
        let format = self.format()?;
        let mut encoder =
            Encoder::new(FaxFormat::new(FaxScheme::Mmr, format.width), &EncodeOptions::default())?;
        let options = DecodeOptions::new(None, *limits);
        let report = encoder.push_coded(&self.coded_data(), format, &options)?;
        if report.height() == 0 {
            return Err(Error::malformed("expected at least one row in the fax data"));
        }
        Ok((encoder.finish(), report))
    }

    /// Changes the header's resolution.
    pub fn set_resolution(&mut self, resolution: PageResolution) {
        self.header.resolution = PageResolution::from_code(resolution.code());
    }

    /// Changes the header's length.
    pub fn set_length(&mut self, length: PageLength) {
        self.header.length = PageLength::from_code(length.code());
    }

    /// Changes the header's width and not the data: for a header that is wrong.
    pub fn set_width(&mut self, width: PageWidth) {
        self.header.width = PageWidth::from_code(width.code());
    }

    /// Changes the header's encoding and not the data: for a header that is wrong.
    pub fn set_encoding(&mut self, encoding: Encoding) {
        self.header.encoding = Encoding::from_code(encoding.code());
    }

    /// A page that borrows nothing.
    pub fn into_owned(self) -> Page<'static> {
        let own = |bytes: Cow<'_, [u8]>| Cow::Owned(bytes.into_owned());
        let Self { header, gap, frames, padding } = self;
        Page { header, gap: own(gap), frames: own(frames), padding: own(padding) }
    }

    /// The bytes it takes up in a file.
    pub(crate) fn len(&self) -> usize {
        self.header.len() + self.gap.len() + self.frames.len() + self.padding.len()
    }

    /// Whether the empty frame ends it.
    pub(crate) fn is_whole(&self) -> bool {
        self.frames().last().is_some_and(|frame| frame.length == 0)
    }

    /// Makes the page fit to be followed by another header, whatever damage it had.
    pub(crate) fn mend(&mut self, explicit_offset: bool) -> Result<()> {
        if !self.is_whole() {
            self.frames = store_frames(self.frames().map(|frame| frame.data)).into();
            self.padding = Cow::default();
        }
        self.header.next_header_offset = if explicit_offset || !self.padding.is_empty() {
            self.len().try_into().map_err(|_| Error::unsupported("an AWG3 page is at most 4 GB"))?
        } else {
            0
        };
        Ok(())
    }

    pub(crate) fn write_to(&self, out: &mut impl Write) -> Result<()> {
        for part in [&self.header.to_bytes()[..], &self.gap, &self.frames, &self.padding] {
            out.write_all(part)?;
        }
        Ok(())
    }
}

/// A frame for each part that is not empty, then the empty frame. No part may exceed 4 GB.
pub(crate) fn store_frames<'a>(parts: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    let mut frames = Vec::new();
    for part in parts.filter(|part| !part.is_empty()).chain([&[][..]]) {
        frames.extend((part.len() as u32).to_le_bytes());
        frames.extend(part);
    }
    frames
}

/// A piece of a page's data. It may begin or end inside a code word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Frame<'a> {
    /// The stored length: more than that of `data` if the frame is cut.
    pub length: u32,
    /// The coded bytes.
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub data: &'a [u8],
}

/// The iterator from [`Page::frames`].
#[derive(Clone, Debug)]
pub struct Frames<'a>(pub(crate) &'a [u8]);

impl<'a> Iterator for Frames<'a> {
    type Item = Frame<'a>;

    fn next(&mut self) -> Option<Frame<'a>> {
        let (length, rest) = self.0.split_first_chunk::<LENGTH_LEN>()?;
        let length = u32::from_le_bytes(*length);
        let (data, rest) = rest.split_at(rest.len().min(length as usize));
        self.0 = if length == 0 { &[] } else { rest };
        Some(Frame { length, data })
    }
}
