//! A chosen finding on the diagram: framed, with its agents named and the rest dimmed.

use std::sync::Arc;

use egui::{Color32, Painter, Pos2, Rect, RichText, Stroke, StrokeKind, Ui, UiBuilder, vec2};

use super::screen::Screen;
use super::wording::{self, Lines};
use crate::app::widgets::{paint, theme};
use crate::app::workspace::finding::FindingId;
use crate::coverage::{Gap, Visit};
use crate::edit::{Grip, Handle, Suggestion, suggestions_for_gap, suggestions_for_stretch};
use crate::figure::{Colouring, Diagram, FloatPoint, Scene, Style, View, draw};
use crate::schedule::Point;
use crate::wording::shorten;

/// The room between a finding and its frame, in pixels.
const FRAME_MARGIN: f32 = 12.0;
const CARD_WIDTH: f32 = 330.0;

pub(super) struct Explanation {
    finding: FindingId,
    /// The diagram that the finding is of.
    diagram: Arc<Diagram>,
    /// Carries the first period to the copy that is explained.
    offset: FloatPoint,
    bounds: View,
    gap: Option<Gap>,
    suggestions: Vec<Suggestion>,
    agents: Vec<usize>,
    lines: Lines,
}

impl Explanation {
    /// Without an `offset` it explains the copy that the list shows, whose gap begins in the first
    /// period.
    pub(super) fn new(
        diagram: &Arc<Diagram>,
        finding: FindingId,
        offset: Option<FloatPoint>,
    ) -> Option<Self> {
        let schedule = &diagram.schedule;
        let coverage = diagram.coverage.as_ref()?;
        let gap = finding.gap(coverage);
        let ends = |gap: &Gap| [gap.beginning(), Point::new(&gap.end, &gap.position)];
        let mut points: Vec<FloatPoint> =
            gap.iter().flat_map(ends).map(|end| diagram.units.to_float(&end)).collect();
        let mut violation = None;
        match finding {
            FindingId::Violation(index) => {
                let broken = violation.insert(coverage.violations().get(index)?);
                let path = &schedule.agents[broken.agent()].path;
                let leg = path.points().iter().skip(broken.leg()).take(2);
                points
                    .extend(leg.map(|end| diagram.units.to_float(&(end + &schedule.homing(path)))));
            }
            FindingId::Region(index) => {
                points.extend(diagram.float_regions.get(index)?.bounds.corners());
            }
            FindingId::Zone(zone) if gap.is_none() => {
                let bar = diagram.zoning.bars.iter().find(|bar| bar.zone == zone)?;
                points.extend(View { positions: bar.positions, ..diagram.overview() }.corners());
            }
            FindingId::Point(_) | FindingId::Zone(_) => {}
            FindingId::Stretch(index) => points.extend(
                coverage
                    .critical_stretches()
                    .get(index)?
                    .iter()
                    .map(|end| diagram.units.to_float(end)),
            ),
        }
        let bounds = View::around(points.into_iter());
        let as_listed = gap.as_ref().map(Gap::beginning).map(|beginning| {
            diagram
                .units
                .displacement(&(&schedule.fence.reduce(&beginning, coverage.repeat()) - &beginning))
        });
        let offset = offset
            .or(as_listed)
            .unwrap_or_else(|| diagram.onto_the_fence(bounds.middle()) - bounds.middle());
        let found = gap.as_ref().and_then(|gap| suggestions(diagram, gap));
        let advice =
            gap.as_ref().zip(found.as_deref()).map(|(gap, suggestions)| advice(gap, suggestions));
        let suggestions = found.unwrap_or_default();
        let visitors =
            gap.iter().flat_map(|gap| [&gap.before, &gap.after]).flatten().map(|visit| visit.agent);
        let mut agents: Vec<usize> =
            visitors.chain(suggestions.iter().map(|suggestion| suggestion.handle.agent)).collect();
        agents.extend(violation.map(crate::schedule::Violation::agent));
        agents.sort_unstable();
        agents.dedup();
        let mut lines = Lines::from_iter(violation.map(|violation| violation.describe(schedule)));
        if let Some(gap) = &gap {
            let zone = if let FindingId::Zone(zone) = finding { Some(zone) } else { None };
            lines = wording::of_gap(diagram, gap, offset, zone);
            lines.extend(advice.into_iter().flatten().map(String::from));
        } else if let FindingId::Zone(zone) = finding {
            lines = wording::of_zone(diagram, zone);
            lines.push("All of it is always seen.".into());
        }
        Some(Self {
            finding,
            diagram: diagram.clone(),
            offset,
            bounds: bounds.shifted(offset),
            gap,
            suggestions,
            agents,
            lines,
        })
    }

