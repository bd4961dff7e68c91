//! TIFFs from the writer, and from labelled fields for the layouts that it does not write.

use std::io::Write;

use annokit::tiff::{FaxScheme, NewPage, WriteOptions, Writer};
use annokit::{Orientation, PixelFormat, Resolution, Result};

use super::{PIXEL_FORMATS, Seeds, bitmap};

/// A file of two pages for each value of a private tag.
pub(super) fn tagged(id: u16, values: &[Vec<u8>]) -> Result<Seeds> {
    let file = |(value, format): (&Vec<u8>, PixelFormat)| {
        let pixels = bitmap(format, 48, 32);
        let page = || NewPage::from_bitmap(&pixels).resolution(Resolution::ASSUMED);
        let mut writer = Writer::new(Vec::new());
        writer.add_page(&page().tag(id, value))?;
        writer.add_page(&page().page_index(1, 2))?;
        writer.finish()
    };
    let formats = [PixelFormat::Bilevel, PixelFormat::Gray8].into_iter().cycle();
    values.iter().zip(formats).map(file).collect()
}

pub(super) fn pages() -> Result<Seeds> {
    let mut seeds = other_layouts()?;
    let schemes = [FaxScheme::Mh, FaxScheme::Mr].map(|scheme| (PixelFormat::Bilevel, scheme));
    let kinds = PIXEL_FORMATS.map(|format| (format, FaxScheme::Mmr)).into_iter().chain(schemes);
    for (index, (format, scheme)) in kinds.enumerate() {
        let mut options = WriteOptions::default();
        options.big_endian = index % 2 == 1;
        options.big_tiff = index % 3 == 2;
        let pixels = bitmap(format, 9, 4);
        let page = NewPage::from_bitmap(&pixels).orientation(Orientation::ALL[index % 8]);
        let mut writer = Writer::new_with(Vec::new(), &options);
        writer.add_page(&page.fax_scheme(scheme))?;
        seeds.push(writer.finish()?);
    }
    Ok(seeds)
}

