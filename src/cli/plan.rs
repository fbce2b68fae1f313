//! `picket plan`. `site.rs` reads what is asked, and `report.rs` says what came of it.

mod report;
mod site;

use std::time::Duration;
use std::{panic, thread};

use super::caveats::{self, ZonesFrom};
use super::output::Output;
use super::search::{self, Searched};
use super::signals::Interruptions;
use super::{Failure, Outcome, streams};
use crate::control::Control;
use crate::file::ScheduleText;
use crate::search::improve::ImproveOptions;
use crate::search::plan::{Feasibility, Plan, Repertoire, TIME_FOR_ONE_FEWER};
use crate::search::prove::{BoundOptions, bound_with};
use report::PlanReport;
use site::{Question, SiteFlags};

#[derive(Debug, clap::Args)]
pub(super) struct Design {
    #[command(flatten)]
    site: SiteFlags,
    /// Use only the textbook strategies, such as the partition and the runners
    #[arg(long)]
    no_records: bool,
    /// For this many seconds, search for a better schedule and prove a higher bound; with --hire, first try one fewer
    #[arg(long, value_name = "SECONDS", value_parser = search::seconds)]
    improve: Option<Duration>,
    /// With --improve, give the very lowest result, not the simplest within 0.5% of it
    #[arg(long, requires = "improve")]
    lowest: bool,
    #[command(flatten)]
    output: Output,
}

impl Design {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        let Question { site, old, recruit } = self.site.read()?;
        self.output.destination.check()?;
        let repertoire = Repertoire::unless(self.no_records);
        let unlimited = Control::default();
        let mut plan = match recruit {
            Some(recruit) => Plan::hiring(&site, recruit, repertoire, &unlimited)?,
            None => Plan::for_site(&site, repertoire, &unlimited)?,
        };
        let searched = self.improve.map(|time| self.search(&mut plan, time)).transpose()?;
        if let Some(hiring) = plan.hiring.as_mut().filter(|_| searched.is_none()) {
            hiring.ask_about_one_fewer(&Control::within(TIME_FOR_ONE_FEWER));
        }
        let changes = old.map(|old| plan.changes_from(&old, &unlimited)).unwrap_or_default();
        let text = ScheduleText::new(plan.schedule.to_toml())?;
        let report = PlanReport::of(&plan, &changes, searched.as_ref());
        if searched.is_some() {
            self.output.write_or_print(&text, &report)?;
        } else {
            self.output.write(&text, &report)?;
        }
        report::say(&plan, &changes);
        if !plan.hires_the_fewest() && searched.is_none() {
            streams::remark(
                "`--improve 30` would hire fewer if it finds a schedule, and look for a proof that there is none.",
            );
        }
        if plan.verdict() == Some(Feasibility::Unknown) && searched.is_none() {
            streams::remark(
                "`--improve 30` would look for a better schedule, and for a proof that there is none.",
            );
        }
        if plan.verdict().is_some_and(|verdict| verdict != Feasibility::Met) && site.has_units() {
            streams::remark("`--hire SPEED` would say how many more agents meet the targets.");
        }
        caveats::remark(&plan.schedule, ZonesFrom::Flags);
        if let Some(searched) = &searched {
            searched.remark_on_concession(&plan.schedule.notation());
        }
        Ok(if plan.verdict().is_none_or(|verdict| verdict == Feasibility::Met) {
            Outcome::Success
        } else {
            Outcome::Missed
        })
    }

    fn search(&self, plan: &mut Plan, time: Duration) -> Result<Searched, Failure> {
        let repertoire = Repertoire::unless(self.no_records);
        let options = ImproveOptions {
            planner: Some(repertoire),
            lowest: self.lowest,
            ..ImproveOptions::default()
        };
        let control = Control::within(time);
        let _interruptions = Interruptions::catch(&control);
        plan.hire_fewer(repertoire, &control)?;
        let problem = plan.schedule.problem();
        let (searched, proven) = thread::scope(|scope| {
            let prover = scope
                .spawn(|| bound_with(&problem, BoundOptions::beside_a_search(), &control, |_| ()));
            let searched = search::run(&plan.schedule, &options, &control);
            control.stop();
            (searched, prover.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
        });
        let searched = searched?;
        // A failed proof must not cost the schedule that the search has found.
        match proven {
            Ok(status) => {
                if !status.obstacle().is_empty() {
                    streams::remark(format_args!("The bound stopped rising.{}", status.obstacle()));
                }
                plan.bound = status.bound.or(plan.bound.take());
            }
            Err(error) => streams::remark(format_args!("The bound was not raised: {error}.")),
        }
        if let (Some(best), Some(status)) = (searched.best(), &searched.status) {
            let start = status.ancestor.name().unwrap_or(plan.strategy()).to_owned();
            plan.set_winner(&start, &best.schedule, best.grade.clone())?;
        }
        Ok(searched)
    }
}
