//! `picket import`.

mod report;

use std::path::PathBuf;
use std::sync::Arc;

use super::arguments::{WatchFlags, duration, length, positive};
use super::caveats::{self, ZonesFrom};
use super::output::Output;
use super::{Failure, Outcome, streams};

use crate::file::ScheduleText;
use crate::import::{
    Along, Condition, DecimalMark, Excerpt, FencePlacement, ImportOptions, Log, ReadOptions, Role,
    import_logs,
};
use crate::input::{parse_range, parse_values, split_range};
use crate::number::Number;
use crate::schedule::{FenceKind, Schedule};
use crate::units::{Notation, Quantity, Typed, names_a_unit};
use report::ImportReport;

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("extent").required(true).multiple(true))]
pub(super) struct Import {
    /// Tables with a sample in each row, or GPX files; they share one clock, and - reads standard input
    #[arg(required = true, value_name = "LOG")]
    logs: Vec<PathBuf>,
    /// segment, circle or one-way-circle [default: a circle for a closed route, and otherwise a segment]
    #[arg(long, value_name = "KIND", required_unless_present_any = ["along", "position"])]
    fence: Option<FenceKind>,
    /// The length of the fence, which then runs from position 0
    #[arg(long, value_name = "L", value_parser = length, allow_negative_numbers = true)]
    #[arg(group = "extent", conflicts_with = "along")]
    length: Option<Typed>,
    /// The stretch of the log's coordinate that is the fence, in place of --length; leaving it breaks no rule
    #[arg(long, value_name = "FROM..TO", allow_hyphen_values = true, group = "extent")]
    position: Option<String>,
    /// Project the samples on this line: a table of x, y or of lat, lon, GPX, GeoJSON or KML; a schedule also gives its zones and targets
    #[arg(long, value_name = "ROUTE", group = "extent")]
    along: Option<PathBuf>,
    /// An agent further than this from the route is away, and visits nothing; in metres on the Earth
    #[arg(long, value_name = "D", value_parser = length, allow_negative_numbers = true, requires = "along")]
    within: Option<Typed>,
    /// Only these times count: clock times, dates, or numbers from the first sample; either may be left out
    #[arg(long, value_name = "FROM..TO", value_parser = split_range, allow_hyphen_values = true)]
    time: Option<[String; 2]>,
    /// Only the rows with this value count, such as one vehicle's; repeatable
    #[arg(long = "where", value_name = "COLUMN=VALUE")]
    conditions: Vec<Condition>,
    #[command(flatten)]
    watch: WatchFlags,
    /// Samples further apart in time than this are not joined
    #[arg(long, value_name = "S", value_parser = duration, allow_negative_numbers = true)]
    max_step: Option<Typed>,
    /// Take every sample as it is: skip no jump, and remove no jitter
    #[arg(long)]
    keep_all: bool,
    /// What one unit of the time column is, such as 1/25 for frames
    #[arg(long, value_name = "U", default_value = "1", value_parser = positive, allow_negative_numbers = true)]
    time_unit: Number,
    /// One top speed for all, or one for each in the order of their names [default: each one's fastest leg]
    #[arg(long, alias = "speed", value_name = "V,V,…")]
    speeds: Option<String>,
    /// How far the agents see: one for all, or one for each in the order of their names
    #[arg(long, value_name = "R,R,…", allow_hyphen_values = true)]
    sight: Option<String>,
    /// The column that names the agent, by its heading or its number from 1, or `none`
    #[arg(long, value_name = "COLUMN")]
    agent_column: Option<String>,
    /// The column of times
    #[arg(long, value_name = "COLUMN")]
    time_column: Option<String>,
    /// The column of positions; several, as in left,right, are one agent each
    #[arg(long, value_name = "COLUMN")]
    position_column: Option<String>,
    /// The column of x, or of longitudes
    #[arg(long, value_name = "COLUMN", requires = "along")]
    x_column: Option<String>,
    /// The column of y, or of latitudes
    #[arg(long, value_name = "COLUMN", requires = "along")]
    y_column: Option<String>,
    /// The decimal mark, where the numbers do not show it
    #[arg(long, value_name = "MARK", ignore_case = true)]
    decimal: Option<DecimalMark>,
    #[command(flatten)]
    output: Output,
}

