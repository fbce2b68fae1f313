//! The lists of violations, uncovered regions and critical points, worst first. A click explains an entry.

use std::cmp::Reverse;

use egui::{Align2, FontId, Rect, ScrollArea, Sense, Ui, UiBuilder, vec2};

use crate::app::actions::{Action, Actions};
use crate::app::shell::focus;
use crate::app::widgets;
use crate::app::workspace::Workspace;
use crate::app::workspace::finding::{self, FindingId};
use crate::coverage::{Coverage, Gap, Region};
use crate::edit::Selection;
use crate::figure::{Diagram, Span, Uncovered};
use crate::schedule::{Point, Schedule};
use crate::units::{Notation, Quantity};
use crate::wording::shorten;

const LINE: f32 = 15.0;
const PADDING: f32 = 3.0;
const TEXT: f32 = 11.5;
const HEADINGS: [&str; 4] = ["Gap", "Time", "Position", "Between"];
/// Sorting more entries than this on every frame would hold a drag back.
const MAX_LISTED_IN_A_DRAG: usize = 5000;

#[derive(Default)]
pub(super) struct FindingsPanel {
    /// The version of the analysis that the other fields were made from.
    version: Option<u64>,
    /// The regions' indices, the longest gap for its target first.
    regions: Vec<usize>,
    /// The name that takes the most letters.
    longest_name: String,
    /// How the gaps, the times and the positions are written.
    columns: [Notation; 3],
}

/// Entries of one kind, which are all as tall.
struct ListSection<'a> {
    heading: &'static str,
    count: usize,
    lines: f32,
    entry: &'a dyn Fn(usize) -> FindingId,
}

impl FindingsPanel {
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        workspace: &Workspace,
        explained: Option<FindingId>,
        actions: &mut Actions,
    ) {
        let diagram = workspace.analysis.diagram();
        let entries = diagram.critical_points.len()
            + diagram.critical_stretches.len()
            + diagram.float_regions.len();
        let is_too_slow = workspace.gesture().is_some() && entries > MAX_LISTED_IN_A_DRAG;
        let Some(coverage) = diagram.coverage.as_ref().filter(|_| !is_too_slow) else { return };
        if self.version.replace(workspace.analysis.version()) != Some(workspace.analysis.version())
        {
            self.sort(diagram, coverage);
        }
        // Names that are too long for the last column get a line of their own.
        let pair = format!("{0} → {0}", self.longest_name);
        let room = ui.available_width() - column_starts(&diagram.schedule)[3] - 2.0 * PADDING;
        let lines = if widgets::text_width(ui, &pair, &FontId::proportional(TEXT)) <= room {
            1.0
        } else {
            2.0
        };
        let (regions, remark) = match diagram.uncovered {
            Uncovered::All => ("Uncovered regions", "The worst come first. Click one to see why."),
            Uncovered::Awaited => ("", "The uncovered regions are on their way."),
            Uncovered::Within(_) => (
                "Uncovered, near the view",
                "There are too many uncovered regions to list them all.",
            ),
            Uncovered::Haze(_) => {
                ("", "There are too many uncovered regions in view. Zoom in to list them.")
            }
        };
        let sections = [
            ListSection {
                heading: "Violations",
                count: coverage.violations().len(),
                lines: 3.0,
                entry: &FindingId::Violation,
            },
            ListSection {
                heading: regions,
                count: self.regions.len(),
                lines,
                entry: &|place| FindingId::Region(self.regions[place]),
            },
            ListSection {
                heading: "Critical points",
                count: coverage.critical_points().len(),
                lines,
                entry: &FindingId::Point,
            },
            ListSection {
                heading: "Critical stretches",
                count: coverage.critical_stretches().len(),
                lines,
                entry: &FindingId::Stretch,
            },
        ];
        let rows = Rows {
            schedule: &diagram.schedule,
            columns: &self.columns,
            coverage,
            explained,
            is_wide: lines == 1.0,
        };
        ui.label(widgets::small(remark));
        if let Some(count) = coverage.critical_count_if_sampled() {
            ui.label(widgets::small(format!(
                "Of {count} critical points and stretches, a sample is shown."
            )));
        }
        ScrollArea::vertical().id_salt("findings").auto_shrink(false).show(ui, |ui| {
            for section in sections.iter().filter(|section| section.count > 0) {
                rows.section(ui, section, actions);
            }
        });
    }

    fn sort(&mut self, diagram: &Diagram, coverage: &Coverage) {
        let schedule = &diagram.schedule;
        let regions = coverage.uncovered();
        self.regions = (0..regions.len()).collect();
        self.regions
            .sort_by_cached_key(|&index| Reverse(regions[index].worst_gap().length.clone()));
        if !schedule.zones().is_empty() {
            let excess: Vec<f64> = regions.iter().map(|region| excess(diagram, region)).collect();
            self.regions.sort_by(|&one, &other| excess[other].total_cmp(&excess[one]));
        }
        let gaps = || regions.iter().map(Region::worst_gap).take(MAX_LISTED_IN_A_DRAG);
        let points = || coverage.critical_points().iter().take(MAX_LISTED_IN_A_DRAG);
        let notation = schedule.notation();
        self.columns = [
            notation.for_column(
                gaps().filter_map(|gap| gap.length.finite()).chain(coverage.idle_time().finite()),
            ),
            notation.for_column(gaps().map(Gap::start).chain(points().map(Point::time))),
            notation.for_column(gaps().map(Gap::position).chain(points().map(Point::position))),
        ];
        let named = schedule.agents().filter_map(|agent| agent.name()).map(shorten);
        let others = [
            format!("a{}", schedule.agents.len()),
            if schedule.is_periodic() { "" } else { "end" }.into(),
        ];
        self.longest_name =
            named.chain(others).max_by_key(|name| name.chars().count()).unwrap_or_default();
    }
}

