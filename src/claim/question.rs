//! The end of a claim: the times that are looked at, and the one assertion.

use super::hints::{Hints, PathCopy};
use super::script::{Int, Joint, Script};
use super::{Claim, ClaimError, PathKind};
use crate::limits::MAX_LEGS;
use crate::schedule::Repeat;

const TURNS_BY_DRIFT: &str = "\
; At this mean velocity, a period takes an agent on by the drift and some whole laps.
(define-fun turns-by-drift ((v Real)) Bool
  (is_int (/ (- (* v period) drift) length)))";

const ON_COPIES: &str = "\
; The repeats and laps that come near. Each is the agent's own path, moved by whole numbers of its
; periods and of laps. One that is missing could only turn `unsat` into `sat`.";

impl Claim<'_> {
    pub(super) fn write_question(&self, script: &mut Script<'_>) -> Result<(), ClaimError> {
        let hints = Hints::of(self)?;
        script.line(
            "\n; ---- 4. Is there a position x that nobody sees from t to u, a target later?\n",
        )?;
        self.write_unknowns(script)?;
        let counterexample = if let Some(repeat) = &hints.repeat {
            self.write_period(script, repeat, &hints)?;
            "(not rules-are-kept)\n  (not diagram-repeats)\n  (and is-watched (<= 0.0 t period) (not is-seen))"
        } else {
            script.line("\n; The waits from time 0 and up to the horizon count too.")?;
            script.line("(define-fun is-in-time () Bool (and (< 0.0 t) (< u horizon)))")?;
            "(not rules-are-kept)\n  (and is-watched is-in-time (not is-seen))"
        };
        self.write_copies(script, &hints)?;
        script.line("")?;
        let rules = (1..=self.schedule.agents().len()).map(|a| format!("a{a}.keeps-rules"));
        script.condition("rules-are-kept ()", Joint::And, rules)?;
        script.line(
            "\n; The times at which x is seen form a closed set. So a gap is longer than the target exactly\n\
             ; if it holds such an interval from t to u, with both its ends.",
        )?;
        script.line(format_args!("(assert (or\n  {counterexample}))\n(check-sat)"))
    }

    fn write_unknowns(&self, script: &mut Script<'_>) -> Result<(), ClaimError> {
        script.line("(declare-const x Real)\n(declare-const t Real)")?;
        if self.schedule.zones().is_empty() {
            script.line("(define-fun u () Real (+ t target))")?;
            return script.line("(define-fun is-watched () Bool (<= 0.0 x length))");
        }
        script.line("(declare-const u Real)")?;
        let zones = (self.schedule.zones().iter().zip(1..))
            .filter(|(zone, _)| zone.target().is_some() || self.target.is_some())
            .map(|(_, z)| format!("(and (<= z{z}.from x z{z}.to) (= u (+ t z{z}.target)))"));
        script.condition("is-watched ()", Joint::Or, zones)
    }

    fn write_period(
        &self,
        script: &mut Script<'_>,
        repeat: &Repeat,
        hints: &Hints<'_>,
    ) -> Result<(), ClaimError> {
        let schedule = self.schedule;
        script.line(
            "\n; One period is enough, if after it the whole diagram is the same but turned by the drift.\n\
             ; The two numbers are only a suggestion, and the solver checks them.",
        )?;
        script.constant("period", &repeat.period)?;
        script.constant("drift", &repeat.drift)?;
        script.line(TURNS_BY_DRIFT)?;
        if !schedule.agents().all(|agent| hints.uses(agent)) {
            script.comment(
                "Agents that stand still do not turn, so the claim is shown without them.",
            )?;
        }
        let fence = ["(< 0.0 period)", "(=> is-segment (= drift 0.0))"].map(String::from);
        let zones = (1..=schedule.zones().len())
            .map(|z| format!("(or (= drift 0.0) (= (- z{z}.to z{z}.from) length))"));
        let used = schedule.agents().zip(1..).filter(|(agent, _)| hints.uses(agent));
        let agents = used.map(|(agent, a)| {
            let turns = format!("(turns-by-drift (/ a{a}.advance a{a}.period))");
            match PathKind::of(schedule, &agent.path) {
                PathKind::Repeating => format!("(is_int (/ period a{a}.period)) {turns}"),
                PathKind::Straight => format!("a{a}.is-straight {turns}"),
                PathKind::Standing | PathKind::Once => "(turns-by-drift 0.0)".into(),
            }
        });
        script.condition(
            "diagram-repeats ()",
            Joint::And,
            fence.into_iter().chain(zones).chain(agents),
        )
    }

    fn write_copies(&self, script: &mut Script<'_>, hints: &Hints<'_>) -> Result<(), ClaimError> {
        let schedule = self.schedule;
        script.line(format_args!("\n{ON_COPIES}"))?;
        let used = schedule.agents().zip(1..).filter(|(agent, _)| hints.uses(agent));
        let copies = used.flat_map(|(agent, a)| {
            let kind = PathKind::of(schedule, &agent.path);
            let legs = match kind {
                PathKind::Standing | PathKind::Straight => 1,
                PathKind::Once | PathKind::Repeating => agent.path.legs().len(),
            };
            hints.copies(agent).map(move |copy| (sees(a, kind, &copy), legs))
        });
        // The solver writes out every leg of every copy.
        let mut unrolled = 0;
        let within_the_limit = copies.map_while(|(term, legs)| {
            unrolled += legs;
            (unrolled <= MAX_LEGS).then_some(term)
        });
        script.condition("is-seen ()", Joint::Or, within_the_limit)?;
        if unrolled <= MAX_LEGS { Ok(()) } else { Err(ClaimError::TooManyLegs) }
    }
}

/// The term that says that a copy of the path of agent number `a` sees `x` from `t` to `u`.
fn sees(a: usize, kind: PathKind, PathCopy { repeat, lap }: &PathCopy) -> String {
    let x = if lap.is_zero() { "x".into() } else { format!("(laps-back x {})", Int(lap)) };
    if kind == PathKind::Repeating {
        format!("(a{a}.repeat-sees {} {x} t u)", Int(repeat))
    } else {
        format!("(a{a}.sees {x} t u)")
    }
}
