//! Cuts the diagram into tiles, so that most of it need not be swept and an edit redoes little.
//!
//! `grid.rs` draws the borders. Each tile first gets a cheap bound from `upper_bound.rs`, and is swept
//! only if that exceeds the longest gap so far. Read `tiling.rs` first, and then `tile.rs`.

pub(super) mod grid;
pub(super) mod grid_shape;
mod pruning_bound;
pub(super) mod tile;
pub(super) mod tile_position;
pub(super) mod tiling;
mod upper_bound;
