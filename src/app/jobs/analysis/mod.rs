//! Keeps the diagram in step with the document, from a thread of its own.
//!
//! This file sends each new schedule to `worker.rs` and collects the answers. Read it first.

mod disposal;
mod losses;
mod worker;

use std::ops::Range;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use egui::Context;

pub(crate) use worker::Engine;

use super::Crash;
use crate::bounds::Baselines;
use crate::control::Control;
use crate::coverage::{AnalysisError, Coverage};
use crate::figure::{Diagram, Lineup, Uncovered, View};
use crate::number::Number;
use crate::schedule::Schedule;
use crate::search::plan::Contingency;
use disposal::Disposal;
use losses::LossList;
use worker::{AnalysisRequest, QUICK_REGIONS, Reply, Subject};

/// How long a frame waits for the verdict before it shows the paths alone. The rest of 16 ms draws them.
const PATIENCE: Duration = Duration::from_millis(12);
/// Work that takes longer deserves a progress bar.
const SLOW: Duration = Duration::from_millis(250);

/// How far the analysis of the current document has got. An older document's figures are never shown.
pub(crate) enum AnalysisState {
    Known(Baselines),
    Working,
    Failed(AnalysisError),
    Crashed(Crash),
}

/// A request that has not been answered in full. Dropping it cancels it.
struct PendingRequest {
    control: Control,
    replies: Receiver<Reply>,
    view: Option<View>,
}

impl Drop for PendingRequest {
    fn drop(&mut self) {
        self.control.cancel();
    }
}

pub(crate) struct Analysis {
    requests: Sender<AnalysisRequest>,
    task: Option<PendingRequest>,
    diagram: Arc<Diagram>,
    disposal: Disposal,
    state: AnalysisState,
    /// Grows with every new diagram.
    version: u64,
    view: Option<View>,
    /// Since when there has been no verdict.
    since: Instant,
    regions_are_slow: bool,
    /// The "If lost" figures of the diagram's schedule, once they have been asked for.
    losses: Option<LossList>,
}

impl Analysis {
    pub(crate) fn new(context: &Context, engine: Engine, schedule: Schedule) -> Self {
        let ((requests, queue), context) = (mpsc::channel(), context.clone());
        std::thread::spawn(move || worker::serve(&queue, &engine, &context));
        Self {
            requests,
            task: None,
            diagram: Arc::new(Diagram::sketch(schedule, None)),
            disposal: Disposal::new(),
            state: AnalysisState::Failed(AnalysisError::Cancelled),
            version: 0,
            view: None,
            since: Instant::now(),
            regions_are_slow: false,
            losses: None,
        }
    }

    pub(crate) fn diagram(&self) -> &Arc<Diagram> {
        &self.diagram
    }

    pub(crate) fn coverage(&self) -> Option<&Coverage> {
        self.diagram.coverage.as_ref()
    }

    /// The least that the schedule's own target could be and be met, if that is a possible target.
    /// Zones with a target of their own play no part.
    pub(crate) fn tightest_target(&self) -> Option<&Number> {
        let coverage = self.coverage()?;
        let zones = self.diagram.schedule.zones();
        let times = zones
            .iter()
            .zip(coverage.zone_idle_times())
            .filter(|(zone, _)| zone.target().is_none());
        let longest = if zones.is_empty() {
            coverage.idle_time()
        } else {
            times.map(|(_, time)| time).max()?
        };
        longest.finite().filter(|time| time.is_positive())
    }

    pub(crate) fn state(&self) -> &AnalysisState {
        &self.state
    }

    pub(crate) fn version(&self) -> u64 {
        self.version
    }

    pub(crate) fn awaits_verdict(&self) -> bool {
        matches!(self.state, AnalysisState::Working)
    }

    /// Whether the verdict or the regions are still to come.
    pub(crate) fn is_working(&self) -> bool {
        self.task.is_some()
    }

    /// The share of the work that is done, once it has gone on for long.
    pub(crate) fn slow_progress(&self) -> Option<f32> {
        self.task
            .as_ref()
            .filter(|_| self.since.elapsed() > SLOW)
            .map(|task| task.control.share_done())
    }

    pub(crate) fn cancel(&mut self) {
        if self.awaits_verdict() {
            (self.task, self.state) = (None, AnalysisState::Failed(AnalysisError::Cancelled));
        }
    }

