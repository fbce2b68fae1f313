//! Known patrols as a satellite receiver would log them.

use std::f64::consts::TAU;
use std::fmt::Write;

use rand::Rng;

use super::logs::{assert_remarks, on, read_with};
use super::routes::route;
use crate::control::Control;
use crate::coverage::Coverage;
use crate::import::{
    Along, Checkpoints, Excerpt, FencePlacement, Imported, Log, ReadOptions, ReadRoute, Recording,
    warning_of_top_speeds,
};
use crate::number::Number;
use crate::schedule::course::Course;
use crate::schedule::{Agent, Fence, FenceKind, Path, Point, Schedule};
use crate::testing::seeded;

/// The metres in a degree of longitude and of latitude, at the equator.
const DEGREE: [f64; 2] = [111_319.5, 110_574.3];
const HOUR: i64 = 3600;

/// A square of 100 m, or a line of 400 m.
struct Site {
    along: Along,
    course: Course,
}

impl Site {
    fn new(is_loop: bool) -> Self {
        let square = [[0.0, 0.0], [100.0, 0.0], [100.0, 100.0], [0.0, 100.0], [0.0, 0.0]];
        let corners = if is_loop { &square[..] } else { &[[0.0, 0.0], [400.0, 0.0]] };
        let rows = corners.iter().map(|[x, y]| format!("\n{},{}", x / DEGREE[0], y / DEGREE[1]));
        let route = route(format!("lon,lat{}", rows.collect::<String>()));
        Self { course: Course::new(&route, is_loop), along: Along::new(route, is_loop) }
    }

    fn kind(&self) -> FenceKind {
        if self.along.is_loop { FenceKind::Circle } else { FenceKind::Segment }
    }

    /// Each row is an agent, a time, a position, and an error in metres to the east and the north.
    fn record(&self, rows: &[Row], keeps_all: bool) -> Recording {
        let mut text = String::from("id,t,lon,lat\n");
        for &(agent, time, position, [east, north]) in rows {
            let [lon, lat] = self.course.place_at(if self.along.is_loop {
                position.rem_euclid(400.0)
            } else {
                position
            });
            let [lon, lat] = [lon + east / DEGREE[0], lat + north / DEGREE[1]];
            writeln!(text, "{agent},{time},{lon:.8},{lat:.8}").unwrap();
        }
        let reading =
            ReadOptions { along: Some(self.along.clone()), keeps_all, ..ReadOptions::default() };
        let log = Log::from_bytes(None, text.as_bytes()).unwrap();
        Recording::read(&[log], &reading, &Control::default()).unwrap()
    }

    fn excerpt(&self) -> Excerpt {
        Excerpt::new(self.kind(), FencePlacement::WholeRoute)
    }

    fn import(&self, rows: &[Row]) -> (Imported, f64) {
        import(&self.record(rows, false), &self.excerpt())
    }
}

type Row = (usize, i64, f64, [f64; 2]);

/// The import and its longest wait.
fn import(recording: &Recording, excerpt: &Excerpt) -> (Imported, f64) {
    let (imported, report) = recording.import(excerpt, &Control::default()).unwrap();
    (imported, report.waits.unwrap().longest_time())
}

/// One agent's rows, every so many seconds, without error.
fn walk(step: usize, until: i64, position: impl Fn(f64) -> f64) -> Vec<Row> {
    (0..=until).step_by(step).map(|time| (0, time, position(time as f64), [0.0; 2])).collect()
}

