//! Lists, ranges, teams and zones as a person types them, in a flag or a field.

use crate::number::Number;
use crate::schedule::{Ability, Agent, Path, Point, Schedule, ScheduleError, Zone};
use crate::units::{Notation, Quantity, Start};
use crate::wording::{count, shorten};

/// Numbers separated by commas, semicolons or spaces.
pub(crate) fn parse_list(text: &str) -> Result<Vec<Number>, String> {
    let separators: &[char] = if text.contains(';') {
        &[';']
    } else if text.contains(',') {
        &[',']
    } else {
        &[' ']
    };
    let items = text.split(separators).filter(|item| !item.trim().is_empty());
    items.map(parse_number).collect()
}

/// The same for values that may carry units. Then all must, or a decimal comma could pass for a separator.
pub(crate) fn parse_values(
    text: &str,
    notation: &Notation,
    quantity: Quantity,
) -> Result<Vec<Number>, String> {
    let items: Vec<String> = if text.contains([';', ',']) {
        split_items(text)
    } else if quantity.parse(text).is_ok_and(|typed| typed.has_a_unit()) {
        vec![text.into()]
    } else {
        text.split_whitespace().map(String::from).collect()
    };
    let values = items.iter().map(|item| quantity.parse(item)).collect::<Result<Vec<_>, _>>()?;
    if !text.contains(';')
        && values.windows(2).any(|pair| pair[0].has_a_unit() != pair[1].has_a_unit())
    {
        return Err(format!(
            "in `{}`, give every value its unit, and write decimals with a point",
            shorten(text)
        ));
    }
    values.iter().map(|typed| notation.accept(typed)).collect()
}

/// Texts separated by semicolons, or else by commas.
pub(crate) fn split_items(text: &str) -> Vec<String> {
    let separator = if text.contains(';') { ';' } else { ',' };
    text.split(separator).filter(|item| !item.trim().is_empty()).map(String::from).collect()
}

/// The two ends of `FROM..TO`, either of which may be empty.
pub(crate) fn split_range(text: &str) -> Result<[String; 2], String> {
    let (from, to) = text
        .split_once("..")
        .ok_or_else(|| format!("write a range like 0..10/3, not `{}`", shorten(text)))?;
    Ok([from, to].map(|end| end.trim().to_owned()))
}

/// Reads `FROM..TO`. A unit at the end holds for both, and a clock time at the end is the first after the start.
pub(crate) fn parse_range(
    text: &str,
    notation: &Notation,
    quantity: Quantity,
) -> Result<[Number; 2], String> {
    let [from, to] = split_range(text)?;
    if from.is_empty() || to.is_empty() {
        return Err("a range needs both ends, as in 0..10/3".into());
    }
    if quantity == Quantity::Moment && text.contains(':') {
        let start = notation
            .start()
            .ok_or("clock times need the clock at time 0, and the schedule has none")?;
        let from = notation.read(quantity, &from)?;
        let Ok(clock) = to.parse() else { return Ok([from, notation.read(quantity, &to)?]) };
        let to = start.time_after(&from, &clock);
        return Ok([from, to]);
    }
    let to = quantity.parse(&to)?;
    Ok([notation.accept(&quantity.parse(&from)?.in_unit_of(&to))?, notation.accept(&to)?])
}

/// The clock at time 0 and the range of time of a timetable.
pub(crate) type Hours = (Option<Start>, Option<[Number; 2]>);

/// Reads them for a schedule. If that has no clock and none is given, a range of clock times begins at time 0.
pub(crate) fn parse_hours(
    schedule: &Schedule,
    start: Option<Start>,
    times: Option<&str>,
) -> Result<Hours, String> {
    let of_the_range = || split_range(times?).ok()?.first()?.parse().ok();
    let start = start.or_else(|| of_the_range().filter(|_| schedule.notation().start().is_none()));
    let mut schedule = schedule.clone();
    start.iter().try_for_each(|start| schedule.set_start(start))?;
    let times = times.map(|text| parse_range(text, &schedule.notation(), Quantity::Moment));
    Ok((start, times.transpose()?))
}

fn parse_number(text: &str) -> Result<Number, String> {
    text.parse::<Number>().map_err(|error| error.to_string())
}

