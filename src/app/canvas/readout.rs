//! The exact figures that show beside the pointer.

use egui::{Align2, Area, Frame, Id, Order, RichText, Ui, vec2};

use super::stage::Stage;
use crate::app::gesture::Gesture;
use crate::app::{paint, theme};
use crate::construct::{Triangle, covering_agent};
use crate::coverage::{Coverage, Visit, visits_around};
use crate::edit::{Drag, Hit, Landing};
use crate::figure::{Diagram, Dot, Projection, Spot};
use crate::schedule::{Leg, Point};
use crate::wording::sentence;

/// The first line is the heading.
type Lines = Vec<String>;

/// The last hover's lines, with the place, the view and the analysis they are for.
#[derive(Default)]
pub(super) struct Readout(Option<((Dot, Projection, u64), Lines)>);

impl Readout {
    /// While the pointer `rests` where a drag left it, nothing covers the result.
    pub(super) fn show(&mut self, ui: &Ui, stage: &Stage<'_>, at: Dot, rests: bool) {
        let Stage { workspace, diagram, projection, .. } = *stage;
        let lines = match (workspace.gesture(), stage.pen_aim()) {
            (Some(Gesture::Drag(drag)), _) => of_drag(drag, diagram),
            (Some(Gesture::Pen(pen)), Some((_, landing))) => of_pen(pen.shown().last(), &landing),
            (None, Some((_, landing))) => of_pen(None, &landing),
            (None, None) if !rests && !diagram.schedule.agents.is_empty() => {
                let key = (at, projection, workspace.analysis.version());
                let kept = self.0.take().filter(|(known, _)| *known == key);
                self.0.insert(kept.unwrap_or_else(|| (key, of_hover(stage, at)))).1.clone()
            }
            _ => return,
        };
        let Some((heading, rest)) = lines.split_first() else { return };
        // A drag's legs mostly run towards the middle, so its figures go outwards while there is room.
        let (middle, side) = (projection.frame.middle(), |is_before: bool| {
            if is_before { (egui::Align::Min, 18.0) } else { (egui::Align::Max, -18.0) }
        });
        let has_room = (at.x - middle.x).abs() + 150.0 < projection.frame.width() / 2.0;
        let outwards = stage.workspace.is_busy() && has_room;
        let (across, down) = (side((at.x < middle.x) != outwards), side(at.y < middle.y));
        let area = Area::new(Id::unique("readout"))
            .order(Order::Tooltip)
            .interactable(false)
            .fade_in(false);
        area.pivot(Align2([across.0, down.0]))
            .fixed_pos(paint::pos(at) + vec2(across.1, down.1))
            .show(ui.ctx(), |ui| {
                Frame::popup(ui.style())
                    .shadow(egui::Shadow::NONE)
                    .fill(ui.visuals().window_fill.gamma_multiply(0.95))
                    .show(ui, |ui| {
                        ui.set_max_width(290.0);
                        ui.spacing_mut().item_spacing.y = 3.0;
                        ui.label(RichText::new(heading).font(theme::bold(11.5)));
                        for line in rest {
                            ui.label(RichText::new(line).size(11.5));
                        }
                    });
            });
    }
}

fn place(point: &Point) -> String {
    format!("time {}, position {}", point.time.brief(), point.position.brief())
}

/// The speeds of the legs before and after a breakpoint.
fn speeds(diagram: &Diagram, agent: usize, index: usize) -> Option<String> {
    let agent = &diagram.schedule.agents[agent];
    let count = agent.path.legs().len();
    let before =
        index.checked_sub(1).or(count.checked_sub(1).filter(|_| diagram.schedule.is_periodic()));
    let legs = [(before, "in"), (Some(index), "out")]
        .into_iter()
        .filter_map(|(leg, way)| Some((agent.path.leg(leg.filter(|&leg| leg < count)?), way)));
    let parts: Vec<String> = legs
        .map(|(leg, way)| {
            format!(
                "{way} {}{}",
                leg.velocity().abs().brief(),
                if leg.is_faster_than(agent.speed()) { " (too fast)" } else { "" }
            )
        })
        .collect();
    (!parts.is_empty())
        .then(|| format!("Speed {}; at most {}", parts.join(", "), agent.speed().brief()))
}

