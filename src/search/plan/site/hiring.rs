//! How many more agents the targets need, and what is known of one fewer.

use std::time::Duration;

use super::{supervised, untitled_site};
use crate::bounds::Baselines;
use crate::construct::{ConstructError, Result, require};
use crate::control::Control;
use crate::coverage::Analyser;
use crate::number::Number;
use crate::schedule::{Ability, Agent, Path, Point, Schedule};
use crate::search::plan::{Feasibility, Plan, Repertoire};
use crate::search::prove::BoundStatus;
use crate::search::solve::{SolveOptions, solve};
use crate::wording::count;

/// The planner is run for about twenty sizes of team, which up to this size takes seconds.
const MOST_HIRED: usize = 1000;
/// How long the solver looks at one fewer, unless it is given more. Most answers that it finds take less.
pub(crate) const TIME_FOR_ONE_FEWER: Duration = Duration::from_secs(2);

/// Adds as few agents of one kind to a schedule's team as the planner needs to meet the targets, as
/// `picket plan --hire` does. It then tries for up to two seconds to prove that one fewer cannot.
///
/// # Errors
/// As for [`plan_for`](super::plan_for); or if there is no target, or a thousand more do not meet it.
pub fn hire(schedule: &Schedule, speed: Number, sight: Number, control: &Control) -> Result<Plan> {
    let site = untitled_site(schedule);
    let mut plan = Plan::hiring(&site, Ability { speed, sight }, Repertoire::WithRecords, control)?;
    if let Some(hiring) = &mut plan.hiring {
        hiring.ask_about_one_fewer(&control.limited_to(TIME_FOR_ONE_FEWER));
    }
    Ok(plan)
}

/// The agents that a plan has added to its site's team.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Hiring {
    site: Schedule,
    recruit: Agent,
    pub(crate) count: usize,
    /// Whether any schedule meets the targets with one recruit fewer.
    one_fewer: Feasibility,
}

impl Hiring {
    pub(crate) fn is_fewest(&self) -> bool {
        self.one_fewer == Feasibility::Impossible
    }

    /// The site with so many recruits. They have names if anybody has.
    fn team_with(&self, count: usize) -> Schedule {
        let mut team = self.site.clone();
        let is_taken = |name: &str| self.site.agents().any(|agent| agent.name() == Some(name));
        let names = (1..).map(|number| format!("new-{number}")).filter(|name| !is_taken(name));
        let has_names = self.site.agents().any(|agent| agent.name.is_some());
        for name in names.take(count) {
            let recruit = self.recruit.clone();
            team.push(if has_names { recruit.with_name(name) } else { recruit });
        }
        team
    }

    /// The team with one recruit fewer, unless that is ruled out.
    fn open_question(&self) -> Option<Schedule> {
        Some(self.team_with(self.count.checked_sub(1).filter(|_| !self.is_fewest())?))
    }

    /// Takes another count, and asks the theorems about one fewer.
    fn set_count(&mut self, count: usize) {
        self.count = count;
        self.one_fewer = Feasibility::Unknown;
        let is_ruled_out = self.open_question().is_none_or(|fewer| {
            let problem = fewer.problem();
            problem.team.is_empty()
                || BoundStatus::at_start(&problem, &Baselines::of(&problem), None).is_impossible()
        });
        if is_ruled_out {
            self.one_fewer = Feasibility::Impossible;
        }
    }

    /// Has the solver look for a schedule with one fewer and for a proof that there is none, until the
    /// control ends that. Gives the schedule, if it finds one.
    pub(crate) fn ask_about_one_fewer(&mut self, control: &Control) -> Option<Schedule> {
        let status =
            solve(&self.open_question()?, &SolveOptions::default(), control, |_| ()).ok()?;
        if status.is_impossible() {
            self.one_fewer = Feasibility::Impossible;
        } else if status.schedule().is_some() {
            self.one_fewer = Feasibility::Met;
        }
        status.schedule().cloned()
    }

