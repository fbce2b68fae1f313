//! An imported schedule, and what it shows in the log's own coordinates and clock.

use super::ImportError;
use super::deadlines::Deadlines;
use super::excerpt::{Alignment, Excerpt};
use super::formats::times::Clock;
use super::noise::usual_speeds;
use super::recording::{LogSource, Measured, Recording};
use super::remark::{Remark, Remedy};
use crate::control::Control;
use crate::coverage::{AnalysisError, Gap, Visit, longest_gaps};
use crate::number::Number;
use crate::schedule::{Point, Schedule, Surface, Zone};
use crate::units::DAY;
use crate::wording::{count, shorten};

/// The schedule that some logs give, with every guess that was made on the way.
#[derive(Clone, Debug)]
pub struct Imported {
    pub(crate) schedule: Schedule,
    /// Where each log's samples were taken from.
    pub(crate) sources: Vec<LogSource>,
    /// Every choice made for the user that could be wrong, and every sign that one is.
    pub(crate) remarks: Vec<Remark>,
    /// How often a position was carried over a circle's seam; `None` if they were taken as they are.
    pub(crate) unwrapped_laps: Option<usize>,
    /// The log's time and position at the schedule's time and position 0.
    pub(crate) origin: Point,
    /// One for each agent, however many paths it has.
    pub(crate) usual_speeds: Vec<Number>,
    first_time: Number,
    clock: Clock,
    along: Option<Measured>,
}

/// A gap in the log's own terms.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Wait {
    /// This wait as a gap in the schedule's terms.
    pub(crate) gap: Gap,
    pub(crate) position: Number,
    /// x and y, or longitude and latitude, if there is a route.
    pub(crate) place: Option<[f64; 2]>,
    pub(crate) from: String,
    pub(crate) to: String,
    /// The agents' names; `None` for the start and the end of the recording.
    pub(crate) before: Option<String>,
    pub(crate) after: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Waits {
    /// `None` if everything is always in sight.
    pub(crate) longest: Option<Wait>,
    /// The longest wait, unless that touches the start or the end of the recording.
    pub(crate) between_visits: Option<Wait>,
}

impl Waits {
    pub(super) fn longest_time(&self) -> f64 {
        self.longest.as_ref().and_then(|wait| wait.gap.length.finite()).map_or(0.0, Number::to_f64)
    }
}

/// All that the command and the window say of an import.
pub(crate) struct Report {
    /// A sentence on the first broken rule, if there is one.
    pub(crate) broken_rule: Option<String>,
    /// `None` if the analysis failed, which a remark then says.
    pub(crate) waits: Option<Waits>,
    /// Sentences on those waits.
    pub(crate) findings: Vec<String>,
    pub(crate) deadlines: Deadlines,
}

impl Recording {
    /// Takes a schedule from the recording, finds its waits, and tries the advice that goes with it.
    pub(crate) fn import(
        &self,
        excerpt: &Excerpt,
        control: &Control,
    ) -> Result<(Imported, Report), ImportError> {
        let mut imported = self.select(excerpt)?;
        let (violations, waits) =
            rayon::join(|| imported.schedule.violations(), || imported.waits(control));
        match &waits {
            Ok(waits) => self.review(excerpt, &mut imported, waits, control),
            Err(error) => imported.remarks.push(format!("its waits are not known: {error}").into()),
        }
        let deadlines = imported.deadlines(control).unwrap_or_else(|error| {
            imported.remarks.push(format!("its targets were not checked: {error}").into());
            Deadlines::default()
        });
        let report = Report {
            deadlines,
            broken_rule: (violations.first()).map(|first| {
                format!("It breaks a rule, first at {}.", first.describe(&imported.schedule))
            }),
            findings: waits.iter().flat_map(|waits| imported.describe(waits)).collect(),
            waits: waits.ok(),
        };
        Ok((imported, report))
    }
}

impl Imported {
    /// The finite schedule, whose time 0 is the first sample.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The speed that each agent keeps up while it moves, in the order of their names. It is measured, to three digits.
    pub fn usual_speeds(&self) -> &[Number] {
        &self.usual_speeds
    }

    /// Each guess that could be wrong and each sign that one is, for the user to read.
    pub fn remarks(&self) -> impl Iterator<Item = String> {
        self.remarks.iter().map(ToString::to_string)
    }

    pub(super) fn new(
        recording: &Recording,
        schedule: Schedule,
        alignment: &Alignment,
        laps: usize,
        remarks: Vec<Remark>,
    ) -> Self {
        Self {
            usual_speeds: usual_speeds(&schedule),
            schedule,
            sources: recording.sources.clone(),
            remarks,
            unwrapped_laps: alignment.wrapped_within.as_ref().map(|_| laps),
            origin: alignment.origin.clone(),
            first_time: recording.times().start,
            clock: recording.clock.clone(),
            along: recording.along.clone(),
        }
    }

