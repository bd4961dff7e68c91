//! The numbers that every structure is made of, in both widths.

use annokit_common::{Error, Result};
use nom::Parser;

/// A structure can only fail to parse by being too short, so the error carries nothing.
pub(crate) type Parsed<'a, T> = nom::IResult<&'a [u8], T, ()>;

/// The width of the writer's `int`, `UINT` and `BOOL`, which every structure's layout follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
pub enum IntWidth {
    /// Two bytes, as on Windows 3.1.
    Bits16,
    /// Four bytes.
    #[default]
    Bits32,
}

impl IntWidth {
    pub(crate) const fn size(self) -> usize {
        match self {
            Self::Bits16 => 2,
            Self::Bits32 => 4,
        }
    }

    #[inline]
    pub(crate) fn int(self) -> impl Fn(&[u8]) -> Parsed<'_, i32> + Copy {
        move |input| match self {
            Self::Bits16 => array.map(i16::from_le_bytes).map(i32::from).parse(input),
            Self::Bits32 => array.map(i32::from_le_bytes).parse(input),
        }
    }

    #[inline]
    pub(crate) fn uint(self) -> impl Fn(&[u8]) -> Parsed<'_, u32> + Copy {
        move |input| match self {
            Self::Bits16 => array.map(u16::from_le_bytes).map(u32::from).parse(input),
            Self::Bits32 => le_u32(input),
        }
    }

    pub(crate) fn put_int(
        self,
        out: &mut Vec<u8>,
        field: &str,
        value: impl Into<i64>,
    ) -> Result<()> {
        let value = value.into();
        let half = 1 << (self.size() * 8 - 1);
        self.put(out, field, value, (-half..half).contains(&value))
    }

    pub(crate) fn put_uint(self, out: &mut Vec<u8>, field: &str, value: u32) -> Result<()> {
        self.put(out, field, value.into(), u64::from(value) >> (self.size() * 8) == 0)
    }

    fn put(self, out: &mut Vec<u8>, field: &str, value: i64, fits: bool) -> Result<()> {
        if !fits {
            let bits = self.size() * 8;
            return Err(Error::invalid_argument(format!(
                "{field} is {value}, which does not fit {bits} bits"
            )));
        }
        out.extend_from_slice(&value.to_le_bytes()[..self.size()]);
        Ok(())
    }
}

#[inline]
pub(crate) fn array<const N: usize>(input: &[u8]) -> Parsed<'_, [u8; N]> {
    let (bytes, rest) = input.split_first_chunk().ok_or(nom::Err::Error(()))?;
    Ok((rest, *bytes))
}

/// nom's own reads a byte at a time and is not inlined, which shows when most of the input is numbers.
#[inline]
pub(crate) fn le_u32(input: &[u8]) -> Parsed<'_, u32> {
    array.map(u32::from_le_bytes).parse(input)
}

/// A length as the format stores it.
pub(crate) fn length(len: usize) -> Result<u32> {
    u32::try_from(len)
        .map_err(|_| Error::invalid_argument(format!("a length of {len} does not fit 32 bits")))
}

/// A C string: the bytes before the first NUL, or all of them.
pub(crate) fn until_nul(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or_default()
}

pub(crate) fn is_zero(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}
