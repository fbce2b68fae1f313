//! A formula in conjunctive normal form, as it is built.

use std::fmt;
use std::ops::Not;

/// The literals of the largest formula. CaDiCaL then needs about 400 MB, on each core.
pub(crate) const MAX_LITERALS: usize = 12_000_000;

/// A variable or its negation, numbered from 1 as DIMACS does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal(i32);

impl Literal {
    pub(crate) const TRUE: Self = Self(1);
    pub(crate) const FALSE: Self = Self(-1);

    pub(crate) fn dimacs(self) -> i32 {
        self.0
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(-self.0)
    }
}

/// The value of each variable, the first at index 0.
pub(crate) struct Model(pub(crate) Vec<bool>);

impl Model {
    pub(crate) fn holds(&self, literal: Literal) -> bool {
        self.0[literal.0.unsigned_abs() as usize - 1] == (literal.0 > 0)
    }
}

#[derive(Debug)]
pub(crate) struct Formula {
    variables: i32,
    literals: Vec<Literal>,
    /// Where each clause ends in `literals`.
    ends: Vec<u32>,
}

impl Default for Formula {
    fn default() -> Self {
        Self { variables: 1, literals: vec![Literal::TRUE], ends: vec![1] }
    }
}

/// The formula in the DIMACS format.
impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "p cnf {} {}", self.variables, self.clause_count())?;
        (0..self.clause_count()).try_for_each(|index| {
            self.clause(index).iter().try_for_each(|literal| write!(out, "{} ", literal.0))?;
            writeln!(out, "0")
        })
    }
}

impl Formula {
    pub(crate) fn variable(&mut self) -> Literal {
        self.variables += 1;
        Literal(self.variables)
    }

    pub(crate) fn variable_count(&self) -> i32 {
        self.variables
    }

    /// The literal with a DIMACS number, if the formula has its variable.
    pub(super) fn literal(&self, dimacs: i32) -> Option<Literal> {
        (dimacs != 0 && (-self.variables..=self.variables).contains(&dimacs))
            .then_some(Literal(dimacs))
    }

    pub(crate) fn literal_count(&self) -> usize {
        self.literals.len()
    }

    pub(crate) fn clause_count(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn clause(&self, index: usize) -> &[Literal] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.literals[start as usize..self.ends[index] as usize]
    }

    /// Requires one of these. With none the formula is unsatisfiable.
    pub(crate) fn require(&mut self, clause: impl IntoIterator<Item = Literal>) {
        let start = self.literals.len();
        self.literals.extend(clause.into_iter().filter(|&literal| literal != Literal::FALSE));
        if self.literals[start..].contains(&Literal::TRUE) {
            self.literals.truncate(start);
        } else {
            self.ends.push(self.literals.len() as u32);
        }
    }

    /// A new variable that is true only if one of these is.
    pub(crate) fn any_of(&mut self, literals: &[Literal]) -> Literal {
        let any = self.variable();
        self.require([!any].into_iter().chain(literals.iter().copied()));
        any
    }

    /// Sinz's sequential counter. A literal that is listed twice counts twice.
    pub(crate) fn require_at_most(&mut self, most: usize, literals: &[Literal]) {
        if literals.len() <= most {
            return;
        }
        // `so_far[k]` is true if more than k of the literals before this one are.
        let mut so_far: Vec<Literal> = Vec::new();
        for &literal in literals {
            if so_far.len() == most {
                self.require([!literal].into_iter().chain(so_far.last().map(|&full| !full)));
            }
            let counts: Vec<Literal> =
                (0..most.min(so_far.len() + 1)).map(|_| self.variable()).collect();
            for (k, &count) in counts.iter().enumerate() {
                if let Some(&already) = so_far.get(k) {
                    self.require([!already, count]);
                }
                let one_fewer = k.checked_sub(1).map(|k| !so_far[k]);
                self.require([!literal, count].into_iter().chain(one_fewer));
            }
            so_far = counts;
        }
    }

    /// Requires as many of one list to be true as of the other, and at most `most`.
    /// It goes through all subsets, so the lists must be short.
    pub(crate) fn require_equally_many(&mut self, lists: [&[Literal]; 2], most: usize) {
        let longest = lists[0].len().max(lists[1].len());
        for subset in lists.into_iter().flat_map(|list| subsets(list, most + 1)) {
            self.require(subset.map(Not::not));
        }
        for count in 1..=most.min(longest) {
            let at_least = self.variable();
            for list in lists {
                for subset in subsets(list, count) {
                    self.require(subset.map(Not::not).chain([at_least]));
                }
                for subset in subsets(list, (list.len() + 1).saturating_sub(count)) {
                    self.require(subset.chain([!at_least]));
                }
            }
        }
    }
}

fn subsets(list: &[Literal], size: usize) -> impl Iterator<Item = impl Iterator<Item = Literal>> {
    let masks = (0_u32..1 << list.len()).filter(move |mask| mask.count_ones() as usize == size);
    masks.map(|mask| (0..list.len()).filter(move |bit| mask >> bit & 1 == 1).map(|bit| list[bit]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Control;
    use crate::sat::{self, Answer, Effort};

    /// Whether the constraint allows five variables to have the values of these bits.
    fn allows(bits: u32, constrain: impl Fn(&mut Formula, &[Literal])) -> bool {
        let mut formula = Formula::default();
        let variables = [(); 5].map(|()| formula.variable());
        constrain(&mut formula, &variables);
        for (bit, variable) in variables.into_iter().enumerate() {
            formula.require([if bits >> bit & 1 == 1 { variable } else { !variable }]);
        }
        let effort = Effort { conflicts: 1000, seed: 0 };
        matches!(sat::solve(&formula, effort, &Control::default()), Answer::Satisfied(_))
    }

    #[test]
    fn the_counting_constraints_allow_exactly_what_they_say() {
        for bits in 0..32_u32 {
            for most in 0..4 {
                let allowed = allows(bits, |formula, all| formula.require_at_most(most, all));
                assert_eq!(allowed, bits.count_ones() as usize <= most, "{bits:b}, {most}");
            }
            let allowed = allows(bits, |formula, all| {
                formula.require_equally_many([&all[..2], &all[2..]], 3);
            });
            assert_eq!(allowed, (bits & 3).count_ones() == (bits >> 2).count_ones(), "{bits:b}");
        }
    }
}