fn of_drag(drag: &Drag, diagram: &Diagram) -> Lines {
    let (old, new) = (&drag.anchor, &drag.landing.point);
    let [before, now] =
        [drag.before(), diagram].map(|diagram| diagram.coverage.as_ref().map(Coverage::idle_time));
    let change = before
        .zip(now)
        .and_then(|(before, now)| Some(now.finite()? - before.finite()?))
        .filter(|change| !change.is_zero());
    let change = change.map(|change| {
        format!("  ({}{})", if change.is_positive() { '+' } else { '−' }, change.abs().brief())
    });
    let [before, now] =
        [before, now].map(|time| time.map_or("…".into(), crate::coverage::IdleTime::brief));
    [
        Some(format!("Idle time {before} → {now}{}", change.unwrap_or_default())),
        Some(format!("Time {} → {}", old.time.brief(), new.time.brief())),
        Some(format!("Position {} → {}", old.position.brief(), new.position.brief())),
        speeds(diagram, drag.handle.agent, drag.handle.index),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn of_pen(last: Option<&Point>, landing: &Landing) -> Lines {
    let leg = last
        .filter(|last| last.time < landing.point.time)
        .map(|from| Leg { from, to: &landing.point });
    [
        Some(capitalised(&place(&landing.point))),
        leg.map(|leg| format!("Speed {}", leg.velocity().abs().brief())),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn capitalised(text: &str) -> String {
    sentence(text).trim_end_matches('.').into()
}

fn of_hover(stage: &Stage<'_>, at: Dot) -> Lines {
    let Stage { diagram, projection, .. } = *stage;
    if let Some(hit) = stage.pick(at).filter(|hit| !hit.is_leg) {
        return of_breakpoint(diagram, &hit);
    }
    let spot = projection.spot(at);
    let Some(coverage) =
        diagram.coverage.as_ref().filter(|_| diagram.field(projection.view).contains(spot))
    else {
        return Vec::new();
    };
    let point = diagram.units.simplest(spot, projection.pixel() * 1.5);
    let visits = of_visits(diagram, coverage, &point);
    match stage.region_at(at) {
        Some((region, offset)) => [
            of_region(diagram, coverage, region, offset),
            vec![format!("At {}:", place(&point))],
            visits,
        ]
        .concat(),
        None => [vec![capitalised(&place(&point))], visits].concat(),
    }
}

fn of_breakpoint(diagram: &Diagram, hit: &Hit) -> Lines {
    let heading =
        format!("{}, breakpoint {}", diagram.schedule.agent_name(hit.agent), hit.index + 1);
    [
        Some(heading),
        Some(capitalised(&place(&hit.point(diagram, hit.index)))),
        speeds(diagram, hit.agent, hit.index),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn of_visits(diagram: &Diagram, coverage: &Coverage, point: &Point) -> Lines {
    let line = |which: &str, visit: &Option<Visit>| match visit {
        Some(visit) => format!(
            "{which} visit: {} at {}",
            diagram.schedule.agent_name(visit.agent),
            visit.time.brief()
        ),
        None => format!("{which} visit: none"),
    };
    match visits_around(&diagram.schedule, coverage, point) {
        None => Vec::new(),
        Some([None, None]) => vec!["Nobody passes here.".into()],
        Some([before, after]) => {
            let gap = before
                .as_ref()
                .zip(after.as_ref())
                .map(|(before, after)| format!("Gap: {}", (&after.time - &before.time).readable()));
            [line("Last", &before), line("Next", &after)].into_iter().chain(gap).collect()
        }
    }
}

fn of_region(diagram: &Diagram, coverage: &Coverage, index: usize, offset: Spot) -> Lines {
    let (region, shift) = (&coverage.uncovered()[index], diagram.exact_offset(offset));
    let area = (region.pieces().len() <= 200).then(|| region.area()).flatten();
    let corners: Vec<String> = region
        .outline()
        .iter()
        .take(6)
        .map(|corner| (corner + &shift).brief().replace(' ', "\u{a0}"))
        .collect();
    let more = Some(region.outline().len() - corners.len())
        .filter(|&more| more > 0)
        .map(|more| format!(" and {more} more"));
    let triangle = Triangle::of(region).ok().map(|triangle| {
        format!("Base {}, height {}", triangle.base().brief(), triangle.height().brief())
    });
    let remedy = match covering_agent(&diagram.schedule, coverage, region) {
        Ok(agent) => format!(
            "One more agent of speed {} covers it: press C or right-click.",
            agent.speed().brief()
        ),
        Err(reason) => format!("The covering lemma does not apply: {reason}."),
    };
    let heading =
        area.map_or("Uncovered".into(), |area| format!("Uncovered, area {}", area.brief()));
    [
        Some(heading),
        Some(format!("Corners {}{}", corners.join(" "), more.unwrap_or_default())),
        triangle,
        Some(remedy),
    ]
    .into_iter()
    .flatten()
    .collect()
}
