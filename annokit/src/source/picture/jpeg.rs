//! JPEG files, whose coded data goes into PDF and TIFF as it is.

use std::collections::BTreeMap;

use annokit_common::{Bitmap, Diagnostic, Error, PixelFormat, Result, decode_text};
#[cfg(feature = "render")]
use annokit_render::PageImage;
use annokit_tiff::{NewPage, is_whole_jpeg, require_decodable_jpeg};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{CENTIMETRES_PER_INCH, Codec, Header, exif, resolution};
use crate::format::Format;
use crate::options::OpenOptions;
use crate::source::Damaged;
use crate::source::descriptive::add_xmp;

const BASELINE: u8 = 0xC0;
const PROGRESSIVE: u8 = 0xC2;
const HUFFMAN_TABLES: u8 = 0xC4;
const ARITHMETIC_TABLES: u8 = 0xCC;
const LAST_FRAME: u8 = 0xCF;
const START: u8 = 0xD8;
const END: u8 = 0xD9;
const SCAN: u8 = 0xDA;
const APP0: u8 = 0xE0;
const APP14: u8 = 0xEE;
const APP15: u8 = 0xEF;
const COMMENT: u8 = 0xFE;

#[derive(Debug, Default)]
pub(in crate::source) struct Jpeg {
    /// The file without what it says about itself, which travels as properties and may have to be withheld.
    stream: Vec<u8>,
    width: u16,
    height: u16,
    /// The id of each.
    components: Vec<u8>,
    is_jfif: bool,
    /// From Adobe's segment: 0 for RGB or CMYK, 1 for YCbCr, 2 for YCCK.
    transform: Option<u8>,
    has_huffman_tables: bool,
    /// Whether the last scan is followed by the end marker.
    is_whole: bool,
}

impl Codec for Jpeg {
    const FORMAT: Format = Format::Jpeg;

    fn open(file: Vec<u8>, options: &OpenOptions) -> Result<(Self, Header)> {
        let mut jpeg = Self { stream: vec![0xFF, START], ..Self::default() };
        let mut notes = Notes::default();
        let mut rest = file.get(2..).unwrap_or_default();
        while let Some(segment) = next_segment(&mut rest) {
            if segment.marker == END {
                jpeg.is_whole = true;
                break;
            }
            let offset = segment.whole.as_ptr().addr() - file.as_ptr().addr();
            let is_coding = jpeg.read(&segment).map_err(|error| error.at_offset(offset as u64))?;
            if is_coding {
                jpeg.stream.extend_from_slice(segment.whole);
            }
            notes.read(&segment);
        }
        jpeg.stream.extend([0xFF, END]);
        if jpeg.components.is_empty() {
            return Err(Error::truncated("expected a JPEG frame header"));
        }
        // Each block of 8 by 8 takes a bit at the least, and the decoder would fill in all that are missing.
        if usize::from(jpeg.width / 8) * usize::from(jpeg.height / 8) / 8 > file.len() {
            let size = format!("{} by {}", jpeg.width, jpeg.height);
            return Err(Error::truncated(format!("too little data for a JPEG of {size}")));
        }
        let mut header = notes.into_header(options);
        header.width = jpeg.width.into();
        header.height = jpeg.height.into();
        header.colors = ["8-bit grey", "", "8-bit colour", "8-bit CMYK"][jpeg.components.len() - 1];
        if rest.iter().any(|&byte| byte != 0 && byte != 0xFF) {
            header.details.unread.push(format!("{} bytes after the picture", rest.len()));
        }
        Ok((jpeg, header))
    }

    fn decode(&self, options: &OpenOptions) -> Result<Damaged<Bitmap>> {
        require_decodable_jpeg(&self.stream)?;
        let format = match self.components.len() {
            1 => PixelFormat::Gray8,
            3 => PixelFormat::Rgb8,
            _ => PixelFormat::Cmyk8,
        };
        let mut bitmap =
            Bitmap::new(self.width.into(), self.height.into(), format, &options.limits)?;
        let mut problem = (!self.is_whole).then(|| "the file ends within the picture".to_owned());
        if let Err(error) = self.decode_into(bitmap.data_mut(), true) {
            self.decode_into(bitmap.data_mut(), false).map_err(Error::malformed)?;
            problem.get_or_insert(error);
        }
        // The decoder fills in what a scan lacks, and says nothing.
        if problem.is_none() && is_whole_jpeg(&self.stream) == Some(false) {
            problem = Some("damaged JPEG data (the codes do not fill the picture)".into());
        }
        if format == PixelFormat::Cmyk8 {
            self.convert_to_inks(bitmap.data_mut());
        }
        let damage = problem.map(|why| Diagnostic::warning("picture-damaged", why));
        Ok((bitmap, damage.into_iter().collect()))
    }

