//! The remarks that follow any command's verdict on a schedule with zones, or on a recording.

use serde::Serialize;

use super::streams;
use crate::import::warning_of_top_speeds;
use crate::schedule::Schedule;
use crate::wording::sentence;

/// Where the user gave the zones, and so where a fix is to be made.
#[derive(Clone, Copy, Debug)]
pub(super) enum ZonesFrom {
    Flags,
    File,
}

/// The two caveats as keys of a JSON report.
#[derive(Serialize)]
pub(super) struct Report {
    pub(super) unwatched_length: String,
    pub(super) target_unused: bool,
}

impl Report {
    pub(super) fn of(schedule: &Schedule) -> Self {
        let length = schedule.unwatched().map(|unwatched| unwatched.length).unwrap_or_default();
        Self {
            unwatched_length: length.to_string(),
            target_unused: schedule.unused_target().is_some(),
        }
    }
}

/// Says how much of the fence is not watched, and warns of a target that holds nowhere.
pub(super) fn remark(schedule: &Schedule, source: ZonesFrom) {
    if let Some(unwatched) = schedule.unwatched() {
        streams::remark(sentence(&unwatched.to_string()));
    }
    if let Some(warning) = of_unused_target(schedule, source) {
        streams::remark(sentence(&warning));
    }
}

/// Warns if a recording's agents were given new paths at speeds that they did not keep up.
pub(super) fn remark_on_speeds(recording: &Schedule, locked: &[usize]) {
    if let Some(warning) = warning_of_top_speeds(recording, locked) {
        streams::remark(streams::inert(&format!(
            "{warning} `picket plan FILE` plans at the usual speeds."
        )));
    }
}

/// The warning and its fix, if the schedule's target holds nowhere.
pub(super) fn of_unused_target(schedule: &Schedule, source: ZonesFrom) -> Option<String> {
    let target = schedule.notation().duration(schedule.unused_target()?);
    let length = schedule.fence.length();
    let fix = match source {
        ZonesFrom::Flags => format!("add `--zone 0..{length}`"),
        ZonesFrom::File => format!("add a `[[zone]]` with `from = 0` and `to = \"{length}\"`"),
    };
    Some(format!(
        "warning: the target {target} is not used, since every zone has its own; to hold the whole fence to it, {fix}"
    ))
}
