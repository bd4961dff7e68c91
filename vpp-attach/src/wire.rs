//! Every number in a list is 32 bits wide, in the byte order of its signature.

use annokit_common::{Error, Result};
use nom::Parser;
use nom::bytes::complete::take;

/// The signature, the total size and the number of items.
pub(crate) const LIST_HEADER_SIZE: usize = 12;
/// The GUID and the size.
pub(crate) const ITEM_HEADER_SIZE: usize = 20;
pub(crate) const SIGNATURE: i32 = crate::TIFF_TAG as i32;

/// The byte order of a list's numbers, which need not be that of the TIFF file around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
pub enum ByteOrder {
    /// As on Windows, where V++ runs.
    #[default]
    LittleEndian,
    /// As a writer of big-endian TIFF might store it.
    BigEndian,
}

impl ByteOrder {
    pub(crate) fn decode(self, bytes: [u8; 4]) -> i32 {
        match self {
            Self::LittleEndian => i32::from_le_bytes(bytes),
            Self::BigEndian => i32::from_be_bytes(bytes),
        }
    }

    pub(crate) fn encode(self, number: i32) -> [u8; 4] {
        match self {
            Self::LittleEndian => number.to_le_bytes(),
            Self::BigEndian => number.to_be_bytes(),
        }
    }

    /// The whole records of `N` numbers each.
    pub(crate) fn records<const N: usize>(
        self,
        data: &[u8],
    ) -> impl ExactSizeIterator<Item = [i32; N]> + Clone {
        let (numbers, _) = data.as_chunks();
        numbers.as_chunks().0.iter().map(move |record| record.map(|bytes| self.decode(bytes)))
    }

    pub(crate) fn encode_all(self, numbers: impl IntoIterator<Item = i32>) -> Vec<u8> {
        numbers.into_iter().flat_map(|number| self.encode(number)).collect()
    }
}

/// A size or a count as the format stores it.
pub(crate) fn count(value: usize) -> Result<i32> {
    i32::try_from(value).map_err(|_| {
        Error::invalid_argument(format!("a list holds at most {} bytes, not {value}", i32::MAX))
    })
}

pub(crate) fn array<const N: usize>(input: &[u8]) -> nom::IResult<&[u8], [u8; N], ()> {
    take(N).map_res(TryInto::try_into).parse(input)
}
