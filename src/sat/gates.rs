//! Small gates over a formula, each made once however often it is asked for.

use rustc_hash::FxHashMap;

use super::formula::{Formula, Literal};

/// A gate's literal only implies its condition, which is all that a clause that cites it needs.
#[derive(Default)]
pub(crate) struct Gates {
    pub(crate) formula: Formula,
    any: FxHashMap<[Literal; 4], Literal>,
    both: FxHashMap<[Literal; 2], Literal>,
}

impl Gates {
    /// A literal that implies one of up to four.
    pub(crate) fn any<const N: usize>(&mut self, literals: [Literal; N]) -> Literal {
        if literals.contains(&Literal::TRUE) {
            return Literal::TRUE;
        }
        let mut inputs = [Literal::FALSE; 4];
        let mut count = 0;
        for literal in literals {
            if literal != Literal::FALSE && !inputs.contains(&literal) {
                inputs[count] = literal;
                count += 1;
            }
        }
        if count <= 1 {
            return inputs[0];
        }
        *self.any.entry(inputs).or_insert_with(|| self.formula.any_of(&inputs))
    }

    /// A literal that implies both.
    pub(crate) fn both(&mut self, one: Literal, other: Literal) -> Literal {
        match (one, other) {
            (Literal::FALSE, _) | (_, Literal::FALSE) => Literal::FALSE,
            (Literal::TRUE, only) | (only, Literal::TRUE) => only,
            _ => *self.both.entry([one, other]).or_insert_with(|| {
                let both = self.formula.any_of(&[one]);
                self.formula.require([!both, other]);
                both
            }),
        }
    }
}
