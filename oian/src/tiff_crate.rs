//! The tag, in and out of the `tiff` crate's decoder and encoder.

use std::io::{Read, Seek, Write};

use annokit_common::{Error, ErrorKind, Result};
use tiff::TiffError;
use tiff::decoder::Decoder;
use tiff::encoder::{DirectoryEncoder, TiffKind};
use tiff::tags::Tag;

use crate::{Annotations, ParseOptions, TIFF_TAG};

const TAG: Tag = Tag::Unknown(TIFF_TAG);

impl Annotations<'_> {
    /// The annotations of the page that a [`tiff`] decoder is on, or `None` if it has none. No pixels are read.
    pub fn from_tiff<R: Read + Seek>(
        decoder: &mut Decoder<R>,
        options: &ParseOptions,
    ) -> Result<Option<Annotations<'static>>> {
        let Some(value) = decoder.find_tag(TAG).map_err(failure)? else { return Ok(None) };
        let bytes = value.into_u8_vec().map_err(failure)?;
        if bytes.is_empty() {
            return Ok(None);
        }
        Ok(Some(Annotations::parse_with(&bytes, options)?.into_owned()))
    }

    /// Gives these annotations to the page that a [`tiff`] encoder is writing. `ImageEncoder::encoder` gives `page`.
    pub fn write_to_tiff<W: Write + Seek, K: TiffKind>(
        &self,
        page: &mut DirectoryEncoder<'_, W, K>,
    ) -> Result<()> {
        page.write_tag(TAG, &self.write()?[..]).map_err(failure)
    }
}

fn failure(error: TiffError) -> Error {
    let kind = match error {
        TiffError::IoError(error) => return error.into(),
        TiffError::FormatError(_) => ErrorKind::Malformed,
        TiffError::LimitsExceeded => ErrorKind::LimitExceeded,
        _ => ErrorKind::Unsupported,
    };
    Error::new(kind, format!("tag {TIFF_TAG}: {error}"))
}