    #[cfg(feature = "render")]
    fn is_known_sound(&self) -> bool {
        self.is_whole && is_whole_jpeg(&self.stream) == Some(true)
    }

    #[cfg(feature = "render")]
    fn for_pdf(&self) -> Option<PageImage<'static>> {
        // Not every viewer knows the tables that a stream without any stands for.
        if !self.is_whole || !self.has_huffman_tables {
            return None;
        }
        let image =
            PageImage::from_jpeg(self.stream.clone(), self.components.len() as u8, self.is_ycc());
        Some(image.with_inverted(self.is_inverted()))
    }

    fn for_tiff(&self) -> Option<NewPage<'_>> {
        NewPage::from_jpeg(&self.stream).filter(|_| self.has_huffman_tables)
    }
}

impl Jpeg {
    /// Takes in a segment, and says whether a decoder needs it.
    fn read(&mut self, segment: &Segment<'_>) -> Result<bool> {
        match (segment.marker, segment.body) {
            (HUFFMAN_TABLES, _) => self.has_huffman_tables = true,
            (ARITHMETIC_TABLES, _) => {}
            (BASELINE..=PROGRESSIVE, body) => self.read_frame(body)?,
            (0xC3 | 0xC7 | 0xCB | LAST_FRAME, _) => {
                return Err(Error::unsupported("this is lossless JPEG"));
            }
            (0xC5 | 0xC6, _) => return Err(Error::unsupported("this is hierarchical JPEG")),
            (0xC9..=LAST_FRAME, _) => {
                return Err(Error::unsupported("this is JPEG with arithmetic coding"));
            }
            // A longer one holds a thumbnail.
            (APP0, [b'J', b'F', b'I', b'F', 0, rest @ ..]) => {
                self.is_jfif = true;
                return Ok(rest.len() <= 9);
            }
            (APP14, [b'A', b'd', b'o', b'b', b'e', .., transform]) => {
                self.transform = Some(*transform)
            }
            (APP0..=APP15 | COMMENT, _) => return Ok(false),
            _ => {}
        }
        Ok(true)
    }

    fn read_frame(&mut self, body: &[u8]) -> Result<()> {
        let [precision, h1, h0, w1, w0, count, components @ ..] = body else {
            return Err(Error::truncated("expected a whole JPEG frame header"));
        };
        if !self.components.is_empty() {
            return Err(Error::malformed("expected one JPEG frame, found a second"));
        }
        if *precision != 8 {
            return Err(Error::unsupported(format!("this is {precision}-bit JPEG")));
        }
        self.width = u16::from_be_bytes([*w1, *w0]);
        self.height = u16::from_be_bytes([*h1, *h0]);
        self.components = components.iter().step_by(3).take((*count).into()).copied().collect();
        if self.width == 0 || self.height == 0 {
            return Err(Error::unsupported("this JPEG does not state its size before its pixels"));
        }
        match self.components.len() {
            1 | 3 | 4 => Ok(()),
            other => Err(Error::unsupported(format!(
                "expected 1, 3 or 4 JPEG components, found {other}"
            ))),
        }
    }

    /// Whether the samples are brightness and colour differences, by libjpeg's rules.
    fn is_ycc(&self) -> bool {
        match (self.components.len(), self.transform) {
            (3, _) if self.is_jfif => true,
            (3, None) => self.components != b"RGB",
            (3 | 4, Some(transform)) => transform != 0,
            _ => false,
        }
    }

    /// Adobe's programs store CMYK with 255 for no ink, and everyone who writes their segment follows them.
    fn is_inverted(&self) -> bool {
        self.components.len() == 4 && self.transform.is_some()
    }

    fn decode_into(&self, out: &mut [u8], strict: bool) -> Result<(), String> {
        let describe =
            |error| format!("damaged JPEG data ({})", format!("{error}").trim().trim_matches('"'));
        let options = DecoderOptions::default().set_max_width(1 << 16).set_max_height(1 << 16);
        let options = options.set_strict_mode(strict);
        let mut decoder = JpegDecoder::new_with_options(ZCursor::new(&self.stream), options);
        decoder.decode_headers().map_err(describe)?;
        let wanted = match decoder.input_colorspace() {
            Some(stored) if self.components.len() != 3 => stored,
            _ => ColorSpace::RGB,
        };
        let options = options.jpeg_set_out_colorspace(wanted);
        JpegDecoder::new_with_options(ZCursor::new(&self.stream), options)
            .decode_into(out)
            .map_err(describe)
    }

