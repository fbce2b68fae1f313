//! Times as logs write them: plain numbers, clock times or timestamps.

use std::ops::Range;

use jiff::Timestamp;
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

use super::day_rollover;
use super::table::decimals::Decimals;
use crate::import::remark::{Remark, Remedy};
use crate::import::samples::SampleTrack;
use crate::number::Number;
use crate::units::{DAY, Quantity, Start};
use crate::wording::shorten;

/// Since 2001, and for two centuries, a count of seconds since 1970 has ten digits. These are the
/// least counts in finer units, with their names and sizes.
const FINE_UNITS: [(f64, &str, &str); 3] =
    [(1e12, "milliseconds", "1e-3"), (1e15, "microseconds", "1e-6"), (1e18, "nanoseconds", "1e-9")];

/// How a time is written. Two forms cannot be compared.
#[derive(Clone, Debug, PartialEq, Eq)]
enum TimeNotation {
    Number,
    /// A clock time after a date, if any, that is not read: `01/02/2024` could be either of two days.
    Clock {
        date: String,
        has_seconds: bool,
    },
    LocalTimestamp,
    ZonedTimestamp,
}

/// One time as it was read; in seconds unless it is a number.
struct ParsedTime {
    form: TimeNotation,
    time: Number,
    offset: Offset,
}

/// The clock that all the logs of one import share.
#[derive(Clone, Debug)]
pub(crate) struct Clock {
    /// Multiplies times that are plain numbers.
    unit: Number,
    first: Option<FirstTime>,
}

#[derive(Clone, Debug)]
struct FirstTime {
    form: TimeNotation,
    offset: Offset,
    /// The cell and where it stands, for a message.
    citation: String,
}

impl Clock {
    pub(crate) fn new(unit: Number) -> Self {
        Self { unit, first: None }
    }

    /// `place` says where the cell stands.
    pub(crate) fn read(
        &mut self,
        cell: &str,
        decimals: Decimals,
        place: impl Fn() -> String,
    ) -> Result<Number, Remark> {
        let compact = (self.unit == Number::ONE).then(|| compact_timestamp(cell)).flatten();
        let ParsedTime { form, time, offset } = compact
            .map_or_else(|| parse(cell, decimals), Ok)
            .map_err(|cause| cause.led_by("the time"))?;
        let citation = || format!("`{}` on {}", shorten(cell), place());
        let first = self.first.get_or_insert_with(|| FirstTime {
            form: form.clone(),
            offset,
            citation: citation(),
        });
        if form != first.form {
            return Err(format!(
                "the time `{}` cannot be compared with {}; write all times alike, and dates like 2024-12-31",
                shorten(cell),
                first.citation
            ).into());
        }
        Ok(if form == TimeNotation::Number && self.unit != Number::ONE {
            time * &self.unit
        } else {
            time
        })
    }

    /// Settles what only all the times together show.
    pub(crate) fn finish<P>(&self, tracks: &mut [SampleTrack<P>], remarks: &mut Vec<Remark>) {
        let Some(FirstTime { form, .. }) = &self.first else { return };
        if *form != TimeNotation::Number && self.unit != Number::ONE {
            remarks.push("clock times are read in seconds, so the time unit was not used".into());
        }
        let first = tracks.iter().find_map(|track| track.samples.first());
        let first = first.filter(|_| *form == TimeNotation::Number && self.unit == Number::ONE);
        for (least, name, unit) in FINE_UNITS {
            if first.is_some_and(|first| (least..10.0 * least).contains(&first.time.to_f64())) {
                let text = format!("the times look like {name}, not seconds");
                remarks.push(Remark::with_remedies(text, [Remedy::TimeUnit(unit)]));
            }
        }
        // Spreadsheets count days since 1900, and these are the years from 1995 to 2064.
        let is_a_day = |time: &Number| (35_000.0..60_000.0).contains(&time.to_f64());
        let samples = || tracks.iter().flat_map(|track| &track.samples);
        if *form == TimeNotation::Number
            && self.unit == Number::ONE
            && samples().all(|sample| is_a_day(&sample.time))
            && samples().any(|sample| sample.time.decimal_places(4).is_none())
        {
            remarks.push(Remark::with_remedies(
                "the times may be a spreadsheet's days, not seconds",
                [Remedy::TimeUnit("86400")],
            ));
        }
        if let TimeNotation::Clock { date, has_seconds } = form {
            if !has_seconds {
                remarks.push("times like 12:30 were read as hours and minutes".into());
            }
            if date.is_empty() && day_rollover::carry_over(tracks) {
                remarks.push(
                    "the clock times were read as running over midnight; add dates if they do not"
                        .into(),
                );
            }
        }
    }

