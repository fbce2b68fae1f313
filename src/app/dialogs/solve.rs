//! Solve: the target to reach, and for those who ask, the lattice to look on.

use egui::{Button, Ui};

use super::form::{self, buttons, text_row};
use crate::app::actions::{Action, Actions};
use crate::app::jobs::search::Goal;
use crate::app::shell::settings::SettingChange;
use crate::app::widgets;
use crate::edit::Document;
use crate::number::Number;
use crate::schedule::Schedule;
use crate::search::solve::{Fixed, SolveError};
use crate::units::Quantity;
use crate::wording::count;

#[derive(Default)]
pub(super) struct SolveDialog {
    /// The schedule's target when the dialog was last opened.
    given: Option<Number>,
    target: String,
    seconds: u32,
    shows_lattice: bool,
    grid: String,
    period: String,
    drift: String,
}

impl SolveDialog {
    /// A typed target stays until the schedule's own changes.
    pub(super) fn prepare(&mut self, schedule: &Schedule, seconds: u32) {
        let target = schedule.target();
        if self.given.as_ref() != target {
            self.given = target.cloned();
            self.target = target
                .map(|it| schedule.notation().exact(Quantity::Duration, it))
                .unwrap_or_default();
        }
        self.seconds = seconds;
    }

    /// False once it is closed.
    pub(super) fn show(&mut self, ui: &mut Ui, document: &Document, actions: &mut Actions) -> bool {
        let schedule = document.schedule();
        let switches = &document.state().switches;
        let free = switches.iter().filter(|switches| !switches.locked && !switches.off).count();
        ui.set_width(380.0);
        ui.heading("Solve");
        let advice = if switches.iter().any(|switches| switches.locked) {
            "Locked agents keep theirs."
        } else {
            "Lock an agent to keep its path."
        };
        let agents = count(free, "agent");
        ui.label(format!("Finds new paths for {agents} that meet the target, or proves that there are none. {advice}"));
        let example = if schedule.has_units() { "like 10 min" } else { "like 9/10" };
        let hint = if has_zone_targets(schedule) { "the zones' own" } else { example };
        text_row(ui, "Target", &mut self.target, hint, |text| read_target(text, schedule));
        form::row(ui, "Time limit", |ui| widgets::seconds_field(ui, &mut self.seconds));
        self.show_lattice(ui, schedule);
        // What is wrong with a single field stands under it.
        let goal = self.read(schedule).ok().map(|(target, fixed)| {
            fixed.check(schedule)?;
            if free == 0 {
                Err(SolveError::NobodyFree)
            } else if target.is_none() && !has_zone_targets(schedule) {
                Err(SolveError::NoTarget)
            } else {
                Ok(Goal::Solve { target, fixed })
            }
        });
        match &goal {
            Some(Err(SolveError::NoTarget)) => {
                drop(ui.label(widgets::quiet("Type the idle time to reach.")));
            }
            Some(Err(problem)) => widgets::problem(ui, problem),
            _ => {}
        }
        let chosen = buttons(ui, &[("Solve", matches!(goal, Some(Ok(_)))), ("Cancel", true)]);
        if let (Some(0), Some(Ok(goal))) = (chosen, goal) {
            actions.push(Action::Set(SettingChange::SearchSeconds(self.seconds)));
            actions.push(Action::Search(goal));
        }
        chosen.is_none()
    }

    fn show_lattice(&mut self, ui: &mut Ui, schedule: &Schedule) {
        if !self.shows_lattice {
            let button = Button::new(widgets::quiet("+ Lattice")).frame_when_inactive(false);
            let tip = "Choose the grid, the period or the drift yourself";
            self.shows_lattice =
                form::row(ui, "", |ui| ui.add(button).on_hover_text(tip).clicked());
            return;
        }
        text_row(ui, "Grid", &mut self.grid, "any; 10 gives tenths", read_grid);
        if schedule.is_periodic() {
            text_row(ui, "Period", &mut self.period, "any", read_period);
            if schedule.fence.is_circular() {
                text_row(ui, "Drift", &mut self.drift, "any", read_drift);
            }
        }
    }

    fn read(&self, schedule: &Schedule) -> Result<(Option<Number>, Fixed), String> {
        let optional = |text: &str, read: fn(&str) -> Result<Number, String>| {
            Some(text.trim()).filter(|text| !text.is_empty()).map(read).transpose()
        };
        let fixed = Fixed {
            grid: optional(&self.grid, read_grid)?,
            period: optional(&self.period, read_period)?,
            drift: optional(&self.drift, read_drift)?,
        };
        Ok((read_target(&self.target, schedule)?, fixed))
    }
}

fn has_zone_targets(schedule: &Schedule) -> bool {
    schedule.zones().iter().any(|zone| zone.target().is_some())
}

fn read_target(text: &str, schedule: &Schedule) -> Result<Option<Number>, String> {
    form::optional("the target", (&schedule.notation(), Quantity::Duration), text)
}

fn read_grid(text: &str) -> Result<Number, String> {
    form::parse("the grid", text)
}

fn read_period(text: &str) -> Result<Number, String> {
    form::parse("the period", text)
}

fn read_drift(text: &str) -> Result<Number, String> {
    text.parse().map_err(|error| format!("the drift {error}"))
}
