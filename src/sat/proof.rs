//! A proof as the solver makes it. Each step is checked at once, so only the clauses that are still
//! needed stay in memory, and a copy in the LRAT format can go to a file.

use std::fmt::Write as _;
use std::fs::File;
use std::io::{BufWriter, Write as _};
use std::sync::Arc;

use super::checker::{Checker, Flaw};
use super::formula::Formula;

/// The literals of all the lemmas that are held at once. With the solver's own copies that is about 400 MB.
const MAX_HELD: usize = 30_000_000;
/// The size of a proof's file.
const MAX_PROOF_BYTES: u64 = 4_000_000_000;

/// Why a proof cannot be had.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ProofFailure {
    #[error(
        "the SAT solver's proof was rejected, since {0}; this is a bug, and nothing was claimed"
    )]
    Rejected(#[from] Flaw),
    #[error("the proof cannot be written: {0}")]
    Unwritable(String),
}

pub(super) struct Proof {
    checker: Checker,
    copy: Option<BufWriter<File>>,
    line: String,
    bytes: u64,
    last_number: i64,
    failure: Option<ProofFailure>,
}

impl Proof {
    pub(super) fn new(formula: Arc<Formula>, copy: Option<File>) -> Self {
        let empty = (0..formula.clause_count()).find(|&index| formula.clause(index).is_empty());
        let mut proof = Self {
            last_number: formula.clause_count() as i64,
            checker: Checker::new(formula),
            copy: copy.map(BufWriter::new),
            line: String::new(),
            bytes: 0,
            failure: None,
        };
        // A solver derives nothing from a formula that holds the empty clause, but a proof must end with it.
        if let Some(index) = empty {
            proof.add(proof.last_number + 1, &[], &[index as i64 + 1]);
        }
        proof
    }

    /// The formula's clauses are numbered from 1, and the lemmas' numbers rise from there.
    pub(super) fn add(&mut self, number: i64, lemma: &[i32], hints: &[i64]) {
        if self.checker.conclude().is_ok() {
            return;
        }
        if let Err(flaw) = self.checker.add(number, lemma, hints) {
            self.failure.get_or_insert(flaw.into());
        }
        self.last_number = number;
        self.write_line(|line| {
            write!(line, "{number} ")?;
            lemma.iter().try_for_each(|literal| write!(line, "{literal} "))?;
            write!(line, "0 ")?;
            hints.iter().try_for_each(|hint| write!(line, "{hint} "))
        });
    }

    pub(super) fn forget(&mut self, number: i64) {
        if self.checker.conclude().is_err() {
            self.checker.forget(number);
            let last = self.last_number;
            self.write_line(|line| write!(line, "{last} d {number} "));
        }
    }

    /// Whether it has failed or grown too large, so that the solver should stop.
    pub(super) fn is_hopeless(&self) -> bool {
        self.failure.is_some() || self.checker.size() > MAX_HELD || self.bytes > MAX_PROOF_BYTES
    }

    /// The failure so far, if any.
    pub(super) fn check(&self) -> Result<(), ProofFailure> {
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// Succeeds only if the formula is refuted, and gives the copy.
    pub(super) fn finish(&mut self) -> Result<Option<File>, ProofFailure> {
        self.check()?;
        self.checker.conclude()?;
        let copy = self.copy.take().map(BufWriter::into_inner).transpose();
        copy.map_err(|error| ProofFailure::Unwritable(error.error().to_string()))
    }

    fn write_line(&mut self, fill: impl FnOnce(&mut String) -> std::fmt::Result) {
        let Some(copy) = &mut self.copy else { return };
        self.line.clear();
        // Writing to a string cannot fail.
        let _ = fill(&mut self.line);
        self.line += "0\n";
        self.bytes += self.line.len() as u64;
        if let Err(error) = copy.write_all(self.line.as_bytes()) {
            self.failure.get_or_insert(ProofFailure::Unwritable(error.to_string()));
        }
    }
}