    /// The first of the schedule's agents for each of the log's, which has several paths if it was ever away.
    pub(crate) fn first_paths(&self) -> impl Iterator<Item = usize> {
        self.schedule.team().map(|entries| entries.start)
    }

    /// The step to which the positions along a route were rounded.
    pub(crate) fn precision(&self) -> Option<&Number> {
        self.along.as_ref().map(|along| &along.precision)
    }

    /// Sentences on the route, the laps and the agents.
    /// `lead` begins the sentence on the agents, as in "Imported".
    pub(crate) fn summary(&self, lead: &str) -> Vec<String> {
        let schedule = &self.schedule;
        let route = self.along.as_ref().map(|Measured { course, length, precision, .. }| {
            let shape = if course.is_loop() { "a loop" } else { "an open line" };
            let precision = self.distance(precision);
            let length = if schedule.has_units() { schedule.notation().length(length) } else { length.measured() };
            format!("The route is {shape} of {length}, and positions along it are rounded to {precision}.")
        });
        let laps = schedule.fence.is_circular().then(|| match self.unwrapped_laps {
            Some(0) => "No position crosses the circle's seam, so no lap was unwrapped.".into(),
            Some(laps) => format!(
                "Unwrapped {} across the circle's seam, the shorter way.",
                count(laps, "step")
            ),
            None => "The positions span more than a lap, so they were taken as unwrapped already."
                .into(),
        });
        let agents = self.first_paths().count();
        let paths = (schedule.agents.len() > agents)
            .then(|| format!(" in {}", count(schedule.agents.len(), "path")));
        let start = (schedule.notation().start())
            .map(|_| format!(" from {}", self.clock.describe(&self.origin.time)));
        let size = format!(
            "{lead} {} with {}{}, over a time of {}{}.",
            count(agents, "agent"),
            count(schedule.leg_count(), "leg"),
            paths.unwrap_or_default(),
            self.duration(schedule.horizon().unwrap_or(&Number::ZERO)),
            start.unwrap_or_default()
        );
        route.into_iter().chain(laps).chain([size]).chain(self.describe_speeds()).collect()
    }

    fn describe_speeds(&self) -> Option<String> {
        const LISTED: usize = 4;
        let speeds = &self.usual_speeds;
        let notation = self.schedule.notation();
        let speed = |speed: &Number| {
            if notation.has_units() { notation.speed(speed) } else { speed.decimal(3).0 }
        };
        let (least, most) = speeds.iter().min().zip(speeds.iter().max())?;
        let named = self.first_paths().zip(speeds).map(|(agent, usual)| {
            format!("{} for {}", speed(usual), shorten(&self.schedule.agent_name(agent)))
        });
        Some(if speed(least) == speed(most) {
            format!("The usual speed is {}.", speed(least))
        } else if speeds.len() <= LISTED {
            format!("The usual speed is {}.", named.collect::<Vec<_>>().join(", "))
        } else {
            format!("The usual speeds run from {} to {}.", speed(least), speed(most))
        })
    }

    pub(crate) fn waits(&self, control: &Control) -> Result<Waits, AnalysisError> {
        let [longest, between_visits] =
            longest_gaps(&self.schedule, control)?.map(|gap| Some(self.wait(gap?)));
        Ok(Waits { longest, between_visits })
    }

    pub(super) fn wait(&self, gap: Gap) -> Wait {
        let position = &gap.position + &self.origin.position;
        let [from, to] =
            [&gap.start, &gap.end].map(|time| self.clock.describe(&(time + &self.origin.time)));
        let name = |visit: &Option<Visit>| {
            visit.as_ref().map(|visit| self.schedule.agent_name(visit.agent))
        };
        let place =
            self.along.as_ref().map(|along| along.course.place_at(position.to_f64() / along.scale));
        Wait { before: name(&gap.before), after: name(&gap.after), gap, position, place, from, to }
    }

    /// Sentences on the longest wait, and on the longest between two visits if that is another.
    pub(crate) fn describe(&self, Waits { longest, between_visits }: &Waits) -> Vec<String> {
        let Some(longest) = longest else {
            return vec!["Every place was in sight all the time.".into()];
        };
        let mut sentences = vec![format!("The longest wait was {}.", self.describe_wait(longest))];
        let touches = match (&longest.before, &longest.after) {
            (Some(_), Some(_)) => return sentences,
            (None, Some(_)) => "only runs from the start of the recording",
            (Some(_), None) => "only runs to the end of the recording",
            (None, None) => "is the whole recording",
        };
        sentences.push(match between_visits {
            Some(wait) => format!(
                "That {touches}. The longest between two visits was {}.",
                self.describe_wait(wait)
            ),
            None if self.schedule.zones().iter().any(Zone::is_station) => {
                format!("That {touches}.")
            }
            None => format!("That {touches}, and no place was visited twice."),
        });
        sentences
    }

