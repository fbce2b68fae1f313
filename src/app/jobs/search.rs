//! Runs Improve, Solve or the prover beside the window, with the diagram following the best so far.

use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use egui::Context;

use super::Job;
use crate::app::workspace::{Notice, NoticeKind, ProvenBounds};
use crate::bounds::Bound;
use crate::control::Control;
use crate::edit::Document;
use crate::import::warning_of_top_speeds;
use crate::number::Number;
use crate::presets::forget_stale_description;
use crate::schedule::{Joined, Problem, Schedule};
use crate::search::improve::{self, Ancestor, ImproveOptions, ImproveStatus};
use crate::search::prove::{self, BoundOptions, BoundStatus};
use crate::search::solve::{self, Fixed, SolveOptions, SolveStatus};
use crate::units::{Notation, Quantity};
use crate::wording::count;

/// What a search is to do.
#[derive(Clone, Debug)]
pub(crate) enum Goal {
    Improve,
    /// A higher lower bound.
    Prove,
    /// The target, if any, replaces the schedule's own once it is met.
    Solve {
        target: Option<Number>,
        fixed: Fixed,
    },
}

enum News {
    Improving(ImproveStatus),
    Solving(SolveStatus),
    Proving(BoundStatus),
}

impl News {
    fn best(&self) -> Option<&Schedule> {
        match self {
            Self::Improving(status) => status.schedule(),
            Self::Solving(status) => status.schedule(),
            Self::Proving(_) => None,
        }
    }
}

pub(crate) struct RunningSearch {
    goal: Goal,
    /// What is being asked, with the goal's target.
    problem: Problem,
    notation: Notation,
    control: Control,
    /// Only the latest news is kept, however long the window does not look.
    unread: Arc<Mutex<Option<News>>>,
    end: Option<Job<Result<(), String>>>,
    news: Option<News>,
    shown: Option<Schedule>,
    /// What to add to a result, if the top speeds are far above those that the agents kept up.
    caveat: Arc<OnceLock<String>>,
}

impl Drop for RunningSearch {
    fn drop(&mut self) {
        self.control.stop();
    }
}

impl RunningSearch {
    pub(in crate::app) fn start(
        context: &Context,
        document: &Document,
        goal: Goal,
        proven: &ProvenBounds,
        budget: Duration,
    ) -> Self {
        let mut start = document.in_effect().schedule;
        let mut problem = start.problem();
        if let Goal::Solve { target: Some(target), .. } = &goal {
            problem.target = Some(target.clone());
        }
        let notation = start.notation().against(Quantity::Duration, &problem.target);
        let known = proven.of(|| problem.clone()).cloned();
        let locked = document.state().held();
        // Pressing the button again should try something else.
        let seed = context.cumulative_pass_nr();
        let unread = Arc::new(Mutex::new(None));
        let control = Control::within(budget);
        let mailbox = unread.clone();
        let its_control = control.clone();
        let wanted = goal.clone();
        let tell = move |news| drop(mailbox.lock().map(|mut slot| *slot = Some(news)));
        let caveat = Arc::new(OnceLock::new());
        let (given, held, slot) = (start.clone(), locked.clone(), caveat.clone());
        let work = move || match wanted {
            Goal::Improve => {
                let options = ImproveOptions::default().with_seed(seed).with_locked(locked);
                let report = |status: &ImproveStatus| tell(News::Improving(status.clone()));
                let ended = improve::improve(&start, &options, &its_control, report);
                ended.map(drop).map_err(|error| error.to_string())
            }
            Goal::Prove => {
                let problem = start.problem();
                let options =
                    BoundOptions { schedule: Some(start), known, ..BoundOptions::default() };
                let report = |status: &BoundStatus| tell(News::Proving(status.clone()));
                let ended = prove::bound_with(&problem, options, &its_control, report);
                ended.map(drop).map_err(|error| error.to_string())
            }
            Goal::Solve { target, fixed } => {
                if target.is_some() {
                    start.set_target(target).map_err(|error| error.to_string())?;
                }
                let options =
                    SolveOptions { seed, locked, fixed, known, ..SolveOptions::default() };
                let report = |status: &SolveStatus| tell(News::Solving(status.clone()));
                let ended = solve::solve(&start, &options, &its_control, report);
                ended.map(drop).map_err(|error| error.to_string())
            }
        };
        let end = Job::spawn(context, move || {
            let _ = warning_of_top_speeds(&given, &held).map(|warning| slot.set(warning));
            work()
        });
        Self {
            goal,
            problem,
            notation,
            control,
            unread,
            end: Some(end),
            news: None,
            shown: None,
            caveat,
        }
    }

