use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// An opaque sRGB colour. As text it is `#rrggbb`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub struct Color {
    /// The red channel.
    pub red: u8,
    /// The green channel.
    pub green: u8,
    /// The blue channel.
    pub blue: u8,
}

impl Color {
    /// `#000000`.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// `#ffffff`.
    pub const WHITE: Self = Self::rgb(255, 255, 255);

    /// The colour with these channels.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self { red, green, blue }
    }

    /// Red, green and blue, in that order.
    pub const fn to_rgb(self) -> [u8; 3] {
        [self.red, self.green, self.blue]
    }

    /// From a Windows `COLORREF`, `0x00BBGGRR`. The high byte is ignored.
    pub const fn from_colorref(value: u32) -> Self {
        let [red, green, blue, _] = value.to_le_bytes();
        Self { red, green, blue }
    }

    /// As a Windows `COLORREF`.
    pub const fn to_colorref(self) -> u32 {
        u32::from_le_bytes([self.red, self.green, self.blue, 0])
    }

    /// From the bytes of a Windows `RGBQUAD`: blue, green, red, and one that is ignored.
    pub const fn from_rgbquad([blue, green, red, _]: [u8; 4]) -> Self {
        Self { red, green, blue }
    }

    /// As the bytes of a Windows `RGBQUAD`.
    pub const fn to_rgbquad(self) -> [u8; 4] {
        [self.blue, self.green, self.red, 0]
    }

    /// Brightness by the weights of ITU-R BT.601, from 0 to 255.
    pub const fn luma(self) -> u8 {
        ((self.red as u32 * 299 + self.green as u32 * 587 + self.blue as u32 * 114 + 500) / 1000)
            as u8
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.red, self.green, self.blue)
    }
}

impl FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.trim()
            .strip_prefix('#')
            .filter(|digits| {
                digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
            })
            .and_then(|digits| u32::from_str_radix(digits, 16).ok())
            .map(|value| Self::from_rgbquad(value.to_le_bytes()))
            .ok_or_else(|| {
                Error::malformed(format!("expected a colour as #rrggbb, found {text:?}"))
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_has_its_own_channel_order() {
        let color = Color::rgb(0x11, 0x22, 0xAB);
        assert_eq!(color.to_colorref(), 0x00AB_2211);
        assert_eq!(color.to_rgbquad(), [0xAB, 0x22, 0x11, 0]);
        assert_eq!(color.to_string(), "#1122ab");
        assert_eq!("#1122AB".parse(), Ok(color));
        assert!("#+122ab".parse::<Color>().is_err());
    }
}
