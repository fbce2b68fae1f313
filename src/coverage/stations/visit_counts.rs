//! How often single positions are visited, and how long they wait in between.

use std::ops::Range;

use super::sightings::{Moment, Sightings, WaitRule};
use crate::control::Control;
use crate::coverage::{AnalysisError, IdleTime};
use crate::number::{Ball, Number};
use crate::schedule::Schedule;

/// Time is taken in slices of at most about this many sightings and legs, some tens of megabytes.
const SLICE: usize = 300_000;
/// A gap is summed as a float if that is sure to be within this share of it.
const PRECISION: f64 = 1e-10;
const PROGRESS_STEPS: usize = 1000;

/// What goes on at one position. A visit is an unbroken time in which some agent is there or sees it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tally {
    pub(crate) visits: usize,
    /// The mean of the gaps between two visits, to ten digits; `None` if there are none.
    pub(crate) mean_gap: Option<Number>,
    /// In a finite schedule the waits from time 0 and to the horizon count too.
    pub(crate) worst_gap: IdleTime,
}

impl Tally {
    /// `span` is the horizon, or a period without drift. The positions must be in order, and on a
    /// circle in the first lap.
    pub(crate) fn at_each(
        schedule: &Schedule,
        positions: &[Number],
        span: &Number,
        control: &Control,
    ) -> Result<Vec<Self>, AnalysisError> {
        Self::in_slices_of(SLICE, schedule, positions, span, control)
    }

    fn in_slices_of(
        most: usize,
        schedule: &Schedule,
        positions: &[Number],
        span: &Number,
        control: &Control,
    ) -> Result<Vec<Self>, AnalysisError> {
        // However short a slice is, every agent may see every position in it, from a few legs.
        let least = 8 * schedule.agents.len() * (positions.len() + 1);
        let mut counts = vec![RunningTally::default(); positions.len()];
        let mut start = Number::ZERO;
        let mut duration = span.clone();
        let mut most = most;
        control.begin(PROGRESS_STEPS);
        while start < *span {
            control.check()?;
            let times = start.clone()..(&start + &duration).min(span.clone());
            let Some((mut sightings, size)) = slice(schedule, positions, &times, most, control)
            else {
                duration = duration / 2;
                most += usize::from(most < least) * most / 16;
                continue;
            };
            for (index, count) in counts.iter_mut().enumerate() {
                let mut spells = sightings.take_spells(index, control)?;
                // Time 0 and the horizon are no visits.
                spells.retain(|&[_, last]| sightings.leg(last).is_some());
                count.add(&spells, span, |moment| sightings.time(moment, index));
            }
            let done = |time: &Number| ((time / span).to_f64() * PROGRESS_STEPS as f64) as usize;
            control.advance(done(&times.end) - done(&start));
            if size < most / 4 {
                duration = duration * 2;
            }
            start = times.end;
        }
        Ok(counts.into_iter().map(|count| count.close(span, schedule.is_periodic())).collect())
    }
}

/// The sightings and their size, unless that passes `most` or the work is cancelled.
fn slice<'a>(
    schedule: &'a Schedule,
    positions: &'a [Number],
    times: &Range<Number>,
    most: usize,
    control: &Control,
) -> Option<(Sightings<'a>, usize)> {
    let mut size = 0;
    let sightings = Sightings::of(schedule, positions, times, WaitRule::Count, |added| {
        size += added + 1;
        if size <= most && !control.is_cancelled() { Ok(()) } else { Err(()) }
    });
    Some((sightings.ok()?, size))
}

/// A tally of the times so far.
#[derive(Clone, Default)]
struct RunningTally {
    /// The times from the start of the first visit to the end of the latest.
    visited: Option<Range<Number>>,
    gaps: usize,
    /// The gaps' sum, as a share of the span. Exactly, it would have the digits of all of them.
    unseen: f64,
    worst: Number,
}

impl RunningTally {
    fn add(&mut self, spells: &[[Moment; 2]], span: &Number, time: impl Fn(Moment) -> Number) {
        let (Some(&[first, _]), Some(&[_, last])) = (spells.first(), spells.last()) else { return };
        let mut start = time(first);
        if let Some(before) = self.visited.take() {
            self.add_gap(start - before.end, span);
            start = before.start;
        }
        self.visited = Some(start..time(last));
        let float_span = Ball::from(span);
        let mut worst = Ball::from(&self.worst);
        for (from, to) in spells.windows(2).map(|pair| (pair[0][1], pair[1][0])) {
            let gap = to.float - from.float;
            let share = gap / float_span;
            if gap.surely_below(worst) && share.high() - share.low() < PRECISION * share.low() {
                self.gaps += 1;
                self.unseen += share.low().midpoint(share.high());
            } else {
                self.add_gap(time(to) - time(from), span);
                worst = Ball::from(&self.worst);
            }
        }
    }

    /// One of length 0 is none: the visit goes on.
    fn add_gap(&mut self, gap: Number, span: &Number) {
        if gap.is_positive() {
            self.gaps += 1;
            self.unseen += (&gap / span).to_f64();
            if gap > self.worst {
                self.worst = gap;
            }
        }
    }

