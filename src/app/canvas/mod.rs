//! The diagram: its view, its gestures, and what is drawn over it.

mod camera;
mod context_menu;
mod input;
mod overlay;
mod plot;
mod profile;
mod readout;

use egui::{Context, EventFilter, Id, Rect, Sense, Ui, UiBuilder};

use super::App;
use super::paint::{self, Picture};
use super::tool::Tool;
use super::workspace::Workspace;
use crate::edit::{Drag, Hit, Pen};
use crate::figure::{Dot, Orientation, Projection, Spot, Style, View};
use crate::schedule::Schedule;
use camera::Camera;

/// The thickness of the strip of worst gaps.
const PROFILE: f32 = 50.0;

#[derive(Debug, Default)]
enum Gesture {
    #[default]
    None,
    Pan,
    Drag(Box<Drag>),
    /// From this corner to the pointer.
    Box(Spot),
    Pen(Pen),
}

/// What was under the pointer when a menu was asked for.
#[derive(Debug, Default)]
struct Subject {
    hit: Option<Hit>,
    /// All the breakpoints there, which may belong to several agents.
    breakpoints: Vec<Hit>,
    region: Option<usize>,
    /// The analysis that the indices refer to.
    version: u64,
}

#[derive(Default)]
pub(super) struct Canvas {
    pub(super) tool: Tool,
    pub(super) camera: Camera,
    /// As last drawn, which is what the pointer is aimed at.
    pub(super) projection: Option<Projection>,
    gesture: Gesture,
    pointer: Option<Dot>,
    /// Where the last gesture ended. Until the pointer leaves, no note covers its result.
    resting_at: Option<Dot>,
    subject: Subject,
    /// Something chosen from a list, and the analysis it belongs to.
    spotlight: Option<(View, Option<usize>, u64)>,
    picture: Picture,
    profile: profile::Profile,
    readout: readout::Cache,
}

fn id() -> Id {
    Id::unique("diagram")
}

impl Canvas {
    /// Whether a gesture that edits or selects is under way.
    pub(super) fn is_busy(&self) -> bool {
        !matches!(self.gesture, Gesture::None | Gesture::Pan)
    }

    /// Whether no other widget needs the arrows, Space and Enter.
    pub(super) fn has_the_keys(&self, context: &Context) -> bool {
        self.is_busy()
            || context.memory(egui::Memory::focused).is_none_or(|focused| focused == id())
    }

    pub(super) fn cancel_gesture(&mut self) {
        self.gesture = Gesture::None;
    }

    /// Keeps what the gesture has done so far.
    pub(super) fn finish_gesture(&mut self, workspace: &mut Workspace) {
        match std::mem::take(&mut self.gesture) {
            Gesture::Pen(pen) => {
                let outcome = pen.finish(&mut workspace.document);
                workspace.report(outcome);
                self.tool = Tool::Edit;
            }
            Gesture::Drag(_) => workspace.document.commit(),
            Gesture::None | Gesture::Pan | Gesture::Box(_) => {}
        }
    }

    /// A path belongs to the selected agent, so it is given up when that changes.
    fn drop_stale_pen(&mut self, workspace: &Workspace) {
        if matches!(&self.gesture, Gesture::Pen(pen) if Some(pen.agent) != workspace.document.selection().agent())
        {
            self.cancel_gesture();
        }
    }

    /// Takes back the pen's last click; false if no path is being drawn.
    pub(super) fn retract(&mut self, schedule: &Schedule) -> bool {
        let Gesture::Pen(pen) = &mut self.gesture else { return false };
        pen.retract(schedule);
        true
    }

    /// Brings a part of the diagram into view and marks it. It may be an uncovered region.
    pub(super) fn spotlight(&mut self, part: View, region: Option<usize>, workspace: &Workspace) {
        self.camera.focus(part);
        self.spotlight = Some((part, region, workspace.analysis.version()));
    }

