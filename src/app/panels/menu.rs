//! The menu bar.

use egui::{FocusDirection, Key, MenuBar, Popup, Response, ThemePreference, Ui};

use crate::app::actions::command::Command;
use crate::app::actions::controls::Controls;
use crate::app::actions::{Action, Actions};
use crate::app::files::intent::Intent;
use crate::app::shell::focus::WindowPart;
use crate::app::shell::settings::{SettingChange, Settings};
use crate::app::workspace::tool::Tool;
use crate::figure::Colouring;

/// Groups of commands, with a rule between them.
type Groups = &'static [&'static [Command]];

const FILE: Groups = &[
    &[Command::Import],
    &[Command::Save, Command::SaveAs],
    &[Command::Export, Command::CopyImage],
    &[Command::Quit],
];
const EDIT: Groups = &[
    &[Command::Undo, Command::Redo],
    &[Command::Next, Command::Previous, Command::SelectPath],
    &[Command::Insert, Command::Delete],
    &[Command::AddZone, Command::AddStation],
    &[Command::ToggleSnap, Command::ToggleGrid, Command::ToggleLimit],
];
const AGENT: Groups = &[
    &[Command::AddAgent, Command::Use(Tool::Draw)],
    &[Command::DuplicateAgent, Command::MirrorAgent, Command::FitSpeed, Command::DeleteAgent],
    &[Command::FitAgentToPeriod, Command::FitAllToPeriod],
    &[Command::Cover, Command::PlanForSite, Command::Improve, Command::Solve],
];
const VIEW: Groups = &[
    &[Command::Fit, Command::ZoomIn, Command::ZoomOut, Command::SwapAxes],
    &[Command::ToggleGallery, Command::ToggleProfile, Command::TogglePlayback, Command::Play],
];
const HELP: Groups =
    &[&[Command::Help, Command::ListKeys], &[Command::NextPart, Command::GoToTable]];

pub(in crate::app) fn show(ui: &mut Ui, controls: Controls<'_>, actions: &mut Actions) {
    let settings = controls.settings;
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        let file = ui.menu_button("File", |ui| {
            items(ui, controls, &[&[Command::New, Command::Plan, Command::Open]], actions);
            ui.add_enabled_ui(!settings.recent.is_empty(), |ui| {
                ui.menu_button("Open recent", |ui| recent_files(ui, settings, actions))
            });
            items(ui, controls, FILE, actions);
        });
        let edit = ui.menu_button("Edit", |ui| items(ui, controls, EDIT, actions));
        let agent = ui.menu_button("Agent", |ui| items(ui, controls, AGENT, actions));
        let view = ui.menu_button("View", |ui| {
            items(ui, controls, VIEW, actions);
            ui.separator();
            let colourings = [
                (Some(Colouring::Agent), "Colour by agent"),
                (Some(Colouring::Speed), "Colour by speed"),
                (None, "By speed in a large team"),
            ];
            actions.extend(
                one_of(ui, settings.colouring, colourings)
                    .map(SettingChange::Colouring)
                    .map(Action::Set),
            );
            ui.separator();
            let themes = [
                (ThemePreference::Light, "Light"),
                (ThemePreference::Dark, "Dark"),
                (ThemePreference::System, "As the system"),
            ];
            actions.extend(
                one_of(ui, settings.theme, themes).map(SettingChange::Theme).map(Action::Set),
            );
        });
        let help = ui.menu_button("Help", |ui| items(ui, controls, HELP, actions));
        WindowPart::Menus.is_entered_at(&file.response);
        walk_along(&[file, edit, agent, view, help].map(|menu| menu.response));
    });
}

/// With a menu open and the focus on the bar, the arrow keys open its neighbours.
fn walk_along(buttons: &[Response]) {
    let is_open =
        |button: &Response| Popup::is_id_open(&button.ctx, Popup::default_response_id(button));
    let Some(place) = buttons.iter().position(|button| button.has_focus() && is_open(button))
    else {
        return;
    };
    for (key, step) in [(Key::ArrowRight, 1), (Key::ArrowLeft, buttons.len() - 1)] {
        let next = &buttons[(place + step) % buttons.len()];
        if next.ctx.input(|input| input.key_pressed(key)) {
            next.ctx.memory_mut(|memory| memory.move_focus(FocusDirection::None));
            next.request_focus();
            Popup::open_id(&next.ctx, Popup::default_response_id(next));
        }
    }
}

fn items(ui: &mut Ui, controls: Controls<'_>, groups: Groups, actions: &mut Actions) {
    ui.set_min_width(230.0);
    ui.spacing_mut().item_spacing.y = 2.0;
    for (index, group) in groups.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        controls.menu_items(ui, group, actions);
    }
}

/// Gives the choice that was clicked.
fn one_of<T: Copy + PartialEq>(ui: &mut Ui, current: T, choices: [(T, &str); 3]) -> Option<T> {
    let clicked = choices
        .map(|(choice, label)| ui.radio(current == choice, label).clicked().then_some(choice));
    clicked.into_iter().flatten().next()
}

fn recent_files(ui: &mut Ui, settings: &Settings, actions: &mut Actions) {
    for path in &settings.recent {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if ui.button(name).on_hover_text(path.display().to_string()).clicked() {
            actions.push(Action::Request(Intent::Open(Some(path.clone()))));
        }
    }
}
