use rand::Rng;

use super::{Briefing, Marks, Timetable};
use crate::control::Control;
use crate::coverage::Coverage;
use crate::export::ExportOptions;
use crate::import::{ImportOptions, Log, import_logs};
use crate::input::parse_hours;
use crate::number::Number;
use crate::schedule::FenceKind::{Circle, Segment};
use crate::schedule::{Path, Point, Route, Schedule, Surface, Zone};
use crate::search::plan::plan_for;
use crate::testing::{number, random_site, schedule, seeded};

fn plan(site: &Schedule) -> Schedule {
    plan_for(site, &Control::default()).unwrap().schedule
}

fn text(schedule: &Schedule, extension: &str, options: &ExportOptions) -> String {
    String::from_utf8(schedule.export_timetable(extension, options).unwrap().bytes().into())
        .unwrap()
}

fn briefings(schedule: &Schedule, times: &str) -> Vec<Briefing> {
    let control = Control::default();
    let (start, times) = parse_hours(schedule, None, Some(times)).unwrap();
    let timetable = Timetable::new(schedule.clone(), times.as_ref(), start.as_ref(), &control);
    timetable.unwrap().briefings(true, &control).unwrap()
}

/// A guard between the gate at 130 m and 380 m, where nothing else is watched.
fn beat() -> Schedule {
    let mut beat = schedule(Segment, "400", &[("3/2", "0 130, 180 380, 360 130")]);
    let stretch = Zone::new(number("130"), number("380")).unwrap();
    beat.set_zones([stretch, Zone::station(number("130")).with_name("gate")]).unwrap();
    beat.set_target(Some(number("421"))).unwrap();
    beat.set_units(true);
    beat
}

/// A crooked ring or arc on the Earth, of about a fence's length.
fn route_for(site: &Schedule, random: &mut impl Rng) -> Route {
    let is_loop = site.fence.is_circular();
    let arc = std::f64::consts::TAU * if is_loop { 1.0 } else { 0.7 };
    let degrees = site.fence.length().to_f64() / arc / 111_000.0;
    let corner = |step: i32| {
        let (sin, cos) = (arc * f64::from(step) / 9.0).sin_cos();
        let radius = degrees * random.random_range(0.8..1.2);
        [sin, cos].map(|part| Number::ratio((part * radius * 1e7) as i64, 10_000_000))
    };
    Route::new(Surface::Earth, (0..9).map(corner).collect()).unwrap()
}

#[test]
fn the_table_and_the_tracks_of_a_plan_import_back_to_its_idle_times() {
    let mut random = seeded(1);
    for _ in 0..30 {
        let mut site = random_site(&mut random);
        let bare = plan(&site);
        site.route = Some(route_for(&site, &mut random));
        let on_earth = plan(&site);
        for (plan, extension) in [(&bare, "csv"), (&on_earth, "csv"), (&on_earth, "gpx")] {
            let written = text(plan, extension, &ExportOptions::default());
            let log = Log::from_bytes(None, written.as_bytes()).unwrap();
            let (read, _) = import_logs(vec![log], &ImportOptions::at_site(plan)).unwrap();
            let [planned, read] = [plan, read.schedule()].map(|it| Coverage::of(it).unwrap());
            for (planned, read) in
                planned.watched_idle_times().iter().zip(read.watched_idle_times())
            {
                let off = (planned.finite().unwrap() - read.finite().unwrap()).abs();
                assert!(
                    off <= number("1/20"),
                    "{extension}: {planned} and {read}\n{}",
                    plan.to_toml()
                );
            }
        }
    }
}

#[test]
fn a_team_that_strays_by_its_leeway_still_meets_every_target() {
    let mut random = seeded(2);
    let mut tried = 0;
    while tried < 15 {
        let plan = plan(&random_site(&mut random));
        let Some(leeway) = Coverage::of(&plan).unwrap().leeway() else { continue };
        let times = [Number::ZERO, &leeway * 40 + 2000];
        let timetable =
            Timetable::new(plan.clone(), Some(&times), None, &Control::default()).unwrap();
        let mut late = plan.clone();
        late.set_horizon(Some(times[1].clone())).unwrap();
        for (agent, duty) in timetable.duties.iter().enumerate() {
            let turns = timetable.stays(duty).remove(0);
            let mut points: Vec<Point> = Vec::new();
            for (index, turn) in turns.iter().enumerate() {
                let way = if index == 0 {
                    -1
                } else if index + 1 == turns.len() {
                    1
                } else {
                    random.random_range(-1..=1)
                };
                let after = points.last().map(|last| &last.time + number("1/1000"));
                let time = (&turn.time + &leeway * way).max(after.unwrap_or(-&leeway));
                points.push(Point::new(
                    time.min(&turn.time + &leeway + Number::ratio(index as i64, 1_000_000_000)),
                    &turn.position,
                ));
            }
            late.agent_mut(agent).path = Path::new(points).unwrap();
        }
        let worst = Coverage::of(&late)
            .unwrap()
            .zone_reports()
            .into_iter()
            .filter_map(|it| it.ratio())
            .max();
        assert!(worst.unwrap().meets(&number("1000001/1000000")), "{}", plan.to_toml());
        tried += 1;
    }
}

