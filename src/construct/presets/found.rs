//! Schedules that `picket improve` found. `docs/improve.md` has the commands.

use super::Preset;

pub(super) const FOUND: &[Preset] = &[];
