//! Numbers and booleans, which stay as text until they are asked for. One tokeniser serves all encodings.

use crate::comment::Comments;
use crate::field_type::Base;
use crate::findings::quoted;
use crate::{Error, FieldType, Result};

fn is_separator(byte: u8) -> bool {
    byte <= b' ' || matches!(byte, b',' | b'[' | b']')
}

/// The words of `text`, without commas, brackets and Classic comments.
pub(crate) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    let mut comments = Comments::default();
    std::iter::from_fn(move || {
        loop {
            text = &text[text.bytes().position(|byte| !is_separator(byte))?..];
            if !text.starts_with('#') {
                let len = text.bytes().position(|byte| is_separator(byte) || byte == b'#');
                let (token, rest) = text.split_at(len.unwrap_or(text.len()));
                text = rest;
                return Some(token);
            }
            text = &text[comments.take(text).1..];
        }
    })
}

pub(crate) fn boolean(token: &str) -> Option<bool> {
    let value = token.eq_ignore_ascii_case("true");
    (value || token.eq_ignore_ascii_case("false")).then_some(value)
}

/// A finite number, decimal or hexadecimal.
pub(crate) fn number(token: &str) -> Option<f64> {
    if let Ok(value) = token.parse::<f64>() {
        return value.is_finite().then_some(value);
    }
    let unsigned = token.strip_prefix(['-', '+']).unwrap_or(token);
    let digits = unsigned.strip_prefix("0x").or_else(|| unsigned.strip_prefix("0X"))?;
    let value =
        f64::from(u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?);
    Some(if token.starts_with('-') { -value } else { value })
}

/// The 32 bits may be signed or, as in a pixel, not.
pub(crate) fn integer(token: &str) -> Option<i64> {
    let range = f64::from(i32::MIN)..=f64::from(u32::MAX);
    number(token).filter(|value| value.fract() == 0.0 && range.contains(value)).map(|n| n as i64)
}

/// Exactly `N` numbers.
pub(crate) fn array<const N: usize>(text: &str) -> Option<[f64; N]> {
    let mut words = tokens(text);
    let mut values = [0.0; N];
    for value in &mut values {
        *value = number(words.next()?)?;
    }
    words.next().is_none().then_some(values)
}

#[cold]
pub(crate) fn unexpected(token: &str, base: Base) -> Error {
    let expected = match base {
        Base::Bool => "true or false",
        Base::Integer => "a 32-bit integer",
        Base::Number => "a finite number",
        Base::String => "a string",
        Base::Node => "a node",
    };
    Error::malformed(format!("expected {expected}, found {}", quoted(token)))
}

/// Fails unless `text` is a whole value of `field_type`.
pub(crate) fn check(text: &str, field_type: FieldType) -> Result<()> {
    let base = field_type.base();
    let mut count = 0;
    for token in tokens(text) {
        let fits = match base {
            Base::Bool => boolean(token).is_some(),
            Base::Integer => integer(token).is_some(),
            Base::Number => number(token).is_some(),
            Base::String | Base::Node => false,
        };
        if !fits {
            return Err(unexpected(token, base));
        }
        count += 1;
    }
    let expected = match field_type.width() {
        Some(width) if field_type.is_multiple() && count % width != 0 => {
            format!("a multiple of {width}")
        }
        Some(width) if !field_type.is_multiple() && count != width => width.to_string(),
        _ => return Ok(()),
    };
    Err(Error::malformed(format!("an {field_type} has {expected} values, not {count}")))
}

/// The type that a field of unknown type appears to have, if `text` holds only numbers or only booleans.
pub(crate) fn guess_type(text: &str, listed: bool) -> Option<FieldType> {
    let count = tokens(text).take(5).count();
    if count == 0 {
        None
    } else if tokens(text).all(|token| boolean(token).is_some()) {
        Some(FieldType::BOOL.with_multiple(listed || count > 1))
    } else {
        let numeric = tokens(text).all(|token| number(token).is_some());
        numeric.then(|| FieldType::of_numbers(count, listed))
    }
}

/// The shortest text that reads back as `value`.
pub(crate) fn format(value: f64) -> String {
    let plain = value == 0.0 || (1e-5..1e15).contains(&value.abs());
    if plain { value.to_string() } else { format!("{value:e}") }
}
