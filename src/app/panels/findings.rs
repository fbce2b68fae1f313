//! The lists of violations, uncovered regions and critical points. A click shows an entry.

use egui::{Atom, Button, RichText, ScrollArea, Ui, vec2};

use crate::app::action::{Action, Actions};
use crate::app::widgets;
use crate::app::workspace::Workspace;
use crate::coverage::Coverage;
use crate::edit::Selection;
use crate::figure::{Diagram, Spot, View};
use crate::schedule::Point;

const ROW: f32 = 21.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Violations,
    Uncovered,
    Points,
    Stretches,
}

impl Section {
    const ALL: [Self; 4] = [Self::Violations, Self::Uncovered, Self::Points, Self::Stretches];

    fn heading(self) -> &'static str {
        match self {
            Self::Violations => "Violations",
            Self::Uncovered => "Uncovered regions",
            Self::Points => "Critical points",
            Self::Stretches => "Critical stretches",
        }
    }

    fn len(self, coverage: &Coverage) -> usize {
        match self {
            Self::Violations => coverage.violations().len(),
            Self::Uncovered => coverage.uncovered().len(),
            Self::Points => coverage.critical_points().len(),
            Self::Stretches => coverage.critical_stretches().len(),
        }
    }

    /// The text of an entry, and the part of the diagram it is about.
    fn entry(self, diagram: &Diagram, coverage: &Coverage, index: usize) -> (String, View) {
        let around =
            |points: &[Point]| View::around(points.iter().map(|point| diagram.units.spot(point)));
        match self {
            Self::Violations => {
                let violation = &coverage.violations()[index];
                let path = &diagram.schedule.agents[violation.agent()].path;
                let homing = diagram.schedule.homing(path);
                let ends: Vec<Point> = path
                    .points()
                    .iter()
                    .skip(violation.leg())
                    .take(2)
                    .map(|point| point + &homing)
                    .collect();
                (violation.describe(&diagram.schedule), around(&ends))
            }
            Self::Uncovered => {
                let region = &coverage.uncovered()[index];
                let area = (region.pieces().len() <= 32)
                    .then(|| region.area())
                    .flatten()
                    .map(|area| format!(", area {}", area.brief()));
                (
                    format!("{}{}", region.outline()[0].brief(), area.unwrap_or_default()),
                    diagram.patches[index].bounds,
                )
            }
            Self::Points => {
                let point = &coverage.critical_points()[index];
                let spot = diagram.units.spot(point);
                let gap = View::around(
                    [spot, spot + Spot::new(diagram.idle_time.unwrap_or(0.0), 0.0)].into_iter(),
                );
                (point.brief(), gap)
            }
            Self::Stretches => {
                let ends = &coverage.critical_stretches()[index];
                (format!("{} to {}", ends[0].brief(), ends[1].brief()), around(ends))
            }
        }
    }
}

pub(super) fn show(ui: &mut Ui, workspace: &Workspace, actions: &mut Actions) {
    let diagram = workspace.analysis.diagram();
    let Some(coverage) = &diagram.coverage else { return };
    // Sorting tens of thousands of entries on every frame would hold a drag back.
    if workspace.is_busy()
        && diagram.critical_points.len() + diagram.critical_stretches.len() > 5000
    {
        return;
    }
    let sections: Vec<(Section, usize)> = Section::ALL
        .into_iter()
        .map(|section| (section, section.len(coverage)))
        .filter(|(_, len)| *len > 0)
        .collect();
    ui.label(widgets::small("Points are (time, position). Click to see one."));
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.spacing_mut().interact_size.y = ROW;
    let rows = sections.iter().map(|(_, len)| len + 1).sum();
    ScrollArea::vertical().id_salt("findings").auto_shrink(false).show_rows(
        ui,
        ROW,
        rows,
        |ui, shown| {
            let mut first = 0;
            for &(section, len) in &sections {
                if shown.contains(&first) {
                    ui.horizontal(|ui| {
                        widgets::caption(ui, &format!("{} · {len}", section.heading()));
                    });
                }
                for index in (shown.start.max(first + 1)..shown.end.min(first + 1 + len))
                    .map(|row| row - first - 1)
                {
                    finding(ui, diagram, coverage, section, index, actions);
                }
                first += len + 1;
            }
        },
    );
}

fn finding(
    ui: &mut Ui,
    diagram: &Diagram,
    coverage: &Coverage,
    section: Section,
    index: usize,
    actions: &mut Actions,
) {
    let (text, mut part) = section.entry(diagram, coverage, index);
    let button = Button::selectable(false, (RichText::new(&text).size(11.5), Atom::grow()))
        .truncate()
        .min_size(vec2(ui.available_width(), ROW));
    if ui.add(button).on_hover_text(text).clicked() {
        if diagram.schedule.fence.is_circular() {
            part = part.shifted(Spot::new(
                0.0,
                -(part.positions.middle() / diagram.length).floor() * diagram.length,
            ));
        }
        actions.push(Action::Spotlight(part, (section == Section::Uncovered).then_some(index)));
        if section == Section::Violations {
            actions.push(Action::Select(Selection::of_agent(Some(
                coverage.violations()[index].agent(),
            ))));
        }
    }
}
