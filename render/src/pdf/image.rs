//! Images in PDF, never lossy: coded data as it is, bilevel pixels mostly as MMR, and all others deflated.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;

use annokit_ccitt::{EncodeOptions, Format, Scheme};
use annokit_common::{Bitmap, Color, Orientation, PixelFormat, Result};
use annokit_model::Page;
use pdf_writer::{Dict, Name, Ref, Str};

use super::file::File;
use super::packing::{Packed, Rows};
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
    /// Whether 0 is white or full ink, or in a stencil is not painted.
    is_negative: bool,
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
    /// Red, green and blue for each index.
    Palette(Vec<u8>),
}

#[derive(Clone, Copy, Debug, Hash)]
enum Coding {
    Mmr { inverted: bool },
    Jpeg { is_ycbcr: bool },
    Jpeg2000,
    Flate(Predictor),
}

/// By PDF's numbers.
#[derive(Clone, Copy, Debug, Hash)]
enum Predictor {
    None = 1,
    Tiff = 2,
    /// Each row is behind the number of its filter.
    Png = 15,
}

impl Colors {
    fn with_components(components: u8) -> Self {
        match components {
            1 => Self::Gray,
            3 => Self::Rgb,
            _ => Self::Cmyk,
        }
    }

    /// Indexes past the end of `palette`, up to `count`, are black.
    fn indexed(palette: &[Color], count: usize) -> Self {
        let mut levels: Vec<_> = palette.iter().flat_map(|color| color.to_rgb()).collect();
        levels.resize(count * 3, 0);
        Self::Palette(levels)
    }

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
        let coded = |data, colors, bits, coding, orientation| {
            let size = stored_size(page, orientation);
            Self { size, colors, bits, coding, is_negative: false, data, alpha: None }
        };
        Ok(Some(match image {
            PageImage::Absent => return Ok(None),
            PageImage::Bitmap { bitmap, orientation } => {
                (Self::of_bitmap(&bitmap, false)?, orientation)
            }
            PageImage::Mmr { data, inverted, orientation } => {
                (coded(data, Colors::Gray, 1, Coding::Mmr { inverted }, orientation), orientation)
            }
            PageImage::Jpeg { data, components, is_ycbcr, inverted, orientation } => {
                let colors = Colors::with_components(components);
                let image = coded(data, colors, 8, Coding::Jpeg { is_ycbcr }, orientation);
                (image.negated_if(inverted), orientation)
            }
            PageImage::Deflate {
                data,
                components,
                bits,
                is_differenced,
                inverted,
                palette,
                orientation,
            } => {
                let colors = if components == 1 && !palette.is_empty() {
                    Colors::indexed(&palette, 1 << bits)
                } else {
                    Colors::with_components(components)
                };
                let predictor = if is_differenced { Predictor::Tiff } else { Predictor::None };
                let image = coded(data, colors, bits, Coding::Flate(predictor), orientation);
                (image.negated_if(inverted), orientation)
            }
            PageImage::Jpeg2000 { data, components, orientation } => {
                let colors = Colors::with_components(components);
                (coded(data, colors, 8, Coding::Jpeg2000, orientation), orientation)
            }
        }))
    }

    fn negated_if(self, inverted: bool) -> Self {
        Self { is_negative: inverted && matches!(self.colors, Colors::Gray | Colors::Cmyk), ..self }
    }

    /// `bitmap` is not float: the scene has made that 16-bit.
    pub(super) fn of_bitmap(bitmap: &Bitmap, transparent_white: bool) -> Result<Self> {
        let (colors, bits) = match bitmap.format() {
            PixelFormat::Bilevel => return Self::of_bilevel(bitmap, transparent_white),
            PixelFormat::Indexed8 => {
                let highest = bitmap.data().iter().copied().fold(0, u8::max);
                (Colors::indexed(bitmap.palette(), usize::from(highest) + 1), 8)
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
        let samples: Cow<'_, [u8]> = if stored == wanted {
            bitmap.data().into()
        } else {
            bitmap.data().chunks_exact(stored).flat_map(|pixel| &pixel[..wanted]).copied().collect()
        };
        let mut image = Self::deflated(bitmap, &samples, colors, bits);
        drop(samples);
        if transparent_white || stored != wanted {
            let samples = opacities(bitmap, bits, transparent_white);
            image.alpha = Some(Box::new(Self::deflated(bitmap, &samples, Colors::Gray, bits)));
        }
        Ok(image)
    }

    fn of_bilevel(bitmap: &Bitmap, transparent_white: bool) -> Result<Self> {
        let format = Format::new(Scheme::Mmr, bitmap.width());
        let data = annokit_ccitt::encode(bitmap, format, &EncodeOptions::default())?;
        let colors = if transparent_white { Colors::Stencil } else { Colors::Gray };
        let rows = Rows { data: bitmap.data(), stride: bitmap.stride(), pixel: 1 };
        if let Some(packed) = rows.pack_smaller_than(data.len()) {
            return Ok(Self { is_negative: true, ..Self::packed(bitmap, packed, colors, 1) });
        }
        let size = (bitmap.width(), bitmap.height());
        let coding = Coding::Mmr { inverted: false };
        Ok(Self {
            size,
            colors,
            bits: 1,
            coding,
            is_negative: false,
            data: data.into(),
            alpha: None,
        })
    }

    /// An image of the size of `bitmap`, with samples of whole bytes.
    fn deflated(bitmap: &Bitmap, samples: &[u8], colors: Colors, bits: u8) -> Self {
        let pixel = usize::from(colors.components() * bits / 8);
        let rows = Rows { data: samples, stride: bitmap.width() as usize * pixel, pixel };
        Self::packed(bitmap, rows.pack(), colors, bits)
    }

    fn packed(bitmap: &Bitmap, packed: Packed, colors: Colors, bits: u8) -> Self {
        let size = (bitmap.width(), bitmap.height());
        let coding =
            Coding::Flate(if packed.is_filtered { Predictor::Png } else { Predictor::None });
        Self {
            size,
            colors,
            bits,
            coding,
            is_negative: false,
            data: packed.data.into(),
            alpha: None,
        }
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
            if self.is_negative {
                dict.insert(Name(b"Decode"))
                    .array()
                    .items([1, 0].repeat(self.colors.components().into()));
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
                let highest = palette.len() as i32 / 3 - 1;
                space
                    .items([Name(b"Indexed"), Name(b"DeviceRGB")])
                    .item(highest)
                    .item(Str(palette));
            }
        }
    }

    fn write_coding(&self, dict: &mut Dict<'_>, width: i32, height: i32) {
        let filter: &[u8] = match self.coding {
            Coding::Mmr { .. } => b"CCITTFaxDecode",
            Coding::Jpeg { .. } => b"DCTDecode",
            Coding::Jpeg2000 => b"JPXDecode",
            Coding::Flate(_) => b"FlateDecode",
        };
        dict.pair(Name(b"Filter"), Name(filter));
        let key = Name(b"DecodeParms");
        match self.coding {
            Coding::Mmr { inverted } => {
                let mut parameters = dict.insert(key).dict();
                parameters.pairs([
                    (Name(b"K"), -1),
                    (Name(b"Columns"), width),
                    (Name(b"Rows"), height),
                ]);
                // Real streams may lack their end code, so the row count ends them.
                parameters.pairs([(Name(b"EndOfBlock"), false), (Name(b"BlackIs1"), inverted)]);
            }
            Coding::Jpeg { is_ycbcr } => {
                let transforms = is_ycbcr && self.colors != Colors::Gray;
                dict.insert(key).dict().pair(Name(b"ColorTransform"), i32::from(transforms));
            }
            Coding::Jpeg2000 | Coding::Flate(Predictor::None) => {}
            Coding::Flate(predictor) => {
                dict.insert(key).dict().pairs([
                    (Name(b"Predictor"), predictor as i32),
                    (Name(b"Columns"), width),
                    (Name(b"Colors"), self.colors.components().into()),
                    (Name(b"BitsPerComponent"), self.bits.into()),
                ]);
            }
        }
    }
}

/// A sample of `bits` for each pixel, from 0 where it is clear.
fn opacities(bitmap: &Bitmap, bits: u8, transparent_white: bool) -> Vec<u8> {
    let codec = Codec::new(bitmap.format(), bitmap.palette());
    let mut samples = Vec::new();
    for row in bitmap.rows() {
        for pixel in (0..bitmap.width() as usize).map(|x| codec.read(row, x)) {
            let is_clear = transparent_white && pixel[..3] == [FULL; 3];
            let alpha = if is_clear { 0 } else { pixel[3] };
            samples.extend_from_slice(&alpha.to_be_bytes()[..usize::from(bits / 8)]);
        }
    }
    samples
}
