//! What becomes of a patrol without one agent: if the rest keep their paths, and if they are planned again.

use crate::bounds::Grade;
use crate::control::Control;
use crate::coverage::{AnalysisError, Loss, Losses};
use crate::schedule::{Ability, Schedule};
use crate::search::plan::{Plan, Repertoire};

/// The planner is run once for each kind of agent, so a larger team would keep its user waiting.
const LARGEST_TEAM: usize = 50;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Contingency {
    pub(crate) loss: Loss,
    /// What the planner reaches with the rest, unless the team is too large or the rest have no plan.
    pub(crate) replanned: Option<Grade>,
}

impl Contingency {
    /// What a new plan reaches, if that is worth having: it meets targets that the old paths miss, or else waits less.
    pub(crate) fn better_plan(&self) -> Option<&Grade> {
        let Loss { idle_time, meets_target, makes_no_difference } = &self.loss;
        self.replanned.as_ref().filter(|plan| {
            let order = plan.meets_target.cmp(meets_target).then(idle_time.cmp(&plan.idle_time));
            order.is_gt() && !makes_no_difference
        })
    }
}

/// Works out the contingencies of one schedule's agents, in any order.
pub(crate) struct Contingencies {
    losses: Losses,
    /// The index of each agent's first entry, and the site, unless the team is too large.
    team: Option<(Vec<usize>, Schedule)>,
    /// Equal agents leave the same rest.
    known: Vec<(Ability, Option<Grade>)>,
}

impl Contingencies {
    pub(crate) fn new(schedule: &Schedule, control: &Control) -> Result<Self, AnalysisError> {
        let firsts: Vec<usize> = schedule.team().map(|entries| entries.start).collect();
        let team = (firsts.len() <= LARGEST_TEAM).then(|| (firsts, schedule.site()));
        Ok(Self { losses: Losses::new(schedule, control)?, team, known: Vec::new() })
    }

    /// One for each agent, in their order. The progress counts agents, and cancelling takes effect between two.
    pub(crate) fn of_each_agent(
        schedule: &Schedule,
        control: &Control,
    ) -> Result<Vec<Contingency>, AnalysisError> {
        let mut contingencies = Self::new(schedule, control)?;
        let uncounted = Control::default();
        control.begin(schedule.team_size());
        let without = |agent| {
            control.advance(1);
            control.check()?;
            contingencies.without(agent, &uncounted)
        };
        schedule.team().map(|entries| entries.start).map(without).collect()
    }

    /// The contingency of the agent that begins with this entry.
    pub(crate) fn without(
        &mut self,
        entry: usize,
        control: &Control,
    ) -> Result<Contingency, AnalysisError> {
        let loss = self.losses.without(entry, control)?;
        Ok(Contingency { loss, replanned: self.replanned(entry, control) })
    }

    fn replanned(&mut self, entry: usize, control: &Control) -> Option<Grade> {
        let (firsts, site) = self.team.as_ref()?;
        let mut rest = site.clone();
        let lost = rest.agents.remove(firsts.binary_search(&entry).ok()?).ability().clone();
        if let Some((_, grade)) = self.known.iter().find(|(ability, _)| *ability == lost) {
            return grade.clone();
        }
        let grade = Plan::of_site(&rest, Repertoire::WithRecords, control).ok().map(|it| it.grade);
        self.known.push((lost, grade.clone()));
        grade
    }
}
