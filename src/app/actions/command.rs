//! Everything that a menu or a key can ask for, with its name and its shortcut.

use egui::{Context, Key, KeyboardShortcut, Modifiers};

use crate::app::workspace::tool::Tool;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    New,
    Plan,
    Open,
    Import,
    Save,
    SaveAs,
    Export,
    CopyImage,
    Quit,
    Undo,
    Redo,
    Escape,
    Finish,
    FinishAsDrawn,
    Delete,
    Insert,
    SelectPath,
    Next,
    Previous,
    /// Steps across and up the screen.
    Nudge(i8, i8),
    AddAgent,
    DuplicateAgent,
    MirrorAgent,
    DeleteAgent,
    FitSpeed,
    FitAgentToPeriod,
    FitAllToPeriod,
    AddZone,
    AddStation,
    Cover,
    PlanForSite,
    Improve,
    Solve,
    Use(Tool),
    ToggleSnap,
    ToggleGrid,
    ToggleLimit,
    Fit,
    ZoomIn,
    ZoomOut,
    SwapAxes,
    ToggleGallery,
    ToggleProfile,
    TogglePlayback,
    Play,
    GoToMenus,
    GoToTable,
    NextPart,
    PreviousPart,
    Help,
    ListKeys,
}

const PLAIN: Modifiers = Modifiers::NONE;
const COMMAND: Modifiers = Modifiers::COMMAND;
const COMMAND_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// A command's first entry is the one that menus show. egui lets a shortcut match with Shift
/// added, so those with Shift come before those without.
const KEYS: &[(Command, Modifiers, Key)] = &[
    (Command::Plan, COMMAND_SHIFT, Key::N),
    (Command::PlanForSite, COMMAND_SHIFT, Key::P),
    (Command::SaveAs, COMMAND_SHIFT, Key::S),
    (Command::CopyImage, COMMAND_SHIFT, Key::E),
    (Command::Solve, COMMAND_SHIFT, Key::R),
    (Command::Redo, COMMAND_SHIFT, Key::Z),
    (Command::Redo, COMMAND, Key::Y),
    (Command::New, COMMAND, Key::N),
    (Command::Open, COMMAND, Key::O),
    (Command::Save, COMMAND, Key::S),
    (Command::Export, COMMAND, Key::E),
    (Command::Quit, COMMAND, Key::Q),
    (Command::Undo, COMMAND, Key::Z),
    (Command::SelectPath, COMMAND, Key::A),
    (Command::DuplicateAgent, COMMAND, Key::D),
    (Command::Improve, COMMAND, Key::R),
    (Command::FinishAsDrawn, COMMAND, Key::Enter),
    (Command::PreviousPart, Modifiers::SHIFT, Key::F6),
    (Command::NextPart, PLAIN, Key::F6),
    (Command::GoToMenus, PLAIN, Key::F10),
    (Command::GoToTable, PLAIN, Key::T),
    (Command::Help, PLAIN, Key::F1),
    (Command::ListKeys, PLAIN, Key::Questionmark),
    (Command::Escape, PLAIN, Key::Escape),
    (Command::Finish, PLAIN, Key::Enter),
    (Command::Delete, PLAIN, Key::Delete),
    (Command::Delete, PLAIN, Key::Backspace),
    (Command::Insert, PLAIN, Key::I),
    (Command::Insert, PLAIN, Key::Insert),
    (Command::Next, PLAIN, Key::CloseBracket),
    (Command::Previous, PLAIN, Key::OpenBracket),
    (Command::Nudge(-5, 0), Modifiers::SHIFT, Key::ArrowLeft),
    (Command::Nudge(5, 0), Modifiers::SHIFT, Key::ArrowRight),
    (Command::Nudge(0, 5), Modifiers::SHIFT, Key::ArrowUp),
    (Command::Nudge(0, -5), Modifiers::SHIFT, Key::ArrowDown),
    (Command::Nudge(-1, 0), PLAIN, Key::ArrowLeft),
    (Command::Nudge(1, 0), PLAIN, Key::ArrowRight),
    (Command::Nudge(0, 1), PLAIN, Key::ArrowUp),
    (Command::Nudge(0, -1), PLAIN, Key::ArrowDown),
    (Command::AddAgent, PLAIN, Key::A),
    (Command::AddStation, Modifiers::SHIFT, Key::Z),
    (Command::AddZone, PLAIN, Key::Z),
    (Command::Cover, PLAIN, Key::C),
    (Command::Use(Tool::Edit), PLAIN, Key::V),
    (Command::Use(Tool::Move), PLAIN, Key::M),
    (Command::Use(Tool::Box), PLAIN, Key::B),
    (Command::Use(Tool::Draw), PLAIN, Key::D),
    (Command::ToggleSnap, PLAIN, Key::S),
    (Command::ToggleGrid, PLAIN, Key::G),
    (Command::ToggleLimit, PLAIN, Key::L),
    (Command::Fit, PLAIN, Key::F),
    (Command::ZoomIn, PLAIN, Key::Plus),
    (Command::ZoomIn, PLAIN, Key::Equals),
    (Command::ZoomOut, PLAIN, Key::Minus),
    (Command::SwapAxes, PLAIN, Key::X),
    (Command::TogglePlayback, PLAIN, Key::P),
    (Command::Play, PLAIN, Key::Space),
];

