//! GIF files, of which the first frame is the page.

use std::num::NonZero;

use annokit_common::{Bitmap, Color, Error, Limit, PixelFormat, Result, decode_text};
use gif::{DecodeOptions, Decoder, MemoryLimit};

use super::{Codec, Header};
use crate::format::Format;
use crate::options::OpenOptions;
use crate::source::Damaged;
use crate::source::descriptive::add_xmp;

#[derive(Debug)]
pub(in crate::source) struct Gif(Vec<u8>);

impl Codec for Gif {
    const FORMAT: Format = Format::Gif;

    fn open(file: Vec<u8>, options: &OpenOptions) -> Result<(Self, Header)> {
        let gif = Self(file);
        let decoder = gif.decoder(options)?;
        let mut header = Header {
            width: decoder.width().into(),
            height: decoder.height().into(),
            colors: "palette",
            ..Header::default()
        };
        let blocks = Blocks::of(&gif.0);
        header.details.add("comment", &decode_text(&blocks.comments, options.code_page).text);
        if let Some(packet) = decoder.xmp_metadata() {
            add_xmp(&mut header.details, packet);
        }
        header.details.profile = decoder.icc_profile().map(Into::into);
        if blocks.frames > 1 {
            header.details.unread.push(format!("{} later frames", blocks.frames - 1));
        }
        drop(decoder);
        Ok((gif, header))
    }

    fn decode(&self, options: &OpenOptions) -> Result<Damaged<Bitmap>> {
        let mut decoder = self.decoder(options)?;
        let width = u32::from(decoder.width());
        let height = u32::from(decoder.height());
        let shared_palette = decoder.global_palette().unwrap_or_default().to_vec();
        let paper = decoder.bg_color().unwrap_or(0) as u8;
        let frame = decoder.read_next_frame().map_err(malformed)?;
        let frame = frame.ok_or_else(|| Error::truncated("expected a picture in the GIF"))?;
        // A few bytes can state a vast screen round a tiny frame.
        let screen = u64::from(width) * u64::from(height);
        options.limits.check_expansion(self.0.len().max(frame.buffer.len()) as u64, screen)?;
        let right = u32::from(frame.left) + u32::from(frame.width);
        let bottom = u32::from(frame.top) + u32::from(frame.height);
        if right > width || bottom > height {
            return Err(Error::malformed("expected the GIF's picture to lie within its screen"));
        }

        let levels = frame.palette.as_ref().unwrap_or(&shared_palette).as_chunks().0;
        let mut palette: Vec<_> =
            levels.iter().map(|&[red, green, blue]| Color::rgb(red, green, blue)).collect();
        if let Some(clear) = frame.transparent.map(usize::from) {
            // What shows through a page is white paper.
            palette.resize(palette.len().max(clear + 1), Color::BLACK);
            palette[clear] = Color::WHITE;
        }
        let mut bitmap = Bitmap::new(width, height, PixelFormat::Indexed8, &options.limits)?;
        bitmap.data_mut().fill(frame.transparent.unwrap_or(paper));
        let rows = frame.buffer.chunks_exact(usize::from(frame.width).max(1));
        for (row, indexes) in bitmap.rows_mut().skip(frame.top.into()).zip(rows) {
            row[frame.left.into()..][..indexes.len()].copy_from_slice(indexes);
        }
        Ok((bitmap.with_palette(palette), Vec::new()))
    }
}

impl Gif {
    fn decoder(&self, options: &OpenOptions) -> Result<Decoder<&[u8]>> {
        let mut decoding = DecodeOptions::new();
        let most = NonZero::new(options.limits.get(Limit::Size)).unwrap_or(NonZero::<u64>::MIN);
        decoding.set_memory_limit(MemoryLimit::Bytes(most));
        decoding.read_info(&self.0[..]).map_err(malformed)
    }
}

fn malformed(error: gif::DecodingError) -> Error {
    Error::malformed(format!("bad GIF: {error}"))
}

/// What the decoder tells only by decoding every frame, or not at all.
#[derive(Default)]
struct Blocks {
    frames: u32,
    comments: Vec<u8>,
}

impl Blocks {
    const EXTENSION: u8 = 0x21;
    const COMMENT: u8 = 0xFE;
    const FRAME: u8 = 0x2C;

    fn of(file: &[u8]) -> Self {
        let mut blocks = Self::default();
        // What is cut short is found by the decoder, if the first frame is concerned.
        let _ = blocks.walk(file);
        blocks
    }

    fn walk(&mut self, file: &[u8]) -> Option<()> {
        let palette_len = |flags: u8| if flags & 0x80 == 0 { 0 } else { 6 << (flags & 7) };
        let mut rest = file.get(13 + palette_len(*file.get(10)?)..)?;
        loop {
            let is_comment = rest.starts_with(&[Self::EXTENSION, Self::COMMENT]);
            rest = match *rest.first()? {
                Self::EXTENSION => rest.get(2..)?,
                Self::FRAME => {
                    self.frames += 1;
                    rest.get(11 + palette_len(*rest.get(9)?)..)?
                }
                _ => return None,
            };
            while let (&len @ 1.., after) = rest.split_first()? {
                let (piece, after) = after.split_at_checked(len.into())?;
                if is_comment {
                    self.comments.extend_from_slice(piece);
                }
                rest = after;
            }
            rest = &rest[1..];
            if is_comment {
                self.comments.push(b'\n');
            }
        }
    }
}
