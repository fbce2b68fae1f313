//! Everything that a menu or a key can ask for, with its name and its shortcut.

use egui::{Context, Key, KeyboardShortcut, Modifiers};

use super::canvas::Tool;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    New,
    Plan,
    Open,
    Save,
    SaveAs,
    Export,
    CopyImage,
    Quit,
    Undo,
    Redo,
    Escape,
    Finish,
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
    Cover,
    Improve,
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
    Help,
}

const PLAIN: Modifiers = Modifiers::NONE;
const COMMAND: Modifiers = Modifiers::COMMAND;
const COMMAND_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// An action's first entry is the one that menus show. egui lets a shortcut match with Shift
/// added, so those with Shift come before those without.
const KEYS: &[(Action, Modifiers, Key)] = &[
    (Action::Plan, COMMAND_SHIFT, Key::N),
    (Action::SaveAs, COMMAND_SHIFT, Key::S),
    (Action::CopyImage, COMMAND_SHIFT, Key::E),
    (Action::Redo, COMMAND_SHIFT, Key::Z),
    (Action::Redo, COMMAND, Key::Y),
    (Action::New, COMMAND, Key::N),
    (Action::Open, COMMAND, Key::O),
    (Action::Save, COMMAND, Key::S),
    (Action::Export, COMMAND, Key::E),
    (Action::Quit, COMMAND, Key::Q),
    (Action::Undo, COMMAND, Key::Z),
    (Action::SelectPath, COMMAND, Key::A),
    (Action::DuplicateAgent, COMMAND, Key::D),
    (Action::Improve, COMMAND, Key::R),
    (Action::Help, PLAIN, Key::F1),
    (Action::Help, PLAIN, Key::Questionmark),
    (Action::Escape, PLAIN, Key::Escape),
    (Action::Finish, PLAIN, Key::Enter),
    (Action::Delete, PLAIN, Key::Delete),
    (Action::Delete, PLAIN, Key::Backspace),
    (Action::Insert, PLAIN, Key::I),
    (Action::Insert, PLAIN, Key::Insert),
    (Action::Next, PLAIN, Key::CloseBracket),
    (Action::Previous, PLAIN, Key::OpenBracket),
    (Action::Nudge(-5, 0), Modifiers::SHIFT, Key::ArrowLeft),
    (Action::Nudge(5, 0), Modifiers::SHIFT, Key::ArrowRight),
    (Action::Nudge(0, 5), Modifiers::SHIFT, Key::ArrowUp),
    (Action::Nudge(0, -5), Modifiers::SHIFT, Key::ArrowDown),
    (Action::Nudge(-1, 0), PLAIN, Key::ArrowLeft),
    (Action::Nudge(1, 0), PLAIN, Key::ArrowRight),
    (Action::Nudge(0, 1), PLAIN, Key::ArrowUp),
    (Action::Nudge(0, -1), PLAIN, Key::ArrowDown),
    (Action::AddAgent, PLAIN, Key::A),
    (Action::Cover, PLAIN, Key::C),
    (Action::Use(Tool::Edit), PLAIN, Key::V),
    (Action::Use(Tool::Move), PLAIN, Key::M),
    (Action::Use(Tool::Box), PLAIN, Key::B),
    (Action::Use(Tool::Draw), PLAIN, Key::D),
    (Action::ToggleSnap, PLAIN, Key::S),
    (Action::ToggleGrid, PLAIN, Key::G),
    (Action::ToggleLimit, PLAIN, Key::L),
    (Action::Fit, PLAIN, Key::F),
    (Action::ZoomIn, PLAIN, Key::Plus),
    (Action::ZoomIn, PLAIN, Key::Equals),
    (Action::ZoomOut, PLAIN, Key::Minus),
    (Action::SwapAxes, PLAIN, Key::X),
    (Action::TogglePlayback, PLAIN, Key::P),
    (Action::Play, PLAIN, Key::Space),
];

impl Action {
    pub(super) fn label(self) -> &'static str {
        match self {
            Self::New => "New",
            Self::Plan => "New from speeds…",
            Self::Open => "Open…",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::Export => "Export…",
            Self::CopyImage => "Copy image",
            Self::Quit => "Quit",
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::Escape => "Cancel",
            Self::Finish => "Finish the path",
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
            Self::Cover => "Cover a triangle with a new agent",
            Self::Improve => "Improve",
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
            Self::Help => "Keys and gestures",
        }
    }

    /// As the platform writes it; empty if it has none.
    pub(super) fn shortcut(self, context: &Context) -> String {
        let entry = KEYS.iter().find(|(action, ..)| *action == self);
        entry.map_or_else(String::new, |&(_, modifiers, key)| match key {
            Key::OpenBracket | Key::CloseBracket | Key::Plus | Key::Minus => {
                key.symbol_or_name().into()
            }
            _ => context.format_shortcut(&KeyboardShortcut::new(modifiers, key)),
        })
    }
}

/// Takes the shortcuts out of this frame's input, leaving a focused widget the keys it needs.
pub(super) fn pressed(context: &Context, canvas_has_the_keys: bool) -> Vec<Action> {
    let (is_typing, in_menu) = (context.text_edit_focused(), egui::Popup::is_any_open(context));
    let is_ours = |modifiers: Modifiers, key: Key| match key {
        Key::Z | Key::Y | Key::A if modifiers.command => !is_typing,
        _ if modifiers.command || key == Key::F1 => true,
        Key::ArrowLeft
        | Key::ArrowRight
        | Key::ArrowUp
        | Key::ArrowDown
        | Key::Space
        | Key::Enter => canvas_has_the_keys && !in_menu,
        _ => !is_typing && !in_menu,
    };
    let mut actions = Vec::new();
    // In the order they were pressed, since several may come in one frame.
    context.input_mut(|input| {
        input.events.retain(|event| {
            let &egui::Event::Key { key, pressed: true, modifiers, .. } = event else {
                return true;
            };
            let entry = KEYS.iter().find(|&&(_, wanted, its)| {
                its == key && modifiers.matches_logically(wanted) && is_ours(wanted, key)
            });
            actions.extend(entry.map(|&(action, ..)| action));
            entry.is_none()
        });
    });
    actions
}
