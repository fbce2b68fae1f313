//! What the pointer does on the diagram.

use egui::{Context, PointerButton, Response};

use super::{Canvas, Gesture, Subject, Tool, id};
use crate::app::paint;
use crate::app::settings::Settings;
use crate::app::workspace::Workspace;
use crate::edit::{Aids, Drag, Grip, Hit, Pen, Picker, Pointer, Selection, State};
use crate::figure::{Diagram, Dot, Projection, Spot, View};

pub(super) fn region_at(
    diagram: &Diagram,
    projection: &Projection,
    at: Dot,
) -> Option<(usize, Spot)> {
    let spot = projection.spot(at);
    diagram
        .patch_at(spot, projection.pixel() * 4.0)
        .filter(|_| diagram.field(projection.view).padded(projection.pixel() * 4.0).contains(spot))
}

/// Holding Ctrl, or Cmd on a Mac, suspends snapping.
pub(super) fn aids(context: &Context, settings: &Settings) -> Aids {
    Aids {
        snap: settings.aids.snap && !context.input(|input| input.modifiers.command),
        ..settings.aids
    }
}

pub(super) fn insert_at(hit: Hit, projection: &Projection, workspace: &mut Workspace) {
    let time = workspace
        .analysis
        .diagram()
        .units
        .time
        .simplest(hit.spot.time, projection.pixel().time * 1.5);
    workspace.edit("Insert breakpoint", |state| state.insert_breakpoint(hit.agent, &time));
}

impl Canvas {
    pub(in crate::app) fn take_input(
        &mut self,
        context: &Context,
        workspace: &mut Workspace,
        settings: &Settings,
    ) {
        let (Some(response), Some(projection)) = (context.read_response(id()), self.projection)
        else {
            return;
        };
        self.drop_stale_pen(workspace);
        let is_ours = response.hovered()
            || response.dragged()
            || response.drag_stopped()
            || response.clicked();
        let before = self.pointer;
        self.pointer =
            context.input(|input| input.pointer.interact_pos()).filter(|_| is_ours).map(paint::dot);
        if response.hovered() && !matches!(self.gesture, Gesture::Drag(_)) {
            self.zoom(context, workspace.analysis.diagram(), &projection);
        }
        if response.drag_started() || response.clicked() {
            response.request_focus();
        }
        if response.drag_stopped() {
            self.resting_at = self.pointer;
        }
        let aids = aids(context, settings);
        if response.drag_started() {
            self.begin_drag(&response, workspace, &projection, aids, settings.layers.trajectories);
        }
        if let Some(at) = self.pointer {
            let is_pressed = response.dragged() || response.drag_stopped();
            match &mut self.gesture {
                Gesture::Drag(drag) if is_pressed => {
                    // A refused place leaves the last good one showing.
                    let _ = drag.follow(&mut workspace.document, &projection, at, aids);
                }
                Gesture::Pan | Gesture::Pen(_) if response.dragged() => {
                    let pressed = context
                        .input(|input| input.pointer.press_origin())
                        .filter(|_| response.drag_started())
                        .map(paint::dot);
                    self.camera.pan(
                        projection.spot(pressed.or(before).unwrap_or(at)) - projection.spot(at),
                    );
                }
                Gesture::Box(corner) if response.drag_stopped() => select_box(
                    View::around([*corner, projection.spot(at)].into_iter()),
                    workspace,
                    &projection,
                ),
                _ => {}
            }
            if response.clicked_by(PointerButton::Primary) {
                self.click(&response, workspace, &projection, at, aids);
            } else if response.secondary_clicked() {
                self.secondary_click(workspace, &projection, at);
            }
        }
        if !response.dragged() && !matches!(self.gesture, Gesture::Pen(_)) {
            if matches!(self.gesture, Gesture::Box(_)) {
                self.tool = Tool::Edit;
            }
            self.finish_gesture(workspace);
        }
    }

    fn zoom(&mut self, context: &Context, diagram: &Diagram, projection: &Projection) {
        let (pinch, wheel, only_position) = context
            .input(|input| (input.zoom_delta(), input.smooth_scroll_delta, input.modifiers.alt));
        let [sideways, both] = [wheel.x, wheel.y].map(|turn| f64::from(turn / 250.0).exp());
        // egui reports the wheel as sideways while Shift is held.
        let factors =
            Spot::new(if only_position { 1.0 } else { both * sideways }, both) * f64::from(pinch);
        if let Some(at) = self.pointer.filter(|_| factors != Spot::new(1.0, 1.0)) {
            self.camera.zoom(projection.spot(at), factors, diagram.longest_view());
        }
    }

