//! Tick marks that read as fractions.

use super::{Span, Unit};
use crate::number::Number;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tick {
    pub(crate) value: f64,
    pub(crate) label: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(crate) title: String,
    /// Whether the schedule is built on thirds, so that steps of 1/3 and 1/6 suit it.
    in_thirds: bool,
    /// The end of the fence or the horizon, which always gets a tick.
    end: Option<Tick>,
}

impl Axis {
    pub(super) fn new(name: &str, unit: &Unit, size: &Number, ends: bool) -> Self {
        let size_in_units = size / Number::power_of_ten(unit.exponent);
        Self {
            title: if unit.exponent == 0 {
                name.into()
            } else {
                format!("{name} / 1e{}", unit.exponent)
            },
            in_thirds: size.denominator().modulo(&3.into()).is_zero(),
            end: ends.then(|| Tick { value: unit.float(size), label: label(&size_in_units) }),
        }
    }

    /// Ticks at least `spacing` apart.
    pub(crate) fn ticks(&self, span: Span, spacing: f64) -> Vec<Tick> {
        if !(spacing > 0.0 && span.size() / spacing < 1000.0) {
            return Vec::new();
        }
        let step = self.step(spacing);
        let multiples = Span::new(0.0, 0.0)
            .steps_into(span.padded(spacing * 1e-6), step.to_f64())
            .map(|n| &step * n);
        let mut ticks: Vec<Tick> =
            multiples.map(|value| Tick { value: value.to_f64(), label: label(&value) }).collect();
        if let Some(end) = &self.end {
            ticks.retain(|tick| {
                tick.value >= 0.0
                    && tick.value < end.value - spacing * (0.4 + end.label.len() as f64 / 10.0)
            });
            ticks.extend(span.padded(spacing * 1e-6).contains(end.value).then(|| end.clone()));
        }
        ticks
    }

    fn step(&self, at_least: f64) -> Number {
        let fractions: &[i64] = if self.in_thirds { &[12, 6, 3] } else { &[10, 8, 4, 2] };
        let decade = Number::power_of_ten(at_least.log10().floor() as i32);
        let simple = fractions
            .iter()
            .map(|&denominator| Number::ratio(1, denominator))
            .filter(|_| at_least > 0.05);
        let decimal = [1, 2, 5, 10]
            .map(|factor| &decade * factor)
            .into_iter()
            .filter(|step| at_least <= 0.05 || step.is_integer());
        simple.chain(decimal).find(|step| step.to_f64() >= at_least).unwrap_or(decade)
    }
}

/// Deep in a zoom, decimals are easier to compare than fractions with long denominators.
fn label(value: &Number) -> String {
    let decimal =
        (value.denominator() > 12.into()).then(|| value.terminating_decimal(12)).flatten();
    decimal.unwrap_or_else(|| value.brief()).replacen('-', "−", 1)
}
