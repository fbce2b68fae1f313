//! The simplest fraction in an interval: how a pointer or a float becomes an exact number.

use super::Number;

impl Number {
    /// The fraction with the least denominator between the two ends, which count and may come in
    /// either order. Among whole numbers it is the one nearest the middle.
    pub(crate) fn simplest_between(one_end: &Self, other_end: &Self) -> Self {
        let (mut low, mut high) = (one_end.min(other_end).clone(), one_end.max(other_end).clone());
        if low.ceil() <= high {
            return ((low + high) / 2).round();
        }
        // The continued fraction that both ends share, finished with the least term between them.
        let mut terms = Vec::new();
        while low.ceil() > high {
            let whole = low.floor();
            (low, high) = ((high - &whole).recip(), (low - &whole).recip());
            terms.push(whole);
        }
        terms.into_iter().rev().fold(low.ceil(), |tail, term| term + tail.recip())
    }

    /// The simplest fraction within `reach` of this one.
    pub(crate) fn simplest_within(&self, reach: &Self) -> Self {
        Self::simplest_between(&(self - reach), &(self + reach))
    }

    /// The simplest fraction within `reach` of a float, if both are finite.
    pub(crate) fn simplest_near(value: f64, reach: f64) -> Option<Self> {
        Some(Self::from_f64(value)?.simplest_within(&Self::from_f64(reach)?))
    }
}
