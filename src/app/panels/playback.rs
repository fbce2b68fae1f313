//! The playback: the fence itself with the agents on it, and its controls.

use egui::{Button, Frame, Margin, Panel, Rect, Sense, Slider, Ui, vec2};

use crate::app::widgets::{self, paint};
use crate::figure::{Diagram, FloatPoint, Orientation, Projection, Scene, Span, Style, draw};

/// How many seconds one idle time takes at normal speed.
const SECONDS_A_GAP: f64 = 1.5;
/// How much of the diagram's room a route takes.
const ROUTE_SHARE: f32 = 0.4;
const MEANING: &str = "Each point that is watched turns yellow as it waits, and red once it has waited longer than its target.";

#[derive(Debug)]
pub(in crate::app) struct PlaybackPanel {
    pub(in crate::app) is_shown: bool,
    pub(in crate::app) time: f64,
    is_playing: bool,
    speed: f64,
}

impl Default for PlaybackPanel {
    fn default() -> Self {
        Self { is_shown: false, time: 0.0, is_playing: false, speed: 1.0 }
    }
}

impl PlaybackPanel {
    pub(in crate::app) fn toggle(&mut self) {
        self.is_shown ^= true;
        self.is_playing = self.is_shown;
    }

    pub(in crate::app) fn play_or_pause(&mut self) {
        self.is_shown = true;
        self.is_playing ^= true;
    }

    pub(in crate::app) fn rewind(&mut self) {
        self.time = 0.0;
    }

    /// `projection` is the diagram's, whose times are played and whose fence it lines up with.
    pub(in crate::app) fn show(
        &mut self,
        ui: &mut Ui,
        diagram: &Diagram,
        projection: Option<Projection>,
        style: &Style,
    ) {
        let in_view = projection
            .map_or(diagram.overview(), |projection| diagram.field(projection.view))
            .times;
        // Whole periods, where the view holds any, so that starting over is no jump.
        let periods = Span::new(
            (in_view.start / diagram.span).ceil(),
            (in_view.end / diagram.span + 1e-9).floor(),
        );
        let times = if periods.size() >= 1.0 {
            Span::new(periods.start * diagram.span, periods.end * diagram.span)
        } else {
            in_view
        };
        if self.is_playing && times.size() > 0.0 {
            let target = diagram.target.filter(|_| diagram.is_ideal());
            let gap = target.unwrap_or_else(|| diagram.typical_gap());
            let gap = diagram.unhurried(gap).min(times.size());
            let step = f64::from(ui.input(|input| input.stable_dt).min(0.1)) * self.speed * gap
                / SECONDS_A_GAP;
            self.time = times.start + (self.time + step - times.start).rem_euclid(times.size());
            ui.ctx().request_repaint();
        }

        if diagram.map().is_some() {
            ui.horizontal(|ui| self.controls(ui, diagram, times));
        } else if diagram.schedule.fence.is_circular() {
            ui.horizontal(|ui| {
                let side = (ui.ctx().content_rect().height() * 0.2).clamp(120.0, 200.0);
                let (area, response) = ui.allocate_exact_size(vec2(side, side), Sense::hover());
                self.draw(ui, area, diagram, style);
                response.on_hover_text(MEANING);
                self.controls(ui, diagram, times);
            });
        } else {
            let (row, response) =
                ui.allocate_exact_size(vec2(ui.available_width(), 28.0), Sense::hover());
            // Under the diagram's own fence, where all of that is in view.
            let ends =
                projection.filter(|projection| projection.orientation == Orientation::TimeUp);
            let ends = ends.map(|projection| {
                [0.0, diagram.length]
                    .map(|position| projection.page_point(FloatPoint::new(0.0, position)).x)
            });
            let aligned = ends.filter(|ends| ends.iter().all(|&x| row.x_range().contains(x)));
            self.draw(
                ui,
                aligned.map_or(row.shrink2(vec2(10.0, 0.0)), |[left, right]| {
                    row.with_min_x(left).with_max_x(right)
                }),
                diagram,
                style,
            );
            response.on_hover_text(MEANING);
            ui.horizontal(|ui| self.controls(ui, diagram, times));
        }
    }

    /// A fence that has a real shape gets a panel of its own: beside the diagram, or under it if wide.
    pub(in crate::app) fn show_route(&self, ui: &mut Ui, diagram: &Diagram, style: &Style) {
        let Some(map) = diagram.map().filter(|_| self.is_shown) else { return };
        let room = ui.available_size();
        let panel = match map.height_if_wide() {
            Some(height) => Panel::bottom("wide route")
                .exact_size((room.x * height + draw::Chart::SURROUND).min(room.y * ROUTE_SHARE)),
            None => Panel::right("route")
                .exact_size(draw::Chart::width_for(map, room.y).min(room.x * ROUTE_SHARE)),
        };
        let frame = Frame::new().inner_margin(Margin::symmetric(6, 2));
        panel.frame(frame).resizable(false).show_separator_line(false).show(ui, |ui| {
            let (area, response) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
            self.draw(ui, area, diagram, style);
            response.on_hover_text(MEANING);
        });
    }

    fn draw(&self, ui: &Ui, area: Rect, diagram: &Diagram, style: &Style) {
        let mut scene = Scene::default();
        let frame = paint::frame(area);
        let map = diagram.map();
        draw::Playback { diagram, time: self.time, frame, turned_to: None, map }
            .draw(&mut scene, style);
        paint::scene(ui, ui.clip_rect(), &scene);
        paint::labels(ui, &scene);
    }

    fn controls(&mut self, ui: &mut Ui, diagram: &Diagram, times: Span) {
        if ui
            .add_sized([56.0, 22.0], Button::new(if self.is_playing { "Pause" } else { "Play" }))
            .on_hover_text("Space")
            .clicked()
        {
            self.is_playing ^= true;
        }
        ui.spacing_mut().slider_width = (ui.available_width() - 150.0).max(40.0);
        let scrub = ui.add(
            Slider::new(&mut self.time, times.start..=times.end.max(times.start))
                .show_value(false)
                .smart_aim(false),
        );
        widgets::name(&scrub, "Playback time");
        self.is_playing &= !scrub.dragged();
        widgets::row_label(
            ui,
            widgets::small(if diagram.schedule.has_units() {
                let time = diagram.units.time.simplest(self.time, 0.5);
                diagram.schedule.notation().moment(&time)
            } else {
                format!("time {:.*}", if times.end < 1000.0 { 2 } else { 0 }, self.time)
            }),
            72.0,
            Sense::hover(),
        );
        let speed = ui.add(
            widgets::drag_value(&mut self.speed)
                .range(0.05..=50.0)
                .speed(0.02)
                .max_decimals(2)
                .suffix("×"),
        );
        widgets::name(&speed.on_hover_text("The speed of the playback"), "Playback speed");
    }
}
