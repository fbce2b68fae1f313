//! The first step of an import: from logs to each agent's positions, in the logs' own clock and coordinate.

use std::borrow::Borrow;
use std::ops::Range;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::ImportError;
use super::formats::LogFormat;
use super::formats::detection::DetectedFormat;
use super::formats::filter::Condition;
use super::formats::table::columns::{Choices, Columns, Headings, Role, Whereabouts};
use super::formats::table::decimals::{DecimalMark, Decimals};
use super::formats::table::too_many_samples;
use super::formats::times::Clock;
use super::remark::Remark;
use super::route::projection;
use super::samples::{SampleTrack, by_agent};
use crate::control::Control;
use crate::file::{Text, decode};
use crate::limits::MAX_LEGS;
use crate::number::Number;
use crate::schedule::course::Course;
use crate::schedule::{Route, RouteError, Surface};
use crate::units::Start;

/// The text of a table or a GPX file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Log {
    /// `None` for one that came through a pipe.
    path: Option<PathBuf>,
    pub(super) text: Text,
    pub(super) format: LogFormat,
}

impl Log {
    pub(crate) fn from_bytes(path: Option<&Path>, bytes: &[u8]) -> Result<Self, ImportError> {
        let path = path.map(Path::to_owned);
        let text = DetectedFormat::by_signature(bytes)
            .map_or_else(|| Ok(decode(bytes)?), |format| Err(format.refusal(WHAT_IS_READ)));
        let text = text.map_err(|error| error.in_file(shown(path.as_deref())))?;
        let format = LogFormat::of(&text.content)
            .map_err(|other| other.refusal(WHAT_IS_READ).in_file(shown(path.as_deref())))?;
        Ok(Self { path, text, format })
    }

    /// What it is called in messages.
    pub(crate) fn name(&self) -> &Path {
        shown(self.path.as_deref())
    }

    /// The name of an agent that has none but the file's.
    pub(super) fn agent_name(&self) -> String {
        self.path
            .as_deref()
            .and_then(Path::file_stem)
            .map_or("a1".into(), |stem| stem.to_string_lossy().into_owned())
    }
}

const WHAT_IS_READ: &str = "a log is a table with a sample in each row, or a GPX file";

fn shown(path: Option<&Path>) -> &Path {
    path.unwrap_or(Path::new("standard input"))
}

/// How to read logs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ReadOptions {
    /// Multiplies times that are plain numbers.
    pub(crate) time_unit: Number,
    /// The columns that the user has chosen in place of those with the usual headings.
    pub(crate) columns: Choices,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) along: Option<Along>,
    /// Only the rows that meet these count.
    pub(crate) conditions: Vec<Condition>,
    /// Whether every sample is taken as it is, with no jump skipped and no jitter removed.
    pub(crate) keeps_all: bool,
}

/// A route to project the samples on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Along {
    pub(crate) route: Route,
    /// Whether it is the route of a circle, and so returns to its first point.
    pub(crate) is_loop: bool,
    /// The length to spread over the route, in place of its own.
    pub(crate) length: Option<Number>,
}

impl Along {
    pub(crate) fn new(route: Route, is_loop: bool) -> Self {
        Self { route, is_loop, length: None }
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            time_unit: Number::ONE,
            columns: Vec::new(),
            decimal_mark: None,
            along: None,
            conditions: Vec::new(),
            keeps_all: false,
        }
    }
}

impl ReadOptions {
    pub(super) fn surface(&self) -> Surface {
        self.along.as_ref().map_or(Surface::Plane, |along| along.route.surface())
    }
}

/// Where one log's samples were taken from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LogSource {
    /// The columns that were read, each with its index from 0. A GPX file has none.
    pub(crate) columns: Vec<(Role, usize)>,
    /// A sentence that says the same.
    pub(crate) description: String,
}

impl LogSource {
    pub(super) fn of_gpx() -> Self {
        Self { columns: Vec::new(), description: "Took each track as an agent.".into() }
    }

