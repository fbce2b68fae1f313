//! The values of one table, and the zone, agent or schedule that they make.

use std::fmt::Display;

use super::keys::Key;
use super::layout::TableLayout;
use super::syntax::Cursor;
use crate::file::FileError;
use crate::limits::MAX_ZONES;
use crate::number::Number;
use crate::schedule::{
    Agent, Color, Fence, FenceKind, Path, Route, Schedule, ScheduleError, Surface, Zone,
};

use crate::units::{Start, Units};

/// The values of a table, as far as it has been read.
#[derive(Default)]
pub(super) struct TableValues {
    pub(super) table: TableLayout,
    pub(super) title: Option<String>,
    pub(super) note: Option<String>,
    pub(super) has_units: bool,
    pub(super) start: Option<Start>,
    pub(super) fence: Option<FenceKind>,
    pub(super) length: Option<Number>,
    pub(super) target: Option<Number>,
    pub(super) horizon: Option<Number>,
    pub(super) route: Option<Vec<[Number; 2]>>,
    pub(super) route_on: Option<Surface>,
    pub(super) name: Option<String>,
    pub(super) from: Option<Number>,
    pub(super) to: Option<Number>,
    pub(super) at: Option<Number>,
    pub(super) color: Option<Color>,
    pub(super) speed: Option<Number>,
    pub(super) sight: Option<Number>,
    pub(super) path: Option<Path>,
}

impl TableLayout {
    /// An error on the line of a key, or else of the table.
    fn blame(&self, key: Key, cursor: &Cursor<'_>, cause: impl Display) -> FileError {
        cursor.error(self.entry(key).map_or(self.start, |entry| entry.start), cause)
    }
}

impl TableValues {
    pub(super) fn starting_at(start: usize) -> Self {
        Self { table: TableLayout { start, ..TableLayout::default() }, ..Self::default() }
    }

    pub(super) fn into_agent(self, cursor: &Cursor<'_>) -> Result<(Agent, TableLayout), FileError> {
        let Self { table, name, color, speed, sight, path, .. } = self;
        let missing = |line: &str| {
            cursor.error(table.start, format!("this agent needs a line like `{line}`"))
        };
        let speed = speed.ok_or_else(|| missing("speed = 1"))?;
        let path = path.ok_or_else(|| missing("path = [[0, 0], [1, 1], [2, 0]]"))?;
        let mut agent =
            Agent::new(speed, path).map_err(|error| table.blame(Key::Speed, cursor, error))?;
        (agent.set_sight(sight.unwrap_or_default()))
            .map_err(|error| table.blame(Key::Sight, cursor, error))?;
        (agent.name, agent.color) = (name, color);
        Ok((agent, table))
    }

    /// `earlier` is the number of zones before it.
    pub(super) fn into_zone(
        self,
        earlier: usize,
        cursor: &Cursor<'_>,
    ) -> Result<(Zone, TableLayout), FileError> {
        let Self { table, name, from, to, at, target, .. } = self;
        if earlier == MAX_ZONES {
            return Err(cursor.error(table.start, ScheduleError::TooManyZones));
        }
        let blame = |key, cause: &str| table.blame(key, cursor, cause);
        let zone = match (at, from, to) {
            (Some(position), None, None) => Zone::station(position),
            (None, Some(from), Some(to)) => {
                Zone::new(from, to).map_err(|error| table.blame(Key::To, cursor, error))?
            }
            (Some(_), from, _) => {
                let other = if from.is_some() { Key::From } else { Key::To }.word();
                let fix = "keep `at` for a station, or `from` and `to` for a stretch";
                return Err(blame(
                    Key::At,
                    &format!("this zone has both `at` and `{other}`; {fix}"),
                ));
            }
            (None, Some(_), None) => {
                return Err(blame(
                    Key::From,
                    "this zone needs a `to` as well, or `at` for a station",
                ));
            }
            (None, None, Some(_)) => {
                return Err(blame(
                    Key::To,
                    "this zone needs a `from` as well, or `at` for a station",
                ));
            }
            (None, None, None) => {
                return Err(blame(
                    Key::At,
                    "this zone needs lines like `from = 0` and `to = 1`, or `at = 1`",
                ));
            }
        };
        let mut zone =
            zone.with_target(target).map_err(|error| table.blame(Key::Target, cursor, error))?;
        zone.name = name;
        Ok((zone, table))
    }

    pub(super) fn into_schedule(
        self,
        zones: Vec<Zone>,
        zone_tables: &[TableLayout],
        agents: Vec<Agent>,
        cursor: &Cursor<'_>,
    ) -> Result<(Schedule, TableLayout), FileError> {
        let Self { table, title, note, fence, length, target, horizon, route, route_on, .. } = self;
        let kind = fence.ok_or_else(|| missing_at_the_top("fence = \"segment\""))?;
        let length = length.ok_or_else(|| missing_at_the_top("length = 1"))?;
        let fence =
            Fence::new(kind, length).map_err(|error| table.blame(Key::Length, cursor, error))?;
        for (zone, table) in zones.iter().zip(zone_tables) {
            zone.check_lies_on(&fence).map_err(|error| {
                let begins_on_it = (&Number::ZERO..=fence.length()).contains(&zone.from());
                let end = if begins_on_it { Key::To } else { Key::From };
                table.blame(if table.entry(end).is_some() { end } else { Key::At }, cursor, error)
            })?;
        }
        let mut schedule = Schedule::new(fence, agents);
        schedule.set_zones(zones).map_err(|error| table.blame(Key::Zone, cursor, error))?;
        schedule.set_target(target).map_err(|error| table.blame(Key::Target, cursor, error))?;
        schedule.set_horizon(horizon).map_err(|error| table.blame(Key::Horizon, cursor, error))?;
        let route = route.map(|points| Route::new(route_on.unwrap_or(Surface::Plane), points));
        schedule.route =
            route.transpose().map_err(|error| table.blame(Key::Route, cursor, error))?;
        (schedule.title, schedule.note) = (title, note);
        schedule.units = self.has_units.then_some(Units { start: self.start });
        Ok((schedule, table))
    }
}

pub(super) fn missing_at_the_top(line: &str) -> FileError {
    FileError::on_line(1, format!("a key is missing; add a line like `{line}` at the top"))
}
