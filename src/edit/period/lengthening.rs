//! Holds a drag that changes a path's own period to the values that keep the team's.

use super::{MAX_PARTS, Period, PeriodCycle};
use crate::edit::snap::allowed_region::{AllowedRegion, ExactLine};
use crate::edit::{Obstacle, Picker, Pointer, State};
use crate::number::Number;
use crate::schedule::{Point, Shift};

/// The rule for a drag that moves the end of a periodic path and not its start.
#[derive(Debug)]
pub(crate) struct Lengthening {
    /// What carried the path to its next repeat when the drag began.
    own: Shift,
    /// `None` for an agent that alone moves. It may take any time, but keeps its drift.
    period: Option<Period>,
}

impl Lengthening {
    /// `None` if the path does not repeat, or is free to repeat in any way.
    pub(crate) fn of(state: &State, agent: usize) -> Option<Self> {
        let own = state.schedule.cycle_of(&state.schedule.agents[agent].path)?;
        let period = state.period_for(agent);
        (period.is_some() || state.schedule.fence.is_circular()).then_some(Self { own, period })
    }

    /// The part of a drag's allowed region that keeps the period and is nearest the pointer, and the team's
    /// period then. It is a line on a segment and a point on a circle; `None` if there is none nearby.
    pub(crate) fn narrow(
        &self,
        allowed_region: &AllowedRegion,
        anchor: &Point,
        pointer: Pointer<'_>,
    ) -> Option<(AllowedRegion, Option<Period>)> {
        let Picker { diagram, projection } = pointer.picker;
        let pin =
            |allowed_region: &mut AllowedRegion, point: &Point, by_time: i32, by_position: i32| {
                for sign in [1, -1] {
                    let line = ExactLine::new(
                        (sign * by_time).into(),
                        (sign * by_position).into(),
                        point,
                        Number::ZERO,
                    );
                    allowed_region.limit(line, Obstacle::Period);
                }
            };
        let Some(period) = &self.period else {
            let mut narrower = allowed_region.clone();
            pin(&mut narrower, anchor, 0, 1);
            return (!narrower.is_empty()).then_some((narrower, None));
        };
        let at = diagram.units.simplest(projection.diagram_point(pointer.at), projection.pixel());
        let mut wanted = &self.own + &(&at - anchor);
        wanted.time = wanted.time.max(period.time() / MAX_PARTS);
        let is_circular = diagram.schedule.fence.is_circular();
        let cycles = [period.cycles_near(&wanted), period.cycles_near(&self.own)].concat();
        let allowed =
            cycles.into_iter().filter(|cycle| period.may_become(cycle, &diagram.schedule));
        let narrowed = allowed.filter_map(|PeriodCycle { shift, period }| {
            let mut point = anchor + &(&shift - &self.own);
            let mut narrower = allowed_region.clone();
            pin(&mut narrower, &point, 1, 0);
            if is_circular {
                pin(&mut narrower, &point, 0, 1);
            } else {
                point.position = at.position.clone();
            }
            let distance =
                projection.page_point(diagram.units.to_float(&point)).distance(pointer.at);
            (!narrower.is_empty()).then_some((distance, narrower, period))
        });
        let (_, narrower, period) = narrowed.min_by(|one, other| one.0.total_cmp(&other.0))?;
        Some((narrower, Some(period)))
    }
}
