//! Just enough TIFF to trade bilevel pages with libtiff.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use annokit_ccitt::{BitOrder, Format, Report, Scheme, decode_into};

const WIDTH: u16 = 256;
const HEIGHT: u16 = 257;
const COMPRESSION: u16 = 259;
const PHOTOMETRIC: u16 = 262;
const FILL_ORDER: u16 = 266;
const STRIP_OFFSETS: u16 = 273;
const ROWS_PER_STRIP: u16 = 278;
const STRIP_BYTE_COUNTS: u16 = 279;
const T4_OPTIONS: u16 = 292;

/// The first page of a file.
pub(crate) struct Page {
    pub(crate) format: Format,
    pub(crate) height: u32,
    pub(crate) rows_per_strip: u32,
    pub(crate) strips: Vec<Vec<u8>>,
}

impl Page {
    pub(crate) fn read(path: &Path) -> Self {
        let file = fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let number = |at: usize, len: usize| {
            let (bytes, push) = (file[at..at + len].iter(), |sum, &byte| sum << 8 | byte as usize);
            if file[0] == b'M' { bytes.fold(0, push) } else { bytes.rev().fold(0, push) }
        };
        let directory = number(4, 4);
        let values = |tag: u16| -> Vec<usize> {
            let mut entries = (0..number(directory, 2)).map(|index| directory + 2 + 12 * index);
            let Some(entry) = entries.find(|&at| number(at, 2) == tag.into()) else {
                return Vec::new();
            };
            let size = if number(entry + 2, 2) == 3 { 2 } else { 4 };
            let count = number(entry + 4, 4);
            let start = if size * count > 4 { number(entry + 8, 4) } else { entry + 8 };
            (0..count).map(|index| number(start + index * size, size)).collect()
        };
        let value = |tag| values(tag).first().map(|&value| value as u32);
        let scheme = match (value(COMPRESSION), value(T4_OPTIONS).unwrap_or(0) & 1) {
            (Some(2), _) => Scheme::ByteAlignedMh,
            (Some(3), 0) => Scheme::Mh,
            (Some(3), _) => Scheme::Mr,
            _ => Scheme::Mmr,
        };
        let order =
            if value(FILL_ORDER) == Some(2) { BitOrder::LsbFirst } else { BitOrder::MsbFirst };
        let height = value(HEIGHT).expect("a height");
        let strips = values(STRIP_OFFSETS).into_iter().zip(values(STRIP_BYTE_COUNTS));
        Self {
            format: Format::new(scheme, value(WIDTH).expect("a width")).with_bit_order(order),
            height,
            rows_per_strip: value(ROWS_PER_STRIP).unwrap_or(height).min(height),
            strips: strips.map(|(start, len)| file[start..start + len].to_vec()).collect(),
        }
    }

    /// Writes a file of one strip.
    pub(crate) fn write(path: &Path, format: Format, height: u32, data: &[u8]) {
        let compression = match format.scheme {
            Scheme::ByteAlignedMh => 2,
            Scheme::Mh | Scheme::Mr => 3,
            Scheme::Mmr => 4,
            _ => 32771,
        };
        let mut tags = vec![
            (WIDTH, format.width),
            (HEIGHT, height),
            (COMPRESSION, compression),
            (PHOTOMETRIC, 0),
            (FILL_ORDER, if format.bit_order == BitOrder::LsbFirst { 2 } else { 1 }),
            (STRIP_OFFSETS, 8),
            (ROWS_PER_STRIP, height),
            (STRIP_BYTE_COUNTS, data.len() as u32),
        ];
        tags.extend((format.scheme == Scheme::Mr).then_some((T4_OPTIONS, 1)));
        let directory = (8 + data.len()).next_multiple_of(2);
        let mut file = [b"II*\0", &(directory as u32).to_le_bytes(), data].concat();
        file.resize(directory, 0);
        file.extend((tags.len() as u16).to_le_bytes());
        for (tag, value) in tags {
            let long = 4u16;
            let count = 1u32;
            file.extend([tag, long].into_iter().flat_map(u16::to_le_bytes));
            file.extend([count, value].into_iter().flat_map(u32::to_le_bytes));
        }
        file.extend([0; 4]);
        fs::write(path, file).expect("a writable folder");
    }

    pub(crate) fn decode(&self) -> (Vec<u8>, Report) {
        let stride = self.format.stride();
        let (mut pixels, mut report) =
            (vec![0xAA; stride * self.height as usize], Report::default());
        for (data, rows) in
            self.strips.iter().zip(pixels.chunks_mut(stride * self.rows_per_strip as usize))
        {
            report.append(&decode_into(data, self.format, rows).expect("whole rows"));
        }
        (pixels, report)
    }
}

pub(crate) fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/samples/fax").join(name)
}

pub(crate) fn sample_tiffs() -> Vec<PathBuf> {
    let entries = fs::read_dir(sample("")).expect("the samples folder");
    let mut paths: Vec<_> = entries.map(|entry| entry.expect("a readable folder").path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension != "g3"));
    assert!(paths.len() >= 18, "samples are missing");
    paths.sort();
    paths
}

/// Has libtiff re-code a file. Returns the new page and libtiff's complaints.
pub(crate) fn tiffcp(input: &Path, arguments: &[&str]) -> (Page, String) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("copy.tif");
    let output =
        Command::new("tiffcp").args(arguments).arg(input).arg(&path).output().expect("tiffcp");
    let complaints = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(output.status.success(), "{}: {complaints}", input.display());
    (Page::read(&path), complaints)
}

/// A file's pixels according to libtiff, and its complaints.
pub(crate) fn libtiff_pixels(input: &Path) -> (Vec<u8>, String) {
    let (page, complaints) = tiffcp(input, &["-c", "none", "-f", "msb2lsb"]);
    let mut pixels = page.strips.concat();
    let stride = page.format.stride();
    // libtiff leaves the padding of a row as it found it.
    for row in pixels.chunks_mut(stride) {
        row[stride - 1] &= 0xFF << (stride as u32 * 8 - page.format.width);
    }
    (pixels, complaints)
}
