//! Reads a number exactly from its digits.

use std::str::FromStr;

use num_bigint::BigInt;

use super::Number;
use super::gcd::cancelled;
use crate::limits::MAX_DIGITS;
use crate::wording::shorten;

/// Why some text is not a number.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{text}` {problem}")]
pub struct ParseNumberError {
    text: String,
    problem: Mistake,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
enum Mistake {
    #[error("is not a number; write one like 3, 1.5 or 25/3")]
    Malformed,
    #[error("divides by zero")]
    ZeroDenominator,
    #[error("is past the limit of {MAX_DIGITS} digits in a number")]
    TooLong,
}

impl ParseNumberError {
    /// Whether the text has the form of a number, though its value cannot be used.
    pub(crate) fn is_well_formed(&self) -> bool {
        self.problem != Mistake::Malformed
    }
}

impl FromStr for Number {
    type Err = ParseNumberError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        fraction(text).map_err(|problem| ParseNumberError { text: shorten(text.trim()), problem })
    }
}

fn fraction(text: &str) -> Result<Number, Mistake> {
    if let Some(number) = plain(text) {
        return Ok(number);
    }
    let Some((above, below)) = text.split_once(['/', '⁄', '∕']) else {
        return decimal(text);
    };
    let above = decimal(above)?;
    let below = decimal(below)?;
    if below.is_zero() {
        return Err(Mistake::ZeroDenominator);
    }
    // Exponents on both sides can make a value that, written out, could not be read again.
    let fits = |value: &Number| {
        value.digits() <= MAX_DIGITS
            || value.abs().to_string().split('/').all(|part| part.len() <= MAX_DIGITS)
    };
    Some(above / below).filter(fits).ok_or(Mistake::TooLong)
}

/// The forms that nearly every number in a long file has, read in one pass over machine words.
fn plain(text: &str) -> Option<Number> {
    let digits = |text: &[u8], start: i64| {
        let append = |sum: i64, digit: &u8| {
            sum.checked_mul(10)?.checked_add(char::from(*digit).to_digit(10)?.into())
        };
        text.iter().try_fold(start, append).filter(|_| !text.is_empty())
    };
    let (sign, text) =
        text.strip_prefix('-').map_or((1, text.as_bytes()), |rest| (-1, rest.as_bytes()));
    let (whole, rest) =
        text.split_at(text.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len()));
    let whole = digits(whole, 0)?;
    let (numer, denom) = match rest {
        [] => return Some((sign * whole).into()),
        [b'/', below @ ..] => (whole, digits(below, 0).filter(|&denom| denom != 0)?),
        [b'.', decimals @ ..] => {
            (digits(decimals, whole)?, 10_i64.checked_pow(decimals.len().try_into().ok()?)?)
        }
        _ => return None,
    };
    let (numer, denom) = cancelled(sign * numer, denom);
    Number::small(numer.into(), denom.into())
}

fn decimal(text: &str) -> Result<Number, Mistake> {
    let (negative, text) = split_sign(text.trim());
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, Some(exponent)),
        None => (text, None),
    };
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = || whole.bytes().chain(decimals.bytes());
    let count = whole.len() + decimals.len();
    if count == 0 || !digits().all(|digit| digit.is_ascii_digit()) {
        return Err(Mistake::Malformed);
    }
    let scale = exponent.map_or(Ok(0), integer)? - decimals.len() as i64;
    if count as i64 + scale.max(0) > MAX_DIGITS as i64 || -scale >= MAX_DIGITS as i64 {
        return Err(Mistake::TooLong);
    }
    let integer =
        BigInt::parse_bytes(&digits().collect::<Vec<u8>>(), 10).ok_or(Mistake::Malformed)?;
    let size = Number::from_integer(integer) * Number::power_of_ten(scale as i32);
    Ok(if negative { -size } else { size })
}

fn integer(text: &str) -> Result<i64, Mistake> {
    let (negative, digits) = split_sign(text);
    if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return Err(Mistake::Malformed);
    }
    let size = i64::from(digits.parse::<u32>().map_err(|_| Mistake::TooLong)?);
    Ok(if negative { -size } else { size })
}

/// Word processors turn a hyphen into a minus sign or a dash.
fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}
