//! Imports in the background. Each step runs one job at a time, and only when what it needs changes.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use egui::Context;

use super::input::LoadedLog;
use crate::app::jobs::{Crash, Derived, Product};
use crate::control::Control;
use crate::figure::{AxisUnits, Diagram};
use crate::import::{Excerpt, Imported, ReadOptions, Recording, Remark, Report};
use crate::number::Number;
use crate::schedule::Point;
use crate::units::{DAY, Start};

/// What the logs hold.
pub(super) struct Read {
    pub(super) recording: Recording,
    /// Measured from the first sample.
    pub(super) times: Range<Number>,
    /// The route, or else the stretch that the samples cover. Neither range is empty.
    pub(super) positions: Range<Number>,
    /// The units of time and of position, where they are known.
    pub(super) units: [Option<AxisUnits>; 2],
    turn: Turn,
}

/// Goes up by one each time that the logs are read, which tells results of an earlier reading apart.
type Turn = u64;

impl Read {
    fn new(recording: Recording, turn: Turn) -> Self {
        let widened = |range: Range<Number>| {
            if range.is_empty() { range.start.clone()..range.start + Number::ONE } else { range }
        };
        let clock = recording.times();
        let route = recording.route_length().cloned();
        let positions = route.map_or_else(|| recording.positions(), |length| Number::ZERO..length);
        let times = widened(Number::ZERO..clock.end - clock.start);
        let units = [
            recording.start().map(|start| AxisUnits::Time(Some(start))),
            recording.is_on_earth().then_some(AxisUnits::Metres),
        ];
        Self { recording, times, positions: widened(positions), units, turn }
    }

    /// A time since the first sample as it can be typed: on the clock, if that tells it from every other.
    pub(super) fn typed_time(&self, time: &Number) -> String {
        let is_plain = |start: &&Start| {
            self.times.end < DAY.into() && (start.time_of_day() + time).is_integer()
        };
        let start =
            if let Some(AxisUnits::Time(start)) = &self.units[0] { start.as_ref() } else { None };
        let clock = start.filter(is_plain).and_then(|start| start.clock(time, false));
        clock.unwrap_or_else(|| time.decimal_or_fraction())
    }

    pub(super) fn has_route(&self) -> bool {
        self.recording.route_length().is_some()
    }

    pub(super) fn counts_seconds(&self) -> bool {
        self.recording.counts_seconds()
    }

    fn place(&self, imported: &Imported) -> PlacedPaths {
        let Point { time, position } = imported.origin.clone();
        let origin = Point::new(time - self.recording.times().start, position);
        let diagram = Arc::new(Diagram::sketch(imported.schedule.clone(), None));
        PlacedPaths { diagram, origin, turn: self.turn }
    }
}

/// The paths of a schedule, and where they lie in the logs.
#[derive(Clone)]
pub(super) struct PlacedPaths {
    pub(super) diagram: Arc<Diagram>,
    /// The excerpt's origin, with its time measured from the first sample.
    pub(super) origin: Point,
    turn: Turn,
}

/// What importing would give.
pub(super) struct ImportResult {
    pub(super) placed: PlacedPaths,
    pub(super) imported: Imported,
    pub(super) report: Report,
}

impl ImportResult {
    fn new(read: &Read, excerpt: &Excerpt, control: &Control) -> Result<Self, Remark> {
        let (imported, report) =
            read.recording.import(excerpt, control).map_err(|error| error.to_remark())?;
        Ok(Self { placed: read.place(&imported), imported, report })
    }
}

type ImportStep<K, T> = Derived<K, Result<Arc<T>, Remark>>;

impl<T: Send + 'static> Product for Result<T, Remark> {
    fn of_crash(crash: Crash) -> Self {
        Err(crash.to_string().into())
    }
}

/// Dropping it cancels whatever is under way.
#[derive(Default)]
pub(super) struct Importer {
    asked: Option<(Vec<LoadedLog>, ReadOptions)>,
    turn: Turn,
    /// Cancels all the work that belongs to the latest reading.
    control: Control,
    read: ImportStep<Turn, Read>,
    outcome: ImportStep<(Turn, Excerpt), ImportResult>,
    everything: ImportStep<(Turn, Excerpt), PlacedPaths>,
}

impl Drop for Importer {
    fn drop(&mut self) {
        self.control.cancel();
    }
}

impl Importer {
    /// What the logs hold; `None` while they are being read.
    pub(super) fn read(
        &mut self,
        context: &Context,
        sheets: &[LoadedLog],
        reading: ReadOptions,
    ) -> Option<Result<Arc<Read>, Remark>> {
        let names = |sheets| <[LoadedLog]>::iter(sheets).map(|sheet| -> &Path { sheet.log.name() });
        let is_asked = (self.asked.as_ref())
            .is_some_and(|(logs, asked)| *asked == reading && names(logs).eq(names(sheets)));
        if !is_asked {
            std::mem::take(&mut self.control).cancel();
            (self.asked, self.turn) = (Some((sheets.to_vec(), reading.clone())), self.turn + 1);
        }
        let sheets = sheets.to_vec();
        let control = self.control.clone();
        let read = move |&turn: &Turn| {
            let logs: Vec<_> = sheets.iter().map(|sheet| sheet.log.as_ref()).collect();
            let recording = Recording::read(&logs, &reading, &control);
            Ok(Arc::new(Read::new(recording.map_err(|error| error.to_remark())?, turn)))
        };
        self.read.get(context, &self.turn, read).cloned()
    }

    /// The outcome, and whether it is that of this excerpt and not of one before.
    pub(super) fn select(
        &mut self,
        context: &Context,
        read: &Arc<Read>,
        excerpt: Excerpt,
    ) -> Option<Result<(Arc<ImportResult>, bool), Remark>> {
        let key = (read.turn, excerpt);
        let read = read.clone();
        let control = self.control.clone();
        let select =
            move |(_, excerpt): &_| ImportResult::new(&read, excerpt, &control).map(Arc::new);
        if let Some(outcome) = self.outcome.get(context, &key, select) {
            return Some(outcome.clone().map(|outcome| (outcome, true)));
        }
        let last = self.outcome.last()?.as_ref().ok()?;
        (last.placed.turn == key.0).then(|| Ok((last.clone(), false)))
    }

    /// The paths alone, of an excerpt that leaves nothing out.
    pub(super) fn paths(
        &mut self,
        context: &Context,
        read: &Arc<Read>,
        excerpt: Excerpt,
    ) -> Option<Arc<PlacedPaths>> {
        let key = (read.turn, excerpt);
        let read = read.clone();
        let select = move |(_, excerpt): &_| {
            let imported = read.recording.select(excerpt).map_err(|error| error.to_remark())?;
            Ok(Arc::new(read.place(&imported)))
        };
        self.everything.get(context, &key, select)?.clone().ok()
    }
}
