//! Greatest common divisors, where exact arithmetic spends most of its time.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// `positive` must be at least 1.
#[inline]
pub(super) fn gcd_small(any: i64, positive: i64) -> i64 {
    if positive == 1 || any == positive {
        return positive;
    }
    // The binary method is slow on operands of unlike size, and one division evens them out.
    let (one, other) = (any.unsigned_abs(), positive.unsigned_abs());
    let (larger, smaller) = (one.max(other), one.min(other));
    larger.checked_rem(smaller).map_or(larger, |remainder| remainder.gcd(&smaller)) as i64
}

/// A fraction in lowest terms. The denominator must be positive.
#[inline]
pub(super) fn cancelled(numer: i64, denom: i64) -> (i64, i64) {
    let common = gcd_small(numer, denom);
    if common == 1 {
        return (numer, denom);
    }
    // Without a sign, a short value takes the processor's quick 32-bit division.
    let divided = |value: i64| (value.unsigned_abs() / common.unsigned_abs()) as i64;
    (numer.signum() * divided(numer), divided(denom))
}

/// Lehmer's method, which takes off a word at a time where `num-bigint`'s gcd takes off a bit.
pub(super) fn gcd_big(x: &BigInt, y: &BigInt) -> BigInt {
    let (larger, smaller) = if x.magnitude() < y.magnitude() { (y, x) } else { (x, y) };
    if smaller.is_zero() {
        return larger.abs();
    }
    if smaller.magnitude().is_one() {
        return BigInt::one();
    }
    let (mut larger, mut smaller) = (smaller.abs(), (larger % smaller).abs());
    while !smaller.is_zero() {
        if let (Some(larger), Some(smaller)) = (larger.to_u128(), smaller.to_u128()) {
            return gcd_wide(larger, smaller).into();
        }
        (larger, smaller) = if let Some([a, b, c, d]) = leading_steps(&larger, &smaller) {
            (&larger * a + &smaller * b, larger * c + smaller * d)
        } else {
            let remainder = larger % &smaller;
            (smaller, remainder)
        };
    }
    larger
}

/// The greatest common divisor of two positive values, by the binary method, which moves to single words as
/// soon as it can.
fn gcd_wide(mut one: u128, mut other: u128) -> u128 {
    let twos = (one | other).trailing_zeros();
    while let (larger, smaller @ 1..) = (one.max(other), one.min(other)) {
        if let Ok(word) = u64::try_from(smaller) {
            let odd = word >> word.trailing_zeros();
            return u128::from(((larger % u128::from(odd)) as u64).gcd(&odd)) << twos;
        }
        let [larger, smaller] = [larger, smaller].map(|value| value >> value.trailing_zeros());
        (one, other) = (larger.abs_diff(smaller), larger.min(smaller));
    }
    let rest = one | other;
    rest >> rest.trailing_zeros() << twos
}

/// The matrix of all of Euclid's steps that the leading bits determine, if there are any.
fn leading_steps(larger: &BigInt, smaller: &BigInt) -> Option<[i64; 4]> {
    let shift = larger.bits().saturating_sub(61);
    let (mut x, mut y) = ((larger >> shift).to_i64()?, (smaller >> shift).to_i64()?);
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while y + c != 0 && y + d != 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) {
            break;
        }
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        (x, y) = (y, x - quotient * y);
    }
    (b != 0).then_some([a, b, c, d])
}
