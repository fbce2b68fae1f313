//! CaDiCaL 3, through its safe bindings.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::{CaDiCal, Status, Terminator};

use super::formula::{Formula, Literal, Model};
use super::proof::Proof;
use super::tracer::Tracer;
use super::{Answer, Effort};
use crate::control::Control;

pub(crate) const CAN_PROVE: bool = true;

struct When<F>(F);

impl<F: Fn() -> bool> Terminator for When<F> {
    fn terminated(&mut self) -> bool {
        self.0()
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
    solver.connect_terminator(When(move || control.is_stopped()));
    load(&mut solver, variables, clauses);
    solver.limit("conflicts", effort.conflicts.try_into().unwrap_or(i32::MAX));
    answer(&mut solver, variables)
}

/// Solves without a limit, and adds each step to a proof.
pub(super) fn solve_with_proof(
    formula: &Formula,
    proof: &Rc<RefCell<Proof>>,
    control: &Control,
) -> Answer {
    let mut solver = CaDiCal::new();
    // Factoring adds variables, with steps of a kind that the checker does not know.
    solver.set("factor", 0);
    // The relaxations are large and need few conflicts, so restarts cost more than they bring.
    solver.set("stabilizeonly", 1);
    // A gate that is false asks for nothing.
    solver.set("phase", 0);
    solver.connect_proof_tracer1(Tracer::new(proof.clone(), formula.clause_count()), true, false);
    let (proof, its_control) = (proof.clone(), control.clone());
    solver
        .connect_terminator(When(move || its_control.is_stopped() || proof.borrow().is_hopeless()));
    let indices = (0..formula.clause_count()).take_while(|_| !control.is_stopped());
    load(&mut solver, formula.variable_count(), indices.map(|index| formula.clause(index)));
    answer(&mut solver, formula.variable_count())
}

fn load<'a>(solver: &mut CaDiCal, variables: i32, clauses: impl Iterator<Item = &'a [Literal]>) {
    solver.resize(variables);
    for clause in clauses {
        for literal in clause {
            solver.add(literal.dimacs());
        }
        solver.add(0);
    }
}

fn answer(solver: &mut CaDiCal, variables: i32) -> Answer {
    match solver.solve() {
        Status::SATISFIABLE => {
            Answer::Satisfied(Model((1..=variables).map(|index| solver.val(index) > 0).collect()))
        }
        Status::UNSATISFIABLE => Answer::Unsatisfiable,
        Status::UNKNOWN => Answer::Unknown,
    }
}