    /// Supersedes whatever is under way. `is_edit` says that the schedule continues the last one.
    pub(crate) fn request(&mut self, lineup: Lineup, is_edit: bool) {
        self.losses = None;
        let now = Instant::now();
        if !self.awaits_verdict() {
            self.since = now;
        }
        self.view.take_if(|_| !is_edit);
        let earlier = is_edit.then(|| self.diagram.clone());
        let version = self.version;
        self.state = AnalysisState::Working;
        self.begin(Subject::Schedule(lineup.clone().into(), earlier.clone()));
        self.receive(now + PATIENCE);
        if self.version == version {
            self.show(Arc::new(Diagram::sketch(lineup, earlier.as_deref())));
        }
        while !self.regions_are_slow && self.receive(now + QUICK_REGIONS) {}
    }

    /// Notes what is on screen, and asks for its regions if those at hand are for another view.
    pub(crate) fn look_at(&mut self, view: View) {
        self.view = Some(view);
        let is_served = match &self.diagram.uncovered {
            Uncovered::All | Uncovered::Awaited => true,
            Uncovered::Within(known) => view.corners().iter().all(|&corner| known.contains(corner)),
            Uncovered::Haze(haze) => haze.view() == view,
        };
        if !is_served && self.task.as_ref().is_none_or(|task| task.view != Some(view)) {
            self.begin(Subject::Regions(self.diagram.clone()));
        }
    }

    pub(crate) fn poll(&mut self) {
        while self.receive(Instant::now()) {}
        self.disposal.free_the_unused();
        if let Some(losses) = &mut self.losses {
            losses.poll();
        }
    }

    /// What losing an agent would do, or why that is unknown. `None` while it is still to come.
    pub(crate) fn loss(&self, agent: usize) -> Option<Result<&Contingency, &String>> {
        self.losses.as_ref()?.of(agent)
    }

    /// Whether [`Self::look_at_losses`] is due. Losses come after the verdict and the regions, and
    /// say nothing where the idle time is infinite already.
    pub(crate) fn lacks_losses(&self, agents: &Range<usize>) -> bool {
        !self.is_working()
            && self.coverage().is_some_and(|coverage| coverage.idle_time().finite().is_some())
            && self.losses.as_ref().is_none_or(|losses| losses.in_view() != agents)
    }

    /// Asks for the losses of the agents that the list shows.
    pub(crate) fn look_at_losses(&mut self, context: &Context, agents: Range<usize>) {
        let schedule = &self.diagram.schedule;
        if self.lacks_losses(&agents) && agents.end <= schedule.agents.len() {
            self.losses
                .get_or_insert_with(|| LossList::new(context, schedule.clone()))
                .look_at(agents);
        }
    }

    fn begin(&mut self, subject: Subject) {
        let ((sender, replies), control, view) = (mpsc::channel(), Control::default(), self.view);
        self.task = Some(PendingRequest { control: control.clone(), replies, view });
        let _ = self.requests.send(AnalysisRequest { subject, view, control, replies: sender });
    }

    /// Takes one reply; false if none came by the deadline.
    fn receive(&mut self, deadline: Instant) -> bool {
        let Some(task) = &self.task else { return false };
        match task.replies.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(Reply::Verdict { diagram, baselines, regions_are_slow }) => {
                (self.state, self.regions_are_slow) =
                    (AnalysisState::Known(baselines), regions_are_slow);
                self.show(diagram);
            }
            Ok(Reply::Regions(diagram)) => self.show(diagram),
            Ok(Reply::Failed(error)) => self.fail(AnalysisState::Failed(error)),
            Ok(Reply::Crashed(crash)) => self.fail(AnalysisState::Crashed(crash)),
            Err(RecvTimeoutError::Timeout) => return false,
            Err(RecvTimeoutError::Disconnected) => self.task = None,
        }
        true
    }

    fn show(&mut self, diagram: Arc<Diagram>) {
        self.disposal.take(std::mem::replace(&mut self.diagram, diagram));
        self.version += 1;
    }

    /// Records a failure. If only the regions failed the verdict is dropped too, or it would seem
    /// to have none.
    fn fail(&mut self, state: AnalysisState) {
        if self.coverage().is_some() && !self.awaits_verdict() {
            self.show(Arc::new(Diagram::sketch(self.diagram.lineup(), Some(&self.diagram))));
        }
        self.state = state;
    }
}
