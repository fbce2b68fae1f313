//! The legend under the diagram, whose entries switch their layers.

use egui::{Atom, Button, Response, RichText, Ui, vec2};

use crate::app::actions::{Action, Actions};
use crate::app::shell::settings::{SettingChange, Settings};
use crate::app::widgets::{paint, theme};
use crate::figure::draw::swatch::{self, Swatch};
use crate::figure::{Diagram, Scene, Shade, Style};

/// The legend's entries for zones. Unlike the layers, they cannot be switched off.
const ZONE_ENTRIES: [(Swatch, &str, &str); 2] = [
    (Swatch::Unwatched, "Unwatched", "In no zone, so no gap here counts."),
    (
        Swatch::Station,
        "Station",
        "A single position that is watched. It is red where it has waited too long.",
    ),
];

pub(in crate::app) fn show(
    ui: &mut Ui,
    diagram: &Diagram,
    settings: &Settings,
    actions: &mut Actions,
) {
    let style = Style::new(theme::palette(ui.ctx()), settings.layers);
    let has_only_stretches =
        diagram.critical_points.is_empty() && !diagram.critical_stretches.is_empty();
    let zoning = &diagram.zoning;
    let has_sight = diagram.has_sight();
    let mut layers = settings.layers;
    let applies = |swatch: Option<Swatch>| match swatch {
        Some(Swatch::Sight) => has_sight,
        Some(Swatch::Covered) => !zoning.sections.is_empty(),
        Some(Swatch::Unwatched) => zoning.unwatched().next().is_some(),
        Some(Swatch::Station) => !zoning.stations.is_empty(),
        _ => true,
    };
    let entries = [
        (
            &mut layers.trajectories,
            Some(Swatch::Path(Shade::of_agent(0))),
            "Paths",
            "Where each agent is at each time, in its colour.",
        ),
        (
            &mut layers.sight,
            Some(Swatch::Sight),
            "Sight",
            "The band round a path is what its agent sees.",
        ),
        (
            &mut layers.covered,
            Some(Swatch::Covered),
            "Covered",
            if diagram.is_ideal() {
                "Each moving leg covers a parallelogram as tall as the target."
            } else {
                "What is watched, and was seen no longer ago than its target."
            },
        ),
        (
            &mut layers.uncovered,
            Some(if zoning.sections.is_empty() { Swatch::Overdue } else { Swatch::Uncovered }),
            "Uncovered",
            "Where a position has waited longer than its target.",
        ),
        (
            &mut layers.critical,
            Some(if has_only_stretches { Swatch::CriticalStretch } else { Swatch::CriticalPoint }),
            "Critical",
            "A dot begins a gap as long as the idle time, and its bar is that gap. A halo marks a stretch of such points.",
        ),
        (
            &mut layers.grid,
            None,
            "Rulings",
            "Lines at the ticks, and dashed ones where a period ends.",
        ),
    ];
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 5.0;
        for (is_shown, swatch, label, meaning) in
            entries.into_iter().filter(|entry| applies(entry.1))
        {
            let text = RichText::new(label);
            let response = if *is_shown {
                entry(ui, swatch, text, &style)
            } else {
                entry(ui, None, text.weak().strikethrough(), &style)
            };
            let response = response.on_hover_text(format!("{meaning} Click to show or hide."));
            response.widget_info(|| {
                egui::WidgetInfo::selected(egui::Role::CheckBox, true, *is_shown, label)
            });
            *is_shown ^= response.clicked();
        }
        for (swatch, label, meaning) in
            ZONE_ENTRIES.into_iter().filter(|entry| applies(Some(entry.0)))
        {
            entry(ui, Some(swatch), RichText::new(label).weak(), &style).on_hover_text(meaning);
        }
        for class in
            diagram.speed_key(settings.colouring).iter().filter(|_| settings.layers.trajectories)
        {
            let response = entry(
                ui,
                Some(Swatch::Path(class.shade)),
                RichText::new(class.label(&diagram.schedule.notation())).weak(),
                &style,
            );
            response.on_hover_text(format!(
                "The colour of {}. The View menu has other colourings.",
                class.size()
            ));
        }
    });
    if layers != settings.layers {
        actions.push(Action::Set(SettingChange::Layers(layers)));
    }
}

/// A sample and what it means.
fn entry(ui: &mut Ui, swatch: Option<Swatch>, text: RichText, style: &Style) -> Response {
    let id = egui::IdSalt::new(text.text());
    let sample = Atom::custom(id, vec2(swatch.map_or(0.0, |_| swatch::WIDTH), 12.0));
    let button = Button::new((sample, text.size(11.5))).frame_when_inactive(false).atom_ui(ui);
    if let Some((swatch, area)) = swatch.zip(button.rect(id)) {
        let mut scene = Scene::default();
        swatch.draw(&mut scene, paint::dot(area.left_center()), style);
        paint::scene(ui, ui.clip_rect(), &scene);
    }
    button.response
}
