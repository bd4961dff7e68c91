//! Little-endian TIFFs made without the crate's own writer, wrong where a test wants them wrong.

use std::collections::BTreeMap;

use annokit_tiff::{Bitmap, Coded, CodedOptions, Diagnostic, Error, Tiff};

pub(crate) const SUBFILE_TYPE: u16 = 254;
pub(crate) const WIDTH: u16 = 256;
pub(crate) const HEIGHT: u16 = 257;
pub(crate) const BITS_PER_SAMPLE: u16 = 258;
pub(crate) const COMPRESSION: u16 = 259;
pub(crate) const PHOTOMETRIC: u16 = 262;
pub(crate) const FILL_ORDER: u16 = 266;
pub(crate) const STRIP_OFFSETS: u16 = 273;
pub(crate) const ORIENTATION: u16 = 274;
pub(crate) const SAMPLES_PER_PIXEL: u16 = 277;
pub(crate) const ROWS_PER_STRIP: u16 = 278;
pub(crate) const STRIP_BYTE_COUNTS: u16 = 279;
pub(crate) const X_RESOLUTION: u16 = 282;
pub(crate) const Y_RESOLUTION: u16 = 283;
pub(crate) const PLANAR: u16 = 284;
pub(crate) const RESOLUTION_UNIT: u16 = 296;
pub(crate) const ARTIST: u16 = 315;
pub(crate) const PREDICTOR: u16 = 317;
pub(crate) const COLOR_MAP: u16 = 320;
pub(crate) const TILE_WIDTH: u16 = 322;
pub(crate) const TILE_LENGTH: u16 = 323;
pub(crate) const SUB_IFDS: u16 = 330;
pub(crate) const EXTRA_SAMPLES: u16 = 338;
pub(crate) const SAMPLE_FORMAT: u16 = 339;
pub(crate) const JPEG_TABLES: u16 = 347;
pub(crate) const SUBSAMPLING: u16 = 530;
pub(crate) const WANG: u16 = 32932;
pub(crate) const VPP: u16 = 33825;

pub(crate) const WHITE_IS_ZERO: u16 = 0;
pub(crate) const BLACK_IS_ZERO: u16 = 1;
pub(crate) const RGB: u16 = 2;
pub(crate) const PALETTE: u16 = 3;
pub(crate) const CMYK: u16 = 5;
pub(crate) const YCBCR: u16 = 6;

const BYTE: u16 = 1;
const SHORT: u16 = 3;
const LONG: u16 = 4;
const RATIONAL: u16 = 5;
const LONG8: u16 = 16;

#[derive(Clone)]
enum Value {
    Stored(Vec<u8>),
    /// An offset, whatever lies there.
    At(u32),
    /// The offsets of these pieces.
    Pieces(Vec<Vec<u8>>),
}

/// One directory. In a file its data comes first, in the order of its tags.
#[derive(Clone, Default)]
pub(crate) struct Image(BTreeMap<u16, (u16, usize, Value)>);

impl Image {
    pub(crate) fn new(width: u32, height: u32, bits: &[u16], photometric: u16) -> Self {
        Self::default()
            .long(WIDTH, &[width])
            .long(HEIGHT, &[height])
            .short(BITS_PER_SAMPLE, bits)
            .short(SAMPLES_PER_PIXEL, &[bits.len() as u16])
            .short(PHOTOMETRIC, &[photometric])
    }

    /// One row of grey, which lies at offset 8 if this is the first image of its file.
    pub(crate) fn gray(pixels: &[u8]) -> Self {
        Self::new(pixels.len() as u32, 1, &[8], BLACK_IS_ZERO).strips(&[pixels])
    }

    fn set(mut self, id: u16, kind: u16, count: usize, value: Value) -> Self {
        self.0.insert(id, (kind, count, value));
        self
    }

    pub(crate) fn bytes(self, id: u16, value: &[u8]) -> Self {
        self.set(id, BYTE, value.len(), Value::Stored(value.to_vec()))
    }

    pub(crate) fn bytes_at(self, id: u16, offset: u32, len: usize) -> Self {
        self.set(id, BYTE, len, Value::At(offset))
    }

    pub(crate) fn short(self, id: u16, values: &[u16]) -> Self {
        self.set(
            id,
            SHORT,
            values.len(),
            Value::Stored(values.iter().flat_map(|v| v.to_le_bytes()).collect()),
        )
    }

