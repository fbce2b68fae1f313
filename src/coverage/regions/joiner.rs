//! Joins the gaps of one tile that miss the target into fragments.
//!
//! Whether two gaps connect is a question of which edge is later than which by more than the
//! target. Floats nearly always settle it, so nothing inside a tile needs exact coordinates.

use std::sync::{Arc, OnceLock};

use super::fragment::{Contact, Facing, Fragment, Fragments, PartBorder, TileSheet, UncoveredPart};
use super::region::Serial;
use super::scope::FloatBox;
use crate::control::Control;
use crate::coverage::edges::store::Contents;
use crate::coverage::sweep::exact_edge::{Abscissa, Edge};
use crate::coverage::sweep::trapezoid::Side;
use crate::coverage::sweep::{Consecutive, SweepColumn, SweptEdge, sweep};
use crate::coverage::tiles::tile::SweepError;
use crate::coverage::tiles::tile_position::{BandRelation, TilePlace};
use crate::number::{Ball, Number};

pub(super) fn fragments(
    Contents { edges, sight_count, .. }: Contents,
    tile: usize,
    place: &TilePlace<'_>,
    target: &Number,
    reach: &Number,
    control: &Control,
) -> Result<Fragments, SweepError> {
    let target = (target, target.into());
    let reach = (reach, reach.into());
    let flanks = Vec::new();
    let mark_of_column = Vec::new();
    let mut joiner =
        Joiner { tile, place, target, reach, flanks, mark_of_column, found: Found::default() };
    let lines: Vec<&Edge> = edges.iter().collect();
    sweep(&lines, place.abscissas(), &sight_count.at_abscissas(), control, |gap| {
        joiner.offer(&gap)
    })?;
    Ok(joiner.join(control)?.into_fragments(edges, target.0))
}

/// An uncovered side inside the strip, which may have neighbours in the same tile.
struct Flank<'a> {
    column: SweepColumn<Abscissa<'a>>,
    facing: Facing,
    earlier: &'a Edge,
    later: &'a Edge,
    part: usize,
    is_contact: bool,
}

