//! Sums, products and rounding. Machine integers widen to 128 bits, where nothing can overflow.
//!
//! Common factors are cancelled before multiplying (Knuth, TAOCP 4.5.1), so adding a short
//! fraction to a long one takes linear time.

use std::borrow::Cow;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use super::gcd::{cancelled, gcd_big, gcd_small};
use super::{Ball, CheckedFraction, Number, Repr, parts};
use crate::limits::MAX_SUM_DIGITS;

/// The product of two such denominators stays within 32 bits, where processors divide several times
/// as fast.
const TINY_DENOMINATOR: i64 = 1 << 15;

/// Adding 0 is common, so that case is inlined.
#[inline]
fn add(x: &Number, y: &Number) -> Number {
    if y.is_zero() { x.clone() } else { add_nonzero(x, y) }
}

fn add_nonzero(x: &Number, y: &Number) -> Number {
    match (&x.0, &y.0) {
        (Repr::Small(0, _), _) => y.clone(),
        (&Repr::Small(a, b), &Repr::Small(c, d)) => {
            let (b, d) = (b.get(), d.get());
            if b == 1 || d == 1 {
                return Number::from_lowest(wide(a, d) + wide(c, b), wide(b, d));
            }
            // With equal or tiny denominators, one reduction at the end takes fewer divisions.
            if (b == d || b.max(d) < TINY_DENOMINATOR)
                && let Some(sum) = (CheckedFraction::from(x) + y.into()).reduced()
            {
                return sum;
            }
            let shared = gcd_small(b, d);
            let numer = wide(a, d / shared) + wide(c, b / shared);
            if shared == 1 {
                return Number::from_lowest(numer, wide(b, d));
            }
            if let Ok(numer) = i64::try_from(numer) {
                let common = gcd_small(numer % shared, shared);
                return Number::from_lowest((numer / common).into(), wide(b / shared, d / common));
            }
            let common = gcd_small((numer % i128::from(shared)) as i64, shared);
            Number::from_lowest(numer / i128::from(common), wide(b / shared, d / common))
        }
        _ => {
            let (x, y) = (x.to_big(), y.to_big());
            let ((a, b), (c, d)) = (parts(&x), parts(&y));
            let shared = gcd_big(b, d);
            let b = divided(b, &shared);
            let numer = a * divided(d, &shared).as_ref() + c * b.as_ref();
            let common = gcd_big(&numer, &shared);
            let denom = b.as_ref() * divided(d, &common).as_ref();
            Number::from_lowest_big(if common.is_one() { numer } else { numer / common }, denom)
        }
    }
}

/// Most legs lie in the first repeat and lap, whose shift is a product with zero.
#[inline]
fn multiply(x: &Number, y: &Number) -> Number {
    if x.is_zero() || y.is_zero() { Number::ZERO } else { multiply_nonzero(x, y) }
}

fn multiply_nonzero(x: &Number, y: &Number) -> Number {
    if let (&Repr::Small(a, b), &Repr::Small(c, d)) = (&x.0, &y.0) {
        let (b, d) = (b.get(), d.get());
        let ((a, d), (c, b)) = (cancelled(a, d), cancelled(c, b));
        return Number::from_lowest(wide(a, c), wide(b, d));
    }
    let (x, y) = (x.to_big(), y.to_big());
    let ((a, b), (c, d)) = (parts(&x), parts(&y));
    let (ad, cb) = (gcd_big(a, d), gcd_big(c, b));
    let numer = divided(a, &ad).as_ref() * divided(c, &cb).as_ref();
    Number::from_lowest_big(numer, divided(b, &cb).as_ref() * divided(d, &ad).as_ref())
}

/// Divides by a common factor. That is mostly 1, and then nothing is copied.
fn divided<'a>(value: &'a BigInt, factor: &BigInt) -> Cow<'a, BigInt> {
    if factor.is_one() { Cow::Borrowed(value) } else { Cow::Owned(value / factor) }
}

#[inline]
fn subtract(x: &Number, y: &Number) -> Number {
    if y.is_zero() { x.clone() } else { add_nonzero(x, &-y) }
}

fn divide(x: &Number, y: &Number) -> Number {
    multiply(x, &y.recip())
}

fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