    pub(super) fn of_table(
        Columns { agent, time, date: _, whereabouts }: &Columns,
        headings: &Headings,
        on: Surface,
    ) -> Self {
        let (places, text): (Vec<(Role, usize)>, String) = match whereabouts {
            Whereabouts::Positions(columns) => {
                let role =
                    if columns.len() > 1 { "one agent's position each" } else { "the position" };
                let text = format!("{} as {role}", headings.list(columns));
                (columns.iter().map(|&column| (Role::Position, column)).collect(), text)
            }
            &Whereabouts::Place([x, y]) => {
                let roles = if on == Surface::Earth { "longitude and latitude" } else { "x and y" };
                (vec![(Role::X, x), (Role::Y, y)], format!("{} as {roles}", headings.list(&[x, y])))
            }
        };
        let text = format!("{} as the time, and {text}", headings.describe(*time));
        let description = match agent {
            Some(agent) => format!("Took {} as the agent, {text}.", headings.describe(*agent)),
            None if places.len() > 1 && places[0].0 == Role::Position => format!("Took {text}."),
            None => format!("Took {text}. No column names the agent, so all rows are one."),
        };
        let columns =
            agent.map(|agent| (Role::Agent, agent)).into_iter().chain([(Role::Time, *time)]);
        Self { columns: columns.chain(places).collect(), description }
    }
}

/// A route with its measurements.
#[derive(Clone, Debug)]
pub(super) struct Measured {
    pub(super) route: Route,
    pub(super) course: Course,
    pub(super) length: Number,
    /// Every position but the far end is a multiple of this.
    pub(super) precision: Number,
    /// How much of the fence one unit of the course is.
    pub(super) scale: f64,
}

/// All that some logs hold. It is slow to read, and quick to take schedules from.
#[derive(Clone, Debug)]
pub(crate) struct Recording {
    /// The agents' tracks, in the order of their names, each with at least one sample, in order of time.
    pub(super) tracks: Vec<SampleTrack<Number>>,
    pub(super) clock: Clock,
    pub(super) along: Option<Measured>,
    /// For each log, its path and where its samples were taken from.
    pub(super) files: Vec<PathBuf>,
    pub(crate) sources: Vec<LogSource>,
    pub(super) remarks: Vec<Remark>,
    pub(super) keeps_all: bool,
}

/// What reading one log needs.
pub(super) struct LogReader<'a> {
    pub(super) log: &'a Log,
    pub(super) index: usize,
    pub(super) is_alone: bool,
    pub(super) reading: &'a ReadOptions,
    clock: &'a mut Clock,
    remarks: &'a mut Vec<Remark>,
    control: &'a Control,
}

impl LogReader<'_> {
    pub(super) fn remark(&mut self, remark: impl Into<Remark>) {
        self.remarks.push(remark.into().about(self.index));
    }

    pub(super) fn time(
        &mut self,
        cell: &str,
        decimals: Decimals,
        line: usize,
    ) -> Result<Number, ImportError> {
        let file = || {
            if self.is_alone { String::new() } else { format!(" of {}", self.log.name().display()) }
        };
        let time = self.clock.read(cell, decimals, || format!("line {line}{}", file()));
        time.map_err(|cause| cause.on_line(line))
    }

    pub(super) fn check_progress(&self) -> Result<(), ImportError> {
        self.control.check().map_err(ImportError::new)
    }
}

