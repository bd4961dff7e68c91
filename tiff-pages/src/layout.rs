//! How a page's image is coded and cut up, as its tags say.

use std::fmt;

use annokit_ccitt::Scheme;
use annokit_common::{Error, Limit, Result};

use crate::directory::Directory;
use crate::{Page, tags};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    None,
    Fax(Scheme),
    Lzw,
    OldJpeg,
    Jpeg,
    Deflate,
    PackBits,
    Zstandard,
    Jpeg2000,
    Other(u32),
}

impl Compression {
    pub(crate) fn of(directory: &Directory<'_>) -> Self {
        match directory.integer(tags::COMPRESSION).unwrap_or(1) {
            0 | 1 => Self::None,
            2 => Self::Fax(Scheme::ByteAlignedMh),
            3 if directory.integer(tags::T4_OPTIONS).unwrap_or(0) & 1 == 0 => Self::Fax(Scheme::Mh),
            3 => Self::Fax(Scheme::Mr),
            4 => Self::Fax(Scheme::Mmr),
            32771 => Self::Fax(Scheme::WordAlignedMh),
            5 => Self::Lzw,
            6 => Self::OldJpeg,
            7 => Self::Jpeg,
            // The last is PixTIFF's number for the same thing.
            8 | 32946 | 50013 => Self::Deflate,
            33003..=33005 | 34712 => Self::Jpeg2000,
            50000 => Self::Zstandard,
            32773 => Self::PackBits,
            other => Self::Other(other),
        }
    }

    pub(crate) fn fax_scheme(self) -> Option<Scheme> {
        if let Self::Fax(scheme) = self { Some(scheme) } else { None }
    }

    /// Whether this build has a decoder for it.
    pub(crate) fn is_supported(self) -> bool {
        let lacks_zstandard = self == Self::Zstandard && !cfg!(feature = "zstd");
        let lacks_jpeg_2000 = self == Self::Jpeg2000 && !cfg!(feature = "jpeg2000");
        !(lacks_zstandard || lacks_jpeg_2000 || matches!(self, Self::Other(_)))
    }

    pub(crate) fn is_jpeg(self) -> bool {
        matches!(self, Self::OldJpeg | Self::Jpeg)
    }
}

impl fmt::Display for Compression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::None => "uncompressed",
            Self::Fax(Scheme::Mh) => "Group 3",
            Self::Fax(Scheme::Mr) => "Group 3 2-D",
            Self::Fax(Scheme::Mmr) => "Group 4",
            Self::Fax(Scheme::ByteAlignedMmr) => "byte-aligned Group 4",
            Self::Fax(Scheme::WordAlignedMh) => "word-aligned CCITT run-length",
            Self::Fax(_) => "CCITT run-length",
            Self::Lzw => "LZW",
            Self::OldJpeg => "old-style JPEG",
            Self::Jpeg => "JPEG",
            Self::Deflate => "Deflate",
            Self::PackBits => "PackBits",
            Self::Other(9 | 10 | 34661) => "JBIG",
            Self::Other(32766) => "NeXT",
            Self::Other(32809) => "ThunderScan",
            Self::Other(32909) => "PixarLog",
            Self::Jpeg2000 => "JPEG 2000",
            Self::Other(34676 | 34677) => "SGILog",
            Self::Other(34715) => "JBIG2",
            Self::Other(34718..=34720) => "Microsoft Document Imaging",
            Self::Other(34887) => "LERC",
            Self::Other(34925) => "LZMA",
            Self::Zstandard => "Zstandard",
            Self::Other(50001) => "WebP",
            Self::Other(50002 | 52546) => "JPEG XL",
            Self::Other(number) => return write!(f, "scheme {number}"),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Photometric {
    WhiteIsZero,
    BlackIsZero,
    Rgb,
    Palette,
    Cmyk,
    YCbCr,
    /// With a\* and b\* signed, as in TIFF 6.0, or raised by half their range, as in ICC profiles.
    Lab {
        is_signed: bool,
    },
    Other(u32),
}

