//! Lists, ranges, teams and zones as a person types them, in a flag or a field.

use crate::number::Number;
use crate::schedule::{Ability, Fence, ScheduleError, Zone};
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

/// Reads `FROM..TO`.
pub(crate) fn parse_range(text: &str) -> Result<[Number; 2], String> {
    match split_range(text)? {
        ends if ends.iter().any(String::is_empty) => {
            Err("a range needs both ends, as in 0..10/3".into())
        }
        [from, to] => Ok([parse_number(&from)?, parse_number(&to)?]),
    }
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

/// What is to be watched, as it is typed and read from a file of stations.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TypedZones {
    /// Each is `FROM..TO`, `AT`, `all` or a station's name, perhaps with `:TARGET` after it.
    pub(crate) texts: Vec<String>,
    pub(crate) stations: Vec<Zone>,
}

impl TypedZones {
    /// The zones on a fence whose position 0 is typed as `origin`. Any typed places replace `otherwise`, and
    /// the stations add to either. An error quotes its text.
    pub(crate) fn on(
        &self,
        fence: &Fence,
        origin: &Number,
        otherwise: &[Zone],
    ) -> Result<Vec<Zone>, String> {
        let mut otherwise = otherwise.to_vec();
        let mut stations = Vec::new();
        for station in &self.stations {
            let at = station.from() - origin;
            let moved = station
                .moved_to(at.clone(), at)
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
                let target = target.map(parse_number).transpose().map_err(with_the_form)?;
                let with_target =
                    |zone: Zone| zone.with_target(target).map_err(|error| error.to_string());
                match stations.iter_mut().chain(&mut otherwise).find(is_named) {
                    Some(named) => *named = with_target(named.clone())?,
                    None => zones.push(with_target(parse_place(place, fence, origin)?)?),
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

fn parse_place(place: &str, fence: &Fence, origin: &Number) -> Result<Zone, String> {
    if place.trim().eq_ignore_ascii_case("all") {
        return Ok(Zone::named_whole(fence));
    }
    let ends = if place.contains("..") {
        parse_range(place)
    } else {
        parse_number(place).map(|at| [at.clone(), at])
    };
    let [from, to] = ends.map_err(with_the_form)?.map(|end| end - origin);
    let zone = Zone::new(from, to).and_then(|zone| zone.check_lies_on(fence).map(|()| zone));
    zone.map_err(|error| error.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schedule::FenceKind::{Circle, Segment};
    use crate::testing::zones;

    #[test]
    fn stations_add_to_what_is_watched_and_take_a_target_by_their_name() {
        let fence = Fence::new(Segment, 10.into()).unwrap();
        let gate = |at: i64| Zone::station(at.into()).with_name("Gate");
        let watched = |texts: &str, otherwise: &str| {
            let typed = TypedZones { texts: split_items(texts), stations: vec![gate(103)] };
            typed.on(&fence, &100.into(), &zones(otherwise)).unwrap()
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
            typed.on(fence, &Number::ZERO, &[]).map(|zones| zones[0].clone())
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
