//! The part of a claim that applies the definitions to each agent. It names breakpoints, and holds no numbers.

use super::script::{Joint, Script};
use super::{Claim, ClaimError, PathKind};

const PARAMETERS: &str = "((x Real) (t Real) (u Real))";

impl Claim<'_> {
    pub(super) fn write_paths(&self, script: &mut Script<'_>) -> Result<(), ClaimError> {
        script.line(
            "; ---- 3. For each agent: whether it keeps the rules, and whether it sees x at some time from t to u.",
        )?;
        for (agent, a) in self.schedule.agents().zip(1..) {
            let names = Names { agent: format!("a{a}"), last: agent.path.legs().len() };
            script.line("")?;
            match PathKind::of(self.schedule, &agent.path) {
                PathKind::Standing => names.write_standing(script),
                PathKind::Once => names.write_once(script),
                PathKind::Repeating => names.write_repeating(script),
                PathKind::Straight => names.write_straight(script),
            }?;
        }
        Ok(())
    }
}

/// How a claim speaks of one agent.
struct Names {
    agent: String,
    /// The index of its last breakpoint.
    last: usize,
}

impl Names {
    /// The four coordinates of each leg.
    fn legs(&self) -> impl Iterator<Item = String> {
        let a = &self.agent;
        (0..self.last).zip(1..).map(move |(j, k)| format!("{a}.t{j} {a}.x{j} {a}.t{k} {a}.x{k}"))
    }

    fn write_standing(&self, script: &mut Script<'_>) -> Result<(), ClaimError> {
        let a = &self.agent;
        script.comment(format_args!("{a} has one breakpoint, and stands there throughout."))?;
        script.line(format_args!("(define-fun {a}.keeps-rules () Bool (on-fence {a}.x0))"))?;
        self.write_line(script, "0.0")
    }

    fn write_once(&self, script: &mut Script<'_>) -> Result<(), ClaimError> {
        script.comment(format_args!("{} follows its path once.", self.agent))?;
        self.write_rules(script, None)?;
        self.write_legs(script)
    }

    fn write_repeating(&self, script: &mut Script<'_>) -> Result<(), ClaimError> {
        let a = &self.agent;
        script.comment(format_args!("{a} repeats its path, each time from where it got to."))?;
        self.write_cycle(script)?;
        self.write_legs(script)?;
        script.line(format_args!(
            "(define-fun {a}.repeat-sees ((n Int) (x Real) (t Real) (u Real)) Bool\n  \
             (let ((dx (* (to_real n) {a}.advance)) (dt (* (to_real n) {a}.period)))\n    \
             ({a}.sees (- x dx) (- t dt) (- u dt))))"
        ))
    }

    fn write_straight(&self, script: &mut Script<'_>) -> Result<(), ClaimError> {
        let a = &self.agent;
        let mean = format!("(/ {a}.advance {a}.period)");
        script.comment(format_args!(
            "{a} never changes its velocity, so its repeats form one line."
        ))?;
        self.write_cycle(script)?;
        let is_in_line = self.legs().map(|leg| format!("(= (velocity {leg}) {mean})"));
        script.condition(format_args!("{a}.is-straight ()"), Joint::And, is_in_line)?;
        self.write_line(script, &mean)
    }

    /// What carries a periodic path to its next repeat, and the rules for such a path.
    fn write_cycle(&self, script: &mut Script<'_>) -> Result<(), ClaimError> {
        let Self { agent: a, last } = self;
        script.line(format_args!("(define-fun {a}.period () Real (- {a}.t{last} {a}.t0))"))?;
        script.line(format_args!("(define-fun {a}.advance () Real (- {a}.x{last} {a}.x0))"))?;
        self.write_rules(script, Some(format!("(=> is-segment (= {a}.advance 0.0))")))
    }

    fn write_rules(
        &self,
        script: &mut Script<'_>,
        further: Option<String>,
    ) -> Result<(), ClaimError> {
        let a = &self.agent;
        let rules = self.legs().map(|leg| format!("(is-allowed {a}.speed {leg})")).chain(further);
        script.condition(format_args!("{a}.keeps-rules ()"), Joint::And, rules)
    }

    fn write_legs(&self, script: &mut Script<'_>) -> Result<(), ClaimError> {
        let a = &self.agent;
        let legs = self.legs().map(|leg| format!("(leg-sees x t u {a}.sight {leg})"));
        script.condition(format_args!("{a}.sees {PARAMETERS}"), Joint::Or, legs)
    }

    fn write_line(&self, script: &mut Script<'_>, velocity: &str) -> Result<(), ClaimError> {
        let a = &self.agent;
        let line = format!("(line-sees x t u {a}.sight {a}.t0 {a}.x0 {velocity})");
        script.condition(format_args!("{a}.sees {PARAMETERS}"), Joint::Or, [line])
    }
}
