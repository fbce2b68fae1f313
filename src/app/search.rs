//! Runs the search beside the window, with the diagram following its best so far.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use egui::Context;

use super::job::Job;
use crate::budget::GRACE;
use crate::construct::forget_stale_description;
use crate::construct::plan::Repertoire;
use crate::edit::Document;
use crate::improve::{Options, Status, improve};
use crate::schedule::Schedule;

pub(super) struct Search {
    stop: Arc<AtomicBool>,
    news: Receiver<Status>,
    end: Option<Job<Result<Status, String>>>,
    status: Option<Status>,
    shown: Option<Schedule>,
    began: Instant,
    budget: Duration,
}

impl Drop for Search {
    fn drop(&mut self) {
        self.stop.store(true, Relaxed);
    }
}

impl Search {
    pub(super) fn start(context: &Context, document: &Document, budget: Duration) -> Self {
        let (start, switches) = (document.in_effect().schedule, &document.state().switches);
        let options = Options {
            time: Some(budget),
            grace: GRACE,
            steps: None,
            // Pressing Improve again should try something else.
            seed: context.cumulative_pass_nr(),
            locked: (0..switches.len())
                .filter(|&agent| switches[agent].locked || switches[agent].off)
                .collect(),
            planner: Some(Repertoire::WithRecords),
            lowest: false,
        };
        let ((sender, news), stop) = (mpsc::channel(), Arc::new(AtomicBool::new(false)));
        let stopped = stop.clone();
        let end = Job::spawn(context, move || {
            let report = |status: &Status| drop(sender.send(status.clone()));
            improve(&start, &options, &stopped, report).map_err(|error| error.to_string())
        });
        Self {
            stop,
            news,
            end: Some(end),
            status: None,
            shown: None,
            began: Instant::now(),
            budget,
        }
    }

    /// From 0 to 1.
    pub(super) fn share_done(&self) -> f32 {
        self.began.elapsed().div_duration_f32(self.budget).min(1.0)
    }

    pub(super) fn steps(&self) -> Option<u64> {
        self.status.as_ref().map(|status| status.steps)
    }

    pub(super) fn summary(&self) -> Option<String> {
        let status = self.status.as_ref()?;
        let concession = status.concession().map(|concession| format!(" {concession}."));
        Some(status.summary() + &concession.unwrap_or_default())
    }

    /// Previews the best so far in the document. Gives the outcome once the search has ended.
    pub(super) fn follow(
        &mut self,
        context: &Context,
        document: &mut Document,
    ) -> Option<Result<(), String>> {
        let ended = Job::finished(&mut self.end);
        self.status = self.news.try_iter().last().or(self.status.take());
        let best = self.status.as_ref().and_then(|status| status.best.as_ref());
        if let Some(best) = best.filter(|best| self.shown.as_ref() != Some(&best.schedule)) {
            let _ = document.preview("Improve", |state| {
                let mut schedule = state.schedule.clone();
                for agent in (0..schedule.agents.len()).filter(|&agent| !state.switches[agent].off)
                {
                    schedule.agents[agent] = best.schedule.agents[agent].clone();
                }
                forget_stale_description(&mut schedule);
                state.replace(schedule);
                Ok(())
            });
            self.shown = Some(best.schedule.clone());
        }
        context.request_repaint_after(Duration::from_millis(200));
        self.end.is_none().then(|| ended.transpose().map(drop))
    }
}