    /// What would leave out a start-up, if the first wait is over twice as long as any between visits.
    pub(crate) fn start_up(&self, waits: &Waits) -> Option<Remark> {
        let (longest, usual) = waits.longest.as_ref().zip(waits.between_visits.as_ref())?;
        let excess = longest.gap.length.finite()? - usual.gap.length.finite()?;
        let is_long = longest.before.is_none()
            && longest.after.is_some()
            && excess > *usual.gap.length.finite()?;
        (is_long && self.is_idle_until(&excess)).then(|| {
            let start = (excess + &self.origin.time - &self.first_time).ceil();
            Remark::with_remedies(
                "the patrol seems to begin some time after the recording",
                [Remedy::Start(start)],
            )
        })
    }

    /// Whether the agents cover less than half as much ground in a time before this one as after it.
    fn is_idle_until(&self, time: &Number) -> bool {
        let (time, horizon) = (time.to_f64(), self.schedule.horizon().map_or(0.0, Number::to_f64));
        let [mut before, mut all] = [0.0; 2];
        for leg in self.schedule.agents().flat_map(|agent| agent.path.legs()) {
            let [from, to] = [leg.from, leg.to].map(|end| end.time.to_f64());
            let way = (leg.to.position.to_f64() - leg.from.position.to_f64()).abs();
            before += way * ((time - from) / (to - from)).clamp(0.0, 1.0);
            all += way;
        }
        2.0 * before / time < (all - before) / (horizon - time)
    }

    /// When a wait began and ended. A schedule with a clock gives them to the second, and otherwise the log does.
    pub(super) fn times_of(&self, Wait { gap, from, to, .. }: &Wait) -> String {
        let notation = self.schedule.notation();
        let is_long = self.schedule.horizon().is_some_and(|horizon| *horizon > DAY.into());
        let on_the_clock = |time: &Number| {
            let start = notation.start()?;
            let date = start.date(time).filter(|_| is_long).map(|date| date + " ");
            Some(date.unwrap_or_default() + &start.clock(time, true)?)
        };
        let times = on_the_clock(&gap.start).zip(on_the_clock(&gap.end));
        let (from, to) = times.unwrap_or_else(|| (from.clone(), to.clone()));
        format!("{from} to {to}")
    }

    fn describe_wait(
        &self,
        wait @ Wait { gap, position, place, before, after, .. }: &Wait,
    ) -> String {
        let length = gap.length.finite().map(|length| self.duration(length)).unwrap_or_default();
        let place = match place.zip(self.along.as_ref()) {
            None => format!("position {}", self.distance(position)),
            Some(([x, y], along)) => {
                let places = (-along.precision.magnitude() - 2).max(0) as usize;
                let coordinates = match along.course.surface() {
                    Surface::Earth => format!("latitude {y:.6}, longitude {x:.6}"),
                    Surface::Plane => format!("x {x:.places$}, y {y:.places$}"),
                };
                format!("{} along the route ({coordinates})", self.distance(position))
            }
        };
        let visitors = match [before, after].map(|name| name.as_deref().map(shorten)) {
            [Some(before), Some(after)] if before == after => {
                format!("between two visits of {before}")
            }
            [Some(before), Some(after)] => format!("between {before} and {after}"),
            [Some(before), None] => format!("after {before}"),
            [None, Some(after)] => format!("until {after} came"),
            [None, None] => "with no visit".into(),
        };
        let clock = if self.clock.is_scaled() { " by the log's count" } else { "" };
        format!("{length} at {place}, from {}{clock}, {visitors}", self.times_of(wait))
    }

    pub(super) fn distance(&self, distance: &Number) -> String {
        let notation = self.schedule.notation();
        if notation.has_units() { notation.position(distance) } else { distance.measured() }
    }

    pub(super) fn duration(&self, duration: &Number) -> String {
        if self.schedule.has_units() {
            return self.schedule.notation().duration(duration);
        }
        let seconds = duration.round().to_i64().filter(|_| self.clock.counts_seconds());
        match seconds {
            Some(seconds @ 3600..) => {
                format!(
                    "{} s ({} h {} min)",
                    duration.measured(),
                    seconds / 3600,
                    seconds % 3600 / 60
                )
            }
            Some(seconds @ 120..) => {
                format!("{} s ({} min {} s)", duration.measured(), seconds / 60, seconds % 60)
            }
            Some(_) => format!("{} s", duration.measured()),
            None => duration.measured(),
        }
    }
}
