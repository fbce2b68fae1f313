//! How numbers are spelt in a schedule file.

use super::syntax::Scalar;
use crate::number::Number;
use crate::schedule::Point;
use crate::units::{Quantity, Typed};
use crate::wording::shorten;

/// A number that may carry a unit, or what is wrong with it.
pub(super) fn quantity(scalar: &Scalar<'_>, quantity: Quantity) -> Result<Typed, String> {
    match quantity.parse(&scalar.text) {
        Ok(typed) if scalar.quoted => Ok(typed),
        Err(cause) if scalar.quoted => Err(cause),
        Ok(typed) if typed.has_a_unit() => {
            Err(format!("a value with a unit needs quotes: write \"{}\"", shorten(&scalar.text)))
        }
        Ok(typed) if !scalar.text.contains('/') => Ok(typed),
        _ => value(scalar).map(Typed::from),
    }
}

/// The value of a bare number in any spelling, or what is wrong with it.
pub(super) fn value(Scalar { text, quoted, .. }: &Scalar<'_>) -> Result<Number, String> {
    if *quoted {
        return text.parse::<Number>().map_err(|problem| problem.to_string());
    }
    let joined = text.contains('_').then(|| text.replace('_', ""));
    let bare = joined.as_deref().unwrap_or(text);
    if let Some(integer) = in_another_base(bare) {
        return integer;
    }
    match bare.parse::<Number>() {
        Ok(_) if text.contains('/') => {
            Err(format!("a fraction needs quotes: write \"{}\"", shorten(text)))
        }
        Ok(number) => Ok(number),
        Err(problem) if text.contains(';') => {
            Err(format!("{problem}, with commas between numbers"))
        }
        Err(problem) => Err(problem.to_string()),
    }
}

/// TOML's `0x10`, `0o17` and `0b11`, which have no sign and fit in 64 bits.
fn in_another_base(text: &str) -> Option<Result<Number, String>> {
    let (prefix, digits) = text.split_at_checked(2)?;
    let radix = match prefix {
        "0x" | "0X" => 16,
        "0o" | "0O" => 8,
        "0b" | "0B" => 2,
        _ => return None,
    };
    (!digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix))).then(|| {
        i64::from_str_radix(digits, radix).map(Number::from).map_err(|_| {
            format!("`{}` is too large for a TOML integer; write it in base ten", shorten(text))
        })
    })
}

/// Reads pairs for as long as they stand exactly as Picket writes them, which is twice as fast as
/// by tokens. Gives the text after the last one and its comma, or `None` if there was none.
pub(super) fn plain_pairs<'a>(text: &'a str, points: &mut Vec<Point>) -> Option<&'a str> {
    fn number(text: &str) -> Option<(Number, &str)> {
        let (inside, quote) = text.strip_prefix('"').map_or((text, ""), |inside| (inside, "\""));
        let belongs = |byte: u8| {
            byte.is_ascii_digit()
                || byte == b'-'
                || !quote.is_empty() && matches!(byte, b'/' | b'.')
        };
        let (digits, rest) = inside.split_at(inside.bytes().position(|byte| !belongs(byte))?);
        Some((digits.parse().ok()?, rest.strip_prefix(quote)?))
    }
    let mut pair = |text: &'a str| {
        let (time, rest) = number(text.trim_start_matches([' ', '\n']).strip_prefix('[')?)?;
        let (position, rest) = number(rest.strip_prefix(", ")?)?;
        let is_last = |rest: &&str| rest.starts_with(']');
        let rest = rest
            .strip_prefix(']')
            .and_then(|rest| rest.strip_prefix(',').or(Some(rest).filter(is_last)))
            .filter(|_| points.last().is_none_or(|before| before.time < time))?;
        points.push(Point { time, position });
        Some(rest)
    };
    std::iter::successors(pair(text), |rest| pair(rest)).last()
}
