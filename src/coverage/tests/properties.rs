//! Seeded random schedules. A failure prints the schedule as a file.

use rand::Rng;

use super::brute_force::{self, Verdict};
use crate::control::Control;
use crate::coverage::tiles::grid_shape::GridShape;
use crate::coverage::{Analyser, Coverage, IdleTime, Region, Visits, visits_around};
use crate::number::Number;
use crate::schedule::{Fence, FenceKind, Path, Point, Schedule, Shift};
use crate::testing::{mapped, number, random_real_schedule, random_schedule, seeded};

fn repeats_within(schedule: &Schedule, time: i32) -> bool {
    Coverage::of(schedule).unwrap().period().is_none_or(|period| *period <= time.into())
}

/// Random schedules of the papers' problem whose periods are short enough for the brute force.
pub(super) fn ideal_schedules(seed: u64, count: usize) -> impl Iterator<Item = Schedule> {
    let mut random = seeded(seed);
    let all = std::iter::repeat_with(move || random_schedule(&mut random));
    all.filter(|schedule| repeats_within(schedule, 24)).take(count)
}

/// So many of those, and as many again with zones or sight.
pub(super) fn schedules(seed: u64, count: usize) -> impl Iterator<Item = Schedule> {
    let mut random = seeded(seed);
    let real = std::iter::repeat_with(move || random_real_schedule(&mut random));
    ideal_schedules(seed, count)
        .chain(real.filter(|schedule| repeats_within(schedule, 12)).take(count))
}

fn shoelace_area(region: &Region) -> Number {
    let steps = region
        .loops()
        .iter()
        .flat_map(|corners| corners.iter().zip(corners.iter().cycle().skip(1)));
    steps.map(|(from, to)| &from.position * &to.time - &to.position * &from.time).sum::<Number>()
        / 2
}

#[track_caller]
pub(super) fn assert_right(schedule: &Schedule, coverage: &Coverage) {
    let span = coverage.period().or(schedule.horizon()).unwrap();
    let expected = brute_force::analyse(schedule, span, coverage.drift().unwrap_or(&Number::ZERO));
    let widths = coverage
        .critical_stretches()
        .iter()
        .map(|[from, to]| (&to.position - &from.position).abs());
    let at_stations = coverage.uncovered().iter().filter(|region| region.is_at_a_station());
    let found = Verdict {
        zone_idle_times: coverage.zone_idle_times().to_vec(),
        overdue: at_stations.map(|line| (&line.outline()[1] - &line.outline()[0]).time).sum(),
        idle_time: coverage.idle_time().clone(),
        critical_points: coverage.critical_points().to_vec(),
        critical_width: widths.sum(),
        uncovered_area: coverage.uncovered_area().unwrap(),
    };
    assert_eq!(found, expected, "\n{}", schedule.to_toml());
    assert_eq!(coverage.violations(), schedule.violations());
    for region in coverage.uncovered() {
        assert_eq!(Some(shoelace_area(region)), region.area(), "\n{}", schedule.to_toml());
    }
}

/// An analyser that cuts even a small schedule into many tiles.
pub(super) fn analyser_with_grid(strips: usize, bands: usize) -> Analyser {
    Analyser::new(Box::new(move |_, _| GridShape {
        strips,
        bands,
        narrows_at_the_ends: strips == 3,
    }))
}

pub(super) fn on_grid(schedule: &Schedule, strips: usize, bands: usize) -> Coverage {
    analyser_with_grid(strips, bands).analyse(schedule, &Control::default()).unwrap()
}

fn scaled(schedule: &Schedule, time: &Number, position: &Number) -> Schedule {
    let mut scaled =
        mapped(schedule, |point| Point::new(&point.time * time, &point.position * position));
    scaled.fence = Fence::new(schedule.fence.kind, schedule.fence.length() * position).unwrap();
    scaled.set_horizon(schedule.horizon().map(|horizon| horizon * time)).unwrap();
    scaled.set_target(schedule.target().map(|target| target * time)).unwrap();
    let zones = schedule.zones().iter().map(|zone| {
        let moved = zone.moved_to(zone.from() * position, zone.to() * position).unwrap();
        moved.with_target(zone.target().map(|target| target * time)).unwrap()
    });
    scaled.set_zones(zones).unwrap();
    for (index, agent) in schedule.agents().enumerate() {
        scaled.agent_mut(index).set_sight(agent.sight() * position).unwrap();
    }
    scaled
}

