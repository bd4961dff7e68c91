//! A page's image in a coding that PDF takes as it is, read before it is trusted.

use std::borrow::Cow;

use annokit_common::{Color, Diagnostic, Result};

use crate::chunks::Chunks;
use crate::color::{Number, read_palette};
use crate::decompress::whole_zlib_stream;
use crate::jpeg::JpegChunks;
use crate::layout::{Compression, Photometric};
use crate::{Page, fax, tags};

/// How closely coded data is read before it is handed over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Checking {
    /// Data that can be copied is not read, so damage in it goes unnoticed.
    Unchecked,
    /// Data is copied only if every decoder will take it. Other fax data is re-coded.
    #[default]
    Checked,
    /// Like [`Checked`](Self::Checked), but all fax data is re-coded.
    Recoded,
}

/// Choices for [`Page::coded`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CodedOptions {
    /// How closely the data is read.
    pub checking: Checking,
    /// Whether JPEG 2000 is left to be decoded, as for PDF/A, which allows only some of it.
    pub no_jpeg_2000: bool,
}

/// The coding of a [`Coded`] image, named as in PDF.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coding {
    /// `CCITTFaxDecode`: Group 4, high bit first. It may lack EOFB.
    Mmr,
    /// `DCTDecode`: a complete JPEG stream.
    Jpeg {
        /// Whether three components are YCbCr rather than RGB.
        is_ycbcr: bool,
    },
    /// `FlateDecode`: a zlib stream of rows, each padded to a byte.
    Deflate {
        /// Whether each sample is the difference from the one to its left: predictor 2.
        is_differenced: bool,
    },
    /// `JPXDecode`: a JP2 file.
    Jpeg2000,
}

/// A page's stored pixels as one stream, from [`Page::coded`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coded<'t> {
    /// The stream.
    pub data: Cow<'t, [u8]>,
    /// How to decode it.
    pub coding: Coding,
    /// 1 for grey or an index, 3 for colour, or 4 for CMYK (0 is no ink).
    pub components: u8,
    /// The bits in a sample.
    pub bits: u8,
    /// Whether grey is shown as a negative: 0 as white, or in fax data the white runs as black.
    pub inverted: bool,
    /// The colours, if the samples are indexes.
    pub palette: Vec<Color>,
    /// Damage that was found and mended.
    pub warnings: Vec<Diagnostic>,
}

impl<'t> Coded<'t> {
    pub(crate) fn new(data: Cow<'t, [u8]>, coding: Coding, chunks: &Chunks<'_, '_>) -> Self {
        Self {
            data,
            coding,
            components: chunks.layout.samples as u8,
            bits: 8,
            inverted: chunks.layout.photometric == Photometric::WhiteIsZero,
            palette: Vec::new(),
            warnings: Vec::new(),
        }
    }
}

impl<'t> Page<'t> {
    /// The page's image, without loss, as one stream that PDF takes as it is.
    ///
    /// `None` means that there is no such stream, or that it is damaged in a way that only decoding gets past: use
    /// [`stored_pixels`](Self::stored_pixels). Fails for a fax page of which nothing decodes.
    pub fn coded(&self, options: &CodedOptions) -> Result<Option<Coded<'t>>> {
        let checking = options.checking;
        let chunks = || Chunks::locate(self);
        let coded = || match Compression::of(&self.directory) {
            Compression::Fax(_) => coded_fax(&chunks()?, checking),
            Compression::OldJpeg | Compression::Jpeg => coded_jpeg(&chunks()?, checking),
            Compression::Deflate => coded_deflate(&chunks()?, checking),
            #[cfg(feature = "jpeg2000")]
            Compression::Jpeg2000 if !options.no_jpeg_2000 => {
                crate::jpeg2000::coded(&chunks()?, checking)
            }
            _ => Ok(None),
        };
        self.placed(coded())
    }
}

fn coded_fax<'t>(chunks: &Chunks<'_, 't>, checking: Checking) -> Result<Option<Coded<'t>>> {
    let Some(mmr) = fax::one_stream(chunks, checking)? else { return Ok(None) };
    // The codec fills in with its own white, which on such a page is shown black.
    if mmr.inverted && mmr.warnings.iter().any(|found| found.code() == "fax-missing-rows") {
        return Ok(None);
    }
    let coded = Coded::new(mmr.data, Coding::Mmr, chunks);
    Ok(Some(Coded { bits: 1, inverted: mmr.inverted, warnings: mmr.warnings, ..coded }))
}

fn coded_jpeg<'t>(chunks: &Chunks<'_, 't>, checking: Checking) -> Result<Option<Coded<'t>>> {
    let jpeg = JpegChunks::new(chunks)?;
    let Some(data) = jpeg.one_stream(checking)? else { return Ok(None) };
    Ok(Some(Coded::new(data.into(), Coding::Jpeg { is_ycbcr: jpeg.is_ycbcr }, &jpeg.chunks)))
}

fn coded_deflate<'t>(chunks: &Chunks<'_, 't>, checking: Checking) -> Result<Option<Coded<'t>>> {
    let page = chunks.page;
    let layout = &chunks.layout;
    let predictor = page.directory.integer(tags::PREDICTOR).unwrap_or(1);
    let has_plain_samples = match (layout.photometric, layout.samples, layout.bits) {
        (Photometric::Rgb, 3, 8) | (Photometric::Cmyk, 4, 8) => true,
        // Bilevel text is about half the size as Group 4.
        (Photometric::WhiteIsZero | Photometric::BlackIsZero, 1, 2 | 4 | 8) => true,
        (Photometric::Palette, 1, 1 | 2 | 4 | 8) => true,
        _ => false,
    };
    let has_plain_predictor = predictor == 1 || (predictor == 2 && layout.bits == 8);
    let is_one_stream = chunks.is_one_strip() && !layout.low_bit_first;
    let is_unsigned = Number::of(page, layout) == Ok(Number::Unsigned);
    if !(is_one_stream && has_plain_samples && has_plain_predictor && is_unsigned) {
        return Ok(None);
    }
    layout.check_pixels(page)?;
    let data = chunks.read(0)?;
    let len = if checking == Checking::Unchecked {
        chunks.can_pass_unread()?.then_some(data.len())
    } else {
        chunks.charge_for_pixels()?;
        whole_zlib_stream(&data, layout.chunk_size(layout.height))
    };
    let Some(len) = len else { return Ok(None) };
    let coding = Coding::Deflate { is_differenced: predictor == 2 };
    let mut coded = Coded::new(cut_to(data, len), coding, chunks);
    coded.bits = layout.bits as u8;
    if layout.photometric == Photometric::Palette {
        coded.palette = read_palette(page, layout.bits)?;
    }
    Ok(Some(coded))
}

/// Whatever follows the image in its strip stays behind: it could be anything.
pub(crate) fn cut_to(data: Cow<'_, [u8]>, len: usize) -> Cow<'_, [u8]> {
    match data {
        Cow::Borrowed(data) => data[..len.min(data.len())].into(),
        Cow::Owned(mut data) => {
            data.truncate(len);
            data.into()
        }
    }
}