    /// How many are needed, in a sentence.
    pub(crate) fn answer(&self) -> String {
        if self.count == 0 {
            return "Nobody needs to be hired.".into();
        }
        let notation = self.site.notation();
        let mut kind = format!("speed {}", notation.speed(self.recruit.speed()));
        if self.recruit.has_sight() {
            kind = format!("{kind} and sight {}", notation.length(self.recruit.sight()));
        }
        let in_all = match self.site.agents.len() {
            0 => String::new(),
            team => format!(", which makes {}", team + self.count),
        };
        format!("Hire {} of {kind}{in_all}.", count(self.count, "agent"))
    }

    /// What is known of one fewer, in a sentence. It is empty if nobody is hired.
    pub(crate) fn certainty(&self) -> &'static str {
        match self.one_fewer {
            _ if self.count == 0 => "",
            Feasibility::Impossible => "One fewer is proven impossible.",
            Feasibility::Met => "One fewer is possible, but only on a schedule that Solve finds.",
            Feasibility::Unknown => {
                "No plan is known for one fewer, but that is not proven impossible."
            }
        }
    }
}

impl Plan {
    /// The plan for a [`Schedule::site`] with the fewest recruits for which the planner meets the targets.
    pub(crate) fn hiring(
        site: &Schedule,
        Ability { speed, sight }: Ability,
        repertoire: Repertoire,
        control: &Control,
    ) -> Result<Self> {
        require(site.has_a_target(), "there is no target to hire for")?;
        let recruit = Agent::new(speed, Path::standing(Point::new(0, 0)))?.with_sight(sight)?;
        let mut hiring =
            Hiring { site: site.clone(), recruit, count: 0, one_fewer: Feasibility::Unknown };
        supervised(control, move |control| {
            let is_enough = |count| {
                let plan = Self::with(&hiring.team_with(count).problem(), repertoire, control);
                plan.is_ok_and(|plan| plan.verdict() == Some(Feasibility::Met))
            };
            let count = least(is_enough, control).ok_or_else(|| {
                ConstructError(format!(
                    "no plan meets the targets even with {MOST_HIRED} more such agents, which is the limit"
                ))
            })?;
            hiring.set_count(count);
            let plan = Self::of_site(&hiring.team_with(count), repertoire, control)?;
            Ok(Self { hiring: Some(hiring), ..plan })
        })
    }

    /// Hires one fewer for as long as the solver finds a schedule for that, or until the control ends it.
    pub(crate) fn hire_fewer(&mut self, repertoire: Repertoire, control: &Control) -> Result<()> {
        while let Some(hiring) = &mut self.hiring
            && let Some(found) = hiring.ask_about_one_fewer(control)
        {
            let mut hiring = hiring.clone();
            hiring.set_count(hiring.count - 1);
            // What has been found is kept, even if the time is up.
            let unlimited = &Control::default();
            let mut plan = Self::of_site(&hiring.team_with(hiring.count), repertoire, unlimited)?;
            let grade = plan.baselines.grade(&Analyser::default().verdict(&found, unlimited)?);
            plan.set_winner("the solver", &found, grade)?;
            *self = Self { hiring: Some(hiring), ..plan };
        }
        Ok(())
    }

    /// How many agents [`hire`] has added, at the end of the team.
    pub fn hired(&self) -> usize {
        self.hiring.as_ref().map_or(0, |hiring| hiring.count)
    }

    /// Whether it is proven that no schedule meets the targets with fewer agents than were hired.
    pub fn hires_the_fewest(&self) -> bool {
        self.hiring.as_ref().is_none_or(Hiring::is_fewest)
    }
}

/// A count that is enough while one less is not, found by doubling and then halving.
fn least(is_enough: impl Fn(usize) -> bool, control: &Control) -> Option<usize> {
    let mut untried = 0;
    let mut enough = 0;
    while !is_enough(enough) {
        if enough == MOST_HIRED || control.is_cancelled() {
            return None;
        }
        untried = enough + 1;
        enough = (2 * enough).clamp(1, MOST_HIRED);
    }
    while untried < enough && !control.is_cancelled() {
        let middle = untried.midpoint(enough);
        if is_enough(middle) {
            enough = middle;
        } else {
            untried = middle + 1;
        }
    }
    Some(enough)
}
