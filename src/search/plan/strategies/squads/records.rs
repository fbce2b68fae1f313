//! The presets that beat the textbook strategies, in a form that any fast enough team can follow.

use std::sync::LazyLock;

use crate::bounds::{Objective, WatchedPart, is_ideal};
use crate::construct::circle::best_runners;
use crate::construct::fixed::FIXED;
use crate::construct::paths::transformed;
use crate::construct::{Result, TurningPartition, segment};
use crate::control::Control;
use crate::coverage::Coverage;
use crate::number::Number;
use crate::schedule::{Agent, FenceKind, Point, Schedule};

const BLOCKS: &str = "blocks";
const FOUR_THIRDS: &str = "four-thirds";
const SWEEPER: &str = "sweeper";

/// The names of all records.
pub(super) fn names() -> impl Iterator<Item = &'static str> {
    FIXED.iter().map(|(name, _)| *name).chain([BLOCKS, FOUR_THIRDS, SWEEPER])
}

/// Every schedule without parameters is measured once, so a new one needs no code here.
static MEASURED: LazyLock<Vec<Record>> = LazyLock::new(|| {
    FIXED.iter().filter_map(|(name, build)| Record::of_schedule(name, &build().ok()?)).collect()
});

/// A construction or a found schedule, scaled to idle time 1.
/// A team that is `s` times as fast guards `s` times its length.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    /// That of its preset.
    pub(crate) name: &'static str,
    pub(crate) kind: FenceKind,
    /// Fastest first.
    pub(crate) tiers: Vec<Tier>,
    pub(crate) length: Number,
    /// How many of the pattern stand side by side. The tiers and the length are those of all.
    copies: usize,
    pattern: Pattern,
}

/// The agents of a record that have one speed.
#[derive(Clone, Debug)]
pub(crate) struct Tier {
    pub(crate) speed: Number,
    pub(crate) count: usize,
}

/// How to build a record. Most are only compared, so none of a family is built beforehand.
#[derive(Clone, Debug)]
enum Pattern {
    Fixed(Vec<Agent>),
    Blocks { count: usize },
    FourThirds { n: usize, length: usize },
    Shuttle { m: usize },
}

/// The records of a whole circle that are valid on this kind of fence and need at most so many agents.
pub(crate) fn of_circles(kind: FenceKind, agents: usize) -> impl Iterator<Item = &'static Record> {
    let is_valid = move |record: &Record| match record.kind {
        FenceKind::Segment => false,
        FenceKind::Circle => kind == FenceKind::Circle,
        FenceKind::OneWayCircle => kind != FenceKind::Segment,
    };
    MEASURED.iter().filter(move |record| is_valid(record) && record.size() <= agents)
}

/// The records of a segment that beat the partition and need at most so many agents.
pub(crate) fn of_segments(agents: usize) -> Vec<Record> {
    let fits = |record: &Record| record.size() <= agents;
    let fixed = MEASURED.iter().filter(|record| record.kind == FenceKind::Segment).cloned();
    let blocks = (1..).map(Record::blocks).take_while(fits);
    // The record for n beats the partition only if it is longer than n.
    let four_thirds = (2..)
        .take_while(|&n| fits(&Record::four_thirds(n, n)))
        .flat_map(|n| (n..).map(move |length| Record::four_thirds(n, length)).take_while(fits));
    let shuttlers = (2..).map(Record::shuttler).take_while(fits);
    let all = fixed.filter(fits).chain(blocks).chain(four_thirds).chain(shuttlers);
    all.filter(|record| record.surplus().is_positive()).collect()
}

