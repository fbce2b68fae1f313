//! The files of an import: its logs and its route.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::route::ChosenRoute;
use crate::file::{Opened, read_bytes};
use crate::import::ImportError;
use crate::import::{Checkpoints, Log, LogPreview, ReadRoute};
use crate::schedule::Schedule;
use crate::wording::shorten;

/// Enough to tell what a column holds, and to scroll a little.
const ROWS_SHOWN: usize = 30;

/// What a file that is given to an import is to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum Wanted {
    Log,
    Route,
    Stations,
    /// A site if it is a schedule, and a log if it has times. Otherwise a route, or stations if it has no line.
    Either,
}

pub(in crate::app) enum ImportFile {
    Log(LoadedLog),
    Route(ChosenRoute),
    Stations(ChosenStations),
    Site(ChosenSite),
}

/// A schedule whose fence, zones and targets the logs are held to.
#[derive(Clone)]
pub(in crate::app) struct ChosenSite {
    pub(in crate::app) name: String,
    pub(in crate::app) schedule: Arc<Schedule>,
}

pub(in crate::app) struct ChosenStations {
    pub(super) name: String,
    pub(super) checkpoints: Arc<Checkpoints>,
}

/// A log with its first rows.
#[derive(Clone)]
pub(in crate::app) struct LoadedLog {
    pub(super) log: Arc<Log>,
    pub(super) preview: Arc<LogPreview>,
}

impl LoadedLog {
    fn new(log: Log) -> Self {
        Self { preview: log.preview(&Vec::new(), ROWS_SHOWN).into(), log: log.into() }
    }

    pub(in crate::app) fn is_meant_as_one(&self) -> bool {
        self.log.is_meant_as_one()
    }

    pub(super) fn name(&self) -> String {
        file_name(self.log.name())
    }
}

impl ImportFile {
    /// Loads some files. An error suggests no setting, since none of the dialog's affects loading.
    pub(in crate::app) fn load_all(paths: &[PathBuf], wanted: Wanted) -> Result<Vec<Self>, String> {
        let load = |path: &PathBuf| Self::from_bytes(path, &read_bytes(path)?, wanted);
        paths.iter().map(|path| load(path).map_err(|error| error.to_remark().text)).collect()
    }

    pub(in crate::app) fn from_bytes(
        path: &Path,
        bytes: &[u8],
        wanted: Wanted,
    ) -> Result<Self, ImportError> {
        let route = || {
            let mut read =
                ReadRoute::from_bytes(bytes, None).map_err(|error| error.in_file(path))?;
            for remark in &mut read.remarks {
                remark.insert_str(0, "as for the route, ");
            }
            Ok(ChosenRoute::new(file_name(path), read))
        };
        let stations = || {
            let read = Checkpoints::from_bytes(bytes, None).map_err(|error| error.in_file(path))?;
            Ok(Self::Stations(ChosenStations { name: file_name(path), checkpoints: read.into() }))
        };
        if matches!(wanted, Wanted::Route | Wanted::Either) && Opened::is_meant_as_one(bytes) {
            let schedule = Opened::from_bytes(bytes).map_err(|error| error.in_file(path))?.schedule;
            return Ok(Self::Site(ChosenSite { name: file_name(path), schedule: schedule.into() }));
        }
        match wanted {
            Wanted::Route => return route().map(Self::Route),
            Wanted::Stations => return stations(),
            Wanted::Log | Wanted::Either => {}
        }
        let log = match Log::from_bytes(Some(path), bytes) {
            Ok(log) => LoadedLog::new(log),
            Err(error) => return route().map(Self::Route).or_else(|_| stations()).or(Err(error)),
        };
        // A table that is chosen as a log may have its times under a heading that is not known.
        if log.log.has_only_places() && (wanted == Wanted::Either || log.preview.has_fixed_columns)
        {
            route()
                .map(|route| Self::Route(route.guessed_from(log)))
                .or_else(|error| stations().or(Err(error)))
        } else {
            Ok(Self::Log(log))
        }
    }
}

fn file_name(path: &Path) -> String {
    shorten(&path.file_name().unwrap_or_default().to_string_lossy())
}
