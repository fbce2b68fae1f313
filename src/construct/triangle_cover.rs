//! Lemma 3 of Dumitrescu, Ghosh and Tóth: one more agent that covers an uncovered triangle.

use super::paths::agent;
use super::{ConstructError, Result, require};
use crate::coverage::{Coverage, Region};
use crate::number::Number;
use crate::schedule::{Agent, FenceKind, Point, Repeat, Schedule, Watch, Watched};

/// An uncovered triangle whose base lies at one position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Triangle {
    base_start: Point,
    base_end: Point,
    apex: Point,
}

impl Triangle {
    pub(crate) fn of(region: &Region) -> Result<Self> {
        require(
            !region.is_endless(),
            "the region goes on for ever, and the lemma is about triangles",
        )?;
        let ([_], corners @ [_, _, _]) = (region.loops(), region.outline()) else {
            let corners = region.loops().iter().map(Vec::len).sum::<usize>();
            return Err(ConstructError(format!(
                "the region has {corners} corners, and the lemma is about triangles"
            )));
        };
        let turned = (0..3).map(|first| [0, 1, 2].map(|step| &corners[(first + step) % 3]));
        let [one, other, apex] = (turned
            .into_iter()
            .find(|[one, other, _]| one.position == other.position))
        .ok_or_else(|| {
            ConstructError(
                "no side of the triangle lies at one position, as the lemma's base does".into(),
            )
        })?;
        Ok(Self {
            base_start: one.min(other).clone(),
            base_end: one.max(other).clone(),
            apex: apex.clone(),
        })
    }

    /// The length of its base, which is a duration.
    pub(crate) fn base(&self) -> Number {
        &self.base_end.time - &self.base_start.time
    }

    /// The triangle's height, which is a distance along the fence.
    pub(crate) fn height(&self) -> Number {
        (&self.apex.position - &self.base_start.position).abs()
    }

    /// The lowest target of the zones that it spans.
    fn target(&self, schedule: &Schedule) -> Option<Number> {
        let left = (&self.apex.position).min(&self.base_start.position);
        let height = self.height();
        let begins_within = |start: &Number, from: &Number, width: Number| {
            (Number::ZERO..width).contains(&schedule.fence.wrap(&(start - from)))
        };
        let spanned =
            Watch::of(schedule).sections.into_iter().filter(|Watched { place, .. }| {
                begins_within(&place.start, left, height.clone())
                    || begins_within(left, &place.start, &place.end - &place.start)
            });
        spanned.filter_map(|section| section.target).min()
    }

    /// The slowest legs whose parallelogram holds the triangle: from the base, and towards it.
    /// For an isosceles triangle both have the lemma's speed, height / (target − base / 2).
    fn covering_legs(&self, target: &Number) -> [[Point; 2]; 2] {
        let early = |point: &Point| Point::new(&point.time - target, &point.position);
        [[early(&self.base_end), self.apex.clone()], [early(&self.apex), self.base_start.clone()]]
    }
}

/// The slowest agent that covers a region, in every period, with a single leg.
pub(crate) fn covering_agent(
    schedule: &Schedule,
    coverage: &Coverage,
    region: &Region,
) -> Result<Agent> {
    let triangle = Triangle::of(region)?;
    let target =
        &triangle.target(schedule).ok_or_else(|| ConstructError("there is no target".into()))?;
    require(
        triangle.base() <= *target,
        "the base is longer than the target, so one pass cannot cover it",
    )?;
    let one_way = schedule.fence.kind == FenceKind::OneWayCircle;
    let legs = triangle.covering_legs(target).into_iter();
    let agents = legs
        .filter(|[from, to]| from.time < to.time && !(one_way && to.position < from.position))
        .filter_map(|[from, to]| {
            let speed = triangle.height() / (&to.time - &from.time);
            let points = match coverage.repeat() {
                Some(repeat) => with_way_back(schedule, repeat, &speed, from, to)?,
                None => vec![from, to],
            };
            agent(speed, points).ok()
        });
    (agents.min_by(|one, other| one.speed().cmp(other.speed()))).ok_or_else(|| {
        ConstructError(
            "at the lemma's speed an agent could not be back for the next period's triangle".into(),
        )
    })
}

