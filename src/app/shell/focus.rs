//! Getting about by keyboard: jumps between the parts of the window, and a ring that shows the focus.

use egui::{Context, Event, Id, Key, Popup, Response, StrokeKind, Ui};

use crate::app::widgets::theme;

/// A part of the window that one key can reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum WindowPart {
    Diagram,
    Table,
    Inspector,
    Tools,
    Presets,
    Menus,
}

impl WindowPart {
    const ROUND: [Self; 6] =
        [Self::Diagram, Self::Table, Self::Inspector, Self::Tools, Self::Presets, Self::Menus];

    fn id(self) -> Id {
        Id::unique(("entrance", self))
    }

    /// Names the widget at which a jump to this part lands. The last one named in a frame counts.
    pub(crate) fn is_entered_at(self, widget: &Response) {
        let pass = widget.ctx.cumulative_pass_nr();
        widget.ctx.data_mut(|data| data.insert_temp(self.id(), (widget.id, pass)));
    }

    /// `None` if the part is not on screen.
    fn entrance(self, context: &Context) -> Option<Id> {
        let (widget, pass): (Id, u64) = context.data(|data| data.get_temp(self.id()))?;
        (pass + 1 >= context.cumulative_pass_nr()).then_some(widget)
    }
}

/// Whether the focus has just come to a widget. egui's own answer misses the arrow keys.
fn has_arrived_at(widget: &Response) -> bool {
    let is_new = |data: &mut egui::util::IdTypeMap| {
        data.get_temp_mut_or_default::<Option<Id>>(Id::unique("last focus")).replace(widget.id)
            != Some(widget.id)
    };
    widget.has_focus() && (widget.ctx.data_mut(is_new) || widget.gained_focus())
}

/// Scrolls a widget into view when the keyboard brings the focus to it.
pub(crate) fn reveal(widget: &Response) {
    if has_arrived_at(widget) {
        widget.scroll_to_me(None);
    }
}

#[derive(Debug, Default)]
pub(crate) struct Focus {
    /// Where the last jump went, until the pointer is used.
    part: Option<WindowPart>,
    /// A jump waits a frame, since its part may only now be coming on screen.
    wanted: Option<WindowPart>,
    /// Whether the focus was last moved by a key. Only then is it ringed, since after a click a
    /// ring is noise.
    follows_keys: bool,
}

impl Focus {
    pub(crate) fn jump_to(&mut self, part: WindowPart) {
        self.wanted = Some(part);
    }

    /// Goes to the next or the previous part that is on screen, starting from the diagram.
    pub(crate) fn step(&mut self, context: &Context, forwards: bool) {
        let mut round = WindowPart::ROUND.to_vec();
        let focused = context.memory(egui::Memory::focused);
        let entered = round
            .iter()
            .copied()
            .find(|part| focused.is_some() && part.entrance(context) == focused);
        if !forwards {
            round.reverse();
        }
        let passed = round.iter().position(|&part| Some(part) == entered.or(self.part));
        round.rotate_left(passed.map_or(0, |place| place + 1));
        self.wanted = round.into_iter().find(|part| part.entrance(context).is_some());
    }

    /// Comes before a frame's commands.
    pub(crate) fn take_input(&mut self, context: &Context) {
        context.input(|input| {
            for event in &input.events {
                match event {
                    Event::PointerButton { pressed: true, .. } => (self.part, self.follows_keys) = (None, false),
                    Event::Key { key: Key::Tab | Key::ArrowUp | Key::ArrowDown | Key::ArrowLeft | Key::ArrowRight, .. } => self.follows_keys = true,
                    _ => {}
                }
            }
        });
        if let Some((part, entrance)) =
            self.wanted.take().and_then(|part| Some((part, part.entrance(context)?)))
        {
            (self.part, self.follows_keys) = (Some(part), true);
            Popup::close_all(context);
            context.memory_mut(|memory| memory.request_focus(entrance));
            if let Some(button) =
                context.read_response(entrance).filter(|_| part == WindowPart::Menus)
            {
                Popup::open_id(context, Popup::default_response_id(&button));
            }
        }
    }

    /// Rings the widget that has the focus, whatever its kind.
    pub(crate) fn show(&self, ui: &Ui) {
        let focused = ui.memory(egui::Memory::focused).filter(|_| self.follows_keys);
        if let Some(widget) = focused.and_then(|id| ui.ctx().read_response(id)) {
            let painter = ui.ctx().layer_painter(widget.layer_id);
            let stroke = (2.0, theme::accent(ui));
            painter.rect_stroke(widget.interact_rect, 4, stroke, StrokeKind::Middle);
        }
    }
}
