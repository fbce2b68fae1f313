//! Schedule to fresh text.

use std::fmt::Write;

use toml_writer::{ToTomlValue, TomlStringBuilder};

use super::FormatVersion;
use super::keys::Key;
use crate::limits::MAX_DIGITS;
use crate::number::Number;
use crate::schedule::{Agent, Point, Schedule, Surface, Zone};
use crate::units::{Notation, Quantity, TypedDecimals};

const LINE_WIDTH: usize = 100;
/// The most decimal places that are written, which is more than any instrument or float prints.
const MAX_PLACES: u32 = 40;

/// The keys of a table in the order they are written, each with its spelt value if it has one.
pub(super) type Fields = Vec<(Key, Option<String>)>;

impl Schedule {
    /// The text of a schedule file that reads back as an equal schedule, if it is within the
    /// limits on files and on the digits of a number.
    pub fn to_toml(&self) -> String {
        let mut text = lines(&top_fields(self, FormatVersion::needed_by(self)));
        let zones = self.zones().iter().map(|zone| zone_table(zone, self));
        for table in zones.chain(self.agents().map(|agent| agent_table(agent, self))) {
            text += "\n";
            text += &table;
        }
        text
    }
}

pub(super) fn top_fields(schedule: &Schedule, format: FormatVersion) -> Fields {
    let route = schedule.route.as_ref();
    vec![
        (Key::Format, Some(format.number().to_string())),
        (Key::Title, schedule.title.as_deref().map(string)),
        (Key::Note, schedule.note.as_deref().map(string)),
        (Key::Units, schedule.has_units().then(|| string("metric"))),
        (
            Key::Start,
            schedule
                .units
                .as_ref()
                .and_then(|it| it.start.as_ref())
                .map(|it| string(&it.to_string())),
        ),
        (Key::Fence, Some(string(schedule.fence.kind.keyword()))),
        (Key::Length, Some(value(schedule, Quantity::Length, schedule.fence.length()))),
        (Key::Target, schedule.target().map(|it| value(schedule, Quantity::Duration, it))),
        (Key::Horizon, schedule.horizon().map(|it| value(schedule, Quantity::Duration, it))),
        (
            Key::RouteOn,
            route.filter(|route| route.surface() == Surface::Earth).map(|_| string("earth")),
        ),
        (
            Key::Route,
            route.map(|route| pairs(route.points().iter().map(<[_; 2]>::each_ref), coordinate)),
        ),
    ]
}

pub(super) fn zone_fields(zone: &Zone, schedule: &Schedule) -> Fields {
    let is_stretch = !zone.is_station();
    let position = |at| value(schedule, Quantity::Position, at);
    vec![
        (Key::Name, zone.name().map(string)),
        (Key::At, zone.is_station().then(|| position(zone.from()))),
        (Key::From, is_stretch.then(|| position(zone.from()))),
        (Key::To, is_stretch.then(|| position(zone.to()))),
        (Key::Target, zone.target().map(|it| value(schedule, Quantity::Duration, it))),
    ]
}

pub(super) fn zone_table(zone: &Zone, schedule: &Schedule) -> String {
    format!("[[zone]]\n{}", lines(&zone_fields(zone, schedule)))
}

/// An agent's keys and values, apart from its path.
pub(super) fn agent_fields(agent: &Agent, schedule: &Schedule) -> Fields {
    vec![
        (Key::Name, agent.name.as_deref().map(string)),
        (Key::Color, agent.color.map(|color| string(&color.to_string()))),
        (Key::Speed, Some(value(schedule, Quantity::Speed, agent.speed()))),
        (Key::Sight, agent.has_sight().then(|| value(schedule, Quantity::Length, agent.sight()))),
    ]
}

/// The value of a key: with its unit if the schedule has units, and as a decimal if it was typed as one.
fn value(schedule: &Schedule, quantity: Quantity, value: &Number) -> String {
    if schedule.has_units() && value.digits() < MAX_DIGITS / 2 {
        let notation = Notation::new(schedule.units.clone(), false, TypedDecimals::default());
        return string(&notation.exact(quantity, value));
    }
    schedule.decimals.spelling(value).map_or_else(|| number(value), |digits| string(&digits))
}

pub(super) fn agent_table(agent: &Agent, schedule: &Schedule) -> String {
    format!(
        "[[agent]]\n{}path = {}\n",
        lines(&agent_fields(agent, schedule)),
        pairs(agent.path.points().iter().map(|point| [&point.time, &point.position]), number)
    )
}

fn lines(fields: &Fields) -> String {
    let mut text = String::new();
    for (key, value) in fields {
        if let Some(value) = value {
            let _ = writeln!(text, "{} = {value}", key.word());
        }
    }
    text
}

/// A list of pairs, on one line if it fits beside a short key.
fn pairs<'a>(
    pairs: impl Iterator<Item = [&'a Number; 2]> + Clone,
    with_decimals: fn(&Number) -> String,
) -> String {
    // A decimal among fractions only makes a list harder to read.
    let spell = if pairs.clone().flatten().all(has_a_decimal) { with_decimals } else { fraction };
    let spelt = pairs.map(|[one, other]| ["[", &spell(one), ", ", &spell(other), "]"].concat());
    let mut width = "path = ".len();
    let fits_on_a_line = spelt.clone().all(|pair| {
        width += pair.len() + 2;
        width <= LINE_WIDTH
    });
    if fits_on_a_line {
        return format!("[{}]", spelt.collect::<Vec<_>>().join(", "));
    }
    let mut text = String::from("[");
    let mut column = LINE_WIDTH;
    for pair in spelt {
        if column + pair.len() + 2 > LINE_WIDTH {
            text += "\n ";
            column = 1;
        }
        text.extend([" ", &pair, ","]);
        column += pair.len() + 2;
    }
    text + "\n]"
}

pub(super) fn pair(point: &Point) -> String {
    format!("[{}, {}]", number(&point.time), number(&point.position))
}

/// A number as a fraction. It is quoted unless every TOML reader would read it exactly without.
fn fraction(value: &Number) -> String {
    match value.to_i64().filter(|integer| integer.abs() < 1 << 53) {
        Some(integer) => integer.to_string(),
        None => format!("\"{value}\""),
    }
}

fn has_a_decimal(value: &Number) -> bool {
    // Near the limit, a decimal can have too many digits though its fraction has not.
    value.digits() + MAX_PLACES as usize <= MAX_DIGITS && value.decimal_places(MAX_PLACES).is_some()
}

/// A number as a decimal, if it has one. It is quoted, since a TOML reader would round a bare one.
fn decimal(value: &Number) -> Option<String> {
    value.terminating_decimal(MAX_PLACES as i32).map(|digits| ["\"", &digits, "\""].concat())
}

/// A measured value keeps its decimals where they are shorter than its fraction.
pub(super) fn number(value: &Number) -> String {
    let fraction = fraction(value);
    let decimal = (value.denominator() >= 25.into() && has_a_decimal(value))
        .then(|| decimal(value))
        .flatten()
        .filter(|decimal| decimal.len() < fraction.len());
    decimal.unwrap_or(fraction)
}

/// A coordinate of a route, as a decimal wherever it has one: 54.5, and not 109/2.
fn coordinate(value: &Number) -> String {
    decimal(value).filter(|_| !value.is_integer()).unwrap_or_else(|| fraction(value))
}

fn string(text: &str) -> String {
    TomlStringBuilder::new(text).as_basic().to_toml_value()
}
