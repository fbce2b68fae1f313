//! Plans for a real site: a schedule whose paths are to be replaced, with all else kept.
//!
//! This file turns the planner's winner into such a schedule; read it first. With units, `practical.rs`
//! then makes it easy to follow. `hiring.rs` finds how many more agents the targets need, and
//! `contingency.rs` what the rest could do without one.

mod contingency;
mod hiring;
mod practical;
#[cfg(test)]
mod tests;
mod whole_numbers;

pub(crate) use contingency::{Contingencies, Contingency};
pub use hiring::hire;
pub(crate) use hiring::{Hiring, TIME_FOR_ONE_FEWER};

use super::{Plan, Repertoire, is_title_of_a_plan};
use crate::construct::{ConstructError, Result};
use crate::control::Control;
use crate::coverage::{Analyser, AnalysisError, Coverage, IdleTime, spare_agents};
use crate::import::at_usual_speeds;
use crate::number::Number;
use crate::schedule::{Agent, Path, Point, Schedule};
use crate::units::{Notation, Start};
use crate::wording::{list, shorten};

/// How many of the best strategies a plan with units is chosen from.
const STRATEGIES_COMPARED: usize = 4;

/// Plans for a schedule's fence, route, zones, units and team, as `picket plan FILE` does. The agents of a
/// finite schedule get their usual speeds. With units, the plan turns at whole seconds and metres where that costs little.
///
/// # Errors
/// As for [`plan`](super::plan).
pub fn plan_for(schedule: &Schedule, control: &Control) -> Result<Plan> {
    Plan::for_site(&untitled_site(schedule), Repertoire::WithRecords, control)
}

/// A title or a note may describe the old paths, as a preset's do.
fn untitled_site(schedule: &Schedule) -> Schedule {
    let mut site = schedule.site();
    (site.title, site.note) = (None, None);
    site
}

impl From<AnalysisError> for ConstructError {
    fn from(error: AnalysisError) -> Self {
        Self(error.to_string())
    }
}

impl Schedule {
    /// What a plan keeps of this schedule. It is periodic, and each agent stands and counts once. A finite
    /// schedule is taken for a recording, whose agents keep up only their usual speeds.
    pub(crate) fn site(&self) -> Self {
        let mut site = self.clone();
        site.agents.clear();
        site.infer_units();
        site.title.take_if(|title| is_title_of_a_plan(title));
        if !self.is_periodic() {
            (site.title, site.note) = (None, None);
            site.make_periodic();
            if let Some(units) = &mut site.units {
                units.start = units.start.as_ref().map(Start::on_the_minute);
            }
        }
        let usual = at_usual_speeds(self);
        for entries in self.team() {
            let mut agent = Agent::clone(&usual.agents[entries.start]);
            agent.path = Path::standing(Point::new(0, 0));
            site.push(agent);
        }
        site
    }

    /// This site with the paths of a schedule for the same problem.
    pub(super) fn following(&self, planned: &Self) -> Self {
        let mut schedule = self.clone();
        for (index, agent) in planned.agents().enumerate() {
            schedule.agent_mut(index).path = agent.path.clone();
        }
        schedule
    }
}

/// A zone's idle time under some old paths, and under the plan.
pub(crate) struct ZoneChange {
    pub(crate) name: String,
    pub(crate) before: IdleTime,
    pub(crate) after: IdleTime,
    pub(crate) target: Option<Number>,
}

impl ZoneChange {
    /// The name, the two idle times and the target.
    pub(crate) fn in_words(&self, notation: &Notation) -> [String; 4] {
        let target = self.target.as_ref().map_or("none".into(), |it| notation.duration(it));
        [self.name.clone(), self.before.brief(notation), self.after.brief(notation), target]
    }
}

impl Plan {
    /// Plans for a [`Schedule::site`] on threads of its own, and gives up within a second of a stop or of the time limit.
    pub(crate) fn for_site(
        site: &Schedule,
        repertoire: Repertoire,
        control: &Control,
    ) -> Result<Self> {
        let site = site.clone();
        supervised(control, move |control| Self::of_site(&site, repertoire, control))
    }

    fn of_site(site: &Schedule, repertoire: Repertoire, control: &Control) -> Result<Self> {
        let wanted = if site.has_units() { STRATEGIES_COMPARED } else { 1 };
        let mut plan = Self::among(&site.problem(), repertoire, wanted, control)?;
        for schedule in std::iter::once(&mut plan.schedule).chain(&mut plan.runners_up) {
            *schedule = site.following(schedule);
        }
        plan.finish(control)?;
        plan.schedule.title = site.title.clone().or_else(|| Some(plan.title()));
        Ok(plan)
    }

    /// Makes a new winner ready to be handed out.
    pub(super) fn finish(&mut self, control: &Control) -> Result<()> {
        if self.schedule.has_units() {
            self.make_practical(control)?;
        }
        self.spare = spare_agents(&self.schedule, control)?;
        Ok(())
    }

    /// The indices of the agents that have no part: they stand, and no zone would wait longer without them.
    pub fn spare(&self) -> &[usize] {
        &self.spare
    }

    /// The sentences that follow the conclusion, on what was given up, who is spare, and how exactly the times must be kept.
    pub(crate) fn remarks(&self) -> Vec<String> {
        let names: Vec<String> =
            self.spare.iter().map(|&agent| shorten(&self.schedule.agent_name(agent))).collect();
        let spare = (!names.is_empty())
            .then(|| format!("Spare, with no part in this plan: {}.", list(&names)));
        let leeway = self.leeway.as_ref().map(|leeway| match leeway.floor() {
            whole if whole.is_zero() => "Nobody has a second to spare.".into(),
            whole => {
                let time = self.schedule.notation().duration(&whole);
                format!("Everybody may be up to {time} early or late.")
            }
        });
        let passed_over = (self.passed_over.as_ref())
            .map(|best| format!("It is within 2% of {best}, and easier to follow."));
        passed_over.into_iter().chain(spare).chain(leeway).collect()
    }

    /// How each watched zone fares under a schedule's paths and under the plan, the worst before first.
    /// The list is empty if those paths are for another fence, or there are none.
    pub(crate) fn changes_from(&self, old: &Schedule, control: &Control) -> Vec<ZoneChange> {
        let new = &self.schedule;
        let mut before = old.clone();
        let is_comparable = old.fence == new.fence
            && !old.agents.is_empty()
            && before.set_zones(new.zones().iter().cloned()).is_ok()
            && before.set_target(new.target().cloned()).is_ok();
        let judged = |schedule| Analyser::default().verdict(schedule, control).ok();
        let coverages: Option<(Coverage, Coverage)> =
            is_comparable.then(|| judged(&before).zip(judged(new))).flatten();
        let Some((before, after)) = coverages else { return Vec::new() };
        let changes = before.zone_reports().into_iter().map(|report| ZoneChange {
            name: match new.zones() {
                [] => "whole fence".into(),
                _ => shorten(&new.zone_name(report.zone)),
            },
            after: after.watched_idle_times()[report.zone].clone(),
            before: report.idle_time,
            target: report.target,
        });
        changes.collect()
    }
}

fn supervised(
    control: &Control,
    work: impl FnOnce(&Control) -> Result<Plan> + Send + 'static,
) -> Result<Plan> {
    let plan = control.run(|control| Some(work(control)).filter(|_| !control.is_cancelled()));
    plan.flatten().unwrap_or_else(|| {
        Err(ConstructError("the planner was stopped before it had a plan".into()))
    })
}
