//! Images in PDF, never lossy: coded data as it is, bilevel pixels as MMR, and all others deflated.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;

use annokit_ccitt::{EncodeOptions, Format, Scheme};
use annokit_common::{Bitmap, Orientation, PixelFormat, Result};
use annokit_model::Page;
use pdf_writer::{Dict, Name, Ref, Str};

use super::file::{File, deflater};
use crate::PageImage;
use crate::page_image::stored_size;
use crate::raster::{Codec, FULL};

/// An image that only remains to be written.
#[derive(Debug, Hash)]
pub(super) struct Image<'a> {
    size: (u32, u32),
    colors: Colors,
    bits: u8,
    coding: Coding,
    data: Cow<'a, [u8]>,
    alpha: Option<Box<Image<'a>>>,
}

#[derive(Debug, Hash, PartialEq)]
enum Colors {
    /// Black is painted, and white is not.
    Stencil,
    Gray,
    Rgb,
    Cmyk,
    /// Red, green and blue for each of 256 indices.
    Palette(Vec<u8>),
}

#[derive(Clone, Copy, Debug, Hash)]
enum Coding {
    Mmr {
        inverted: bool,
    },
    Jpeg {
        is_ycbcr: bool,
    },
    /// Deflated rows, each behind the number of its PNG filter.
    Flate,
}

impl Colors {
    fn components(&self) -> u8 {
        match self {
            Self::Rgb => 3,
            Self::Cmyk => 4,
            _ => 1,
        }
    }
}

impl<'a> Image<'a> {
    pub(super) fn of_page(
        image: PageImage<'a>,
        page: &Page,
    ) -> Result<Option<(Self, Orientation)>> {
        let (data, orientation, colors, bits, coding) = match image {
            PageImage::Absent => return Ok(None),
            PageImage::Bitmap { bitmap, orientation } => {
                return Ok(Some((Self::of_bitmap(&bitmap, false)?, orientation)));
            }
            PageImage::Mmr { data, inverted, orientation } => {
                (data, orientation, Colors::Gray, 1, Coding::Mmr { inverted })
            }
            PageImage::Jpeg { data, components, is_ycbcr, orientation } => {
                let colors = match components {
                    1 => Colors::Gray,
                    3 => Colors::Rgb,
                    _ => Colors::Cmyk,
                };
                (data, orientation, colors, 8, Coding::Jpeg { is_ycbcr })
            }
        };
        let size = stored_size(page, orientation);
        Ok(Some((Self { size, colors, bits, coding, data, alpha: None }, orientation)))
    }

    /// `bitmap` is not float: the scene has made that 16-bit.
    pub(super) fn of_bitmap(bitmap: &Bitmap, transparent_white: bool) -> Result<Self> {
        let size = (bitmap.width(), bitmap.height());
        let (colors, bits) = match bitmap.format() {
            PixelFormat::Bilevel => {
                let format = Format::new(Scheme::Mmr, size.0);
                let data = annokit_ccitt::encode(bitmap, format, &EncodeOptions::default())?.into();
                let colors = if transparent_white { Colors::Stencil } else { Colors::Gray };
                let coding = Coding::Mmr { inverted: false };
                return Ok(Self { size, colors, bits: 1, coding, data, alpha: None });
            }
            PixelFormat::Indexed8 => {
                let mut palette: Vec<_> =
                    bitmap.palette().iter().flat_map(|color| color.to_rgb()).collect();
                palette.resize(256 * 3, 0);
                (Colors::Palette(palette), 8)
            }
            PixelFormat::Gray8 => (Colors::Gray, 8),
            PixelFormat::Gray16 => (Colors::Gray, 16),
            PixelFormat::Rgb8 | PixelFormat::Rgba8 => (Colors::Rgb, 8),
            PixelFormat::Rgb16 | PixelFormat::Rgba16 => (Colors::Rgb, 16),
            PixelFormat::Cmyk8 => (Colors::Cmyk, 8),
            other => return Err(crate::Error::unsupported(format!("PDF has no {other:?} images"))),
        };
        let stored = bitmap.format().bits_per_pixel() as usize / 8;
        let wanted = usize::from(colors.components() * bits / 8);
        let mut image = Self::deflated(bitmap, colors, bits, |row, samples| {
            if stored == wanted {
                samples.extend_from_slice(row);
            } else {
                row.chunks_exact(stored)
                    .for_each(|pixel| samples.extend_from_slice(&pixel[..wanted]));
            }
        })?;
        if transparent_white || stored != wanted {
            let codec = Codec::new(bitmap.format(), bitmap.palette());
            let alpha = Self::deflated(bitmap, Colors::Gray, bits, |row, samples| {
                for pixel in (0..size.0 as usize).map(|x| codec.read(row, x)) {
                    let alpha =
                        if transparent_white && pixel[..3] == [FULL; 3] { 0 } else { pixel[3] };
                    samples.extend_from_slice(&alpha.to_be_bytes()[..usize::from(bits / 8)]);
                }
            })?;
            image.alpha = Some(Box::new(alpha));
        }
        Ok(image)
    }