    /// What it is about, unless the diagram has changed since.
    pub(super) fn finding_in(&self, diagram: &Diagram) -> Option<FindingId> {
        std::ptr::eq(self.diagram.as_ref(), diagram).then_some(self.finding)
    }

    /// Whether the explained gap is still the same in a new diagram, where its index may have changed.
    pub(super) fn holds_for(&self, diagram: &Diagram) -> bool {
        self.diagram.schedule == diagram.schedule
    }

    /// The uncovered region that it is about, with its diagram.
    pub(super) fn region(&self) -> Option<(&Diagram, usize)> {
        if let FindingId::Region(index) = self.finding {
            Some((&self.diagram, index))
        } else {
            None
        }
    }

    pub(super) fn marks(&self, handle: Handle) -> bool {
        self.suggestions
            .iter()
            .any(|suggestion| suggestion.grip == Grip::Part && suggestion.handle == handle)
    }

    /// The finding together with those suggestions that are near enough in time not to dwarf it.
    pub(super) fn extent(&self) -> View {
        let near = self.bounds.times.padded(2.0 * self.bounds.times.size());
        let suggestions = self
            .suggestions
            .iter()
            .map(|suggestion| self.point_of(suggestion))
            .filter(move |suggestion| near.contains(suggestion.time));
        View::around(self.bounds.corners().into_iter().chain(suggestions))
    }

    fn point_of(&self, suggestion: &Suggestion) -> FloatPoint {
        self.diagram.onto_the_fence(self.diagram.units.to_float(&suggestion.point) + self.offset)
    }

    /// Dims all but its agents and its region. During a drag the paths are the live ones.
    pub(super) fn show_below_handles(&self, ui: &Ui, screen: &Screen<'_>, style: &Style) {
        let region = match self.finding {
            FindingId::Region(index) if self.holds_for(screen.diagram) => {
                self.diagram.float_regions.get(index)
            }
            _ => None,
        };
        let mut scene = Scene::default();
        draw::spotlight(
            &mut scene,
            screen.diagram,
            &screen.projection,
            style,
            &self.agents,
            region,
        );
        paint::scene(ui, paint::rect(screen.projection.frame), &scene);
    }

    pub(super) fn involves(&self, agent: usize) -> bool {
        self.agents.binary_search(&agent).is_ok()
    }

    pub(super) fn show_above_handles(&self, ui: &mut Ui, screen: &Screen<'_>, style: &Style) {
        let canvas = paint::rect(screen.projection.frame);
        let painter = ui.painter().with_clip_rect(canvas);
        let accent = theme::accent(ui);
        let pos = |point| paint::pos(screen.projection.page_point(point));
        let [corner, _, opposite, _] = self.bounds.corners().map(pos);
        let frame = Rect::from_two_pos(corner, opposite).expand(FRAME_MARGIN);
        painter.rect_stroke(frame, 8, Stroke::new(1.5, accent), StrokeKind::Outside);
        if let Some(gap) = &self.gap {
            let ends = [&gap.start, &gap.end].map(|time| {
                pos(self.diagram.onto_the_fence(
                    self.diagram.units.to_float(&Point::new(time, &gap.position)) + self.offset,
                ))
            });
            let visits = [(&gap.before, ends[0]), (&gap.after, ends[1])];
            if gap.length.finite().is_some() {
                painter.line_segment(ends, Stroke::new(2.4, theme::color(style.palette.critical)));
            }
            for (visit, end) in
                visits.into_iter().filter_map(|(visit, end)| Some((visit.as_ref()?, end)))
            {
                let agent = visit.agent;
                let color = theme::color(
                    style.palette.agent(self.diagram.shade(agent, Some(Colouring::Agent))),
                );
                let outwards = (end - ends[0].lerp(ends[1], 0.5)).normalized();
                let name = shorten(&self.diagram.schedule.agent_name(agent));
                painter.circle_filled(end, 3.5, color);
                if let Some(aside) = self.way_to(visit, gap) {
                    let seer = pos(screen.projection.diagram_point(paint::dot(end)) + aside);
                    painter.line_segment([end, seer], Stroke::new(1.4, color));
                    painter.circle_stroke(seer, 4.0, Stroke::new(1.8, color));
                }
                tag(
                    &painter,
                    end + outwards * 38.0,
                    name,
                    color,
                    theme::color(style.palette.paper),
                );
            }
        }
        for suggestion in &self.suggestions {
            let step = self.diagram.units.displacement(&suggestion.step);
            let pixel = screen.projection.pixel();
            // Only the direction is drawn, since a step may be far less than a pixel.
            let pixels = (step.time / pixel.time).hypot(step.position / pixel.position);
            let point = self.point_of(suggestion);
            arrow(
                &painter,
                pos(point),
                pos(point + step * (10.0 / pixels)),
                suggestion.grip,
                accent,
            );
        }
        self.card(ui, canvas, frame);
    }