    /// A time that the user has typed, measured from `start`. A number is that already. A clock time without a date
    /// is its first occurrence within some times, or else the nearest.
    pub(crate) fn typed(
        &self,
        text: &str,
        start: &Number,
        within: &Range<Number>,
    ) -> Result<Number, String> {
        let stamp = compact_timestamp(text).filter(|_| self.counts_seconds());
        let parsed = match (stamp, Quantity::Duration.parse(text)) {
            (Some(stamp), _) => stamp,
            (None, Ok(typed)) => return Ok(typed.value),
            (None, Err(_)) => {
                parse(text, Decimals::POINT).map_err(|cause| format!("the time {cause}"))?
            }
        };
        let Some(first) = self.first.as_ref().filter(|_| self.counts_seconds()) else {
            let text = shorten(text);
            return Err(format!(
                "the log has no clock, so `{text}` means nothing; count from its first sample"
            ));
        };
        // Without an offset of its own, a time is on the log's clock.
        let is_zoned = parsed.form == TimeNotation::ZonedTimestamp;
        let time = parsed.time - if is_zoned { 0 } else { i64::from(first.offset.seconds()) };
        let is_dated = |form: &TimeNotation| !matches!(form, TimeNotation::Clock { .. });
        if is_dated(&parsed.form) && is_dated(&first.form) {
            return Ok(time - start);
        }
        let next = &within.start + (time - &within.start).modulo(&DAY.into());
        let before = &next - DAY;
        Ok(if &next - &within.end <= &within.start - &before { next } else { before } - start)
    }

    /// The clock of a schedule whose time 0 is a time that was read. Plain numbers give none.
    pub(crate) fn start_at(&self, time: &Number) -> Option<Start> {
        let FirstTime { form, offset, .. } =
            self.first.as_ref().filter(|_| self.counts_seconds())?;
        let is_dated = !matches!(form, TimeNotation::Clock { .. });
        let known_offset = (*form == TimeNotation::ZonedTimestamp).then_some(*offset);
        Start::new(&(time + i64::from(offset.seconds())), is_dated, known_offset)
    }

    /// Whether times and durations are known to be in seconds.
    pub(crate) fn counts_seconds(&self) -> bool {
        self.first.as_ref().is_some_and(|first| first.form != TimeNotation::Number)
    }

    /// Whether the log writes its times in another unit than the schedule has.
    pub(crate) fn is_scaled(&self) -> bool {
        !self.counts_seconds() && self.unit != Number::ONE
    }

    /// A time that was read, or one between two, as the log would write it, to about a thousandth.
    pub(crate) fn describe(&self, time: &Number) -> String {
        let Some(FirstTime { form, offset, .. }) =
            self.first.as_ref().filter(|_| self.counts_seconds())
        else {
            return (time / &self.unit).measured().replace('≈', "");
        };
        let milliseconds = (time * 1000).round().to_i64().unwrap_or(i64::MAX);
        let Ok(instant) = Timestamp::from_millisecond(milliseconds) else { return time.measured() };
        let local = offset.to_datetime(instant);
        match form {
            TimeNotation::Clock { date, .. } => {
                format!("{date} {}", local.time()).trim_start().to_owned()
            }
            TimeNotation::ZonedTimestamp if *offset == Offset::UTC => {
                format!("{} {} UTC", local.date(), local.time())
            }
            TimeNotation::ZonedTimestamp => {
                instant.display_with_offset(*offset).to_string().replace('T', " ")
            }
            TimeNotation::Number | TimeNotation::LocalTimestamp => {
                format!("{} {}", local.date(), local.time())
            }
        }
    }
}

fn parse(cell: &str, decimals: Decimals) -> Result<ParsedTime, Remark> {
    let reading = |(form, time)| ParsedTime { form, time, offset: Offset::UTC };
    if !cell.as_bytes().contains(&b':') {
        return match decimals.read(cell) {
            Ok(number) => Ok(reading((TimeNotation::Number, number))),
            Err(cause) => timestamp(with_colons(cell).as_deref().unwrap_or(cell)).ok_or(cause),
        };
    }
    let unknown = || {
        format!("`{}` is no time like 14:05:30.25 or 2024-12-31T14:05:30Z", shorten(cell)).into()
    };
    timestamp(cell).or_else(|| clock(cell).map(reading)).ok_or_else(unknown)
}

/// A clock time with the date from another column, if that begins with its year.
pub(super) fn dated(date: &str, time: &str) -> Option<String> {
    Some(format!("{date} {time}")).filter(|both| timestamp(both).is_some())
}

