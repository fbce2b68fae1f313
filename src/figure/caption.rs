//! What a page says in words: the verdict in its heading, and the entries of its key.

use super::draw::key::Key;
use super::page::{Brief, TEXT};
use super::{SpeedClass, font};
use crate::construct::Yardsticks;
use crate::wording::count;

impl Brief<'_> {
    pub(super) fn verdict(&self) -> String {
        let (schedule, Some(coverage)) = (&self.diagram.schedule, &self.diagram.coverage) else {
            return String::new();
        };
        let idle_time = coverage.idle_time().finite().map_or("infinite".into(), |time| match time
            .at_a_glance()
        {
            Some(_) => time.in_full(),
            None => time.decimal_suffix().unwrap_or_default(),
        });
        let target = coverage.target().zip(coverage.meets_target());
        let broken = coverage.violations().len();
        let parts = [
            Some(format!("Idle time {idle_time}")),
            target.map(|(target, met)| {
                format!("target {} {}", target.brief(), if met { "met" } else { "missed" })
            }),
            Yardsticks::of(&schedule.problem())
                .rho(coverage.idle_time())
                .map(|rho| format!("rho {}", rho.brief())),
            Some(schedule.fence.to_string()),
            (broken > 0).then(|| format!("not valid: {}", count(broken, "violation"))),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    /// What the layers mean, and then the agents.
    pub(super) fn keys(&self) -> [Vec<(Option<Key>, String)>; 2] {
        let (diagram, layers) = (self.diagram, self.style.layers);
        let meanings = [
            (layers.covered && diagram.target.is_some(), Key::Covered, "covered"),
            (
                layers.uncovered
                    && diagram.coverage.as_ref().is_some_and(|coverage| {
                        coverage.meets_target() == Some(false) || !coverage.unvisited().is_empty()
                    }),
                Key::Uncovered,
                "uncovered",
            ),
            (
                layers.critical && !diagram.critical_points.is_empty(),
                Key::CriticalPoint,
                "critical point and its gap",
            ),
            (
                layers.critical && !diagram.critical_stretches.is_empty(),
                Key::CriticalStretch,
                "critical stretch",
            ),
            (
                layers.trajectories && !diagram.violations().is_empty(),
                Key::Violation,
                "breaks a rule",
            ),
        ];
        let meanings = meanings
            .into_iter()
            .filter(|(shown, ..)| *shown)
            .map(|(_, key, text)| (Some(key), text.into()));
        [meanings.collect(), if layers.trajectories { self.team_key() } else { Vec::new() }]
    }

    /// The classes of speed, or else as many agents as there is room for.
    fn team_key(&self) -> Vec<(Option<Key>, String)> {
        let (diagram, colouring) = (self.diagram, self.style.colouring);
        if let classes @ [_, ..] = diagram.speed_key(colouring) {
            let entry = |class: &SpeedClass| {
                (Some(Key::Path(class.shade)), format!("{} ({})", class.label(), class.size()))
            };
            return classes.iter().map(entry).collect();
        }
        let total = diagram.shown_tracks().count();
        let room = if self.size.x > 450.0 && self.size.y > 320.0 { 10 } else { 3 };
        let listed = if total <= room { total } else { room.min(6) - 1 };
        let agents = diagram.shown_tracks().take(listed).map(|(index, track)| {
            let name = diagram.schedule.agent_name(index);
            let name = font::wrap(&name, TEXT, false, self.size.x * 0.4, 1).concat();
            (
                Some(Key::Path(diagram.shade(index, colouring))),
                format!("{name} (v = {})", track.agent.speed().brief()).replace("= ≈", "≈ "),
            )
        });
        let more = (listed < total).then(|| (None, format!("and {} more", total - listed)));
        agents.chain(more).collect()
    }
}