impl Record {
    /// `None` unless it patrols a whole fence for ever, better than the textbook strategies.
    fn of_schedule(name: &'static str, schedule: &Schedule) -> Option<Self> {
        schedule.is_periodic().then_some(())?;
        let problem = schedule.problem();
        is_ideal(&problem, &WatchedPart::all(&problem, &Objective::IdleTime)).then_some(())?;
        let coverage = Coverage::of(schedule).ok().filter(|it| it.violations().is_empty())?;
        let idle_time = coverage.idle_time().finite()?;
        // A part asks for no more speed than its path uses.
        let part = |agent: &Agent| {
            let speed = agent.path.legs().map(|leg| leg.velocity().abs()).max()?;
            let shrunk = |at: &Point| Point::new(&at.time / idle_time, &at.position / idle_time);
            transformed(agent, &speed, shrunk).ok().filter(|_| speed.is_positive())
        };
        let mut parts: Vec<Agent> = schedule.agents().filter_map(part).collect();
        parts.sort_by(|one, other| other.speed().cmp(one.speed()));
        let speeds: Vec<Number> = parts.iter().map(|part| part.speed().clone()).collect();
        let tiers = (speeds.chunk_by(Number::eq))
            .map(|equal| Tier { speed: equal[0].clone(), count: equal.len() });
        let record = Self {
            name,
            kind: schedule.fence.kind,
            tiers: tiers.collect(),
            length: schedule.fence.length() / idle_time,
            copies: 1,
            pattern: Pattern::Fixed(parts),
        };
        let (runners, speed) = best_runners(&speeds);
        let beats_the_runners = record.length > speed * Number::from(runners);
        let is_better = match record.kind {
            FenceKind::Segment => record.surplus().is_positive(),
            FenceKind::Circle => {
                beats_the_runners
                    && TurningPartition::best(&problem.fence, &problem.team, &Control::default())
                        .is_none_or(|turning| *idle_time < turning.idle_time)
            }
            FenceKind::OneWayCircle => beats_the_runners,
        };
        is_better.then_some(record)
    }

    fn blocks(count: usize) -> Self {
        let tiers = [(5.into(), 3 * count), (Number::ONE, count + 1)];
        Self::of_family(BLOCKS, tiers, Number::from(25 * count) / 3, Pattern::Blocks { count })
    }

    fn four_thirds(n: usize, length: usize) -> Self {
        let tiers = [(Number::ONE, length + n - 1), (Number::from(2 * n - 1).recip(), n * length)];
        Self::of_family(FOUR_THIRDS, tiers, length.into(), Pattern::FourThirds { n, length })
    }

    fn shuttler(m: usize) -> Self {
        let tiers = [((2 * m - 1).into(), 1), (Number::ONE, (2 * m.pow(3) - 1) / (2 * m - 1))];
        Self::of_family(SWEEPER, tiers, (m * (m - 1)).into(), Pattern::Shuttle { m })
    }

    fn of_family(
        name: &'static str,
        tiers: [(Number, usize); 2],
        length: Number,
        pattern: Pattern,
    ) -> Self {
        let tiers = tiers.map(|(speed, count)| Tier { speed, count }).into();
        Self { name, kind: FenceKind::Segment, tiers, length, copies: 1, pattern }
    }

    /// Two or more of it side by side, as many as so many agents allow.
    pub(crate) fn multiples(&self, agents: usize) -> impl Iterator<Item = Self> {
        let most = match self.pattern {
            // For these, one large construction does better than several small ones.
            Pattern::Blocks { .. } | Pattern::FourThirds { .. } => 1,
            Pattern::Fixed(_) | Pattern::Shuttle { .. } => agents / self.size(),
        };
        (2..=most).map(|copies| {
            let mut multiple = self.clone();
            multiple.tiers.iter_mut().for_each(|tier| tier.count *= copies);
            Self { length: &self.length * Number::from(copies), copies, ..multiple }
        })
    }

    pub(crate) fn size(&self) -> usize {
        self.tiers.iter().map(|tier| tier.count).sum()
    }

    /// How much more it guards than its agents would in a partition.
    pub(super) fn surplus(&self) -> Number {
        let speeds = self.tiers.iter().map(|tier| &tier.speed * Number::from(tier.count));
        &self.length - speeds.sum::<Number>() / 2
    }

    /// The record's agents, fastest first, stretched to an idle time and to `scale` times their speeds, on
    /// the fence from `start` on.
    pub(crate) fn parts(
        &self,
        idle_time: &Number,
        scale: &Number,
        start: &Number,
    ) -> Result<Vec<Agent>> {
        let agents_of = |schedule: Schedule| schedule.agents().cloned().collect();
        let pattern: Vec<Agent> = match self.pattern {
            Pattern::Fixed(ref agents) => agents.clone(),
            Pattern::Blocks { count } => agents_of(segment::blocks(count)?),
            Pattern::FourThirds { n, length } => agents_of(segment::four_thirds(n, length)?),
            Pattern::Shuttle { m } => agents_of(segment::sweeper(m)?),
        };
        let stretch = scale * idle_time;
        let mut parts = Vec::new();
        for copy in 0..self.copies {
            let left =
                start + &self.length * &stretch * Number::from(copy) / Number::from(self.copies);
            let place =
                |at: &Point| Point::new(&at.time * idle_time, &at.position * &stretch + &left);
            for agent in &pattern {
                parts.push(transformed(agent, &(agent.speed() * scale), place)?);
            }
        }
        parts.sort_by(|one, other| other.speed().cmp(one.speed()));
        Ok(parts)
    }
}
