//! Values in metres and seconds as words. Each function rounds through `round`, which is given a value and a step.

use crate::number::Number;

pub(super) type Round<'a> = &'a dyn Fn(&Number, Number) -> Number;

/// Beyond this many digits either way, a value gets a power of ten.
const PLAIN_DIGITS: i32 = 9;

/// Whether a value is too large or too small for plain digits.
pub(super) fn is_extreme(value: &Number) -> bool {
    !value.is_zero() && value.abs().magnitude().abs() > PLAIN_DIGITS
}

fn digits(value: &Number) -> String {
    value.decimal_or_fraction()
}

/// The step that leaves a value so many significant digits, and at most a whole unit.
fn step(value: &Number, significant: i32) -> Number {
    let size = value.abs().to_f64();
    let exponent = if size > 0.0 { size.log10().floor() as i32 + 1 - significant } else { 0 };
    Number::power_of_ten(exponent.min(0))
}

/// `4 min 10 s`, `1 h`, `23.3 s`.
pub(super) fn duration(value: &Number, round: Round<'_>) -> String {
    let whole = round(value, if value.abs() < 60.into() { step(value, 3) } else { Number::ONE });
    let size = whole.abs();
    let hours = size.floor_div(&3600.into());
    let minutes = size.modulo(&3600.into()).floor_div(&60.into());
    let parts = [(hours, "h"), (minutes, "min"), (size.modulo(&60.into()), "s")];
    let parts =
        parts.iter().filter(|(count, unit)| !count.is_zero() || size.is_zero() && *unit == "s");
    let words: Vec<String> =
        parts.map(|(count, unit)| format!("{} {unit}", digits(count))).collect();
    format!("{}{}", if whole.is_negative() { "-" } else { "" }, words.join(" "))
}

/// A duration in one unit, for where there is little room: `4.2 min`.
pub(super) fn short_duration(value: &Number, significant: i32, round: Round<'_>) -> String {
    let units = [(7200, 3600, "h"), (120, 60, "min")];
    let (_, size, unit) =
        units.into_iter().find(|unit| value.abs() >= unit.0.into()).unwrap_or((0, 1, "s"));
    format!("{} {unit}", digits(&(round(value, step(&(value / size), significant) * size) / size)))
}

/// `130 m`, `12.5 m`, `2300 m`.
pub(super) fn metres(value: &Number, significant: i32, round: Round<'_>) -> String {
    format!("{} m", digits(&round(value, step(value, significant))))
}

/// In kilometres if that loses nothing, or from ten of them up.
pub(super) fn length(value: &Number, round: Round<'_>) -> String {
    let size = value.abs();
    if size >= 10_000.into() || size >= 1000.into() && (&size / 50).is_integer() {
        format!("{} km", digits(&(round(value, 10.into()) / 1000)))
    } else {
        metres(value, 3, round)
    }
}

/// In kilometres an hour if it was given so, to judge by its digits.
pub(super) fn speed(value: &Number, significant: i32, round: Round<'_>) -> String {
    kilometres_an_hour(value)
        .unwrap_or_else(|| format!("{} m/s", digits(&round(value, step(value, significant)))))
}

/// The exact value, if it is short in kilometres an hour and not in metres a second.
pub(super) fn kilometres_an_hour(value: &Number) -> Option<String> {
    let speed = value * Number::ratio(36, 10);
    (value.decimal_places(2).is_none() && speed.decimal_places(1).is_some())
        .then(|| format!("{} km/h", digits(&speed)))
}
