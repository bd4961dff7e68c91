//! JPEG 2000 pages, whose chunks are bare codestreams or JP2 files.

use annokit_common::{Error, Limit, Result};
use hayro_jpeg2000::{DecodeSettings, DecoderContext, Image};

use crate::chunks::Chunks;
use crate::coded::{Checking, Coded, Coding};
use crate::layout::{Layout, Photometric};
use crate::raster::Decoded;

const CODESTREAM_START: [u8; 4] = [0xFF, 0x4F, 0xFF, 0x51];
const CODESTREAM_END: [u8; 2] = [0xFF, 0xD9];

/// The layout of what [`decode`] gives.
pub(crate) fn decoded_layout(layout: &Layout) -> Layout {
    Layout { bits: if layout.bits > 8 { 16 } else { 8 }, ..layout.clone() }
}

/// Reads a chunk's header, and holds it against the page's tags and the limits.
fn open<'d>(chunks: &Chunks<'_, '_>, data: &'d [u8], strict: bool) -> Result<Image<'d>> {
    /// The decoder holds each sample as a float, twice.
    const HELD_PER_SAMPLE: u64 = 8;
    let layout = &chunks.layout;
    let settings = DecodeSettings { strict, ..DecodeSettings::default() };
    let image = Image::new(data, &settings).map_err(damaged)?;
    let width = image.width();
    let height = image.height();
    let count = u32::from(image.color_space().num_channels()) + u32::from(image.has_alpha());
    let fits = |stream: u32, chunk: u32| stream <= chunk.saturating_add(32);
    if !fits(width, layout.chunk_width)
        || !fits(height, layout.chunk_height)
        || count != layout.samples_per_plane()
    {
        let name = layout.chunk_name();
        return Err(Error::malformed(format!(
            "a JPEG 2000 of {width} by {height} with {count} components does not suit its {name}"
        )));
    }
    let samples = u64::from(width) * u64::from(height) * u64::from(count);
    chunks.page.directory.tiff.limits.check(Limit::Size, samples * HELD_PER_SAMPLE)?;
    Ok(image)
}

fn damaged(error: hayro_jpeg2000::DecodeError) -> Error {
    Error::malformed(format!("damaged JPEG 2000 data ({error})"))
}

/// One chunk's samples, as far as they can be had.
pub(crate) fn decode(chunks: &Chunks<'_, '_>, index: usize, data: &[u8]) -> Result<Decoded> {
    // Only the decoder's strict mode reports damage.
    let mut decoded = match decode_as(chunks, data, true) {
        Err(error) if error.limit().is_none() => {
            Decoded { fault: Some(error.message().into()), ..decode_as(chunks, data, false)? }
        }
        decoded => decoded?,
    };
    let layout = decoded_layout(&chunks.layout);
    let cell = layout.cell(index);
    let is_narrow = decoded.width < layout.chunk_width.min(layout.width - cell.x);
    let is_short =
        (decoded.samples.len() as u64) < layout.stride(decoded.width) * u64::from(cell.rows);
    if is_narrow || is_short {
        decoded.fault = Some("its JPEG 2000 has too few pixels".into());
    }
    Ok(decoded)
}

fn decode_as(chunks: &Chunks<'_, '_>, data: &[u8], strict: bool) -> Result<Decoded> {
    let image = open(chunks, data, strict)?;
    let mut context = DecoderContext::default();
    let decoded = image.decode(&mut context).map_err(damaged)?;
    let components = decoded.components();
    let samples = if chunks.layout.bits > 8 {
        let mut samples = vec![[0; 2]; components[0].samples().len() * components.len()];
        for (first, component) in components.iter().enumerate() {
            let scale = 65535.0 / (2f32.powi(component.bit_depth().into()) - 1.0);
            let places = samples.iter_mut().skip(first).step_by(components.len());
            for (place, sample) in places.zip(component.samples()) {
                *place = ((sample * scale + 0.5) as u16).to_be_bytes();
            }
        }
        samples.into_flattened()
    } else {
        decoded.data_u8()
    };
    Ok(Decoded { samples, width: image.width(), fault: None })
}

/// A page of one plain, sound codestream, as a JP2 file around that.
pub(crate) fn coded<'t>(chunks: &Chunks<'_, 't>, checking: Checking) -> Result<Option<Coded<'t>>> {
    let layout = &chunks.layout;
    let is_plain = matches!(
        (layout.photometric, layout.samples),
        (Photometric::BlackIsZero, 1) | (Photometric::Rgb, 3)
    );
    if !is_plain || layout.chunk_count() != 1 || !chunks.can_pass_unread()? {
        return Ok(None);
    }
    layout.check_pixels(chunks.page)?;
    let data = chunks.read(0)?;
    let Ok(image) = open(chunks, &data, true) else { return Ok(None) };
    let is_whole_page = image.width() == layout.width && image.height() == layout.height;
    if !is_whole_page || image.has_alpha() || image.original_bit_depth() != 8 {
        return Ok(None);
    }
    if checking != Checking::Unchecked {
        chunks.charge_for_pixels()?;
        // A stream may be cut between two packets and still decode, only blurred.
        let is_ended = data.windows(2).rev().any(|pair| pair == CODESTREAM_END);
        if !is_ended || image.decode(&mut DecoderContext::default()).is_err() {
            return Ok(None);
        }
    }
    let file =
        if data.starts_with(&CODESTREAM_START) { wrap(&data, layout).into() } else { data.clone() };
    Ok(Some(Coded::new(file, Coding::Jpeg2000, chunks)))
}

/// PDF asks for a JP2 file, which is the codestream behind a few boxes.
fn wrap(codestream: &[u8], layout: &Layout) -> Vec<u8> {
    const SRGB: u8 = 16;
    const GREY: u8 = 17;
    let boxed = |name: &[u8; 4], body: &[u8]| {
        // A length of 0 means the rest of the file.
        let len = u32::try_from(body.len() + 8).unwrap_or(0);
        [&len.to_be_bytes(), name, body].concat()
    };
    // Components; 8 bits; the one compression; colour space known; no rights box.
    let rest = [0, layout.samples as u8, 7, 7, 0, 0];
    let image = [&layout.height.to_be_bytes()[..], &layout.width.to_be_bytes(), &rest].concat();
    let colour = [1, 0, 0, 0, 0, 0, if layout.samples == 1 { GREY } else { SRGB }];
    [
        boxed(b"jP  ", b"\r\n\x87\n"),
        boxed(b"ftyp", b"jp2 \0\0\0\0jp2 "),
        boxed(b"jp2h", &[boxed(b"ihdr", &image), boxed(b"colr", &colour)].concat()),
        boxed(b"jp2c", codestream),
    ]
    .concat()
}
