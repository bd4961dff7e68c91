use std::fmt;
use std::str::FromStr;

use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

use crate::{Error, Result};

/// An instant, with the offset from UTC in which it was recorded. As text it is RFC 3339.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Timestamp {
    instant: jiff::Timestamp,
    offset: Offset,
}

impl Timestamp {
    /// Midnight UTC on 1 January 1970.
    pub const UNIX_EPOCH: Self = Self { instant: jiff::Timestamp::UNIX_EPOCH, offset: Offset::UTC };

    /// The present, in UTC.
    pub fn now() -> Self {
        Self { instant: jiff::Timestamp::now(), offset: Offset::UTC }
    }

    /// Seconds since 1970, in UTC. `None` if the year has more than four digits.
    pub fn from_unix_seconds(seconds: i64) -> Option<Self> {
        Some(Self { instant: jiff::Timestamp::from_second(seconds).ok()?, offset: Offset::UTC })
    }

    /// The same instant as recorded this many seconds east of UTC. `None` beyond a day or so.
    pub fn with_offset_seconds(self, seconds: i32) -> Option<Self> {
        Some(Self { offset: Offset::from_seconds(seconds).ok()?, ..self })
    }

    /// Whole seconds since 1970.
    pub fn unix_seconds(self) -> i64 {
        self.instant.as_second()
    }

    /// Seconds east of UTC.
    pub fn offset_seconds(self) -> i32 {
        self.offset.seconds()
    }

    /// The year, month and day on the recorded clock.
    pub fn date(self) -> (i16, u8, u8) {
        let clock = self.offset.to_datetime(self.instant);
        (clock.year(), clock.month() as u8, clock.day() as u8)
    }

    /// The hour, minute, second and nanosecond on the recorded clock.
    pub fn time(self) -> (u8, u8, u8, u32) {
        let clock = self.offset.to_datetime(self.instant);
        (
            clock.hour() as u8,
            clock.minute() as u8,
            clock.second() as u8,
            clock.subsec_nanosecond() as u32,
        )
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.offset.is_zero() {
            write!(f, "{}", self.instant)
        } else {
            write!(f, "{}", self.instant.display_with_offset(self.offset))
        }
    }
}

/// Takes ISO 8601. The offset may lack its colon; with no offset, the time is UTC.
impl FromStr for Timestamp {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parse = || {
            let pieces = Pieces::parse(text.trim()).ok()?;
            let offset = pieces.to_numeric_offset().unwrap_or(Offset::UTC);
            let clock = pieces.date().to_datetime(pieces.time().unwrap_or_default());
            Some(Self { instant: offset.to_timestamp(clock).ok()?, offset })
        };
        parse().ok_or_else(|| {
            Error::malformed(format!(
                "expected a date such as 2015-07-15T09:30:00+02:00, found {text:?}"
            ))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_its_offset() {
        let time: Timestamp = "2009-03-01T23:30:00.25-0800".parse().unwrap();
        assert_eq!(time.to_string(), "2009-03-01T23:30:00.25-08:00");
        assert_eq!((time.date(), time.time()), ((2009, 3, 1), (23, 30, 0, 250_000_000)));
        assert_eq!(
            Timestamp::from_unix_seconds(time.unix_seconds()).unwrap().to_string(),
            "2009-03-02T07:30:00Z"
        );
        assert!("01/02/2009".parse::<Timestamp>().is_err());
    }
}
