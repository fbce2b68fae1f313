use rand::Rng;

use super::Quantity::{self, Duration, Length, Moment, Position, Ratio, Speed};
use super::{Notation, Start, TypedDecimals, Units, names_a_unit};
use crate::number::Number;
use crate::testing::{number, seeded};

fn metric(start: &str) -> Notation {
    Notation::new(Some(Units { start: start.parse().ok() }), false, TypedDecimals::default())
}

#[test]
fn a_unit_is_converted_exactly_however_it_is_typed() {
    for (quantity, text, value) in [
        (Length, "2.3 km", "2300"),
        (Length, "2,3 km", "2300"),
        (Length, "2\u{a0}300 Metres", "2300"),
        (Length, "1e3ft", "304.8"),
        (Position, "-1/4 mi", "-402.336"),
        (Duration, "10min", "600"),
        (Duration, " 1h30 Min 2,5 s.", "5402.5"),
        (Duration, "-1 min 30 s", "-90"),
        (Speed, "5 KM/H", "25/18"),
        (Speed, "5 km / h", "25/18"),
        (Speed, "1 mph", "0.44704"),
        (Speed, "9 kn", "4.63"),
    ] {
        assert_eq!(metric("").read(quantity, text), Ok(number(value)), "{text}");
        assert!(names_a_unit(text) && names_a_unit(&format!("0..1:{text}")), "{text}");
    }
    assert!(!["1,1/2", "1e3", "all", "north gate:60"].into_iter().any(names_a_unit));
}

#[test]
fn what_is_not_the_wanted_quantity_is_refused_by_name() {
    for (quantity, text, cause) in [
        (Duration, "10 m", "`10 m` is a length, but a time is needed, in s, min or h"),
        (Length, "5 km/h", "is a speed, but a length"),
        (Length, "400 yd", "nor a length in m, km, ft or mi"),
        (Length, "2,300 m", "decimals or thousands"),
        (Duration, "1 h 30", "nor a time"),
        (Duration, "30 s 1 min", "out of order"),
        (Duration, "min", "is not a number"),
        (Duration, "2,3", "is not a number"),
        (Ratio, "2 m", "is not a number"),
    ] {
        let error = metric("").read(quantity, text).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
    assert!(Notation::default().read(Length, "4 m").unwrap_err().contains("the schedule has none"));
}

#[test]
fn with_units_values_read_as_people_say_them() {
    for (quantity, value, words) in [
        (Length, "2300", "2.3 km"),
        (Length, "1011.491", "1011 m"),
        (Length, "12345", "12.35 km"),
        (Position, "2300", "2300 m"),
        (Position, "25/3", "8.33 m"),
        (Duration, "250", "4 min 10 s"),
        (Duration, "451250/19393", "23.3 s"),
        (Duration, "3599.7", "1 h"),
        (Duration, "0", "0 s"),
        (Duration, "1e30", "1e30 s"),
        (Moment, "2460", "22:41"),
        (Moment, "7210.2", "00:00:10"),
        (Moment, "86400", "2030-01-02 22:00"),
        (Speed, "25/18", "5 km/h"),
        (Speed, "1.3421", "1.34 m/s"),
        (Ratio, "451250/500001", "0.902"),
    ] {
        let notation = metric("2030-01-01T22:00:00+01:00");
        assert_eq!(notation.brief(quantity, &number(value)), words);
        assert_eq!(
            notation.read(quantity, &notation.exact(quantity, &number(value))),
            Ok(number(value))
        );
    }
}

#[test]
fn rounding_never_makes_a_missed_target_look_met_nor_a_met_one_missed() {
    let mut random = seeded(23);
    for round in 0..600 {
        let target = Number::ratio(random.random_range(1..20_000), [1, 10, 7][round % 3]);
        let wait = &target
            + Number::power_of_ten(random.random_range(-9..1)) * random.random_range(-1..=1);
        let plain = Notation::default();
        let notation = if round % 2 == 0 { metric("") } else { plain }.against(Duration, [&target]);
        let read =
            |text: &str| Quantity::Duration.parse(text.trim_start_matches('≈')).unwrap().value;
        for text in notation.spellings(Duration, &wait).chain([notation.duration(&wait)]) {
            assert!(
                wait == target || (read(&text) > target) == (wait > target),
                "{text} for {wait}, {target}"
            );
        }
        let [wait_shown, target_shown] = [&wait, &target].map(|it| read(&notation.duration(it)));
        assert!(wait <= target || wait_shown > target_shown, "{wait} against {target}");
    }
}

#[test]
fn without_units_short_fractions_and_typed_decimals_stay_and_a_column_has_one_notation() {
    let notation = Notation::default();
    assert_eq!(notation.read(Speed, "1.2"), Ok(number("6/5")));
    let values = ["6/5", "1/5", "451250/19393"].map(number);
    assert_eq!(values.each_ref().map(|it| notation.speed(it)), ["1.2", "1/5", "≈23.2687"]);
    assert_eq!(notation.in_full(Duration, &values[2]), "≈23.2687 (451250/19393)");
    assert_eq!(notation.for_column(&values).speed(&values[1]), "0.2");
    assert_eq!(notation.for_column(&values[1..2]).speed(&values[1]), "1/5");
    notation.read(Speed, "6/5").unwrap();
    assert_eq!(notation.speed(&values[0]), "6/5");
}

#[test]
fn a_start_is_written_as_it_was_given_and_finds_its_clock_times() {
    for text in
        ["22:00:00", "2030-01-01T22:00:00", "2030-01-01T22:00:00.5Z", "2030-01-01T22:00:00-05:30"]
    {
        assert_eq!(text.parse::<Start>().unwrap().to_string(), text);
    }
    let notation = metric("2030-01-01 22:00+01:00");
    assert_eq!(notation.read(Moment, "6:00"), Ok(number("28800")));
    assert_eq!(notation.read(Moment, "2030-01-01T22:00:00Z"), Ok(number("3600")));
    let start = "6:30".parse::<Start>().unwrap().dated_by(notation.start().unwrap());
    assert_eq!(start.in_utc(&Number::ONE).unwrap(), "2030-01-01T06:30:01Z");
    assert!(
        ["25:00", "22", "tonight", "10:00-05"].iter().all(|text| text.parse::<Start>().is_err())
    );
}
