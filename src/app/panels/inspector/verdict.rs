//! The idle time, the target, and the way to a lower idle time.

use egui::{Align, Button, Label, Layout, ProgressBar, RichText, Sense, Slider, Ui, vec2};

use crate::app::actions::command::Command;
use crate::app::actions::controls::Controls;
use crate::app::actions::{Action, Actions};
use crate::app::jobs::analysis::{Analysis, AnalysisState};
use crate::app::shell::settings::SettingChange;
use crate::app::widgets::fields::{self, EnteredValue};
use crate::app::widgets::{self, quiet, terms, theme};
use crate::app::workspace::{Notice, NoticeKind, Workspace};
use crate::coverage::{AnalysisError, Coverage};
use crate::edit::Edit;
use crate::number::Number;
use crate::schedule::Schedule;
use crate::units::{Notation, Quantity};
use crate::wording::{count, shorten};

pub(crate) fn show(ui: &mut Ui, controls: Controls<'_>, actions: &mut Actions) {
    let workspace = controls.workspace;
    widgets::caption(ui, "Idle time").on_hover_text(terms::IDLE_TIME);
    // This area keeps its height whatever it holds, so that the controls below stay under the pointer.
    ui.allocate_ui(vec2(ui.available_width(), 66.0), |ui| {
        ui.set_min_height(66.0);
        match workspace.analysis.coverage() {
            Some(coverage) => {
                idle_time(ui, coverage, &workspace.document().schedule().notation(), actions);
                outcome(ui, coverage, workspace.document().schedule());
            }
            None => unfinished(ui, &workspace.analysis, actions),
        }
    });
    strays(ui, controls, actions);
    ui.add_enabled_ui(workspace.is_editable(), |ui| {
        target(ui, workspace, actions);
        caveats(ui, workspace.document().schedule(), actions);
    });
}

/// Says what the verdict leaves out, and offers to take it in.
fn caveats(ui: &mut Ui, schedule: &Schedule, actions: &mut Actions) {
    let unwatched = schedule.unwatched().map(widgets::prose);
    let unused = schedule.unused_target().map(|target| {
        format!(
            "The target {} is not used, since every zone has its own.",
            schedule.notation().duration(target)
        )
    });
    if unwatched.is_none() && unused.is_none() {
        return;
    }
    let color =
        if unused.is_some() { ui.visuals().warn_fg_color } else { ui.visuals().text_color() };
    let text = unwatched.into_iter().chain(unused).collect::<Vec<_>>().join(" ");
    ui.label(RichText::new(text).size(11.5).color(color));
    let link = ui.link(RichText::new("Watch the whole fence").size(11.5));
    let link = link.on_hover_text("Hold what is in no zone to the target too");
    actions.extend(link.clicked().then_some(Action::Edit(Edit::WatchTheRest(true))));
}

/// What the idle time is measured against, and the way to a lower one.
pub(super) fn show_measures(ui: &mut Ui, controls: Controls<'_>, actions: &mut Actions) {
    super::measures::show(ui, controls.workspace, actions);
    improve(ui, controls, actions);
    search_outcome(ui, controls.workspace);
}

fn search_outcome(ui: &mut Ui, workspace: &Workspace) {
    if let Some(Notice { text, kind: NoticeKind::Outcome { has_found } }) = &workspace.notice {
        let color = if *has_found { theme::accent(ui) } else { ui.visuals().warn_fg_color };
        widgets::callout(color).show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.label(RichText::new(text).size(11.5));
        });
    }
}

fn unfinished(ui: &mut Ui, analysis: &Analysis, actions: &mut Actions) {
    match analysis.state() {
        AnalysisState::Working => {
            ui.label(RichText::new("…").font(theme::bold(30.0)).weak());
            if analysis
                .slow_progress()
                .is_some_and(|share| progress_row(ui, share, "Analysing", "Cancel"))
            {
                actions.push(Action::CancelAnalysis);
            }
        }
        AnalysisState::Failed(AnalysisError::Cancelled) => {
            ui.label(quiet("The analysis was cancelled."));
            if ui.button("Analyse").clicked() {
                actions.push(Action::Analyse);
            }
        }
        AnalysisState::Failed(error) => widgets::problem(ui, error),
        AnalysisState::Crashed(crash) => {
            widgets::problem(ui, crash);
            actions.extend(ui.button("Try again").clicked().then_some(Action::Analyse));
        }
        AnalysisState::Known(_) => {}
    }
}

