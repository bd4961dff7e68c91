//! What a stream does not say about itself: its scheme, width and bit order.

use crate::{Error, Result};

/// A way of coding rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scheme {
    /// Modified Huffman: Group 3, one-dimensional. TIFF compression 3; `K = 0` in PDF.
    Mh,
    /// Modified READ: Group 3, two-dimensional. TIFF compression 3 with bit 0 of `T4Options`; `K > 0` in PDF.
    Mr,
    /// Modified Modified READ: Group 4. TIFF compression 4; `K < 0` in PDF.
    Mmr,
    /// MH without EOL codes, each row starting on a byte. TIFF compression 2.
    ByteAlignedMh,
    /// MH without EOL codes, each row starting on an even byte. TIFF compression 32771.
    WordAlignedMh,
    /// MMR with each row starting on a byte. `EncodedByteAlign` in PDF; TIFF has no number for it, but files hold it.
    ByteAlignedMmr,
}

impl Scheme {
    /// Whether every row is coded against the one above.
    pub(crate) fn is_mmr(self) -> bool {
        matches!(self, Self::Mmr | Self::ByteAlignedMmr)
    }

    /// Rows start at multiples of this many bits.
    pub(crate) fn row_alignment(self) -> u64 {
        match self {
            Self::Mh | Self::Mr | Self::Mmr => 1,
            Self::ByteAlignedMh | Self::ByteAlignedMmr => 8,
            Self::WordAlignedMh => 16,
        }
    }
}

/// Which bit of a coded byte comes first. Pixels are always high bit first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum BitOrder {
    /// As in PDF, and in TIFF with `FillOrder` 1.
    #[default]
    MsbFirst,
    /// As from a modem, in AWG3, and in TIFF with `FillOrder` 2.
    LsbFirst,
}

/// How a stream is coded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Format {
    /// The way rows are coded.
    pub scheme: Scheme,
    /// Pixels in a row, from 1 to 2<sup>30</sup>.
    pub width: u32,
    /// The order of bits in a coded byte.
    pub bit_order: BitOrder,
}

impl Format {
    /// Leaves room in an `i32` for a code that overshoots the row.
    const MAX_WIDTH: u32 = 1 << 30;

    /// A format with the most significant bit first.
    pub const fn new(scheme: Scheme, width: u32) -> Self {
        Self { scheme, width, bit_order: BitOrder::MsbFirst }
    }

    /// This format with another bit order.
    #[must_use]
    pub const fn with_bit_order(self, bit_order: BitOrder) -> Self {
        Self { bit_order, ..self }
    }

    /// The bytes in one row of pixels.
    pub const fn stride(self) -> usize {
        self.width.div_ceil(8) as usize
    }

    /// The width, once it is known to be usable.
    pub(crate) fn checked_width(self) -> Result<i32> {
        match self.width {
            0 => Err(Error::invalid_argument("a fax row needs at least one pixel")),
            width @ ..=Self::MAX_WIDTH => Ok(width as i32),
            width => Err(Error::unsupported(format!(
                "a fax row can have {} pixels, not {width}",
                Self::MAX_WIDTH
            ))),
        }
    }

    /// How many rows `pixels` holds, if that is a whole number.
    pub(crate) fn count_rows(self, pixels: &[u8]) -> Result<u32> {
        self.checked_width()?;
        let len = pixels.len();
        let stride = self.stride();
        match u32::try_from(len / stride) {
            Ok(rows) if len.is_multiple_of(stride) => Ok(rows),
            _ => Err(Error::invalid_argument(format!(
                "expected whole rows of {stride} bytes, not {len} bytes"
            ))),
        }
    }
}

/// Turns data of one [`BitOrder`] into the other.
///
/// ```
/// let mut data = [0b1000_0010, 0b1111_0000];
/// annokit_ccitt::reverse_bits(&mut data);
/// assert_eq!(data, [0b0100_0001, 0b0000_1111]);
/// ```
pub fn reverse_bits(data: &mut [u8]) {
    // The compiler does sixteen bytes at a time, which beats a table.
    for byte in data {
        *byte = byte.reverse_bits();
    }
}
