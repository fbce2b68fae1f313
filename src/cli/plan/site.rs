//! The site that `picket plan` plans for: a file's, with whatever the flags replace.

use std::path::PathBuf;

use crate::cli::arguments::{WatchFlags, length, set_target};
use crate::cli::search::agents_called;
use crate::cli::{Failure, streams};
use crate::input::{TypedZones, parse_recruit, parse_values, set_team, team};
use crate::number::Number;
use crate::presets::forget_stale_description;
use crate::schedule::{Ability, Fence, FenceKind, Schedule};
use crate::units::{Quantity, Typed, names_a_unit};
use crate::wording::list;

#[derive(Debug, clap::Args)]
pub(super) struct SiteFlags {
    /// A schedule or a recording whose fence, zones and team to plan for; the flags replace what they name
    file: Option<PathBuf>,
    /// segment, circle or one-way-circle
    #[arg(long, value_name = "KIND", required_unless_present_any = ["file", "along"])]
    fence: Option<FenceKind>,
    /// The length of the fence, like 7/2 or 400m
    #[arg(long, value_name = "L", value_parser = length, allow_negative_numbers = true)]
    #[arg(required_unless_present_any = ["file", "along"], conflicts_with = "along")]
    length: Option<Typed>,
    /// The fence's line, which gives its length: a table, GPX, GeoJSON or KML; a schedule also gives its zones and targets
    #[arg(long, value_name = "ROUTE")]
    along: Option<PathBuf>,
    /// The agents' top speeds, like 1,1/2 or 5km/h,12km/h
    #[arg(long, value_name = "V,V,…", allow_hyphen_values = true)]
    #[arg(required_unless_present_any = ["file", "hire"])]
    speeds: Option<String>,
    /// How far the agents see both ways: one for all, or one each
    #[arg(long, value_name = "R,R,…", allow_hyphen_values = true)]
    sight: Option<String>,
    /// Plan without these of the file's agents, by name or number
    #[arg(long, value_name = "AGENT,…", value_delimiter = ',', requires = "file")]
    without: Vec<String>,
    /// Add as few such agents as meet the targets
    #[arg(long, value_name = "SPEED[:SIGHT]", allow_hyphen_values = true)]
    hire: Option<String>,
    #[command(flatten)]
    watch: WatchFlags,
}

/// All that is asked.
pub(super) struct Question {
    pub(super) site: Schedule,
    /// The file's schedule, to compare the plan with.
    pub(super) old: Option<Schedule>,
    pub(super) recruit: Option<Ability>,
}

impl SiteFlags {
    pub(super) fn read(&self) -> Result<Question, Failure> {
        let old = self.file.as_deref().map(streams::open).transpose()?.map(|it| it.schedule);
        let empty = || Schedule::new(Fence::unit(FenceKind::Segment), []);
        let mut site = old.as_ref().map_or_else(empty, Schedule::site);
        forget_stale_description(&mut site);
        site.set_units(site.has_units() || self.name_a_unit());
        self.set_fence(&mut site)?;
        self.set_watch(&mut site)?;
        let sights = self.set_team(&mut site)?;
        let recruit = self.hire.as_deref().map(|text| parse_recruit(text, &site, &sights));
        let recruit = recruit.transpose().map_err(|cause| format!("--hire: {cause}"))?;
        if self.speeds.is_none() && old.as_ref().is_some_and(|old| !old.is_periodic()) {
            remark_on_usual_speeds(&site);
        }
        Ok(Question { site, old, recruit })
    }

    fn name_a_unit(&self) -> bool {
        [&self.speeds, &self.sight, &self.hire].into_iter().flatten().any(|it| names_a_unit(it))
            || self.length.as_ref().is_some_and(Typed::has_a_unit)
            || self.watch.name_a_unit()
    }

    fn set_fence(&self, site: &mut Schedule) -> Result<(), Failure> {
        if let Some(path) = &self.along {
            let other = streams::open_site(path, None, self.fence)?;
            if other.has_a_target() || !other.zones().is_empty() {
                site.set_zones([])?;
                site.move_to_fence(other.fence.clone())?;
                site.set_zones(other.zones().iter().cloned())?;
                site.set_target(other.target().cloned())?;
            } else {
                site.move_to_fence(other.fence.clone())?;
            }
            site.route.clone_from(&other.route);
            site.set_units(site.has_units() || other.has_units());
            site.infer_units();
        } else if let Some(length) = &self.length {
            let kind = self.fence.unwrap_or(site.fence.kind);
            site.move_to_fence(Fence::new(kind, site.notation().accept(length)?)?)?;
        } else if let Some(kind) = self.fence {
            site.set_kind(kind)?;
        }
        Ok(())
    }

    fn set_watch(&self, site: &mut Schedule) -> Result<(), Failure> {
        let course = site.course();
        let route = course.as_ref().map(|course| (course, site.fence.length()));
        let placed = self.watch.checkpoints(None)?.map(|points| points.stations(route));
        let (stations, guesses) = placed.transpose()?.unwrap_or_default();
        for guess in guesses {
            streams::remark(streams::inert(&format!("picket: {guess}")));
        }
        let zones = TypedZones { texts: self.watch.zones.clone(), stations };
        site.set_zones(zones.on(site, &Number::ZERO).map_err(|cause| format!("--zone {cause}"))?)?;
        set_target(site, self.watch.target.as_ref())
    }

    /// Gives the sights that were typed.
    fn set_team(&self, site: &mut Schedule) -> Result<Vec<Number>, Failure> {
        let left_out = self.without.iter().map(|name| agents_called(site, name.trim()));
        let left_out = left_out.collect::<Result<Vec<_>, _>>();
        site.leave_out(&left_out.map_err(|cause| format!("--without: {cause}"))?.concat());
        let notation = site.notation();
        let values = |flag: &str, text: &str, quantity| {
            parse_values(text, &notation, quantity).map_err(|cause| format!("{flag}: {cause}"))
        };
        let speeds = match &self.speeds {
            Some(text) => values("--speeds", text, Quantity::Speed)?,
            None => site.speeds(),
        };
        let sights =
            values("--sight", self.sight.as_deref().unwrap_or_default(), Quantity::Length)?;
        team(speeds.clone(), &sights).map_err(|cause| format!("--sight: {cause}"))?;
        set_team(site, &speeds, &sights)?;
        Ok(sights)
    }
}

fn remark_on_usual_speeds(site: &Schedule) {
    let notation = site.notation();
    let named = |(index, speed): (usize, &Number)| {
        format!("{} for {}", notation.speed(speed), site.agent_name(index))
    };
    let speeds: Vec<String> = site.speeds().iter().enumerate().map(named).collect();
    if !speeds.is_empty() {
        streams::remark(streams::inert(&format!("Took the usual speeds: {}.", list(&speeds))));
    }
}
