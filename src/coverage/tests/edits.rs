//! The incremental engine under any sequence of edits. A failure shrinks to a short sequence.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::gaps::critical_gaps;
use super::properties::{analyser_with_grid, assert_right};
use crate::control::Control;
use crate::coverage::{Coverage, Scope};
use crate::number::Number;
use crate::schedule::{Agent, Fence, FenceKind, Path, Point, Repeat, Schedule, Shift, Zone};

/// The brute force is cubic, so longer periods are only compared with a fresh analysis, and far
/// longer ones are passed over.
const PERIOD_FOR_BRUTE_FORCE: i32 = 12;
const LONGEST_PERIOD: i32 = 200;

/// A path on a grid of halves, where ties and overlaps abound. It need not keep the rules.
#[derive(Clone, Debug)]
struct Walk {
    start: (i64, i64),
    /// The breakpoints after the first, one unit of time apart; `None` leaves one out.
    positions: Vec<Option<i64>>,
    /// How far on it ends, on a circle.
    advance: i64,
}

/// Distances and times are in halves.
#[derive(Clone, Debug)]
enum Edit {
    MoveBreakpoint {
        agent: Index,
        breakpoint: Index,
        time: i64,
        position: i64,
    },
    /// In the middle of a leg, and so far aside.
    InsertBreakpoint {
        agent: Index,
        leg: Index,
        aside: i64,
    },
    DeleteBreakpoint {
        agent: Index,
        breakpoint: Index,
    },
    InsertAgent {
        place: Index,
        walk: Walk,
    },
    DeleteAgent(Index),
    ReplaceAgent(Index, Walk),
    SwitchOff(Index),
    SetTarget(i64),
    /// In quarters.
    SetSight(Index, i64),
    /// From, width and target.
    AddZone(i64, i64, Option<i64>),
    SetZoneTarget(Index, Option<i64>),
    DeleteZone(Index),
}

/// What the analyser is asked after an edit. Each leaves other tiles behind for the next.
#[derive(Clone, Debug)]
enum Request {
    Everything,
    Nothing,
    Verdict,
    RegionsNear(i64, i64),
}

fn halves(count: i64) -> Number {
    Number::ratio(count, 2)
}

impl Walk {
    fn agent(&self, fence: &Fence) -> Agent {
        let (time, position) = self.start;
        let at =
            |step: usize, position| Point::new(halves(time) + Number::from(step), halves(position));
        let between =
            self.positions.iter().enumerate().filter_map(|(step, to)| Some(at(step + 1, (*to)?)));
        let end = position + if fence.is_circular() { 2 * self.advance } else { 0 };
        let points =
            [at(0, position)].into_iter().chain(between).chain([at(self.positions.len() + 1, end)]);
        Agent::new(2.into(), Path::new(points).unwrap()).unwrap()
    }
}

impl Edit {
    /// One that would put the times out of order changes nothing.
    fn apply(&self, schedule: &mut Schedule) {
        let count = schedule.agents.len();
        match self {
            Self::SetTarget(target) => schedule.set_target(Some(halves(*target))).unwrap(),
            Self::InsertAgent { place, walk } => {
                schedule
                    .agents
                    .insert(place.index(count + 1), Arc::new(walk.agent(&schedule.fence)));
            }
            Self::AddZone(from, width, target) => rezone(schedule, |zones| {
                let zone = Zone::new(halves(*from), halves(from + width)).unwrap();
                zones.push(zone.with_target(target.map(halves)).unwrap());
            }),
            Self::SetZoneTarget(..) | Self::DeleteZone(_) if schedule.zones().is_empty() => {}
            Self::SetZoneTarget(zone, target) => rezone(schedule, |zones| {
                *zone.get_mut(zones) =
                    zone.get(zones).clone().with_target(target.map(halves)).unwrap();
            }),
            Self::DeleteZone(zone) => {
                rezone(schedule, |zones| drop(zones.remove(zone.index(zones.len()))));
            }
            _ if count == 0 => {}
            Self::SetSight(agent, sight) => {
                schedule.agent_mut(agent.index(count)).set_sight(Number::ratio(*sight, 4)).unwrap();
            }
            Self::DeleteAgent(agent) => drop(schedule.agents.remove(agent.index(count))),
            Self::ReplaceAgent(agent, walk) => {
                *agent.get_mut(&mut schedule.agents) = Arc::new(walk.agent(&schedule.fence));
            }
            Self::SwitchOff(agent) => {
                *agent.get_mut(&mut schedule.agents) = Arc::new(schedule.bystander());
            }
            Self::MoveBreakpoint { agent, breakpoint, time, position } => {
                reshape(schedule, *agent, |points| {
                    let index = breakpoint.index(points.len());
                    let last = points.len() - 1;
                    let shift = Shift { time: halves(*time), position: halves(*position) };
                    // The two ends move together, as in a drag.
                    for moved in (0..=last)
                        .filter(|&at| at == index || [(0, last), (last, 0)].contains(&(at, index)))
                    {
                        points[moved] = &points[moved] + &shift;
                    }
                });
            }
            Self::InsertBreakpoint { agent, leg, aside } => reshape(schedule, *agent, |points| {
                let leg = leg.index(points.len());
                let from = &points[leg];
                let to = points.get(leg + 1).unwrap_or(&points[leg]);
                let middle = from + &(to - from).times(&halves(1));
                points.insert(leg + 1, &middle + &Shift::in_position(halves(*aside)));
            }),
            Self::DeleteBreakpoint { agent, breakpoint } => reshape(schedule, *agent, |points| {
                points.remove(breakpoint.index(points.len()));
            }),
        }
    }
}