impl Photometric {
    pub(crate) fn of(directory: &Directory<'_>) -> Self {
        let compression = Compression::of(directory);
        let samples = samples_per_pixel(directory);
        let has_palette = directory.find(tags::COLOR_MAP).is_some();
        match directory.integer(tags::PHOTOMETRIC) {
            Some(0) => Self::WhiteIsZero,
            Some(1 | 4) => Self::BlackIsZero,
            Some(2 | 6) if samples == 1 => Self::BlackIsZero,
            // Old-style JPEG that claims RGB is YCbCr all the same, as libtiff also finds.
            Some(2) | None if compression == Compression::OldJpeg && samples == 3 => Self::YCbCr,
            // Aperio's number for JPEG 2000 of YCbCr overrules the tag.
            Some(2) if directory.integer(tags::COMPRESSION) == Some(33003) => Self::YCbCr,
            Some(2) => Self::Rgb,
            Some(3) | None if has_palette => Self::Palette,
            Some(5) if directory.integer(tags::INK_SET) != Some(2) && samples >= 4 => Self::Cmyk,
            Some(6) => Self::YCbCr,
            Some(kind @ (8 | 9)) if samples >= 3 => Self::Lab { is_signed: kind == 8 },
            Some(3) | None if samples >= 3 => Self::Rgb,
            // JPEG has 8 bits, whatever the tags say or leave out.
            None if compression.is_jpeg() => Self::BlackIsZero,
            None if directory.integer(tags::BITS_PER_SAMPLE).unwrap_or(1) == 1 => Self::WhiteIsZero,
            Some(3) | None => Self::BlackIsZero,
            Some(other) => Self::Other(other),
        }
    }

    pub(crate) fn is_gray(self) -> bool {
        matches!(self, Self::WhiteIsZero | Self::BlackIsZero)
    }
}

impl fmt::Display for Photometric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::WhiteIsZero | Self::BlackIsZero => "grey",
            Self::Rgb => "RGB",
            Self::Palette => "palette",
            Self::Cmyk => "CMYK",
            Self::YCbCr => "YCbCr",
            Self::Other(5) => "separated inks",
            Self::Lab { .. } => "L*a*b*",
            Self::Other(8 | 9) => "lightness-only L*a*b*",
            Self::Other(10) => "ITU L*a*b*",
            Self::Other(32803 | 34892) => "camera raw",
            Self::Other(32844 | 32845) => "LogLuv",
            Self::Other(number) => return write!(f, "colour space {number}"),
        })
    }
}

pub(crate) fn samples_per_pixel(directory: &Directory<'_>) -> u32 {
    directory.integer(tags::SAMPLES_PER_PIXEL).filter(|&samples| samples > 0).unwrap_or_else(|| {
        let is_color = matches!(directory.integer(tags::PHOTOMETRIC), Some(2 | 6));
        let depths = directory.find(tags::BITS_PER_SAMPLE).map_or(1, |entry| entry.count);
        if is_color && depths >= 3 { depths.min(4) as u32 } else { 1 }
    })
}

/// A page's geometry and coding. A *chunk* is a strip or a tile.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) bits: u32,
    pub(crate) samples: u32,
    /// 1, or one for each sample if they are stored apart.
    pub(crate) planes: u32,
    pub(crate) compression: Compression,
    pub(crate) photometric: Photometric,
    pub(crate) low_bit_first: bool,
    pub(crate) tiled: bool,
    pub(crate) chunk_width: u32,
    pub(crate) chunk_height: u32,
    /// Luma samples to one of chroma, across and down, where no JPEG stream takes care of it.
    pub(crate) subsampling: (u32, u32),
}

/// Where one chunk's pixels go.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub(crate) plane: u32,
    pub(crate) x: u32,
    pub(crate) y: u32,
    /// The rows that lie within the image.
    pub(crate) rows: u32,
}

impl Layout {
    pub(crate) fn of(page: &Page<'_>) -> Result<Self> {
        let directory = &page.directory;
        let malformed = |message: String| Error::malformed(message).at_offset(directory.offset);
        let get = |id| directory.integer(id).filter(|&value| value > 0);
        let (width, height) = page.stored_size();
        if width == 0 || height == 0 {
            return Err(malformed(format!(
                "expected an image with pixels, not {width} by {height}"
            )));
        }
        let compression = Compression::of(directory);
        let photometric = Photometric::of(directory);
        let samples = samples_per_pixel(directory);
        let bits = directory.integers(tags::BITS_PER_SAMPLE, 1)?.first().copied();
        let bits = bits.unwrap_or(if compression.is_jpeg() { 8 } else { 1 });
        if !(1..=128).contains(&bits) || samples > u16::MAX.into() {
            return Err(malformed(format!("a pixel cannot have {samples} samples of {bits} bits")));
        }
        let tile = get(tags::TILE_WIDTH).zip(get(tags::TILE_LENGTH));
        let strip = (width, get(tags::ROWS_PER_STRIP).map_or(height, |rows| rows.min(height)));
        let (chunk_width, chunk_height) = tile.unwrap_or(strip);
        let decoder_upsamples = compression.is_jpeg() || compression == Compression::Jpeg2000;
        let subsampling = if photometric == Photometric::YCbCr && !decoder_upsamples {
            stated_subsampling(directory)?
        } else {
            (1, 1)
        };
        Ok(Self {
            width,
            height,
            bits: bits as u32,
            samples,
            planes: if get(tags::PLANAR_CONFIGURATION) == Some(2) { samples } else { 1 },
            compression,
            photometric,
            low_bit_first: get(tags::FILL_ORDER) == Some(2),
            tiled: tile.is_some(),
            chunk_width,
            chunk_height,
            subsampling,
        })
    }