    /// The share of the budget that is spent, from 0 to 1.
    pub(crate) fn share_done(&self) -> f32 {
        self.control.share_done()
    }

    /// The bound that it has proven so far, and for what.
    pub(crate) fn proven(&self) -> Option<(&Problem, &Bound)> {
        let status = match self.news.as_ref()? {
            News::Improving(_) => None,
            News::Solving(status) => status.range.as_ref(),
            News::Proving(status) => Some(status),
        };
        Some((&self.problem, status?.bound.as_ref()?))
    }

    /// How much it has done, in a few words.
    pub(crate) fn effort(&self) -> String {
        match &self.news {
            Some(News::Improving(status)) => count(status.steps as usize, "step"),
            Some(News::Solving(status)) => count(status.attempts as usize, "attempt"),
            Some(News::Proving(_)) => "Proving".into(),
            None => "Searching".into(),
        }
    }

    /// A description of the search for the status line.
    pub(crate) fn hint(&self) -> String {
        match (&self.goal, &self.news) {
            (Goal::Improve, _) => "Searching. Esc stops and keeps the best so far.".into(),
            (Goal::Prove, _) => "Proving. Esc stops and keeps the bound so far.".into(),
            (_, Some(News::Solving(SolveStatus { trying: Some(setting), .. }))) => {
                format!("Esc stops · Trying {setting}")
            }
            (Goal::Solve { .. }, _) => "Esc stops".into(),
        }
    }

    /// How the search has ended, or how far it had got when it was stopped.
    pub(crate) fn outcome(&self) -> Notice {
        let text = match &self.news {
            Some(News::Improving(status)) => {
                let concession =
                    status.concession(&self.notation).map(|concession| format!(" {concession}."));
                let is_replaced = status.ancestor != Ancestor::Start;
                let way_back = if is_replaced { " Undo brings yours back." } else { "" };
                status.summary(&self.notation) + way_back + &concession.unwrap_or_default()
            }
            Some(News::Solving(status)) => {
                SolveStatus { elapsed: self.control.elapsed(), ..status.clone() }
                    .summary(&self.notation)
            }
            Some(News::Proving(status)) => status.summary(&self.notation),
            None => "The search was stopped before it had found anything.".into(),
        };
        let caveat = self.caveat.get().filter(|_| self.shown.is_some());
        let text = caveat.map_or(text.clone(), |caveat| format!("{caveat} {text}"));
        let is_proof = matches!(&self.news, Some(News::Proving(status)) if !status.is_impossible());
        Notice { text, kind: NoticeKind::Outcome { has_found: is_proof || self.shown.is_some() } }
    }

    /// Previews the best so far in the document. Gives the outcome once the search has ended.
    pub(crate) fn follow(
        &mut self,
        context: &Context,
        document: &mut Document,
    ) -> Option<Result<(), String>> {
        let ended = Job::finished(&mut self.end);
        self.news = self.unread.lock().ok().and_then(|mut slot| slot.take()).or(self.news.take());
        let best = self.news.as_ref().and_then(News::best);
        if let Some(best) = best.filter(|&best| self.shown.as_ref() != Some(best)) {
            let (label, target) = match &self.goal {
                Goal::Improve | Goal::Prove => ("Improve", None),
                Goal::Solve { target, .. } => ("Solve", target.as_ref()),
            };
            let _ = document.preview(label, |state| {
                let Joined { mut schedule, origins, .. } = state.schedule.joined(&state.held());
                state.switches = origins.iter().map(|&entry| state.switches[entry]).collect();
                for agent in (0..schedule.agents.len()).filter(|&agent| !state.switches[agent].off)
                {
                    schedule.agents[agent] = best.agents[agent].clone();
                }
                schedule.set_target(target.or(state.schedule.target()).cloned())?;
                forget_stale_description(&mut schedule);
                state.replace(schedule);
                Ok(())
            });
            self.shown = Some(best.clone());
        }
        context.request_repaint_after(Duration::from_millis(200));
        self.end.is_none().then(|| ended.unwrap_or(Ok(())))
    }
}