/// There may be no sights, one for all, or one for each speed.
pub(crate) fn team(speeds: Vec<Number>, sights: &[Number]) -> Result<Vec<Ability>, String> {
    if sights.len() > 1 && sights.len() != speeds.len() {
        let sights = count(sights.len(), "sight");
        let speeds = count(speeds.len(), "speed");
        return Err(format!("there are {sights} for {speeds}; give one for all, or one for each"));
    }
    if sights.iter().any(Number::is_negative) {
        return Err(ScheduleError::NegativeSight.to_string());
    }
    let sights = sights.iter().cloned().cycle().chain(std::iter::repeat(Number::ZERO));
    Ok(speeds.into_iter().zip(sights).map(|(speed, sight)| Ability { speed, sight }).collect())
}

/// Gives a site's agents the speeds and sights that are typed, in their order. Further speeds add agents, and fewer
/// leave the last out. With no sights each keeps its own, and a new agent gets the one that all have.
pub(crate) fn set_team(
    site: &mut Schedule,
    speeds: &[Number],
    sights: &[Number],
) -> Result<(), String> {
    let common = site.common_sight().cloned().unwrap_or_default();
    let abilities = team(speeds.to_vec(), sights)?;
    site.agents.truncate(abilities.len());
    for (index, Ability { speed, sight }) in abilities.into_iter().enumerate() {
        let mut set = || {
            if index == site.agents.len() {
                let newcomer = Agent::new(Number::ZERO, Path::standing(Point::new(0, 0)))?;
                site.push(newcomer.with_sight(common.clone())?);
            }
            let agent = site.agent_mut(index);
            agent.set_speed(speed.clone())?;
            if sights.is_empty() { Ok(()) } else { agent.set_sight(sight.clone()) }
        };
        set().map_err(|error| error.to_string())?;
    }
    Ok(())
}

/// Reads `SPEED` or `SPEED:SIGHT`. Without a sight it is the only one that was typed for the team, or else the one that all have.
pub(crate) fn parse_recruit(
    text: &str,
    site: &Schedule,
    sights: &[Number],
) -> Result<Ability, String> {
    let notation = site.notation();
    let (speed, sight) = text.split_once(':').map_or((text, None), |(a, b)| (a, Some(b)));
    let sight = match (sight, sights) {
        (Some(sight), _) => notation.read(Quantity::Length, sight)?,
        (None, [only]) => only.clone(),
        (None, _) => site.common_sight().cloned().unwrap_or_default(),
    };
    Ok(Ability { speed: notation.read(Quantity::Speed, speed)?, sight })
}

/// What is to be watched, as it is typed and read from a file of stations.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TypedZones {
    /// Each is `FROM..TO`, `AT`, `all` or a station's name, perhaps with `:TARGET` after it.
    pub(crate) texts: Vec<String>,
    pub(crate) stations: Vec<Zone>,
}

impl TypedZones {
    /// The zones for a schedule whose position 0 is typed as `origin`. Any typed places replace its own zones,
    /// and the stations add to either. An error quotes its text.
    pub(crate) fn on(&self, schedule: &Schedule, origin: &Number) -> Result<Vec<Zone>, String> {
        let (fence, notation) = (schedule.fence(), &schedule.notation());
        let mut otherwise = schedule.zones().to_vec();
        // A station that is given again takes the old one's place, and its target.
        let mut again = |new: &Zone| {
            let old = otherwise.iter().position(|old| {
                old.is_station() && old.name().is_some() && old.name() == new.name()
            })?;
            otherwise.remove(old).target().cloned()
        };
        let mut stations = Vec::new();
        for station in &self.stations {
            let at = station.from() - origin;
            let moved = (station.moved_to(at.clone(), at))
                .and_then(|it| it.with_target(again(station)))
                .and_then(|it| it.check_lies_on(fence).map(|()| it));
            let name = shorten(station.name().unwrap_or_default());
            stations.push(moved.map_err(|error| format!("the station `{name}`: {error}"))?);
        }
        let mut zones = Vec::new();
        for text in &self.texts {
            let (place, target) =
                text.rsplit_once(':').map_or((&text[..], None), |(a, b)| (a, Some(b)));
            let is_named = |zone: &&mut Zone| {
                zone.name().is_some_and(|it| it.to_lowercase() == place.trim().to_lowercase())
            };
            let mut read = || {
                let target = target
                    .map(|it| notation.read(Quantity::Duration, it))
                    .transpose()
                    .map_err(with_the_form)?;
                let with_target =
                    |zone: Zone| zone.with_target(target).map_err(|error| error.to_string());
                match stations.iter_mut().chain(&mut otherwise).find(is_named) {
                    Some(named) => *named = with_target(named.clone())?,
                    None => zones.push(with_target(parse_place(place, schedule, origin)?)?),
                }
                Ok(())
            };
            read().map_err(|cause: String| format!("`{}`: {cause}", shorten(text.trim())))?;
        }
        if zones.is_empty() {
            zones = otherwise;
        }
        if zones.is_empty() && !stations.is_empty() {
            zones.push(Zone::named_whole(fence));
        }
        Ok([zones, stations].concat())
    }
}

