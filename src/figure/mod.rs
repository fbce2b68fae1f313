//! From a schedule and its coverage to one scene, which the window paints and the writers export.
//!
//! Everything here is floating point, and nothing here decides anything.

mod copies;
mod diagram;
pub(crate) mod draw;
pub(crate) mod font;
mod geometry;
mod haze;
mod lanes;
mod lineup;
mod map;
mod overview;
pub(crate) mod page;
mod patch;
mod profile;
mod sample;
mod scene;
mod shade;
mod style;
#[cfg(test)]
mod tests;
mod ticks;
mod track;
mod units;
mod zoning;

pub(crate) use diagram::{Diagram, Edition, Uncovered};
pub(crate) use geometry::{Dot, Frame, Orientation, Projection, Span, Spot, View};
pub(crate) use lineup::Lineup;
pub(crate) use map::Map;
pub(crate) use profile::{GapProfile, Sample};
pub(crate) use scene::{Anchor, Label, Layer, Paths, Primitive, Scene, Shape};
pub(crate) use shade::{Colouring, Shade, SpeedClass};
pub(crate) use style::{Ink, Layers, Palette, Style};
pub(crate) use ticks::{Axis, Tick};
pub(crate) use track::{Replica, Stride, Track};
pub(crate) use units::{Unit, Units};
pub(crate) use zoning::{Bar, Section, Zoning};
