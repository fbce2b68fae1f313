//! Gives up a little of a plan's score for one that people can follow: whole numbers, and few turns.

use super::whole_numbers::roundings;
use crate::construct::Result;
use crate::control::Control;
use crate::coverage::{Analyser, Coverage, IdleTime};
use crate::number::Number;
use crate::schedule::{Bends, Path, Point, Schedule};
use crate::search::plan::{Plan, RankedStrategy};

/// One part in so many of the best score may be given up in all.
const CONCESSION: i64 = 50;
/// Each agent that is slowed down costs a few analyses, so only the first so many that could be are tried.
const MOST_SLOWED: usize = 16;

/// A valid schedule with its verdict.
#[derive(Clone)]
struct Trial {
    schedule: Schedule,
    coverage: Coverage,
    score: IdleTime,
}

impl Trial {
    /// Whether it meets every target that another meets.
    fn keeps_the_targets_of(&self, other: &Self) -> bool {
        let idle_times = self.coverage.watched_idle_times();
        other.coverage.zone_reports().iter().all(|zone| match &zone.target {
            Some(target) if zone.idle_time.meets(target) => idle_times[zone.zone].meets(target),
            _ => true,
        })
    }

    /// About how often the team turns or stops within a time.
    fn turns_in(&self, time: &Number) -> Number {
        let schedule = &self.schedule;
        let bent = schedule.agents().filter(|agent| !schedule.is_endless_line(&agent.path));
        let rates = bent.filter_map(|agent| {
            let Bends { points, cycle } = Bends::of(schedule, &agent.path);
            Some(Number::from(points.len()) / cycle?.time)
        });
        (Number::bounded_sum(rates).unwrap_or_default() * time).round()
    }
}

impl Plan {
    /// Of the best few strategies and their roundings, takes one that is whole, and then one with the fewest turns.
    pub(super) fn make_practical(&mut self, control: &Control) -> Result<()> {
        let runners_up = std::mem::take(&mut self.runners_up);
        let coverage = Analyser::default().verdict(&self.schedule, control)?;
        let score = self.baselines.grade(&coverage).score().clone();
        let best = Trial { schedule: self.schedule.clone(), coverage, score };
        let Some(allowed) = best.score.finite().map(|score| score + score / CONCESSION) else {
            return Ok(());
        };
        let longest_wait = best.coverage.idle_time().finite().unwrap_or(&allowed);
        let accept = |schedule: Schedule| {
            let coverage = Analyser::default().verdict(&schedule, control).ok()?;
            let score = self.baselines.grade(&coverage).score().clone();
            let trial = Trial { schedule, coverage, score };
            let is_valid = trial.coverage.violations().is_empty();
            (is_valid && trial.score.meets(&allowed) && trial.keeps_the_targets_of(&best))
                .then_some(trial)
        };
        let exact = std::iter::once(Some(best.clone())).chain(runners_up.into_iter().map(&accept));
        let choices = exact.enumerate().filter_map(|(rank, exact)| {
            let exact = with_fewer_trips(exact?, &accept);
            let whole = roundings(&exact.schedule, exact.coverage.repeat()?).find_map(|alike| {
                alike.filter_map(&accept).min_by_key(|trial| trial.score.clone())
            });
            Some(((whole.is_none(), exact.turns_in(longest_wait), rank), whole.unwrap_or(exact)))
        });
        let chosen = choices.min_by(|one, other| one.0.cmp(&other.0));
        let (rank, chosen) = chosen.map_or((0, best.clone()), |((.., rank), trial)| (rank, trial));

        self.grade = self.baselines.grade(&chosen.coverage);
        self.leeway = chosen.coverage.leeway();
        self.schedule = chosen.schedule;
        self.passed_over = (rank > 0).then(|| self.strategy().into());
        let name = self.candidates.remove(rank).name;
        self.candidates.splice(0..0, RankedStrategy::graded(name, &self.grade));
        Ok(())
    }
}

/// Lets each agent that goes to and fro several times in a period make as few trips as cost neither score nor leeway.
fn with_fewer_trips(mut trial: Trial, accept: &impl Fn(Schedule) -> Option<Trial>) -> Trial {
    let Some(period) = trial.coverage.period().cloned() else { return trial };
    let given = trial.schedule.clone();
    let repeating = given.agents().enumerate().filter_map(|(index, agent)| {
        let cycle = given.cycle_of(&agent.path).filter(|cycle| cycle.position.is_zero())?;
        let trips = (&period / cycle.time).to_i64().filter(|&trips| trips > 1)?;
        agent.path.moves().then_some((index, &agent.path, trips))
    });
    for (index, path, trips) in repeating.take(MOST_SLOWED) {
        let mut too_few = 0;
        let mut enough = trips;
        while too_few + 1 < enough {
            let middle = too_few.midpoint(enough);
            let slowed = |point: &Point| Point::new(&point.time * trips / middle, &point.position);
            let mut schedule = trial.schedule.clone();
            let Ok(slower) = Path::new(path.points().iter().map(slowed)) else { break };
            schedule.agent_mut(index).path = slower;
            let is_as_good = |new: &Trial| {
                new.score <= trial.score && new.coverage.leeway() >= trial.coverage.leeway()
            };
            match accept(schedule).filter(is_as_good) {
                Some(new) => (trial, enough) = (new, middle),
                None => too_few = middle,
            }
        }
    }
    trial
}
