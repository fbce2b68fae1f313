//! Counts the regions and keeps only the worst, so that memory does not grow with their number.

use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::sync::Arc;

use rayon::prelude::*;

use super::flood::{Gatherer, flood};
use super::fragment::{Fragment, Fragments};
use super::region::{area_terms, worst_side};
use super::{Atlas, Region, Scope, layout};
use crate::coverage::tile::Stop;
use crate::coverage::{AnalysisError, IdleTime};
use crate::number::{Ball, Number};
use crate::schedule::Point;

/// An area of this many digits is likely to pass its limit, after which measuring is wasted. So
/// from then on no more tiles are swept at once than there are cores.
const LONG_AREA: usize = 1000;

/// All the uncovered regions in brief.
#[derive(Debug)]
pub(crate) struct Census {
    pub(crate) count: usize,
    /// `None` if the fraction grew too long.
    pub(crate) area: Option<Number>,
    /// Those with the longest gaps, the worst first; of equals, the one whose gap begins first.
    pub(crate) worst: Vec<Region>,
}

impl Default for Census {
    fn default() -> Self {
        Self { count: 0, area: Some(Number::ZERO), worst: Vec::new() }
    }
}

pub(in crate::coverage) fn census(atlas: &Atlas<'_>, kept: usize) -> Result<Census, Stop> {
    let worst = Shortlist { kept, at_least: 0.0, entries: Vec::new() };
    let mut counter = Counter { atlas, count: 0, area: Some(Number::ZERO), worst };
    let tiles = atlas.tiles_meeting(&Scope::Everywhere.boxes(atlas));
    // The counter never ends the flood early.
    let _ = flood(atlas, &tiles, &mut counter)?;
    let laid_out =
        counter.worst.entries.iter().map(|(_, fragments)| layout::region(fragments, atlas));
    let worst = laid_out.filter_map(Result::transpose).map(|laid| Ok(laid?.region));
    Ok(Census {
        count: counter.count,
        area: counter.area,
        worst: worst.collect::<Result<_, Stop>>()?,
    })
}

struct Counter<'a> {
    atlas: &'a Atlas<'a>,
    count: usize,
    area: Option<Number>,
    worst: Shortlist,
}

/// What one tile adds to the census. Only its open fragments are left for the flood.
struct Tally {
    open: Fragments,
    whole_regions: usize,
    area_terms: Vec<Number>,
    worst: Shortlist,
}

impl Counter<'_> {
    fn tally(&self, tile: usize) -> Result<Tally, Stop> {
        let (atlas, mut fragments) = (self.atlas, self.atlas.fragments(tile)?);
        let mut pieces = Vec::new();
        // Measuring is what takes the time, so it stops once the area is out of reach.
        if self.area.is_some() {
            for fragment in fragments.whole.iter().chain(fragments.open.iter().map(|open| &open.0))
            {
                let measured = fragment.pieces(atlas.target, atlas.progress)?;
                pieces.extend(measured.iter().map(|piece| &piece.shape));
            }
        }
        let area_terms = area_terms(&pieces).take_while(|_| atlas.progress.goes_on()).collect();
        let mut worst = Shortlist { entries: Vec::new(), ..self.worst };
        let whole_regions = fragments.whole.len();
        for fragment in std::mem::take(&mut fragments.whole) {
            worst.consider(&[fragment], atlas)?;
        }
        atlas.progress.check()?;
        Ok(Tally { open: fragments, whole_regions, area_terms, worst })
    }
}

impl Gatherer for Counter<'_> {
    fn sweep(&mut self, tiles: &[usize]) -> Result<Vec<Arc<Fragments>>, Stop> {
        let (mut open, mut rest) = (Vec::new(), tiles);
        while !rest.is_empty() {
            let is_doubtful = self.area.as_ref().is_some_and(|area| area.digits() > LONG_AREA);
            let count = if is_doubtful { rayon::current_num_threads() } else { rest.len() };
            let tallies = rest.split_off(..count.min(rest.len())).unwrap_or_default().par_iter();
            for tally in tallies.map(|&tile| self.tally(tile)).collect::<Result<Vec<_>, _>>()? {
                self.count += tally.whole_regions;
                let add = |area| Number::bounded_sum([area].into_iter().chain(tally.area_terms));
                self.area = self.area.take().and_then(add);
                tally.worst.entries.into_iter().for_each(|entry| self.worst.insert(entry));
                open.push(Arc::new(tally.open));
            }
        }
        Ok(open)
    }

    fn wants(&self, _: &Fragment) -> bool {
        true
    }

    fn take(&mut self, region: Vec<Arc<Fragment>>) -> Result<ControlFlow<()>, Stop> {
        self.count += 1;
        self.worst.consider(&region, self.atlas)?;
        Ok(ControlFlow::Continue(()))
    }
}

/// A region's worst gap: its length, and where it begins in the first period and lap.
type Severity = (Reverse<IdleTime>, Point);

/// The worst regions so far, the worst first.
struct Shortlist {
    kept: usize,
    /// No region with shorter gaps can make the list.
    at_least: f64,
    entries: Vec<(Severity, Vec<Arc<Fragment>>)>,
}

impl Shortlist {
    fn consider(
        &mut self,
        region: &[Arc<Fragment>],
        atlas: &Atlas<'_>,
    ) -> Result<(), AnalysisError> {
        let mut severities = Vec::new();
        for fragment in region.iter().filter(|fragment| fragment.longest >= self.at_least) {
            let pieces = fragment.pieces(atlas.target, atlas.progress)?;
            severities.extend(worst_side(pieces, atlas.target).map(|(side, visitors)| {
                let length =
                    visitors.map_or(IdleTime::Infinite, |_| IdleTime::Finite(side.duration()));
                (
                    Reverse(length),
                    atlas.schedule().fence.reduce(&side.start_point(), atlas.repeat()),
                )
            }));
        }
        if let Some(severity) = severities.into_iter().min() {
            self.insert((severity, region.to_vec()));
        }
        Ok(())
    }

    fn insert(&mut self, entry: (Severity, Vec<Arc<Fragment>>)) {
        let place = self.entries.partition_point(|(severity, _)| *severity <= entry.0);
        self.entries.insert(place, entry);
        self.entries.truncate(self.kept);
        if let Some(((Reverse(length), _), _)) =
            self.entries.last().filter(|_| self.entries.len() == self.kept)
        {
            let least = length.finite().map_or(f64::INFINITY, |length| Ball::from(length).low());
            self.at_least = self.at_least.max(least);
        }
    }
}
