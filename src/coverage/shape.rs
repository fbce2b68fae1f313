//! Chooses how finely to cut a diagram, from estimates of what it holds.

use std::ops::RangeInclusive;

use super::extent::Extent;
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

/// How many strips and bands.
#[derive(Clone, Copy, Debug)]
pub(super) struct GridShape {
    pub(super) strips: usize,
    pub(super) bands: usize,
    /// Few legs reach the very ends of a segment, so the longest gaps tend to lie there. Narrow
    /// strips keep them from making all the busy fence beside them look far ahead too.
    pub(super) narrows_at_the_ends: bool,
}

impl GridShape {
    /// Tiles that the average edge crosses a handful of, and that are taller than most gaps.
    pub(super) fn suiting(extent: &Extent, schedule: &Schedule) -> Self {
        let (load, fence, length) = (extent.load, &schedule.fence, schedule.fence.length());
        // Floats could not sort edges into tiles at such a scale.
        if [length, &extent.span].iter().any(|size| size.magnitude().abs() > 100)
            || load.visits == 0.0
        {
            return Self { strips: 1, bands: 1, narrows_at_the_ends: false };
        }
        let most_bands = (load.visits / 16.0).clamp(1.0, MAX_BANDS);
        let bands = (load.edges / load.movers).max(6.0).min(most_bands);
        // Long edges span narrow strips, which lets most tiles be skipped. Short ones never would,
        // so then a strip is made wide enough to pay for sorting the edges that enter it.
        let in_a_row = load.edges / load.visits;
        let strips = (6.0 * in_a_row).min((in_a_row / 6.0).max(96.0)).min(load.edges).max(1.0);
        // With enough strips, each adds as many entries as a position has visits.
        let entries = load.edges + load.visits * strips + load.movers * bands;
        let affordable = entries.min(2.0 * load.edges + 0.4 * load.edges * load.visits.sqrt());
        let spare = (load.crossings() / 4.0).clamp(*SPARE_ENTRIES.start(), *SPARE_ENTRIES.end())
            / extent.spans;
        let strips =
            strips.min(affordable / EDGES_PER_TILE / bands).min(spare / load.visits).max(1.0);
        // Where few edges cross very often, both sides of a tile shrink alike.
        let crowding = (load.crossings() / CROSSINGS_PER_TILE / (strips * bands)).sqrt();
        let finer = crowding.min(spare / (load.visits * strips + load.movers * bands)).max(1.0);
        // Each zone has at least one tile swept, so with many zones smaller tiles pay.
        let lower = (schedule.zones().len() as f64 / strips).clamp(1.0, 3.0);
        Self {
            strips: (strips * finer) as usize,
            bands: (bands * finer.max(lower)).min(most_bands) as usize,
            narrows_at_the_ends: !fence.is_circular()
                && (500.0..spare / 8.0).contains(&load.visits),
        }
    }
}