/// Offers to mend paths that are off the team's period, which is also the way out of the limit on legs.
fn strays(ui: &mut Ui, controls: Controls<'_>, actions: &mut Actions) {
    let Workspace { team, .. } = controls.workspace;
    let (Some(period), true) = (team.period(), controls.workspace.is_editable()) else { return };
    let who = match team.strays() {
        [] => return,
        &[agent] => {
            format!("{} is", shorten(&controls.workspace.document().schedule().agent_name(agent)))
        }
        agents => format!("{} agents are", agents.len()),
    };
    let text = format!(
        "{who} off the team's period of {}.",
        controls.workspace.document().schedule().notation().duration(period.time())
    );
    ui.label(RichText::new(text).color(ui.visuals().warn_fg_color));
    let tip = "Change those paths as little as their speeds allow, so that all repeat together";
    actions.extend(controls.button(ui, Command::FitAllToPeriod, "Fit to the period", tip));
    ui.add_space(4.0);
}

fn target(ui: &mut Ui, workspace: &Workspace, actions: &mut Actions) {
    let target = workspace.document().schedule().target();
    let zones = workspace.document().schedule().zones();
    let with_their_own = zones.iter().filter(|zone| zone.target().is_some()).count();
    ui.horizontal(|ui| {
        let label = widgets::row_label(ui, quiet("Target"), 44.0, Sense::hover());
        let scope = if with_their_own > 0 {
            " It holds for the zones that have none of their own."
        } else {
            ""
        };
        label.on_hover_text(format!("{}{scope}", terms::TARGET));
        if with_their_own > 0 && with_their_own == zones.len() && target.is_none() {
            return drop(ui.label(quiet("Each zone has its own.")));
        }
        ui.spacing_mut().slider_width = ui.available_width() - 84.0;
        let slid = target_slider(ui, &workspace.analysis, target);
        let notation = workspace.document().schedule().notation();
        let spelling = (&notation, Quantity::Duration);
        let entry =
            fields::optional_number_field(ui, "Target", target, None, spelling, 70.0).or(slid);
        actions.extend(entry.map(|entry| entry.into_action(Edit::SetTarget)));
    });
}

/// The target's slider. It runs to 1.5 times the idle time, and snaps to that time and to simple
/// fractions.
fn target_slider(
    ui: &mut Ui,
    analysis: &Analysis,
    target: Option<&Number>,
) -> Option<EnteredValue<Option<Number>>> {
    let idle_time = analysis.tightest_target();
    let id = ui.scope_id().with("target range");
    let is_held = ui.input(|input| input.pointer.any_down()) || analysis.awaits_verdict();
    let fresh = || {
        idle_time
            .map(|time| time * Number::ratio(3, 2))
            .max(target.map(|target| target * if idle_time.is_some() { 1 } else { 2 }))
    };
    let end = ui
        .data(|data| data.get_temp::<Number>(id))
        .filter(|_| is_held)
        .or_else(fresh)
        .unwrap_or(Number::ONE);
    ui.data_mut(|data| data.insert_temp(id, end.clone()));

    let mut share = target.map_or(0.0, |target| (target / &end).to_f64());
    let slider = ui.add(
        Slider::new(&mut share, 0.01..=1.0)
            .show_value(false)
            .smart_aim(false)
            .clamping(egui::SliderClamping::Edits),
    );
    widgets::name(&slider, "Target slider");
    let wanted = Number::from_f64(share).filter(|_| slider.changed())? * &end;
    let reach = end / if slider.is_pointer_button_down_on() { 150 } else { 600 };
    let stop = idle_time.filter(|&time| (time - &wanted).abs() <= reach).cloned();
    Some(EnteredValue {
        control: slider.id,
        value: Ok(stop.or_else(|| Some(wanted.simplest_within(&reach)))),
    })
}

fn improve(ui: &mut Ui, controls: Controls<'_>, actions: &mut Actions) {
    if let Some(search) = controls.workspace.search() {
        if progress_row(ui, search.share_done(), &search.effort(), "Stop") {
            actions.push(Action::StopSearch);
        }
        return;
    }
    ui.horizontal(|ui| {
        let tip = "Search for a lower idle time with the same agents";
        actions.extend(controls.button(ui, Command::Improve, "Improve", tip));
        ui.label(quiet("for"));
        let mut seconds = controls.settings.search_seconds;
        if widgets::seconds_field(ui, &mut seconds) {
            actions.push(Action::Set(SettingChange::SearchSeconds(seconds)));
        }
        let workspace = controls.workspace;
        let misses = |coverage: &Coverage| coverage.meets_target() != Some(true);
        let schedule = workspace.document().schedule();
        let next = if schedule.has_units() && !schedule.is_periodic() {
            Some((
                Command::PlanForSite,
                "Plan…",
                "Plan a patrol for this fence, its zones and this team",
            ))
        } else {
            // A preset that misses its target does so to make a point.
            let tip = "Find new paths that meet a target, or prove that there are none";
            (!workspace.is_as_preset() && workspace.analysis.coverage().is_some_and(misses))
                .then_some((Command::Solve, "Solve…", tip))
        };
        if let Some((command, text, tip)) = next {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                actions.extend(controls.button(ui, command, text, tip));
            });
        }
    });
}

