//! Offers back the work of windows that did not close properly.

use std::time::Duration;

use egui::{Align, Layout, Ui};

use super::form::buttons;
use crate::app::actions::{Action, Actions};
use crate::app::files::intent::Intent;
use crate::app::widgets;
use crate::edit::Orphan;
use crate::wording::{count, shorten};

/// Gives back the work that is still on offer. What is neither taken nor discarded stays on disk.
pub(super) fn show(
    ui: &mut Ui,
    mut orphans: Vec<Orphan>,
    actions: &mut Actions,
) -> Option<Vec<Orphan>> {
    ui.set_width(460.0);
    ui.heading("Recover unsaved work?");
    ui.label("Picket did not close properly. Whatever you leave here is offered again at the next start.");
    let mut recovered = None;
    let mut discarded = None;
    for (place, orphan) in orphans.iter().enumerate().take(6) {
        let file = orphan
            .origin
            .as_ref()
            .and_then(|origin| origin.path.file_name())
            .map(|name| name.to_string_lossy().into_owned());
        let name = shorten(file.as_deref().or(orphan.schedule.title()).unwrap_or("Untitled"));
        ui.separator();
        ui.horizontal(|ui| {
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.label(name);
                ui.label(widgets::small(format!(
                    "{}, {}",
                    count(orphan.schedule.team_size(), "agent"),
                    ago(orphan.age)
                )));
            });
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                recovered = recovered.or(ui.button("Recover").clicked().then_some(place));
                discarded = discarded.or(ui.button("Discard").clicked().then_some(place));
            });
        });
    }
    let chosen = buttons(ui, &[("Recover the latest", true), ("Later", true)]);
    if let Some(place) = recovered.or(chosen.filter(|&chosen| chosen == 0)) {
        actions.push(Action::Request(Intent::Recover(orphans.remove(place))));
        return None;
    }
    if let Some(place) = discarded {
        actions.push(Action::Discard(orphans.remove(place)));
    }
    (chosen.is_none() && !orphans.is_empty()).then_some(orphans)
}

fn ago(age: Duration) -> String {
    let units = [(86_400, "day"), (3600, "hour"), (60, "minute")];
    let unit = units.into_iter().find(|&(seconds, _)| age.as_secs() >= seconds);
    unit.map_or("just now".into(), |(seconds, unit)| {
        format!("{} ago", count((age.as_secs() / seconds) as usize, unit))
    })
}
