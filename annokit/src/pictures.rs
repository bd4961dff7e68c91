//! Decoding the pictures that marks carry or name.

use std::sync::Arc;

use annokit_common::{Bitmap, Error, Limit, Limits, PixelFormat, Result};
use annokit_tiff::{ParseOptions, Tiff};
use base64::Engine as _;
use base64::engine::general_purpose::STANDARD;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

/// Holds the pictures that are in memory together to [`Limit::Size`], since each may be a small file that grows.
pub(crate) struct PictureBudget {
    pub(crate) limits: Limits,
    spent: u64,
}

impl PictureBudget {
    pub(crate) fn new(limits: Limits) -> Self {
        Self { limits, spent: 0 }
    }

    pub(crate) fn admit(&mut self, bitmap: Bitmap) -> Result<Arc<Bitmap>> {
        self.spent += bitmap.data().len() as u64;
        self.limits
            .check(Limit::Size, self.spent)
            .map_err(|error| error.context("the marks' pictures"))?;
        Ok(Arc::new(bitmap))
    }

    pub(crate) fn decode_base64(&mut self, text: &str) -> Result<Arc<Bitmap>> {
        let digits: String = text.split_ascii_whitespace().collect();
        let file = STANDARD
            .decode(digits)
            .map_err(|error| Error::malformed(format!("bad base64: {error}")))?;
        self.admit(decode(&file, &self.limits)?)
    }
}

/// The first image in a TIFF, BMP, PNG or JPEG file, upright.
pub(crate) fn decode(file: &[u8], limits: &Limits) -> Result<Bitmap> {
    match file {
        [b'B', b'M', ..] => oian::dib::decode(file, limits),
        [0x89, b'P', b'N', b'G', ..] => Bitmap::from_png(file, limits),
        [0xFF, 0xD8, ..] => decode_jpeg(file, limits),
        _ if annokit_tiff::detect(file) => {
            let mut options = ParseOptions::default();
            options.limits = *limits;
            let tiff = Tiff::parse_with(file, &options)?;
            Ok(tiff.page(0)?.pixels()?.0)
        }
        _ => Err(Error::unsupported("expected a TIFF, BMP, PNG or JPEG picture")),
    }
}

fn decode_jpeg(file: &[u8], limits: &Limits) -> Result<Bitmap> {
    let malformed = |error| Error::malformed(format!("bad JPEG: {error}"));
    let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options);
    decoder.decode_headers().map_err(malformed)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    let mut bitmap = Bitmap::new(width as u32, height as u32, PixelFormat::Rgb8, limits)?;
    decoder.decode_into(bitmap.data_mut()).map_err(malformed)?;
    Ok(bitmap)
}