    /// The line from an end of the gap to the agent that sees it from afar.
    fn way_to(&self, visit: &Visit, gap: &Gap) -> Option<FloatPoint> {
        let way = wording::way_to(&self.diagram.schedule, visit, &gap.position);
        (!way.is_zero()).then(|| FloatPoint::new(0.0, self.diagram.units.position.float(&way)))
    }

    /// Shows the explanation's text, in the corner that is furthest from the framed finding.
    fn card(&self, ui: &mut Ui, canvas: Rect, frame: Rect) {
        let room = canvas.shrink(10.0);
        let width = CARD_WIDTH.min(room.width());
        let left =
            if frame.center().x < room.center().x { room.right() - width } else { room.left() };
        let layout = if frame.center().y < room.center().y {
            egui::Layout::bottom_up
        } else {
            egui::Layout::top_down
        };
        let area = Rect::from_x_y_ranges(left..=left + width, room.y_range());
        let mut ui = ui.new_child(UiBuilder::new().max_rect(area).layout(layout(egui::Align::Min)));
        egui::Frame::popup(ui.style()).inner_margin(8).show(&mut ui, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            let mut lines: Vec<RichText> = wording::styled(&self.lines).collect();
            if ui.layout().main_dir() == egui::Direction::BottomUp {
                lines.reverse();
            }
            for line in lines {
                ui.label(line);
            }
        });
    }
}

/// What to do about a gap, in a sentence for each kind of arrow.
fn advice(gap: &Gap, suggestions: &[Suggestion]) -> Vec<&'static str> {
    let kinds = [
        (Grip::Part, "Dragging a ring along its arrow shortens it."),
        (
            Grip::WholePath,
            "Moving a whole path along its double arrow shortens it. Use the Move tool.",
        ),
    ];
    match (gap.length.finite(), suggestions) {
        (None, []) => vec!["Draw a path that comes here."],
        (None, _) => vec!["Dragging a ring along its arrow narrows the stretch."],
        (Some(_), []) => vec![
            "No small move within the speed limits shortens it. Try a shorter period, a path that reaches further, or another agent.",
        ],
        (Some(_), _) => (kinds.into_iter())
            .filter_map(|(grip, text)| {
                suggestions.iter().any(|suggestion| suggestion.grip == grip).then_some(text)
            })
            .collect(),
    }
}

fn suggestions(diagram: &Diagram, gap: &Gap) -> Option<Vec<Suggestion>> {
    let position = diagram.schedule.fence.wrap(&gap.position);
    let holds =
        |stretch: &&std::ops::Range<_>| stretch.start <= position && position <= stretch.end;
    match diagram.unvisited().iter().find(holds).filter(|_| gap.length.finite().is_none()) {
        Some(stretch) => suggestions_for_stretch(
            &diagram.schedule,
            stretch,
            &(gap.start.clone()..gap.end.clone()),
        ),
        None => suggestions_for_gap(&diagram.schedule, gap),
    }
}

/// A name on a ground of its agent's colour, kept within the diagram.
fn tag(painter: &Painter, at: Pos2, name: String, ground: Color32, ink: Color32) {
    let text = painter.layout_no_wrap(name, theme::bold(11.0), ink);
    let size = text.size() + vec2(10.0, 4.0);
    let room = painter.clip_rect().shrink2(size / 2.0);
    let area = Rect::from_center_size(at.min(room.max).max(room.min), size);
    painter.rect_filled(area, 6, ground);
    painter.galley(area.center() - text.size() / 2.0, text, ink);
}

/// A ring round a breakpoint with an arrowhead, or for a whole path two arrowheads and no ring.
fn arrow(painter: &Painter, at: Pos2, towards: Pos2, grip: Grip, color: Color32) {
    let way = (towards - at).normalized();
    let head = |distance: f32| {
        let base = at + way * distance;
        let side = way.rot90() * 6.0;
        let corners = vec![base + side, base + way * 10.0, base - side];
        painter.add(egui::Shape::convex_polygon(corners, color, Stroke::NONE));
    };
    if grip == Grip::Part {
        painter.circle_stroke(at, 10.0, Stroke::new(2.0, color));
        head(13.0);
    } else {
        head(7.0);
        head(15.0);
    }
}