/// Whether a cell begins with the hours of a clock time, and so has no date.
pub(super) fn lacks_a_date(time: &str) -> bool {
    time.split_once(':').is_some_and(|(hours, _)| hours.parse::<u8>().is_ok())
}

/// A date and a time in fourteen digits, such as `20240601100059`. No count since 1970 has that length.
fn compact_timestamp(cell: &str) -> Option<ParsedTime> {
    let is_compact = cell.len() == 14
        && cell.bytes().all(|byte| byte.is_ascii_digit())
        && ("197".."21").contains(&cell);
    is_compact.then(|| timestamp(&format!("{}T{}", &cell[..8], &cell[8..]))).flatten()
}

/// A timestamp whose time has dashes, as in a file's name, with colons. ISO 8601 would read `10-05` as
/// an hour and an offset.
fn with_colons(cell: &str) -> Option<String> {
    let (date, time) = cell.rsplit_once([' ', 'T', '_'])?;
    (time.find('-')? <= 2).then(|| format!("{date} {}", time.replacen('-', ":", 2)))
}

fn timestamp(cell: &str) -> Option<ParsedTime> {
    let of_iso = |text: &str| Pieces::parse(text).ok().map(Pieces::into_owned);
    let pieces = of_iso(cell).or_else(|| of_iso(&in_iso_form(cell)?))?;
    let offset = pieces.to_numeric_offset();
    let local = pieces.date().to_datetime(pieces.time().unwrap_or_default());
    let instant = offset.unwrap_or(Offset::UTC).to_timestamp(local).ok()?;
    Some(ParsedTime {
        form: if offset.is_some() {
            TimeNotation::ZonedTimestamp
        } else {
            TimeNotation::LocalTimestamp
        },
        time: Number::ratio(instant.subsec_nanosecond().into(), 1_000_000_000)
            + instant.as_second(),
        offset: offset.unwrap_or(Offset::UTC),
    })
}

/// The ISO form of any date that starts with its year, such as `2031/5/6 9:00:00 -0500` or ROS's
/// `2031/05/06/09:00:00`.
fn in_iso_form(cell: &str) -> Option<String> {
    let mut parts = cell.splitn(4, ['-', '/', '.', ' ', 'T', '_']);
    let [year, month, day] = [parts.next()?, parts.next()?, parts.next()?];
    if year.len() != 4 {
        return None;
    }
    let date = format!("{year}-{month:0>2}-{day:0>2}");
    let Some(time) = parts.next() else { return Some(date) };
    let time = time
        .replace(' ', "")
        .replace("GMT", "UTC")
        .replace("UTC+", "+")
        .replace("UTC-", "-")
        .replace("UTC", "Z");
    let (hours, rest) = time.split_once(':')?;
    let hours: u8 = hours.parse().ok()?;
    let (hours, rest) = match rest.to_uppercase() {
        rest if rest.contains("AM") => (hours % 12, rest.replace("AM", "")),
        rest if rest.contains("PM") => (hours % 12 + 12, rest.replace("PM", "")),
        rest => (hours, rest),
    };
    Some(format!("{date}T{hours:02}:{rest}"))
}

fn clock(cell: &str) -> Option<(TimeNotation, Number)> {
    let (date, time) =
        cell.split_at(cell[..cell.find(':')?].rfind(' ').map_or(0, |space| space + 1));
    let time = time.to_lowercase().replace(',', ".");
    let digits = time.strip_suffix("am").or(time.strip_suffix("pm")).unwrap_or(&time).trim();
    let is_plain = |part: &&str| part.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let parts: Vec<Number> = digits
        .split(':')
        .map(|part| Some(part).filter(is_plain)?.parse().ok())
        .collect::<Option<_>>()?;
    let zero = &Number::ZERO;
    let ([hours, minutes, seconds], has_seconds) = match &parts[..] {
        [hours, minutes, seconds] => ([hours, minutes, seconds], true),
        // Only seconds have decimals, so this is how a spreadsheet shows minutes and seconds.
        [minutes, seconds] if digits.contains('.') => ([zero, minutes, seconds], true),
        [hours, minutes] => ([hours, minutes, zero], false),
        _ => return None,
    };
    let hours = match (digits.len() < time.len(), time.ends_with("pm")) {
        (true, afternoon) => hours.modulo(&12.into()) + if afternoon { 12 } else { 0 },
        (false, _) => hours.clone(),
    };
    let in_range = *seconds < 61.into() && (*minutes < 60.into() || hours.is_zero());
    in_range.then(|| {
        (
            TimeNotation::Clock { date: date.trim().to_owned(), has_seconds },
            (hours * 60 + minutes) * 60 + seconds,
        )
    })
}
