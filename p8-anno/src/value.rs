//! The grammar of single values and lists, both ways.

use std::borrow::Cow;
use std::fmt::Write as _;

use annokit_common::Timestamp;
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag_no_case;
use nom::character::complete::{self as character, char, digit0, digit1, one_of};
use nom::combinator::{all_consuming, opt, recognize, value};
use nom::multi::many0_count;

use crate::{ArrowheadSize, BackMode, Cell, ColorRef, Inches, LineStyle, Pixels, ViewOption};

/// Something that an attribute, or one item of a list, can hold.
pub(crate) trait Value: Sized + PartialEq {
    /// What an error message says was expected.
    const EXPECTED: &'static str;

    /// Takes text without white space round it.
    fn parse(text: &str) -> Option<Self>;

    /// The viewer's spelling.
    fn spell(&self) -> String;

    fn parse_list_item(text: &str) -> Option<Self> {
        Self::parse(text)
    }
}

fn whole<'a, T>(text: &'a str, parser: impl Parser<&'a str, Output = T, Error = ()>) -> Option<T> {
    all_consuming(parser).parse(text).ok().map(|(_, parsed)| parsed)
}

/// `2,251` is a fraction to some writers and thousands to others.
fn may_be_thousands(text: &str) -> bool {
    text.split_once(',').is_some_and(|(_, after)| after.len() == 3)
}

impl Value for f64 {
    const EXPECTED: &'static str = "a number";

    fn parse(text: &str) -> Option<Self> {
        let with_comma = || {
            let exponent = (one_of("eE"), character::i32);
            let number = recognize((opt(one_of("+-")), digit0, char(','), digit1, opt(exponent)));
            whole(text, number)?.replace(',', ".").parse().ok()
        };
        text.parse().ok().or_else(with_comma).filter(|number: &Self| number.is_finite())
    }

    fn spell(&self) -> String {
        self.to_string()
    }
}

impl Value for Inches {
    const EXPECTED: &'static str = "a number of inches";

    fn parse(text: &str) -> Option<Self> {
        f64::parse(text).map(Self)
    }

    fn spell(&self) -> String {
        self.0.spell()
    }
}

impl Value for Pixels {
    const EXPECTED: &'static str = "a number of pixels";

    fn parse(text: &str) -> Option<Self> {
        let plain = whole(text, character::i32).map(f64::from);
        plain.or_else(|| f64::parse(text).filter(|_| !may_be_thousands(text))).map(Self)
    }

    fn spell(&self) -> String {
        self.0.spell()
    }

    /// In a list, `10,20` is more likely a pair than a fraction of a pixel. Neither is guessed.
    fn parse_list_item(text: &str) -> Option<Self> {
        whole(text, character::i32)
            .map(|whole| Self(whole.into()))
            .or_else(|| Self::parse(text).filter(|_| !text.contains(',')))
    }
}

impl Value for i64 {
    const EXPECTED: &'static str = "a whole number";

    fn parse(text: &str) -> Option<Self> {
        whole(text, character::i64).or_else(|| {
            let zero_fraction = (one_of(".,"), many0_count(char('0')));
            let (number, (_, zeros)) = whole(text, (character::i64, zero_fraction))?;
            // Three zeros may be thousands.
            (zeros != 3).then_some(number)
        })
    }

    fn spell(&self) -> String {
        self.to_string()
    }
}

impl Value for i32 {
    const EXPECTED: &'static str = "a whole number";

    fn parse(text: &str) -> Option<Self> {
        i64::parse(text)?.try_into().ok()
    }

    fn spell(&self) -> String {
        self.to_string()
    }
}

impl Value for u8 {
    const EXPECTED: &'static str = "a whole number from 0 to 255";

    fn parse(text: &str) -> Option<Self> {
        whole(text, character::u8)
    }

    fn spell(&self) -> String {
        self.to_string()
    }
}

macro_rules! value_by_way_of {
    ($($type:ty: $inner:ty, $wrap:expr, $unwrap:expr;)*) => {$(
        impl Value for $type {
            const EXPECTED: &'static str = <$inner>::EXPECTED;

            fn parse(text: &str) -> Option<Self> {
                <$inner>::parse(text).map($wrap)
            }

            fn spell(&self) -> String {
                $unwrap(*self).spell()
            }
        }
    )*};
}

value_by_way_of! {
    Cell: u8, Cell, |Cell(number)| number;
    ColorRef: i64, ColorRef, |ColorRef(number)| number;
    ArrowheadSize: i32, Self::from, i32::from;
    BackMode: i32, Self::from, i32::from;
    LineStyle: i32, Self::from, i32::from;
    ViewOption: i32, Self::from, i32::from;
}

