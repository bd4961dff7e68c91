//! An image's samples as they are stored, with no colour management and no resampling.

use annokit_ccitt::{DecodeOptions, Format, Scheme};
use annokit_common::{Bitmap, Color, Error, Limit, Limits, PixelFormat, Result};
use lopdf::Object;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::dict::{Dict, resolve};
use crate::draw::is_misread_jpeg;
use crate::guard::guarded;

/// Decodes an image, with its `Decode` array and soft mask. Unsupported for what it cannot give exactly.
pub fn samples(image: Dict<'_>, limits: &Limits) -> Result<Bitmap> {
    let colors = Stored::read(image, limits)?.into_bitmap(limits)?;
    match image.dict("SMask") {
        Some(mask) => with_alpha(&colors, &Stored::read(mask, limits)?.into_bitmap(limits)?),
        None => Ok(colors),
    }
}

/// The data of an image that is plain Group 4 and nothing more, and whether it is shown as a negative.
pub fn group_4(image: Dict<'_>) -> Option<(&[u8], bool)> {
    let is_plain = image.filters() == ["CCITTFaxDecode"]
        && image.name("ColorSpace") == Some("DeviceGray")
        && image.number("BitsPerComponent") == Some(1.0)
        && !["Decode", "Mask", "SMask", "ImageMask"].iter().any(|key| image.has(key));
    image.coded_data().zip(fax_polarity(image)).filter(|_| is_plain)
}

/// `BlackIs1`, if the fax data is Group 4 of just the image's size.
fn fax_polarity(image: Dict<'_>) -> Option<bool> {
    let parameters = image.dicts("DecodeParms").next()?;
    let is_group_4 = parameters.number("K")? < 0.0 && !parameters.flag("EncodedByteAlign");
    let rows = parameters.number("Rows").unwrap_or(0.0);
    let has_all_rows = rows == 0.0 || rows >= image.number("Height")?;
    let has_width = parameters.number("Columns").unwrap_or(1728.0) == image.number("Width")?;
    (is_group_4 && has_all_rows && has_width).then(|| parameters.flag("BlackIs1"))
}

/// The ICC profile by which an image's samples, or its palette, are to be shown.
pub fn profile(image: Dict<'_>) -> Option<Dict<'_>> {
    let space = Space::of(image, image.entry("ColorSpace")?)?;
    space.base().unwrap_or(space).profile()
}

/// A colour space: a name, or an array that begins with one.
#[derive(Clone, Copy)]
struct Space<'a> {
    owner: Dict<'a>,
    items: &'a [Object],
}

impl<'a> Space<'a> {
    fn of(owner: Dict<'a>, value: &'a Object) -> Option<Self> {
        let items = match resolve(owner.objects, value)?.1 {
            Object::Array(items) => items,
            name => std::slice::from_ref(name),
        };
        Some(Self { owner, items })
    }

    fn item(self, index: usize) -> Option<&'a Object> {
        Some(resolve(self.owner.objects, self.items.get(index)?)?.1)
    }

    fn family(self) -> Option<&'a [u8]> {
        self.item(0)?.as_name().ok()
    }

    fn profile(self) -> Option<Dict<'a>> {
        let stream = Dict::of(self.owner.objects, self.items.get(1)?);
        stream.filter(|_| self.family() == Some(b"ICCBased"))
    }

    /// The space of a palette's colours.
    fn base(self) -> Option<Self> {
        Self::of(self.owner, self.item(1)?).filter(|_| self.family() == Some(b"Indexed"))
    }

    fn components(self) -> Option<u32> {
        match self.family()? {
            b"DeviceGray" | b"CalGray" | b"Indexed" => Some(1),
            b"DeviceRGB" | b"CalRGB" => Some(3),
            b"DeviceCMYK" => Some(4),
            b"ICCBased" => Some(self.profile()?.number("N")? as u32),
            // PDF/A without a profile for CMYK has to name the four inks.
            b"DeviceN" => {
                let names = self.item(1)?.as_array().ok()?.iter().flat_map(Object::as_name);
                names.eq([&b"Cyan"[..], b"Magenta", b"Yellow", b"Black"]).then_some(4)
            }
            _ => None,
        }
    }

    fn palette(self, limits: &Limits) -> Option<Vec<Color>> {
        let table = match Dict::of(self.owner.objects, self.items.get(3)?) {
            Some(stream) => stream.data(limits).ok()?,
            None => self.item(3)?.as_str().ok()?.to_vec(),
        };
        match self.base()?.components()? {
            1 => Some(table.iter().map(|&level| Color::rgb(level, level, level)).collect()),
            3 => Some(table.as_chunks().0.iter().map(|&[r, g, b]| Color::rgb(r, g, b)).collect()),
            _ => None,
        }
    }
}

