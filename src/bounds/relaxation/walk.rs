//! One agent's cell at each of its ticks, and where it can have been in between.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::number::Number;
use crate::sat::{Gates, Literal};

/// A direction along the fence. The cell from 3 to 4 is cell 3 towards the right, and cell -4 towards the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Side {
    Left,
    Right,
}

/// An agent's own units: it can cross at most one cell in a tick.
#[derive(Clone, Debug)]
pub(super) struct Scale {
    pub(super) tick: Number,
    pub(super) cell: Number,
}

/// A position that must be seen.
pub(super) struct Probe {
    pub(super) position: Number,
    /// Whether the positions just left of it are meant. An agent that only touches it from the
    /// right does not see those.
    pub(super) is_just_left: bool,
}

/// Where an agent must get to, in cells counted towards one side.
struct Mark {
    side: Side,
    position: Number,
    /// Whether the far border of a cell is out of reach from within it. A cell holds its left border only.
    is_strict: bool,
}

/// A time in an agent's ticks.
pub(super) struct Moment {
    tick: i64,
    /// How much of the next tick has passed, from 0 to below 1.
    part: Number,
}

/// What must hold at some tick of a range for an agent to get to a position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Reach {
    side: Side,
    cell: i64,
    /// Whether it must be in that cell or beyond at the next tick too. It can then dart half a cell further.
    lingers: bool,
}

/// The cells that an agent can be in at one tick. The literal at index k says that it is beyond the first k + 1.
struct Row {
    first: i64,
    beyond: Vec<Literal>,
}

pub(super) struct Walk {
    scale: Scale,
    is_one_way: bool,
    /// The ticks run from minus this to this.
    last_tick: i64,
    rows: Vec<Row>,
    /// For a reach, a tick and a step of ±1: literals for the ranges of 1, 2, … ticks from there.
    ranges: FxHashMap<(Reach, i64, i64), Vec<Literal>>,
}

/// The sizes of a relaxation are checked before it is built, so a number that does not fit lies far outside it.
pub(super) fn whole(number: &Number) -> i64 {
    const FAR: i64 = 1 << 40;
    let far = if number.is_negative() { -FAR } else { FAR };
    number.to_i64().map_or(far, |number| number.clamp(-FAR, FAR))
}

impl Scale {
    pub(super) fn cell_of(&self, position: &Number) -> i64 {
        whole(&position.floor_div(&self.cell))
    }

    /// How many cells it takes to cover a distance.
    pub(super) fn cells_in(&self, distance: &Number) -> i64 {
        whole(&(distance / &self.cell).ceil())
    }
}

impl Mark {
    /// The first cell from which an agent can get there, if it may still go so many cells.
    fn first_cell_within(&self, distance: &Number) -> i64 {
        let start = &self.position - distance;
        if self.is_strict { whole(&start.floor()) } else { whole(&start.ceil()) - 1 }
    }
}

impl Walk {
    /// A walk of at most a cell a tick, within the cells that `cells_at` gives for each tick.
    pub(super) fn new(
        scale: Scale,
        last_tick: i64,
        is_one_way: bool,
        cells_at: impl Fn(i64) -> RangeInclusive<i64>,
        gates: &mut Gates,
    ) -> Self {
        let row = |tick| {
            let cells = cells_at(tick);
            let first = *cells.start();
            Row { first, beyond: cells.skip(1).map(|_| gates.formula.variable()).collect() }
        };
        let rows = (-last_tick..=last_tick).map(row).collect();
        let walk = Self { scale, is_one_way, last_tick, rows, ranges: FxHashMap::default() };
        let least_step = *walk.steps(Side::Right).start();
        for tick in walk.ticks() {
            for cell in walk.cells_at(tick) {
                for (other, implied) in
                    [(tick, cell - 1), (tick - 1, cell - 1), (tick + 1, cell + least_step)]
                {
                    if walk.ticks().contains(&other) {
                        let clause = [!walk.at_least(tick, cell), walk.at_least(other, implied)];
                        gates.formula.require(clause);
                    }
                }
            }
        }
        walk
    }

    pub(super) fn ticks(&self) -> RangeInclusive<i64> {
        -self.last_tick..=self.last_tick
    }

    pub(super) fn cells_at(&self, tick: i64) -> RangeInclusive<i64> {
        let row = &self.rows[(tick + self.last_tick) as usize];
        row.first..=row.first + row.beyond.len() as i64
    }

    pub(super) fn scale(&self) -> &Scale {
        &self.scale
    }

    /// Two positions that it stays between from one moment to another. Its cells spread out from time 0.
    pub(super) fn extent_during(&self, [start, end]: &[Moment; 2]) -> [Number; 2] {
        let [early, late] =
            [start.tick, self.last_tick.min(end.tick + 1)].map(|tick| self.cells_at(tick));
        [early.start().min(late.start()) - 1, early.end().max(late.end()) + 2]
            .map(|cell| &self.scale.cell * cell)
    }

