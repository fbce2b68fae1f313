//! Finds where midnight lies among clock times that have no date.

use crate::import::recording::hull;
use crate::import::samples::{LogSample, SampleTrack};
use crate::number::Number;
use crate::units::DAY;

/// With fewer steps than this between midnights, the rows may be in order by chance.
const FEWEST_STEPS_IN_ORDER: usize = 2;

/// Adds whole days to the times, which are in the order of their rows. True if any got one.
pub(super) fn carry_over<P>(tracks: &mut [SampleTrack<P>]) -> bool {
    let mut samples = tracks.iter().flat_map(|track| &track.samples);
    samples.all(|sample| sample.time < DAY.into())
        && (by_order(tracks) || by_order_of_all_rows(tracks) || by_pause(tracks))
}

/// Where some agent's rows run past midnight in order, they show the night. The others' times are put
/// as near to it as whole days allow.
fn by_order<P>(tracks: &mut [SampleTrack<P>]) -> bool {
    let orders: Vec<_> = tracks.iter().map(|track| Order::of(&track.samples)).collect();
    let mut night = None;
    for (track, order) in tracks.iter_mut().zip(&orders) {
        if let Some(order) = order.as_ref().filter(|order| order.midnights > 0) {
            order.count_days(&mut track.samples);
            night.get_or_insert_with(|| middle(&track.samples));
        }
    }
    let Some(night) = night else { return false };
    for (track, order) in tracks.iter_mut().zip(orders) {
        // Rows that span over half a day without passing midnight are likely to be out of order.
        let times = hull(track.samples.iter().map(|sample| &sample.time));
        let is_one_run = order.is_some_and(|order| order.midnights > 0)
            || times.end - times.start <= (DAY / 2).into();
        let run = if is_one_run { track.samples.len() } else { 1 };
        for samples in track.samples.chunks_mut(run) {
            let shift = (&night - middle(samples)).nearest_multiple(&DAY.into());
            for sample in samples {
                sample.time += &shift;
            }
        }
    }
    true
}

/// Where one agent relieves another at midnight, only the rows of all together show it.
fn by_order_of_all_rows<P>(tracks: &mut [SampleTrack<P>]) -> bool {
    if tracks.iter().any(|track| track.log != tracks[0].log) {
        return false;
    }
    let without_place = |sample: &LogSample<P>| LogSample {
        time: sample.time.clone(),
        position: (),
        line: sample.line,
        distance: 0.0,
    };
    let mut rows: Vec<_> =
        tracks.iter().flat_map(|track| &track.samples).map(without_place).collect();
    rows.sort_by_key(|row| row.line);
    // Rows that are grouped by agent also turn the clock back, but then the agents share some hours.
    let is_one_night =
        |rows: &[LogSample<()>]| (&rows[rows.len() - 1].time - &rows[0].time).abs() < DAY.into();
    let Some(order) = Order::of(&rows).filter(|order| order.midnights > 0) else { return false };
    order.count_days(&mut rows);
    if !is_one_night(&rows) {
        return false;
    }
    for sample in tracks.iter_mut().flat_map(|track| &mut track.samples) {
        sample.time = rows[rows.partition_point(|row| row.line < sample.line)].time.clone();
    }
    true
}

/// Where more than half a day has no sample, the times before that pause belong to the next day.
fn by_pause<P>(tracks: &mut [SampleTrack<P>]) -> bool {
    let samples = tracks.iter().flat_map(|track| &track.samples);
    let mut sorted: Vec<Number> = samples.map(|sample| sample.time.clone()).collect();
    sorted.sort_unstable();
    let Some(pause) = sorted.windows(2).find(|pair| &pair[1] - &pair[0] > (DAY / 2).into()) else {
        return false;
    };
    for sample in tracks.iter_mut().flat_map(|track| &mut track.samples) {
        if sample.time <= pause[0] {
            sample.time += DAY;
        }
    }
    true
}

fn middle<P>(samples: &[LogSample<P>]) -> Number {
    (&samples[0].time + &samples[samples.len() - 1].time) / 2
}

/// How the rows of one agent are sorted.
struct Order {
    /// 1 if the oldest comes first, and -1 if the newest does.
    direction: i64,
    midnights: usize,
}

impl Order {
    /// `None` unless the clock only ever turns back by more than half a day, and seldom.
    fn of<P>(samples: &[LogSample<P>]) -> Option<Self> {
        [1, -1].into_iter().find_map(|direction| {
            let (mut onward, mut midnights) = (0, 0);
            for pair in samples.windows(2) {
                let step = (&pair[1].time - &pair[0].time) * direction;
                if step < (-DAY / 2).into() {
                    midnights += 1;
                } else if step.is_negative() {
                    return None;
                } else {
                    onward += usize::from(step.is_positive());
                }
            }
            (onward >= FEWEST_STEPS_IN_ORDER * midnights.max(1))
                .then_some(Self { direction, midnights })
        })
    }

    fn count_days<P>(&self, samples: &mut [LogSample<P>]) {
        let mut shift = 0;
        for index in 1..samples.len() {
            let step = &samples[index].time + shift - &samples[index - 1].time;
            if (step * self.direction).is_negative() {
                shift += DAY * self.direction;
            }
            samples[index].time += shift;
        }
    }
}
