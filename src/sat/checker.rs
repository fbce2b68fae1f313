//! Checks a proof that a formula has no solution. It shares no code with the solver.
//!
//! A proof is a list of lemmas in the LRAT style. Each is a clause with hints: earlier clauses that, once
//! the lemma is taken to be false, force one literal after another until one of them is false too.
//! Whatever the solver says, only clauses that follow from the formula are ever accepted.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::formula::{Formula, Literal};

/// Why a lemma is not accepted. Clauses are numbered from 1, the formula's first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Flaw {
    #[error("it uses a variable that the formula does not have")]
    UnknownVariable,
    #[error("it cites the clause {0}, which does not exist")]
    UnknownClause(i64),
    #[error("it cites the clause {0}, which forces nothing")]
    IdleHint(i64),
    #[error("a lemma's hints end without a contradiction")]
    NoContradiction,
    #[error("it ends before the empty clause")]
    Unfinished,
}

pub(super) struct Checker {
    formula: Arc<Formula>,
    lemmas: FxHashMap<i64, Box<[Literal]>>,
    /// How many literals the lemmas have together.
    size: usize,
    /// For each literal, the count of lemmas at which it was last taken to be false. So a new lemma
    /// starts with nothing assigned, and nothing has to be undone.
    false_at: Vec<u64>,
    lemmas_seen: u64,
    has_the_empty_clause: bool,
}

fn slot(literal: Literal) -> usize {
    2 * literal.dimacs().unsigned_abs() as usize + usize::from(literal.dimacs() < 0)
}

impl Checker {
    pub(super) fn new(formula: Arc<Formula>) -> Self {
        Self {
            false_at: vec![0; 2 * formula.variable_count() as usize + 2],
            formula,
            lemmas: FxHashMap::default(),
            size: 0,
            lemmas_seen: 0,
            has_the_empty_clause: false,
        }
    }

    /// Accepts a lemma under a number, if its hints show that it follows.
    pub(super) fn add(&mut self, number: i64, lemma: &[i32], hints: &[i64]) -> Result<(), Flaw> {
        let lemma = lemma.iter().map(|&dimacs| self.formula.literal(dimacs));
        let lemma: Box<[Literal]> = lemma.collect::<Option<_>>().ok_or(Flaw::UnknownVariable)?;
        self.lemmas_seen += 1;
        let now = self.lemmas_seen;
        for &literal in &lemma {
            self.false_at[slot(literal)] = now;
        }
        for &hint in hints {
            let clause = self.clause(hint).ok_or(Flaw::UnknownClause(hint))?;
            let mut open = clause.iter().filter(|&&literal| self.false_at[slot(literal)] != now);
            let Some(&forced) = open.next() else {
                self.has_the_empty_clause |= lemma.is_empty();
                self.size += lemma.len();
                self.lemmas.insert(number, lemma);
                return Ok(());
            };
            if open.any(|&other| other != forced) {
                return Err(Flaw::IdleHint(hint));
            }
            self.false_at[slot(!forced)] = now;
        }
        Err(Flaw::NoContradiction)
    }

    /// Frees a lemma that will not be cited again.
    pub(super) fn forget(&mut self, number: i64) {
        self.size -= self.lemmas.remove(&number).map_or(0, |lemma| lemma.len());
    }

    /// How many literals it holds beyond the formula's.
    pub(super) fn size(&self) -> usize {
        self.size
    }

    /// Whether the lemmas so far show that the formula has no solution.
    pub(super) fn conclude(&self) -> Result<(), Flaw> {
        if self.has_the_empty_clause { Ok(()) } else { Err(Flaw::Unfinished) }
    }

    fn clause(&self, number: i64) -> Option<&[Literal]> {
        let index = usize::try_from(number).ok()?.checked_sub(1)?;
        if index < self.formula.clause_count() {
            Some(self.formula.clause(index))
        } else {
            self.lemmas.get(&number).map(|lemma| &**lemma)
        }
    }
}
