//! Runs the search beside the window, with the diagram following its best so far.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::App;
use super::job::Job;
use crate::coverage::IdleTime;
use crate::improve::{ImproveError, Options, Status, improve};

pub(super) struct Search {
    stop: Arc<AtomicBool>,
    news: Receiver<Status>,
    end: Option<Job<Result<Status, ImproveError>>>,
    pub(super) status: Option<Status>,
    shown: Option<IdleTime>,
    began: Instant,
    budget: Duration,
}

impl Search {
    /// From 0 to 1.
    pub(super) fn share_done(&self) -> f32 {
        self.began.elapsed().div_duration_f32(self.budget).min(1.0)
    }
}

impl Drop for Search {
    fn drop(&mut self) {
        self.stop.store(true, Relaxed);
    }
}

impl App {
    pub(super) fn start_search(&mut self) {
        self.canvas.finish_gesture(&mut self.workspace);
        let (start, switches) =
            (self.workspace.document.in_effect(), &self.workspace.document.state().switches);
        let budget = Duration::from_secs(self.settings.search_seconds.max(1).into());
        let options = Options {
            time: Some(budget),
            steps: None,
            // Pressing Improve again should try something else.
            seed: self.context.cumulative_pass_nr(),
            locked: (0..switches.len())
                .filter(|&agent| switches[agent].locked || switches[agent].off)
                .collect(),
            use_planner: true,
        };
        let ((sender, news), stop) = (mpsc::channel(), Arc::new(AtomicBool::new(false)));
        let stopped = stop.clone();
        let end = Job::spawn(&self.context, move || {
            let search =
                || improve(&start, &options, &stopped, |status| drop(sender.send(status.clone())));
            // On threads of its own, so that the analysis of what it finds need not queue behind it.
            match rayon::ThreadPoolBuilder::new().build() {
                Ok(pool) => pool.install(search),
                Err(_) => search(),
            }
        });
        self.search = Some(Search {
            stop,
            news,
            end: Some(end),
            status: None,
            shown: None,
            began: Instant::now(),
            budget,
        });
        (self.workspace.is_lent, self.workspace.notice) = (true, None);
    }

    pub(super) fn poll_search(&mut self) {
        let Some(search) = &mut self.search else { return };
        let ended = Job::finished(&mut search.end);
        search.status = search.news.try_iter().last().or(search.status.take());
        if let Some(best) = search
            .status
            .as_ref()
            .and_then(|status| status.best.as_ref())
            .filter(|best| search.shown.as_ref() != Some(&best.idle_time))
        {
            let _ = self.workspace.document.preview("Improve", |state| {
                let mut schedule = state.schedule.clone();
                for agent in (0..schedule.agents.len()).filter(|&agent| !state.switches[agent].off)
                {
                    schedule.agents[agent] = best.schedule.agents[agent].clone();
                }
                state.replace(schedule);
                Ok(())
            });
            search.shown = Some(best.idle_time.clone());
        }
        if search.end.is_some() {
            self.context.request_repaint_after(Duration::from_millis(200));
            return;
        }
        self.finish_search();
        if let Some(Err(error)) = ended {
            self.workspace.complain(error);
        }
    }

    /// Stops the search and keeps its best, as one undo step.
    pub(super) fn finish_search(&mut self) {
        let Some(search) = self.search.take() else { return };
        self.workspace.is_lent = false;
        self.workspace.document.commit();
        if let Some(status) = &search.status {
            self.workspace.say(status.summary());
        }
    }
}
