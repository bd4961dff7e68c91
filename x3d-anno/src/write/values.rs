//! Numbers, booleans and strings as each encoding spells them. A number keeps its digits wherever it can.

use super::new_line;
use crate::field_type::Base;
use crate::findings::quoted;
use crate::{Encoding, Field, Result, scalars};

/// A line of numbers is broken after the first whole value past this many bytes.
const LINE_LEN: usize = 96;

pub(super) fn push_scalars(
    out: &mut String,
    field: Field<'_>,
    encoding: Encoding,
    depth: usize,
) -> Result<()> {
    let field_type = field.field_type();
    let width = if field_type.is_multiple() { field_type.width().unwrap_or(1) } else { 1 };
    let mut line_start = out.len();
    for (index, token) in scalars::tokens(field.scalars()).enumerate() {
        if index > 0 {
            let starts_value = index % width == 0;
            if encoding == Encoding::Json || (starts_value && width > 1) {
                out.push(',');
            }
            if starts_value && out.len() - line_start > LINE_LEN {
                new_line(out, depth + 1);
                line_start = out.len();
            } else {
                out.push(' ');
            }
        }
        if is_json_number(token) {
            out.push_str(token);
        } else if let Some(value) = scalars::boolean(token) {
            let is_markup = matches!(encoding, Encoding::Xml | Encoding::Json);
            let words = if is_markup { ["false", "true"] } else { ["FALSE", "TRUE"] };
            out.push_str(words[usize::from(value)]);
        } else if let Some(value) = scalars::number(token) {
            match encoding {
                Encoding::Json => out.push_str(&scalars::format(value)),
                _ => out.push_str(token),
            }
        } else if encoding == Encoding::Xml {
            // An attribute can carry a faulty value along; the other encodings would not parse.
            super::xml::push_escaped(out, token)?;
        } else {
            let expected =
                if field_type.base() == Base::String { Base::Number } else { field_type.base() };
            let error = scalars::unexpected(token, expected);
            return Err(error.context(format_args!("field {}", quoted(field.name()))));
        }
    }
    Ok(())
}

/// Whether `token` is a number in the narrowest of the three grammars, and surely finite.
fn is_json_number(token: &str) -> bool {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = token.strip_prefix('-').unwrap_or(token);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    let exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    digits(whole)
        && (whole == "0" || !whole.starts_with('0'))
        && digits(fraction)
        && digits(exponent)
        && whole.len() < 100
        && exponent.len() <= 2
}

/// Strings in quotes with spaces between, for Classic and for an MFString in XML.
pub(super) fn push_quoted<'t>(out: &mut String, strings: impl IntoIterator<Item = &'t str>) {
    for (index, text) in strings.into_iter().enumerate() {
        out.push_str(if index > 0 { " \"" } else { "\"" });
        for c in text.chars() {
            if matches!(c, '"' | '\\') {
                out.push('\\');
            }
            out.push(c);
        }
        out.push('"');
    }
}
