//! The panels round the diagram. Each reads what it shows, and answers with actions.

mod agents;
mod breakpoints;
mod fence;
mod findings;
mod gallery;
mod inspector;
pub(super) mod introduction;
pub(super) mod legend;
mod loss;
pub(super) mod menu;
mod playback;
mod preset;
pub(super) mod status;
pub(super) mod toolbar;
mod verdict;
mod zone_verdicts;
mod zones;

pub(super) use gallery::Gallery;
pub(super) use inspector::{Inspector, Tab};
pub(super) use playback::PlaybackPanel;
