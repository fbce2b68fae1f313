//! How much time a view shows at first, and at most.

use std::sync::Arc;

use crate::figure::{Diagram, Span, Track, View};

/// The most legs that zooming out may bring into view, unless one period has more.
const LEGS_IN_VIEW: f64 = 30_000.0;

/// More legs than this are a smear in one column of a paper. Every preset has fewer in a period.
const LEGS_IN_A_PAPER: f64 = 4000.0;

/// The most idle times that the first view is tall.
const GAPS_IN_VIEW: f64 = 64.0;

/// The first view takes in a whole period unless some path repeats or laps more often than this in it.
/// That is enough for `harmonic-32`.
const MOST_REPEATS_IN_A_PERIOD: f64 = 40.0;
/// Otherwise it shows this many repeats of the quickest path.
const REPEATS_IN_VIEW: f64 = 12.0;

/// A recording is played as if it held at least this many gaps, which makes a GIF of 12 seconds.
const GAPS_IN_A_RECORDING: f64 = 10.0;
/// The first view takes enough periods to hold this many gaps. It is just under four, so that rounding
/// adds no fifth period where the gap and the period are equal.
const LEAST_GAPS_IN_VIEW: f64 = 3.9;
/// Zooming out stops between these many periods, or at this many horizons.
const PERIODS_IN_VIEW: (f64, f64) = (1.25, 200.0);
const HORIZONS_IN_VIEW: f64 = 4.0;

impl Diagram {
    /// The time by which a view or a playback is measured: above 0, and as a rule the idle time.
    pub(crate) fn typical_gap(&self) -> f64 {
        if self.is_at_rest() {
            return self.span;
        }
        let Some(idle_time) = self.idle_time else { return self.target.unwrap_or(self.span) };
        if self.is_ideal() {
            return idle_time;
        }
        // Zones and sight can bring the idle time down to 0 while the paths take as long as ever.
        let speed =
            |track: &Arc<Track>| track.travel / track.cycle.map_or(self.span, |cycle| cycle.time);
        // An empty sum of floats is −0, by which nothing may be divided.
        let round = self.length / self.tracks.iter().map(speed).sum::<f64>().abs();
        idle_time.max(round.min(self.span))
    }

    /// The gap by which a playback is paced. One long wait must not rush a recording along its route.
    pub(crate) fn unhurried(&self, gap: f64) -> f64 {
        let is_recording = self.schedule.route.is_some() && self.repeat.is_none();
        if is_recording { gap.min(self.span / GAPS_IN_A_RECORDING) } else { gap }
    }

    /// The whole fence, for enough periods to show the pattern but never so many that it smears.
    pub(crate) fn overview(&self) -> View {
        let mut duration = self.span;
        if self.repeat.is_some() {
            let gap = self.typical_gap();
            let quickest =
                self.tracks.iter().filter_map(|track| track.beat()).fold(f64::INFINITY, f64::min);
            let clear = REPEATS_IN_VIEW * quickest;
            let periods = (LEAST_GAPS_IN_VIEW * gap / self.span)
                .ceil()
                .min((clear / self.span).floor())
                .max(1.0);
            duration = if self.span > MOST_REPEATS_IN_A_PERIOD * quickest {
                clear
            } else {
                self.span * periods
            };
            duration = duration.min(GAPS_IN_VIEW * gap).min(self.longest_view());
        }
        View { times: Span::new(0.0, duration), positions: self.fence() }
    }

    /// The same with a whole period, which a paper must show, unless that would only be a smear.
    pub(crate) fn overview_for_paper(&self) -> View {
        let view = self.overview();
        let is_legible = self.legs_within(self.span) <= LEGS_IN_A_PAPER;
        View {
            times: Span::new(0.0, view.times.end.max(if is_legible { self.span } else { 0.0 })),
            ..view
        }
    }

    pub(crate) fn legs_within(&self, duration: f64) -> f64 {
        self.tracks.iter().map(|track| track.legs_within(duration)).sum()
    }

    /// The longest time that is worth showing at once.
    pub(crate) fn longest_view(&self) -> f64 {
        let affordable = LEGS_IN_VIEW / self.legs_within(self.span).max(1.0);
        self.span
            * if self.repeat.is_some() {
                affordable.clamp(PERIODS_IN_VIEW.0, PERIODS_IN_VIEW.1)
            } else {
                HORIZONS_IN_VIEW
            }
    }
}
