//! Exact fractions in machine words that are never reduced.
//!
//! Ties are exact, so floats cannot settle them, and they are everywhere in the literature's
//! schedules. Their numbers are short, though, and most of the cost of a short formula is in
//! reducing after each step. This type skips that, and declines if anything overflows.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::gcd::cancelled;
use super::{Number, Repr};

/// A numerator and a positive denominator, or nothing after an overflow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CheckedFraction(Option<(i64, i64)>);

impl CheckedFraction {
    #[inline]
    fn combine(self, other: Self, rule: impl Fn(i64, i64, i64, i64) -> Option<(i64, i64)>) -> Self {
        Self(self.0.zip(other.0).and_then(|((a, b), (c, d))| rule(a, b, c, d)))
    }

    #[inline]
    pub(crate) fn compare(self, other: Self) -> Option<Ordering> {
        let ((a, b), (c, d)) = self.0.zip(other.0)?;
        Some((i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))))
    }

    #[inline]
    pub(crate) fn reduced(self) -> Option<Number> {
        let (numer, denom) = self.0?;
        let (numer, denom) = cancelled(numer, denom);
        Number::small(numer.into(), denom.into())
    }
}

impl From<&Number> for CheckedFraction {
    #[inline]
    fn from(number: &Number) -> Self {
        match number.0 {
            Repr::Small(numer, denom) => Self(Some((numer, denom.get()))),
            Repr::Big(_) => Self(None),
        }
    }
}

impl Neg for CheckedFraction {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(self.0.and_then(|(numer, denom)| Some((numer.checked_neg()?, denom))))
    }
}

impl Add for CheckedFraction {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.combine(other, |a, b, c, d| {
            if b == d {
                return Some((a.checked_add(c)?, b));
            }
            Some((a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?, b.checked_mul(d)?))
        })
    }
}

impl Sub for CheckedFraction {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for CheckedFraction {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        self.combine(other, |a, b, c, d| Some((a.checked_mul(c)?, b.checked_mul(d)?)))
    }
}

impl Div for CheckedFraction {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        self.combine(other, |a, b, c, d| {
            Some((a.checked_mul(d * c.signum())?, b.checked_mul(c.checked_abs()?)?))
                .filter(|_| c != 0)
        })
    }
}
