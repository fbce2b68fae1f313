//! The exact number, and the floating-point enclosure that filters comparisons of it.
//!
//! This file has `Number`; read it first. `ball.rs` and `checked.rs` are the quick stand-ins, which
//! decline whenever they cannot be sure.

mod arithmetic;
mod ball;
mod checked;
mod gcd;
mod parse;
mod print;
mod simplest;
#[cfg(test)]
mod tests;
mod unreduced;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::num::NonZeroI64;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

pub(crate) use ball::Ball;
pub(crate) use checked::CheckedFraction;
pub use parse::ParseNumberError;
pub(crate) use unreduced::Unreduced;

/// An exact fraction of any size. No operation rounds or overflows.
///
/// It parses from `3`, `1.5`, `1e-3` or `25/3`, and prints in lowest terms. Cloning is cheap.
/// Like the built-in integers, it panics on division by zero.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

/// Always in lowest terms with a positive denominator, and `Small` whenever that fits, so equal
/// values have equal representations.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    /// The numerator is never `i64::MIN`, so it can be negated.
    Small(i64, NonZeroI64),
    Big(Arc<Big>),
}

struct Big {
    ratio: BigRational,
    float: f64,
}

// `BigRational` compares and hashes by recursing over a continued fraction, which is slow and
// overflows the stack on long ones. Lowest terms make the parts enough.
impl PartialEq for Big {
    fn eq(&self, other: &Self) -> bool {
        self.ratio.numer() == other.ratio.numer() && self.ratio.denom() == other.ratio.denom()
    }
}

impl Eq for Big {}

impl Hash for Big {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.ratio.numer(), self.ratio.denom()).hash(state);
    }
}

const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();

impl Number {
    /// The number 0.
    pub const ZERO: Self = Self(Repr::Small(0, UNIT));
    /// The number 1.
    pub const ONE: Self = Self(Repr::Small(1, UNIT));

    /// The fraction `numerator / denominator`.
    ///
    /// # Panics
    /// If the denominator is zero.
    pub fn ratio(numerator: i64, denominator: i64) -> Self {
        Self::from(numerator) / Self::from(denominator)
    }

    /// A float within about three roundings of the value; infinite or zero beyond a float's range.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(numer, denom) => *numer as f64 / denom.get() as f64,
            Repr::Big(big) => big.float,
        }
    }

    /// The exact value of a float, unless it is infinite or not a number.
    pub(crate) fn from_f64(value: f64) -> Option<Self> {
        let (numer, denom) = BigRational::from_float(value)?.into_raw();
        Some(Self::from_lowest_big(numer, denom))
    }

    pub(crate) fn power_of_ten(exponent: i32) -> Self {
        let power = Self::from_integer(BigInt::from(10).pow(exponent.unsigned_abs()));
        if exponent < 0 { power.recip() } else { power }
    }

    /// The least of 1, 2 and 5 times a power of ten that is at least a positive, finite size.
    pub(crate) fn round_step(at_least: f64) -> Self {
        let decade = Self::power_of_ten(at_least.log10().floor() as i32);
        let mut steps = [1, 2, 5].into_iter().map(|factor| &decade * factor);
        steps.find(|step| step.to_f64() >= at_least).unwrap_or(&decade * 10)
    }

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    pub(crate) fn is_positive(&self) -> bool {
        match &self.0 {
            Repr::Small(numer, _) => *numer > 0,
            Repr::Big(big) => big.ratio.numer().is_positive(),
        }
    }

    pub(crate) fn is_negative(&self) -> bool {
        !self.is_zero() && !self.is_positive()
    }

    pub(crate) fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, denom) => *denom == UNIT,
            Repr::Big(big) => big.ratio.is_integer(),
        }
    }

    /// The value, if it is a whole number that fits.
    pub(crate) fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(numer, UNIT) => Some(numer),
            _ => None,
        }
    }

    /// The value, if it is a whole number from 0 up that fits.
    pub(crate) fn to_usize(&self) -> Option<usize> {
        self.to_i64()?.try_into().ok()
    }

    /// The decimal digits of the longer of numerator and denominator, or one more.
    pub(crate) fn digits(&self) -> usize {
        let bits = match &self.0 {
            Repr::Small(numer, denom) => u64::from(numer.abs().max(denom.get()).ilog2()) + 1,
            Repr::Big(big) => big.ratio.numer().bits().max(big.ratio.denom().bits()),
        };
        (bits as f64 * std::f64::consts::LOG10_2) as usize + 1
    }

    /// The base-ten logarithm of the size to within one, also beyond a float's range.
    pub(crate) fn magnitude(&self) -> i32 {
        let ratio = self.to_big();
        let (numer, denom) = parts(&ratio);
        ((numer.bits() as f64 - denom.bits() as f64) * std::f64::consts::LOG10_2).round() as i32
    }

    fn from_integer(value: BigInt) -> Self {
        Self::from_lowest_big(value, BigInt::from(1))
    }

    /// The fraction must be in lowest terms, with a positive denominator.
    #[inline]
    fn from_lowest(numer: i128, denom: i128) -> Self {
        Self::small(numer, denom).unwrap_or_else(|| Self::big_from_words(numer, denom))
    }

    #[cold]
    fn big_from_words(numer: i128, denom: i128) -> Self {
        Self::big(numer.into(), denom.into())
    }

    /// The fraction must be in lowest terms, with a positive denominator.
    fn from_lowest_big(numer: BigInt, denom: BigInt) -> Self {
        let parts = numer.to_i128().zip(denom.to_i128());
        let small = parts.and_then(|(numer, denom)| Self::small(numer, denom));
        small.unwrap_or_else(|| Self::big(numer, denom))
    }

    #[inline]
    fn small(numer: i128, denom: i128) -> Option<Self> {
        let numer = i64::try_from(numer).ok().filter(|&numer| numer != i64::MIN)?;
        let denom = NonZeroI64::new(denom.try_into().ok()?)?;
        Some(Self(Repr::Small(numer, denom)))
    }

    #[cold]
    fn big(numer: BigInt, denom: BigInt) -> Self {
        let float = quotient_as_float(&numer, &denom);
        Self(Repr::Big(Arc::new(Big { ratio: BigRational::new_raw(numer, denom), float })))
    }

    fn to_big(&self) -> Cow<'_, BigRational> {
        match &self.0 {
            Repr::Small(numer, denom) => {
                Cow::Owned(BigRational::new_raw((*numer).into(), denom.get().into()))
            }
            Repr::Big(big) => Cow::Borrowed(&big.ratio),
        }
    }

    #[cold]
    fn cmp_big(&self, other: &Self) -> Ordering {
        Ball::from(self).compare(other.into()).unwrap_or_else(|| {
            if self == other {
                return Ordering::Equal;
            }
            let (one, other) = (self.to_big(), other.to_big());
            let ((a, b), (c, d)) = (parts(&one), parts(&other));
            (a * d).cmp(&(c * b))
        })
    }
}

