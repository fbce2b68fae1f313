//! Format 3: units and a clock.

use crate::file::{Opened, rewrite};
use crate::schedule::Schedule;
use crate::testing::{as_saved, number, points};

const NIGHT: &str = r#"format = 3
units = "metric"
start = "2030-01-01T22:00:00Z"
fence = "circle"
length = "2.3 km"   # by the survey
target = "10 min"

[[zone]]
at = "1000 ft"
target = "1 min 30 s"

[[agent]]
speed = "5 km/h"
sight = 25
path = [[0, 0], ["27.6 min", "2.3 km"]]
"#;

#[test]
fn any_value_may_carry_a_unit_and_is_converted_exactly() {
    for bytes in as_saved(NIGHT) {
        let night = Opened::from_bytes(&bytes).unwrap().schedule;
        let values = [night.fence.length(), night.zones()[0].from(), night.agents[0].speed()];
        assert_eq!(values.map(ToString::to_string), ["2300", "1524/5", "25/18"]);
        assert_eq!(night.targets().collect::<Vec<_>>(), [&number("90")]);
        assert_eq!(night.agents[0].path.points(), points("0 0, 1656 2300"));
        assert_eq!(night.notation().moment(&number("2460")), "22:41");
        assert_eq!(night.to_toml().parse(), Ok(night));
    }
}

#[test]
fn saving_keeps_the_units_as_typed_and_needs_format_3_only_for_them() {
    let Opened { mut schedule, text, .. } = Opened::from_bytes(NIGHT.as_bytes()).unwrap();
    schedule.set_target(Some(number("300"))).unwrap();
    assert_eq!(rewrite(&text, &schedule), NIGHT.replace("10 min", "5 min"));
    schedule.set_units(false);
    for saved in [rewrite(&text, &schedule), schedule.to_toml()] {
        assert!(saved.starts_with("format = 2") && !saved.contains("km"), "{saved}");
        assert_eq!(saved.parse(), Ok(schedule.clone()));
    }
}

#[test]
fn a_unit_of_the_wrong_kind_or_without_units_is_refused_with_its_line() {
    for (right, wrong, line, cause) in [
        ("5 km/h", "5 km", 13, "is a length, but a speed is needed"),
        ("10 min", "10 parsecs", 6, "s, min or h"),
        ("units = \"metric\"\nstart = \"2030-01-01T22:00:00Z\"", "\n", 5, "units"),
        ("2030-01-01T22:00:00Z", "tonight", 3, "no clock time"),
    ] {
        let error = NIGHT.replace(right, wrong).parse::<Schedule>().unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{error}");
    }
}
