use super::LOG;
use super::SCHEDULE;
use crate::export::Format;
use crate::file::{Opened, embed, save_export};
use crate::schedule::Schedule;
use crate::testing::{as_saved, number, random_schedule, seeded};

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
        ("1000", "0x3_E8"),
        ("1000", "0o1750"),
        ("1000", "0b11_1110_1000"),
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
        ("1.5", "0b12", 4, "not a number"),
        ("1.5", "0x1_0000_0000_0000_0000", 4, "base ten"),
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
        ("format = 1", "shape = { a = 1 }\nformat = 4", 2, "newer than this Picket"),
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

#[test]
fn a_long_file_reads_the_same_whatever_stands_in_its_middle() {
    let agent = "[[agent]]\nspeed = 1\npath = [[0, 0], [1, 1]]\n";
    let around = |middle: &str| format!("{SCHEDULE}{}{middle}{agent}", agent.repeat(2000));
    let agents = |text: String| text.parse::<Schedule>().map(|schedule| schedule.agents.len());
    assert_eq!(agents(around("")), Ok(2002));
    assert_eq!(agents(around(&format!("name = '''\n{}'''\n", agent.repeat(3000)))), Ok(2002));
    for mistake in ["speed = 2\n", "sight = 1\n", "[[zone]]\nat = 1\n"] {
        assert_eq!(agents(around(mistake)).unwrap_err().line(), Some(6011), "{mistake}");
    }
}

#[test]
fn a_number_at_the_limit_is_spelt_so_that_it_reads_back() {
    let mut schedule = clean();
    schedule.set_target(Some(number(&"7".repeat(10_000)) / number("2e20"))).unwrap();
    assert!(schedule.to_toml().parse() == Ok(schedule));
}

#[test]
fn a_figure_whose_schedule_would_not_open_is_not_saved() {
    let mut schedule = clean();
    let folder = tempfile::tempdir().unwrap();
    schedule.set_target(Some(number("1e9000") * number("1e2000"))).unwrap();
    let svg = format!("<svg>{}</svg>", embed::svg_element(&schedule.to_toml()));
    let path = folder.path().join("figure.svg");
    let error = save_export(&path, Format::of(&path).unwrap().kind, svg.as_bytes())
        .unwrap_err()
        .to_string();
    assert!(error.contains("limit of 10000 digits") && !path.exists(), "{error}");
}

/// Files of this format are in people's hands: the fixture must never be edited.
#[test]
fn format_1_opens_whole() {
    let schedule: Schedule = include_str!("../../../tests/fixtures/format-1.toml").parse().unwrap();
    assert_eq!(schedule.to_toml(), include_str!("../../../tests/fixtures/format-1.toml"));
    assert_eq!((schedule.agents.len(), schedule.horizon()), (2, Some(&number("7/2"))));
}

#[test]
fn a_log_is_pointed_to_import_and_a_damaged_schedule_is_not() {
    let points_to_import = |bytes: &[u8]| {
        Opened::from_bytes(bytes).unwrap_err().to_string().contains("`picket import")
    };
    for log in [LOG, "# Run 4\nwho\twhen\twhere\n1\t0.5\t3\n", "1 0 0.0\n1 1 0.5\n"] {
        assert!(as_saved(log).iter().all(|bytes| points_to_import(bytes)), "{log}");
    }
    for text in [&format!("My plan\n{SCHEDULE}"), "fromat = 1\nx2 = 3\n", "hello there", ""] {
        assert!(!points_to_import(text.as_bytes()), "{text}");
    }
}

#[test]
fn other_xml_is_called_by_its_name() {
    for (xml, cause) in
        [("<?xml version='1.0'?><trips/>", "XML"), ("<svg/>", "carries no schedule")]
    {
        assert!(Opened::from_bytes(xml.as_bytes()).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn an_svg_keeps_its_schedule_however_an_editor_saves_it() {
    let mut schedule = clean();
    schedule.title = Some("Café <&#233;> \"é\"".into());
    let toml = schedule.to_toml();
    let element = embed::svg_element(&schedule.to_toml());
    let svg = |element: &str| format!("<svg><metadata>{element}</metadata></svg>");
    let latin = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{}", svg(&element));
    let rewritten = [
        svg(&element.replace('é', "&#233;").replace('ë', "&#xEB;").replace('\n', "&#10;")),
        svg(&element.replace("&amp;", "&#38;").replace("format", "<!-- 1 -->format")),
        svg(&element.replace("picket:s", "ns1:s").replace(":picket=", ":ns1=")),
        svg(&format!("<schedule xmlns='urn:picket'><![CDATA[{toml}]]></schedule>")),
        format!("<!-- Saved again -->\n<!DOCTYPE svg>\n{}", svg(&element)),
    ];
    let forms = (rewritten.into_iter().map(String::into_bytes))
        .chain(as_saved(&svg(&element)))
        .chain([encoding_rs::WINDOWS_1252.encode(&latin).0.into_owned()]);
    for bytes in forms {
        let opened = Opened::from_bytes(&bytes).unwrap();
        assert!(opened.from_figure);
        assert_eq!(opened.schedule, schedule, "{}", String::from_utf8_lossy(&bytes));
    }
}
