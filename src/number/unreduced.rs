//! A fraction in two machine words, for arithmetic that is known beforehand not to overflow.

use std::cmp::Ordering;

use super::gcd::cancelled;
use super::{Number, Repr};

/// A fraction that need not be in lowest terms, ordered by its value. The denominator is positive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unreduced {
    pub(crate) numer: i64,
    pub(crate) denom: i64,
}

impl Unreduced {
    /// `None` if it does not fit.
    #[inline]
    pub(crate) fn of(number: &Number) -> Option<Self> {
        match number.0 {
            Repr::Small(numer, denom) => Some(Self { numer, denom: denom.get() }),
            Repr::Big(_) => None,
        }
    }

    #[inline]
    pub(crate) fn reduced(self) -> Number {
        let (numer, denom) = cancelled(self.numer, self.denom);
        Number::from_lowest(numer.into(), denom.into())
    }
}

impl Ord for Unreduced {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let wide = |one: i64, other: i64| i128::from(one) * i128::from(other);
        wide(self.numer, other.denom).cmp(&wide(other.numer, self.denom))
    }
}

impl PartialOrd for Unreduced {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Unreduced {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Unreduced {}