    /// The uncovered region under the pointer, or else the one chosen from the list.
    pub(super) fn region_of_interest(&self, workspace: &Workspace) -> Option<usize> {
        let hovered = self.projection.zip(self.pointer).and_then(|(projection, at)| {
            input::region_at(workspace.analysis.diagram(), &projection, at)
        });
        let listed = self
            .spotlight
            .filter(|(.., version)| *version == workspace.analysis.version())
            .and_then(|(_, region, _)| region);
        hovered.map(|(region, _)| region).or(listed)
    }

    /// Pans to the selected breakpoint if no copy of it is in view, and takes the keys.
    pub(super) fn reveal_selection(&mut self, context: &Context, workspace: &Workspace) {
        context.memory_mut(|memory| memory.request_focus(id()));
        let diagram = workspace.analysis.diagram();
        let (Some(handle), Some(projection)) =
            (workspace.document.selection().handles().first(), self.projection)
        else {
            return;
        };
        let (track, mut is_shown) = (&diagram.tracks[handle.agent], false);
        track.breakpoints(projection.view, |index, _, _| is_shown |= index == handle.index);
        if let Some(point) = track.agent.path.points().get(handle.index).filter(|_| !is_shown) {
            let spot = diagram.units.spot(&(point + &diagram.schedule.homing(&track.agent.path)));
            let position = if diagram.schedule.fence.is_circular() {
                spot.position.rem_euclid(diagram.length)
            } else {
                spot.position
            };
            self.camera.pan(Spot { position, ..spot } - projection.view.middle());
        }
    }
}

impl App {
    pub(super) fn diagram(&mut self, ui: &mut Ui) {
        self.canvas.drop_stale_pen(&self.workspace);
        let (diagram, orientation) =
            (self.workspace.analysis.diagram().clone(), self.settings.orientation);
        let mut layers = self.settings.layers;
        // Until something moves, all is uncovered, which is no news and no ground to draw on.
        let is_blank = diagram.tracks.iter().all(|track| track.agent.path.legs().len() == 0);
        (layers.uncovered, layers.covered) =
            (layers.uncovered && !is_blank, layers.covered && !is_blank);
        let style = Style {
            featured: self.workspace.document.selection().agent(),
            ..Style::new(self.palette(), layers)
        };
        let (whole, thickness) = (
            ui.available_rect_before_wrap(),
            if self.settings.shows_profile { PROFILE } else { 0.0 },
        );
        let area = match orientation {
            Orientation::TimeUp => whole.with_min_y(whole.top() + thickness),
            Orientation::TimeAcross => whole.with_max_x(whole.right() - thickness * 1.3),
        };
        let view = self.canvas.camera.view(&diagram, self.workspace.analysis.is_working());
        let expected = Projection {
            view,
            orientation,
            frame: self.canvas.projection.map_or(paint::frame(area), |projection| projection.frame),
        };
        let shown =
            |ui: &mut Ui| plot::show(ui, &diagram, expected, style, &mut self.canvas.picture);
        let projection = ui.scope_builder(UiBuilder::new().max_rect(area), shown).inner;
        if projection.frame != expected.frame {
            ui.ctx().request_repaint();
        }
        self.canvas.projection = Some(projection);

        let frame = paint::rect(projection.frame);
        let response = ui.interact(frame, id(), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Diagram"));
        let filter = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            escape: true,
            tab: false,
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id(), filter));
        if self.settings.shows_profile && !is_blank {
            let strip = match orientation {
                Orientation::TimeUp => {
                    Rect::from_x_y_ranges(frame.x_range(), whole.top() + 2.0..=frame.top() - 5.0)
                }
                Orientation::TimeAcross => {
                    Rect::from_x_y_ranges(frame.right() + 5.0..=whole.right(), frame.y_range())
                }
            };
            let mut own = ui.new_child(UiBuilder::new().max_rect(whole));
            self.canvas.profile.show(
                &mut own,
                strip,
                &self.workspace.analysis,
                &projection,
                &style,
            );
        }
        self.overlay(ui, &projection, &style);
        if !self.canvas.is_busy() {
            response.context_menu(|ui| self.context_menu(ui));
        }
        if !egui::Popup::is_any_open(ui.ctx()) && self.dialogs.is_empty() {
            self.readout(ui, &projection);
        }
    }
}
