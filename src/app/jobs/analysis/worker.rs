//! The analysis thread. It gives the verdict first, and the uncovered regions after it.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use egui::Context;

use crate::app::jobs::Crash;
use crate::bounds::Baselines;
use crate::control::Control;
use crate::coverage::{Analyser, AnalysisError, Coverage};
use crate::figure::{Diagram, Lineup, Uncovered, View};
use crate::schedule::{Problem, Schedule};

/// Drawing more regions than this takes over a quarter of a frame.
const MAX_REGIONS: usize = 3000;

/// A frame waits for regions that take at most this long, so that they do not flicker.
pub(super) const QUICK_REGIONS: Duration = Duration::from_millis(4);
/// Slower regions are begun only after this long without an edit. During a drag they would take
/// both cores from the window, only to be cancelled.
const PAUSE_BEFORE_SLOW_REGIONS: Duration = Duration::from_millis(60);

/// What the thread does for the verdict on a schedule.
pub(crate) type Engine = Arc<
    dyn Fn(&mut Analyser, &Schedule, &Control) -> Result<Coverage, AnalysisError> + Send + Sync,
>;

pub(super) struct AnalysisRequest {
    pub(super) subject: Subject,
    /// What is on screen, if that is known. Its regions come first when there are too many in all.
    pub(super) view: Option<View>,
    pub(super) control: Control,
    pub(super) replies: Sender<Reply>,
}

pub(super) enum Subject {
    /// A schedule to analyse and, if it comes from an edit, the diagram from before the edit.
    Schedule(Box<Lineup>, Option<Arc<Diagram>>),
    /// Only the regions are wanted, for another view.
    Regions(Arc<Diagram>),
}

/// One part of the answer to a request. The channel closes after the last.
pub(super) enum Reply {
    Verdict { diagram: Arc<Diagram>, baselines: Baselines, regions_are_slow: bool },
    Regions(Arc<Diagram>),
    Failed(AnalysisError),
    Crashed(Crash),
}

pub(super) fn serve(queue: &Receiver<AnalysisRequest>, engine: &Engine, context: &Context) {
    let mut worker = Worker::default();
    while let Ok(first) = queue.recv() {
        let AnalysisRequest { subject, view, control, replies } =
            queue.try_iter().last().unwrap_or(first);
        let send = |reply| {
            if replies.send(reply).is_ok() {
                context.request_repaint();
            }
        };
        match Crash::catch(|| worker.answer(subject, view, engine, &control, send)) {
            Ok(Ok(())) => {}
            Ok(Err(error)) => send(Reply::Failed(error)),
            Err(crash) => {
                // A panic may have left the worker's caches half updated.
                worker = Worker::default();
                send(Reply::Crashed(crash));
            }
        }
    }
}

#[derive(Default)]
struct Worker {
    analyser: Analyser,
    measured: Option<(Problem, Baselines)>,
    regions_are_slow: bool,
}

impl Worker {
    fn answer(
        &mut self,
        subject: Subject,
        view: Option<View>,
        engine: &Engine,
        control: &Control,
        send: impl Fn(Reply),
    ) -> Result<(), AnalysisError> {
        let (diagram, tries_everywhere) = match subject {
            Subject::Schedule(lineup, earlier) => {
                let coverage = engine(&mut self.analyser, &lineup.schedule, control)?;
                let baselines = self.baselines(&lineup.schedule);
                let diagram = Arc::new(Diagram::of_verdict(*lineup, coverage, earlier.as_deref()));
                send(Reply::Verdict {
                    diagram: diagram.clone(),
                    baselines,
                    regions_are_slow: self.regions_are_slow,
                });
                (diagram, true)
            }
            Subject::Regions(diagram) => (diagram, false),
        };
        if matches!(diagram.uncovered, Uncovered::All) {
            return Ok(());
        }
        let asked = Instant::now();
        while self.regions_are_slow && asked.elapsed() < PAUSE_BEFORE_SLOW_REGIONS {
            control.check()?;
            std::thread::sleep(Duration::from_millis(1));
        }
        let began = Instant::now();
        let found = self.regions(&diagram, view, tries_everywhere, control);
        // Work that was cancelled early says nothing of how long it would have taken.
        self.regions_are_slow =
            began.elapsed() > QUICK_REGIONS || self.regions_are_slow && found.is_err();
        send(Reply::Regions(found?.into()));
        Ok(())
    }

    fn regions(
        &mut self,
        diagram: &Diagram,
        view: Option<View>,
        tries_everywhere: bool,
        control: &Control,
    ) -> Result<Diagram, AnalysisError> {
        let analyser = &mut self.analyser;
        if tries_everywhere
            && let Some(whole) = diagram.with_all_regions(analyser, MAX_REGIONS, control)?
        {
            return Ok(whole);
        }
        diagram.with_regions_near(
            view.unwrap_or_else(|| diagram.overview()),
            analyser,
            MAX_REGIONS,
            control,
        )
    }

    fn baselines(&mut self, schedule: &Schedule) -> Baselines {
        let mut problem = schedule.problem();
        // Unless a zone has its own target, the bounds do not depend on the schedule's, and so
        // survive its slider.
        if problem.zones.iter().all(|zone| zone.target().is_none()) {
            problem.target = None;
        }
        let kept = self.measured.take().filter(|(old, _)| *old == problem);
        let measured = kept.unwrap_or_else(|| (problem.clone(), Baselines::of(&problem)));
        self.measured.insert(measured).1.clone()
    }
}
