//! BatSat, a classic SAT solver in Rust.

use std::cell::RefCell;
use std::rc::Rc;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, Var, lbool};

use super::formula::Formula;
use super::formula::{Literal, Model};
use super::proof::Proof;
use super::{Answer, Effort};
use crate::control::Control;

/// BatSat does not say which clauses each of its steps used, and the checker needs that.
pub(crate) const CAN_PROVE: bool = false;

pub(super) fn solve_with_proof(_: &Formula, _: &Rc<RefCell<Proof>>, _: &Control) -> Answer {
    Answer::Unknown
}

struct Limits {
    conflicts_left: u32,
    control: Control,
}

impl Callbacks for Limits {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0 || self.control.is_stopped()
    }
}

pub(super) fn solve<'a>(
    variables: i32,
    clauses: impl Iterator<Item = &'a [Literal]>,
    effort: Effort,
    control: Control,
) -> Answer {
    let limits = Limits { conflicts_left: effort.conflicts, control };
    let mut solver = Solver::new(SolverOpts::default(), limits);
    let variables: Vec<Var> = (0..variables).map(|_| solver.new_var_default()).collect();
    let translate = |literal: &Literal| {
        Lit::new(variables[literal.dimacs().unsigned_abs() as usize - 1], literal.dimacs() > 0)
    };
    for clause in clauses {
        solver.add_clause_reuse(&mut clause.iter().map(translate).collect());
    }
    match solver.solve_limited(&[]) {
        answer if answer == lbool::TRUE => Answer::Satisfied(Model(
            variables.iter().map(|&variable| solver.value_var(variable) == lbool::TRUE).collect(),
        )),
        answer if answer == lbool::FALSE => Answer::Unsatisfiable,
        _ => Answer::Unknown,
    }
}
