//! The idle time without each agent, worked out on a thread of its own for the rows that are in view.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::mpsc::{self, Receiver, Sender};

use egui::Context;

use crate::app::jobs::Crash;
use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::schedule::Schedule;
use crate::search::plan::{Contingencies, Contingency};

/// So many agents before and after those in view are worked out too, ready for a scroll. A large
/// team's others are left until they are looked at, since all together could take hours.
const AHEAD: usize = 30;

enum LossReply {
    Of(usize, Result<Contingency, String>),
    /// The work has ended early, for this reason.
    Failed(String),
}

/// The losses of one schedule's agents, as far as they are known. Dropping it ends their thread.
pub(super) struct LossList {
    control: Control,
    views: Sender<Range<usize>>,
    replies: Receiver<LossReply>,
    in_view: Range<usize>,
    known: HashMap<usize, Result<Contingency, String>>,
    failure: Option<String>,
}

impl Drop for LossList {
    fn drop(&mut self) {
        self.control.cancel();
    }
}

impl LossList {
    pub(super) fn new(context: &Context, schedule: Schedule) -> Self {
        let ((views, queue), (sender, replies)) = (mpsc::channel(), mpsc::channel());
        let control = Control::default();
        let context = context.clone();
        let watched = control.clone();
        std::thread::spawn(move || {
            let send = |reply| {
                if sender.send(reply).is_ok() {
                    context.request_repaint();
                }
            };
            if let Err(reason) = on_one_core(move || serve(&schedule, &queue, &watched, send)) {
                send(LossReply::Failed(reason));
            }
        });
        Self { control, views, replies, in_view: 0..0, known: HashMap::new(), failure: None }
    }

    pub(super) fn in_view(&self) -> &Range<usize> {
        &self.in_view
    }

    pub(super) fn look_at(&mut self, agents: Range<usize>) {
        let _ = self.views.send(agents.clone());
        self.in_view = agents;
    }

    pub(super) fn poll(&mut self) {
        for reply in self.replies.try_iter() {
            match reply {
                LossReply::Of(agent, loss) => drop(self.known.insert(agent, loss)),
                LossReply::Failed(reason) => self.failure = Some(reason),
            }
        }
    }

    /// One agent's loss, or why it is unknown. `None` while it is still to come.
    pub(super) fn of(&self, agent: usize) -> Option<Result<&Contingency, &String>> {
        self.known.get(&agent).map(Result::as_ref).or(self.failure.as_ref().map(Err))
    }
}

/// Runs work in a thread pool of its own, so that no part of a verdict ever queues behind it.
fn on_one_core(work: impl FnOnce() -> Result<(), AnalysisError> + Send) -> Result<(), String> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .map_err(|error| error.to_string())?;
    let outcome = Crash::catch(|| pool.install(work)).map_err(|crash| crash.to_string())?;
    outcome.map_err(|error| error.to_string())
}

/// The thread's loop. It sleeps whenever every loss in or near the view is known.
fn serve(
    schedule: &Schedule,
    views: &Receiver<Range<usize>>,
    control: &Control,
    send: impl Fn(LossReply),
) -> Result<(), AnalysisError> {
    let mut losses = Contingencies::new(schedule, control)?;
    let mut done = HashSet::new();
    while let Ok(mut view) = views.recv() {
        loop {
            view = views.try_iter().last().unwrap_or(view);
            let near =
                view.start.saturating_sub(AHEAD)..schedule.agents.len().min(view.end + AHEAD);
            let mut agents = view.clone().chain(near).filter(|&entry| !schedule.resumes(entry));
            let Some(agent) = agents.find(|&agent| done.insert(agent)) else {
                break;
            };
            let loss = losses.without(agent, control);
            control.check()?;
            send(LossReply::Of(agent, loss.map_err(|error| error.to_string())));
        }
    }
    Ok(())
}