    fn deflated(
        bitmap: &Bitmap,
        colors: Colors,
        bits: u8,
        take_samples: impl Fn(&[u8], &mut Vec<u8>),
    ) -> Result<Self> {
        const FILTER_NONE: u8 = 0;
        const FILTER_UP: u8 = 2;
        let mut encoder = deflater();
        let mut samples = Vec::new();
        let mut above = Vec::<u8>::new();
        let mut filtered = Vec::new();
        for row in bitmap.rows() {
            samples.clear();
            take_samples(row, &mut samples);
            filtered.clear();
            if above.is_empty() || matches!(colors, Colors::Palette(_)) {
                filtered.push(FILTER_NONE);
                filtered.extend_from_slice(&samples);
            } else {
                filtered.push(FILTER_UP);
                filtered.extend(
                    samples.iter().zip(&above).map(|(byte, above)| byte.wrapping_sub(*above)),
                );
            }
            encoder.write_all(&filtered)?;
            std::mem::swap(&mut samples, &mut above);
        }
        let size = (bitmap.width(), bitmap.height());
        let data = encoder.finish()?.into();
        Ok(Self { size, colors, bits, coding: Coding::Flate, data, alpha: None })
    }

    pub(super) fn is_cmyk(&self) -> bool {
        self.colors == Colors::Cmyk
    }

    /// 128 bits that tell images apart, so that a form or logo on every page is stored once.
    pub(super) fn digest(&self) -> [u64; 2] {
        [0u8, 1].map(|salt| {
            let mut hasher = DefaultHasher::new();
            (salt, self).hash(&mut hasher);
            hasher.finish()
        })
    }

    /// `cmyk_to_rgb` is the function by which to show CMYK where the device's own may not be used.
    pub(super) fn write(
        &self,
        file: &mut File<impl Write>,
        cmyk_to_rgb: Option<Ref>,
        profile: Option<Ref>,
    ) -> Result<Ref> {
        let alpha = self.alpha.as_ref().map(|alpha| alpha.write(file, None, None)).transpose()?;
        let [width, height] =
            [self.size.0, self.size.1].map(|n| i32::try_from(n).unwrap_or(i32::MAX));
        file.stream(&self.data, |dict| {
            dict.pair(Name(b"Type"), Name(b"XObject")).pair(Name(b"Subtype"), Name(b"Image"));
            dict.pair(Name(b"Width"), width).pair(Name(b"Height"), height);
            dict.pair(Name(b"BitsPerComponent"), i32::from(self.bits));
            dict.pairs(alpha.map(|alpha| (Name(b"SMask"), alpha)));
            match profile {
                Some(profile) => self.write_profiled_colors(dict, profile),
                None => self.write_colors(dict, cmyk_to_rgb),
            }
            self.write_coding(dict, width, height);
        })
    }

    /// How many components a profile for this image has.
    pub(super) fn profile_components(&self) -> u8 {
        if matches!(self.colors, Colors::Palette(_)) { 3 } else { self.colors.components() }
    }

    fn write_profiled_colors(&self, dict: &mut Dict<'_>, profile: Ref) {
        let mut space = dict.insert(Name(b"ColorSpace")).array();
        if let Colors::Palette(palette) = &self.colors {
            space.item(Name(b"Indexed"));
            space.push().array().item(Name(b"ICCBased")).item(profile);
            space.item(palette.len() as i32 / 3 - 1).item(Str(palette));
        } else {
            space.item(Name(b"ICCBased")).item(profile);
        }
    }

    fn write_colors(&self, dict: &mut Dict<'_>, cmyk_to_rgb: Option<Ref>) {
        let key = Name(b"ColorSpace");
        match (&self.colors, cmyk_to_rgb) {
            (Colors::Stencil, _) => dict.insert(Name(b"ImageMask")).primitive(true),
            (Colors::Gray, _) => dict.insert(key).primitive(Name(b"DeviceGray")),
            (Colors::Rgb, _) => dict.insert(key).primitive(Name(b"DeviceRGB")),
            (Colors::Cmyk, None) => dict.insert(key).primitive(Name(b"DeviceCMYK")),
            (Colors::Cmyk, Some(function)) => {
                let mut space = dict.insert(key).array();
                space.item(Name(b"DeviceN"));
                space
                    .push()
                    .array()
                    .items([&b"Cyan"[..], b"Magenta", b"Yellow", b"Black"].map(Name));
                space.item(Name(b"DeviceRGB")).item(function);
            }
            (Colors::Palette(palette), _) => {
                let mut space = dict.insert(key).array();
                space.items([Name(b"Indexed"), Name(b"DeviceRGB")]).item(255).item(Str(palette));
            }
        }
    }

    fn write_coding(&self, dict: &mut Dict<'_>, width: i32, height: i32) {
        let filter: &[u8] = match self.coding {
            Coding::Mmr { .. } => b"CCITTFaxDecode",
            Coding::Jpeg { .. } => b"DCTDecode",
            Coding::Flate => b"FlateDecode",
        };
        let mut parameters =
            dict.pair(Name(b"Filter"), Name(filter)).insert(Name(b"DecodeParms")).dict();
        match self.coding {
            Coding::Mmr { inverted } => {
                parameters.pairs([
                    (Name(b"K"), -1),
                    (Name(b"Columns"), width),
                    (Name(b"Rows"), height),
                ]);
                // Real streams may lack their end code, so the row count ends them.
                parameters.pairs([(Name(b"EndOfBlock"), false), (Name(b"BlackIs1"), inverted)]);
            }
            Coding::Jpeg { is_ycbcr } => {
                parameters.pair(
                    Name(b"ColorTransform"),
                    i32::from(is_ycbcr && self.colors != Colors::Gray),
                );
            }
            Coding::Flate => {
                parameters.pairs([
                    (Name(b"Predictor"), 15),
                    (Name(b"Columns"), width),
                    (Name(b"Colors"), self.colors.components().into()),
                    (Name(b"BitsPerComponent"), self.bits.into()),
                ]);
            }
        }
    }
}