    pub(crate) fn long(self, id: u16, values: &[u32]) -> Self {
        self.set(id, LONG, values.len(), Value::Stored(longs(values)))
    }

    pub(crate) fn long8(self, id: u16, value: u64) -> Self {
        self.set(id, LONG8, 1, Value::Stored(value.to_le_bytes().to_vec()))
    }

    pub(crate) fn rational(self, id: u16, numerator: u32, denominator: u32) -> Self {
        self.set(id, RATIONAL, 1, Value::Stored(longs(&[numerator, denominator])))
    }

    pub(crate) fn pointing_to(self, id: u16, pieces: &[&[u8]]) -> Self {
        self.set(
            id,
            LONG,
            pieces.len(),
            Value::Pieces(pieces.iter().map(|piece| piece.to_vec()).collect()),
        )
    }

    pub(crate) fn strips(self, strips: &[&[u8]]) -> Self {
        let lengths: Vec<_> = strips.iter().map(|strip| strip.len() as u32).collect();
        self.pointing_to(STRIP_OFFSETS, strips).long(STRIP_BYTE_COUNTS, &lengths)
    }

    pub(crate) fn without(mut self, id: u16) -> Self {
        self.0.remove(&id);
        self
    }

    pub(crate) fn file(self) -> Vec<u8> {
        file(&[self])
    }

    pub(crate) fn decode(self) -> (Bitmap, Vec<Diagnostic>) {
        Tiff::parse(&self.file()).unwrap().page(0).unwrap().pixels().unwrap()
    }

    /// The page as it would go into a PDF by default.
    pub(crate) fn coded(self) -> Option<Coded<'static>> {
        let bytes = self.file().leak();
        let tiff = Box::leak(Box::new(Tiff::parse(bytes).unwrap()));
        tiff.page(0).unwrap().coded(&CodedOptions::default()).unwrap()
    }

    pub(crate) fn error(self) -> Error {
        Tiff::parse(&self.file()).unwrap().page(0).unwrap().pixels().unwrap_err()
    }
}

fn longs(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// The file ends with the last directory, and so with its zero offset of a next one.
pub(crate) fn file(images: &[Image]) -> Vec<u8> {
    fn append(file: &mut Vec<u8>, bytes: &[u8]) -> u32 {
        file.extend_from_slice(bytes);
        (file.len() - bytes.len()) as u32
    }
    let mut file = b"II*\0\0\0\0\0".to_vec();
    for image in images {
        let pointer = file.len() - 4;
        let mut directory = (image.0.len() as u16).to_le_bytes().to_vec();
        for (id, (kind, count, value)) in &image.0 {
            let mut value = match value {
                Value::Stored(bytes) => bytes.clone(),
                Value::At(offset) => longs(&[*offset]),
                Value::Pieces(pieces) => {
                    longs(&pieces.iter().map(|piece| append(&mut file, piece)).collect::<Vec<_>>())
                }
            };
            if value.len() > 4 {
                value = longs(&[append(&mut file, &value)]);
            }
            value.resize(4, 0);
            directory.extend(
                [&id.to_le_bytes()[..], &kind.to_le_bytes(), &longs(&[*count as u32]), &value]
                    .concat(),
            );
        }
        directory.extend([0; 4]);
        let offset = append(&mut file, &directory);
        file[pointer..pointer + 4].copy_from_slice(&offset.to_le_bytes());
    }
    file
}

pub(crate) fn codes(found: &[Diagnostic]) -> Vec<&'static str> {
    found.iter().map(Diagnostic::code).collect()
}

pub(crate) fn occurrences(file: &[u8], bytes: &[u8]) -> usize {
    file.windows(bytes.len()).filter(|&window| window == bytes).count()
}

/// One tag's value on each page.
pub(crate) fn values(file: &[u8], id: u16) -> Vec<Option<Vec<u8>>> {
    let tiff = Tiff::parse(file).unwrap();
    tiff.pages()
        .map(|page| page.unwrap().tag(id).map(|tag| tag.bytes().unwrap().into_owned()))
        .collect()
}

/// The bytes of each page's pixels.
pub(crate) fn all_pixels(file: &[u8]) -> Vec<Vec<u8>> {
    let tiff = Tiff::parse(file).unwrap();
    tiff.pages().map(|page| page.unwrap().pixels().unwrap().0.into_data()).collect()
}