/// A leg, the way to where it starts in the next period, and a wait; `None` if that takes too long.
fn with_way_back(
    schedule: &Schedule,
    repeat: &Repeat,
    speed: &Number,
    from: Point,
    to: Point,
) -> Option<Vec<Point>> {
    let mut next = &from + &repeat.shift();
    if schedule.fence.is_circular() {
        let length = schedule.fence.length();
        let ahead = schedule.fence.wrap(&(&next.position - &to.position));
        let goes_back = schedule.fence.kind == FenceKind::Circle && &ahead * 2 > *length;
        next.position = &to.position + if goes_back { ahead - length } else { ahead };
    }
    let back = Point::new(&to.time + (&next.position - &to.position).abs() / speed, &next.position);
    (back.time <= next.time).then(|| {
        let mut points = vec![from, to, back, next];
        points.dedup();
        points
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::construct::segment::{one_agent, zigzag_block};
    use crate::testing::{number, random_real_schedule, random_schedule, seeded, zones};

    #[test]
    fn two_agents_of_speed_1_complete_the_zigzag_block() {
        let mut schedule = zigzag_block().unwrap();
        for _ in 0..2 {
            let coverage = Coverage::of(&schedule).unwrap();
            let triangle = Triangle::of(&coverage.uncovered()[0]).unwrap();
            assert_eq!((triangle.base(), triangle.height()), (number("1/3"), number("5/6")));
            schedule.push(covering_agent(&schedule, &coverage, &coverage.uncovered()[0]).unwrap());
        }
        assert_eq!(schedule.speeds()[3..], [Number::ONE, Number::ONE]);
        assert_eq!(Coverage::of(&schedule).unwrap().idle_time().to_string(), "1");
    }

    #[test]
    fn a_triangle_is_covered_against_the_target_of_its_own_zone() {
        for target in [None, Some(number("9"))] {
            let mut schedule = zigzag_block().unwrap();
            schedule.set_target(target).unwrap();
            schedule.set_zones(zones("0..1:1, 1..2:7")).unwrap();
            let coverage = Coverage::of(&schedule).unwrap();
            schedule.push(covering_agent(&schedule, &coverage, &coverage.uncovered()[0]).unwrap());
            assert_eq!(Coverage::of(&schedule).unwrap().meets_target(), Some(true));
        }
    }

    #[test]
    fn a_triangle_too_long_for_one_pass_says_so() {
        let schedule = one_agent().unwrap();
        let coverage = Coverage::of(&schedule).unwrap();
        let refusal = covering_agent(&schedule, &coverage, &coverage.uncovered()[1]).unwrap_err();
        assert!(refusal.to_string().contains("longer than the target"));
    }

    #[test]
    fn the_added_agent_keeps_the_rules_and_covers_its_triangle() {
        let mut random = seeded(2);
        let mut covered = 0;
        for schedule in (0..1000).map(|round| {
            if round % 2 == 0 {
                random_schedule(&mut random)
            } else {
                random_real_schedule(&mut random)
            }
        }) {
            let before = Coverage::of(&schedule).unwrap();
            for region in before.uncovered().iter().take(3) {
                let Ok(agent) = covering_agent(&schedule, &before, region) else { continue };
                let mut helped = schedule.clone();
                helped.push(agent);
                let after = Coverage::of(&helped).unwrap();
                assert_eq!(after.violations(), []);
                let periods =
                    after.period().zip(before.period()).map_or(Number::ONE, |(new, old)| new / old);
                let at_most = (before.uncovered_area().unwrap() - region.area().unwrap()) * periods;
                assert!(after.uncovered_area().unwrap() <= at_most, "{}", helped.to_toml());
                covered += 1;
            }
        }
        assert!(covered > 30);
    }
}