/// True if its button was clicked.
fn progress_row(ui: &mut Ui, share: f32, text: &str, button: &str) -> bool {
    let row = |ui: &mut Ui| {
        let clicked = ui.add(Button::new(button)).clicked();
        ui.add(
            ProgressBar::new(share)
                .text(RichText::new(text).color(ui.visuals().text_color()))
                .corner_radius(4),
        );
        clicked
    };
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), row).inner).inner
}

/// A long fraction on two lines, each shortened in the middle if need be.
fn stacked(fraction: &str) -> String {
    let fit = |digits: &str| {
        if digits.len() > 16 {
            format!("{}…{}", &digits[..7], &digits[digits.len() - 7..])
        } else {
            digits.into()
        }
    };
    fraction.split('/').map(fit).collect::<Vec<String>>().join(" /\n")
}

fn idle_time(ui: &mut Ui, coverage: &Coverage, notation: &Notation, actions: &mut Actions) {
    let (time, exact) = (coverage.idle_time().finite(), coverage.idle_time().to_string());
    let (main, aside) = match time.map(|time| (notation.duration(time), time)) {
        None if coverage.zone_idle_times().is_empty() => {
            ("∞".into(), "A stretch of the fence\nis never visited.".into())
        }
        None => ("∞".into(), "Some of what is watched\nis never visited.".into()),
        Some((_, time)) if time.is_zero() => {
            ("0".into(), "All that is watched\nis always seen.".into())
        }
        Some((words, _)) if notation.has_units() => (words, String::new()),
        Some((fraction, time)) if fraction == exact => {
            (fraction, time.decimal_suffix().unwrap_or_default())
        }
        Some((decimal, _)) if decimal.starts_with('≈') => (decimal, stacked(&exact)),
        Some((decimal, _)) => (decimal, String::new()),
    };
    ui.horizontal(|ui| {
        ui.set_height(36.0);
        let room = if aside.contains('\n') {
            160.0
        } else if aside.is_empty() {
            380.0
        } else {
            200.0
        };
        let size = (room / main.chars().count() as f32).min(30.0);
        let label =
            ui.add(Label::new(RichText::new(main).font(theme::bold(size))).sense(Sense::click()));
        widgets::name(&label, &format!("Idle time {exact}"));
        if label
            .on_hover_text(format!(
                "{}\nExactly {}{}. Click to copy.",
                terms::IDLE_TIME,
                exact.chars().take(600).collect::<String>(),
                if notation.has_units() { " s" } else { "" }
            ))
            .clicked()
        {
            actions.push(Action::CopyIdleTime);
        }
        let size = if aside.len() > 14 { 10.5 } else { 14.0 };
        ui.add(Label::new(quiet(aside).size(size)).extend());
    });
}

/// Whether the targets are met. It is green only if the rules are kept and every target counts.
fn outcome(ui: &mut Ui, coverage: &Coverage, schedule: &Schedule) {
    ui.horizontal(|ui| {
        let good = theme::good(ui);
        let bad = ui.visuals().error_fg_color;
        match coverage.meets_target() {
            Some(true) if !coverage.violations().is_empty() => {
                drop(widgets::chip(ui, "Met, but with", ui.visuals().warn_fg_color));
            }
            Some(true) if schedule.unused_target().is_some() => {
                widgets::chip(ui, "Met in the zones only", ui.visuals().warn_fg_color);
            }
            Some(true) if schedule.unwatched().is_some() => {
                widgets::chip(ui, "✓ Target met in the zones", good);
            }
            Some(true) => drop(widgets::chip(ui, "✓ Target met", good)),
            Some(false) => drop(widgets::chip(ui, "✗ Target missed", bad)),
            None if coverage.violations().is_empty() => {
                ui.label(quiet("Set a target to get a verdict."));
            }
            None => {}
        }
        if !coverage.violations().is_empty() {
            widgets::chip(ui, &count(coverage.violations().len(), "violation"), bad)
                .on_hover_text("The schedule is not valid. Findings lists why.");
        }
    });
}
