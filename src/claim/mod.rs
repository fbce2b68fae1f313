//! A schedule's claim as SMT-LIB 2, for a solver to check without trusting Picket.
//!
//! Nothing here uses `coverage`. `docs/claim.md` says what a reader of the file has to trust.
//!
//! The script is written in the order `given.rs`, `definitions.smt2`, `agents.rs`, `question.rs`. Read
//! `definitions.smt2` first.

mod agents;
mod given;
mod hints;
mod question;
mod script;
#[cfg(test)]
mod tests;

use crate::control::Control;
use crate::limits::{MAX_FILE_BYTES, MAX_LEGS};
use crate::number::Number;
use crate::schedule::{Path, Schedule};
use script::Script;

/// Why a claim was not written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ClaimError {
    #[error("the idle time is infinite and there is no target, so there is nothing to claim")]
    NoTarget,
    #[error(
        "the claim is past the limit of {} million legs, with each path counted whole for every repeat and lap",
        MAX_LEGS / 1_000_000
    )]
    TooManyLegs,
    #[error("the claim is past the limit of {} MB", MAX_FILE_BYTES / 1_000_000)]
    TooManyBytes,
    #[error("the claim was cancelled")]
    Cancelled,
}

/// That a schedule keeps the rules and meets its targets.
pub(crate) struct Claim<'a> {
    schedule: &'a Schedule,
    /// The target for the whole fence, or the zones that have none of their own. Unlike a schedule's, it
    /// may be 0.
    target: Option<Number>,
}

impl<'a> Claim<'a> {
    /// The idle time, `None` if it is infinite, is claimed only where there is no target at all.
    pub(crate) fn new(
        schedule: &'a Schedule,
        idle_time: Option<&Number>,
    ) -> Result<Self, ClaimError> {
        let target = if schedule.has_a_target() {
            schedule.target()
        } else {
            Some(idle_time.ok_or(ClaimError::NoTarget)?)
        };
        Ok(Self { schedule, target: target.cloned() })
    }

    /// A script that a solver answers with `unsat` exactly if the claim is true.
    pub(crate) fn to_smt_lib(&self, control: &Control) -> Result<String, ClaimError> {
        let mut script = Script::new(control);
        self.write_heading(&mut script)?;
        self.write_schedule(&mut script)?;
        script.line(format_args!("\n{}", include_str!("definitions.smt2")))?;
        self.write_paths(&mut script)?;
        self.write_question(&mut script)?;
        Ok(script.into_text())
    }

    fn longest_target(&self) -> Number {
        let own = self.schedule.zones().iter().filter_map(|zone| zone.target());
        own.chain(&self.target).max().cloned().unwrap_or_default()
    }
}

/// The ways in which a claim states a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum PathKind {
    /// The path has one breakpoint.
    Standing,
    /// The schedule is finite.
    Once,
    Repeating,
    /// The path's repeats form one line, and there may be far too many of them to list.
    Straight,
}

impl PathKind {
    fn of(schedule: &Schedule, path: &Path) -> Self {
        if path.points().len() == 1 {
            Self::Standing
        } else if !schedule.is_periodic() {
            Self::Once
        } else if schedule.is_endless_line(path) {
            Self::Straight
        } else {
            Self::Repeating
        }
    }
}
