//! The height of the strips of a page that lists more of them than its `RowsPerStrip` calls for.

use annokit_ccitt::DecodeOptions;
use annokit_common::Result;

use crate::chunks::Chunks;
use crate::decompress::Decompressor;
use crate::fax_reading::fax_format;
use crate::jpeg_header::Header;
use crate::layout::Compression;
use crate::raster::checked_size;
use crate::tags;

/// The rows that each strip really has, if the first is too short for what the tags say. Otherwise the spare offsets
/// mean nothing.
pub(crate) fn real_strip_height(chunks: &Chunks<'_, '_>) -> Result<Option<u32>> {
    let layout = &chunks.layout;
    let listed = chunks.page.directory.find(tags::STRIP_OFFSETS).map_or(0, |entry| entry.count);
    if layout.tiled || listed <= layout.chunk_count() {
        return Ok(None);
    }
    let Some(rows) = rows_in_first_strip(chunks)? else { return Ok(None) };
    if rows >= layout.chunk_height {
        return Ok(None);
    }
    // If the first strip is too short even for the strips that are listed, it is damaged.
    let per_plane = listed / u64::from(layout.planes);
    let fewest = u64::from(layout.height).div_ceil(per_plane) as u32;
    Ok(Some(rows.max(fewest)))
}

fn rows_in_first_strip(chunks: &Chunks<'_, '_>) -> Result<Option<u32>> {
    let layout = &chunks.layout;
    layout.check_pixels(chunks.page)?;
    let mut data = chunks.read(0)?;
    if let Some(format) = fax_format(layout)? {
        let limits = chunks.page.directory.tiff.limits;
        let options = DecodeOptions::new(Some(layout.chunk_height), limits);
        return Ok(Some(annokit_ccitt::scan(&data, format, &options)?.rows_decoded()));
    }
    match layout.compression {
        // Old-style JPEG is one stream, however it is cut up.
        Compression::OldJpeg | Compression::Jpeg2000 | Compression::Other(_) => Ok(None),
        Compression::Jpeg => {
            let mut header = Header::default();
            Ok(header.read(&data).is_ok().then_some(header.height.into()))
        }
        compression => {
            chunks.charge_for_pixels()?;
            if layout.low_bit_first {
                annokit_ccitt::reverse_bits(data.to_mut());
            }
            let size = checked_size(chunks.page, layout.chunk_size(layout.chunk_height))?;
            let (filled, _) = Decompressor::new(compression, size).run(&data, &mut vec![0; size]);
            let unit_rows = layout.subsampling.1;
            Ok(Some((filled as u64 / layout.chunk_size(unit_rows)) as u32 * unit_rows))
        }
    }
}
