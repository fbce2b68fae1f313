//! How one schedule shows its times, lengths and speeds.
//!
//! With units it speaks as people do. Without, short fractions stay, and so does a decimal that was typed. Either
//! way a rounded value gets as many digits as keep it on its own side of every target.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::{DAY, Quantity, Start, Typed, Units, metric};
use crate::number::Number;

/// The significant digits of a rounded value without units.
const DIGITS: i32 = 6;
/// A value that is nearer to a target than this many further digits show is rounded away from it.
const MOST_FURTHER_DIGITS: i32 = 12;
/// A log has millions of decimals. Only so many are remembered.
const MOST_DECIMALS: usize = 1000;

/// The values that were typed as decimals. It is only spelling, so a schedule's copies share it and are equal whatever it holds.
#[derive(Clone, Debug, Default)]
pub(crate) struct TypedDecimals(Arc<Mutex<BTreeSet<Number>>>);

impl TypedDecimals {
    pub(crate) fn note(&self, typed: &Typed) {
        let mut values = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !typed.is_decimal {
            values.remove(&typed.value);
        } else if values.len() < MOST_DECIMALS && !typed.value.is_integer() {
            values.insert(typed.value.clone());
        }
    }

    /// A value as a decimal, if it was typed as one.
    pub(crate) fn spelling(&self, value: &Number) -> Option<String> {
        let was_typed = self.0.lock().unwrap_or_else(PoisonError::into_inner).contains(value);
        value.terminating_decimal(MOST_FURTHER_DIGITS).filter(|_| was_typed)
    }
}

impl PartialEq for TypedDecimals {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for TypedDecimals {}

/// The default is that of a schedule without units and targets.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notation {
    units: Option<Units>,
    /// Whether the numbers are known to be metres and seconds, even if they are not shown so.
    takes_units: bool,
    decimals: TypedDecimals,
    /// The values that rounding must not cross, each with what it is.
    limits: Vec<(Quantity, Number)>,
    /// Whether even a short fraction is shown as a decimal, since its neighbours in a column are.
    is_decimal: bool,
}

impl Notation {
    pub(crate) fn new(units: Option<Units>, is_on_earth: bool, decimals: TypedDecimals) -> Self {
        let limits = vec![(Quantity::Ratio, Number::ONE)];
        Self {
            takes_units: units.is_some() || is_on_earth,
            units,
            decimals,
            limits,
            is_decimal: false,
        }
    }

    /// The notation for values that are typed before there is a schedule, and may give it units.
    pub(crate) fn taking_units() -> Self {
        Self { takes_units: true, ..Self::default() }
    }

