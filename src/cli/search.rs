//! A search as `improve` and `plan` run it: with progress on standard error, and ended by signals.

use std::time::Duration;

use serde::Serialize;

use super::progress::ProgressLine;
use super::signals::Interruptions;
use super::streams;
use crate::control::{Control, Cutoff};
use crate::number::Number;
use crate::schedule::Schedule;
use crate::search::improve::{ImproveError, ImproveOptions, ImproveStatus, Proven, improve};
use crate::units::Notation;
use crate::wording::shorten;

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse::<Number>().map_err(|error| error.to_string())?;
    Duration::try_from_secs_f64(seconds.to_f64())
        .map_err(|_| "it must be a number of seconds from 0 up".into())
}

/// The indices of the agents that `--lock` names.
pub(super) fn locked_agents(schedule: &Schedule, names: &[String]) -> Result<Vec<usize>, String> {
    let agents = names.iter().map(|name| agents_called(schedule, name.trim()));
    Ok(agents.collect::<Result<Vec<_>, _>>().map_err(|cause| format!("--lock: {cause}"))?.concat())
}

/// The indices of the agents with a name, or else of the one with that number.
pub(super) fn agents_called(schedule: &Schedule, name: &str) -> Result<Vec<usize>, String> {
    let agents = 0..schedule.agents.len();
    let mut found: Vec<usize> =
        agents.clone().filter(|&agent| schedule.agent_name(agent) == name).collect();
    if found.is_empty() {
        found.extend(
            name.parse::<usize>()
                .ok()
                .and_then(|number| number.checked_sub(1))
                .filter(|agent| agents.contains(agent)),
        );
    }
    if found.is_empty() { Err(format!("there is no agent `{}`", shorten(name))) } else { Ok(found) }
}

/// A search that has ended.
pub(super) struct Searched {
    /// `None` if it ended before even the start had been analysed.
    pub(super) status: Option<ImproveStatus>,
    interrupted: bool,
    elapsed: Duration,
}

/// What a JSON report says of any search.
#[derive(Serialize)]
pub(super) struct SearchEffort {
    steps: u64,
    seconds: f64,
    interrupted: bool,
}

impl Searched {
    pub(super) fn effort(&self) -> SearchEffort {
        SearchEffort {
            steps: self.status.as_ref().map_or(0, |status| status.steps),
            seconds: self.elapsed.as_millis() as f64 / 1000.0,
            interrupted: self.interrupted,
        }
    }

    /// Says so if a simpler result than the lowest is given.
    pub(super) fn remark_on_concession(&self, notation: &Notation) {
        if let Some(concession) = self.status.as_ref().and_then(|it| it.concession(notation)) {
            streams::remark(format_args!("{concession}; --lowest asks for that."));
        }
    }

    pub(super) fn best(&self) -> Option<&Proven> {
        self.status.as_ref()?.best.as_ref()
    }
}

pub(super) fn run(
    start: &Schedule,
    options: &ImproveOptions,
    control: &Control,
) -> Result<Searched, ImproveError> {
    let _interruptions = Interruptions::catch(control);
    let mut line = ProgressLine::on_standard_error();
    let notation = start.notation();
    let mut shown = None;
    let ended = improve(start, options, control, |status| {
        let best = status.lowest.finite().map_or("infinite".into(), |score| {
            if notation.has_units() {
                notation.brief(status.start.quantity(), score)
            } else {
                score.decimal(6).0
            }
        });
        let ImproveStatus { elapsed, steps, .. } = status;
        let seconds = elapsed.as_secs_f64();
        let measure = status.grade().measure();
        let text = format!("{seconds:6.1} s {steps:8} steps   {measure} {best}");
        line.show(&text, shown.replace(best.clone()) != Some(best));
    });
    line.keep();
    let (interrupted, status) = match ended {
        Ok(status) => (status.cutoff == Some(Cutoff::Interrupted), Some(status)),
        Err(ImproveError::Unanalysed) => (control.is_stopped(), None),
        Err(error) => return Err(error),
    };
    let elapsed = control.elapsed();
    if interrupted {
        streams::remark(format_args!(
            "The search was interrupted after {:.1} s.",
            elapsed.as_secs_f64()
        ));
    }
    Ok(Searched { status, interrupted, elapsed })
}
