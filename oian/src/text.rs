use annokit_common::{CodePage, Result};
use nom::Parser;

use crate::block::too_short;
use crate::wire::{length, until_nul};
use crate::{BlockName, IntWidth, MarkKind, charset, rtf, utf16};

/// A mark's text, decoded from its `OIAN_TEXTPRIVDATA`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Text {
    /// The text without markup. Every line break is `\n`.
    pub plain: String,
    /// The baseline's angle in tenths of a degree, anticlockwise: 0, 900, 1800 or 2700.
    pub orientation: i32,
    /// 72000 over the page's vertical resolution when the mark was made.
    pub creation_scale: u32,
    /// It is stored as RTF, whose formatting `plain` lacks.
    pub is_rtf: bool,
    /// It is stored as UTF-16 and not in a code page.
    pub is_utf16: bool,
    /// Some bytes had no meaning in their encoding, and are U+FFFD in `plain`.
    pub has_undecodable_bytes: bool,
    /// The block ends before the length it declares, so the end of the text may be missing.
    pub is_truncated: bool,
    /// Whether its RTF has a picture, an object or a link's address, which plain text cannot hold.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "std::ops::Not::not"))]
    pub has_lost_objects: bool,
}

/// `OIAN_TEXTPRIVDATA` with its text still encoded.
#[derive(Clone, Copy)]
pub(crate) struct TextBlock<'a> {
    pub(crate) orientation: i32,
    pub(crate) reserved: u32,
    pub(crate) creation_scale: u32,
    /// With the NUL from Imaging, and without it from others.
    pub(crate) length: u32,
    /// Everything after the header.
    pub(crate) stored: &'a [u8],
}

impl<'a> TextBlock<'a> {
    pub(crate) const RESERVED: u32 = 1000;
    /// No text, on a page of 100 dpi.
    pub(crate) const EMPTY: Self = Self {
        orientation: 0,
        reserved: Self::RESERVED,
        creation_scale: 720,
        length: 0,
        stored: &[0],
    };

    pub(crate) fn parse(data: &'a [u8], ints: IntWidth) -> Result<Self> {
        let uint = ints.uint();
        let (stored, (orientation, reserved, creation_scale, length)) =
            (ints.int(), uint, uint, uint)
                .parse(data)
                .map_err(|_| too_short(BlockName::TEXT, data, "a text header"))?;
        Ok(Self { orientation, reserved, creation_scale, length, stored })
    }

    pub(crate) fn write(&self, ints: IntWidth) -> Result<Vec<u8>> {
        let mut out = Vec::with_capacity(4 * ints.size() + self.stored.len());
        ints.put_int(&mut out, "nCurrentOrientation", self.orientation)?;
        ints.put_uint(&mut out, "the text's uReserved1", self.reserved)?;
        ints.put_uint(&mut out, "uCreationScale", self.creation_scale)?;
        ints.put_uint(&mut out, "uAnoTextLength", self.length)?;
        out.extend_from_slice(self.stored);
        Ok(out)
    }

    /// The same header over other text, given without its NUL.
    pub(crate) fn write_with_text(&self, text: &[u8], ints: IntWidth) -> Result<Vec<u8>> {
        let stored = &[text, &[0]].concat();
        TextBlock { length: length(text.len())?, stored, ..*self }.write(ints)
    }

    /// The text's bytes, if it is in a code page.
    pub(crate) fn narrow(&self) -> &'a [u8] {
        until_nul(self.stored.get(..self.length as usize).unwrap_or(self.stored))
    }

    pub(crate) fn decode(&self, code_page: CodePage) -> Text {
        let wide =
            utf16::recognise(self.stored, self.length as usize, code_page).map(utf16::decode);
        let (bytes, own_page) = match &wide {
            Some((text, _)) => (text.as_bytes(), CodePage::new(65001)),
            None => (self.narrow(), None),
        };
        let markup = rtf::find(bytes);
        let (plain, damaged) = match markup {
            Some(markup) => rtf::plain_text(markup, code_page, own_page),
            None => {
                let (text, damaged) = own_page.unwrap_or(code_page).decode(bytes);
                (with_line_feeds(&text), damaged)
            }
        };
        Text {
            plain,
            orientation: self.orientation,
            creation_scale: self.creation_scale,
            is_rtf: markup.is_some(),
            has_lost_objects: markup.is_some_and(rtf::has_objects),
            is_utf16: wide.is_some(),
            has_undecodable_bytes: damaged || wide.is_some_and(|(_, damaged)| damaged),
            is_truncated: self.length as usize > self.stored.len(),
        }
    }
}

/// Makes every line break `\n`. CR CR LF is one break: an edit control's soft one, or CRLF saved in text mode.
pub(crate) fn with_line_feeds(text: &str) -> String {
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// Why `text`, without its NUL, is too long for a mark of this kind, if it is.
pub(crate) fn excess_length(kind: MarkKind, text: &[u8], code_page: CodePage) -> Option<String> {
    let limit = match kind {
        MarkKind::Stamp => 255,
        _ if charset::is_double_byte(code_page) && !text.is_ascii() => (32 << 10) - 1,
        _ => (64 << 10) - 1,
    };
    (text.len() > limit)
        .then(|| format!("the text is {} bytes long; this {kind} holds {limit}", text.len()))
}

pub(crate) fn is_valid_orientation(tenths: i32) -> bool {
    matches!(tenths, 0 | 900 | 1800 | 2700)
}