fn reshape(schedule: &mut Schedule, agent: Index, change: impl FnOnce(&mut Vec<Point>)) {
    let agent = agent.index(schedule.agents.len());
    let mut points = schedule.agents[agent].path.points().to_vec();
    change(&mut points);
    if let Ok(path) = Path::new(points) {
        schedule.agent_mut(agent).path = path;
    }
}

/// A change that would put a zone off the fence is not made.
fn rezone(schedule: &mut Schedule, change: impl FnOnce(&mut Vec<Zone>)) {
    let mut zones = schedule.zones().to_vec();
    change(&mut zones);
    let _ = schedule.set_zones(zones);
}

fn zone() -> impl Strategy<Value = Edit> {
    (0..=4_i64, select(&[0, 0, 1, 2, 3][..]), prop::option::of(1..=6_i64))
        .prop_map(|(from, width, target)| Edit::AddZone(from, width, target))
}

fn sight() -> impl Strategy<Value = Edit> {
    (any::<Index>(), 0..=4_i64).prop_map(|(agent, sight)| Edit::SetSight(agent, sight))
}

fn walk() -> impl Strategy<Value = Walk> {
    let positions = select(&[1, 3, 2, 3][..]).prop_flat_map(|count| {
        prop::collection::vec(prop::option::weighted(0.8, 0..=6_i64), count)
    });
    ((-4..=4_i64, 0..=6_i64), positions, select(&[0, 0, 1, -1, 2][..]))
        .prop_map(|(start, positions, advance)| Walk { start, positions, advance })
}

fn edit() -> impl Strategy<Value = Edit> {
    let index = any::<Index>;
    prop_oneof![
        1 => (1..=8_i64).prop_map(Edit::SetTarget),
        3 => (index(), index(), -1..=1_i64, -2..=2_i64).prop_map(|(agent, breakpoint, time, position)| {
            Edit::MoveBreakpoint { agent, breakpoint, time, position }
        }),
        3 => (index(), index(), -2..=2_i64)
            .prop_map(|(agent, leg, aside)| Edit::InsertBreakpoint { agent, leg, aside }),
        3 => (index(), index()).prop_map(|(agent, breakpoint)| Edit::DeleteBreakpoint { agent, breakpoint }),
        1 => (index(), walk()).prop_map(|(place, walk)| Edit::InsertAgent { place, walk }),
        1 => index().prop_map(Edit::DeleteAgent),
        1 => (index(), walk()).prop_map(|(agent, walk)| Edit::ReplaceAgent(agent, walk)),
        1 => index().prop_map(Edit::SwitchOff),
        2 => sight(),
        1 => zone(),
        1 => (index(), prop::option::of(1..=6_i64)).prop_map(|(zone, target)| Edit::SetZoneTarget(zone, target)),
        1 => index().prop_map(Edit::DeleteZone),
    ]
}

fn request() -> impl Strategy<Value = Request> {
    prop_oneof![
        4 => Just(Request::Everything),
        1 => Just(Request::Nothing),
        1 => Just(Request::Verdict),
        1 => (0..12_i64, 0..6_i64).prop_map(|(time, position)| Request::RegionsNear(time, position)),
    ]
}