    /// Turns four stored samples into CMYK with 0 for no ink.
    fn convert_to_inks(&self, samples: &mut [u8]) {
        let is_ycck = self.is_ycc();
        let is_inverted = self.is_inverted();
        for pixel in samples.as_chunks_mut::<4>().0 {
            if is_ycck {
                let luma = f32::from(pixel[0]);
                let [blue, red] =
                    [pixel[1], pixel[2]].map(|difference| f32::from(difference) - 128.0);
                let rgb = [
                    luma + 1.402 * red,
                    luma - 0.344_136 * blue - 0.714_136 * red,
                    luma + 1.772 * blue,
                ];
                pixel[..3].copy_from_slice(&rgb.map(|level| !(level.round() as u8)));
            }
            if is_inverted {
                *pixel = pixel.map(|level| !level);
            }
        }
    }
}

struct Segment<'a> {
    marker: u8,
    body: &'a [u8],
    /// With the marker, the length and, for a scan, its coded data.
    whole: &'a [u8],
}

/// Cuts the next segment off `rest`. Like libjpeg, it passes over junk between segments.
fn next_segment<'a>(rest: &mut &'a [u8]) -> Option<Segment<'a>> {
    let from_marker = &rest[find_marker(rest).unwrap_or(rest.len())..];
    *rest = &[];
    let (marker, mut len, body) = match *from_marker {
        [_, END, ..] => (END, 2, &[][..]),
        [_, marker, high, low, ..] => {
            let len = 2 + usize::from(u16::from_be_bytes([high, low]));
            (marker, len, from_marker.get(4..len)?)
        }
        _ => return None,
    };
    if marker == SCAN {
        len += find_marker(&from_marker[len..]).unwrap_or(from_marker.len() - len);
    }
    let (whole, after) = from_marker.split_at(len);
    *rest = after;
    Some(Segment { marker, body, whole })
}

/// Stuffed bytes, fill bytes and restart markers are part of a scan's data.
fn find_marker(data: &[u8]) -> Option<usize> {
    data.windows(2).position(|pair| pair[0] == 0xFF && !matches!(pair[1], 0 | 0xD0..=0xD7 | 0xFF))
}

/// What the segments say about the picture.
#[derive(Default)]
struct Notes<'a> {
    header: Header,
    exif: Option<&'a [u8]>,
    xmp: Option<&'a [u8]>,
    comments: Vec<&'a [u8]>,
    /// By their numbers, since a long profile is split over segments.
    profile: BTreeMap<u8, &'a [u8]>,
}

impl<'a> Notes<'a> {
    fn read(&mut self, &Segment { marker, body, .. }: &Segment<'a>) {
        if marker == COMMENT {
            return self.comments.push(body);
        }
        if !(APP0..=APP15).contains(&marker) {
            return;
        }
        if let Some(&[_, _, unit, x1, x0, y1, y0, ..]) = body.strip_prefix(b"JFIF\0") {
            let [across, down] =
                [[x1, x0], [y1, y0]].map(|dots| f64::from(u16::from_be_bytes(dots)));
            self.header.resolution = match unit {
                1 => resolution(across, down, 1.0),
                2 => resolution(across, down, CENTIMETRES_PER_INCH),
                _ => None,
            };
        } else if let Some(block) = body.strip_prefix(b"Exif\0\0") {
            self.exif.get_or_insert(block);
        } else if let Some(packet) = body.strip_prefix(b"http://ns.adobe.com/xap/1.0/\0") {
            self.xmp.get_or_insert(packet);
        } else if let Some([number, _, piece @ ..]) = body.strip_prefix(b"ICC_PROFILE\0") {
            self.profile.insert(*number, piece);
        } else if !body.starts_with(b"Adobe") && !body.starts_with(b"JFXX\0") {
            let label =
                body.iter().take(32).take_while(|byte| byte.is_ascii_graphic() || **byte == b' ');
            let label: String = label.map(|&byte| char::from(byte)).collect();
            self.header.details.unread.push(format!("JPEG segment APP{} {label:?}", marker - APP0));
        }
    }

    fn into_header(self, options: &OpenOptions) -> Header {
        let mut header = self.header;
        if let Some(block) = self.exif {
            exif::read(block, &mut header, options.code_page);
        }
        let comments =
            self.comments.iter().map(|comment| decode_text(comment, options.code_page).text);
        header.details.add_another("comment", &comments.collect::<Vec<_>>().join("\n"));
        if let Some(packet) = self.xmp {
            add_xmp(&mut header.details, packet);
        }
        if !self.profile.is_empty() {
            header.details.profile = Some(self.profile.into_values().flatten().copied().collect());
        }
        header
    }
}