impl Recording {
    pub(crate) fn read(
        logs: &[impl Borrow<Log>],
        reading: &ReadOptions,
        control: &Control,
    ) -> Result<Self, ImportError> {
        let logs = &logs.iter().map(Borrow::borrow).collect::<Vec<&Log>>();
        if !reading.time_unit.is_positive() {
            return Err(ImportError::new("the time unit must be greater than 0"));
        }
        let mut recording = Self {
            tracks: Vec::new(),
            clock: Clock::new(reading.time_unit.clone()),
            along: reading.along.as_ref().map(Measured::new).transpose()?,
            files: logs.iter().map(|log| log.name().to_owned()).collect(),
            sources: Vec::new(),
            remarks: Vec::new(),
            keeps_all: reading.keeps_all,
        };
        recording.tracks = if let Some(along) = recording.along.clone() {
            let surface = along.course.surface();
            let mut tracks = recording.gather(logs, reading, control, |it| it.places(surface))?;
            if !reading.keeps_all {
                let skipped = tracks.par_iter_mut().map(|it| it.skip_strays(surface));
                recording.remarks.par_extend(skipped.flatten());
            }
            projection::project(tracks, &along, control).map_err(ImportError::new)?
        } else {
            #[expect(
                clippy::redundant_closure_for_method_calls,
                reason = "the method as a value would fix the reader's lifetime"
            )]
            recording.gather(logs, reading, control, |it| it.positions())?
        };
        Ok(recording)
    }

    fn gather<P>(
        &mut self,
        logs: &[&Log],
        reading: &ReadOptions,
        control: &Control,
        read: impl Fn(&mut LogReader<'_>) -> Result<(Vec<SampleTrack<P>>, LogSource), ImportError>,
    ) -> Result<Vec<SampleTrack<P>>, ImportError> {
        let (Self { clock, remarks, sources, .. }, mut all, mut samples) = (self, Vec::new(), 0);
        for (index, log) in logs.iter().enumerate() {
            let mut reader = LogReader {
                log,
                index,
                is_alone: logs.len() == 1,
                reading,
                clock,
                remarks,
                control,
            };
            log.text.remark.iter().for_each(|guess| reader.remark(guess));
            let (tracks, source) = read(&mut reader).map_err(|error| error.in_file(log.name()))?;
            samples += tracks.iter().map(|track| track.samples.len()).sum::<usize>();
            if samples > MAX_LEGS {
                return Err(too_many_samples().in_file(log.name()));
            }
            all.extend(tracks);
            sources.push(source);
        }
        clock.finish(&mut all, remarks);
        let labels: Vec<_> = logs.iter().map(|log| log.name().to_string_lossy()).collect();
        Ok(by_agent(all, &labels.iter().map(AsRef::as_ref).collect::<Vec<_>>(), remarks))
    }

    /// The times from the first sample to the last, by the logs' clock.
    pub(crate) fn times(&self) -> Range<Number> {
        let ends = self
            .tracks
            .iter()
            .flat_map(|track| track.samples.first().into_iter().chain(track.samples.last()));
        hull(ends.map(|sample| &sample.time))
    }

    /// The two ends of a range of time, measured from the first sample. Each is typed as such a number, as
    /// a clock time or as a date, or is left empty.
    pub(crate) fn typed_times(&self, [from, to]: [&str; 2]) -> Result<[Option<Number>; 2], String> {
        let Range { start, end } = self.times();
        let read = |text: &str, within: Range<Number>| {
            let text = Some(text.trim()).filter(|text| !text.is_empty());
            text.map(|text| self.clock.typed(text, &start, &within)).transpose()
        };
        let from = read(from, start.clone()..end.clone())?;
        let after = &start + from.clone().unwrap_or_default().max(Number::ZERO) + 1;
        Ok([from, read(to, after.clone()..end.max(after))?])
    }

    /// The positions from the least position to the greatest, as they were read or projected.
    pub(crate) fn positions(&self) -> Range<Number> {
        hull(self.tracks.iter().flat_map(|track| &track.samples).map(|sample| &sample.position))
    }

    /// Whether the times are known to be in seconds, so that no time unit applies.
    pub(crate) fn counts_seconds(&self) -> bool {
        self.clock.counts_seconds()
    }

    /// The clock at the first sample, if the logs have one.
    pub(crate) fn start(&self) -> Option<Start> {
        self.clock.start_at(&self.times().start)
    }

    pub(crate) fn is_on_earth(&self) -> bool {
        self.along.as_ref().is_some_and(|along| along.route.surface() == Surface::Earth)
    }

    /// The length of the route, if there is one.
    pub(crate) fn route_length(&self) -> Option<&Number> {
        self.along.as_ref().map(|along| &along.length)
    }
}

impl Measured {
    pub(super) fn new(Along { route, is_loop, length }: &Along) -> Result<Self, ImportError> {
        let course = Course::new(route, *is_loop);
        if course.length() == 0.0 {
            return Err(ImportError::new(RouteError::TooShort));
        }
        let precision = projection::precision(&course);
        let own = projection::rounded(course.length(), &precision).max(precision.clone());
        let Some(length) = length.clone().filter(|length| *length != own) else {
            return Ok(Self { route: route.clone(), course, length: own, precision, scale: 1.0 });
        };
        let scale = Some(length.to_f64() / course.length()).filter(|scale| scale.is_normal());
        let scale = scale.ok_or_else(|| {
            ImportError::new("the fence's length is out of all proportion to its route")
        })?;
        let precision = precision * Number::power_of_ten(scale.log10().round() as i32);
        Ok(Self { route: route.clone(), course, length, precision, scale })
    }

    /// The position on the fence of one along the course. The ends of the two agree.
    pub(super) fn position(&self, along: f64) -> Number {
        let position = projection::rounded(along * self.scale, &self.precision);
        if &self.length - &position < self.precision { self.length.clone() } else { position }
    }
}

/// The range from the least value to the greatest; from 0 to 0 for none.
pub(super) fn hull<'a>(values: impl Iterator<Item = &'a Number>) -> Range<Number> {
    let ends = values
        .map(|value| (value, value))
        .reduce(|(low, high), (value, _)| (low.min(value), high.max(value)));
    ends.map_or_else(Range::default, |(low, high)| low.clone()..high.clone())
}
