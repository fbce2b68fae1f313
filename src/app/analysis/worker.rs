//! The analysis thread. It gives the verdict first, and the uncovered regions after it.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};

use egui::Context;

use crate::app::job::Crash;
use crate::construct::Yardsticks;
use crate::coverage::{Analyser, AnalysisError, Coverage, Progress};
use crate::figure::{Diagram, Uncovered, View};
use crate::schedule::{Agent, Schedule};

/// Drawing more regions than this takes over a quarter of a frame.
const MAX_REGIONS: usize = 3000;

/// What the thread does for the verdict on a schedule.
pub(in crate::app) type Engine = Arc<
    dyn Fn(&mut Analyser, &Schedule, &Progress) -> Result<Coverage, AnalysisError> + Send + Sync,
>;

pub(super) struct Request {
    pub(super) subject: Subject,
    /// What is on screen, if that is known. Its regions come first when there are too many in all.
    pub(super) view: Option<View>,
    pub(super) progress: Arc<Progress>,
    pub(super) replies: Sender<Reply>,
}

pub(super) enum Subject {
    /// With the diagram that it continues, if it is an edit.
    Schedule(Schedule, Option<Arc<Diagram>>),
    /// Only the regions are wanted, for another view.
    Regions(Arc<Diagram>),
}

/// The request is done when its sender is gone.
pub(super) enum Reply {
    Verdict(Arc<Diagram>, Yardsticks),
    Regions(Arc<Diagram>),
    Failed(AnalysisError),
    Crashed(Crash),
}

pub(super) fn serve(queue: &Receiver<Request>, engine: &Engine, context: &Context) {
    let mut worker = Worker::default();
    while let Ok(first) = queue.recv() {
        let Request { subject, view, progress, replies } = queue.try_iter().last().unwrap_or(first);
        let send = |reply| {
            if replies.send(reply).is_ok() {
                context.request_repaint();
            }
        };
        match Crash::catch(|| worker.answer(subject, view, engine, &progress, send)) {
            Ok(Ok(())) => {}
            Ok(Err(error)) => send(Reply::Failed(error)),
            Err(crash) => {
                // What it had kept may be half updated.
                worker = Worker::default();
                send(Reply::Crashed(crash));
            }
        }
    }
}

#[derive(Default)]
struct Worker {
    analyser: Analyser,
    measured: Option<(Schedule, Yardsticks)>,
}

impl Worker {
    fn answer(
        &mut self,
        subject: Subject,
        view: Option<View>,
        engine: &Engine,
        progress: &Progress,
        send: impl Fn(Reply),
    ) -> Result<(), AnalysisError> {
        let (diagram, tries_everywhere) = match subject {
            Subject::Schedule(schedule, earlier) => {
                let coverage = engine(&mut self.analyser, &schedule, progress)?;
                let yardsticks = self.yardsticks(&schedule);
                let diagram = Arc::new(Diagram::of_verdict(schedule, coverage, earlier.as_deref()));
                send(Reply::Verdict(diagram.clone(), yardsticks));
                (diagram, true)
            }
            Subject::Regions(diagram) => (diagram, false),
        };
        if matches!(diagram.uncovered, Uncovered::All) {
            return Ok(());
        }
        let analyser = &mut self.analyser;
        let whole =
            tries_everywhere.then(|| diagram.with_all_regions(analyser, MAX_REGIONS, progress));
        let diagram = match whole.transpose()?.flatten() {
            Some(whole) => whole,
            None => diagram.with_regions_near(
                view.unwrap_or_else(|| diagram.overview()),
                analyser,
                MAX_REGIONS,
                progress,
            )?,
        };
        send(Reply::Regions(diagram.into()));
        Ok(())
    }

    fn yardsticks(&mut self, schedule: &Schedule) -> Yardsticks {
        let kept = self.measured.take().filter(|(old, _)| has_the_same_team(old, schedule));
        self.measured
            .insert(kept.unwrap_or_else(|| (schedule.clone(), Yardsticks::of(schedule))))
            .1
            .clone()
    }
}

fn has_the_same_team(one: &Schedule, other: &Schedule) -> bool {
    let speeds = |schedule| Schedule::agents(schedule).map(Agent::speed);
    one.fence == other.fence
        && one.is_periodic() == other.is_periodic()
        && speeds(one).eq(speeds(other))
}
