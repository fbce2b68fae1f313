//! Keeps the diagram in step with the document, from a thread of its own.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use egui::Context;

use super::job::Crash;
use crate::construct::Yardsticks;
use crate::coverage::{Analyser, AnalysisError, Coverage, Progress};
use crate::figure::Diagram;
use crate::schedule::Schedule;

/// How long a frame waits for an answer before it shows the paths alone.
const PATIENCE: Duration = Duration::from_millis(12);

/// What the thread does with each schedule.
pub(super) type Engine = Arc<
    dyn Fn(&mut Analyser, &Schedule, &Progress) -> Result<Coverage, AnalysisError> + Send + Sync,
>;

struct Request {
    schedule: Schedule,
    earlier: Option<Arc<Diagram>>,
    progress: Arc<Progress>,
    reply: Sender<Reply>,
}

type Reply = Result<Result<(Diagram, Yardsticks), AnalysisError>, Crash>;

/// The figures belong to the document as it is now, or there are none.
pub(super) enum Standing {
    Known(Yardsticks),
    Working { progress: Arc<Progress>, reply: Receiver<Reply> },
    Failed(AnalysisError),
    Crashed(Crash),
}

pub(super) struct Analysis {
    requests: Sender<Request>,
    diagram: Arc<Diagram>,
    standing: Standing,
    /// Grows with every new diagram.
    version: u64,
    since: Instant,
}

impl Analysis {
    pub(super) fn new(context: &Context, engine: Engine, schedule: Schedule) -> Self {
        let ((requests, queue), context) = (mpsc::channel(), context.clone());
        std::thread::spawn(move || serve(&queue, &engine, &context));
        let (diagram, standing) =
            (Arc::new(Diagram::sketch(schedule, None)), Standing::Failed(AnalysisError::Cancelled));
        Self { requests, diagram, standing, version: 0, since: Instant::now() }
    }

    pub(super) fn diagram(&self) -> &Arc<Diagram> {
        &self.diagram
    }

    pub(super) fn coverage(&self) -> Option<&Coverage> {
        self.diagram.coverage.as_ref()
    }

    pub(super) fn standing(&self) -> &Standing {
        &self.standing
    }

    pub(super) fn version(&self) -> u64 {
        self.version
    }

    pub(super) fn is_working(&self) -> bool {
        matches!(self.standing, Standing::Working { .. })
    }

    /// Whether the work has gone on long enough to deserve a progress bar.
    pub(super) fn is_slow(&self) -> bool {
        self.is_working() && self.since.elapsed() > Duration::from_millis(250)
    }

    pub(super) fn cancel(&mut self) {
        if let Standing::Working { progress, .. } = &self.standing {
            progress.cancel();
            self.standing = Standing::Failed(AnalysisError::Cancelled);
        }
    }

    /// Supersedes whatever is under way. `is_edit` says that the schedule continues the last one.
    pub(super) fn request(&mut self, schedule: Schedule, is_edit: bool) {
        if !self.is_working() {
            self.since = Instant::now();
        }
        self.cancel();
        let ((sender, reply), progress) = (mpsc::channel(), Arc::new(Progress::default()));
        let earlier = is_edit.then(|| self.diagram.clone());
        let _ = self.requests.send(Request {
            schedule: schedule.clone(),
            earlier: earlier.clone(),
            progress: progress.clone(),
            reply: sender,
        });
        let answer = reply.recv_timeout(PATIENCE);
        self.standing = Standing::Working { progress, reply };
        if !matches!(answer, Ok(Ok(Ok(_)))) {
            self.diagram = Arc::new(Diagram::sketch(schedule, earlier.as_deref()));
            self.version += 1;
        }
        if let Ok(answer) = answer {
            self.accept(answer);
        }
    }

    pub(super) fn poll(&mut self) {
        if let Standing::Working { reply, .. } = &self.standing
            && let Ok(answer) = reply.try_recv()
        {
            self.accept(answer);
        }
    }

    fn accept(&mut self, answer: Reply) {
        self.version += 1;
        self.standing = match answer {
            Ok(Ok((diagram, yardsticks))) => {
                self.diagram = Arc::new(diagram);
                Standing::Known(yardsticks)
            }
            Ok(Err(error)) => Standing::Failed(error),
            Err(crash) => Standing::Crashed(crash),
        };
    }
}

impl Drop for Analysis {
    fn drop(&mut self) {
        self.cancel();
    }
}

fn serve(queue: &Receiver<Request>, engine: &Engine, context: &Context) {
    let mut analyser = Analyser::default();
    let mut measured: Option<(Schedule, Yardsticks)> = None;
    while let Ok(first) = queue.recv() {
        let Request { schedule, earlier, progress, reply } =
            queue.try_iter().last().unwrap_or(first);
        let answer = Crash::catch(|| {
            engine(&mut analyser, &schedule, &progress).map(|coverage| {
                let kept = measured.take().filter(|(old, _)| has_the_same_team(old, &schedule));
                let (_, yardsticks) = measured
                    .insert(kept.unwrap_or_else(|| (schedule.clone(), Yardsticks::of(&schedule))));
                (Diagram::new(schedule, coverage, earlier.as_deref()), yardsticks.clone())
            })
        });
        if answer.is_err() {
            // What it had kept may be half updated.
            analyser = Analyser::default();
        }
        if reply.send(answer).is_ok() {
            context.request_repaint();
        }
    }
}

fn has_the_same_team(one: &Schedule, other: &Schedule) -> bool {
    let speeds = |schedule| Schedule::agents(schedule).map(crate::schedule::Agent::speed);
    one.fence == other.fence
        && one.is_periodic() == other.is_periodic()
        && speeds(one).eq(speeds(other))
}
