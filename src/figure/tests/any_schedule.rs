//! Every valid schedule draws, whoever moves in it and whatever its scale.

use rand::Rng;

use super::diagram;
use crate::export::{ExportOptions, Figure};
use crate::figure::{Layer, draw};
use crate::number::Number;
use crate::schedule::{Agent, Fence, FenceKind, Path, Point, Schedule, Zone};
use crate::testing::{number, random_real_schedule, random_schedule, schedule, seeded, zones};

/// The same schedule in other units of time and of length.
fn scaled(given: &Schedule, by_time: &Number, by_length: &Number) -> Schedule {
    let agents = given.agents().map(|agent| {
        let points = agent.path.points().iter();
        let path =
            Path::new(points.map(|it| Point::new(&it.time * by_time, &it.position * by_length)));
        let scaled = Agent::new(agent.speed() * by_length / by_time, path.unwrap()).unwrap();
        scaled.with_sight(agent.sight() * by_length).unwrap()
    });
    let time = |time: Option<&Number>| time.map(|time| time * by_time);
    let zones = given.zones().iter().map(|zone| {
        let moved = Zone::new(zone.from() * by_length, zone.to() * by_length).unwrap();
        moved.with_target(time(zone.target())).unwrap()
    });
    let fence = Fence::new(given.fence.kind, given.fence.length() * by_length).unwrap();
    let mut scaled = Schedule::new(fence, agents);
    scaled.set_zones(zones).unwrap();
    scaled.set_target(time(given.target())).unwrap();
    scaled.set_horizon(time(given.horizon())).unwrap();
    scaled
}

fn any_schedule(random: &mut impl Rng) -> Schedule {
    let mut schedule =
        if random.random() { random_real_schedule(random) } else { random_schedule(random) };
    let standing = [0.0, 0.5, 1.0][random.random_range(0..3)];
    for agent in (0..schedule.agents.len()).filter(|_| random.random_bool(standing)) {
        let first = schedule.agents[agent].path.first().clone();
        schedule.agent_mut(agent).path = Path::standing(first);
    }
    match random.random_range(0..10) {
        0 => schedule.agents.clear(),
        1 => schedule.set_target(None).unwrap(),
        2 => schedule.set_target(Some(number("1e12"))).unwrap(),
        3 => schedule.set_target(Some(number("1e-12"))).unwrap(),
        _ => {}
    }
    let [by_time, by_length] = [(); 2]
        .map(|()| Number::power_of_ten([0, 0, 3, -3, 8, -8, 400, -400][random.random_range(0..8)]));
    scaled(&schedule, &by_time, &by_length)
}

#[test]
fn every_agent_of_a_random_schedule_is_drawn_inside_a_finite_view() {
    let mut random = seeded(19);
    for _ in 0..400 {
        let schedule = any_schedule(&mut random);
        let diagram = diagram(schedule.clone());
        let about = schedule.to_toml();
        let options = if random.random() { ExportOptions::paper() } else { super::small() };
        let page = Figure::new(&diagram, super::format("svg"), &options).unwrap().page;
        let view = page.projection.view;
        let frame = page.projection.frame.padded(1.0);
        for span in [view.times, view.positions] {
            assert!(span.size().is_finite() && span.size() > 0.0, "{view:?} of\n{about}");
        }
        let drawn = draw::paths(&diagram, &page.projection, &page.style);
        for (index, agent) in schedule.agents().enumerate() {
            let is_away = schedule.horizon().is_some_and(|horizon| {
                let (first, last) = (&agent.path.first().time, &agent.path.last().time);
                first != last && (first >= horizon || !last.is_positive())
            });
            let paths = drawn.iter().find(|(agent, _)| *agent == index).map(|(_, paths)| paths);
            let is_inside = paths.is_some_and(|paths| {
                paths.length() > 1.0 && paths.dots().iter().all(|&dot| frame.contains(dot))
            });
            // Agents that wait at one position for ever share a line.
            let post = |agent: &Agent| {
                let position = schedule.fence.wrap(&agent.path.first().position);
                (!agent.path.moves()).then_some(position)
            };
            let shares_a_line = post(agent).is_some()
                && drawn.iter().any(|&(other, _)| {
                    other < index && post(&schedule.agents[other]) == post(agent)
                });
            assert!(
                is_inside || is_away || shares_a_line,
                "agent {} in {view:?} of\n{about}",
                index + 1
            );
        }
    }
}

#[test]
fn a_schedule_in_which_everybody_stands_shows_four_targets_of_time() {
    let mut posts = schedule(FenceKind::Segment, "400", &[("6/5", "0 150"); 13]);
    posts.agent_mut(0).set_sight(number("20")).unwrap();
    posts.set_zones(zones("145..155:60, 0..400")).unwrap();
    posts.set_target(Some(number("300"))).unwrap();
    let diagram = diagram(posts);
    let page = Figure::new(&diagram, super::format("svg"), &super::small()).unwrap().page;
    assert_eq!(page.projection.view.times.end, 1200.0);
    assert_eq!(draw::paths(&diagram, &page.projection, &page.style).len(), 13);
    let red = page.scene.shapes_in(Layer::Uncovered).next().unwrap().paths.area();
    let share = red / page.projection.frame.area();
    assert!((share - 360.0 / 400.0).abs() < 0.01, "{share}");
}