/// How many times the target at its place a region's worst gap is. It only orders the list.
fn excess(diagram: &Diagram, region: &Region) -> f64 {
    let gap = region.worst_gap();
    let zoning = &diagram.zoning;
    let at = diagram.units.position.float(&diagram.schedule.fence.wrap(&gap.position));
    let station =
        zoning.stations.get(zoning.stations.partition_point(|station| station.position < at));
    let target = if region.is_at_a_station() {
        station.and_then(|station| station.target)
    } else {
        // The end of a circle is wrapped to its start.
        let seam = (at == 0.0 && diagram.schedule.fence.is_circular()).then_some(diagram.length);
        let sections =
            [at].into_iter().chain(seam).flat_map(|at| zoning.sections_in(Span::new(at, at)));
        sections.filter_map(|section| section.target).reduce(f64::min)
    };
    let length = gap.length.finite().map(|length| diagram.units.time.float(length));
    length.zip(target).map_or(f64::INFINITY, |(length, target)| length / target)
}

/// Where each column starts. The gaps get five digits, so that their order can be seen, or their minutes and seconds.
fn column_starts(schedule: &Schedule) -> [f32; 4] {
    if schedule.has_units() { [0.0, 88.0, 156.0, 216.0] } else { [0.0, 66.0, 118.0, 170.0] }
}

struct Rows<'a> {
    schedule: &'a Schedule,
    columns: &'a [Notation; 3],
    coverage: &'a Coverage,
    explained: Option<FindingId>,
    /// Whether the agents fit beside the numbers.
    is_wide: bool,
}

