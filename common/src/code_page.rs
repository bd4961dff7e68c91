use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use encoding_rs::{self as enc, EncoderResult, Encoding};

use crate::{Error, Result};

/// A Windows code page in which ASCII stays ASCII. The default is 1252.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CodePage {
    number: u16,
    encoding: &'static Encoding,
}

static CODE_PAGES: &[(u16, &Encoding)] = &[
    (866, enc::IBM866),
    (874, enc::WINDOWS_874),
    (932, enc::SHIFT_JIS),
    (936, enc::GBK),
    (949, enc::EUC_KR),
    (950, enc::BIG5),
    (1250, enc::WINDOWS_1250),
    (1251, enc::WINDOWS_1251),
    (1252, enc::WINDOWS_1252),
    (1253, enc::WINDOWS_1253),
    (1254, enc::WINDOWS_1254),
    (1255, enc::WINDOWS_1255),
    (1256, enc::WINDOWS_1256),
    (1257, enc::WINDOWS_1257),
    (1258, enc::WINDOWS_1258),
    (10000, enc::MACINTOSH),
    (20866, enc::KOI8_R),
    (21866, enc::KOI8_U),
    (28592, enc::ISO_8859_2),
    (28595, enc::ISO_8859_5),
    (28597, enc::ISO_8859_7),
    (28605, enc::ISO_8859_15),
    (51932, enc::EUC_JP),
    (54936, enc::GB18030),
    (65001, enc::UTF_8),
];

impl CodePage {
    /// The code page with this Windows number, if it is supported.
    pub fn new(number: u16) -> Option<Self> {
        Self::find(|page| page.number == number)
    }

    fn find(wanted: impl Fn(&Self) -> bool) -> Option<Self> {
        CODE_PAGES.iter().map(|&(number, encoding)| Self { number, encoding }).find(wanted)
    }

    /// The Windows number, such as 932 for Shift-JIS.
    pub fn number(self) -> u16 {
        self.number
    }

    /// The text, and whether some bytes had no meaning and became U+FFFD.
    pub fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        self.encoding.decode_without_bom_handling(bytes)
    }

    /// The bytes for `text`. Fails on the first character that the code page lacks, and names it.
    pub fn encode(self, text: &str) -> Result<Vec<u8>> {
        let mut encoder = self.encoding.new_encoder();
        // No supported code page takes more than twice the bytes of UTF-8.
        let mut bytes = Vec::with_capacity(text.len() * 2 + 4);
        match encoder.encode_from_utf8_to_vec_without_replacement(text, &mut bytes, true).0 {
            EncoderResult::InputEmpty => Ok(bytes),
            EncoderResult::Unmappable(lacking) => Err(Error::invalid_argument(format!(
                "code page {self} has no {lacking:?} (U+{:04X})",
                u32::from(lacking)
            ))),
            EncoderResult::OutputFull => {
                Err(Error::unsupported(format!("text grows too long in code page {self}")))
            }
        }
    }

    pub(crate) fn encoding(self) -> &'static Encoding {
        self.encoding
    }
}

impl Default for CodePage {
    fn default() -> Self {
        Self { number: 1252, encoding: enc::WINDOWS_1252 }
    }
}

impl fmt::Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number.fmt(f)
    }
}

/// Takes a number (`932`, `cp932`) or a name (`shift_jis`).
impl FromStr for CodePage {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let label = text.trim().to_ascii_lowercase();
        let found = match label.trim_start_matches("cp").parse() {
            Ok(number) => Self::new(number),
            Err(_) => Encoding::for_label(label.as_bytes())
                .and_then(|named| Self::find(|page| page.encoding == named)),
        };
        found.ok_or_else(|| {
            Error::invalid_argument(format!(
                "expected a code page such as 1252, 932 or utf-8, found {text:?}"
            ))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn named_by_number_or_label() {
        for name in ["932", "CP932", "Shift_JIS"] {
            assert_eq!(
                name.parse::<CodePage>().unwrap().encode("承認").unwrap(),
                b"\x8f\xb3\x94\x46"
            );
        }
        assert!("utf-16".parse::<CodePage>().is_err());
    }

    #[test]
    fn a_lacking_character_is_named() {
        let error = CodePage::default().encode("ok 承").unwrap_err();
        assert_eq!(error.message(), "code page 1252 has no '承' (U+627F)");
    }
}
