//! Passes CaDiCaL's steps on to a proof, in the proof's numbering.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::ProofTracer;

use super::proof::Proof;

/// CaDiCaL numbers clauses as they come, and derives some while it is still being given the formula. A
/// proof numbers the formula's clauses first. A mistake here could only make the checker refuse.
pub(super) struct Tracer {
    proof: Rc<RefCell<Proof>>,
    clause_count: i64,
    clauses_seen: i64,
    early_lemmas: i64,
    /// The proof's number for each of CaDiCaL's, until the whole formula is in. Later ones agree.
    numbers: Vec<i64>,
    hints: Vec<i64>,
}

impl Tracer {
    pub(super) fn new(proof: Rc<RefCell<Proof>>, clause_count: usize) -> Self {
        Self {
            proof,
            clause_count: clause_count as i64,
            clauses_seen: 0,
            early_lemmas: 0,
            numbers: Vec::new(),
            hints: Vec::new(),
        }
    }

    fn renumber(&mut self, id: i64, number: i64) {
        self.numbers.resize(id as usize, 0);
        self.numbers.push(number);
    }
}

fn number_of(numbers: &[i64], id: i64) -> i64 {
    numbers.get(id as usize).copied().unwrap_or(id)
}

impl ProofTracer for Tracer {
    fn add_original_clause(&mut self, id: i64, _: bool, _: &[i32], _: bool) {
        self.clauses_seen += 1;
        self.renumber(id, self.clauses_seen);
    }

    fn add_derived_clause(&mut self, id: i64, _: bool, _: i32, lemma: &[i32], hints: &[i64]) {
        if self.clauses_seen < self.clause_count {
            self.early_lemmas += 1;
            self.renumber(id, self.clause_count + self.early_lemmas);
        }
        self.hints.clear();
        self.hints.extend(hints.iter().map(|&hint| number_of(&self.numbers, hint)));
        self.proof.borrow_mut().add(number_of(&self.numbers, id), lemma, &self.hints);
    }

    fn delete_clause(&mut self, id: i64, _: bool, _: &[i32]) {
        self.proof.borrow_mut().forget(number_of(&self.numbers, id));
    }

    // The other events concern solutions, and runs with assumptions.
    fn weaken_minus(&mut self, _: i64, _: &[i32]) {}
    fn strengthen(&mut self, _: i64) {}
    fn finalize_clause(&mut self, _: i64, _: &[i32]) {}
    fn add_assumption(&mut self, _: i32) {}
    fn add_constraint(&mut self, _: &[i32]) {}
    fn reset_assumptions(&mut self) {}
    fn add_assumption_clause(&mut self, _: i64, _: &[i32], _: &[i64]) {}
    fn conclude_sat(&mut self, _: i32, _: &[i32]) {}
    fn conclude_unsat(&mut self, _: i32, _: &[i64]) {}
    fn conclude_unknown(&mut self, _: &[i32]) {}
}
