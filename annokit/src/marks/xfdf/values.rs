//! The numbers, dates and names in XFDF attributes.

use annokit_common::{Error, Point, Result, Timestamp};
use annokit_model::{Dash, Visibility};
use serde::de::{DeserializeOwned, IntoDeserializer, value};

/// Numbers between commas, semicolons or spaces.
pub(super) fn numbers(text: &str) -> Result<Vec<f64>> {
    let words = text.split(|c: char| c == ',' || c == ';' || c.is_whitespace());
    words.filter(|word| !word.is_empty()).map(number).collect()
}

/// One number, which may have a decimal comma.
pub(super) fn number(text: &str) -> Result<f64> {
    let parsed = text.trim().replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite());
    parsed.ok_or_else(|| Error::malformed(format!("expected a number, found {text:?}")))
}

pub(super) fn points(text: &str) -> Result<Vec<Point<f64>>> {
    match numbers(text)?.as_chunks() {
        (pairs, []) => Ok(pairs.iter().map(|&[x, y]| Point::new(x, y)).collect()),
        _ => Err(Error::malformed("expected pairs of x and y, found an odd count of numbers")),
    }
}

/// Exactly `N` points.
pub(super) fn fixed_points<const N: usize>(text: &str) -> Result<[Point<f64>; N]> {
    points(text)?
        .try_into()
        .map_err(|_| Error::malformed(format!("expected {} numbers, found {text:?}", N * 2)))
}

/// A number to a ten-thousandth, which is under a hundredth of a pixel at any real resolution.
pub(super) fn spell(value: f64) -> String {
    let rounded = (value * 1e4).round() / 1e4 + 0.0;
    // A rotation may be any finite number, and scaling a vast one overflows.
    if rounded.is_finite() { rounded } else { value }.to_string()
}

/// A variant of one of the model's enums, by its name in JSON.
pub(super) fn named<T: DeserializeOwned>(name: &str) -> Result<T> {
    T::deserialize(name.into_deserializer())
        .map_err(|error: value::Error| Error::malformed(error.to_string()))
}

/// A PDF date, `D:YYYYMMDDHHmmSS+HH'mm'`, in which everything after the year is optional.
pub(super) fn date(text: &str) -> Result<Timestamp> {
    let bare = text.trim().trim_start_matches("D:");
    let (digits, zone) =
        bare.split_at(bare.find(|c: char| !c.is_ascii_digit()).unwrap_or(bare.len()));
    // What is left out is the first month, the first day and midnight.
    let pdf_date =
        "00000101000000".get(digits.len()..).filter(|_| digits.len() >= 4).and_then(|defaults| {
            let d = format!("{digits}{defaults}");
            let zone = if zone.starts_with('Z') { String::new() } else { zone.replace('\'', "") };
            format!("{}T{}{zone}", &d[..8], &d[8..]).parse().ok()
        });
    // Some programs write RFC 3339 instead, in which a hyphen follows the year.
    let parsed = bare.parse().ok().filter(|_| digits.len() == 4).or(pdf_date);
    parsed.ok_or_else(|| {
        Error::malformed(format!("expected a date such as D:20150715093000Z, found {text:?}"))
    })
}

pub(super) fn spell_date(time: Timestamp) -> String {
    let (year, month, day) = time.date();
    let (hour, minute, second, _) = time.time();
    let zone = match time.offset_seconds() / 60 {
        0 => "Z".into(),
        east => format!(
            "{}{:02}'{:02}'",
            if east < 0 { '-' } else { '+' },
            east.abs() / 60,
            east.abs() % 60
        ),
    };
    format!("D:{year:04}{month:02}{day:02}{hour:02}{minute:02}{second:02}{zone}")
}

/// Whether a line's `head` or `tail` is one of the open, closed or reversed arrows.
pub(super) fn is_arrow(ending: &str) -> bool {
    ending.to_ascii_lowercase().ends_with("arrow")
}

pub(super) fn has_flag(flags: &str, name: &str) -> bool {
    flags.split(',').any(|flag| flag.trim().eq_ignore_ascii_case(name))
}

pub(super) fn visibility(flags: &str) -> Visibility {
    let has = |name| has_flag(flags, name);
    match (has("hidden"), has("noview"), has("print")) {
        (true, ..) | (_, true, false) => Visibility::Hidden,
        (_, true, true) => Visibility::PrintOnly,
        (_, false, true) => Visibility::Always,
        (_, false, false) => Visibility::ViewOnly,
    }
}

pub(super) fn spell_visibility(visibility: Visibility) -> Option<&'static str> {
    match (visibility.on_screen(), visibility.in_print()) {
        (true, true) => Some("print"),
        (true, false) => None,
        (false, true) => Some("noview,print"),
        (false, false) => Some("hidden"),
    }
}

/// The model's pattern that is nearest to these lengths of ink and gap.
pub(super) fn dash(lengths: &[f64], width: f64) -> Dash {
    match lengths {
        [ink] | [ink, _] if *ink <= width * 1.5 => Dash::Dotted,
        [_, _, _, _] => Dash::DashDot,
        [_, _, _, _, _, ..] => Dash::DashDotDot,
        _ => Dash::Dashed,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_finite_number_reads_back() {
        for value in [0.25, -90.0, 1e305, f64::MAX, f64::MIN] {
            assert_eq!(number(&spell(value)), Ok(value));
        }
    }

    #[test]
    fn dates_as_viewers_write_them() {
        for (written, meant) in [
            ("D:20150715093000+02'00'", "2015-07-15T09:30:00+02:00"),
            ("D:20150715093000-05'30", "2015-07-15T09:30:00-05:30"),
            ("D:20150715093000Z00'00'", "2015-07-15T09:30:00Z"),
            ("D:201507", "2015-07-01T00:00:00Z"),
            ("2015-07-15T09:30:00Z", "2015-07-15T09:30:00Z"),
        ] {
            let time = date(written).unwrap();
            assert_eq!(time.to_string(), meant);
            assert_eq!(date(&spell_date(time)), Ok(time));
        }
        assert!(date("D:20151345").is_err());
    }
}
