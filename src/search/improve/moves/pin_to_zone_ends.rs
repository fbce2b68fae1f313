//! Keeps turns at the ends of what is watched.
//!
//! An agent that turns just short of a station does not see it at all, so no slope leads back there.
//! A knot at such an end is therefore held in its position, and only its time may give.

use crate::search::improve::draft::float_coverage::TIE;
use crate::search::improve::draft::{Draft, DraftAgent};

/// How much more a pinned knot resists than any other: enough to move it by less than a tie.
const FIRMNESS: f64 = 1e9;
/// Positions this close are one, but for rounding.
pub(crate) const TOUCHING: f64 = 10.0 * TIE;

impl Draft {
    /// 1 if an agent turns back at a knot after going right, −1 after going left, and otherwise 0.
    /// A wait is part of its turn.
    pub(crate) fn turn(&self, agent: &DraftAgent, knot: usize) -> f64 {
        let size = agent.knots.len() as isize;
        let here = agent.knots[knot].position;
        let lap = self.cycle(agent).position;
        let way_from = |step: isize| {
            let others = (1..=size).map(|count| knot as isize + count * step);
            (others.take_while(|other| self.periodic || (0..size).contains(other)))
                .map(|other| {
                    let repeat = other.div_euclid(size) as f64;
                    here - agent.knots[other.rem_euclid(size) as usize].position - lap * repeat
                })
                .find(|way| way.abs() > TOUCHING)
                .map_or(0.0, f64::signum)
        };
        (way_from(-1) + way_from(1)).clamp(-1.0, 1.0)
    }

    /// Where a knot belongs, if its turn is short of an end or it is off a station by at most `reach`.
    fn pin(&self, agent: &DraftAgent, knot: usize, reach: f64) -> Option<f64> {
        let zones = self.zones.as_ref()?;
        let here = agent.knots[knot].position;
        let is_near = |position: &f64| (position - here).abs() <= reach + TOUCHING;
        let station = zones.nearest_station(here).filter(|_| agent.sight == 0.0);
        station.filter(is_near).or_else(|| {
            let way = Some(self.turn(agent, knot)).filter(|&way| way != 0.0)?;
            let end = zones.ends_ahead(here + way * agent.sight, way).next()?;
            Some(end - way * agent.sight).filter(is_near)
        })
    }

    /// Moves an agent to a nearby one that keeps the rules, with its knots pinned if there is the time.
    /// For each knot, `reach` says from how far it is drawn to its pin, and `stiffness` is as for
    /// [`Self::project`].
    pub(crate) fn settle(
        &mut self,
        index: usize,
        reach: impl Fn(usize) -> f64,
        stiffness: impl Fn(usize) -> [f64; 2],
    ) {
        if self.zones.is_some() {
            let agent = &self.agents[index];
            let pins: Vec<Option<f64>> =
                (0..agent.knots.len()).map(|knot| self.pin(agent, knot, reach(knot))).collect();
            let move_to_pins = |agent: &mut DraftAgent| {
                for (knot, pin) in agent.knots.iter_mut().zip(&pins) {
                    knot.position = pin.unwrap_or(knot.position);
                }
            };
            move_to_pins(&mut self.agents[index]);
            let loose = self.agents[index].knots.clone();
            self.project(index, |knot| {
                stiffness(knot).map(|own| if pins[knot].is_some() { own * FIRMNESS } else { own })
            });
            move_to_pins(&mut self.agents[index]);
            if self.retime(index) {
                return;
            }
            self.agents[index].knots = loose;
        }
        self.project(index, stiffness);
    }
}
