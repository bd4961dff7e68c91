//! The list, in and out of the `tiff` crate's decoder and encoder.

use std::io::{Read, Seek, Write};

use annokit_common::{Error, ErrorKind, Result};
use tiff::decoder::Decoder;
use tiff::encoder::{DirectoryEncoder, TiffKind};
use tiff::tags::Tag;
use tiff::{Directory, TiffError};

use crate::{Attachments, ParseOptions, TIFF_TAG};

const TAG: Tag = Tag::Unknown(TIFF_TAG);

/// Where a list was written in a file, for the file's other frames to point to.
#[derive(Debug)]
pub struct TiffEntry(Directory);

impl TiffEntry {
    /// Points a further frame of the same file to the list. V++ expects that of every frame.
    pub fn add_to<W: Write + Seek, K: TiffKind>(&self, frame: &mut DirectoryEncoder<'_, W, K>) {
        frame.extend_from(&self.0);
    }
}

impl Attachments<'_> {
    /// The list of the frame that a [`tiff`] decoder is on, or `None` if it has none. No pixels are read.
    pub fn from_tiff<R: Read + Seek>(
        decoder: &mut Decoder<R>,
        options: &ParseOptions,
    ) -> Result<Option<Attachments<'static>>> {
        match decoder.find_tag(TAG).map_err(failure)? {
            Some(value) => {
                let list = value.into_u8_vec().map_err(failure)?;
                Ok(Some(Attachments::parse_with(&list, options)?.into_owned()))
            }
            None => Ok(None),
        }
    }

    /// Gives this list to the first frame that a [`tiff`] encoder writes. `ImageEncoder::encoder` gives `frame`.
    ///
    /// A stack holds one copy of its list, so give the later frames the entry that this returns.
    pub fn write_to_tiff<W: Write + Seek, K: TiffKind>(
        &self,
        frame: &mut DirectoryEncoder<'_, W, K>,
    ) -> Result<TiffEntry> {
        let stored = frame.write_entry(&self.write()?[..]).map_err(failure)?;
        let entry = TiffEntry(Directory::from_iter([(TAG, stored)]));
        entry.add_to(frame);
        Ok(entry)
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
