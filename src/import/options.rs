//! Both steps of an import in one call, for the command and the library.

use std::path::Path;

use super::{
    Condition, Excerpt, FencePlacement, ImportError, Imported, Log, ReadOptions, ReadSite,
    Recording, Remark, Report,
};
use crate::control::Control;
use crate::file::read_bytes;
use crate::number::Number;
use crate::schedule::{Fence, Schedule};

/// Where the fence lies in some logs, and what they do not say of their agents.
#[derive(Clone, Debug)]
pub struct ImportOptions {
    pub(crate) reading: ReadOptions,
    pub(crate) excerpt: Excerpt,
    /// The ends of the range of time as they are typed, since only the logs show what a clock time means.
    pub(crate) times: [String; 2],
    /// What was guessed while the route was read.
    pub(crate) remarks: Vec<Remark>,
}

impl ImportOptions {
    /// The options for logs that hold positions along this fence.
    pub fn on_fence(fence: &Fence) -> Self {
        let excerpt = Excerpt::new(fence.kind(), FencePlacement::Length(fence.length().clone()));
        Self {
            reading: ReadOptions::default(),
            excerpt,
            times: Default::default(),
            remarks: Vec::new(),
        }
    }

    /// For logs that hold coordinates, which are projected on the route in a file. A closed route is a circle.
    /// A schedule file serves as for [`Self::at_site`].
    ///
    /// # Errors
    /// If the file cannot be read, or holds no route and no schedule.
    pub fn along(route: impl AsRef<Path>) -> Result<Self, ImportError> {
        let path = route.as_ref();
        let ReadSite { site, remarks } = ReadSite::from_bytes(&read_bytes(path)?, None, None)
            .map_err(|error| error.in_file(path))?;
        let remarks = remarks.iter().map(|text| format!("{}: {text}", path.display()).into());
        Ok(Self { remarks: remarks.collect(), ..Self::at_site(&site) })
    }

    /// For logs of a patrol at a schedule's site. They get its fence, route, zones, targets and sights.
    pub fn at_site(site: &Schedule) -> Self {
        Self {
            reading: ReadOptions { along: site.along(), ..ReadOptions::default() },
            excerpt: Excerpt::at(&site.clone().into()),
            ..Self::on_fence(&site.fence)
        }
    }

    /// Gives the top speeds: one for all agents, or one for each in the order of their names. Without
    /// them, each agent gets the speed of its fastest leg.
    #[must_use]
    pub fn with_speeds(mut self, speeds: impl IntoIterator<Item = Number>) -> Self {
        self.excerpt.speeds = speeds.into_iter().collect();
        self
    }

    /// Gives the sights: one for all agents, or one for each in the order of their names.
    #[must_use]
    pub fn with_sights(mut self, sights: impl IntoIterator<Item = Number>) -> Self {
        self.excerpt.sights = sights.into_iter().collect();
        self
    }

    /// Takes only the rows with this value in this column. Several values for one column are alternatives.
    #[must_use]
    pub fn with_rows_where(mut self, column: &str, value: &str) -> Self {
        self.reading.conditions.push(Condition::new(column, value));
        self
    }

    /// Takes every sample as it is: no jump is skipped and no jitter removed.
    #[must_use]
    pub fn keeping_all(mut self) -> Self {
        self.reading.keeps_all = true;
        self
    }
}

/// Turns tables of samples or GPX files into a finite schedule, as `picket import` does.
///
/// # Errors
/// If a file cannot be read or is no log. The error names the file, the line and the cause.
pub fn import(
    paths: &[impl AsRef<Path>],
    options: &ImportOptions,
) -> Result<Imported, ImportError> {
    let open = |path: &Path| Log::from_bytes(Some(path), &read_bytes(path)?);
    let logs: Vec<Log> = paths.iter().map(|path| open(path.as_ref())).collect::<Result<_, _>>()?;
    Ok(import_logs(logs, options)?.0)
}

/// Lets go of the logs before it builds the schedule, since a long log fills the memory several times over.
pub(crate) fn import_logs(
    logs: Vec<Log>,
    options: &ImportOptions,
) -> Result<(Imported, Report), ImportError> {
    let only_log = match &logs[..] {
        [] => return Err(ImportError::new("there is no log to import")),
        [only] => Some(only.name().to_owned()),
        _ => None,
    };
    let recording = Recording::read(&logs, &options.reading, &Control::default())?;
    drop(logs);
    let times = recording.typed_times(options.times.each_ref().map(String::as_str));
    let imported = times.map_err(ImportError::new).and_then(|[from_time, to_time]| {
        recording
            .import(&Excerpt { from_time, to_time, ..options.excerpt.clone() }, &Control::default())
    });
    let (mut imported, report) = imported.map_err(|error| match &only_log {
        Some(name) => error.in_file(name),
        None => error,
    })?;
    imported.remarks.extend(options.remarks.iter().cloned());
    Ok((imported, report))
}
