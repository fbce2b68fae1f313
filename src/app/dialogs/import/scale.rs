//! One axis of the preview. It is exact, since a log's coordinates may be far from 0 and close together.

use std::ops::Range;

use crate::figure::{AxisUnits, Span};
use crate::number::Number;

/// A dragged end goes to the simplest decimal within so many points.
const REACH: f32 = 3.0;

/// Shows a range, which is not empty, between two places on the screen.
pub(super) struct Scale {
    pub(super) shown: Range<Number>,
    pub(super) ends: [f32; 2],
    pub(super) units: Option<AxisUnits>,
}

impl Scale {
    fn size(&self) -> Number {
        &self.shown.end - &self.shown.start
    }

    /// The part of the range that so many egui points on screen stand for.
    fn worth(&self, points: f32) -> Number {
        self.size()
            * Number::ratio(points as i64, ((self.ends[1] - self.ends[0]).abs() as i64).max(1))
    }

    /// A value's place on screen. One outside the range is put at the nearer end.
    pub(super) fn place(&self, value: &Number) -> f32 {
        let share = ((value - &self.shown.start) / self.size()).to_f64().clamp(0.0, 1.0);
        egui::lerp(self.ends[0]..=self.ends[1], share as f32)
    }

    /// The simplest decimal near a place, or an end of the range.
    pub(super) fn value(&self, place: f32) -> Number {
        let share = egui::remap_clamp(place, self.ends[0]..=self.ends[1], 0.0..=1.0);
        let Range { start, end } = &self.shown;
        let value = start + self.size() * Number::from_f64(share.into()).unwrap_or_default();
        let reach = self.worth(REACH);
        let steps: Vec<Number> = steps_from(&reach).take(9).collect();
        let rounded = steps.iter().rev().map(|step| (&value / step).round() * step);
        let mut simple = [start.clone(), end.clone()].into_iter().chain(rounded);
        simple.find(|near| (near - &value).abs() <= reach).unwrap_or(value)
    }

    /// Round values at least so many points apart, with their labels.
    pub(super) fn ticks(&self, spacing: f32) -> Vec<(Number, String)> {
        let least = self.worth(spacing);
        if let Some(units) = &self.units {
            let span = Span::new(self.shown.start.to_f64(), self.shown.end.to_f64());
            let ticks = units.ticks(span, least.to_f64(), None).into_iter();
            return ticks
                .filter_map(|tick| Some((Number::from_f64(tick.value)?, tick.label)))
                .collect();
        }
        let step = steps_from(&least).find(|step| *step >= least).unwrap_or(least);
        let first = (&self.shown.start / &step).ceil() * &step;
        let all = std::iter::successors(Some(first), |tick| Some(tick + &step));
        all.take_while(|tick| *tick <= self.shown.end)
            .map(|tick| (tick.clone(), tick.measured()))
            .collect()
    }
}

/// 1, 2 and 5 times the powers of ten, from one that is below a size.
fn steps_from(size: &Number) -> impl Iterator<Item = Number> + use<> {
    let decades = (size.magnitude() - 1..).map(Number::power_of_ten);
    decades.flat_map(|decade| [1, 2, 5].map(|factor| &decade * factor))
}
