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

/// Reads `FROM..TO`, where either end may be left out.
pub(crate) fn parse_open_range(text: &str) -> Result<[Option<Number>; 2], String> {
    let (from, to) = text
        .split_once("..")
        .ok_or_else(|| format!("write a range like 0..10/3, not `{}`", shorten(text)))?;
    let end = |text: &str| (!text.trim().is_empty()).then(|| parse_number(text)).transpose();
    Ok([end(from)?, end(to)?])
}

/// Reads `FROM..TO`.
pub(crate) fn parse_range(text: &str) -> Result<[Number; 2], String> {
    match parse_open_range(text)? {
        [Some(from), Some(to)] => Ok([from, to]),
        _ => Err("a range needs both ends, as in 0..10/3".into()),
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

/// Reads a zone from `FROM..TO` or `AT`, either with `:TARGET` after it. The error quotes the text.
pub(crate) fn parse_zone(text: &str, fence: &Fence) -> Result<Zone, String> {
    let with_the_form =
        |cause| format!("{cause}; write FROM..TO, or one position, and perhaps :TARGET");
    let read = || {
        let (place, target) = text.split_once(':').map_or((text, None), |(a, b)| (a, Some(b)));
        let ends = if place.contains("..") {
            parse_range(place)
        } else {
            parse_number(place).map(|at| [at.clone(), at])
        };
        let [from, to] = ends.map_err(with_the_form)?;
        let target = target.map(parse_number).transpose().map_err(with_the_form)?;
        let zone = Zone::new(from, to).and_then(|zone| zone.with_target(target));
        zone.and_then(|zone| zone.check_lies_on(fence).map(|()| zone))
            .map_err(|error| error.to_string())
    };
    read().map_err(|cause: String| format!("`{}`: {cause}", shorten(text.trim())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schedule::FenceKind::{Circle, Segment};
    use crate::testing::zones;

    #[test]
    fn a_zone_is_read_or_refused_with_the_reason() {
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