/// All that does not depend on where an endless region is cut.
fn findings(coverage: &Coverage) -> impl PartialEq + std::fmt::Debug + use<> {
    let bounded = coverage.uncovered().iter().filter(|region| !region.is_endless());
    let mut regions: Vec<_> =
        bounded.map(|region| (region.loops().to_vec(), region.worst_gap().clone())).collect();
    regions.sort_by(|one, other| one.0.cmp(&other.0));
    let critical = (coverage.critical_stretches().to_vec(), critical_gaps(coverage));
    (
        coverage.zone_reports(),
        critical,
        coverage.uncovered().len(),
        coverage.uncovered_area(),
        regions,
    )
}

proptest! {
    #![proptest_config(Config {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn an_analyser_that_follows_edits_equals_a_fresh_one_and_the_brute_force(
        (kind, length) in (select(&FenceKind::ALL[..]), 1..=3_i64),
        horizon in prop::option::weighted(0.3, 1..=6_i64),
        (strips, bands) in (1..7_usize, 1..7_usize),
        walks in prop::collection::vec(walk(), 1..4),
        setting in prop::collection::vec(prop_oneof![sight(), zone()], 0..4),
        steps in prop::collection::vec((edit(), request()), 1..10),
    ) {
        let fence = Fence::new(kind, length.into()).unwrap();
        let mut schedule = Schedule::new(fence.clone(), walks.iter().map(|walk| walk.agent(&fence)));
        schedule.set_horizon(horizon.map(Number::from)).unwrap();
        for edit in &setting {
            edit.apply(&mut schedule);
        }
        let mut analyser = analyser_with_grid(strips, bands);
        let control = Control::default();
        for (edit, request) in [(Edit::SetTarget(2), Request::Everything)].iter().chain(&steps) {
            edit.apply(&mut schedule);
            let span = schedule.horizon().cloned().unwrap_or_else(|| {
                let repeat = Repeat::of(&schedule).unwrap();
                if schedule.has_a_landmark() { repeat.unrotated(&fence) } else { repeat }.period
            });
            match request {
                _ if span > LONGEST_PERIOD.into() => {}
                Request::Nothing => {}
                Request::Verdict => drop(analyser.verdict(&schedule, &control).unwrap()),
                Request::RegionsNear(time, position) => {
                    let [times, positions] = [time, position].map(|&at| halves(at)..halves(at + 1));
                    analyser.regions(&schedule, &Scope::Within { times, positions }, 2, &control).unwrap();
                }
                Request::Everything => {
                    let followed = analyser.analyse(&schedule, &control).unwrap();
                    let fresh = Coverage::of(&schedule).unwrap();
                    prop_assert_eq!(findings(&followed), findings(&fresh), "\n{}", schedule.to_toml());
                    if span <= PERIOD_FOR_BRUTE_FORCE.into() {
                        assert_right(&schedule, &followed);
                    }
                }
            }
        }
    }

    /// The walks above are too short for a station's longest gap to lie clear of an edit.
    #[test]
    fn stations_follow_small_edits_of_long_paths(
        kind in select(&FenceKind::ALL[..]),
        is_finite in any::<bool>(),
        walks in prop::collection::vec((prop::collection::vec(0..=6_i64, 24), 0..2_i64), 2),
        moves in prop::collection::vec((any::<Index>(), 1..24_usize, 0..=6_i64, any::<bool>()), 1..6),
    ) {
        let agents = walks.iter().zip([0, 5]).map(|((places, sight), start)| {
            let point = |step: usize| Point::new(start + step as i64, halves(places[step % 24]));
            let agent = Agent::new(3.into(), Path::new((0..=24).map(point)).unwrap()).unwrap();
            agent.with_sight(halves(*sight)).unwrap()
        });
        let mut schedule = Schedule::new(Fence::new(kind, 3.into()).unwrap(), agents);
        schedule.set_horizon(is_finite.then(|| 27.into())).unwrap();
        schedule.set_zones((1..6).map(|at| Zone::new(halves(at), halves(at)).unwrap())).unwrap();
        let mut analyser = analyser_with_grid(1, 1);
        let control = Control::default();
        analyser.analyse(&schedule, &control).unwrap();
        for (agent, breakpoint, place, is_analysed) in moves {
            reshape(&mut schedule, agent, |points| points[breakpoint].position = halves(place));
            if is_analysed {
                let followed = analyser.analyse(&schedule, &control).unwrap();
                let fresh = Coverage::of(&schedule).unwrap();
                prop_assert_eq!(findings(&followed), findings(&fresh), "\n{}", schedule.to_toml());
            }
        }
    }
}