#[test]
fn a_sheet_gives_a_beat_in_words_with_its_times_and_its_leeway() {
    let sheet = briefings(&beat(), "22:00..22:15").remove(0);
    assert_eq!(
        sheet.orders,
        ["Walk from the gate (130 m) to 380 m and back, 3 min each way, from 22:00."]
    );
    assert_eq!(
        sheet.leeway.unwrap(),
        "You may be up to 30 s early or late, and every target is still met."
    );
    assert_eq!(
        sheet.notes,
        ["Keep a steady pace of 5 km/h.", "The place 380 m is 250 m past the gate."]
    );
    let table = sheet.table.unwrap();
    assert_eq!(table.headings, ["gate", "380 m"]);
    assert_eq!(
        table.rows.concat(),
        ["22:00:00", "22:03:00", "22:06:00", "22:09:00", "22:12:00", "22:15:00"]
    );

    let relief = briefings(&beat(), "90..1000").remove(0);
    assert_eq!(relief.orders[0], "Start at 255 m at 0:01:30, and reach 380 m at 0:03:00.");
    assert!(relief.orders[1].starts_with("Walk from 380 m to the gate (130 m) and back"));
    assert_eq!(relief.table.unwrap().rows.last().unwrap(), &["0:15:00"]);
}

#[test]
fn a_sheet_never_hides_a_missed_target_or_a_broken_rule() {
    let mut beat = beat();
    beat.set_target(Some(number("359.9"))).unwrap();
    let warning = briefings(&beat, "0..1h").remove(0).leeway.unwrap();
    assert_eq!(
        warning,
        "Warning: these paths miss a target: z1 waits 6 min, where 5 min 59.9 s is asked."
    );
    let options = ExportOptions::default();
    assert!(
        beat.export_timetable("csv", &options).unwrap().warnings()[0].contains("miss a target")
    );
    beat.agent_mut(0).set_speed(Number::ONE).unwrap();
    assert!(
        beat.export_timetable("pdf", &options).unwrap_err().to_string().contains("breaks a rule")
    );
}

#[test]
fn laps_posts_spares_and_other_paths_each_have_their_orders() {
    let paths = [
        ("5", "0 100, 200 -900"),
        ("1", "0 7"),
        ("1", "0 500"),
        ("2", "0 0, 50 100, 200 100, 400 0"),
    ];
    let mut team = schedule(Circle, "1000", &paths);
    team.set_zones([Zone::station(number("7")).with_name("Dock 3")]).unwrap();
    team.set_units(true);
    let sheets = briefings(&team, "23:30..00:30");
    let orders: Vec<String> = sheets.iter().map(|sheet| sheet.orders.concat()).collect();
    assert_eq!(
        orders[0],
        "Go anticlockwise round the fence from 100 m, 3 min 20 s a lap, from 23:30."
    );
    assert_eq!(orders[1], "Stand at Dock 3 (7 m), from 23:30 to 00:30.");
    assert!(orders[2].starts_with("You are spare"));
    let list = &sheets[3].table.as_ref().unwrap().rows;
    assert_eq!(
        list[1..3].concat(),
        ["23:30:50", "100 m", "wait", "23:33:20", "100 m", "go 100 m anticlockwise"]
    );
}

