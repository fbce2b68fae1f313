//! Chooses how finely to cut a diagram, from estimates of what it holds.
//!
//! No constant here can change an answer, only the time and the memory that it takes. They were set
//! by hand against timings, and none is a sharp optimum. On the first four workloads of
//! `docs/performance.md`, in a debug build on one core, halving or doubling one changed a check's
//! time by less than 40%. The exception is `STRIPS_UNDER_AN_EDGE`: the tangle took 0.7 and 1.9
//! times as long. The limits on entries and crossings matter only to larger diagrams.

use std::ops::RangeInclusive;

use crate::coverage::edges::extent::Extent;
use crate::schedule::Schedule;

/// How many edges a tile should hold: enough to pay for its setup, few enough to redo at once.
const EDGES_PER_TILE: f64 = 64.0;

/// A tile's findings are held whole, and it is the least that a closer look sweeps. This many
/// crossings take a few milliseconds and about a megabyte.
const CROSSINGS_PER_TILE: f64 = 4096.0;

/// The entries that the cells' lists may have beyond one for each edge, at 20 bytes while they
/// are built. Narrow strips only save the sweeping of crossings, so more of those earn more entries.
const SPARE_ENTRIES: RangeInclusive<f64> = 2e6..=16e6;

/// A tile takes about 300 bytes, so more bands would outweigh the edges of a very long period.
const MAX_BANDS: f64 = 65_536.0;

/// A band holds at least this many visits of the average position, so that most gaps end in the
/// band in which they begin.
const LEAST_VISITS_IN_A_BAND: f64 = 16.0;

/// A band is about as tall as the average leg lasts. Agents with few legs still get this many, so
/// that an edit need not redo their whole period.
const LEAST_BANDS: f64 = 6.0;

/// An edge bounds the gaps of every strip that it spans, which lets most tiles be skipped.
const STRIPS_UNDER_AN_EDGE: f64 = 6.0;

/// Edges as short as a log's would need too many strips for that. Past `MANY_STRIPS`, a strip is
/// instead made wide enough for several in a row, which pays for sorting those that enter it.
const MANY_STRIPS: f64 = 96.0;
const SHORT_EDGES_ACROSS_A_STRIP: f64 = 6.0;

/// An edge may be filed in this many cells, and in more with the square root of a position's
/// visits, since a busier diagram has more sweeping to save.
const ENTRIES_FOR_AN_EDGE: f64 = 2.0;
const ENTRIES_BY_ROOT_OF_VISITS: f64 = 0.4;

/// So many crossings earn one of the [`SPARE_ENTRIES`].
const CROSSINGS_FOR_AN_ENTRY: f64 = 4.0;

/// With more zones than strips, there are up to this many times as many bands.
const MOST_EXTRA_BANDS_FOR_ZONES: f64 = 3.0;

/// The narrow strips at a segment's ends pay only where a position has this many visits. They may
/// take at most one in `ENTRIES_FOR_NARROWING` of the spare entries each.
const VISITS_WORTH_NARROWING: f64 = 500.0;
const ENTRIES_FOR_NARROWING: f64 = 8.0;

/// Past this power of ten, in a length or a period, floats could not sort edges into tiles.
const LARGEST_MAGNITUDE: i32 = 100;

/// How many strips and bands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GridShape {
    pub(crate) strips: usize,
    pub(crate) bands: usize,
    /// Few legs reach the very ends of a segment, so the longest gaps tend to lie there. Narrow
    /// strips keep them from making all the busy fence beside them look far ahead too.
    pub(crate) narrows_at_the_ends: bool,
}

impl GridShape {
    /// Tiles that the average edge crosses a handful of, and that are taller than most gaps.
    pub(crate) fn suiting(extent: &Extent, schedule: &Schedule) -> Self {
        let load = extent.load;
        let fence = &schedule.fence;
        let length = schedule.fence.length();
        if [length, &extent.span].iter().any(|size| size.magnitude().abs() > LARGEST_MAGNITUDE)
            || load.visits == 0.0
        {
            return Self { strips: 1, bands: 1, narrows_at_the_ends: false };
        }
        let most_bands = (load.visits / LEAST_VISITS_IN_A_BAND).clamp(1.0, MAX_BANDS);
        let bands = (load.edges / load.movers).max(LEAST_BANDS).min(most_bands);
        // So many average edges, end to end, cross the fence.
        let in_a_row = load.edges / load.visits;
        let most_strips = (in_a_row / SHORT_EDGES_ACROSS_A_STRIP).max(MANY_STRIPS);
        let strips = (STRIPS_UNDER_AN_EDGE * in_a_row).min(most_strips).min(load.edges).max(1.0);
        // With enough strips, each adds as many entries as a position has visits.
        let entries = load.edges + load.visits * strips + load.movers * bands;
        let for_an_edge = ENTRIES_FOR_AN_EDGE + ENTRIES_BY_ROOT_OF_VISITS * load.visits.sqrt();
        let affordable = entries.min(for_an_edge * load.edges);
        let spare = (load.crossings() / CROSSINGS_FOR_AN_ENTRY)
            .clamp(*SPARE_ENTRIES.start(), *SPARE_ENTRIES.end())
            / extent.spans;
        let strips =
            strips.min(affordable / EDGES_PER_TILE / bands).min(spare / load.visits).max(1.0);
        // Where few edges cross very often, both sides of a tile shrink alike.
        let crowding = (load.crossings() / CROSSINGS_PER_TILE / (strips * bands)).sqrt();
        let finer = crowding.min(spare / (load.visits * strips + load.movers * bands)).max(1.0);
        // Each zone has at least one tile swept, so with many zones smaller tiles pay.
        let lower = (schedule.zones().len() as f64 / strips).clamp(1.0, MOST_EXTRA_BANDS_FOR_ZONES);
        Self {
            strips: (strips * finer) as usize,
            bands: (bands * finer.max(lower)).min(most_bands) as usize,
            narrows_at_the_ends: !fence.is_circular()
                && (VISITS_WORTH_NARROWING..spare / ENTRIES_FOR_NARROWING).contains(&load.visits),
        }
    }
}
