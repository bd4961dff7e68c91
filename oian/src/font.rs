use annokit_common::Result;
use nom::Parser;

use crate::wire::{IntWidth, Parsed, array};

/// A Windows `LOGFONT`. The default is all zero, as on marks without text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Font {
    /// `lfHeight`: the size in points when the mark was made. See [`Mark::font_size`](crate::Mark::font_size).
    pub height: i32,
    /// `lfWidth`.
    pub width: i32,
    /// `lfEscapement`. Text is turned by [`Text::orientation`](crate::Text::orientation) instead.
    pub escapement: i32,
    /// `lfOrientation`.
    pub orientation: i32,
    /// `lfWeight`: 400 is regular and 700 bold.
    pub weight: i32,
    /// `lfItalic`: true unless 0.
    pub italic: u8,
    /// `lfUnderline`: true unless 0.
    pub underline: u8,
    /// `lfStrikeOut`: true unless 0.
    pub strikeout: u8,
    /// `lfCharSet`, which names the mark's [code page](crate::Mark::code_page).
    pub charset: u8,
    /// `lfOutPrecision`.
    pub out_precision: u8,
    /// `lfClipPrecision`.
    pub clip_precision: u8,
    /// `lfQuality`.
    pub quality: u8,
    /// `lfPitchAndFamily`.
    pub pitch_and_family: u8,
    /// `lfFaceName`, with whatever follows its NUL. See [`Mark::font_name`](crate::Mark::font_name).
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub face_name: [u8; 32],
}

impl Font {
    pub(crate) const DEFAULT_POINTS: i32 = 12;

    /// Whether the weight is semibold or more.
    pub fn is_bold(&self) -> bool {
        self.weight >= 600
    }

    #[inline]
    pub(crate) fn parse(input: &[u8], ints: IntWidth) -> Parsed<'_, Self> {
        let int = ints.int();
        let (input, (height, width, escapement, orientation, weight)) =
            (int, int, int, int, int).parse(input)?;
        let (input, [italic, underline, strikeout, charset]) = array(input)?;
        let (input, [out_precision, clip_precision, quality, pitch_and_family]) = array(input)?;
        let (input, face_name) = array(input)?;
        let font = Self {
            height,
            width,
            escapement,
            orientation,
            weight,
            italic,
            underline,
            strikeout,
            charset,
            out_precision,
            clip_precision,
            quality,
            pitch_and_family,
            face_name,
        };
        Ok((input, font))
    }

    pub(crate) fn write(&self, out: &mut Vec<u8>, ints: IntWidth) -> Result<()> {
        ints.put_int(out, "lfHeight", self.height)?;
        ints.put_int(out, "lfWidth", self.width)?;
        ints.put_int(out, "lfEscapement", self.escapement)?;
        ints.put_int(out, "lfOrientation", self.orientation)?;
        ints.put_int(out, "lfWeight", self.weight)?;
        out.extend([self.italic, self.underline, self.strikeout, self.charset]);
        out.extend([self.out_precision, self.clip_precision, self.quality, self.pitch_and_family]);
        out.extend(self.face_name);
        Ok(())
    }
}
