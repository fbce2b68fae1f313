//! What the unit tests share: short constructors, and seeded random schedules.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::number::Number;
use crate::schedule::{Ability, Agent, Fence, FenceKind, Path, Point, Problem, Schedule, Zone};

pub(crate) fn number(text: &str) -> Number {
    text.parse().unwrap()
}

/// From `"time position, time position, …"`.
pub(crate) fn points(text: &str) -> Vec<Point> {
    let pairs = text.split(',').filter_map(|pair| pair.trim().split_once(' '));
    pairs.map(|(time, position)| Point::new(number(time), number(position))).collect()
}

/// From `"from..to, at, from..to:target, …"`.
pub(crate) fn zones(text: &str) -> Vec<Zone> {
    let zone = |text: &str| {
        let (place, target) = text.split_once(':').map_or((text, None), |(a, b)| (a, Some(b)));
        let (from, to) = place.split_once("..").unwrap_or((place, place));
        Zone::new(number(from), number(to)).unwrap().with_target(target.map(number)).unwrap()
    };
    text.split(',').map(str::trim).filter(|text| !text.is_empty()).map(zone).collect()
}

/// Each agent is a speed and its [`points`].
pub(crate) fn schedule(kind: FenceKind, length: &str, agents: &[(&str, &str)]) -> Schedule {
    let agent = |(speed, path): &(&str, &str)| {
        Agent::new(number(speed), Path::new(points(path)).unwrap()).unwrap()
    };
    Schedule::new(Fence::new(kind, number(length)).unwrap(), agents.iter().map(agent))
}

pub(crate) fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// A valid schedule on a small integer grid, where ties and overlaps abound.
pub(crate) fn random_schedule(random: &mut impl Rng) -> Schedule {
    let kind = FenceKind::ALL[random.random_range(0..3)];
    let fence = Fence::new(kind, random.random_range(1..=4).into()).unwrap();
    let mut schedule = Schedule::new(fence, []);
    if random.random_bool(0.3) {
        schedule.set_horizon(Some(random.random_range(1..=8).into())).unwrap();
    }
    schedule.set_target(Some(Number::ratio(random.random_range(1..=8), 2))).unwrap();
    for _ in 0..random.random_range(1..=4) {
        let path = random_path(random, &schedule);
        let speed = path.legs().map(|leg| leg.velocity().abs()).max().unwrap_or_default();
        schedule.push(Agent::new(speed, path).unwrap());
    }
    schedule
}

/// The same with zones, sight or both, on a grid of halves: their ends fall on breakpoints, on
/// crossings and on one another.
pub(crate) fn random_real_schedule(random: &mut impl Rng) -> Schedule {
    let mut schedule = random_schedule(random);
    let length = 2 * schedule.fence.length().to_i64().unwrap();
    let features = random.random_range(0..3);
    let halves = |count: i64| Number::ratio(count, 2);
    for agent in (0..schedule.agents.len()).filter(|_| features != 0) {
        let sight = ["0", "1/4", "1/2", "1/2", "1", "5/2"][random.random_range(0..6)];
        schedule.agent_mut(agent).set_sight(number(sight)).unwrap();
    }
    let mut zones = Vec::new();
    for _ in 0..if features == 1 { 0 } else { random.random_range(1..=4) } {
        let from = random.random_range(0..=length);
        let room = if schedule.fence.is_circular() { length } else { length - from };
        let width = if random.random_bool(0.35) { 0 } else { random.random_range(0..=room) };
        let target = random.random_bool(0.5).then(|| halves(random.random_range(1..=6)));
        zones.push(
            Zone::new(halves(from), halves(from + width)).unwrap().with_target(target).unwrap(),
        );
    }
    if !zones.is_empty() && random.random_bool(0.2) {
        schedule.set_target(None).unwrap();
    }
    schedule.set_zones(zones).unwrap();
    schedule
}

