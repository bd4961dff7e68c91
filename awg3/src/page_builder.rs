//! Making a page from pixels or from coded data.

use std::borrow::Cow;

use annokit_ccitt::{DecodeOptions, EncodeOptions, Encoder, reverse_bits};

use crate::page::store_frames;
use crate::{
    BitOrder, Bitmap, Encoding, Error, FaxFormat, Header, Limits, Page, PageLength, PageResolution,
    PageWidth, PixelFormat, Result,
};

/// Makes a [`Page`].
#[derive(Clone, Debug)]
#[must_use]
pub struct PageBuilder<'a> {
    content: Content<'a>,
    resolution: PageResolution,
    encoding: Encoding,
    width: Option<PageWidth>,
    length: PageLength,
    frame_len: u32,
    limits: Limits,
}

#[derive(Clone, Copy, Debug)]
enum Content<'a> {
    Pixels(&'a Bitmap),
    Coded(&'a [u8], FaxFormat),
}

impl<'a> PageBuilder<'a> {
    /// Small enough for a 16-bit reader to hold a frame in one segment.
    const DEFAULT_FRAME_LEN: u32 = 32 << 10;

    /// A page of these bilevel pixels, coded as MMR unless another [encoding](Self::encoding) is set.
    pub fn from_bitmap(bitmap: &'a Bitmap, resolution: PageResolution) -> Self {
        Self::new(Content::Pixels(bitmap), resolution, Encoding::Mmr)
    }

    /// A page of fax data in either bit order.
    ///
    /// MH, MR and MMR are stored as they are, unchecked. Another scheme, [encoding](Self::encoding) or
    /// [width](Self::width) means re-coding, which refuses damaged data.
    pub fn from_coded(data: &'a [u8], format: FaxFormat, resolution: PageResolution) -> Self {
        let same = Encoding::ALL.iter().find(|encoding| encoding.scheme() == Some(format.scheme));
        Self::new(Content::Coded(data, format), resolution, *same.unwrap_or(&Encoding::Mmr))
    }

    fn new(content: Content<'a>, resolution: PageResolution, encoding: Encoding) -> Self {
        Self {
            content,
            resolution,
            encoding,
            width: None,
            length: PageLength::Unlimited,
            frame_len: Self::DEFAULT_FRAME_LEN,
            limits: Limits::default(),
        }
    }

    /// How the page is to be coded.
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding, ..self }
    }

    /// The page's width; narrower rows are padded with white on the right. See [`PageWidth::at_least`].
    /// Without this, the rows must have one of the format's widths.
    pub fn width(self, width: PageWidth) -> Self {
        Self { width: Some(width), ..self }
    }

    /// The paper's length. The default is [`PageLength::Unlimited`].
    pub fn length(self, length: PageLength) -> Self {
        Self { length, ..self }
    }

    /// The most bytes of data in a frame. The default is 32 KB.
    pub fn frame_len(self, frame_len: u32) -> Self {
        Self { frame_len, ..self }
    }

    /// Bounds the image that is re-coded.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Fails if the content does not fit the width, or a setting is a value that the specification does not define.
    pub fn build(self) -> Result<Page<'static>> {
        if self.frame_len == 0 {
            return Err(Error::invalid_argument("a frame holds at least one byte"));
        }
        let header = Header {
            number: 1,
            resolution: PageResolution::from_code(self.resolution.code()),
            encoding: Encoding::from_code(self.encoding.code()),
            width: self.choose_width()?,
            length: PageLength::from_code(self.length.code()),
            ..Header::new(Header::PAGE_SIGNATURE)
        };
        if let Some(finding) = crate::validate::undefined_values(&header).next() {
            return Err(Error::invalid_argument(finding.message()));
        }
        let none = Cow::default;
        let mut page = Page { header, gap: none(), frames: none(), padding: none() };
        let data = self.code(page.format()?)?;
        page.frames = store_frames(data.chunks(self.frame_len as usize)).into();
        Ok(page)
    }

    fn choose_width(&self) -> Result<PageWidth> {
        let pixels = match self.content {
            Content::Pixels(bitmap) => bitmap.width(),
            Content::Coded(_, format) => format.width,
        };
        let exact = PageWidth::at_least(pixels).filter(|width| width.pixels() == Some(pixels));
        let Some(width) = self.width.or(exact) else {
            return Err(Error::invalid_argument(format!(
                "an AWG3 page is 864, 1216, 1728, 2048 or 2432 pixels wide, not {pixels}"
            )));
        };
        match width.pixels() {
            Some(room) if room < pixels => Err(Error::invalid_argument(format!(
                "rows of {pixels} pixels do not fit a page of {room}"
            ))),
            _ => Ok(PageWidth::from_code(width.code())),
        }
    }

    fn code(&self, target: FaxFormat) -> Result<Cow<'a, [u8]>> {
        let (data, format) = match self.content {
            Content::Pixels(bitmap) => return self.encode(bitmap, target).map(Cow::Owned),
            Content::Coded([], _) => return Err(Error::invalid_argument("there is no fax data")),
            Content::Coded(data, format) => (data, format),
        };
        if format == target {
            return Ok(data.into());
        } else if format.with_bit_order(BitOrder::LsbFirst) == target {
            let mut data = data.to_vec();
            reverse_bits(&mut data);
            return Ok(data.into());
        }
        let (bitmap, report) =
            annokit_ccitt::decode(data, format, &DecodeOptions::new(None, self.limits))?;
        match report.warnings().first() {
            Some(damage) => Err(Error::malformed(damage.message())),
            None => self.encode(&bitmap, target).map(Cow::Owned),
        }
    }

    fn encode(&self, bitmap: &Bitmap, target: FaxFormat) -> Result<Vec<u8>> {
        if bitmap.format() != PixelFormat::Bilevel {
            return Err(Error::invalid_argument(format!("a fax page is bilevel, not {bitmap:?}")));
        }
        let mut options = EncodeOptions::default();
        // T.4 allows half as many two-dimensional rows at standard resolution.
        if self.resolution.dpi().is_none_or(|dpi| dpi.y() < 150.0) {
            options.k = 2;
        }
        let mut encoder = Encoder::new(target, &options)?;
        let mut padded = vec![0; target.stride()];
        let last_byte_mask = 0xFF << (bitmap.width().wrapping_neg() % 8);
        for row in bitmap.rows() {
            padded[..row.len()].copy_from_slice(row);
            padded[row.len() - 1] &= last_byte_mask;
            encoder.push_pixels(&padded)?;
        }
        Ok(encoder.finish())
    }
}