impl Import {
    pub(super) fn run(self) -> Result<Outcome, Failure> {
        self.output.destination.check()?;
        let site = self.along.as_deref().map(|it| streams::open_site(it, self.decimal, self.fence));
        let site = site.transpose()?;
        let along = site.as_deref().and_then(Schedule::along);
        if along.is_some() && self.position_column.is_some() {
            return Err("--position-column is for a log without a route; with one, give --x-column and --y-column".into());
        }
        let excerpt = self.excerpt(site.as_ref())?;
        let times = self.time.clone().unwrap_or_default();
        let options =
            ImportOptions { reading: self.reading(along), excerpt, times, remarks: Vec::new() };
        let read =
            |path: &PathBuf| Log::from_bytes((path != "-").then_some(path), &streams::read(path)?);
        let (imported, report) =
            import_logs(self.logs.iter().map(read).collect::<Result<_, _>>()?, &options)?;
        let is_missed = report.deadlines.are_met == Some(false);
        let report = ImportReport::new(&self.logs, &imported, report);
        self.output.write(&ScheduleText::of(imported.schedule())?, &report)?;
        report.say();
        if !self.watch.zones.is_empty() || site.is_some_and(|site| !site.zones().is_empty()) {
            caveats::remark(imported.schedule(), ZonesFrom::Flags);
        }
        Ok(if is_missed { Outcome::Missed } else { Outcome::Success })
    }

    fn reading(&self, along: Option<Along>) -> ReadOptions {
        let columns = [
            (Role::Agent, &self.agent_column),
            (Role::Time, &self.time_column),
            (Role::Position, &self.position_column),
            (Role::X, &self.x_column),
            (Role::Y, &self.y_column),
        ];
        ReadOptions {
            time_unit: self.time_unit.clone(),
            columns: columns
                .into_iter()
                .filter_map(|(role, name)| Some((role, name.clone()?)))
                .collect(),
            decimal_mark: self.decimal,
            conditions: self.conditions.clone(),
            keeps_all: self.keep_all,
            along,
        }
    }

    fn excerpt(&self, site: Option<&Arc<Schedule>>) -> Result<Excerpt, Failure> {
        let kind = self.fence.unwrap_or(FenceKind::Segment);
        let whole =
            site.map_or_else(|| Excerpt::new(kind, FencePlacement::WholeRoute), Excerpt::at);
        let notation = &Notation::taking_units();
        let value = |typed: &Option<Typed>| typed.as_ref().map(|typed| typed.value.clone());
        let stretch =
            self.position.as_deref().map(|it| parse_range(it, notation, Quantity::Position));
        let stretch = stretch.transpose().map_err(|cause| format!("--position: {cause}"))?;
        if stretch.is_some() && self.length.is_some() && kind != FenceKind::Segment {
            return Err(
                "--position gives a circle its length, so it cannot be used with --length".into()
            );
        }
        let extent = (stretch.map(|[from, to]| FencePlacement::Stretch(from..to)))
            .or(value(&self.length).map(FencePlacement::Length))
            .unwrap_or(whole.extent.clone());
        let list = |flag: &str, text: &Option<String>, quantity| {
            parse_values(text.as_deref().unwrap_or_default(), notation, quantity)
                .map_err(|cause| format!("{flag}: {cause}"))
        };
        let texts = [&self.position, &self.speeds, &self.sight].into_iter().flatten();
        let values = [&self.length, &self.within, &self.max_step].into_iter().flatten();
        Ok(Excerpt {
            has_units: self.watch.name_a_unit()
                || texts.into_iter().any(|it| names_a_unit(it))
                || values.into_iter().any(Typed::has_a_unit),
            zones: self.watch.zones.clone(),
            checkpoints: self.watch.checkpoints(self.decimal)?.map(Arc::new),
            target: value(&self.watch.target),
            max_step: value(&self.max_step),
            within: value(&self.within),
            speeds: list("--speeds", &self.speeds, Quantity::Speed)?,
            sights: list("--sight", &self.sight, Quantity::Length)?,
            extent,
            ..whole
        })
    }
}
