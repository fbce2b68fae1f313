//! What becomes of the idle time when one agent is lost.

use std::sync::Arc;

use crate::control::Control;
use crate::coverage::edges::extent::Extent;
use crate::coverage::{Analyser, AnalysisError, IdleTime, Verdict};
use crate::schedule::Schedule;

/// Analyses a schedule without one agent after another, redoing only what each touched.
#[derive(Debug)]
pub(crate) struct Losses {
    schedule: Schedule,
    whole: Arc<Verdict>,
    analyser: Analyser,
}

/// A schedule without one of its agents.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Loss {
    pub(crate) idle_time: IdleTime,
    pub(crate) meets_target: Option<bool>,
    /// Whether every zone keeps its idle time.
    pub(crate) makes_no_difference: bool,
}

impl Losses {
    pub(crate) fn new(schedule: &Schedule, control: &Control) -> Result<Self, AnalysisError> {
        // The team's period is a period of any part of the team, and keeping it keeps the tiles.
        let mut analyser =
            Analyser::default().keeping_at_most(0).within(Extent::of(schedule, control)?);
        let whole = verdict(&mut analyser, schedule, control)?;
        Ok(Self { schedule: schedule.clone(), whole, analyser })
    }

    /// The loss of the agent that has this entry, with all its paths.
    pub(crate) fn without(
        &mut self,
        agent: usize,
        control: &Control,
    ) -> Result<Loss, AnalysisError> {
        let mut rest = self.schedule.clone();
        let bystander = Arc::new(rest.bystander());
        rest.agents[self.schedule.paths_of(agent)].fill(bystander);
        let verdict = match verdict(&mut self.analyser, &rest, control) {
            // The longer gaps may close within the limits only in the shorter period of the rest.
            Err(AnalysisError::TooLarge(_)) => {
                verdict(&mut Analyser::default().keeping_at_most(0), &rest, control)?
            }
            found => found?,
        };
        Ok(Loss {
            idle_time: verdict.idle_time.clone(),
            meets_target: verdict.meets_targets(&rest),
            makes_no_difference: verdict.idle_times == self.whole.idle_times,
        })
    }
}

fn verdict(
    analyser: &mut Analyser,
    schedule: &Schedule,
    control: &Control,
) -> Result<Arc<Verdict>, AnalysisError> {
    analyser.when_settled(schedule, control, |tiling| Ok(tiling.verdict()))
}
