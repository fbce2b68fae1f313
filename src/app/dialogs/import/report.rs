//! What the importer says, in the window's words.

use egui::{Label, RichText, Ui};

use super::importer::ImportResult;
use super::input::LoadedLog;
use crate::app::widgets::{self, prose, theme};
use crate::import::{DecimalMark, Remark, Remedy};
use crate::number::Number;
use crate::units::{Notation, Quantity};

/// The waits, the remarks, and what was taken from where. Gives the mend that was clicked.
pub(super) fn show(ui: &mut Ui, outcome: &ImportResult, sheets: &[LoadedLog]) -> Option<Remedy> {
    ui.add(Label::new(outcome.report.findings.join(" ")).wrap());
    show_deadlines(ui, outcome);
    let notation = outcome.imported.schedule().notation();
    let mut clicked = None;
    outcome.report.broken_rule.iter().for_each(|text| warn(ui, text));
    for remark in &outcome.imported.remarks {
        let file = remark.log.filter(|_| sheets.len() > 1).and_then(|log| sheets.get(log));
        let file = file.map(|sheet| format!("{}: ", sheet.name())).unwrap_or_default();
        let say = |ui: &mut Ui| warn(ui, &(file + &prose(&remark.text)));
        clicked = with_offers(ui, say, &remark.remedies, &notation).or(clicked);
    }
    clicked
}

/// The verdict, the first misses, and the stations.
fn show_deadlines(ui: &mut Ui, ImportResult { imported, report, .. }: &ImportResult) {
    /// The diagram lists the rest, once the logs are imported.
    const LISTED: usize = 50;
    let deadlines = &report.deadlines;
    let small = |ui: &mut Ui, line: &str| ui.add(Label::new(RichText::new(line).size(11.5)).wrap());
    if let Some(verdict) = deadlines.verdict() {
        let color = if deadlines.are_met == Some(true) {
            theme::good(ui)
        } else {
            ui.visuals().error_fg_color
        };
        ui.label(RichText::new(verdict).color(color));
        if let Some(unwatched) = imported.schedule().unwatched() {
            warn(ui, &prose(unwatched));
        }
    }
    for miss in deadlines.misses.iter().flatten().take(LISTED) {
        small(ui, &imported.describe_miss(miss));
    }
    for station in deadlines.stations.iter().take(LISTED) {
        small(ui, &imported.describe_station(station));
    }
}

/// Why nothing can be imported. Gives the mend that was clicked.
pub(super) fn show_problem(ui: &mut Ui, problem: &Remark) -> Option<Remedy> {
    with_offers(
        ui,
        |ui| widgets::problem(ui, &problem.text),
        &problem.remedies,
        &Notation::default(),
    )
}

fn with_offers(
    ui: &mut Ui,
    say: impl FnOnce(&mut Ui),
    remedies: &[Remedy],
    notation: &Notation,
) -> Option<Remedy> {
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().interact_size.y = 14.0;
        ui.spacing_mut().item_spacing.y = 2.0;
        say(ui);
        for remedy in remedies {
            if offer(ui, remedy, notation) {
                clicked = Some(remedy.clone());
            }
        }
    });
    clicked
}

pub(super) fn warn(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).size(11.5).color(ui.visuals().warn_fg_color)).wrap());
}

pub(super) fn aside(ui: &mut Ui, sentences: &[String]) {
    let sentences: Vec<String> = sentences.iter().map(prose).collect();
    ui.add(Label::new(widgets::small(sentences.join(" "))).wrap());
}

/// True if it is clicked.
fn offer(ui: &mut Ui, remedy: &Remedy, notation: &Notation) -> bool {
    let shown = |quantity, value: &Number| {
        if notation.has_units() { notation.brief(quantity, value) } else { value.measured() }
    };
    let advise = |ui: &mut Ui, advice| {
        warn(ui, advice);
        false
    };
    let label = match remedy {
        Remedy::AgentColumn => {
            return advise(ui, "Choose the agent's column at its head, or none.");
        }
        Remedy::NoAgentColumn => return advise(ui, "Choose no column as the agent's."),
        Remedy::Column { .. } => return advise(ui, "Choose what each column is at its head."),
        Remedy::AsRoute => return advise(ui, "It may serve as another log's route."),
        Remedy::OtherStretch => return advise(ui, "Choose other positions."),
        Remedy::OtherTimes => return advise(ui, "Choose other times."),
        Remedy::Leniency => {
            return advise(ui, "Allow more time, a longer max step or a greater distance.");
        }
        Remedy::Length => return advise(ui, "Give the positions at which the circle closes."),
        Remedy::Along => "Choose a route…".into(),
        Remedy::Decimal(DecimalMark::Point) => "Read decimal points".into(),
        Remedy::Decimal(DecimalMark::Comma) => "Read decimal commas".into(),
        Remedy::TimeUnit(unit) => format!("Use a time unit of {unit}"),
        Remedy::Circle => "Make it a circle".into(),
        Remedy::Stretch(stretch) => {
            let [from, to] =
                [&stretch.start, &stretch.end].map(|end| shown(Quantity::Position, end));
            format!("Keep {from} to {to}")
        }
        Remedy::Start(time) => format!("Start at {}", shown(Quantity::Duration, time)),
        Remedy::MaxStep(step) => format!("Join no step over {}", shown(Quantity::Duration, step)),
        Remedy::Within(distance) => {
            format!("Count only within {}", shown(Quantity::Length, distance))
        }
        Remedy::Sight(sight) => format!("Give a sight of {}", shown(Quantity::Length, sight)),
    };
    let button = egui::Button::new(RichText::new(label).size(11.5)).small();
    ui.add(button.wrap_mode(egui::TextWrapMode::Extend)).clicked()
}
