//! Reads a value that may carry a unit. Every conversion is exact.

use super::Quantity;
use crate::number::Number;
use crate::wording::shorten;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dimension {
    Length,
    Time,
    Speed,
}

/// Each unit's spellings, and its size in metres and seconds as a fraction.
const UNITS: &[(Dimension, &[&str], i64, i64)] = &[
    (Dimension::Length, &["m", "metre", "metres", "meter", "meters"], 1, 1),
    (Dimension::Length, &["km", "kilometre", "kilometres", "kilometer", "kilometers"], 1000, 1),
    (Dimension::Length, &["cm"], 1, 100),
    (Dimension::Length, &["ft", "foot", "feet"], 3048, 10_000),
    (Dimension::Length, &["mi", "mile", "miles"], 1_609_344, 1000),
    (Dimension::Time, &["s", "sec", "secs", "second", "seconds"], 1, 1),
    (Dimension::Time, &["min", "mins", "minute", "minutes"], 60, 1),
    (Dimension::Time, &["h", "hr", "hrs", "hour", "hours"], 3600, 1),
    (Dimension::Speed, &["m/s", "mps"], 1, 1),
    (Dimension::Speed, &["km/h", "km/hr", "kmh", "kph"], 1000, 3600),
    (Dimension::Speed, &["mph", "mi/h"], 1_609_344, 3_600_000),
    (Dimension::Speed, &["kn", "kt", "knot", "knots"], 1852, 3600),
];

impl Dimension {
    fn name(self) -> &'static str {
        match self {
            Self::Length => "a length",
            Self::Time => "a time",
            Self::Speed => "a speed",
        }
    }

    fn units(self) -> &'static str {
        match self {
            Self::Length => "m, km, ft or mi",
            Self::Time => "s, min or h",
            Self::Speed => "m/s, km/h, mph or kn",
        }
    }
}

/// A value, and how it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Typed {
    pub(crate) value: Number,
    /// The size of its unit, or of the last of several.
    pub(super) unit: Option<Number>,
    pub(super) is_decimal: bool,
    pub(super) text: String,
}

impl From<Number> for Typed {
    fn from(value: Number) -> Self {
        Self { value, unit: None, is_decimal: false, text: String::new() }
    }
}

impl Typed {
    pub(crate) fn has_a_unit(&self) -> bool {
        self.unit.is_some()
    }

    pub(crate) fn is_decimal(&self) -> bool {
        self.is_decimal
    }

    /// The same number in another value's unit, unless it has its own: the 1 of `1..2 km`.
    pub(crate) fn in_unit_of(self, other: &Self) -> Self {
        match (&self.unit, &other.unit) {
            (None, Some(unit)) => {
                Self { value: self.value * unit, unit: Some(unit.clone()), ..self }
            }
            _ => self,
        }
    }
}

impl Quantity {
    /// Reads `25/3`, `2.3 km`, `2,3km` or `4 min 10 s`. An error quotes the text.
    pub(crate) fn parse(self, text: &str) -> Result<Typed, String> {
        let quoted = shorten(text.trim());
        let error = match text.parse::<Number>() {
            Ok(value) => {
                let is_decimal = text.contains('.') && !text.contains('/');
                return Ok(Typed { value, unit: None, is_decimal, text: quoted });
            }
            Err(error) => error.to_string(),
        };
        let wanted = match self {
            Self::Duration | Self::Moment => Dimension::Time,
            Self::Length | Self::Position => Dimension::Length,
            Self::Speed => Dimension::Speed,
            Self::Ratio => return Err(error),
        };
        let terms = terms(text);
        let mut value = Number::ZERO;
        let mut unit: Option<Number> = None;
        for (digits, word) in &terms {
            let number = number(digits, &quoted).filter(|_| !word.is_empty() || unit.is_some());
            let number = number.ok_or_else(|| error.clone())??;
            let (name, units) = (wanted.name(), wanted.units());
            let size = match unit_named(word) {
                Some((dimension, size)) if dimension == wanted => size,
                Some((other, _)) => {
                    return Err(format!(
                        "`{quoted}` is {}, but {name} is needed, in {units}",
                        other.name()
                    ));
                }
                None => return Err(format!("`{quoted}` is not a number, nor {name} in {units}")),
            };
            if unit.is_some_and(|larger| size >= larger || number.is_negative()) {
                return Err(format!(
                    "`{quoted}` has its units out of order; write it like 1 h 30 min"
                ));
            }
            value += if value.is_negative() { -number } else { number } * &size;
            unit = Some(size);
        }
        unit.is_some()
            .then_some(Typed { value, unit, is_decimal: false, text: quoted })
            .ok_or(error)
    }
}

/// Whether some flag or field has a number with a unit in it.
pub(crate) fn names_a_unit(text: &str) -> bool {
    let mut parts = text.split([';', ':']).flat_map(|part| part.split(".."));
    parts.any(|part| {
        terms(part).iter().any(|(digits, word)| {
            digits.contains(|c: char| c.is_ascii_digit())
                && unit_named(word.trim_end_matches(',')).is_some()
        })
    })
}

fn unit_named(word: &str) -> Option<(Dimension, Number)> {
    let unit = UNITS.iter().find(|(_, spellings, ..)| spellings.contains(&word))?;
    Some((unit.0, Number::ratio(unit.2, unit.3)))
}

/// Each number with the word after it, in lower case and without spaces.
fn terms(text: &str) -> Vec<(String, String)> {
    let mut terms = vec![(String::new(), String::new())];
    let characters: Vec<char> = text.trim().trim_end_matches('.').to_lowercase().chars().collect();
    for (at, &character) in characters.iter().enumerate() {
        let Some((digits, word)) = terms.last_mut() else { break };
        let is_exponent = character == 'e'
            && digits.ends_with(|c: char| c.is_ascii_digit())
            && characters
                .get(at + 1)
                .is_some_and(|next| next.is_ascii_digit() || "+-".contains(*next));
        if word.is_empty() && (is_exponent || !character.is_alphabetic()) {
            digits.push(character);
        } else if character.is_ascii_digit() {
            terms.push((character.into(), String::new()));
        } else if !character.is_whitespace() {
            word.push(character);
        }
    }
    terms
}

/// The number before a unit, which may have a decimal comma or spaces between thousands. `None` if it is none.
fn number(digits: &str, quoted: &str) -> Option<Result<Number, String>> {
    let groups: Vec<&str> = digits.split_whitespace().collect();
    let is_grouped = groups
        .iter()
        .skip(1)
        .all(|group| group.split(['.', ',']).next().is_some_and(|it| it.len() == 3));
    let digits = if is_grouped { groups.concat() } else { digits.into() };
    let number = digits.replacen(',', ".", 1).parse().ok()?;
    let is_ambiguous =
        digits.split_once(',').is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0");
    let cause = || {
        format!(
            "the comma in `{quoted}` may mark decimals or thousands; write a point, or leave it out"
        )
    };
    Some(if is_ambiguous { Err(cause()) } else { Ok(number) })
}
