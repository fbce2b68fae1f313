//! Tick marks. All those of one axis are fractions, or all are decimals.

use super::unit_ticks::AxisUnits;
use super::{Span, Unit};
use crate::number::Number;

/// Fractions with a larger denominator are harder to compare at a glance than decimals.
const MAX_DENOMINATOR: i64 = 12;
/// No zoom is deep enough to need more decimal places.
const MAX_PLACES: i32 = 20;
/// The period's tick may come this near another, as a share of the spacing. Their labels still fit.
const CLOSEST: f64 = 0.55;
/// Fewer steps than this along a whole axis are too few to read values from.
const FEWEST_STEPS: f64 = 2.99;
/// More ticks than any screen has room for. Only a degenerate view asks for them.
const MOST_TICKS: f64 = 1000.0;
/// Where this many ticks fit in one unit, twelfths would be too coarse, and decimals take over.
const DECIMALS_FROM: i64 = 20;
/// Where this many ticks fit in one cell of a grid, they no longer follow the grid.
const TICKS_IN_A_CELL: i64 = 50;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tick {
    pub(crate) value: f64,
    pub(crate) label: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(crate) title: String,
    /// The denominators of the steps that suit the schedule's numbers, the finest first.
    denominators: &'static [i64],
    /// Whether a tick's value is the number itself, and not a multiple of a power of ten.
    is_unscaled: bool,
    /// The fence's length, the horizon or the period.
    size: Number,
    /// Whether the axis ends there, and so always has a tick there.
    ends: bool,
    units: Option<AxisUnits>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Notation {
    Fractions,
    Decimals { places: i32 },
}

impl Axis {
    pub(super) fn new(name: &str, unit: &Unit, size: &Number, ends: bool) -> Self {
        let size = size / Number::power_of_ten(unit.exponent);
        let is_measured = size.at_a_glance().is_none()
            || size.denominator() > MAX_DENOMINATOR.into()
                && size.terminating_decimal(MAX_PLACES).is_some();
        let is_in_thirds = size.denominator().modulo(&3.into()).is_zero();
        Self {
            title: if unit.exponent == 0 {
                name.into()
            } else {
                format!("{name} / 1e{}", unit.exponent)
            },
            denominators: match (is_measured, is_in_thirds) {
                (true, _) => &[],
                (false, true) => &[12, 6, 3],
                (false, false) => &[8, 4, 2],
            },
            is_unscaled: unit.exponent == 0,
            size,
            ends,
            units: None,
        }
    }

    /// Values that need a power of ten keep their bare numbers.
    pub(super) fn with_units(self, units: Option<AxisUnits>) -> Self {
        Self { units: units.filter(|_| self.is_unscaled), ..self }
    }

    /// Ticks at least `spacing` apart. With a grid of so many parts to the unit, they agree with it.
    pub(crate) fn ticks(&self, span: Span, spacing: f64, grid_parts: Option<u32>) -> Vec<Tick> {
        if !(spacing > 0.0 && span.size() / spacing < MOST_TICKS) {
            return Vec::new();
        }
        if let Some(units) = &self.units {
            return units.ticks(span, spacing, self.ends.then_some(&self.size));
        }
        let (step, notation) = self.step(spacing, grid_parts.filter(|_| self.is_unscaled));
        let tick = |value: &Number| Tick { value: value.to_f64(), label: notation.write(value) };
        let reach = span.padded(spacing * 1e-6);
        let multiples = Span::new(0.0, 0.0).steps_into(reach, step.to_f64());
        let mut ticks: Vec<Tick> = multiples.map(|n| tick(&(&step * n))).collect();
        if self.ends {
            let end = tick(&self.size);
            // The longer the last label, the further the tick before it must keep away.
            let room = spacing * (0.4 + end.label.chars().count() as f64 / 10.0);
            ticks.retain(|tick| tick.value >= 0.0 && tick.value < end.value - room);
            ticks.extend(reach.contains(end.value).then_some(end));
        }
        ticks
    }

    /// For a paper: the same without units, and with a tick at the period too. If round steps miss that or the end of the axis, and
    /// even parts of it are simple, the ticks are those.
    pub(super) fn ticks_dividing_size(&self, span: Span, spacing: f64) -> Vec<Tick> {
        let mut ticks = Self { units: None, ..self.clone() }.ticks(span, spacing, None);
        let size = self.size.to_f64();
        let shown = if self.ends { span.meet(Span::new(0.0, size)) } else { span };
        let reach = shown.padded(spacing * 1e-6);
        if ticks.is_empty()
            || !reach.contains(size)
            || (&self.size / self.step(spacing, None).0).is_integer()
        {
            return ticks;
        }
        let are_decimals = ticks.iter().any(|tick| tick.label.contains('.'));
        if let Some(step) = self.part_of_size(shown, spacing, are_decimals) {
            let multiples = Span::new(0.0, 0.0).steps_into(reach, step.to_f64());
            let tick = |value: Number| Tick {
                value: value.to_f64(),
                label: Notation::Fractions.write(&value),
            };
            return multiples.map(|n| tick(&step * n)).collect();
        }
        if self.ends {
            return ticks;
        }
        ticks.retain(|tick| (tick.value - size).abs() >= CLOSEST * spacing);
        // Three digits keep the label narrow, unless they would pass for a whole number.
        let digits = if self.size.rounded(3).contains('.') { 3 } else { 5 };
        let label = if are_decimals { self.size.rounded(digits) } else { self.size.terse(digits) };
        let place = ticks.partition_point(|tick| tick.value < size);
        ticks.insert(place, Tick { value: size, label });
        ticks
    }

    /// The finest step that divides the size and has no larger denominator. Any denominator will do
    /// if the other choice is a fraction among decimals.
    fn part_of_size(&self, span: Span, spacing: f64, against_decimals: bool) -> Option<Number> {
        let size = &self.size;
        let denominator = self.size.denominator();
        if self.denominators.is_empty() || size.terse(4) != size.to_string() {
            return None;
        }
        let steps = (1..=MAX_DENOMINATOR).rev().map(|parts| size / parts).filter(|step| {
            let least = if step == size { CLOSEST * spacing } else { spacing };
            (least..=span.size() / FEWEST_STEPS).contains(&step.to_f64())
        });
        // Thirds of 3081 are whole, but not round.
        let is_round = |step: &Number| !step.is_integer() || step == size || step.decimal(2).1;
        let simple =
            steps.clone().find(|step| (step * &denominator).is_integer() && is_round(step));
        simple.or_else(|| {
            steps
                .filter(|step| against_decimals && !step.is_integer())
                .min_by_key(Number::denominator)
        })
    }

    fn step(&self, at_least: f64, grid_parts: Option<u32>) -> (Number, Notation) {
        let finest = (1.0 / at_least) as i64;
        let denominator = match grid_parts.map(i64::from) {
            // Parts of a cell where there is room for them, and otherwise whole cells.
            Some(parts) => ([20, 10, 4, 2].map(|split| parts * split).into_iter())
                .chain((1..=parts.min(finest)).rev().filter(|whole| parts % whole == 0))
                .find(|&denominator| denominator <= finest && finest < TICKS_IN_A_CELL * parts),
            None => (self.denominators.iter().copied())
                .find(|&denominator| denominator <= finest && finest < DECIMALS_FROM),
        };
        if let Some(denominator) = denominator.filter(|&denominator| denominator > 1) {
            let step = Number::ratio(1, denominator);
            let is_decimal = self.denominators.is_empty() || denominator % 5 == 0;
            let decimals = Notation::decimals_for(&step).filter(|_| is_decimal);
            return (step, decimals.unwrap_or(Notation::Fractions));
        }
        // Between a third and 1 no fraction suits, and halves would not agree with thirds.
        let wholes_only = denominator.is_some() || !self.denominators.is_empty() && finest < 10;
        let at_least = if wholes_only { at_least.max(1.0) } else { at_least };
        let decade = Number::power_of_ten(at_least.log10().floor() as i32);
        let steps = [1, 2, 5, 10].map(|factor| &decade * factor);
        let step = steps.into_iter().find(|step| step.to_f64() >= at_least).unwrap_or(decade);
        let is_decimal = self.denominators.is_empty() || !step.is_integer();
        let decimals = Notation::decimals_for(&step).filter(|_| is_decimal);
        (step, decimals.unwrap_or(Notation::Fractions))
    }
}

impl Notation {
    /// A decimal format with the places that every multiple of a step needs, if its decimal ends.
    fn decimals_for(step: &Number) -> Option<Self> {
        let places =
            (0..=MAX_PLACES).find(|&places| (step * Number::power_of_ten(places)).is_integer())?;
        Some(Self::Decimals { places })
    }

    fn write(self, value: &Number) -> String {
        let text = match self {
            Self::Fractions => value.brief_to(6),
            // Only the end of the axis can need more places, and it gets two.
            Self::Decimals { places } => value.terminating_decimal(places + 2).map_or_else(
                || value.rounded(value.abs().floor().to_string().len() as i32 + places + 2),
                |text| {
                    let (whole, decimals) = text.split_once('.').unwrap_or((&text, ""));
                    let padded = format!("{whole}.{decimals:0<width$}", width = places as usize);
                    padded.trim_end_matches('.').into()
                },
            ),
        };
        text.replacen('-', "−", 1)
    }
}
