//! The rules of patrolling, and the legs that break them.

use std::fmt;

use super::{FenceKind, Schedule};
use crate::control::Control;
use crate::number::Number;
use crate::units::{Notation, Quantity};

/// A rule that a schedule can break and still be analysed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// No leg is faster than its agent's speed.
    SpeedLimit,
    /// A path stays on a segment.
    OnFence,
    /// Nobody goes backwards on a one-way circle.
    OneWay,
    /// A periodic path on a segment ends where it began.
    Closed,
}

/// One leg that breaks one rule. It prints as the reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    agent: usize,
    leg: usize,
    rule: Rule,
    found: Number,
    allowed: Number,
}

impl Violation {
    /// The agent's index, from 0.
    pub fn agent(&self) -> usize {
        self.agent
    }

    /// The index, from 0, of the breakpoint at which the leg begins.
    pub fn leg(&self) -> usize {
        self.leg
    }

    /// The rule it breaks.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// Agent, leg and reason, as a person counts them.
    pub(crate) fn describe(&self, schedule: &Schedule) -> String {
        let reason = self.reason(schedule.notation());
        format!("{}, leg {}: {reason}", schedule.agent_name(self.agent), self.leg + 1)
    }

    pub(crate) fn reason(&self, notation: Notation) -> String {
        let quantity =
            if self.rule == Rule::SpeedLimit { Quantity::Speed } else { Quantity::Position };
        let notation = notation.against(quantity, [(&self.found).min(&self.allowed)]);
        let [found, allowed] =
            [&self.found, &self.allowed].map(|value| notation.brief(quantity, value));
        match self.rule {
            Rule::SpeedLimit => format!("too fast: speed {found} is over the top speed {allowed}"),
            Rule::OnFence => format!("off the fence: position {found} is outside 0 to {allowed}"),
            Rule::OneWay => format!("backwards on a one-way circle, from {allowed} to {found}"),
            Rule::Closed => format!("the path ends at {found} but began at {allowed}"),
        }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.reason(Notation::default()))
    }
}

impl Schedule {
    /// Every broken rule, by agent and leg. The schedule is valid if there are none.
    pub fn violations(&self) -> Vec<Violation> {
        let control = Control::default();
        (0..self.agents.len()).flat_map(|agent| violations_of(self, agent, &control)).collect()
    }
}

/// The rules that one agent breaks. After a cancellation the later legs are not looked at.
pub(crate) fn violations_of(
    schedule: &Schedule,
    agent: usize,
    control: &Control,
) -> Vec<Violation> {
    let (path, speed) = (&schedule.agents[agent].path, schedule.agents[agent].speed());
    let kind = schedule.fence.kind;
    let length = schedule.fence.length();
    let is_off = |position: &&Number| {
        kind == FenceKind::Segment && (position.is_negative() || *position > length)
    };
    let mut violations = Vec::new();
    let mut report = |leg, rule, found: &Number, allowed: &Number| {
        violations.push(Violation {
            agent,
            leg,
            rule,
            found: found.into(),
            allowed: allowed.into(),
        });
    };
    for (index, leg) in path.legs().enumerate().take_while(|_| !control.is_cancelled()) {
        let (from, to) = (&leg.from.position, &leg.to.position);
        if leg.is_faster_than(speed) {
            report(index, Rule::SpeedLimit, &leg.velocity().abs(), speed);
        }
        if let Some(position) = [to, from].into_iter().find(is_off) {
            report(index, Rule::OnFence, position, length);
        }
        if kind == FenceKind::OneWayCircle && to < from {
            report(index, Rule::OneWay, to, from);
        }
    }
    let (first, last) = (&path.first().position, &path.last().position);
    if path.legs().len() == 0 && is_off(&first) {
        report(0, Rule::OnFence, first, length);
    }
    if kind == FenceKind::Segment && schedule.is_periodic() && first != last {
        report(path.legs().len() - 1, Rule::Closed, last, first);
    }
    violations
}