/// Moves one breakpoint by multiples of `step`, if that keeps the times in order.
fn nudge(schedule: &mut Schedule, step: &Number, random: &mut impl Rng) {
    let agent = random.random_range(0..schedule.agents.len());
    let mut points = schedule.agents[agent].path.points().to_vec();
    let index = random.random_range(0..points.len());
    let last = points.len() - 1;
    let shift = Shift {
        time: step * random.random_range(-1..=1),
        position: step * random.random_range(-2..=2),
    };
    let moved = if last > 0 && index % last == 0 { vec![0, last] } else { vec![index] };
    for index in moved {
        points[index] = &points[index] + &shift;
    }
    if let Ok(path) = Path::new(points) {
        schedule.agent_mut(agent).path = path;
    }
}

#[test]
fn the_engine_equals_the_brute_force() {
    for schedule in schedules(1, 600) {
        assert_right(&schedule, &Coverage::of(&schedule).unwrap());
    }
}

#[test]
fn every_grid_gives_the_same_answer() {
    let mut random = seeded(2);
    for schedule in schedules(2, 400) {
        let whole = on_grid(&schedule, 1, 1);
        let cut = on_grid(&schedule, random.random_range(1..9), random.random_range(1..7));
        assert_right(&schedule, &cut);
        assert_eq!(
            cut.critical_stretches(),
            whole.critical_stretches(),
            "\n{}",
            schedule.to_toml()
        );
        assert_eq!(cut.uncovered().len(), whole.uncovered().len(), "\n{}", schedule.to_toml());
    }
}

#[test]
fn updates_stay_exact_where_floats_cannot_tell() {
    let mut random = seeded(4);
    let scales = ["1", "1e30", "1e-30", "1e400", "1e-400"];
    for (index, schedule) in
        schedules(4, 70).filter(|schedule| schedule.leg_count() <= 6).enumerate()
    {
        let scale = number(scales[index % scales.len()]);
        let mut schedule = scaled(&schedule, &scale, &scale);
        // A hair's bend in a straight path can lengthen the period beyond the brute force.
        schedule.set_horizon(Some(&scale * 5)).unwrap();
        let mut analyser = analyser_with_grid(3, 2);
        for _ in 0..3 {
            nudge(&mut schedule, &(&scale * number("1e-30")), &mut random);
            assert_right(&schedule, &analyser.analyse(&schedule, &Control::default()).unwrap());
        }
    }
}

#[test]
fn periodic_ties_broken_by_a_hair_are_seen() {
    let mut random = seeded(5);
    let on_segment = |schedule: &Schedule| schedule.is_periodic() && !schedule.fence.is_circular();
    for mut schedule in schedules(5, 120).filter(on_segment) {
        let mut analyser = analyser_with_grid(4, 3);
        for _ in 0..3 {
            nudge(&mut schedule, &number("1e-30"), &mut random);
            assert_right(&schedule, &analyser.analyse(&schedule, &Control::default()).unwrap());
        }
    }
}

#[test]
fn scaling_scales_the_idle_time_and_the_area() {
    let scales = [("7/3", "2/5"), ("1e30", "1e-30"), ("1e-400", "1e400")]
        .map(|(time, position)| (number(time), number(position)));
    for (schedule, (time, position)) in schedules(6, 90).zip(scales.iter().cycle()) {
        let (before, after) = (
            Coverage::of(&schedule).unwrap(),
            Coverage::of(&scaled(&schedule, time, position)).unwrap(),
        );
        assert_eq!(
            after.idle_time().finite().cloned(),
            before.idle_time().finite().map(|idle| idle * time)
        );
        assert_eq!(after.critical_points().len(), before.critical_points().len());
        // A schedule in which nothing moves is given the period 1 at any scale.
        if schedule.agents().any(|agent| agent.path.moves()) {
            assert_eq!(
                after.uncovered_area().unwrap(),
                before.uncovered_area().unwrap() * time * position
            );
        }
    }
}