#[derive(Clone, Copy)]
enum Field<'a> {
    Number(u32),
    Bytes(&'a [u8]),
    /// The offsets of this many pieces, which are all these bytes.
    Offsets(usize, &'a [u8]),
    /// The same number several times.
    Repeated(usize, u32),
}

fn other_layouts() -> Result<Seeds> {
    use Field::*;
    let [bits, compression, photometric, strips, samples, rows, strip_lengths, planar] =
        [258, 259, 262, 273, 277, 278, 279, 284];
    let [predictor, tile_width, tile_length, tiles, tile_lengths, extra_samples] =
        [317, 322, 323, 324, 325, 338];
    let [jpeg_tables, old_jpeg, old_jpeg_length, quantizers, dc_tables, ac_tables, subsampling] =
        [347, 513, 514, 519, 520, 521, 530];
    let lzw = 5;
    let old_style = 6;
    let jpeg = 7;
    let deflate = 8;
    let pack_bits = 32773;
    let rgb = 2;
    let ycbcr = 6;

    let raw = bitmap(PixelFormat::Rgb8, 8, 16).into_data();
    let mut zlib = flate2::write::ZlibEncoder::new(Vec::new(), Default::default());
    zlib.write_all(&raw)?;
    let zlib = zlib.finish()?;
    let in_strips = |count: usize, data: &[u8], fields: &[(u16, Field)]| {
        let length = Repeated(count, data.len() as u32);
        file(&[fields, &[(strips, Offsets(count, data)), (strip_lengths, length)]].concat())
    };
    let coded = |scheme| (compression, Number(scheme));
    let color = |kind| [(photometric, Number(kind)), (samples, Number(3))];
    let half = (rows, Number(8));
    let tables = jpeg::tables();
    let grey = jpeg::stream(&jpeg::tables(), 1, 16);
    let colored = jpeg::stream(&tables, 3, 16);
    Ok(vec![
        in_strips(2, &raw[..32], &[(bits, Number(4)), half]),
        in_strips(1, &raw, &[(samples, Number(2)), (extra_samples, Number(1))]),
        in_strips(3, &raw[..128], &[&color(rgb)[..], &[(planar, Number(2))]].concat()),
        in_strips(1, &raw, &[&color(ycbcr)[..], &[(subsampling, Repeated(2, 2))]].concat()),
        in_strips(1, &[1, 7, 9, 131, 5], &[coded(pack_bits)]),
        in_strips(1, &[0, 1, 6, 20], &[coded(lzw)]),
        in_strips(1, &zlib, &[coded(deflate), (bits, Number(16)), (predictor, Number(2))]),
        in_strips(1, &grey, &[coded(jpeg)]),
        in_strips(
            1,
            &colored,
            &[&color(ycbcr)[..], &[coded(jpeg), (subsampling, Repeated(2, 1))]].concat(),
        ),
        in_strips(
            2,
            &jpeg::stream(&[], 1, 8),
            &[coded(jpeg), half, (jpeg_tables, Bytes(&[jpeg::START, &tables, jpeg::END].concat()))],
        ),
        in_strips(
            1,
            &jpeg::blocks(2),
            &[
                coded(old_style),
                (old_jpeg, Offsets(1, &grey)),
                (old_jpeg_length, Number(grey.len() as u32)),
            ],
        ),
        in_strips(
            2,
            &jpeg::blocks(1),
            &[
                coded(old_style),
                half,
                (quantizers, Offsets(1, &jpeg::QUANTIZERS)),
                (dc_tables, Offsets(1, &jpeg::DC_CODES)),
                (ac_tables, Offsets(1, &jpeg::AC_CODES)),
            ],
        ),
        file(&[
            (tile_width, Number(16)),
            (tile_length, Number(8)),
            (tiles, Offsets(2, &raw[..128])),
            (tile_lengths, Repeated(2, 128)),
        ]),
    ])
}

/// A page of 8 by 16 grey pixels, unless `fields` say otherwise.
fn file(fields: &[(u16, Field)]) -> Vec<u8> {
    const UNDEFINED: u16 = 7;
    const LONG: u16 = 4;
    let [width, height, bits, photometric] = [256, 257, 258, 262];
    let grey = [(width, 8), (height, 16), (bits, 8), (photometric, 1)];
    let mut all = std::collections::BTreeMap::from(grey.map(|(id, n)| (id, Field::Number(n))));
    all.extend(fields.iter().copied());

    let mut directory = [&b"II*\0\x08\0\0\0"[..], &(all.len() as u16).to_le_bytes()].concat();
    let data_start = directory.len() + 12 * all.len() + 4;
    let mut data = Vec::new();
    let mut store = |bytes: &[u8]| {
        let offset = (data_start + data.len()) as u32;
        data.extend_from_slice(bytes);
        offset.to_le_bytes()
    };
    for (id, field) in all {
        let (kind, count, value) = match field {
            Field::Number(number) => (LONG, 1, number.to_le_bytes().to_vec()),
            Field::Bytes(bytes) => (UNDEFINED, bytes.len(), bytes.to_vec()),
            Field::Offsets(count, piece) => (LONG, count, store(piece).repeat(count)),
            Field::Repeated(count, number) => (LONG, count, number.to_le_bytes().repeat(count)),
        };
        directory.extend([id, kind].map(u16::to_le_bytes).concat());
        directory.extend((count as u32).to_le_bytes());
        directory.extend(if value.len() > 4 { store(&value).to_vec() } else { value });
    }
    [directory, vec![0; 4], data].concat()
}

/// JPEG of flat blocks, eight pixels wide.
pub(super) mod jpeg {
    pub(super) const START: &[u8] = &[0xFF, 0xD8];
    pub(super) const END: &[u8] = &[0xFF, 0xD9];
    pub(super) const QUANTIZERS: [u8; 64] = [8; 64];
    /// Sixteen counts of codes by length, and their symbols: `0` stands for a difference of six bits.
    pub(super) const DC_CODES: [u8; 17] = [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 6];
    /// `0` ends the block.
    pub(super) const AC_CODES: [u8; 17] = [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    fn segment(marker: u8, body: &[u8]) -> Vec<u8> {
        [&[0xFF, marker][..], &(body.len() as u16 + 2).to_be_bytes(), body].concat()
    }

    pub(crate) fn tables() -> Vec<u8> {
        let codes = [&[0x00][..], &DC_CODES, &[0x10], &AC_CODES].concat();
        [segment(0xDB, &[&[0][..], &QUANTIZERS].concat()), segment(0xC4, &codes)].concat()
    }

    /// With these codes, a block takes one byte.
    pub(super) fn blocks(count: u8) -> Vec<u8> {
        vec![0b0100_0000; count.into()]
    }

    pub(crate) fn stream(tables: &[u8], components: u8, height: u8) -> Vec<u8> {
        let mut frame = vec![8, 0, height, 0, 8, components];
        let mut scan = vec![components];
        for id in 1..=components {
            frame.extend([id, 0x11, 0]);
            scan.extend([id, 0]);
        }
        scan.extend([0, 63, 0]);
        let blocks = blocks(components * height / 8);
        [START, tables, &segment(0xC0, &frame), &segment(0xDA, &scan), &blocks, END].concat()
    }
}
