//! A crew's paths as a flow: a variable for each hop from each node of a period.

use crate::sat::{Formula, Literal, Model};
use crate::search::solve::grid::{Crew, Hop};
use crate::search::solve::lattice::{Lattice, LatticePoint};

pub(crate) struct Flow<'a> {
    lattice: &'a Lattice,
    hops: Vec<Hop>,
    /// The variables, by node and then by hop; `None` for a hop that leaves a segment.
    variables: Vec<Option<Literal>>,
}

impl<'a> Flow<'a> {
    /// The hops join into paths, no more than the crew has members. In a pinned crew, somebody
    /// leaves position 0 at time 0.
    pub(crate) fn new(
        lattice: &'a Lattice,
        crew: &Crew,
        is_pinned: bool,
        formula: &mut Formula,
    ) -> Self {
        let flow = Self::unconstrained(lattice, &lattice.hops_of(crew), formula);
        let members = crew.members.len();
        let steps = lattice.independent_steps();
        // A finite schedule's paths begin anywhere.
        let joined = i64::from(lattice.drift.is_none())..steps;
        for node in lattice.nodes().filter(|node| joined.contains(&node.time)) {
            let reaching = flow.each_hop(|hop| flow.of(node.before(hop), hop));
            formula.require_equally_many(
                [&reaching, &flow.each_hop(|hop| flow.of(node, hop))],
                members,
            );
        }
        // Where somebody can be under way, it does no harm to require it, and it guides the solver.
        let can_take_part = lattice.drift.is_none_or(|drift| drift == 0)
            || crew.top.and_then(|top| lattice.fewest_waits(top)).is_some();
        for time in 0..steps {
            let under_way = flow.under_way(time);
            formula.require_at_most(members, &under_way);
            if can_take_part && flow.hops.contains(&Hop::WAIT) {
                formula.require(under_way);
            }
        }
        if let Some(most) = lattice.most_waits(crew).filter(|&most| most > 0) {
            let waits: Vec<Literal> =
                (0..steps).map(|time| flow.anybody_waits(time, formula)).collect();
            formula.require_at_most(most, &waits);
        }
        if is_pinned {
            formula.require(
                flow.each_hop(|hop| {
                    flow.of(LatticePoint::ORIGIN, hop).filter(|_| hop != Hop::WAIT)
                }),
            );
        }
        flow
    }

    fn unconstrained(lattice: &'a Lattice, hops: &[Hop], formula: &mut Formula) -> Self {
        let grid = &lattice.grid;
        let half = lattice.independent_steps();
        let mut flow = Self { lattice, hops: hops.to_vec(), variables: Vec::new() };
        for (node, &hop) in lattice.nodes().flat_map(|node| hops.iter().map(move |hop| (node, hop)))
        {
            let variable = if node.time >= half {
                let mirrored =
                    LatticePoint { time: node.time - half, position: grid.cells - node.position };
                flow.of(mirrored, hop.backwards())
            } else {
                let stays_on =
                    grid.is_circular() || (0..=grid.cells).contains(&node.after(hop).position);
                stays_on.then(|| formula.variable())
            };
            flow.variables.push(variable);
        }
        flow
    }

    /// Whether this hop is made from this node, in whichever period and lap; `None` if it cannot be.
    pub(crate) fn of(&self, from: LatticePoint, hop: Hop) -> Option<Literal> {
        let kind = self.hops.iter().position(|&own| own == hop)?;
        self.variables[self.lattice.index_of(from)? * self.hops.len() + kind]
    }

    fn each_hop(&self, variable: impl Fn(Hop) -> Option<Literal>) -> Vec<Literal> {
        self.hops.iter().copied().filter_map(variable).collect()
    }

    /// The hops that are under way just after some time. They go from left to right, so that the
    /// variables that count them say how many agents are left of a place.
    fn under_way(&self, time: i64) -> Vec<Literal> {
        let mut found = Vec::new();
        for &hop in &self.hops {
            for ago in 0..hop.steps {
                let gone = hop.cells as f64 * (ago as f64 + 0.5) / hop.steps as f64;
                found.extend((0..self.lattice.grid.positions()).filter_map(|position| {
                    Some((
                        position as f64 + gone,
                        self.of(LatticePoint { time: time - ago, position }, hop)?,
                    ))
                }));
            }
        }
        found.sort_by(|one, other| one.0.total_cmp(&other.0));
        found.into_iter().map(|(_, made)| made).collect()
    }

    fn anybody_waits(&self, time: i64, formula: &mut Formula) -> Literal {
        let anybody = formula.variable();
        for position in 0..self.lattice.grid.positions() {
            if let Some(wait) = self.of(LatticePoint { time, position }, Hop::WAIT) {
                formula.require([!wait, anybody]);
            }
        }
        anybody
    }

    /// The hops of one period, earliest first.
    pub(crate) fn made(&self, model: &Model) -> Vec<(LatticePoint, Hop)> {
        let all =
            self.lattice.nodes().flat_map(|node| self.hops.iter().map(move |&hop| (node, hop)));
        all.filter(|&(node, hop)| self.of(node, hop).is_some_and(|made| model.holds(made)))
            .collect()
    }
}
