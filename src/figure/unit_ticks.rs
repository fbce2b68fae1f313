//! The ticks of an axis with units: round minutes or the clock, and metres or kilometres.

use super::{Span, Tick};
use crate::number::Number;
use crate::units::{DAY, Start};

/// The steps of time between a second and a day, in seconds.
const TIME_STEPS: [i64; 18] =
    [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, DAY];
/// A label with a unit is this much wider than a bare number.
const WIDER: f64 = 1.15;

#[derive(Clone, Debug)]
pub(crate) enum AxisUnits {
    Time(Option<Start>),
    Metres,
}

impl AxisUnits {
    /// Ticks at least `spacing` apart. A fence's `end` gets one too.
    pub(crate) fn ticks(&self, span: Span, spacing: f64, end: Option<&Number>) -> Vec<Tick> {
        let spacing = spacing * WIDER;
        let step = match self {
            Self::Time(_) if spacing > DAY as f64 => Number::round_step(spacing / DAY as f64) * DAY,
            Self::Time(_) if spacing > 0.5 => {
                TIME_STEPS.into_iter().find(|&step| step as f64 >= spacing).unwrap_or(DAY).into()
            }
            _ => Number::round_step(spacing),
        };
        let clock = if let Self::Time(Some(start)) = self {
            Some(start).filter(|_| step >= Number::ONE)
        } else {
            None
        };
        let origin = clock.map(|start| -start.time_of_day().modulo(&step)).unwrap_or_default();
        let (size, unit) = match self {
            Self::Time(_) if step >= 3600.into() => (3600, "h"),
            Self::Time(_) if step >= 60.into() => (60, "min"),
            Self::Time(_) => (1, "s"),
            Self::Metres if step >= 1000.into() => (1000, "km"),
            Self::Metres => (1, "m"),
        };
        let tick = |value: Number, shown: Number| {
            let on_the_clock = clock.and_then(|start| {
                let is_midnight = (start.time_of_day() + &value).modulo(&DAY.into()).is_zero();
                let date = start.date(&value).filter(|_| is_midnight && span.size() > DAY as f64);
                date.or_else(|| start.clock(&value, step < 60.into()).filter(|_| step < DAY.into()))
            });
            let plain =
                || format!("{} {unit}", (shown / size).decimal_or_fraction()).replacen('-', "−", 1);
            Tick { value: value.to_f64(), label: on_the_clock.unwrap_or_else(plain) }
        };
        let reach = span.padded(spacing * 1e-6);
        let multiples =
            Span::new(origin.to_f64(), origin.to_f64()).steps_into(reach, step.to_f64());
        let values = multiples.map(|count| &origin + &step * count);
        let mut ticks: Vec<Tick> = values.map(|value| tick(value.clone(), value)).collect();
        if let Some(end) = end {
            let is_metres = matches!(self, Self::Metres);
            let room = if is_metres { spacing * 0.9 } else { -spacing * 1e-6 };
            ticks.retain(|tick| tick.value >= 0.0 && tick.value < end.to_f64() - room);
            let shown = end.nearest_multiple(
                &(Number::round_step(step.to_f64() / 100.0).min(Number::ONE)
                    * if size > 1 { 10 } else { 1 }),
            );
            ticks.extend(
                (is_metres && reach.contains(end.to_f64())).then(|| tick(end.clone(), shown)),
            );
        }
        ticks
    }
}