/// An ordinary site with units, whose agents stand: some hundred metres, up to five agents, and perhaps sight and a gate.
pub(crate) fn random_site(random: &mut impl Rng) -> Schedule {
    let kind = FenceKind::ALL[random.random_range(0..3)];
    let metres = random.random_range(600..3000);
    let length = Number::from(metres) + Number::ratio(random.random_range(0..2) * 491, 1000);
    let mut site = Schedule::new(Fence::new(kind, length).unwrap(), []);
    site.set_units(true);
    site.set_target(Some(random.random_range(300..1800).into())).unwrap();
    let sight = Number::from(random.random_range(0..2) * 15);
    for _ in 0..random.random_range(1..=5) {
        let speed = number(["1.2", "1.4", "1.4", "3", "25/18"][random.random_range(0..5)]);
        let agent = Agent::new(speed, Path::standing(Point::new(0, 0))).unwrap();
        site.push(agent.with_sight(sight.clone()).unwrap());
    }
    if random.random_bool(0.5) {
        let gate = Zone::station(random.random_range(0..metres).into()).with_name("gate");
        let gate = gate.with_target(Some(random.random_range(120..600).into())).unwrap();
        site.set_zones([Zone::named_whole(&site.fence), gate]).unwrap();
    }
    site
}

fn random_path(random: &mut impl Rng, schedule: &Schedule) -> Path {
    let kind = schedule.fence.kind;
    let length = schedule.fence.length().to_i64().unwrap();
    let start = random.random_range(-5..=5);
    let period = [2, 3, 4, 4, 6][random.random_range(0..5)];
    let mut position = random.random_range(0..=length);
    let mut points = vec![Point::new(start, position)];
    if random.random_bool(0.95) {
        for time in 1..=period {
            position = match kind {
                FenceKind::Segment => random.random_range(0..=length),
                FenceKind::Circle => position + random.random_range(-2..=2),
                FenceKind::OneWayCircle => position + random.random_range(0..=2),
            };
            if time == period || random.random_bool(0.6) {
                points.push(Point::new(start + time, position));
            }
        }
        if schedule.is_periodic()
            && (kind == FenceKind::Segment || kind == FenceKind::Circle && random.random_bool(0.4))
        {
            points.last_mut().unwrap().position = points[0].position.clone();
        }
    }
    Path::new(points).unwrap()
}

/// The schedule with every breakpoint replaced, and the speeds left as they are.
pub(crate) fn mapped(schedule: &Schedule, map: impl Fn(&Point) -> Point) -> Schedule {
    let mut mapped = schedule.clone();
    for agent in 0..schedule.agents.len() {
        mapped.agent_mut(agent).path =
            Path::new(schedule.agents[agent].path.points().iter().map(&map)).unwrap();
    }
    mapped
}

/// So many runners each way round a circle, one apart. Each crossing begins a gap of 1.
pub(crate) fn runners_both_ways(count: i64) -> Schedule {
    let runner = |place: i64, way: i64| {
        let path = Path::new([Point::new(0, place), Point::new(count, place + way * count)]);
        Agent::new(Number::ONE, path.unwrap()).unwrap()
    };
    let runners = (0..count).flat_map(|place| [runner(place, 1), runner(place, -1)]);
    Schedule::new(Fence::new(FenceKind::Circle, count.into()).unwrap(), runners)
}

/// The team is `"speed, speed sight, …"`, and the zones are as for [`zones`].
pub(crate) fn problem(kind: FenceKind, length: &str, watched: &str, team: &str) -> Problem {
    let ability = |text: &str| {
        let (speed, sight) = text.split_once(' ').unwrap_or((text, "0"));
        Ability { speed: number(speed), sight: number(sight) }
    };
    let team = team.split(',').map(str::trim).filter(|text| !text.is_empty()).map(ability);
    let fence = Fence::new(kind, number(length)).unwrap();
    Problem { zones: zones(watched), team: team.collect(), ..Problem::ideal(fence, []) }
}

/// The same text as different systems save it.
pub(crate) fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    vec![
        format!("\u{feff}{text}").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace('\n', " \t\n\n").into_bytes(),
        text.trim_end().as_bytes().to_vec(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ]
}
