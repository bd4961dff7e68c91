//! The four dialects of the container: classic or BigTIFF, in either byte order.

use annokit_common::{Error, Result};

/// Field types, by their numbers in a directory entry.
pub(crate) mod kind {
    pub(crate) const BYTE: u16 = 1;

    pub(crate) const SHORT: u16 = 3;
    pub(crate) const LONG: u16 = 4;
    pub(crate) const RATIONAL: u16 = 5;
    pub(crate) const UNDEFINED: u16 = 7;
    pub(crate) const SBYTE: u16 = 6;

    pub(crate) const SSHORT: u16 = 8;
    pub(crate) const SLONG: u16 = 9;
    pub(crate) const SRATIONAL: u16 = 10;
    pub(crate) const FLOAT: u16 = 11;
    pub(crate) const DOUBLE: u16 = 12;
    pub(crate) const IFD: u16 = 13;
    pub(crate) const LONG8: u16 = 16;
    pub(crate) const SLONG8: u16 = 17;
    pub(crate) const IFD8: u16 = 18;

    /// The bytes in one value. A type that TIFF does not define counts as bytes, so its data can still be had.
    pub(crate) fn size(kind: u16) -> usize {
        match kind {
            SHORT | SSHORT => 2,
            LONG | SLONG | FLOAT | IFD => 4,
            RATIONAL | SRATIONAL | DOUBLE | LONG8 | SLONG8 | IFD8 => 8,
            _ => 1,
        }
    }

    pub(crate) fn is_integer(kind: u16) -> bool {
        matches!(kind, BYTE | SHORT | LONG | SBYTE | SSHORT | SLONG | IFD | LONG8 | SLONG8 | IFD8)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Format {
    pub(crate) big_endian: bool,
    pub(crate) big_tiff: bool,
}

impl Format {
    pub(crate) fn detect(start: &[u8]) -> Option<Self> {
        let (big_endian, big_tiff) = match start.first_chunk()? {
            b"II*\0" => (false, false),
            b"MM\0*" => (true, false),
            b"II+\0" => (false, true),
            b"MM\0+" => (true, true),
            _ => return None,
        };
        Some(Self { big_endian, big_tiff })
    }

    /// The header, which ends with the offset of the first directory; that is left 0.
    pub(crate) fn header(self) -> Vec<u8> {
        let mut header = if self.big_endian { b"MM" } else { b"II" }.to_vec();
        let words: &[u64] = if self.big_tiff { &[43, 8, 0] } else { &[42] };
        for &word in words {
            self.put(&mut header, word, 2);
        }
        self.put_offset(&mut header, 0);
        header
    }

    /// The size of an offset, of an entry's count, and of the largest value that an entry holds itself.
    pub(crate) fn offset_size(self) -> usize {
        if self.big_tiff { 8 } else { 4 }
    }

    pub(crate) fn header_size(self) -> usize {
        2 * self.offset_size()
    }

    /// The size of a directory's count of entries.
    pub(crate) fn count_size(self) -> usize {
        if self.big_tiff { 8 } else { 2 }
    }

    pub(crate) fn entry_size(self) -> usize {
        4 + 2 * self.offset_size()
    }

    pub(crate) fn directory_size(self, entries: usize) -> u64 {
        (self.count_size() + self.offset_size()) as u64 + entries as u64 * self.entry_size() as u64
    }

    /// An unsigned integer of up to eight bytes.
    pub(crate) fn get(self, bytes: &[u8]) -> u64 {
        let push = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
        if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) }
    }

    pub(crate) fn put(self, out: &mut Vec<u8>, value: u64, size: usize) {
        if self.big_endian {
            out.extend_from_slice(&value.to_be_bytes()[8 - size..]);
        } else {
            out.extend_from_slice(&value.to_le_bytes()[..size]);
        }
    }

    pub(crate) fn put_offset(self, out: &mut Vec<u8>, offset: u64) {
        self.put(out, offset, self.offset_size());
    }

    /// Appends an entry that holds `value` if it fits, and else points to `offset`.
    pub(crate) fn put_entry(
        self,
        out: &mut Vec<u8>,
        id: u16,
        kind: u16,
        value: &[u8],
        offset: u64,
    ) {
        self.put(out, id.into(), 2);
        self.put(out, kind.into(), 2);
        self.put_offset(out, (value.len() / kind::size(kind)) as u64);
        if self.fits_in_entry(value.len() as u64) {
            out.extend_from_slice(value);
            out.resize(out.len() + self.offset_size() - value.len(), 0);
        } else {
            self.put_offset(out, offset);
        }
    }

    pub(crate) fn fits_in_entry(self, len: u64) -> bool {
        len <= self.offset_size() as u64
    }

    /// Fails if a directory of `entries`, or a file of `len` bytes, is more than this dialect can describe.
    pub(crate) fn check_capacity(self, len: u64, entries: usize) -> Result<()> {
        if !self.big_tiff && len > u32::MAX.into() {
            return Err(Error::unsupported(
                "a classic TIFF cannot grow past 4 GB; write a BigTIFF",
            ));
        }
        if entries > u16::MAX.into() {
            return Err(Error::unsupported("a page cannot have more than 65535 tags"));
        }
        Ok(())
    }
}

/// Reverses the bytes of each value of `size` bytes.
pub(crate) fn swap_bytes(data: &mut [u8], size: usize) {
    match size {
        0 | 1 => {}
        2 => data.as_chunks_mut::<2>().0.iter_mut().for_each(|pair| pair.swap(0, 1)),
        _ => data.chunks_exact_mut(size).for_each(<[u8]>::reverse),
    }
}