    /// The literal for being in a cell or to the right of it.
    pub(super) fn at_least(&self, tick: i64, cell: i64) -> Literal {
        let row = &self.rows[(tick + self.last_tick) as usize];
        match usize::try_from(cell - row.first - 1) {
            Ok(index) => row.beyond.get(index).copied().unwrap_or(Literal::FALSE),
            Err(_) => Literal::TRUE,
        }
    }

    pub(super) fn moment(&self, time: &Number) -> Moment {
        let ticks = time / &self.scale.tick;
        Moment { tick: whole(&ticks.floor()), part: &ticks - ticks.floor() }
    }

    /// A literal that can be true whenever the agent sees a probe between two moments that are at
    /// least a tick apart.
    pub(super) fn sees(
        &mut self,
        probe: &Probe,
        sight: &Number,
        window: &[Moment; 2],
        gates: &mut Gates,
    ) -> Literal {
        let [near, far] =
            [&probe.position - sight, &probe.position + sight].map(|end| end / &self.scale.cell);
        let marks = [
            Mark { side: Side::Right, position: near, is_strict: true },
            Mark { side: Side::Left, position: -far, is_strict: probe.is_just_left },
        ];
        let [right, left] = marks.map(|mark| self.gets_to(&mark, window, gates));
        gates.both(right, left)
    }

    fn gets_to(&mut self, mark: &Mark, [start, end]: &[Moment; 2], gates: &mut Gates) -> Literal {
        let side = mark.side;
        if self.is_one_way {
            return self.is_at(mark, if side == Side::Right { end } else { start }, gates);
        }
        // The furthest that it can be is linear in time between the ticks and their halves.
        let half = Number::ratio(1, 2);
        let cell = mark.first_cell_within(&half);
        let lingers = cell < mark.first_cell_within(&Number::ZERO);
        let ticks = if lingers {
            start.tick + i64::from(start.part > half)..=end.tick - i64::from(end.part < half)
        } else {
            start.tick + i64::from(start.part.is_positive())..=end.tick
        };
        let [early, late] = self.during(Reach { side, cell, lingers }, &ticks, gates);
        let [first, last] = [start, end].map(|moment| self.is_at(mark, moment, gates));
        gates.any([first, early, late, last])
    }

    /// How many cells a tick can take it towards a side.
    fn steps(&self, side: Side) -> RangeInclusive<i64> {
        match side {
            Side::Right if self.is_one_way => 0..=1,
            Side::Left if self.is_one_way => -1..=0,
            _ => -1..=1,
        }
    }

    fn beyond(&self, side: Side, tick: i64, cell: i64) -> Literal {
        match side {
            Side::Right => self.at_least(tick, cell),
            Side::Left => !self.at_least(tick, -cell),
        }
    }

    /// The ticks before and after a moment must both be near enough.
    fn is_at(&self, mark: &Mark, moment: &Moment, gates: &mut Gates) -> Literal {
        let side = mark.side;
        let Moment { tick, part } = moment;
        let (least, most) = self.steps(side).into_inner();
        let before = mark.first_cell_within(&(part * most));
        let after = mark.first_cell_within(&((part - 1) * least));
        if before + least >= after {
            self.beyond(side, *tick, before)
        } else if after - most >= before {
            self.beyond(side, tick + 1, after)
        } else {
            gates.both(self.beyond(side, *tick, before), self.beyond(side, tick + 1, after))
        }
    }

    /// Two literals, one of which can be true if a reach holds at any of some ticks. The range is
    /// cut at its roundest tick, so that overlapping ranges share their gates.
    fn during(
        &mut self,
        reach: Reach,
        ticks: &RangeInclusive<i64>,
        gates: &mut Gates,
    ) -> [Literal; 2] {
        let [first, last] = [ticks.start(), ticks.end()].map(|tick| tick + self.last_tick);
        let Some(bit) = (first ^ last).checked_ilog2() else {
            return [self.holds(reach, *ticks.start(), gates), Literal::FALSE];
        };
        let cut = (last >> bit << bit) - self.last_tick;
        [(cut - 1, -1, cut - ticks.start()), (cut, 1, ticks.end() - cut + 1)].map(
            |(from, step, length)| {
                let mut known = self.ranges.remove(&(reach, from, step)).unwrap_or_default();
                for further in known.len() as i64..length {
                    let next = self.holds(reach, from + step * further, gates);
                    known.push(gates.any([known.last().copied().unwrap_or(Literal::FALSE), next]));
                }
                let literal = known[length as usize - 1];
                self.ranges.insert((reach, from, step), known);
                literal
            },
        )
    }

    fn holds(&self, Reach { side, cell, lingers }: Reach, tick: i64, gates: &mut Gates) -> Literal {
        let next = if lingers { self.beyond(side, tick + 1, cell) } else { Literal::TRUE };
        gates.both(self.beyond(side, tick, cell), next)
    }
}