    /// The same, with values that no rounded one may be taken for, or be put on the wrong side of.
    pub(crate) fn against<'a>(
        mut self,
        quantity: Quantity,
        limits: impl IntoIterator<Item = &'a Number>,
    ) -> Self {
        self.limits.extend(limits.into_iter().map(|limit| (quantity, limit.clone())));
        self
    }

    /// The notation for a column of these values: all fractions, or all decimals.
    pub(crate) fn for_column<'a>(&self, values: impl IntoIterator<Item = &'a Number>) -> Self {
        let is_decimal = |value| {
            Number::short_fraction(value).is_none() || self.decimals.spelling(value).is_some()
        };
        Self { is_decimal: values.into_iter().any(is_decimal), ..self.clone() }
    }

    pub(crate) fn has_units(&self) -> bool {
        self.units.is_some()
    }

    pub(crate) fn start(&self) -> Option<&Start> {
        self.units.as_ref()?.start.as_ref()
    }

    /// The value of what was typed for this schedule, whose spelling is then remembered.
    pub(crate) fn accept(&self, typed: &Typed) -> Result<Number, String> {
        if typed.has_a_unit() && !self.takes_units {
            return Err(format!(
                "`{}` has a unit, but the schedule has none; give a plain number, or give the schedule units",
                typed.text
            ));
        }
        self.decimals.note(typed);
        Ok(typed.value.clone())
    }

    /// Reads a value. A moment may be a clock time too.
    pub(crate) fn read(&self, quantity: Quantity, text: &str) -> Result<Number, String> {
        match self.start() {
            Some(start) if quantity == Quantity::Moment && text.contains(':') => {
                Ok(start.time_at(&text.parse()?))
            }
            _ => self.accept(&quantity.parse(text)?),
        }
    }

    pub(crate) fn duration(&self, value: &Number) -> String {
        self.brief(Quantity::Duration, value)
    }

    pub(crate) fn moment(&self, value: &Number) -> String {
        self.brief(Quantity::Moment, value)
    }

    pub(crate) fn length(&self, value: &Number) -> String {
        self.brief(Quantity::Length, value)
    }

    pub(crate) fn position(&self, value: &Number) -> String {
        self.brief(Quantity::Position, value)
    }

    pub(crate) fn speed(&self, value: &Number) -> String {
        self.brief(Quantity::Speed, value)
    }

    /// A speed to keep up, which people know best in kilometres an hour.
    pub(crate) fn pace(&self, speed: &Number) -> String {
        let hourly = (speed * Number::ratio(36, 10)).nearest_multiple(&Number::ratio(1, 10));
        if self.has_units() && hourly >= Number::ONE && !metric::is_extreme(speed) {
            format!("{} km/h", hourly.decimal_or_fraction())
        } else {
            self.speed(speed)
        }
    }

    /// A time in seconds for a timetable's column: `22:03:10` on the clock, or `0:03:10` without one. Where
    /// the `shift` is longer than a day, a clock time says which day it is on.
    pub(crate) fn time_in_a_shift(&self, time: &Number, shift: &Range<Number>) -> String {
        let on_the_clock = self.start().map(|start| start.time_of_day() + time);
        let seconds = on_the_clock.as_ref().map_or_else(|| time.abs(), |it| it.modulo(&DAY.into()));
        let [hours, minutes] = [(&seconds, 3600), (&seconds.modulo(&3600.into()), 60)]
            .map(|(seconds, size)| seconds.floor_div(&size.into()).to_string());
        let seconds = seconds.modulo(&60.into());
        let rest = format!(
            "{minutes:0>2}:{}{}",
            if seconds < 10.into() { "0" } else { "" },
            seconds.decimal_or_fraction()
        );
        let day_of = |time: &Number| time.floor_div(&DAY.into());
        match on_the_clock {
            None => format!("{}{hours}:{rest}", if time.is_negative() { "-" } else { "" }),
            Some(now) if &shift.end - &shift.start > DAY.into() => {
                let day = day_of(&now) - day_of(&(&now - time + &shift.start)) + 1;
                format!("day {day}, {hours:0>2}:{rest}")
            }
            Some(_) => format!("{hours:0>2}:{rest}"),
        }
    }

    /// A value for a message or a table.
    pub(crate) fn brief(&self, quantity: Quantity, value: &Number) -> String {
        self.in_words(quantity, value)
            .or_else(|| self.as_given(value))
            .unwrap_or_else(|| self.rounded(quantity, value, DIGITS))
    }

    /// A value for a verdict, where a fraction has its decimal beside it.
    pub(crate) fn readable(&self, quantity: Quantity, value: &Number) -> String {
        let is_a_fraction =
            self.in_words(quantity, value).or_else(|| self.decimals.spelling(value)).is_none()
                && !self.is_decimal
                && value.at_a_glance().is_some();
        if is_a_fraction && !value.readable().starts_with('≈') {
            value.readable()
        } else {
            self.brief(quantity, value)
        }
    }

    /// A value for the headline of a report. Without units it has the fraction too, however long.
    pub(crate) fn in_full(&self, quantity: Quantity, value: &Number) -> String {
        let readable = self.readable(quantity, value);
        if readable.starts_with('≈') { format!("{readable} ({value})") } else { readable }
    }

    /// Ever shorter spellings, of which to take the first that fits. Cut off, a number would read as another.
    pub(crate) fn spellings(
        &self,
        quantity: Quantity,
        value: &Number,
    ) -> impl Iterator<Item = String> + use<> {
        let round = |value: &Number, step| self.round(quantity, value, step);
        let in_words = self.in_words(quantity, value);
        let shorter = |significant| match quantity {
            Quantity::Moment if self.start().is_some() => self.start()?.clock(value, false),
            Quantity::Duration | Quantity::Moment => {
                Some(metric::short_duration(value, significant, &round))
            }
            Quantity::Length | Quantity::Position => {
                Some(metric::metres(value, significant, &round))
            }
            Quantity::Speed | Quantity::Ratio => Some(metric::speed(value, significant, &round)),
        };
        let all: Vec<String> = if in_words.is_some() && !metric::is_extreme(value) {
            in_words.into_iter().chain([3, 2].into_iter().filter_map(shorter)).collect()
        } else {
            let exact = self.as_given(value).into_iter().chain(value.terminating_decimal(12));
            exact.chain((1..=5).rev().map(|digits| self.rounded(quantity, value, digits))).collect()
        };
        all.into_iter()
    }

    /// The exact value, as it can be typed in again.
    pub(crate) fn exact(&self, quantity: Quantity, value: &Number) -> String {
        let brief = self.brief(quantity, value);
        let is_exact = self.read(quantity, &brief).as_ref() == Ok(value);
        let unit = match quantity {
            _ if !self.has_units() => "",
            Quantity::Duration | Quantity::Moment => " s",
            Quantity::Length | Quantity::Position => " m",
            Quantity::Speed => " m/s",
            Quantity::Ratio => "",
        };
        if is_exact { brief } else { value.decimal_or_fraction() + unit }
    }

    fn as_given(&self, value: &Number) -> Option<String> {
        self.decimals
            .spelling(value)
            .or_else(|| value.short_fraction().filter(|_| !self.is_decimal || value.is_integer()))
    }

    fn in_words(&self, quantity: Quantity, value: &Number) -> Option<String> {
        self.units.as_ref()?;
        let round = |value: &Number, step| self.round(quantity, value, step);
        let extreme = |unit| Some(format!("{} {unit}", self.rounded(quantity, value, DIGITS)));
        match quantity {
            Quantity::Ratio => Some(self.rounded(quantity, value, 3).replace('≈', "")),
            Quantity::Duration | Quantity::Moment if metric::is_extreme(value) => extreme("s"),
            Quantity::Length | Quantity::Position if metric::is_extreme(value) => extreme("m"),
            Quantity::Speed if metric::is_extreme(value) => extreme("m/s"),
            Quantity::Moment => {
                self.on_the_clock(value).or_else(|| Some(metric::duration(value, &round)))
            }
            Quantity::Duration => Some(metric::duration(value, &round)),
            Quantity::Length => Some(metric::length(value, &round)),
            Quantity::Position => Some(metric::metres(value, 3, &round)),
            Quantity::Speed => Some(metric::speed(value, 3, &round)),
        }
    }

    /// After the first day, a clock time needs its date. Without one it would be ambiguous.
    fn on_the_clock(&self, time: &Number) -> Option<String> {
        let start = self.start()?;
        let clock = start.clock(time, false)?;
        if time.abs() < DAY.into() {
            Some(clock)
        } else {
            Some(format!("{} {clock}", start.date(time)?))
        }
    }

    fn limits_of(&self, quantity: Quantity) -> impl Iterator<Item = &Number> {
        self.limits.iter().filter(move |limit| limit.0 == quantity).map(|limit| &limit.1)
    }

    fn misleads(&self, quantity: Quantity, value: &Number, shown: &Number) -> bool {
        self.limits_of(quantity).any(|limit| (value > limit) != (shown > limit))
    }

    /// The nearest multiple of the step, or of a finer one if that would mislead. A target itself is never shown too high.
    fn round(&self, quantity: Quantity, value: &Number, step: Number) -> Number {
        if self.limits_of(quantity).any(|limit| limit == value) {
            let step = step.min(Number::ratio(1, 1000));
            let step = if value.decimal_places(3).is_some() { step } else { step * 100 };
            return value.floor_div(&step) * step;
        }
        let steps = (0..=MOST_FURTHER_DIGITS).map(|further| &step / Number::power_of_ten(further));
        let mut shown = steps.map(|step| value.nearest_multiple(&step));
        shown.find(|shown| !self.misleads(quantity, value, shown)).unwrap_or_else(|| {
            let step = step / Number::power_of_ten(MOST_FURTHER_DIGITS);
            let below = value.floor_div(&step) * &step;
            if self.misleads(quantity, value, &below) { below + step } else { below }
        })
    }

    fn rounded(&self, quantity: Quantity, value: &Number, significant: i32) -> String {
        let is_a_limit = self.limits_of(quantity).any(|limit| limit == value);
        let is_true = |text: &String| {
            let shown = text.trim_start_matches('≈').parse::<Number>();
            is_a_limit || shown.is_ok_and(|shown| !self.misleads(quantity, value, &shown))
        };
        let mut texts =
            (significant..significant + MOST_FURTHER_DIGITS).map(|digits| value.rounded(digits));
        texts.find(is_true).unwrap_or_else(|| value.rounded(significant))
    }
}