impl Number {
    pub(crate) fn recip(&self) -> Self {
        assert!(!self.is_zero(), "division by zero");
        if let Repr::Small(numer, denom) = self.0 {
            return Self::from_lowest(wide(denom.get(), numer.signum()), numer.abs().into());
        }
        let ratio = self.to_big();
        Self::from_lowest_big(ratio.denom() * ratio.numer().signum(), ratio.numer().abs())
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub(crate) fn floor(&self) -> Self {
        if let Repr::Small(numer, denom) = self.0 {
            return numer.div_euclid(denom.get()).into();
        }
        let ratio = self.to_big();
        Self::from_integer(ratio.numer().div_floor(ratio.denom()))
    }

    pub(crate) fn ceil(&self) -> Self {
        -(-self).floor()
    }

    /// The nearest whole number; halves go up.
    pub(crate) fn round(&self) -> Self {
        (self + Self::ratio(1, 2)).floor()
    }

    /// The remainder in `[0, modulus)`, for a positive modulus.
    pub(crate) fn modulo(&self, modulus: &Self) -> Self {
        if !self.is_negative() && self < modulus {
            return self.clone();
        }
        self - self.floor_div(modulus) * modulus
    }

    /// The quotient rounded down, without the cost of reducing it first.
    pub(crate) fn floor_div(&self, divisor: &Self) -> Self {
        if let (&Repr::Small(a, b), &Repr::Small(c @ 1.., d)) = (&self.0, &divisor.0)
            && let Some((above, below)) = a.checked_mul(d.get()).zip(c.checked_mul(b.get()))
        {
            return above.div_euclid(below).into();
        }
        let quotient = Ball::from(self) / Ball::from(divisor);
        let (low, high) = (quotient.low().floor() as i64, quotient.high().floor() as i64);
        let saturated = low == i64::MIN || high == i64::MAX;
        if low == high && !saturated { low.into() } else { (self / divisor).floor() }
    }

    /// The step must not be zero.
    pub(crate) fn nearest_multiple(&self, step: &Self) -> Self {
        (self / step).round() * step
    }

    /// The least positive number that is a whole multiple of both, which must be positive.
    pub(crate) fn common_multiple(&self, other: &Self) -> Self {
        if self == other { self.clone() } else { self * (self / other).denominator() }
    }

    /// The sum, unless it grows too long to go on with.
    pub(crate) fn bounded_sum(terms: impl IntoIterator<Item = impl Into<Self>>) -> Option<Self> {
        terms.into_iter().try_fold(Self::ZERO, |sum, term| {
            Some(sum + term.into()).filter(|sum| sum.digits() <= MAX_SUM_DIGITS)
        })
    }

    pub(crate) fn denominator(&self) -> Self {
        match &self.0 {
            Repr::Small(_, denom) => denom.get().into(),
            Repr::Big(big) => Self::from_integer(big.ratio.denom().clone()),
        }
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        match &self.0 {
            &Repr::Small(numer, denom) => Number(Repr::Small(-numer, denom)),
            Repr::Big(big) => Number::big(-big.ratio.numer(), big.ratio.denom().clone()),
        }
    }
}

impl Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

/// Implements an operator for every mix of owned and borrowed numbers, and with a plain integer.
macro_rules! operator {
    ($name:ident, $method:ident, $function:ident) => {
        operator!($name, $method, $function, Number);
        operator!($name, $method, $function, &Number);
    };
    ($name:ident, $method:ident, $function:ident, $left:ty) => {
        impl $name<&Number> for $left {
            type Output = Number;
            fn $method(self, other: &Number) -> Number {
                $function(&self, other)
            }
        }
        impl $name<Number> for $left {
            type Output = Number;
            fn $method(self, other: Number) -> Number {
                $function(&self, &other)
            }
        }
        impl $name<i64> for $left {
            type Output = Number;
            fn $method(self, other: i64) -> Number {
                $function(&self, &other.into())
            }
        }
    };
}
operator!(Add, add, add);
operator!(Sub, sub, subtract);
operator!(Mul, mul, multiply);
operator!(Div, div, divide);

impl<T: Into<Self>> AddAssign<T> for Number {
    fn add_assign(&mut self, other: T) {
        *self = add(self, &other.into());
    }
}

impl<T: Into<Self>> Sum<T> for Number {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term.into())
    }
}
