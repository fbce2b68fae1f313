//! What each of the field's terms means, for its tooltip and for the help.

pub(crate) const IDLE_TIME: &str =
    "The longest time that any point of the fence goes unvisited. Lower is better.";
pub(crate) const TARGET: &str =
    "The idle time that you ask for. Wherever a point has waited longer, the diagram is red.";
pub(crate) const RHO: &str = "The idle time divided by that of the partition, the simplest plan, in which each agent walks up and down a part of its own. Below 1 beats that plan.";
pub(crate) const LOWER_BOUND: &str = "No schedule for these agents can have a lower idle time.";
pub(crate) const RATIO_BOUND: &str =
    "In every schedule for these agents, some zone waits at least so many times its target.";
pub(crate) const PERIOD: &str = "The time after which all paths repeat. On a circle they may have moved round by then, and that distance is the drift.";
pub(crate) const HORIZON: &str = "The schedule ends here: only the times from 0 to this count.";
pub(crate) const AGENTS: &str =
    "Those who patrol the fence: guards, robots or drones, each with a top speed.";
pub(crate) const FENCE: &str =
    "The line that is patrolled: its kind, its length, and zones with targets of their own.";
pub(crate) const FINDINGS: &str = "The places that wait longest, and any broken rules.";
