//! The schedules that have no parameters: constructions from the literature, and those that Picket found.

use super::{ConstructError, Result, circle, harmonic, segment};
use crate::schedule::Schedule;

type Builder = fn() -> Result<Schedule>;

/// Each schedule by the name of its preset. The planner tries them all, so a new one is a strategy too.
pub(crate) const FIXED: &[(&str, Builder)] = &[
    ("one-agent", segment::one_agent),
    ("zigzag-block", segment::zigzag_block),
    ("six-agents", segment::six_agents),
    ("three-on-a-circle", circle::three_on_a_circle),
    ("harmonic-6", harmonic::six),
    ("harmonic-32", harmonic::thirty_two),
    ("found-three", || read(include_str!("../../assets/found-three.toml"))),
    ("found-four", || read(include_str!("../../assets/found-four.toml"))),
    ("harmonic-5-simple", || read(include_str!("../../assets/harmonic-5-simple.toml"))),
    ("found-harmonic-5", || read(include_str!("../../assets/found-harmonic-5.toml"))),
    ("harmonic-6-simple", || read(include_str!("../../assets/harmonic-6-simple.toml"))),
    ("found-harmonic-6", || read(include_str!("../../assets/found-harmonic-6.toml"))),
    ("found-harmonic-32", || read(include_str!("../../assets/found-harmonic-32.toml"))),
];

fn read(text: &str) -> Result<Schedule> {
    text.parse::<Schedule>().map_err(|error| ConstructError(error.to_string()))
}
