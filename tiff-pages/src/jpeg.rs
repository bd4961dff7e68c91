//! JPEG pages, old-style and new, as stand-alone JPEG streams.

use annokit_common::{Error, Limit, Result};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::chunks::Chunks;
use crate::coded::Checking;
use crate::jpeg_header::{END, Header, START, ScanWriter};
use crate::jpeg_scan::{Discard, ScanReader};
use crate::layout::{Compression, Layout, Photometric};
use crate::raster::Decoded;
use crate::source::in_memory;
use crate::ycbcr::YCbCr;
use crate::{Page, jpeg_merge, old_jpeg, tags};

/// More than the decoder reads past the last code of a whole scan.
const READ_AHEAD: usize = 8;
/// Mid-grey, as decoders fill in.
const UNDECODED: u8 = 0x80;

/// A page's stored pixels as one complete JPEG stream of 8-bit samples, from [`Page::jpeg`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Jpeg {
    /// The stream, fit for a `.jpg` file or PDF's `DCTDecode`.
    pub data: Vec<u8>,
    /// Pixels across.
    pub width: u32,
    /// Pixels down.
    pub height: u32,
    /// 1 for grey (0 is black), 3 for colour, or 4 for CMYK (0 is no ink).
    pub components: u8,
    /// Whether three components are YCbCr rather than RGB: PDF's `ColorTransform`. The stream says so too.
    pub is_ycbcr: bool,
}

impl Page<'_> {
    /// The page as one JPEG stream with the same coefficients, if it is JPEG and can be put that way.
    ///
    /// Shared tables are merged in, and strips are joined with restart markers; nothing is decoded. Tiles, planes,
    /// alpha, unusual colour coding, strips with different tables and visible damage give `None`; for those, use
    /// [`stored_pixels`](Self::stored_pixels).
    pub fn jpeg(&self) -> Result<Option<Jpeg>> {
        if !Compression::of(&self.directory).is_jpeg() {
            return Ok(None);
        }
        self.placed(Chunks::locate(self).and_then(|chunks| JpegChunks::new(&chunks)?.positive()))
    }
}

/// The chunks of a JPEG page, and what they share.
pub(crate) struct JpegChunks<'p, 't> {
    pub(crate) chunks: Chunks<'p, 't>,
    shared: Header,
    /// The header of the first chunk that has a valid one.
    pub(crate) first: Header,
    pub(crate) is_ycbcr: bool,
    /// Whether the tags ask for another conversion from YCbCr than JPEG's own.
    pub(crate) has_own_conversion: bool,
}

impl<'p, 't> JpegChunks<'p, 't> {
    pub(crate) fn new(chunks: &Chunks<'p, 't>) -> Result<Self> {
        let page = chunks.page;
        let mut chunks = chunks.clone();
        let is_old = chunks.layout.compression == Compression::OldJpeg;
        let mut shared = Header::default();
        if is_old {
            shared = old_jpeg::shared_header(&mut chunks)?;
        } else if let Some(tables) = page.tag(tags::JPEG_TABLES) {
            shared.read(&tables.bytes()?)?;
            shared = Header { tables: shared.tables, ..Header::default() };
        }
        follow_component_count(&mut chunks, &shared)?;
        let mut jpeg = Self {
            chunks,
            shared,
            first: Header::default(),
            is_ycbcr: false,
            has_own_conversion: false,
        };
        let header_of = |index| Ok(jpeg.open(index, &jpeg.chunks.read(index)?)?.0);
        let later = || (1..jpeg.chunks.spans.len()).find_map(|index| header_of(index).ok());
        let first = header_of(0).or_else(|error: Error| later().ok_or(error));
        let first = first.map_err(|error| {
            error.at_offset(jpeg.chunks.spans.first().map_or(0, |span| span.start))
        })?;
        if first.components.len() == 4 && first.adobe_transform == Some(2) {
            return Err(Error::unsupported("YCCK JPEG is not supported"));
        }
        // The stream knows better than the tag, where it says anything.
        let says_rgb =
            first.adobe_transform == Some(0) || first.components.iter().map(|c| c.id).eq(*b"RGB");
        let says_ycbcr =
            first.adobe_transform == Some(1) || first.is_jfif || first.unit_size() != (8, 8);
        let is_tagged = jpeg.chunks.layout.photometric == Photometric::YCbCr;
        let is_lab = matches!(jpeg.chunks.layout.photometric, Photometric::Lab { .. });
        jpeg.is_ycbcr =
            first.components.len() == 3 && !is_lab && !says_rgb && (is_tagged || says_ycbcr);
        jpeg.has_own_conversion = jpeg.is_ycbcr
            && is_old
            && !first.is_jfif
            && !YCbCr::of(&page.directory, 8).is_that_of_jpeg();
        jpeg.first = first;
        Ok(jpeg)
    }

