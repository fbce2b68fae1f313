//! The start of a claim: what is claimed, and the schedule as the user gave it.

use super::script::{Real, Script};
use super::{Claim, ClaimError};
use crate::file::CLAIM_MARK;
use crate::schedule::FenceKind;
use crate::wording::count;

const HOW_TO_CHECK: &str = "\
; To check it, run a solver on this file, as in `z3 claim.smt2`.
; The one assertion, at the end, asks for a counterexample.
; So `unsat` proves the claim, and `sat` refutes it.

; This speeds Z3 4.8 up. Other solvers say `unsupported`, and go on.
(set-option :smt.arith.solver 2)
(set-logic ALL)";

impl Claim<'_> {
    pub(super) fn write_heading(&self, script: &mut Script<'_>) -> Result<(), ClaimError> {
        let schedule = self.schedule;
        script.line(CLAIM_MARK)?;
        script.comment("")?;
        if let Some(title) = schedule.title() {
            script.comment(format_args!("Title: {title}"))?;
        }
        let lasting = schedule
            .horizon()
            .map_or("for ever".into(), |horizon| format!("from time 0 to {horizon}"));
        script.comment(format_args!(
            "Schedule: {} on a {} of length {}, {lasting}.",
            count(schedule.agents().len(), "agent"),
            schedule.fence().kind().label().to_lowercase(),
            schedule.fence().length(),
        ))?;
        let place = if schedule.zones().is_empty() { "position" } else { "position in a zone" };
        let has_own_targets = schedule.zones().iter().any(|zone| zone.target().is_some());
        let target = (self.target.as_ref().filter(|_| !has_own_targets))
            .map_or("that zone's target".into(), ToString::to_string);
        script.comment(format_args!(
            "Claim: every agent keeps the rules, and no {place} goes unseen for longer than {target}."
        ))?;
        if let Some(unwatched) = schedule.unwatched() {
            script.comment(format_args!("Left out: {unwatched}."))?;
        }
        script.comment("")?;
        script.line(HOW_TO_CHECK)
    }

    pub(super) fn write_schedule(&self, script: &mut Script<'_>) -> Result<(), ClaimError> {
        let schedule = self.schedule;
        let kind = self.schedule.fence().kind();
        script.line("\n; ---- 1. The schedule, as it was given.\n")?;
        for (name, is_so) in [
            ("is-segment", kind == FenceKind::Segment),
            ("is-one-way", kind == FenceKind::OneWayCircle),
        ] {
            script.line(format_args!("(define-fun {name} () Bool {is_so})"))?;
        }
        script.constant("length", schedule.fence().length())?;
        for (name, value) in [("target", self.target.as_ref()), ("horizon", schedule.horizon())] {
            value.map_or(Ok(()), |value| script.constant(name, value))?;
        }
        self.write_zones(script)?;
        self.write_agents(script)
    }

    fn write_zones(&self, script: &mut Script<'_>) -> Result<(), ClaimError> {
        for (zone, z) in self.schedule.zones().iter().zip(1..) {
            script.line("")?;
            script.comment(format_args!("Zone {z}{}", named(zone.name())))?;
            script.constant(format_args!("z{z}.from"), zone.from())?;
            script.constant(format_args!("z{z}.to"), zone.to())?;
            match (zone.target(), &self.target) {
                (Some(own), _) => script.constant(format_args!("z{z}.target"), own),
                (None, Some(_)) => {
                    script.line(format_args!("(define-fun z{z}.target () Real target)"))
                }
                (None, None) => script.comment("It has no target, so nothing is claimed of it."),
            }?;
        }
        Ok(())
    }

    fn write_agents(&self, script: &mut Script<'_>) -> Result<(), ClaimError> {
        script.line(
            "\n; An agent has a top speed, sees so far both ways, and is at position xk at time tk.",
        )?;
        for (agent, a) in self.schedule.agents().zip(1..) {
            script.line("")?;
            script.comment(format_args!("Agent {a}{}", named(agent.name())))?;
            script.constant(format_args!("a{a}.speed"), agent.speed())?;
            script.constant(format_args!("a{a}.sight"), agent.sight())?;
            for (k, point) in agent.path().points().iter().enumerate() {
                script.line(format_args!(
                    "(define-fun a{a}.t{k} () Real {})  (define-fun a{a}.x{k} () Real {})",
                    Real(&point.time),
                    Real(&point.position)
                ))?;
            }
        }
        Ok(())
    }
}

fn named(name: Option<&str>) -> String {
    name.map(|name| format!(": {name}")).unwrap_or_default()
}