    /// Fails if the image, or one tile of it, has more pixels than the file's limits allow.
    pub(crate) fn check_pixels(&self, page: &Page<'_>) -> Result<()> {
        for (width, height) in [(self.width, self.height), (self.chunk_width, self.chunk_height)] {
            let checked = page
                .directory
                .tiff
                .limits
                .check(Limit::Pixels, u64::from(width) * u64::from(height));
            checked.map_err(|error| error.context(format_args!("image of {width} by {height}")))?;
        }
        Ok(())
    }

    pub(crate) fn samples_per_plane(&self) -> u32 {
        self.samples / self.planes
    }

    /// The bytes in `width` pixels of one plane.
    pub(crate) fn stride(&self, width: u32) -> u64 {
        (u64::from(width) * u64::from(self.samples_per_plane() * self.bits)).div_ceil(8)
    }

    /// The bytes in `rows` rows of one chunk, before any JPEG or fax coding.
    pub(crate) fn chunk_size(&self, rows: u32) -> u64 {
        let (across, down) = self.subsampling;
        if (across, down) == (1, 1) {
            return self.stride(self.chunk_width).saturating_mul(rows.into());
        }
        let units = u64::from(self.chunk_width.div_ceil(across)) * u64::from(rows.div_ceil(down));
        units.saturating_mul((across * down + 2).into())
    }

    /// The most bytes of samples that one coded byte can stand for.
    pub(crate) fn best_ratio(&self) -> u64 {
        match self.compression {
            Compression::None | Compression::Other(_) => 1,
            Compression::PackBits => 64,
            // A bit repeats a row. Rows wider than an A0 sheet at 1200 dpi get no credit for it.
            Compression::Fax(_) => 8 * self.stride(self.chunk_width.min(1 << 16)),
            // Deflate reaches 1032, and LZW with a full table 2730.
            _ => 3000,
        }
    }

    /// The bytes in all chunks, without any rows below the image but those of JPEG tiles, which may be decoded whole.
    pub(crate) fn decoded_size(&self) -> u64 {
        let unit = if self.tiled && self.compression.is_jpeg() { self.chunk_height } else { 1 };
        self.chunk_size(self.height.div_ceil(unit).saturating_mul(unit))
            .saturating_mul(self.chunks_across() * u64::from(self.planes))
    }

    fn chunks_across(&self) -> u64 {
        self.width.div_ceil(self.chunk_width).into()
    }

    fn chunks_per_plane(&self) -> u64 {
        self.chunks_across() * u64::from(self.height.div_ceil(self.chunk_height))
    }

    pub(crate) fn chunk_count(&self) -> u64 {
        self.chunks_per_plane().saturating_mul(self.planes.into())
    }

    /// The place of the chunk at `index`, which is below [`chunk_count`](Self::chunk_count).
    pub(crate) fn cell(&self, index: usize) -> Cell {
        let plane = index as u64 / self.chunks_per_plane();
        let index = index as u64 % self.chunks_per_plane();
        let x = (index % self.chunks_across()) as u32 * self.chunk_width;
        let y = (index / self.chunks_across()) as u32 * self.chunk_height;
        Cell { plane: plane as u32, x, y, rows: self.chunk_height.min(self.height - y) }
    }

    pub(crate) fn chunk_name(&self) -> &'static str {
        if self.tiled { "tile" } else { "strip" }
    }
}

pub(crate) fn stated_subsampling(directory: &Directory<'_>) -> Result<(u32, u32)> {
    match directory.integers(tags::YCBCR_SUBSAMPLING, 2)?[..] {
        [] => Ok((2, 2)),
        [across @ (1 | 2 | 4), down @ (1 | 2 | 4)] => Ok((across as u32, down as u32)),
        _ => {
            Err(Error::malformed("expected YCbCr subsampling by 1, 2 or 4")
                .at_offset(directory.offset))
        }
    }
}
