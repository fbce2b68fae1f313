//! What a page says in words: the verdict in its heading, and the entries of its key.

use super::draw::key::Key;
use super::page::{Brief, TEXT};
use super::{SpeedClass, font};
use crate::construct::Yardsticks;
use crate::coverage::Coverage;
use crate::number::Number;
use crate::schedule::{Agent, Schedule};
use crate::wording::{count, shorten};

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
        let broken = coverage.violations().len();
        let parts = [
            Some(match schedule.zones().len() {
                0 => format!("Idle time {idle_time}"),
                1 => format!("Idle time {idle_time} in 1 zone"),
                zones => format!("Idle time {idle_time} over {}", count(zones, "zone")),
            }),
            targets(schedule, coverage),
            Yardsticks::of(&schedule.problem())
                .rho(coverage.idle_time())
                .map(|rho| format!("rho {}", rho.brief())),
            Some(match schedule.route {
                Some(_) => format!("route of length {}", schedule.fence.length().rounded(7)),
                None => schedule.fence.to_string(),
            }),
            (broken > 0).then(|| format!("not valid: {}", count(broken, "violation"))),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    /// What the layers mean, and then the agents.
    pub(super) fn keys(&self) -> [Vec<(Option<Key>, String)>; 2] {
        let (diagram, layers) = (self.diagram, self.style.layers);
        let (zoning, zones) = (&diagram.zoning, diagram.schedule.watched_zones());
        let has_cover = zoning.sections.iter().any(|section| section.target > Some(0.0));
        let reports = diagram.coverage.as_ref().map(Coverage::zone_reports).unwrap_or_default();
        let is_missed = |at_a_station: bool| {
            let mut of_kind =
                reports.iter().filter(|report| zones[report.zone].is_station() == at_a_station);
            of_kind.any(|report| {
                report.meets_target() == Some(false) || report.idle_time.finite().is_none()
            })
        };
        let meanings = [
            (layers.sight && diagram.has_sight(), Key::Sight, "seen"),
            (layers.covered && has_cover, Key::Covered, "covered"),
            (layers.uncovered && is_missed(false), Key::Uncovered, "uncovered"),
            (zoning.unwatched().next().is_some(), Key::Unwatched, "unwatched"),
            (!zoning.stations.is_empty(), Key::Station, "station"),
            (layers.uncovered && is_missed(true), Key::Overdue, "waited too long"),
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
        let team = diagram.namesakes();
        let total = team.len();
        let room = if self.size.x > 450.0 && self.size.y > 320.0 { 10 } else { 3 };
        let listed = if total <= room { total } else { room.min(6) - 1 };
        let agents = team.iter().take(listed).map(|paths| {
            let index = paths[0];
            let name = diagram.schedule.agent_name(index);
            let name = font::wrap(&name, TEXT, false, self.size.x * 0.4, 1).concat();
            let most = |ability: fn(&Agent) -> &Number| {
                let of_paths = paths.iter().map(|&path| ability(&diagram.tracks[path].agent));
                of_paths.max().cloned().unwrap_or_default()
            };
            // What was measured along a route means nothing as a fraction.
            let write = |value: Number| {
                if diagram.schedule.route.is_some() { value.rounded(3) } else { value.brief() }
            };
            let sight = Some(most(Agent::sight)).filter(Number::is_positive);
            let sight = sight.map(|sight| format!(", sight {}", write(sight)));
            let ability = format!("v = {}{}", write(most(Agent::speed)), sight.unwrap_or_default());
            let text = format!("{name} ({})", ability.replace("= ≈", "≈ "));
            (Some(Key::Path(diagram.shade(index, colouring))), text)
        });
        let more = (listed < total).then(|| (None, format!("and {} more", total - listed)));
        agents.chain(more).collect()
    }
}

/// Whether the targets are met, if there are any.
fn targets(schedule: &Schedule, coverage: &Coverage) -> Option<String> {
    let mut reports = coverage.zone_reports();
    reports.retain(|report| report.target.is_some());
    let missed = reports.iter().filter(|report| report.meets_target() == Some(false)).count();
    let worst = reports.first()?;
    let target = worst.target.as_ref()?.brief();
    if schedule.zones().len() <= 1 {
        return Some(format!("target {target} {}", if missed == 0 { "met" } else { "missed" }));
    }
    if missed == 0 {
        return Some("every target met".into());
    }
    let (name, idle_time) = (shorten(&schedule.zone_name(worst.zone)), worst.idle_time.brief());
    let place = if missed == 1 { " in" } else { ", worst in" };
    Some(format!("{} missed{place} {name} ({idle_time} > {target})", count(missed, "target")))
}
