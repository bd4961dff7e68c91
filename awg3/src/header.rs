//! `AWG3HEADER`, which starts each page and ends the file.

use nom::Parser;
use nom::number::complete::{le_u16, le_u32};

use crate::{Encoding, PageLength, PageResolution, PageWidth};

/// A page header or the end header, as stored.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Header {
    /// `wSig`: [`PAGE_SIGNATURE`](Self::PAGE_SIGNATURE) or [`END_SIGNATURE`](Self::END_SIGNATURE).
    pub signature: u16,
    /// `wHeaderSize`: 64, or more in a later version.
    pub size: u16,
    /// `wTotalHeaders`: the headers in the file, the end header included, or 0 if unstated.
    pub total_headers: u16,
    /// `wHeaderNum`, from 1.
    pub number: u16,
    /// `lDataOffset`: from the start of this header to the first frame.
    pub data_offset: u32,
    /// `lNextHeaderOffset`: from the start of this header to the next, or 0 if that follows the last frame.
    pub next_header_offset: u32,
    /// `AwRes`.
    pub resolution: PageResolution,
    /// `Encoding`.
    pub encoding: Encoding,
    /// `PageWidth`.
    pub width: PageWidth,
    /// `PageLength`.
    pub length: PageLength,
    /// `Reserved1`, and whatever a longer header adds.
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub reserved: Vec<u8>,
}

impl Header {
    /// `SIG_G3`.
    pub const PAGE_SIGNATURE: u16 = 0x3347;
    /// `SIG_ENDFILE`.
    pub const END_SIGNATURE: u16 = 0x4067;
    /// The size that the specification gives.
    pub(crate) const SIZE: u16 = 64;
    /// The bytes before the reserved ones.
    pub(crate) const FIELDS_LEN: usize = 32;

    /// A header of the standard size, with its data straight after it and every other field 0.
    pub(crate) fn new(signature: u16) -> Self {
        Self {
            signature,
            size: Self::SIZE,
            total_headers: 0,
            number: 0,
            data_offset: Self::SIZE.into(),
            next_header_offset: 0,
            resolution: PageResolution::from_code(0),
            encoding: Encoding::from_code(0),
            width: PageWidth::from_code(0),
            length: PageLength::from_code(0),
            reserved: vec![0; usize::from(Self::SIZE) - Self::FIELDS_LEN],
        }
    }

    /// The fields, without the reserved bytes. `None` if they are cut or have neither signature.
    pub(crate) fn parse_fields(bytes: &[u8]) -> Option<Self> {
        if !Self::starts(bytes) {
            return None;
        }
        let words = (le_u16::<_, ()>, le_u16, le_u16, le_u16);
        let (_, ((signature, size, total_headers, number), offsets, codes)) =
            (words, (le_u32, le_u32), (le_u32, le_u32, le_u32, le_u32)).parse(bytes).ok()?;
        Some(Self {
            signature,
            size,
            total_headers,
            number,
            data_offset: offsets.0,
            next_header_offset: offsets.1,
            resolution: PageResolution::from_code(codes.0),
            encoding: Encoding::from_code(codes.1),
            width: PageWidth::from_code(codes.2),
            length: PageLength::from_code(codes.3),
            reserved: Vec::new(),
        })
    }

    /// Whether `bytes` begin with either signature.
    pub(crate) fn starts(bytes: &[u8]) -> bool {
        let signature = bytes.first_chunk().map(|word| u16::from_le_bytes(*word));
        matches!(signature, Some(Self::PAGE_SIGNATURE | Self::END_SIGNATURE))
    }

    pub(crate) fn is_end(&self) -> bool {
        self.signature == Self::END_SIGNATURE
    }

    /// The bytes it takes up. A size too small for the fields cannot be true.
    pub(crate) fn len(&self) -> usize {
        usize::from(self.size).max(Self::FIELDS_LEN)
    }

    /// Whether size and offsets are such that chance is unlikely to have made them.
    pub(crate) fn is_plausible(&self) -> bool {
        // No specification gives these. They keep stray bytes from passing for a header.
        const LONGEST_HEADER: u32 = 4096;
        const FARTHEST_DATA: u32 = 1 << 20;
        let size = u32::from(self.size);
        let has_sane_size = (Self::FIELDS_LEN as u32..=LONGEST_HEADER).contains(&size);
        let data_follows = (size..FARTHEST_DATA).contains(&self.data_offset);
        // An offset of 0 leaves the next header's place unstated.
        let next_follows =
            self.next_header_offset == 0 || self.next_header_offset > self.data_offset;
        has_sane_size && (self.is_end() || (data_follows && next_follows))
    }

    /// Where the first plausible header starts whose number `is_wanted`.
    pub(crate) fn find(bytes: &[u8], is_wanted: impl Fn(u16) -> bool) -> Option<usize> {
        bytes.windows(Self::FIELDS_LEN).position(|fields| {
            Self::parse_fields(fields)
                .is_some_and(|header| header.is_plausible() && is_wanted(header.number))
        })
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let words = [self.signature, self.size, self.total_headers, self.number];
        let codes =
            [self.resolution.code(), self.encoding.code(), self.width.code(), self.length.code()];
        let longs = [self.data_offset, self.next_header_offset].into_iter().chain(codes);
        let mut bytes: Vec<u8> = words.into_iter().flat_map(u16::to_le_bytes).collect();
        bytes.extend(longs.flat_map(u32::to_le_bytes));
        bytes.extend(&self.reserved);
        bytes
    }
}