struct Joiner<'a> {
    tile: usize,
    place: &'a TilePlace<'a>,
    target: (&'a Number, Ball),
    reach: (&'a Number, Ball),
    flanks: Vec<Flank<'a>>,
    mark_of_column: Vec<Option<usize>>,
    found: Found,
}

#[derive(Default)]
struct Found {
    marks: Vec<PartBorder>,
    /// Each uncovered part with its bounds, and a float that its gaps do not exceed.
    parts: Vec<(UncoveredPart, FloatBox, f64)>,
    /// A union-find forest over the parts, in which a parent is never a later part.
    parents: Vec<usize>,
    /// Until the parts are joined, a contact's `fragment` is the index of its part.
    contacts: Vec<Contact>,
}

impl<'a> Joiner<'a> {
    #[inline]
    fn offer(&mut self, gap: &Consecutive<&'a Edge>) -> Result<(), SweepError> {
        let abscissas = gap.abscissas().map(|abscissa| abscissa.float);
        let begins = abscissas.map(|abscissa| gap.earlier.float.time_at(abscissa));
        let is_short = |later: &Edge| {
            (0..2).all(|end| {
                (later.float.time_at(abscissas[end]) - begins[end]).surely_below(self.target.1)
            })
        };
        if self.place.is_surely_missed_by(begins) || gap.later.is_some_and(is_short) {
            return Ok(());
        }
        self.add(gap)
    }

    /// Keeps the part of a gap that begins in the band, if it misses the target.
    fn add(&mut self, gap: &Consecutive<&'a Edge>) -> Result<(), SweepError> {
        let place = self.place;
        let earlier = gap.earlier;
        let columns = [&gap.from, &gap.to];
        let relations = gap.abscissas().map(|abscissa| place.relation_to_band(earlier, abscissa));
        if !BandRelation::enters(relations) {
            return Ok(());
        }
        let later = gap.later.ok_or(SweepError::Unclosed)?;
        let cuts = relations
            .map(|end| end.border_passed(&place.times).map(|time| earlier.position_at(time)));
        let abscissas = [0, 1].map(|end| {
            cuts[end].as_ref().map_or_else(|| columns[end].abscissa.clone(), Abscissa::at)
        });
        let misses =
            abscissas.each_ref().map(|abscissa| later.lags(earlier, abscissa, self.target));
        if misses == [false; 2] {
            return Ok(());
        }
        if abscissas.iter().any(|abscissa| later.lags(earlier, abscissa, self.reach)) {
            return Err(SweepError::Unclosed);
        }

        let part = self.found.parts.len();
        let marks = [0, 1].map(|end| match &cuts[end] {
            Some(cut) => self.found.mark(PartBorder::Known(cut.clone())),
            None => self.mark_of(columns[end]),
        });
        let (bounds, longest) =
            self.bounds(earlier, later, abscissas.each_ref().map(|at| at.float));
        let serial = Serial::new(self.tile, part);
        self.found.parts.push((
            UncoveredPart { serial, edges: [earlier.index, later.index], marks },
            bounds,
            longest,
        ));
        self.found.parents.push(part);

        for (end, facing) in
            [(0, Facing::Left), (1, Facing::Right)].into_iter().filter(|(end, _)| misses[*end])
        {
            let border = [&place.positions.start, &place.positions.end][end];
            let is_outermost = cuts[end].is_some() || abscissas[end].given() == Some(border);
            let is_contact = is_outermost || relations[end] != BandRelation::Inside;
            let flank =
                Flank { column: columns[end].clone(), facing, earlier, later, part, is_contact };
            if is_contact {
                self.add_contact(&flank, abscissas[end].exact());
            }
            if !is_outermost {
                self.flanks.push(flank);
            }
        }
        Ok(())
    }

    fn bounds(&self, earlier: &Edge, later: &Edge, [left, right]: [Ball; 2]) -> (FloatBox, f64) {
        let [begins, ends] =
            [earlier, later].map(|edge| [left, right].map(|at| edge.float.time_at(at)));
        let [one, other] = begins.map(|begin| (begin + self.target.1).low());
        let times = (one.min(other), ends[0].high().max(ends[1].high()));
        let longest = (ends[0] - begins[0]).high().max((ends[1] - begins[1]).high());
        (FloatBox { times, positions: (left.low(), right.high()) }, longest)
    }

    fn mark_of(&mut self, SweepColumn { abscissa, index }: &SweepColumn<Abscissa<'a>>) -> usize {
        self.mark_of_column.resize(self.mark_of_column.len().max(index + 1), None);
        *self.mark_of_column[*index].get_or_insert_with(|| {
            self.found.mark(match abscissa.pending_crossing() {
                Some(edges) => PartBorder::Crossing(edges.map(|edge| edge.index), OnceLock::new()),
                None => PartBorder::Known(abscissa.exact().clone()),
            })
        })
    }

    fn add_contact(&mut self, flank: &Flank<'_>, position: &Number) {
        let fence = self.place.fence;
        if fence.is_circular() || position.is_positive() && position < fence.length() {
            let (start, end) =
                (flank.earlier.time_at(position) + self.target.0, flank.later.time_at(position));
            let side = Side { position: position.clone(), start, end };
            self.found.contacts.push(Contact { facing: flank.facing, side, fragment: flank.part });
        }
    }

    /// Joins the parts that meet at each column.
    fn join(mut self, control: &Control) -> Result<Found, SweepError> {
        let mut flanks = std::mem::take(&mut self.flanks);
        flanks.sort_unstable_by_key(|flank| (flank.column.index, flank.facing));
        for column in flanks.chunk_by_mut(|one, other| one.column.index == other.column.index) {
            let (lefts, rights) =
                column.split_at_mut(column.partition_point(|flank| flank.facing == Facing::Left));
            for flanks in [&mut *lefts, &mut *rights] {
                control.sort_by(flanks, &|one, other| {
                    one.earlier.order_at(other.earlier, &one.column.abscissa)
                })?;
            }
            for flank in &*rights {
                for neighbour in self.neighbours(flank, lefts) {
                    self.found.unite(flank.part, neighbour.part);
                }
            }
            for (flanks, opposite) in [(&*lefts, &*rights), (&*rights, &*lefts)] {
                for flank in flanks.iter().filter(|flank| !flank.is_contact) {
                    if self.may_meet_another_band(flank, opposite) {
                        self.add_contact(flank, flank.column.abscissa.exact());
                    }
                }
            }
        }
        Ok(self.found)
    }

    /// The `opposite` flanks, earliest first, that share uncovered time with one.
    fn neighbours<'list>(
        &self,
        flank: &Flank<'a>,
        opposite: &'list [Flank<'a>],
    ) -> &'list [Flank<'a>] {
        let outlasts = |one: &Flank<'_>, other: &Flank<'_>| {
            one.later.lags(other.earlier, &flank.column.abscissa, self.target)
        };
        let rest = &opposite[opposite.partition_point(|other| !outlasts(other, flank))..];
        &rest[..rest.iter().take_while(|other| outlasts(flank, other)).count()]
    }

    /// Where an edge ends, a gap can meet one that begins at another time, so in another band.
    fn may_meet_another_band(&self, flank: &Flank<'a>, opposite: &[Flank<'a>]) -> bool {
        let abscissa = &flank.column.abscissa;
        let begins_no_later =
            |other: &Flank<'a>| other.earlier.order_at(flank.earlier, abscissa).is_le();
        abscissa.given().is_some()
            && !(flank.later.float.time_at(abscissa.float).surely_below(self.place.float_times.end)
                && self.neighbours(flank, opposite).first().is_some_and(begins_no_later))
    }
}

impl Found {
    fn mark(&mut self, mark: PartBorder) -> usize {
        self.marks.push(mark);
        self.marks.len() - 1
    }

    fn root(&mut self, mut part: usize) -> usize {
        while self.parents[part] != part {
            self.parents[part] = self.parents[self.parents[part]];
            part = self.parents[part];
        }
        part
    }

    fn unite(&mut self, one: usize, other: usize) {
        let (one, other) = (self.root(one), self.root(other));
        self.parents[one.max(other)] = one.min(other);
    }

    fn into_fragments(mut self, edges: Vec<Edge>, target: &Number) -> Fragments {
        let roots: Vec<usize> = (0..self.parts.len()).map(|part| self.root(part)).collect();
        let mut is_open = vec![false; roots.len()];
        for contact in &self.contacts {
            is_open[roots[contact.fragment]] = true;
        }
        let sheet = Arc::new(TileSheet { edges, marks: self.marks, target: target.clone() });
        let mut whole = Vec::new();
        let mut open = Vec::new();
        // For each root, the place of its fragment among the whole or the open ones.
        let mut places = vec![0; roots.len()];
        for (index, ((part, bounds, longest), &root)) in
            self.parts.into_iter().zip(&roots).enumerate()
        {
            let list: &mut Vec<Fragment> = if is_open[root] { &mut open } else { &mut whole };
            if index == root {
                places[root] = list.len();
                list.push(Fragment::new(sheet.clone(), bounds, is_open[root]));
            }
            list[places[root]].add(part, &bounds, longest);
        }
        for contact in &mut self.contacts {
            contact.fragment = places[roots[contact.fragment]];
        }
        let [whole, open] = [whole, open].map(|list| list.into_iter().map(Arc::new).collect());
        Fragments::new(whole, open, self.contacts)
    }
}
