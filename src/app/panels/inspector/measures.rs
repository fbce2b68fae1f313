//! What the idle time is measured against: rho, the lower bound and the period.

use egui::{Align, Label, Layout, RichText, Sense, TextStyle, Ui};

use crate::app::actions::{Action, Actions};
use crate::app::jobs::analysis::AnalysisState;
use crate::app::jobs::search::Goal;
use crate::app::widgets::fields::Spelling;
use crate::app::widgets::{self, LABEL, quiet, terms};
use crate::app::workspace::Workspace;
use crate::bounds::{Baselines, Grade};
use crate::coverage::{Coverage, IdleTime};
use crate::schedule::Repeat;
use crate::units::Quantity;

/// The room that the link beside the lower bound takes.
const LINK: f32 = 40.0;

pub(super) fn show(ui: &mut Ui, workspace: &Workspace, actions: &mut Actions) {
    let analysis = &workspace.analysis;
    let baselines =
        if let AnalysisState::Known(baselines) = analysis.state() { Some(baselines) } else { None };
    let known = baselines.zip(analysis.coverage());
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (2.0, 16.0);
        let schedule = workspace.document().schedule();
        if schedule.zones().is_empty() && !schedule.has_units() {
            let rho = known.and_then(|(baselines, coverage)| baselines.rho(coverage.idle_time()));
            let text = rho.map(|rho| {
                fitting(ui, &rho, (&schedule.notation(), Quantity::Ratio), 0.0, |value| value)
            });
            row(ui, "Rho", text, terms::RHO, |_| ());
        }
        let graded = known.map(|(baselines, coverage)| (baselines, baselines.grade(coverage)));
        lower_bound(ui, workspace, graded, actions);
        period(ui, workspace);
    });
}

fn row(
    ui: &mut Ui,
    label: &str,
    value: Option<String>,
    meaning: &str,
    aside: impl FnOnce(&mut Ui),
) {
    ui.horizontal(|ui| {
        widgets::row_label(ui, quiet(label), LABEL + 8.0, Sense::hover()).on_hover_text(meaning);
        ui.add(Label::new(value.unwrap_or_else(|| "–".into())).truncate()).on_hover_text(meaning);
        ui.with_layout(Layout::right_to_left(Align::Center), aside);
    });
}

/// The first of some texts that fits into a row, with some room kept free.
fn first_fitting(ui: &Ui, texts: impl IntoIterator<Item = String>, kept: f32) -> String {
    let room = ui.available_width() - LABEL - 16.0 - kept;
    widgets::first_fitting(ui, texts, room, &TextStyle::Body.resolve(ui.style()))
}

/// The longest spelling of a value that fits, with words round it.
fn fitting(
    ui: &Ui,
    time: &IdleTime,
    (notation, quantity): Spelling<'_>,
    kept: f32,
    words: impl Fn(String) -> String,
) -> String {
    let shorter = time.finite().into_iter().flat_map(|time| notation.spellings(quantity, time));
    first_fitting(
        ui,
        std::iter::once(time.readable(notation, quantity)).chain(shorter).map(words),
        kept,
    )
}

fn lower_bound(
    ui: &mut Ui,
    workspace: &Workspace,
    graded: Option<(&Baselines, Grade)>,
    actions: &mut Actions,
) {
    const LABEL: &str = "Lower bound";
    let Some((baselines, grade)) = graded else {
        return row(ui, LABEL, None, terms::LOWER_BOUND, |_| ());
    };
    let proven = workspace.proven_bound();
    let bound = proven.or(baselines.least());
    let lead = if grade.worst_ratio.is_some() { "ratio " } else { "" };
    let notation = workspace.document().schedule().notation();
    let text = bound.map(|bound| {
        if grade.optimal {
            let values = bound
                .value
                .finite()
                .into_iter()
                .flat_map(|it| notation.spellings(grade.quantity(), it));
            first_fitting(ui, values.map(|value| format!("{lead}{value}: optimal")), 0.0)
        } else {
            fitting(ui, &bound.value, (&notation, grade.quantity()), LINK, |value| {
                format!("{lead}{value}")
            })
        }
    });
    let is_valid = workspace.analysis.coverage().is_some_and(|it| it.violations().is_empty());
    let room = bound.and_then(|bound| bound.room_below(grade.score())).filter(|_| is_valid);
    let room = room.map(|room| format!("This schedule is within {room} of the best."));
    let term = if lead.is_empty() { terms::LOWER_BOUND } else { terms::RATIO_BOUND };
    let reason = bound.map_or("none is proven for this problem", |bound| bound.reason);
    let meaning = format!("{term} Here, {reason}. {}", room.as_deref().unwrap_or_default());
    let is_infinite = bound.is_some_and(|bound| bound.value.finite().is_none());
    let is_open =
        !grade.optimal && !is_infinite && !workspace.document().schedule().agents.is_empty();
    row(ui, LABEL, text, meaning.trim_end(), |ui| {
        if is_open && workspace.is_editable() {
            let link = ui.link(RichText::new("Raise").size(11.5));
            let link = link.on_hover_text("Prove a higher bound, for as long as Improve would run");
            actions.extend(link.clicked().then_some(Action::Search(Goal::Prove)));
        }
    });
    // Until a bound has been raised, the tooltip is enough.
    if let Some(room) = room.filter(|_| proven.is_some()) {
        ui.label(quiet(room).size(11.5));
    }
}

fn period(ui: &mut Ui, workspace: &Workspace) {
    let notation = workspace.document().schedule().notation();
    if let Some(horizon) = workspace.document().schedule().horizon() {
        return row(ui, "Horizon", Some(notation.duration(horizon)), terms::HORIZON, |_| ());
    }
    let team = workspace.team.period();
    let repeat =
        workspace.analysis.coverage().and_then(Coverage::repeat).filter(|_| team.is_some());
    let is_the_teams = repeat.zip(team).is_none_or(|(own, team)| own.period == *team.time());
    let text = repeat.map(|Repeat { period, drift }| {
        let both = notation
            .spellings(Quantity::Duration, period)
            .zip(notation.spellings(Quantity::Length, drift));
        let spellings = both.map(|(period, drift)| format!("{period}, drift {drift}"));
        if drift.is_zero() { notation.duration(period) } else { first_fitting(ui, spellings, 0.0) }
    });
    row(ui, if is_the_teams { "Period" } else { "Repeats after" }, text, terms::PERIOD, |_| ());
}
