//! From a schedule and its coverage to one scene, which the window paints and the writers export.
//!
//! Everything here is floating point, and nothing here decides anything.
//!
//! `diagram` converts the exact results to floats, `draw` turns a view of them into a `Scene`, and
//! `page` adds the axes and the legend of an export. `sheet` lays out an agent's timetable. Read `scene.rs` first.

mod diagram;
pub(crate) mod draw;
pub(crate) mod font;
mod geometry;
mod lanes;
pub(crate) mod page;
mod route_map;
mod sampling;
mod scene;
pub(crate) mod sheet;
mod style;
#[cfg(test)]
mod tests;
mod ticks;
mod unit_ticks;

pub(crate) use diagram::lineup::Lineup;
pub(crate) use diagram::shade::{Colouring, Shade, SpeedClass};
pub(crate) use diagram::track::{Replica, Stride, Track};
pub(crate) use diagram::units::{Unit, Units};
pub(crate) use diagram::zoning::{Bar, Section, Zoning};
pub(crate) use diagram::{Diagram, Edition, Uncovered};
pub(crate) use geometry::{FloatPoint, Frame, Orientation, PagePoint, Projection, Span, View};
pub(crate) use route_map::Map;
pub(crate) use sampling::profile::{GapProfile, Sample};
pub(crate) use scene::{Anchor, Label, Layer, Paths, Primitive, Scene, Shape};
pub(crate) use style::{Ink, Layers, Palette, Style};
pub(crate) use ticks::{Axis, Tick};
pub(crate) use unit_ticks::AxisUnits;
