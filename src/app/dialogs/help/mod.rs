//! The help: how to read the diagram, and then the keys.
//!
//! `primer.rs` is the first part and `keys.rs` the second.

mod keys;
mod primer;

use egui::Ui;

use super::form::buttons;
use crate::app::actions::command::Command;
use crate::app::widgets;
use primer::Primer;

/// Both topics take this room, so that the dialog stays put. It fits the smallest window.
const SIZE: egui::Vec2 = egui::vec2(820.0, 410.0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum Topic {
    Diagram,
    Keys,
}

pub(in crate::app) struct Help {
    topic: Topic,
    primer: Primer,
}

impl Help {
    pub(in crate::app) fn on(topic: Topic) -> Self {
        Self { topic, primer: Primer::new() }
    }

    /// False once it is closed.
    pub(super) fn show(&mut self, ui: &mut Ui) -> bool {
        ui.set_width(SIZE.x);
        ui.horizontal(|ui| {
            ui.heading("Help");
            ui.add_space(12.0);
            let topics = [(Topic::Diagram, Command::Help), (Topic::Keys, Command::ListKeys)];
            widgets::choice(ui, &mut self.topic, topics.map(|(topic, it)| (topic, it.label())));
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                ui.label(widgets::small(concat!("Picket ", env!("CARGO_PKG_VERSION"))));
            });
        });
        ui.scope(|ui| {
            ui.set_min_height(SIZE.y);
            match self.topic {
                Topic::Diagram => self.primer.show(ui),
                Topic::Keys => keys::show(ui),
            }
        });
        buttons(ui, &[("Close", true)]).is_none()
    }
}
