//! Taking over a page's coded data.

use annokit_common::{Diagnostic, Error, Limit, Result};

use crate::Page;
use crate::chunks::Chunks;
use crate::encode::encode_lzw;
use crate::format::kind;
use crate::jpeg::JpegChunks;
use crate::layout::{Compression, Photometric};
use crate::new_page::Prepared;
use crate::tags::{self, Role};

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
    for tag in page.tags() {
        let is_lost_profile = tag.id() == tags::ICC_PROFILE && tag.is_cut();
        if tags::role(tag.id()) == Role::Coding
            && !tag.is_empty()
            && !is_lost_profile
            && !new.fields.has(tag.id())
        {
            new.fields.copy(tag)?;
        }
    }
    if chunks.layout.compression == Compression::OldJpeg {
        let jpeg = JpegChunks::new(&chunks)?;
        modernize(&jpeg, new)?;
        chunks = jpeg.chunks;
    } else {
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

/// Old-style JPEG hangs on offsets into its file, so each chunk becomes a stream of its own.
fn modernize(jpeg: &JpegChunks<'_, '_>, new: &mut Prepared<'_>) -> Result<()> {
    let (page, layout) = (jpeg.chunks.page, &jpeg.chunks.layout);
    let (across, down) = jpeg.first.unit_size();
    let is_plain = layout.chunk_count() == 1 || layout.chunk_height % down == 0;
    if jpeg.has_own_conversion || !is_plain || jpeg.chunks.spans.iter().any(|span| span.is_empty())
    {
        // Readers of today's JPEG-in-TIFF would show other colours or refuse it, so the pixels are kept instead.
        let (bitmap, warnings) = page.stored_pixels()?;
        new.fields.list.retain(|field| field.id == tags::ICC_PROFILE);
        new.warnings.extend(warnings);
        return encode_lzw(&bitmap, new);
    }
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
