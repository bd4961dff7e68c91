use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{CodePage, Diagnostic, Location};

/// A text file's content, from [`decode_text`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DecodedText<'a> {
    /// The text without a byte-order mark. UTF-8 input is borrowed.
    pub text: Cow<'a, str>,
    /// Present if the encoding was guessed (`encoding-guessed`) or bytes were lost (`encoding-invalid`).
    pub warning: Option<Diagnostic>,
}

/// Decodes XML, JSON or similar text, however it was saved.
///
/// The first of these that applies decides: a byte-order mark; the zero bytes of UTF-16; valid UTF-8, since editors
/// save that under any declaration; an XML declaration; `fallback`; code page 1252, with a warning.
///
/// ```
/// let decoded = annokit_common::decode_text(b"<a>caf\xE9</a>", None);
/// assert_eq!(decoded.text, "<a>café</a>");
/// assert_eq!(decoded.warning.unwrap().code(), "encoding-guessed");
/// ```
pub fn decode_text(bytes: &[u8], fallback: Option<CodePage>) -> DecodedText<'_> {
    if let Some((encoding, mark_len)) = Encoding::for_bom(bytes) {
        return decode_as(encoding, &bytes[mark_len..]);
    }
    match bytes {
        [1..=127, 0, ..] => return decode_as(UTF_16LE, bytes),
        [0, 1..=127, ..] => return decode_as(UTF_16BE, bytes),
        _ => {}
    }
    let valid_len = match str::from_utf8(bytes) {
        Ok(text) => return DecodedText { text: text.into(), warning: None },
        Err(error) => error.valid_up_to(),
    };
    if let Some(encoding) = declared_legacy_encoding(bytes).or(fallback.map(CodePage::encoding)) {
        return decode_as(encoding, bytes);
    }
    if is_mostly_utf8(bytes) {
        return decode_as(UTF_8, bytes);
    }
    let text = CodePage::default().decode(bytes).0;
    let message = "the text is not UTF-8 and was read as code page 1252; if that is wrong, give the `code_page` option";
    let warning = Diagnostic::warning("encoding-guessed", message)
        .with_setting(crate::Setting::CodePage)
        .at(Location::in_text(&text, valid_len));
    DecodedText { text, warning: Some(warning) }
}

/// One stray byte must not turn all the UTF-8 round it into code page 1252.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut characters = 0;
    let mut strays = 0;
    for chunk in bytes.utf8_chunks() {
        characters += chunk.valid().chars().filter(|char| !char.is_ascii()).count();
        strays += chunk.invalid().len();
    }
    characters >= strays
}

fn decode_as<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> DecodedText<'a> {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    let warning = damaged.then(|| {
        let message = format!("bytes that are not {} were replaced by U+FFFD", encoding.name());
        let first = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        Diagnostic::warning("encoding-invalid", message).at(Location::in_text(&text, first))
    });
    DecodedText { text, warning }
}

/// The encoding an XML declaration names, unless it is one that the bytes have already ruled out.
fn declared_legacy_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration =
        bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let name_at = declaration.windows(8).position(|window| window == b"encoding")?;
    let label = declaration[name_at..].split(|byte| b"\"'".contains(byte)).nth(1)?;
    Encoding::for_label_no_replacement(label)
        .filter(|found| ![UTF_8, UTF_16LE, UTF_16BE].contains(found))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unicode_forms_give_the_same_text() {
        let clean = "<a>é😀</a>";
        for text in [clean.to_owned(), format!("\u{FEFF}{clean}")] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                let decoded = decode_text(bytes, None);
                assert_eq!((&*decoded.text, decoded.warning), (clean, None));
            }
        }
    }

    #[test]
    fn a_declaration_outranks_the_fallback() {
        let declared =
            decode_text(b"<?xml version='1.0' encoding='windows-1251'?>\xC4", CodePage::new(1253));
        assert!(declared.text.ends_with('Д') && declared.warning.is_none());
        assert_eq!(decode_text(b"\xC4", CodePage::new(1253)).text, "Δ");
    }

    #[test]
    fn damaged_utf8_stays_utf8() {
        let decoded = decode_text(b"\xC3\xA9\n\xFF", None);
        assert_eq!(decoded.text, "é\n\u{FFFD}");
        assert_eq!(decoded.warning.unwrap().location().line, Some(2));
        assert_eq!(decode_text(b"\xFF\xC3\xA9", None).text, "\u{FFFD}é");
    }
}