impl Rows<'_> {
    /// Makes only the rows that are in view, and one more each way for the keyboard to reach.
    fn section(&self, ui: &mut Ui, section: &ListSection<'_>, actions: &mut Actions) {
        let starts = column_starts(self.schedule);
        ui.spacing_mut().item_spacing.y = 2.0;
        widgets::caption(ui, &format!("{} · {}", section.heading, section.count));
        if !matches!((section.entry)(0), FindingId::Violation(_)) {
            let (_, area) = ui.allocate_space(vec2(ui.available_width(), LINE));
            for (column, heading) in
                HEADINGS.into_iter().enumerate().take(if self.is_wide { 4 } else { 3 })
            {
                let at = area.left_center() + vec2(PADDING + starts[column], 0.0);
                ui.painter().text(
                    at,
                    Align2::LEFT_CENTER,
                    heading,
                    FontId::proportional(10.5),
                    ui.visuals().weak_text_color(),
                );
            }
        }
        let height = section.lines * LINE + 2.0 * PADDING;
        let (_, whole) =
            ui.allocate_space(vec2(ui.available_width(), height * section.count as f32));
        let row_at = |y: f32| ((y - whole.top()) / height) as usize;
        let shown = row_at(ui.clip_rect().top()).saturating_sub(1)
            ..section.count.min(row_at(ui.clip_rect().bottom()) + 2);
        for place in shown {
            let area = Rect::from_min_size(
                whole.min + vec2(0.0, height * place as f32),
                vec2(whole.width(), height),
            );
            let mut own =
                ui.new_child(UiBuilder::new().id_salt((section.heading, place)).max_rect(area));
            self.row(&mut own, (section.entry)(place), actions);
        }
        ui.add_space(8.0);
    }

    fn row(&self, ui: &mut Ui, finding: FindingId, actions: &mut Actions) {
        let area = ui.max_rect();
        let is_explained = self.explained == Some(finding);
        let response = ui.interact(area, ui.scope_id().with("row"), Sense::click());
        if is_explained || response.hovered() {
            let visuals = ui.visuals();
            let fill = if is_explained {
                visuals.selection.bg_fill
            } else {
                visuals.widgets.hovered.weak_bg_fill
            };
            ui.painter().rect_filled(area, 4, fill);
        }
        let inner = area.shrink(PADDING);
        let name = if let FindingId::Violation(index) = finding {
            let violation = &self.coverage.violations()[index];
            if response.clicked() {
                actions.push(Action::Select(Selection::of_agent(Some(violation.agent()))));
            }
            let leg = format!(
                "{}, leg {}",
                shorten(&self.schedule.agent_name(violation.agent())),
                violation.leg() + 1
            );
            paint_text(ui, inner, leg, 1, ui.visuals().text_color());
            paint_text(
                ui,
                inner.with_min_y(inner.top() + LINE),
                violation.reason(self.schedule.notation()),
                2,
                ui.visuals().weak_text_color(),
            );
            violation.describe(self.schedule)
        } else {
            finding.gap(self.coverage).map(|gap| self.cells(ui, inner, &gap)).unwrap_or_default()
        };
        response.widget_info(|| {
            egui::WidgetInfo::selected(egui::Role::Button, true, is_explained, &name)
        });
        focus::reveal(&response);
        actions.extend(response.on_hover_text(name).clicked().then_some(Action::Explain(finding)));
    }

    /// Paints a gap's columns, and gives the same in words.
    fn cells(&self, ui: &Ui, area: Rect, gap: &Gap) -> String {
        let font = FontId::proportional(TEXT);
        let color = ui.visuals().text_color();
        let starts = column_starts(self.schedule);
        let start = self.schedule.fence.reduce(&gap.beginning(), self.coverage.repeat());
        let numbers = [
            gap.length.finite(),
            gap.length.finite().and(Some(&start.time)),
            Some(&start.position),
        ];
        for (column, (number, otherwise)) in numbers.into_iter().zip(["∞", "any", ""]).enumerate()
        {
            let text = number.map_or(otherwise.into(), |number| {
                let quantity = [Quantity::Duration, Quantity::Moment, Quantity::Position][column];
                widgets::first_fitting(
                    ui,
                    self.columns[column].spellings(quantity, number),
                    starts[column + 1] - starts[column] - 5.0,
                    &font,
                )
            });
            paint_text(ui, area.with_min_x(area.left() + starts[column]), text, 1, color);
        }
        let name = |visit, otherwise| finding::visitor(self.schedule, visit, otherwise);
        let agents = match (gap.before.as_ref(), gap.after.as_ref()) {
            (None, None) => "nobody".into(),
            (before, after) => format!("{} → {}", name(before, "start"), name(after, "end")),
        };
        let rest = if self.is_wide {
            area.with_min_x(area.left() + starts[3])
        } else {
            area.with_min_y(area.top() + LINE)
        };
        paint_text(
            ui,
            rest,
            agents,
            1,
            if self.is_wide { color } else { ui.visuals().weak_text_color() },
        );
        format!(
            "Gap {} from {}, {}",
            gap.length.brief(&self.schedule.notation()),
            start.brief(&self.schedule.notation()),
            gap.describe_visitors(self.schedule)
        )
    }
}

/// Text in at most so many lines of an area.
fn paint_text(ui: &Ui, area: Rect, text: String, lines: usize, color: egui::Color32) {
    let mut job =
        egui::text::LayoutJob::simple(text, FontId::proportional(TEXT), color, area.width());
    job.wrap.max_rows = lines;
    ui.painter().galley(area.min, ui.painter().layout_job(job), color);
}