/// Overflow panics in a test build, so this also checks the bound under which words are trusted.
#[test]
fn the_answer_holds_as_numbers_outgrow_machine_words() {
    let mut random = seeded(12);
    for schedule in schedules(12, 500) {
        let mut factor = || {
            let bits = random.random_range(0..24);
            Number::from(random.random_range(1_i64 << bits..2 << bits))
        };
        let (time, position) = (factor() / factor(), factor() / factor());
        let (before, after) =
            (on_grid(&schedule, 2, 2), on_grid(&scaled(&schedule, &time, &position), 2, 2));
        let scale = |point: &Point| Point::new(&point.time * &time, &point.position * &position);
        let points: Vec<Point> = before.critical_points().iter().map(scale).collect();
        let stretches: Vec<Point> =
            before.critical_stretches().concat().iter().map(scale).collect();
        assert_eq!(
            after.idle_time().finite().cloned(),
            before.idle_time().finite().map(|idle| idle * &time)
        );
        assert_eq!(
            (after.critical_points(), after.critical_stretches().concat()),
            (&points[..], stretches)
        );
    }
}

#[test]
fn mirroring_and_shifting_time_change_no_figure() {
    for schedule in schedules(7, 200) {
        let delay =
            if schedule.is_periodic() { number("1e30") + number("2/7") } else { Number::ZERO };
        let fence = &schedule.fence;
        let length = schedule.fence.length();
        let mut moved =
            mapped(&schedule, |point| Point::new(&point.time + &delay, length - &point.position));
        let zones = schedule.zones().iter().map(|zone| {
            let from = fence.wrap(&(length - zone.to()));
            zone.moved_to(from.clone(), from + zone.width()).unwrap()
        });
        moved.set_zones(zones).unwrap();
        let figures = |schedule: &Schedule| {
            let coverage = Coverage::of(schedule).unwrap();
            (
                coverage.idle_time().clone(),
                coverage.uncovered_area(),
                coverage.uncovered().len(),
                coverage.critical_points().len(),
            )
        };
        assert_eq!(figures(&moved), figures(&schedule), "\n{}", schedule.to_toml());
    }
}

#[test]
fn the_period_and_drift_carry_every_path_onto_itself() {
    for schedule in schedules(8, 200).filter(Schedule::is_periodic) {
        let coverage = Coverage::of(&schedule).unwrap();
        for path in schedule.agents().map(|agent| &agent.path).filter(|path| path.moves()) {
            for time in (0..12).map(|step| Number::ratio(step * 4, 7)) {
                let later = schedule.position_at(path, &(&time + coverage.period().unwrap()));
                let turned = schedule.position_at(path, &time) + coverage.drift().unwrap();
                assert_eq!(schedule.fence.wrap(&later), schedule.fence.wrap(&turned));
            }
        }
    }
}

#[test]
fn the_visits_around_the_middle_of_a_stretch_are_an_idle_time_apart() {
    let mut checked = 0;
    for schedule in schedules(9, 300)
        .filter(|schedule| schedule.is_periodic() && schedule.fence.kind != FenceKind::Segment)
    {
        let coverage = Coverage::of(&schedule).unwrap();
        for [from, to] in coverage.critical_stretches() {
            let inside = from + &(to - from).times(&number("50/101"));
            let Some(Visits::Around(visits)) = visits_around(&schedule, &coverage, &inside) else {
                panic!("{inside} is not between two visits");
            };
            let [before, after] = visits.map(|visit| visit.unwrap().time);
            assert_eq!(before, inside.time);
            assert_eq!(&IdleTime::Finite(after - before), coverage.idle_time());
            checked += 1;
        }
    }
    assert!(checked > 20);
}