impl Value for bool {
    const EXPECTED: &'static str = "true or false";

    fn parse(text: &str) -> Option<Self> {
        match text {
            "true" => Some(true),
            "false" => Some(false),
            // Visual Basic's True is -1.
            _ => whole(
                text,
                alt((
                    value(true, alt((tag_no_case("true"), tag_no_case("1"), tag_no_case("-1")))),
                    value(false, alt((tag_no_case("false"), tag_no_case("0")))),
                )),
            ),
        }
    }

    fn spell(&self) -> String {
        self.to_string()
    }
}

impl Value for Timestamp {
    const EXPECTED: &'static str = "a date such as 2011-08-16T17:29:43.0000000-07:00";

    fn parse(text: &str) -> Option<Self> {
        text.parse().ok()
    }

    fn spell(&self) -> String {
        let (year, month, day) = self.date();
        let (hour, minute, second, nanos) = self.time();
        let offset = self.offset_seconds();
        // The viewer writes no sign on the year, seven decimals, and an offset in minutes.
        let fits_viewers_form = year >= 0 && nanos % 100 == 0 && offset % 60 == 0;
        if !fits_viewers_form {
            return self.to_string();
        }
        let sign = if offset < 0 { '-' } else { '+' };
        let minutes = offset.abs() / 60;
        format!(
            "{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{:07}{sign}{:02}:{:02}",
            nanos / 100,
            minutes / 60,
            minutes % 60
        )
    }
}

/// The items between white space, or the first that is not a `T`.
pub(crate) fn parse_list<T: Value>(text: &str) -> Result<Vec<T>, &str> {
    let mut items = Vec::with_capacity(text.len() / 3);
    for item in text.split_ascii_whitespace() {
        items.push(T::parse_list_item(item).ok_or(item)?);
    }
    Ok(items)
}

pub(crate) fn spell_list<'a, T: Value + 'a>(items: impl IntoIterator<Item = &'a T>) -> String {
    items.into_iter().map(T::spell).collect::<Vec<_>>().join(" ")
}

const BYTE_ORDER_MARK: u16 = 0xFEFF;

/// Reads UTF-16 from hex digits that may be wrapped. It is big-endian unless a byte-order mark says otherwise.
pub(crate) fn parse_hex_text(hex: &str) -> Result<String, String> {
    let digits: Cow<'_, [u8]> =
        if hex.bytes().fold(true, |all, byte| all & byte.is_ascii_hexdigit()) {
            hex.as_bytes().into()
        } else if let Some(stray) =
            hex.chars().find(|it| !it.is_ascii_hexdigit() && !it.is_whitespace())
        {
            return Err(format!("expected hex digits, found {stray:?}"));
        } else {
            hex.bytes().filter(u8::is_ascii_hexdigit).collect()
        };
    let (groups, []) = digits.as_chunks::<4>() else {
        return Err(format!("expected four hex digits a character, found {} in all", digits.len()));
    };
    // Letters of either case have bit 6 set, and count from 1 in their low four bits.
    let nibble = |digit: u8| u16::from((digit & 0xF) + 9 * (digit >> 6));
    let mut units = groups
        .iter()
        .map(|group| group.iter().fold(0, |unit, &digit| unit << 4 | nibble(digit)))
        .peekable();
    let swapped =
        units.next_if(|&unit| is_byte_order_mark(unit)).is_some_and(|mark| mark != BYTE_ORDER_MARK);
    let mut text = String::with_capacity(groups.len());
    for decoded in
        char::decode_utf16(units.map(|unit| if swapped { unit.swap_bytes() } else { unit }))
    {
        text.push(decoded.map_err(|error| {
            format!(
                "expected UTF-16, found half a surrogate pair, {:04X}",
                error.unpaired_surrogate()
            )
        })?);
    }
    Ok(text)
}

fn is_byte_order_mark(unit: u16) -> bool {
    unit == BYTE_ORDER_MARK || unit == BYTE_ORDER_MARK.swap_bytes()
}

pub(crate) fn spell_hex_text(text: &str) -> String {
    // A first character that would be taken for a byte-order mark goes behind a real one.
    let guard = text
        .encode_utf16()
        .next()
        .filter(|&unit| is_byte_order_mark(unit))
        .map(|_| BYTE_ORDER_MARK);
    guard.into_iter().chain(text.encode_utf16()).fold(String::new(), |mut hex, unit| {
        let _ = write!(hex, "{unit:04X}");
        hex
    })
}