    /// The whole header of one chunk, and the data that follows it.
    pub(crate) fn open<'d>(&self, index: usize, data: &'d [u8]) -> Result<(Header, &'d [u8])> {
        if data.is_empty() {
            return Err(Error::truncated("expected JPEG data"));
        }
        let layout = &self.chunks.layout;
        let mut header = self.shared.clone();
        let rows = layout.cell(index).rows;
        let scan = header.read(data)?;
        let side = |pixels: u32| {
            u16::try_from(pixels)
                .map_err(|_| Error::malformed(format!("JPEG cannot be {pixels} pixels on a side")))
        };
        if layout.compression == Compression::OldJpeg && !data.starts_with(&START) {
            header.width = side(layout.chunk_width)?;
            header.height = side(rows)?;
        }
        header.finish()?;
        if header.height == 0 || (header.is_single_scan() && u32::from(header.height) > rows) {
            header.height = side(rows)?;
        }
        let fits = |stream: u16, chunk: u32| u32::from(stream) <= chunk.saturating_add(32);
        let width = header.width;
        let height = header.height;
        let count = header.components.len();
        if !fits(width, layout.chunk_width)
            || !fits(height, layout.chunk_height)
            || count != layout.samples_per_plane() as usize
        {
            let name = layout.chunk_name();
            let message = format!(
                "a JPEG of {width} by {height} with {count} components does not suit its {name}"
            );
            return Err(Error::malformed(message));
        }
        if header.units(rows) <= header.restart_interval.into() && header.is_single_scan() {
            header.restart_interval = 0;
        }
        Ok((header, scan))
    }

    /// One chunk as a stream of its own.
    fn assemble(&self, header: &Header, scan: &[u8]) -> Vec<u8> {
        let mut writer = ScanWriter { out: header.write(self.is_ycbcr), restarts: 0 };
        if header.is_single_scan() {
            writer.append(scan);
        } else {
            writer.out.extend_from_slice(scan.strip_suffix(&END).unwrap_or(scan));
        }
        writer.finish()
    }

    /// One chunk as today's JPEG-in-TIFF stores it, where a tile has its full height.
    pub(crate) fn modern_chunk(&self, index: usize) -> Result<Vec<u8>> {
        let data = self.chunks.read(index)?;
        let (mut header, scan) = self.open(index, &data)?;
        if self.chunks.layout.tiled {
            header.height = self.chunks.layout.chunk_height.try_into().unwrap_or(header.height);
        }
        Ok(self.assemble(&header, scan))
    }

    /// The layout of what [`decode`](Self::decode) gives.
    pub(crate) fn decoded_layout(&self) -> Layout {
        let mut layout = Layout { bits: 8, ..self.chunks.layout.clone() };
        if self.has_own_conversion {
            layout.photometric = Photometric::YCbCr;
        } else if self.first.components.len() == 3
            && !matches!(layout.photometric, Photometric::Lab { .. })
        {
            layout.photometric = Photometric::Rgb;
        }
        layout
    }

    pub(crate) fn decode(&self, index: usize, data: &[u8]) -> Result<Decoded> {
        let (header, scan) = self.open(index, data)?;
        header.require_decodable()?;
        let width = u32::from(header.width);
        let height = u32::from(header.height);
        let size = u64::from(width * height) * header.components.len() as u64;
        // A decoder holds two bytes for each coefficient of an image that comes in several scans.
        let held = if header.is_single_scan() { size } else { 2 * size };
        self.chunks.page.directory.tiff.limits.check(Limit::Size, held)?;
        let mut stream = self.assemble(&header, scan);
        if header.is_single_scan() {
            // At an end marker the decoder quietly makes up the rest, but it does report running out of data.
            stream.truncate(stream.len() - END.len());
            stream.extend([0; READ_AHEAD]);
        }
        let to_rgb = self.is_ycbcr && !self.has_own_conversion;
        let mut samples = vec![UNDECODED; in_memory(size)?];
        // Only the decoder's strict mode reports damage, and it refuses grey with alpha.
        let mut fault =
            decode_stream(&stream, to_rgb, header.components.len() != 2, &mut samples).err();
        if let Some(fault) = &fault
            && decode_stream(&self.assemble(&header, scan), to_rgb, false, &mut samples).is_err()
            && samples.iter().all(|&sample| sample == UNDECODED)
        {
            return Err(Error::malformed(fault));
        }
        let layout = &self.chunks.layout;
        let cell = self.chunks.layout.cell(index);
        if width < layout.chunk_width.min(layout.width - cell.x) || height < cell.rows {
            fault = Some(format!("its JPEG has only {width} by {height} pixels"));
        } else if self.chunks.is_cut
            && self.chunks.spans[index].end == self.chunks.page.directory.tiff.file_len()
            && !data.ends_with(&END)
        {
            fault = Some("the file ends within it".into());
        }
        Ok(Decoded { samples, width, fault })
    }

    /// Whether the chunks together are an image that one JPEG stream can hold, and PDF show.
    fn fits_one_stream(&self) -> Result<bool> {
        let chunks = &self.chunks;
        let layout = &chunks.layout;
        layout.check_pixels(chunks.page)?;
        chunks.check_size()?;
        let is_plain = matches!(
            (layout.photometric, layout.samples),
            (Photometric::BlackIsZero | Photometric::WhiteIsZero, 1)
                | (Photometric::Rgb | Photometric::YCbCr, 3)
                | (Photometric::Cmyk, 4)
        );
        let is_complete = !chunks.is_cut && chunks.spans.len() as u64 == layout.chunk_count();
        // libjpeg, which most viewers use, stops at 65500.
        let fits = layout.width.max(layout.height) <= 65500;
        Ok(is_plain && is_complete && fits && layout.planes == 1 && !self.has_own_conversion)
    }

    /// The stream of [`Page::jpeg`], which has no way to say that 0 is white.
    fn positive(&self) -> Result<Option<Jpeg>> {
        let layout = &self.chunks.layout;
        if !self.fits_one_stream()? || layout.photometric == Photometric::WhiteIsZero {
            return Ok(None);
        }
        Ok(self.join()?.map(|data| Jpeg {
            data,
            width: layout.width,
            height: layout.height,
            components: self.first.components.len() as u8,
            is_ycbcr: self.is_ycbcr,
        }))
    }

    /// The stream of [`Page::coded`].
    pub(crate) fn one_stream(&self, checking: Checking) -> Result<Option<Vec<u8>>> {
        if !self.fits_one_stream()? {
            return Ok(None);
        }
        match self.join()? {
            Some(stream) if checking == Checking::Unchecked || self.is_sound(&stream)? => {
                Ok(Some(stream))
            }
            Some(_) => Ok(None),
            None => jpeg_merge::merge(self),
        }
    }

    /// Whether the codes of what [`join`](Self::join) made fill the page.
    fn is_sound(&self, stream: &[u8]) -> Result<bool> {
        self.chunks.charge_for_pixels()?;
        let mut header = Header::default();
        let scan = header.read(stream)?;
        let Some(mut reader) = ScanReader::new(&header, scan) else {
            // Several scans are left to the decoder. They come in one chunk.
            let decoded = self.decode(0, &self.chunks.read(0)?);
            return Ok(self.chunks.spans.len() == 1
                && decoded.is_ok_and(|decoded| decoded.fault.is_none()));
        };
        Ok(reader.read_units(header.units(header.height.into()), &mut Discard).is_some())
    }

    /// The chunks one after another, unread, if they lie so and share their tables.
    fn join(&self) -> Result<Option<Vec<u8>>> {
        let chunks = &self.chunks;
        let layout = &chunks.layout;
        let first = &self.first;
        let mut whole =
            Header { width: layout.width as u16, height: layout.height as u16, ..first.clone() };
        let spans_the_page = layout.width <= layout.chunk_width.min(first.width.into());
        if !spans_the_page || whole.units(1) != first.units(1) {
            return Ok(None);
        }
        if first.is_single_scan() {
            return self.join_scans(&mut whole);
        }
        if chunks.spans.len() > 1 || whole != *first || chunks.overlaps_others()? {
            return Ok(None);
        }
        Ok(Some(self.assemble(&whole, self.open(0, &chunks.read(0)?)?.1)))
    }

    /// Each strip starts afresh, as the data after a restart marker does; so strips of whole units join.
    fn join_scans(&self, whole: &mut Header) -> Result<Option<Vec<u8>>> {
        let chunks = &self.chunks;
        let layout = &self.chunks.layout;
        if chunks.spans.len() > 1 {
            let units = whole.units(layout.chunk_height);
            let interval =
                if whole.restart_interval == 0 { units } else { whole.restart_interval.into() };
            let is_whole_units = layout.chunk_height.is_multiple_of(whole.unit_size().1);
            if !is_whole_units || !units.is_multiple_of(interval) || interval > u16::MAX.into() {
                return Ok(None);
            }
            whole.restart_interval = interval as u16;
        }
        let mut writer = ScanWriter { out: whole.write(self.is_ycbcr), restarts: 0 };
        writer.out.reserve(chunks.coded_len() as usize + 2 * chunks.spans.len());
        let mut is_joinable = true;
        chunks.for_each(&mut |index, data| {
            let Some((header, scan)) = self.open(index, data).ok().filter(|_| is_joinable) else {
                is_joinable = false;
                return Ok(());
            };
            if index > 0 {
                writer.restart();
            }
            let rows = layout.cell(index).rows;
            let restarts_before = writer.restarts;
            let is_ended = writer.append(scan) || layout.compression == Compression::OldJpeg;
            let restarts =
                (header.units(rows) - 1).checked_div(whole.restart_interval.into()).unwrap_or(0);
            let has_its_restarts = writer.restarts - restarts_before == restarts
                && (restarts == 0 || header.restart_interval == whole.restart_interval);
            let is_coded_alike = header.tables == whole.tables
                && header.components == whole.components
                && header.scan == whole.scan;
            let has_its_size = header.width == self.first.width && u32::from(header.height) == rows;
            is_joinable = is_ended && has_its_size && has_its_restarts && is_coded_alike;
            Ok(())
        })?;
        Ok(is_joinable.then(|| writer.finish()))
    }
}