#[test]
fn a_lap_with_a_stop_has_a_line_wherever_the_shift_finds_it() {
    let paths = [
        ("2", "0 0, 100 0, 300 400"),
        ("2", "-50 0, 50 0, 250 400"),
        ("2", "-150 0, -50 0, 150 -400"),
    ];
    let mut team = schedule(Circle, "400", &paths);
    team.set_zones([Zone::station(Number::ZERO).with_name("gate")]).unwrap();
    team.set_units(true);
    let sheets = briefings(&team, "22:00..23:00");
    assert_eq!(
        sheets[2].orders,
        [
            "Walk anticlockwise round the fence from 300 m, 5 min a lap, from 22:00.",
            "Each lap includes a wait of 1 min 40 s at the gate (0 m).",
        ]
    );
    let lines: Vec<String> = (sheets.iter().filter_map(|sheet| sheet.table.as_ref()))
        .flat_map(|table| [table.headings.join(", "), table.rows[1].join(" ")])
        .collect();
    assert_eq!(
        lines,
        [
            "at gate, leave gate, 100 m, 200 m, 300 m",
            "22:05:00 22:06:40 22:07:30 22:08:20 22:09:10",
            "at gate, leave gate, 100 m, 200 m, 300 m",
            "22:04:10 22:05:50 22:06:40 22:07:30 22:08:20",
            "300 m, 200 m, 100 m, at gate, leave gate",
            "22:05:00 22:05:50 22:06:40 22:07:30 22:09:10",
        ]
    );
}

#[test]
fn a_list_tells_a_leg_of_over_a_lap_from_a_short_one() {
    let mut site = schedule(Circle, "100", &[("2", "0 0, 120 230, 200 230, 240 300")]);
    site.set_units(true);
    let table = briefings(&site, "22:00..23:00").remove(0).table.unwrap();
    assert_eq!(table.rows[0], ["22:00:00", "0 m", "go 230 m clockwise"]);
    assert_eq!(table.rows[1], ["22:02:00", "30 m", "wait"]);
}

#[test]
fn the_map_beside_a_list_of_turns_has_round_distances_across_the_seam() {
    let mut site = schedule(Circle, "1011", &[("2", "0 960, 50 1060, 200 1060, 400 960")]);
    site.set_units(true);
    let sheet = briefings(&site, "22:00..23:00").remove(0);
    let labels: Vec<&str> =
        sheet.places.iter().map(|(_, label)| label.trim_end_matches(" m")).collect();
    assert_eq!(labels, ["960", "970", "980", "990", "1000", "1010", "10", "20", "30", "40"]);
}

#[test]
fn marks_are_passed_in_order_either_way_and_across_the_seam() {
    let circle = schedule(Circle, "10", &[("1", "0 7, 16 23, 32 7")]);
    let control = Control::default();
    let timetable = Timetable::new(circle, Some(&[0.into(), 32.into()]), None, &control).unwrap();
    let marks = Marks::new(&timetable.schedule.fence, [10, 3, 7].map(Number::from));
    let rows = timetable.rows(|_| &marks, &control).unwrap().remove(0);
    let rows: Vec<String> =
        rows.iter().map(|row| format!("{}:{}", row.time, row.position)).collect();
    assert_eq!(rows.join(" "), "0:7 3:0 6:3 10:7 13:0 16:3 19:0 22:7 26:3 29:0 32:7");
}

#[test]
fn names_stay_text_and_namesakes_stay_apart() {
    let names = ["=cmd|' /C calc'!A0", "007", "A, \"B\"\n<&>", "twin", "Twin", "@x"];
    let mut team = plan(&Schedule::preset("perimeter", &["guards=6"]).unwrap());
    (0..).zip(names).for_each(|(agent, name)| team.agent_mut(agent).name = Some(name.into()));
    let options = ExportOptions::default().with_times(0.into(), 60.into());
    let table = text(&team, "csv", &options);
    let mut cells: Vec<String> = csv::Reader::from_reader(table.as_bytes())
        .records()
        .map(|row| row.unwrap()[0].into())
        .collect();
    cells.dedup();
    assert_eq!(cells, ["'=cmd|' /C calc'!A0", "'007", "A, \"B\" <&>", "twin", "Twin (5)", "'@x"]);
    let tracks = text(&team, "gpx", &options);
    let tracks = resvg::usvg::roxmltree::Document::parse(&tracks).unwrap();
    assert!(tracks.descendants().any(|node| node.text() == Some("A, \"B\" <&>")));
}

#[test]
fn a_timetable_that_is_too_long_is_refused_before_it_is_made() {
    let runner = schedule(Circle, "10", &[("1", "0 0, 10 10")]);
    let drifting = Schedule::preset("found-four", &[]).unwrap();
    for (schedule, until, extension, limit) in [
        (&beat(), "1e30", "csv", "rows"),
        (&runner, "1e30", "csv", "rows"),
        (&runner, "1e30", "pdf", "rows"),
        (&drifting, "1e5", "pdf", "pages"),
    ] {
        let options = ExportOptions::default().with_times(0.into(), number(until));
        let refusal = schedule.export_timetable(extension, &options).unwrap_err().to_string();
        assert!(refusal.contains(limit) && refusal.contains("shorter range"), "{refusal}");
    }
}
