//! The time column: plain numbers, clock times or timestamps.

use jiff::civil::DateTime;
use jiff::{Timestamp, tz::TimeZone};

use super::decimals::Decimals;
use super::header::Role;
use super::table::Row;
use crate::file::FileError;
use crate::number::Number;
use crate::wording::shorten;

const DAY: i64 = 86_400;

/// How a time is written. Two forms in one log cannot be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form<'a> {
    Number,
    /// After a date, if any, that is not read: `01/02/2024` could be either of two days.
    Clock {
        date: &'a str,
        has_seconds: bool,
    },
    LocalTimestamp,
    ZonedTimestamp,
}

/// Each row's time; in seconds if read from a clock.
pub(super) fn read(
    rows: &[Row],
    decimals: Decimals,
    unit: &Number,
    remarks: &mut Vec<String>,
) -> Result<Vec<Number>, FileError> {
    let mut first = None;
    let mut times = Vec::with_capacity(rows.len());
    for row in rows {
        let cell = row.cell(Role::Time);
        let error = |cause| FileError::on_line(row.line, format!("the time {cause}"));
        let (form, time) = parse(cell, decimals).map_err(error)?;
        let (first_form, first_row) = *first.get_or_insert((form, row));
        if form != first_form {
            return Err(error(format!(
                "`{}` cannot be compared with `{}` on line {}; write all times alike, and dates like 2024-12-31",
                shorten(cell),
                shorten(first_row.cell(Role::Time)),
                first_row.line
            )));
        }
        times.push(if form == Form::Number { time * unit } else { time });
    }
    let form = first.map_or(Form::Number, |(form, _)| form);
    if form != Form::Number && *unit != Number::ONE {
        remarks.push("clock times are read in seconds, so the time unit was not used".into());
    }
    if let Form::Clock { date, has_seconds } = form {
        if !has_seconds {
            remarks.push("times like 12:30 were read as hours and minutes".into());
        }
        if date.is_empty() && carry_over_midnight(&mut times) {
            remarks.push(
                "the clock times were read as running over midnight; add dates if they do not"
                    .into(),
            );
        }
    }
    Ok(times)
}

fn parse(cell: &str, decimals: Decimals) -> Result<(Form<'_>, Number), String> {
    if !cell.contains(':') {
        return match decimals.read(cell) {
            Ok(number) => Ok((Form::Number, number)),
            Err(cause) => timestamp(cell).filter(|_| cell.contains('-')).ok_or(cause),
        };
    }
    let unknown =
        || format!("`{}` is no time like 14:05:30.25 or 2024-12-31T14:05:30Z", shorten(cell));
    timestamp(cell).or_else(|| clock(cell)).ok_or_else(unknown)
}

fn timestamp(cell: &str) -> Option<(Form<'static>, Number)> {
    let cell = cell.replace(" UTC", "Z").replace(" +", "+");
    let (form, instant) = match cell.parse::<Timestamp>() {
        Ok(instant) => (Form::ZonedTimestamp, instant),
        Err(_) => {
            (Form::LocalTimestamp, TimeZone::UTC.to_timestamp(cell.parse::<DateTime>().ok()?).ok()?)
        }
    };
    Some((
        form,
        Number::ratio(instant.subsec_nanosecond().into(), 1_000_000_000) + instant.as_second(),
    ))
}

fn clock(cell: &str) -> Option<(Form<'_>, Number)> {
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
        (Form::Clock { date: date.trim(), has_seconds }, (hours * 60 + minutes) * 60 + seconds)
    })
}

/// Where half a day or more has no sample, the times before that pause belong to the next day.
fn carry_over_midnight(times: &mut [Number]) -> bool {
    let mut sorted = times.to_vec();
    sorted.sort_unstable();
    let within_a_day = sorted.last().is_some_and(|last| *last < DAY.into());
    let pause =
        sorted.windows(2).find(|pair| within_a_day && &pair[1] - &pair[0] > (DAY / 2).into());
    let Some(pause) = pause else { return false };
    for time in times.iter_mut().filter(|time| **time <= pause[0]) {
        *time += DAY;
    }
    true
}
