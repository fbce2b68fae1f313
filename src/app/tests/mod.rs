//! The window, driven as a user would through `egui_kittest`, which also fails on any missing glyph
//! or unlabelled widget.

mod analysis;
mod desktop;
mod explaining;
mod fields;
mod files;
mod gestures;
mod handling;
mod import;
mod losses;
mod panels;
mod period;
mod sight;
mod site;
mod solving;
mod zones;

use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Vec2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::widgets::paint;
use super::{App, Host, Start};
use crate::figure::FloatPoint;
use crate::presets::Preset;
use crate::schedule::{Point, Schedule};

/// Time and position.
type Place = (f64, f64);

struct Window(Harness<'static, App>);

impl Window {
    fn with(start: Start, host: Host, size: Vec2) -> Self {
        let builder = Harness::builder().with_size(size).with_step_dt(0.02);
        let mut window = Self(
            builder.build_eframe(move |creation| App::new(&creation.egui_ctx, None, start, &host)),
        );
        window.wait_until(|app| !app.files.is_opening());
        window
    }

    fn on(start: Start) -> Self {
        Self::with(start, Host::default(), vec2(1280.0, 800.0))
    }

    fn on_schedule(schedule: Schedule) -> Self {
        let mut window = Self::on(Start::Default);
        window.0.state_mut().filing().proceed(super::Intent::Adopt(schedule, false));
        window.settle();
        window
    }

    fn view(&self) -> crate::figure::View {
        self.app().canvas.projection().unwrap().view
    }

    fn on_preset(name: &str) -> Self {
        Self::on(Start::Preset(Preset::named(name).unwrap().defaults()))
    }

    fn app(&self) -> &App {
        self.0.state()
    }

    fn schedule(&self) -> &Schedule {
        self.app().workspace.document().schedule()
    }

    fn path(&self, agent: usize) -> &[Point] {
        self.schedule().agents[agent].path.points()
    }

    /// As a screen reader would hear it.
    fn idle_time(&self) -> String {
        use egui_kittest::kittest::NodeT;
        let node = self.0.query_by(|node| {
            node.label()
                .is_some_and(|label| label.starts_with("Idle time ") && !label.contains('→'))
        });
        node.map_or("none".into(), |node| {
            node.accesskit_node().label().unwrap().replace("Idle time ", "")
        })
    }

    fn shows(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    /// Draws a few frames, whatever the analysis is doing.
    fn glance(&mut self) {
        self.0.run_steps(3);
    }

    /// Draws until the analysis has caught up and is on screen. A reply can arrive after a frame's
    /// panels are drawn, so the last frame must begin with none outstanding.
    fn settle(&mut self) {
        let is_working = |window: &Self| window.app().workspace.analysis.is_working();
        self.0.run_steps(2);
        loop {
            let was_working = is_working(self);
            self.0.step();
            if !was_working && !is_working(self) {
                return;
            }
            self.watch_for(|window| !is_working(window));
        }
    }

    /// For what happens on other threads. The deadline only keeps a failure from hanging.
    #[track_caller]
    fn watch_for(&mut self, is_done: impl Fn(&Self) -> bool) {
        let deadline = Instant::now() + Duration::from_mins(2);
        self.glance();
        while !is_done(self) {
            assert!(Instant::now() < deadline, "it never happened");
            std::thread::sleep(Duration::from_millis(5));
            self.0.step();
        }
        self.glance();
    }

    #[track_caller]
    fn wait_for(&mut self, is_done: impl Fn(&Self) -> bool) {
        self.watch_for(is_done);
        self.settle();
    }

    #[track_caller]
    fn wait_until(&mut self, is_done: impl Fn(&App) -> bool) {
        self.wait_for(|window| is_done(window.app()));
    }

    fn pos(&self, (time, position): Place) -> Pos2 {
        paint::pos(
            self.app().canvas.projection().unwrap().page_point(FloatPoint::new(time, position)),
        )
    }

    fn point_at(&mut self, pos: Pos2) {
        self.0.hover_at(pos);
        self.settle();
    }

    fn button(&self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.0.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
    }

    fn click_at(&mut self, pos: Pos2, button: PointerButton) {
        // Long enough after the last for it to be no double click.
        self.0.run_steps(16);
        self.0.hover_at(pos);
        self.button(pos, button, true);
        self.button(pos, button, false);
        self.settle();
    }

    /// Presses and moves, with the button still down.
    fn pull(&mut self, from: Pos2, to: Pos2) {
        self.point_at(from);
        self.0.drag_at(from);
        self.0.hover_at(from.lerp(to, 0.5));
        self.point_at(to);
    }

    fn let_go(&mut self, at: Pos2) {
        self.button(at, PointerButton::Primary, false);
        self.settle();
    }

    fn drag(&mut self, from: Place, to: Place) {
        let (from, to) = (self.pos(from), self.pos(to));
        self.pull(from, to);
        self.let_go(to);
    }

    fn hold(&mut self, modifiers: Modifiers) {
        self.0.event(Event::ModifiersChanged(modifiers));
        self.settle();
    }

    fn key(&mut self, key: Key) {
        self.0.key_press(key);
        self.settle();
    }

    fn command(&mut self, key: Key) {
        self.0.key_press_modifiers(Modifiers::COMMAND, key);
        self.settle();
    }

    /// Clicks the last thing of that name, which is the one in front.
    #[track_caller]
    fn click(&mut self, label: &str) {
        self.0.get_all_by_label(label).last().unwrap().click();
        self.settle();
    }

    /// Replaces the text of a field.
    #[track_caller]
    fn fill(&mut self, label: &str, text: &str) {
        self.0.get_all_by_role_and_label(egui::Role::TextInput, label).last().unwrap().focus();
        self.settle();
        self.command(Key::A);
        self.0.event(Event::Text(text.into()));
        self.settle();
    }

    #[track_caller]
    fn enter(&mut self, label: &str, text: &str) {
        self.fill(label, text);
        self.key(Key::Enter);
    }
}
