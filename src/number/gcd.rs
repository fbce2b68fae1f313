//! Greatest common divisors, where exact arithmetic spends most of its time.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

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

/// Lehmer's method. The one in `num-bigint` takes off a bit at a time, and this a word at a time.
pub(super) fn gcd_big(x: &BigInt, y: &BigInt) -> BigInt {
    let (mut larger, mut smaller) = (x.abs(), y.abs());
    if larger < smaller {
        std::mem::swap(&mut larger, &mut smaller);
    }
    while !smaller.is_zero() {
        if let (Some(larger), Some(smaller)) = (larger.to_u64(), smaller.to_u64()) {
            return larger.gcd(&smaller).into();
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
