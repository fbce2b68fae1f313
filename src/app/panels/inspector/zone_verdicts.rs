//! Each zone's idle time against its target, the worst first. A click explains the zone's worst gap.

use egui::{AtomExt, Button, RichText, TextStyle, Ui, vec2};

use crate::app::actions::{Action, Actions};
use crate::app::shell::focus;
use crate::app::widgets::{self, ROW, theme};
use crate::app::workspace::Workspace;
use crate::app::workspace::finding::FindingId;
use crate::coverage::{Coverage, ZoneReport};
use crate::number::Number;
use crate::units::{Notation, Quantity};
use crate::wording::shorten;

/// The most that the list takes of the height that is left, which the tabs need too.
const SHARE: f32 = 0.2;
/// The room for one number, in pixels.
const NUMBER: f32 = 76.0;

#[derive(Default)]
pub(super) struct ZoneVerdicts {
    /// The version of the analysis that the reports were made from.
    version: Option<u64>,
    reports: Vec<ZoneReport>,
}

impl ZoneVerdicts {
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        workspace: &Workspace,
        explained: Option<FindingId>,
        actions: &mut Actions,
    ) {
        let analysis = &workspace.analysis;
        let schedule = workspace.document().schedule();
        if schedule.zones().is_empty() {
            return;
        }
        if self.version.replace(analysis.version()) != Some(analysis.version()) {
            self.reports = analysis.coverage().map(Coverage::zone_reports).unwrap_or_default();
        }
        let idle_times = self.reports.iter().filter_map(|report| report.idle_time.finite());
        let notation = schedule.notation().for_column(idle_times);
        // Half a row shows that there are more.
        let height = ((ui.available_height() * SHARE / ROW).floor().max(2.0) + 0.5) * ROW;
        // The rows are there while the verdict is awaited too, so that nothing jumps or scrolls.
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            widgets::list(
                ui,
                "zone verdicts",
                height,
                schedule.zones().len(),
                None,
                |ui, place| {
                    let Some(report) = self.reports.get(place) else { return ui.set_height(ROW) };
                    let finding = FindingId::Zone(report.zone);
                    let name = shorten(&schedule.zone_name(report.zone));
                    if row(ui, &name, report, &notation, explained == Some(finding)) {
                        actions.push(Action::Explain(finding));
                    }
                },
            );
        });
    }
}

/// True if it was clicked.
fn row(
    ui: &mut Ui,
    name: &str,
    report: &ZoneReport,
    notation: &Notation,
    is_explained: bool,
) -> bool {
    let (mark, relation, verb, color) = match report.meets_target() {
        Some(true) => ("✓", "≤", "meets", theme::good(ui)),
        Some(false) => ("✗", ">", "misses", ui.visuals().error_fg_color),
        None => ("–", "", "", ui.visuals().text_color()),
    };
    let font = TextStyle::Body.resolve(ui.style());
    let fitting = |number: &Number| {
        widgets::first_fitting(ui, notation.spellings(Quantity::Duration, number), NUMBER, &font)
    };
    let mut figures = report.idle_time.finite().map_or("∞".into(), fitting);
    let mut words = format!("{name}: idle time {}", report.idle_time.brief(notation));
    if let Some(target) = &report.target {
        figures = format!("{figures} {relation} {}", fitting(target));
        words = format!("{words} {verb} its target of {}", notation.duration(target));
    }
    let button = Button::selectable(
        is_explained,
        (RichText::new(mark).color(color), name.atom_shrink(true)),
    )
    .right_text(RichText::new(figures).color(color))
    .truncate()
    .min_size(vec2(ui.available_width(), ROW));
    let response = ui.add(button);
    widgets::name(&response, &words);
    focus::reveal(&response);
    response.on_hover_text(format!("{words}. Click to see its worst gap.")).clicked()
}
