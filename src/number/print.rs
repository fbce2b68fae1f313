//! Numbers as text: exact for files, short for people. Every spelling of a bare number is in
//! this file, and `units` chooses among them for a schedule.
//!
//! | Method | For | 4/3 | 1234567/10000000 |
//! |---|---|---|---|
//! | `to_string` | Files and JSON | `4/3` | `1234567/10000000` |
//! | `decimal_or_fraction` | A value to be typed in again | `4/3` | `0.1234567` |
//! | `in_full` | A verdict | `4/3 ≈ 1.3333` | `1234567/10000000 ≈ 0.12346` |
//! | `readable` | A verdict with little room | `4/3 ≈ 1.3333` | `≈0.123457` |
//! | `brief` | Messages and tables | `4/3` | `≈0.123457` |
//! | `measured` | Values from a log | `≈1.333333` | `0.1234567` |

use std::fmt;

use super::{Number, Repr};

/// The longest fraction that still reads at a glance.
const GLANCE: usize = 13;
/// The longest fraction whose size shows without a decimal beside it.
const SHORT: usize = 8;

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(numer, _) if self.is_integer() => write!(out, "{numer}"),
            Repr::Small(numer, denom) => write!(out, "{numer}/{denom}"),
            Repr::Big(big) => write!(out, "{}", big.ratio),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Number {
    /// The fraction if it is short, otherwise a decimal, marked with `≈` if rounded.
    pub(crate) fn brief(&self) -> String {
        self.short_fraction().unwrap_or_else(|| self.rounded(6))
    }

    /// The fraction, if it is short enough to stand alone.
    pub(crate) fn short_fraction(&self) -> Option<String> {
        self.at_a_glance().filter(|text| self.is_integer() || text.len() <= SHORT)
    }

    /// For a paper: the fraction if it reads at a glance, otherwise a decimal of so many significant digits.
    pub(crate) fn brief_to(&self, significant: i32) -> String {
        self.at_a_glance().unwrap_or_else(|| self.rounded(significant))
    }

    /// The exact value: a decimal if that ends, and otherwise the fraction.
    pub(crate) fn decimal_or_fraction(&self) -> String {
        self.terminating_decimal(40).unwrap_or_else(|| self.to_string())
    }

    /// A measured value as a decimal. Its whole part stays whole, since it may be a date or a map coordinate.
    pub(crate) fn measured(&self) -> String {
        let unit = self.unit_of_digit(6).min(Self::ratio(1, 1000));
        let shown = (self / &unit).round() * unit;
        let mark = if shown == *self { "" } else { "≈" };
        shown
            .terminating_decimal(12)
            .filter(|text| text.len() < 30)
            .map_or_else(|| self.brief(), |text| format!("{mark}{text}"))
    }

    /// The power of ten that lies about so many digits into the number.
    pub(crate) fn unit_of_digit(&self, digits: i32) -> Self {
        Self::power_of_ten(if self.is_zero() { 0 } else { self.abs().magnitude() - digits })
    }

    /// The number for where there is little room: a fraction as short as 163/180, or else a decimal.
    pub(crate) fn terse(&self, significant: i32) -> String {
        (self.at_a_glance().filter(|text| text.len() <= "163/180".len()))
            .unwrap_or_else(|| self.rounded(significant))
    }

    /// A decimal of so many significant digits, marked with `≈` unless it is exact.
    pub(crate) fn rounded(&self, significant: i32) -> String {
        match self.decimal(significant.max(1)) {
            (text, true) => text,
            (text, false) => format!("≈{text}"),
        }
    }

    /// The fraction, unless it is too long to take in.
    pub(crate) fn at_a_glance(&self) -> Option<String> {
        (self.digits() <= GLANCE).then(|| self.to_string()).filter(|text| text.len() <= GLANCE)
    }

    /// `= 1.5` or `≈ 1.3333`, to follow the fraction. A short whole number needs none.
    pub(crate) fn decimal_suffix(&self) -> Option<String> {
        if self.is_integer() && self.digits() <= GLANCE {
            return None;
        }
        let (text, exact) = self.decimal(5);
        Some(format!("{} {text}", if exact { '=' } else { '≈' }))
    }

    /// The exact fraction, however long, and then its decimal.
    pub(crate) fn in_full(&self) -> String {
        self.decimal_suffix().map_or_else(|| self.to_string(), |suffix| format!("{self} {suffix}"))
    }

    /// The fraction and its decimal, or the decimal alone if the fraction is long.
    pub(crate) fn readable(&self) -> String {
        if self.at_a_glance().is_some_and(|fraction| fraction.len() <= 11) {
            self.in_full()
        } else {
            self.rounded(6)
        }
    }

    /// The value rounded to so many significant digits, and whether that lost nothing.
    pub(crate) fn decimal(&self, significant: i32) -> (String, bool) {
        if self.is_zero() {
            return ("0".into(), true);
        }
        let size = self.abs();
        let mut exponent = size.magnitude() + 1;
        while size < Self::power_of_ten(exponent) {
            exponent -= 1;
        }
        let scaled = size * Self::power_of_ten(significant - 1 - exponent);
        let digits = scaled.round().to_string();
        // Rounding up may have added a digit.
        exponent += digits.len() as i32 - significant;
        let sign = if self.is_negative() { "-" } else { "" };
        let text = match exponent {
            -5..12 => place_point(&digits, exponent + 1),
            _ => format!("{}e{exponent}", place_point(&digits, 1)),
        };
        (format!("{sign}{text}"), scaled.is_integer())
    }

    /// All the digits of a value whose decimal ends within `places` places.
    pub(crate) fn terminating_decimal(&self, places: i32) -> Option<String> {
        let places = self.decimal_places(places.try_into().ok()?)?;
        let in_words = match self.0 {
            Repr::Small(numer, denom) => (10_u64.checked_pow(places)).and_then(|power| {
                numer.unsigned_abs().checked_mul(power / denom.get().unsigned_abs())
            }),
            Repr::Big(_) => None,
        };
        let digits = in_words.map_or_else(
            || (self.abs() * Self::power_of_ten(places as i32)).to_string(),
            |digits| digits.to_string(),
        );
        let mut text = place_point(&digits, digits.len() as i32 - places as i32);
        if self.is_negative() {
            text.insert(0, '-');
        }
        Some(text)
    }

    /// After how many places its decimal ends, if that is at most `most`. It may give more than needed.
    pub(crate) fn decimal_places(&self, most: u32) -> Option<u32> {
        let Repr::Small(_, denom) = self.0 else {
            return (self * Self::power_of_ten(most as i32)).is_integer().then_some(most);
        };
        let twos = denom.trailing_zeros();
        let mut rest = denom.get() >> twos;
        let mut fives = 0;
        while rest % 5 == 0 {
            (rest, fives) = (rest / 5, fives + 1);
        }
        Some(twos.max(fives)).filter(|&places| rest == 1 && places <= most)
    }
}