#[expect(clippy::needless_pass_by_value, reason = "it is given to `map_err`")]
fn with_the_form(cause: String) -> String {
    format!("{cause}; write FROM..TO, one position or `all`, and perhaps :TARGET")
}

fn parse_place(place: &str, schedule: &Schedule, origin: &Number) -> Result<Zone, String> {
    let (fence, notation) = (schedule.fence(), &schedule.notation());
    if place.trim().eq_ignore_ascii_case("all") {
        return Ok(Zone::named_whole(fence));
    }
    let ends = if place.contains("..") {
        parse_range(place, notation, Quantity::Position)
    } else {
        notation.read(Quantity::Position, place).map(|at| [at.clone(), at])
    };
    let [from, to] = ends.map_err(with_the_form)?.map(|end| end - origin);
    let zone = Zone::new(from, to).and_then(|zone| zone.check_lies_on(fence).map(|()| zone));
    zone.map_err(|error| error.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schedule::Fence;
    use crate::schedule::FenceKind::{Circle, Segment};
    use crate::testing::zones;
    use crate::units::{TypedDecimals, Units};

    #[test]
    fn a_unit_holds_for_a_whole_range_but_each_item_of_a_list_needs_its_own() {
        let units = Units { start: "22:00".parse().ok() };
        let notation = &Notation::new(Some(units), false, TypedDecimals::default());
        let numbers = |values: [i64; 2]| values.map(Number::from);
        assert_eq!(parse_range("1..2 km", notation, Quantity::Position), Ok(numbers([1000, 2000])));
        assert_eq!(
            parse_range("23:00..22:30", notation, Quantity::Moment),
            Ok(numbers([3600, 88_200]))
        );
        let speeds = |text| parse_values(text, notation, Quantity::Speed);
        for text in ["18 km/h, 1 m/s", "18km/h 1m/s", "5 1", "18,0 km/h; 1"] {
            assert_eq!(speeds(text), Ok(numbers([5, 1]).into()), "{text}");
        }
        assert!(speeds("5,5 km/h").unwrap_err().contains("write decimals with a point"));
    }

    #[test]
    fn stations_add_to_what_is_watched_and_take_a_target_by_their_name() {
        let fence = Fence::new(Segment, 10.into()).unwrap();
        let gate = |at: i64| Zone::station(at.into()).with_name("Gate");
        let watched = |texts: &str, otherwise: &str| {
            let typed = TypedZones { texts: split_items(texts), stations: vec![gate(103)] };
            let mut schedule = Schedule::new(fence.clone(), []);
            schedule.set_zones(zones(otherwise)).unwrap();
            typed.on(&schedule, &100.into()).unwrap()
        };
        let urgent = gate(3).with_target(Some(2.into())).unwrap();
        assert_eq!(watched("gate:2", ""), [Zone::named_whole(&fence), urgent]);
        assert_eq!(watched("", "1..2"), [zones("1..2"), vec![gate(3)]].concat());
        assert_eq!(watched("105..106:4", "1..2"), [zones("5..6:4"), vec![gate(3)]].concat());
        assert_eq!(watched("ALL", "1..2")[0], Zone::named_whole(&fence));
    }

    #[test]
    fn a_zone_is_read_or_refused_with_the_reason() {
        let parse_zone = |text: &str, fence: &Fence| {
            let typed = TypedZones { texts: vec![text.into()], stations: Vec::new() };
            typed.on(&Schedule::new(fence.clone(), []), &Number::ZERO).map(|zones| zones[0].clone())
        };
        let read = |text| parse_zone(text, &Fence::unit(Segment));
        assert_eq!(
            [read(" 0.25 .. 1/2 : 3").unwrap(), read("1").unwrap()],
            *zones("1/4..1/2:3, 1")
        );
        assert!(parse_zone("3/4..5/4", &Fence::unit(Circle)).is_ok());
        for (text, reason) in [
            ("3/4..5/4", "off the fence"),
            ("-1", "off the fence"),
            ("1..0", "swap its ends"),
            ("0..", "FROM..TO"),
            ("0-1", "FROM..TO"),
            ("0:0", "greater than 0"),
        ] {
            let refusal = read(text).unwrap_err();
            assert!(refusal.contains(reason) && refusal.contains(text), "{refusal}");
        }
    }
}