impl Command {
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::New => "New",
            Self::Plan => "New from speeds…",
            Self::Open => "Open…",
            Self::Import => "Import a log…",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::Export => "Export…",
            Self::CopyImage => "Copy image",
            Self::Quit => "Quit",
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::Escape => "Cancel",
            Self::Finish => "Finish the path",
            Self::FinishAsDrawn => "Finish the path off the period",
            Self::Delete => "Delete breakpoints",
            Self::Insert => "Insert a breakpoint",
            Self::SelectPath => "Select the whole path",
            Self::Next => "Next breakpoint",
            Self::Previous => "Previous breakpoint",
            Self::Nudge(..) => "Nudge",
            Self::AddAgent => "Add agent",
            Self::DuplicateAgent => "Duplicate",
            Self::MirrorAgent => "Mirror",
            Self::DeleteAgent => "Delete agent",
            Self::FitSpeed => "Set speed to its fastest leg",
            Self::FitAgentToPeriod => "Fit to the period",
            Self::FitAllToPeriod => "Fit all to the period",
            Self::AddZone => "Add zone",
            Self::AddStation => "Add station",
            Self::Cover => "Cover a triangle with a new agent",
            Self::PlanForSite => "Plan for this site…",
            Self::Improve => "Improve",
            Self::Solve => "Solve…",
            Self::Use(tool) => tool.label(),
            Self::ToggleSnap => "Snap",
            Self::ToggleGrid => "Grid",
            Self::ToggleLimit => "Speed limit",
            Self::Fit => "Fit",
            Self::ZoomIn => "Zoom in",
            Self::ZoomOut => "Zoom out",
            Self::SwapAxes => "Swap axes",
            Self::ToggleGallery => "Presets",
            Self::ToggleProfile => "Worst gap strip",
            Self::TogglePlayback => "Playback",
            Self::Play => "Play or pause",
            Self::GoToMenus => "Go to the menus",
            Self::GoToTable => "Go to the table of breakpoints",
            Self::NextPart => "Go to the next part of the window",
            Self::PreviousPart => "Go to the previous part",
            Self::Help => "How to read the diagram",
            Self::ListKeys => "Keys and gestures",
        }
    }

    /// The command's shortcut as the platform writes it; empty if it has none.
    pub(crate) fn shortcut(self, context: &Context) -> String {
        let entry = KEYS.iter().find(|(command, ..)| *command == self);
        entry.map_or_else(String::new, |&(_, modifiers, key)| match key {
            Key::OpenBracket | Key::CloseBracket | Key::Plus | Key::Minus | Key::Questionmark => {
                key.symbol_or_name().into()
            }
            _ => context.format_shortcut(&KeyboardShortcut::new(modifiers, key)),
        })
    }
}

/// Takes the shortcuts out of this frame's input, leaving a focused widget the keys it needs.
///
/// Escape takes the focus from a field before the frame begins, so `was_typing` tells whether a field
/// had it at the end of the last frame.
pub(crate) fn pressed(
    context: &Context,
    canvas_has_the_keys: bool,
    was_typing: bool,
) -> Vec<Command> {
    let is_typing = context.text_edit_focused();
    let in_menu = egui::Popup::is_any_open(context);
    let is_ours = |modifiers: Modifiers, key: Key| match key {
        Key::Escape if was_typing => false,
        Key::Z | Key::Y | Key::A if modifiers.command => !is_typing,
        _ if modifiers.command || matches!(key, Key::F1 | Key::F6 | Key::F10) => true,
        Key::ArrowLeft
        | Key::ArrowRight
        | Key::ArrowUp
        | Key::ArrowDown
        | Key::Space
        | Key::Enter => canvas_has_the_keys && !in_menu,
        _ => !is_typing && !in_menu,
    };
    let mut commands = Vec::new();
    // In the order they were pressed, since several may come in one frame.
    context.input_mut(|input| {
        input.events.retain(|event| {
            let &egui::Event::Key { key, pressed: true, modifiers, .. } = event else {
                return true;
            };
            let entry = KEYS.iter().find(|&&(_, wanted, its)| {
                its == key && modifiers.matches_logically(wanted) && is_ours(wanted, key)
            });
            commands.extend(entry.map(|&(command, ..)| command));
            entry.is_none()
        });
    });
    commands
}