/// Rows of samples, each padded to a byte.
struct Stored {
    width: u32,
    height: u32,
    components: u32,
    bits: u32,
    palette: Option<Vec<Color>>,
    /// Whether the greatest value stands for what 0 usually does.
    is_inverted: bool,
    data: Vec<u8>,
}

fn unsupported(what: &str) -> Error {
    Error::unsupported(format!("the image has {what} that cannot be read exactly"))
}

impl Stored {
    fn read(image: Dict<'_>, limits: &Limits) -> Result<Self> {
        let side = |key| image.number(key).unwrap_or(0.0) as u32;
        let space = image.entry("ColorSpace").and_then(|space| Space::of(image, space));
        let space = space.ok_or_else(|| unsupported("a colour space"))?;
        let components = space.components().filter(|count| matches!(count, 1 | 3 | 4));
        let mut stored = Self {
            width: side("Width"),
            height: side("Height"),
            components: components.ok_or_else(|| unsupported("a colour space"))?,
            bits: side("BitsPerComponent"),
            palette: None,
            is_inverted: false,
            data: Vec::new(),
        };
        if image.has("Mask") {
            return Err(unsupported("a mask"));
        }
        if !matches!(stored.bits, 1 | 2 | 4 | 8 | 16) || stored.width == 0 || stored.height == 0 {
            return Err(unsupported("a size or depth"));
        }
        limits.check(Limit::Pixels, u64::from(stored.width) * u64::from(stored.height))?;
        let length = stored.stride().saturating_mul(stored.height.into());
        limits.check(Limit::Size, length)?;
        if space.base().is_some() {
            stored.palette = Some(space.palette(limits).ok_or_else(|| unsupported("a palette"))?);
        }
        stored.read_decode_array(image)?;
        stored.data = match image.filters()[..] {
            ["CCITTFaxDecode"] => stored.decode_fax(image, limits)?,
            ["DCTDecode"] => stored.decode_jpeg(image)?,
            _ => {
                // Each row may have a predictor's byte before it.
                let most = length + u64::from(stored.height) + 1024;
                let too_long = || Error::malformed("the image has more data than pixels");
                image.data_within(most)?.ok_or_else(too_long)?
            }
        };
        if (stored.data.len() as u64) < length {
            return Err(Error::truncated("the image has less data than pixels"));
        }
        stored.data.truncate(length as usize);
        Ok(stored)
    }

    fn stride(&self) -> u64 {
        (u64::from(self.width) * u64::from(self.components * self.bits)).div_ceil(8)
    }

    fn read_decode_array(&mut self, image: Dict<'_>) -> Result<()> {
        let Some(ranges) = image.numbers("Decode") else { return Ok(()) };
        let most = if self.palette.is_some() { f64::from((1u32 << self.bits) - 1) } else { 1.0 };
        let all_are = |range: [f64; 2]| ranges.chunks(2).all(|pair| pair == range);
        self.is_inverted = !all_are([0.0, most]);
        if self.is_inverted && !all_are([most, 0.0]) {
            return Err(unsupported("a Decode array"));
        }
        Ok(())
    }

    fn decode_fax(&mut self, image: Dict<'_>, limits: &Limits) -> Result<Vec<u8>> {
        let black_is_1 = fax_polarity(image).filter(|_| self.bits * self.components == 1);
        let black_is_1 = black_is_1.ok_or_else(|| unsupported("a fax coding"))?;
        // The decoder gives 1 for black, and PDF's filter 0 unless it is told otherwise.
        self.is_inverted ^= !black_is_1;
        let format = Format::new(Scheme::Mmr, self.width);
        let options = DecodeOptions::new(Some(self.height), *limits);
        let coded = image.coded_data().unwrap_or_default();
        Ok(annokit_ccitt::decode(coded, format, &options)?.0.into_data())
    }

