//! Taking over a page's coded data.

use annokit_common::{Bitmap, Diagnostic, Error, ErrorKind, Limit, Result};

use crate::chunks::Chunks;
use crate::encode::encode_bitmap;
use crate::format::kind;
use crate::jpeg::JpegChunks;
use crate::layout::{Compression, Photometric};
use crate::new_page::Prepared;
use crate::tags::{self, Role};
use crate::{FaxScheme, Page};

/// Gives `new` the chunks of `page` and the tags that say how to read them.
pub(crate) fn copy_image<'a>(page: &Page<'a>, new: &mut Prepared<'a>) -> Result<()> {
    let mut chunks = Chunks::locate(page)?;
    chunks.check_size()?;
    let bits = chunks.layout.bits;
    if bits > 8 && page.directory.tiff.format.big_endian != new.fields.format.big_endian {
        return Err(Error::invalid_argument(format!(
            "{bits}-bit samples can be copied only to a file of the same byte order; see WriteOptions::like"
        )));
    }
    let mut coding = Vec::new();
    let mut is_entangled = false;
    for tag in
        page.distinct_tags().filter(|tag| tags::role(tag.id()) == Role::Coding && !tag.is_empty())
    {
        if tag.id() != tags::ICC_PROFILE {
            // The image cannot be read without the whole of it.
            page.directory.check_present(tag.entry)?;
            is_entangled |= tag.own_part()?.len() < tag.len();
            coding.push(tag);
        } else if !tag.is_cut() {
            new.copy_tag(tag)?;
        }
    }
    if chunks.layout.compression == Compression::OldJpeg {
        let jpeg = JpegChunks::new(&chunks)?;
        if is_entangled || !can_modernize(&jpeg)? {
            return encode_anew(page.stored_pixels()?, new);
        }
        coding.into_iter().try_for_each(|tag| new.copy_tag(tag))?;
        modernize(&jpeg, new)?;
        chunks = jpeg.chunks;
    } else {
        if is_entangled || chunks.overlaps_others()? {
            // Its coded data could carry what another page hides, so it is encoded anew if it can be decoded.
            let is_fatal =
                |error: &Error| matches!(error.kind(), ErrorKind::LimitExceeded | ErrorKind::Io);
            match page.stored_pixels() {
                Ok(decoded) => return encode_anew(decoded, new),
                Err(error) if is_fatal(&error) => return Err(error),
                Err(_) => {}
            }
            chunks.spans =
                chunks.spans.iter().map(|span| chunks.own_part(span)).collect::<Result<_>>()?;
            let message = "the image takes in other parts of the file, and was cut short of them";
            new.warnings
                .push(Diagnostic::warning("tiff-image-cut", message).on_page(page.number()));
        }
        coding.into_iter().try_for_each(|tag| new.copy_tag(tag))?;
        new.chunks =
            (0..chunks.spans.len()).map(|index| chunks.read(index)).collect::<Result<_>>()?;
    }
    if !chunks.layout.tiled {
        new.fields.long(tags::ROWS_PER_STRIP, chunks.layout.chunk_height);
        new.fields.remove(tags::TILE_WIDTH);
        new.fields.remove(tags::TILE_LENGTH);
    }
    if chunks.is_cut {
        let message = "the file ends within the image, so the copy is incomplete too";
        new.warnings.push(Diagnostic::warning("tiff-image-cut", message).on_page(page.number()));
    }
    Ok(())
}

/// Keeps the pixels of a page whose coded data cannot be kept.
fn encode_anew((bitmap, damage): (Bitmap, Vec<Diagnostic>), new: &mut Prepared<'_>) -> Result<()> {
    new.warnings.extend(damage);
    encode_bitmap(&bitmap, FaxScheme::Mmr, new)
}

/// Whether readers of today's JPEG-in-TIFF would take the chunks, and show the same colours.
fn can_modernize(jpeg: &JpegChunks<'_, '_>) -> Result<bool> {
    let chunks = &jpeg.chunks;
    let down = jpeg.first.unit_size().1;
    let is_plain =
        chunks.layout.chunk_count() == 1 || chunks.layout.chunk_height.is_multiple_of(down);
    Ok(is_plain
        && !jpeg.has_own_conversion
        && chunks.spans.iter().all(|span| !span.is_empty())
        // Only of a single scan is the end found without decoding.
        && (jpeg.first.is_single_scan() || !chunks.overlaps_others()?))
}

/// Old-style JPEG hangs on offsets into its file, so each chunk becomes a stream of its own.
fn modernize(jpeg: &JpegChunks<'_, '_>, new: &mut Prepared<'_>) -> Result<()> {
    let page = jpeg.chunks.page;
    let layout = &jpeg.chunks.layout;
    let (across, down) = jpeg.first.unit_size();
    let mut size = 0;
    for index in 0..jpeg.chunks.spans.len() {
        let chunk = jpeg.modern_chunk(index)?;
        size += chunk.len() as u64;
        page.directory.tiff.limits.check(Limit::Size, size)?;
        new.chunks.push(chunk.into());
    }
    page.directory.tiff.charge(page.number, tags::COMPRESSION, size)?;
    let fields = &mut new.fields;
    for id in [
        tags::FILL_ORDER,
        tags::YCBCR_COEFFICIENTS,
        tags::YCBCR_SUBSAMPLING,
        tags::REFERENCE_BLACK_WHITE,
    ] {
        fields.remove(id);
    }
    fields.short(tags::COMPRESSION, 7);
    fields.short(tags::SAMPLES_PER_PIXEL, layout.samples as u16);
    fields.integers(tags::BITS_PER_SAMPLE, kind::SHORT, &vec![8; layout.samples as usize]);
    if jpeg.is_ycbcr {
        fields.short(tags::PHOTOMETRIC, 6);
        fields.integers(
            tags::YCBCR_SUBSAMPLING,
            kind::SHORT,
            &[(across / 8).into(), (down / 8).into()],
        );
        let full_range = [0, 1, 255, 1, 128, 1, 255, 1, 128, 1, 255, 1];
        fields.integers(tags::REFERENCE_BLACK_WHITE, kind::RATIONAL, &full_range);
    } else if layout.samples == 3 {
        fields.short(tags::PHOTOMETRIC, 2);
    } else if layout.photometric == Photometric::BlackIsZero {
        fields.short(tags::PHOTOMETRIC, 1);
    }
    Ok(())
}
