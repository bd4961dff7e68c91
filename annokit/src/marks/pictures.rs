//! Decoding the pictures that marks carry or name.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use annokit_common::{Bitmap, Error, Limit, Limits, PixelFormat, Result};
use annokit_tiff::{ParseOptions, Tiff};
use base64::Engine as _;
use base64::engine::general_purpose::STANDARD;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::io::files;

/// The pictures that were last read from files. A form is the same on every page, so a few serve a whole document.
#[derive(Debug, Default)]
pub(crate) struct RecentPictures(Mutex<VecDeque<(PathBuf, Result<Arc<Bitmap>>)>>);

impl RecentPictures {
    const KEPT: usize = 8;

    pub(crate) fn get(&self, path: PathBuf, limits: &Limits) -> Result<Arc<Bitmap>> {
        let mut recent = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = recent.iter().find(|(known, _)| *known == path) {
            return known.clone();
        }
        let picture = files::read(&path, limits).and_then(|file| decode(&file, limits));
        let picture = picture.map(Arc::new);
        recent.truncate(Self::KEPT - 1);
        recent.push_front((path, picture.clone()));
        picture
    }
}

/// Holds the pictures that are in memory together to [`Limit::Size`], since each may be a small file that grows.
pub(crate) struct PictureBudget {
    pub(crate) limits: Limits,
    spent: u64,
}

impl PictureBudget {
    pub(crate) fn new(limits: Limits) -> Self {
        Self { limits, spent: 0 }
    }

    /// Calls `decode` with the limits that are left, so that a picture too many is refused before it takes its room.
    pub(crate) fn admit(
        &mut self,
        decode: impl FnOnce(&Limits) -> Result<Bitmap>,
    ) -> Result<Arc<Bitmap>> {
        /// A decoder's own buffers count against the limit too.
        const WORKING_ROOM: u64 = 16 << 20;
        let most = self.limits.get(Limit::Size);
        let left = most.saturating_sub(self.spent).max(WORKING_ROOM).min(most);
        let bitmap = decode(&self.limits.with(Limit::Size, left)).map_err(|error| {
            let is_crowded_out = left < most && error.limit() == Some(Limit::Size);
            self.check(most.saturating_add(1)).err().filter(|_| is_crowded_out).unwrap_or(error)
        })?;
        self.count(&bitmap)?;
        Ok(Arc::new(bitmap))
    }

    /// Counts a picture that is decoded already.
    pub(crate) fn count(&mut self, bitmap: &Bitmap) -> Result<()> {
        self.spent += bitmap.data().len() as u64;
        self.check(self.spent)
    }

    fn check(&self, bytes: u64) -> Result<()> {
        let checked = self.limits.check(Limit::Size, bytes);
        checked.map_err(|error| error.context("the bytes of the marks' pictures, at the least"))
    }

    pub(crate) fn decode_base64(&mut self, text: &str) -> Result<Arc<Bitmap>> {
        let digits: String = text.split_ascii_whitespace().collect();
        let file = STANDARD
            .decode(digits)
            .map_err(|error| Error::malformed(format!("bad base64: {error}")))?;
        self.admit(|limits| decode(&file, limits))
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
    // Each block of 8 by 8 takes a bit at the least, and the decoder would fill in all that are missing.
    if (width / 8) * (height / 8) / 8 > file.len() {
        return Err(Error::truncated(format!("too little data for a JPEG of {width} by {height}")));
    }
    let mut bitmap = Bitmap::new(width as u32, height as u32, PixelFormat::Rgb8, limits)?;
    decoder.decode_into(bitmap.data_mut()).map_err(malformed)?;
    Ok(bitmap)
}