    fn begin_drag(
        &mut self,
        response: &Response,
        workspace: &mut Workspace,
        projection: &Projection,
        aids: Aids,
        shows_paths: bool,
    ) {
        let (pressed, modifiers) = response
            .ctx
            .input(|input| (input.pointer.press_origin().map(paint::dot), input.modifiers));
        let Some(pressed) = pressed.filter(|_| !self.is_busy()) else { return };
        let diagram = workspace.analysis.diagram().clone();
        let edits = response.dragged_by(PointerButton::Primary)
            && self.tool != Tool::Draw
            && !workspace.is_lent
            && shows_paths;
        let hit = Picker { diagram: &diagram, projection }
            .pick(pressed, workspace.document.selection().agent());
        self.gesture = match hit.filter(|_| edits && self.tool != Tool::Box) {
            Some(hit) => {
                let grip = match (self.tool == Tool::Move || modifiers.alt, modifiers.shift) {
                    (true, _) => Grip::WholePath,
                    (false, true) => Grip::AndLater,
                    (false, false) => Grip::Part,
                };
                workspace.document.commit();
                workspace.notice = None;
                Gesture::Drag(Box::new(Drag::begin(
                    &mut workspace.document,
                    diagram,
                    projection,
                    hit,
                    pressed,
                    grip,
                    aids,
                )))
            }
            None if edits && (self.tool == Tool::Box || modifiers.shift) => {
                Gesture::Box(projection.spot(pressed))
            }
            None => Gesture::Pan,
        };
    }

    fn click(
        &mut self,
        response: &Response,
        workspace: &mut Workspace,
        projection: &Projection,
        at: Dot,
        aids: Aids,
    ) {
        self.spotlight = None;
        if self.tool == Tool::Draw {
            return self.click_pen(workspace, projection, at, aids);
        }
        let (diagram, selection) =
            (workspace.analysis.diagram().clone(), workspace.document.selection().clone());
        let picker = Picker { diagram: &diagram, projection };
        workspace.notice = None;
        workspace.document.select(match picker.pick(at, selection.agent()) {
            Some(hit) if hit.is_leg && response.double_clicked() => {
                return insert_at(hit, projection, workspace);
            }
            Some(hit) if hit.is_leg => Selection::of_agent(Some(hit.agent)),
            Some(hit) if response.ctx.input(|input| input.modifiers.shift) => {
                selection.toggled(hit.handle(&diagram))
            }
            Some(hit) => {
                // Clicking again goes on to the next of the breakpoints that lie here.
                let here: Vec<_> =
                    picker.breakpoints(at).iter().map(|hit| hit.handle(&diagram)).collect();
                let selected = here.iter().position(|&handle| selection == Selection::of([handle]));
                Selection::of([selected
                    .map_or_else(|| hit.handle(&diagram), |place| here[(place + 1) % here.len()])])
            }
            None => Selection::default(),
        });
    }

    fn click_pen(
        &mut self,
        workspace: &mut Workspace,
        projection: &Projection,
        at: Dot,
        aids: Aids,
    ) {
        let state = workspace.document.state();
        if state.selection.agent().is_none_or(|agent| state.switches[agent].off) {
            workspace.edit("Add agent", State::add_standing_agent);
            workspace.catch_up();
        }
        let Some(agent) = workspace.document.selection().agent().filter(|_| !workspace.is_lent)
        else {
            return;
        };
        if !matches!(self.gesture, Gesture::Pen(_)) {
            self.gesture = Gesture::Pen(Pen::new(agent));
        }
        let pointer = Pointer {
            picker: Picker { diagram: workspace.analysis.diagram(), projection },
            at,
            aids,
        };
        if let Gesture::Pen(pen) = &mut self.gesture
            && !pen.click(pointer)
        {
            self.finish_gesture(workspace);
        }
    }

    fn secondary_click(&mut self, workspace: &mut Workspace, projection: &Projection, at: Dot) {
        if self.is_busy() {
            return;
        }
        let (diagram, selection) =
            (workspace.analysis.diagram().clone(), workspace.document.selection());
        let picker = Picker { diagram: &diagram, projection };
        let hit = picker.pick(at, selection.agent());
        match hit {
            Some(hit) if hit.is_leg => {
                workspace.document.select(Selection::of_agent(Some(hit.agent)));
            }
            Some(hit) if !selection.handles().contains(&hit.handle(&diagram)) => {
                workspace.document.select(Selection::of([hit.handle(&diagram)]));
            }
            _ => {}
        }
        let region = region_at(&diagram, projection, at).map(|(region, _)| region);
        self.subject = Subject {
            hit,
            breakpoints: picker.breakpoints(at),
            region,
            version: workspace.analysis.version(),
        };
    }
}

fn select_box(area: View, workspace: &mut Workspace, projection: &Projection) {
    let (diagram, mut handles) = (workspace.analysis.diagram(), Vec::new());
    Picker { diagram, projection }.breakpoints_in(area, |hit| handles.push(hit.handle(diagram)));
    workspace.document.select(Selection::of(handles));
}