fn normal(random: &mut impl Rng, deviation: f64) -> [f64; 2] {
    let radius = deviation * (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt();
    let (sin, cos) = random.random_range(0.0..TAU).sin_cos();
    [radius * cos, radius * sin]
}

fn advice(imported: &Imported) -> Vec<String> {
    imported.remarks.iter().flat_map(|remark| &remark.remedies).map(ToString::to_string).collect()
}

/// Rounds of a loop or shuttles over equal parts of a line, with pauses, by one agent or two.
fn patrol(random: &mut impl Rng, site: &Site) -> Schedule {
    let agents: i64 = random.random_range(1..=2);
    let speed = Number::ratio(random.random_range(10..=16), 10);
    let mut schedule = Schedule::new(Fence::new(site.kind(), 400.into()).unwrap(), []);
    for agent in 0..agents {
        let start = 400 * agent / agents;
        let mut points = vec![Point::new(0, start)];
        let mut at = start;
        for leg in 1.. {
            let beat = start + 400 / agents * (leg % 2);
            let goal = if site.along.is_loop { at + 400 } else { beat };
            for stop in [at + (goal - at) * random.random_range(2..9) / 10, goal] {
                let time = &points[points.len() - 1].time + Number::from(stop - at).abs() / &speed;
                points.push(Point::new(&time, stop));
                if random.random_bool(0.3) {
                    points.push(Point::new(time + random.random_range(60..240), stop));
                }
                at = stop;
            }
            if points[points.len() - 1].time > HOUR.into() {
                break;
            }
        }
        schedule.push(Agent::new(speed.clone(), Path::new(points).unwrap()).unwrap());
    }
    schedule.set_horizon(Some(HOUR.into())).unwrap();
    schedule
}

/// Jitter of 3 m, one stray fix in a hundred, and dropouts. None hides a turn, which nothing could then show.
fn log_of(random: &mut impl Rng, patrol: &Schedule) -> Vec<Row> {
    let step = [1, 2, 5][random.random_range(0..3)];
    let mut rows = Vec::new();
    for (index, agent) in patrol.agents().enumerate() {
        let position = |time: i64| agent.path.position_at(&time.into()).to_f64();
        let dropouts = [(); 3].map(|()| random.random_range(100..HOUR - 200));
        let dropouts = dropouts.map(|start| start..start + random.random_range(30..90));
        let is_lost = |time: &i64| {
            dropouts.iter().any(|lost| {
                let way = position(lost.end) - position(lost.start);
                let is_straight =
                    way.abs() + 1.0 > agent.speed().to_f64() * (lost.end - lost.start) as f64;
                lost.contains(time)
                    && (is_straight || way == 0.0 && position(*time) == position(lost.end))
            })
        };
        for time in (0..=HOUR).step_by(step).filter(|time| !is_lost(time)) {
            let mut error = normal(random, 3.0);
            if random.random_bool(0.01) {
                let scale = random.random_range(50.0..500.0) / error[0].hypot(error[1]);
                error = error.map(|metres| metres * scale);
            }
            rows.push((index, time, position(time), error));
        }
    }
    rows
}

#[test]
fn a_noisy_patrol_gives_its_wait_and_its_speed_and_no_advice_spoils_them() {
    let mut random = seeded(22);
    for round in 0..40 {
        let site = Site::new(round % 2 == 0);
        let patrol = patrol(&mut random, &site);
        let truth = Coverage::of(&patrol).unwrap().idle_time().finite().unwrap().to_f64();
        let recording = site.record(&log_of(&mut random, &patrol), false);
        let (imported, wait) = import(&recording, &site.excerpt());
        let [known, found] = [&patrol, &imported.schedule].map(Schedule::to_toml);
        let case =
            format!("round {round}: {wait} for {truth}, {:?}\n{known}\n{found}", imported.remarks);
        assert!((wait / truth - 1.0).abs() < 0.05, "{case}");
        for usual in &imported.usual_speeds {
            assert!(((usual / patrol.agents[0].speed()).to_f64() - 1.0).abs() < 0.1, "{case}");
        }
        for remedy in imported.remarks.iter().flat_map(|remark| &remark.remedies) {
            let advised = import(&recording, &site.excerpt().with(remedy).unwrap()).1;
            assert!((advised - truth).abs() <= (wait - truth).abs(), "{remedy} in {case}");
        }
    }
}

#[test]
fn a_stray_fix_is_no_visit_but_a_sprint_and_an_excursion_are() {
    let site = Site::new(false);
    // The guard walks the line, and then keeps to its first 20 m.
    let clean = walk(10, 2400, |time| {
        if time < 800.0 { 400.0 - (time - 400.0).abs() } else { 20.0 - (time % 40.0 - 20.0).abs() }
    });
    let wait = site.import(&clean).1;
    for strays in [150..151, 150..152, 0..1, 240..241] {
        let mut rows = clean.clone();
        rows[strays.clone()].iter_mut().for_each(|row| row.2 = 400.0);
        let (imported, spoilt) = site.import(&rows);
        assert!((spoilt - wait).abs() <= 10.0 || strays.start == 0, "{strays:?}: {spoilt}");
        assert_remarks(&imported, "that the agent cannot have reached");
        assert!(imported.schedule.agents[0].speed().to_f64() < 1.01);
        assert!(
            import(&site.record(&rows, true), &site.excerpt()).0.schedule.agents[0]
                .speed()
                .to_f64()
                > 30.0
        );
    }
    let mut sprint = clean;
    for (row, position) in
        sprint[150..].iter_mut().zip([70, 140, 210, 280, 350, 400, 330, 260, 190, 120, 50])
    {
        row.2 = position.into();
    }
    let (imported, shorter) = site.import(&sprint);
    assert!(shorter < 0.7 * wait && !imported.remarks().any(|it| it.contains("skipped")));
    assert!((imported.usual_speeds[0].to_f64() - 1.0).abs() < 0.01);
    let warning = warning_of_top_speeds(&imported.schedule, &[]).unwrap();
    assert!(warning.ends_with("top speed 7 m/s, far above the usual 1 m/s."), "{warning}");
    assert_eq!(warning_of_top_speeds(&imported.schedule, &[0]), None);
}

#[test]
fn a_receiver_that_is_stuck_far_away_leaves_a_clean_round() {
    let site = Site::new(true);
    let mut rows = walk(5, 1200, |time| time);
    rows[100..112].iter_mut().for_each(|row| row.3 = [2e6, 1e6]);
    let (imported, wait) = site.import(&rows);
    assert!((wait - 400.0).abs() < 0.1 && advice(&imported).is_empty());
    assert_remarks(
        &imported,
        "skipped 12 samples that the agent cannot have reached, the first on line 102",
    );
}

#[test]
fn a_guard_who_stands_under_jitter_does_not_move() {
    let site = Site::new(true);
    let mut random = seeded(2);
    let mut rows =
        walk(1, 1400, |time| if time < 130.0 { time } else { (time - 600.0).max(130.0) });
    for row in &mut rows {
        row.3 = normal(&mut random, 3.0);
    }
    let (imported, _) = site.import(&rows);
    let agent = &imported.schedule.agents[0];
    let [early, late] = [150, 710].map(|time| agent.path.position_at(&time.into()));
    assert!(
        early == late && agent.path.legs().len() < 8 && agent.speed().to_f64() < 1.2,
        "{agent:?}"
    );
    // A recording that was saved with its jitter has the same usual speed.
    let raw = import(&site.record(&rows, true), &site.excerpt()).0;
    assert!((raw.usual_speeds[0].to_f64() - 1.0).abs() < 0.05 && raw.schedule.leg_count() > 1000);
}

#[test]
fn a_jittering_track_draws_a_plain_route_or_says_that_it_stands() {
    let site = Site::new(true);
    let mut random = seeded(3);
    let mut own = |speed: f64| {
        let rows = (0..1500).map(|time| {
            let [lon, lat] = site.course.place_at((speed * f64::from(time)) % 400.0);
            let [east, north] = normal(&mut random, 3.0);
            format!("{time},{:.7},{:.7}\n", lon + east / DEGREE[0], lat + north / DEGREE[1])
        });
        ReadRoute::from_bytes(format!("t,lon,lat\n{}", rows.collect::<String>()).as_bytes(), None)
            .unwrap()
    };
    let round = own(1.0).route;
    assert!(round.is_closed() && (Course::new(&round, true).length() / 400.0 - 1.0).abs() < 0.1);
    let standing = own(0.0);
    assert!(
        standing.route.points().len() == 2
            && standing.remarks[0].contains("never leaves one place")
    );
}

#[test]
fn a_short_beat_is_no_jitter_however_it_is_sampled() {
    let site = Site::new(false);
    for step in [1, 4, 12] {
        let rows = walk(step, 1200, |time| 200.0 + (time % 24.0 - 12.0).abs());
        let raw = import(&site.record(&rows, true), &site.excerpt()).0;
        assert_eq!(site.import(&rows).0.schedule, raw.schedule, "every {step} s");
    }
}

#[test]
fn positions_along_the_fence_lose_their_strays_too_but_not_their_seam() {
    let log = |stray: &str| {
        let row = |time: i32| match time {
            25 => stray.to_owned(),
            _ => format!("{time},{}\n", f64::from(time % 40) / 4.0),
        };
        format!("t,x\n{}", (0..100).map(row).collect::<String>())
    };
    let [clean, noisy] =
        ["", "25,2\n"].map(|row| read_with(log(row), &on(FenceKind::Circle)).unwrap());
    assert_eq!((noisy.schedule, noisy.remarks.len()), (clean.schedule, 1));
}

#[test]
fn a_pause_is_no_dropout_and_only_a_step_unlike_a_walk_gets_a_remedy() {
    let site = Site::new(true);
    let without = |lost: std::ops::Range<i64>, position: fn(f64) -> f64| {
        let mut rows = walk(5, 1500, position);
        rows.retain(|row| !lost.contains(&row.1));
        site.import(&rows)
    };
    let (paused, wait) =
        without(455..515, |time| if time < 450.0 { time } else { (time - 60.0).max(450.0) });
    assert!((wait - 460.0).abs() < 0.1 && paused.remarks.is_empty(), "{:?}", paused.remarks);
    let (walked, wait) = without(455..550, |time| time);
    assert!((wait - 400.0).abs() < 0.1 && advice(&walked).is_empty());
    assert_remarks(&walked, "as from lost reception");
    let (driven, _) = without(455..480, |time| if time < 460.0 { time } else { time + 150.0 });
    assert_eq!(advice(&driven), ["--max-step 15"]);
}

#[test]
fn agents_on_another_route_are_warned_of_even_if_they_are_most_but_a_trip_to_the_hut_is_left_alone()
{
    let site = Site::new(false);
    let shuttle = |time: f64| 400.0 - (time % 800.0 - 400.0).abs();
    let mut rows = walk(10, 2400, shuttle);
    for agent in [1, 2] {
        let other = walk(10, 2400, |time| shuttle(time + 270.0 * agent as f64));
        rows.extend(other.into_iter().map(|(_, time, at, _)| (agent, time, at, [0.0, 120.0])));
    }
    let recording = site.record(&rows, false);
    let (imported, wait) = import(&recording, &site.excerpt());
    assert_remarks(&imported, "found 482 samples of 723 far from the route");
    let advised = site.excerpt().with(&imported.remarks[0].remedies[0]).unwrap();
    assert_eq!([wait < 400.0, (import(&recording, &advised).1 - 800.0).abs() < 0.1], [true; 2]);

    let mut rows =
        walk(10, 2400, |time| shuttle(if time < 100.0 { time } else { (time - 200.0).max(100.0) }));
    rows[10..30].iter_mut().for_each(|row| row.3 = [0.0, 100.0 - (row.1 as f64 - 200.0).abs()]);
    let (imported, _) = site.import(&rows);
    assert_remarks(&imported, "far from the route");
    assert!(!advice(&imported).iter().any(|remedy| remedy.contains("within")));
}

#[test]
fn ragged_ends_are_cut_to_what_every_pass_reaches() {
    let pass = |id: i32| {
        let ends = if id == 0 { [0.001, 3.0] } else { [0.01 + f64::from(id) / 500.0, 2.99] };
        let positions = (0..).zip([ends[0], 1.0, 2.0, ends[1]]);
        positions.map(move |(frame, x)| format!("{id},{},{x:.3}\n", 3 * id + frame))
    };
    let log = format!("id,frame,x\n{}", (0..10).flat_map(pass).collect::<String>());
    let log = Log::from_bytes(None, log.as_bytes()).unwrap();
    let recording = Recording::read(&[log], &ReadOptions::default(), &Control::default()).unwrap();
    for start in ["0", "0.001"] {
        let stretch = start.parse().unwrap()..3.into();
        let excerpt = Excerpt::new(FenceKind::Segment, FencePlacement::Stretch(stretch));
        let (imported, wait) = import(&recording, &excerpt);
        assert_eq!((advice(&imported)[0].as_str(), wait > 26.0), ("--position 0.028..2.99", true));
        for remedy in &imported.remarks[0].remedies {
            assert!((2.9..3.1).contains(&import(&recording, &excerpt.with(remedy).unwrap()).1));
        }
    }
}

#[test]
fn sparse_fixes_that_never_reverse_lose_their_jitter_too() {
    let site = Site::new(false);
    for seed in 0..6 {
        let mut random = seeded(seed);
        let mut rows = walk(15, 2 * HOUR, |time| 400.0 - (time % 800.0 - 400.0).abs());
        for row in &mut rows {
            row.3 = normal(&mut random, 3.0);
        }
        let (_, wait) = site.import(&rows);
        assert!((wait / 800.0 - 1.0).abs() < 0.05, "{seed}: {wait}");
    }
}

#[test]
fn a_visit_that_rests_on_one_hasty_fix_is_warned_of() {
    let site = Site::new(false);
    let mut rows = walk(60, HOUR, |time| (400.0 - (time % 720.0 - 400.0).abs()).clamp(80.0, 300.0));
    let warns =
        |rows: &[Row]| site.import(rows).0.remarks().any(|it| it.contains("far faster than usual"));
    assert!(!warns(&rows));
    rows[17].2 = 400.0;
    assert!(warns(&rows));
}

#[test]
fn a_missed_round_at_the_start_is_not_advised_away() {
    let short_at_first = |time: f64| {
        (400.0 - (time % 800.0 - 400.0).abs()).min(if time < 2400.0 { 300.0 } else { 400.0 })
    };
    let (imported, wait) = Site::new(false).import(&walk(10, 2 * HOUR, short_at_first));
    assert!(
        wait > 2700.0 && !advice(&imported).concat().contains("--time"),
        "{:?}",
        advice(&imported)
    );
}

#[test]
fn stopping_just_short_of_a_station_is_warned_of() {
    let site = Site::new(false);
    let rows = walk(10, HOUR, |time| {
        (400.0 - (time % 800.0 - 400.0).abs()).min(if time < 800.0 { 400.0 } else { 296.0 })
    });
    let points = Checkpoints::from_bytes(b"name,position\nstop,300", None).unwrap();
    let excerpt = Excerpt { checkpoints: Some(points.into()), ..site.excerpt() };
    let (imported, _) = import(&site.record(&rows, false), &excerpt);
    assert!(
        imported
            .remarks()
            .any(|it| it.contains("within 10 m of `stop`") && it.ends_with("--sight 10"))
    );
}

#[test]
fn a_track_that_is_its_own_route_loses_the_jitter_of_a_stand() {
    let mut random = seeded(1);
    let rows = (0..160).map(|step| {
        let error = if step < 40 { normal(&mut random, 3.0) } else { [0.0; 2] };
        let east = f64::from((step - 40).max(0)) * 15.0 + error[0];
        format!("\n{step},{:.8},{:.8}", east / DEGREE[0], error[1] / DEGREE[1])
    });
    let length =
        Course::new(&route(format!("t,lon,lat{}", rows.collect::<String>())), false).length();
    assert!((length - 1785.0).abs() < 10.0, "{length}");
}
