use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// A 128-bit Windows identifier. As text it is `{5A4F8640-F5B2-11D1-B611-00AA00C0D2AA}`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub struct Guid(u128);

impl Guid {
    /// The GUID whose text has the same hex digits as `value`.
    pub const fn from_u128(value: u128) -> Self {
        Self(value)
    }

    /// The number with the same hex digits as the GUID's text.
    pub const fn to_u128(self) -> u128 {
        self.0
    }

    /// From the layout Windows uses in memory, where the first three groups are little-endian.
    pub const fn from_windows_bytes(bytes: [u8; 16]) -> Self {
        Self(u128::from_be_bytes(swap_groups(bytes)))
    }

    /// In the layout Windows uses in memory.
    pub const fn to_windows_bytes(self) -> [u8; 16] {
        swap_groups(self.0.to_be_bytes())
    }
}

const fn swap_groups(b: [u8; 16]) -> [u8; 16] {
    [
        b[3], b[2], b[1], b[0], b[5], b[4], b[7], b[6], b[8], b[9], b[10], b[11], b[12], b[13],
        b[14], b[15],
    ]
}

impl fmt::Display for Guid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let group = |shift: u32| (self.0 >> shift) as u16;
        let first = self.0 >> 96;
        let last = self.0 & 0xFFFF_FFFF_FFFF;
        write!(
            f,
            "{{{first:08X}-{:04X}-{:04X}-{:04X}-{last:012X}}}",
            group(80),
            group(64),
            group(48)
        )
    }
}

impl fmt::Debug for Guid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Takes either letter case, with or without the braces.
impl FromStr for Guid {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let trimmed = text.trim();
        let bare =
            trimmed.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(trimmed);
        let value = bare.bytes().enumerate().try_fold(0u128, |value, (index, byte)| match index {
            8 | 13 | 18 | 23 => (byte == b'-').then_some(value),
            _ => Some(value << 4 | u128::from(char::from(byte).to_digit(16)?)),
        });
        value
            .filter(|_| bare.len() == 36)
            .map(Self)
            .ok_or_else(|| Error::malformed(format!("expected a GUID, found {text:?}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_and_windows_layout() {
        let guid: Guid = "5a4f8640-f5b2-11d1-b611-00aa00c0d2aa".parse().unwrap();
        assert_eq!(guid.to_string(), "{5A4F8640-F5B2-11D1-B611-00AA00C0D2AA}");
        assert_eq!(
            guid.to_windows_bytes()[..10],
            [0x40, 0x86, 0x4F, 0x5A, 0xB2, 0xF5, 0xD1, 0x11, 0xB6, 0x11]
        );
        assert_eq!(Guid::from_windows_bytes(guid.to_windows_bytes()), guid);
        assert!("{5A4F8640-F5B2-11D1-B611-00AA00C0D2A}".parse::<Guid>().is_err());
    }
}
