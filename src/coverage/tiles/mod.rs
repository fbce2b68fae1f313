//! TODO

pub(super) mod grid;
pub(super) mod grid_shape;
mod pruning_bound;
pub(super) mod tile;
pub(super) mod tile_position;
pub(super) mod tiling;
mod upper_bound;
