//! UTF-16LE: in names always, and in text when a writer chose it without saying so.

use annokit_common::CodePage;

use crate::wire::{is_zero, until_nul};

const BYTE_ORDER_MARK: [u8; 2] = [0xFF, 0xFE];

fn units(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)).take_while(|&unit| unit != 0)
}

/// The text before the first NUL, and whether a lone surrogate became U+FFFD.
pub(crate) fn decode(bytes: &[u8]) -> (String, bool) {
    let mut damaged = false;
    let characters = char::decode_utf16(units(bytes)).map(|character| {
        damaged |= character.is_err();
        character.unwrap_or(char::REPLACEMENT_CHARACTER)
    });
    (characters.collect(), damaged)
}

pub(crate) fn encode_with_nul(text: &str) -> Vec<u8> {
    text.encode_utf16().chain([0]).flat_map(u16::to_le_bytes).collect()
}

/// The part of `stored` that is UTF-16 text, if that explains it better than `code_page` does. `length` is the
/// declared length, which such writers give in bytes or in characters.
pub(crate) fn recognise(stored: &[u8], length: usize, code_page: CodePage) -> Option<&[u8]> {
    if let Some(text) = stored.strip_prefix(&BYTE_ORDER_MARK) {
        return Some(text);
    }
    let (declared, beyond) = stored.split_at(length.min(stored.len()));
    let narrow = until_nul(declared);
    let goes_on_after_nul = !is_zero(&declared[narrow.len()..]);
    // UTF-16 seldom begins with this much ASCII, so whatever follows its NUL is junk.
    let is_ascii_line = narrow.len() >= 6 && narrow.iter().all(|byte| (b' '..=b'~').contains(byte));
    if is_ascii_line {
        return None;
    }

    // Imaging puts four spare bytes after the text, so a very short text needs more evidence than its size.
    let in_characters = stored.get(..length.saturating_mul(2)).filter(|&wide| {
        let after = &stored[wide.len()..];
        let evident = beyond.len() > 4 || goes_on_after_nul || units(wide).all(|unit| unit < 0x600);
        let says_more = !is_zero(&wide[narrow.len()..]) && units(wide).count() * 2 > length;
        let ends_the_block = after.len() <= 4 && is_zero(after);
        says_more && ends_the_block && evident
    });
    if let Some(wide) = in_characters.filter(|wide| is_text(wide)) {
        return Some(wide);
    }

    // Outside Latin-1 there may be no zero byte, but the alphabets have a control code as their high byte.
    let is_odd = |byte: u8| byte < 0x20 && !matches!(byte, b'\t'..=b'\r' | 0x1A);
    let alphabetic = units(declared).filter(|unit| is_odd((unit >> 8) as u8)).count() * 4;
    let has_wide_nul = declared.len() % 2 == 0 && declared.len() == narrow.len() + 2;
    let has_control_codes = narrow.iter().copied().any(is_odd);
    let looks_alphabetic = has_control_codes && (has_wide_nul || alphabetic > narrow.len());
    let fails_in_code_page = || has_wide_nul && code_page.decode(narrow).1;
    let evident = goes_on_after_nul || looks_alphabetic || fails_in_code_page();
    (evident && is_text(declared)).then_some(declared)
}

/// Whether the bytes are valid UTF-16 without control codes, followed by nothing but zeros.
fn is_text(bytes: &[u8]) -> bool {
    let printable = |character: char| !character.is_control() || character.is_ascii_whitespace();
    is_zero(&bytes[units(bytes).count() * 2..])
        && char::decode_utf16(units(bytes)).all(|character| character.is_ok_and(printable))
}
