//! CaDiCaL 3, through its safe bindings.

use cadical_sys::{CaDiCal, Status, Terminator};

use super::formula::{Literal, Model};
use super::{Answer, Effort};
use crate::control::Control;

struct WhenStopped(Control);

impl Terminator for WhenStopped {
    fn terminated(&mut self) -> bool {
        self.0.is_stopped()
    }
}

pub(super) fn solve<'a>(
    variables: i32,
    clauses: impl Iterator<Item = &'a [Literal]>,
    effort: Effort,
    control: Control,
) -> Answer {
    let mut solver = CaDiCal::new();
    solver.set("seed", (effort.seed % 1_000_000_000) as i32);
    solver.connect_terminator(WhenStopped(control));
    solver.resize(variables);
    for clause in clauses {
        for literal in clause {
            solver.add(literal.dimacs());
        }
        solver.add(0);
    }
    solver.limit("conflicts", effort.conflicts.try_into().unwrap_or(i32::MAX));
    match solver.solve() {
        Status::SATISFIABLE => {
            Answer::Satisfied(Model((1..=variables).map(|index| solver.val(index) > 0).collect()))
        }
        Status::UNSATISFIABLE => Answer::Unsatisfiable,
        Status::UNKNOWN => Answer::Unknown,
    }
}
