//! The clauses that have every needed face covered.

use rustc_hash::{FxHashMap, FxHashSet};

use super::demand::Demand;
use super::faces::{Bundle, Faces, Part};
use super::movement::Movement;
use crate::control::Control;
use crate::sat::{Formula, Literal, MAX_LITERALS};
use crate::search::solve::attempt::Finding;
use crate::search::solve::lattice::{Lattice, LatticePoint};

pub(crate) fn require_cover(
    lattice: &Lattice,
    demand: &Demand,
    crews: &[Movement<'_>],
    formula: &mut Formula,
    control: &Control,
) -> Result<(), Finding> {
    let mut known_parts: FxHashMap<Part, (Faces, FxHashSet<LatticePoint>)> = FxHashMap::default();
    let mut clauses = Clauses {
        lattice,
        departures: FxHashMap::default(),
        crews,
        formula,
        bundles: FxHashMap::default(),
        written: FxHashSet::default(),
    };
    for (corner, part) in demand.parts() {
        if !known_parts.contains_key(&part) {
            let faces = Faces::of(&part, lattice, control).ok_or(Finding::Undecided)?;
            known_parts.insert(part.clone(), (faces, FxHashSet::default()));
        }
        let corner = lattice.reduce(corner);
        if let Some((faces, done)) = known_parts.get_mut(&part)
            && done.insert(corner)
        {
            clauses.cover(corner, faces);
        }
        if clauses.formula.literal_count() > MAX_LITERALS {
            return Err(Finding::TooLarge);
        }
        (!control.is_stopped()).then_some(()).ok_or(Finding::Undecided)?;
    }
    Ok(())
}

struct Clauses<'a> {
    lattice: &'a Lattice,
    crews: &'a [Movement<'a>],
    formula: &'a mut Formula,
    /// Neighbouring faces share most of their hops, so each bundle of them gets one variable.
    bundles: FxHashMap<Vec<Literal>, Literal>,
    /// The variables for departures in an order encoding, by the crew, the bundle's first hop and its
    /// length.
    departures: FxHashMap<(usize, LatticePoint, i64), Literal>,
    /// The two halves of a mirrored period give the same clauses.
    written: FxHashSet<Vec<Literal>>,
}

impl Clauses<'_> {
    fn cover(&mut self, corner: LatticePoint, faces: &Faces) {
        let made: Vec<Vec<Literal>> =
            faces.bundles.iter().map(|bundle| self.any_made(corner, bundle)).collect();
        for face in &faces.covered_by {
            let mut clause: Vec<Literal> =
                face.iter().flat_map(|&bundle| made[bundle].clone()).collect();
            clause.sort_unstable();
            if self.written.insert(clause.clone()) {
                self.formula.require(clause);
            }
        }
    }

    fn any_made(
        &mut self,
        corner: LatticePoint,
        Bundle { crew, hop, starts }: &Bundle,
    ) -> Vec<Literal> {
        let placed = |start: &LatticePoint| LatticePoint {
            time: corner.time + start.time,
            position: corner.position + start.position,
        };
        let flow = match &self.crews[*crew] {
            Movement::Flow(flow) => flow,
            Movement::OrderEncoding(encoding) => {
                let first = self.lattice.reduce(placed(&starts[0]));
                let length = starts.len() as i64;
                let leaves = || {
                    encoding.leaves(
                        first.position,
                        first.time..=first.time + length - 1,
                        self.formula,
                    )
                };
                return vec![*self.departures.entry((*crew, first, length)).or_insert_with(leaves)];
            }
        };
        let mut hops: Vec<Literal> =
            starts.iter().filter_map(|start| flow.of(placed(start), *hop)).collect();
        hops.sort_unstable();
        hops.dedup();
        if hops.len() < 2 {
            return hops;
        }
        vec![*self.bundles.entry(hops).or_insert_with_key(|hops| self.formula.any_of(hops))]
    }
}