/// Where the tags say grey and the stream has colour, or the other way round, the stream is right.
fn follow_component_count(chunks: &mut Chunks<'_, '_>, shared: &Header) -> Result<()> {
    let mut header = shared.clone();
    if chunks.layout.planes > 1 || header.read(&chunks.read_start(0, 4096)?).is_err() {
        return Ok(());
    }
    let layout = &mut chunks.layout;
    let is_tagged_colour = matches!(layout.photometric, Photometric::Rgb | Photometric::YCbCr);
    let count = header.components.len() as u32;
    layout.photometric = match count {
        1 if is_tagged_colour => Photometric::BlackIsZero,
        3 if layout.photometric.is_gray() => Photometric::YCbCr,
        _ => return Ok(()),
    };
    layout.samples = count;
    Ok(())
}

/// Decodes into `out`, which keeps the rows before any error.
fn decode_stream(stream: &[u8], to_rgb: bool, strict: bool, out: &mut [u8]) -> Result<(), String> {
    let describe =
        |error| format!("damaged JPEG data ({})", format!("{error}").trim().trim_matches('"'));
    let options = DecoderOptions::default()
        .set_max_width(1 << 16)
        .set_max_height(1 << 16)
        .set_strict_mode(strict);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(stream), options);
    decoder.decode_headers().map_err(describe)?;
    let color_space = match (decoder.info().map(|info| info.components), decoder.input_colorspace())
    {
        (Some(3), Some(ColorSpace::YCbCr)) if !to_rgb => ColorSpace::YCbCr,
        (Some(3), _) | (_, None) => ColorSpace::RGB,
        (Some(2), _) => ColorSpace::MultiBand(std::num::NonZero::<u32>::MIN.saturating_add(1)),
        (_, Some(stored)) => stored,
    };
    let options = options.jpeg_set_out_colorspace(color_space);
    JpegDecoder::new_with_options(ZCursor::new(stream), options).decode_into(out).map_err(describe)
}
