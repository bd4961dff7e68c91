//! Files put together field by field, without the crate's writer.

use awg3::{Diagnostic, Document, ParseOptions, Reader, Result};

pub(crate) const LINHEADER: [u8; 12] = [10, 0, 12, 0, 1, 0, 8, 0, 1, 0, 0, 0];
pub(crate) const EMPTY_BER: [u8; 4] = [0x61, 0x80, 0, 0];
/// Eight white rows of MMR.
pub(crate) const WHITE_ROWS: [u8; 1] = [0xFF];

#[derive(Clone, Copy)]
pub(crate) struct Fields {
    pub(crate) signature: u16,
    pub(crate) size: u16,
    pub(crate) total: u16,
    pub(crate) number: u16,
    pub(crate) data_offset: u32,
    pub(crate) next_offset: u32,
    pub(crate) resolution: u32,
    pub(crate) encoding: u32,
    pub(crate) width: u32,
    pub(crate) length: u32,
}

/// A fine-resolution A4 page of MMR.
pub(crate) const PAGE: Fields = Fields {
    signature: 0x3347,
    size: 64,
    total: 0,
    number: 1,
    data_offset: 64,
    next_offset: 0,
    resolution: 4,
    encoding: 4,
    width: 0,
    length: 2,
};
pub(crate) const END: Fields =
    Fields { signature: 0x4067, resolution: 0, encoding: 0, length: 0, ..PAGE };

impl Fields {
    pub(crate) fn bytes(self) -> Vec<u8> {
        let words = [self.signature, self.size, self.total, self.number].map(u16::to_le_bytes);
        let Self { data_offset, next_offset, resolution, encoding, width, length, .. } = self;
        let longs = [data_offset, next_offset, resolution, encoding, width, length];
        let mut bytes = [words.concat(), longs.map(u32::to_le_bytes).concat()].concat();
        bytes.resize(self.size.max(32).into(), 0);
        bytes
    }
}

pub(crate) fn frame(data: &[u8]) -> Vec<u8> {
    [&(data.len() as u32).to_le_bytes(), data].concat()
}

pub(crate) fn preamble() -> Vec<u8> {
    [&LINHEADER[..], &EMPTY_BER].concat()
}

/// The header, then 9 bytes of frames.
pub(crate) fn page(header: Fields) -> Vec<u8> {
    [header.bytes(), frame(&WHITE_ROWS), frame(&[])].concat()
}

pub(crate) fn numbered(number: u16) -> Vec<u8> {
    page(Fields { number, ..PAGE })
}

pub(crate) fn end(number: u16) -> Vec<u8> {
    Fields { number, ..END }.bytes()
}

pub(crate) fn codes(findings: &[Diagnostic]) -> Vec<&'static str> {
    findings.iter().map(Diagnostic::code).collect()
}

/// Parses, and checks that the file is written back the same and that a stream reads alike.
#[track_caller]
pub(crate) fn parse(file: &[u8]) -> Result<Document<'_>> {
    let parsed = Document::parse(file);
    let streamed = Reader::new(file, &ParseOptions::default()).and_then(|mut reader| {
        let pages = reader.by_ref().collect::<Result<Vec<_>>>()?;
        Ok((reader.preamble().to_vec(), pages, reader.warnings().to_vec()))
    });
    let parts = parsed.clone().map(|document| {
        assert_eq!(document.write().as_deref(), Ok(file));
        (document.preamble().to_vec(), document.pages().to_vec(), document.warnings().to_vec())
    });
    assert_eq!(streamed, parts);
    parsed
}
