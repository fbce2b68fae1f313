//! Format 2: zones and sight.

use crate::file::{Opened, decode, rewrite};
use crate::schedule::{Schedule, Zone};
use crate::testing::{as_saved, number, random_real_schedule, seeded, zones};

/// Files of this format are in people's hands: the fixture must never be edited.
const FIXTURE: &str = include_str!("../../../tests/fixtures/format-2.toml");

const COMMENTED: &str = r#"format = 2
fence = "segment"
length = 10

# Where the cars are
[[zone]]
from = 2.0
to = 5 # the wall

[[agent]]
speed = 1
sight = 0 # at night
path = [[0, 2], [7, 9], [14, 2]]

# Added later
[[zone]]
name = "gate"
at = 9.0
"#;

fn saved_after(text: &str, edit: impl FnOnce(&mut Schedule)) -> String {
    let mut schedule: Schedule = text.parse().unwrap();
    edit(&mut schedule);
    let text = rewrite(&decode(text.as_bytes()).unwrap(), &schedule);
    assert_eq!(text.parse(), Ok(schedule));
    text
}

fn with_zones(change: impl FnOnce(&mut Vec<Zone>)) -> String {
    saved_after(COMMENTED, |schedule| {
        let mut zones = schedule.zones().to_vec();
        change(&mut zones);
        schedule.set_zones(zones).unwrap();
    })
}

#[test]
fn format_2_opens_whole_however_it_was_saved() {
    for bytes in as_saved(FIXTURE) {
        let schedule = Opened::from_bytes(&bytes).unwrap().schedule;
        assert_eq!(schedule.to_toml(), FIXTURE);
        assert_eq!(
            (schedule.zones()[0].to(), schedule.agents[0].sight()),
            (&number("11.5"), &number("0.5"))
        );
    }
}

#[test]
fn a_wrong_zone_or_sight_gets_its_line_and_its_fix() {
    let too_many = format!("at = 5\n{}", "[[zone]]\nat = 1\n".repeat(999));
    for (from, to, line, fix) in [
        ("from = 8", "from = -1", 9, "keep it within 0 to 10"),
        ("from = 8", "from = 10.5", 9, "off the fence at 21/2"),
        ("at = 5", "at = 11", 14, "off the fence at 11"),
        ("circle", "segment", 10, "off the fence at 23/2"),
        ("from = 8", "from = 1", 10, "at most one length"),
        ("\"23/2\"", "1", 10, "swap its ends, or add the length"),
        ("at = 5", "at = 5\nfrom = 4", 14, "both `at` and `from`; keep `at` for a station"),
        ("to = \"23/2\"", "", 9, "needs a `to`"),
        ("at = 5", "", 12, "`at = 1`"),
        ("target = 2", "target = 0", 15, "greater than 0"),
        ("\"1/2\"", "-1", 19, "a sight cannot be negative"),
        ("format = 2", "format = 1", 7, "format 1 has no `zone`; write `format = 2`"),
        ("format = 2", "", 1, "`format = 2`"),
        ("at = 5", "sight = 5", 14, "belongs to an agent"),
        ("sight", "from", 19, "belongs to a zone"),
        ("at = 5", "length = 5", 14, "above the first `[[zone]]`"),
        ("at = 5\n", &too_many, 2011, "limit of 1000 zones"),
    ] {
        let error = FIXTURE.replacen(from, to, 1).parse::<Schedule>().unwrap_err();
        assert!(error.to_string().contains(fix) && error.line() == Some(line), "{error}");
    }
    let late_format = "agent = [{ speed = 1, sight = 1, path = [[0, 0]] }]\nformat = 1";
    let error = late_format.parse::<Schedule>().unwrap_err().to_string();
    assert!(error.contains("format 1 has no `sight`"), "{error}");
}

#[test]
fn saving_a_zone_changes_only_what_was_edited() {
    assert_eq!(with_zones(|_| ()), COMMENTED);
    let moved = |zones: &mut Vec<Zone>, index: usize, from, to| {
        zones[index] = zones[index].moved_to(number(from), number(to)).unwrap();
    };
    assert_eq!(with_zones(|all| moved(all, 0, "2", "6")), COMMENTED.replace("to = 5", "to = 6"));
    assert_eq!(
        with_zones(|all| moved(all, 1, "8", "9")),
        COMMENTED.replace("at = 9.0", "from = 8\nto = 9")
    );
    assert_eq!(
        with_zones(|all| all.extend(zones("1:3"))),
        format!("{COMMENTED}\n[[zone]]\nat = 1\ntarget = 3\n")
    );
    let text = with_zones(|all| drop(all.remove(0)));
    assert!(
        !text.contains("cars")
            && text.contains("# Added later\n[[zone]]\nname = \"gate\"\nat = 9.0")
    );
}

#[test]
fn the_format_follows_the_keys_that_are_needed() {
    let plain = with_zones(Vec::clear);
    assert!(plain.starts_with("format = 1\n") && !plain.contains("sight"), "{plain}");
    let commented = format!("# Mine\n{plain}");
    let zoned = saved_after(&commented, |schedule| schedule.set_zones(zones("1..2")).unwrap());
    assert_eq!(
        zoned,
        commented
            .replace("format = 1", "format = 2")
            .replace("[[agent]]", "[[zone]]\nfrom = 1\nto = 2\n\n[[agent]]")
    );
}

#[test]
fn zones_in_braces_are_read_and_patched_in_place() {
    let text =
        "format = 2\nfence = 'circle'\nlength = 4\nzone = [{ at = 1.0 }, { at = 2 }] # two\n";
    let moved = saved_after(text, |schedule| schedule.set_zones(zones("1, 3")).unwrap());
    assert_eq!(moved, text.replace("at = 2 }", "at = 3 }"));
    assert!(
        saved_after(text, |schedule| schedule.set_zones(zones("1")).unwrap()).contains("# two")
    );
}

#[test]
fn any_schedule_is_saved_into_any_file_and_keeps_its_comments() {
    let mut random = seeded(2);
    for _ in 0..200 {
        let [old, new] = [(); 2].map(|()| random_real_schedule(&mut random));
        let text = saved_after(&format!("# Mine\n{}", old.to_toml()), |schedule| *schedule = new);
        assert!(text.starts_with("# Mine\n"), "{text}");
    }
}
