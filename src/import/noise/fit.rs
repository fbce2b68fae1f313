//! Straight legs through scattered samples, by segmented least squares.
//!
//! Unlike a moving average, this keeps a turn sharp and as far out as it was.

use super::{FenceScale, REACH, quantile};
use crate::schedule::FloatPoint;

/// A bend is kept if it lowers the squared error by this many variances. Chance gives about one in a
/// hundred thousand samples that much.
const PENALTY: f64 = 25.0;
/// The penalty is reached in this many doublings, so that the surest merges come first.
const DOUBLINGS: i32 = 5;
/// Lines that miss each other by up to this many deviations are bridged gently. Beyond that the jump is real.
const BRIDGED: f64 = 6.0;
/// No turn is guessed further from a sample than this many times the median step, unless the ways
/// out and back meet just at an end of the fence.
const DROPOUT: f64 = 2.5;

/// The least-squares line through some consecutive samples.
#[derive(Clone, Copy, Default)]
struct Line {
    count: usize,
    mean: FloatPoint,
    /// The sums of products of the samples' offsets from the mean: time², time·position and position².
    moments: [f64; 3],
}

impl Line {
    fn of(sample: FloatPoint) -> Self {
        Self { count: 1, mean: sample, moments: [0.0; 3] }
    }

    fn through(samples: &[FloatPoint]) -> Self {
        samples.iter().fold(Self::default(), |line, &sample| line.merged(Self::of(sample)))
    }

    fn merged(self, other: Self) -> Self {
        let count = self.count + other.count;
        let share = other.count as f64 / count as f64;
        let FloatPoint { time, position } = other.mean - self.mean;
        let between = [time * time, time * position, position * position];
        let moments = std::array::from_fn(|at| {
            self.moments[at] + other.moments[at] + between[at] * self.count as f64 * share
        });
        Self { count, mean: self.mean.towards(other.mean, share), moments }
    }

    fn slope(self) -> f64 {
        if self.count > 1 { self.moments[1] / self.moments[0] } else { 0.0 }
    }

    fn squared_error(self) -> f64 {
        self.moments[2] - self.slope() * self.moments[1]
    }

    fn at(self, time: f64) -> FloatPoint {
        FloatPoint::new(time, self.mean.position + self.slope() * (time - self.mean.time))
    }
}

/// The breakpoints of a path through the samples, from the time of the first to that of the last.
pub(super) fn knots(samples: &[FloatPoint], deviation: f64, scale: FenceScale) -> Vec<FloatPoint> {
    let mut steps: Vec<f64> = samples.windows(2).map(|pair| pair[1].time - pair[0].time).collect();
    let Some(step) = quantile(&mut steps, 0.5) else { return samples.to_vec() };
    let lines = lines(samples, PENALTY * deviation * deviation);
    let mut knots = vec![lines[0].at(samples[0].time)];
    let mut first = 0;
    for pair in lines.windows(2) {
        let (left, right) = (pair[0], pair[1]);
        let next = first + left.count;
        let [start, end, restart, finish] =
            [first, next - 1, next, next + right.count - 1].map(|at| samples[at].time);
        let room = [(end - start) / 3.0, (finish - restart) / 3.0];
        let miss = |time: f64| right.at(time).position - left.at(time).position;
        let crossing = end - miss(end) / (right.slope() - left.slope());
        let jump = miss(end.midpoint(restart)).abs();
        let is_unseen = (end + DROPOUT * step..restart - DROPOUT * step).contains(&crossing)
            && !scale.has_an_end_near(left.at(crossing).position, REACH * deviation);
        if restart - end > DROPOUT * step && (is_unseen || !(end..=restart).contains(&crossing)) {
            knots.extend([left.at(end), right.at(restart)]);
        } else if (end..=restart).contains(&crossing)
            || jump <= BRIDGED * deviation && (end - room[0]..restart + room[1]).contains(&crossing)
        {
            knots.push(left.at(crossing));
        } else {
            // A bridge this long is at most a quarter faster than the lines.
            let wanted = 2.0 * jump / left.slope().abs().max(right.slope().abs());
            let [early, late] =
                room.map(|room| if jump <= BRIDGED * deviation { room.min(wanted) } else { 0.0 });
            knots.extend([left.at(end - early), right.at(restart + late)]);
        }
        first = next;
    }
    knots.push(lines[lines.len() - 1].at(samples[samples.len() - 1].time));
    knots.dedup_by(|later, kept| later.time <= kept.time);
    knots
}

/// Cuts the samples into stretches, so that no two neighbours fit one line to within the penalty.
fn lines(samples: &[FloatPoint], penalty: f64) -> Vec<Line> {
    let mut lines: Vec<Line> = samples.chunks(2).map(Line::through).collect();
    for doubling in (-DOUBLINGS..=0).chain([0, 0]) {
        let allowed = penalty * 2_f64.powi(doubling);
        lines.dedup_by(|later, kept| {
            let both = kept.merged(*later);
            let cost = both.squared_error() - kept.squared_error() - later.squared_error();
            if cost <= allowed {
                *kept = both;
            }
            cost <= allowed
        });
        move_borders(&mut lines, samples);
    }
    lines
}

/// Moves the border between each two neighbours to where they fit best.
fn move_borders(lines: &mut [Line], samples: &[FloatPoint]) {
    let mut first = 0;
    let mut errors = Vec::new();
    for right in 1..lines.len() {
        let both = &samples[first..first + lines[right - 1].count + lines[right].count];
        let grow = |line: &mut Line, &sample| {
            *line = line.merged(Line::of(sample));
            Some(line.squared_error())
        };
        errors.clear();
        errors.extend(both[..both.len() - 1].iter().scan(Line::default(), grow));
        let from_the_end = both[1..].iter().rev().scan(Line::default(), grow);
        errors.iter_mut().rev().zip(from_the_end).for_each(|(sum, error)| *sum += error);
        let best = (0..errors.len()).min_by(|&one, &other| errors[one].total_cmp(&errors[other]));
        let (before, after) = both.split_at(best.unwrap_or_default() + 1);
        [lines[right - 1], lines[right]] = [before, after].map(Line::through);
        first += before.len();
    }
}