fn parts(ratio: &BigRational) -> (&BigInt, &BigInt) {
    (ratio.numer(), ratio.denom())
}

/// From the leading bits alone, since a long division for every result would cost more than the
/// arithmetic. Each part is rounded once, and their quotient once more.
fn quotient_as_float(numer: &BigInt, denom: &BigInt) -> f64 {
    // The value is the float times two to the power given. The bits left out are past the 64th.
    let leading = |value: &BigInt| {
        let mut words = value.iter_u64_digits();
        let (high, low) = (words.next_back().unwrap_or(0), words.next_back().unwrap_or(0));
        let float = (u128::from(high) << 64 | u128::from(low)) as f64;
        (float, 64 * value.bits().div_ceil(64) as i64)
    };
    let ((above, above_exponent), (below, below_exponent)) = (leading(numer), leading(denom));
    // In two halves, each of which a float can hold. Past the clamp the result is infinite or zero.
    let half = ((above_exponent - below_exponent) / 2).clamp(-1000, 1000);
    let scale = f64::from_bits(((1023 + half) as u64) << 52);
    let size = above / below * scale * scale;
    if numer.is_negative() { -size } else { size }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a, b), Repr::Small(c, d)) => {
                (i128::from(*a) * i128::from(d.get())).cmp(&(i128::from(*c) * i128::from(b.get())))
            }
            _ => self.cmp_big(other),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Number {
            fn from(value: $integer) -> Self {
                Self::from_lowest(value.into(), 1)
            }
        }
    )*};
}
from_integers!(i32, i64);

impl From<usize> for Number {
    fn from(value: usize) -> Self {
        Self::from_lowest(value as i128, 1)
    }
}

impl From<&Self> for Number {
    fn from(value: &Self) -> Self {
        value.clone()
    }
}

impl From<&Number> for BigRational {
    fn from(number: &Number) -> Self {
        number.to_big().into_owned()
    }
}

impl From<BigRational> for Number {
    /// The ratio need not be reduced. Like any use of it, this panics if its denominator is 0.
    fn from(ratio: BigRational) -> Self {
        let (numer, denom) = ratio.into_raw();
        Self::from_integer(numer) / Self::from_integer(denom)
    }
}
