//! The clock at time 0.

use std::fmt;
use std::str::FromStr;

use jiff::Timestamp;
use jiff::civil::{DateTime, Time};
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

use super::DAY;
use crate::number::Number;
use crate::wording::shorten;

/// A time of day, perhaps with a date, and perhaps with an offset from UTC. It prints as it is typed.
/// The default is midnight.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Start {
    /// The seconds on the local clock since 1970, or without a date since midnight.
    local: Number,
    is_dated: bool,
    offset: Option<Offset>,
}

impl Start {
    /// The time is rounded to a millisecond.
    pub(crate) fn new(local: &Number, is_dated: bool, offset: Option<Offset>) -> Option<Self> {
        let local = local.nearest_multiple(&Number::ratio(1, 1000));
        let start = Self {
            local: if is_dated { local } else { local.modulo(&DAY.into()) },
            is_dated,
            offset,
        };
        start.civil(&Number::ZERO).map(|_| start)
    }

    /// This start with another's date, if it has none. The offset is not taken over: a typed time is on its typist's clock.
    pub(crate) fn dated_by(self, other: &Self) -> Self {
        if self.is_dated || !other.is_dated {
            return self;
        }
        Self {
            local: self.local + other.local.floor_div(&DAY.into()) * DAY,
            is_dated: true,
            ..self
        }
    }

    /// The start of the minute that this one lies in.
    pub(crate) fn on_the_minute(&self) -> Self {
        Self { local: self.local.floor_div(&60.into()) * 60, ..self.clone() }
    }

    pub(crate) fn has_a_date(&self) -> bool {
        self.is_dated
    }

    pub(crate) fn has_an_offset(&self) -> bool {
        self.offset.is_some()
    }

    /// `UTC`, or `UTC+01:00`, if the offset is known.
    pub(crate) fn zone(&self) -> Option<String> {
        let minutes = self.offset?.seconds() / 60;
        let sign = if minutes < 0 { '−' } else { '+' };
        let offset = format!("{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60);
        Some(format!("UTC{}", if minutes == 0 { "" } else { &offset }))
    }

    /// The seconds since the last midnight.
    pub(crate) fn time_of_day(&self) -> Number {
        self.local.modulo(&DAY.into())
    }

    /// The first time from 0 on at which the clock shows another's time, or the only one if both have dates.
    pub(crate) fn time_at(&self, other: &Self) -> Number {
        let shift =
            self.offset.zip(other.offset).map_or(0, |(own, its)| own.seconds() - its.seconds());
        let time = &other.local + i64::from(shift) - &self.local;
        if self.is_dated && other.is_dated { time } else { time.modulo(&DAY.into()) }
    }

    /// The same, but the first after some time.
    pub(crate) fn time_after(&self, time: &Number, other: &Self) -> Number {
        let at = self.time_at(other);
        if self.is_dated && other.is_dated {
            at
        } else {
            time + DAY - (time - at).modulo(&DAY.into())
        }
    }

    /// `None` beyond the years that a calendar has.
    fn civil(&self, time: &Number) -> Option<DateTime> {
        let milliseconds = ((&self.local + time) * 1000).round().to_i64()?;
        Some(Offset::UTC.to_datetime(Timestamp::from_millisecond(milliseconds).ok()?))
    }

    /// `22:41`, or `22:41:10` if it has seconds or they are wanted. It is rounded to a second.
    pub(crate) fn clock(&self, time: &Number, with_seconds: bool) -> Option<String> {
        let civil = self.civil(&((&self.local + time).round() - &self.local))?;
        let minutes = format!("{:02}:{:02}", civil.hour(), civil.minute());
        Some(if with_seconds || civil.second() != 0 {
            format!("{minutes}:{:02}", civil.second())
        } else {
            minutes
        })
    }

    pub(crate) fn date(&self, time: &Number) -> Option<String> {
        Some(self.civil(time).filter(|_| self.is_dated)?.date().to_string())
    }

    /// A time in ISO 8601, as fully as the start is known, to a millisecond.
    pub(crate) fn stamp(&self, time: &Number) -> Option<String> {
        let civil = self.civil(time)?;
        Some(match self.offset {
            _ if !self.is_dated => civil.time().to_string(),
            None => civil.to_string(),
            Some(Offset::UTC) => format!("{civil}Z"),
            Some(offset) => {
                offset.to_timestamp(civil).ok()?.display_with_offset(offset).to_string()
            }
        })
    }

    /// A time in UTC. A clock without an offset is taken to be on UTC, and one without a date to start in 1970.
    pub(crate) fn in_utc(&self, time: &Number) -> Option<String> {
        let offset = self.offset.unwrap_or(Offset::UTC);
        Some(offset.to_timestamp(self.civil(time)?).ok()?.to_string())
    }
}

impl FromStr for Start {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let dated = Pieces::parse(text).ok().map(|pieces| {
            (
                pieces.date().to_datetime(pieces.time().unwrap_or_default()),
                true,
                pieces.to_numeric_offset(),
            )
        });
        let undated = || {
            let (hours, rest) = text.split_once(':')?;
            let time: Time = format!("{hours:0>2}:{rest}")
                .parse()
                .ok()
                .filter(|_| !rest.contains(['+', '-']))?;
            Some((time.on(1970, 1, 1), false, None))
        };
        let start = dated.or_else(undated).and_then(|(civil, is_dated, offset)| {
            let milliseconds = Offset::UTC.to_timestamp(civil).ok()?.as_millisecond();
            Self::new(&Number::ratio(milliseconds, 1000), is_dated, offset)
        });
        start.ok_or_else(|| {
            format!("`{}` is no clock time like 22:00 or 2030-01-01T22:00:00Z", shorten(text))
        })
    }
}

impl fmt::Display for Start {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.stamp(&Number::ZERO).unwrap_or_default())
    }
}
