//! The presets, with thumbnails, grouped by kind of fence.
//!
//! This file draws the grid, and `details.rs` the chosen preset with its parameters.

mod details;

use std::sync::Arc;

use egui::{Context, FontId, Rect, ScrollArea, Sense, StrokeKind, Ui, vec2};

use crate::app::actions::{Action, Actions};
use crate::app::files::intent::Intent;
use crate::app::jobs::Job;
use crate::app::shell::focus::{self, WindowPart};
use crate::app::widgets::paint::{self, DiagramMeshes};
use crate::app::widgets::{self, theme};
use crate::app::workspace::Workspace;
use crate::coverage::Coverage;
use crate::figure::{Diagram, Layers, Orientation, Projection, Span, Style, View};
use crate::presets::Preset;
use crate::schedule::FenceKind;
use details::Details;

const THUMBNAIL: egui::Vec2 = vec2(52.0, 36.0);

pub(in crate::app) struct Gallery {
    drawing: Option<Job<Vec<Option<Arc<Diagram>>>>>,
    /// The thumbnails, in the order of [`Preset::all`].
    thumbnails: Vec<(Option<Arc<Diagram>>, DiagramMeshes)>,
    details: Details,
    /// The preset that has been scrolled to.
    revealed: Option<&'static str>,
}

impl Gallery {
    pub(in crate::app) fn new(context: &Context) -> Self {
        let diagram = |preset: &'static Preset| {
            let schedule = preset.defaults().build().ok()?;
            let coverage = Coverage::of(&schedule).ok()?;
            Some(Arc::new(Diagram::new(schedule, coverage, None)))
        };
        let drawing = Job::spawn(context, move || Preset::all().map(diagram).collect());
        Self {
            drawing: Some(drawing),
            thumbnails: Vec::new(),
            details: Details::default(),
            revealed: None,
        }
    }

    pub(in crate::app) fn show(
        &mut self,
        ui: &mut Ui,
        workspace: &Workspace,
        actions: &mut Actions,
    ) {
        if let Some(diagrams) = Job::finished(&mut self.drawing) {
            self.thumbnails =
                diagrams.into_iter().map(|diagram| (diagram, DiagramMeshes::default())).collect();
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.set_width(ui.available_width() - 5.0);
            ui.spacing_mut().item_spacing.y = 1.0;
            for kind in FenceKind::ALL {
                ui.horizontal(|ui| {
                    ui.add_space(4.0);
                    widgets::caption(ui, kind.label()).on_hover_text(match kind {
                        FenceKind::Segment => "Known schedules for a fence with two ends",
                        FenceKind::Circle => {
                            "Known schedules for a closed fence, walked either way"
                        }
                        FenceKind::OneWayCircle => {
                            "Known schedules for a closed fence on which nobody goes backwards"
                        }
                    });
                });
                for (index, preset) in
                    Preset::all().enumerate().filter(|(_, preset)| preset.group == kind)
                {
                    self.entry(ui, workspace, index, preset, actions);
                }
                ui.add_space(8.0);
            }
        });
    }

    fn entry(
        &mut self,
        ui: &mut Ui,
        workspace: &Workspace,
        index: usize,
        preset: &'static Preset,
        actions: &mut Actions,
    ) {
        let open =
            workspace.preset.as_ref().filter(|arguments| arguments.preset().name == preset.name);
        let Some(arguments) = open else { return self.card(ui, index, preset, false, actions) };
        let frame = egui::Frame::new()
            .fill(ui.visuals().window_fill)
            .stroke(ui.visuals().window_stroke)
            .corner_radius(6);
        let card = frame.show(ui, |ui| {
            self.card(ui, index, preset, true, actions);
            egui::Frame::new()
                .inner_margin(egui::Margin { left: 8, right: 8, top: 4, bottom: 8 })
                .show(ui, |ui| self.details.show(ui, workspace, arguments, actions));
        });
        if self.revealed.replace(preset.name) != Some(preset.name) {
            ui.scroll_to_rect_animation(
                card.response.rect,
                None,
                egui::style::ScrollAnimation::none(),
            );
        }
    }

    fn card(
        &mut self,
        ui: &mut Ui,
        index: usize,
        preset: &'static Preset,
        is_open: bool,
        actions: &mut Actions,
    ) {
        let (area, mut response) =
            ui.allocate_exact_size(vec2(ui.available_width(), THUMBNAIL.y + 8.0), Sense::click());
        response.widget_info(|| {
            egui::WidgetInfo::selected(egui::Role::Button, true, is_open, preset.title)
        });
        if !is_open && ui.memory(egui::Memory::top_modal_layer).is_none() {
            response = response.on_hover_text(preset.summary);
        }
        focus::reveal(&response);
        if is_open || index == 0 {
            WindowPart::Presets.is_entered_at(&response);
        }
        if ui.is_rect_visible(area) {
            if (response.hovered() || response.has_focus()) && !is_open {
                ui.painter().rect_filled(area, 6, ui.visuals().widgets.hovered.weak_bg_fill);
            }
            let picture = Rect::from_min_size(area.min + vec2(4.0, 4.0), THUMBNAIL);
            self.thumbnail(ui, index, picture);
            let start = picture.right_center() + vec2(8.0, 0.0);
            let painter = ui.painter().with_clip_rect(area);
            let color = if is_open { theme::accent(ui) } else { ui.visuals().text_color() };
            let title = preset.title.into();
            let title =
                painter.layout(title, FontId::proportional(12.0), color, area.right() - start.x);
            painter.galley(start - vec2(0.0, title.size().y / 2.0), title, color);
        }
        if response.clicked() {
            actions.push(Action::Request(Intent::Preset(preset.defaults())));
        }
    }

    fn thumbnail(&mut self, ui: &Ui, index: usize, area: Rect) {
        let palette = theme::palette(ui.ctx());
        ui.painter().rect_filled(area, 0, theme::color(palette.paper));
        if let Some((Some(diagram), picture)) = self.thumbnails.get_mut(index) {
            let whole = diagram.overview();
            let view = View {
                times: Span::new(0.0, whole.times.end.min(3.5 * diagram.typical_gap())),
                ..whole
            };
            let projection =
                Projection { view, frame: paint::frame(area), orientation: Orientation::TimeUp };
            let style = Style {
                weight: 0.7,
                ..Style::new(palette, Layers { critical: false, grid: false, ..Layers::default() })
            };
            ui.painter().with_clip_rect(area).add(picture.shape(
                diagram,
                projection,
                style,
                ui.pixels_per_point(),
            ));
        }
        ui.painter().rect_stroke(area, 0, ui.visuals().window_stroke, StrokeKind::Inside);
    }
}
