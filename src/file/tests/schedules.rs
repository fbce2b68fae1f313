use super::{SCHEDULE, as_saved};
use crate::file::Opened;
use crate::schedule::Schedule;
use crate::testing::{number, random_schedule, seeded};

fn clean() -> Schedule {
    SCHEDULE.parse().unwrap()
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    for bytes in as_saved(SCHEDULE) {
        assert_eq!(Opened::from_bytes(&bytes).unwrap().schedule, clean());
    }
}

#[test]
fn a_guessed_code_page_is_remarked_on() {
    let opened = Opened::from_bytes(&encoding_rs::WINDOWS_1252.encode(SCHEDULE).0).unwrap();
    assert!(opened.text.remark.unwrap().starts_with("line 2: not UTF-8"));
}

#[test]
fn other_code_pages_and_stray_bytes_keep_their_letters() {
    let title = |bytes: &[u8]| Opened::from_bytes(bytes).unwrap().schedule.title.unwrap();
    for (encoding, text) in
        [(encoding_rs::WINDOWS_1251, "Обход забора"), (encoding_rs::SHIFT_JIS, "表のスケジュール")]
    {
        assert_eq!(
            title(&encoding.encode(&SCHEDULE.replace("Café", text).replace("Zoë", text)).0),
            text
        );
    }
    assert_eq!(title(&[SCHEDULE.as_bytes(), b"# 20\xb0"].concat()), "Café");
}

#[test]
fn a_file_reads_the_same_however_it_was_typed() {
    for (from, to) in [
        ("fence = \"one-way-circle\"", "FENCE\t=\t' One Way Circle '"),
        ("\"one-way-circle\"", "one-way-circle # bare"),
        ("[[agent]]", "  [[ Agent ]]"),
        ("speed = 1", "\"speed\"\u{a0}=\u{a0}+1.0\u{a0}"),
        ("-1", "−1"),
        ("0.001", "1e-3"),
        ("1000", "1_000"),
        ("target = \"5/2\"", "target = “5/2”"),
        ("[\"5/2\", 1000]]", "\n[ # last\n\" 5 / 2 \",\n1000,],\n]"),
        (
            "[[agent]]\nname = \"Zoë\"\nspeed = 1\npath = [[-1, 0], [0.001, 1], [\"5/2\", 1000]]",
            "agent = [{ name = \"Zo\\u00eb\", speed = 1, path = [[-1, 0], [0.001, 1], [2.5, 1e3]] }]",
        ),
    ] {
        assert!(SCHEDULE.contains(from));
        assert_eq!(SCHEDULE.replace(from, to).parse(), Ok(clean()), "{to}");
    }
}

#[test]
fn a_decimal_never_passes_through_a_float() {
    let schedule: Schedule =
        SCHEDULE.replace("1.5", "0.1000000000000000000000001").parse().unwrap();
    assert_eq!(schedule.fence.length(), &(number("1/10") + number("1e-25")));
}

#[test]
fn a_mistake_gets_its_line_and_its_fix() {
    let deep = "[".repeat(100_000);
    for (from, to, line, fix) in [
        ("length", "lenght", 4, "did you mean `length`?"),
        ("name", "colour", 8, "did you mean `color`?"),
        ("target = \"5/2\"", "target = 5/2", 5, "write \"5/2\""),
        ("[\"5/2\"", "[5 / 2", 10, "needs quotes"),
        ("1.5", "1,5", 4, "with a point"),
        ("0.001", "0,001", 10, "with a point"),
        ("1.5", "0", 4, "greater than 0"),
        ("1.5", "1e999999999", 4, "limit of 10000 digits"),
        ("1.5", "inf", 4, "not a number"),
        ("speed = 1", "speed = -1", 9, "negative"),
        ("speed = 1\n", "", 7, "`speed = 1`"),
        ("speed = 1", "speed = 1\nSpeed = 2", 10, "twice"),
        ("speed = 1", "horizon = 1", 9, "above the first"),
        ("[[agent]]", "[agent]", 7, "double brackets"),
        ("[[agent]]", "", 8, "put `[[agent]]`"),
        ("0.001", "-1", 10, "breakpoint 2 is not after breakpoint 1"),
        ("[[-1", &deep, 10, "limit on nesting"),
        ("\"Café\"", "\"Café", 2, "quote"),
        ("one-way-circle", "square", 3, "segment, circle or"),
        ("format = 1", "", 1, "`format = 1`"),
        ("format = 1", "shape = { a = 1 }\nformat = 2", 2, "newer than this Picket"),
    ] {
        let error = SCHEDULE.replacen(from, to, 1).parse::<Schedule>().unwrap_err();
        assert!(error.to_string().contains(fix) && error.line() == Some(line), "{error}");
    }
}

#[test]
fn whatever_is_written_reads_back_equal() {
    let mut random = seeded(1);
    for _ in 0..100 {
        let mut schedule = random_schedule(&mut random);
        schedule.title = Some("\"a\" \\ 'b' # [c]\n\u{7f}\t\r∞".into());
        schedule.set_target(Some(number("1e9990") + number("1/7"))).unwrap();
        schedule.agent_mut(0).color = Some("teal".parse().unwrap());
        schedule.agent_mut(0).set_speed(number("10.614327479755937")).unwrap();
        assert_eq!(schedule.to_toml().parse(), Ok(schedule));
    }
}

/// Files of this format are in people's hands: the fixture must never be edited.
#[test]
fn format_1_opens_whole() {
    let schedule: Schedule = include_str!("../../../tests/fixtures/format-1.toml").parse().unwrap();
    assert_eq!(schedule.to_toml(), include_str!("../../../tests/fixtures/format-1.toml"));
    assert_eq!((schedule.agents.len(), schedule.horizon()), (2, Some(&number("7/2"))));
}