/// Puts the decimal point after `whole` of the digits, adding and dropping zeros as needed.
fn place_point(digits: &str, whole: i32) -> String {
    let (before, after) = digits.split_at((whole.max(0) as usize).min(digits.len()));
    let zeros = |count: i32| std::iter::repeat_n('0', count.max(0) as usize);
    let mut text = String::with_capacity(digits.len() + 4);
    text += if whole > 0 { before } else { "0" };
    text.extend(zeros(whole - digits.len() as i32));
    let decimals = after.trim_end_matches('0');
    if !decimals.is_empty() {
        text.push('.');
        text.extend(zeros(-whole));
        text += decimals;
    }
    text
}

#[cfg(test)]
mod tests {
    use crate::testing::number;

    #[test]
    fn the_spellings_are_those_of_the_table() {
        let source = include_str!("print.rs");
        let values = [number("4/3"), number("0.1234567")];
        for (method, spell) in [
            ("to_string", ToString::to_string as fn(&_) -> _),
            ("decimal_or_fraction", super::Number::decimal_or_fraction),
            ("in_full", super::Number::in_full),
            ("readable", super::Number::readable),
            ("brief", super::Number::brief),
            ("measured", super::Number::measured),
        ] {
            let row = source.lines().find(|line| line.starts_with(&format!("//! | `{method}`")));
            let [first, second] = values.each_ref().map(spell);
            let cells = format!("| `{first}` | `{second}` |");
            assert!(row.unwrap().ends_with(&cells), "{method} gives {cells}");
        }
    }
}
