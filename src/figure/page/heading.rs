//! What a page says of its schedule in words: a heading, or in a paper a few notes under the axis.

use super::{PageSpec, Sheet, TEXT};
use crate::bounds::Baselines;
use crate::coverage::Coverage;
use crate::figure::{Label, Layer, PagePoint, font};
use crate::schedule::Schedule;
use crate::units::Quantity;
use crate::wording::{count, shorten};

const TITLE: f32 = 13.0;
/// The significant digits of a value that is too long to show as a fraction.
const DIGITS: i32 = 4;
/// The distance between baselines, as a share of the font's size.
const LEADING: f32 = 1.42;
/// The share of the page's height that the title may take, and the verdict too.
const MOST_OF_THE_PAGE: f32 = 0.2;

impl PageSpec<'_> {
    pub(super) fn add_heading(&self, sheet: &mut Sheet) {
        let title = self.diagram.schedule.title().unwrap_or_default();
        for (what, text, size, bold) in
            [("title", title, TITLE, true), ("verdict", &self.verdict(), TEXT, false)]
        {
            let most = (self.size.y * MOST_OF_THE_PAGE / (size * LEADING)) as usize;
            let wrapped = font::wrap(text, size, bold, sheet.free.width(), most.max(1));
            if wrapped.is_cut {
                let lines = count(wrapped.lines.len(), "line");
                sheet.warn(format!(
                    "the {what} is cut short after {lines}; a larger size has room for more"
                ));
            }
            for line in wrapped.lines {
                let at = PagePoint::new(sheet.free.left, sheet.free.top + size * 0.9);
                let label = Label::new(Layer::Legend, self.style.palette.text, line, at, size);
                sheet.scene.labels.push(Label { bold, ..label });
                sheet.free.top += size * LEADING;
            }
        }
        sheet.free.top += 2.0;
    }

    /// The notes for a paper: the idle time with any other target, and ρ with any broken rule.
    pub(super) fn notes(&self) -> [String; 2] {
        let schedule = &self.diagram.schedule;
        let Some(coverage) = self.diagram.coverage.as_ref().filter(|_| self.heading) else {
            return Default::default();
        };
        let idle_time = coverage.idle_time();
        let target = (schedule.target()).filter(|&target| {
            idle_time.finite() != Some(target) && schedule.unused_target().is_none()
        });
        let of_times = [
            Some(format!("idle time {}", idle_time.brief_to(DIGITS)).replace('≈', "≈ ")),
            target.map(|target| format!("target {}", target.brief_to(6))),
        ];
        [of_times, [rho(schedule, coverage), violations(coverage)]]
            .map(|parts| parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }

    fn verdict(&self) -> String {
        let (schedule, Some(coverage)) = (&self.diagram.schedule, &self.diagram.coverage) else {
            return String::new();
        };
        let notation = schedule.notation();
        let idle_time = coverage
            .idle_time()
            .finite()
            .map_or("infinite".into(), |time| notation.readable(Quantity::Duration, time));
        let idle_time =
            idle_time.strip_prefix('≈').map_or(idle_time.clone(), |digits| format!("≈ {digits}"));
        let parts = [
            Some(match schedule.zones().len() {
                0 => format!("Idle time {idle_time}"),
                1 => format!("Idle time {idle_time} in 1 zone"),
                zones => format!("Idle time {idle_time} over {}", count(zones, "zone")),
            }),
            targets(schedule, coverage),
            schedule.unwatched().map(|unwatched| unwatched.to_string()),
            rho(schedule, coverage).filter(|_| !schedule.has_units()),
            Some(match schedule.route {
                Some(_) if schedule.has_units() => {
                    format!("route of {}", notation.length(schedule.fence.length()))
                }
                Some(_) => format!("route of length {}", schedule.fence.length().rounded(7)),
                None => schedule.fence.describe(&notation),
            }),
            violations(coverage),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }
}

fn rho(schedule: &Schedule, coverage: &Coverage) -> Option<String> {
    let rho = Baselines::of(&schedule.problem()).rho(coverage.idle_time())?;
    Some(format!("ρ = {}", rho.brief_to(DIGITS)).replace("= ≈", "≈ "))
}

fn violations(coverage: &Coverage) -> Option<String> {
    let broken = coverage.violations().len();
    (broken > 0).then(|| format!("not valid: {}", count(broken, "violation")))
}

/// Whether the targets are met, if there are any.
fn targets(schedule: &Schedule, coverage: &Coverage) -> Option<String> {
    let mut reports = coverage.zone_reports();
    reports.retain(|report| report.target.is_some());
    let missed = reports.iter().filter(|report| report.meets_target() == Some(false)).count();
    let worst = reports.first()?;
    let notation = schedule.notation();
    let target = notation.duration(worst.target.as_ref()?);
    if schedule.zones().len() <= 1 {
        return Some(format!("target {target} {}", if missed == 0 { "met" } else { "missed" }));
    }
    if missed == 0 {
        return Some("every target met".into());
    }
    let name = shorten(&schedule.zone_name(worst.zone));
    let idle_time = worst.idle_time.brief(&notation);
    let place = if missed == 1 { " in" } else { ", worst in" };
    Some(format!("{} missed{place} {name} ({idle_time} > {target})", count(missed, "target")))
}