    fn decode_jpeg(&self, image: Dict<'_>) -> Result<Vec<u8>> {
        let coded = image.coded_data().unwrap_or_default();
        if is_misread_jpeg(coded) {
            return Err(unsupported("a JPEG sampling"));
        }
        let transform =
            image.dicts("DecodeParms").next().and_then(|it| it.number("ColorTransform"));
        let damaged = |error| Error::malformed(format!("damaged JPEG data ({error})"));
        guarded("an image from being decoded", || {
            let options = DecoderOptions::default().set_max_width(1 << 16).set_max_height(1 << 16);
            let mut decoder = JpegDecoder::new_with_options(ZCursor::new(coded), options);
            decoder.decode_headers().map_err(damaged)?;
            let shape =
                decoder.info().map(|it| (it.width.into(), it.height.into(), it.components.into()));
            if shape != Some((self.width, self.height, self.components)) || self.bits != 8 {
                return Err(unsupported("a JPEG header"));
            }
            let wanted = match decoder.input_colorspace() {
                Some(ColorSpace::YCbCr) if transform != Some(0.0) => ColorSpace::RGB,
                Some(ColorSpace::YCCK) | None => return Err(unsupported("a JPEG colour coding")),
                Some(stored) => stored,
            };
            let options = options.jpeg_set_out_colorspace(wanted);
            JpegDecoder::new_with_options(ZCursor::new(coded), options).decode().map_err(damaged)
        })
    }

    fn into_bitmap(mut self, limits: &Limits) -> Result<Bitmap> {
        let format = match (self.components, self.bits) {
            (1, ..=8) if self.palette.is_some() => PixelFormat::Indexed8,
            (1, 1) => PixelFormat::Bilevel,
            (1, ..=8) => PixelFormat::Gray8,
            (1, 16) if self.palette.is_none() => PixelFormat::Gray16,
            (3, 8) => PixelFormat::Rgb8,
            (3, 16) => PixelFormat::Rgb16,
            (4, 8) => PixelFormat::Cmyk8,
            _ => return Err(unsupported("a depth")),
        };
        // In a bilevel bitmap 1 is black, and in PDF's grey it is white.
        if self.is_inverted != (format == PixelFormat::Bilevel) {
            self.data.iter_mut().for_each(|byte| *byte = !*byte);
        }
        let bitmap = if self.bits < 8 && format != PixelFormat::Bilevel {
            self.widened(format, limits)?
        } else {
            Bitmap::from_data(self.width, self.height, format, self.data)?
        };
        Ok(bitmap.with_palette(self.palette.unwrap_or_default()))
    }

    /// With a byte for each sample.
    fn widened(&self, format: PixelFormat, limits: &Limits) -> Result<Bitmap> {
        let mut bitmap = Bitmap::new(self.width, self.height, format, limits)?;
        let bits = self.bits as usize;
        let most = (1u8 << bits) - 1;
        let step = if self.palette.is_some() { 1 } else { u8::MAX / most };
        for (packed, row) in self.data.chunks(self.stride() as usize).zip(bitmap.rows_mut()) {
            for (x, sample) in row.iter_mut().enumerate() {
                let shift = 8 - bits - x * bits % 8;
                *sample = (packed[x * bits / 8] >> shift & most) * step;
            }
        }
        Ok(bitmap)
    }
}

fn with_alpha(colors: &Bitmap, alpha: &Bitmap) -> Result<Bitmap> {
    let same_size = (colors.width(), colors.height()) == (alpha.width(), alpha.height());
    let (format, sample_size) = match (colors.format(), alpha.format()) {
        (PixelFormat::Rgb8, PixelFormat::Gray8) if same_size => (PixelFormat::Rgba8, 1),
        (PixelFormat::Rgb16, PixelFormat::Gray16) if same_size => (PixelFormat::Rgba16, 2),
        _ => return Err(unsupported("a soft mask")),
    };
    let pixels = colors.data().chunks(3 * sample_size).zip(alpha.data().chunks(sample_size));
    let data = pixels.flat_map(|(color, alpha)| color.iter().chain(alpha)).copied().collect();
    Bitmap::from_data(colors.width(), colors.height(), format, data)
}