    fn close(mut self, span: &Number, is_periodic: bool) -> Tally {
        let Some(Range { start, end }) = self.visited.take() else {
            let worst_gap =
                if is_periodic { IdleTime::Infinite } else { IdleTime::Finite(span.clone()) };
            return Tally { visits: 0, mean_gap: None, worst_gap };
        };
        let visits = if is_periodic {
            self.add_gap(start + span - end, span);
            self.gaps.max(1)
        } else {
            self.worst = self.worst.max(start).max(span - end);
            self.gaps + 1
        };
        let mean = (self.gaps > 0).then(|| self.unseen / self.gaps as f64);
        let mean = mean.and_then(|share| Number::simplest_near(share, share * 1e-14));
        let mean_gap = mean.map(|share| share * span);
        Tally { visits, mean_gap, worst_gap: IdleTime::Finite(self.worst) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schedule::{Agent, Repeat};
    use crate::testing::{random_real_schedule, random_schedule, seeded};

    /// Each time within which an agent sees a position, from its breakpoints alone.
    fn seen_by(schedule: &Schedule, agent: &Agent, at: &Number, span: &Number) -> Vec<[Number; 2]> {
        let points = agent.path.points();
        let mut seen = Vec::new();
        let (first, last) = (&points[0], &points[points.len() - 1]);
        let cycle = (&last.time - &first.time, &last.position - &first.position);
        let whole = |value: Number| value.to_f64().floor() as i64;
        let mut legs = Vec::new();
        if points.len() == 1 {
            legs.push([Number::ZERO, span.clone()].map(|time| (time, first.position.clone())));
        } else {
            let repeat_at = |time: &Number| whole((time - &first.time) / &cycle.0);
            let repeats = if schedule.is_periodic() {
                repeat_at(&Number::ZERO) - 1..=repeat_at(span) + 1
            } else {
                0..=0
            };
            let drift = if schedule.fence.is_circular() { cycle.1 } else { Number::ZERO };
            for (n, leg) in repeats.flat_map(|n| points.windows(2).map(move |leg| (n, leg))) {
                legs.push(
                    [&leg[0], &leg[1]]
                        .map(|end| (&end.time + &cycle.0 * n, &end.position + &drift * n)),
                );
            }
        }
        let length = schedule.fence.length();
        let sight = agent.sight();
        legs.retain(|[(start, _), (end, _)]| end.is_positive() && start < span);
        for [(start, from), (end, to)] in legs {
            let laps = if schedule.fence.is_circular() {
                whole((from.clone().min(to.clone()) - sight) / length) - 1
                    ..=whole((from.clone().max(to.clone()) + sight) / length) + 1
            } else {
                0..=0
            };
            for at in laps.map(|lap| at + length * lap) {
                let mut times = [start.clone(), end.clone()];
                if from != to {
                    times = [&at - sight, &at + sight]
                        .map(|edge| &start + (edge - &from) * (&end - &start) / (&to - &from));
                    times.sort();
                } else if (&at - &from).abs() > *sight {
                    continue;
                }
                let [early, late] = times;
                let early = early.max(start.clone()).max(Number::ZERO);
                let late = late.min(end.clone()).min(span.clone());
                seen.extend((early <= late).then_some([early, late]));
            }
        }
        seen
    }

    #[test]
    fn a_tally_agrees_with_a_plain_count_however_time_is_sliced() {
        let mut random = seeded(13);
        let mut drifting = 0;
        let mut finite = 0;
        for round in 0..150 {
            let make = if round % 2 == 0 { random_schedule } else { random_real_schedule };
            let schedule = make(&mut random);
            let repeat = Repeat::of(&schedule).unwrap();
            let span =
                schedule.horizon().cloned().unwrap_or(repeat.unrotated(&schedule.fence).period);
            if span > Number::from(300) {
                continue;
            }
            drifting += usize::from(schedule.is_periodic() && !repeat.drift.is_zero());
            finite += usize::from(!schedule.is_periodic());
            let positions: Vec<_> = (0..6).map(|step| schedule.fence.length() * step / 6).collect();
            let [whole, sliced] = [SLICE, 40].map(|most| {
                Tally::in_slices_of(most, &schedule, &positions, &span, &Control::default())
                    .unwrap()
            });
            for (index, at) in positions.iter().enumerate() {
                let of_agent = |agent| seen_by(&schedule, agent, at, &span);
                let mut seen: Vec<_> = schedule.agents().flat_map(of_agent).collect();
                seen.sort();
                let Some([first, mut until]) = seen.first().cloned() else {
                    assert_eq!((whole[index].visits, sliced[index].visits), (0, 0));
                    continue;
                };
                let mut gaps = Vec::new();
                for [start, end] in seen {
                    gaps.push(start - &until);
                    until = until.max(end);
                }
                let mut rims = vec![first, &span - until];
                if schedule.is_periodic() {
                    gaps.push(rims.drain(..).fold(Number::ZERO, |sum, rim| sum + rim));
                }
                gaps.retain(Number::is_positive);
                let visits = (gaps.len() + usize::from(!schedule.is_periodic())).max(1);
                let worst = gaps.iter().chain(&rims).max().cloned().unwrap_or_default();
                let mean = gaps.iter().map(Number::to_f64).sum::<f64>() / gaps.len() as f64;
                for tally in [&whole[index], &sliced[index]] {
                    let case = format!("at {at} of\n{}", schedule.to_toml());
                    assert_eq!(tally.visits, visits, "{case}");
                    assert_eq!(tally.worst_gap.finite(), Some(&worst), "{case}");
                    let error =
                        tally.mean_gap.as_ref().map(|own| (own.to_f64() / mean - 1.0).abs());
                    assert!(error.map_or(gaps.is_empty(), |error| error < 1e-9), "{case}");
                }
            }
        }
        assert!(drifting > 5 && finite > 5, "{drifting} drift and {finite} are finite");
    }

    #[test]
    fn a_tally_can_be_cancelled() {
        let schedule = Schedule::preset("six-agents", &[]).unwrap();
        let control = Control::default();
        control.cancel();
        let tallies = Tally::at_each(&schedule, &[Number::ONE], &Number::ONE, &control);
        assert_eq!(tallies, Err(AnalysisError::Cancelled));
    }
}
